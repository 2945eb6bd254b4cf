//! Counts and sums over short paths, from their walks.

use super::network::{End, Network};
use super::repeats::links;
use super::rows::{Note, Product};
use super::walks::Walks;
use crate::count::counts::{Counts, Per, Sums};
use crate::count::pairs::Pairs;
use crate::count::semiring::Semiring;
use crate::graph::Vertex;
use crate::reduce::{DagArc, Problem, WalkDag};
use crate::work::{Compensated, GaveUp, Halt, Resources};

/// Beyond this there can be tens of thousands of partitions.
const MOST_EDGES: u32 = 8;

pub struct SparseProducts {
    /// With sources and targets.
    paths: Problem,
    per: Per,
    /// Whether it has each result from both ends.
    is_doubled: bool,
    is_whole: bool,
    patience: f64,
}

impl SparseProducts {
    pub fn suits(problem: &Problem) -> bool {
        let longest = problem.asked_length(problem.longest());
        !problem.asks_for_cycles()
            && (!problem.goal.is_cycles() || problem.part.is_whole())
            && !problem.goes_by_first_edge()
            && longest <= MOST_EDGES
            && problem.factors.fit_floats(longest)
    }

    /// For a total, or a sum by ends. It gives up once it looks as if it would take more than
    /// `patience` steps for each walk.
    pub fn new(problem: &Problem, per: Per, patience: f64) -> Self {
        let between_all = problem.between_all();
        Self {
            is_doubled: between_all.is_some() && !problem.graph.is_directed(),
            is_whole: problem.factors.are_whole(),
            paths: between_all.unwrap_or_else(|| problem.clone()),
            per,
            patience,
        }
    }

    pub fn count(&self, resources: &mut Resources) -> Result<Counts, Halt> {
        self.total(resources, |walks| Ok((walks.count as u64).into()))
    }

    pub fn sum(&self, resources: &mut Resources) -> Result<Sums, Halt> {
        self.total(resources, |walks| Ok(Compensated::from(self.value(walks)?).into()))
    }

    pub fn sum_by_ends(&self, resources: &mut Resources) -> Result<Pairs, Halt> {
        let note = |pairs: &mut Pairs, [first, last]: [End; 2], walks: &Walks| {
            if walks.count > 0.0 && (!self.is_doubled || first.vertex < last.vertex) {
                pairs.push([first.vertex, last.vertex], last.length, self.value(walks)?)?;
            }
            Ok(())
        };
        let sheets = self.multiply(&|| Pairs::new(self.per), &note, resources)?;
        Ok(Pairs::of_all(self.per, sheets)?)
    }

    #[inline]
    fn value(&self, walks: &Walks) -> Result<f64, GaveUp> {
        if walks.is_accurate(self.is_whole) { Ok(walks.value) } else { Err(GaveUp::Imprecise) }
    }

    fn total<S: Semiring>(
        &self,
        resources: &mut Resources,
        amount: impl Fn(&Walks) -> Result<S, GaveUp> + Sync,
    ) -> Result<Counts<S>, Halt> {
        let note = |counts: &mut Counts<S>, [_, last]: [End; 2], walks: &Walks| {
            if walks.count == 0.0 {
                return Ok(());
            }
            let results = amount(walks)?.divided(1 + u64::from(self.is_doubled));
            Ok(counts.add_results(last.length, &results)?)
        };
        let sheets = self.multiply(&|| Counts::new(&self.paths, self.per), &note, resources)?;
        Ok(Counts::of_all(&self.paths, self.per, sheets)?)
    }

    fn multiply<S: Send>(
        &self,
        new_sheet: &(dyn Fn() -> S + Sync),
        note: &Note<S, Walks>,
        resources: &mut Resources,
    ) -> Result<Vec<S>, Halt> {
        let mut sheets = Vec::new();
        let problem = &self.paths;
        let count = problem.part.cell_count() as f64;
        // A total in doubt is left to listing, which has better ways to go through all paths.
        let is_in_doubt = |walks: &Walks| {
            self.per.is_by_ends() && walks.count > 0.0 && !walks.is_accurate(self.is_whole)
        };
        for (i, cell) in problem.part.cells().enumerate() {
            let Some(walks) = WalkDag::new(problem, &cell, resources)? else { continue };
            let network = &self.network(&walks, resources)?;
            let product = Product {
                network,
                start: self.start(&walks),
                is_in_doubt: &is_in_doubt,
                new_sheet,
                note,
            };
            let [from, to] = [i, i + 1].map(|i| i as f64 / count);
            sheets.extend(resources.piece(from, to, |resources| product.write(resources))?);
        }
        Ok(sheets)
    }

    fn network(
        &self,
        walks: &WalkDag,
        resources: &mut Resources,
    ) -> Result<Network<f64, Walks>, Halt> {
        let Self { paths, per, .. } = self;
        let dag = &walks.dag;
        let factor = |arc: &DagArc| {
            let of_head = dag.inner_head(arc).map_or(1.0, |head| paths.factors.of_vertex(head));
            paths.factors.of_edge(arc.edge) * of_head
        };
        let factors: Vec<f64> = dag.arcs.items().iter().map(factor).collect();
        let end = |vertex, length| End {
            vertex: if per.is_by_ends() { vertex } else { Vertex(0) },
            length: if per.is_by_length() { length } else { 0 },
        };
        let first = |arc: &DagArc| end(dag.first_vertex(paths, arc), 0);
        let last = |node| end(dag.last_vertex(paths, node), walks.length_of_results(node));
        let links = links(walks, &factors, self.patience, resources)?;
        Ok(Network::new(dag, &factors, &links, first, last))
    }

    /// What all paths of a cell have in common.
    fn start(&self, WalkDag { dag, .. }: &WalkDag) -> Walks {
        let factors = &self.paths.factors;
        let of_edges = dag.prefix.iter().map(|&edge| factors.of_edge(edge));
        let of_vertices = dag.fixed_vertices(&self.paths).into_iter().map(|v| factors.of_vertex(v));
        Walks::one(of_edges.chain(of_vertices).product(), 2 * MOST_EDGES + 1)
    }
}
