//! Gives each vertex a slot in the states of cliques, for as long as it has exceptions to decide.

use super::communities::{Exception, MOST_VERTICES};

/// A label is 0 for none, `1 + v` for a vertex, or `CLIQUE + c` for a clique.
pub const CLIQUE: u8 = MOST_VERTICES as u8 + 1;

/// An end of an exception.
#[derive(Clone, Copy)]
pub struct End {
    pub label: u8,
    pub slot: u64,
    /// If this is its last exception: its label from then on, which is 0 outside the cliques.
    pub leaves_as: Option<u8>,
}

pub struct Slots {
    /// For each vertex: the label of its clique, its exceptions that are left, and its slot.
    pub labels: Vec<u8>,
    undecided: Vec<u32>,
    slot_of: Vec<u64>,
    /// Whether it has had a decision, and its group is not yet closed.
    pub is_touched: Vec<bool>,
    taken: u64,
}

impl Slots {
    pub fn new<'a>(
        vertex_count: usize,
        cliques: &[&Vec<usize>],
        exceptions: impl Iterator<Item = &'a Exception>,
    ) -> Self {
        let mut labels = vec![0; vertex_count];
        for (label, &members) in (CLIQUE..=u8::MAX).zip(cliques) {
            for &v in members {
                labels[v] = label;
            }
        }
        let mut undecided = vec![0; vertex_count];
        for v in exceptions.flat_map(|exception| exception.ends) {
            undecided[v] += 1;
        }
        Self {
            labels,
            undecided,
            slot_of: vec![0; vertex_count],
            is_touched: vec![false; vertex_count],
            taken: 0,
        }
    }

    /// The place of the exception of a group to decide next. It goes on from the vertices that are
    /// under way, so that they are soon done.
    pub fn most_urgent(&self, exceptions: &[Exception], members: &[usize]) -> Option<usize> {
        let urgency = |(place, exception): (usize, &Exception)| {
            let inside = exception.ends.iter().filter(|v| members.contains(v));
            let count = inside.clone().count();
            (count > 0).then(|| (inside.clone().any(|&v| self.is_touched[v]), count, place))
        };
        exceptions.iter().enumerate().filter_map(urgency).max().map(|(.., place)| place)
    }

    /// `None` if there are too few slots.
    pub fn decide(&mut self, exception: Exception) -> Option<[End; 2]> {
        for v in exception.ends {
            if !self.is_touched[v] {
                self.is_touched[v] = true;
                self.slot_of[v] = 1u64.checked_shl(self.taken.trailing_ones())?;
                self.taken |= self.slot_of[v];
            }
        }
        Some(exception.ends.map(|v| {
            self.undecided[v] -= 1;
            let leaves = self.undecided[v] == 0;
            if leaves {
                self.taken &= !self.slot_of[v];
            }
            End {
                label: 1 + v as u8,
                slot: self.slot_of[v],
                leaves_as: leaves.then_some(self.labels[v]),
            }
        }))
    }
}
