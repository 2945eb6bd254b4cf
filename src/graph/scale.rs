//! Floats as integers, so that sums of them are exact, whatever the order of adding.
//!
//! Mostly one unit serves, which is a power of two. But 1e30 for a closed road would leave no bits
//! for the other roads. So weights that are far above all the lighter ones together form a *tier*
//! with a unit of its own, and the gap below it is closed. Sums that have each weight at most once
//! keep their order, as numbers do when they are compared digit by digit.

use super::numbers::UNBOUNDED;

/// No integer is larger than 2 to this power, so that 2^30 of them can be added.
const BITS: i32 = 96;

#[derive(Clone, Copy, Debug)]
struct Tier {
    /// The size of its lightest weight.
    least: f64,
    /// All its weights are multiples of this, and the lighter ones add up to under a quarter of it.
    unit: f64,
    /// The integer that stands for one unit.
    stride: i128,
    /// The units in all its weights together.
    total: f64,
}

#[derive(Debug)]
pub struct Scale {
    /// The heaviest first.
    tiers: Vec<Tier>,
    /// The weights below all tiers have 2 to this power as their unit.
    power: i32,
    /// The integer for each weight.
    pub integers: Vec<i128>,
    /// The largest fraction of a weight that its integer lacks.
    pub loss: f64,
}

impl Scale {
    pub fn new(weights: &[f64]) -> Self {
        let largest = weights.iter().fold(0.0, |largest, weight| weight.abs().max(largest));
        let plain = Self::with(weights, Vec::new(), bits_of(largest) - BITS);
        if plain.loss == 0.0 {
            return plain;
        }
        let tiered = Self::in_tiers(weights);
        if tiered.loss < plain.loss { tiered } else { plain }
    }

    fn in_tiers(weights: &[f64]) -> Self {
        let mut sizes: Vec<f64> = weights.iter().map(|weight| weight.abs()).collect();
        sizes.sort_unstable_by(|a, b| b.total_cmp(a));
        let mut sum_from = vec![0.0; sizes.len() + 1];
        for i in (0..sizes.len()).rev() {
            sum_from[i] = sum_from[i + 1] + sizes[i];
        }
        let mut tiers = Vec::new();
        let mut bits_left = BITS;
        let mut start = 0;
        let mut unit = 0.0;
        for end in (1..=sizes.len()).take_while(|&end| sizes[end - 1] > 0.0) {
            unit = common_divisor(sizes[end - 1], unit);
            if bits_of(sizes[start] / unit) >= bits_left {
                break;
            }
            if 4.0 * sum_from[end] >= unit {
                continue;
            }
            let total: f64 = sizes[start..end].iter().map(|size| size / unit).sum();
            // A whole tier must stay within a quarter of the stride above it, if there is one.
            let bits = if start == 0 { bits_of(sizes[0] / unit) } else { bits_of(total) + 2 };
            if bits + 2 > bits_left {
                break;
            }
            bits_left -= bits;
            tiers.push(Tier { least: sizes[end - 1], unit, stride: 1 << bits_left, total });
            start = end;
            unit = 0.0;
        }
        Self::with(weights, tiers, bits_of(sum_from[start]) + 2 - bits_left)
    }

    fn with(weights: &[f64], tiers: Vec<Tier>, power: i32) -> Self {
        let mut loss = 0.0f64;
        let [first, second] = factors(-power);
        let as_integer = |&weight: &f64| {
            if let Some(tier) = tiers.iter().find(|tier| weight.abs() >= tier.least) {
                return (weight / tier.unit) as i128 * tier.stride;
            }
            let units = weight * first * second;
            if weight != 0.0 && units.abs() < 1.0 {
                loss = 1.0;
            } else if units.abs() < 2f64.powi(52) {
                // For a weight of 0 this is no number, which `max` passes over.
                loss = loss.max(units.fract() / units);
            }
            units as i128
        };
        let integers = weights.iter().map(as_integer).collect();
        Self { tiers, power, integers, loss }
    }

    /// The float that the integer 1 stands for, if every sum is just a multiple of that.
    pub fn unit(&self) -> Option<f64> {
        let is_plain = self.tiers.is_empty() && self.loss == 0.0 && self.power > -1000;
        is_plain.then(|| 2f64.powi(self.power))
    }

    /// An integer that parts the sums that are at most `bound` from those above it.
    pub fn limit(&self, bound: f64) -> i128 {
        let mut limit = 0;
        let mut rest = bound;
        let mut room = UNBOUNDED;
        for tier in &self.tiers {
            let units = (rest / tier.unit).round();
            if units.abs() > 1.5 * tier.total {
                return limit + units.signum() as i128 * room;
            }
            limit += units as i128 * tier.stride;
            rest -= units * tier.unit;
            room = tier.stride / 2;
        }
        let units = scaled(rest, -self.power).floor() as i128;
        // A negative bound may be too small for a float of units.
        let most = if rest < 0.0 { -1 } else { room };
        limit + units.clamp(-room, most)
    }

    /// Where no weight is negative: a bound on the sums whose integers are at most `limit`.
    pub fn bound(&self, limit: i128) -> f64 {
        let mut bound = 0.0;
        let mut rest = limit;
        for tier in &self.tiers {
            bound += (rest / tier.stride) as f64 * tier.unit;
            rest %= tier.stride;
        }
        // A weight may be almost a unit more than its integer.
        let lost = if self.loss > 0.0 { 1 << 30 } else { 0 };
        bound + scaled((rest + lost) as f64, self.power)
    }
}

/// The least power of two that is above a size.
fn bits_of(size: f64) -> i32 {
    (size.max(f64::MIN_POSITIVE).to_bits() >> 52) as i32 - 1022
}

/// By Euclid's algorithm. The remainder of two floats is exact.
fn common_divisor(mut a: f64, mut b: f64) -> f64 {
    while b != 0.0 {
        (a, b) = (b, a % b);
    }
    a
}

/// `value` times 2^`power`, which alone may be too large for a float.
fn scaled(value: f64, power: i32) -> f64 {
    let [first, second] = factors(power);
    value * first * second
}

fn factors(power: i32) -> [f64; 2] {
    [2f64.powi(power / 2), 2f64.powi(power - power / 2)]
}
