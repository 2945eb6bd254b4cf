//! The words that a pattern matches, as a minimal deterministic automaton. `regex-automata` makes
//! it deterministic. Its own way to make it minimal takes seconds for some thousand states.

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
/// The most memory for each stage of making it, and the most transitions that merging looks at.
const MOST_BYTES: usize = 1 << 22;
const MOST_STEPS: usize = 1 << 24;

/// A pattern needs too large an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    /// Even the minimal one has over `MOST_STATES`.
    States,
    /// It grows too large on the way there, however small it would be in the end.
    Draft,
    /// The automata of nodes and of edges are too large together.
    Product,
}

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
            .dfa_size_limit(Some(MOST_BYTES))
            .determinize_size_limit(Some(MOST_BYTES));
        let automaton = dense::Builder::new()
            .configure(config)
            .syntax(syntax::Config::new().unicode(false).utf8(false).dot_matches_new_line(true))
            .thompson(thompson::Config::new().utf8(false).nfa_size_limit(Some(MOST_BYTES)))
            .build(&format!("(?:{regex})$"))
            .map_err(|_| TooLarge::Draft)?;
        let first = automaton
            .start_state(&start::Config::new().anchored(Anchored::Yes))
            .map_err(|_| TooLarge::Draft)?;
        let mut states = vec![first];
        let mut number = FxHashMap::from_iter([(first, 0)]);
        // One more letter stands for types that the graph lacks. Stored keys depend on
        // `as_lengths`, and so on the states that only such a type would tell apart.
        let letters = classes + 1;
        let mut language = Self { classes: letters, next: Vec::new(), accepts: Vec::new() };
        while let Some(&state) = states.get(language.accepts.len()) {
            // The library reports a match one letter late.
            language.accepts.push(automaton.is_match_state(automaton.next_eoi_state(state)));
            for next in (0..letters).map(|class| automaton.next_state(state, class as u8)) {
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
        let minimal = language.merged(&language.equal_states()?, classes);
        if minimal.accepts.len() > MOST_STATES { Err(TooLarge::States) } else { Ok(minimal) }
    }

    /// The minimal automaton for a table that has a row of so many `classes` for each state.
    pub(super) fn of_table(
        classes: usize,
        next: Vec<u32>,
        accepts: Vec<bool>,
    ) -> Result<Self, TooLarge> {
        let draft = Self { classes, next, accepts };
        Ok(draft.merged(&draft.equal_states()?, classes))
    }

    pub(super) fn states(&self) -> usize {
        self.accepts.len()
    }

    /// The group of each state, by Moore's algorithm: groups are split until no letter tells two
    /// of one apart.
    fn equal_states(&self) -> Result<Vec<u32>, TooLarge> {
        // `DEAD` takes part as one more state, so that all from which no word goes on join it.
        let dead = self.accepts.len();
        let next = |state: usize, class: usize| match state {
            _ if state == dead => dead,
            _ => (self.next(state as u32, class) as usize).min(dead),
        };
        let mut group: Vec<u32> =
            (0..=dead).map(|state| self.accepts(state as u32).into()).collect();
        let mut count = 0;
        let mut steps = 0;
        loop {
            let mut signatures = Vec::with_capacity(group.len() * (self.classes + 1));
            for state in 0..=dead {
                signatures.push(group[state]);
                signatures.extend((0..self.classes).map(|class| group[next(state, class)]));
            }
            let mut numbers = FxHashMap::default();
            for (state, signature) in signatures.chunks(self.classes + 1).enumerate() {
                let fresh = numbers.len() as u32;
                group[state] = *numbers.entry(signature).or_insert(fresh);
            }
            steps += signatures.len();
            if numbers.len() == count {
                return Ok(group);
            } else if steps > MOST_STEPS && dead > 2 * MOST_STATES {
                return Err(TooLarge::Draft);
            }
            count = numbers.len();
        }
    }

    /// With one state for each `group`, whose last entry is for `DEAD`, and with fewer `classes`.
    fn merged(&self, group: &[u32], classes: usize) -> Self {
        let dead = group[group.len() - 1];
        let mut merged = Self { classes, next: Vec::new(), accepts: Vec::new() };
        let mut members = vec![0];
        let mut number = FxHashMap::from_iter([(group[0], 0)]);
        number.insert(dead, DEAD);
        while let Some(&state) = members.get(merged.accepts.len()) {
            merged.accepts.push(self.accepts(state));
            for next in (0..classes).map(|class| self.next(state, class)) {
                let next_group = group.get(next as usize).copied().unwrap_or(dead);
                merged.next.push(*number.entry(next_group).or_insert_with(|| {
                    members.push(next);
                    members.len() as u32 - 1
                }));
            }
        }
        merged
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
        let mut states = vec![0];
        let mut lengths = Vec::new();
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
