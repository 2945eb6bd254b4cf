//! Tells of one edge after another whether some result has it. Such a result is a *witness* for all
//! its edges.
//!
//! A path is grown from the edge at both its *tips*. The way from a tip to its end of the result is
//! a *leg*. As a rule the lightest two legs make a result at once. If either has no way at all, the
//! edge is in none. Else the path takes one more step, each in turn, and tries again.
//!
//! | File | Job |
//! | --- | --- |
//! | `search.rs`, `conflict.rs` | That search, and a second way for it to branch |
//! | `course.rs`, `clock.rs` | Where results start and end, and what they may spend; their times |
//! | `path.rs` | The path so far, and the steps that it allows |
//! | `leg.rs`, `guide.rs` | The search for a leg, and the distances that lead it |

mod clock;
mod conflict;
mod course;
mod guide;
mod leg;
mod path;
mod search;

pub use search::{Effort, Verdict, Witnesses};
