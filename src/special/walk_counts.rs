//! Counts the paths of up to five edges between two vertices, from the numbers of walks.
//!
//! Between hubs there are billions of such paths, and only as many edges near them as the graph
//! has. Take a walk s a b c d t that has no loop, and neither s nor t inside. It is a path unless
//! a = c, b = d or a = d, and only the first two can hold at once. Each of those is a sum over the
//! neighbors of s or t. A walk s a b c t is a path unless a = c.

use crate::graph::{Graph, Neighbor, Vertex};
use crate::query::{Avoided, Goal, Query};
use crate::work::{Stopped, Watch};

/// The place of both ends, and of all that no short walk reaches. All its numbers are 0.
const NOWHERE: usize = 0;

/// Side 0 is that of the source, and side 1 that of the target.
#[derive(Clone, Copy, Default)]
struct Reached {
    vertex: Vertex,
    /// The walks of one edge, and of two, between it and the end on each side.
    ones: [u32; 2],
    twos: [u64; 2],
}

pub struct WalkCounts<'a> {
    graph: &'a Graph,
    avoided: Option<&'a Avoided>,
    ends: [Vertex; 2],
    has_fives: bool,
    place: Vec<u32>,
    reached: Vec<Reached>,
}

impl<'a> WalkCounts<'a> {
    pub fn applies(query: &Query) -> bool {
        let Goal::Paths(_, targets) = &query.goal else { return false };
        !query.has_sink()
            && query.is_whole_and_plain()
            && query.max_length.is_some_and(|max| max <= 5)
            && {
                // No sum is above the number of all walks.
                let [first, last] = [query.sources(), targets].map(|ends| {
                    ends.iter().map(|&v| query.graph.neighbors(v).len() as u128).sum::<u128>()
                });
                (first * last).checked_mul(8 * (query.graph.size() as u128).pow(3)).is_some()
            }
    }

    /// The number of results of each length.
    pub fn count(query: &'a Query, watch: &Watch) -> Result<Vec<u128>, Stopped> {
        let Goal::Paths(_, targets) = &query.goal else { return Ok(Vec::new()) };
        let mut counts = vec![0; query.longest() as usize + 1];
        for &source in query.sources() {
            let own = Self::between(query, [source, targets[0]], watch)?;
            counts
                .iter_mut()
                .zip(own)
                .skip(query.min_length as usize)
                .for_each(|(sum, count)| *sum += count);
        }
        Ok(counts)
    }

    fn between(query: &'a Query, ends: [Vertex; 2], watch: &Watch) -> Result<Vec<u128>, Stopped> {
        let (graph, avoided, has_fives) =
            (&*query.graph, query.avoided.as_deref(), query.max_length == Some(5));
        if avoided.is_some_and(|avoided| avoided.has_vertex(ends[1])) {
            return Ok(Vec::new());
        }
        let place = graph.buffers.places.take(graph.vertex_count(), NOWHERE as u32);
        let mut walks =
            Self { graph, avoided, ends, has_fives, place, reached: vec![Reached::default()] };
        walks.spread(watch)?;
        let direct = walks.onward(0, ends[0]).filter(|&v| v == ends[1]).count();
        let mut counts = vec![0, direct as u128, 0, 0, 0, walks.fives(watch)?];
        for Reached { ones, twos, .. } in &walks.reached {
            counts[2] += u128::from(ones[0]) * u128::from(ones[1]);
            counts[3] += u128::from(twos[0]) * u128::from(ones[1]);
            counts[4] += u128::from(twos[0]) * u128::from(twos[1]);
        }
        let [fours, fives] = walks.with_repeats(watch)?;
        (counts[4], counts[5]) = (counts[4] - fours, counts[5] - fives);
        walks.reached[1..].iter().for_each(|reached| walks.place[reached.vertex] = NOWHERE as u32);
        graph.buffers.places.put(walks.place);

        Ok(counts)
    }

    /// Counts a look at the edges of a vertex.
    fn visit(&self, v: Vertex, watch: &Watch) -> Result<(), Stopped> {
        watch.spend(1 + self.graph.neighbors(v).len() as u64);
        watch.check()
    }

    /// Finds the walks of one edge and of two from both ends.
    fn spread(&mut self, watch: &Watch) -> Result<(), Stopped> {
        for side in [0, 1] {
            self.step(side, self.ends[side], |next| next.ones[side] += 1);
        }
        for i in 1..self.reached.len() {
            let Reached { vertex, ones, .. } = self.reached[i];
            self.visit(vertex, watch)?;
            for side in (0..2).filter(|&side| ones[side] > 0) {
                self.step(side, vertex, |next| next.twos[side] += u64::from(ones[side]));
            }
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, side: usize, from: Vertex, note: impl Fn(&mut Reached)) {
        for vertex in self.onward(side, from) {
            if !self.ends.contains(&vertex) {
                if self.place[vertex] == NOWHERE as u32 {
                    self.place[vertex] = self.reached.len() as u32;
                    self.reached.push(Reached { vertex, ..Reached::default() });
                }
                note(&mut self.reached[self.place[vertex] as usize]);
            }
        }
    }

    /// The neighbors of `v` on one side, without its loops and what is avoided.
    #[inline]
    fn onward(&self, side: usize, v: Vertex) -> impl Iterator<Item = Vertex> + use<'a> {
        let avoided = self.avoided;
        let is_open = move |&&next: &&Neighbor| {
            next.vertex != v && avoided.is_none_or(|avoided| !avoided.bars(next))
        };
        self.graph.onward(side, v).iter().filter(is_open).map(|next| next.vertex)
    }

    /// Their places.
    #[inline]
    fn around(&self, side: usize, v: Vertex) -> impl Iterator<Item = usize> {
        self.onward(side, v).map(|next| self.place[next] as usize)
    }

    /// The walks of five edges, if they are wanted. Their middle edge is read from the cheaper
    /// side.
    fn fives(&self, watch: &Watch) -> Result<u128, Stopped> {
        if !self.has_fives {
            return Ok(0);
        }
        let two_away = |side: usize| self.reached.iter().filter(move |near| near.twos[side] > 0);
        let cost = |side| {
            two_away(side).map(|near| self.graph.onward(side, near.vertex).len()).sum::<usize>()
        };
        let side = usize::from(cost(1) < cost(0));
        let far: Vec<u64> = self.reached.iter().map(|reached| reached.twos[1 - side]).collect();
        two_away(side).try_fold(0, |sum, near| {
            self.visit(near.vertex, watch)?;
            let onward: u128 = self.around(side, near.vertex).map(|i| u128::from(far[i])).sum();
            Ok(sum + u128::from(near.twos[side]) * onward)
        })
    }

    /// The walks of four edges, and of five if those are wanted, that pass a vertex twice.
    fn with_repeats(&self, watch: &Watch) -> Result<[u128; 2], Stopped> {
        let (mut fours, mut fives, mut twice) = (0, 0, 0);
        // The arcs from the vertex in hand to each other, and back.
        let mut arcs = vec![[0_u32; 2]; self.reached.len()];
        for &Reached { vertex, ones, twos } in &self.reached {
            let ([first, last], twos) = (ones.map(u128::from), twos.map(u128::from));
            if first * last == 0 && !(self.has_fives && first + last > 0) {
                continue;
            }
            self.visit(vertex, watch)?;
            (0..2).for_each(|side| self.around(side, vertex).for_each(|i| arcs[i][side] += 1));
            arcs[NOWHERE] = [0; 2];
            let back = |i: usize| u128::from(arcs[i][1]);
            let returns: u128 = self.around(0, vertex).map(back).sum();
            fours += first * returns * last;
            if self.has_fives {
                fives += first * returns * twos[1] + twos[0] * returns * last;
                for i in self.around(0, vertex).filter(|&i| i != NOWHERE) {
                    let next = &self.reached[i];
                    twice += first * back(i) * u128::from(arcs[i][0]) * u128::from(next.ones[1]);
                    if first * last > 0 {
                        self.visit(next.vertex, watch)?;
                        let triangles: u64 =
                            self.around(0, next.vertex).map(|i| u64::from(arcs[i][1])).sum();
                        fives += first * u128::from(triangles) * last;
                    }
                }
            }
            (0..2).for_each(|side| self.around(side, vertex).for_each(|i| arcs[i][side] = 0));
        }
        Ok([fours, fives - twice])
    }
}
