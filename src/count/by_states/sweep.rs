//! Counts the runs of a machine level by level, merging equal states, within a cap on memory.
//!
//! When the table of the next level is full, the states that are left of this one wait on a stack,
//! and the sweep goes on with what it has. Counts add, so the answer is the same; only the merging
//! between the two lots is lost. With no room at all this is a depth-first search.

use rustc_hash::FxHashMap;

use super::Resources;
use super::ways::Ways;
use crate::work::Stopped;

/// Builds cycles in levels. A state holds all that decides how a partial cycle can be finished.
pub trait Machine {
    fn levels(&self) -> usize;

    fn start(&self) -> u128;

    /// The fraction of the work that `level` is likely to be.
    fn share(&self, level: usize) -> f64;

    /// Calls `go` for each way on from `state`: with the state at the next level, or `None` if the
    /// cycle is complete, and with the length that it adds.
    fn expand(&self, level: usize, state: u128, go: impl FnMut(Option<u128>, u32));
}

const STATES_PER_POLL: u64 = 1 << 12;

/// A hash table can be 7/16 full, has its old half beside it as it grows, and is then copied out.
const TABLE_OVERHEAD: usize = 5;

/// Some states of one level.
struct Lot<W> {
    level: usize,
    states: Vec<(u128, W)>,
    /// The fraction of the whole job that each state would be, if it had all levels to go.
    share: f64,
    bytes: usize,
}

/// The weight of all cycles of `machine`, and the states expanded. `share` is the fraction of the
/// job that this is.
pub fn sweep<W: Ways>(
    machine: &impl Machine,
    share: f64,
    resources: &Resources,
) -> Result<(W, u64), Stopped> {
    let entry_bytes = size_of::<(u128, W)>();
    let (mut total, mut expanded) = (W::default(), 0);
    let mut table: FxHashMap<u128, W> = FxHashMap::default();
    let mut stack =
        vec![Lot { level: 0, states: vec![(machine.start(), W::one())], share, bytes: 0 }];
    let mut held = 0;
    resources.watch.check()?;
    while let Some(mut lot) = stack.pop() {
        // Half of what is free, so that later levels have room too.
        let room = resources.table_bytes.saturating_sub(held) / 2;
        let likely = lot.states.len().min(room / (TABLE_OVERHEAD * entry_bytes));
        table.shrink_to(2 * likely);
        table.reserve(likely);

        let (before, mut heap_bytes) = (lot.states.len(), 0);
        while let Some((state, weight)) = lot.states.pop() {
            machine.expand(lot.level, state, |next, length| match next {
                None => total.add(&weight, length),
                Some(next) => {
                    let merged = table.entry(next).or_default();
                    let old = merged.heap_bytes();
                    merged.add(&weight, length);
                    heap_bytes += merged.heap_bytes().saturating_sub(old);
                }
            });
            expanded += 1;
            if expanded % STATES_PER_POLL == 0 {
                (resources.poll)()?;
            }
            if table.len() * TABLE_OVERHEAD * entry_bytes + heap_bytes > room {
                break;
            }
        }

        let (level, share) = (lot.level, lot.share * (before - lot.states.len()) as f64);
        resources.watch.advance(share * machine.share(level));
        if lot.states.is_empty() {
            held -= lot.bytes;
        } else {
            stack.push(lot);
        }
        if !table.is_empty() && level + 1 < machine.levels() {
            let bytes = table.len() * entry_bytes + heap_bytes;
            held += bytes;
            let share = share / table.len() as f64;
            stack.push(Lot { level: level + 1, states: table.drain().collect(), share, bytes });
        }
        table.clear();
    }
    Ok((total, expanded))
}
