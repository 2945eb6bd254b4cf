//! What a tally adds up: numbers of results, or sums of their products.

use super::natural::Natural;
use super::passes::EdgeValues;
use super::semiring::Semiring;
use super::sum::Sum;
use super::wide::Wide;
use crate::work::Halt;

/// Gives all results of a factor, after a change to what its edges do.
pub type Rerun<'a, S> = dyn FnMut(&dyn Fn(&mut EdgeValues<S>)) -> Result<S, Halt> + 'a;

/// The numbers of a tally.
pub trait Amount: Semiring {
    /// If a product can be undone: the other factor of one.
    const QUOTIENT: Option<fn(&Self, &Self) -> Self> = None;

    /// The results that use each of so many edges, from a pass forward for each.
    fn uses_by_reruns(edge_count: u32, rerun: &mut Rerun<Self>) -> Result<Vec<Self>, Halt>;
}

impl Amount for Natural {
    const QUOTIENT: Option<fn(&Self, &Self) -> Self> = Some(Self::over);

    /// All results, less those that do without the edge.
    fn uses_by_reruns(edge_count: u32, rerun: &mut Rerun<Self>) -> Result<Vec<Self>, Halt> {
        let all = rerun(&|_| {})?;
        let uses = |edge| Ok(all.minus(&rerun(&|values| values.banned = Some(edge))?));
        (0..edge_count).map(uses).collect()
    }
}

impl Amount for Sum {
    /// A subtraction would lose digits. So the edge gets a factor beside which the results without
    /// it vanish, and that is taken out again.
    fn uses_by_reruns(edge_count: u32, rerun: &mut Rerun<Self>) -> Result<Vec<Self>, Halt> {
        const EMPHASIS: i32 = 1 << 30;
        let uses = |edge: u32| {
            let all = rerun(&|values| values.factors[edge as usize].exponent += EMPHASIS)?;
            Ok(all.scaled_by(Wide { mantissa: 1.0, exponent: -EMPHASIS }))
        };
        (0..edge_count).map(uses).collect()
    }
}
