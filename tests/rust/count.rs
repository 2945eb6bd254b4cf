//! Counts and tallies equal those of the listing, by every method.

use std::num::NonZeroUsize;

use beadstring::{Goal, Output, Per, Query, Tally, TallyError, Tuning, Watch, split};
use fastrand::Rng;
use num_bigint::BigUint;

use crate::graphs;
use crate::oracle::{Question, list};

pub fn tally(query: &Query, per: Per, tuning: Tuning, threads: usize) -> Vec<BigUint> {
    let threads = NonZeroUsize::new(threads).unwrap();
    let counts = Tally::new(query.clone().tuned(tuning), per, false)
        .finish(threads, &Watch::default())
        .unwrap();
    let mut counts: Vec<_> = counts.iter().map(|count| count.to_big()).collect();
    while counts.last() == Some(&BigUint::ZERO) {
        counts.pop();
    }
    counts
}

pub fn tally_of_listing(query: &Query, per: Per) -> Vec<BigUint> {
    let output = if per == Per::Node { Output::Nodes } else { Output::Edges };
    let mut counts = Vec::new();
    for result in list(query.clone().output(output)) {
        let slots = match per {
            Per::Query => vec![0],
            Per::Length => vec![result.len() as u32],
            Per::Node | Per::Edge => result,
        };
        for slot in slots {
            counts.resize(counts.len().max(slot as usize + 1), BigUint::ZERO);
            counts[slot as usize] += 1u32;
        }
    }
    counts
}

fn check(query: &Query, rng: &mut Rng) {
    let tuning = Tuning {
        table_bytes: [0, 2000, 1 << 30][rng.usize(..3)],
        list_first: rng.u32(..5) == 0,
        ..Tuning::default()
    };
    for per in [Per::Query, Per::Length, Per::Node, Per::Edge] {
        assert_eq!(
            tally(query, per, tuning, rng.usize(1..=3)),
            tally_of_listing(query, per),
            "{per:?} {tuning:?}"
        );
    }
}

#[test]
fn random_questions_and_their_parts() {
    let rng = &mut Rng::with_seed(9);
    for i in 0..900 {
        let edges = if i % 2 == 0 { graphs::small(rng) } else { graphs::glued(rng) };
        let question = Question::any(edges, rng);
        println!("{question:?}");
        let query = question.query();
        check(&query, rng);
        let part = rng.choice(split(&query, 4, &Watch::default()).unwrap()).unwrap();
        check(&query.within(part), rng);
    }
}

#[test]
fn dense_blocks() {
    let rng = &mut Rng::with_seed(10);
    for _ in 0..40 {
        let mut edges = graphs::complete(rng.u32(5..=8));
        edges.extend([[0, 1], [2, 8], [8, 3]]);
        check(&Question::unbounded(graphs::shuffled(edges, rng), rng).query(), rng);
    }
}

#[test]
fn counts_beyond_listing() {
    let rng = &mut Rng::with_seed(11);
    let count = |edges, goal| tally(&graphs::query(&edges, goal), Per::Query, Tuning::default(), 2);
    let grid = graphs::shuffled(graphs::grid(7, 7), rng);
    assert_eq!(count(grid, Goal::Cycles), [487_150_371u32.into()]);
    assert_eq!(count(graphs::grid(7, 7), graphs::paths(0, 48)), [575_780_564u32.into()]);
    assert_eq!(count(graphs::complete(12), Goal::Cycles), [59_740_609u32.into()]);
    assert_eq!(count(graphs::squares(200), graphs::paths(0, 600)), [BigUint::from(2u32).pow(200)]);

    // Closed into a ring, the squares are one block.
    let necklace = graphs::squares(200).into_iter().chain([[600, 0]]).collect();
    assert_eq!(count(necklace, Goal::Cycles), [BigUint::from(2u32).pow(200) + 200u32]);
}

#[test]
fn tallies_beyond_listing() {
    let query = graphs::query(&graphs::squares(200), graphs::paths(0, 600));
    let [all, half] = [200, 199].map(|power| BigUint::from(2u32).pow(power));
    let tally = |per| tally(&query, per, Tuning::default(), 2);
    assert_eq!(tally(Per::Edge), vec![half.clone(); 800]);
    let nodes: Vec<_> =
        (0..=600).map(|v| if v % 3 == 0 { all.clone() } else { half.clone() }).collect();
    assert_eq!(tally(Per::Node), nodes);
    assert_eq!(tally(Per::Length), [vec![BigUint::ZERO; 400], vec![all]].concat());
}

#[test]
fn progress_adds_up_to_one() {
    let tuning = Tuning { list_first: false, ..Tuning::default() };
    let query = graphs::query(&graphs::grid(5, 5), Goal::Cycles);
    for query in [query.clone(), query.lengths(0, Some(16))] {
        let watch = Watch::default();
        Tally::new(query.tuned(tuning), Per::Query, true)
            .finish(NonZeroUsize::MIN, &watch)
            .unwrap();
        assert!(watch.fraction() > 0.99, "{}", watch.fraction());
    }
}

#[test]
fn a_watch_stops_a_tally() {
    let watch = Watch::default();
    watch.stop();
    let tally = Tally::new(graphs::query(&graphs::complete(70), Goal::Cycles), Per::Query, false);
    assert!(matches!(tally.finish(NonZeroUsize::MIN, &watch), Err(TallyError::Stopped)));
}
