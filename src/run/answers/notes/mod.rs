//! What a listing keeps of its results, for a tally. Each looks only at what a result changes.

mod by_length;
mod counts;
mod ends;
mod prefixes;
mod sums;
mod taking;

pub use counts::CountNotes;
pub use ends::EndNotes;
pub use sums::SumNotes;
pub use taking::Notes;
