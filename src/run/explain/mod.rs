//! Tells a person what a query will take. It goes by the plans, and by short tries of them.

mod figures;
mod obstacles;
mod report;
mod tries;

pub use report::explain;
