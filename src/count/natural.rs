//! Natural numbers of any size, which cost little while they fit in 96 bits.

use std::cmp::Ordering;

use fastrand::Rng;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// An exact number of results.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Natural(Digits);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Digits {
    Small(u32, u64),
    /// Only for what is not small.
    Big(Box<BigUint>),
}

impl Default for Natural {
    #[inline]
    fn default() -> Self {
        Self(Digits::Small(0, 0))
    }
}

impl From<u64> for Natural {
    #[inline]
    fn from(small: u64) -> Self {
        Self(Digits::Small(0, small))
    }
}

impl From<BigUint> for Natural {
    fn from(big: BigUint) -> Self {
        let small = u128::try_from(&big).ok().and_then(Self::from_small);
        small.unwrap_or_else(|| Self(Digits::Big(Box::new(big))))
    }
}

impl Ord for Natural {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Digits::Big(a), Digits::Big(b)) => a.cmp(b),
            _ => self.small().unwrap_or(u128::MAX).cmp(&other.small().unwrap_or(u128::MAX)),
        }
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Natural {
    #[inline]
    fn from_small(value: u128) -> Option<Self> {
        Some(Self(Digits::Small((value >> 64).try_into().ok()?, value as u64)))
    }

    /// The number, if it has at most 96 bits.
    #[inline]
    pub fn small(&self) -> Option<u128> {
        match self.0 {
            Digits::Small(high, low) => Some(u128::from(high) << 64 | u128::from(low)),
            Digits::Big(_) => None,
        }
    }

    /// The same number, in a type that has all arithmetic.
    pub fn to_big(&self) -> BigUint {
        match &self.0 {
            Digits::Big(big) => (**big).clone(),
            Digits::Small(..) => self.small().unwrap_or_default().into(),
        }
    }

    /// The nearest float, which is infinite if the number is too large.
    pub fn to_float(&self) -> f64 {
        self.small()
            .map(|small| small as f64)
            .or_else(|| self.to_big().to_f64())
            .unwrap_or(f64::INFINITY)
    }

    /// Adds `other`, so many `times`.
    #[inline]
    pub(crate) fn add(&mut self, other: &Self, times: u32) {
        if let (Digits::Small(high, low), Some(b)) = (&mut self.0, other.small())
            && let Some(sum) =
                (b * u128::from(times)).checked_add(u128::from(*high) << 64 | u128::from(*low))
            && sum >> 96 == 0
        {
            *high = (sum >> 64) as u32;
            *low = sum as u64;
        } else {
            self.add_big(other, times);
        }
    }

    #[cold]
    fn add_big(&mut self, other: &Self, times: u32) {
        match (&mut self.0, &other.0) {
            (Digits::Big(a), Digits::Big(b)) if times == 1 => **a += &**b,
            (Digits::Small(0, 0), _) if times == 1 => *self = other.clone(),
            (Digits::Big(a), _) => **a += other.to_big() * times,
            _ => *self = (other.to_big() * times + self.small().unwrap_or_default()).into(),
        }
    }

    pub(crate) fn sum<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut sum = Self::default();
        for number in numbers {
            sum.add(number, 1);
        }
        sum
    }

    /// `small` must not give a large number where `big` would.
    #[inline]
    fn with(
        &self,
        other: &Self,
        small: fn(u128, u128) -> Option<u128>,
        big: fn(BigUint, BigUint) -> BigUint,
    ) -> Self {
        let both = self.small().zip(other.small());
        let result = both.and_then(|(a, b)| small(a, b)).and_then(Self::from_small);
        result.unwrap_or_else(|| big(self.to_big(), other.to_big()).into())
    }

    #[inline]
    pub(crate) fn times(&self, other: &Self) -> Self {
        self.with(other, u128::checked_mul, |a, b| a * b)
    }

    #[inline]
    pub(crate) fn minus(&self, smaller: &Self) -> Self {
        self.with(smaller, u128::checked_sub, |a, b| a - b)
    }

    /// Rounded down.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        self.with(divisor, u128::checked_div, |a, b| a / b)
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Digits::Small(0, 0))
    }

    /// Each number below this one, which is not zero, is equally likely.
    pub(crate) fn draw_below(&self, rng: &mut Rng) -> Self {
        let Digits::Big(limit) = &self.0 else {
            return BigUint::from(rng.u128(..self.small().unwrap_or(1))).into();
        };
        let words = limit.bits().div_ceil(32);
        loop {
            let drawn = BigUint::new((0..words).map(|_| rng.u32(..)).collect())
                >> (32 * words - limit.bits());
            if drawn < **limit {
                return drawn.into();
            }
        }
    }

    /// The memory that it holds beyond its own size, with room for the digits to have doubled.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match &self.0 {
            Digits::Small(..) => 0,
            Digits::Big(big) => 64 + big.bits() as usize / 4,
        }
    }
}
