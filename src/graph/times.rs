//! The times of edges. Integers and floats alike are held as integers that have the same order.

use super::{Edge, Number, Numbers};

/// A time. No edge has the least or the greatest.
pub type Time = i64;

#[derive(Clone, Debug)]
pub struct Times {
    all: Vec<Time>,
    is_real: bool,
}

/// Turns the bits of a float into its place in order, and back.
#[inline]
fn flipped(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

fn of_float(time: f64) -> Time {
    // Adding 0 makes the two zeros one.
    flipped((time + 0.0).to_bits() as i64)
}

fn as_float(time: Time) -> f64 {
    f64::from_bits(flipped(time) as u64)
}

impl Times {
    pub fn new(numbers: Numbers) -> Self {
        match numbers {
            Numbers::Whole(all) => Self { all, is_real: false },
            Numbers::Real(all) => {
                Self { all: all.into_iter().map(of_float).collect(), is_real: true }
            }
        }
    }

    #[inline]
    pub fn of(&self, edge: Edge) -> Time {
        self.all[edge]
    }

    /// The times as they were given.
    #[cfg(feature = "python")]
    pub fn numbers(&self) -> Numbers {
        if self.is_real {
            Numbers::Real(self.all.iter().copied().map(as_float).collect())
        } else {
            Numbers::Whole(self.all.clone())
        }
    }

    /// The latest time whose difference from `time` is at most `span`.
    #[inline]
    pub fn deadline(&self, time: Time, span: Option<Number>) -> Time {
        match span {
            None => Time::MAX,
            Some(Number::Whole(span)) if !self.is_real => {
                (i128::from(time) + span).min(Time::MAX.into()) as Time
            }
            Some(span) => real_deadline(time, span.rounded()),
        }
    }
}

/// A float stands for any number that rounds to it, so 0.4 is within 0.3 of 0.1. Only a whole time,
/// and a span of 0, are taken as exact. The deadline never falls as the time rises.
fn real_deadline(time: Time, span: f64) -> Time {
    if span == 0.0 {
        return time;
    }
    let time = as_float(time);
    let latest = if time.fract() == 0.0 { time } else { time.next_up() };
    of_float((latest + span.next_up()).min(f64::MAX))
}
