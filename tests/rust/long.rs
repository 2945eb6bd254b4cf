//! Long results come at once, and the methods that find them lose none and give none twice.

use beadstring::{Goal, Kind, Method, Output, Planner, Query, Search, Vertex, Watch, longest};
use fastrand::Rng;

use crate::graphs::{self, Edges};
use crate::oracle::{Question, list_by};
use crate::planners::{capped, forcing, must_run};

fn knight(side: u32) -> Edges {
    let is_move =
        |&[u, v]: &[u32; 2]| (u / side).abs_diff(v / side) * (u % side).abs_diff(v % side) == 2;
    graphs::complete(side * side).into_iter().filter(is_move).collect()
}

/// The numbers from 1, joined where their sum is a square.
fn square_sums(count: u32) -> Edges {
    graphs::complete(count)
        .into_iter()
        .filter(|[u, v]| (u + v + 2).isqrt().pow(2) == u + v + 2)
        .collect()
}

fn planted_cycle(count: u32, more: u32, rng: &mut Rng) -> Edges {
    let mut edges = graphs::ring(count);
    edges.extend((0..more).map(|_| [rng.u32(..count), rng.u32(..count)]));
    rng.shuffle(&mut edges);
    edges
}

#[track_caller]
fn assert_real(question: &Question, nodes: &[u32], count: usize) {
    let mut sorted = nodes.to_vec();
    sorted.sort();
    sorted.dedup();
    assert_eq!([sorted.len(), nodes.len()], [count; 2]);
    let is_path = question.is_all_paths || question.goal != Goal::Cycles;
    for i in 0..count - usize::from(is_path) {
        let (u, v) = (nodes[i], nodes[(i + 1) % count]);
        assert!(question.edges.iter().any(|&ends| question.joins(ends, u, v)));
    }
}

#[test]
fn hamiltonian_results_come_at_once() {
    let rng = &mut Rng::with_seed(40);
    let cycles = |edges| Question::new(edges, Goal::Cycles);
    for (question, nodes) in [
        (cycles(knight(8)), 64),
        (cycles(knight(20)), 400),
        // A cycle has as many squares of each color.
        (cycles(knight(9)), 80),
        (Question::new(knight(8), graphs::paths(0, 63)), 63),
        (Question { is_all_paths: true, ..cycles(square_sums(100)) }, 100),
        (cycles(planted_cycle(500, 1000, rng)), 500),
        (Question { is_directed: true, ..cycles(planted_cycle(100, 300, rng)) }, 100),
        (cycles(graphs::shuffled(graphs::grid(30, 30), rng)), 900),
    ] {
        let is_path = question.is_all_paths || question.goal != Goal::Cycles;
        let long = Question { min: nodes as u32 - u32::from(is_path), ..question.clone() };
        let mut search = Search::new(long.query());
        assert_real(&question, search.next_result().unwrap(), nodes);
        assert!(search.steps() < 50_000_000, "{nodes} {}", search.steps());

        let watch = Watch::default();
        let best = longest(question.query(), Planner::default(), &watch).unwrap().unwrap();
        assert_real(&question, &best, nodes);
        assert!(watch.steps() < 200_000_000, "{nodes} {}", watch.steps());
    }
}

#[test]
fn all_closed_tours_of_a_small_board() {
    // OEIS A001230. With little memory, one method goes on alone.
    let query = graphs::query(&knight(6), Goal::Cycles).lengths(36, None).output(Output::Edges);
    for table_bytes in [1 << 30, 1 << 20] {
        let planner = capped(Planner::default().without(&[Method::Diagram]), table_bytes);
        let mut tours = list_by(query.clone(), planner);
        let count = tours.len();
        tours.sort();
        tours.dedup();
        assert_eq!([count, tours.len()], [9862; 2]);
    }
}

#[test]
fn pruning_by_the_least_length_loses_nothing() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(41);
    for i in 0..3000 {
        let edges = match i % 20 {
            0 => graphs::shuffled(graphs::grid(4, rng.u32(3..6)), rng),
            1..4 => planted_cycle(rng.u32(8..18), 7, rng),
            4..12 => graphs::small(rng),
            _ => graphs::glued(rng),
        };
        let question = Question { min: 0, ..Question::any(edges, rng) };
        let question = if i % 7 == 0 { question.weighted(rng) } else { question };
        let most = question.brute_force().iter().map(Vec::len).max().unwrap_or(0) as u32;
        let question = Question { min: most.saturating_sub(rng.u32(..3)), ..question };
        let at_once = capped(forcing(&[Method::Rotations]), [1 << 30, 1000][i % 2]);
        question.check_by(&[forcing(&[Method::LongFirst]), at_once]);
    }
}

#[test]
fn a_short_chordless_cycle_is_not_hidden_by_long_dead_ends() {
    // Each way through the squares passes 121 and then 123, between which an arc runs backward.
    let mut arcs = vec![[0, 200], [200, 201], [201, 202], [202, 203], [203, 0], [200, 300]];
    arcs.extend(graphs::squares(40).iter().map(|arc| arc.map(|v| v + 300)));
    arcs.extend([[420, 121], [121, 122], [122, 123], [123, 121], [123, 0]]);
    for arcs in [arcs.clone(), arcs.into_iter().rev().collect()] {
        let goal = Goal::ThroughEdge(Vertex(0), Vertex(200));
        let query: Query = graphs::directed(&arcs, goal).kind(Kind::Chordless);
        let mut search = Search::new(query);
        assert_eq!(search.next_result().unwrap(), [0, 200, 201, 202, 203]);
        assert!(search.steps() < 10_000_000, "{}", search.steps());
    }
}
