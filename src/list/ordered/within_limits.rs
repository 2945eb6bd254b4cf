//! The lightest way to finish a result within its limits, by A* with labels.

use smallvec::SmallVec;

use super::detour::{Detour, Detours, Unfinished};
use super::labels::Label;
use super::limits::Limit;
use super::tolls::Outset;
use super::tree::{FAR, STOP};
use crate::graph::{Dart, Neighbor};
use crate::reduce::Problem;
use crate::work::Trail;

/// What is left of each limit.
type Left = SmallVec<[u64; 4]>;

impl Detours {
    /// What the darts that lead to a spot leave of each limit, if that may be enough.
    #[inline]
    pub(super) fn left_at(&self, problem: &Problem, darts: &[Dart], spot: u32) -> Option<Left> {
        let left = |limit: &Limit| {
            limit.left_after(problem, darts).filter(|&left| limit.may_suffice(left, spot))
        };
        self.limits.iter().map(left).collect()
    }

    #[inline]
    pub(super) fn breaks_limit(&self, problem: &Problem, darts: &[Dart]) -> bool {
        let darts = darts.strip_suffix(&[STOP]).unwrap_or(darts);
        self.limits.iter().any(|limit| limit.left_after(problem, darts).is_none())
    }

    /// The trees get about as much effort as the labels do.
    pub(super) fn grow_trees_for_labels(
        &mut self,
        problem: &Problem,
        outset: Outset,
        effort: usize,
        trail: &mut Trail,
    ) {
        let Self { tree: Some(tree), stages, limits, tolls, .. } = self else { return };
        tree.grow_until(problem, stages, 2 * effort, FAR, trail);
        for limit in limits.iter_mut() {
            limit.grow_tree(problem, stages, 2 * effort, trail);
        }
        tolls.refine(problem, stages, limits, outset, stages.price() * effort, trail);
    }

    /// Adds the lightest way within what is `left` of each limit. It may cross itself.
    pub(super) fn lightest_within_limits(
        &mut self,
        problem: &Problem,
        Unfinished { start, from, effort, .. }: Unfinished,
        left: &[u64],
        darts: &mut Vec<Dart>,
        trail: &mut Trail,
    ) -> Detour {
        let deadline = trail.steps + (self.stages.price() * effort) as u64;
        self.labels.restart(self.stages.spot_count(), self.tolls.is_empty());
        self.labels.offer(Label::first(from), self.least(from), left);
        while let Some((label, key)) = self.labels.take() {
            let Label { spot, weight, .. } = self.labels.get(label);
            let (v, stage) = self.stages.at(spot);
            let may_stop = problem.goal.may_stop_at(v) && self.stages.is_final(v, stage);
            if start.is_end(problem, v) || may_stop {
                self.labels.append_way(label, darts);
                if may_stop {
                    darts.push(STOP);
                }
                return Detour::Found(weight);
            } else if trail.steps > deadline {
                return Detour::AtLeast(key);
            }
            let outgoing = problem.graph.outgoing(v);
            for &next in outgoing {
                let Some(onward) = self.step(problem, start, stage, next) else { continue };
                let Some(left) = self.left_after_step(problem, label, next, onward) else {
                    continue;
                };
                let weight = weight + problem.reduced_worth(next.dart.edge());
                let key = weight + self.least(onward).max(self.tolls.least(onward, &left));
                let label = Label { spot: onward, weight, before: label, dart: next.dart };
                self.labels.offer(label, key, &left);
            }
            let compared = std::mem::take(&mut self.labels.steps);
            trail.spend(
                self.stages.price() * (4 + (3 + self.tolls.price()) * outgoing.len()) + compared,
            );
        }
        Detour::Impossible
    }

    /// What a label leaves of each limit after a step to a spot, if that may be enough.
    #[inline]
    fn left_after_step(
        &self,
        problem: &Problem,
        label: u32,
        next: Neighbor,
        spot: u32,
    ) -> Option<Left> {
        let after = |(limit, left): (&Limit, &u64)| {
            let left = left.checked_sub(limit.cost(problem, next.dart.edge()));
            left.filter(|&left| limit.may_suffice(left, spot))
        };
        self.limits.iter().zip(self.labels.left(label)).map(after).collect()
    }
}
