//! Sums by ends where no cycle is in the way.

use smallvec::SmallVec;

use super::front::{Entry, Times};
use super::network::{End, Network};
use super::rows::Product;
use crate::count::acyclic::factor_of_arc;
use crate::count::by_length::{ByLength, Extension};
use crate::count::counts::Per;
use crate::count::pairs::Pairs;
use crate::count::semiring::Semiring;
use crate::count::sum::Sum;
use crate::count::wide::Wide;
use crate::distance::UNREACHED;
use crate::reduce::{MeasuredDag, Needs, Problem, Term, for_each_dag};
use crate::work::{Halt, Resources, ensure_memory};

/// What an arc does to the paths that measure at most `most`.
#[derive(Clone, Copy, Default)]
pub struct ArcValue {
    most: u32,
    longer: u32,
    factor: Wide,
}

impl Entry for ByLength<Sum> {
    #[inline]
    fn size(&self) -> usize {
        self.entries.len()
    }
}

impl Times<ArcValue> for ByLength<Sum> {
    #[inline]
    fn add_times(&mut self, other: &Self, &ArcValue { most, longer, factor }: &ArcValue) -> usize {
        self.merge(other, Extension { most, longer, factor, ..Extension::none() })
    }
}

pub fn of_dags_by_ends(
    problem: &Problem,
    per: Per,
    resources: &mut Resources,
) -> Result<Pairs, Halt> {
    let mut sheets = Vec::new();
    let needs = Needs { lengths: per.is_by_length(), plain: false };
    for_each_dag(problem, needs, resources, &mut |term, resources| {
        sheets.extend(of_term(problem, &term, per, resources)?);
        Ok(())
    })?;
    Ok(Pairs::of_all(per, sheets)?)
}

fn of_term(
    problem: &Problem,
    term: &Term<MeasuredDag>,
    per: Per,
    resources: &mut Resources,
) -> Result<Vec<Pairs>, Halt> {
    let room = term.room;
    let MeasuredDag { dag, measures, bias, most } = &term.factors[0];
    ensure_memory(3 * size_of::<ArcValue>() * dag.arcs.items().len())?;
    let value = |(place, arc)| ArcValue {
        most: most.unwrap_or(UNREACHED),
        longer: measures.get::<usize>(place).copied().unwrap_or(0),
        factor: factor_of_arc::<Sum>(problem, dag, arc),
    };
    let values: Vec<ArcValue> = dag.arcs.items().iter().enumerate().map(value).collect();
    let first = |arc: &_| End { vertex: dag.first_vertex(problem, arc), length: 0 };
    let last = |node| End { vertex: dag.last_vertex(problem, node), length: 0 };
    let network = Network::<_, ArcValue>::new(dag, &values, &[], first, last);

    let of_prefix = Sum::factor(problem, dag.prefix.iter().copied());
    let fixed = Sum::at_vertices(problem, of_prefix, dag.fixed_vertices(problem));
    let start = ByLength { shortest: *bias, entries: [fixed.into()].into() };
    let note = |pairs: &mut Pairs, ends: [End; 2], paths: &ByLength<Sum>| {
        let ends = ends.map(|end| end.vertex);
        // Several measures can have one length.
        let length = |measure| if per.is_by_length() { room.length(measure) } else { 0 };
        let wanted = paths.iter().filter(|&(measure, _)| room.contains(measure));
        let mut sums: SmallVec<[_; 4]> =
            wanted.map(|(measure, &sum)| (length(measure), sum)).collect();
        sums.sort_unstable_by_key(|&(length, _)| length);
        for same in sums.chunk_by(|a, b| a.0 == b.0) {
            let mut all = Sum::default();
            for &(_, sum) in same {
                all += sum;
            }
            pairs.push(ends, same[0].0, all.to_float())?;
        }
        Ok(())
    };
    let new_sheet = &|| Pairs::new(per);
    Product { network: &network, start, is_in_doubt: &|_| false, new_sheet, note: &note }
        .write(resources)
}
