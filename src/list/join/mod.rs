//! Results under a bound, joined from half paths.

mod half_paths;
mod meet_in_the_middle;

pub use meet_in_the_middle::MeetInTheMiddle;
