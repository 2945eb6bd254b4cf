//! Counts and tallies equal those of the listing, by every method.

use std::num::NonZeroUsize;

use beadstring::{
    Goal, NoAnswer, Output, Per, Planner, Query, Tally, Vertex, Watch, longest, sample, split,
};
use fastrand::Rng;
use num_bigint::BigUint;

use crate::graphs;
use crate::oracle::{Question, list};
use crate::planners::{FORCED, capped, must_run};

pub fn tally(query: &Query, per: Per, planner: Planner, threads: usize) -> Vec<BigUint> {
    let threads = NonZeroUsize::new(threads).unwrap();
    let counts = <Tally>::new(query.clone(), planner, per, false)
        .finish(threads, &Watch::default())
        .unwrap();
    let mut numbers = Vec::new();
    for (length, row) in counts.into_rows() {
        numbers.resize(length, BigUint::ZERO);
        numbers.extend(row.iter().map(|count| count.to_big()));
    }
    let mut counts = numbers;
    while counts.last() == Some(&BigUint::ZERO) {
        counts.pop();
    }
    counts
}

pub fn tally_of_listing(query: &Query, per: Per) -> Vec<BigUint> {
    let output = if per == Per::Node { Output::Nodes } else { Output::Edges };
    let mut counts = Vec::new();
    for result in list(query.clone().output(output)) {
        let entries = match per {
            Per::Query => vec![0],
            Per::Length => vec![result.len() as u32],
            _ => result,
        };
        for entry in entries {
            counts.resize(counts.len().max(entry as usize + 1), BigUint::ZERO);
            counts[entry as usize] += 1u32;
        }
    }
    counts
}

pub fn check(query: &Query, rng: &mut Rng) {
    let usual = if rng.u32(..8) == 0 { Planner::default() } else { FORCED[rng.usize(..3)]() };
    let planner = capped(usual, [0, 2000, 40_000, 1 << 30, 1 << 30][rng.usize(..5)]);
    for per in [Per::Query, Per::Length, Per::Node, Per::Edge] {
        assert_eq!(
            tally(query, per, planner, rng.usize(1..=3)),
            tally_of_listing(query, per),
            "{per:?} {planner:?}"
        );
    }
    check_picks(query, planner, rng);
}

/// Samples and the longest are results, in the very form in which they are listed.
pub fn check_picks(query: &Query, planner: Planner, rng: &mut Rng) {
    for output in [Output::Nodes, Output::Edges] {
        let query = query.clone().output(output);
        let (all, watch) = (list(query.clone()), &Watch::default());
        let drawn = sample(&query, planner, 6, rng.u64(..), watch).unwrap();
        assert_eq!(drawn.len(), if all.is_empty() { 0 } else { 6 });
        let best = longest(&query, planner, watch).unwrap();
        assert_eq!(best.as_ref().map(Vec::len), all.iter().map(Vec::len).max());
        assert!(drawn.iter().chain(&best).all(|result| all.contains(result)), "{drawn:?} {best:?}");
    }
}

#[test]
fn random_questions_and_their_parts() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(9);
    for i in 0..2500 {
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
    let _forced = must_run();
    let rng = &mut Rng::with_seed(10);
    for _ in 0..40 {
        let mut edges = graphs::complete(rng.u32(5..=8));
        edges.extend([[0, 1], [2, 8], [8, 3]]);
        check(&Question::unbounded(graphs::shuffled(edges, rng), rng).query(), rng);
    }
}

#[test]
fn planted_twins() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(15);
    for _ in 0..400 {
        let is_directed = rng.bool();
        let edges = graphs::with_twins(rng, is_directed);
        let question = Question::any(edges.clone(), rng);
        let question = Question { is_directed, edges, ..question };
        println!("{question:?}");
        check(&question.query(), rng);
    }
}

#[test]
fn communities() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(17);
    for i in 0..200 {
        let (size, count) = [(8, 1), (9, 1), (7, 2), (8, 2), (7, 3)][i % 5];
        let cliques = (0..count)
            .flat_map(|c| graphs::complete(size).into_iter().map(move |e| e.map(|v| v + c * size)));
        let mut edges: graphs::Edges = cliques.filter(|_| rng.u32(..16) > 0).collect();
        let n = size * count;
        edges.extend((0..rng.u32(1..6)).map(|_| [rng.u32(..n), rng.u32(..n + 1)]));
        let question = Question::bounded(graphs::shuffled(edges, rng), rng);
        let goal = graphs::paths(rng.u32(..n), rng.u32(..n));
        let query = Question { is_all_paths: i % 3 == 0, goal, ..question }.query();
        let [memoized, by_cliques] = [1, 2].map(|i| tally(&query, Per::Length, FORCED[i](), 1));
        assert_eq!(by_cliques, memoized, "{i}");
    }
}

#[test]
fn beads_of_several_words_under_a_bound() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(16);
    for side in [9, 12, 17, 24, 34] {
        let (edges, middle) = (graphs::grid(side, side), side * (side + 1) / 2);
        for (goal, max) in [
            (Goal::Cycles, 6),
            (graphs::paths(0, 3 * side + 3), 12),
            (Goal::Through(Vertex(middle)), 10),
        ] {
            let directed = graphs::directed(&graphs::mostly_both_ways(&edges, rng), goal.clone());
            for query in
                [graphs::query(&edges, goal), directed].map(|query| query.lengths(0, Some(max)))
            {
                assert_eq!(
                    tally(&query, Per::Edge, FORCED[1](), 1),
                    tally_of_listing(&query, Per::Edge)
                );
            }
        }
    }
}

#[test]
fn a_trace_that_does_not_fit_is_swept_again_in_stretches() {
    let _forced = must_run();
    let query = graphs::query(&graphs::grid(5, 40), graphs::paths(0, 199));
    let [roomy, tight] = [1 << 30, 1 << 20].map(|table_bytes| capped(FORCED[0](), table_bytes));
    assert_eq!(tally(&query, Per::Edge, tight, 1), tally(&query, Per::Edge, roomy, 1));
    let drawn =
        [roomy, tight].map(|planner| sample(&query, planner, 5, 1, &Watch::default()).unwrap());
    assert_eq!(drawn[0], drawn[1]);
}

#[test]
fn a_directed_graph_of_small_strong_components_is_not_listed() {
    let count =
        |arcs, goal| tally(&graphs::directed(&arcs, goal), Per::Query, Planner::default(), 1);
    assert_eq!(count(graphs::squares(200), graphs::paths(0, 600)), [BigUint::from(2u32).pow(200)]);
    // Cliques of five in a row, each with 16 ways through it.
    let clique = graphs::both_ways(&graphs::complete(5));
    let row = (0..500)
        .flat_map(|i| clique.iter().chain(&[[4, 5]]).map(move |arc| arc.map(|v| v + 5 * i)));
    assert_eq!(count(row.collect(), graphs::paths(0, 2500)), [BigUint::from(16u32).pow(500)]);
}

#[test]
fn counts_beyond_listing() {
    let rng = &mut Rng::with_seed(11);
    let count =
        |edges, goal| tally(&graphs::query(&edges, goal), Per::Query, Planner::default(), 2);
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
    let tally = |per| tally(&query, per, Planner::default(), 2);
    assert_eq!(tally(Per::Edge), vec![half.clone(); 800]);
    let nodes: Vec<_> =
        (0..=600).map(|v| if v % 3 == 0 { all.clone() } else { half.clone() }).collect();
    assert_eq!(tally(Per::Node), nodes);
    assert_eq!(tally(Per::Length), [vec![BigUint::ZERO; 400], vec![all]].concat());
}

#[test]
fn progress_adds_up_to_one() {
    let _forced = must_run();
    let planner = FORCED[2]();
    let query = graphs::query(&graphs::grid(5, 5), Goal::Cycles);
    for query in [query.clone(), query.lengths(0, Some(16))] {
        let watch = Watch::default();
        <Tally>::new(query, planner, Per::Query, true).finish(NonZeroUsize::MIN, &watch).unwrap();
        assert!(watch.fraction() > 0.99, "{}", watch.fraction());
    }
}

#[test]
fn a_watch_stops_a_tally() {
    let watch = Watch::default();
    watch.stop();
    let tally = <Tally>::new(
        graphs::query(&graphs::complete(70), Goal::Cycles),
        Planner::default(),
        Per::Query,
        false,
    );
    assert!(matches!(tally.finish(NonZeroUsize::MIN, &watch), Err(NoAnswer::Stopped)));
}

#[test]
fn wide_levels_on_several_threads() {
    let _forced = must_run();
    let grid = graphs::query(&graphs::grid(9, 9), graphs::paths(0, 80));
    let dense =
        graphs::complete(15).into_iter().filter(|[u, v]| (u * v + u + 2 * v) % 5 != 0).collect();
    for (query, planner) in [
        (grid.clone(), FORCED[0]()),
        (grid.lengths(0, Some(30)), FORCED[0]()),
        (graphs::query(&dense, Goal::Cycles), FORCED[1]()),
    ] {
        let alone = tally(&query, Per::Query, planner, 1);
        for (threads, table_bytes) in [(2, 1 << 30), (3, 1 << 30), (2, 1 << 24)] {
            assert_eq!(tally(&query, Per::Query, capped(planner, table_bytes), threads), alone);
        }
    }
}
