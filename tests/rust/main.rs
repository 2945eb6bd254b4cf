//! The crate's tests, in one binary so that they share their graphs and their oracle.

mod graphs;
mod oracle;

mod listing;
mod optimality;
