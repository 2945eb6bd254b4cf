//! A query's results as a sum of products: over its blocks or roots, and along its bead strings.

use rustc_hash::FxHashSet;

use super::cores::{Compactor, as_it_is, closed, share_out};
use super::factor::{Asked, Factor, Space};
use crate::graph::{Edge, Graph, Neighbor, ShortWalks, UNREACHED, Vertex, distances};
use crate::query::{Cell, Kind, Openings, Query, Roots, Route};
use crate::states::Resources;
use crate::states::core::{Core, Span};
use crate::states::measure::{LARGEST, Measure, Room};
use crate::states::spaces::MOST_VERTICES;
use crate::states::sweep::{ByLength, Value};
use crate::work::{Stopped, ensure_memory};

/// The results that use all of the `fixed` edges, and one cycle of each factor.
pub struct Term {
    pub fixed: Vec<Span>,
    pub factors: Vec<Factor>,
    /// The lengths that the factors together may have.
    pub room: Room,
    /// True if each of its cycles stands for two results, one each way round. The second has the
    /// opposite arcs.
    pub is_mirrored: bool,
}

impl Term {
    /// Calls `work` with each factor, as a piece of the work in hand.
    pub fn for_each_factor<T>(
        &mut self,
        resources: &mut Resources,
        mut work: impl FnMut(&mut Factor, &mut Resources) -> Result<T, Stopped>,
    ) -> Result<Vec<T>, Stopped> {
        let (whole, mut done) = (self.factors.iter().map(Factor::size).sum::<f64>(), 0.0);
        let pieces = self.factors.iter_mut().map(|factor| {
            let from = std::mem::replace(&mut done, 0.0);
            done = from + factor.size() / whole;
            resources.piece(from, done, |resources| work(factor, resources))
        });
        pieces.collect()
    }

    /// The cycles of each factor.
    pub fn count<S: Value>(
        &mut self,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<Vec<ByLength<S>>, Stopped> {
        self.for_each_factor(resources, |factor, resources| factor.count(asked, resources))
    }
}

/// Why work on states ends early.
pub enum Halt {
    Stopped,
    /// The states cannot answer: some core suits no state space, or there is no memory.
    Unfit,
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl Halt {
    /// `None` for what is unfit.
    pub fn settle<T>(outcome: Result<T, Self>) -> Result<Option<T>, Stopped> {
        match outcome {
            Ok(answer) => Ok(Some(answer)),
            Err(Self::Unfit) => Ok(None),
            Err(Self::Stopped) => Err(Stopped),
        }
    }
}

type Visit<'a> = dyn FnMut(Term, &mut Resources) -> Result<(), Halt> + 'a;

/// What the answer needs of its terms.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// That each run through a space is one cycle.
    pub literal: bool,
    /// That measures tell lengths.
    pub lengths: bool,
    /// That measures are lengths.
    pub plain: bool,
}

struct Terms<'a, 'b> {
    query: &'a Query,
    needs: Needs,
    is_mirrored: bool,
    /// Whether a bound on weight can bind in the cell in hand.
    has_weights: bool,
    visit: &'a mut Visit<'b>,
}

/// Whether the states may be able to answer. The budget of some paths may yet turn out not to bind.
pub fn applies(query: &Query) -> bool {
    let may_be_plain = query.range.is_none() && (query.max_weight.is_none() || !query.is_cycles());
    let is_small = || {
        Measure::of_weights(query, query.is_cycles() && query.max_length.is_some(), query.longest())
            .is_some()
    };
    query.kind == Kind::Simple && query.readings.is_none() && (may_be_plain || is_small())
}

/// The space that the hardest factor prefers, and a guess at its states. `None` if it takes
/// listing.
pub fn hardest_factor(
    query: &Query,
    resources: &mut Resources,
) -> Result<Option<(Space, f64)>, Stopped> {
    let mut hardest = (Space::Frontier, 0.0);
    let outcome = for_each(query, Needs::default(), resources, &mut |term, _| {
        let all = term.factors.iter().map(|factor| (factor.preferred, factor.cost()));
        hardest = all.fold(hardest, |a, b| if b.1 > a.1 { b } else { a });
        Ok(())
    });
    Halt::settle(outcome.map(|()| hardest))
}

/// Gives `visit` one term after another, each as a piece of the work in hand.
pub fn for_each(
    query: &Query,
    needs: Needs,
    resources: &mut Resources,
    visit: &mut Visit,
) -> Result<(), Halt> {
    // Planning takes some times the memory of a search.
    if !applies(query) || ensure_memory(4 * query.search_bytes()).is_err() {
        return Err(Halt::Unfit);
    }
    let (mut terms, count) = (
        Terms { query, needs, is_mirrored: false, has_weights: false, visit },
        query.part.cell_count() as f64,
    );
    for (i, cell) in query.part.cells().enumerate() {
        resources.watch.check()?;
        (terms.is_mirrored, terms.has_weights) =
            (false, query.max_weight.is_some() || query.range.is_some());
        let of_cell = if Openings::fit(query, &cell) { Terms::of_cycles } else { Terms::of_route };
        resources.piece(i as f64 / count, (i + 1) as f64 / count, |resources| {
            of_cell(&mut terms, &cell, resources)
        })?;
    }
    Ok(())
}

impl Terms<'_, '_> {
    /// `longest` is the most edges that the term could give a result.
    fn emit(
        &mut self,
        fixed: Vec<Span>,
        mut cores: Vec<Core>,
        longest: u32,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let added = self.query.added_length();
        let (min, max) =
            (self.query.min_length + added, self.query.max_length.map(|max| max + added));
        if min > longest
            || self.query.stops.as_ref().is_some_and(|stops| !share_out(stops, &fixed, &mut cores))
        {
            return Ok(());
        }
        let is_ruled = (min > fixed.len() as u32
            && (!self.has_weights || self.query.has_min_length() || self.query.has_apex))
            || max.is_some_and(|max| max < longest);
        let room = if self.has_weights {
            self.weigh(&fixed, &mut cores, (is_ruled, longest)).ok_or(Halt::Unfit)?
        } else {
            Measure::of_lengths(self.query).room(fixed.len() as i64, 0, is_ruled)
        };
        // Twins are alike only in their lengths.
        let is_literal = self.needs.literal || self.has_weights;
        let mut factors = Vec::with_capacity(cores.len());
        for core in cores {
            factors
                .push(resources.chooser.factor(core, is_literal, resources)?.ok_or(Halt::Unfit)?);
        }
        (self.visit)(Term { fixed, factors, room, is_mirrored: self.is_mirrored }, resources)
    }

    /// Gives the cores their measures by weight, if those are small.
    fn weigh(
        &self,
        fixed: &[Span],
        cores: &mut [Core],
        (lengths_bind, longest): (bool, u32),
    ) -> Option<Room> {
        let (query, with_lengths) = (self.query, lengths_bind || self.needs.lengths);
        let measure =
            Measure::of_weights(query, with_lengths, longest).filter(|_| !self.needs.plain)?;
        let of =
            |spans: &[Span]| spans.iter().map(|span| measure.of(query, span.edge)).sum::<i64>();
        for core in cores.iter_mut() {
            core.measures =
                Some((core.spans.iter().map(|spans| of(spans).min(LARGEST)).collect(), 0));
            core.bound = None;
        }
        let bias = Some(cores.iter().map(Core::bias).sum()).filter(|&bias| bias < LARGEST)?;
        let room = measure.room(of(fixed), bias, true);
        // Negative weights can bring a partial result back within the bound.
        let most = if bias == 0 { room.end } else { UNREACHED };
        cores.iter_mut().flat_map(|core| &mut core.measures).for_each(|own| own.1 = most);
        Some(room)
    }

    /// One term. If it is undirected, it has a factor for each bead.
    fn of_route(&mut self, cell: &Cell, resources: &mut Resources) -> Result<(), Halt> {
        let mut steps = 0;
        let mut route = Route::new(self.query, cell, &mut steps);
        route.iter_mut().for_each(Route::tighten);
        (resources.poll)(4 * steps)?;
        let Some(Route { prefix, subgraph, source, target, longest, bound, has_budget, .. }) =
            route
        else {
            return Ok(());
        };
        self.has_weights = has_budget || self.query.range.is_some();
        let by_origin = prefix.vertices.first().and_then(|&v| {
            let origin = Vertex(self.query.graph.vertex_count() as u32);
            Some(Span { edge: self.query.edge_from_origin(v)?, ends: [origin, v] })
        });
        let prefix = prefix.darts.iter().map(|dart| dart.edge());
        let mut fixed: Vec<Span> = prefix
            .map(|edge| Span { edge, ends: self.query.graph.ends(edge) })
            .chain(by_origin)
            .collect();
        let longest = fixed.len() as u32 + longest;

        let whole = &subgraph.graph;
        let from_source =
            distances(whole, [source], |v| if v == target { &[] } else { whole.outgoing(v) });
        let to_target =
            distances(whole, [target], |v| if v == source { &[] } else { whole.incoming(v) });
        let (shortest, most) = (from_source[target], bound.unwrap_or(UNREACHED - 1));
        if shortest > most {
            return Ok(());
        }
        let fits = |u: Vertex, v: Vertex| u != v && from_source[u] + 1 + to_target[v] <= most;
        let is_useful = |&edge: &Edge| {
            let [u, v] = whole.ends(edge);
            fits(u, v) || (!whole.is_directed() && fits(v, u))
        };
        let kept: Vec<Edge> = whole.edges().filter(is_useful).collect();
        let span = |edge: Edge| Span::new(&subgraph, kept[edge]);
        let graph =
            whole.like(whole.vertex_count(), kept.iter().map(|&edge| whole.ends(edge)).collect());
        if graph.is_directed() {
            let core = closed(as_it_is(&graph, graph.edges(), [source, target], span, bound));
            return self.emit(fixed, vec![core], longest, resources);
        }

        let mut compactor = Compactor::new(&graph, [target]);
        let mut cores = Vec::new();
        for (entry, bead) in compactor.tree.bead_string(source, target).collect::<Vec<_>>() {
            resources.watch.check()?;
            if bead.edge_count == 1 {
                fixed.push(span(bead.first));
                continue;
            }
            let share =
                bound.map(|bound| bound - shortest + from_source[bead.top] - from_source[entry]);
            cores.push(closed(compactor.core(
                bead,
                entry,
                span,
                share.filter(|&share| share < bead.owned),
            )));
        }
        self.emit(fixed, cores, longest, resources)
    }

    /// A term for each arc that opens cycles. That fixes their direction.
    fn of_opening_arcs(
        &mut self,
        openings: &Openings,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let (rank, subgraph) = (openings.ranks.start, &openings.subgraph);
        let root = openings.roots.order()[rank as usize];
        for next in openings.edges_of(root).filter(|&next| openings.opens(root, next)) {
            let arc = Span::new(subgraph, next.dart.edge());
            if next.vertex == root {
                self.emit(vec![arc], Vec::new(), 1, resources)?;
            } else {
                self.of_route(&Cell { prefix: &[rank, arc.edge.0], next: 0..u32::MAX }, resources)?;
            }
        }
        Ok(())
    }

    /// A term for each loop, and for each block or each of its roots.
    fn of_cycles(&mut self, cell: &Cell, resources: &mut Resources) -> Result<(), Halt> {
        let Some(openings) = Openings::new(self.query, cell) else { return Ok(()) };
        let Openings { subgraph, roots, .. } = &openings;
        resources.spend(8 * subgraph.graph.size())?;
        let opposites = self.query.opposites();
        if opposites.is_some() && !openings.has_whole_roots() {
            return self.of_opening_arcs(&openings, resources);
        }
        let is_directed = subgraph.graph.is_directed() && opposites.is_none();
        // The edges that a cycle of the cell can have, with the root of each that can open one.
        let (mut kept, mut opens) = (Vec::new(), Vec::new());
        for root in subgraph.graph.vertices().filter(|&v| roots.rank(v) >= openings.ranks.start) {
            let is_ours =
                |next: &Neighbor| (roots.rank(root), root) < (roots.rank(next.vertex), next.vertex);
            for next in openings.edges_of(root).filter(|next| is_ours(next) || next.vertex == root)
            {
                if next.vertex != root {
                    kept.push(next.dart.edge());
                    opens.push(openings.opens(root, next).then_some(root));
                    if let Some(opposites) = opposites.filter(|_| openings.opens(root, next)) {
                        let out = Span::new(subgraph, next.dart.edge());
                        let back = Span { edge: opposites[out.edge], ..out };
                        self.emit(vec![out, back], Vec::new(), 2, resources)?;
                    }
                } else if openings.opens(root, next) {
                    self.emit(
                        vec![Span::new(subgraph, next.dart.edge())],
                        Vec::new(),
                        1,
                        resources,
                    )?;
                }
            }
            if is_directed {
                kept.extend(
                    subgraph
                        .graph
                        .incoming(root)
                        .iter()
                        .filter(|next| is_ours(next))
                        .map(|next| next.dart.edge()),
                );
                opens.resize(kept.len(), None);
            }
        }
        let ends = kept.iter().map(|&edge| subgraph.graph.ends(edge)).collect();
        let graph = Graph::from_valid(subgraph.graph.vertex_count(), ends);
        let graph = if is_directed { graph.directed() } else { graph };
        self.is_mirrored = opposites.is_some();
        let span = |edge: Edge| Span::new(subgraph, kept[edge]);
        let by_root = ByRoot { graph: &graph, opens: &opens, roots, span: &span };
        if graph.is_directed() {
            return by_root.emit(self, graph.edges(), resources);
        }

        let (mut compactor, mut done) = (Compactor::new(&graph, graph.vertices()), 0.0);
        for v in graph.vertices() {
            let block = compactor.tree.owner(v);
            if block.id != v
                || block.edge_count < 2
                || !compactor.tree.edges(block).any(|edge| opens[edge].is_some())
            {
                continue;
            }
            let longest = self.query.rounded_down(block.owned + 1);
            let from = done;
            done += f64::from(block.edge_count) / graph.edge_count() as f64;
            let bound = self.query.max_length.filter(|&max| max < longest);
            resources.piece(from, done, |resources| {
                // A short cycle of a large block stays near its root.
                if bound.is_some_and(|bound| {
                    block.owned as usize > MOST_VERTICES.max(8 * bound as usize)
                }) {
                    return by_root.emit(self, compactor.tree.edges(block), resources);
                }
                let mut core = compactor.core(block, v, |edge| Span { edge, ends: [v; 2] }, bound);
                core.is_marked = core
                    .spans
                    .iter()
                    .map(|spans| spans.iter().any(|own| opens[own.edge].is_some()))
                    .collect();
                core.spans.iter_mut().flatten().for_each(|own| *own = span(own.edge));
                self.emit(Vec::new(), vec![core], longest, resources)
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
    span: &'a dyn Fn(Edge) -> Span,
}

impl ByRoot<'_> {
    /// The terms of the cycles among `edges`.
    fn emit(
        &self,
        terms: &mut Terms,
        edges: impl Iterator<Item = Edge>,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let Self { graph, opens, roots, .. } = *self;
        let edges: FxHashSet<Edge> = edges.collect();
        let mut order: Vec<Vertex> = edges.iter().filter_map(|&edge| opens[edge]).collect();
        order.sort_unstable_by_key(|&root| roots.rank(root));
        order.dedup();
        let (mut near, most) =
            (ShortWalks::new(graph), terms.query.max_length.unwrap_or(UNREACHED - 1));
        for (i, &root) in order.iter().enumerate() {
            let keep = |next: Neighbor| {
                roots.rank(next.vertex) >= roots.rank(root) && edges.contains(&next.dart.edge())
            };
            let steps = near.find(graph, (&[root], &[root]), (most, usize::MAX), keep);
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
                    terms.emit(Vec::new(), vec![core], longest, resources)
                })?;
            }
        }
        near.retire(graph);
        Ok(())
    }
}
