//! The ids of vertices, edges and darts, and which of them a result is made of.

use std::ops::{Index, IndexMut};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl From<$name> for u32 {
            #[inline]
            fn from(id: $name) -> u32 {
                id.0
            }
        }

        impl<T> Index<$name> for Vec<T> {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> Index<$name> for [T] {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> IndexMut<$name> for [T] {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }

        impl<T> IndexMut<$name> for Vec<T> {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    };
}

id! {
    /// A vertex, numbered from 0.
    Vertex
}
id! {
    /// An edge, numbered from 0 in the order given.
    Edge
}
id! {
    /// An edge with a direction: `2e` runs from the first end of `e` to the second, `2e + 1` back.
    Dart
}

impl Edge {
    /// The dart from the edge's first end to its second.
    #[inline]
    pub fn forward(self) -> Dart {
        Dart(self.0 << 1)
    }
}

impl Dart {
    /// The edge that the dart runs along.
    #[inline]
    pub fn edge(self) -> Edge {
        Edge(self.0 >> 1)
    }

    /// The same edge in the other direction.
    #[inline]
    pub fn reversed(self) -> Dart {
        Dart(self.0 ^ 1)
    }

    /// Whether the dart starts at its edge's first end.
    #[inline]
    pub fn is_forward(self) -> bool {
        self.0 & 1 == 0
    }
}

/// One entry of an adjacency list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Neighbor {
    /// The dart that leads to the neighbor.
    pub dart: Dart,
    /// The neighbor.
    pub vertex: Vertex,
}

/// A step along an edge.
#[derive(Clone, Copy)]
pub struct Hop {
    pub from: Vertex,
    pub next: Neighbor,
}

impl Hop {
    /// The same edge, from its other end.
    #[inline]
    pub fn turned(self) -> Self {
        let back = Neighbor { dart: self.next.dart.reversed(), vertex: self.from };
        Self { from: self.next.vertex, next: back }
    }
}

/// Which way a search follows the arcs. It indexes a pair with an entry for each way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// By the arcs out of each vertex, as a walk goes.
    Out,
    /// By the arcs into each vertex.
    In,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Out, Self::In];

    #[inline]
    pub fn opposite(self) -> Self {
        match self {
            Self::Out => Self::In,
            Self::In => Self::Out,
        }
    }
}

impl<T> Index<Direction> for [T; 2] {
    type Output = T;

    #[inline]
    fn index(&self, direction: Direction) -> &T {
        &self[direction as usize]
    }
}

impl<T> IndexMut<Direction> for [T; 2] {
    #[inline]
    fn index_mut(&mut self, direction: Direction) -> &mut T {
        &mut self[direction as usize]
    }
}

/// What a result is a list of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Output {
    /// Its vertices. A cycle does not repeat its first one.
    #[default]
    Nodes,
    /// Its edges. Edge i follows vertex i.
    Edges,
}

impl Output {
    /// What walking an edge to its `head` puts on the trail.
    #[inline]
    pub(crate) fn item(self, edge: Edge, head: Vertex) -> u32 {
        match self {
            Self::Nodes => head.0,
            Self::Edges => edge.0,
        }
    }
}
