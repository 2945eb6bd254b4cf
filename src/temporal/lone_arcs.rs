//! Counts the results of a piece that has no parallel edges. No choices need be kept then, each arc
//! knows the arcs that can follow it, and the last edge of a result is added without a step.

use super::bundles::{Bundle, Bundles};
use super::pieces::Pieces;
use crate::work::{Step, Trail};

#[derive(Clone, Copy, Default)]
struct Arc {
    to: u32,
    hops: u32,
    /// The arcs that can follow it, but for one to the end, and whether that can.
    onward: [u32; 2],
    closes: u32,
}

#[derive(Default)]
pub struct LoneArcs {
    arcs: Vec<Arc>,
    /// For each member: where its arcs start.
    first: Vec<u32>,
    /// For each edge of the path: its head, and the arcs from there that are still to be tried.
    stack: Vec<(u32, [u32; 2])>,
    depth: usize,
    is_on_path: Vec<bool>,
    /// The results of each length.
    counts: Vec<u64>,
    most: u32,
}

impl LoneArcs {
    /// Takes a piece whose results have one end and need no test there, unless it has parallel
    /// edges.
    pub fn load(&mut self, piece: &Bundles, Pieces { rules, events, .. }: &Pieces) {
        let Bundles { members, bundles, arcs, .. } = piece;
        if bundles.len() <= events.len() || events.len() < 16 {
            return;
        }
        let is_closing = |bundle: &&Bundle| members[bundle.to as usize].is_end;
        let out_of = |v: usize| &bundles[members[v].start as usize..members[v].end as usize];
        self.first.clear();
        self.first.push(1);
        (0..members.len()).for_each(|v| {
            self.first.push(
                self.first[v] + out_of(v).iter().filter(|own| !is_closing(own)).count() as u32,
            )
        });
        let others = (1..members.len()).flat_map(out_of).filter(|own| !is_closing(own));
        // For a path the first bundle is among those of its root too.
        let skipped = self.first[1] - 1;
        self.arcs.clear();
        self.arcs.extend([&bundles[0]].into_iter().chain(others).map(|bundle| {
            let (arc, first) =
                (arcs[bundle.start as usize], self.first[bundle.to as usize] - skipped);
            let (mut onward, mut closes) = ([first; 2], 0);
            for next in out_of(bundle.to as usize)
                .iter()
                .take_while(|next| next.last_time >= arc.time + rules.timing.gap())
            {
                let is_late = next.last_time > arc.until;
                closes += u32::from(is_closing(&next) && !is_late);
                onward = [
                    onward[0] + u32::from(!is_closing(&next) && is_late),
                    onward[1] + u32::from(!is_closing(&next)),
                ];
            }
            Arc { to: bundle.to, hops: bundle.hops, onward, closes }
        }));
        self.stack.resize(members.len() + 1, (0, [0; 2]));
        self.is_on_path.clear();
        self.is_on_path.resize(members.len(), false);
        self.counts.clear();
        self.counts.resize(members.len() + 2, 0);
        (self.stack[0], self.depth, self.most) = ((0, [0, 1]), 1, rules.most);
    }

    /// Counts until it is done, and then passes over its results. `Found` means that it has given
    /// up, since it is fruitless and blocks nothing.
    #[inline(never)]
    pub fn advance(&mut self, trail: &mut Trail) -> Step {
        const STRETCH: usize = 1 << 15;
        let (arcs, stack, is_on_path, counts) =
            (&self.arcs[..], &mut self.stack[..], &mut self.is_on_path[..], &mut self.counts[..]);
        let (mut depth, mut found) = (self.depth, 0);
        let (mut at, [mut next, mut end]) = stack[depth - 1];
        for step in 0..STRETCH {
            while next == end {
                if depth == 1 {
                    trail.spend(2 * step);
                    let lengths = counts
                        .iter()
                        .enumerate()
                        .take(self.most as usize + 1)
                        .filter(|&(_, &count)| count > 0);
                    lengths.for_each(|(length, &count)| trail.pass_over(1 + length, count));
                    self.depth = 0;
                    return Step::Done;
                }
                is_on_path[at as usize] = false;
                depth -= 1;
                (at, [next, end]) = stack[depth - 1];
            }
            let arc = arcs[next as usize];
            next += 1;
            let is_open = !is_on_path[arc.to as usize] & (depth as u32 + arc.hops <= self.most + 1);
            counts[depth + 1] += u64::from(arc.closes * u32::from(is_open));
            found |= arc.closes * u32::from(is_open);
            if is_open & (arc.onward[0] < arc.onward[1]) {
                stack[depth - 1] = (at, [next, end]);
                (at, [next, end], depth) = (arc.to, arc.onward, depth + 1);
                is_on_path[at as usize] = true;
            }
        }
        stack[depth - 1] = (at, [next, end]);
        trail.spend(2 * STRETCH);
        self.depth = if found > 0 { depth } else { 0 };
        if found > 0 { Step::Paused } else { Step::Found }
    }

    pub fn is_at_work(&self) -> bool {
        self.depth > 0
    }
}
