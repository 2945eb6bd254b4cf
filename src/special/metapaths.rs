//! Plain backtracking in the product of the graph and a pattern's automaton, for short paths.
//!
//! Only the arcs that lie on a matching walk are kept, so a step needs no test but that its vertex
//! is new. That is fast if most of those walks are simple. If a sample says that few are, this
//! method gives up before it starts.

use fastrand::Rng;

use crate::graph::Vertex;
use crate::query::{Goal, PatternWalks, Product, ProductArc, Query};
use crate::work::{Lister, Step, Trail};

/// Of so many random walks, so many must be simple.
const SAMPLES: usize = 32;
const LEAST_SIMPLE: usize = 4;

pub struct Metapaths {
    product: Product,
    max_length: u32,
    has_sink: bool,
    /// Each vertex of the path, and the arcs from it that are left to try.
    path: Vec<(Vertex, std::ops::Range<u32>)>,
    /// So many of the product's starts have been taken.
    started: usize,
}

impl Metapaths {
    /// A step looks through the path, which so must be short.
    pub const MOST_EDGES: u32 = 12;

    #[inline]
    pub fn applies(query: &Query) -> bool {
        query.pattern().is_some()
            && !query.is_cycles()
            && !query.goes_by_first_edge()
            && query.longest() <= Self::MOST_EDGES
            && query.is_whole_with_only_readings()
    }

    pub fn new(query: &Query, trail: &mut Trail) -> Option<Self> {
        let Goal::Paths(_, targets) = &query.goal else { return None };
        let (graph, max_length, has_sink) = (&*query.graph, query.longest(), query.has_sink());
        let mut walks = PatternWalks::new(graph, query.pattern()?, targets, has_sink);
        let keep = |edge| query.avoided.as_ref().is_none_or(|own| !own.touches(graph, edge));
        let product = walks.product(query.sources(), max_length, keep, query.output);
        trail.spend(walks.steps);
        trail.reserve(max_length as usize + 2);
        let product = product.filter(|product| are_many_simple(product, max_length))?;
        Some(Self { product, max_length, has_sink, path: Vec::new(), started: 0 })
    }
}

/// Whether the walks of up to `max_length` edges are few, or many of a uniform sample are simple.
fn are_many_simple(product: &Product, max_length: u32) -> bool {
    let Product { arcs, starts } = product;
    // For each number of edges that are left: the ways to finish after each arc, as running totals.
    let mut totals: Vec<Vec<f64>> = Vec::new();
    let ways = |totals: Option<&Vec<f64>>, arc: &ProductArc| {
        let onward = totals.map_or(0.0, |own| own[arc.end as usize] - own[arc.first as usize]);
        f64::from(u8::from(arc.to_end == 0)) + onward
    };
    for _ in 0..max_length {
        let sums = arcs.iter().scan(0.0, |sum, arc| {
            *sum += ways(totals.last(), arc);
            Some(*sum)
        });
        totals.push([0.0].into_iter().chain(sums).collect());
    }
    let all: f64 = starts.iter().map(|start| ways(totals.last(), start)).sum();
    let mut rng = Rng::with_seed(0);
    let mut is_simple = || {
        // The walk of this rank.
        let mut rank = rng.f64() * all;
        let mut arc = starts.iter().find(|start| {
            let own = ways(totals.last(), start);
            rank < own || {
                rank -= own;
                false
            }
        })?;
        let mut path = vec![arc.vertex];
        for own in totals.iter().rev() {
            rank -= f64::from(u8::from(arc.to_end == 0));
            if rank < 0.0 {
                break;
            }
            rank += own[arc.first as usize];
            let place = own.partition_point(|&total| total <= rank) - 1;
            (arc, rank) = (arcs.get(place)?, rank - own[place]);
            (!path.contains(&arc.vertex)).then(|| path.push(arc.vertex))?;
        }
        Some(())
    };
    all <= (16 * arcs.len() + starts.len()) as f64
        || (0..SAMPLES).filter_map(|_| is_simple()).nth(LEAST_SIMPLE - 1).is_some()
}

impl Lister for Metapaths {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        let Self { product, max_length, has_sink, path, started } = self;
        loop {
            if trail.pause_before(0) {
                return Step::Paused;
            }
            trail.spend(1);
            let depth = path.len();
            let arc = if let Some((_, untried)) = path.last_mut() {
                // The arcs come by rising distance to an end.
                let next = untried.next().map(|place| &product.arcs[place as usize]);
                match next.filter(|arc| depth as u32 + arc.to_end <= *max_length) {
                    Some(arc) if path.iter().all(|(v, _)| *v != arc.vertex) => arc,
                    Some(_) => continue,
                    None => {
                        path.pop();
                        continue;
                    }
                }
            } else {
                let Some(start) = product.starts.get(*started) else { return Step::Done };
                *started += 1;
                start
            };
            trail.truncate(depth);
            trail.push(arc.item);
            if arc.first < arc.end {
                path.push((arc.vertex, arc.first..arc.end));
            }
            if arc.to_end == 0 {
                if *has_sink {
                    trail.push_sink();
                }
                return Step::Found;
            }
        }
    }
}
