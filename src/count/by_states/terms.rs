//! A query's count as a sum of products: over its blocks, and along its bead strings.

use super::core::{Core, Span};
use super::factor::Factor;
use crate::graph::{Block, BlockTree, Chains, ENTRY, EXIT, Edge, Forest, Graph, Head, Vertex};
use crate::query::{Cell, Openings, Query, Route};
use crate::work::{Stopped, Watch};

/// The results that use all of the `fixed` edges, and one cycle of each factor.
#[derive(Default)]
pub struct Term {
    pub fixed: Vec<Span>,
    pub factors: Vec<Factor>,
}

/// `None` if a bound binds, or some block suits neither method.
pub fn of(query: &Query, watch: &Watch) -> Result<Option<Vec<Term>>, Stopped> {
    let mut terms = Vec::new();
    for cell in query.part.cells() {
        watch.check()?;
        let of_cell = if Openings::fit(query, &cell) { of_cycles } else { of_route };
        let Some(more) = of_cell(query, &cell, watch)? else { return Ok(None) };
        terms.extend(more);
    }
    Ok(Some(terms))
}

/// One term, with a factor for each bead.
fn of_route(query: &Query, cell: &Cell, watch: &Watch) -> Result<Option<Vec<Term>>, Stopped> {
    let Some(mut route) = Route::new(query, cell, &mut 0) else { return Ok(Some(Vec::new())) };
    watch.check()?;
    if route.bound.is_some() {
        return Ok(None);
    }
    let stem = route.stem.darts.iter().map(|dart| dart.edge());
    let fixed = stem.map(|edge| Span { edge, ends: query.graph.ends(edge) }).collect();
    let mut term = Term { fixed, factors: Vec::new() };
    let beads: Vec<_> = route.tree.bead_string(route.source, route.target).collect();
    let mut compactor = Compactor::new(&route.subgraph.graph, route.tree);
    for (entry, bead) in beads {
        if bead.edge_count == 1 {
            term.fixed.push(Span::new(&route.subgraph, bead.first));
            continue;
        }
        let (mut ends, edges) = compactor.compact(bead, entry, watch)?;
        let spans = spans(&edges, |edge| Span::new(&route.subgraph, edge));
        ends.push([ENTRY, EXIT]);
        let core = Core {
            graph: Graph::from_valid(compactor.head.vertices.len(), ends),
            lengths: edges.iter().map(|parts| parts.len() as u32).chain([0]).collect(),
            is_marked: edges.iter().map(|_| false).chain([true]).collect(),
        };
        let Some(factor) = Factor::new(core, spans, watch)? else { return Ok(None) };
        term.factors.push(factor);
    }
    Ok(Some(vec![term]))
}

/// A term for each loop and each block.
fn of_cycles(query: &Query, cell: &Cell, watch: &Watch) -> Result<Option<Vec<Term>>, Stopped> {
    let Some(openings) = Openings::new(query, cell) else { return Ok(Some(Vec::new())) };
    if openings.roots.forest().is_none() {
        return Ok(None);
    }
    watch.check()?;
    let subgraph = &openings.subgraph;
    let (mut terms, mut kept, mut opens) = (Vec::new(), Vec::new(), Vec::new());
    for &root in &openings.roots.order()[openings.ranks.start as usize..] {
        for next in openings.edges_of(root) {
            if next.vertex != root {
                kept.push(next.dart.edge());
                opens.push(openings.opens(root, next));
            } else if openings.opens(root, next) {
                terms.push(Term {
                    fixed: vec![Span::new(subgraph, next.dart.edge())],
                    ..Term::default()
                });
            }
        }
    }
    let ends = kept.iter().map(|&edge| subgraph.graph.ends(edge)).collect();
    let graph = Graph::from_valid(subgraph.graph.vertex_count(), ends);
    watch.check()?;
    let mut compactor =
        Compactor::new(&graph, BlockTree::of(&graph, &Forest::new(&graph, graph.vertices())));
    for v in graph.vertices() {
        let block = compactor.tree.owner(v);
        if block.id != v
            || block.edge_count < 2
            || !compactor.tree.edges(block).any(|edge| opens[edge])
        {
            continue;
        }
        let (ends, edges) = compactor.compact(block, v, watch)?;
        let core = Core {
            graph: Graph::from_valid(compactor.head.vertices.len(), ends),
            lengths: edges.iter().map(|parts| parts.len() as u32).collect(),
            is_marked: edges.iter().map(|parts| parts.iter().any(|&edge| opens[edge])).collect(),
        };
        let spans = spans(&edges, |edge| Span::new(subgraph, kept[edge]));
        let Some(factor) = Factor::new(core, spans, watch)? else { return Ok(None) };
        terms.push(Term { factors: vec![factor], ..Term::default() });
    }
    Ok(Some(terms))
}

fn spans(edges: &[Vec<Edge>], span: impl Fn(Edge) -> Span) -> Vec<Vec<Span>> {
    edges.iter().map(|parts| parts.iter().map(|&edge| span(edge)).collect()).collect()
}

/// For each edge of a compact block: its ends there, and the edges that it stands for.
type Compact = (Vec<[Vertex; 2]>, Vec<Vec<Edge>>);

struct Compactor {
    tree: BlockTree,
    chains: Chains,
    head: Head,
}

impl Compactor {
    fn new(graph: &Graph, tree: BlockTree) -> Self {
        let chains = Chains::new(graph, |dart| dart.edge().0);
        Self { tree, chains, head: Head::new(graph.vertex_count()) }
    }

    fn compact(&mut self, block: Block, entry: Vertex, watch: &Watch) -> Result<Compact, Stopped> {
        watch.check()?;
        self.head.compact(&self.tree, &mut self.chains, block, entry);
        watch.check()?;
        let parts = |edge: &Edge| self.chains.items(edge.forward()).map(Edge).collect();
        let edges = self.head.edges.iter().map(parts).collect();
        self.chains.drop_from(self.head.first_chain);
        watch.check().map(|()| (self.head.ends.clone(), edges))
    }
}
