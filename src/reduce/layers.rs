//! The vertices that can be at each position of a short walk: its *layers*.
//!
//! A layer may have vertices that no walk passes there, which costs only time. So layers are found
//! only near the ends, and a large one is rounded up to all vertices, which many positions then share.
//!
//! A vertex that all results have at the same position is *fixed*, and is in no other layer.

use rustc_hash::FxHashMap;

use super::problem::Problem;
use super::words::Word;
use crate::graph::{Components, Direction, Graph, In, Neighbor, Out, Vertex};
use crate::query::{Bits, Goal, Letter};

/// Some vertices, in an order that gives each its *place*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Layer(u32);

struct Members {
    vertices: Vec<Vertex>,
    /// The edges that they have on each side.
    degrees: [usize; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    All(Bits),
    Step { from: Layer, direction: Direction, letter: Letter },
    Common(Layer, Layer),
}

pub struct Layers<'a> {
    pub problem: &'a Problem,
    members: Vec<Members>,
    known: FxHashMap<Origin, Layer>,
    fixed: Vec<Vertex>,
    is_by_degree: bool,
    most_edges: usize,
    /// The layers of the first and the last position, and of the second if that is fixed.
    pub ends: [Layer; 2],
    second: Option<Layer>,
    /// A number for each vertex. All are 0 between uses.
    places: Vec<u32>,
}

impl Drop for Layers<'_> {
    fn drop(&mut self) {
        self.problem.graph.buffers.places.put(std::mem::take(&mut self.places));
    }
}

impl<'a> Layers<'a> {
    /// The layers at the ends are in order of vertex, unless hubs are to come last.
    pub fn new(problem: &'a Problem, words: &[Word], is_by_degree: bool) -> Self {
        let graph = &problem.graph;
        let mut layers = Self {
            problem,
            members: Vec::new(),
            known: FxHashMap::default(),
            fixed: Vec::new(),
            is_by_degree,
            most_edges: 0,
            ends: [Layer(0); 2],
            second: None,
            places: graph.buffers.places.take(graph.vertex_count(), 0),
        };
        let firsts = words.iter().fold(0, |all, word| all | word.letters[0].tails);
        let lasts = words.iter().flat_map(|word| word.letters.last());
        layers.ends = layers.find_ends([firsts, lasts.fold(0, |all, last| all | last.heads)]);
        layers
    }

    fn find_ends(&mut self, classes: [Bits; 2]) -> [Layer; 2] {
        let problem = self.problem;
        let goal = &problem.goal;
        if problem.is_all_paths || *goal == Goal::Cycles {
            return classes.map(|classes| self.all(classes));
        } else if let Some(anchor) = goal.anchor() {
            let first = self.fix(anchor);
            self.second = goal.toward().map(|v| if v == anchor { first } else { self.fix(v) });
            return [first; 2];
        }
        let lists = [goal.sources(), goal.targets()];
        let fixed = lists.map(|list| if let [only] = list { Some(self.fix(*only)) } else { None });
        Direction::BOTH.map(|side| {
            if let Some(layer) = fixed[side] {
                layer
            } else if lists[side].len() == problem.graph.vertex_count() {
                self.all(classes[side])
            } else {
                let free = lists[side].iter().copied().filter(|&v| self.is_free(v, classes[side]));
                self.add(free.collect())
            }
        })
    }

    fn fix(&mut self, v: Vertex) -> Layer {
        let vertices = if self.is_free(v, Bits::MAX) { vec![v] } else { Vec::new() };
        self.fixed.push(v);
        self.add(vertices)
    }

    #[inline]
    fn is_free(&self, v: Vertex, classes: Bits) -> bool {
        let conditions = &self.problem.conditions;
        self.problem.is_asked(v)
            && !self.fixed.contains(&v)
            && conditions.avoided().is_none_or(|avoided| !avoided.has_vertex(v))
            && conditions.pattern().is_none_or(|pattern| pattern.is_in(classes, v))
    }

    fn add(&mut self, vertices: Vec<Vertex>) -> Layer {
        let graph = &*self.problem.graph;
        let mut degrees = [0; 2];
        for &v in &vertices {
            degrees[Out] += graph.outgoing(v).len();
            degrees[In] += graph.incoming(v).len();
            self.most_edges = self.most_edges.max(graph.neighbors(v).len());
        }
        self.members.push(Members { vertices, degrees });
        Layer(self.members.len() as u32 - 1)
    }

    fn find(&mut self, origin: Origin, find: impl FnOnce(&mut Self) -> Layer) -> Layer {
        if let Some(&layer) = self.known.get(&origin) {
            return layer;
        }
        let layer = find(self);
        self.known.insert(origin, layer);
        layer
    }

    /// All free vertices of some classes.
    fn all(&mut self, classes: Bits) -> Layer {
        self.find(Origin::All(classes), |layers| {
            let graph = &*layers.problem.graph;
            let free = graph.vertices().filter(|&v| layers.is_free(v, classes));
            let mut vertices: Vec<Vertex> = free.collect();
            if layers.problem.goal == Goal::Cycles {
                keep_those_near_cycles(graph, &mut vertices);
            }
            if layers.is_by_degree {
                vertices.sort_by_cached_key(|&v| graph.neighbors(v).len() as u32);
            }
            layers.add(vertices)
        })
    }

    #[inline]
    pub fn vertices(&self, layer: Layer) -> &[Vertex] {
        &self.members[layer.0 as usize].vertices
    }

    pub fn len(&self, layer: Layer) -> usize {
        self.vertices(layer).len()
    }

    /// No vertex of any layer so far has more edges.
    pub fn most_edges(&self) -> usize {
        self.most_edges
    }

    /// False if two edges are parallel, or if it would take a needless pass over the graph to tell.
    pub fn are_without_parallel_edges(&self) -> bool {
        self.len(self.ends[Out]).min(self.len(self.ends[In])) > 1
            && 8 * self.cost(self.ends[Out], Out) >= self.problem.graph.size()
            && !self.problem.graph.has_parallel_edges()
    }

    /// The steps that it takes to read the edges on one side of a layer.
    pub fn cost(&self, layer: Layer, direction: Direction) -> usize {
        self.len(layer) + self.members[layer.0 as usize].degrees[direction]
    }

    /// The layer of each position of a word. They grow from both ends, on the cheaper side first.
    pub fn of_word(&mut self, letters: &[Letter]) -> Vec<Layer> {
        let mut forward = vec![self.ends[Out]];
        forward.extend(self.second);
        let mut backward = vec![self.ends[In]];
        while forward.len() + backward.len() <= letters.len() {
            let [front, back] = [&forward, &backward].map(|layers| layers[layers.len() - 1]);
            if self.cost(front, Out) <= self.cost(back, In) {
                forward.push(self.step(front, Out, letters[forward.len() - 1]));
            } else {
                backward.push(self.step(back, In, letters[letters.len() - backward.len()]));
            }
        }
        // A loop has no second vertex but its first.
        if forward.len() > letters.len() {
            return vec![self.common(forward[0], forward[1]); 2];
        }
        forward.extend(backward.iter().rev());
        forward
    }

    /// The free vertices that are one step from a layer.
    fn step(&mut self, from: Layer, direction: Direction, letter: Letter) -> Layer {
        if letter == Letter::ANY && self.known.get(&Origin::All(Bits::MAX)) == Some(&from) {
            return from;
        }
        self.find(Origin::Step { from, direction, letter }, |layers| {
            let classes = if direction == Out { letter.heads } else { letter.tails };
            let mut reached = layers.reach(from, direction, letter.symbols);
            reached.retain(|&v| layers.is_free(v, classes));
            if 2 * reached.len() > layers.problem.graph.vertex_count() {
                layers.all(classes)
            } else {
                layers.add(reached)
            }
        })
    }

    fn reach(&mut self, from: Layer, direction: Direction, symbols: Bits) -> Vec<Vertex> {
        let Problem { graph, conditions, .. } = self.problem;
        let pattern = conditions.pattern().filter(|pattern| pattern.has_edge_classes());
        let most = self.cost(from, direction).min(graph.vertex_count());
        let mut reached = vec![Vertex(0); most + 1];
        let mut count = 0;
        for &v in &self.members[from.0 as usize].vertices {
            for next in graph.onward(direction, v) {
                let tail = if direction == Out { v } else { next.vertex };
                if pattern.is_none_or(|pattern| pattern.is_among(symbols, tail, next.dart.edge())) {
                    reached[count] = next.vertex;
                    count += usize::from(self.places[next.vertex] == 0);
                    self.places[next.vertex] = 1;
                }
            }
        }
        reached.truncate(count);
        for &v in &reached {
            self.places[v] = 0;
        }
        reached
    }

    /// The vertices that two layers share.
    pub fn common(&mut self, a: Layer, b: Layer) -> Layer {
        if a == b {
            return a;
        }
        let mut both = [a, b];
        both.sort_by_key(|&layer| (self.len(layer), layer));
        let [small, large] = both;
        self.find(Origin::Common(small, large), |layers| {
            let mut vertices = layers.vertices(small).to_vec();
            layers.with_places(large, |_| true, |_, places| vertices.retain(|&v| places[v] != 0));
            if vertices.len() == layers.len(small) { small } else { layers.add(vertices) }
        })
    }

    /// Does `work` with a table that has one more than the place of each wanted vertex of a layer,
    /// and else 0.
    pub(super) fn with_places(
        &mut self,
        layer: Layer,
        is_wanted: impl Fn(Vertex) -> bool,
        work: impl FnOnce(&Self, &[u32]),
    ) {
        for (&v, place) in self.members[layer.0 as usize].vertices.iter().zip(1..) {
            self.places[v] = if is_wanted(v) { place } else { 0 };
        }
        work(self, &self.places);
        for &v in &self.members[layer.0 as usize].vertices {
            self.places[v] = 0;
        }
    }
}

/// Drops leaves, and with directions all vertices that are on no cycle.
fn keep_those_near_cycles(graph: &Graph, vertices: &mut Vec<Vertex>) {
    if graph.is_directed() {
        let component = Components::new(graph).of;
        let leads_back = |v: Vertex, next: &Neighbor| component[v] == component[next.vertex];
        vertices.retain(|&v| graph.outgoing(v).iter().any(|next| leads_back(v, next)));
    } else {
        vertices.retain(|&v| graph.neighbors(v).len() > 1);
    }
}
