//! The results that use an edge are, for each move along it, the ways into the move times the ways
//! on from it.

use rustc_hash::FxHashMap;

use super::level::{ACCEPT, EdgeValues, Lengths, Level, NO_EDGE, Poll, RecordedMove};
use crate::count::by_length::{ByLength, Extension};
use crate::count::semiring::Semiring;
use crate::work::Stopped;

/// So many moves are read between two polls.
const MOVES_AT_A_TIME: usize = 1 << 10;

/// The uses of each edge, where a result counts by a weight that depends on its length.
#[derive(Default)]
pub struct Uses<S> {
    /// For each level that has been read: the ways on from each state, after each length.
    later: FxHashMap<u32, Lengths<S>>,
}

impl<S: Semiring> Uses<S> {
    /// Adds to `uses`. `at_end` gives the weight of a result.
    pub fn read<'a>(
        &mut self,
        Level { number, moves, ways_in, is_cut }: Level<S>,
        values: &EdgeValues<S>,
        at_end: impl Fn(u32) -> Option<&'a S>,
        uses: &mut [S],
        poll: &mut Poll,
    ) -> Result<(), Stopped> {
        let mut ways_on = vec![S::default(); ways_in.entries.len()];
        for some in moves.chunks(MOVES_AT_A_TIME) {
            let mut steps = 0;
            for &RecordedMove { from, to, by } in some {
                let Extension { longer, times, factor, .. } = values.extension(by, 0);
                let later = if by.level == number { None } else { self.later.get(&by.level) };
                steps += 4 + ways_in.of(from).len() as u64;
                for (length, place) in ways_in.of(from) {
                    let length = length.wrapping_add(longer);
                    // Within a level, moves lead to higher states.
                    let (lower, higher) = ways_on.split_at_mut(place + 1);
                    let rest = match later {
                        Some(later) => later.get(to, length),
                        None if by.level == ACCEPT => at_end(length),
                        None if by.level == number => {
                            ways_in.place(to, length).map(|i| &higher[i - place - 1])
                        }
                        None => None,
                    };
                    let Some(rest) = rest.filter(|rest| !rest.is_empty()) else { continue };
                    lower[place].merge(rest, times, factor);
                    if by.edge != NO_EDGE {
                        uses[by.edge as usize].merge(
                            &rest.join(&ways_in.entries[place]),
                            times,
                            factor,
                        );
                    }
                }
            }
            poll(steps)?;
        }
        if is_cut {
            self.later.clear();
        }
        if number > 0 {
            self.later.insert(number, ways_in.with(ways_on));
        }
        Ok(())
    }
}

/// The same with polynomials in the length in place of numbers.
pub struct UsesByLength<S> {
    pub uses: Vec<ByLength<S>>,
    /// The most edges of a result.
    most: u32,
    later: FxHashMap<u32, Vec<ByLength<S>>>,
    /// The memory of those.
    pub bytes: usize,
}

impl<S: Semiring> UsesByLength<S> {
    pub fn new(edge_count: usize, most: u32) -> Self {
        Self {
            uses: vec![ByLength::default(); edge_count],
            most,
            later: FxHashMap::default(),
            bytes: 0,
        }
    }

    pub fn read(
        &mut self,
        Level { number, moves, ways_in, is_cut }: Level<S>,
        values: &EdgeValues<S>,
        poll: &mut Poll,
    ) -> Result<(), Stopped> {
        let mut ways_on = vec![ByLength::default(); ways_in.state_count()];
        let mut grown = size_of_val(&*ways_on);
        let end = ByLength::one();
        for some in moves.chunks(MOVES_AT_A_TIME) {
            let mut steps = 0;
            for &RecordedMove { from, to, by } in some {
                steps += 4 + ways_in.of(from).len() as u64;
                let (lower, higher) = ways_on.split_at_mut(from as usize + 1);
                let rest = match by.level {
                    ACCEPT => &end,
                    level if level == number => &higher[(to - from - 1) as usize],
                    level => &self.later[&level][to as usize],
                };
                let whole = values.extension(by, self.most);
                if let Some((shortest, _)) = ways_in.of(from).next()
                    && let Some(spare) = self.most.checked_sub(shortest + whole.longer)
                    && !rest.entries.is_empty()
                {
                    grown += lower[from as usize].merge(rest, values.extension(by, spare));
                    if by.edge != NO_EDGE {
                        self.uses[by.edge as usize].add_product(
                            shortest,
                            ways_in.entries_of(from),
                            rest,
                            whole,
                        );
                    }
                }
            }
            poll(steps)?;
        }
        if is_cut {
            self.later.clear();
            self.bytes = 0;
        }
        self.bytes += grown;
        self.later.insert(number, ways_on);
        Ok(())
    }
}
