//! Lists the results with times, or with several readings, by a pruned search for each first edge.

use std::ops::Range;

use crate::graph::{Dart, Edge, Output, UNREACHED, Vertex, distances, shares_block};
use crate::pruned;
use crate::query::{Prefix, Query, Route, Stop};
use crate::temporal::Pieces;
use crate::work::{Lister, Step, Trail};

pub struct ByFirstEdge {
    query: Query,
    /// The same with edges as its output, which tell the reading.
    by_edges: Query,
    options: pruned::Options,
    /// With times, these give the first edges. Else they are all `keys` that are darts.
    pieces: Option<Box<Pieces>>,
    keys: Range<u32>,
    lone: Vec<Vertex>,
    /// For cycles with stops: the length of the shortest closed walk by each vertex and one stop.
    by_stop: Vec<u32>,
    search: Option<Box<dyn Lister>>,
    /// What the search writes to, and its last result.
    own: Trail,
    darts: Vec<Dart>,
}

impl ByFirstEdge {
    pub fn new(query: &Query, options: pruned::Options, trail: &mut Trail) -> Self {
        let (graph, (count, keys)) = (&query.graph, query.first_edges());
        let mut pieces = query.timing().map(|_| Box::new(Pieces::new(query)));
        pieces.iter_mut().for_each(|pieces| pieces.take(keys.clone()));
        let stop = query.stops.as_ref().filter(|_| query.is_cycles() && pieces.is_none());
        let by_stop = stop.map_or_else(Vec::new, |stops| {
            let v = match &stops.list[0] {
                Stop::Vertex(v) => *v,
                Stop::Edges(edges) => graph.ends(edges[0])[0],
            };
            trail.spend(2 * graph.size());
            let [out, back] = [0, 1].map(|side| distances(graph, [v], |u| graph.onward(side, u)));
            out.iter().zip(back).map(|(out, back)| out + back).collect()
        });
        Self {
            query: query.clone(),
            by_edges: query.clone().output(Output::Edges),
            options,
            pieces,
            lone: if keys.contains(&count) { query.lone_vertices() } else { Vec::new() },
            keys: keys.start..keys.end.min(count),
            by_stop,
            search: None,
            own: Trail::new(0),
            darts: Vec::new(),
        }
    }

    /// The next first edge that may have results, with the edges that they can use if those are
    /// known.
    fn next_dart(&mut self) -> Result<(Dart, Option<Vec<Edge>>), Step> {
        let Self { query, own, .. } = self;
        if let Some(pieces) = &mut self.pieces {
            let step = pieces.advance(own);
            let dart = |position: u32| pieces.rules.timeline.darts[position as usize];
            let edges = || pieces.events.iter().map(|&position| dart(position).edge()).collect();
            return if step == Step::Found {
                Ok((dart(pieces.opening.position), Some(edges())))
            } else {
                Err(step)
            };
        }
        let (graph, most) = (&query.graph, query.max_length.unwrap_or(UNREACHED - 1));
        while !own.pause_before(0) {
            let dart = Dart(self.keys.next().ok_or(Step::Done)?);
            let [u, v] = [dart.reversed(), dart].map(|dart| graph.head(dart));
            own.spend(1);
            if (dart.is_forward() || !(graph.is_directed() || u == v))
                && !query.avoids(dart.edge())
                && query
                    .pattern()
                    .is_none_or(|pattern| pattern.to_end(pattern.step(0, dart), v) < most)
                && self.by_stop.get(v.0 as usize).is_none_or(|&length| length <= most)
                && if u == v {
                    query.is_cycles()
                } else {
                    !query.is_cycles() || shares_block(graph.cyclic_owners(), u, v)
                }
            {
                return Ok((dart, None));
            }
        }
        Err(Step::Paused)
    }

    /// Starts a search, or has a step to report.
    fn open_next(&mut self) -> Option<Step> {
        let (dart, edges) = match self.next_dart() {
            Ok(first) => first,
            Err(step) => return Some(step),
        };
        let Self { by_edges: query, own, .. } = self;
        let prefix = Prefix::of_dart(query, dart);
        own.truncate(0);
        own.reserve(2);
        own.push(prefix.vertices[0].0);
        own.push(dart.edge().0);
        own.spend(64);
        if prefix.is_end(prefix.last()) {
            return query.accepts(prefix.vertices[0], &[dart]).then_some(Step::Found);
        }
        let route = Route::after_dart(query, dart, edges, &mut own.steps)?;
        own.reserve(route.subgraph.graph.vertex_count());
        if own.len() + route.longest as usize >= own.shortest {
            self.search = pruned::paths(query, route, self.options, own);
        }
        None
    }

    /// Reads the darts of the result that was found, and says whether it is to be listed.
    fn is_wanted(&mut self) -> bool {
        let Self { query, own, darts, .. } = self;
        let len = own.len() - usize::from(query.has_sink());
        darts.truncate(std::mem::replace(&mut own.unchanged, len).min(len).saturating_sub(1));
        let start = Vertex(own.items()[0]);
        let mut at = darts.last().map_or(start, |&dart| query.graph.head(dart));
        for &edge in &own.items()[1 + darts.len()..len] {
            darts.push(query.dart_from(at, Edge(edge)));
            at = query.graph.head(darts[darts.len() - 1]);
        }
        own.spend(if query.timing().is_none() { len } else { 1 });
        // A cycle of two edges can seem to pass a stop twice.
        query.is_first_reading(darts)
            && (darts.len() != 2 || query.stops.is_none() || query.accepts(start, darts))
    }
}

impl Lister for ByFirstEdge {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        (self.own.shortest, self.own.limit) = (trail.shortest, trail.limit);
        loop {
            let before = self.own.steps;
            let step = match self.search.as_mut().map(|search| search.advance(&mut self.own)) {
                None => self.open_next(),
                Some(Step::Done) => self.search.take().and(None),
                step => step,
            };
            let is_wanted = step == Some(Step::Found) && self.is_wanted();
            trail.steps += self.own.steps - before;
            match step {
                _ if is_wanted => self.query.write(Vertex(self.own.items()[0]), &self.darts, trail),
                None | Some(Step::Found) => continue,
                Some(Step::Paused) => {
                    trail.announce(self.own.stretch());
                    return Step::Paused;
                }
                Some(Step::Done) => match self.lone.pop() {
                    Some(v) => self.query.write(v, &[], trail),
                    None => return Step::Done,
                },
            }
            return Step::Found;
        }
    }
}
