//! Tells of most edges at a glance whether they are in a result, by two trees of lightest ways.
//!
//! The lightest walk by an edge is the way to it in one tree, and the way on in the other. If even
//! that breaks the bound, the edge is in no result. If it is a result, it is a *witness* for all
//! its edges. Where the two ways cross, a short search grows a path from the edge at both its ends.

use crate::distance::Dijkstra;
use crate::graph::{Dart, Direction, Edge, In, Out, Vertex};
use crate::query::Reading;
use crate::reduce::{CanonicalForm, Problem, Subgraph};

const FAR: u64 = u64::MAX;
/// The steps of a search from one dart, beyond those that its path keeps.
const PATIENCE: usize = 1 << 13;

pub struct Witnesses {
    problem: Problem,
    subgraph: Subgraph,
    ends: [Vertex; 2],
    limit: u64,
    /// From the first end, and to the second.
    trees: [Tree; 2],
    form: CanonicalForm,
    /// The path that is grown from an edge, in the order of its steps, and which vertices it has.
    stack: Vec<Growth>,
    is_on_path: Vec<bool>,
}

/// For each vertex: its distance from an end, and the dart by which that was found.
#[derive(Default)]
struct Tree {
    distances: Vec<u64>,
    darts: Vec<Dart>,
}

/// What a short search has found out about a dart.
pub enum Verdict<'a> {
    Witness(&'a [Dart]),
    Unused,
    Unknown,
}

#[derive(Clone, Copy)]
struct Growth {
    /// The edge that was added, and the two ends and the cost of the path with it.
    edge: Edge,
    tips: [Vertex; 2],
    cost: u64,
    /// So many steps from here have been tried. The first is that of the tree.
    tried: usize,
}

impl Witnesses {
    /// For the results that lead between two ends of a subgraph.
    pub fn new(problem: &Problem, subgraph: Subgraph, ends: [Vertex; 2]) -> Self {
        let by_length = problem.max_length.map(|max| u64::from(problem.length_in_route(max)));
        let mut witnesses = Self {
            problem: problem.clone(),
            limit: problem
                .conditions
                .budget()
                .map(|budget| budget.limit)
                .or(by_length)
                .unwrap_or(FAR - 1),
            trees: Default::default(),
            form: CanonicalForm::new(problem),
            stack: Vec::new(),
            is_on_path: vec![false; subgraph.graph.vertex_count()],
            subgraph,
            ends,
        };
        witnesses.trees = Direction::BOTH.map(|direction| witnesses.tree(direction));
        witnesses
    }

    fn cost(&self, edge: Edge) -> u64 {
        self.problem
            .conditions
            .budget()
            .map_or(1, |budget| budget.cost(self.subgraph.outer_edge(edge)))
    }

    fn tree(&self, direction: Direction) -> Tree {
        let graph = &self.subgraph.graph;
        let start = self.ends[direction];
        let mut search = Dijkstra::<_>::new(vec![FAR; graph.vertex_count()]);
        let mut darts = vec![Dart(0); graph.vertex_count()];
        search.reach(start.0, 0);
        while let Some((v, distance)) = search.settle() {
            if v != start.0 && v == self.ends[direction.opposite()].0 {
                continue;
            }
            for next in graph.onward(direction, Vertex(v)) {
                if search.reach(next.vertex.0, distance.saturating_add(self.cost(next.dart.edge())))
                {
                    darts[next.vertex] = next.dart;
                }
            }
        }
        Tree { distances: search.labels, darts }
    }

    /// The darts of the subgraph by which a walk can keep the bound, each with its edge in the
    /// graph.
    pub fn darts(&self) -> impl Iterator<Item = (Dart, Edge)> {
        let graph = &self.subgraph.graph;
        let all =
            graph.vertices().flat_map(|v| graph.outgoing(v).iter().map(move |next| (v, next)));
        all.filter_map(|(v, next)| {
            let before = self.trees[Out].distances[v];
            let after = self.trees[In].distances[next.vertex];
            let least = before.saturating_add(self.cost(next.dart.edge())).saturating_add(after);
            let is_onward =
                self.problem.goal.is_cycles() || (v != self.ends[1] && next.vertex != self.ends[0]);
            (least <= self.limit && is_onward)
                .then(|| (next.dart, self.subgraph.outer_dart(next.dart).edge()))
        })
    }

    /// Looks for a result by one of those darts. Adds its work to `steps`.
    pub fn by(&mut self, dart: Dart, steps: &mut u64) -> Verdict<'_> {
        let graph = &self.subgraph.graph;
        let tips = [graph.tail(dart), graph.head(dart)];
        let edge = self.subgraph.outer_dart(dart).edge();
        if tips[0] == tips[1] && tips != self.ends {
            return Verdict::Unused;
        }
        self.stack.push(Growth { edge, tips, cost: self.cost(dart.edge()), tried: 0 });
        for &v in tips.iter() {
            self.is_on_path[v] = true;
        }
        let is_found = self.grow(steps);
        let edges: Vec<Edge> = self.stack.iter().map(|step| step.edge).collect();
        let vertices = self.stack.drain(..).flat_map(|step| step.tips).chain(tips);
        for v in vertices {
            self.is_on_path[v] = false;
        }
        if !is_found {
            return if edges.is_empty() { Verdict::Unused } else { Verdict::Unknown };
        }
        let Reading { start, darts } = self.form.of(&edges);
        if self.problem.accepts(*start, darts) { Verdict::Witness(darts) } else { Verdict::Unknown }
    }

    /// Grows the path to both ends, at the tip with the fewer ways on. The stack is left empty if
    /// there is no such path.
    fn grow(&mut self, steps: &mut u64) -> bool {
        let graph = &*self.subgraph.graph;
        let mut spent = 0;
        while let Some(&Growth { tips, cost, tried, .. }) = self.stack.last() {
            if tips == self.ends || spent > PATIENCE + self.stack.len() {
                return tips == self.ends;
            }
            spent += 1;
            *steps += 4;
            // A tip grows toward the root of its tree, and so against the direction of that.
            let ways = |side: Direction| graph.onward(side.opposite(), tips[side]);
            let has_fewer_ways = tips[In] != self.ends[In] && ways(In).len() < ways(Out).len();
            let side = if tips[Out] == self.ends[Out] || has_fewer_ways { In } else { Out };
            let by_tree = self.trees[side].darts[tips[side]].reversed();
            let top = self.stack.len() - 1;
            self.stack[top].tried += 1;
            let dart = match tried.checked_sub(1).map(|i| ways(side).get(i)) {
                None => by_tree,
                Some(Some(next)) if next.dart == by_tree => continue,
                Some(Some(next)) => next.dart,
                Some(None) => {
                    self.stack.pop();
                    let kept = self.stack.last().map_or(tips, |step| step.tips);
                    for i in (0..2).filter(|&i| kept[i] != tips[i]) {
                        self.is_on_path[tips[i]] = false;
                    }
                    continue;
                }
            };
            let v = graph.head(dart);
            let mut next = tips;
            next[side] = v;
            let cost = cost.saturating_add(self.cost(dart.edge()));
            let rest = Direction::BOTH.map(|side| self.trees[side].distances[next[side]]);
            let least = rest.into_iter().fold(cost, u64::saturating_add);
            let edge =
                self.subgraph.outer_dart(if side == In { dart } else { dart.reversed() }).edge();
            let is_free = v == self.ends[side] || !(self.is_on_path[v] || self.ends.contains(&v));
            if is_free && least <= self.limit && edge != self.stack[0].edge {
                self.is_on_path[v] = true;
                self.stack.push(Growth { edge, tips: next, cost, tried: 0 });
            }
        }
        false
    }
}
