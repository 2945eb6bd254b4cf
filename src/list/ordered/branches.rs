//! Under a pattern or stops, the lightest way to finish a result may come to one vertex at two
//! spots. A result has at most one of them, so the search *branches*: once without the first, and
//! once without the second. This is conflict-based search (Sharon et al., 2015).
//!
//! The branches of one deviation are a family. They overlap, so only the first result of a family
//! is given.

/// One more than its place in the table, or 0 where the search has not branched.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Branch(u32);

#[derive(Clone, Copy)]
struct Node {
    barred: u32,
    parent: Branch,
    family: u32,
}

#[derive(Default)]
pub struct Branches {
    nodes: Vec<Node>,
    /// For each family.
    is_given: Vec<bool>,
}

impl Branches {
    #[inline]
    fn node(&self, branch: Branch) -> Option<Node> {
        branch.0.checked_sub(1).map(|place| self.nodes[place as usize])
    }

    /// Two new branches, each of which keeps away from one of two spots too.
    pub fn fork(&mut self, parent: Branch, spots: [u32; 2]) -> [Branch; 2] {
        let family = self.node(parent).map_or(self.is_given.len() as u32, |node| node.family);
        self.is_given.resize(self.is_given.len().max(family as usize + 1), false);
        spots.map(|barred| {
            self.nodes.push(Node { barred, parent, family });
            Branch(self.nodes.len() as u32)
        })
    }

    /// The spots that a branch keeps away from.
    #[inline]
    pub fn barred(&self, branch: Branch) -> impl Iterator<Item = u32> {
        std::iter::successors(self.node(branch), |node| self.node(node.parent))
            .map(|node| node.barred)
    }

    /// Whether its family has had its result.
    #[inline]
    pub fn is_over(&self, branch: Branch) -> bool {
        self.node(branch).is_some_and(|node| self.is_given[node.family as usize])
    }

    #[inline]
    pub fn end(&mut self, branch: Branch) {
        if let Some(node) = self.node(branch) {
            self.is_given[node.family as usize] = true;
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.nodes)
    }
}
