//! A pattern of types. A walk carries the state of its automaton.
//!
//! The bound is the distance to the goal in the product of the ball and the automaton. That is for
//! walks. To tell whether any simple path matches is NP-hard (Mendelzon and Wood, 1995).

use super::pruner::Pruner;
use crate::distance::{Dijkstra, Fifo, Labels};
use crate::graph::{Dart, In, Out, Vertex};
use crate::list::pruned::ball::{Ball, GOAL};
use crate::list::pruned::walk::{Site, Walk};
use crate::query::Pattern;
use crate::work::Trail;
use std::sync::Arc;

/// With more pairs of a vertex and a state than this, there are no distances.
const MOST_PAIRS: usize = 1 << 28;

/// For each pair of a vertex and a state: the distance to the goal, up to 255, or 0 if there is no
/// way.
#[derive(Default)]
struct Bytes(Vec<u8>);

impl Labels for Bytes {
    type Distance = u32;

    #[inline]
    fn get(&self, pair: u32) -> u32 {
        self.0[pair as usize].into()
    }

    #[inline]
    fn lower(&mut self, pair: u32, distance: u32) -> bool {
        let known = &mut self.0[pair as usize];
        let is_nearer = *known == 0 || distance < u32::from(*known);
        if is_nearer {
            *known = distance as u8;
        }
        is_nearer
    }
}

#[derive(Clone, Copy, Default)]
pub struct Matched {
    state: u32,
    /// True if every walk would have matched from the state before.
    was_settled: bool,
}

pub struct Matching {
    pattern: Arc<Pattern>,
    is_settled: Arc<[bool]>,
    states: u32,
    /// The symbol of each arc, out and in.
    symbols: [Vec<u32>; 2],
    /// For each vertex of the ball, the one of the graph that is last if a result closes from
    /// there.
    lasts: Vec<Vertex>,
    search: Dijkstra<Bytes, Fifo<u32>>,
}

impl Matching {
    pub fn new(pattern: &Arc<Pattern>) -> Self {
        Self {
            pattern: Arc::clone(pattern),
            is_settled: Arc::clone(pattern.settled_states()),
            states: pattern.states() as u32,
            symbols: Default::default(),
            lasts: Vec::new(),
            search: Dijkstra::default(),
        }
    }

    #[inline]
    fn is_near(&self, v: u32, state: u32, left: u32) -> bool {
        match self.search.labels.0.get(v as usize * self.states as usize + state as usize) {
            Some(&distance) => u32::from(distance).wrapping_sub(1) < left,
            None => state + 1 < self.states,
        }
    }

    /// Takes the ways by the arcs from `v` to the vertices below `end`.
    fn look_from(&mut self, ball: &Ball, v: u32, end: u32) -> usize {
        let arcs = ball.arcs(v).iter().take_while(|arc| arc.to < end);
        for (arc, place) in arcs.clone().zip(ball.first_arc(v)..) {
            for state in 0..self.states {
                let next = self.pattern.next(state, self.symbols[Out][place]);
                let closes =
                    arc.to == GOAL && self.pattern.to_end(next, self.lasts[v as usize]) == 0;
                let rest = self.search.distance(arc.to * self.states + next);
                if closes || rest > 0 {
                    self.search.reach(v * self.states + state, one_more(rest));
                }
            }
        }
        arcs.count() * self.states.div_ceil(4) as usize
    }

    fn spread(&mut self, Walk { ball, hops, .. }: &Walk) -> usize {
        let mut steps = 0;
        while let Some((pair, distance)) = self.search.settle() {
            let v = pair / self.states;
            let state = pair % self.states;
            let arcs = ball.arcs_in(v).iter().zip(ball.first_arc_in(v)..);
            for (arc, place) in arcs.filter(|(arc, _)| !hops.is_blocked(arc.to)) {
                for &before in self.pattern.before(state, self.symbols[In][place]) {
                    self.search.reach(arc.to * self.states + before, one_more(distance));
                }
            }
            steps += 1 + ball.arcs_in(v).len();
        }
        steps
    }
}

#[inline]
fn one_more(distance: u32) -> u32 {
    (distance + 1).min(u8::MAX.into())
}

impl Pruner for Matching {
    type Carried = Matched;

    fn start(&self, darts: &[Dart]) -> Option<Matched> {
        Some(Matched { state: self.pattern.after(darts), was_settled: false })
    }

    #[inline]
    fn step(&self, walk: &Walk, before: Matched, place: usize, to: u32) -> (Matched, bool) {
        let state = self.pattern.next(before.state, self.symbols[Out][place]);
        let matched = Matched { state, was_settled: self.is_settled[before.state as usize] };
        if to == GOAL {
            (matched, self.pattern.to_end(state, self.lasts[walk.last() as usize]) == 0)
        } else {
            (matched, self.is_near(to, state, walk.left()))
        }
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, matched: Matched, _: &mut Trail) -> bool {
        self.is_near(v, matched.state, walk.left()) || walk.hops.is_blocked(v)
    }

    #[inline]
    fn is_idle(&self, matched: Matched) -> bool {
        matched.was_settled
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        ball.map_arcs(&mut self.symbols, |tail, edge| {
            match (site.vertex(ball, tail), site.edge(edge)) {
                (Some(tail), Some(edge)) => self.pattern.symbol(tail, edge),
                _ => self.pattern.silence(),
            }
        });
        let goal = site.vertex(ball, GOAL);
        let last = |v| goal.or_else(|| site.vertex(ball, v)).unwrap_or_default();
        self.lasts = (0..ball.len() as u32).map(last).collect();
        let pairs = ball.len() * self.pattern.states();
        self.search.labels.0 = vec![0; if pairs <= MOST_PAIRS { pairs } else { 0 }];
        ball.size()
    }

    fn measure(&mut self, walk: &Walk) -> usize {
        let pairs = self.search.labels.0.len();
        if pairs == 0 {
            return 0;
        }
        self.search.labels.0.fill(0);
        let closing = (GOAL + 1..walk.ball.closing_end()).filter(|&v| !walk.hops.is_blocked(v));
        let steps: usize = closing.map(|v| self.look_from(&walk.ball, v, GOAL + 1)).sum();
        pairs / 16 + steps + self.spread(walk)
    }

    fn repair(&mut self, walk: &Walk, v: u32, end: u32) -> usize {
        if self.search.labels.0.is_empty() {
            return 0;
        }
        self.look_from(&walk.ball, v, end) + self.spread(walk)
    }
}
