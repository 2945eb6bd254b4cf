//! When short paths and cycles are counted from their walks, and what share listing has beside that.

use super::ask::Ask;
use super::method::Method;
use super::planner::Planner;
use super::product_costs::{Costs, fixed_ends};
use super::tree::{Contest, Plan, Runner};
use crate::count::Per;
use crate::graph::is_acyclic_without;
use crate::query::{Class, Goal};
use crate::reduce::Problem;
use crate::work::{QUANTUM, Share};

/// Without a pattern any two positions can have the same vertex. With more edges than these between
/// free positions, some quotients are not series-parallel.
const MOST_FREE_EDGES: u32 = 6;
/// Between fixed ends, so many edges take only a few passes over those near them.
const MOST_NEAR_EDGES: u32 = 5;
/// The products of most paths take fewer passes over the graph.
const PASSES_ALONE: u64 = 64;
/// With fewer sources or targets, a listing may look at little of the graph.
const MANY_ENDS: usize = 32;

impl Planner {
    pub(super) fn by_products(
        &self,
        problem: &Problem,
        ask: Ask,
        tries_acyclic: bool,
    ) -> Option<Plan> {
        use Method::*;
        let (Ask::Tally(per) | Ask::Used(per)) = ask else { return None };
        if !SparseProducts.applies(problem) {
            return None;
        }
        let costs = may_pay(problem).then(|| Costs::of(problem, per));
        let pays = |form| {
            costs.is_some_and(|costs| match form {
                DenseProducts => costs.dense < costs.sparse,
                _ => !costs.is_listed_in_bulk,
            })
        };
        let forms = [DenseProducts, SparseProducts].into_iter();
        let forms = forms.filter(|&form| self.wants(form, pays(form)));
        let mut methods: Vec<Plan> = forms.map(Plan::from).collect();
        if methods.is_empty() {
            return None;
        } else if fixed_ends(problem) == 2 && problem.longest() <= MOST_NEAR_EDGES {
            methods.push(Plan::Listing);
            return Some(Plan::FirstOf(methods));
        } else if tries_acyclic && may_be_acyclic(problem) {
            methods.insert(0, Acyclic.into());
        }
        let lead = Plan::FirstOf(methods);
        if matches!(ask, Ask::Used(_)) {
            return Some(self.against_listing(lead, problem, ask, None));
        }
        let share = costs.map_or(Share::at_odds(1), |costs| self.share_of_listing(problem, costs));
        let listing = Runner::new(Plan::Listing, share.in_turns_of(QUANTUM));
        Some(self.race(Contest::of_two(lead, listing)))
    }

    /// Listing may be faster than it looks, since nearly all walks may repeat a vertex.
    fn share_of_listing(&self, problem: &Problem, costs: Costs) -> Share {
        let alone = PASSES_ALONE * problem.setup_cost() as u64;
        let lead = costs.lead_of_products();
        if fixed_ends(problem) == 2 || (lead.is_none() && !problem.goal.is_cycles()) {
            let is_likely = is_short(problem) && is_rich(problem, 4);
            Share::at_odds(if is_likely { 16 } else { 2 }).after(alone)
        } else if let Some(lead) = lead.filter(|&lead| lead > 1.0) {
            Share::at_odds((16.0 * lead).min(1024.0) as u64).after(alone)
        } else if is_of_whole_graph(problem) {
            let steps = costs.listing.unwrap_or(0.0).max(costs.of_products() / 2.0) as u64;
            // A long listing starts anew, in parts for the threads.
            let for_parts = if steps > self.split_after { 2 * self.split_after + alone } else { 0 };
            Share { advance: steps.saturating_add(for_parts), ..Share::at_odds(2) }
        } else {
            // The products may need only a small part of the graph.
            Share::at_odds(1)
        }
    }

    /// Whether even a brief listing would be a waste. The problem need not be simplified.
    pub(super) fn is_plainly_for_products(&self, problem: &Problem, per: Per) -> bool {
        if problem.setup_cost() as u64 <= self.brief / 256 || !self.allows(Method::SparseProducts) {
            return false;
        }
        // It takes longer to set up the listing of many metapaths than to make their products.
        if let Some(longest) = problem.conditions.pattern().and_then(|pattern| pattern.longest) {
            let ends = problem.goal.sources().len().min(problem.goal.targets().len());
            let mut bounded = problem.clone();
            bounded.max_length = Some(longest.min(problem.longest()));
            return ends >= MANY_ENDS
                && problem.setup_cost() as u64 > self.brief / 8
                && Method::SparseProducts.applies(&bounded);
        }
        (problem.is_all_paths || (problem.goal == Goal::Cycles && is_rich(problem, 2)))
            && may_pay(problem)
            && Method::SparseProducts.applies(problem)
            && Costs::of(problem, per).lead_of_products() > Some(1.0)
    }
}

fn may_pay(problem: &Problem) -> bool {
    let longest = problem.asked_length(problem.longest());
    (is_short(problem) || problem.conditions.has(Class::Pattern))
        && longest >= 2 + u32::from(problem.asks_for_cycles())
}

fn is_short(problem: &Problem) -> bool {
    // A cycle is a path and one more edge.
    let closing = u32::from(problem.goal == Goal::Cycles);
    problem.asked_length(problem.longest()) <= MOST_FREE_EDGES + fixed_ends(problem) + closing
}

/// Whether the graph has so many edges for each vertex. With few, the walks seldom meet, and listing
/// them costs little more.
fn is_rich(problem: &Problem, edges_per_vertex: usize) -> bool {
    problem.asked_edge_count() >= edges_per_vertex * problem.asked_vertex_count()
}

/// To find that a large piece has a cycle takes as long as its products.
fn may_be_acyclic(problem: &Problem) -> bool {
    8 * problem.setup_cost() < problem.graph.size()
        || is_acyclic_without(&problem.graph, problem.goal.anchor())
}

fn is_of_whole_graph(problem: &Problem) -> bool {
    problem.goal == Goal::Cycles || problem.is_all_paths
}
