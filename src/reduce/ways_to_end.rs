//! Lower bounds on the edges from each vertex, in each state of the pattern, to the end of a path.
//!
//! A breadth-first search goes back from the targets. It is grown only while it is cheaper than the
//! search forward that it prunes.

use super::problem::Problem;
use crate::graph::Vertex;
use crate::query::Pattern;
use crate::work::GaveUp;

pub struct WaysToEnd<'a> {
    problem: &'a Problem,
    pattern: Option<&'a Pattern>,
    vertex_count: usize,
    /// For each vertex and state: one more than its distance, or 0 if that is beyond the radius.
    marks: Vec<u8>,
    radius: u32,
    /// The pairs at the radius.
    layer: Vec<(Vertex, u32)>,
}

impl<'a> WaysToEnd<'a> {
    /// For short paths between given ends.
    pub fn new(problem: &'a Problem, most_bytes: usize) -> Result<Self, GaveUp> {
        let pattern = problem.conditions.pattern().map(AsRef::as_ref);
        let states = pattern.map_or(1, Pattern::states);
        let vertex_count = problem.graph.vertex_count();
        let count = vertex_count * states;
        if 8 * count > most_bytes {
            return Err(GaveUp::NoRoom);
        }
        let marks = vec![0; count];
        let mut ways = Self { problem, pattern, vertex_count, marks, radius: 0, layer: Vec::new() };
        for &v in problem.goal.targets() {
            for state in 0..states as u32 {
                if pattern.is_none_or(|pattern| pattern.to_end(state, v) == 0) {
                    ways.reach(v, state);
                }
            }
        }
        Ok(ways)
    }

    pub fn pair_count(&self) -> usize {
        self.marks.len()
    }

    /// Numbers the pairs.
    #[inline]
    pub fn place(&self, v: Vertex, state: u32) -> usize {
        state as usize * self.vertex_count + v.0 as usize
    }

    #[inline]
    pub fn is_end(&self, v: Vertex, state: u32) -> bool {
        self.marks[self.place(v, state)] == 1
    }

    /// False if it takes more than so many edges.
    #[inline]
    pub fn is_within(&self, v: Vertex, state: u32, edges: u32) -> bool {
        match self.marks[self.place(v, state)] {
            0 if self.radius >= edges => false,
            0 => self.pattern.is_none_or(|pattern| pattern.to_end(state, v) <= edges),
            mark => u32::from(mark) - 1 <= edges,
        }
    }

    /// Grows up to a radius, by layers that cost at most so much. Returns the steps taken.
    pub fn grow(&mut self, radius: u32, most_cost: usize) -> usize {
        let graph = &*self.problem.graph;
        let mut steps = 0;
        while self.radius < radius {
            let cost: usize = self.layer.iter().map(|&(v, _)| graph.incoming(v).len()).sum();
            if cost > most_cost {
                break;
            }
            steps += 2 * cost;
            self.radius += 1;
            for (head, state) in std::mem::take(&mut self.layer) {
                for next in graph.incoming(head) {
                    let Some(pattern) = self.pattern else {
                        self.reach(next.vertex, 0);
                        continue;
                    };
                    for &state in
                        pattern.before(state, pattern.symbol(next.vertex, next.dart.edge()))
                    {
                        self.reach(next.vertex, state);
                    }
                }
            }
        }
        steps
    }

    #[inline]
    fn reach(&mut self, v: Vertex, state: u32) {
        let place = self.place(v, state);
        if self.marks[place] == 0 {
            self.marks[place] = self.radius as u8 + 1;
            self.layer.push((v, state));
        }
    }
}
