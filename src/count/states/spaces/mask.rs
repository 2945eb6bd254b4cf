//! Sets of vertices in a few words.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mask<const W: usize>(pub [u64; W]);

impl<const W: usize> Mask<W> {
    pub const EMPTY: Self = Self([0; W]);

    #[inline]
    pub fn has(&self, v: usize) -> bool {
        self.0[v / 64 % W] >> (v % 64) & 1 != 0
    }

    #[inline]
    pub fn insert(&mut self, v: usize) {
        self.0[v / 64 % W] |= 1 << (v % 64);
    }

    #[inline]
    pub fn remove(&mut self, v: usize) {
        self.0[v / 64 % W] &= !(1 << (v % 64));
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    #[inline]
    pub fn first(&self) -> Option<usize> {
        // The compiler unrolls this, and not `position`.
        let i = (0..W).find(|&i| self.0[i] != 0)?;
        Some(64 * i + self.0[i].trailing_zeros() as usize)
    }

    /// The union of `along[v]` over the members.
    #[inline(always)]
    pub fn spread(&self, along: &[Self], steps: &mut u64) -> Self {
        let mut reached = Self::EMPTY;
        for (i, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                reached |= along[64 * i + word.trailing_zeros() as usize];
                word &= word - 1;
                *steps += 1;
            }
        }
        reached
    }
}

impl<const W: usize> BitAnd for Mask<W> {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const W: usize> BitOr for Mask<W> {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl<const W: usize> BitOrAssign for Mask<W> {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl<const W: usize> Sub for Mask<W> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] & !other.0[i]))
    }
}
