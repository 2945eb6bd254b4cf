//! Makes cores of the pieces of a graph.

use rustc_hash::FxHashMap;

use super::core::{Core, CoreStop};
use super::term::Span;
use crate::graph::{Block, BlockTree, Chains, ENTRY, EXIT, Edge, Forest, Graph, Head, Vertex};
use crate::query::{Stop, Stops};

/// Gives each stop to the core of a term that has it. False if no result of the term can pass them
/// all.
pub fn share_out(stops: &Stops, fixed: &[Span], cores: &mut [Core]) -> bool {
    let stops_at = |span: &Span| {
        let at_ends = span.ends.into_iter().filter_map(|v| stops.of_vertex(v));
        at_ends.chain(stops.of_edge(span.edge))
    };
    // For each stop: the cores that have it, each with an edge.
    let mut places = vec![Vec::new(); stops.list.len()];
    for (i, core) in cores.iter().enumerate() {
        for (spans, edge) in core.spans.iter().zip(core.graph.edges()) {
            for stop in spans.iter().flat_map(stops_at) {
                places[stop as usize].push((i, edge));
            }
        }
    }
    for stop in
        stops.owed(fixed.iter().flat_map(|span| span.ends), fixed.iter().map(|span| span.edge))
    {
        let Some(&(core, _)) = places[stop].first() else { return false };
        // Every path passes a vertex that two beads share.
        if places[stop].iter().all(|&(other, _)| other == core) {
            let needed = if matches!(stops.list[stop], Stop::Vertex(_)) { 2 } else { 1 };
            let edges = places[stop].iter().map(|&(_, edge)| edge).collect();
            cores[core].stops.push(CoreStop { edges, needed });
        }
    }
    true
}

/// The core of some edges, none marked, whose vertices start with `first`.
pub fn as_it_is(
    graph: &Graph,
    edges: impl Iterator<Item = Edge>,
    first: [Vertex; 2],
    span: impl Fn(Edge) -> Span,
    bound: Option<u32>,
) -> Core {
    let mut numbers: FxHashMap<Vertex, Vertex> = FxHashMap::default();
    let mut vertices = Vec::new();
    let mut number = |v| {
        *numbers.entry(v).or_insert_with(|| {
            vertices.push(v);
            Vertex(vertices.len() as u32 - 1)
        })
    };
    for v in first {
        number(v);
    }
    let (ends, spans): (Vec<_>, Vec<_>) =
        edges.map(|edge| (graph.ends(edge).map(&mut number), vec![span(edge)])).unzip();
    Core::new(graph.like(vertices.len(), ends), vertices, spans, bound)
}

/// With the marked edge from the exit to the entry.
pub fn closed(mut core: Core) -> Core {
    let ends = core.graph.edges().map(|edge| core.graph.ends(edge)).chain([[EXIT, ENTRY]]);
    core.graph = core.graph.like(core.graph.vertex_count(), ends.collect());
    core.is_marked.push(true);
    core.spans.push(Vec::new());
    core
}

pub struct Compactor<'a> {
    graph: &'a Graph,
    pub tree: BlockTree,
    chains: Chains,
    head: Head,
}

impl<'a> Compactor<'a> {
    pub fn new(graph: &'a Graph, roots: impl IntoIterator<Item = Vertex>) -> Self {
        let tree = BlockTree::of(graph, &Forest::new(graph, roots));
        let chains = Chains::new(graph, |dart| dart.edge().0);
        Self { graph, tree, chains, head: Head::new(graph.vertex_count()) }
    }

    /// The core of a block, with no edge marked.
    pub fn core(
        &mut self,
        block: Block,
        entry: Vertex,
        span: impl Fn(Edge) -> Span,
        bound: Option<u32>,
    ) -> Core {
        let Self { tree, chains, head, .. } = self;
        head.compact(tree, chains, block, entry);
        let spans = head
            .edges
            .iter()
            .map(|edge| chains.items(edge.forward()).map(|e| span(Edge(e))).collect());
        let spans: Vec<Vec<Span>> = spans.collect();
        chains.drop_from(head.first_chain);
        // The memoized search measures distances in edges of the core, so under a bound a few
        // chains do more harm than good.
        if bound.is_some() && 2 * head.vertices.len() > block.owned as usize {
            return as_it_is(self.graph, tree.edges(block), [entry, block.top], span, bound);
        }
        let graph = Graph::from_valid(head.vertices.len(), head.ends.clone());
        Core::new(graph, head.vertices.clone(), spans, bound)
    }
}
