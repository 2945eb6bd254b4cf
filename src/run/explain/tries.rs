//! Short tries at listing and at counting.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use crate::count::{Natural, Per, Space, hardest_factor};
use crate::plan::{Planner, Record};
use crate::reduce::Problem;
use crate::run::answers::Tally;
use crate::run::search::Search;
use crate::work::{Halt, Outcome, Resources, Watch};

const TO_LIST: Duration = Duration::from_millis(100);
const TO_COUNT: Duration = Duration::from_millis(300);
const TO_PLAN_STATES: Duration = Duration::from_millis(100);

pub struct Listed {
    pub record: Record,
    pub results: u64,
    pub is_done: bool,
    /// The seconds to the first result or to the end of the try, and those of the whole try.
    pub first: f64,
    pub seconds: f64,
}

pub fn try_listing(problem: &Problem, planner: Planner) -> Listed {
    let start = Instant::now();
    let mut results = 0;
    let mut first = None;
    let (is_done, record) = Record::of(planner, |planner| {
        let mut search = Search::planned(problem.clone(), planner);
        loop {
            match search.advance() {
                Outcome::Found => {
                    first.get_or_insert_with(|| start.elapsed());
                    results += 1;
                }
                // The first pause may come before the search has been set up.
                Outcome::Paused if search.steps() == 0 || start.elapsed() < TO_LIST => {}
                outcome => break outcome == Outcome::Done,
            }
        }
    });
    let all = start.elapsed();
    Listed {
        record,
        results,
        is_done,
        first: first.unwrap_or(all).as_secs_f64(),
        seconds: all.as_secs_f64(),
    }
}

pub struct Counted {
    pub record: Record,
    /// `None` if the try did not end.
    pub count: Option<Natural>,
    pub seconds: f64,
}

pub fn try_counting(problem: &Problem, planner: Planner) -> Counted {
    let start = Instant::now();
    let (counts, record) = Record::of(planner, |planner| {
        let tally = <Tally>::new(problem.clone(), planner, Per::Query, false);
        tally.finish(NonZeroUsize::MIN, &Watch::for_at_most(TO_COUNT))
    });
    Counted {
        record,
        count: counts.ok().map(|counts| counts.total()),
        seconds: start.elapsed().as_secs_f64(),
    }
}

/// The space for the hardest part of a simplified problem, and a guess at its states.
pub fn try_planning_states(problem: &Problem, planner: &Planner) -> Result<(Space, f64), Halt> {
    let watch = Watch::for_at_most(TO_PLAN_STATES);
    let mut poll = |_| watch.check();
    hardest_factor(problem, planner, &mut Resources::new(planner.table_bytes, 1, &watch, &mut poll))
}
