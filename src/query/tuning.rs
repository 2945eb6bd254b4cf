//! How the engines work. No answer depends on it, which tests show by changing it.

/// The sizes that the kernel works with.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most compact vertices of a bead that the kernel takes, up to 64. 0 turns it off.
    pub vertices: usize,
    /// How many branches the cache holds.
    pub branches: usize,
    /// The steps of a subtree after which the pruned search offers the next ones to the kernel.
    pub worth: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { vertices: 64, branches: 1 << 15, worth: 600 }
    }
}

/// The kinds of state.
#[derive(Clone, Copy, Debug)]
pub struct Machines {
    /// How partial results meet a frontier.
    pub frontier: bool,
    /// The tip of a path, and what it can still use.
    pub tips: bool,
    /// How partial results meet cliques. This goes with one of the others.
    pub cliques: bool,
}

/// All that can be tuned, with the one home of each default.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The sizes of the kernel.
    pub kernel: Limits,
    /// The cap on the tables of states, for all threads together.
    pub table_bytes: usize,
    /// Whether listing gets its turns, as is best for small answers, where states could answer.
    pub list_first: bool,
    /// Whether the fast paths of `shortcuts/` are taken, and counts take their last steps in bulk.
    pub shortcuts: bool,
    /// The kinds of state that may be used.
    pub machines: Machines,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            kernel: Limits::default(),
            table_bytes: 1 << 30,
            list_first: true,
            shortcuts: true,
            machines: Machines { frontier: true, tips: true, cliques: true },
        }
    }
}
