//! Two ways to put results in order: by rising weight, or by rising length without weights.

mod bands;
mod branches;
mod by_stops;
mod detour;
mod deviations;
mod labels;
mod limits;
mod measure;
mod tolls;
mod tree;
mod within_limits;

pub use bands::Bands;
pub use deviations::Deviations;
