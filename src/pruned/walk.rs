//! Where the search stands: what all conditions can see of it.

use super::ball::Ball;
use super::bounds::{DistanceBounds, Hops};

pub struct Walk {
    pub ball: Ball,
    /// `path[0]` is where all walks start, and stays. For cycles it is `NOWHERE`.
    pub path: Vec<u32>,
    /// Which vertices are blocked, and for the others a lower bound on the edges to the goal.
    pub hops: DistanceBounds<Hops>,
    /// What the conditions know depends on so many vertices at the start of the path. When one of
    /// those is taken off, it must be repaired.
    pub settled: usize,
    /// The vertices that were blocked before the path got to them, and where those of each vertex
    /// of the path start. Only a condition that `blocks_ahead` adds to these.
    pub blocked_ahead: Vec<u32>,
    pub blocked_from: Vec<usize>,
}

impl Walk {
    pub fn new(ball: Ball, hops: Hops) -> Self {
        let (path, blocked_ahead, blocked_from) = Default::default();
        let hops = DistanceBounds::new(hops);
        Self { ball, path, hops, settled: 1, blocked_ahead, blocked_from }
    }

    /// Starts afresh in a newly grown ball.
    pub fn reset(&mut self, start: u32) {
        self.hops.reset(&self.ball);
        self.hops.block(start);
        self.path.clear();
        self.path.push(start);
        self.blocked_ahead.clear();
        self.blocked_from.clear();
        self.settled = 1;
    }
}
