//! An option that excludes nothing, or another spelling of a query, changes neither its results nor
//! much of its work.

use std::num::NonZeroUsize;

use beadstring::{
    Goal, Kind, Method, Output, Per, Planner, Query, Search, Tally, Vertex, Watch, longest, split,
};
use fastrand::Rng;
use num_bigint::BigUint;

use crate::count::{check_picks, tally, tally_of_listing};
use crate::graphs::{self, Edges};
use crate::oracle::{Question, drain, first_methods, list};
use crate::ordered::first;
use crate::planners::{FORCED, forcing, must_run};

fn count(query: &Query, per: Per) -> (BigUint, u64) {
    let watch = Watch::default();
    let counts = <Tally>::new(query.clone(), Planner::default(), per, false)
        .finish(NonZeroUsize::MIN, &watch);
    (counts.unwrap().total().to_big(), watch.steps())
}

/// The length of the longest result, and the steps that it took.
fn longest_length(query: &Query) -> (Option<usize>, u64) {
    let watch = Watch::default();
    (longest(query, Planner::default(), &watch).unwrap().map(|result| result.len()), watch.steps())
}

#[track_caller]
fn assert_alike<T: PartialEq + std::fmt::Debug>(
    (answer, steps): (T, u64),
    (usual, usual_steps): (T, u64),
) {
    assert_eq!(answer, usual);
    assert!(steps <= 3 * usual_steps + 20_000, "{steps} against {usual_steps}");
}

fn weighted(edges: Edges, goal: Goal, weights: std::ops::RangeInclusive<i64>) -> Question {
    let rng = &mut Rng::with_seed(0);
    Question {
        weights: edges.iter().map(|_| rng.i64(weights.clone())).collect(),
        ..Question::new(edges, goal)
    }
}

/// The same question in other words, given the lengths of its shortest and its longest result.
fn respelled(mut question: Question, [least, most]: [u32; 2], rng: &mut Rng) -> Question {
    let (n, m) = (graphs::vertex_count(&question.edges), question.edges.len());
    let heaviest = question.weights.iter().max().map(|&weight| weight as u64);
    match (rng.u32(..6), heaviest, question.max) {
        (0, Some(_), _) => question.max_weight = Some(question.weights.iter().sum::<i64>() as u64),
        (1, Some(heaviest), Some(max)) => question.max_weight = Some(heaviest * u64::from(max)),
        (0 | 1, None, max) => {
            let each = rng.u64(1..9);
            question.max_weight =
                Some(max.map_or(1 << 40, |max| each * u64::from(max) + rng.u64(..each)));
            (question.weights, question.max) = (vec![each as i64; m], None);
        }
        (2, _, None) => question.max = Some(n + rng.u32(..3)),
        (2, _, Some(max)) if max > most => question.max = Some(max - 1),
        _ => question.min = rng.u32(1..=least.max(1)).min(least),
    }
    question
}

#[test]
fn a_harmless_option_changes_little() {
    let rng = &mut Rng::with_seed(30);
    for i in 0..400 {
        let edges = match i % 5 {
            0 => graphs::shuffled(graphs::grid(rng.u32(3..7), rng.u32(3..9)), rng),
            1 => graphs::diamond(rng.u32(20..90)),
            2 => graphs::near_the_word_size(rng),
            3 => graphs::complete(rng.u32(5..11)),
            _ => graphs::glued(rng),
        };
        let mut usual = Question { min: 0, ..Question::any(edges, rng) };
        if !usual.stops.is_empty() || (usual.is_directed && i % 5 == 0) {
            continue;
        }
        if rng.bool() {
            usual.weights = usual.edges.iter().map(|_| rng.i64(0..100)).collect();
        }
        let lengths = tally(&usual.query(), Per::Length, Planner::default(), 1);
        let Some(least) = lengths.iter().position(|count| *count > BigUint::ZERO) else { continue };
        let other = respelled(usual.clone(), [least as u32, lengths.len() as u32 - 1], rng);
        println!("{other:?}");
        let queries = [&other, &usual].map(|question| question.query().output(Output::Edges));

        let [ours, theirs] = queries.each_ref().map(|query| count(query, Per::Query));
        let is_few = theirs.0 < 50_000u32.into();
        assert_alike(ours, theirs);
        let [ours, theirs] = queries.clone().map(|query| {
            let (results, steps) = first(query, 50);
            (results.iter().map(|result| usual.weight(result)).collect::<Vec<_>>(), steps)
        });
        assert_alike(ours, theirs);
        let [ours, theirs] = queries.map(|query| {
            let mut search = Search::new(query);
            let mut results = if is_few { drain(&mut search) } else { Vec::new() };
            results.iter_mut().for_each(|result| result.sort());
            results.sort();
            (results, search.steps())
        });
        assert_alike(ours, theirs);
    }
}

#[test]
fn a_bound_on_length_is_a_filter_on_an_order() {
    for (is_directed, weights, min, max) in
        [(true, 1..=100, 0, Some(1000)), (false, 0..=3, 2, None), (false, 1..=9, 0, Some(400))]
    {
        let usual = Question {
            is_directed,
            ..weighted(graphs::grid(100, 100), graphs::paths(0, 9999), weights)
        };
        let [ours, theirs] =
            [Question { min, max, ..usual.clone() }, usual.clone()].map(|question| {
                let (results, steps) = first(question.query().output(Output::Edges), 1);
                (usual.weight(&results[0]), steps)
            });
        assert_alike(ours, theirs);
    }
}

#[test]
fn a_filter_that_throws_most_away_does_not_hold_up_an_order() {
    // The long way round is the lightest, and has 2^100 variants.
    let mut edges = graphs::squares(100);
    edges.push([0, 300]);
    let weights = (0..edges.len()).map(|edge| if edge == 400 { 10_000 } else { 1 }).collect();
    let question =
        Question { weights, max: Some(150), ..Question::new(edges, graphs::paths(0, 300)) };
    let (results, steps) = first(question.query(), 9);
    assert!(results == [[0, 300]] && steps < 100_000, "{steps}");
}

#[test]
fn a_budget_is_dropped_or_becomes_a_bound_on_length() {
    let ones = weighted(graphs::grid(7, 7), graphs::paths(0, 48), 1..=1);
    let mixed = weighted(graphs::grid(7, 7), graphs::paths(0, 48), 1..=9);
    for (usual, max_weight, max, expected) in [
        (&ones, 1_000_000_000, None, 575_780_564u32),
        (&ones, 30, Some(30), 58_139_072),
        (&mixed, 48 * 9, None, 575_780_564),
    ] {
        let ours =
            count(&Question { max_weight: Some(max_weight), ..usual.clone() }.query(), Per::Query);
        assert_eq!(ours.0, expected.into());
        assert_alike(ours, count(&Question { max, ..usual.clone() }.query(), Per::Query));
    }
}

#[test]
fn cycles_keep_their_roots_and_get_the_optimal_search_without_their_budget() {
    let _forced = must_run();
    let [small, large] = [100, 400].map(|k| {
        let question = Question {
            max_weight: Some(1 << 40),
            ..weighted(graphs::diamond(k), Goal::Cycles, 1..=9)
        };
        let mut search = Search::new(question.query());
        let items: usize = drain(&mut search).iter().map(Vec::len).sum();
        assert_eq!(first_methods(question.query()), [Method::Optimal]);
        search.steps() as f64 / items as f64
    });
    assert!(large < 1.5 * small, "{small} to {large}");

    let rng = &mut Rng::with_seed(31);
    for _ in 0..500 {
        let loose = Question {
            max_weight: Some(1 << 40),
            ..weighted(graphs::glued(rng), Goal::Cycles, 1..=9)
        }
        .query();
        for part in split(&loose, 3, &Watch::default()).unwrap() {
            let query = loose.clone().within(part);
            let pruned = Search::planned(query.clone(), forcing(&[Method::Pruned]));
            let [mut ours, mut theirs] =
                [Search::new(query), pruned].map(|mut search| drain(&mut search));
            ours.sort();
            theirs.sort();
            assert_eq!(ours, theirs);
        }
    }
}

#[test]
fn arcs_that_run_both_ways_are_counted_as_edges() {
    for (edges, last, expected) in [
        (graphs::grid(8, 8), 63, BigUint::from(789_360_053_252u64)),
        (graphs::grid(2, 600), 1199, BigUint::from(2u32).pow(599)),
    ] {
        let ours = count(
            &graphs::directed(&graphs::both_ways(&edges), graphs::paths(0, last)),
            Per::Query,
        );
        assert_eq!(ours.0, expected);
        assert_alike(ours, count(&graphs::query(&edges, graphs::paths(0, last)), Per::Query));
    }
    let edges = graphs::grid(8, 8);
    let (cycles, steps) = count(&graphs::query(&edges, Goal::Cycles), Per::Query);
    let both = graphs::directed(&graphs::both_ways(&edges), Goal::Cycles);
    assert_alike(count(&both, Per::Query), (2u32 * cycles + edges.len(), steps));
}

#[test]
fn arcs_that_run_both_ways_give_the_same_answers() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(32);
    for _ in 0..1500 {
        let mut edges: Edges =
            graphs::small(rng).into_iter().map(|[u, v]| [u.min(v), u.max(v)]).collect();
        edges.sort();
        edges.dedup();
        let back: Edges = edges.iter().filter(|[u, v]| u != v).map(|&[u, v]| [v, u]).collect();
        edges.extend(back);
        rng.shuffle(&mut edges);
        let is_all_paths = rng.u32(..8) == 0;
        let question = Question { is_directed: true, ..Question::bounded(edges, rng) };
        let question =
            Question { is_all_paths: is_all_paths && question.goal == Goal::Cycles, ..question };
        let (whole, planner) = (question.query(), FORCED[rng.usize(..3)]());
        question.check_by(&[Planner::default(), planner]);
        let part = rng.choice(split(&whole, 4, &Watch::default()).unwrap()).unwrap();
        for query in [whole.clone().within(part), whole] {
            for per in [Per::Query, Per::Length, Per::Node, Per::Edge] {
                assert_eq!(
                    tally(&query, per, planner, 1),
                    tally_of_listing(&query, per),
                    "{question:?} {per:?}"
                );
            }
            check_picks(&query, planner, rng);
        }
    }
}

#[test]
fn a_bound_of_the_wrong_parity_does_not_hold_up_the_longest() {
    let mut edges = graphs::grid(100, 100);
    edges.extend([[0, 10_000], [10_000, 10_001], [10_001, 0]]);
    let (length, steps) = longest_length(&graphs::query(&edges, Goal::Cycles).lengths(0, Some(21)));
    assert!(length == Some(20) && steps < 20 * edges.len() as u64, "{steps}");

    for (edges, goal, max) in [
        (graphs::grid(100, 100), Goal::Cycles, 20),
        (graphs::grid(100, 100), graphs::paths(0, 505), 60),
    ] {
        let [ours, theirs] = [max + 1, max]
            .map(|max| longest_length(&graphs::query(&edges, goal.clone()).lengths(0, Some(max))));
        assert_alike(ours, theirs);
    }
}

#[test]
fn the_shortest_cycle_through_a_vertex_costs_its_neighborhood() {
    let rng = &mut Rng::with_seed(33);
    let arcs: Edges = (0..100_000).map(|_| [rng.u32(..20_000), rng.u32(..20_000)]).collect();
    let query = graphs::directed(&arcs, Goal::Through(Vertex(arcs[0][0])));
    let (results, steps) = first(query.clone(), 1);
    let mut bounded = Search::new(query.lengths(0, Some(results[0].len() as u32)));
    assert_alike(
        (results[0].len(), steps),
        (bounded.next_result().unwrap().len(), bounded.steps()),
    );
}

#[test]
fn one_length_costs_no_more_than_all_up_to_it() {
    let rng = &mut Rng::with_seed(34);
    let arcs: Edges =
        (0..20_000).map(|_| [rng.u32(1..900), 900].map(|end| rng.u32(..end))).collect();
    for (query, max, per) in [
        (graphs::query(&graphs::grid(60, 60), Goal::Cycles), 8, Per::Node),
        (graphs::directed(&arcs, Goal::Cycles), 4, Per::Query),
    ] {
        let [ours, theirs] =
            [max, 0].map(|min| count(&query.clone().lengths(min, Some(max)), per).1);
        assert!(ours < 2 * theirs, "{ours} against {theirs}");
    }
}

#[test]
fn a_kind_that_all_short_results_have_is_dropped() {
    for (edges, max, count) in [(graphs::complete(9), 3, 84), (graphs::grid(9, 9), 5, 64)] {
        for kind in [Kind::Chordless, Kind::Isometric, Kind::Relevant] {
            let query = graphs::query(&edges, Goal::Cycles).lengths(0, Some(max)).kind(kind);
            assert_eq!(
                (list(query.clone()).len(), first_methods(query)),
                (count, vec![Method::ShortCycles])
            );
        }
    }
    let squares = graphs::query(&graphs::complete(9), Goal::Cycles).lengths(0, Some(4));
    assert_eq!(list(squares.kind(Kind::Chordless)).len(), 84);
}

#[test]
fn a_bound_beyond_the_longest_path_of_a_dag_is_dropped() {
    let dag: Edges = (0..300).flat_map(|v| (1..4).map(move |gap| [v, v + gap])).collect();
    let longer: Edges =
        dag.iter().copied().chain((1..300).flat_map(|v| [[0, 400 + v], [400 + v, 302]])).collect();
    let query = graphs::directed(&longer, graphs::paths(0, 302));
    assert_alike(
        count(&query.clone().lengths(0, Some(400)), Per::Query),
        count(&query, Per::Query),
    );
}
