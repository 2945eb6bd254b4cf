//! A pruner for a rule whose bound is a table that cannot be repaired, only made anew.
//!
//! The *lasting* table holds for all walks of the ball, and is made once the search has shown that
//! it will take longer than that does. When the search is fruitless, a *near* table is made for the
//! walks that go on from the present path. As long as that rules out each step, the search backs up
//! and has it made again. So it leaves a dead end in polynomial time.

use super::pruner::Pruner;
use crate::graph::Dart;
use crate::list::pruned::ball::Ball;
use crate::list::pruned::walk::{Site, Walk};
use crate::work::Trail;

/// The lasting table is made after one step into a vertex for so many arcs of the ball.
const ARCS_PER_STEP: usize = 16;

/// A rule on the values of a walk's arcs.
pub trait Foreseen: Send + 'static {
    type Carried: Copy + Default + Send;
    type Table: Default + Send;

    fn start(&self, darts: &[Dart]) -> Option<Self::Carried>;

    /// The value after the arc at a place, and whether the rule allows that arc.
    fn step(&self, before: Self::Carried, place: usize) -> (Self::Carried, bool);

    fn reset(&mut self, ball: &Ball, site: Site);

    /// Makes the table for the walks that keep to `is_free` vertices, and that go on from one that
    /// has carried a value, if that is given. Returns the steps taken.
    fn fill(
        &mut self,
        table: &mut Self::Table,
        ball: &Ball,
        after: Option<Self::Carried>,
        is_free: impl Fn(u32) -> bool,
    ) -> usize;

    /// Whether a walk that has come to `v` may get to the goal with the edges that it has `left`.
    fn is_hopeful(table: &Self::Table, v: u32, carried: Self::Carried, left: u32) -> bool;
}

pub struct Foresight<R: Foreseen> {
    rule: R,
    lasting: R::Table,
    /// The steps into a vertex that are still to come before that is made, or `None` once it is.
    until_lasting: Option<usize>,
    near: R::Table,
    /// The vertices of the path that the near table was made for, if it holds.
    near_depth: Option<usize>,
    /// True from a fruitless stretch of the search until a near table has allowed a step.
    is_lost: bool,
    /// What was carried to each vertex of the path after its first.
    along_path: Vec<R::Carried>,
}

impl<R: Foreseen> Foresight<R> {
    pub fn new(rule: R) -> Self {
        Self {
            rule,
            lasting: R::Table::default(),
            until_lasting: None,
            near: R::Table::default(),
            near_depth: None,
            is_lost: false,
            along_path: Vec::new(),
        }
    }

    #[cold]
    fn fill_lasting(&mut self, walk: &Walk) -> usize {
        self.until_lasting = None;
        self.rule.fill(&mut self.lasting, &walk.ball, None, |v| v != walk.path[0])
    }

    #[cold]
    fn fill_near(&mut self, walk: &Walk) -> usize {
        self.near_depth = Some(walk.path.len());
        // Where chords block vertices ahead, some of those are still to be entered.
        let mut is_free = vec![true; walk.ball.len()];
        for &v in &walk.path {
            is_free[v as usize] = false;
        }
        let after = self.along_path.last().copied();
        self.rule.fill(&mut self.near, &walk.ball, after, |v| is_free[v as usize])
    }
}

impl<R: Foreseen> Pruner for Foresight<R> {
    type Carried = R::Carried;

    fn start(&self, darts: &[Dart]) -> Option<R::Carried> {
        self.rule.start(darts)
    }

    #[inline]
    fn step(&self, _: &Walk, before: R::Carried, place: usize, _: u32) -> (R::Carried, bool) {
        self.rule.step(before, place)
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, carried: R::Carried, trail: &mut Trail) -> bool {
        let depth = walk.path.len();
        self.along_path.truncate(depth - 1);
        self.near_depth.take_if(|made_at| *made_at > depth);
        match &mut self.until_lasting {
            Some(0) => trail.spend(self.fill_lasting(walk)),
            Some(steps) => *steps -= 1,
            None => {}
        }
        let is_hopeful = |table| R::is_hopeful(table, v, carried, walk.left());
        if self.until_lasting.is_none() && !is_hopeful(&self.lasting) {
            return false;
        }
        if self.is_lost && depth > 1 && self.near_depth != Some(depth) {
            trail.spend(self.fill_near(walk));
        }
        if self.near_depth.is_some() && !R::is_hopeful(&self.near, v, carried, walk.left()) {
            return false;
        }
        self.is_lost = false;
        self.along_path.push(carried);
        true
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        self.rule.reset(ball, site);
        self.until_lasting = Some(8 + ball.size() / ARCS_PER_STEP);
        self.near_depth = None;
        self.is_lost = false;
        ball.size()
    }

    fn measure(&mut self, walk: &Walk) -> usize {
        if walk.path.len() == 1 {
            return 0;
        } else if self.until_lasting.is_some() {
            return self.fill_lasting(walk);
        }
        self.is_lost = true;
        0
    }
}
