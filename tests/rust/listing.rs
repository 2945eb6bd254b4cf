//! The searches list exactly what brute force does.

use beadstring::{Goal, Graph, GraphError, MAX_SIZE, NoSuchVertex, Planner, Query, Search, Vertex};
use fastrand::Rng;

use crate::graphs;
use crate::oracle::{KERNELS, Question, drain, list};
use crate::planners::must_run;

#[test]
fn small_multigraphs() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(1);
    for _ in 0..3000 {
        Question::unbounded(graphs::small(rng), rng).check(&KERNELS);
    }
}

#[test]
fn glued_and_subdivided_graphs() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(2);
    for _ in 0..1500 {
        Question::unbounded(graphs::glued(rng), rng).check(&KERNELS);
    }
}

#[test]
fn beads_on_both_sides_of_the_word_size() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(3);
    for _ in 0..25 {
        Question::unbounded(graphs::near_the_word_size(rng), rng).check(&KERNELS[..1]);
    }
    for k in 62..=66 {
        let (edges, goal) = (graphs::wheel(k), graphs::paths(0, k / 2));
        Question::new(edges, goal).check(&KERNELS[..2]);
    }
}

#[test]
fn length_bounds() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(4);
    for _ in 0..4000 {
        Question::bounded(graphs::small(rng), rng).check(&KERNELS);
        Question::bounded(graphs::glued(rng), rng).check(&KERNELS);
    }
    for _ in 0..150 {
        Question::bounded(graphs::shuffled(graphs::grid(4, 5), rng), rng).check(&KERNELS[..1]);
    }
    for _ in 0..15 {
        Question::bounded(graphs::near_the_word_size(rng), rng).check(&KERNELS[..1]);
    }
}

#[test]
fn any_options() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(12);
    for _ in 0..4000 {
        Question::any(graphs::small(rng), rng).check(&KERNELS);
        Question::any(graphs::glued(rng), rng).check(&KERNELS);
    }
    for _ in 0..100 {
        Question::any(graphs::grid(4, 5), rng).check(&KERNELS);
    }
    for _ in 0..30 {
        Question::any(graphs::near_the_word_size(rng), rng).check(&KERNELS[..2]);
    }
}

#[test]
fn weight_bounds() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(18);
    for i in 0..6000 {
        let edges = match i % 40 {
            0 => graphs::grid(4, 5),
            1..20 => graphs::small(rng),
            _ => graphs::glued(rng),
        };
        Question::any(edges, rng).weighted(rng).check(&KERNELS[..1]);
    }
}

#[test]
fn both_arcs_give_each_longer_cycle_twice() {
    let rng = &mut Rng::with_seed(13);
    for edges in [graphs::complete(7), graphs::wheel(80), graphs::shuffled(graphs::grid(5, 5), rng)]
    {
        let twice = list(graphs::directed(&graphs::both_ways(&edges), Goal::Cycles)).len();
        assert_eq!(twice, edges.len() + 2 * list(graphs::query(&edges, Goal::Cycles)).len());
    }
}

#[test]
fn published_counts() {
    let count = |edges, goal| list(graphs::query(&edges, goal)).len();
    for (n, cycles) in (3..).zip([1, 7, 37, 197, 1172, 8018, 62814]) {
        assert_eq!(count(graphs::complete(n), Goal::Cycles), cycles);
    }
    for (n, (cycles, paths)) in (2..).zip([(1, 2), (13, 12), (213, 184), (9349, 8512)]) {
        assert_eq!(count(graphs::grid(n, n), Goal::Cycles), cycles);
        assert_eq!(count(graphs::grid(n, n), graphs::paths(0, n * n - 1)), paths);
    }
}

#[test]
fn a_long_ring_needs_no_native_stack() {
    let search = || list(graphs::query(&graphs::ring(1_000_000), Goal::Cycles));
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(search).unwrap();
    assert_eq!(thread.join().unwrap().iter().map(Vec::len).collect::<Vec<_>>(), [1_000_000]);
}

#[test]
fn bad_input_is_refused() {
    assert_eq!(Graph::new(MAX_SIZE + 1, Vec::new()).err(), Some(GraphError::TooLarge));
    let edge = vec![[Vertex(0), Vertex(2)]];
    assert_eq!(Graph::new(2, edge.clone()).err(), Some(GraphError::NoSuchVertex(Vertex(2))));
    let graph = Graph::new(3, edge).unwrap().into();
    assert_eq!(Query::new(graph, graphs::paths(0, 3)).err(), Some(NoSuchVertex(Vertex(3))));
}

#[test]
fn a_fruitless_search_turns_to_the_states_and_loses_nothing() {
    let arcs = graphs::both_ways(&graphs::grid(5, 6));
    let targets = Goal::paths(Vertex(0), [Vertex(28), Vertex(35)].into());
    for query in [
        graphs::query(&graphs::grid(6, 6), Goal::Cycles).lengths(34, None),
        graphs::query(&graphs::grid(6, 6), targets).lengths(34, Some(34)),
        graphs::directed(&arcs, graphs::paths(0, 29)).lengths(29, None),
    ] {
        let (mut turned, mut filtered) =
            (list(query.clone()), drain(&mut Search::exhaustive(query, Planner::default())));
        turned.sort();
        filtered.sort();
        assert!(!turned.is_empty() && turned == filtered);
    }
}

#[test]
fn hamiltonian_cycles_come_at_the_usual_rate() {
    let mut search =
        Search::new(graphs::query(&graphs::grid(8, 8), Goal::Cycles).lengths(64, None));
    let results = std::iter::from_fn(|| search.next_result().map(|_| ())).count() as u64;
    assert_eq!(results, 4_638_576);
    assert!(search.steps() < 2 * 64 * results, "{}", search.steps());
}

#[test]
fn a_length_of_the_wrong_parity_is_not_searched_for() {
    let edges = graphs::grid(31, 31);
    for (goal, min, max) in [
        (graphs::paths(0, 960), 101, Some(101)),
        (Goal::Cycles, 101, Some(101)),
        (Goal::Cycles, 961, None),
    ] {
        for query in [
            graphs::query(&edges, goal.clone()),
            graphs::directed(&graphs::both_ways(&edges), goal),
        ] {
            let mut search = Search::new(query.lengths(min, max));
            assert_eq!(search.next_result(), None);
            assert!(search.steps() < 20 * edges.len() as u64);
        }
    }
}
