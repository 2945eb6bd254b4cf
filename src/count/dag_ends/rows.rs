//! The pass from each start of a network. It gives one row of the answer, and touches only what that
//! start reaches.

use smallvec::SmallVec;

use super::front::Front;
use super::network::Network;
use crate::count::acyclic::factor_of_arc;
use crate::count::by_length::{ByLength, Extension};
use crate::count::counts::Per;
use crate::count::pairs::{Pairs, Sheets};
use crate::count::semiring::Semiring;
use crate::count::sum::Sum;
use crate::count::wide::Wide;
use crate::distance::UNREACHED;
use crate::graph::Vertex;
use crate::reduce::{MeasuredDag, Needs, Problem, Room, Term, for_each_dag};
use crate::work::{GaveUp, Halt, OutOfMemory, Resources, ensure_memory, for_each_index};

/// What an arc does to the paths that measure at most `most`.
#[derive(Clone, Copy, Default)]
struct ArcValue {
    most: u32,
    longer: u32,
    factor: Wide,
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
    Ok(Sheets::join(per, sheets)?)
}

fn of_term(
    problem: &Problem,
    term: &Term<MeasuredDag>,
    per: Per,
    resources: &mut Resources,
) -> Result<Vec<Sheets>, Halt> {
    let MeasuredDag { dag, measures, bias, most } = &term.factors[0];
    ensure_memory(3 * size_of::<ArcValue>() * dag.arcs.items().len())?;
    let value = |(place, arc)| ArcValue {
        most: most.unwrap_or(UNREACHED),
        longer: measures.get::<usize>(place).copied().unwrap_or(0),
        factor: factor_of_arc::<Sum>(problem, dag, arc),
    };
    let values: Vec<ArcValue> = dag.arcs.items().iter().enumerate().map(value).collect();
    let network = Network::new(problem, dag, &values);
    resources.spend(4 * values.len())?;

    let of_prefix = Sum::factor(problem, dag.prefix.iter().copied());
    let fixed = Sum::at_vertices(problem, of_prefix, dag.fixed_vertices(problem));
    let start = ByLength { shortest: *bias, entries: [fixed.into()].into() };
    let nodes = network.arcs.row_count();
    let rows = network.starts.len();
    let threads = resources.threads.min(rows.max(1));
    let most_bytes = (resources.bytes / threads).checked_sub(nodes * size_of_val(&start));
    let most_bytes = most_bytes.ok_or(GaveUp::NoRoom)?;
    let pass = Pass { network, start, room: term.room, per, most_bytes };
    let new_state = &|| (Front::new(nodes), Sheets::default());
    let states = for_each_index(rows, threads, resources, new_state, &|(front, sheets), row| {
        pass.write_row(row as u32, front, sheets.of_row(row as u32, per))
    })?;
    Ok(states.into_iter().map(|(_, sheets)| sheets).collect())
}

struct Pass {
    network: Network<ArcValue>,
    /// What each path starts with.
    start: ByLength<Sum>,
    room: Room,
    per: Per,
    most_bytes: usize,
}

impl Pass {
    /// Returns the steps taken.
    fn write_row(
        &self,
        row: u32,
        front: &mut Front<ByLength<Sum>>,
        pairs: &mut Pairs,
    ) -> Result<usize, Halt> {
        let network = &self.network;
        let start = network.starts[row as usize];
        *front.touch(row) = self.start.clone();
        let mut bytes = 0;
        let mut steps = 0;
        while let Some((node, paths)) = front.pop() {
            // They may all have become too long.
            if paths.entries.is_empty() {
                continue;
            }
            let arcs = network.arcs.row(node);
            for &(to, ArcValue { most, longer, factor }) in arcs {
                let extension = Extension { most, longer, factor, ..Extension::none() };
                bytes += front.touch(to).merge(&paths, extension);
            }
            steps += 4 + paths.entries.len() * arcs.len();
            if bytes > self.most_bytes {
                return Err(GaveUp::NoRoom.into());
            } else if let Some(stop) = network.stop(node) {
                let ends = if network.is_reversed { [stop, start] } else { [start, stop] };
                self.note(pairs, ends, &paths)?;
            }
        }
        Ok(steps)
    }

    fn note(
        &self,
        pairs: &mut Pairs,
        ends: [Vertex; 2],
        paths: &ByLength<Sum>,
    ) -> Result<(), OutOfMemory> {
        let Self { room, per, .. } = self;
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
    }
}
