//! The plans for listing, in order or not.

use std::sync::Arc;

use super::ask::Ask;
use super::method::Method;
use super::planner::Planner;
use super::simplify::simplify;
use super::tree::{Contest, FallBack, Piece, Plan, Runner};
use crate::list::pruned;
use crate::query::{Class, Side};
use crate::reduce::Problem;
use crate::work::{Reward, Share};

/// Under a `min_length`, a search wastes the steps beyond so many for each item that it gives.
const STEPS_PER_ITEM: u64 = 12;
/// Bands that have given so many bytes of ties go on alone, since they need not remember them.
const MOST_TIES: usize = 8 << 20;

impl Planner {
    /// Simplifies a problem, and plans for it.
    #[inline]
    pub(crate) fn plan(&self, problem: &mut Problem, ask: Ask) -> Plan {
        simplify(problem, ask);
        self.plan_simplified(problem, ask)
    }

    #[inline]
    pub(crate) fn plan_simplified(&self, problem: &Problem, ask: Ask) -> Plan {
        match ask {
            Ask::Iterate | Ask::Exhaust | Ask::Longer => self.for_listing(problem, ask),
            Ask::Order => self.for_order(problem, Ask::Iterate),
            Ask::OrderByLength => self.for_order(problem, Ask::Exhaust),
            Ask::Tally(_) | Ask::Used(_) | Ask::Sample | Ask::Longest => {
                self.for_answer(problem, ask)
            }
        }
    }

    /// What the most general method does not honour is left to a filter.
    #[inline]
    fn for_listing(&self, problem: &Problem, ask: Ask) -> Plan {
        let general = if problem.conditions.is_rings() { Method::Rings } else { Method::Pruned };
        if !problem.classes().are_within(general.honours()) {
            let plan = self.for_listing(&problem.relaxed(general.honours()), ask);
            return Plan::Filter(general.honours(), Arc::new(plan));
        } else if general == Method::Rings {
            return general.into();
        }
        let first = self.search(problem, ask);
        match patience(problem, ask) {
            Some(patience) => {
                self.falling_back(FallBack { first, patience, ask }, || self.rescue(problem, ask))
            }
            None => first,
        }
    }

    /// The method that looks best for listing the whole problem.
    #[inline]
    pub(super) fn favorite(&self, problem: &Problem, ask: Ask) -> Method {
        use Method::*;
        let methods = [
            Diagram,
            LongFirst,
            AllTargets,
            TinyGraph,
            ShortCycles,
            MeetInTheMiddle,
            Bundles,
            BellmanFord,
            Metapaths,
            Optimal,
            Pruned,
        ];
        let methods = if ask == Ask::Iterate { &methods[..] } else { &methods[1..] };
        self.first_of(methods, problem).unwrap_or(Pruned)
    }

    #[inline]
    fn search(&self, problem: &Problem, ask: Ask) -> Plan {
        use Method::*;
        match self.favorite(problem, ask) {
            whole @ (AllTargets | Bundles) => whole.into(),
            whole @ (TinyGraph | Metapaths | Diagram) => {
                Plan::FirstOf(vec![whole.into(), self.by_pieces(problem, Pruned)])
            }
            favorite => self.by_pieces(problem, favorite),
        }
    }

    /// The optimal search takes each cell in which nothing binds that it cannot keep.
    #[inline]
    fn by_pieces(&self, problem: &Problem, favorite: Method) -> Plan {
        use Method::*;
        let general = if favorite == LongFirst { LongFirst } else { Pruned };
        if problem.goes_by_first_edge() {
            return Plan::ForEach(Piece::FirstEdge, Arc::new(general.into()));
        }
        let may_try = |method| self.allows(method) && method.may_apply_to_cells(problem);
        let mut plans = Vec::new();
        if may_try(Acyclic) {
            plans.push(Acyclic.into());
        }
        match favorite {
            ShortCycles | BellmanFord => plans.push(favorite.into()),
            MeetInTheMiddle => plans.push(self.meeting_in_the_middle(problem)),
            _ => {}
        }
        if general == Pruned && may_try(Optimal) {
            plans.push(Optimal.into());
        }
        plans.push(general.into());
        Plan::ForEach(Piece::Cell, Arc::new(Plan::FirstOf(plans)))
    }

    /// Joins earn their steps by their cycles. The pruned search needs the blocks of the whole graph
    /// first, so it waits for longer than that takes.
    fn meeting_in_the_middle(&self, problem: &Problem) -> Plan {
        let share = Share::fall_back(16).after(2 * problem.setup_cost() as u64);
        let pruned = Runner::new(Method::Pruned, share.rewarding(Reward::Steps(64)));
        let race = self.race(Contest::of_two(Method::MeetInTheMiddle, pruned));
        Plan::ForEach(Piece::Root, Arc::new(race))
    }

    /// The race that takes over from a search that has stayed fruitless. Which of its methods will
    /// find a result is a guess. The first is that search again.
    pub(crate) fn rescue(&self, problem: &Problem, ask: Ask) -> Contest {
        use Method::*;
        let share = Share::at_odds(2).rewarding(Reward::Steps(STEPS_PER_ITEM));
        let complete = |plan| Runner {
            goes_alone_after: self.memory_for_results(),
            ..Runner::new(plan, share)
        };
        let wants_long = |method| wants_long(problem, ask) && self.may_use(method, problem);
        let mut runners = vec![complete(self.search(problem, ask))];
        if ask == Ask::Iterate && wants_long(Diagram) {
            // An attempt cannot be resumed, so the first must be worth the making.
            let attempt = long_wait(problem);
            let share = Share { advance: attempt + 1, is_against_all: true, ..Share::at_odds(1) };
            let runner = Runner::new(Diagram, share.rewarding(Reward::Steps(2)));
            runners.push(Runner { attempt: Some(attempt), goes_alone_after: 0, ..runner });
        }
        if wants_long(LongFirst) {
            runners.push(complete(self.by_pieces(problem, LongFirst)));
        }
        if wants_long(Rotations) {
            runners.push(Runner::new(Rotations, share));
        }
        if ask == Ask::Iterate && may_be_lost(problem) && self.allows(Bands) {
            runners.push(complete(Plan::Later(Ask::OrderByLength)));
        }
        let lead = runners.iter().rposition(|runner| runner.attempt.is_none()).unwrap_or(0);
        Contest { runners, lead, is_ordered: false }
    }

    /// To deviations, all but a budget is a filter, which may throw most results away. So bands
    /// then race them. The setup of a band cannot be interrupted, and may grow much from one to
    /// the next.
    fn for_order(&self, problem: &Problem, of_bands: Ask) -> Plan {
        use Method::*;
        let bands = Plan::Deepen(of_bands);
        let kept = Deviations.honours();
        let relaxed = problem.relaxed(kept);
        if !Deviations.suits(problem)
            || self.first_of(&[Deviations, Bands], &relaxed) != Some(Deviations)
        {
            return bands;
        } else if problem.classes().are_within(kept) {
            return Deviations.into();
        }
        let filtered = Plan::Filter(kept, Arc::new(Deviations.into()));
        let is_kept_by_budget = problem.conditions.total(Side::AtMost).is_some_and(|total| {
            problem.is_weighted_by(&total.column)
                && problem.classes().are_within(kept.and(&[Class::AtMost]))
        });
        if is_kept_by_budget || !self.allows(Bands) {
            return filtered;
        }
        let share = Share { caution: 16, ..Share::at_odds(8).rewarding(Reward::FreshStart) };
        let bands = Runner { goes_alone_after: MOST_TIES, ..Runner::new(bands, share) };
        self.race(Contest { is_ordered: true, ..Contest::of_two(filtered, bands) })
    }

    /// What a search of a piece is told of its method.
    pub(crate) fn options(&self, method: Method) -> pruned::Options {
        pruned::Options { kernel: self.kernel, is_long_first: method == Method::LongFirst }
    }
}

fn wants_long(problem: &Problem, ask: Ask) -> bool {
    problem.has_min_length() || ask == Ask::Longer
}

/// Whether stops or chords make it NP-hard to find even one result.
fn may_be_lost(problem: &Problem) -> bool {
    let stops = problem.conditions.stops().map_or(0, |stops| stops.list.len());
    let causes = stops + usize::from(problem.conditions.is_chordless());
    causes > 1 || (causes == 1 && problem.graph.is_directed())
}

fn long_wait(problem: &Problem) -> u64 {
    (1 << 20) + 64 * problem.setup_cost() as u64
}

/// `None` if a search is to go on however fruitless it is. A fall-back would take the time of a long
/// ledger for a sign of being lost, and cannot replay a search whose limit falls.
#[inline]
fn patience(problem: &Problem, ask: Ask) -> Option<Share> {
    // Without a least length, only a long wait for one result is a reason to fall back.
    let reward = match ask {
        Ask::Exhaust => return None,
        _ if wants_long(problem, ask) => Reward::Steps(STEPS_PER_ITEM),
        _ if may_be_lost(problem) => Reward::FreshStart,
        _ => return None,
    };
    let is_sought = |side| problem.conditions.total(side).is_some_and(|total| total.is_sought);
    if problem.conditions.has(Class::Step) || Side::BOTH.into_iter().any(is_sought) {
        return None;
    }
    Some(Share::fall_back(2).in_turns_of(long_wait(problem)).rewarding(reward))
}
