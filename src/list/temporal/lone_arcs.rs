//! Counts the results of a piece that has no parallel edges. No choices need be kept then, each arc
//! knows the arcs that can follow it, and the last edge of a result is added without a step.

use super::bundles::{Bundle, Bundles};
use super::pieces::Pieces;
use crate::list::backtracking::{Backtracking, Taken, Tree};
use crate::work::{GaveUp, Lister, Outcome, Trail};

/// It gives up if so many steps find nothing, since it blocks no dead end.
const PATIENCE: u64 = 1 << 16;

#[derive(Clone, Copy, Default)]
struct LoneArc {
    to: u32,
    hops: u32,
    /// The arcs that can follow it, but for one to the end, and whether that can.
    first: u32,
    end: u32,
    closes: u32,
}

#[derive(Default)]
struct Arcs {
    arcs: Vec<LoneArc>,
    /// The head of each arc of the path, and for each member the depth at which it was last there.
    path: Vec<u32>,
    depths: Vec<u32>,
    /// The results of each length.
    counts: Vec<u64>,
    most: u32,
}

impl Tree for Arcs {
    #[inline(always)]
    fn take(&mut self, place: u32, depth: u32, trail: &mut Trail) -> Taken {
        let arc = self.arcs[place as usize];
        trail.spend(1);
        let last_depth = self.depths[arc.to as usize];
        let is_on_path = (last_depth < depth) & (self.path[last_depth as usize] == arc.to);
        let is_open = !is_on_path & (depth + arc.hops <= self.most);
        self.counts[depth as usize + 2] += u64::from(arc.closes * u32::from(is_open));
        if !(is_open & (arc.first < arc.end)) {
            return Taken::No;
        }
        self.path[depth as usize] = arc.to;
        self.depths[arc.to as usize] = depth;
        Taken::Yes { successors: arc.first..arc.end, is_result: false }
    }
}

#[derive(Default)]
pub struct LoneArcs {
    search: Backtracking<Arcs>,
    /// For each member: where its arcs start.
    first: Vec<u32>,
    pub is_at_work: bool,
    /// The steps since it was last judged, and the results by then.
    unjudged: u64,
    found: u64,
}

impl LoneArcs {
    /// Takes a piece whose results have one end and need no test there, unless it has parallel
    /// edges.
    pub fn load(&mut self, piece: &Bundles, Pieces { rules, events, .. }: &Pieces) {
        let Bundles { members, bundles, arcs: moments, .. } = piece;
        if bundles.len() <= events.len() || events.len() < 16 {
            return;
        }
        let is_closing = |bundle: &Bundle| members[bundle.to as usize].is_end;
        let out_of = |v: usize| &bundles[members[v].start as usize..members[v].end as usize];
        let onward = |v: usize| out_of(v).iter().filter(|bundle| !is_closing(bundle));
        // The root has only the first bundle, and nothing leads back to it.
        self.first.clear();
        self.first.extend([1, 1]);
        for v in 1..members.len() {
            self.first.push(self.first[v] + onward(v).count() as u32);
        }
        let tree = &mut self.search.tree;
        tree.arcs.clear();
        for bundle in [&bundles[0]].into_iter().chain((1..members.len()).flat_map(onward)) {
            let moment = moments[bundle.start as usize];
            let first = self.first[bundle.to as usize];
            let mut arc =
                LoneArc { to: bundle.to, hops: bundle.hops, first, end: first, closes: 0 };
            let ready = moment.time + rules.step.gap();
            for next in out_of(bundle.to as usize).iter().take_while(|next| next.last_time >= ready)
            {
                let is_late = next.last_time > moment.until;
                arc.closes += u32::from(is_closing(next) && !is_late);
                arc.first += u32::from(!is_closing(next) && is_late);
                arc.end += u32::from(!is_closing(next));
            }
            tree.arcs.push(arc);
        }
        tree.path.resize(tree.path.len().max(members.len() + 1), 0);
        tree.depths.resize(tree.depths.len().max(members.len()), 0);
        tree.counts.clear();
        tree.counts.resize(members.len() + 3, 0);
        tree.most = rules.most;
        self.search.start(0..1);
        self.is_at_work = true;
        self.unjudged = 0;
        self.found = 0;
    }

    /// Counts until it is done, and then passes over its results.
    #[inline(never)]
    pub fn advance(&mut self, trail: &mut Trail) -> Result<Outcome, GaveUp> {
        let before = trail.steps;
        let outcome = self.search.advance(trail);
        let Arcs { counts, most, .. } = &self.search.tree;
        self.unjudged += trail.steps - before;
        if outcome == Outcome::Done {
            self.is_at_work = false;
            let lengths = counts.iter().enumerate().take(*most as usize + 1);
            for (length, &count) in lengths.filter(|&(_, &count)| count > 0) {
                trail.pass_over(1 + length, count);
            }
        } else if self.unjudged >= PATIENCE {
            let found = counts.iter().sum();
            if found == self.found {
                self.is_at_work = false;
                return Err(GaveUp::Fruitless);
            }
            self.found = found;
            self.unjudged = 0;
        }
        Ok(outcome)
    }
}
