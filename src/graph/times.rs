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

    /// The latest time whose difference from `time` is at most `span`. Floats are subtracted as
    /// floats, so that this is the very test that a user would write.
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

fn real_deadline(time: Time, span: f64) -> Time {
    let is_within = |later: Time| as_float(later) - as_float(time) <= span;
    let guess = of_float((as_float(time) + span).min(f64::MAX));
    let is_close = is_within(guess - 2) && !is_within(guess + 2);
    let (mut within, mut beyond) =
        if is_close { (guess - 2, guess + 2) } else { (time, of_float(f64::INFINITY)) };
    while within + 1 < beyond {
        let middle = within.midpoint(beyond);
        *(if is_within(middle) { &mut within } else { &mut beyond }) = middle;
    }
    within
}
