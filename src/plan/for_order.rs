//! The plans for listing in order.

use std::sync::Arc;

use super::ask::Ask;
use super::hardness::SMALL;
use super::method::Method;
use super::planner::Planner;
use super::rescue::filter_for;
use super::tree::{Contest, Plan, Runner};
use crate::query::{Class, Goal, Side};
use crate::reduce::{Problem, Stages};
use crate::work::{Reward, Share};

/// Bands that have given so many bytes of ties go on alone, since they need not remember them.
const MOST_TIES: usize = 8 << 20;
/// The lead wastes the steps beyond these.
const FOR_RESULTS: Reward = Reward::Results { per_item: 32, per_result: 1 << 11 };

impl Planner {
    /// Some rules may exclude few results, and yet make the order dear. The order without such a
    /// rule, and a test of each result, is then a rival.
    pub(super) fn for_order(&self, problem: &Problem, ask: Ask) -> Plan {
        let direct = self.for_direct_order(problem, ask);
        let mut dear = vec![Class::AnyStop];
        // Where deviations suit, they know stops, and have that test for the rest already.
        if !Method::Deviations.suits(problem) {
            dear.extend([Class::Stops, Class::Changes, Class::Spreads]);
        }
        dear.retain(|&class| problem.conditions.has(class));
        if dear.is_empty() || ask != Ask::Order || !self.allows(Method::Filter) {
            return direct;
        }
        let runner = |plan, odds| {
            let share = Share::at_odds(odds).after(8 * problem.setup_cost() as u64);
            Runner {
                goes_alone_after: MOST_TIES,
                ..Runner::new(plan, share.rewarding(FOR_RESULTS))
            }
        };
        // Most results miss a given stop, so that filter seldom wins.
        let odds = |class| if class == Class::Stops { 8 } else { 2 };
        let filter = |class| runner(filter_for(class, problem, ask), odds(class));
        let runners = [runner(direct, 2)].into_iter().chain(dear.into_iter().map(filter));
        self.race(Contest { runners: runners.collect(), lead: 0, is_ordered: true })
    }

    /// Deviations may throw most results away under a filter, branch without end under stops or a
    /// pattern, or need too many labels under limits. So bands then race them. The setup of a band
    /// cannot be interrupted, and may grow much from one to the next.
    fn for_direct_order(&self, problem: &Problem, ask: Ask) -> Plan {
        use Method::*;
        let bands = Plan::Deepen { is_in_race: ask != Ask::Order };
        let kept = Deviations.honours();
        let relaxed = problem.relaxed(kept);
        if !Deviations.suits(problem)
            || self.first_of(&[Deviations, Bands], &relaxed) != Some(Deviations)
        {
            return bands;
        }
        let deviations = match problem.classes().are_within(kept) {
            true => Deviations.into(),
            false => Plan::Filter(kept, Arc::new(Deviations.into())),
        };
        let is_kept_by_budget = problem
            .conditions
            .total(Side::AtMost)
            .is_some_and(|total| problem.is_weighted_by(&total.column));
        let is_sure = problem.classes().are_within(kept.set(Class::AtMost, is_kept_by_budget));
        // Without directions, the tree may lead back to a root by an edge that cannot close a cycle.
        let has_true_tree = problem.graph.is_directed()
            || !matches!(problem.goal, Goal::Through(_))
            || problem.graph.size() <= SMALL;
        let has_limits = crate::list::Deviations::may_need_labels(problem);
        let is_polynomial = is_sure && has_true_tree && !Stages::are_needed(problem) && !has_limits;
        if is_polynomial || !self.allows(Bands) {
            return deviations;
        }
        // Bands keep all conditions, and lengths take few of them.
        let bands_lead = !problem.is_weighted && !is_sure;
        let odds = Share::at_odds(if bands_lead { 3 } else { 8 });
        let caution = if has_true_tree { 16 } else { 1 };
        // Without a filter or a limit, deviations are lost only if they take many passes over the
        // graph.
        let passes = if is_sure && has_true_tree && !has_limits { 128 } else { 0 };
        let odds = odds.after(passes * problem.setup_cost() as u64);
        let share = Share { caution, ..odds.rewarding(FOR_RESULTS) };
        let bands = Runner { goes_alone_after: MOST_TIES, ..Runner::new(bands, share) };
        let lead = usize::from(bands_lead);
        self.race(Contest { is_ordered: true, lead, ..Contest::of_two(deviations, bands) })
    }
}
