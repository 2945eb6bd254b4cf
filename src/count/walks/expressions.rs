//! Products of blocks of the adjacency matrix, as data. Equal ones have one id, and so one value.
//!
//! The rows and the columns of a matrix, and the entries of a vector, are the vertices of a layer.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::reduce::{Block, Layer, Stride};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MatrixId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VectorId(u32);

/// A matrix whose rows are scaled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Link {
    pub weights: VectorId,
    pub matrix: MatrixId,
}

pub type Links = SmallVec<[Link; 8]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Matrix {
    /// An entry is the sum, over its edges, of the factors of the edge and of its head.
    Block(Block),
    /// The matrix product of two or more that are no chains. The first has no weights.
    Chain(Links),
    /// The product, entry by entry, of two or more blocks and chains.
    Both(SmallVec<[MatrixId; 4]>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Vector {
    /// The factors of the vertices.
    Factors(Layer),
    /// A matrix that is no chain, times a vector.
    Applied(MatrixId, VectorId),
    /// The product, entry by entry, of some others. That of none is all ones.
    Product(Layer, SmallVec<[VectorId; 4]>),
}

/// Numbers its items as they come.
struct Table<T> {
    items: Vec<T>,
    ids: FxHashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Table<T> {
    fn new() -> Self {
        Self { items: Vec::new(), ids: FxHashMap::default() }
    }

    fn id(&mut self, item: T) -> u32 {
        *self.ids.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

/// What is known of all blocks of single edges.
#[derive(Clone, Copy)]
pub struct Laws {
    /// A step has the same value both ways.
    pub is_symmetric: bool,
    /// Each entry is 0 or 1, and so is its own square.
    pub is_binary: bool,
}

pub struct Expressions {
    laws: Laws,
    matrices: Table<Matrix>,
    vectors: Table<Vector>,
    transposes: FxHashMap<MatrixId, MatrixId>,
}

impl Expressions {
    pub fn new(laws: Laws) -> Self {
        let transposes = FxHashMap::default();
        Self { laws, matrices: Table::new(), vectors: Table::new(), transposes }
    }

    pub fn matrix(&self, id: MatrixId) -> &Matrix {
        &self.matrices.items[id.0 as usize]
    }

    pub fn vector(&self, id: VectorId) -> &Vector {
        &self.vectors.items[id.0 as usize]
    }

    pub fn as_block(&self, id: MatrixId) -> Option<Block> {
        if let Matrix::Block(block) = self.matrix(id) { Some(*block) } else { None }
    }

    /// Whether it has entries only where a block has, and so no more than the graph.
    pub fn is_on_edges(&self, id: MatrixId) -> bool {
        self.factors(id).into_iter().any(|factor| self.as_block(factor).is_some())
    }

    /// The layers of its rows and of its columns.
    pub fn sides(&self, id: MatrixId) -> [Layer; 2] {
        match self.matrix(id) {
            Matrix::Block(block) => [block.rows, block.columns],
            Matrix::Chain(links) => {
                [self.sides(links[0].matrix)[0], self.sides(links[links.len() - 1].matrix)[1]]
            }
            Matrix::Both(factors) => self.sides(factors[0]),
        }
    }

    pub fn layer(&self, id: VectorId) -> Layer {
        match *self.vector(id) {
            Vector::Factors(layer) | Vector::Product(layer, _) => layer,
            Vector::Applied(matrix, _) => self.sides(matrix)[0],
        }
    }

    pub fn is_ones(&self, id: VectorId) -> bool {
        matches!(self.vector(id), Vector::Product(_, factors) if factors.is_empty())
    }

    /// How many links it has as a chain.
    pub fn length(&self, id: MatrixId) -> usize {
        if let Matrix::Chain(links) = self.matrix(id) { links.len() } else { 1 }
    }

    /// It as a chain, with these weights on its rows.
    pub fn links(&self, weights: VectorId, id: MatrixId) -> Links {
        let mut links = match self.matrix(id) {
            Matrix::Chain(links) => links.clone(),
            _ => [Link { weights, matrix: id }][..].into(),
        };
        links[0].weights = weights;
        links
    }

    /// Those that it is the product of, entry by entry.
    pub fn factors(&self, id: MatrixId) -> SmallVec<[MatrixId; 4]> {
        if let Matrix::Both(factors) = self.matrix(id) { factors.clone() } else { [id][..].into() }
    }

    pub fn block(&mut self, block: Block) -> MatrixId {
        MatrixId(self.matrices.id(Matrix::Block(block)))
    }

    /// The product of one link or more, without the weights of the first.
    pub fn chain(&mut self, links: &[Link]) -> MatrixId {
        if let [only] = links {
            return only.matrix;
        }
        let mut links = Links::from(links);
        links[0].weights = self.ones_at_rows(links[0].matrix);
        MatrixId(self.matrices.id(Matrix::Chain(links)))
    }

    pub fn both(&mut self, a: MatrixId, b: MatrixId) -> MatrixId {
        let mut factors = self.factors(a);
        factors.extend(self.factors(b));
        factors.sort_unstable();
        if self.laws.is_binary {
            factors.dedup_by(|a, b| a == b && self.as_block(*a).is_some());
        }
        if let [only] = factors[..] {
            return only;
        }
        MatrixId(self.matrices.id(Matrix::Both(factors)))
    }

    pub fn transposed(&mut self, id: MatrixId) -> MatrixId {
        if let Some(&known) = self.transposes.get(&id) {
            return known;
        }
        let transposed = match self.matrix(id).clone() {
            Matrix::Block(block) => {
                let is_symmetric = self.laws.is_symmetric && block.stride == Stride::Edge;
                let Block { rows, columns, direction, .. } = block;
                let direction = if is_symmetric { direction } else { direction.opposite() };
                self.block(Block { rows: columns, columns: rows, direction, ..block })
            }
            Matrix::Chain(links) => {
                let links = self.reversed(&links);
                self.chain(&links)
            }
            Matrix::Both(mut factors) => {
                factors.iter_mut().for_each(|factor| *factor = self.transposed(*factor));
                factors.sort_unstable();
                MatrixId(self.matrices.id(Matrix::Both(factors)))
            }
        };
        self.transposes.extend([(id, transposed), (transposed, id)]);
        transposed
    }

    /// The same links from their other end. The first keeps the weights of the first.
    pub fn reversed(&mut self, links: &[Link]) -> Links {
        let turned = |place: usize| Link {
            weights: links[(place + 1) % links.len()].weights,
            matrix: self.transposed(links[place].matrix),
        };
        (0..links.len()).rev().map(turned).collect()
    }

    pub fn ones(&mut self, layer: Layer) -> VectorId {
        self.add_vector(Vector::Product(layer, SmallVec::new()))
    }

    pub fn ones_at_rows(&mut self, id: MatrixId) -> VectorId {
        self.ones(self.sides(id)[0])
    }

    pub fn vertex_factors(&mut self, layer: Layer) -> VectorId {
        self.add_vector(Vector::Factors(layer))
    }

    /// A matrix times a vector. A chain is applied link by link, which needs no product of matrices.
    pub fn applied(&mut self, id: MatrixId, mut vector: VectorId) -> VectorId {
        let ones = self.ones_at_rows(id);
        for Link { weights, matrix } in self.links(ones, id).into_iter().rev() {
            let applied = self.add_vector(Vector::Applied(matrix, vector));
            vector = self.times(weights, applied);
        }
        vector
    }

    fn add_vector(&mut self, vector: Vector) -> VectorId {
        VectorId(self.vectors.id(vector))
    }

    /// Entry by entry, where `factor` is no product itself.
    pub fn times(&mut self, id: VectorId, factor: VectorId) -> VectorId {
        let mut factors = match self.vector(id) {
            Vector::Product(_, factors) if factors.is_empty() => return factor,
            Vector::Product(_, factors) => factors.clone(),
            _ => [id][..].into(),
        };
        factors.push(factor);
        factors.sort_unstable();
        self.add_vector(Vector::Product(self.layer(id), factors))
    }
}
