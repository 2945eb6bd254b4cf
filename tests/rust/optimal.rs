//! The bounds on total work and on delay, by the step counter.

use beadstring::{Goal, Limits, Search, Stop, Vertex};

use crate::graphs::{self, Edges};
use crate::oracle::{KERNELS, general};

/// The clique on `0..k` with the target `k` hanging off the source.
fn clique_with_pendant(k: u32) -> Edges {
    graphs::complete(k).into_iter().chain([[0, k]]).collect()
}

/// The steps for each unit of input and output. Asserts that the delay is linear.
fn steps_per_unit((edges, goal): (Edges, Goal), kernel: Limits) -> f64 {
    let size = u64::from(graphs::vertex_count(&edges)) + edges.len() as u64;
    let mut search = Search::planned(graphs::query(&edges, goal), general(kernel));
    let (mut units, mut before) = (edges.len(), 0);
    loop {
        let length = search.next_result().map(<[u32]>::len);
        assert!(search.steps() - before <= 8 * size, "a long delay with {kernel:?}");
        before = search.steps();
        match length {
            Some(length) => units += length,
            None => return search.steps() as f64 / units as f64,
        }
    }
}

/// Asserts that a family is flat from size `k` to ten times that, with the kernel on and off. A
/// member small enough for the kernel alone may take more steps, which are cheaper, but no fewer.
fn assert_optimal(k: u32, family: impl Fn(u32) -> (Edges, Goal)) {
    for &kernel in &KERNELS[..2] {
        let [tiny, small, large] = [k / 4, k, 10 * k].map(|k| steps_per_unit(family(k), kernel));
        let is_flat = (1.0 / 1.5..1.5).contains(&(large / small)) && large / tiny < 1.5;
        assert!(is_flat, "{tiny}, {small}, {large} with {kernel:?}");
    }
}

#[test]
fn diamond() {
    assert_optimal(40, |k| (graphs::diamond(k), Goal::Cycles));
}

#[test]
fn comb() {
    assert_optimal(30, |k| (graphs::comb(k), graphs::paths(1, 0)));
}

#[test]
fn wheel() {
    assert_optimal(70, |k| (graphs::wheel(k), Goal::Cycles));
    assert_optimal(70, |k| (graphs::wheel(k), graphs::paths(0, k)));
}

#[test]
fn ladder() {
    assert_optimal(70, |k| (graphs::grid(2, k), Goal::Cycles));
}

#[test]
fn complete_bipartite() {
    assert_optimal(70, |k| (graphs::bipartite(2, k), Goal::Cycles));
    assert_optimal(16, |k| (graphs::bipartite(3, k), Goal::Cycles));
    assert_optimal(70, |k| (graphs::bipartite(3, k), graphs::paths(0, 1)));
}

#[test]
fn dead_ends() {
    assert_optimal(30, |k| (clique_with_pendant(k), graphs::paths(0, k)));
}

#[test]
fn ring_and_path() {
    assert_optimal(10_000, |k| (graphs::ring(k), Goal::Cycles));
    assert_optimal(10_000, |k| (graphs::grid(1, k), graphs::paths(0, k - 1)));
}

#[test]
fn reductions_stay_optimal() {
    assert_optimal(40, |k| (graphs::diamond(k), Goal::Through(Vertex(0))));
    assert_optimal(40, |k| (graphs::diamond(k), Goal::ThroughEdge(Vertex(0), Vertex(2))));
    let [small, large] = [100, 1000].map(|k| {
        let goal = Goal::paths(Vertex(0), (1..k).map(Vertex).collect());
        steps_per_unit((graphs::diamond(k), goal), Limits::default())
    });
    assert!(large < 1.5 * small, "{small} to {large}");
}

#[test]
fn a_vertex_and_an_edge_together_leave_a_clique_alone() {
    let mut edges = graphs::complete(30);
    edges.extend([[0, 30], [30, 1]]);
    let goal = Goal::ThroughEdge(Vertex(0), Vertex(1));
    let mut search =
        Search::new(graphs::query(&edges, goal).through(vec![Stop::Vertex(Vertex(30))]));
    assert_eq!(search.next_result(), Some(&[0, 1, 30][..]));
    assert_eq!(search.next_result(), None);
    assert!(search.steps() < 200 * edges.len() as u64, "{}", search.steps());
}

#[test]
fn delay_in_a_large_grid_is_linear() {
    for side in [30, 300] {
        let edges = graphs::grid(side, side);
        let size = u64::from(side * side) + edges.len() as u64;
        for goal in [Goal::Cycles, graphs::paths(0, side * side - 1)] {
            let mut search = Search::new(graphs::query(&edges, goal));
            for _ in 0..2000 {
                let before = search.steps();
                search.next_result().unwrap();
                assert!(search.steps() - before <= 8 * size);
            }
        }
    }
}

#[test]
fn the_kernel_serves_the_small_beads_inside_a_large_one() {
    let query = graphs::query(&graphs::grid(40, 40), graphs::paths(0, 1599));
    let [with, without] = [KERNELS[0], KERNELS[1]].map(|kernel| {
        let mut search = Search::planned(query.clone(), general(kernel));
        let output: usize = (0..100_000).map(|_| search.next_result().unwrap().len()).sum();
        search.steps() - output as u64
    });
    assert!(3 * with < without, "{with} against {without}");
}
