//! The closed walks through a *ring* of matrices. Each has a root, and is found from that.
//!
//! Where all matrices are on one layer, the root is the walk's last vertex in that layer. Hubs come
//! last there, and so are passed only by the walks of greater hubs (Chiba and Nishizeki, 1985).

use std::sync::Arc;

use super::rows::Rows;
use crate::count::walks::matrix::Sparse;
use crate::graph::{Direction, In, Out};

/// How a walk gets its root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rooting {
    /// It is the vertex at the first position.
    First,
    /// The same where the first matrix is too large to store, and each root makes its own row of it.
    FirstOfRows,
    /// It is the greatest vertex, at the first position that has that.
    Greatest,
    /// The same where all links are equal, so that one position serves for all. The walks that close
    /// an entry are rooted where they last have their greatest vertex before it.
    GreatestOfEqual,
}

pub struct Ring<N> {
    pub rooting: Rooting,
    /// How many places the first position has.
    pub roots: usize,
    /// For each link: its matrix and that transposed, as far as its rooting needs them.
    pub links: Vec<[Option<Arc<Sparse<N>>>; 2]>,
    pub first_rows: Option<Rows<N>>,
}

/// The link that is so many steps from a root on one side, where the root is before the link `start`.
#[inline]
pub fn link_after(steps: usize, start: usize, length: usize, side: Direction) -> usize {
    let link = if side == Out { start + steps } else { start + length - 1 - steps };
    if link < length { link } else { link - length }
}

impl<N> Ring<N> {
    #[inline]
    pub fn matrix(&self, link: usize, side: Direction) -> &Sparse<N> {
        self.links[link][side].as_deref().expect("a ring has the matrices that its rooting needs")
    }

    /// How many of its first links stand for all.
    pub fn distinct(&self) -> usize {
        if self.rooting == Rooting::GreatestOfEqual { 1 } else { self.links.len() }
    }

    /// Whether a root is the greatest vertex of its walks.
    #[inline]
    pub fn is_ranked(&self) -> bool {
        matches!(self.rooting, Rooting::Greatest | Rooting::GreatestOfEqual)
    }

    /// Whether both sides of a root pass the same entries.
    pub fn is_mirrored(&self) -> bool {
        self.distinct() == 1 && std::ptr::eq(self.matrix(0, Out), self.matrix(0, In))
    }

    /// Whether the walks that leave a root on one side may have it again just before some link.
    #[inline]
    pub fn may_return(&self, link: usize, start: usize, side: Direction) -> bool {
        match self.rooting {
            Rooting::First | Rooting::FirstOfRows => true,
            Rooting::Greatest => start == 0 || (start..self.links.len()).contains(&link),
            Rooting::GreatestOfEqual => side == In,
        }
    }
}
