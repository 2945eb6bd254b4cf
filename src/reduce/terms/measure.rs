//! What partial results are told apart by. That is their length, unless a bound on small integer
//! weights binds. Then it is their weight, or if lengths matter too, one number that holds both.
//! The passes of a count call that number a length.

use std::sync::Arc;

use crate::distance::UNREACHED;
use crate::graph::{Column, Edge};
use crate::query::{Budget, Class, Classes, Side, Total};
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
    /// What a result may have: in edges, with those that the reductions have added, and in units.
    lengths: Interval,
    weights: Interval,
    /// The edges of each result that the reductions have added.
    added: u32,
}

#[derive(Clone, Copy, Default)]
struct Interval {
    least: i64,
    most: i64,
}

impl Interval {
    #[inline]
    fn contains(self, value: i64) -> bool {
        (self.least..=self.most).contains(&value)
    }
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
        let least = problem.min_length + added;
        let most = problem.max_length.map_or(UNREACHED, |max| max + added);
        Self {
            unit: 1,
            stride: 0,
            each: 1,
            lengths: Interval { least: least.into(), most: most.into() },
            weights: Interval::default(),
            added: problem.inner_length(added),
        }
    }

    /// For results of up to `longest` edges. `None` if their totals could have too many values.
    pub fn of_totals(problem: &Problem, with_lengths: bool, longest: u32) -> Option<Self> {
        let Limits { column: weights, upper, lower } = Limits::of(problem)?;
        let unit = weights.divisor();
        let [lightest, heaviest] =
            weights.extremes().map(|edge| weights.exact(edge) / unit * i128::from(longest));
        let most =
            upper.map_or(heaviest.max(0), |limit| limit.div_euclid(unit).min(heaviest.max(0)));
        let least =
            lower.map_or(lightest.min(0), |limit| (-limit.div_euclid(unit)).max(lightest.min(0)));
        let stride = if with_lengths { i64::from(longest) + 1 } else { 1 };
        let values = if lightest < 0 { heaviest.max(0) - lightest } else { most };
        let clamped = |weight: i128| weight.clamp((-LARGEST).into(), LARGEST.into()) as i64;
        (values <= MOST_VALUES / i128::from(stride)).then(|| Self {
            unit,
            stride,
            each: with_lengths.into(),
            weights: Interval { least: clamped(least), most: clamped(most) },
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
            (self.weights.most + 1) * self.stride - 1
        } else {
            self.lengths.most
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
        let has_length = each == 0 || lengths.contains(self.inner_length(measure));
        !self.is_ruled || (has_length && weights.contains(weight))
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

/// That column, and the exact limit on each side of its total, times the sign of the side.
struct Limits<'a> {
    column: &'a Column,
    upper: Option<i128>,
    lower: Option<i128>,
}

impl<'a> Limits<'a> {
    /// `None` if a total is on another column, or has any leeway.
    fn of(problem: &'a Problem) -> Option<Self> {
        let column = totalled(problem)?;
        let [at_most, at_least] = Side::BOTH.map(|side| problem.conditions.total(side));
        // A reduced budget only repeats the upper limit.
        let budget = problem.conditions.budget().filter(|budget| !budget.is_reduced());
        let fits = |total: &Total| Arc::ptr_eq(&total.column, column) && total.leeway.is_none();
        if !at_most.is_none_or(fits)
            || !at_least.is_none_or(fits)
            || budget.is_some_and(|budget| !Arc::ptr_eq(&budget.column, column))
        {
            return None;
        }
        let uppers = [at_most.and_then(|total| total.limit), budget.map(Budget::exact_limit)];
        let upper = uppers.into_iter().flatten().min();
        Some(Self { column, upper, lower: at_least.and_then(|total| total.limit) })
    }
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
