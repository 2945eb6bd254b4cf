//! An acyclic graph is listed without blocking, and counted in one pass.

use std::collections::HashMap;
use std::num::NonZeroUsize;

use beadstring::{
    Fate, Goal, Method, Output, Per, Planner, Query, Record, Tally, Watch, longest, sample, split,
};
use fastrand::Rng;
use num_bigint::BigUint;

use crate::count::{check_picks, tally, tally_of_listing};
use crate::graphs;
use crate::oracle::{Question, list, list_by};
use crate::planners::{forcing, must_run};

fn random_question(rng: &mut Rng) -> Question {
    let n = rng.u32(2..10);
    let ordered = |_| [rng.u32(..n), rng.u32(..n)];
    let mut edges: Vec<_> = (0..3 * n).map(ordered).map(|[u, v]| [u.min(v), u.max(v)]).collect();
    // Cycles that all pass one vertex leave the rest acyclic.
    edges.extend((0..rng.u32(..3)).map(|_| [rng.u32(..n), 0]));
    let question =
        if rng.bool() { Question::bounded(edges, rng) } else { Question::unbounded(edges, rng) };
    let weights = question.edges.iter().map(|_| rng.i64(-5..9)).collect();
    Question { is_directed: true, is_all_paths: question.goal == Goal::Cycles, weights, ..question }
}

#[test]
fn random_questions_and_their_parts() {
    let _forced = must_run();
    let (rng, planner, mut used) = (&mut Rng::with_seed(50), forcing(&[Method::Acyclic]), 0);
    for _ in 0..2500 {
        let question = random_question(rng);
        question.check_by(&[planner, Planner::default()]);
        let (results, record) = Record::of(planner, |planner| list_by(question.query(), planner));
        used += usize::from(!results.is_empty() && record.has(Method::Acyclic, Fate::Listed));

        let weighted = question.query().output(Output::Edges);
        let best = longest(&weighted, planner, &Watch::default()).unwrap();
        let heaviest = list(weighted).iter().map(|edges| question.weight(edges)).max();
        assert_eq!(best.map(|edges| question.weight(&edges)), heaviest, "{question:?}");

        let whole = Question { weights: Vec::new(), ..question.clone() }.query();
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
    assert!(used > 500, "{used}");
}

#[test]
fn samples_of_a_part_are_uniform() {
    let _forced = must_run();
    let whole = Query::new(graphs::graph(&graphs::grid(3, 4)).directed().into(), Goal::AllPaths)
        .unwrap()
        .lengths(2, None);
    let part = split(&whole, 3, &Watch::default()).unwrap().remove(1);
    let query = whole.within(part);
    let (all, mut drawn) = (list(query.clone()), HashMap::<_, usize>::new());
    for result in
        sample(&query, forcing(&[Method::Acyclic]), 1000 * all.len(), 1, &Watch::default()).unwrap()
    {
        *drawn.entry(result).or_default() += 1;
    }
    assert!(all.iter().all(|result| (850..1150).contains(&drawn[result])), "{drawn:?}");
}

#[test]
fn all_paths_of_a_large_grid_take_one_pass() {
    let (side, watch) = (150, Watch::default());
    let edges = graphs::grid(side, side);
    let query = Query::new(graphs::graph(&edges).directed().into(), Goal::AllPaths).unwrap();
    let tally = <Tally>::new(query.clone(), Planner::default(), Per::Query, false);
    let counts = tally.finish(NonZeroUsize::MIN, &watch).unwrap();
    // The paths that end at a node are that node alone, and those that end above it and to its
    // left.
    let (mut ending, mut all) = (vec![BigUint::ZERO; side as usize + 1], BigUint::ZERO);
    for column in (0..side as usize).cycle().take((side * side) as usize) {
        ending[column + 1] = &ending[column] + &ending[column + 1] + 1u32;
        all += &ending[column + 1] - 1u32;
    }
    assert_eq!(counts.total().to_big(), all);
    assert_eq!(
        longest(&query, Planner::default(), &watch).unwrap().unwrap().len(),
        2 * side as usize - 1
    );
    assert!(watch.steps() < 400 * edges.len() as u64, "{}", watch.steps());
}
