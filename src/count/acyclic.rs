//! An acyclic graph as a source. A state is just a node, and the pass goes from the end of the paths
//! to their start.

use super::by_length::ByLength;
use super::passes::{EdgeValues, Level, Network, forward};
use super::semiring::Semiring;
use super::source::{Asked, Read, Source, Then};
use crate::graph::Vertex;
use crate::reduce::{Dag, DagArc, MeasuredDag, Problem, Span};
use crate::work::{Halt, Resources};

pub struct Acyclic<S: Semiring> {
    dag: MeasuredDag,
    values: EdgeValues<S>,
    /// If there is to be a pass back.
    level: Option<Level<S>>,
    spans: Vec<Span>,
}

/// The factor of an arc is that of its edge, and of the vertex that it leads to.
#[inline]
pub fn factor_of_arc<S: Semiring>(problem: &Problem, dag: &Dag, arc: &DagArc) -> S::Factor {
    S::at_vertices(problem, S::factor(problem, [arc.edge].into_iter()), dag.inner_head(arc))
}

impl<S: Semiring> Acyclic<S> {
    pub fn new(problem: &Problem, mut dag: MeasuredDag) -> Self {
        let arcs = dag.dag.arcs.items().iter();
        let values = EdgeValues {
            lengths: std::mem::take(&mut dag.measures),
            factors: arcs.map(|arc| factor_of_arc::<S>(problem, &dag.dag, arc)).collect(),
            bias: dag.bias,
            most: dag.most,
            ..EdgeValues::default()
        };
        Self { dag, values, level: None, spans: Vec::new() }
    }
}

impl<S: Semiring> Source<S> for Acyclic<S> {
    fn size(&self) -> f64 {
        1.0
    }

    fn bytes(&self) -> usize {
        48 * self.edge_count() + self.level.as_ref().map_or(0, Level::bytes)
    }

    fn edge_count(&self) -> usize {
        self.dag.dag.arcs.items().len()
    }

    fn spans(&self, edge: u32) -> &[Span] {
        std::slice::from_ref(&self.spans[edge as usize])
    }

    fn terminals(&self) -> Vec<Vertex> {
        let dag = &self.dag.dag;
        vec![dag.vertices[0], dag.vertices[dag.top() as usize]]
    }

    fn forward(&mut self, asked: Asked, resources: &mut Resources) -> Result<ByLength<S>, Halt> {
        let network = Network { moves_into: &self.dag.dag.arcs, numbers_edges: true };
        let is_kept = asked.then != Then::Nothing;
        let (all, level) =
            forward(network, &self.values, is_kept, resources.bytes / 2, &mut |steps, done| {
                resources.report(done);
                (resources.poll)(steps)
            })?;
        self.level = level;
        Ok(all)
    }

    fn read_back(
        &mut self,
        _: Asked,
        resources: &mut Resources,
        read: &mut Read<S>,
    ) -> Result<(), Halt> {
        self.spans = self.dag.spans();
        let level = self.level.take().expect("the pass forward has kept its level");
        read(level, &self.values, resources.poll)
    }
}
