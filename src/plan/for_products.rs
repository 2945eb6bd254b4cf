//! When short paths are counted or summed by sparse products.

use super::ask::Ask;
use super::method::Method;
use super::planner::Planner;
use super::tree::{Contest, Plan, Runner};
use crate::query::Class;
use crate::reduce::Problem;
use crate::work::{QUANTUM, Share};

/// Without a pattern any two positions can have the same vertex. Beyond so many edges, that leaves
/// too many terms.
const MOST_PLAIN_EDGES: u32 = 6;
/// The products of most patterns take fewer passes over the graph.
const PASSES_ALONE: u64 = 64;
/// With fewer sources or targets, a listing may look at little of the graph.
const MANY_ENDS: usize = 32;

impl Planner {
    /// Listing is their rival, since nearly all walks may repeat a vertex.
    pub(super) fn by_products(
        &self,
        problem: &Problem,
        ask: Ask,
        tries_acyclic: bool,
    ) -> Option<Plan> {
        use Method::*;
        if !self.wants_products(problem, ask) {
            return None;
        }
        let mut lead = Plan::from(SparseProducts);
        if tries_acyclic {
            lead = Plan::FirstOf(vec![Acyclic.into(), lead]);
        }
        let share = Share::at_odds(16).after(PASSES_ALONE * problem.setup_cost() as u64);
        // A few metapaths are listed in less time than their walks are unrolled.
        let is_near =
            problem.conditions.has(Class::Pattern) && !self.has_many_metapaths(problem, ask);
        let advance = if is_near { 8 * self.brief } else { 0 };
        let listing = Runner::new(Plan::Listing, Share { advance, ..share.in_turns_of(QUANTUM) });
        Some(self.race(Contest::of_two(lead, listing)))
    }

    /// The steps for each walk that they may take. Listing takes a few.
    pub(crate) fn patience_with_products(&self) -> f64 {
        if self.wants(Method::SparseProducts, false) { f64::INFINITY } else { 0.5 }
    }

    /// Whether it takes longer to set up the listing of a problem than to make its products. The problem
    /// need not be simplified.
    pub(super) fn has_many_metapaths(&self, problem: &Problem, ask: Ask) -> bool {
        let Some(longest) = problem.conditions.pattern().and_then(|pattern| pattern.longest) else {
            return false;
        };
        let ends = problem.goal.sources().len().min(problem.goal.targets().len());
        if ends < MANY_ENDS || problem.setup_cost() as u64 <= self.brief / 8 {
            return false;
        }
        let mut bounded = problem.clone();
        bounded.max_length = Some(longest.min(problem.longest()));
        self.wants_products(&bounded, ask)
    }

    /// A plain count has the faster walk counts and bulk counts.
    fn wants_products(&self, problem: &Problem, ask: Ask) -> bool {
        let Ask::Tally(per) = ask else { return false };
        let is_sum = per.is_by_ends() || !problem.factors.are_ones();
        let pays = problem.conditions.has(Class::Pattern)
            || (is_sum && problem.asked_length(problem.longest()) <= MOST_PLAIN_EDGES);
        per.items().is_none()
            && Method::SparseProducts.applies(problem)
            && self.wants(Method::SparseProducts, pays)
    }
}
