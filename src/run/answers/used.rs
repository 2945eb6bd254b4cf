//! The vertices, or the edges, that are in some result.
//!
//! Without a condition, the blocks tell. Otherwise distances rule most out, and each result that is
//! found settles all of its own. What is left gets a query for one result through it. Plain listing
//! and a tally by the states share the time with those, since either may end sooner.

use super::job::{Job, Listing, NoAnswer};
use crate::count::Per;
use crate::graph::{Edge, Output, Vertex};
use crate::list::{Verdict, Witnesses};
use crate::plan::{Ask, Planner, simplify};
use crate::query::Stop;
use crate::reduce::{Extent, Problem};
use crate::run::search::Search;
use crate::work::{Outcome, Progress, Race, Report, Stopped, Watch};

/// Their ids in order, as the output of the query has them.
pub fn used(
    query: impl Into<Problem>,
    planner: Planner,
    watch: &Watch,
) -> Result<Vec<u32>, NoAnswer> {
    let mut problem = query.into();
    let per = if problem.output == Output::Nodes { Per::Node } else { Per::Edge };
    let ask = Ask::Used(per);
    simplify(&mut problem, ask);
    let mut probes = Probes::new(&problem, planner, per.width(&problem));
    let mut race =
        RaceOfProbes { race: Race::of_two(planner.share_of_probes(&problem)), probes: &mut probes };
    race.probes.settle_by_graph(watch)?;
    let job = Job { problem: &problem, planner: &planner, ask, threads: 1, watch };
    let counts =
        job.list_briefly_or_run(&mut race, |method, resources| job.tally(method, per, resources))?;
    watch.spend(race.progress().steps);
    let is_used = match counts {
        Some(counts) => counts.into_row().iter().map(|count| !count.is_zero()).collect(),
        None => probes.is_used,
    };
    Ok((0..is_used.len() as u32).filter(|&id| is_used[id as usize]).collect())
}

struct Probes<'a> {
    problem: &'a Problem,
    planner: Planner,
    is_used: Vec<bool>,
    /// The ids that are still in doubt, and the search for a result through the last.
    doubtful: Vec<u32>,
    probe: Option<Search>,
    listing: Search,
    /// The steps of all but the listing, and the results of that.
    steps: u64,
    results: u64,
}

impl<'a> Probes<'a> {
    fn new(problem: &'a Problem, planner: Planner, width: usize) -> Self {
        Self {
            problem,
            planner,
            is_used: vec![false; width],
            doubtful: Vec::new(),
            probe: None,
            listing: Search::exhaustive(problem.clone(), planner),
            steps: 0,
            results: 0,
        }
    }

    /// Settles what blocks and distances tell, and leaves the rest in doubt.
    fn settle_by_graph(&mut self, watch: &Watch) -> Result<(), Stopped> {
        let problem = self.problem;
        let Extent { mut edges, is_exact, piece } = Extent::of(problem);
        self.steps += edges.len() as u64;
        if let Some((subgraph, ends)) =
            piece.filter(|_| !is_exact && self.planner.tries_witnesses(problem))
        {
            edges =
                self.settle_by_witnesses(Witnesses::new(problem, subgraph, ends), &edges, watch)?;
        }
        for id in edges.into_iter().flat_map(|edge| ids(problem, edge)) {
            if is_exact {
                self.is_used[id as usize] = true;
            } else {
                self.doubtful.push(id);
            }
        }
        // A path without edges has a vertex all the same.
        if problem.output == Output::Nodes {
            let lone = problem.goal.sources().iter().filter(|&&v| problem.goal.may_stop_at(v));
            self.doubtful.extend(lone.map(|v| v.0));
        }
        self.doubtful.sort_unstable();
        self.doubtful.dedup();
        Ok(())
    }

    /// Returns those of the edges that stay in doubt.
    fn settle_by_witnesses(
        &mut self,
        mut witnesses: Witnesses,
        edges: &[Edge],
        watch: &Watch,
    ) -> Result<Vec<Edge>, Stopped> {
        let problem = self.problem;
        let darts: Vec<_> =
            witnesses.darts().filter(|(_, edge)| edges.binary_search(edge).is_ok()).collect();
        let asked_edges = problem.asked_edge_count();
        let mut doubtful = Vec::new();
        for (dart, edge) in darts {
            watch.check()?;
            if ids(problem, edge).all(|id| self.is_used[id as usize]) {
                continue;
            }
            match witnesses.by(dart, &mut self.steps) {
                Verdict::Witness(darts) if problem.part.is_whole() => {
                    let asked = darts
                        .iter()
                        .map(|dart| dart.edge())
                        .filter(|edge| (edge.0 as usize) < asked_edges);
                    for id in asked.flat_map(|edge| ids(problem, edge)) {
                        self.is_used[id as usize] = true;
                    }
                }
                Verdict::Unused => {}
                _ => doubtful.push(edge),
            }
        }
        Ok(doubtful)
    }

    /// The last id that is in doubt.
    fn next_doubt(&mut self) -> Option<u32> {
        while self.doubtful.pop_if(|id| self.is_used[*id as usize]).is_some() {
            self.probe = None;
        }
        self.doubtful.last().copied()
    }

    /// A turn of the search for a result through a vertex or an edge.
    fn probe(&mut self, id: u32) -> Report {
        let probe = self.probe.get_or_insert_with(|| {
            let stop = match self.problem.output {
                Output::Nodes => Stop::Vertex(Vertex(id)),
                Output::Edges => Stop::Edges(vec![Edge(id)]),
            };
            Search::planned(self.problem.clone().near(stop), self.planner)
        });
        let before = probe.steps();
        let outcome = probe.advance();
        let steps = 64 + probe.steps() - before;
        self.steps += steps;
        if outcome == Outcome::Found {
            note(&mut self.is_used, probe);
        } else if outcome == Outcome::Done {
            self.doubtful.pop();
            self.probe = None;
        }
        Report::of(steps)
    }

    /// A turn of the plain listing.
    #[inline]
    fn list(&mut self, watch: &Watch) -> Result<Report, Stopped> {
        let before = self.listing.steps();
        let mut gains = 0;
        match self.listing.advance() {
            Outcome::Found => {
                gains = note(&mut self.is_used, &self.listing);
                self.results += 1;
            }
            Outcome::Paused => watch.check()?,
            Outcome::Done => self.doubtful.clear(),
        }
        Ok(Report { gains, ..Report::of(self.listing.steps() - before) })
    }

    fn progress(&self) -> Progress {
        Progress { steps: self.steps + self.listing.steps(), results: self.results }
    }
}

/// Notes the new items of a result, and says how many were not known to be used.
#[inline]
fn note(is_used: &mut [bool], search: &Search) -> u64 {
    let mut settled = 0;
    for &id in &search.result()[search.unchanged()..] {
        settled += u64::from(!is_used[id as usize]);
        is_used[id as usize] = true;
    }
    settled
}

/// The edge, or its ends.
#[inline]
fn ids(problem: &Problem, edge: Edge) -> impl Iterator<Item = u32> + use<> {
    let by_nodes = problem.output == Output::Nodes;
    let ids = if by_nodes { problem.graph.ends(edge).map(|v| v.0) } else { [edge.0; 2] };
    ids.into_iter().take(1 + usize::from(by_nodes))
}

/// Plain listing leads, and the probes are its rival.
struct RaceOfProbes<'a, 'p> {
    race: Race,
    probes: &'a mut Probes<'p>,
}

impl Listing for RaceOfProbes<'_, '_> {
    fn work(&mut self, steps: u64, watch: &Watch) -> Result<bool, Stopped> {
        let Self { race, probes } = self;
        let end = probes.progress().steps.saturating_add(steps);
        race.try_run(|turn| match probes.next_doubt() {
            None => Ok((Report::default(), Some(true))),
            Some(_) if probes.progress().steps > end => Ok((Report::default(), Some(false))),
            Some(id) if turn.owed.is_some() => watch.check().map(|()| (probes.probe(id), None)),
            Some(_) => Ok((probes.list(watch)?, None)),
        })
    }

    fn progress(&self) -> Progress {
        self.probes.progress()
    }
}
