//! The short results of a problem as the walks of a few words, if those repeat no vertex.
//!
//! A walk is one reading of a result. So a cycle of k edges is k walks, or 2k without directions, and
//! a sum over the walks is divided by that in the end.

use std::collections::BTreeMap;

use super::problem::Problem;
use crate::query::{Goal, Letter, Pattern};

const MOST_WORDS: usize = 64;

#[derive(Clone, Debug)]
pub struct Word {
    pub letters: Vec<Letter>,
    /// How often each of its walks counts. That may be negative.
    pub weight: i64,
}

impl Problem {
    /// Those of the results that have an edge, by length. `None` if they are too many.
    pub(crate) fn words(&self) -> Option<Vec<Word>> {
        let lengths = self.asked_length(self.min_length).max(1)..=self.asked_length(self.longest());
        let once = |letters| Word { letters, weight: 1 };
        let mut words: Vec<Word> = match self.conditions.pattern() {
            None => lengths.map(|length| once(vec![Letter::ANY; length as usize])).collect(),
            Some(pattern) if !self.has_several_readings() => {
                pattern.words(lengths)?.into_iter().map(once).collect()
            }
            Some(pattern) if self.goal.is_cycles() => {
                pattern.in_any_reading()?.words(lengths)?.into_iter().map(once).collect()
            }
            Some(pattern) => from_both_ends(pattern, &pattern.words(lengths)?)?,
        };
        words.retain(|word| self.parity.is_none_or(|it| it == word.letters.len() as u32 % 2));
        words.sort_by_key(|word| word.letters.len());
        (words.len() <= MOST_WORDS).then_some(words)
    }

    /// Whether each result of a length is a walk in both of its directions.
    pub(crate) fn is_walked_both_ways(&self, length: usize) -> bool {
        // The two parallel edges of a cycle can each be the first.
        let is_either_way = match self.goal {
            Goal::ThroughEdge(..) => length == 2,
            _ if self.asks_for_cycles() => length >= 2,
            _ => self.has_apex() || self.has_several_readings(),
        };
        is_either_way && !self.graph.is_directed()
    }
}

/// The paths that match from one end, and those that do from the other, less those that do from both.
fn from_both_ends(pattern: &Pattern, words: &[Vec<Letter>]) -> Option<Vec<Word>> {
    if words.len() > MOST_WORDS {
        return None;
    }
    let mut weights = BTreeMap::<Vec<Letter>, i64>::new();
    for word in words {
        let mirrored: Vec<Letter> = word.iter().rev().map(|&it| pattern.mirrored(it)).collect();
        for other in words.iter().filter(|other| other.len() == word.len()) {
            let both = other.iter().zip(&mirrored).map(|(a, &b)| a.and(b));
            if let Some(both) = both.collect() {
                *weights.entry(both).or_default() -= 1;
            }
        }
        *weights.entry(word.clone()).or_default() += 1;
        *weights.entry(mirrored).or_default() += 1;
    }
    weights.retain(|_, weight| *weight != 0);
    Some(weights.into_iter().map(|(letters, weight)| Word { letters, weight }).collect())
}
