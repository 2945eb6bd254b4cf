//! The short walks that a pattern matches, as a few *words*, which have one letter for each edge.

use std::ops::RangeInclusive;

use super::alphabet::Letters;
use super::automaton::Pattern;
use crate::graph::{Edge, Vertex};

/// Some symbols, or some classes of vertices, with a bit for each.
pub type Bits = u128;

/// The search for words is given up after so many letters.
const MOST_TRIES: usize = 1 << 12;

/// What one step of a walk may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter {
    pub symbols: Bits,
    /// The classes of the vertices that it may leave, and of those that it may lead to.
    pub tails: Bits,
    pub heads: Bits,
}

impl Letter {
    /// The only letter of a query without a pattern.
    pub const ANY: Self = Self { symbols: Bits::MAX, tails: Bits::MAX, heads: Bits::MAX };

    /// The steps that both allow, if there are any.
    pub fn and(self, other: Self) -> Option<Self> {
        let symbols = self.symbols & other.symbols;
        let heads = self.heads & other.heads;
        let both = Self { symbols, tails: self.tails & other.tails, heads };
        (symbols != 0 && heads != 0).then_some(both)
    }
}

impl Pattern {
    /// The words of some lengths above 0. Each matching walk has just one of them. `None` if they are
    /// too many.
    pub fn words(&self, lengths: RangeInclusive<u32>) -> Option<Vec<Vec<Letter>>> {
        if self.silence() > Bits::BITS {
            return None;
        }
        let symbols: Vec<u32> = Letters::of_graph(self).symbols().collect();
        let mut words = Vec::new();
        let mut open = vec![(0, Vec::<Letter>::new())];
        for _ in 0..MOST_TRIES {
            let Some((state, word)) = open.pop() else { return Some(words) };
            let length = word.len() as u32;
            let lasts = self.classes_within(state, 0);
            if length > 0 && lengths.contains(&length) && lasts != 0 {
                let lasts = if self.is_cycles { word[0].tails } else { lasts };
                words.push(ending_at(&word, lasts));
            }
            let Some(left) = lengths.end().checked_sub(length + 1) else { continue };
            let mut moves: Vec<_> = symbols.iter().map(|&it| (self.next(state, it), it)).collect();
            moves.retain(|&(next, _)| self.classes_within(next, left) != 0);
            moves.sort_unstable();
            for same in moves.chunk_by(|a, b| a.0 == b.0) {
                let letter = self.letter(same.iter().map(|&(_, symbol)| symbol), Bits::MAX);
                let mut longer = ending_at(&word, letter.tails);
                longer.push(letter);
                open.push((same[0].0, longer));
            }
        }
        None
    }

    /// The classes of the vertices at which a result may need no more than so many edges.
    fn classes_within(&self, state: u32, edges: u32) -> Bits {
        let to_end = self.to_end_by_class(state).iter().enumerate();
        to_end.filter(|&(_, &least)| least <= edges).map(|(class, _)| 1 << class).sum()
    }

    fn letter(&self, symbols: impl Iterator<Item = u32>, heads: Bits) -> Letter {
        let mut letter = Letter { symbols: 0, tails: 0, heads };
        for symbol in symbols {
            letter.symbols |= 1 << symbol;
            letter.tails |= 1 << (symbol as usize % self.node_classes);
        }
        letter
    }

    /// The same steps the other way. A letter of a path has each of its edges with each of its tails.
    pub fn mirrored(&self, letter: Letter) -> Letter {
        let classes = self.node_classes as u32;
        let tail = letter.tails.trailing_zeros();
        let is_wanted = |symbol: &u32| {
            let class = symbol % classes;
            has(letter.heads, class) && has(letter.symbols, symbol - class + tail)
        };
        self.letter((0..self.silence()).filter(is_wanted), letter.tails)
    }

    /// If not, the symbols of a letter say no more than its tails.
    pub fn has_edge_classes(&self) -> bool {
        self.silence() as usize > self.node_classes
    }

    #[inline]
    pub fn is_in(&self, classes: Bits, v: Vertex) -> bool {
        has(classes, self.code_of(v))
    }

    /// Whether leaving a vertex by an edge is one of some symbols.
    #[inline]
    pub fn is_among(&self, symbols: Bits, tail: Vertex, edge: Edge) -> bool {
        has(symbols, self.symbol(tail, edge))
    }
}

#[inline]
fn has(bits: Bits, bit: u32) -> bool {
    bits >> bit & 1 == 1
}

fn ending_at(word: &[Letter], classes: Bits) -> Vec<Letter> {
    let mut word = word.to_vec();
    if let Some(last) = word.last_mut() {
        last.heads = classes;
    }
    word
}
