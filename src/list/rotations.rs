//! Finds long results by local search: Pósa's rotations (1976), and for a directed graph the cuts
//! of Angluin and Valiant (1979). It may find a result twice, or never, and it does not end.
//!
//! A path grows to the free neighbor with the fewest ways on. When its end has no free neighbor, it
//! takes an edge to a vertex of the path. Without directions, the piece after that vertex is then
//! turned round. With directions, that piece is a cycle, which is cut off and later walked again
//! from wherever the path meets it.

use fastrand::Rng;

use super::finder::{Finder, Finding};
use crate::distance::{UNREACHED, distances};
use crate::graph::{Edge, Vertex, shares_block};
use crate::query::{Cell, Goal, Reading};
use crate::reduce::{CanonicalForm, Openings, Problem, Route, Subgraph};
use crate::work::Trail;

/// The positions of a vertex that is not on the path, and of one that never may be.
const FREE: u32 = u32::MAX;
const BARRED: u32 = u32::MAX - 1;

pub struct Rotations {
    problem: Problem,
    form: CanonicalForm,
    subgraph: Subgraph,
    is_symmetric: bool,
    /// Results lead from the start of `path` to the target. The first `fixed` vertices stay.
    target: Vertex,
    fixed: usize,
    path: Vec<Vertex>,
    position: Vec<u32>,
    /// For each vertex: its free neighbors, its distance to the target, and its successor in a
    /// cycle that was cut off.
    ways_on: Vec<u32>,
    to_target: Vec<u32>,
    successor: Vec<Option<Vertex>>,
    /// The vertices that the next step and the next rotation avoid, since that would undo the last.
    undoing: Option<Vertex>,
    last_end: Option<Vertex>,
    /// The longest that the path has been since it was last cut back, and the moves since then.
    record: usize,
    moves_since_record: usize,
    rng: Rng,
}

impl Rotations {
    /// `None` if there is plainly no result.
    pub fn new(problem: &Problem, trail: &mut Trail) -> Option<Self> {
        let (subgraph, start, target, is_usable) = if problem.goal.is_cycles() {
            let Openings { subgraph, roots, .. } = Openings::new(problem, &Cell::WHOLE)?;
            let graph = &subgraph.graph;
            let owners = subgraph.graph.cyclic_owners();
            let root = match problem.goal.anchor() {
                Some(_) => roots.order()[0],
                None => {
                    graph.vertices().max_by_key(|&v| (owners[v].owned, graph.neighbors(v).len()))?
                }
            };
            let is_usable = graph.vertices().map(|v| shares_block(owners, root, v)).collect();
            let second =
                problem.goal.toward().and_then(|v| subgraph.inner_vertex(v)).filter(|&v| v != root);
            (subgraph, [root].into_iter().chain(second).collect(), root, is_usable)
        } else {
            let mut route = Route::new(problem, &Cell::WHOLE, &mut trail.steps)?;
            let is_usable = route.on_bead_string();
            (route.subgraph, vec![route.source], route.target, is_usable)
        };
        let graph = &*subgraph.graph;
        trail.spend(4 * graph.size());
        let position: Vec<u32> = graph
            .vertices()
            .map(|v| if is_usable[v] && v != target { FREE } else { BARRED })
            .collect();
        let ways_on = |v| {
            graph.outgoing(v).iter().filter(|next| position[next.vertex] == FREE).count() as u32
        };
        let mut rotations = Self {
            problem: problem.clone(),
            form: CanonicalForm::new(problem),
            is_symmetric: !graph.is_directed() || problem.graph.opposites().is_some(),
            target,
            fixed: start.len(),
            path: Vec::new(),
            ways_on: graph.vertices().map(ways_on).collect(),
            position,
            to_target: distances(graph, [target], |v| graph.incoming(v)),
            successor: vec![None; graph.vertex_count()],
            undoing: None,
            last_end: None,
            record: 0,
            moves_since_record: 0,
            rng: Rng::with_seed(0),
            subgraph,
        };
        for v in start {
            rotations.push(v, trail);
        }
        Some(rotations)
    }

    fn push(&mut self, v: Vertex, trail: &mut Trail) {
        if self.position[v] == FREE {
            for back in self.subgraph.graph.incoming(v).iter() {
                self.ways_on[back.vertex] -= 1;
            }
        }
        self.position[v] = self.path.len() as u32;
        self.path.push(v);
        trail.spend(2 + self.subgraph.graph.neighbors(v).len());
    }

    fn truncate(&mut self, len: usize, trail: &mut Trail) {
        for v in self.path.drain(len.max(self.fixed).min(self.path.len())..) {
            self.position[v] = FREE;
            for back in self.subgraph.graph.incoming(v).iter() {
                self.ways_on[back.vertex] += 1;
            }
            trail.spend(1 + self.subgraph.graph.incoming(v).len());
        }
    }

    /// The free vertex to go to from `end`, after which the target is at most `left` edges away.
    fn next_vertex(&mut self, end: Vertex, left: u32) -> Option<Vertex> {
        let undoing = self.undoing.take();
        let successor = self.successor[end].take();
        let onward = self.subgraph.graph.outgoing(end).iter().map(|next| next.vertex);
        let free = onward.filter(|&v| {
            self.position[v] == FREE && Some(v) != undoing && self.to_target[v] <= left
        });
        free.min_by_key(|&v| (Some(v) != successor, self.ways_on[v], self.rng.u32(..)))
    }

    /// The piece of the path that one more edge makes a result of `needed` edges or more.
    fn closable(&self, end: Vertex, needed: usize) -> Option<std::ops::Range<usize>> {
        let graph = &self.subgraph.graph;
        let len = self.path.len();
        let place = |v: Vertex| Some(self.position[v] as usize).filter(|&place| place < len);
        let piece = match self.problem.goal {
            _ if len < needed => None,
            _ if self.to_target[end] == 1 => Some(0..len),
            Goal::Cycles => graph
                .outgoing(end)
                .iter()
                .filter_map(|next| place(next.vertex))
                .min()
                .map(|i| i..len),
            _ => graph
                .incoming(self.target)
                .iter()
                .filter_map(|back| place(back.vertex))
                .max()
                .map(|i| 0..i + 1),
        };
        piece.filter(|piece| piece.len() >= needed.max(3))
    }

    /// Reads that piece, and says whether it meets all conditions.
    fn is_result(&mut self, piece: std::ops::Range<usize>, trail: &mut Trail) -> bool {
        let Self { problem, subgraph, form, .. } = self;
        let path = &self.path[piece];
        let last = if problem.goal.is_cycles() { path[0] } else { self.target };
        let heads = path[1..].iter().chain([&last]);
        let edges = path.iter().zip(heads).filter_map(|(&u, &v)| {
            let next = subgraph.graph.outgoing(u).iter().find(|next| next.vertex == v)?;
            Some(subgraph.outer_dart(next.dart).edge())
        });
        let edges: Vec<Edge> = edges.collect();
        trail.spend(4 * path.len());
        // A bound can leave an arc without its opposite in the subgraph.
        if edges.len() < path.len() {
            return false;
        }
        let Reading { start, darts } = form.of(&edges);
        problem.accepts(*start, darts)
    }

    /// Gives the path another end. `is_long` says that it only needs to get to the target.
    fn rotate(&mut self, end: Vertex, is_long: bool, trail: &mut Trail) {
        let len = self.path.len();
        let is_greedy = self.rng.u32(..4) > 0;
        // The piece that moves starts at one of these.
        let onward = self
            .subgraph
            .graph
            .outgoing(end)
            .iter()
            .map(|next| self.position[next.vertex] as usize);
        let cuts = onward.map(|place| place + usize::from(self.is_symmetric));
        let cut = cuts.filter(|cut| (self.fixed..len - 1).contains(cut)).min_by_key(|&cut| {
            let new_end = self.path[cut - usize::from(!self.is_symmetric)];
            let distance = if is_long {
                self.to_target[new_end]
            } else {
                u32::from(self.ways_on[new_end] == 0)
            };
            (Some(new_end) == self.last_end, distance * u32::from(is_greedy), self.rng.u32(..))
        });
        self.last_end = Some(end);
        trail.spend(4 + self.subgraph.graph.outgoing(end).len());
        match cut {
            Some(cut) if self.is_symmetric => {
                self.path[cut..].reverse();
                for (&v, place) in self.path[cut..].iter().zip(cut as u32..) {
                    self.position[v] = place;
                }
                trail.spend((len - cut) / 8);
            }
            Some(cut) => {
                for pair in self.path[cut..].windows(2) {
                    self.successor[pair[0]] = Some(pair[1]);
                }
                self.successor[end] = Some(self.path[cut]);
                self.undoing = Some(self.path[cut]);
                self.truncate(cut, trail);
            }
            None => {
                self.undoing = Some(end).filter(|_| self.rng.bool());
                self.truncate(len - 1, trail);
            }
        }
        self.cut_back_if_caught(len, trail);
    }

    /// Notes a move from a path of `len` vertices.
    fn cut_back_if_caught(&mut self, len: usize, trail: &mut Trail) {
        self.moves_since_record = if len > self.record { 0 } else { self.moves_since_record + 1 };
        self.record = self.record.max(len);
        if self.moves_since_record > 16 * (4 + len) {
            // It may be caught where no rotation helps. Short and long cuts are equally likely.
            let most = 2 << self.rng.u32(..=len.ilog2());
            let len = self.path.len().saturating_sub(self.rng.usize(1..=most));
            self.truncate(len, trail);
            self.record = 0;
            self.moves_since_record = 0;
        }
    }
}

impl Finder for Rotations {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        let most =
            self.problem.max_length.map_or(UNREACHED - 1, |max| self.problem.length_in_route(max));
        let needed = self.problem.length_in_route(trail.shortest as u32 - 1) as usize;
        while !trail.pause_before(0) {
            let end = self.path[self.path.len() - 1];
            trail.spend(self.subgraph.graph.outgoing(end).len() / 4);
            if let Some(v) = self.next_vertex(end, most.saturating_sub(self.path.len() as u32)) {
                self.push(v, trail);
                continue;
            }
            let piece = self.closable(end, needed);
            let is_result = piece.clone().is_some_and(|piece| self.is_result(piece, trail));
            self.rotate(end, piece.is_none() && self.path.len() >= needed, trail);
            if is_result {
                return Finding::Found;
            }
        }
        Finding::Paused
    }

    fn reading(&self) -> &Reading {
        self.form.reading()
    }
}
