//! A pattern of types. A walk carries the state of its automaton, and the edges that it has left.
//!
//! The bound is the distance to the goal in the product of the ball and the automaton. That is for
//! walks. To tell whether any simple path matches is NP-hard (Mendelzon and Wood, 1995).

use std::collections::VecDeque;
use std::sync::Arc;

use super::{Condition, Site};
use crate::graph::{Dart, UNREACHED, Vertex};
use crate::pruned::ball::{Ball, GOAL};
use crate::pruned::walk::Walk;
use crate::query::{Pattern, Query};
use crate::work::Trail;

/// With more pairs of a vertex and a state than this, there are no distances.
const MOST_PAIRS: usize = 1 << 28;

pub struct Matching {
    pattern: Arc<Pattern>,
    length: Option<u32>,
    /// The symbol of each arc, out and in.
    symbols: [Vec<u32>; 2],
    /// For each vertex of the ball, the one of the graph that is last if a result closes from
    /// there.
    lasts: Vec<Vertex>,
    /// For each vertex and state: the distance to the goal, up to 255, or 0 if there is no way.
    distances: Vec<u8>,
    queue: VecDeque<(u32, u32)>,
}

impl Matching {
    pub fn new(pattern: &Arc<Pattern>, length: Option<u32>) -> Self {
        let (symbols, lasts, distances, queue) = Default::default();
        Self { pattern: Arc::clone(pattern), length, symbols, lasts, distances, queue }
    }

    #[inline]
    fn is_near(&self, v: u32, (state, left): (u32, u32)) -> bool {
        match self.distances.get(v as usize * self.pattern.states() + state as usize) {
            Some(&distance) => u32::from(distance).wrapping_sub(1) < left,
            None => state as usize + 1 < self.pattern.states(),
        }
    }

    fn lower(&mut self, v: u32, state: u32, distance: u8) {
        let known = &mut self.distances[v as usize * self.pattern.states() + state as usize];
        if *known == 0 || distance < *known {
            *known = distance;
            self.queue.push_back((v, state));
        }
    }

    /// Takes the ways by the arcs from `v` to the vertices below `end`.
    fn look_from(&mut self, ball: &Ball, v: u32, end: u32) -> usize {
        let (states, arcs) =
            (self.pattern.states(), ball.arcs(v).iter().take_while(|arc| arc.to < end));
        for (arc, place) in arcs.clone().zip(ball.first_arc(v)..) {
            for state in 0..states as u32 {
                let next = self.pattern.next(state, self.symbols[0][place]);
                match self.distances[arc.to as usize * states + next as usize] {
                    _ if arc.to == GOAL
                        && self.pattern.to_end(next, self.lasts[v as usize]) == 0 =>
                    {
                        self.lower(v, state, 1)
                    }
                    0 => {}
                    distance => self.lower(v, state, distance.saturating_add(1)),
                }
            }
        }
        arcs.count() * states.div_ceil(4)
    }

    fn spread(&mut self, Walk { ball, hops, .. }: &Walk) -> usize {
        let (pattern, mut steps) = (Arc::clone(&self.pattern), 0);
        while let Some((v, state)) = self.queue.pop_front() {
            let further =
                self.distances[v as usize * pattern.states() + state as usize].saturating_add(1);
            for (arc, place) in ball
                .arcs_in(v)
                .iter()
                .zip(ball.first_arc_in(v)..)
                .filter(|(arc, _)| !hops.is_blocked(arc.to))
            {
                pattern
                    .before(state, self.symbols[1][place])
                    .iter()
                    .for_each(|&before| self.lower(arc.to, before, further));
            }
            steps += 1 + ball.arcs_in(v).len();
        }
        steps
    }
}

impl Condition for Matching {
    type Carried = (u32, u32);

    fn start(&self, _: &Query, darts: &[Dart]) -> Option<(u32, u32)> {
        Some((
            self.pattern.after(darts),
            self.length.unwrap_or(UNREACHED).checked_sub(darts.len() as u32)?,
        ))
    }

    #[inline]
    fn step(
        &self,
        walk: &Walk,
        (state, left): (u32, u32),
        place: usize,
        to: u32,
    ) -> ((u32, u32), bool) {
        let next = (self.pattern.next(state, self.symbols[0][place]), left.saturating_sub(1));
        let last = || self.lasts[walk.path[walk.path.len() - 1] as usize];
        (
            next,
            if to == GOAL {
                self.pattern.to_end(next.0, last()) == 0
            } else {
                self.is_near(to, next)
            },
        )
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, carried: (u32, u32), _: &mut Trail) -> bool {
        self.is_near(v, carried) || walk.hops.is_blocked(v)
    }

    fn reset(&mut self, Walk { ball, .. }: &mut Walk, Site { query, subgraph, .. }: Site) -> usize {
        let outer = |v: u32| subgraph.outer_vertex(ball.vertex(v));
        let symbol = |tail: u32, edge| self.pattern.symbol(outer(tail), subgraph.outer_edge(edge));
        self.symbols = Default::default();
        for v in 0..ball.len() as u32 {
            self.symbols[0].extend(
                ball.edges[ball.first_arc(v)..][..ball.arcs(v).len()]
                    .iter()
                    .map(|&edge| symbol(v, edge)),
            );
            self.symbols[1].extend(
                ball.arcs_in(v)
                    .iter()
                    .zip(&ball.edges_in[ball.first_arc_in(v)..])
                    .map(|(arc, &edge)| symbol(arc.to, edge)),
            );
        }
        self.lasts = (0..ball.len() as u32)
            .map(|v| outer(if query.has_sink() { v } else { GOAL }))
            .collect();
        let pairs = ball.len() * self.pattern.states();
        self.distances = vec![0; if pairs <= MOST_PAIRS { pairs } else { 0 }];
        ball.size()
    }

    fn measure(&mut self, walk: &mut Walk) -> usize {
        self.distances.fill(0);
        let closing = (GOAL + 1..walk.ball.closing_end()).filter(|&v| !walk.hops.is_blocked(v));
        let closing = closing.take(self.distances.len());
        let steps: usize = closing.map(|v| self.look_from(&walk.ball, v, GOAL + 1)).sum();
        self.distances.len() / 16 + steps + self.spread(walk)
    }

    fn repair(&mut self, walk: &mut Walk, v: u32, end: u32) -> usize {
        if self.distances.is_empty() {
            0
        } else {
            self.look_from(&walk.ball, v, end) + self.spread(walk)
        }
    }
}
