//! Floats whose products neither overflow nor vanish.
//!
//! Twelve factors of 1e30 are beyond a float, though twelve of 1e-30 may follow. So a number has an
//! exponent of its own. That changes only when the float leaves a wide range, and most never do.

/// What one more in an exponent multiplies by: 2^256.
pub const RADIX: f64 = f64::from_bits((1023 + 256) << 52);
/// A float times so many radixes is infinite, and over so many it is 0.
const BEYOND_FLOATS: i32 = 9;

/// `mantissa` times `RADIX` to the power of `exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    /// It `is_in_range`.
    pub mantissa: f64,
    pub exponent: i32,
}

impl Default for Wide {
    /// The empty product.
    fn default() -> Self {
        Self::ONE
    }
}

impl Wide {
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    #[inline]
    pub fn times(self, factor: f64) -> Self {
        let mantissa = self.mantissa * factor;
        if (1.0 / RADIX..=RADIX).contains(&mantissa.abs()) {
            Self { mantissa, ..self }
        } else if self.mantissa == 0.0 || factor == 0.0 {
            Self { mantissa: 0.0, exponent: 0 }
        } else {
            self.times_far(factor)
        }
    }

    #[cold]
    fn times_far(self, factor: f64) -> Self {
        let of_factor = excess(factor);
        let mantissa = self.mantissa * scaled(factor, -of_factor);
        let more = excess(mantissa);
        Self {
            mantissa: scaled(mantissa, -more),
            exponent: self.exponent.saturating_add(of_factor + more),
        }
    }
}

#[inline]
pub fn is_in_range(value: f64) -> bool {
    (1.0 / RADIX..=RADIX).contains(&value.abs()) || value == 0.0
}

/// The power of the radix that a finite value must be divided by, to be in range.
pub fn excess(mut value: f64) -> i32 {
    let mut power = 0;
    while !is_in_range(value) {
        let step = if value.abs() > 1.0 { 1 } else { -1 };
        value = scaled(value, -step);
        power += step;
    }
    power
}

/// A value times a power of the radix. That is exact, unless a float cannot hold it.
pub fn scaled(value: f64, power: i32) -> f64 {
    let step = if power > 0 { RADIX } else { 1.0 / RADIX };
    (0..power.clamp(-BEYOND_FLOATS, BEYOND_FLOATS).abs()).fold(value, |value, _| value * step)
}
