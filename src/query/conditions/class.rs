//! The classes of condition that a method can declare that it honours.

use std::ops::{BitOr, Sub};

/// A query has at most one condition of each class before `MoreBudgets`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    MinLength,
    MaxLength,
    /// Only some of the results are wanted, by their keys.
    Part,
    Avoided,
    Stops,
    AnyStop,
    Chordless,
    /// A kind that distances define.
    Rings,
    Budget,
    AtMost,
    AtLeast,
    Step,
    /// A spread on the column of the step.
    Window,
    Pattern,
    /// A result can be read in several ways, and more than a step decides in which it is listed.
    Readings,
    /// The budgets after the first, and the totals after the first of their side.
    MoreBudgets,
    MoreTotals,
    Changes,
    /// The spreads that are no window.
    Spreads,
    /// What no method knows: a new kind of condition, or a second one of any other class.
    Other,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Classes(u32);

impl Classes {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);
    /// What the reduction of a cell keeps, so that a search need not.
    pub const OF_CELLS: Self = Self::of(&[Class::Part, Class::Avoided]);
    pub const LENGTHS: Self = Self::of(&[Class::MinLength, Class::MaxLength]);
    pub const TOTALS: Self = Self::of(&[Class::Budget, Class::AtMost, Class::AtLeast]);
    /// The rules on values of which a query can have any number.
    pub const FURTHER_RULES: Self =
        Self::of(&[Class::MoreBudgets, Class::MoreTotals, Class::Changes, Class::Spreads]);

    pub const fn of(classes: &[Class]) -> Self {
        Self::NONE.and(classes)
    }

    pub const fn and(mut self, mut classes: &[Class]) -> Self {
        while let [class, rest @ ..] = classes {
            self.0 |= 1 << *class as u32;
            classes = rest;
        }
        self
    }

    /// With or without one class.
    #[inline]
    pub fn set(self, class: Class, is_there: bool) -> Self {
        Self(self.0 & !(1 << class as u32) | u32::from(is_there) << class as u32)
    }

    #[inline]
    pub fn has(self, class: Class) -> bool {
        self.0 >> class as u32 & 1 == 1
    }

    #[inline]
    pub fn has_any_of(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    #[inline]
    pub fn are_within(self, others: Self) -> bool {
        self - others == Self::NONE
    }
}

impl BitOr for Classes {
    type Output = Self;

    #[inline]
    fn bitor(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }
}

impl Sub for Classes {
    type Output = Self;

    #[inline]
    fn sub(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }
}
