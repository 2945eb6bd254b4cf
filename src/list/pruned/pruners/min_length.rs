//! A least length that few results reach. The search is ordered and pruned as in Hamiltonian
//! solvers.
//!
//! It steps first to the neighbor with the fewest ways on (Warnsdorff's rule), which takes forced
//! edges first. A vertex that is left without a way in and a way out is *stranded*, and a walk ends
//! once the other vertices are too few. Now and then the bead string is measured, which finds whole
//! regions that the path has cut off.

use super::pruner::Pruner;
use crate::graph::{Direction, In, Out};
use crate::list::pruned::ball::{Ball, BallArc, GOAL};
use crate::list::pruned::beads::Beads;
use crate::list::pruned::walk::{Site, Walk};
use crate::work::Trail;

/// The bead string is measured after work of so many passes over the ball.
const PASSES_PER_MEASURING: usize = 4;

/// The vertices that a path can still use.
#[derive(Default)]
struct Usable {
    has: Vec<bool>,
    /// If they are bipartite: the side of each, and for each side whether a path can end there.
    /// Else all are on side 0.
    side: Vec<u8>,
    may_end: Option<[bool; 2]>,
    counts: [usize; 2],
}

#[derive(Clone, Copy)]
enum Change {
    Removed(u32),
    LostWay(u32, Direction),
}

#[derive(Default)]
pub struct MinLength {
    usable: Usable,
    /// For each vertex: its arcs from and to usable vertices, the end of the path and the goal.
    /// If each edge can be walked both ways, only those in are kept.
    ways: Vec<[u32; 2]>,
    /// What the steps of the path have changed, and how long that list was after each step.
    changes: Vec<Change>,
    ends: Vec<usize>,
    /// The arcs of these vertices, on one side, are still to be taken from `ways`.
    pending: Vec<(u32, Direction)>,
    /// The vertices that the path needs, with its first and the goal.
    needed: usize,
    /// While the path has more vertices than this, it cannot become long enough.
    last_chance: Option<usize>,
    unmeasured: usize,
}

impl Usable {
    /// What a path from `from` can use without the vertices `before` it.
    fn new(ball: &Ball, before: &[u32], from: u32) -> Self {
        let mut may_use = Beads::without(ball, before).string_of(from);
        if ball.is_assembled() {
            let mut leads_on = vec![false; ball.len()];
            let mut stack: Vec<u32> =
                (0..ball.closing_end()).filter(|&v| ball.open_edges(v).count > 0).collect();
            while let Some(v) = stack.pop() {
                if leads_on[v as usize] || !may_use[v as usize] {
                    continue;
                }
                leads_on[v as usize] = true;
                if v != from {
                    stack.extend(ball.arcs_in(v).iter().map(|arc| arc.to));
                }
            }
            may_use = leads_on;
        }
        let mut has = vec![false; ball.len()];
        let mut side = vec![0; ball.len()];
        let mut stack = vec![from];
        let mut may_end = [false; 2];
        let mut is_bipartite = true;
        while let Some(v) = stack.pop() {
            let here = side[v as usize];
            may_end[usize::from(here)] |= ball.open_edges(v).count > 0;
            for &BallArc { to, .. } in ball.arcs(v) {
                if to == from || !may_use[to as usize] {
                    continue;
                }
                if !has[to as usize] {
                    has[to as usize] = true;
                    side[to as usize] = 1 - here;
                    stack.push(to);
                }
                is_bipartite &= side[to as usize] != here;
            }
        }
        if !is_bipartite {
            side.fill(0);
        }
        let count = |wanted: u8| {
            has.iter().zip(&side).filter(|&(&has, &side)| has && side == wanted).count()
        };
        Self { counts: [count(0), count(1)], may_end: is_bipartite.then_some(may_end), has, side }
    }

    /// The most vertices that can follow `v` before the goal.
    #[inline]
    fn most_after(&self, v: u32) -> usize {
        let Some(may_end) = self.may_end else { return self.counts[0] };
        let side = usize::from(self.side[v as usize]);
        let most = (2 * self.counts[1 - side]).min(2 * self.counts[side] + 1);
        most.saturating_sub(usize::from(!may_end[side ^ (most % 2)]))
    }

    #[inline]
    fn set(&mut self, v: u32, is_usable: bool) {
        self.has[v as usize] = is_usable;
        let count = &mut self.counts[usize::from(self.side[v as usize])];
        *count = if is_usable { *count + 1 } else { *count - 1 };
    }
}

impl MinLength {
    /// Starts afresh, with `v` as the second vertex of the path.
    fn start_at(&mut self, Walk { ball, path, .. }: &Walk, v: u32) {
        self.usable = Usable::new(ball, path, v);
        let has = &self.usable.has;
        let is_directed = ball.is_assembled();
        self.ways.clear();
        self.ways.extend((0..ball.len() as u32).map(|w| {
            let count = |arcs: &[_], also: [u32; 2]| {
                let counts = |arc: &&BallArc| has[arc.to as usize] || also.contains(&arc.to);
                arcs.iter().filter(counts).count() as u32
            };
            let ways_out = if is_directed { count(ball.arcs(w), [GOAL; 2]) } else { 0 };
            [ways_out, count(ball.arcs_in(w), [v, GOAL])]
        }));
        self.changes.clear();
    }

    fn undo_to(&mut self, len: usize) {
        for change in self.changes.drain(len..) {
            match change {
                Change::Removed(v) => self.usable.set(v, true),
                Change::LostWay(v, direction) => self.ways[v as usize][direction] += 1,
            }
        }
    }

    /// Moves the end of the path from `u` to `v`, and removes the vertices that this strands.
    fn move_on(&mut self, ball: &Ball, u: u32, v: u32) {
        let is_directed = ball.is_assembled();
        self.usable.set(v, false);
        self.changes.push(Change::Removed(v));
        self.pending.push((u, In));
        if is_directed {
            self.pending.push((v, Out));
        }
        while let Some((gone, direction)) = self.pending.pop() {
            for arc in if direction == In { ball.arcs(gone) } else { ball.arcs_in(gone) } {
                if !self.usable.has[arc.to as usize] {
                    continue;
                }
                let ways = &mut self.ways[arc.to as usize][direction];
                *ways -= 1;
                self.changes.push(Change::LostWay(arc.to, direction));
                if *ways < 2 - u32::from(is_directed) {
                    self.usable.set(arc.to, false);
                    self.changes.push(Change::Removed(arc.to));
                    self.pending.push((arc.to, In));
                    if is_directed {
                        self.pending.push((arc.to, Out));
                    }
                }
            }
        }
    }
}

impl Pruner for MinLength {
    type Carried = ();

    fn may_enter(&mut self, walk: &Walk, v: u32, (): (), trail: &mut Trail) -> bool {
        let depth = walk.path.len();
        self.needed = (trail.shortest + depth + 1).saturating_sub(trail.len());
        self.last_chance.take_if(|last| depth <= *last);
        if self.last_chance.is_some() {
            return false;
        }
        self.ends.truncate(depth - 1);
        if let Some(&end) = self.ends.last() {
            self.undo_to(end);
            if !self.usable.has[v as usize] {
                return false;
            }
            self.move_on(&walk.ball, walk.path[depth - 1], v);
            self.unmeasured += self.changes.len() - end;
            trail.spend(self.changes.len() - end);
        } else {
            self.start_at(walk, v);
            trail.spend(4 * walk.ball.size());
        }
        self.ends.push(self.changes.len());
        depth + 2 + self.usable.most_after(v) >= self.needed
    }

    #[inline]
    fn is_ordered(&self, (): ()) -> bool {
        true
    }

    #[inline]
    fn lateness(&self, walk: &Walk, v: u32, (): ()) -> u32 {
        match self.ways.get(v as usize) {
            _ if v == GOAL => u32::MAX,
            Some(ways) if ways[In] == 1 && walk.ball.is_assembled() => 0,
            Some(ways) => ways[if walk.ball.is_assembled() { Out } else { In }],
            None => 0,
        }
    }

    fn reset(&mut self, _: &Ball, _: Site) -> usize {
        self.ways.clear();
        0
    }

    /// Finds the last chance by bisection.
    fn measure(&mut self, Walk { ball, path, .. }: &Walk) -> usize {
        if path.len() < 2 || self.unmeasured < PASSES_PER_MEASURING * ball.size() {
            return 0;
        }
        let mut steps = 0;
        let mut is_possible = |&depth: &usize| {
            steps += 4 * ball.size();
            depth + 2 + Usable::new(ball, &path[..depth], path[depth]).most_after(path[depth])
                >= self.needed
        };
        if !is_possible(&(path.len() - 1)) {
            let depths: Vec<usize> = (1..path.len() - 1).collect();
            self.last_chance = Some(1 + depths.partition_point(is_possible));
        }
        self.unmeasured = 0;
        steps
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        true
    }
}
