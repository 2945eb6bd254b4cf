//! A record of a sweep, to be read from its last level to its first.
//!
//! When the record outgrows its share of memory, it is dropped, and the sweep is forked at that
//! point. Reading then sweeps each stretch again from its fork.

use super::levels::{Done, Sweep};
use crate::count::passes::{EdgeValues, Lengths, Level};
use crate::count::semiring::Semiring;
use crate::count::source::Read;
use crate::count::states::spaces::StateSpace;
use crate::work::{GaveUp, Halt, Resources};

/// Gives `read` the levels of a sweep, the last first. If that takes more memory than there is, it
/// gives up before any is read. `read` may hold on to as much as two levels take. `is_layered` says
/// that each move leads to the next level.
pub fn read_back<S: Semiring>(
    space: &dyn StateSpace,
    values: &EdgeValues<S>,
    is_layered: bool,
    resources: &mut Resources,
    read: &mut Read<S>,
) -> Result<(), Halt> {
    let next_level = |sweep: &mut Sweep<S>, room: usize, resources: &mut Resources| {
        while sweep.bytes() <= room {
            let before = sweep.steps;
            let done = sweep.advance(usize::MAX);
            (resources.poll)(sweep.steps - before)?;
            if let Some(Done { number, ways_in, mut moves }) = done {
                moves.shrink_to_fit();
                let ways_in = Lengths::new(ways_in, values.shift);
                return Ok(Level { number, moves, ways_in, is_cut: is_layered });
            }
        }
        Err(Halt::GaveUp(GaveUp::NoRoom))
    };
    let mut sweep = Sweep::recording(space, values);
    // Each fork, with the number of levels that its stretch has.
    let mut forks = vec![(sweep.fork(), 0)];
    let mut levels = Vec::new();
    let mut level_bytes = 0;
    let mut fork_bytes = 0;
    while !sweep.is_over() {
        if level_bytes > resources.bytes / 3 {
            fork_bytes += sweep.bytes();
            forks.push((sweep.fork(), 0));
            levels = Vec::new();
            level_bytes = 0;
        }
        let room = (resources.bytes / 2).saturating_sub(fork_bytes) / 2;
        let level = next_level(&mut sweep, room, resources)?;
        resources.report(0.7 * space.progress(level.number));
        level_bytes += level.bytes();
        levels.push(level);
        let last = forks.len() - 1;
        forks[last].1 += 1;
    }
    drop(sweep);
    while let Some((mut sweep, count)) = forks.pop() {
        while levels.len() < count {
            levels.push(next_level(&mut sweep, usize::MAX, resources)?);
        }
        for level in levels.drain(..).rev() {
            resources.report(1.0 - 0.3 * space.progress(level.number));
            read(level, values, resources.poll)?;
        }
    }
    Ok(())
}
