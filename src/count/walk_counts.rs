//! Counts the paths of up to five edges between two vertices, from the numbers of walks.
//!
//! Between hubs there are billions of such paths, and only as many edges near them as the graph
//! has. Take a walk s a b c d t that has no loop, and neither s nor t inside. It is a path unless
//! a = c, b = d or a = d, and only the first two can hold at once. Each of those is a sum over the
//! neighbors of s or t. A walk s a b c t is a path unless a = c.

use num_bigint::BigUint;

use super::counts::{Counts, Per};
use crate::graph::{Direction, Graph, In, Out, Vertex};
use crate::query::Avoided;
use crate::reduce::Problem;
use crate::work::{Halt, Stopped, Watch};

/// The place of both ends, and of all that no short walk reaches. All its numbers are 0.
const NOWHERE: usize = 0;

/// Walks go out from the source, and in to the target.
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
    pub fn suits(problem: &Problem) -> bool {
        let Problem { graph, goal, max_length, .. } = problem;
        let degrees =
            |ends: &[Vertex]| ends.iter().map(|&v| graph.neighbors(v).len() as u128).sum::<u128>();
        // No sum is above the number of all walks.
        let fits = || {
            let outer = degrees(goal.sources()) * degrees(goal.targets());
            outer.checked_mul(8 * (graph.size() as u128).pow(3)).is_some()
        };
        !goal.is_cycles()
            && !goal.passes_targets()
            && max_length.is_some_and(|max| max <= 5)
            && fits()
    }

    /// For a tally that only counts results.
    pub fn tally(problem: &'a Problem, per: Per, watch: &Watch) -> Result<Counts, Halt> {
        let mut counts = Counts::new(problem, per);
        for &source in problem.goal.sources() {
            let by_length = Self::between(problem, [source, problem.goal.targets()[0]], watch)?;
            let lengths = problem.min_length as usize..=problem.longest() as usize;
            for (length, count) in
                by_length.into_iter().enumerate().filter(|(length, _)| lengths.contains(length))
            {
                counts.add_results(length, &BigUint::from(count).into())?;
            }
        }
        Ok(counts)
    }

    fn between(
        problem: &'a Problem,
        ends: [Vertex; 2],
        watch: &Watch,
    ) -> Result<Vec<u128>, Stopped> {
        let graph = &*problem.graph;
        let avoided = problem.conditions.avoided().map(AsRef::as_ref);
        let has_fives = problem.max_length == Some(5);
        if avoided.is_some_and(|avoided| avoided.has_vertex(ends[In])) {
            return Ok(Vec::new());
        }
        let place = graph.buffers.places.take(graph.vertex_count(), NOWHERE as u32);
        let mut walks =
            Self { graph, avoided, ends, has_fives, place, reached: vec![Reached::default()] };
        walks.spread(watch)?;
        let direct = walks.onward(Out, ends[Out]).filter(|&v| v == ends[In]).count();
        let mut counts = vec![0, direct as u128, 0, 0, 0, walks.fives(watch)?];
        for Reached { ones, twos, .. } in &walks.reached {
            counts[2] += u128::from(ones[Out]) * u128::from(ones[In]);
            counts[3] += u128::from(twos[Out]) * u128::from(ones[In]);
            counts[4] += u128::from(twos[Out]) * u128::from(twos[In]);
        }
        let [fours, fives] = walks.with_repeats(watch)?;
        counts[4] -= fours;
        counts[5] -= fives;
        for reached in &walks.reached[1..] {
            walks.place[reached.vertex] = NOWHERE as u32;
        }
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
        for direction in Direction::BOTH {
            self.step(direction, self.ends[direction], |next| next.ones[direction] += 1);
        }
        for i in 1..self.reached.len() {
            let Reached { vertex, ones, .. } = self.reached[i];
            self.visit(vertex, watch)?;
            for direction in Direction::BOTH.into_iter().filter(|&direction| ones[direction] > 0) {
                self.step(direction, vertex, |next| {
                    next.twos[direction] += u64::from(ones[direction])
                });
            }
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, direction: Direction, from: Vertex, note: impl Fn(&mut Reached)) {
        for vertex in self.onward(direction, from) {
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
    fn onward(&self, direction: Direction, v: Vertex) -> impl Iterator<Item = Vertex> + use<'a> {
        let avoided = self.avoided;
        let neighbors = self.graph.onward(direction, v).iter();
        neighbors
            .filter(move |next| next.vertex != v)
            .filter(move |&&next| avoided.is_none_or(|avoided| !avoided.bars(next)))
            .map(|next| next.vertex)
    }

    /// Their places.
    #[inline]
    fn around(&self, direction: Direction, v: Vertex) -> impl Iterator<Item = usize> {
        self.onward(direction, v).map(|next| self.place[next] as usize)
    }

    /// The walks of five edges, if they are wanted. Their middle edge is read from the cheaper
    /// side.
    fn fives(&self, watch: &Watch) -> Result<u128, Stopped> {
        if !self.has_fives {
            return Ok(0);
        }
        let two_away =
            |direction: Direction| self.reached.iter().filter(move |near| near.twos[direction] > 0);
        let cost = |direction| {
            two_away(direction)
                .map(|near| self.graph.onward(direction, near.vertex).len())
                .sum::<usize>()
        };
        let direction = if cost(In) < cost(Out) { In } else { Out };
        let far: Vec<u64> =
            self.reached.iter().map(|reached| reached.twos[direction.opposite()]).collect();
        two_away(direction).try_fold(0, |sum, near| {
            self.visit(near.vertex, watch)?;
            let onward: u128 =
                self.around(direction, near.vertex).map(|i| u128::from(far[i])).sum();
            Ok(sum + u128::from(near.twos[direction]) * onward)
        })
    }

    /// The walks of four edges, and of five if those are wanted, that pass a vertex twice.
    fn with_repeats(&self, watch: &Watch) -> Result<[u128; 2], Stopped> {
        let mut fours = 0;
        let mut fives = 0;
        let mut twice = 0;
        // The arcs from the vertex in hand to each other, and back.
        let mut arcs = vec![[0_u32; 2]; self.reached.len()];
        for &Reached { vertex, ones, twos } in &self.reached {
            let [first, last] = ones.map(u128::from);
            let twos = twos.map(u128::from);
            if first * last == 0 && !(self.has_fives && first + last > 0) {
                continue;
            }
            self.visit(vertex, watch)?;
            for direction in Direction::BOTH {
                for i in self.around(direction, vertex) {
                    arcs[i][direction] += 1;
                }
            }
            arcs[NOWHERE] = [0; 2];
            let back = |i: usize| u128::from(arcs[i][In]);
            let returns: u128 = self.around(Out, vertex).map(back).sum();
            fours += first * returns * last;
            if self.has_fives {
                fives += first * returns * twos[In] + twos[Out] * returns * last;
                for i in self.around(Out, vertex).filter(|&i| i != NOWHERE) {
                    let next = &self.reached[i];
                    twice += first * back(i) * u128::from(arcs[i][Out]) * u128::from(next.ones[In]);
                    if first * last > 0 {
                        self.visit(next.vertex, watch)?;
                        let triangles: u64 =
                            self.around(Out, next.vertex).map(|i| u64::from(arcs[i][In])).sum();
                        fives += first * u128::from(triangles) * last;
                    }
                }
            }
            for direction in Direction::BOTH {
                for i in self.around(direction, vertex) {
                    arcs[i][direction] = 0;
                }
            }
        }
        Ok([fours, fives - twice])
    }
}
