//! The lightest disjoint paths between some ends, by a flow (Suurballe, 1974).
//!
//! Without directions, a path by one stop is two disjoint paths from that stop, so the flow tells
//! exactly how light it can be. For two stops it gives a lower bound: the flow may also join the
//! stops in a cycle of their own.

use super::dijkstra::Dijkstra;
use super::metric::Distance;

const NONE: u32 = u32::MAX;

/// Arc `i ^ 1` is the residual one of arc `i`.
#[derive(Clone, Copy)]
struct Pipe {
    to: u32,
    /// The next arc from the same node.
    next: u32,
    cost: i64,
    is_open: bool,
}

/// Vertex `v` is entered at node `2v` and left at `2v + 1`, by arc `2v`. So it carries one unit.
pub struct DisjointPaths {
    first: Vec<u32>,
    arcs: Vec<Pipe>,
    potential: Vec<i128>,
    /// The last search, and for each node the arc by which that came to it.
    search: Dijkstra<Vec<i128>>,
    came_by: Vec<u32>,
}

impl DisjointPaths {
    /// `arcs` has each edge in both directions, with its cost.
    pub fn new(vertex_count: usize, arcs: impl Iterator<Item = (u32, u32, u64)>) -> Self {
        let mut network = Self {
            first: vec![NONE; 2 * vertex_count],
            arcs: Vec::new(),
            potential: vec![0; 2 * vertex_count],
            search: Dijkstra::default(),
            came_by: Vec::new(),
        };
        for v in 0..vertex_count as u32 {
            network.add(2 * v, 2 * v + 1, 0);
        }
        for (u, v, cost) in arcs {
            network.add(2 * u + 1, 2 * v, cost.min(i64::MAX as u64) as i64);
        }
        network
    }

    fn add(&mut self, from: u32, to: u32, cost: i64) {
        for (from, to, cost, is_open) in [(from, to, cost, true), (to, from, -cost, false)] {
            let next = std::mem::replace(&mut self.first[from as usize], self.arcs.len() as u32);
            self.arcs.push(Pipe { to, next, cost, is_open });
        }
    }

    /// The least cost of a path between two `ends` that passes one stop or two, and no vertex that
    /// is `barred`, and its way from the first end to a stop. A stop is a vertex twice, or the ends
    /// of an edge, whose own cost is left out.
    pub fn by_stops(
        &mut self,
        [from, to]: [u32; 2],
        stops: &[[u32; 2]],
        is_barred: &[bool],
    ) -> Option<(u64, Vec<u32>)> {
        let &[one, other] = stops else {
            return self.lightest(stops[0].to_vec(), vec![from, to], is_barred);
        };
        let in_order = |[[a, b], [c, d]]: [[u32; 2]; 2]| {
            self.lightest(vec![a, b, to], vec![from, c, d], is_barred)
        };
        [[one, other], [other, one]].into_iter().filter_map(in_order).min_by_key(|way| way.0)
    }

    /// For each vertex: the least cost of a path from there by a `stop` to `end`, or `u64::MAX`.
    pub fn by_stop_from_all(&mut self, stop: [u32; 2], end: u32, is_barred: &[bool]) -> Vec<u64> {
        let mut sources = stop.to_vec();
        let mut sinks = vec![end];
        self.start(&mut sources, &mut sinks, is_barred);
        let first = if sinks.is_empty() { Some(0) } else { self.augment(&mut sources, &mut sinks) };
        let Some(first) = first else { return vec![u64::MAX; self.first.len() / 2] };
        self.search(&sources, &[]);
        let start = self.potential[2 * sources[0] as usize + 1];
        let nodes = self.search.labels.iter().zip(&self.potential).skip(1).step_by(2);
        let costs = nodes.map(|(distance, potential)| first + distance + potential - start);
        costs.map(|cost| cost.try_into().unwrap_or(u64::MAX)).collect()
    }

    /// The least cost of a flow, and its way from the first sink back to a source.
    fn lightest(
        &mut self,
        mut sources: Vec<u32>,
        mut sinks: Vec<u32>,
        is_barred: &[bool],
    ) -> Option<(u64, Vec<u32>)> {
        let ends = sources.clone();
        let from = sinks[0];
        let mut total = 0;
        self.start(&mut sources, &mut sinks, is_barred);
        while !sources.is_empty() {
            total += self.augment(&mut sources, &mut sinks)?;
        }
        // An arc that carries a unit has its residual one open.
        let back = |&v: &u32| {
            let mut into =
                leaving(&self.first, &self.arcs, 2 * v).take_while(|_| !ends.contains(&v));
            into.find(|(place, arc)| place % 2 == 1 && arc.is_open).map(|(_, arc)| arc.to / 2)
        };
        Some((total.try_into().ok()?, std::iter::successors(Some(from), back).collect()))
    }

    /// Empties the network. No path passes a source or a sink, and a vertex that is both is served.
    fn start(&mut self, sources: &mut Vec<u32>, sinks: &mut Vec<u32>, is_barred: &[bool]) {
        for (i, arc) in self.arcs.iter_mut().enumerate() {
            arc.is_open = i % 2 == 0 && !is_barred.get(i / 2).is_some_and(|&is_barred| is_barred);
        }
        for &v in sources.iter().chain(&*sinks) {
            self.arcs[2 * v as usize].is_open = false;
        }
        sinks.retain(|sink| {
            sources.iter().position(|v| v == sink).map(|i| sources.remove(i)).is_none()
        });
        self.potential.fill(0);
    }

    /// Dijkstra's search in the residual network. Returns the node of the nearest sink.
    fn search(&mut self, sources: &[u32], sinks: &[u32]) -> Option<u32> {
        let Self { first, arcs, potential, search, came_by } = self;
        *search = Dijkstra::new(vec![i128::FAR; first.len()]);
        came_by.clear();
        came_by.resize(first.len(), NONE);
        for &v in sources {
            search.reach(2 * v + 1, 0);
        }
        loop {
            let (node, distance) = search.settle()?;
            if node % 2 == 0 && sinks.contains(&(node / 2)) {
                return Some(node);
            }
            for (place, arc) in leaving(first, arcs, node).filter(|(_, arc)| arc.is_open) {
                let shift = potential[node as usize] - potential[arc.to as usize];
                if search.reach(arc.to, distance + i128::from(arc.cost) + shift) {
                    came_by[arc.to as usize] = place;
                }
            }
        }
    }

    /// Sends a unit from a source to a sink by the cheapest way, takes both out, and returns its
    /// cost.
    fn augment(&mut self, sources: &mut Vec<u32>, sinks: &mut Vec<u32>) -> Option<i128> {
        let mut node = self.search(sources, sinks)?;
        let Self { arcs, potential, search, came_by, .. } = self;
        let last = search.distance(node);
        for (potential, &distance) in potential.iter_mut().zip(&search.labels) {
            *potential += distance.min(last);
        }
        let mut cost = 0;
        sinks.remove(sinks.iter().position(|&v| v == node / 2)?);
        while came_by[node as usize] != NONE {
            let place = came_by[node as usize] as usize;
            arcs[place].is_open = false;
            arcs[place ^ 1].is_open = true;
            cost += i128::from(arcs[place].cost);
            node = arcs[place ^ 1].to;
        }
        sources.remove(sources.iter().position(|&v| v == node / 2)?);
        Some(cost)
    }
}

fn leaving<'a>(
    first: &[u32],
    arcs: &'a [Pipe],
    node: u32,
) -> impl Iterator<Item = (u32, Pipe)> + use<'a> {
    let at = |place: u32| Some((place, *arcs.get(place as usize)?));
    std::iter::successors(at(first[node as usize]), move |(_, arc)| at(arc.next))
}
