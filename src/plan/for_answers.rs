//! The plans for a count, a tally or a pick.

use std::sync::Arc;

use super::ask::Ask;
use super::hardness::may_be_lost;
use super::method::Method;
use super::planner::Planner;
use super::tree::{Contest, Plan, Runner};
use super::trial::{Trial, is_beyond_estimates};
use crate::count::Per;
use crate::query::{Class, Classes, Kind};
use crate::reduce::Problem;
use crate::work::{QUANTUM, Reward, Share};

/// A listing wastes the steps beyond so many for each result that counts, and the witnesses those
/// beyond so many for each edge that they settle.
const STEPS_PER_RESULT: u64 = 64;
const STEPS_PER_VERDICT: u64 = 1 << 12;

impl Planner {
    /// The steps that listing gets before anything is planned, since a small answer is cheaper than
    /// its plan.
    pub(crate) fn brief_listing(&self, problem: &Problem, ask: Ask) -> Option<u64> {
        // It could not pass many first edges. A stop in a window leaves only few.
        let is_local =
            problem.conditions.has(Class::Stops) && problem.conditions.has(Class::Window);
        let is_long_ledger = problem.goal.is_cycles()
            && !is_local
            && problem.conditions.has(Class::Step)
            && problem.graph.edge_count() as u64 > self.brief / 64;
        match ask {
            _ if self.brief == 0 => None,
            Ask::Tally(_) if is_long_ledger => None,
            Ask::Tally(per) if self.is_plainly_for_products(problem, per) => None,
            Ask::Used(_) => Some(self.brief + 16 * problem.setup_cost() as u64),
            _ => Some(self.brief),
        }
    }

    /// Whether a listing may pass over results, and only count or sum them.
    pub(crate) fn counts_in_bulk(&self, problem: &Problem, per: Per) -> bool {
        per.is_total()
            && problem.factors.fit_floats(problem.longest())
            && self.allows(Method::BulkCounts)
    }

    /// A detour by an easier problem comes first, if there is one.
    pub(super) fn for_answer(&self, problem: &Problem, ask: Ask) -> Plan {
        let direct = self.for_direct_answer(problem, ask);
        if let Some(difference) = self.difference(problem, ask) {
            match ask {
                // Its entries are rounded as they are found.
                Ask::Tally(per) if per.is_by_ends() => self.instead_of_difference(problem, ask),
                _ => Plan::Difference(Arc::new(difference)),
            }
        } else if ask == Ask::Longest
            && let Some(easier) = self.for_longest_to_test(problem)
        {
            let methods = [Method::Filter].into_iter().chain(direct.methods());
            let lead = Plan::FirstOf(methods.map(Plan::from).collect());
            self.against_listing(lead, problem, ask, Trial::of(&easier.problem, ask))
        } else {
            direct
        }
    }

    pub(super) fn for_direct_answer(&self, problem: &Problem, ask: Ask) -> Plan {
        let tries_acyclic = self.allows(Method::Acyclic) && Method::Acyclic.suits(problem);
        match self.by_products(problem, ask, tries_acyclic) {
            Some(products) => {
                Plan::FirstOf(vec![products, self.without_products(problem, ask, false)])
            }
            None => self.without_products(problem, ask, tries_acyclic),
        }
    }

    fn without_products(&self, problem: &Problem, ask: Ask, tries_acyclic: bool) -> Plan {
        use Method::*;
        let favorite = self.favorite(problem, Ask::Exhaust);
        let only_counts = matches!(ask, Ask::Tally(per) if per.is_total());
        if self.may_use(Bundles, problem) {
            // A listing may have its answer long before it has seen all results.
            let needs_all = matches!(ask, Ask::Tally(_) | Ask::Sample);
            return match favorite {
                Bundles if needs_all => Plan::FirstOf(vec![Bundles.into(), Plan::Listing]),
                _ => self.against_listing(Bundles.into(), problem, ask, None),
            };
        }
        let is_short = only_counts
            && favorite == ShortCycles
            && (problem.max_length < Some(4) || crate::list::ShortCycles::count_in_bulk(problem));
        if States.applies(problem) && self.wants(States, !is_short) {
            let lead = if tries_acyclic {
                Plan::FirstOf(vec![Acyclic.into(), States.into()])
            } else {
                States.into()
            };
            self.against_listing(lead, problem, ask, Trial::of(problem, ask))
        } else if problem.conditions.has(Class::Pattern)
            && !problem.goes_by_first_edge()
            && tries_acyclic
            && problem.classes().are_within(Acyclic.honours() | Classes::TOTALS)
        {
            self.against_listing(Acyclic.into(), problem, ask, None)
        } else {
            Plan::Listing
        }
    }

    /// A search for the longest result, or for what is used, often ends early, so it gets a larger
    /// share.
    pub(super) fn against_listing(
        &self,
        lead: Plan,
        problem: &Problem,
        ask: Ask,
        trial: Option<Trial>,
    ) -> Plan {
        let share = match ask {
            Ask::Used(_) if !problem.conditions.has(Class::Step) => Share::fall_back(7),
            _ if is_beyond_estimates(problem) => Share::at_odds(2),
            Ask::Longest => Share::at_odds(3),
            _ => Share::at_odds(24),
        };
        let listing = Runner { trial, ..Runner::new(Plan::Listing, share.in_turns_of(QUANTUM)) };
        self.race(Contest::of_two(lead, listing))
    }

    /// The ways to an answer that go through results, and take turns: each plan of a listing, and
    /// for what is used, the searches for single results. The first that ends has the answer.
    pub(crate) fn listings(&self, problem: &Problem, ask: Ask) -> Contest {
        let is_longer = ask == Ask::Longest && !problem.is_weighted;
        let plain = Plan::Later(if is_longer { Ask::Longer } else { Ask::Exhaust });
        let mut runners = vec![Runner::new(plain, Share::at_odds(4))];
        // A listing that is fruitful needs no rival.
        let head_start = self.brief + 16 * problem.setup_cost() as u64;
        let share = |odds| Share::at_odds(odds).after(head_start).in_turns_of(QUANTUM);
        let rewarded = |odds| share(odds).rewarding(Reward::Steps(STEPS_PER_RESULT));
        let mut lead = 0;
        for filter in self.filters(problem) {
            if matches!(ask, Ask::Used(_)) && drops_idle_minimum(&filter, problem) {
                lead = runners.len();
            }
            // For what is used, listing as a whole has only a part of the steps.
            let odds = if matches!(ask, Ask::Used(_)) { 3 } else { 6 };
            runners.push(Runner::new(filter, rewarded(odds)));
        }
        // These may end at a result, and short ones are the easiest to find.
        let may_end_early = match ask {
            Ask::Longest => problem.greatest_weight().is_some(),
            _ => matches!(ask, Ask::Used(_)),
        };
        if may_end_early && may_be_lost(problem) && self.allows(Method::Bands) {
            let odds = if ask == Ask::Longest { 4 } else { 16 };
            runners.push(Runner::new(Plan::Later(Ask::OrderByLength), rewarded(odds)));
        }
        // A ring through one vertex or edge can take as long as all relevant ones.
        if matches!(ask, Ask::Used(_)) && problem.conditions.kind() != Kind::Relevant {
            runners.extend(self.single_results(problem));
        }
        self.favoring_forced(Contest { runners, lead, is_ordered: false })
    }

    /// The searches for one result through each vertex or edge. Listing earns its steps by what it
    /// settles, and the witnesses earn theirs before the probes in the same way.
    fn single_results(&self, problem: &Problem) -> Vec<Runner> {
        let earning = |share: Share, steps| share.after(QUANTUM).rewarding(Reward::Steps(steps));
        if self.may_use(Method::Witnesses, problem) {
            let probes =
                Share { is_against_all: true, ..earning(Share::at_odds(4), STEPS_PER_VERDICT) };
            let witnesses = earning(Share::fall_back(2), 2 * STEPS_PER_RESULT);
            return vec![
                Runner::new(Method::Witnesses, witnesses),
                Runner::new(Method::Probes, probes),
            ];
        }
        let share =
            if problem.goes_by_first_edge() { Share::at_odds(4) } else { Share::fall_back(2) };
        vec![Runner::new(Method::Probes, earning(share, STEPS_PER_RESULT))]
    }
}

/// Under a budget and no bound on length, a least weight prunes next to nothing.
fn drops_idle_minimum(filter: &Plan, problem: &Problem) -> bool {
    matches!(filter, Plan::Filter(kept, _) if !kept.has(Class::AtLeast))
        && problem.conditions.has(Class::Budget)
        && problem.max_length.is_none()
}
