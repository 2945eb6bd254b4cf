//! The lines of the report.

use std::time::Duration;

use super::figures::{FOREVER, duration, grouped, number};
use super::obstacles::Obstacles;
use super::tries::{Counted, Listed, try_counting, try_listing, try_planning_states};
use crate::count::{Natural, Per};
use crate::plan::{Ask, BY_LISTING, Fate, Method, Plan, Planner, Rule, simplify};
use crate::query::Classes;
use crate::reduce::{Extent, Problem};
use crate::split::guess;
use crate::work::{Halt, Watch};

const TO_GUESS: Duration = Duration::from_millis(250);
/// About what a Python loop takes for each result.
const SECONDS_PER_LIST: f64 = 5e-8;
/// More states than these do not fit the tables, as a rule.
const MOST_STATES: f64 = 1e9;

/// A few lines of text, which take under a second unless one pass over the graph takes longer.
pub fn explain(query: impl Into<Problem>, planner: Planner) -> String {
    let problem = query.into();
    let mut simple = problem.clone();
    let rules = simplify(&mut simple, Ask::Tally(Per::Query));
    let listed = try_listing(&problem, planner);
    let counted = try_counting(&problem, planner);
    let exact = counted.count.clone().or(listed.is_done.then(|| listed.results.into()));
    let results = results(&simple, exact, listed.results);

    let mut lines = vec![format!("Graph: {}", extent(&simple))];
    for rule in Rule::ALL.into_iter().filter(|&rule| rules.has(rule)) {
        lines.push(format!("Simplified: {}.", rule.describe()));
    }
    let obstacles = Obstacles::of(&simple);
    lines.extend(obstacles.signs.map(|signs| format!("Weights: {}.", signs.describe())));
    lines.extend(hard_questions(&simple, &obstacles, &listed));
    let counting = counting(&problem, &planner, &counted);
    if !listed.is_done && !counting.is_in_reach {
        lines.extend(hard_answers(&obstacles));
    }
    lines.push(format!("Results: {}.", results.words));
    let time = time_to_list(&listed, &results, counting.is_in_reach);
    lines.extend(iterating(problem, &planner, &listed, &time));
    lines.extend(counting.lines);
    lines.join("\n")
}

/// A line on the method that ran, and the plan if that has more to it.
fn iterating(mut problem: Problem, planner: &Planner, listed: &Listed, time: &str) -> Vec<String> {
    let plan = planner.plan(&mut problem, Ask::Iterate);
    let inner = beneath_readings(&plan, planner);
    let methods = match &inner {
        Plan::FallBack(fall_back) => beneath_readings(&fall_back.first, planner).methods(),
        _ => inner.methods(),
    };
    let mut ran = Method::ALL.into_iter().filter(|&method| listed.record.has(method, Fate::Listed));
    let how = if ran.any(|method| !methods.contains(&method)) && matches!(inner, Plan::FallBack(_))
    {
        "by several methods in turns, since the first search stayed fruitless"
    } else {
        let first = methods.iter().find(|&&method| listed.record.has(method, Fate::Listed));
        first.or(methods.last()).map_or(BY_LISTING, |method| method.describe())
    };
    let headline = format!("Iterating: {how}. {time}");
    with_plan(headline, planner.in_words(&plan, &problem, listed.record))
}

fn beneath_readings(plan: &Plan, planner: &Planner) -> Plan {
    match plan {
        Plan::Unread(unread, ask) => planner.plan(&mut unread.problem.clone(), *ask),
        _ => plan.clone(),
    }
}

struct Counting {
    lines: Vec<String>,
    /// True if the try has ended, or the states look few enough.
    is_in_reach: bool,
}

fn counting(asked: &Problem, planner: &Planner, counted: &Counted) -> Counting {
    let Counted { record, count, seconds } = counted;
    let problem = &mut planner.unread_for_answer(asked).map_or(asked.clone(), |it| it.problem);
    let plan = planner.plan(problem, Ask::Tally(Per::Query));
    // The method that gave the answer, or that was at work when the try ended.
    let mut method = plan.methods().into_iter().find(|&method| match count {
        Some(_) => record.has(method, Fate::Answered),
        None => !record.has(method, Fate::GaveUp),
    });
    let mut states = None;
    if method == Some(Method::States) {
        match try_planning_states(problem, planner) {
            Ok((space, guess)) => {
                method = Some(space.into());
                let bounds = Classes::LENGTHS | Classes::TOTALS;
                states = Some(guess).filter(|_| !problem.classes().has_any_of(bounds));
            }
            Err(Halt::GaveUp(_)) => method = None,
            Err(Halt::Stopped) => {}
        }
    }
    let in_words = |states: f64| number(states.log10().min(300.0));
    let cost = match (count, method, states) {
        (Some(_), ..) => format!("That takes {}.", duration(seconds.log10())),
        (_, _, Some(states)) if states > MOST_STATES => {
            format!("It may need {} states, which is out of reach.", in_words(states))
        }
        (_, _, Some(states)) => {
            format!("It may need {} states, and makes some millions a second.", in_words(states))
        }
        (_, None, _) => "That is a few times as fast as iterating.".to_owned(),
        _ => "That did not end in a short try.".to_owned(),
    };
    let how = method.map_or(BY_LISTING, Method::describe);
    let plan = planner.in_words(&plan, problem, record.of_answers());
    Counting {
        lines: with_plan(format!("Counting: {how}. {cost}"), plan),
        is_in_reach: count.is_some() || states.is_some_and(|states| states <= MOST_STATES),
    }
}

fn with_plan(headline: String, mut plan: Vec<String>) -> Vec<String> {
    if plan.len() == 1 {
        plan.clear();
    }
    plan.insert(0, headline);
    plan
}

/// A line for each question that is hard. With `max_length` a small search is no sign of trouble, so
/// those lines are left out once a try has listed all results.
fn hard_questions(problem: &Problem, obstacles: &Obstacles, listed: &Listed) -> Vec<String> {
    let mut lines = Vec::new();
    if problem.part.cell_count() == 0 || (listed.is_done && problem.max_length.is_some()) {
        return lines;
    }
    let causes = obstacles.to_any_result();
    if !causes.is_empty() {
        lines.push(format!(
            "Hard: with {}, it is NP-hard to find even one result, so the wait can be very long.",
            causes.join(", and with ")
        ));
    }
    if obstacles.hinder_order() {
        lines.push("Hard: without potentials, shortest_first is NP-hard.".to_owned());
    }
    lines
}

/// The same for the questions that are answered by a count, if that is not in reach.
fn hard_answers(obstacles: &Obstacles) -> Option<String> {
    let questions = match (obstacles.hinder_counts(), obstacles.hinder_used()) {
        (true, true) => "count, longest and used_edges are",
        (true, false) => "count and longest are",
        (false, true) => "used_edges is",
        (false, false) => return None,
    };
    Some(format!("Hard: for such a query {questions} NP-hard, and can take as long as listing."))
}

/// The number of results.
struct Size {
    words: String,
    /// Its logarithm.
    digits: f64,
    is_lower_bound: bool,
}

fn results(problem: &Problem, exact: Option<Natural>, found: u64) -> Size {
    if let Some(exact) = exact {
        let exact = exact.to_big().to_string();
        let lead = exact.len().min(15);
        let digits =
            exact[..lead].parse::<f64>().unwrap_or(1.0).log10() + (exact.len() - lead) as f64;
        let words = if exact.len() <= 24 {
            format!("exactly {}", grouped(exact))
        } else {
            format!("about {}", number(digits))
        };
        return Size { words, digits, is_lower_bound: false };
    }
    let least = (found as f64).log10();
    let at_least = |words, digits| Size { words, digits, is_lower_bound: true };
    let guessed =
        (!problem.conditions.is_rings()).then(|| guess(problem, &Watch::for_at_most(TO_GUESS)));
    match guessed.filter(|&(digits, _)| digits > least) {
        Some((digits, true)) => Size {
            words: format!("about {}, by a rough guess", number(digits)),
            digits,
            is_lower_bound: false,
        },
        Some((digits, false)) if found > 0 => {
            at_least(format!("more than {}, by a rough guess", number(digits)), digits)
        }
        _ if found > 0 => at_least(format!("at least {}", grouped(found)), least),
        _ => at_least("unknown, since a short try found none".to_owned(), least),
    }
}

fn time_to_list(tried: &Listed, results: &Size, can_count: bool) -> String {
    let &Size { digits, is_lower_bound, .. } = results;
    if tried.is_done {
        let seconds = tried.seconds + SECONDS_PER_LIST * tried.results as f64;
        return format!("All results take {}.", duration(seconds.log10()));
    } else if tried.results == 0 {
        return format!(
            "A try of {} found no result.",
            duration(tried.seconds.log10()).replace("about ", "")
        );
    }
    let each = (tried.seconds - tried.first) / tried.results as f64 + SECONDS_PER_LIST;
    let all = (digits + each.log10()).max(tried.seconds.log10());
    let advice = match can_count {
        _ if all <= 5.0 => "",
        true => " Take only some, add a condition, or count or sample them.",
        false => " Take only some, or add a condition.",
    };
    let or_more = if is_lower_bound && all < FOREVER { " or more" } else { "" };
    format!("All results would take {}{or_more}.{advice}", duration(all))
}

/// How much of the graph the results can use.
fn extent(problem: &Problem) -> String {
    let extent = Extent::of(problem).edges;
    let mut ends: Vec<_> = extent.iter().flat_map(|&edge| problem.graph.ends(edge)).collect();
    ends.sort_unstable();
    ends.dedup();
    let [some_vertices, some_edges, vertices, edges] =
        [ends.len(), extent.len(), problem.asked_vertex_count(), problem.asked_edge_count()]
            .map(grouped);
    format!(
        "at most {some_edges} of its {edges} edges can be in a result. They join {some_vertices} of its {vertices} nodes."
    )
}
