//! What partial results are told apart by. That is their length, unless a bound on small integer
//! weights binds. Then it is their weight, or if lengths matter too, one number that holds both.
//! The passes of a count call that number a length.

use std::sync::Arc;

use crate::distance::UNREACHED;
use crate::graph::{Column, Edge};
use crate::query::{Class, Classes, Side};
use crate::reduce::problem::Problem;

/// The most values that the measure of a result may have.
const MOST_VALUES: i128 = 1 << 17;
/// No measure is further from 0.
pub const LARGEST: i64 = 1 << 28;

/// An edge measures `stride` for each `unit` of its weight, and `each` more.
#[derive(Clone, Copy)]
pub struct Measure {
    unit: i128,
    stride: i64,
    each: i64,
    /// The least and the most that a result may have: in edges, with those that the query has
    /// added, and in units.
    lengths: [i64; 2],
    weights: [i64; 2],
    /// The edges of each result that the reductions have added.
    added: u32,
}

/// The measures that some parts of a result may have together.
#[derive(Clone, Copy)]
pub struct Room {
    pub measure: Measure,
    /// What the other parts measure, less the bias of these.
    offset: i64,
    /// No greater measure is wanted.
    pub end: u32,
    /// False if every result is wanted. Measures then need not be carried.
    pub is_ruled: bool,
}

impl Measure {
    /// By length alone.
    pub fn of_lengths(problem: &Problem) -> Self {
        let added = problem.added_length();
        let lengths =
            [problem.min_length + added, problem.max_length.map_or(UNREACHED, |max| max + added)];
        Self {
            unit: 1,
            stride: 0,
            each: 1,
            lengths: lengths.map(i64::from),
            weights: [0; 2],
            added: problem.inner_length(added),
        }
    }

    /// For results of up to `longest` edges. `None` if their totals could have too many values.
    pub fn of_totals(problem: &Problem, with_lengths: bool, longest: u32) -> Option<Self> {
        let (weights, [upper, lower]) = limits(problem)?;
        let unit = weights.divisor();
        let [lightest, heaviest] =
            weights.extremes().map(|edge| weights.exact(edge) / unit * i128::from(longest));
        let most =
            upper.map_or(heaviest.max(0), |limit| limit.div_euclid(unit).min(heaviest.max(0)));
        let least =
            lower.map_or(lightest.min(0), |limit| (-limit.div_euclid(unit)).max(lightest.min(0)));
        let stride = if with_lengths { i64::from(longest) + 1 } else { 1 };
        let values = if lightest < 0 { heaviest.max(0) - lightest } else { most };
        (values <= MOST_VALUES / i128::from(stride)).then(|| Self {
            unit,
            stride,
            each: with_lengths.into(),
            weights: [least, most]
                .map(|weight| weight.clamp((-LARGEST).into(), LARGEST.into()) as i64),
            ..Self::of_lengths(problem)
        })
    }

    pub fn has_weights(&self) -> bool {
        self.stride > 0
    }

    /// What is far too heavy is cut down, and stays too heavy.
    #[inline]
    pub fn of(&self, problem: &Problem, edge: Edge) -> i64 {
        let units = if self.has_weights() {
            (totalled(problem).map_or(0, |column| column.exact(edge)) / self.unit)
                .min(MOST_VALUES / i128::from(self.stride) + 1)
        } else {
            0
        };
        units as i64 * self.stride + self.each
    }

    /// The room of parts whose measures are raised by `bias`, so that none is negative, beside
    /// others that measure `fixed`.
    pub fn room(self, fixed: i64, bias: i64, is_ruled: bool) -> Room {
        let end = if self.has_weights() {
            (self.weights[1] + 1) * self.stride - 1
        } else {
            self.lengths[1]
        };
        let end = if is_ruled {
            (end - fixed + bias).clamp(0, UNREACHED.into()) as u32
        } else {
            UNREACHED
        };
        Room { measure: self, offset: fixed - bias, end, is_ruled }
    }
}

impl Room {
    #[inline]
    pub fn contains(&self, measure: u32) -> bool {
        let Measure { stride, each, lengths, weights, .. } = self.measure;
        let weight = (i64::from(measure) + self.offset).checked_div_euclid(stride).unwrap_or(0);
        let has_length =
            each == 0 || (lengths[0]..=lengths[1]).contains(&self.inner_length(measure));
        !self.is_ruled || (has_length && (weights[0]..=weights[1]).contains(&weight))
    }

    #[inline]
    fn inner_length(&self, measure: u32) -> i64 {
        let whole = i64::from(measure) + self.offset;
        whole.checked_rem_euclid(self.measure.stride).unwrap_or(whole)
    }

    /// The length of a whole result, as the user counts it.
    pub fn length(&self, measure: u32) -> usize {
        self.inner_length(measure) as usize - self.measure.added as usize
    }
}

/// The column of the totals.
#[inline]
fn totalled(problem: &Problem) -> Option<&Arc<Column>> {
    let conditions = &problem.conditions;
    let total = Side::BOTH.into_iter().find_map(|side| conditions.total(side));
    total.map(|total| &total.column).or(conditions.budget().map(|budget| &budget.column))
}

/// That column and the exact limits on both its sides, unless there is another, or any leeway.
fn limits(problem: &Problem) -> Option<(&Arc<Column>, [Option<i128>; 2])> {
    let column = totalled(problem)?;
    let mut limits = [None; 2];
    for (limit, side) in limits.iter_mut().zip(Side::BOTH) {
        if let Some(total) = problem.conditions.total(side) {
            if !Arc::ptr_eq(&total.column, column) || total.leeway.is_some() {
                return None;
            }
            *limit = total.limit;
        }
    }
    // A reduced budget only repeats the upper limit.
    if let Some(budget) = problem.conditions.budget().filter(|budget| !budget.is_reduced()) {
        if !Arc::ptr_eq(&budget.column, column) {
            return None;
        }
        limits[0] = Some(budget.exact_limit().min(limits[0].unwrap_or(i128::MAX)));
    }
    Some((column, limits))
}

/// Whether measures may be able to keep the totals of a problem. The budget of some paths may yet
/// turn out not to bind.
pub fn has_small_totals(problem: &Problem) -> bool {
    let is_cycles = problem.goal.is_cycles();
    let classes = problem
        .conditions
        .classes()
        .set(Class::Budget, is_cycles && problem.conditions.has(Class::Budget));
    !classes.has_any_of(Classes::TOTALS)
        || Measure::of_totals(problem, is_cycles && problem.max_length.is_some(), problem.longest())
            .is_some()
}
