//! Natural numbers of any size, which cost little while they fit in a word.

use num_bigint::BigUint;

/// An exact number of results.
#[derive(Clone, Debug)]
pub enum Natural {
    /// A number that fits in a word.
    Small(u64),
    /// Any number.
    Big(Box<BigUint>),
}

impl Default for Natural {
    fn default() -> Self {
        Self::Small(0)
    }
}

impl From<BigUint> for Natural {
    fn from(big: BigUint) -> Self {
        u64::try_from(&big).map_or_else(|_| Self::Big(Box::new(big)), Self::Small)
    }
}

impl Natural {
    /// The same number, in a type that has all arithmetic.
    pub fn to_big(&self) -> BigUint {
        match self {
            &Self::Small(small) => small.into(),
            Self::Big(big) => (**big).clone(),
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, other: &Self) {
        if let (Self::Small(a), Self::Small(b)) = (&mut *self, other)
            && let Some(sum) = a.checked_add(*b)
        {
            *a = sum;
        } else {
            self.add_big(other);
        }
    }

    #[cold]
    fn add_big(&mut self, other: &Self) {
        match (self, other) {
            (Self::Big(a), Self::Big(b)) => **a += &**b,
            (Self::Big(a), &Self::Small(b)) => **a += b,
            (small, _) => *small = (small.to_big() + other.to_big()).into(),
        }
    }

    pub(crate) fn sum(counts: &[Self]) -> Self {
        let mut sum = Self::default();
        counts.iter().for_each(|count| sum.add(count));
        sum
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(product) = a.checked_mul(*b)
        {
            return Self::Small(product);
        }
        (self.to_big() * other.to_big()).into()
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    /// The memory that it holds beyond its own size, with room for the digits to have doubled.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match self {
            Self::Small(_) => 0,
            Self::Big(big) => 64 + big.bits() as usize / 4,
        }
    }
}
