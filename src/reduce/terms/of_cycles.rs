//! The terms of some cycles: one for each loop, and for each block or each of its roots.

use rustc_hash::FxHashSet;

use super::compact::{Compactor, as_it_is};
use super::emitter::Emitter;
use super::term::Span;
use crate::distance::{Ends, ShortWalks, UNREACHED};
use crate::graph::{Edge, Graph, Neighbor, Vertex};
use crate::query::{ANY, Cell, Roots};
use crate::reduce::openings::Openings;
use crate::reduce::subgraph::Subgraph;
use crate::work::{Halt, Resources};

/// No state space takes a block of more vertices whole, unless it is thin.
const LARGE_BLOCK: usize = 1 << 10;

impl Emitter<'_, '_> {
    /// A term for each arc that opens cycles. That fixes their direction.
    fn of_opening_arcs(
        &mut self,
        openings: &Openings,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let rank = openings.ranks.start;
        let subgraph = &openings.subgraph;
        let root = openings.roots.order()[rank as usize];
        for next in openings.edges_of(root).filter(|&next| openings.opens(root, next)) {
            let arc = Span::new(subgraph, next.dart.edge());
            if next.vertex == root {
                self.emit(vec![arc], Vec::new(), 1, resources)?;
            } else {
                self.of_route(&Cell { prefix: &[rank, arc.edge.0], next: ANY }, resources)?;
            }
        }
        Ok(())
    }

    pub fn of_cycles(&mut self, cell: &Cell, resources: &mut Resources) -> Result<(), Halt> {
        let Some(openings) = Openings::new(self.problem, cell) else { return Ok(()) };
        let Openings { subgraph, roots, .. } = &openings;
        resources.spend(8 * subgraph.graph.size())?;
        let is_two_way = self.problem.opposites().is_some();
        if is_two_way && !openings.has_whole_roots() {
            return self.of_opening_arcs(&openings, resources);
        }
        let is_directed = subgraph.graph.is_directed() && !is_two_way;
        let (kept, opens): (Vec<_>, Vec<_>) =
            self.of_short_cycles(&openings, is_directed, resources)?.into_iter().unzip();
        let ends = kept.iter().map(|&edge| subgraph.graph.ends(edge)).collect();
        let graph = Graph::from_valid(subgraph.graph.vertex_count(), ends);
        let graph = if is_directed { graph.directed() } else { graph };
        self.is_mirrored = is_two_way;
        let span = |edge: Edge| Span::new(subgraph, kept[edge]);
        let by_root = ByRoot { graph: &graph, opens: &opens, roots, subgraph, span: &span };
        if is_directed {
            by_root.emit(self, graph.edges(), resources)
        } else {
            self.of_blocks(&by_root, resources)
        }
    }

    /// Emits the loops, and the cycles of an arc and its opposite. Returns the edges that the other
    /// cycles can have, with the root of each that can open one.
    fn of_short_cycles(
        &mut self,
        openings: &Openings,
        is_directed: bool,
        resources: &mut Resources,
    ) -> Result<Vec<(Edge, Option<Vertex>)>, Halt> {
        let Openings { subgraph, roots, ranks, .. } = openings;
        let mut kept = Vec::new();
        for root in subgraph.graph.vertices().filter(|&v| roots.rank(v) >= ranks.start) {
            let is_later =
                |next: &Neighbor| (roots.rank(root), root) < (roots.rank(next.vertex), next.vertex);
            for next in openings.edges_of(root) {
                let opens = openings.opens(root, next);
                let out = Span::new(subgraph, next.dart.edge());
                if next.vertex == root && opens {
                    self.emit(vec![out], Vec::new(), 1, resources)?;
                } else if is_later(&next) {
                    kept.push((next.dart.edge(), opens.then_some(root)));
                    if let Some(opposites) = self.problem.opposites()
                        && opens
                    {
                        let back = Span { edge: opposites[out.edge], ..out };
                        self.emit(vec![out, back], Vec::new(), 2, resources)?;
                    }
                }
            }
            if is_directed {
                let closing = subgraph.graph.incoming(root).iter().filter(|next| is_later(next));
                kept.extend(closing.map(|next| (next.dart.edge(), None)));
            }
        }
        Ok(kept)
    }

    fn of_blocks(&mut self, by_root: &ByRoot, resources: &mut Resources) -> Result<(), Halt> {
        let ByRoot { graph, opens, subgraph, span, .. } = *by_root;
        let mut compactor = Compactor::new(graph, graph.vertices());
        let mut done = 0.0;
        for v in graph.vertices() {
            let block = compactor.tree.owner(v);
            let has_opening = || compactor.tree.edges(block).any(|edge| opens[edge].is_some());
            if block.id != v || block.edge_count < 2 || !has_opening() {
                continue;
            }
            let longest = self.problem.rounded_down(block.owned + 1);
            let bound = self.problem.max_length.filter(|&max| max < longest);
            let from = done;
            done += f64::from(block.edge_count) / graph.edge_count() as f64;
            resources.piece(from, done, |resources| {
                // A short cycle of a large block stays near its root.
                if bound
                    .is_some_and(|bound| block.owned as usize > LARGE_BLOCK.max(8 * bound as usize))
                {
                    return by_root.emit(self, compactor.tree.edges(block), resources);
                }
                let mut core = compactor.core(block, v, |edge| Span { edge, ends: [v; 2] }, bound);
                let can_open =
                    |spans: &Vec<Span>| spans.iter().any(|inner| opens[inner.edge].is_some());
                core.is_marked = core.spans.iter().map(can_open).collect();
                for inner in core.spans.iter_mut().flatten() {
                    *inner = span(inner.edge);
                }
                self.emit(Vec::new(), vec![core.outside(subgraph)], longest, resources)
            })?;
        }
        Ok(())
    }
}

/// Makes a core of each root's neighborhood.
struct ByRoot<'a> {
    graph: &'a Graph,
    opens: &'a [Option<Vertex>],
    roots: &'a Roots,
    /// The graph has its vertices, and some of its edges.
    subgraph: &'a Subgraph,
    span: &'a dyn Fn(Edge) -> Span,
}

impl ByRoot<'_> {
    /// The terms of the cycles among `edges`.
    fn emit(
        &self,
        terms: &mut Emitter,
        edges: impl Iterator<Item = Edge>,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let Self { graph, opens, roots, .. } = *self;
        let edges: FxHashSet<Edge> = edges.collect();
        let mut order: Vec<Vertex> = edges.iter().filter_map(|&edge| opens[edge]).collect();
        order.sort_unstable_by_key(|&root| roots.rank(root));
        order.dedup();
        let mut near = ShortWalks::new(graph);
        let most = terms.problem.max_length.unwrap_or(UNREACHED - 1);
        for (i, &root) in order.iter().enumerate() {
            let keep = |next: Neighbor| {
                roots.rank(next.vertex) >= roots.rank(root) && edges.contains(&next.dart.edge())
            };
            let steps = near.find(graph, Ends::around(&root), most, usize::MAX, keep);
            resources.spend(10 * steps.unwrap_or(0))?;
            let mut seen: Vec<Edge> = near.hops.iter().map(|hop| hop.next.dart.edge()).collect();
            seen.sort_unstable();
            seen.dedup();
            // An arc out that opens nothing is of no use.
            seen.retain(|&edge| {
                !graph.is_directed() || graph.ends(edge)[0] != root || opens[edge].is_some()
            });
            let mut core = as_it_is(graph, seen.iter().copied(), [root; 2], self.span, None);
            core.is_marked = seen.iter().map(|&edge| opens[edge] == Some(root)).collect();
            let longest = core.graph.vertex_count() as u32;
            core.bound = Some(most).filter(|&most| most < longest);
            if core.is_marked.contains(&true) && seen.len() > 1 {
                let [from, to] = [i, i + 1].map(|i| i as f64 / order.len() as f64);
                resources.piece(from, to, |resources| {
                    terms.emit(Vec::new(), vec![core.outside(self.subgraph)], longest, resources)
                })?;
            }
        }
        near.retire(graph);
        Ok(())
    }
}
