//! Follows single results back from their ends. Each has a claim on the ways into the state where it
//! stands, and goes back by the move whose ways meet that claim. So a uniform sample and the best
//! result are found alike.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::level::{ACCEPT, EdgeValues, Level, NO_EDGE, Poll, RecordedMove};
use crate::count::by_length::Extension;
use crate::count::semiring::Pickable;
use crate::graph::Edge;
use crate::work::{QUANTUM, Stopped};

/// The results that stand at one state with one length.
struct Group<S> {
    length: u32,
    /// Once a few moves have been read, the greatest is first.
    claims: Claims<S>,
    moves_read: u32,
    /// The ways into the state by the moves read so far.
    passed: S,
}

/// The claim of the result with some number on the ways into a state.
struct Claim<S> {
    on: S,
    result: usize,
}

type Claims<S> = SmallVec<[Claim<S>; 1]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    level: u32,
    number: u32,
}

impl<S: Pickable> Group<S> {
    /// Takes out the claims that the moves read so far have met. Most states have few moves into
    /// them, and then a look at all claims is cheaper than to sort them.
    fn take_met(&mut self) -> Claims<S> {
        const FEW_MOVES: u32 = 8;
        let Self { claims, moves_read, passed, .. } = self;
        *moves_read += 1;
        let mut kept = 0;
        if *moves_read < FEW_MOVES {
            for place in 0..claims.len() {
                let is_kept = claims[place].on > *passed;
                claims.swap(kept, place);
                kept += usize::from(is_kept);
            }
        } else {
            if *moves_read == FEW_MOVES {
                claims.sort_unstable_by(|a, b| b.on.cmp(&a.on));
            }
            kept = claims.partition_point(|claim| claim.on > *passed);
        }
        if kept == 0 { std::mem::take(claims) } else { claims.drain(kept..).collect() }
    }
}

pub struct Trace<S> {
    groups: FxHashMap<State, SmallVec<[Group<S>; 1]>>,
    /// The edges of each result so far, the last first.
    pub edges: Vec<Vec<Edge>>,
}

impl<S: Pickable> Trace<S> {
    /// Each result has a length, and a claim on all runs of that length.
    pub fn new(results: impl Iterator<Item = (u32, S)>) -> Self {
        let mut trace = Self { groups: FxHashMap::default(), edges: Vec::new() };
        for (length, claim) in results {
            let claim = Claim { on: claim, result: trace.edges.len() };
            trace.put(State { level: ACCEPT, number: 0 }, length, [claim].into());
            trace.edges.push(Vec::new());
        }
        trace
    }

    fn put(&mut self, state: State, length: u32, claims: Claims<S>) {
        let here = self.groups.entry(state).or_default();
        match here.iter_mut().find(|group| group.length == length) {
            Some(group) => group.claims.extend(claims),
            None => here.push(Group { length, claims, moves_read: 0, passed: S::default() }),
        }
    }

    pub fn read(
        &mut self,
        level: &Level<S>,
        values: &EdgeValues<S>,
        poll: &mut Poll,
    ) -> Result<(), Stopped> {
        let mut moved = Vec::new();
        let mut steps = 0;
        for &RecordedMove { from, to, by } in &level.moves {
            steps += 4;
            if steps > QUANTUM {
                poll(std::mem::take(&mut steps))?;
            }
            let state = State { level: by.level, number: to };
            let Some(here) = self.groups.get_mut(&state) else { continue };
            let Extension { longer, times, factor, .. } = values.extension(by, 0);
            for group in here.iter_mut() {
                let length = group.length.wrapping_sub(longer);
                let Some(ways) = level.ways_in.get(from, length) else { continue };
                let before = group.passed.clone();
                group.passed.merge(ways, times, factor);
                let mut claims = group.take_met();
                for claim in &mut claims {
                    claim.on = claim.on.narrowed(&before, ways, times);
                    if by.edge != NO_EDGE {
                        self.edges[claim.result].push(Edge(by.edge));
                    }
                }
                steps += claims.len() as u64;
                if !claims.is_empty() {
                    moved.push((length, claims));
                }
            }
            here.retain(|group| !group.claims.is_empty());
            if here.is_empty() {
                self.groups.remove(&state);
            }
            for (length, claims) in moved.drain(..) {
                self.put(State { level: level.number, number: from }, length, claims);
            }
        }
        poll(steps)
    }
}
