//! The edges that the walks of a pattern can use between two places.
//!
//! A breadth-first search grows from each end in the product of the graph and the automaton, the
//! cheaper one first, until they meet. So a hub is read only if the pattern can pass it, and only
//! if the other end has no cheaper layer.

use rustc_hash::FxHashMap;

use super::Pattern;
use crate::graph::{Edge, Graph, Output, UNREACHED, Vertex, running_totals};

const NONE: u32 = u32::MAX;

/// A vertex with a state.
#[derive(Clone, Copy)]
struct Pair {
    vertex: Vertex,
    state: u32,
    /// Its distance from the start and to the end, and its first arc out and in.
    distances: [u32; 2],
    first: [u32; 2],
}

struct Arc {
    edge: Edge,
    /// Its head and its tail, and the next arc out of that tail and into that head.
    ends: [u32; 2],
    next: [u32; 2],
}

/// The part of the product that lies on matching walks.
pub struct Product {
    /// Grouped by tail, and then by rising `to_end`.
    pub arcs: Vec<ProductArc>,
    /// The first pairs, each as if an arc led to it.
    pub starts: Vec<ProductArc>,
}

/// An arc, with all that a search needs to know of its head.
pub struct ProductArc {
    pub vertex: Vertex,
    /// What it adds to the trail.
    pub item: u32,
    /// The fewest edges that must follow.
    pub to_end: u32,
    /// The arcs that can follow are `arcs[first..end]`.
    pub first: u32,
    pub end: u32,
}

pub struct PatternWalks<'a> {
    graph: &'a Graph,
    pattern: &'a Pattern,
    /// Sorted. With `passes_targets`, a walk may go on from one.
    targets: &'a [Vertex],
    passes_targets: bool,
    numbers: FxHashMap<(Vertex, u32), u32>,
    pairs: Vec<Pair>,
    arcs: Vec<Arc>,
    /// For each side: the pairs of its last layer, and the steps that the next will take.
    layers: [Vec<u32>; 2],
    costs: [usize; 2],
    pub steps: usize,
}

impl<'a> PatternWalks<'a> {
    pub fn new(
        graph: &'a Graph,
        pattern: &'a Pattern,
        targets: &'a [Vertex],
        passes_targets: bool,
    ) -> Self {
        let (numbers, pairs, arcs, layers, costs, steps) = Default::default();
        Self { graph, pattern, targets, passes_targets, numbers, pairs, arcs, layers, costs, steps }
    }

    /// The edges to `keep` that are on a walk of at most `most` edges from one of `starts`, where
    /// the automaton is in `state` after so many edges `before`. `None` if the product is too
    /// large.
    pub fn find(
        &mut self,
        starts: &[Vertex],
        (state, before): (u32, u32),
        most: u32,
        keep: impl Fn(Edge) -> bool,
    ) -> Option<Vec<Edge>> {
        self.explore(starts, (state, before), most, keep)?;
        Some(self.useful(most).map(|arc| arc.edge).collect())
    }

    /// The same walks from the start of the pattern, with their states kept apart.
    pub fn product(
        &mut self,
        starts: &[Vertex],
        most: u32,
        keep: impl Fn(Edge) -> bool,
        output: Output,
    ) -> Option<Product> {
        let firsts = self.explore(starts, (0, 0), most, keep)?;
        let pairs = &self.pairs;
        let mut first = vec![0; pairs.len() + 1];
        self.useful(most).for_each(|arc| first[arc.ends[1] as usize] += 1);
        running_totals(&mut first);
        let mut sorted = vec![(0, Edge(0), 0); first[pairs.len()] as usize];
        for &Arc { edge, ends: [head, tail], .. } in self.useful(most) {
            first[tail as usize] -= 1;
            sorted[first[tail as usize] as usize] = (pairs[head as usize].distances[1], edge, head);
        }
        // An arc that both sides have found is there twice.
        let mut kept = 0;
        for tail in 0..pairs.len() {
            let own =
                std::mem::replace(&mut first[tail], kept as u32) as usize..first[tail + 1] as usize;
            sorted[own.clone()].sort_unstable();
            for i in own {
                sorted[kept] = sorted[i];
                kept +=
                    usize::from(kept == first[tail] as usize || sorted[kept - 1] != sorted[kept]);
            }
        }
        first[pairs.len()] = kept as u32;
        let into = |head: u32, item| {
            let Pair { vertex, distances, .. } = pairs[head as usize];
            ProductArc {
                vertex,
                item,
                to_end: distances[1],
                first: first[head as usize],
                end: first[head as usize + 1],
            }
        };
        let arcs = sorted[..kept]
            .iter()
            .map(|&(_, edge, head)| into(head, output.item(edge, pairs[head as usize].vertex)));
        let starts = firsts.into_iter().map(|start| into(start, pairs[start as usize].vertex.0));
        Some(Product { arcs: arcs.collect(), starts: starts.collect() })
    }

    /// Finds the arcs, and measures the pairs. Returns the first pairs.
    fn explore(
        &mut self,
        starts: &[Vertex],
        (state, before): (u32, u32),
        most: u32,
        keep: impl Fn(Edge) -> bool,
    ) -> Option<Vec<u32>> {
        let Self { graph, pattern, targets, .. } = *self;
        starts
            .iter()
            .filter(|&&v| pattern.to_end(state, v) <= most)
            .for_each(|&v| _ = self.reach(0, (v, state), 0));
        let firsts = self.layers[0].clone();
        // There may be a great many ends, so they are marked only if their side gets a turn.
        self.costs[1] = targets.len() * pattern.states().div_ceil(8);
        let (mut radii, mut has_ends) = ([0; 2], false);
        while radii[0] + radii[1] < most && self.costs[0] > 0 && self.costs[1] > 0 {
            let side = usize::from(self.costs[1] < self.costs[0]);
            self.steps += std::mem::take(&mut self.costs[side]);
            if side == 1 && !std::mem::replace(&mut has_ends, true) {
                let all = targets
                    .iter()
                    .flat_map(|&v| (0..pattern.states() as u32).map(move |state| (v, state)));
                all.filter(|&(v, state)| pattern.to_end(state, v) == 0)
                    .for_each(|end| _ = self.reach(1, end, 0));
                continue;
            }
            radii[side] += 1;
            let (radius, is_last) = (radii[side], radii[0] + radii[1] == most);
            for own in std::mem::take(&mut self.layers[side]) {
                let Pair { vertex, state, .. } = self.pairs[own as usize];
                for next in graph.onward(side, vertex).iter().filter(|next| next.vertex != vertex) {
                    let (v, edge) = (next.vertex, next.dart.edge());
                    let ahead = [if side == 0 {
                        pattern.next(state, pattern.symbol(vertex, edge))
                    } else {
                        0
                    }];
                    for &state in if side == 0 {
                        &ahead
                    } else {
                        pattern.before(state, pattern.symbol(v, edge))
                    } {
                        let rest = if side == 0 {
                            pattern.to_end(state, v)
                        } else {
                            pattern.from_start[state as usize].saturating_sub(before)
                        };
                        if rest <= most - radius
                            && (!is_last || self.meets(side, (v, state)))
                            && (side == 0 || self.may_leave(v))
                            && keep(edge)
                        {
                            let other = self.reach(side, (v, state), radius);
                            self.join(if side == 0 { [other, own] } else { [own, other] }, edge);
                        }
                    }
                }
                if self.arcs.len() > 8 * graph.size() {
                    return None;
                }
            }
        }
        self.steps += 8 * self.arcs.len();
        self.measure(firsts.clone());
        Some(firsts)
    }

    #[inline]
    fn may_leave(&self, v: Vertex) -> bool {
        self.passes_targets || v != self.targets[0]
    }

    #[inline]
    fn is_end(&self, (v, state): (Vertex, u32)) -> bool {
        self.pattern.to_end(state, v) == 0 && self.targets.binary_search(&v).is_ok()
    }

    /// Whether the other side has reached a pair.
    #[inline]
    fn meets(&self, side: usize, pair: (Vertex, u32)) -> bool {
        let is_known = |&number: &u32| self.pairs[number as usize].distances[1 - side] < UNREACHED;
        (side == 0 && self.is_end(pair)) || self.numbers.get(&pair).is_some_and(is_known)
    }

    #[inline]
    fn reach(&mut self, side: usize, (vertex, state): (Vertex, u32), distance: u32) -> u32 {
        let number = *self.numbers.entry((vertex, state)).or_insert_with(|| {
            self.pairs.push(Pair { vertex, state, distances: [UNREACHED; 2], first: [NONE; 2] });
            self.pairs.len() as u32 - 1
        });
        if self.pairs[number as usize].distances[side] == UNREACHED {
            self.pairs[number as usize].distances[side] = distance;
            if side == 1 || self.may_leave(vertex) {
                self.layers[side].push(number);
                self.costs[side] += 1 + self.graph.onward(side, vertex).len();
            }
        }
        number
    }

    #[inline]
    fn join(&mut self, ends: [u32; 2], edge: Edge) {
        let place = self.arcs.len() as u32;
        let next = [0, 1].map(|side| {
            std::mem::replace(&mut self.pairs[ends[1 - side] as usize].first[side], place)
        });
        self.arcs.push(Arc { edge, ends, next });
    }

    /// Finds the distances from both ends, over the arcs that were found.
    fn measure(&mut self, firsts: Vec<u32>) {
        let is_end = |&number: &u32| {
            self.is_end((self.pairs[number as usize].vertex, self.pairs[number as usize].state))
        };
        let lasts = (0..self.pairs.len() as u32).filter(is_end).collect();
        let Self { pairs, arcs, .. } = self;
        pairs.iter_mut().for_each(|pair| pair.distances = [UNREACHED; 2]);
        for (side, mut queue) in [firsts, lasts].into_iter().enumerate() {
            queue.iter().for_each(|&number| pairs[number as usize].distances[side] = 0);
            let mut done = 0;
            while let Some(&number) = queue.get(done) {
                let Pair { distances, first, .. } = pairs[number as usize];
                let mut place = first[side];
                while let Some(arc) = arcs.get(place as usize) {
                    let known = &mut pairs[arc.ends[side] as usize].distances[side];
                    if *known == UNREACHED {
                        *known = distances[side] + 1;
                        queue.push(arc.ends[side]);
                    }
                    place = arc.next[side];
                }
                done += 1;
            }
        }
    }

    /// The arcs that are on a short enough walk.
    fn useful(&self, most: u32) -> impl Iterator<Item = &Arc> {
        self.arcs.iter().filter(move |arc| {
            let [head, tail] = arc.ends.map(|pair| self.pairs[pair as usize].distances);
            tail[0] + head[1] < most
        })
    }
}
