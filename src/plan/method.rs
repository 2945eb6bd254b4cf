//! The methods. `docs/architecture.md` has their costs and sources, and `abilities.rs` what each
//! can do.

/// A way to answer a query, or a piece of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The search of Ferreira et al.
    Optimal,
    /// Depth-first search within distance bounds.
    Pruned,
    /// The same, ordered and pruned for long results.
    LongFirst,
    /// One pass, or a listing that blocks nothing, in a piece that has no cycle.
    Acyclic,
    /// Local search for long results. It cannot list them all, and so is never used alone.
    Rotations,
    /// The cycle that the search for potentials has found. It is never used alone either.
    NegativeCycle,
    /// Backtracking on masks.
    TinyGraph,
    /// Cycles of up to four edges.
    ShortCycles,
    /// Results under a bound, joined from half paths.
    Join,
    /// Short cycles under a limit on weights of any sign.
    BellmanFord,
    /// Results that respect time, with parallel edges taken together.
    Bundles,
    /// The kinds of cycle that distances define.
    Rings,
    /// Listing from the states.
    Diagram,
    /// Order by finding each result as a branch of an earlier one.
    Deviations,
    /// Order by bands of weight.
    Bands,
    /// A listing with fewer conditions, and a test of each result.
    Filter,
    /// A tally of all results, less one of those that break a condition.
    Difference,
    /// What is used, by a result that is grown from each edge.
    Witnesses,
    /// The same by a query for one result through each vertex or edge.
    Probes,
    /// Short paths and cycles as their walks, less those that repeat a vertex: root by root.
    SparseProducts,
    /// The same by products of dense matrices.
    DenseProducts,
    /// A count by listing that adds up the last steps, and does not take them.
    BulkCounts,
    /// Dynamic programming, in one of the next three spaces.
    States,
    /// The frontier method.
    Frontier,
    /// Memoized search.
    Memoized,
    /// The frontier method over cliques.
    Cliques,
}

impl Method {
    /// All of them.
    pub const ALL: [Self; 26] = {
        use Method::*;
        [
            Optimal,
            Pruned,
            LongFirst,
            Acyclic,
            Rotations,
            NegativeCycle,
            TinyGraph,
            ShortCycles,
            Join,
            BellmanFord,
            Bundles,
            Rings,
            Diagram,
            Deviations,
            Bands,
            Filter,
            Difference,
            Witnesses,
            Probes,
            SparseProducts,
            DenseProducts,
            BulkCounts,
            States,
            Frontier,
            Memoized,
            Cliques,
        ]
    };

    /// For a user: what it is, and what its time goes with.
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::Optimal => {
                "by the optimal search of Ferreira et al., whose time grows with the graph plus the results"
            }
            Self::Pruned => "by a depth-first search that skips what cannot lead to a result",
            Self::LongFirst => {
                "by a search that tries the nodes with the fewest free neighbors first"
            }
            Self::Acyclic => "in topological order, since no cycle is in the way",
            Self::Rotations => "by rotating a long path",
            Self::NegativeCycle => "by a search for one negative cycle, in polynomial time",
            Self::TinyGraph => "by plain backtracking, which is fastest in so small a graph",
            Self::ShortCycles => "by the method of Chiba and Nishizeki for triangles and squares",
            Self::Join => "by joining half paths that meet in the middle",
            Self::BellmanFord => {
                "by a search that keeps to the lightest walks back to each node, which Bellman and Ford's method gives"
            }
            Self::Bundles => {
                "by a search in the window of each first edge, which takes parallel edges together"
            }
            Self::Rings => "from the shortest paths around each node",
            Self::Diagram => {
                "from a decision diagram, which holds only the results that meet the conditions"
            }
            Self::Deviations => "by finding each result as a branch of an earlier one",
            Self::Bands => "by listing and sorting one range of weights or lengths after another",
            Self::Filter => "with fewer conditions, and a test of each result",
            Self::Difference => "as all results without one condition, less those that break it",
            Self::Witnesses => "by growing one result from each edge that is in doubt",
            Self::Probes => "by a query for one result through each node or edge that is in doubt",
            Self::DenseProducts => {
                "by products of dense matrices, less the walks that repeat a node"
            }
            Self::SparseProducts => {
                "by products of sparse matrices, less the walks that repeat a node"
            }
            Self::BulkCounts => "by listing all but the last steps",
            Self::States => {
                "without listing, by merging partial results that can be finished in the same ways"
            }
            Self::Frontier => {
                "without listing, by the frontier method, whose time grows with the width of the graph"
            }
            Self::Memoized => {
                "without listing, by a memoized search, whose time grows with its distinct states"
            }
            Self::Cliques => {
                "without listing, by treating the nodes of each clique as interchangeable"
            }
        }
    }
}

/// A set of methods.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Methods(u32);

impl Methods {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// These, and some more.
    pub fn and(self, more: &[Method]) -> Self {
        Self(more.iter().fold(self.0, |bits, &method| bits | 1 << method as u32))
    }

    /// Whether a method is one of them.
    #[inline]
    pub fn has(self, method: Method) -> bool {
        self.0 >> method as u32 & 1 == 1
    }

    pub(super) fn has_any_of(self, others: &[Method]) -> bool {
        others.iter().any(|&method| self.has(method))
    }
}

/// What a method has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It has taken on the listing of a problem, or of a piece of one.
    Listed,
    /// It has given a count or a pick.
    Answered,
    /// It has left a problem to the next method.
    GaveUp,
}
