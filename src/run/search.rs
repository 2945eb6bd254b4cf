//! The one interface to every listing: advance, the result, and how much of it is unchanged.

use super::portfolio::{FallBack, Portfolio};
use super::start;
use crate::graph::{Output, Vertex};
use crate::plan::{Ask, Method, Planner};
use crate::query::{Goal, Query};
use crate::work::{Lister, Step, Trail};

/// Lists the results of a query, one at a time.
pub struct Search {
    /// Simplified once it has been planned.
    query: Query,
    planner: Planner,
    ask: Ask,
    /// The method that is at work, or was last. `None` until the query has been planned.
    method: Option<Method>,
    lister: Option<Box<dyn Lister>>,
    next_cell: usize,
    fall_back: Option<Box<FallBack>>,
    trail: Trail,
    /// A result is the trail without this many items at its start and at its end.
    hidden: (usize, usize),
    /// So many items of the trail are as in the last result.
    unchanged: usize,
}

impl Search {
    /// A search that stands before its first result. All work is left to `advance`.
    pub fn new(query: Query) -> Self {
        Self::planned(query, Planner::default())
    }

    /// The same, with the methods that a planner allows.
    #[inline]
    pub fn planned(query: Query, planner: Planner) -> Self {
        Self {
            planner,
            ask: Ask::Iterate,
            method: None,
            lister: None,
            next_cell: 0,
            fall_back: None,
            trail: Trail::new(query.shortest_trail()),
            hidden: query.hidden_items(),
            unchanged: 0,
            query,
        }
    }

    /// Before the first `advance`: says that `want_only_longer` will follow each result.
    pub(super) fn ever_longer(self) -> Self {
        Self { ask: Ask::Longer, ..self }
    }

    /// Before the first `advance`: has the lightest results come first.
    pub fn shortest_first(self) -> Self {
        Self { ask: Ask::Order, ..self }
    }

    /// Works until there is a result, or a pause is due, or there are no more results.
    #[inline]
    pub fn advance(&mut self) -> Step {
        loop {
            let trail = &mut self.trail;
            match self.lister.as_mut().map_or(Step::Done, |lister| lister.advance(trail)) {
                Step::Found if trail.len() >= trail.shortest => {
                    let end = trail.len() - self.hidden.1;
                    self.unchanged = std::mem::replace(&mut trail.unchanged, end).min(end);
                    // The same for either output, since the order of results can depend on steps.
                    trail.spend(trail.len() - 1);
                    if let Some(fall_back) = &mut self.fall_back {
                        fall_back.results += 1;
                        fall_back.items += trail.len() as u64;
                    }
                    return Step::Found;
                }
                Step::Found => {}
                Step::Paused => return self.pause(),
                Step::Done => {
                    if let Some(step) = self.start_next() {
                        return step;
                    }
                }
            }
        }
    }

    /// A search that has been fruitless falls back, if it can remember the results that it has
    /// given.
    #[cold]
    fn pause(&mut self) -> Step {
        let Self { query, planner, trail, .. } = self;
        if let Some(fall_back) = self.fall_back.take_if(|fall_back| fall_back.is_due(trail.steps))
            && fall_back.bytes() <= planner.memory_for_results() / 2
        {
            self.lister = Some(Box::new(Portfolio::new(query, planner, &fall_back)));
            self.next_cell = usize::MAX;
        }
        Step::Paused
    }

    /// Starts a method on what is to come, or has a step to report.
    #[cold]
    fn start_next(&mut self) -> Option<Step> {
        let Self { query, planner, trail, .. } = self;
        self.lister = None;
        if self.next_cell >= query.part.cell_count() {
            return Some(Step::Done);
        }
        // Paths are planned at once, since some of their methods need no setup.
        let needs_setup = self.method.is_some()
            || query.tests_each_edge()
            || !matches!((&query.goal, self.ask), (Goal::Paths(..), Ask::Iterate | Ask::Longer));
        if needs_setup && trail.pause_before(query.setup_cost()) {
            return Some(self.pause());
        }
        if self.method.is_none() {
            let plan = planner.plan(query, self.ask);
            (self.method, self.fall_back) =
                (Some(plan.method), FallBack::new(query, planner, &plan));
            trail.shortest = trail.shortest.max(query.shortest_trail());
            if query.part.cell_count() == 0 {
                return None;
            }
            self.lister = start::whole(query, planner, &plan, trail);
            if self.lister.is_some() {
                self.next_cell = usize::MAX;
                if query.timing().is_some() {
                    trail.end_stretch();
                }
            }
            // Tests have a search fall back at once.
            return (self.fall_back.is_some() && !planner.lists_first()).then(|| self.pause());
        }
        if let Some((method, lister)) =
            start::cell(query, planner, &query.part.cell(self.next_cell), trail)
        {
            (self.method, self.lister) = (Some(method), Some(lister));
        }
        self.next_cell += 1;
        trail.end_stretch();
        None
    }

    /// The method that is at work, or was last.
    pub fn method(&self) -> Option<Method> {
        self.method
    }

    /// From now on the search may pass over results, and only count them.
    pub(crate) fn count_in_bulk(mut self) -> Self {
        self.trail.unseen = Some(Vec::new());
        self
    }

    /// For each length, how many results were passed over since the last call.
    pub(crate) fn take_unseen(&mut self) -> impl Iterator<Item = (usize, u64)> {
        let hidden = self.hidden.0 + self.hidden.1;
        self.trail
            .unseen
            .iter_mut()
            .flat_map(move |unseen| unseen.drain(..).skip(hidden).enumerate())
    }

    /// If the output is edges: the first vertex of the result, its edges with those at an apex, and
    /// how many of them are as in the result before.
    #[inline]
    pub(crate) fn walk(&self) -> (Vertex, &[u32], usize) {
        let items = self.trail.items();
        let end = items.len() - self.hidden.1 + usize::from(self.query.has_apex);
        (Vertex(items[0]), &items[1..end], self.unchanged.saturating_sub(1))
    }

    /// If the output is edges: the first vertex of the result and its edges, which tell it from all
    /// others.
    pub(super) fn identity(&self) -> &[u32] {
        &self.trail.items()[..1 + self.walk().1.len()]
    }

    /// From now on only results that are longer than this one are wanted.
    pub(crate) fn want_only_longer(&mut self) {
        self.trail.shortest = self.trail.len() + 1;
        // The results so far are too short to come again.
        self.fall_back
            .iter_mut()
            .for_each(|fall_back| (fall_back.results, fall_back.items) = (0, 0));
    }

    /// For a query with a side that is sought: lowers the limit of that.
    #[inline]
    pub(super) fn want_at_most(&mut self, limit: i128) {
        self.trail.limit = limit;
    }

    /// From now on the trail of a result must be at least so long.
    pub(super) fn want_at_least(&mut self, len: usize) {
        self.trail.shortest = len;
    }

    /// The result that `advance` has just found: vertex ids or edge ids.
    #[inline]
    pub fn result(&self) -> &[u32] {
        &self.trail.items()[self.hidden.0..self.trail.len() - self.hidden.1]
    }

    /// The number of its edges.
    #[inline]
    pub(crate) fn length(&self) -> usize {
        self.result().len()
            - usize::from(
                self.query.output == Output::Nodes
                    && (self.query.has_apex || !self.query.is_cycles()),
            )
    }

    /// How many items at the start of that result are known to be as in the one before.
    #[inline]
    pub fn unchanged(&self) -> usize {
        self.unchanged.saturating_sub(self.hidden.0)
    }

    /// The work done so far: vertices and edges touched, mask operations, and items listed.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.trail.steps
    }

    pub(crate) fn output(&self) -> Output {
        self.query.output
    }

    /// After a pause: about how many steps the next `advance` may take.
    pub fn stretch(&self) -> u64 {
        self.trail.stretch()
    }

    /// After a pause: about how much more memory the next `advance` may take.
    pub fn bytes_wanted(&self) -> usize {
        match &self.lister {
            Some(lister) => lister.bytes_wanted(&self.trail),

            None => self.query.search_bytes(),
        }
    }

    /// Advances through any pauses, and returns the next result.
    pub fn next_result(&mut self) -> Option<&[u32]> {
        loop {
            match self.advance() {
                Step::Found => return Some(self.result()),
                Step::Paused => {}
                Step::Done => return None,
            }
        }
    }
}
