//! The turn to the states, when a search under `min_length` has mostly found what is too short.
//!
//! The search is as it would be without this, and pays nothing, until it has been fruitless for a
//! while. The states then get about as many steps as it has taken, and four times as many at the
//! next try. If they fit, they take over, and skip what was already given.

use rustc_hash::FxHashSet;

use super::Search;
use crate::graph::{Dart, Output, Vertex};
use crate::query::Query;
use crate::states::{Diagram, Resources};
use crate::work::{Step, Stopped, Trail, Watch, allowance};

/// The first try comes after this many steps, and some passes over the graph.
const FIRST_TRY: u64 = 1 << 19;
/// A search is fruitless if it takes this many steps for each item that it gives.
const STEPS_PER_ITEM: u64 = 12;

pub struct Turn {
    next_try: u64,
    /// What the search has given.
    pub results: u64,
    pub items: u64,
}

impl Turn {
    pub fn new(query: &Query) -> Option<Self> {
        // The shortcuts do not keep results with a common start together, as `Given` needs.
        let takes_shortcut = query.suits_marks() || query.suits_joins();
        (query.has_min_length() && query.suits_states() && !takes_shortcut).then(|| Self {
            next_try: FIRST_TRY + 32 * query.setup_cost() as u64,
            results: 0,
            items: 0,
        })
    }

    pub fn is_due(&self, steps: u64) -> bool {
        steps >= self.next_try && steps > STEPS_PER_ITEM * self.items
    }

    /// The search that lists the rest from the states, unless they take more than about `steps`.
    pub fn attempt(&mut self, query: &Query, steps: u64) -> Option<ByStates> {
        let mut left = if query.tuning.list_first { 2 * steps } else { u64::MAX };
        let mut poll = |spent| {
            left = left.checked_sub(spent).ok_or(Stopped)?;
            Ok(())
        };
        let (bytes, watch) = (allowance(query.tuning.table_bytes), &Watch::default());
        let outcome = Diagram::new(
            query,
            &mut Resources { bytes, threads: 1, poll: &mut poll, watch, span: (0.0, 1.0) },
        );
        self.next_try = if outcome.is_err() { 4 * steps } else { u64::MAX };
        Some(ByStates {
            diagram: outcome.ok()??,
            given: Given::replay(query, self.results),
            last: Vec::new(),
        })
    }
}

/// The results that a search has given. Those with a common start come together, so they are the
/// last one, and what branched off its path before it.
#[derive(Default)]
struct Given {
    last: Vec<u32>,
    branches: Vec<FxHashSet<u32>>,
}

/// A result's first vertex, its edges, and a mark of its end.
fn key(start: u32, edges: impl Iterator<Item = u32>) -> impl Iterator<Item = u32> {
    [start].into_iter().chain(edges).chain([u32::MAX])
}

impl Given {
    /// The search is run again, since keeping track would slow down those that never turn.
    fn replay(query: &Query, results: u64) -> Self {
        let (mut search, mut given) =
            (Search::plain(query.clone().output(Output::Edges)), Self::default());
        for _ in 0..results {
            search.next_result();
            let (start, edges) = search.walk();
            let edges =
                edges.iter().copied().filter(|&edge| (edge as usize) < query.graph.edge_count());
            let key: Vec<u32> = key(start, edges).collect();
            let shared = key.iter().zip(&given.last).take_while(|(a, b)| a == b).count();
            given.branches.truncate(shared + 1);
            given.branches.resize_with(key.len(), FxHashSet::default);
            debug_assert!(!given.branches[shared].contains(&key[shared]), "a start came back");
            given.branches[shared].extend(given.last.get(shared));
            given.last = key;
        }
        given
    }

    #[inline]
    fn has(&self, start: Vertex, darts: &[Dart]) -> bool {
        let mut pairs =
            key(start.0, darts.iter().map(|dart| dart.edge().0)).zip(&self.last).enumerate();
        match pairs.find(|(_, (a, b))| a != *b) {
            Some((depth, (number, _))) => self.branches[depth].contains(&number),
            None => !self.last.is_empty(),
        }
    }
}

pub struct ByStates {
    diagram: Diagram,
    given: Given,
    /// The darts that are on the trail.
    last: Vec<Dart>,
}

impl ByStates {
    pub fn advance(&mut self, query: &Query, trail: &mut Trail) -> Step {
        while !trail.pause_before(0) {
            let Some((start, darts)) = self.diagram.next_result(&mut trail.steps) else {
                return Step::Done;
            };
            if self.given.has(start, darts) {
                trail.spend(darts.len());
                continue;
            }
            let shared = darts.iter().zip(&self.last).take_while(|(a, b)| a == b).count();
            trail.truncate(if shared > 0 { 1 + shared } else { 0 });
            trail.reserve(darts.len() + 2);
            if shared == 0 {
                trail.push(start.0);
            }
            darts[shared..]
                .iter()
                .for_each(|&dart| trail.push(query.graph.item(dart, query.output)));
            if query.has_sink() {
                trail.push_sink();
            }
            self.last.truncate(shared);
            self.last.extend(&darts[shared..]);
            return Step::Found;
        }
        Step::Paused
    }
}
