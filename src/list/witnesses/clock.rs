//! The times of a leg. A cycle is grown from any of its edges, so its time may start over once.

use super::course::Course;
use crate::graph::{Direction, Edge, In, Out, Time};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Clock {
    /// That of the last edge by which the leg has grown.
    pub time: Time,
    has_started_over: bool,
}

impl Clock {
    pub fn at(course: &Course, edge: Edge) -> Self {
        let time = course.problem.conditions.step().map_or(0, |step| step.column.time(edge));
        Self { time, has_started_over: false }
    }

    /// After one more edge, if that may follow. `other` is the clock of the other leg.
    #[inline]
    pub fn after(self, course: &Course, side: Direction, edge: Edge, other: Self) -> Option<Self> {
        let conditions = &course.problem.conditions;
        let Some(step) = conditions.step() else { return Some(self) };
        let time = step.column.time(edge);
        let follows =
            |first: Time, second| (first + step.gap()..=step.until(first)).contains(&second);
        let are_near = |first, last| conditions.window().is_none_or(|it| last <= it.until(first));
        let is_before_first = time + step.gap() <= other.time;
        let goes_on = match side {
            In => follows(time, self.time) && are_near(time, other.time),
            Out if self.has_started_over => follows(self.time, time) && is_before_first,
            Out => follows(self.time, time) && are_near(other.time, time),
        };
        if goes_on {
            return Some(Self { time, ..self });
        }
        let may_start_over = course.is_cycles && !self.has_started_over && is_before_first;
        (may_start_over && are_near(time, self.time))
            .then_some(Self { time, has_started_over: true })
    }

    /// Whether a leg with this clock can go on in every way that one with the other can.
    #[inline]
    pub fn is_as_good_as(self, other: Self, course: &Course, side: Direction) -> bool {
        let may_wait = course.problem.conditions.step().is_none_or(|step| step.max.is_none());
        let is_earlier = if side == Out { self.time < other.time } else { self.time > other.time };
        self == other || (may_wait && is_earlier && self.has_started_over == other.has_started_over)
    }
}
