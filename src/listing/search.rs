//! The one interface to every search: advance, the result, and how much of it is unchanged.

use super::relay::Relay;
use super::turn::{ByStates, Turn};
use crate::graph::{Graph, Output, cyclic_owners, drop_even_blocks};
use crate::optimal::{Cycles, Spines};
use crate::pruned::{Rounds, Walk};
use crate::query::{Cell, Openings, Query, Roots, Route};
use crate::rings::Rings;
use crate::special::{Backtrack, ShortCycles};
use crate::work::{QUANTUM, Step, Trail};

/// Long stretches build a certificate or a ball, which take this much for each of their steps.
const BYTES_PER_STEP: usize = 96;

/// The search of one cell.
enum Engine {
    Empty,
    Paths(Box<Spines>),
    Cycles(Box<Cycles>),
    Walk(Box<Walk>),
    Rounds(Box<Rounds>),
    ShortCycles(Box<ShortCycles>),
    Relay(Box<Relay>),
    /// These two serve all cells.
    Backtrack(Backtrack),
    Rings(Box<Rings>),
    /// This one waits while the states are tried.
    Turning(Box<Engine>),
    /// This one has taken over all cells.
    ByStates(Box<ByStates>),
}

/// Lists the results of a query, one at a time.
pub struct Search {
    query: Query,
    next_cell: usize,
    engine: Engine,
    trail: Trail,
    /// A result is the trail without this many items at its start and at its end.
    hidden: (usize, usize),
    unchanged: usize,
    turn: Option<Box<Turn>>,
}

impl Search {
    /// A search that stands before its first result. All work is left to `advance`.
    pub fn new(query: Query) -> Self {
        let mut search = Self { turn: Turn::new(&query).map(Box::new), ..Self::plain(query) };
        if search.turn.is_some() && !search.query.tuning.list_first {
            search.engine = Engine::Turning(Box::new(Engine::Empty));
        }
        search
    }

    /// The same, but it never turns to the states.
    pub(crate) fn plain(query: Query) -> Self {
        let sink = usize::from(query.has_sink());
        Self {
            next_cell: 0,
            engine: Engine::Empty,
            trail: Trail::new(1 + query.min_length as usize + sink),
            hidden: query.hidden_items(),
            turn: None,
            unchanged: 0,
            query,
        }
    }

    /// Works until there is a result, or a pause is due, or there are no more results.
    #[inline]
    pub fn advance(&mut self) -> Step {
        loop {
            let trail = &mut self.trail;
            let step = match &mut self.engine {
                Engine::Empty => Step::Done,
                Engine::Paths(engine) => engine.advance(trail),
                Engine::Cycles(engine) => engine.advance(trail),
                Engine::Walk(engine) => engine.advance(trail),
                Engine::Rounds(engine) => engine.advance(trail),
                Engine::ShortCycles(engine) => engine.advance(&self.query, trail),
                Engine::Relay(engine) => engine.advance(&self.query, trail),
                Engine::Backtrack(engine) => engine.advance(&self.query, trail),
                Engine::Rings(engine) => engine.advance(&self.query, trail),
                Engine::Turning(_) => {
                    self.take_turn();
                    continue;
                }
                Engine::ByStates(engine) => engine.advance(&self.query, trail),
            };
            match step {
                Step::Found if trail.len() >= trail.shortest => {
                    let end = trail.len() - self.hidden.1;
                    let unchanged = std::mem::replace(&mut trail.unchanged, end).min(end);
                    self.unchanged = unchanged.saturating_sub(self.hidden.0);
                    // The same for either output, since the order of results can depend on steps.
                    trail.spend(trail.len() - 1);
                    if let Some(turn) = &mut self.turn {
                        (turn.results, turn.items) =
                            (turn.results + 1, turn.items + trail.len() as u64);
                    }
                    return Step::Found;
                }
                Step::Found => {}
                Step::Paused => return self.pause(),
                Step::Done => {
                    if let Some(step) = self.open_cell() {
                        return step;
                    }
                }
            }
        }
    }

    /// A search that has been fruitless announces its turn to the states as a long stretch.
    #[cold]
    fn pause(&mut self) -> Step {
        let Self { trail, turn: Some(turn), .. } = self else { return Step::Paused };
        if turn.is_due(trail.steps) && !matches!(self.engine, Engine::Empty) {
            self.engine =
                Engine::Turning(Box::new(std::mem::replace(&mut self.engine, Engine::Empty)));
            trail.announce(3 * trail.steps);
        }
        Step::Paused
    }

    #[cold]
    fn take_turn(&mut self) {
        let Self { query, trail, .. } = self;
        let taken = self.turn.as_mut().and_then(|turn| turn.attempt(query, trail.steps));
        trail.end_stretch();
        match (taken, std::mem::replace(&mut self.engine, Engine::Empty)) {
            (Some(engine), _) => {
                (self.turn, self.next_cell) = (None, query.part.cell_count());
                self.engine = Engine::ByStates(Box::new(engine));
            }
            (None, Engine::Turning(engine)) => self.engine = *engine,
            (None, _) => {}
        }
    }

    /// From now on the search may pass over results, and only count them.
    pub(crate) fn count_in_bulk(mut self) -> Self {
        self.trail.unseen = Some(Vec::new());
        self
    }

    /// For each length, how many results were passed over since the last call.
    pub(crate) fn take_unseen(&mut self) -> impl Iterator<Item = (usize, u64)> {
        let hidden = self.hidden.0 + self.hidden.1;
        self.trail
            .unseen
            .iter_mut()
            .flat_map(move |unseen| unseen.drain(..).skip(hidden).enumerate())
    }

    /// The first vertex of that result and its items, with those that the query hides.
    pub(crate) fn walk(&self) -> (u32, &[u32]) {
        (self.trail.items()[0], &self.trail.items()[1..])
    }

    /// From now on only results that are longer than this one are wanted. Says whether there can
    /// be any.
    pub(crate) fn want_only_longer(&mut self) -> bool {
        self.trail.shortest = self.trail.len() + 1;
        let length = (self.trail.len() - 1 - usize::from(self.query.has_sink())) as u32;
        let most = self.query.graph.vertex_count() as u32 - u32::from(!self.query.is_cycles());
        length < self.query.max_length.unwrap_or(most)
    }

    /// The result that `advance` has just found: vertex ids or edge ids.
    #[inline]
    pub fn result(&self) -> &[u32] {
        &self.trail.items()[self.hidden.0..self.trail.len() - self.hidden.1]
    }

    /// How many items at the start of that result are known to be as in the one before.
    #[inline]
    pub fn unchanged(&self) -> usize {
        self.unchanged
    }

    /// The work done so far: vertices and edges touched, mask operations, and items listed.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.trail.steps
    }

    pub(crate) fn output(&self) -> Output {
        self.query.output
    }

    /// After a pause: about how many steps the next `advance` may take.
    pub fn stretch(&self) -> u64 {
        self.trail.stretch()
    }

    /// After a pause: about how much more memory the next `advance` may take.
    pub fn bytes_wanted(&self) -> usize {
        match self.engine {
            Engine::Empty => self.query.search_bytes(),
            Engine::Turning(_) => 0,
            _ => BYTES_PER_STEP * self.stretch().saturating_sub(QUANTUM) as usize,
        }
    }

    /// Advances through any pauses, and returns the next result.
    pub fn next_result(&mut self) -> Option<&[u32]> {
        loop {
            match self.advance() {
                Step::Found => return Some(self.result()),
                Step::Paused => {}
                Step::Done => return None,
            }
        }
    }

    /// Sets up the engine for the next cell, or has a step to report.
    #[cold]
    fn open_cell(&mut self) -> Option<Step> {
        let Self { query, trail, .. } = self;
        self.engine = Engine::Empty;
        if self.next_cell == query.part.cell_count() {
            return Some(Step::Done);
        }
        if trail.steps == 0
            && let Some(engine) = Backtrack::new(query, trail)
        {
            (self.engine, self.next_cell) = (Engine::Backtrack(engine), query.part.cell_count());
            return None;
        }
        if trail.pause_before(query.setup_cost()) {
            return Some(Step::Paused);
        }
        if query.is_rings() {
            (self.engine, self.next_cell) =
                (Engine::Rings(Box::new(Rings::new(query))), query.part.cell_count());
            return None;
        }
        let cell = query.part.cell(self.next_cell);
        self.next_cell += 1;
        trail.truncate(0);
        let open = if Openings::fit(query, &cell) { open_cycles } else { open_route };
        self.engine = open(query, &cell, trail).unwrap_or(Engine::Empty);
        trail.end_stretch();
        None
    }
}

fn open_cycles(query: &Query, cell: &Cell, trail: &mut Trail) -> Option<Engine> {
    let openings = Openings::new(query, cell)?;
    trail.spend(openings.subgraph.graph.size());
    Some(match &*openings.roots {
        Roots::Pruned { .. } if query.suits_marks() => {
            Engine::ShortCycles(Box::new(ShortCycles::new(query, openings, trail)))
        }
        Roots::Pruned { .. } if query.suits_joins() => {
            Engine::Relay(Box::new(Relay::new(query, openings, trail)))
        }
        Roots::Pruned { .. } => Engine::Rounds(Box::new(Rounds::new(query, openings, trail))),
        _ if lacks_odd_cycle(query, &openings.subgraph.graph) => return None,
        _ => Engine::Cycles(Box::new(Cycles::new(query, openings, trail))),
    })
}

/// Whether a cycle would have to be odd, and pass all of a block, where no such block has one.
fn lacks_odd_cycle(query: &Query, graph: &Graph) -> bool {
    if query.min_length.is_multiple_of(2) || query.min_length <= 3 {
        return false;
    }
    let mut owners = cyclic_owners(graph);
    let could_be_even = owners.iter().any(|block| block.owned >= query.min_length);
    drop_even_blocks(graph, &mut owners);
    !could_be_even
        && !owners.iter().any(|block| block.edge_count > 1 && block.owned + 1 == query.min_length)
}

fn open_route(query: &Query, cell: &Cell, trail: &mut Trail) -> Option<Engine> {
    let mut route = Route::new(query, cell, &mut trail.steps)?;
    trail.reserve(route.prefix.vertices.len() + route.subgraph.graph.vertex_count());
    trail.push(route.prefix.vertices[0].0);
    for &dart in &route.prefix.darts {
        trail.push(query.graph.item(dart, query.output));
    }
    if trail.len() + (route.longest as usize) < trail.shortest {
        return None;
    }
    if !query.suits_paper() || route.bound.is_some() {
        return Some(Engine::Walk(Box::new(Walk::along(query, &mut route, trail)?)));
    }
    let Route { subgraph, tree, source, target, .. } = route;
    let mut spines = Spines::new(query, &subgraph, tree);
    spines.start(source, target, trail);
    Some(Engine::Paths(Box::new(spines)))
}
