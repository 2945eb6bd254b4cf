//! The terms of a problem in whose cells no cycle is in the way.

use super::measure::{LARGEST, Measure};
use super::term::{Needs, Span, Term, Visit};
use crate::graph::Vertex;
use crate::query::Classes;
use crate::reduce::dag::Dag;
use crate::reduce::problem::Problem;
use crate::work::{GaveUp, Halt, Resources};

/// An acyclic graph as the one factor of a term.
pub struct MeasuredDag {
    pub dag: Dag,
    /// The measure of each arc, with wrapping. Empty if results need not be told apart.
    pub measures: Vec<u32>,
    /// What is added to the measure of each path, so that no part of one is below 0.
    pub bias: u32,
    /// No part of a path that is wanted measures more.
    pub most: Option<u32>,
}

impl MeasuredDag {
    /// The span of each arc.
    pub fn spans(&self) -> Vec<Span> {
        let Dag { arcs, vertices, .. } = &self.dag;
        let of_node = |(node, &tail): (u32, &Vertex)| {
            arcs.row(node)
                .iter()
                .map(move |arc| Span { edge: arc.edge, ends: [tail, vertices[arc.to as usize]] })
        };
        (0..).zip(vertices).flat_map(of_node).collect()
    }
}

/// Gives `visit` a term for each cell, as a piece of the work in hand.
pub fn for_each_dag(
    problem: &Problem,
    needs: Needs,
    resources: &mut Resources,
    visit: &mut Visit<MeasuredDag>,
) -> Result<(), Halt> {
    let count = problem.part.cell_count();
    for (i, cell) in problem.part.cells().enumerate() {
        let mut steps = 0;
        let term = term_of(problem, Dag::of_cell(problem, &cell, &mut steps)?, needs)?;
        (resources.poll)(steps)?;
        resources.share(i, count, |resources| visit(term, resources))?;
    }
    Ok(())
}

fn term_of(problem: &Problem, dag: Dag, needs: Needs) -> Result<Term<MeasuredDag>, GaveUp> {
    let depths = dag.depths[dag.top() as usize];
    let wanted = dag.wanted_depths(problem);
    let lengths_bind = wanted.least > depths.least || wanted.most < depths.most;
    let has_totals = problem.conditions.classes().has_any_of(Classes::TOTALS);
    let measure = if has_totals {
        let longest = depths.most + dag.prefix.len() as u32;
        let measure = Measure::of_totals(problem, lengths_bind || needs.lengths, longest);
        measure.filter(|_| !needs.plain).ok_or(GaveUp::ConditionBinds)?
    } else {
        Measure::of_lengths(problem)
    };
    let is_ruled = lengths_bind || has_totals;
    let told_apart = if is_ruled || needs.lengths { dag.arcs.items() } else { &[] };
    let measures = told_apart.iter().map(|arc| measure.of(problem, arc.edge));
    let bias = (-measures.clone().fold(0, i64::min) * i64::from(depths.most)).min(LARGEST);
    let room = measure.room(
        dag.prefix.iter().map(|&edge| measure.of(problem, edge)).sum(),
        bias,
        is_ruled,
    );
    let fixed = dag.prefix.iter().map(|&edge| Span::of_prefix(problem, edge)).collect();
    let measures = measures.map(|measure| measure as u32).collect();
    let factor =
        MeasuredDag { dag, measures, bias: bias as u32, most: (bias == 0).then_some(room.end) };
    Ok(Term { fixed, factors: vec![factor], room, is_mirrored: false })
}
