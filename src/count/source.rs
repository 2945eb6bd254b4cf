//! What the passes need of a factor, whether it is an acyclic graph or the states of a core.

use fastrand::Rng;

use super::by_length::ByLength;
use super::passes::{EdgeValues, Level, Poll};
use super::semiring::Semiring;
use crate::graph::{Edge, Vertex};
use crate::reduce::{Problem, Span};
use crate::work::{GaveUp, Halt, Resources};

/// What is to be known of the results of a factor.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    pub problem: &'a Problem,
    pub has_lengths: bool,
    pub then: Then,
}

/// What follows the pass forward.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Then {
    Nothing,
    PassBack,
    /// The same, but there is no other way if that lacks room. So it is not worth waiting for a pass
    /// forward that has filled its tables.
    PassBackOrFail,
}

pub type Read<'a, S> = dyn FnMut(Level<S>, &EdgeValues<S>, &mut Poll) -> Result<(), Halt> + 'a;

/// Results are runs of moves through its states. It numbers the edges of those moves from 0.
pub trait Source<S: Semiring> {
    /// A guess at its part in the work of its term.
    fn size(&self) -> f64;

    /// About the memory that it holds between the two passes.
    fn bytes(&self) -> usize;

    fn edge_count(&self) -> usize;

    /// What an edge stands for.
    fn spans(&self, edge: u32) -> &[Span];

    /// The vertices that all its results pass, and whose factors it leaves to its term.
    fn terminals(&self) -> Vec<Vertex>;

    /// The pass forward: all its results.
    fn forward(&mut self, asked: Asked, resources: &mut Resources) -> Result<ByLength<S>, Halt>;

    /// After that: gives `read` the levels of that pass, the last first.
    fn read_back(
        &mut self,
        asked: Asked,
        resources: &mut Resources,
        read: &mut Read<S>,
    ) -> Result<(), Halt>;

    /// All runs, after a change to what its edges do. This takes no room for levels.
    fn rerun(
        &self,
        _: &dyn Fn(&mut EdgeValues<S>),
        _: Asked,
        _: &mut Resources,
    ) -> Result<ByLength<S>, Halt> {
        Err(GaveUp::NoRoom.into())
    }

    /// How many runs there are for each result.
    fn cover(&self) -> u32 {
        1
    }

    /// A run may stand for the results that a symmetry maps it to. This turns the uses of each edge
    /// by the runs into those by the results.
    fn even_out(&self, _uses: &mut [S]) {}

    /// Likewise turns the edges of a run into those of a uniform one of its results.
    fn shuffle(&self, _edges: &mut [Edge], _: &mut Rng) {}
}
