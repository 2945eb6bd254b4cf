//! The one interface through which every method hands over its results.

use super::{Step, Trail};

/// A method that is under way. Each of its results is the trail, as it stands after `Step::Found`.
pub trait Lister: Send {
    /// Works until there is a result, or a pause is due, or there are no more results.
    fn advance(&mut self, trail: &mut Trail) -> Step;

    /// After a pause: about how much more memory the next `advance` may take.
    fn bytes_wanted(&self, trail: &Trail) -> usize {
        // A long stretch builds a certificate or a ball, which take this much for each step.
        96 * trail.stretch().saturating_sub(super::QUANTUM) as usize
    }
}

/// A lister of cycles that can share the roots with another.
pub trait RootLister: Lister {
    /// At the start, or when it is done: turns to the cycles of one later root, and of no other.
    fn take_root(&mut self, rank: u32);
}
