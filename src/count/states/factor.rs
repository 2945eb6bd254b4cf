//! A core as a source, and the race between two of its state spaces.

use std::cell::OnceCell;

use fastrand::Rng;

use super::chooser::{Chooser, Space, Spaces};
use super::spaces::{
    Cliques, MultiEdgeMoves, StateSpace, Twins, Variant, WithStops, WithVertices, add_variants,
};
use super::sweep::{Sweep, read_back};
use crate::count::by_length::ByLength;
use crate::count::passes::EdgeValues;
use crate::count::semiring::{Merges, Semiring, Signed};
use crate::count::source::{Asked, Read, Source, Then};
use crate::graph::{Edge, Vertex};
use crate::reduce::{Core, Needs, Problem, Span, for_each_term};
use crate::work::{GaveUp, Halt, Race, Report, Resources, Turn};

pub struct Factor<'a> {
    spaces: Spaces,
    chooser: &'a dyn Chooser,
    /// Whether the passes see the variants of its edges, since vertices have factors.
    has_variants: bool,
}

/// A space, with what its edges do.
struct Entrant<'a, S: Semiring> {
    kind: Space,
    space: Box<dyn StateSpace + 'a>,
    values: EdgeValues<S>,
}

impl<'a> Factor<'a> {
    pub fn new(
        core: Core,
        problem: &Problem,
        merges: Merges,
        chooser: &'a dyn Chooser,
        resources: &mut Resources,
    ) -> Result<Self, Halt> {
        // Twins are alike only in their lengths.
        let merges = if core.measures.is_some() { Merges::Nothing } else { merges };
        let has_variants = problem.factors.are_on_vertices();
        Ok(Self { spaces: chooser.spaces(core, merges, resources)?, chooser, has_variants })
    }

    pub fn is_bounded(&self) -> bool {
        self.spaces.core.bound.is_some()
    }

    fn entrant<S: Semiring>(&self, kind: Space, asked: Asked) -> Option<Entrant<'_, S>> {
        let Spaces { core, frontier, memoized, .. } = &self.spaces;
        let space = match (kind, memoized, frontier) {
            (Space::Memoized, Some(rooting), _) => {
                WithStops::around(rooting.space(core), core, &[])
            }
            (Space::Frontier, _, Some(frontier)) => {
                WithStops::around(Box::new(frontier), core, &frontier.levels())
            }
            _ => return None,
        };
        let space: Box<dyn StateSpace> = if self.has_variants {
            Box::new(WithVertices { inner: space, edge_count: core.spans.len() as u32 })
        } else {
            space
        };
        Some(Entrant { kind, values: self.edge_values(&*space, asked), space })
    }

    fn preferred<S: Semiring>(&self, asked: Asked) -> Entrant<'_, S> {
        self.entrant(self.spaces.preferred, asked).expect("a factor has the space that it prefers")
    }

    /// The twins that the preferred space takes together.
    fn twins(&self) -> Option<&Twins> {
        let memoized =
            self.spaces.memoized.as_ref().filter(|_| self.spaces.preferred == Space::Memoized);
        memoized.map(|rooting| &rooting.twins)
    }

    fn edge_values<S: Semiring>(&self, space: &dyn StateSpace, asked: Asked) -> EdgeValues<S> {
        let core = &self.spaces.core;
        let factor =
            |spans: &Vec<Span>| S::factor(asked.problem, spans.iter().map(|span| span.edge));
        let mut values = EdgeValues {
            factors: core.spans.iter().map(factor).collect(),
            ..EdgeValues::default()
        };
        if let Some(measures) = &core.measures {
            values.lengths = measures.of_edges.iter().map(|&measure| measure as u32).collect();
            values.bias = core.bias() as u32;
            values.most = Some(measures.most);
        } else if asked.has_lengths {
            values.lengths = core.spans.iter().map(|spans| spans.len() as u32).collect();
            values.shift = u32::from(space.keeps_parity() && core.is_bipartite());
        }
        if self.has_variants {
            add_variants(&mut values, core, asked.problem);
        }
        values
    }

    /// The number of its cycles by the space of cliques, if it has cliques.
    fn count_by_cliques(
        &self,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<Option<ByLength<Signed>>, Halt> {
        let cliques =
            self.chooser.tries_cliques(&self.spaces).then(|| Cliques::plan(&self.spaces.core));
        let Some(Some(cliques)) = &cliques else { return Ok(None) };
        let mut values = self.edge_values(&cliques, asked);
        cliques.extend(&mut values);
        let lead = Entrant { kind: Space::Cliques, space: Box::new(cliques), values };
        Ok(Some(self.race(lead, asked, resources)?.0))
    }

    /// Sweeps the favorite and one other space in turns. Returns the cycles, and the winner.
    fn race<S: Semiring>(
        &self,
        lead: Entrant<S>,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(ByLength<S>, Space), Halt> {
        let Self { spaces, chooser, .. } = self;
        let (other, share) = chooser.rival(spaces, lead.kind);
        let frontier = spaces.frontier.as_ref().filter(|_| lead.kind == Space::Frontier);
        let rival = OnceCell::new();
        let mut first = Sweep::new(&*lead.space, &lead.values, resources.threads);
        let mut second: Option<Sweep<S>> = None;
        let mut play = |turn: Turn| -> Result<_, Halt> {
            if turn.runner == 1 {
                let Some(rival) = rival.get_or_init(|| self.entrant(other, asked)) else {
                    return Ok((Report { has_given_up: true, ..Report::default() }, None));
                };
                let sweep = second.get_or_insert_with(|| {
                    Sweep::new(&*rival.space, &rival.values, resources.threads)
                });
                let steps = sweep.take_turn(resources.bytes / 2, resources)?;
                return Ok((Report::of(steps), sweep.is_over().then(|| (sweep.results(), other))));
            }
            let taken = second.as_ref().map_or(0, Sweep::bytes);
            let steps = first.take_turn(resources.bytes.saturating_sub(taken), resources)?;
            if first.is_over() {
                return Ok((Report::of(steps), Some((first.results(), lead.kind))));
            }
            let outlook =
                frontier.map_or(0, |it| it.outlook(first.level, first.breadth(), first.steps));
            let mut rival_budget = chooser.rival_budget(spaces, lead.kind, first.steps, outlook);
            if asked.then == Then::PassBackOrFail && first.is_spilling() {
                let has_no_rival = rival.get().is_some_and(Option::is_none);
                if has_no_rival || second.as_ref().is_some_and(Sweep::is_spilling) {
                    return Err(GaveUp::NoRoom.into());
                }
                // Only the rival can still fit.
                rival_budget = u64::MAX;
            }
            Ok((Report { rival_budget, ..Report::of(steps) }, None))
        };
        let (results, winner) = Race::of_two(share).try_run(&mut play)?;
        chooser.note_winner(winner);
        Ok((results, winner))
    }
}

impl<S: Semiring> Source<S> for Factor<'_> {
    fn size(&self) -> f64 {
        self.spaces.cost().min(1e9)
    }

    fn bytes(&self) -> usize {
        256 * self.spaces.core.graph.size()
    }

    fn edge_count(&self) -> usize {
        self.spaces.core.spans.len() * if self.has_variants { Variant::OF_EACH_EDGE } else { 1 }
    }

    fn spans(&self, edge: u32) -> &[Span] {
        let spans = &self.spaces.core.spans;
        &spans[Variant::numbered(edge as usize, spans.len()).edge]
    }

    fn terminals(&self) -> Vec<Vertex> {
        self.spaces.core.terminals().into_iter().flatten().collect()
    }

    /// The space that ends first is preferred from then on.
    fn forward(&mut self, asked: Asked, resources: &mut Resources) -> Result<ByLength<S>, Halt> {
        if let Some(from_count) = S::FROM_COUNT
            && asked.then == Then::Nothing
            && let Some(ByLength { shortest, entries }) = self.count_by_cliques(asked, resources)?
        {
            return Ok(ByLength {
                shortest,
                entries: entries.into_iter().map(|it| from_count(it.plus)).collect(),
            });
        }
        let Spaces { core, frontier, preferred, .. } = &self.spaces;
        let mut lead = self.preferred(asked);
        let is_plain = !asked.has_lengths && core.bound.is_none() && core.stops.is_empty();
        if let (Space::Frontier, Some(frontier)) = (preferred, frontier)
            && is_plain
            && S::FROM_COUNT.is_some()
        {
            lead.space = Box::new(MultiEdgeMoves(frontier));
        }
        let (results, winner) = self.race(lead, asked, resources)?;
        self.spaces.preferred = winner;
        Ok(results)
    }

    fn read_back(
        &mut self,
        asked: Asked,
        resources: &mut Resources,
        read: &mut Read<S>,
    ) -> Result<(), Halt> {
        let Entrant { kind, space, values } = self.preferred(asked);
        read_back(&*space, &values, kind == Space::Frontier, resources, read)
    }

    fn rerun(
        &self,
        change: &dyn Fn(&mut EdgeValues<S>),
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<ByLength<S>, Halt> {
        let Entrant { space, mut values, .. } = self.preferred::<S>(asked);
        change(&mut values);
        let mut sweep = Sweep::new(&*space, &values, resources.threads);
        while !sweep.is_over() {
            sweep.take_turn(resources.bytes, resources)?;
        }
        Ok(sweep.accepted())
    }

    fn cover(&self) -> u32 {
        let memoized =
            self.spaces.memoized.as_ref().filter(|_| self.spaces.preferred == Space::Memoized);
        memoized.map_or(1, |rooting| rooting.cover)
    }

    fn even_out(&self, uses: &mut [S]) {
        if let Some(twins) = self.twins() {
            twins.even_out(&self.spaces.core.graph, uses);
        }
        let cover = Source::<S>::cover(self);
        if cover > 1 {
            for count in uses {
                *count = count.divided(cover.into());
            }
        }
    }

    fn shuffle(&self, edges: &mut [Edge], rng: &mut Rng) {
        if let Some(twins) = self.twins() {
            twins.shuffle(&self.spaces.core.graph, edges, rng);
        }
    }
}

/// The space that the hardest factor of a problem prefers, and a guess at its states.
pub fn hardest_factor(
    problem: &Problem,
    chooser: &dyn Chooser,
    resources: &mut Resources,
) -> Result<(Space, f64), Halt> {
    let mut hardest = (Space::Frontier, 0.0);
    for_each_term(problem, Needs::default(), resources, &mut |term, resources| {
        for core in term.factors {
            let spaces = Factor::new(core, problem, Merges::Twins, chooser, resources)?.spaces;
            if spaces.cost() > hardest.1 {
                hardest = (spaces.preferred, spaces.cost());
            }
        }
        Ok(())
    })?;
    Ok(hardest)
}
