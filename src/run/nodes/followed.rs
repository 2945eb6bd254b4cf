//! Reads the results of a lister whole, from a trail of its own.

use std::sync::Arc;

use crate::graph::{Graph, Vertex};
use crate::list::{Finder, Finding};
use crate::query::Reading;
use crate::work::{Lister, Outcome, QUANTUM, Trail};

/// A trail of edges, and the last result on it.
pub struct Track {
    pub trail: Trail,
    pub reading: Reading,
    /// So many of its darts are those of the result before.
    pub kept: usize,
}

impl Track {
    pub fn new() -> Self {
        Self { trail: Trail::new(0), reading: Reading::default(), kept: 0 }
    }

    /// Reads the result that is on the trail, at the cost of what it has changed.
    #[inline]
    pub fn read(&mut self, graph: &Graph) {
        let Self { trail, reading, kept } = self;
        let end = trail.end();
        *kept = std::mem::replace(&mut trail.unchanged, end).min(end).saturating_sub(1);
        reading.follow(graph, Vertex(trail.items()[0]), &trail.items()[1..end], *kept);
    }
}

pub struct Followed {
    graph: Arc<Graph>,
    /// Its output is edges.
    lister: Box<dyn Lister>,
    pub track: Track,
}

impl Followed {
    pub fn new(graph: Arc<Graph>, lister: Box<dyn Lister>) -> Self {
        Self { graph, lister, track: Track::new() }
    }

    /// Advances, and charges the steps to another trail.
    #[inline]
    pub fn advance_for(&mut self, payer: &mut Trail) -> Outcome {
        let trail = &mut self.track.trail;
        if payer.pause_before(trail.stretch().saturating_sub(QUANTUM) as usize) {
            return Outcome::Paused;
        }
        let before = trail.steps;
        let outcome = self.lister.advance(trail);
        payer.steps += trail.steps - before;
        payer.end_stretch();
        match outcome {
            Outcome::Found => self.track.read(&self.graph),
            Outcome::Paused => payer.announce(trail.stretch()),
            Outcome::Done => {}
        }
        outcome
    }
}

impl Finder for Followed {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        self.track.trail.want_as(trail);
        self.advance_for(trail).into()
    }

    fn reading(&self) -> &Reading {
        &self.track.reading
    }

    fn bytes_wanted(&self, _: &Trail) -> usize {
        self.lister.bytes_wanted(&self.track.trail)
    }
}
