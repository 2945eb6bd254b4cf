//! The reductions of the results that pass any of some vertices. Each result belongs to the first
//! of those that it passes.

use super::problem::Problem;
use crate::query::{Class, Stop};

impl Problem {
    /// How many those vertices are, if they are the first roots.
    pub(crate) fn first_root_count(&self) -> Option<usize> {
        self.first_roots().map(|first| first.vertices.len())
    }

    /// Where they are, the cycles that pass any are a part. Says whether
    /// it has become that part.
    pub(crate) fn keep_to_first_roots(&mut self) -> bool {
        let Some(count) = self.first_root_count() else { return false };
        let end = vec![count as u32];
        self.part.to = self.part.to.take().into_iter().chain([end]).min();
        self.conditions.remove(Class::AnyStop);
        true
    }

    /// The results that pass the vertex at a place among those, and none before it. `None` beyond
    /// the last.
    pub(crate) fn by_stop(&self, place: usize) -> Option<Self> {
        let vertices = &self.conditions.any_stop()?.vertices;
        let stop = Stop::Vertex(*vertices.get(place)?);
        let mut piece = self.clone();
        piece.conditions.remove(Class::AnyStop);
        piece.avoid_vertices(&vertices[..place]);
        piece.pass(stop);
        Some(piece)
    }

    /// The results that would be its own if they passed any.
    pub(crate) fn missing_all_stops(&self) -> Option<Self> {
        let mut others = self.clone();
        others.conditions.remove(Class::AnyStop);
        others.avoid_vertices(&self.conditions.any_stop()?.vertices);
        Some(others)
    }
}
