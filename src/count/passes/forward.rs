//! The pass forward over a network that is given whole. The states of a core are found only during
//! their pass, which so has its own form: the `Sweep`.

use super::level::{ACCEPT, EdgeValues, Lengths, Level, Move, NO_EDGE, RecordedMove};
use crate::count::by_length::ByLength;
use crate::count::semiring::Semiring;
use crate::distance::UNREACHED;
use crate::graph::Csr;
use crate::reduce::DagArc;
use crate::work::{GaveUp, Halt, QUANTUM, Stopped};

/// Row `i` has the moves into state `i`, each as an arc to the lower state that it comes from.
/// Results start at state 0, and end at the last.
#[derive(Clone, Copy)]
pub struct Network<'a> {
    pub moves_into: &'a Csr<DagArc>,
    /// Whether the edge of a move is its place here, and not the edge that its arc names.
    pub numbers_edges: bool,
}

impl Network<'_> {
    #[inline]
    fn moves(self, state: u32) -> impl Iterator<Item = RecordedMove> {
        let arcs = self.moves_into.row(state).iter().zip(self.moves_into.places(state));
        arcs.map(move |(arc, place)| {
            let edge = if self.numbers_edges { place as u32 } else { arc.edge.0 };
            RecordedMove { from: arc.to, to: state, by: Move { level: 0, edge, times: 1 } }
        })
    }
}

#[derive(Clone, Copy, Default)]
struct Lease {
    /// The moves that have yet to read a value, and its memory.
    readers: u32,
    bytes: usize,
}

/// All results. With `is_kept` it returns the network as one level too. Else a value is dropped once
/// all moves from its state have read it.
pub fn forward<S: Semiring>(
    network: Network,
    values: &EdgeValues<S>,
    is_kept: bool,
    most_bytes: usize,
    poll: &mut dyn FnMut(u64, f64) -> Result<(), Stopped>,
) -> Result<(ByLength<S>, Option<Level<S>>), Halt> {
    let count = network.moves_into.row_count();
    // One for each state whose value is to be dropped.
    let mut leases = Vec::new();
    if !is_kept {
        leases.resize(count, Lease::default());
        for arc in network.moves_into.items() {
            leases[arc.to as usize].readers += 1;
        }
    }
    let mut ways_in = Vec::new();
    ways_in.resize_with(count, ByLength::default);
    ways_in[0] = ByLength { shortest: values.bias, ..ByLength::one() };
    let most = values.most.unwrap_or(UNREACHED);
    let mut bytes = 0;
    let mut steps = 0;
    for state in 1..count as u32 {
        let (lower, higher) = ways_in.split_at_mut(state as usize);
        let sum = &mut higher[0];
        let mut size = 0;
        for RecordedMove { from, by, .. } in network.moves(state) {
            let before = &mut lower[from as usize];
            if !before.entries.is_empty() {
                size += sum.merge(before, values.extension(by, most));
            }
            steps += 8 + before.entries.len() as u64;
            if let Some(lease) = leases.get_mut(from as usize) {
                lease.readers -= 1;
                if lease.readers == 0 {
                    *before = ByLength::default();
                    bytes -= lease.bytes;
                }
            }
        }
        if let Some(lease) = leases.get_mut(state as usize) {
            lease.bytes = size;
        }
        bytes += size;
        if bytes > most_bytes {
            return Err(GaveUp::NoRoom.into());
        } else if steps > QUANTUM {
            poll(std::mem::take(&mut steps), f64::from(state) / count as f64)?;
        }
    }
    let all = ways_in[count - 1].clone();
    Ok((all, is_kept.then(|| as_level(network, ways_in))))
}

fn as_level<S: Semiring>(network: Network, ways_in: Vec<ByLength<S>>) -> Level<S> {
    let last = ways_in.len() as u32 - 1;
    let mut moves = Vec::with_capacity(network.moves_into.items().len() + 1);
    moves.push(RecordedMove {
        from: last,
        to: 0,
        by: Move { level: ACCEPT, edge: NO_EDGE, times: 1 },
    });
    for state in (1..=last).rev() {
        moves.extend(network.moves(state));
    }
    Level { number: 0, moves, ways_in: Lengths::new(ways_in, 0), is_cut: true }
}
