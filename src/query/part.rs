//! Parts of a query's results, named in terms that do not depend on how the search runs.
//!
//! Users store parts in pickles, so what is said here and in `roots.rs` is a stored format.
//!
//! Every result has a *key*, a list of numbers:
//!
//! - for a path, its edges in order, and then the number of edges in the graph; if the query has
//!   several sources, its first vertex comes before those;
//! - for a cycle, the rank of its root, and then its edges in order from its opening edge.
//!
//! A part is an interval of keys in dictionary order, and each of its bounds is a prefix of a key.
//! A search covers it as a few *cells*, each of which is some neighboring subtrees of the recursion
//! tree.

use std::ops::Range;

/// The results whose keys are at least `from`, and less than `to` if there is one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Part {
    /// The first key, or a prefix of it.
    pub from: Vec<u32>,
    /// The first key after the part, or a prefix of it.
    pub to: Option<Vec<u32>>,
}

/// The results whose keys start with `prefix` and go on with a number in `next`.
#[derive(Clone, Debug)]
pub struct Cell<'a> {
    pub prefix: &'a [u32],
    pub next: Range<u32>,
}

impl Cell<'_> {
    /// The cell of all results.
    pub const WHOLE: Self = Self { prefix: &[], next: ANY };
}

/// Every number that a key can have.
pub const ANY: Range<u32> = 0..u32::MAX;

impl Part {
    /// The part that has no results.
    pub(crate) fn none() -> Self {
        Self { from: Vec::new(), to: Some(Vec::new()) }
    }

    /// Whether it has all results.
    #[inline]
    pub(crate) fn is_whole(&self) -> bool {
        self.from.is_empty() && self.to.is_none()
    }

    /// Its results whose keys go on from `prefix` with the number `next`.
    pub(crate) fn under(&self, prefix: &[u32], next: u32) -> Self {
        let [from, to] = [next, next + 1].map(|last| [prefix, &[last]].concat());
        let to = self.to.clone().filter(|end| *end < to).unwrap_or(to);
        Self { from: from.max(self.from.clone()), to: Some(to) }
    }

    /// How many numbers the two bounds start with in common.
    fn shared(&self) -> usize {
        let to = self.to.as_deref().unwrap_or_default();
        self.from.iter().zip(to).take_while(|(a, b)| a == b).count()
    }

    /// The cells of the part are `cell(i)` for `i` below this.
    pub(crate) fn cell_count(&self) -> usize {
        match &self.to {
            Some(to) if *to <= self.from => 0,
            _ => {
                self.cells_along(&self.from)
                    + 1
                    + self.to.as_ref().map_or(0, |to| self.cells_along(to))
            }
        }
    }

    fn cells_along(&self, bound: &[u32]) -> usize {
        bound.len().saturating_sub(self.shared() + 1)
    }

    /// The cells climb along `from` to where the bounds fork, and go down again along `to`.
    pub(crate) fn cell(&self, i: usize) -> Cell<'_> {
        let from = &self.from;
        let fork = self.cells_along(&self.from);
        let to = self.to.as_deref().unwrap_or(&[u32::MAX]);
        // The last number of `from` is in the part whole; an earlier one is covered further down.
        let start = |depth: usize| {
            from.get(depth).map_or(0, |key| key.saturating_add(u32::from(depth + 1 < from.len())))
        };
        let depth = self.shared() + i.abs_diff(fork);
        match i.cmp(&fork) {
            std::cmp::Ordering::Less => {
                Cell { prefix: &from[..depth], next: start(depth)..ANY.end }
            }
            std::cmp::Ordering::Equal => {
                Cell { prefix: &to[..depth], next: start(depth)..to[depth] }
            }
            std::cmp::Ordering::Greater => Cell { prefix: &to[..depth], next: 0..to[depth] },
        }
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.cell_count()).map(|i| self.cell(i))
    }

    /// The ranks below `count` that the roots of its cycles can have.
    pub(crate) fn ranks(&self, count: u32) -> Range<u32> {
        let end =
            |to: &Vec<u32>| to.first().map_or(0, |rank| rank.saturating_add((to.len() > 1).into()));
        self.from.first().copied().unwrap_or(0)..self.to.as_ref().map_or(count, end).min(count)
    }

    /// Whether a key that starts with `prefix` can be in the part.
    pub(crate) fn meets(&self, prefix: &[u32]) -> bool {
        prefix >= &self.from[..prefix.len().min(self.from.len())]
            && self.to.as_deref().is_none_or(|to| prefix < to)
    }
}
