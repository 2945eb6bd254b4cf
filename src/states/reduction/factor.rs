//! A core, the state spaces that can build its cycles, and the race between two of them.

use crate::query::Query;
use crate::states::core::Core;
use crate::states::spaces::{
    Cliques, Frontier, MultiEdgeMoves, Rooting, StateSpace, Twins, WithStops,
};
use crate::states::sweep::{ByLength, EdgeValues, Signed, Sweep, Value};
use crate::states::{Natural, Resources};
use crate::work::{Race, Stopped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Frontier,
    Memoized,
    Cliques,
}

/// Chooses among the state spaces. The planner does that.
pub trait Chooser: Sync {
    /// `None` if no space may take the core. With `is_literal`, each run through a space must be
    /// one cycle.
    fn factor(
        &self,
        core: Core,
        is_literal: bool,
        resources: &mut Resources,
    ) -> Result<Option<Factor>, Stopped>;

    /// Whether a count should look for cliques first.
    fn tries_cliques(&self, factor: &Factor) -> bool;

    /// The space to race against `lead`.
    fn rival(&self, factor: &Factor, lead: Space) -> (Space, Race);

    /// The steps that the rival should get, when the lead has taken some and a frontier foresees
    /// `outlook`.
    fn hope(&self, factor: &Factor, lead: Space, steps: u64, outlook: u64) -> u64;
}

pub struct Factor {
    pub core: Core,
    pub frontier: Option<Frontier>,
    pub memoized: Option<Rooting>,
    /// The better of those two: a guess, until there has been a race.
    pub preferred: Space,
}

/// What is to be known of the cycles.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    pub has_lengths: bool,
    /// If the best cycle is asked for: the query, which knows what an edge is worth.
    pub worth: Option<&'a Query>,
}

/// The space that leads a race.
struct Lead<'a> {
    kind: Space,
    space: &'a dyn StateSpace,
    edge_values: &'a EdgeValues,
}

/// A race ends when one sweep is over, or perhaps sooner, when the tables of both are full.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Until {
    Over,
    Full,
}

impl Factor {
    /// A guess at its states without a bound.
    pub fn cost(&self) -> f64 {
        let cost = self.frontier.as_ref().map_or(f64::INFINITY, |frontier| frontier.cost);
        cost.min(self.memoized.as_ref().map_or(cost, Rooting::cost))
    }

    /// A guess at its part in the work of its term.
    pub fn size(&self) -> f64 {
        self.cost().min(1e9)
    }

    fn space(&self, kind: Space) -> Option<Box<dyn StateSpace + '_>> {
        match (kind, &self.memoized, &self.frontier) {
            (Space::Memoized, Some(rooting), _) => {
                Some(WithStops::around(rooting.space(&self.core), &self.core, &[]))
            }
            (Space::Frontier, _, Some(frontier)) => {
                Some(WithStops::around(Box::new(frontier), &self.core, &frontier.levels()))
            }
            _ => None,
        }
    }

    fn edge_values(&self, space: &dyn StateSpace, asked: Asked) -> EdgeValues {
        let spans = self.core.spans.iter();
        let (lengths, most) = match &self.core.measures {
            Some((all, most)) => (all.iter().map(|&measure| measure as u32).collect(), Some(*most)),
            None => (
                spans
                    .clone()
                    .filter(|_| asked.has_lengths)
                    .map(|spans| spans.len() as u32)
                    .collect(),
                None,
            ),
        };
        let worth = spans.filter_map(|spans| {
            asked.worth.map(|query| spans.iter().map(|span| query.worth(span.edge)).sum())
        });
        let shift = u32::from(
            asked.has_lengths && most.is_none() && space.keeps_parity() && self.core.is_bipartite(),
        );
        EdgeValues {
            lengths,
            bias: self.core.bias() as u32,
            most,
            worth: worth.collect(),
            shift,
            banned: None,
        }
    }

    /// The better space, the values of its edges, and the twins that it takes together.
    pub fn best(&self, asked: Asked) -> (Box<dyn StateSpace + '_>, EdgeValues, Option<&Twins>) {
        let space = self.space(self.preferred).expect("a factor has the space that it prefers");
        let edge_values = self.edge_values(&*space, asked);
        let memoized = self.memoized.as_ref().filter(|_| self.preferred == Space::Memoized);
        (space, edge_values, memoized.map(|rooting| &rooting.twins))
    }

    /// All its cycles. The space that ends first is preferred from then on.
    pub fn count<S: Value>(
        &mut self,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<ByLength<S>, Stopped> {
        let (mut space, edge_values, _) = self.best(asked);
        let is_total = !asked.has_lengths
            && asked.worth.is_none()
            && self.core.bound.is_none()
            && self.core.stops.is_empty();
        if let (Space::Frontier, Some(frontier), true) = (self.preferred, &self.frontier, is_total)
        {
            space = Box::new(MultiEdgeMoves(frontier));
        }
        let lead = Lead { kind: self.preferred, space: &*space, edge_values: &edge_values };
        let (total, winner) = self.race(lead, asked, resources)?;
        drop(space);
        self.preferred = winner;
        Ok(total)
    }

    /// The same, where the levels are to be recorded next. `None` as soon as the tables are full,
    /// since a record takes more.
    pub fn count_if_it_fits<S: Value>(
        &mut self,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<Option<ByLength<S>>, Stopped> {
        let (space, edge_values, _) = self.best(asked);
        let lead = Lead { kind: self.preferred, space: &*space, edge_values: &edge_values };
        let outcome = self.race_until(Until::Full, lead, asked, resources)?;
        drop(space);
        let Some((total, winner)) = outcome else {
            resources.has_run_out = true;
            return Ok(None);
        };
        self.preferred = winner;
        Ok(Some(total))
    }

    /// As `count`, where nothing more will be asked.
    pub fn count_only(
        &mut self,
        query: &Query,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<ByLength<Natural>, Stopped> {
        let cliques = resources
            .chooser
            .tries_cliques(self)
            .then(|| Cliques::plan(&self.core, query.has_apex))
            .flatten();
        let Some(cliques) = &cliques else { return self.count(asked, resources) };
        let mut edge_values = self.edge_values(&cliques, asked);
        cliques.extend(&mut edge_values.lengths, &mut edge_values.worth);
        let lead = Lead { kind: Space::Cliques, space: &cliques, edge_values: &edge_values };
        let (total, _) = self.race::<Signed>(lead, asked, resources)?;
        let entries = total.entries.into_iter().map(|Signed([count, _])| count);
        Ok(ByLength { shortest: total.shortest, entries: entries.collect() })
    }

    /// Runs the favorite and one other space in turns.
    fn race<S: Value>(
        &self,
        lead: Lead,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(ByLength<S>, Space), Stopped> {
        let outcome = self.race_until(Until::Over, lead, asked, resources)?;
        Ok(outcome.expect("a race that goes on until it is over has a winner"))
    }

    fn race_until<S: Value>(
        &self,
        until: Until,
        Lead { kind, space, edge_values }: Lead,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<Option<(ByLength<S>, Space)>, Stopped> {
        let (other, mut race) = resources.chooser.rival(self, kind);
        let mut first = Sweep::<S>::new(space, edge_values, resources.threads);
        while !first.is_over() && race.owed().is_none() {
            race.lead_spends(turn(&mut first, space, resources.bytes, resources)?);
        }
        let rival = (!first.is_over()).then(|| self.space(other)).flatten();
        let rival = rival.map(|rival| (self.edge_values(&*rival, asked), rival));
        let mut second = rival.as_ref().map(|(edge_values, rival)| {
            (Sweep::<S>::new(&**rival, edge_values, resources.threads), &**rival)
        });
        while !first.is_over() {
            if let Some((second, rival)) = second.as_mut().filter(|_| race.owed().is_some()) {
                race.rival_spends(turn(second, *rival, resources.bytes / 2, resources)?);
                if second.is_over() {
                    return Ok(Some((uncovered(second.accepted(), rival.cover()), other)));
                }
                continue;
            }
            let taken = second.as_ref().map_or(0, |(second, _)| second.bytes());
            race.lead_spends(turn(
                &mut first,
                space,
                resources.bytes.saturating_sub(taken),
                resources,
            )?);
            if until == Until::Full && first.is_spilling() {
                if second.as_ref().is_none_or(|(second, _)| second.is_spilling()) {
                    return Ok(None);
                }
                // Only the rival can still fit.
                race.hope = u64::MAX;
            }
            let frontier = self.frontier.as_ref().filter(|_| kind == Space::Frontier);
            let outlook =
                frontier.map_or(0, |own| own.outlook(first.level, first.breadth(), first.steps));
            race.hope = race.hope.max(resources.chooser.hope(self, kind, first.steps, outlook));
        }
        Ok(Some((uncovered(first.accepted(), space.cover()), kind)))
    }
}

/// Expands some states, and returns the steps taken.
pub fn turn<S: Value>(
    sweep: &mut Sweep<S>,
    space: &dyn StateSpace,
    cap: usize,
    resources: &mut Resources,
) -> Result<u64, Stopped> {
    let before = sweep.steps;
    sweep.advance(cap);
    resources.report(space.progress(sweep.level));
    (resources.poll)(sweep.steps - before).map(|()| sweep.steps - before)
}

fn uncovered<S: Value>(mut total: ByLength<S>, cover: u32) -> ByLength<S> {
    total.entries.iter_mut().for_each(|entry| *entry = entry.uncovered(cover));
    total
}
