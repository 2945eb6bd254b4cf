//! Triangles and squares: all cycles of up to four edges (Chiba and Nishizeki, 1985).
//!
//! In a large graph with hubs, most of a root's neighborhood closes no cycle, and building it would
//! be most of the work. Here each way back to the root, of one edge or two, is noted at the vertex
//! where it starts. Each way out then looks up the ways back from its end. Roots go by falling
//! degree, so a hub's edges are hardly ever read unless it is the root.

use std::sync::Arc;

use super::edge_filter::EdgeFilter;
use super::way_sums::WaySums;
use crate::graph::{Edge, Graph, Neighbor, Output, Vertex};
use crate::query::Goal;
use crate::reduce::{Openings, Problem};
use crate::work::{Bulk, Lister, Outcome, Trail};

/// When cycles are only counted, `Entry::ways` is the number of ways of two edges, plus this bit if
/// there is a way of one edge.
const DIRECT: u32 = 1 << 31;

/// What is known of a vertex. It is kept together, since each look at it misses the cache.
#[derive(Clone, Copy)]
struct Entry {
    rank: u32,
    /// One more than the place of its last way, or 0.
    ways: u32,
}

/// A way back from `from`, by `first` to `middle`. Unless that is the root, `last` follows.
#[derive(Clone, Copy)]
struct Way {
    from: Vertex,
    middle: Vertex,
    first: Edge,
    last: Edge,
    earlier: u32,
}

/// The ways back to the root, as a linked list for each vertex at which some start.
struct WaysBack {
    entries: Vec<Entry>,
    ways: Vec<Way>,
}

impl WaysBack {
    #[inline]
    fn add(&mut self, Neighbor { vertex: from, dart }: Neighbor, middle: Vertex, last: Edge) {
        let earlier = std::mem::replace(&mut self.entries[from].ways, self.ways.len() as u32 + 1);
        self.ways.push(Way { from, middle, first: dart.edge(), last, earlier });
    }
}

pub struct ShortCycles {
    graph: Arc<Graph>,
    output: Output,
    openings: Openings,
    max_length: u32,
    /// `None` if cycles are only counted.
    filter: Option<EdgeFilter>,
    back: WaysBack,
    counted: Vec<Vertex>,
    /// If they are summed too.
    sums: Option<WaySums>,
    /// The root and its rank, and its edges that have yet to take their turn, the earliest last.
    root: Vertex,
    rank: u32,
    waiting: Vec<Neighbor>,
    /// The way out: its first step, how many second steps were tried, and the next way back to try.
    opening: Option<Neighbor>,
    tried: usize,
    meeting: u32,
}

impl ShortCycles {
    pub fn suits(problem: &Problem) -> bool {
        problem.goal == Goal::Cycles && problem.max_length.is_some_and(|max| max <= 4)
    }

    pub fn new(problem: &Problem, openings: Openings, trail: &mut Trail) -> Self {
        let graph = &openings.subgraph.graph;
        let is_counting = trail.bulk != Bulk::Nothing && Self::count_in_bulk(problem);
        trail.reserve(5);
        Self {
            graph: Arc::clone(graph),
            output: problem.output,
            max_length: problem.max_length.unwrap_or(0),
            back: WaysBack {
                entries: graph
                    .vertices()
                    .map(|v| Entry { rank: openings.roots.rank(v), ways: 0 })
                    .collect(),
                ways: Vec::new(),
            },
            filter: (!is_counting).then(|| EdgeFilter::new(problem, &openings)),
            counted: Vec::new(),
            sums: (is_counting && trail.bulk == Bulk::Sums)
                .then(|| WaySums::new(problem, &openings.subgraph)),
            root: Vertex(0),
            rank: 0,
            waiting: Vec::new(),
            opening: None,
            tried: 0,
            meeting: 0,
            openings,
        }
    }

    /// Whether a count of this query's cycles takes them many at a time.
    pub fn count_in_bulk(problem: &Problem) -> bool {
        problem.max_length == Some(4) && !problem.graph.is_directed() && problem.graph.is_plain()
    }

    /// Goes on to the next step after the opening at whose end a way back starts. In an undirected
    /// graph, the steps that it passes become ways back.
    #[inline]
    fn second_step(&mut self, opening: Neighbor, trail: &mut Trail) -> Option<Neighbor> {
        let graph = &*self.graph;
        let middle = opening.vertex;
        let untried = if self.max_length > 2 { &graph.outgoing(middle)[self.tried..] } else { &[] };
        let notes_ways = self.max_length == 4 && !graph.is_directed();
        for (i, &next) in untried.iter().enumerate() {
            let Entry { rank, ways } = self.back.entries[next.vertex];
            if notes_ways && rank > self.rank && next.vertex != middle {
                self.back.add(next, middle, opening.dart.edge());
            }
            if ways != 0 && next.vertex != middle {
                self.tried += i + 1;
                self.meeting = ways;
                trail.spend(i + 1);
                return Some(next);
            }
        }
        trail.spend(untried.len() + 1);
        if !graph.is_directed() {
            self.back.add(opening, self.root, Edge(0));
        }
        self.opening = None;
        None
    }

    /// Notes the ways that end by `closing`.
    fn note_ways_by(&mut self, closing: Neighbor, trail: &mut Trail) {
        if self.back.entries[closing.vertex].rank <= self.rank {
            return;
        }
        self.back.add(closing, self.root, Edge(0));
        let before = if self.max_length == 4 { self.graph.incoming(closing.vertex) } else { &[] };
        for &next in before {
            if self.back.entries[next.vertex].rank > self.rank && next.vertex != closing.vertex {
                self.back.add(next, closing.vertex, closing.dart.edge());
            }
        }
        trail.spend(before.len() + 1);
    }

    /// One turn of an edge of the root, without a look at any cycle. Its loop needs all registers.
    #[inline(never)]
    fn count(&mut self, opening: Neighbor, opens: bool, trail: &mut Trail) {
        let neighbors = self.graph.neighbors(opening.vertex);
        let mut threes = 0;
        let mut fours = 0;
        let mut top = self.counted.len();
        self.counted.resize(top + neighbors.len() + 1, opening.vertex);
        top += 1;
        let counted = &mut self.counted[..];
        let entries = &mut self.back.entries[..];
        let rank = self.rank;
        for next in neighbors {
            let entry = &mut entries[next.vertex];
            let ways = entry.ways;
            let is_later = u32::from(entry.rank > rank);
            entry.ways += is_later;
            threes += u64::from(ways / DIRECT);
            fours += u64::from(ways % DIRECT);
            counted[top] = next.vertex;
            // The vertex is kept if it has just got its first way.
            top += usize::from(ways < is_later);
        }
        self.counted.truncate(top);
        self.back.entries[opening.vertex].ways |= DIRECT;
        trail.spend(neighbors.len() + 1);
        if opens {
            trail.pass_over(4, threes);
            trail.pass_over(5, fours);
        }
    }

    #[inline]
    fn item(&self, edge: Edge, head: Vertex) -> u32 {
        self.openings.subgraph.item_of_edge(edge, head, self.output)
    }

    fn next_root(&mut self, trail: &mut Trail) -> bool {
        if let Some(sums) = &mut self.sums {
            sums.forget(&self.counted);
        }
        let noted = self.back.ways.drain(..).map(|way| way.from).chain(self.counted.drain(..));
        for v in noted {
            self.back.entries[v].ways = 0;
        }
        if self.rank + 1 == self.openings.ranks.end && trail.len() > 0 {
            return false;
        }
        self.rank = if trail.len() == 0 { self.openings.ranks.start } else { self.rank + 1 };
        self.root = self.openings.roots.order()[self.rank as usize];
        if let Some(filter) = &mut self.filter {
            trail.spend(filter.keep_edges(&self.graph, self.root, &mut self.waiting));
        } else {
            self.waiting.extend(self.openings.edges_of(self.root));
            self.waiting.reverse();
        }
        trail.spend(1 + self.graph.neighbors(self.root).len());
        trail.truncate(0);
        trail.push(self.root.0);
        if self.graph.is_directed() && !self.waiting.is_empty() {
            for i in 0..self.graph.incoming(self.root).len() {
                self.note_ways_by(self.graph.incoming(self.root)[i], trail);
            }
        }
        true
    }
}

impl Lister for ShortCycles {
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        while !trail.pause_before(0) {
            if let (Some(way), Some(opening)) =
                (self.back.ways.get(self.meeting.wrapping_sub(1) as usize), self.opening)
            {
                self.meeting = way.earlier;
                trail.spend(1);
                // Only a way of one edge is paired with the opening alone, so that no cycle comes
                // twice.
                let is_direct = way.middle == self.root;
                if is_direct || (self.tried > 0 && way.middle != opening.vertex) {
                    trail.truncate(2 + usize::from(self.tried > 0));
                    trail.push(self.item(way.first, way.middle));
                    if !is_direct {
                        trail.push(self.item(way.last, self.root));
                    }
                    return Outcome::Found;
                }
            } else if let Some(opening) = self.opening {
                let Some(second) = self.second_step(opening, trail) else { continue };
                trail.truncate(2);
                trail.push(self.item(second.dart.edge(), second.vertex));
            } else if let Some(next) = self.waiting.pop() {
                let opens = self.openings.opens(self.root, next);
                if self.filter.is_none() {
                    self.count(next, opens, trail);
                    if let Some(sums) = &mut self.sums {
                        let is_later = |v: Vertex| self.back.entries[v].rank > self.rank;
                        sums.take_turn(self.root, next, opens, is_later, trail);
                    }
                } else if opens {
                    trail.truncate(1);
                    trail.push(self.item(next.dart.edge(), next.vertex));
                    if next.vertex == self.root {
                        return Outcome::Found;
                    } else if self.max_length > 1 {
                        self.opening = Some(next);
                        self.tried = 0;
                        self.meeting = self.back.entries[next.vertex].ways;
                    }
                } else if !self.graph.is_directed() {
                    self.note_ways_by(next, trail);
                }
            } else if !self.next_root(trail) {
                return Outcome::Done;
            }
        }
        Outcome::Paused
    }
}
