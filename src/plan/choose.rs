//! Which method answers a simplified query, and which other one races it.

use super::simplify::{Simplified, simplify};
use super::{Ask, Method, Methods, Planner};
use crate::pruned;
use crate::query::{Kind, LOWER, Openings, Query, Route};
use crate::special;
use crate::states::Per;
use crate::work::{QUANTUM, Race};

/// Listing gets this many steps before a count or a pick is planned: about a millisecond.
pub const BRIEF: u64 = 1 << 18;
/// Under a `min_length`, a search wastes the steps beyond so many for each item that it gives.
pub const STEPS_PER_ITEM: u64 = 12;

/// How a query is to be answered.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub ask: Ask,
    /// For the whole query. Where it is the pruned search, a piece of the query may yet get the
    /// optimal one: see `for_route` and `for_openings`.
    pub method: Method,
    /// What shares the time with it, since which is faster cannot be foreseen.
    pub rival: Option<Method>,
    /// What joins it in a portfolio, if a listing stays fruitless.
    pub fall_backs: Methods,
    pub simplified: Simplified,
}

impl Planner {
    /// Simplifies `query`, and plans for it.
    #[inline]
    pub(crate) fn plan(&self, query: &mut Query, ask: Ask) -> Plan {
        use Method::*;
        let simplified = simplify(query, ask);
        let usable = |method| self.may_use(method, query);
        let mut fall_backs = Methods::default();
        let (method, rival) = match ask {
            Ask::Iterate | Ask::Longer if self.forced.has(Diagram) && usable(Diagram) => {
                (Diagram, None)
            }
            // Only a portfolio, which bans its own fall-backs, gives rotations a search to
            // themselves.
            Ask::Iterate if self.forced.has(Rotations) && !self.may_fall_back => (Rotations, None),
            Ask::Iterate | Ask::Longer => {
                fall_backs = self.fall_backs(query, ask);
                (self.for_listing(query), None)
            }
            Ask::Order => {
                let method = self.first_of([Deviations, Bands], query).unwrap_or(Bands);
                // To deviations, all but a budget is a filter, which may throw most results away.
                let has_filter = query.max_length.is_some()
                    || query.has_min_length()
                    || query.stops.is_some()
                    || query.is_chordless()
                    || query.range().limits[LOWER].is_some();
                (
                    method,
                    (method == Deviations && has_filter && self.lists_first() && usable(Bands))
                        .then_some(Bands),
                )
            }
            _ => self.for_answer(query, ask),
        };
        Plan { ask, method, rival, fall_backs, simplified }
    }

    /// Where it is NP-hard to find even one result: the methods that may find some.
    #[inline]
    fn fall_backs(&self, query: &Query, ask: Ask) -> Methods {
        use Method::*;
        let wants_long = query.has_min_length() || ask == Ask::Longer;
        let has_many_stops = query.stops.as_ref().is_some_and(|stops| stops.list.len() > 1);
        let may_be_lost = (query.stops.is_some() || query.is_chordless())
            && (query.graph.is_directed()
                || has_many_stops
                || (query.stops.is_some() && query.is_chordless()));
        // A portfolio would take the time of a long ledger for a sign of being lost, and cannot
        // replay a search whose limit falls.
        if !(wants_long || may_be_lost)
            || !self.may_fall_back
            || query.is_rings()
            || query.timing().is_some()
            || query.range().sought.is_some()
            || !(self.lists_first() || self.forced.has(Rotations))
        {
            return Methods::default();
        }
        let all = [
            (Diagram, wants_long && ask == Ask::Iterate && self.lists_first()),
            (LongFirst, wants_long),
            (Rotations, wants_long),
            (Bands, may_be_lost && ask == Ask::Iterate),
        ];
        let wanted =
            all.into_iter().filter(|&(method, is_wanted)| is_wanted && self.may_use(method, query));
        wanted.fold(Methods::default(), |methods, (method, _)| methods.and(&[method]))
    }

    /// The race whose end is the start of a portfolio.
    pub(crate) fn patience(&self, query: &Query) -> Race {
        let mut race = Race::fall_back(2).in_turns_of((1 << 20) + 64 * query.setup_cost() as u64);
        race.lead_spends(if self.lists_first() { 0 } else { race.least_turn });
        race
    }

    /// Whether a tally should first try a brief listing. That could not pass many first edges.
    pub(crate) fn lists_briefly(&self, query: &Query) -> bool {
        self.lists_first()
            && !(query.is_cycles()
                && query.timing().is_some()
                && query.graph.edge_count() as u64 > BRIEF / 64)
    }

    /// Whether each piece of a query should first be tested for cycles.
    pub(crate) fn tries_acyclic(&self, query: &Query) -> bool {
        (self.lists_first() || self.forced.has(Method::Acyclic))
            && self.may_use(Method::Acyclic, query)
    }

    pub(crate) fn for_pruned(&self) -> pruned::Options {
        pruned::Options { kernel: self.kernel, is_long_first: self.forced.has(Method::LongFirst) }
    }

    #[inline]
    pub(super) fn may_use(&self, method: Method, query: &Query) -> bool {
        !self.banned.has(method) && method.applies(query)
    }

    /// The first of these that is forced, or else the first that pays.
    #[inline(always)]
    fn first_of<const N: usize>(&self, methods: [Method; N], query: &Query) -> Option<Method> {
        let is_forced = |&method: &Method| self.forced.has(method) && method.applies(query);
        let forced = if self.lists_first() { None } else { methods.into_iter().find(is_forced) };
        forced.or_else(|| {
            methods.into_iter().find(|&method| self.may_use(method, query) && pays(method, query))
        })
    }

    #[inline]
    fn for_listing(&self, query: &Query) -> Method {
        use Method::*;
        let methods = [
            LongFirst,
            AllTargets,
            TinyGraph,
            ShortCycles,
            MeetInTheMiddle,
            Optimal,
            Bundles,
            BellmanFord,
            Metapaths,
            Pruned,
        ];
        if query.is_rings() { Rings } else { self.first_of(methods, query).unwrap_or(Pruned) }
    }

    /// For a tally or a pick.
    fn for_answer(&self, query: &Query, ask: Ask) -> (Method, Option<Method>) {
        use Method::*;
        let (listing, wants_totals) =
            (self.for_listing(query), matches!(ask, Ask::Tally(Per::Query | Per::Length)));
        let is_listing_fastest = wants_totals
            && listing == ShortCycles
            && (query.max_length < Some(4) || special::ShortCycles::count_in_bulk(query));
        if [States, Frontier, Memoized, Cliques, Acyclic]
            .iter()
            .any(|&method| self.forced.has(method) && method.applies(query))
        {
            (States, None)
        } else if self.may_use(Bundles, query) && (self.lists_first() || self.forced.has(Bundles)) {
            (Bundles, (listing != Bundles).then_some(listing))
        } else if wants_totals && self.first_of([WalkCounts, listing], query) == Some(WalkCounts) {
            (WalkCounts, None)
        } else if self.lists_first() && self.may_use(States, query) && !is_listing_fastest {
            (States, Some(listing))
        } else {
            (listing, None)
        }
    }

    /// The search for one piece of a query: the paths of a route.
    pub(crate) fn for_route(&self, query: &Query, route: &Route) -> Method {
        self.optimal_unless(route.has_condition(query) || route.subgraph.graph.is_directed())
    }

    /// Likewise for the cycles of some roots.
    pub(crate) fn for_openings(&self, query: &Query, openings: &Openings) -> Method {
        match self.for_listing(query) {
            method @ (Method::ShortCycles | Method::MeetInTheMiddle) => method,
            Method::BellmanFord if openings.has_whole_roots() => Method::BellmanFord,
            _ => self.optimal_unless(
                query.graph.is_directed()
                    || !query.is_simple()
                    || query.max_weight.is_some()
                    || openings.bound(query).is_some(),
            ),
        }
    }

    fn optimal_unless(&self, is_beyond_paper: bool) -> Method {
        let is_barred = self.forced.has(Method::Pruned) || self.banned.has(Method::Optimal);
        if self.forced.has(Method::LongFirst) {
            Method::LongFirst
        } else if is_beyond_paper || is_barred {
            Method::Pruned
        } else {
            Method::Optimal
        }
    }

    /// The terms of the race that `lead` has with `rival`.
    pub(crate) fn race(&self, query: &Query, lead: Method, rival: Method) -> Race {
        let setup = query.setup_cost() as u64;
        match (lead, rival) {
            // An attempt at a diagram cannot be resumed, so the first must be worth the making.
            (_, Method::Diagram) => Race::at_odds(1).in_turns_of((1 << 20) + 64 * setup),
            (_, Method::LongFirst) => Race::at_odds(2),
            // The pruned search needs the blocks of the whole graph first.
            (Method::MeetInTheMiddle, _) if self.forced.has(lead) => {
                Race::fall_back(16).after(u64::MAX)
            }
            (Method::MeetInTheMiddle, _) => Race::fall_back(16).after(2 * setup),
            _ => Race::at_odds(8),
        }
    }

    /// Likewise for a listing, and the queries for one result through each vertex or edge. A ring
    /// through one of them can take as long as all rings.
    pub(crate) fn race_with_probes(&self, query: &Query) -> Race {
        match query.kind {
            Kind::Relevant => Race::at_odds(1).after(u64::MAX),
            _ if query.goes_by_first_edge() && self.lists_first() => {
                Race::at_odds(4).after(QUANTUM)
            }
            _ if self.lists_first() => Race::fall_back(2).after(QUANTUM),
            _ => Race::fall_back(1 << 20),
        }
    }
}

/// Whether a method that applies is worth its while.
#[inline]
fn pays(method: Method, query: &Query) -> bool {
    match method {
        Method::LongFirst => false,
        // The pruned search heads for the stops.
        Method::Bundles => query.stops.is_none(),
        Method::TinyGraph => query.graph.edge_count() <= query.graph.vertex_count() + 8,
        Method::AllTargets => query.longest() <= 16,
        Method::MeetInTheMiddle => query.max_length > Some(4),
        Method::WalkCounts => query.max_length >= Some(4),
        // Lengths have many ties, which bands list without a heap.
        Method::Deviations => query.is_weighted,
        _ => true,
    }
}

/// The steps that meeting in the middle earns by cycles, of which some are `wanted`. Those that are
/// too short count too, as far as the pruned search would be likely to find them.
pub fn meeting_earns([all, wanted]: [usize; 2]) -> u64 {
    64 * all.min(16 * wanted) as u64
}

/// What results of so many `items` earn a search that has `wasted` some steps. Without a least
/// length only a long wait for one result is a reason to fall back.
pub fn results_earn(fall_backs: Methods, items: u64, wasted: u64) -> u64 {
    if fall_backs.has(Method::LongFirst) || items == 0 { STEPS_PER_ITEM * items } else { wasted }
}

/// The steps that bands must be owed before they open another as a rival, after one that took
/// `last`. The setup of a band cannot be interrupted, and may grow much from one to the next.
pub fn next_band_costs(query: &Query, last: u64, is_lead_in_doubt: bool) -> u64 {
    let least =
        if query.anchor().is_none() && query.is_cycles() { query.graph.size() as u64 } else { 0 };
    if is_lead_in_doubt { last } else { 16 * last.max(least) }
}
