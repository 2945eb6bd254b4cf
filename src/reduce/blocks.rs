//! The steps between two layers, as a block of the adjacency matrix.

use super::layers::{Layer, Layers};
use crate::graph::{Direction, Edge, Neighbor, Out, Vertex};
use crate::query::{Avoided, Bits, Letter, Pattern};

/// Which edges the steps of a block take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stride {
    /// Any but a loop.
    Edge,
    Loop,
    /// Any but a loop, and then the same edge back, as one of these symbols.
    ThereAndBack(Bits),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Block {
    pub rows: Layer,
    pub columns: Layer,
    /// `Out` if the steps lead from the rows to the columns.
    pub direction: Direction,
    pub stride: Stride,
    pub letter: Letter,
}

/// One edge in a row of a block.
#[derive(Clone, Copy, Default)]
pub struct BlockEntry {
    pub column: u32,
    pub edge: Edge,
}

impl Block {
    /// The tail and the head of a step, from the vertices of its row and its column.
    #[inline]
    pub fn ends(&self, row: Vertex, column: Vertex) -> [Vertex; 2] {
        if self.direction == Out { [row, column] } else { [column, row] }
    }
}

impl Layers<'_> {
    /// Whether the columns of a block have fewer edges to read than its rows.
    pub fn is_cheaper_turned(&self, block: &Block) -> bool {
        let by_rows = self.cost(block.rows, block.direction);
        block.rows != block.columns
            && self.cost(block.columns, block.direction.opposite()) < by_rows
    }

    /// Gives each row of a block in turn: its vertex, and its edges.
    pub fn for_each_row(
        &mut self,
        block: &Block,
        visit: &mut dyn FnMut(&Self, Vertex, &[BlockEntry]),
    ) {
        let graph = &*self.problem.graph;
        let conditions = &self.problem.conditions;
        let sieve = Sieve {
            block,
            avoided: conditions.avoided().map(AsRef::as_ref),
            pattern: conditions.pattern().map(AsRef::as_ref),
            is_directed: graph.is_directed(),
        };
        let has_edge_classes = sieve.pattern.is_some_and(Pattern::has_edge_classes);
        let is_plain = sieve.avoided.is_none() && !has_edge_classes && block.stride == Stride::Edge;
        let is_column = |v| sieve.may_have(v, block.direction.opposite());
        self.with_places(block.columns, is_column, |layers, places| {
            let mut entries = Vec::new();
            for &v in layers.vertices(block.rows) {
                let is_row = sieve.may_have(v, block.direction);
                let neighbors = if is_row { graph.onward(block.direction, v) } else { &[] };
                if entries.len() < neighbors.len() {
                    entries.resize(neighbors.len(), BlockEntry::default());
                }
                let mut count = 0;
                for &next in neighbors {
                    let place = places[next.vertex];
                    entries[count] =
                        BlockEntry { column: place.wrapping_sub(1), edge: next.dart.edge() };
                    count += usize::from(if is_plain {
                        (place != 0) & (next.vertex != v)
                    } else {
                        place != 0 && sieve.passes(v, next)
                    });
                }
                visit(layers, v, &entries[..count]);
            }
        });
    }
}

struct Sieve<'a> {
    block: &'a Block,
    avoided: Option<&'a Avoided>,
    pattern: Option<&'a Pattern>,
    is_directed: bool,
}

impl Sieve<'_> {
    /// Whether a vertex is of a class that can have a step on one side.
    #[inline]
    fn may_have(&self, v: Vertex, side: Direction) -> bool {
        let classes = if side == Out { self.block.letter.tails } else { self.block.letter.heads };
        self.pattern.is_none_or(|pattern| pattern.is_in(classes, v))
    }

    #[inline]
    fn passes(&self, v: Vertex, next: Neighbor) -> bool {
        let Self { block, avoided, pattern, is_directed } = *self;
        let [tail, head] = block.ends(v, next.vertex);
        let is_among =
            |symbols, from| pattern.is_none_or(|it| it.is_among(symbols, from, next.dart.edge()));
        let has_stride = match block.stride {
            Stride::Edge => tail != head,
            Stride::Loop => tail == head && (is_directed || next.dart.is_forward()),
            Stride::ThereAndBack(back) => tail != head && is_among(back, head),
        };
        has_stride
            && is_among(block.letter.symbols, tail)
            && avoided.is_none_or(|avoided| !avoided.bars(next))
    }
}
