//! Order for any query: lists the results of one band of weights after another, and sorts each.
//!
//! A band is listed by the pruned search, under a bound at its upper edge. Bands widen while they
//! hold few results, and are halved when they hold many more than were taken so far. A single weight
//! needs no sorting, so ties cost no memory.

use crate::graph::{Edge, Output, UNREACHED, Vertex, distances};
use crate::listing::Search;
use crate::query::{Goal, Query};
use crate::work::{Step, Trail};

const LEAST_ROOM: usize = 512;
/// Lengths are few, so each can soon have a band of its own.
const MOST_ROOM_FOR_LENGTHS: usize = 1 << 14;

pub struct Bands {
    /// All results up to `done` have been found. The band in hand ends at `edge`.
    done: i128,
    edge: i128,
    /// No result is above `last`. A band that ends at `crowded` has too many.
    last: i128,
    crowded: Option<i128>,
    width: i128,
    empty_bands: u32,
    /// The query with ranks that suit the pruned search, and the search of the band in hand.
    base: Query,
    search: Option<Search>,
    /// The weight of each result that was found and not yet given, and where it is in `items`.
    found: Vec<(i128, usize, usize)>,
    items: Vec<u32>,
    taken: usize,
    /// The weight of each start of the search's last result.
    sums: Vec<i128>,
}

impl Bands {
    pub fn new(query: &Query) -> Self {
        let graph = &query.graph;
        let (mut least, mut last, mut width) = (0, graph.vertex_count() as i128, 1);
        if let Some(weights) = graph.weights() {
            let all = graph.edges().map(|edge| weights.exact(edge));
            last = query
                .max_weight
                .map_or(i128::MAX, |budget| weights.most_within(budget))
                .min(all.clone().sum());
            width = all.filter(|&weight| weight > 0).min().unwrap_or(1);
        } else {
            least = query.min_length;
            last = query.max_length.map_or(last, i128::from);
            if let (Goal::Paths(source, targets), None) = (&query.goal, query.max_length) {
                let distance = distances(graph, [*source], |v| graph.outgoing(v));
                least = least
                    .max(targets.iter().map(|&target| distance[target]).min().unwrap_or(UNREACHED));
            }
        }
        let (done, base) = (i128::from(least) - 1, query.for_narrowing().output(Output::Edges));
        let (found, items, sums) = (Vec::new(), Vec::new(), vec![0]);
        Self {
            done,
            edge: done,
            last,
            crowded: None,
            width,
            empty_bands: 0,
            base,
            search: None,
            found,
            items,
            taken: 0,
            sums,
        }
    }

    pub fn bytes(&self) -> usize {
        let growing = self.search.as_ref().map(Search::bytes_wanted);
        growing.map_or(0, |bytes| bytes + size_of_val(&*self.found) + size_of_val(&*self.items))
    }

    pub fn advance(&mut self, query: &Query, clock: &mut Trail, result: &mut Vec<u32>) -> Step {
        while !clock.pause_before(0) {
            let Some(search) = &mut self.search else {
                if let Some((_, start, end)) = self.found.pop() {
                    result.clear();
                    result.extend(&self.items[start..end]);
                    clock.spend(1 + result.len());
                    self.taken += 1;
                    return Step::Found;
                } else if self.done >= self.last {
                    return Step::Done;
                }
                self.open_band();
                continue;
            };
            let before = search.steps();
            let step = search.advance();
            clock.steps += search.steps() - before;
            match step {
                Step::Paused => {
                    clock.announce(search.stretch());
                    return Step::Paused;
                }
                Step::Done => self.close_band(),
                Step::Found if self.take(query, result) => return Step::Found,
                Step::Found => {}
            }
            clock.end_stretch();
        }
        Step::Paused
    }

    fn open_band(&mut self) {
        self.edge = match self.crowded {
            Some(crowded) if self.edge <= self.done || self.edge >= crowded => {
                self.done + ((crowded - self.done) / 2).max(1)
            }
            Some(_) => self.edge,
            None => self.done.saturating_add(self.width).min(self.last),
        };
        self.items.clear();
        self.search = Some(Search::new(self.base.narrowed(self.done + 1, self.edge)));
    }

    fn close_band(&mut self) {
        self.empty_bands = if self.found.is_empty() { self.empty_bands + 1 } else { 0 };
        if self.edge > self.done + 1 || self.taken < LEAST_ROOM || self.base.has_weights() {
            self.width = self.width.saturating_mul(if self.empty_bands > 2 { 4 } else { 2 });
        }
        self.found.sort_unstable_by(|a, b| b.cmp(a));
        (self.done, self.search) = (self.edge, None);
        self.crowded.take_if(|crowded| *crowded <= self.done);
    }

    /// Notes the search's result. Says whether it was put into `result`, to be given at once.
    #[inline]
    fn take(&mut self, query: &Query, result: &mut Vec<u32>) -> bool {
        let Some(search) = &self.search else { return false };
        self.sums.truncate(search.unchanged() + 1);
        for &edge in &search.result()[search.unchanged()..] {
            self.sums.push(self.sums[self.sums.len() - 1] + query.worth(Edge(edge)));
        }
        let hidden = if query.has_weights() { 0 } else { query.hidden_length() };
        let weight = self.sums[self.sums.len() - 1] + i128::from(hidden);
        if !(self.done + 1..=self.edge).contains(&weight) {
            return false;
        }
        let (first, edges) = search.walk();
        if self.edge == self.done + 1 {
            result.clear();
            query.spell_edges(Vertex(first), edges, result);
            self.taken += 1;
            return true;
        }
        let start = self.items.len();
        query.spell_edges(Vertex(first), edges, &mut self.items);
        self.found.push((weight, start, self.items.len()));
        let most = if query.has_weights() { usize::MAX } else { MOST_ROOM_FOR_LENGTHS };
        if self.found.len() > (2 * self.taken).clamp(LEAST_ROOM, most) {
            self.narrow();
        }
        false
    }

    /// Gives up a band that holds too many.
    fn narrow(&mut self) {
        let heaviest = self.found.iter().map(|&(weight, ..)| weight).max().unwrap_or(self.edge);
        let ties = self.found.iter().filter(|&&(weight, ..)| weight == heaviest).count();
        // Halving would take long to single out one weight.
        self.edge = if 4 * ties > self.found.len() { heaviest - 1 } else { heaviest };
        (self.crowded, self.search) = (Some(heaviest), None);
        self.width = ((heaviest - self.done) / 4).max(1);
        self.found.clear();
    }
}
