//! Rules that make a query simpler, and keep its results, their form and their keys.
//!
//! So an option that excludes nothing costs nothing, and two spellings of a query get one plan. The
//! rules go by facts that a graph keeps. What holds only in the piece of the graph that the results
//! can reach is found with that piece, by `Route` and `Openings`.

use super::Ask;
use crate::graph::{Budget, Edge, Potentials, UNREACHED, Vertex, drop_even_blocks, least_distance};
use crate::query::{Goal, Kind, LOWER, Part, Query, UPPER};
use crate::special::BellmanFord;
use crate::states::Per;

/// A rule that has changed a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    EqualWeights,
    LooseWeight,
    LooseLength,
    LooseMinimum,
    LooseKind,
    Parity,
    NoLength,
    NoWay,
    TwoWay,
    NoWeight,
    Potentials,
    PatternLength,
}

impl Rule {
    pub const ALL: [Self; 12] = {
        use Rule::*;
        [
            EqualWeights,
            LooseWeight,
            LooseLength,
            LooseMinimum,
            LooseKind,
            Parity,
            NoLength,
            NoWay,
            TwoWay,
            NoWeight,
            Potentials,
            PatternLength,
        ]
    };

    pub fn describe(self) -> &'static str {
        match self {
            Self::EqualWeights => {
                "all weights are equal, so a bound on weight is a bound on length"
            }
            Self::LooseWeight => "no result can break a bound on weight, so that bound is dropped",
            Self::NoWeight => "no result can have a weight within the bounds",
            Self::Potentials => "no cycle is negative, so the weights are shifted to be 0 or more",
            Self::PatternLength => "the pattern bounds the length",
            Self::LooseLength => "no result can be above max_length, so that bound is dropped",
            Self::LooseMinimum => "no result can be below min_length, so that bound is dropped",
            Self::LooseKind => "kind is dropped, since all results this short are of that kind",
            Self::Parity => {
                "the graph is bipartite, so a bound is rounded to a length that can occur"
            }
            Self::NoLength => "no result can have a length within the bounds",
            Self::NoWay => "no result can use all the edges that it must",
            Self::TwoWay => "every arc runs both ways, so the methods for undirected graphs apply",
        }
    }
}

/// The rules that were used, and a lower bound on the length of a result.
#[derive(Clone, Copy, Debug, Default)]
pub struct Simplified {
    rules: u32,
    pub least_length: u32,
}

impl Simplified {
    pub fn used(self, rule: Rule) -> bool {
        self.rules >> rule as u32 & 1 == 1
    }

    fn note(&mut self, rule: Rule, is_used: bool) {
        self.rules |= u32::from(is_used) << rule as u32;
    }
}

#[inline]
pub fn simplify(query: &mut Query, ask: Ask) -> Simplified {
    let mut done = Simplified::default();
    if matches!(query.goal, Goal::Cycles) && query.readings.is_none() {
        // Keys belong to the query as it was asked.
        query.roots();
    }
    if query.tests_each_edge() {
        pattern(query, &mut done);
        range(query, &mut done);
    }
    if query.is_weighted && (query.max_weight.is_some() || matches!(ask, Ask::Order | Ask::Longest))
    {
        weights(query, &mut done);
    }
    // The facts of a whole ledger would cost more than its windows do.
    if (query.max_length.is_some() || query.has_min_length() || ask != Ask::Iterate)
        && query.timing().is_none()
    {
        lengths(query, ask, &mut done);
    }
    if query.range.is_some() {
        reduce(query, &mut done);
    }
    if query.stops.as_ref().is_some_and(|stops| stops.has_edges() && !stops.may_form_result(query))
    {
        query.part = Part::none();
        done.note(Rule::NoWay, true);
    }
    if query.graph.is_directed() && wants_two_way(query, ask) {
        query.is_two_way = true;
        done.note(Rule::TwoWay, true);
    }
    done
}

fn pattern(query: &mut Query, done: &mut Simplified) {
    if let Some(longest) = query
        .pattern()
        .and_then(|pattern| pattern.longest)
        .filter(|&longest| longest < query.longest())
    {
        query.max_length = Some(longest);
        done.note(Rule::PatternLength, true);
    }
}

/// The sides of a range that no result can break go, and with equal weights they bound the length.
fn range(query: &mut Query, done: &mut Simplified) {
    let (graph, mut range) = (std::sync::Arc::clone(&query.graph), query.range());
    let Some(weights) = graph.weights().filter(|_| query.range.is_some()) else { return };
    // An earlier plan may have added a budget.
    query.max_weight.take_if(|budget| budget.is_reduced());
    range.is_budgeted = false;
    let (hidden, may_be_lone) =
        (query.hidden_length(), query.sources().iter().any(|&v| query.may_stop_at(v)));
    for side in [UPPER, LOWER] {
        let Some(limit) = range.limits[side] else { continue };
        let lengths = [
            query.min_length.saturating_sub(hidden).max((!may_be_lone).into()),
            query.longest().saturating_sub(hidden),
        ];
        let [a, b] = weights.extremes().map(|edge| query.toward_limit(edge, side));
        let sums = [a, b].map(|weight| lengths.map(|length| weight * i128::from(length)));
        let (least, most) = sums
            .as_flattened()
            .iter()
            .fold((i128::MAX, i128::MIN), |(least, most), &sum| (least.min(sum), most.max(sum)));
        if limit >= most || (limit > 0 && limit >= weights.extent().1) {
            done.note(Rule::LooseWeight, true);
        } else if limit < least {
            query.part = Part::none();
            done.note(Rule::NoWeight, true);
        } else if a == b && a > 0 {
            query.max_length = Some((limit / a) as u32 + hidden);
            done.note(Rule::EqualWeights, true);
        } else if a == b {
            query.min_length = -limit.div_euclid(-a) as u32 + hidden;
            done.note(Rule::EqualWeights, true);
        } else {
            continue;
        }
        (range.limits[side], range.leeway[side]) = (None, None);
    }
    query.set_range(range);
}

/// The potentials of a graph with negative weights, if it has any and they are of use.
pub(super) fn potentials(query: &Query) -> Option<&Potentials> {
    // Short cycles have a method that is faster than finding them.
    let is_short = query.goal == Goal::Cycles
        && query.max_length.is_some_and(|max| max <= BellmanFord::MOST_EDGES);
    let is_signed = query.graph.weights().is_some_and(|weights| weights.has_negative());
    (is_signed && !is_short && !query.has_apex && query.readings.is_none())
        .then(|| query.graph.potentials())?
}

/// With potentials, an upper limit gives a budget, which keeps searches near their ends.
fn reduce(query: &mut Query, done: &mut Simplified) {
    let mut range = query.range();
    let Some((mut limit, potentials)) =
        query.outer_limits()[UPPER].and_then(|limit| Some((limit, potentials(query)?)))
    else {
        return;
    };
    if let Goal::Paths(_, targets) = &query.goal {
        let of = |v: &Vertex| potentials.of_vertices[*v];
        limit += query.sources().iter().map(of).max().unwrap_or(0)
            - targets.iter().map(of).min().unwrap_or(0);
    }
    if limit < 0 {
        query.part = Part::none();
    } else {
        let budget = Budget::reduced(limit);
        range.is_budgeted =
            !budget.drops_bits() && range.leeway[UPPER].is_none() && query.added_length() == 0;
        query.max_weight = Some(budget);
        query.set_range(range);
    }
    done.note(Rule::Potentials, true);
}

fn weights(query: &mut Query, done: &mut Simplified) {
    let Some(weights) = query.graph.weights() else { return };
    let ([lightest, heaviest], budget) = (weights.extremes(), query.max_weight);
    // So many edges keep the budget, whichever they are.
    let sure = budget.and_then(|budget| budget.limit.checked_div(weights.cost(heaviest, budget)));
    let sure = sure.map_or(u64::MAX, |edges| edges.saturating_add(query.hidden_length().into()));
    let is_equal = lightest == heaviest && weights.rounded(lightest) >= 0.0;
    if sure >= query.longest().into()
        || budget.is_some_and(|budget| budget.covers(query.graph.heaviest_result()))
    {
        done.note(Rule::LooseWeight, query.max_weight.take().is_some());
    } else if is_equal {
        (query.max_weight, query.max_length) = (None, Some(sure as u32));
    }
    query.is_weighted = !is_equal;
    done.note(Rule::EqualWeights, is_equal);
}

fn lengths(query: &mut Query, ask: Ask, done: &mut Simplified) {
    query.parity = parity(query);
    if let Some(max) = query.max_length {
        let rounded = query.rounded_down(max);
        query.max_length = None;
        // The blocks of a directed graph take long to find, and its searches drop the bound
        // themselves.
        let is_loose = rounded >= query.longest()
            || (query.goal == Goal::Cycles && max > 0 && !query.graph.is_directed() && {
                !query.graph.has_block_over(rounded + query.parity.map_or(0, |_| 1))
            });
        query.max_length = (!is_loose || rounded == 0).then_some(rounded);
        done.note(Rule::LooseLength, is_loose);
        done.note(Rule::Parity, !is_loose && rounded < max);
    }
    if !matches!(query.kind, Kind::Simple | Kind::Basis) && query.longest() <= 4 && !query.has_apex
    {
        // A chord, or a short cut, would close a cycle that is shorter than any in the graph.
        let girth =
            if query.graph.is_plain() { 3 + u32::from(query.graph.sides().is_some()) } else { 0 };
        if query.longest() + if query.is_cycles() { 0 } else { 2 } <= girth {
            query.kind = Kind::Simple;
            done.note(Rule::LooseKind, true);
        }
    }
    if query.has_min_length() || (ask == Ask::Order && !query.is_weighted) {
        done.least_length = least_length(query, ask);
    }
    if query.has_min_length() {
        let rounded = query.rounded_down(query.min_length + u32::from(query.parity.is_some()));
        let is_loose = rounded <= done.least_length;
        done.note(Rule::LooseMinimum, is_loose);
        done.note(Rule::Parity, !is_loose && rounded > query.min_length);
        query.min_length = if is_loose { query.plain_min_length() } else { rounded };
        if !is_loose && (rounded > query.longest() || lacks_odd_cycle(query)) {
            query.part = Part::none();
            done.note(Rule::NoLength, true);
        }
    }
}

/// The length of every result modulo 2, if the graph is bipartite and that is the same for all.
fn parity(query: &Query) -> Option<u32> {
    let sides = (!query.has_apex).then(|| query.graph.sides())??;
    let Goal::Paths(_, targets) = &query.goal else { return Some(0) };
    let side_of = |ends: &[Vertex]| {
        Some(sides[*ends.first()?]).filter(|&side| ends.iter().all(|&v| sides[v] == side))
    };
    Some(u32::from(side_of(query.sources())? != side_of(targets)?))
}

/// Whether a cycle would have to be odd, and pass all of a block, where no such block has one.
fn lacks_odd_cycle(query: &Query) -> bool {
    let min = query.min_length;
    if !query.is_cycles()
        || query.max_length.is_some()
        || min.is_multiple_of(2)
        || min <= 3
        || query.graph.has_block_over(min)
    {
        return false;
    }
    let mut owners = query.graph.cyclic_owners().to_vec();
    drop_even_blocks(&query.graph, &mut owners);
    !owners.iter().any(|block| block.edge_count > 1 && block.owned + 1 == min)
}

/// A lower bound on the length of a result. It is exact where that pays: for an order, which starts
/// there, and to rid the states of a `min_length`, which makes them carry lengths.
fn least_length(query: &Query, ask: Ask) -> u32 {
    let graph = &*query.graph;
    let plain = match &query.goal {
        _ if query.has_apex => return 3,
        Goal::Paths(..) => 0,
        _ if !graph.is_plain() => 1 + u32::from(query.parity.is_some()),
        _ => 3 + u32::from(query.parity.is_some()),
    };
    let (enough, mut least) = match ask {
        Ask::Order if !query.is_weighted && query.goal != Goal::Cycles => {
            (plain, query.longest() + 1)
        }
        Ask::Tally(_) | Ask::Sample | Ask::Longest if query.min_length > plain => {
            (query.min_length - 1, query.min_length)
        }
        _ => return plain,
    };
    let mut steps = 0;
    let roots: Vec<Vertex> = match &query.goal {
        Goal::Paths(_, targets) => {
            return least_distance(
                graph,
                (query.sources(), targets),
                (None, least.min(UNREACHED)),
                &mut steps,
            );
        }
        Goal::Cycles => graph.vertices().collect(),
        _ => query.anchor().into_iter().collect(),
    };
    for root in roots {
        for next in
            graph.leaving(root).filter(|next| query.toward().is_none_or(|v| v == next.vertex))
        {
            let limits: (Option<Edge>, _) = (Some(next.dart.edge()), least - 1);
            least = 1 + least_distance(graph, (&[next.vertex], &[root]), limits, &mut steps);
            if least <= enough || steps > 32 * graph.size() {
                return plain;
            }
        }
    }
    least
}

/// Whether the methods for undirected graphs would serve better, and can.
fn wants_two_way(query: &Query, ask: Ask) -> bool {
    let is_wanted = match ask {
        Ask::Iterate => query.max_length.is_none() || query.has_min_length(),
        Ask::Longer => true,
        Ask::Order | Ask::Used(Per::Edge) => false,
        // The states do not know which way an edge is walked, unless all cycles come both ways.
        Ask::Tally(Per::Edge | Per::EdgeByLength) => {
            query.is_cycles() && query.toward().is_none() && query.part == Part::default()
        }
        Ask::Tally(_) | Ask::Used(_) | Ask::Sample | Ask::Longest => true,
    };
    let weights = query.weights().filter(|_| ask == Ask::Longest);
    is_wanted
        && query.kind == Kind::Simple
        && query.stops.as_ref().is_none_or(|stops| !stops.has_edges())
        && query.max_weight.is_none()
        && !query.tests_each_edge()
        && query.graph.opposites().is_some_and(|opposites| {
            let mut avoided = query.avoided.iter().flat_map(|avoided| avoided.edges());
            avoided.all(|arc| query.avoids(opposites[arc]))
                && weights.is_none_or(|weights| {
                    query
                        .graph
                        .edges()
                        .all(|arc| weights.exact(arc) == weights.exact(opposites[arc]))
                })
        })
}
