//! The lines of the report.

use std::time::Duration;

use super::figures::{FOREVER, duration, grouped, number};
use super::tries::{Counted, Listed, try_counting, try_listing, try_planning_states};
use crate::count::{Natural, Per};
use crate::graph::Column;
use crate::plan::{Ask, BY_LISTING, Fate, Method, Plan, Planner, Rule, simplify};
use crate::query::{Budget, Class};
use crate::reduce::{Extent, Problem};
use crate::split::guess;
use crate::work::{Halt, Watch};

const TO_GUESS: Duration = Duration::from_millis(250);
/// About what a Python loop takes for each result.
const SECONDS_PER_LIST: f64 = 5e-8;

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
    if let Some(cause) = hardness(&simple) {
        lines.push(format!("Hard: {cause}, so the wait for a result can be very long."));
    }
    lines.push(format!("Results: {}.", results.words));
    lines.extend(iterating(problem, &planner, &listed, &results));
    lines.extend(counting(&simple, &planner, &counted));
    lines.join("\n")
}

/// A line on the method that ran, and the plan if that has more to it.
fn iterating(
    mut problem: Problem,
    planner: &Planner,
    listed: &Listed,
    results: &Size,
) -> Vec<String> {
    let plan = planner.plan(&mut problem, Ask::Iterate);
    let methods = plan.methods();
    let mut ran = Method::ALL.into_iter().filter(|&method| listed.record.has(method, Fate::Listed));
    let how = if ran.any(|method| !methods.contains(&method)) && matches!(plan, Plan::FallBack(_)) {
        "by several methods in turns, since the first search stayed fruitless"
    } else {
        let first = methods.iter().find(|&&method| listed.record.has(method, Fate::Listed));
        first.or(methods.last()).map_or(BY_LISTING, |method| method.describe())
    };
    let headline = format!("Iterating: {how}. {}", time_to_list(listed, results));
    with_plan(headline, planner.in_words(&plan, &problem, listed.record))
}

fn counting(problem: &Problem, planner: &Planner, counted: &Counted) -> Vec<String> {
    let Counted { record, count, seconds } = counted;
    let plan = planner.plan_simplified(problem, Ask::Tally(Per::Query));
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
                states = Some(guess).filter(|_| problem.max_length.is_none());
            }
            Err(Halt::GaveUp(_)) => method = None,
            Err(Halt::Stopped) => {}
        }
    }
    let cost = match (count, method, states) {
        (Some(_), ..) => format!("That takes {}.", duration(seconds.log10())),
        (_, _, Some(states)) => {
            let states = number(states.log10().min(300.0));
            format!("It may need {states} states, and makes some millions a second.")
        }
        (_, None, _) => "That is a few times as fast as iterating.".to_owned(),
        _ => "That did not end in a short try.".to_owned(),
    };
    let how = method.map_or(BY_LISTING, Method::describe);
    with_plan(
        format!("Counting: {how}. {cost}"),
        planner.in_words(&plan, problem, record.of_answers()),
    )
}

fn with_plan(headline: String, mut plan: Vec<String>) -> Vec<String> {
    if plan.len() == 1 {
        plan.clear();
    }
    plan.insert(0, headline);
    plan
}

/// Why it is NP-hard to tell whether there is any result, if weights, times or patterns make it so.
fn hardness(problem: &Problem) -> Option<&'static str> {
    let Problem { graph, conditions, .. } = problem;
    let has_potentials = conditions.budget().is_some_and(Budget::is_reduced);
    let lacks_potentials =
        |weights: &Column| weights.has_negative() && weights.potentials(graph).is_none();
    if problem.max_length.is_some() {
        None
    } else if conditions.has(Class::AtMost) && !has_potentials {
        Some(
            "with a negative cycle, or a negative edge that has no direction, max_weight is NP-hard",
        )
    } else if conditions.has(Class::AtLeast) {
        Some("min_weight is NP-hard")
    } else if conditions.step().is_some_and(|step| step.max.is_some()) {
        Some("max_wait is NP-hard")
    } else if conditions.has(Class::Pattern) {
        Some("a pattern with * or + is NP-hard")
    } else if !problem.is_all_paths
        && graph.weights().is_some_and(|weights| lacks_potentials(weights))
    {
        Some(
            "there is a negative cycle, or a negative edge that has no direction, which makes shortest_first NP-hard",
        )
    } else {
        None
    }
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

fn time_to_list(tried: &Listed, &Size { digits, is_lower_bound, .. }: &Size) -> String {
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
    let advice =
        if all > 5.0 { " Take only some, add a condition, or count or sample them." } else { "" };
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
