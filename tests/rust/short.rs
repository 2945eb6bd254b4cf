//! The fast paths for short results, on graphs large enough to reach their limits.

use beadstring::{Goal, Method, Output, Per, Planner, Query, Search, Watch, split};
use fastrand::Rng;

use crate::count::{tally, tally_of_listing};
use crate::graphs::{self, Edges};
use crate::oracle::{KERNELS, Question, general, list, list_by};
use crate::planners::{forcing, must_run};

fn cycles(edges: Edges, is_directed: bool, max: u32) -> Question {
    Question { is_directed, max: Some(max), ..Question::new(edges, Goal::Cycles) }
}

fn in_general(query: Query) -> Vec<Vec<u32>> {
    list_by(query, general(KERNELS[0]))
}

fn sorted(mut results: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
    results.sort();
    results
}

fn steps(query: Query, planner: Planner) -> u64 {
    let mut search = Search::planned(query, planner);
    while search.next_result().is_some() {}
    search.steps()
}

#[test]
fn paths_of_tiny_graphs_with_many_blocks() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(5);
    for round in 0..3000 {
        // A forest that is nearly a tree, and a few more edges.
        let n = [64, rng.u32(2..=66), rng.u32(2..10)][round % 3];
        let mut edges: Edges = (1..n).map(|v| [rng.u32(v.saturating_sub(6)..v), v]).collect();
        edges.retain(|&[_, v]| v == n - 1 || rng.u32(..40) > 0);
        for _ in 0..rng.u32(..8) {
            let v = rng.u32(..n);
            edges.push([v, rng.u32(v.saturating_sub(9)..=v)]);
        }
        let (edges, is_directed) = (graphs::shuffled(edges, rng), n < 10 && rng.bool());
        let n = graphs::vertex_count(&edges);
        let goal = graphs::paths(rng.u32(..n), rng.u32(..n));
        Question { is_directed, ..Question::new(edges, goal) }.check(&[]);
    }
}

#[test]
fn meeting_in_the_middle_on_small_multigraphs() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(1);
    for round in 0..1500 {
        let (edges, is_directed) = ([graphs::small, graphs::glued][round % 2](rng), rng.bool());
        let edges = if is_directed { graphs::mostly_both_ways(&edges, rng) } else { edges };
        Question { min: rng.u32(..=3), ..cycles(edges, is_directed, rng.u32(5..=12)) }.check(&[]);
    }
}

#[test]
fn half_paths_whose_vertices_share_their_bits() {
    let rng = &mut Rng::with_seed(2);
    for (is_directed, size, max) in [(false, 1200, 6), (false, 700, 9), (true, 1800, 7)] {
        // Low vertices are hubs.
        let edges = (0..size).map(|_| [rng.u32(1..400), 400].map(|end| rng.u32(..end))).collect();
        let query = cycles(edges, is_directed, max).query();
        assert_eq!(sorted(list(query.clone())), sorted(in_general(query.clone())));
        let query = query.output(Output::Edges);
        let parts = split(&query, 9, &Watch::default()).unwrap().into_iter();
        let found = parts.flat_map(|part| list(query.clone().within(part))).collect();
        assert_eq!(sorted(found), sorted(in_general(query.clone())));
        for per in [Per::Length, Per::Edge] {
            assert_eq!(tally(&query, per, Planner::default(), 2), tally_of_listing(&query, per));
        }
    }
}

#[test]
fn a_root_with_too_many_half_paths_goes_to_the_pruned_search() {
    // Vertex 0 has 50 * 40 * 40 half paths of three edges, and few of them meet.
    let mut edges: Edges = (1..82_051).map(|v: u32| [v.saturating_sub(11) / 40, v]).collect();
    let rng = &mut Rng::with_seed(3);
    edges.extend((0..9000).map(|_| [rng.u32(..82_051), rng.u32(..82_051)]));
    let query = cycles(edges, false, 7).query();
    let found = sorted(list(query.clone()));
    assert!(found.iter().any(|cycle| cycle[0] == 0) && found.iter().any(|cycle| cycle[0] != 0));
    assert_eq!(found, sorted(in_general(query)));
}

#[test]
fn a_root_with_many_cycles_is_joined_in_pieces() {
    let query = cycles(graphs::complete(12), false, 7).query();
    let found = sorted(list(query.clone()));
    assert_eq!(found.len(), 220 + 495 * 3 + 792 * 12 + 924 * 60 + 792 * 360);
    assert_eq!(found, sorted(in_general(query)));
}

#[test]
fn fruitless_meetings_are_given_up() {
    let dag = (0..3000).flat_map(|v| (1..6).map(move |gap| [v, v + gap])).collect();
    let mut necklace = graphs::squares(1000);
    necklace.push([3000, 0]);
    let triangles = (1..2000).flat_map(|i| [[0, 2 * i - 1], [0, 2 * i], [2 * i - 1, 2 * i]]);
    // All half paths of vertex 0 of four edges meet, and they clash at vertex 1.
    let mut neck: Edges = (2..30).flat_map(|v| [[0, v], [0, v], [v, 1]]).collect();
    neck.extend((30..40).flat_map(|v| [[1, v], [v, 40]]));
    let graphs = [
        (dag, true, 30),
        (necklace, false, 30),
        (triangles.collect(), false, 30),
        (neck, false, 8),
    ];
    for (edges, is_directed, max) in graphs {
        let query = cycles(edges, is_directed, max).query();
        let (with, without) =
            (steps(query.clone(), Planner::default()), steps(query, general(KERNELS[0])));
        assert!(with < 2 * without + (1 << 18), "{with} {without}");
    }
}

#[test]
fn short_results_are_counted_from_walks_in_both_forms() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(4);
    let forms = [Method::SparseProducts, Method::DenseProducts].map(|form| forcing(&[form]));
    for _ in 0..600 {
        let n = rng.u32(2..=10);
        let mut edges: Edges =
            (0..rng.u32(..3 * n)).map(|_| [rng.u32(..n), rng.u32(..n)]).collect();
        edges.push([rng.u32(..n), n - 1]);
        let goal = if rng.bool() { Goal::Cycles } else { graphs::paths(0, 1) };
        let most = if goal == Goal::Cycles { 7 } else { 8 };
        let (min, max) = (rng.u32(..=4), Some(rng.u32(1..=most)));
        let question = Question { is_directed: rng.bool(), min, max, ..Question::new(edges, goal) };
        let query = question.query();
        for per in [Per::Length, Per::Node, Per::Edge] {
            let expected = tally_of_listing(&query, per);
            for form in forms {
                assert_eq!(tally(&query, per, form, rng.usize(1..=2)), expected, "{question:?}");
            }
        }
    }
}
