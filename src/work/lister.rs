//! The one interface through which every method hands over its results.

use super::halt::GaveUp;
use super::trail::{Outcome, Trail};

/// A method that is under way. Each of its results is the trail, as it stands after `Outcome::Found`.
pub trait Lister: Send {
    /// Works until there is a result, or a pause is due, or there are no more results.
    fn advance(&mut self, trail: &mut Trail) -> Outcome;

    /// After a pause: about how much more memory the next `advance` may take.
    fn bytes_wanted(&self, trail: &Trail) -> usize {
        trail.bytes_for_stretch()
    }
}

/// A lister of cycles that can share the roots with another.
pub trait RootLister: Lister {
    /// At the start, or when it is done: turns to the cycles of one later root, and of no other.
    fn take_root(&mut self, rank: u32, trail: &mut Trail) -> Result<(), GaveUp>;

    /// When it is done: the cycles by which the root has earned its steps.
    fn gains(&self) -> u64 {
        0
    }
}
