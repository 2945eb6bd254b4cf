//! The relevant cycles of one length and one root, by Vismara's families (1997).
//!
//! A *family* is all cycles that two shortest paths from the root make with the same one or two
//! edges at the far side. They differ by sums of shorter cycles, so one test serves them all.

use super::span::Span;
use super::tree::Tree;
use crate::graph::{Edge, Graph};

/// An edge at the far side, from `near` to `far`, with the normal form of its cycle in the tree.
struct Side {
    far: u32,
    near: u32,
    edge: Edge,
    form: Vec<u32>,
}

/// A step toward the root, and how many of the edges at `from` have been tried for it.
#[derive(Clone, Copy)]
struct Descent {
    from: u32,
    tried: usize,
    edge: Edge,
}

#[derive(Default)]
pub struct Families {
    /// In an odd cycle each is a family. In an even one, each two with the same far end may be.
    sides: Vec<Side>,
    is_odd: bool,
    /// The next two sides to try.
    cursor: (usize, usize),
    /// The family in hand: where its two paths start, and the edges between those.
    ends: [u32; 2],
    far_edges: Vec<Edge>,
    descents: Vec<Descent>,
}

impl Families {
    /// Starts on the closings of `tree`, which are of one length, while `span` has just the shorter
    /// cycles. Says whether there is a family.
    pub fn start(&mut self, tree: &Tree, span: &mut Span) -> bool {
        self.sides.clear();
        self.is_odd = tree.closings.first().is_some_and(|closing| closing.weight % 2 == 1);
        for closing in &tree.closings {
            let [near, far] = closing.ends;
            let mut form = Vec::new();
            tree.form(closing, span, &mut form);
            if !self.is_odd || !form.is_empty() {
                self.sides.push(Side { far, near, edge: closing.edge, form });
            }
        }
        if self.sides.iter().all(|side| side.form.is_empty()) {
            self.sides.clear();
        } else if !self.is_odd {
            let last = tree.members[self.sides[0].far as usize].distance;
            let layer = (0..)
                .zip(&tree.members)
                .filter(|(_, member)| member.distance == last && member.has_choice);
            self.sides.extend(layer.map(|(far, member)| Side {
                far,
                near: member.parent,
                edge: member.edge,
                form: Vec::new(),
            }));
            self.sides.sort_by(|a, b| (a.far, &a.form).cmp(&(b.far, &b.form)));
        }
        self.cursor = (0, 0);
        !self.sides.is_empty()
    }

    /// Adds the edges of the next cycle to `edges`, if there is one.
    pub fn advance(&mut self, graph: &Graph, tree: &Tree, edges: &mut Vec<Edge>) -> bool {
        // Like an odometer: change the last step that can be changed, and redo those after it.
        let mut at = None;
        while let (None, Some(last)) = (at, self.descents.last().copied()) {
            self.descents.pop();
            at = self.descend(graph, tree, last.from, last.tried);
        }
        let Some(mut at) = at.or_else(|| self.next_family()) else { return false };
        let height = tree.members[self.ends[0] as usize].distance as usize;
        while self.descents.len() < 2 * height {
            at = self
                .descend(graph, tree, if at == 0 { self.ends[1] } else { at }, 0)
                .expect("a member has a parent");
        }
        edges.extend(
            self.descents.iter().map(|step| step.edge).chain(self.far_edges.iter().copied()),
        );
        true
    }

    fn descend(&mut self, graph: &Graph, tree: &Tree, from: u32, tried: usize) -> Option<u32> {
        let member = &tree.members[from as usize];
        let (to, edge, tried) = if member.has_choice {
            let mut untried = graph.neighbors(member.vertex).iter().zip(1..).skip(tried);
            untried.find_map(|(&next, tried)| {
                Some((tree.below(from, next)?, next.dart.edge(), tried))
            })?
        } else {
            (tried == 0).then_some((member.parent, member.edge, 1))?
        };
        self.descents.push(Descent { from, tried, edge });
        Some(to)
    }

    /// Returns where its first path starts.
    fn next_family(&mut self) -> Option<u32> {
        self.far_edges.clear();
        loop {
            let (i, j) = self.cursor;
            let side = self.sides.get(i)?;
            let other = &self.sides[j];
            if self.is_odd {
                self.ends = [side.near, side.far];
                self.cursor = (i + 1, 0);
            } else if other.far == side.far && other.form != side.form {
                self.ends = [side.near, other.near];
                self.cursor = (i, j + 1);
                self.far_edges.push(other.edge);
            } else {
                // The sides before this one with a lower form have all been paired with it.
                let far = self.sides.get(i + 1).map_or(0, |next| next.far);
                self.cursor = (i + 1, self.sides.partition_point(|side| side.far < far));
                continue;
            }
            self.far_edges.push(side.edge);
            return Some(self.ends[0]);
        }
    }
}
