//! All short cycles under a limit on a sum of weights of any sign: negative cycles, above all.
//!
//! For each root, some rounds of Bellman and Ford give the lightest walk home in each number of
//! edges. A depth-first search then takes only the arcs after which such a walk keeps the limit.
//! The arcs of a vertex that it often comes to are sorted by that, so that each arc that it reads
//! leads on.
//!
//! No ball is built, since in a dense market that would cost more than the search.

use std::ops::Range;

use crate::graph::{Edge, Output, Vertex};
use crate::query::{Goal, Kind, LOWER, Openings, Query, UPPER};
use crate::work::{Lister, Step, Trail};

/// Each weight is cut to 54 bits, so no walk weighs a quarter of this.
const FAR: i64 = 1 << 61;
/// The arcs of a vertex are sorted when it is entered for this time, with as many edges left.
const VISITS_TO_SORT: u32 = 6;

/// Vertices are known by their ranks.
#[derive(Clone, Copy, Default)]
struct Arc {
    to: u32,
    edge: Edge,
    weight: i64,
}

/// The arcs at each vertex, with those to the highest ranks first.
struct Lists {
    first: Vec<u32>,
    arcs: Vec<Arc>,
}

impl Lists {
    #[inline]
    fn of(&self, v: u32) -> &[Arc] {
        &self.arcs[self.first[v as usize] as usize..self.first[v as usize + 1] as usize]
    }
}

/// For each number of edges and each vertex: the lightest walk to the root with at most so many.
#[derive(Default)]
struct Walks {
    rows: Vec<Vec<i64>>,
    reached: Vec<u32>,
    changed: [Vec<u32>; 2],
}

#[derive(Clone, Copy)]
struct Frame {
    /// The arc that led here, and the weight of the path with it.
    arc: Arc,
    sum: i64,
    /// Its arcs that are still to be tried, among the `sorted` ones or else on the stack.
    next: u32,
    end: u32,
    is_sorted: bool,
    /// The height of the stack before it.
    base: u32,
}

pub struct BellmanFord {
    query: Query,
    order: Vec<Vertex>,
    ranks: Range<u32>,
    root: u32,
    most: usize,
    /// Weights are those toward the limit of this side, and lose their last `shift` bits.
    side: usize,
    shift: u32,
    limit: i128,
    is_sought: bool,
    lists: [Lists; 2],
    /// For each vertex: its distance from the root, or 0 if that is above `radius`.
    distances: Vec<u8>,
    near: Vec<u32>,
    radius: usize,
    walks: Walks,
    /// The steps that those took.
    cost: usize,
    /// Arcs, each with the lightest walk home that starts with it: a stack, and sorted lists.
    steps: [Vec<(i64, Arc)>; 2],
    /// For each vertex and number of edges left: its visits, and where its sorted list starts and
    /// ends.
    visits: Vec<[u32; 3]>,
    frames: Vec<Frame>,
    is_on_path: Vec<bool>,
    /// The walks around the first `blocked` vertices of the path, if that is not 0. They are
    /// measured when the search is fruitless, each time for one more vertex than `checked`.
    tight: Walks,
    blocked: usize,
    checked: usize,
    fruitless: usize,
}

impl Walks {
    /// Does so many rounds, among the later vertices that `is_free` with so many edges left.
    fn measure(
        &mut self,
        arcs_in: &Lists,
        root: u32,
        rounds: usize,
        is_free: impl Fn(u32, usize) -> bool,
    ) -> usize {
        let Self { rows, reached, changed: [changed, next] } = self;
        rows.iter_mut().for_each(|row| reached.iter().for_each(|&v| row[v as usize] = FAR));
        rows.resize_with(rows.len().max(rounds + 1), || vec![FAR; arcs_in.first.len()]);
        reached.clear();
        changed.clear();
        reached.push(root);
        changed.push(root);
        rows[0][root as usize] = 0;
        let mut steps = 0;
        for left in 1..=rounds {
            let (before, row) = rows.split_at_mut(left);
            let (before, row) = (&before[left - 1][..], &mut row[0][..]);
            reached.iter().for_each(|&v| row[v as usize] = before[v as usize]);
            for v in changed.drain(..) {
                let rest = before[v as usize];
                for &Arc { to: u, weight, .. } in
                    arcs_in.of(v).iter().take_while(|arc| arc.to > root)
                {
                    let known = row[u as usize];
                    if rest + weight < known && is_free(u, left) {
                        row[u as usize] = rest + weight;
                        next.extend((known == before[u as usize]).then_some(u));
                        reached.extend((known == FAR).then_some(u));
                    }
                }
                steps += 1 + arcs_in.of(v).len() / 2;
            }
            std::mem::swap(changed, next);
        }
        steps + rounds * reached.len()
    }
}

impl BellmanFord {
    /// It keeps an array over the graph for each number of edges.
    pub const MOST_EDGES: u32 = 16;

    pub fn applies(query: &Query) -> bool {
        let range = query.range();
        query.goal == Goal::Cycles
            && query.max_length.is_some_and(|max| max <= Self::MOST_EDGES)
            && range.to_keep(UPPER).is_some() != range.to_keep(LOWER).is_some()
            && (query.kind == Kind::Simple && query.stops.is_none())
            && (query.max_weight.is_none() && query.readings.is_none())
    }

    /// The openings have whole roots.
    pub fn new(
        query: &Query,
        Openings { subgraph, roots, ranks, .. }: Openings,
        trail: &mut Trail,
    ) -> Self {
        let (graph, range, most) = (&*subgraph.graph, query.range(), query.longest() as usize);
        let side = if range.to_keep(UPPER).is_some() { UPPER } else { LOWER };
        let largest = query.graph.weights().map_or(0, |weights| {
            weights.extremes().map(|edge| weights.exact(edge).abs()).into_iter().fold(0, i128::max)
        });
        let (shift, n) =
            ((i128::BITS - largest.leading_zeros()).saturating_sub(54), graph.vertex_count());
        let weigh = |edge| (query.toward_limit(edge, side) >> shift) as i64;
        let lists = [0, 1].map(|side| {
            let mut first = Vec::with_capacity(n + 1);
            first.push(0);
            roots.order().iter().for_each(|&v| {
                first.push(first[first.len() - 1] + graph.onward(side, v).len() as u32)
            });
            let (mut arcs, mut free) = (vec![Arc::default(); first[n] as usize], first.clone());
            for (to, &v) in roots.order().iter().enumerate().skip(ranks.start as usize).rev() {
                for back in graph.onward(1 - side, v) {
                    let (edge, place) = (
                        subgraph.outer_edge(back.dart.edge()),
                        &mut free[roots.rank(back.vertex) as usize],
                    );
                    // A loop is on no walk home, and an undirected one is in its list twice.
                    let is_unused = back.vertex == v
                        && (side == 1 || (back.dart.is_forward() && !graph.is_directed()));
                    let weight = if is_unused { FAR } else { weigh(edge) };
                    arcs[*place as usize] = Arc { to: to as u32, edge, weight };
                    *place += 1;
                }
            }
            // What is left of each list leads to earlier roots. It ends the list as an arc to rank
            // 0.
            (0..n).for_each(|v| {
                arcs[free[v] as usize..first[v + 1] as usize]
                    .fill(Arc { weight: FAR, ..Arc::default() })
            });
            Lists { first, arcs }
        });
        trail.reserve(most + 1);
        let (near, walks, steps, frames, tight) = Default::default();
        Self {
            query: query.clone(),
            order: roots.order().to_vec(),
            ranks,
            root: 0,
            most,
            side,
            shift,
            limit: range.to_keep(side).unwrap_or_default(),
            is_sought: range.sought.is_some(),
            lists,
            distances: vec![0; n],
            near,
            radius: 0,
            walks,
            cost: 0,
            steps,
            visits: vec![[0; 3]; n * most],
            frames,
            is_on_path: vec![false; n],
            tight,
            blocked: 0,
            checked: 0,
            fruitless: 0,
        }
    }

    /// Searches forward for up to half of a cycle. In a sparse graph that keeps the later rounds
    /// small.
    fn find_near(&mut self) -> usize {
        let Self { lists, distances, near, root, .. } = self;
        near.drain(..).for_each(|v| distances[v as usize] = 0);
        near.push(*root);
        let (mut done, mut steps, later) = (0, 0, distances.len() - *root as usize);
        self.radius = 0;
        while self.radius < self.most / 2 && 4 * near.len() < later {
            self.radius += 1;
            for i in std::mem::replace(&mut done, near.len())..near.len() {
                for arc in lists[0].of(near[i]).iter().take_while(|arc| arc.to > *root) {
                    if distances[arc.to as usize] == 0 {
                        distances[arc.to as usize] = self.radius as u8;
                        near.push(arc.to);
                    }
                }
                steps += 1 + lists[0].of(near[i]).len() / 2;
            }
        }
        steps
    }

    #[inline(never)]
    fn take_root(&mut self, root: u32, trail: &mut Trail) {
        let most = self.most;
        self.walks
            .reached
            .iter()
            .for_each(|&v| self.visits[v as usize * most..][..most].fill([0; 3]));
        self.steps[1].clear();
        (self.root, self.blocked, self.checked, self.fruitless) = (root, 0, 1, 0);
        trail.spend(1);
        if self.lists.iter().any(|lists| lists.of(root).first().is_none_or(|arc| arc.to < root)) {
            self.walks.measure(&self.lists[1], root, 0, |_, _| false);
            return;
        }
        self.cost = self.find_near();
        let (distances, beyond) = (&self.distances, self.radius + 1);
        let is_near = |v: u32, left: usize| {
            left + beyond <= most || (1..=most - left).contains(&usize::from(distances[v as usize]))
        };
        self.cost += self.walks.measure(&self.lists[1], root, most.saturating_sub(2), is_near);
        trail.spend(self.cost);
        trail.truncate(0);
        trail.push(self.order[root as usize].0);
        // The last round would only tell of the root's own arcs, so they are all tried.
        let own = self.lists[0]
            .of(root)
            .iter()
            .take_while(|arc| arc.to >= root)
            .filter(|arc| arc.weight < FAR);
        let own = own.filter(|arc| most > 1 || arc.to == root);
        self.steps[0].extend(own.map(|&arc| (if arc.to == root { arc.weight } else { -FAR }, arc)));
        let (arc, end) = (Arc { to: root, ..Arc::default() }, self.steps[0].len() as u32);
        self.frames.push(Frame { arc, sum: 0, next: 0, end, is_sorted: false, base: 0 });
    }

    /// Goes on by an arc, after which the path weighs `sum` and may gain `slack`.
    #[inline]
    fn enter(&mut self, arc: Arc, sum: i64, slack: i64) -> usize {
        let (v, left, base) = (arc.to, self.most - self.frames.len(), self.steps[0].len() as u32);
        let [visits, start, end] = &mut self.visits[v as usize * self.most + left];
        let (is_sorted, mut steps) = (*visits >= VISITS_TO_SORT, 1);
        if *visits <= VISITS_TO_SORT {
            let (list, rest) =
                (&mut self.steps[usize::from(is_sorted)], &self.walks.rows[left - 1][..]);
            let (first, slack) = (list.len(), if is_sorted { FAR / 2 } else { slack });
            let arcs = self.lists[0].of(v).iter().take_while(|arc| arc.to >= self.root);
            list.extend(
                arcs.map(|&arc| (arc.weight + rest[arc.to as usize], arc))
                    .filter(|step| step.0 <= slack),
            );
            if is_sorted || self.is_sought {
                list[first..].sort_unstable_by_key(|step| step.0);
            }
            // The vertices after the root's own arcs are not all among those that will be cleared.
            *visits += u32::from(self.frames.len() > 1);
            (*start, *end) = (first as u32, list.len() as u32);
            steps += self.lists[0].of(v).len() / 2;
        }
        self.is_on_path[v as usize] = true;
        self.frames.push(Frame { arc, sum, next: *start, end: *end, is_sorted, base });
        steps
    }

    #[inline]
    fn back_up(&mut self) {
        let Some(Frame { arc, base, .. }) = self.frames.pop() else { return };
        self.is_on_path[arc.to as usize] = false;
        self.steps[0].truncate(base as usize);
        if self.frames.len() < self.checked {
            (self.blocked, self.checked) = (0, self.frames.len());
        }
    }

    /// Measures the walks around one more vertex of the path, and cuts the path where they rule it
    /// out.
    #[cold]
    fn tighten(&mut self, limit: i64) -> usize {
        self.fruitless = 0;
        if self.checked >= self.frames.len() {
            return 0;
        }
        self.checked += 1;
        self.blocked = self.checked;
        let (blocked, most) = (&self.frames[..self.blocked], self.most);
        let is_free = |v: u32, left: usize| {
            self.walks.rows[left][v as usize] < FAR && blocked.iter().all(|frame| frame.arc.to != v)
        };
        let steps = self.tight.measure(&self.lists[1], self.root, most - self.blocked, is_free);
        let is_lost = |&i: &usize| {
            self.frames[i].sum + self.tight.rows[most - i][self.frames[i].arc.to as usize] > limit
        };
        let lost = (self.blocked..self.frames.len()).find(is_lost);
        while lost.is_some_and(|lost| self.frames.len() > lost) {
            self.back_up();
        }
        steps
    }

    /// Whether the cycle that closes by an arc is a result, in its canonical form.
    #[inline]
    fn is_result(&self, closing: Arc, sum: i64, limit: i64) -> bool {
        let edges = || self.frames[1..].iter().map(|frame| frame.arc.edge).chain([closing.edge]);
        let is_sure = self.shift == 0 || sum + i64::from(Self::MOST_EDGES) < limit;
        (self.query.graph.is_directed()
            || self.frames.get(1).is_none_or(|opening| closing.edge < opening.arc.edge))
            && (is_sure
                || edges().map(|edge| self.query.toward_limit(edge, self.side)).sum::<i128>()
                    <= self.limit)
    }
}

impl Lister for BellmanFord {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        if self.is_sought {
            self.limit = self.limit.min(trail.limit);
        }
        let limit = (self.limit >> self.shift).clamp((-FAR / 4).into(), (FAR / 4).into()) as i64;
        while !trail.pause_before(0) {
            let depth = self.frames.len();
            let Some(frame) = self.frames.last_mut() else {
                let Some(root) = self.ranks.next() else { return Step::Done };
                self.take_root(root, trail);
                continue;
            };
            let untried =
                &self.steps[usize::from(frame.is_sorted)][frame.next as usize..frame.end as usize];
            let Some(&(least, arc)) =
                untried.first().filter(|step| !frame.is_sorted || frame.sum + step.0 <= limit)
            else {
                self.back_up();
                continue;
            };
            frame.next += 1;
            let (sum, is_light) = (frame.sum + arc.weight, frame.sum + least <= limit);
            let item = if self.query.output == Output::Nodes {
                self.order[arc.to as usize].0
            } else {
                arc.edge.0
            };
            let mut steps = 1;
            if is_light && arc.to == self.root {
                if depth + 1 >= trail.shortest && self.is_result(arc, sum, limit) {
                    self.fruitless = 0;
                    if trail.unseen.is_none() {
                        trail.truncate(depth);
                        trail.push(item);
                        return Step::Found;
                    }
                    trail.pass_over(depth + 1, 1);
                }
            } else if is_light
                && !self.is_on_path[arc.to as usize]
                && (self.blocked == 0
                    || sum + self.tight.rows[self.most - depth][arc.to as usize] <= limit)
            {
                trail.truncate(depth);
                trail.push(item);
                steps += self.enter(arc, sum, limit - sum);
            }
            self.fruitless += steps;
            trail.spend(if self.fruitless > 256 + 4 * self.cost {
                steps + self.tighten(limit)
            } else {
                steps
            });
        }
        Step::Paused
    }
}
