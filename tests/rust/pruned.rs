//! A length bound prunes: its cost by the step counter.

use beadstring::{Goal, Query, Search, Step, Vertex};

use crate::graphs;

/// The number of results, and the steps that they took.
fn run(query: Query) -> (u64, u64) {
    let mut search = Search::new(query);
    let results = std::iter::from_fn(|| search.next_result().map(|_| ())).count();
    (results as u64, search.steps())
}

#[test]
fn the_path_blocks_the_short_cut_that_the_bounds_counted_on() {
    // Vertex 0 is next to the target, so from afar the clique looks close to it.
    let mut edges = graphs::complete(30);
    edges.extend([[30, 0], [0, 31], [29, 32], [50, 31]]);
    edges.extend((32..50).map(|v| [v, v + 1]));
    edges.push([30, 31]);
    let (results, steps) = run(graphs::query(&edges, graphs::paths(30, 31)).lengths(0, Some(21)));
    assert_eq!(results, 2);
    assert!(steps < 20 * edges.len() as u64, "{steps}");
}

#[test]
fn a_ring_that_is_too_long_is_not_searched_from_each_vertex() {
    let [small, large] = [1000, 10_000].map(|n| {
        let (results, steps) =
            run(graphs::query(&graphs::ring(n), Goal::Cycles).lengths(0, Some(n / 2)));
        assert_eq!(results, 0);
        steps
    });
    assert!(large < 15 * small, "{small} to {large}");
}

#[test]
fn a_large_ball_is_announced_by_a_pause() {
    let mut edges = graphs::wheel(4);
    edges.extend(graphs::grid(300, 300).iter().map(|edge| edge.map(|v| v + 5)));
    edges.extend([[4, 4], [306, 306]]);
    let mut search = Search::new(graphs::query(&edges, Goal::Cycles).lengths(0, Some(1000)));
    let mut loops = 0;
    assert_eq!(search.advance(), Step::Paused);
    for _ in 0..100 {
        let (before, announced) = (search.steps(), search.stretch());
        loops += usize::from(search.advance() == Step::Found && search.result().len() == 1);
        assert!(search.steps() - before <= 5 * announced + (1 << 17));
    }
    assert_eq!(loops, 2);
}

#[test]
fn a_local_question_costs_the_same_in_a_larger_grid() {
    let [small, large] = [20, 200].map(|side| {
        let (edges, middle) = (graphs::grid(side, side), side * (side + 1) / 2);
        let [u, v] = [middle, middle + 1];
        [
            Goal::Through(Vertex(u)),
            Goal::ThroughEdge(Vertex(u), Vertex(v), None),
            graphs::paths(u, v),
        ]
        .map(|goal| run(graphs::query(&edges, goal).lengths(0, Some(8))))
    });
    assert_eq!(small, large);
}

#[test]
fn a_bound_that_cannot_bind_runs_the_optimal_search() {
    let mut edges = graphs::complete(8);
    edges.extend((7..40).map(|v| [v, v + 1]));
    for (goal, bound) in
        [(Goal::Cycles, 8), (Goal::Through(Vertex(0)), 8), (graphs::paths(0, 7), 7)]
    {
        let query = graphs::query(&edges, goal);
        let (free, bounded) = (run(query.clone()), run(query.lengths(0, Some(bound))));
        assert_eq!(free.0, bounded.0);
        assert!(free.1.abs_diff(bounded.1) < 200, "{free:?} {bounded:?}");
    }
}

#[test]
fn blocks_too_small_for_min_length_are_skipped() {
    let mut edges = graphs::complete(30);
    edges.extend(graphs::ring(40).iter().map(|edge| edge.map(|v| v + 29)));
    for max in [None, Some(39)] {
        let (results, steps) = run(graphs::query(&edges, Goal::Cycles).lengths(31, max));
        assert_eq!(results, u64::from(max.is_none()));
        assert!(steps < 100 * edges.len() as u64, "{steps}");
    }
    assert_eq!(run(graphs::query(&edges, graphs::paths(0, 1)).lengths(30, None)).0, 0);
}
