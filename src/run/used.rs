//! The vertices, or the edges, that are in some result.
//!
//! Without a condition, the blocks tell. Otherwise distances rule most out, and each result that is
//! found settles all of its own. What is left gets a query for one result through it. Plain listing
//! and a tally by the states share the time with those, since either may end sooner.

use super::Search;
use super::with_states::{Rival, race, tally_by_states};
use crate::graph::{Dart, Edge, Output, Vertex};
use crate::plan::{Ask, BRIEF, Planner};
use crate::query::{Extent, Part, Query, Stop};
use crate::special::{Verdict, Witnesses};
use crate::states::{Per, Resources};
use crate::work::{Race, Step, Stopped, Watch};

/// Their ids in order, as the output of the query has them.
pub fn used(query: &Query, planner: Planner, watch: &Watch) -> Result<Vec<u32>, Stopped> {
    let per = if query.output == Output::Nodes { Per::Node } else { Per::Edge };
    let query = &mut query.clone();
    let plan = planner.plan(query, Ask::Used(per));
    let mut probes = Probes::new(query, planner, watch)?;
    let is_done =
        planner.lists_first() && probes.work(BRIEF + 16 * query.setup_cost() as u64, watch)?;
    let by_states = |resources: &mut Resources| tally_by_states(query, &planner, per, resources);
    if !is_done
        && let Some(rows) = race((query, &planner, &plan), &mut probes, (1, watch), by_states)?
    {
        probes
            .is_used
            .iter_mut()
            .zip(&rows[0])
            .for_each(|(is_used, count)| *is_used = !count.is_zero());
    }
    watch.spend(probes.tally().0);
    Ok((0..).zip(probes.is_used).filter(|&(_, is_used)| is_used).map(|(id, _)| id).collect())
}

struct Probes {
    query: Query,
    planner: Planner,
    is_used: Vec<bool>,
    /// The ids that are still in doubt, and the search for a result through the last.
    doubtful: Vec<u32>,
    probe: Option<Search>,
    listing: Search,
    /// Listing leads, and earns its steps by what it settles.
    race: Race,
    /// The steps of all but the listing, and the results of that.
    steps: u64,
    results: u64,
}

impl Probes {
    fn new(query: &Query, planner: Planner, watch: &Watch) -> Result<Self, Stopped> {
        let (Extent { mut edges, is_exact, piece }, sizes) =
            (Extent::of(query), query.shown_sizes());
        let mut probes = Self {
            query: query.clone(),
            planner,
            is_used: vec![false; sizes[usize::from(query.output == Output::Edges)]],
            doubtful: Vec::new(),
            probe: None,
            listing: Search::planned(query.clone(), planner.without_fall_backs()),
            race: planner.race_with_probes(query),
            steps: edges.len() as u64,
            results: 0,
        };
        if let Some((subgraph, ends)) =
            piece.filter(|_| !is_exact && !query.is_rings() && query.timing().is_none())
        {
            let mut witnesses = Witnesses::new(query, subgraph, ends);
            let darts: Vec<(Dart, Edge)> =
                witnesses.darts().filter(|(_, edge)| edges.binary_search(edge).is_ok()).collect();
            edges.clear();
            for (dart, edge) in darts {
                watch.check()?;
                if ids(query, edge).all(|id| probes.is_used[id as usize]) {
                    continue;
                }
                match witnesses.by(dart, &mut probes.steps) {
                    Verdict::Witness(darts) if query.part == Part::default() => {
                        let shown = darts
                            .iter()
                            .map(|dart| dart.edge())
                            .filter(|edge| (edge.0 as usize) < sizes[1]);
                        shown
                            .flat_map(|edge| ids(query, edge))
                            .for_each(|id| probes.is_used[id as usize] = true);
                    }
                    Verdict::Unused => {}
                    _ => edges.push(edge),
                }
            }
        }
        let all = edges.into_iter().flat_map(|edge| ids(query, edge));
        if is_exact {
            all.for_each(|id| probes.is_used[id as usize] = true);
        } else {
            probes.doubtful.extend(all);
        }
        // A path without edges has a vertex all the same.
        let alone = query
            .sources()
            .iter()
            .filter(|&&v| query.output == Output::Nodes && query.may_stop_at(v));
        probes.doubtful.extend(alone.map(|v| v.0));
        probes.doubtful.sort_unstable();
        probes.doubtful.dedup();
        Ok(probes)
    }

    /// Notes the new items of a result, and says how many were not known to be used.
    fn note(is_used: &mut [bool], search: &Search) -> usize {
        let new = &search.result()[search.unchanged()..];
        new.iter().filter(|&&id| !std::mem::replace(&mut is_used[id as usize], true)).count()
    }

    fn probe(&mut self, id: u32) {
        let Self { query, planner, .. } = self;
        let stop = || {
            if query.output == Output::Nodes {
                Stop::Vertex(Vertex(id))
            } else {
                Stop::Edges(vec![Edge(id)])
            }
        };
        let probe =
            self.probe.get_or_insert_with(|| Search::planned(query.clone().near(stop()), *planner));
        let before = probe.steps();
        let step = probe.advance();
        self.race.rival_spends(64 + probe.steps() - before);
        self.steps += 64 + probe.steps() - before;
        match step {
            Step::Found => _ = Self::note(&mut self.is_used, probe),
            Step::Done => (_, self.probe) = (self.doubtful.pop(), None),
            Step::Paused => {}
        }
    }
}

/// The edge, or its ends.
fn ids(query: &Query, edge: Edge) -> impl Iterator<Item = u32> + use<> {
    let by_nodes = query.output == Output::Nodes;
    let ids = if by_nodes { query.graph.ends(edge).map(|v| v.0) } else { [edge.0; 2] };
    ids.into_iter().take(1 + usize::from(by_nodes))
}

impl Rival for Probes {
    fn work(&mut self, steps: u64, watch: &Watch) -> Result<bool, Stopped> {
        let end = self.tally().0.saturating_add(steps);
        while let Some(&id) = self.doubtful.last() {
            if self.is_used[id as usize] {
                (_, self.probe) = (self.doubtful.pop(), None);
            } else if self.tally().0 > end {
                return Ok(false);
            } else if self.race.owed().is_some() {
                watch.check()?;
                self.probe(id);
            } else {
                let before = self.listing.steps();
                match self.listing.advance() {
                    Step::Found => {
                        let settled = Self::note(&mut self.is_used, &self.listing);
                        self.race.lead_earns(64 * settled as u64);
                        self.results += 1;
                    }
                    Step::Paused => watch.check()?,
                    Step::Done => self.doubtful.clear(),
                }
                self.race.lead_spends(self.listing.steps() - before);
            }
        }
        Ok(true)
    }

    fn tally(&self) -> (u64, u64) {
        (self.steps + self.listing.steps(), self.results)
    }
}
