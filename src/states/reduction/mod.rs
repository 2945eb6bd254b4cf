//! Reduces a query to cores: its results are a sum of `terms`, each a product of `factor`s.

mod cores;
pub mod factor;
pub mod terms;
