//! One table of small graphs, put to every search and every way to count.

use beadstring::{
    Goal, Method, Output, Per, Planner, Stop, Vertex, Watch, longest, sample, split, used,
};

use fastrand::Rng;

use crate::count::{check_picks, tally, tally_of_listing};
use crate::graphs::{self, Edges};
use crate::oracle::{KERNELS, Question, list};
use crate::ordered::check_order;
use crate::planners::{FORCED, capped, forcing, must_run, trying};

/// Each graph, and its number of cycles.
fn table() -> Vec<(Edges, usize)> {
    vec![
        (vec![[0, 0]], 1),
        (vec![[0, 1]], 0),
        (vec![[0, 1], [1, 0], [0, 1], [1, 1]], 4),
        (vec![[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3]], 2),
        (vec![[0, 1], [1, 2], [2, 0], [2, 3], [3, 4], [4, 2], [4, 5]], 2),
        // Searches that block vertices by a barrier rule lose a path here.
        (vec![[0, 1], [0, 2], [1, 2], [1, 3], [2, 3], [1, 4]], 3),
        // As arcs: such a rule loses a cycle of five here, and igraph the one of two.
        (vec![[0, 3], [0, 4], [1, 3], [1, 4], [2, 0], [2, 1], [3, 0], [3, 1], [4, 2]], 21),
        (vec![[0, 3], [1, 2], [2, 1], [3, 2]], 1),
        (graphs::ring(7), 1),
        (graphs::complete(5), 37),
        (graphs::bipartite(3, 3), 15),
        (graphs::wheel(5), 21),
        (graphs::grid(3, 3), 13),
        (graphs::diamond(3), 15),
        (graphs::squares(3), 3),
        (graphs::comb(3), 6),
    ]
}

/// Each goal under bounds that bind and bounds that do not, so that each search gets its turn.
pub fn questions() -> impl Iterator<Item = Question> {
    let forms = table().into_iter().flat_map(|(edges, _)| {
        [(graphs::both_ways(&edges), true), (edges.clone(), true), (edges, false)]
    });
    forms.flat_map(|(edges, is_directed)| {
        let n = graphs::vertex_count(&edges);
        let ([u, v], last) = (edges[0].map(Vertex), Vertex(n - 1));
        let goals = [
            Goal::Cycles,
            Goal::Through(last),
            Goal::ThroughEdge(u, v),
            Goal::paths(u, [last].into()),
            Goal::paths(u, [u, v, last].into()),
            Goal::paths(v, (0..n).map(Vertex).collect()),
        ];
        let lengths =
            [(0, None), (4, None), (0, Some(2)), (0, Some(3)), (0, Some(4)), (3, Some(5))];
        let with_stop = [Goal::ThroughEdge(u, v), Goal::paths(u, [v].into())]
            .map(|goal| (goal, vec![Stop::Vertex(last)]));
        goals.map(|goal| (goal, Vec::new())).into_iter().chain(with_stop).flat_map(
            move |(goal, stops)| {
                lengths.map(|(min, max)| Question {
                    is_directed,
                    min,
                    max,
                    stops: stops.clone(),
                    ..Question::new(edges.clone(), goal.clone())
                })
            },
        )
    })
}

#[test]
fn the_oracle_has_the_known_counts() {
    for (edges, cycles) in table() {
        assert_eq!(Question::new(edges, Goal::Cycles).brute_force().len(), cycles);
    }
}

#[test]
fn every_search() {
    let _forced = must_run();
    for question in questions() {
        question.check(&KERNELS);
        let query = question.query();
        let parts = split(&query, 3, &Watch::default()).unwrap().into_iter();
        let mut found: Vec<_> = parts.flat_map(|part| list(query.clone().within(part))).collect();
        let mut whole = list(query);
        found.sort();
        whole.sort();
        assert_eq!(found, whole, "{question:?}");
    }
}

#[test]
fn every_way_to_count() {
    let _forced = must_run();
    let [frontier, memoized, both] = FORCED.map(|forced| forced());
    let planners = [Planner::default(), frontier, memoized, capped(both, 0)];
    let rng = &mut Rng::with_seed(0);
    for question in questions() {
        planners.iter().for_each(|&planner| check_picks(&question.query(), planner, rng));
        for per in [Per::Query, Per::Length, Per::Node, Per::Edge] {
            let expected = tally_of_listing(&question.query(), per);
            for planner in planners {
                assert_eq!(
                    tally(&question.query(), per, planner, 1),
                    expected,
                    "{question:?} {per:?}"
                );
            }
        }
    }
}

#[test]
fn every_method_is_forced() {
    let _forced = must_run();
    let rng = &mut Rng::with_seed(1);
    // Rings are a kind of their own, and cliques need a larger graph. The other two need signed
    // weights or a least weight, and the Python tests force them.
    let others = [Method::Rings, Method::Cliques, Method::NegativeCycle, Method::Difference];
    let methods = Method::ALL.into_iter().filter(|method| !others.contains(method));
    for (i, question) in questions().enumerate() {
        let question = match i % 5 {
            0 => question.weighted(rng),
            1 => question.conditioned(rng),
            _ => question,
        };
        let query = question.query();
        let lengths = tally_of_listing(&query, Per::Length);
        for method in methods.clone() {
            let planner = forcing(&[method]);
            question.check_by(&[planner]);
            check_order(&question, &query, planner);
            assert_eq!(tally(&query, Per::Length, planner, 1), lengths, "{question:?} {method:?}");
            if [Method::Witnesses, Method::Probes].contains(&method) {
                let edges = query.clone().output(Output::Edges);
                let mut listed = list(edges.clone()).concat();
                listed.sort_unstable();
                listed.dedup();
                assert_eq!(
                    used(edges, planner, &Watch::default()).unwrap(),
                    listed,
                    "{question:?}"
                );
            }
        }
    }
}

/// Every kind of answer, by the usual plan and by some forced methods.
pub fn check_every_answer(question: &Question, rng: &mut Rng) {
    // A panic in the crate should show its question.
    println!("{question:?}");
    let (query, watch) = (question.query().output(Output::Edges), &Watch::default());
    let mut all = list(query.clone());
    all.sort();
    let mut in_parts: Vec<_> = (split(&query, 3, watch).unwrap().into_iter())
        .flat_map(|part| list(query.clone().within(part)))
        .collect();
    in_parts.sort();
    assert_eq!(in_parts, all);
    let mut edges = all.concat();
    edges.sort();
    edges.dedup();
    let forced = [(); 3].map(|()| trying(&[Method::ALL[rng.usize(..Method::ALL.len())]]));
    for planner in forced.into_iter().chain([Planner::default()]) {
        question.check_by(&[planner]);
        check_order(question, &query, planner);
        for per in [Per::Length, Per::Edge] {
            assert_eq!(
                tally(&query, per, planner, 1),
                tally_of_listing(&query, per),
                "{planner:?}"
            );
        }
        let best = longest(&query, planner, watch).unwrap();
        let weight = |result: &Vec<u32>| question.weight(result);
        assert_eq!(best.as_ref().map(weight), all.iter().map(weight).max(), "{planner:?}");
        let drawn = sample(&query, planner, 3, rng.u64(..), watch).unwrap();
        assert!(drawn.iter().chain(&best).all(|result| all.contains(result)), "{planner:?}");
        assert_eq!(used(&query, planner, watch).unwrap(), edges, "{planner:?}");
    }
}

#[test]
fn times_patterns_and_ranges_with_extreme_values() {
    let rng = &mut Rng::with_seed(2);
    for question in questions() {
        check_every_answer(&question.conditioned(rng), rng);
    }
    for i in 0..6000 {
        let edges = if i % 2 == 0 { graphs::small(rng) } else { graphs::glued(rng) };
        let question = Question::any(edges, rng);
        let question = if i % 3 == 0 { question.placed(rng) } else { question };
        check_every_answer(&question.conditioned(rng), rng);
    }
}

#[test]
fn the_greatest_budget_holds_in_parts() {
    let (weights, max_weight) = (vec![i64::MAX, 0, 0, 0, 0, 0], Some(i64::MAX as u64));
    for turns in 0..6 {
        let mut question = Question {
            weights: weights.clone(),
            max_weight,
            ..Question::new(graphs::complete(4), Goal::Cycles)
        };
        question.weights.rotate_right(turns);
        assert_eq!(question.brute_force().len(), 7);
        check_every_answer(&question, &mut Rng::with_seed(3));
    }
}
