//! The words that a pattern matches, as a minimal deterministic automaton. `regex-automata` makes
//! it.

use std::ops::RangeInclusive;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};
use rustc_hash::FxHashMap;

/// The most states that the automaton of one pattern may have.
pub const MOST_STATES: usize = 1000;
/// No word goes on from this state.
pub const DEAD: u32 = u32::MAX;
/// The most memory for each stage of making it.
const MOST_BYTES: usize = 1 << 20;

/// A pattern needs too large an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// Its letters are *classes* of types, numbered from 0. State 0 is the first.
#[derive(Debug)]
pub struct Language {
    pub(crate) classes: usize,
    next: Vec<u32>,
    accepts: Vec<bool>,
}

impl Language {
    /// For a valid regular expression whose letters are the bytes below `classes`.
    pub fn new(regex: &str, classes: usize) -> Result<Self, TooLarge> {
        let config = dense::Config::new()
            .start_kind(StartKind::Anchored)
            .match_kind(MatchKind::All)
            .minimize(true)
            .dfa_size_limit(Some(MOST_BYTES / 4 + 16 * MOST_STATES * classes))
            .determinize_size_limit(Some(MOST_BYTES));
        let automaton = dense::Builder::new()
            .configure(config)
            .syntax(syntax::Config::new().unicode(false).utf8(false).dot_matches_new_line(true))
            .thompson(thompson::Config::new().utf8(false).nfa_size_limit(Some(MOST_BYTES)))
            .build(&format!("(?:{regex})$"))
            .map_err(|_| TooLarge)?;
        let first = automaton
            .start_state(&start::Config::new().anchored(Anchored::Yes))
            .map_err(|_| TooLarge)?;
        let (mut states, mut number) = (vec![first], FxHashMap::from_iter([(first, 0)]));
        let mut language = Self { classes, next: Vec::new(), accepts: Vec::new() };
        while let Some(&state) = states.get(language.accepts.len()) {
            // The library reports a match one letter late.
            language.accepts.push(automaton.is_match_state(automaton.next_eoi_state(state)));
            for next in (0..classes).map(|class| automaton.next_state(state, class as u8)) {
                language.next.push(if automaton.is_dead_state(next) {
                    DEAD
                } else {
                    *number.entry(next).or_insert_with(|| {
                        states.push(next);
                        states.len() as u32 - 1
                    })
                });
            }
        }
        if states.len() > MOST_STATES { Err(TooLarge) } else { Ok(language) }
    }

    /// Every word of one class.
    pub(super) fn any() -> Self {
        Self { classes: 1, next: vec![0], accepts: vec![true] }
    }

    pub(super) fn next(&self, state: u32, class: usize) -> u32 {
        self.next[state as usize * self.classes + class]
    }

    pub(super) fn accepts(&self, state: u32) -> bool {
        self.accepts.get(state as usize) == Some(&true)
    }

    /// If it has just the words of some lengths, whatever their letters are: those lengths.
    pub(super) fn as_lengths(&self) -> Option<RangeInclusive<u32>> {
        let (mut states, mut lengths) = (vec![0], Vec::new());
        for length in 0..=self.accepts.len() as u32 {
            let count = states.iter().filter(|&&state| self.accepts(state)).count();
            if count > 0 {
                lengths.push((count == states.len()).then_some(length)?);
            }
            let onward = |&state: &u32| {
                (0..self.classes)
                    .map(move |class| if state == DEAD { DEAD } else { self.next(state, class) })
            };
            let mut next: Vec<u32> = states.iter().flat_map(onward).collect();
            next.sort_unstable();
            next.dedup();
            if next == states {
                let (&least, &most) = lengths.first().zip(lengths.last())?;
                let is_unbroken = (most - least) as usize + 1 == lengths.len();
                return is_unbroken.then_some(least..=if count > 0 { u32::MAX } else { most });
            }
            states = next;
        }
        None
    }
}
