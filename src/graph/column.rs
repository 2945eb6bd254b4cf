//! A value for each edge: a weight, a time, or any other number that a condition is about.
//!
//! Values are added as integers, so that the order of adding never matters. They are compared as
//! integers too, which have the same order.

use std::sync::{Arc, OnceLock};

use super::adjacency::Adjacency;
use super::ids::Edge;
use super::numbers::{Number, Numbers, TOLERANCE, UNBOUNDED};
use super::potentials::{NegativeCycle, Potentials};
use super::scale::Scale;
use super::timeline::{Time, Timeline};

/// An edge beyond the last value adds nothing to a sum.
#[derive(Debug)]
pub struct Column {
    pub(crate) numbers: Numbers,
    /// All that follows is found on first use.
    scale: OnceLock<Scale>,
    extremes: OnceLock<[Edge; 2]>,
    extent: OnceLock<Sizes>,
    divisor: OnceLock<i128>,
    heaviest_result: OnceLock<f64>,
    potentials: OnceLock<Result<Potentials, NegativeCycle>>,
    timeline: OnceLock<Arc<Timeline>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// The least `exact` value above 0, and the sum of all their sizes.
    pub least: i128,
    pub total: i128,
}

impl Column {
    pub(crate) fn new(numbers: Numbers) -> Self {
        Self {
            numbers,
            scale: OnceLock::new(),
            extremes: OnceLock::new(),
            extent: OnceLock::new(),
            divisor: OnceLock::new(),
            heaviest_result: OnceLock::new(),
            potentials: OnceLock::new(),
            timeline: OnceLock::new(),
        }
    }

    /// The lightest edge and the heaviest. They are the same one if all weigh the same.
    pub(crate) fn extremes(&self) -> [Edge; 2] {
        *self.extremes.get_or_init(|| {
            let better = |[low, high]: [usize; 2], i| {
                [
                    if self.numbers.is_less(i, low) { i } else { low },
                    if self.numbers.is_less(high, i) { i } else { high },
                ]
            };
            (0..self.numbers.len()).fold([0; 2], better).map(|i| Edge(i as u32))
        })
    }

    pub(crate) fn has_negative(&self) -> bool {
        self.rounded(self.extremes()[0]) < 0.0
    }

    /// The greatest common divisor of the `exact` weights, or 1 if they are all 0.
    pub(crate) fn divisor(&self) -> i128 {
        *self.divisor.get_or_init(|| {
            let mut divisor = 0;
            for edge in (0..self.numbers.len() as u32).map(Edge) {
                let mut other = self.exact(edge).abs();
                while divisor != 0 {
                    (other, divisor) = (divisor, other % divisor);
                }
                divisor = other;
            }
            divisor.max(1)
        })
    }

    /// The greatest `exact` weight, times `sign`, of a result that keeps a bound: an upper one if
    /// the sign is 1, and a lower one if it is -1.
    pub(crate) fn limit(&self, bound: Number, sign: i8) -> i128 {
        let signed = f64::from(sign) * bound.rounded();
        if signed.is_infinite() {
            return signed.signum() as i128 * UNBOUNDED;
        }
        match (self.scale(), bound) {
            (Some(scale), _) => scale.limit((signed + TOLERANCE * signed.abs()).min(f64::MAX)),
            (None, Number::Whole(bound)) => i128::from(sign) * bound,
            (None, Number::Real(_)) => (signed.floor() as i128).clamp(-UNBOUNDED, UNBOUNDED),
        }
    }

    /// If the weights are floats, and each sum is its `exact` one times some float: that float.
    pub(crate) fn unit(&self) -> Option<f64> {
        self.scale()?.unit()
    }

    /// Whether the weights span so wide a range that `exact` rounds some by more than the tolerance.
    #[cfg(feature = "python")]
    pub(crate) fn are_too_wide(&self) -> bool {
        let Numbers::Real(all) = &self.numbers else { return false };
        let sizes = all.iter().map(|weight| weight.abs()).filter(|&size| size > 0.0);
        let least = sizes.clone().fold(f64::MAX, f64::min);
        let largest = sizes.fold(0.0, f64::max);
        // One unit serves for any range within this, so most graphs need no scale yet.
        largest / least > 1e16 && self.scale().is_some_and(|scale| scale.loss > TOLERANCE)
    }

    pub(crate) fn extent(&self) -> Sizes {
        *self.extent.get_or_init(|| {
            let all = (0..self.numbers.len() as u32).map(|edge| self.exact(Edge(edge)));
            let least = all.clone().filter(|&weight| weight > 0).min().unwrap_or(1);
            Sizes { least, total: all.map(i128::abs).sum() }
        })
    }

    /// But for rounding, no path or cycle weighs more: each vertex is left by its heaviest edge.
    pub(crate) fn heaviest_result(&self, graph: &Adjacency) -> f64 {
        let find = || {
            let heaviest = |v| {
                let weights = graph.outgoing(v).iter().map(|next| self.rounded(next.dart.edge()));
                weights.fold(0.0, f64::max)
            };
            let total = graph.edges().map(|edge| self.rounded(edge)).sum();
            graph.vertices().map(heaviest).sum::<f64>().min(total)
        };
        *self.heaviest_result.get_or_init(find)
    }

    /// If the graph is directed, each arc has a value, and no cycle is negative.
    pub(crate) fn potentials(&self, graph: &Adjacency) -> Option<&Potentials> {
        self.potentials_or_cycle(graph)?.as_ref().ok()
    }

    /// If the graph is directed, each arc has a value, and some cycle is negative: the arcs of one.
    pub(crate) fn negative_cycle(&self, graph: &Adjacency) -> Option<&[Edge]> {
        self.potentials_or_cycle(graph)?.as_ref().err().map(|cycle| &cycle.0[..])
    }

    fn potentials_or_cycle(&self, graph: &Adjacency) -> Option<&Result<Potentials, NegativeCycle>> {
        let find = || Potentials::new(graph, graph.edges().map(|edge| self.exact(edge)).collect());
        let applies = graph.is_directed() && self.numbers.len() == graph.edge_count();
        applies.then(|| self.potentials.get_or_init(find))
    }

    /// A weight as the nearest float.
    pub(crate) fn rounded(&self, edge: Edge) -> f64 {
        match &self.numbers {
            Numbers::Whole(all) => all.get(edge.0 as usize).map_or(0.0, |&weight| weight as f64),
            Numbers::Real(all) => all.get(edge.0 as usize).copied().unwrap_or(0.0),
        }
    }

    pub(crate) fn scale(&self) -> Option<&Scale> {
        let Numbers::Real(all) = &self.numbers else { return None };
        Some(self.scale.get_or_init(|| Scale::new(all)))
    }

    /// A weight as an integer. Sums of these compare as those of the weights do.
    #[inline]
    pub(crate) fn exact(&self, edge: Edge) -> i128 {
        match &self.numbers {
            Numbers::Whole(all) => all.get(edge.0 as usize).map_or(0, |&weight| weight.into()),
            Numbers::Real(all) => {
                let integers = &self.scale.get_or_init(|| Scale::new(all)).integers;
                integers.get(edge.0 as usize).copied().unwrap_or(0)
            }
        }
    }

    /// An `exact` weight, as potentials reduce it if they have been found.
    #[inline]
    pub(crate) fn reduced(&self, edge: Edge) -> i128 {
        match self.potentials.get() {
            Some(Ok(potentials)) => potentials.reduced.get(edge.0 as usize).copied().unwrap_or(0),
            _ => self.exact(edge),
        }
    }

    /// The edges of the graph in order of their values.
    pub(crate) fn timeline(&self, graph: &Adjacency) -> &Arc<Timeline> {
        self.timeline.get_or_init(|| Arc::new(Timeline::new(graph, |edge| self.time(edge))))
    }

    /// A value as an integer that has the same order.
    #[inline]
    pub(crate) fn time(&self, edge: Edge) -> Time {
        match &self.numbers {
            Numbers::Whole(all) => all[edge],
            Numbers::Real(all) => of_float(all[edge]),
        }
    }

    /// `time`, unless the edge is one that a reduction has added.
    #[inline]
    pub(crate) fn time_if_any(&self, edge: Edge) -> Option<Time> {
        ((edge.0 as usize) < self.numbers.len()).then(|| self.time(edge))
    }

    /// The latest time whose difference from `time` is at most `span`.
    #[inline]
    pub(crate) fn deadline(&self, time: Time, span: Number) -> Time {
        match (&self.numbers, span) {
            (Numbers::Whole(_), Number::Whole(span)) => clamped(i128::from(time) + span),
            _ => real_deadline(time, span.rounded()),
        }
    }

    /// The earliest time whose difference from `time` is at least `span`.
    #[inline]
    pub(crate) fn earliest(&self, time: Time, span: Number) -> Time {
        match (&self.numbers, span) {
            (Numbers::Whole(_), Number::Whole(span)) => clamped(i128::from(time) + span),
            _ => negated(real_deadline(negated(time), -span.rounded())),
        }
    }

    /// The last time that is at most `ratio` times this one if `sign` is 1, and the first that is
    /// at least that if it is -1. Neither factor is negative.
    #[inline]
    pub(crate) fn multiple(&self, time: Time, ratio: Number, sign: i8) -> Time {
        let widened = |value: f64| value * ratio.rounded() * (1.0 + f64::from(sign) * TOLERANCE);
        match (&self.numbers, ratio) {
            (Numbers::Whole(_), Number::Whole(ratio)) => {
                let ratio = Time::try_from(ratio).unwrap_or(Time::MAX);
                ratio.saturating_mul(time)
            }
            (Numbers::Whole(_), _) => {
                // A cast rounds down, and unlike `floor` and `ceil` it needs no call.
                let product = widened(time as f64);
                let whole = product as Time;
                whole.saturating_add(Time::from(sign < 0 && (whole as f64) < product))
            }
            (Numbers::Real(_), _) => of_float(widened(to_float(time))),
        }
    }
}

#[inline]
fn clamped(time: i128) -> Time {
    time.clamp(Time::MIN.into(), Time::MAX.into()) as Time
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

fn to_float(time: Time) -> f64 {
    f64::from_bits(flipped(time) as u64)
}

fn negated(time: Time) -> Time {
    of_float(-to_float(time))
}

/// A float stands for any number that rounds to it, so 0.4 is within 0.3 of 0.1. Only a whole time,
/// and a span of 0, are taken as exact. The deadline never falls as the time rises.
fn real_deadline(time: Time, span: f64) -> Time {
    if span == 0.0 {
        return time;
    }
    let time = to_float(time);
    let latest = if time.fract() == 0.0 { time } else { time.next_up() };
    of_float((latest + span.next_up()).min(f64::MAX))
}
