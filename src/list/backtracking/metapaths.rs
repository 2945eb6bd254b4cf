//! Short paths in the product of the graph and a pattern's automaton.
//!
//! Only the arcs that lie on a matching walk are kept, so a step needs no test but that its vertex
//! is new. That is fast if most of those walks are simple. If a sample says that few are, this
//! method gives up before it starts.

use fastrand::Rng;

use super::search::{Backtracking, Taken, Tree};
use crate::graph::Vertex;
use crate::reduce::{PatternWalks, Problem, Product, ProductArc};
use crate::work::{GaveUp, Trail};

/// Of so many random walks, so many must be simple.
const SAMPLES: usize = 32;
const LEAST_SIMPLE: usize = 4;

pub struct Metapaths {
    /// The arcs of the product, and then its starts.
    arcs: Vec<ProductArc>,
    max_length: u32,
    path: [Vertex; Self::MOST_EDGES as usize + 1],
}

impl Metapaths {
    /// A step looks through the path, which so must be short.
    const MOST_EDGES: u32 = 12;

    #[inline]
    pub fn suits(problem: &Problem) -> bool {
        problem.conditions.pattern().is_some()
            && !problem.goal.is_cycles()
            && problem.longest() <= Self::MOST_EDGES
    }

    pub fn list(problem: &Problem, trail: &mut Trail) -> Result<Backtracking<Self>, GaveUp> {
        let Problem { graph, goal, output, .. } = problem;
        let pattern = problem.conditions.pattern().ok_or(GaveUp::Unfit)?;
        let max_length = problem.longest();
        let mut walks = PatternWalks::new(graph, pattern, goal.targets(), goal.passes_targets());
        let product =
            walks.product(goal.sources(), max_length, &|edge| !problem.avoids(edge), *output);
        trail.spend(walks.steps);
        trail.reserve(max_length as usize + 1);
        let product = product.ok_or(GaveUp::NoRoom)?;
        if !Ranks::new(&product, max_length).are_many_simple() {
            return Err(GaveUp::Fruitless);
        }
        let Product { mut arcs, starts } = product;
        let first = arcs.len() as u32..(arcs.len() + starts.len()) as u32;
        arcs.extend(starts);
        let path = [Vertex(0); Self::MOST_EDGES as usize + 1];
        Ok(Backtracking::new(Self { arcs, max_length, path }, first))
    }
}

impl Tree for Metapaths {
    #[inline(always)]
    fn take(&mut self, place: u32, depth: u32, trail: &mut Trail) -> Taken {
        let arc = self.arcs[place as usize];
        // The arcs come by rising distance to an end.
        if depth > 0 && depth + arc.to_end > self.max_length {
            return Taken::NoMore;
        } else if self.path[..depth as usize].contains(&arc.vertex) {
            return Taken::No;
        }
        self.path[depth as usize] = arc.vertex;
        trail.truncate(depth as usize);
        trail.push(arc.item);
        Taken::Yes { successors: arc.first..arc.end, is_result: arc.to_end == 0 }
    }
}

/// The matching walks, each of which has a rank.
struct Ranks<'a> {
    product: &'a Product,
    /// For each number of edges that are left: the ways to finish after each arc, as running totals.
    totals: Vec<Vec<f64>>,
}

impl<'a> Ranks<'a> {
    fn new(product: &'a Product, max_length: u32) -> Self {
        let mut ranks = Self { product, totals: Vec::new() };
        for _ in 0..max_length {
            let sums = product.arcs.iter().scan(0.0, |sum, arc| {
                *sum += ranks.ways_after(arc);
                Some(*sum)
            });
            let row = [0.0].into_iter().chain(sums).collect();
            ranks.totals.push(row);
        }
        ranks
    }

    fn ways_after(&self, arc: &ProductArc) -> f64 {
        let onward =
            self.totals.last().map_or(0.0, |row| row[arc.end as usize] - row[arc.first as usize]);
        f64::from(u8::from(arc.to_end == 0)) + onward
    }

    /// Whether the walks are few, or many of a uniform sample are simple.
    fn are_many_simple(&self) -> bool {
        let Product { arcs, starts } = self.product;
        let all: f64 = starts.iter().map(|start| self.ways_after(start)).sum();
        let mut rng = Rng::with_seed(0);
        let mut simple = (0..SAMPLES).filter(|_| self.is_simple(rng.f64() * all));
        all <= (16 * arcs.len() + starts.len()) as f64 || simple.nth(LEAST_SIMPLE - 1).is_some()
    }

    fn is_simple(&self, mut rank: f64) -> bool {
        let mut starts = self.product.starts.iter();
        let mut arc = loop {
            let Some(start) = starts.next() else { return false };
            if rank < self.ways_after(start) {
                break start;
            }
            rank -= self.ways_after(start);
        };
        let mut path = vec![arc.vertex];
        for row in self.totals.iter().rev() {
            rank -= f64::from(u8::from(arc.to_end == 0));
            if rank < 0.0 {
                break;
            }
            rank += row[arc.first as usize];
            let place = row.partition_point(|&total| total <= rank) - 1;
            match self.product.arcs.get(place) {
                Some(next) if !path.contains(&next.vertex) => arc = next,
                _ => return false,
            }
            rank -= row[place];
            path.push(arc.vertex);
        }
        true
    }
}
