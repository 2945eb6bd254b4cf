//! Order for any query: one band of weights after another is listed, and sorted.
//!
//! The caller lists each band, as a query with a bound at the band's upper edge. Bands widen while
//! they hold few results, and are halved when they hold many more than were taken so far. A single
//! weight needs no sorting, so ties cost no memory.
//!
//! With negative weights there is no lightest weight to start from. A band then starts with no
//! upper edge, and *selects* its lightest results: the edge falls as they are found, by branch and
//! bound.

use super::Ranked;
use super::by_stops::least_by_stops;
use crate::graph::{Dart, Edge, Output, Vertex};
use crate::query::{LOWER, Query, UPPER};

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
    /// If bands select: so many results are held before the next selection.
    next_selection: Option<usize>,
    /// The steps that the last band took.
    pub steps: u64,
    /// With stops in an undirected graph: the steps of bands after which a flow is worth its cost.
    until_flow: Option<u64>,
    /// Each result that was found and not yet given: its weight, its start, and its place in
    /// `darts`.
    found: Vec<(i128, Vertex, usize, usize)>,
    darts: Vec<Dart>,
    taken: usize,
    /// The darts of the last result that was listed, and the weight of each prefix of it.
    walk: Vec<Dart>,
    sums: Vec<i128>,
}

impl Bands {
    /// No result has fewer edges than `least_length`.
    pub fn new(query: &Query, least_length: u32) -> Self {
        let (done, width, last) = match query.weights() {
            Some(weights) => {
                let (lightest, sum) = weights.extent();
                let (limits, least) =
                    (query.outer_limits(), if weights.has_negative() { -sum } else { 0 });
                let most =
                    limits[UPPER].or(query.max_weight.map(|budget| weights.most_within(budget)));
                (
                    limits[LOWER].map_or(least, |limit| least.max(-limit)) - 1,
                    lightest,
                    most.map_or(sum, |most| most.min(sum)),
                )
            }
            None => (i128::from(least_length.max(query.min_length)) - 1, 1, query.longest().into()),
        };
        let (found, darts, walk, sums) = (Vec::new(), Vec::new(), Vec::new(), vec![0]);
        Self {
            done,
            edge: done,
            last,
            crowded: None,
            width,
            empty_bands: 0,
            next_selection: query.is_signed().then_some(0),
            steps: 0,
            until_flow: (!query.graph.is_directed() && !query.is_signed())
                .then(|| (query.graph.size() as u64 / 4).saturating_sub(1 << 14)),
            found,
            darts,
            taken: 0,
            walk,
            sums,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.found) + size_of_val(&*self.darts)
    }

    /// Between two bands: gives the next result of the last one, if there is any.
    pub fn give(&mut self, result: &mut Ranked) -> bool {
        let Some((weight, start, first, end)) = self.found.pop() else { return false };
        (result.weight, result.start, self.taken) = (weight, start, self.taken + 1);
        self.darts[first..end].clone_into(&mut result.darts);
        true
    }

    /// The query of the next band, if there is one. Its results are edges.
    pub fn open(&mut self, query: &Query) -> Option<Query> {
        if let Some(stops) = &query.stops
            && self.until_flow.take_if(|steps| *steps == 0).is_some()
        {
            let least = least_by_stops(query, &stops.list)?;
            if least > self.done + 1 && self.crowded.is_none() {
                self.done = least - 1;
                self.width =
                    query.weights().map_or(1, |weights| weights.extent().0.max(least >> 12));
            }
        }
        self.edge = match self.crowded {
            _ if self.done >= self.last => return None,
            crowded if self.next_selection.is_some() => {
                self.next_selection = Some(self.wanted());
                crowded.filter(|&weight| weight == self.done + 1).unwrap_or(self.last)
            }
            Some(crowded) if self.edge <= self.done || self.edge >= crowded => {
                self.done + ((crowded - self.done) / 2).max(1)
            }
            Some(_) => self.edge,
            None => self.done.saturating_add(self.width).min(self.last),
        };
        self.darts.clear();
        Some(query.narrowed(self.done + 1, self.edge).output(Output::Edges))
    }

    /// Ends a band that was listed whole, in so many steps.
    pub fn close(&mut self, query: &Query, steps: u64) {
        self.empty_bands = if self.found.is_empty() { self.empty_bands + 1 } else { 0 };
        // Where each further edge multiplies the work, a wider band would cost far more than its
        // results.
        let grows_fast = !query.is_weighted && steps > self.steps + self.steps / 2;
        if !grows_fast
            && (query.is_weighted || self.edge > self.done + 1 || self.taken < LEAST_ROOM)
        {
            self.width = self.width.saturating_mul(if query.is_weighted && self.empty_bands > 2 {
                4
            } else {
                2
            });
        }
        self.found.sort_unstable_by(|a, b| b.cmp(a));
        (self.done, self.steps) = (self.edge, steps);
        self.until_flow = self.until_flow.map(|left| left.saturating_sub(steps));
        self.crowded.take_if(|crowded| *crowded <= self.done);
    }

    /// Notes a result of the band's query, whose first `kept` edges are those of the last one. Says
    /// whether it was put into `result`, to be given at once.
    #[inline]
    pub fn take(
        &mut self,
        query: &Query,
        (start, edges, kept): (Vertex, &[u32], usize),
        result: &mut Ranked,
    ) -> bool {
        self.walk.truncate(kept);
        self.sums.truncate(kept + 1);
        let (mut at, mut weight) =
            (self.walk.last().map_or(start, |&dart| query.graph.head(dart)), self.sums[kept]);
        for &edge in &edges[kept..] {
            let dart = query.dart_from(at, Edge(edge));
            (at, weight) = (query.graph.head(dart), weight + query.worth(Edge(edge)));
            self.walk.push(dart);
            self.sums.push(weight);
        }
        if !(self.done + 1..=self.edge).contains(&weight) {
            return false;
        }
        if self.edge == self.done + 1 {
            (result.weight, result.start, self.taken) = (weight, start, self.taken + 1);
            result.darts.clone_from(&self.walk);
            return true;
        }
        self.found.push((weight, start, self.darts.len(), self.darts.len() + self.walk.len()));
        self.darts.extend(&self.walk);
        false
    }

    /// No result of the band in hand is heavier.
    #[inline]
    pub fn edge(&self) -> i128 {
        self.edge
    }

    /// How many results a band selects. Many users take only the first.
    fn wanted(&self) -> usize {
        if self.taken == 0 { 1 } else { (3 * self.taken).max(LEAST_ROOM / 2) }
    }

    /// Lowers the edge to the last result that is wanted, or to below it if that has many ties.
    #[cold]
    fn select(&mut self) {
        let wanted = self.wanted().min(self.found.len());
        self.edge = self.found.select_nth_unstable(wanted - 1).1.0;
        if self.found.iter().filter(|result| result.0 <= self.edge).count() > wanted + LEAST_ROOM {
            (self.crowded, self.edge) = (Some(self.edge), self.edge - 1);
        }
        self.found.retain(|result| result.0 <= self.edge);
        let all = std::mem::take(&mut self.darts);
        for (.., first, end) in &mut self.found {
            self.darts.extend(&all[*first..*end]);
            (*first, *end) = (self.darts.len() - (*end - *first), self.darts.len());
        }
        self.next_selection = Some(self.found.len() + 1 + self.found.len() / 4);
    }

    /// Gives up the band in hand if it holds too many results, and says so.
    #[inline]
    pub fn gives_up(&mut self, query: &Query) -> bool {
        if let Some(count) = self.next_selection {
            if self.found.len() >= count {
                self.select();
            }
            return false;
        }
        let most = if query.is_weighted { usize::MAX } else { MOST_ROOM_FOR_LENGTHS };
        if self.found.len() <= (2 * self.taken).clamp(LEAST_ROOM, most) {
            return false;
        }
        let heaviest = self.found.iter().map(|&(weight, ..)| weight).max().unwrap_or(self.edge);
        let ties = self.found.iter().filter(|&&(weight, ..)| weight == heaviest).count();
        // Halving would take long to single out one weight.
        self.edge = if 4 * ties > self.found.len() { heaviest - 1 } else { heaviest };
        (self.crowded, self.width) = (Some(heaviest), ((heaviest - self.done) / 4).max(1));
        self.found.clear();
        true
    }
}
