//! A term, and the way back from its edges to what a tally counts.

use super::measure::Room;
use crate::graph::{Edge, Output, Vertex};
use crate::reduce::problem::Problem;
use crate::reduce::subgraph::Subgraph;
use crate::work::{Halt, Resources};

/// The results that use all of the `fixed` edges, and one choice of each factor.
pub struct Term<F> {
    pub fixed: Vec<Span>,
    pub factors: Vec<F>,
    /// The measures that the factors together may have.
    pub room: Room,
    /// True if each of its cycles stands for two results, one each way round. The second has the
    /// opposite arcs.
    pub is_mirrored: bool,
}

impl<F> Term<F> {
    /// How many results each product of its factors stands for.
    pub fn copies(&self) -> u32 {
        1 + u32::from(self.is_mirrored)
    }

    pub fn try_map<G, E>(self, change: impl FnMut(F) -> Result<G, E>) -> Result<Term<G>, E> {
        let Self { fixed, factors, room, is_mirrored } = self;
        let factors = factors.into_iter().map(change).collect::<Result<_, _>>()?;
        Ok(Term { fixed, factors, room, is_mirrored })
    }
}

/// What an answer needs of its terms.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// That measures tell lengths.
    pub lengths: bool,
    /// That measures are lengths.
    pub plain: bool,
}

/// What a tally credits a result to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Credited {
    /// Each of its edges, or half of each end of each.
    Items(Output),
    /// Its first vertex, where paths have a choice of that.
    First,
    /// Its last vertex, where paths have a choice of that, and all start at this one.
    LastFrom(Vertex),
}

/// An edge of the problem's graph, or an edge at the sink or the origin.
#[derive(Clone, Copy)]
pub struct Span {
    pub edge: Edge,
    pub ends: [Vertex; 2],
}

impl Span {
    pub(super) fn new(subgraph: &Subgraph, inner: Edge) -> Self {
        let ends = subgraph.graph.ends(inner).map(|v| subgraph.outer_vertex(v));
        Self { edge: subgraph.outer_edge(inner), ends }
    }

    /// For an edge of the graph, or one from the origin.
    pub(super) fn of_prefix(problem: &Problem, edge: Edge) -> Self {
        let origin = Vertex(problem.graph.vertex_count() as u32);
        let ends =
            problem.source_by(edge).map_or_else(|| problem.graph.ends(edge), |v| [origin, v]);
        Self { edge, ends }
    }

    /// Calls `credit` for each use that a result makes by this span. An id beyond those that were
    /// asked about is of no account.
    #[inline]
    pub fn uses(
        self,
        problem: &Problem,
        of: Credited,
        is_mirrored: bool,
        mut credit: impl FnMut(u32, u32),
    ) {
        match of {
            Credited::Items(Output::Nodes) => {
                for v in self.ends {
                    credit(v.0, 1 + u32::from(is_mirrored));
                }
            }
            Credited::Items(Output::Edges) => {
                credit(self.edge.0, 1);
                if let Some(opposites) = problem.opposites()
                    && is_mirrored
                {
                    credit(opposites[self.edge].0, 1);
                }
            }
            Credited::First => {
                if let Some(source) = problem.source_by(self.edge) {
                    credit(source.0, 1);
                }
            }
            Credited::LastFrom(first) => {
                // Added vertices have the highest ids.
                let [u, v] = self.ends;
                let (end, added) = (u.min(v), u.max(v));
                let is_start =
                    problem.source_by(self.edge).is_some() || (problem.has_apex() && end == first);
                if !problem.is_asked(added) && !is_start {
                    credit(end.0, 1);
                }
            }
        }
    }

    /// The vertices at which each result has only one span, and so lacks half a use.
    pub fn open_ends(problem: &Problem) -> impl Iterator<Item = Vertex> {
        let source = problem.goal.sources().iter().filter(|_| !problem.has_origin()).take(1);
        let target = problem.goal.targets().iter().filter(|_| !problem.has_sink()).take(1);
        source.chain(target).copied()
    }
}

/// Is given each term of a problem.
pub type Visit<'a, F> = dyn FnMut(Term<F>, &mut Resources) -> Result<(), Halt> + 'a;
