//! How the search keeps each class of condition but lengths and chords, which are its own.

mod budget;
mod change;
mod combined;
mod foresight;
mod min_length;
mod pattern;
mod pruner;
mod several;
mod spread;
mod step;
mod stops;
mod total;

pub use budget::WithinBudget;
pub use change::Changing;
pub use foresight::Foresight;
pub use min_length::MinLength;
pub use pattern::Matching;
pub use pruner::Pruner;
pub use several::Several;
pub use spread::WithinSpread;
pub use step::InStep;
pub use stops::{Heading, StopsInTime};
pub use total::WithinTotal;
