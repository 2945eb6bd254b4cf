//! Results in order are the listing, sorted; and the first ones take few steps.

use beadstring::{Goal, Outcome, Output, Planner, Query, Search, Watch, split};
use fastrand::Rng;

use crate::graphs;
use crate::oracle::{Question, drain, list};

/// The first results, and the steps that they took.
pub fn first(query: Query, count: usize) -> (Vec<Vec<u32>>, u64) {
    let (mut search, mut results) = (Search::shortest_first(query, Planner::default()), Vec::new());
    while results.len() < count {
        match search.advance() {
            Outcome::Found => results.push(search.result().to_vec()),
            Outcome::Paused => {}
            Outcome::Done => break,
        }
    }
    (results, search.steps())
}

pub fn check_order(question: &Question, query: &Query, planner: Planner) {
    for output in [Output::Edges, Output::Nodes] {
        let query = query.clone().output(output);
        let (mut found, mut expected) =
            (drain(&mut Search::shortest_first(query.clone(), planner)), list(query));
        assert!(
            output == Output::Nodes || found.is_sorted_by_key(|result| question.weight(result)),
            "{question:?}"
        );
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{question:?}");
    }
}

#[test]
fn random_questions_and_their_parts() {
    let rng = &mut Rng::with_seed(19);
    for i in 0..4000 {
        let edges = match i % 50 {
            0 => graphs::grid(4, 5),
            1 => graphs::complete(7),
            2..25 => graphs::small(rng),
            _ => graphs::glued(rng),
        };
        let question = Question::any(edges, rng);
        let question = if i % 3 == 0 { question } else { question.weighted(rng) };
        let query = question.query();
        check_order(&question, &query, Planner::default());
        let part = rng.choice(split(&query, 4, &Watch::default()).unwrap()).unwrap();
        check_order(&question, &query.within(part), Planner::default());
    }
}

#[test]
fn the_first_results_take_a_few_searches_and_then_steps_in_proportion() {
    let (edges, rng) = (graphs::grid(100, 100), &mut Rng::with_seed(20));
    let size = 10_000 + edges.len() as u64;
    for heaviest in [1, 1000] {
        let weights: Vec<i64> = edges.iter().map(|_| rng.i64(1..=heaviest)).collect();
        for (goal, searches) in [(graphs::paths(0, 9999), 8), (Goal::Cycles, 120)] {
            let query =
                Question { weights: weights.clone(), ..Question::new(edges.clone(), goal) }.query();
            let [one, some, many] = [1, 1000, 10_000].map(|count| first(query.clone(), count).1);
            assert!(
                one < searches * size && many < 13 * some && some < 150 * size,
                "{one} {some} {many}"
            );
        }
    }
}

#[test]
fn a_race_of_orders_gives_each_tie_once() {
    // Bands win where the bound leaves few results, and deviations where it leaves most.
    let rng = &mut Rng::with_seed(21);
    for (max, heaviest) in [(10, 1), (14, 1), (18, 2), (20, 1), (24, 9)] {
        let edges = graphs::grid(5, 6);
        let weights = edges.iter().map(|_| rng.i64(0..=heaviest)).collect();
        let question = Question {
            weights,
            min: max - 3,
            max: Some(max),
            ..Question::new(edges, Goal::Cycles)
        };
        check_order(&question, &question.query(), Planner::default());
    }
    let edges = graphs::complete(10);
    let weights = (0..edges.len()).map(|edge| i64::from(edge == 0)).collect();
    let question = Question { weights, min: 9, max: Some(9), ..Question::new(edges, Goal::Cycles) };
    check_order(&question, &question.query(), Planner::default());
}
