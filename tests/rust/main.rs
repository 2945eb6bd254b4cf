//! The crate's tests, in one binary so that they share their graphs and their oracle.

mod graphs;
mod oracle;

mod bounded;
mod listing;
mod optimality;
mod parts;
mod tallies;
