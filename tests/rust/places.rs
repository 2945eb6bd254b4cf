//! Places to pass and to avoid, several sources, and what is read off all results.

use std::num::NonZeroUsize;

use beadstring::{
    Edge, Goal, Method, Output, Per, Planner, Query, Search, Sources, Stop, Tally, Vertex, Watch,
    split, used,
};
use fastrand::Rng;
use num_bigint::BigUint;

use crate::count::{self, tally};
use crate::graphs::{self, Edges};
use crate::oracle::{KERNELS, Question, first_methods, list};
use crate::ordered::{check_order, first};
use crate::planners::{FORCED, forcing, must_run, trying};

fn random_question(i: usize, rng: &mut Rng) -> Question {
    let edges = match i % 16 {
        0 => graphs::shuffled(graphs::grid(4, 4), rng),
        1 => graphs::complete(6),
        2..9 => graphs::small(rng),
        _ => graphs::glued(rng),
    };
    let is_two_way = i % 32 < 2;
    let question = Question::any(edges.clone(), rng);
    let question = if is_two_way {
        Question {
            edges: graphs::both_ways(&edges),
            is_directed: true,
            is_all_paths: false,
            ..question
        }
    } else {
        question
    };
    let question = question.placed(rng);
    if i.is_multiple_of(3) { question.weighted(rng) } else { question }
}

#[test]
fn every_method_lists_what_brute_force_does() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(60);
    for i in 0..6000 {
        let question = random_question(i, rng);
        question.check(&KERNELS);
        let method = Method::ALL[i % Method::ALL.len()];
        question.check_by(&[trying(&[method])]);
        check_order(&question, &question.query(), trying(&[method]));
        check_order(&question, &question.query(), Planner::default());
    }
}

#[test]
fn parts_counts_and_picks() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(61);
    for i in 0..2500 {
        let question =
            Question { weights: Vec::new(), max_weight: None, ..random_question(i, rng) };
        println!("{question:?}");
        let whole = question.query();
        let parts = split(&whole, 4, &Watch::default()).unwrap();
        let mut found: Vec<_> =
            parts.iter().flat_map(|part| list(whole.clone().within(part.clone()))).collect();
        let mut expected = list(whole.clone());
        found.sort();
        expected.sort();
        assert_eq!(found, expected);
        for query in [whole.clone().within(rng.choice(parts).unwrap()), whole] {
            count::check(&query, rng);
            check_order(&question, &query, forcing(&[Method::Deviations]));
            let planner = forcing(&[[Method::Acyclic, Method::SparseProducts][i % 2]]);
            for per in [Per::Length, Per::Node] {
                assert_eq!(tally(&query, per, planner, 1), count::tally_of_listing(&query, per));
            }
        }
    }
}

#[test]
fn what_is_used_and_tallies_by_length() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(62);
    for i in 0..5000 {
        let question = random_question(i, rng);
        let question = if i % 4 == 0 {
            Question { min: 0, max: None, stops: Vec::new(), ..question }
        } else {
            question
        };
        println!("{question:?}");
        let (mut query, watch) = (question.query(), &Watch::default());
        if i % 5 == 0 {
            query = query.clone().within(rng.choice(split(&query, 3, watch).unwrap()).unwrap());
        }
        let lengths: Vec<usize> =
            list(query.clone().output(Output::Edges)).iter().map(Vec::len).collect();
        for (output, per) in
            [(Output::Nodes, Per::NodeByLength), (Output::Edges, Per::EdgeByLength)]
        {
            let query = query.clone().output(output);
            let results = list(query.clone());
            let mut expected = results.concat();
            expected.sort();
            expected.dedup();
            // With the pruned search forced, nearly all is left to the queries for one result.
            for planner in [Planner::default(), forcing(&[Method::Pruned]), FORCED[i % 3]()] {
                assert_eq!(used(&query, planner, watch).unwrap(), expected, "{planner:?}");
            }
            for planner in [Planner::default(), FORCED[i % 3]()] {
                let tally = <Tally>::new(query.clone(), planner, per, false);
                let rows: Vec<_> =
                    tally.finish(NonZeroUsize::MIN, watch).unwrap().into_rows().collect();
                assert!(lengths.iter().all(|length| rows.iter().any(|row| row.0 == *length)));
                for (length, row) in rows {
                    let of_length: Vec<_> = results
                        .iter()
                        .zip(&lengths)
                        .filter(|(_, other)| **other == length)
                        .collect();
                    assert!(!of_length.is_empty());
                    for (count, id) in row.iter().zip(0..) {
                        let uses =
                            of_length.iter().filter(|(result, _)| result.contains(&id)).count();
                        assert_eq!(
                            count.to_big(),
                            uses.into(),
                            "{planner:?} {per:?} {length} {id}"
                        );
                    }
                }
            }
        }
    }
}

fn from_any_of(sources: &[u32], target: u32) -> Goal {
    Goal::Paths(
        Sources::AnyOf(sources.iter().copied().map(Vertex).collect()),
        [Vertex(target)].into(),
    )
}

fn through(query: Query, vertices: &[u32]) -> Query {
    query.through(vertices.iter().map(|&v| Stop::Vertex(Vertex(v))).collect())
}

#[test]
fn the_states_count_with_places() {
    let corners = graphs::query(&graphs::grid(9, 9), graphs::paths(0, 80));
    let clique = graphs::complete(12);
    let edge = |ends| {
        Stop::Edges(vec![Edge(clique.iter().position(|&other| other == ends).unwrap() as u32)])
    };
    let by_edges = graphs::query(&clique, Goal::ThroughEdge(Vertex(0), Vertex(1)));
    for (query, expected) in [
        (corners.clone().avoiding(&[Vertex(40)], &[]), 673_433_470_078_104u64),
        (through(corners.clone(), &[40]), 2_593_165_016_903_538),
        (through(corners, &[8, 72]), 624_497_325_586_216),
        (by_edges.through(vec![edge([2, 3]), edge([4, 5])]), 336_632),
    ] {
        assert_eq!(tally(&query, Per::Query, Planner::default(), 2), [BigUint::from(expected)]);
    }
}

#[test]
fn the_shortest_detour_by_one_stop() {
    let (results, steps) =
        first(through(graphs::query(&graphs::grid(12, 12), graphs::paths(0, 1)), &[143]), 1);
    assert!(results[0].len() == 44 && steps < 2_000_000, "{steps}");
}

/// A grid with a third of its edges gone has many narrow places.
fn thinned(side: u32, rng: &mut Rng) -> Edges {
    let edges = graphs::grid(side, side).into_iter().filter(|_| rng.u32(..3) > 0).collect();
    graphs::shuffled(edges, rng)
}

#[test]
fn one_stop_has_polynomial_delay() {
    let (rng, mut found) = (&mut Rng::with_seed(63), 0);
    for i in 0..60 {
        let edges = thinned(24, rng);
        let [source, target, stop] = [(); 3].map(|()| edges[rng.usize(..edges.len())][0]);
        let weights = edges.iter().take_while(|_| i % 2 == 0).map(|_| rng.i64(0..20)).collect();
        let size = 2 * edges.len() as u64;
        let query = through(
            Question { weights, ..Question::new(edges, graphs::paths(source, target)) }.query(),
            &[stop],
        );
        let mut search = Search::new(query.clone());
        let count = (0..100).take_while(|_| search.next_result().is_some()).count();
        let (results, steps) = first(query, 10);
        assert_eq!(results.len(), count.min(10));
        assert!(
            search.steps() < 3000 * size && steps < 60_000 * size,
            "{i} {} {steps}",
            search.steps()
        );
        found += results.len();
    }
    assert!(found > 200);
}

#[test]
fn a_local_query_that_avoids_something_stays_local() {
    let [small, large] = [20, 200].map(|side| {
        let (edges, middle) = (graphs::grid(side, side), side * (side + 1) / 2);
        let paths = graphs::query(&edges, graphs::paths(middle, middle + 2));
        let sources = graphs::query(&edges, from_any_of(&[middle, middle + side], middle + 2));
        [paths, sources, graphs::query(&edges, Goal::Through(Vertex(middle)))].map(|query| {
            let mut search =
                Search::new(query.lengths(0, Some(8)).avoiding(&[Vertex(middle + 1)], &[]));
            (std::iter::from_fn(|| search.next_result().map(|_| ())).count(), search.steps())
        })
    });
    assert_eq!(small, large);
}

#[test]
fn reductions_keep_the_optimal_search() {
    let edges = graphs::squares(8);
    let paths = graphs::query(&edges, graphs::paths(0, 24));
    for query in [
        graphs::query(&edges, Goal::Cycles).avoiding(&[Vertex(1)], &[Edge(9)]),
        graphs::query(&edges, from_any_of(&[0, 1, 5], 24)).avoiding(&[Vertex(7)], &[]),
        through(paths, &[6, 12]),
    ] {
        assert_eq!(first_methods(query), [Method::Optimal]);
    }
}

#[test]
fn edges_that_cannot_lie_on_one_result_are_not_searched_for() {
    let clique = graphs::complete(40);
    let edge = |ends| {
        Stop::Edges(vec![Edge(clique.iter().position(|&other| other == ends).unwrap() as u32)])
    };
    for ends in [
        [[5, 6], [5, 7], [5, 8]],
        [[5, 6], [6, 7], [5, 7]],
        [[0, 5], [0, 6], [8, 9]],
        [[0, 5], [1, 5], [8, 9]],
    ] {
        let mut search = Search::new(
            graphs::query(&clique, graphs::paths(0, 1)).through(ends.map(edge).to_vec()),
        );
        assert!(search.next_result().is_none() && search.steps() < 100);
    }
}
