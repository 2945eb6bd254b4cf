//! The plans for a count, a tally or a pick.

use super::ask::Ask;
use super::method::Method;
use super::planner::Planner;
use super::tree::{Contest, Plan, Runner};
use super::trial::{Trial, is_beyond_estimates};
use crate::count::Per;
use crate::query::{Class, Kind};
use crate::reduce::Problem;
use crate::work::{QUANTUM, Reward, Share};

impl Planner {
    /// The steps that listing gets before anything is planned, since a small answer is cheaper than
    /// its plan.
    pub(crate) fn brief_listing(&self, problem: &Problem, ask: Ask) -> Option<u64> {
        // It could not pass many first edges.
        let is_long_ledger = problem.goal.is_cycles()
            && problem.conditions.has(Class::Step)
            && problem.graph.edge_count() as u64 > self.brief / 64;
        match ask {
            _ if self.brief == 0 => None,
            Ask::Tally(_) if is_long_ledger => None,
            Ask::Used(_) => Some(self.brief + 16 * problem.setup_cost() as u64),
            _ => Some(self.brief),
        }
    }

    /// Whether a listing may pass over results, and only count them.
    pub(crate) fn counts_in_bulk(&self, per: Per) -> bool {
        per.items().is_none() && self.allows(Method::BulkCounts)
    }

    pub(super) fn for_answer(&self, problem: &Problem, ask: Ask) -> Plan {
        use Method::*;
        let favorite = self.favorite(problem, Ask::Exhaust);
        let only_counts = matches!(ask, Ask::Tally(per) if per.items().is_none());
        if self.may_use(Bundles, problem) && !(ask == Ask::Longest && problem.is_weighted) {
            return match favorite {
                Bundles => Plan::FirstOf(vec![Bundles.into(), Plan::Listing]),
                _ => self.against_listing(Bundles.into(), problem, ask, None),
            };
        }
        let is_short = only_counts
            && favorite == ShortCycles
            && (problem.max_length < Some(4) || crate::list::ShortCycles::count_in_bulk(problem));
        if only_counts && self.first_of(&[WalkCounts], problem).is_some() {
            Plan::FirstOf(vec![WalkCounts.into(), Plan::Listing])
        } else if States.applies(problem) && self.wants(States, !is_short) {
            let lead = if self.allows(Acyclic) && Acyclic.suits(problem) {
                Plan::FirstOf(vec![Acyclic.into(), States.into()])
            } else {
                States.into()
            };
            self.against_listing(lead, problem, ask, Trial::of(problem, ask))
        } else {
            Plan::Listing
        }
    }

    /// A search for the longest result, or for what is used, often ends early, so it gets a larger
    /// share.
    fn against_listing(
        &self,
        lead: Plan,
        problem: &Problem,
        ask: Ask,
        trial: Option<Trial>,
    ) -> Plan {
        let share = match ask {
            _ if is_beyond_estimates(problem) => Share::at_odds(2),
            Ask::Longest => Share::at_odds(3),
            Ask::Used(_) => Share::fall_back(8),
            _ => Share::at_odds(24),
        };
        let listing = Runner { trial, ..Runner::new(Plan::Listing, share.in_turns_of(QUANTUM)) };
        self.race(Contest::of_two(lead, listing))
    }

    /// For what is used: the share that queries for one result through each vertex or edge get,
    /// while plain listing leads. That earns its steps by what it settles.
    pub(crate) fn share_of_probes(&self, problem: &Problem) -> Share {
        let share = if problem.conditions.kind() == Kind::Relevant {
            // A ring through one of them can take as long as all rings.
            Share::at_odds(1).after(u64::MAX)
        } else if problem.goes_by_first_edge() {
            self.share_of_queries(Share::at_odds(4).after(QUANTUM))
        } else {
            self.share_of_queries(Share::fall_back(2).after(QUANTUM))
        };
        share.rewarding(Reward::Steps(64))
    }

    /// Whether to look for one short result through each edge first.
    pub(crate) fn tries_witnesses(&self, problem: &Problem) -> bool {
        !problem.conditions.is_rings() && !problem.conditions.has(Class::Step)
    }
}
