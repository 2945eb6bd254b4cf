//! A cycle matches a pattern if some reading of it does. That is a regular condition too, so one
//! search from each root can find each cycle once, and still prune by the pattern.
//!
//! The automaton for it *guesses* the state in which the matching reading passes the root. It runs
//! from there to the end of that reading, starts over, and must come back to the guess. The subset
//! construction then makes that deterministic.

use rustc_hash::FxHashMap;

use super::automaton::Pattern;
use super::language::{DEAD, Language};
use crate::graph::Dart;

/// The construction is given up after so many moves of its guesses.
const MOST_MOVES: usize = 1 << 17;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Guess {
    at_root: u32,
    state: u32,
    has_started_over: bool,
    /// If the reading goes the other way round. The automaton then runs backward.
    mirror: Option<Mirror>,
}

/// The other way round, each vertex is read with the edge before it. These are codes of edges.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Mirror {
    closing: u32,
    last: u32,
}

impl Guess {
    fn has_come_true(&self) -> bool {
        self.has_started_over
            && self.state == self.at_root
            && self.mirror.is_none_or(|mirror| mirror.last == mirror.closing)
    }
}

impl Pattern {
    /// The pattern of the cycles that match this one in some reading. `None` if it is too large.
    pub fn in_any_reading(&self) -> Option<Self> {
        let mut sets = vec![self.first_guesses()];
        let mut numbers = FxHashMap::from_iter([(sets[0].clone(), 0), (Vec::new(), DEAD)]);
        let mut next = Vec::new();
        let mut accepts = Vec::new();
        let mut moves = 0;
        while let Some(guesses) = sets.get_mut(accepts.len()).map(std::mem::take) {
            accepts.push(guesses.iter().any(Guess::has_come_true));
            for symbol in 0..self.silence() {
                let after = self.guesses_after(&guesses, symbol);
                moves += guesses.len() + after.len();
                if moves > MOST_MOVES {
                    return None;
                }
                next.push(*numbers.entry(after).or_insert_with_key(|after| {
                    sets.push(after.clone());
                    sets.len() as u32 - 1
                }));
            }
        }
        let language = Language::of_table(self.silence() as usize, next, accepts).ok()?;
        Some(self.with_language(&language))
    }

    fn first_guesses(&self) -> Vec<Guess> {
        let mut mirrors = vec![None];
        if !self.graph.is_directed() {
            let edges = (0..self.silence()).step_by(self.node_classes);
            let edges = edges.take(if self.node_classes > 1 { usize::MAX } else { 1 });
            mirrors.extend(edges.map(|closing| Some(Mirror { closing, last: closing })));
        }
        let mut guesses = Vec::new();
        for state in (0..self.dead()).filter(|&state| self.is_live(state)) {
            for &mirror in &mirrors {
                let guess = Guess { at_root: state, state, has_started_over: false, mirror };
                self.add_guess(guess, &mut guesses);
            }
        }
        guesses
    }

    fn guesses_after(&self, guesses: &[Guess], symbol: u32) -> Vec<Guess> {
        let vertex = symbol % self.node_classes as u32;
        let mut after = Vec::new();
        for &guess in guesses {
            let Some(mirror) = guess.mirror else {
                let state = self.next(guess.state, symbol);
                if self.is_live(state) {
                    self.add_guess(Guess { state, ..guess }, &mut after);
                }
                continue;
            };
            // If all vertices are alike, it does not matter which goes with an edge.
            let (read, mirror) = if self.node_classes > 1 {
                (mirror.last + vertex, Mirror { last: symbol - vertex, ..mirror })
            } else {
                (symbol, mirror)
            };
            for &state in self.before(guess.state, read) {
                self.add_guess(Guess { state, mirror: Some(mirror), ..guess }, &mut after);
            }
        }
        after.sort_unstable();
        after.dedup();
        after
    }

    /// Adds a guess, and what becomes of it if its reading starts here.
    fn add_guess(&self, guess: Guess, guesses: &mut Vec<Guess>) {
        guesses.push(guess);
        if guess.has_started_over {
            return;
        }
        let starting_over = |state| Guess { state, has_started_over: true, ..guess };
        if guess.mirror.is_none() && self.is_final(guess.state) {
            guesses.push(starting_over(0));
        } else if guess.mirror.is_some() && guess.state == 0 {
            guesses.extend((0..self.dead()).filter(|&it| self.is_final(it)).map(starting_over));
        }
    }

    /// For each dart of a cycle: whether the reading that starts there matches. One pass back finds
    /// the state in which each such reading passes the first vertex, and one forward the rest.
    pub fn matching_starts(&self, darts: impl Iterator<Item = Dart>) -> Vec<bool> {
        let symbol = |dart: Dart| self.symbol(self.graph.tail(dart), dart.edge());
        let symbols: Vec<u32> = darts.map(symbol).collect();
        let all_states = || (0..=self.dead()).collect::<Vec<u32>>();
        let mut at_first = vec![0; symbols.len()];
        let mut by_suffix = all_states();
        let mut by_longer = all_states();
        for (state, &symbol) in at_first.iter_mut().zip(&symbols).rev() {
            for (from, to) in (0..).zip(&mut by_longer) {
                *to = by_suffix[self.next(from, symbol) as usize];
            }
            std::mem::swap(&mut by_suffix, &mut by_longer);
            *state = by_suffix[0];
        }
        let mut by_prefix = all_states();
        let mut matches = Vec::with_capacity(symbols.len());
        for (&state, &symbol) in at_first.iter().zip(&symbols) {
            matches.push(self.is_final(by_prefix[state as usize]));
            for to in &mut by_prefix {
                *to = self.next(*to, symbol);
            }
        }
        matches
    }

    fn is_final(&self, state: u32) -> bool {
        self.to_end_by_class(state)[0] == 0
    }

    /// For each class of vertices or edges that every matching cycle has: the symbols with it.
    pub fn needed_classes(&self) -> Vec<Vec<u32>> {
        let classes = self.node_classes as u32;
        let symbols = || 0..self.silence();
        let of_vertices = (0..classes).map(|it| symbols().filter(|s| s % classes == it).collect());
        let of_edges = (0..self.silence() / classes)
            .map(|it| symbols().filter(|s| s / classes == it).collect());
        of_vertices.chain(of_edges).filter(|some: &Vec<u32>| !self.matches_without(some)).collect()
    }

    fn matches_without(&self, symbols: &[u32]) -> bool {
        let mut is_reached = vec![false; self.states()];
        let mut stack = vec![0];
        while let Some(state) = stack.pop() {
            for symbol in (0..self.silence()).filter(|it| symbols.binary_search(it).is_err()) {
                let next = self.next(state, symbol);
                if !is_reached[next as usize] {
                    is_reached[next as usize] = true;
                    stack.push(next);
                }
            }
        }
        (0..self.dead()).any(|state| is_reached[state as usize] && self.is_final(state))
    }

    /// The pattern of those of its readings of cycles that start with one of some symbols.
    pub fn starting_with(&self, symbols: &[u32]) -> Option<Self> {
        // A new first state comes before the others.
        let moved = |state: u32| if state == self.dead() { DEAD } else { state + 1 };
        let first = |it| if symbols.contains(&it) { moved(self.next(0, it)) } else { DEAD };
        let mut next: Vec<u32> = (0..self.silence()).map(first).collect();
        let mut accepts = vec![false];
        for state in 0..self.dead() {
            next.extend((0..self.silence()).map(|symbol| moved(self.next(state, symbol))));
            accepts.push(self.is_final(state));
        }
        let language = Language::of_table(self.silence() as usize, next, accepts).ok()?;
        Some(self.with_language(&language))
    }
}
