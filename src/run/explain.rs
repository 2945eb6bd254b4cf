//! Tells a person what a query will take. It goes by the plans, and by short tries of them.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use super::with_states::with_resources;
use super::{Search, Tally};
use crate::plan::{Ask, Method, Planner, Rule};
use crate::query::{Extent, Query};
use crate::split::guess;
use crate::states::{Natural, Per, Space, hardest_factor};
use crate::work::{Step, Watch};

/// The time for each try.
const TO_LIST: Duration = Duration::from_millis(100);
const TO_COUNT: Duration = Duration::from_millis(300);
const TO_GUESS: Duration = Duration::from_millis(250);
const TO_PLAN_STATES: Duration = Duration::from_millis(100);
/// About what a Python loop takes for each result.
const SECONDS_PER_LIST: f64 = 5e-8;

/// A few lines of text, which take under a second unless one pass over the graph takes longer.
pub fn explain(query: &Query, planner: Planner) -> String {
    let mut simple = query.clone();
    let plan = planner.plan(&mut simple, Ask::Tally(Per::Query));
    let tried = try_listing(query, planner);
    let start = Instant::now();
    let counted = Tally::new(query.clone(), planner, Per::Query, false);
    let counted = counted.finish_by(NonZeroUsize::MIN, &Watch::for_at_most(TO_COUNT)).ok();
    let seconds = start.elapsed().as_secs_f64();

    let exact = counted
        .as_ref()
        .map(|(rows, _)| Natural::sum(rows.iter().flatten().flatten()).to_big().to_string());
    let exact = exact.or(tried.is_done.then(|| tried.results.to_string()));
    let (results, digits) = results(&simple, exact, tried.results);

    let mut lines = vec![format!("Graph: {}", extent(&simple))];
    let rules = Rule::ALL.into_iter().filter(|&rule| plan.simplified.used(rule));
    lines.extend(rules.map(|rule| format!("Simplified: {}.", rule.describe())));
    lines.extend(
        hardness(&simple)
            .map(|cause| format!("Hard: {cause}, so the wait for a result can be very long.")),
    );
    lines.push(format!("Results: {results}."));
    lines.push(format!("Iterating: {}. {}", tried.method.describe(), time_to_list(&tried, digits)));

    let by_states = || {
        let watch = &Watch::for_at_most(TO_PLAN_STATES);
        with_resources(&planner, (1, watch), &mut |_| watch.check(), |resources| {
            hardest_factor(&simple, resources)
        })
    };
    let method = counted.as_ref().map_or(Some(plan.method), |&(_, method)| method);
    let hardest = if method == Some(Method::States) { by_states() } else { Ok(None) };
    let how = match (method, hardest) {
        (_, Ok(Some((Space::Frontier, _)))) => Method::Frontier.describe(),
        (_, Ok(Some(_))) => Method::Memoized.describe(),
        (Some(Method::States), Err(_)) => Method::States.describe(),
        (Some(method @ (Method::WalkCounts | Method::Bundles)), _) => method.describe(),
        _ => "by listing the results, without making their lists",
    };
    let cost = match hardest {
        _ if counted.is_some() => format!("That takes {}.", duration(seconds.log10())),
        Ok(Some((_, states))) if simple.max_length.is_none() => {
            format!(
                "It may need {} states, and makes some millions a second.",
                number(states.log10().min(300.0))
            )
        }
        Ok(None) if !matches!(method, Some(Method::WalkCounts | Method::Bundles)) => {
            "That is a few times as fast as iterating.".to_owned()
        }
        _ => "That did not end in a short try.".to_owned(),
    };
    lines.push(format!("Counting: {how}. {cost}"));
    lines.join("\n")
}

/// Why it is NP-hard to tell whether there is any result, if weights, times or patterns make it so.
fn hardness(query: &Query) -> Option<&'static str> {
    let (graph, [upper, lower]) = (&query.graph, query.range().limits);
    let is_signed = graph.weights().is_some_and(|weights| weights.has_negative());
    let has_potentials = query.max_weight.is_some_and(|budget| budget.is_reduced());
    let causes = [
        (
            is_signed && upper.is_some() && !has_potentials,
            "with a negative cycle, or a negative edge that has no direction, max_weight is NP-hard",
        ),
        (lower.is_some(), "min_weight is NP-hard"),
        (query.timing().is_some_and(|timing| timing.wait.is_some()), "max_wait is NP-hard"),
        (query.pattern().is_some(), "a pattern with * or + is NP-hard"),
        (
            is_signed && upper.is_none() && !query.has_apex && graph.potentials().is_none(),
            "there is a negative cycle, or a negative edge that has no direction, which makes shortest_first NP-hard",
        ),
    ];
    causes
        .into_iter()
        .find(|&(holds, _)| holds && query.max_length.is_none())
        .map(|(_, cause)| cause)
}

struct Tried {
    method: Method,
    results: u64,
    is_done: bool,
    /// The seconds to the first result or to the end of the try, and those of the whole try.
    first: f64,
    seconds: f64,
}

fn try_listing(query: &Query, planner: Planner) -> Tried {
    let (mut search, start) = (Search::planned(query.clone(), planner), Instant::now());
    let (mut results, mut first) = (0, None);
    let is_done = loop {
        match search.advance() {
            Step::Found => {
                first.get_or_insert_with(|| start.elapsed());
                results += 1;
            }
            // The first pause may come before the search has been set up.
            Step::Paused if search.steps() == 0 || start.elapsed() < TO_LIST => {}
            step => break step == Step::Done,
        }
    };
    let (first, seconds) =
        (first.unwrap_or(start.elapsed()).as_secs_f64(), start.elapsed().as_secs_f64());
    Tried { method: search.method().unwrap_or(Method::Pruned), results, is_done, first, seconds }
}

/// The number of results in words, and its logarithm with whether that is only a lower bound.
fn results(query: &Query, exact: Option<String>, found: u64) -> (String, (f64, bool)) {
    if let Some(exact) = exact {
        let lead = exact.len().min(15);
        let digits =
            exact[..lead].parse::<f64>().unwrap_or(1.0).log10() + (exact.len() - lead) as f64;
        let text = if exact.len() <= 24 {
            format!("exactly {}", grouped(exact))
        } else {
            format!("about {}", number(digits))
        };
        return (text, (digits, false));
    }
    let least = (found as f64).log10();
    let guessed = (!query.is_rings()).then(|| guess(query, &Watch::for_at_most(TO_GUESS)));
    match guessed.filter(|&(digits, _)| digits > least) {
        Some((digits, true)) => {
            (format!("about {}, by a rough guess", number(digits)), (digits, false))
        }
        Some((digits, false)) if found > 0 => {
            (format!("more than {}, by a rough guess", number(digits)), (digits, true))
        }
        _ if found > 0 => (format!("at least {}", grouped(found)), (least, true)),
        _ => ("unknown, since a short try found none".to_owned(), (least, true)),
    }
}

fn time_to_list(tried: &Tried, (digits, is_lower_bound): (f64, bool)) -> String {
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
fn extent(query: &Query) -> String {
    let [vertices, edges] = query.shown_sizes();
    let extent = Extent::of(query).edges;
    let mut ends: Vec<_> = extent.iter().flat_map(|&edge| query.graph.ends(edge)).collect();
    ends.sort_unstable();
    ends.dedup();
    let (some_vertices, some_edges) = (grouped(ends.len()), grouped(extent.len()));
    let (vertices, edges) = (grouped(vertices), grouped(edges));
    format!(
        "at most {some_edges} of its {edges} edges can be in a result. They join {some_vertices} of its {vertices} nodes."
    )
}

/// With commas between the thousands.
fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// The number with this logarithm, to two digits.
fn number(digits: f64) -> String {
    let (power, lead) = (digits.floor(), 10f64.powf(digits.fract()));
    if power >= 9.0 {
        return format!("{:.1}e{power}", lead.min(9.9));
    }
    let unit = 10f64.powf((power - 1.0).max(0.0));
    grouped((10f64.powf(digits) / unit).round() as u64 * unit as u64)
}

/// The logarithm of 1,000 years in seconds.
const FOREVER: f64 = 10.5;

/// The time whose seconds have this logarithm.
fn duration(digits: f64) -> String {
    let units = [
        (3.156e7, "years"),
        (86400.0, "days"),
        (3600.0, "hours"),
        (60.0, "minutes"),
        (1.0, "seconds"),
        (1e-3, "ms"),
    ];
    match units.into_iter().find(|(seconds, _): &(f64, _)| digits >= (2.0 * seconds).log10()) {
        _ if digits >= FOREVER => "over 1,000 years".to_owned(),
        Some((seconds, unit)) => format!("about {} {unit}", number(digits - seconds.log10())),
        None => "under 2 ms".to_owned(),
    }
}
