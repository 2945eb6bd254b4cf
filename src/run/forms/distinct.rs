//! The lists of vertices that results have, each once.

use rustc_hash::FxHashSet;

use crate::graph::Output;
use crate::plan::Planner;
use crate::reduce::Problem;
use crate::run::search::Search;
use crate::work::Outcome;

/// Lists a query without the results that have the vertices of an earlier one.
pub struct Distinct {
    planner: Planner,
    /// The problem, until the work starts. That reads all edges, so a pause comes first.
    asked: Option<Problem>,
    has_paused: bool,
    /// The search in hand, and the problems that come after it, the last first.
    search: Search,
    later: Vec<Problem>,
    /// The steps before that search.
    earlier: u64,
    /// `None` in a graph without parallel edges.
    given: Option<Given>,
    /// So many items of the result are as in the last one that was given.
    unchanged: usize,
    was_skipped: bool,
}

/// The lists that were given, each in the least of its forms.
struct Given {
    lists: FxHashSet<Box<[u32]>>,
    items: usize,
    is_cycles: bool,
    is_reversible: bool,
    form: Vec<u32>,
}

impl Given {
    /// Says whether a list is new.
    #[inline]
    fn admits(&mut self, list: &[u32]) -> bool {
        let Self { lists, form, .. } = self;
        let lowest = || (0..list.len()).min_by_key(|&place| list[place]);
        let start = if self.is_cycles { lowest().unwrap_or(0) } else { 0 };
        form.clear();
        form.extend(&list[start..]);
        form.extend(&list[..start]);
        let rest = &mut form[usize::from(self.is_cycles)..];
        if self.is_reversible && rest.first() > rest.last() {
            rest.reverse();
        }
        let is_new = !lists.contains(&form[..]) && lists.insert(form[..].into());
        self.items += if is_new { list.len() } else { 0 };
        is_new
    }
}

impl Distinct {
    /// All work is left to `advance`.
    pub fn new(query: impl Into<Problem>, planner: Planner) -> Self {
        let problem = query.into().output(Output::Nodes);
        Self {
            planner,
            search: Search::planned(problem.clone(), planner),
            asked: Some(problem),
            has_paused: false,
            later: Vec::new(),
            earlier: 0,
            given: None,
            unchanged: 0,
            was_skipped: false,
        }
    }

    #[cold]
    fn start(&mut self, problem: Problem) {
        if problem.graph.is_plain() {
            return;
        }
        let is_cycles = problem.asks_for_cycles();
        self.given = Some(Given {
            lists: FxHashSet::default(),
            items: 0,
            is_cycles,
            is_reversible: !problem.graph.is_directed() && (is_cycles || problem.is_all_paths),
            form: Vec::new(),
        });
        self.later = self.planner.for_distinct(problem);
        self.go_on();
    }

    /// Says whether there is another search.
    fn go_on(&mut self) -> bool {
        let Some(problem) = self.later.pop() else { return false };
        self.earlier += self.search.steps() + problem.unpaid as u64;
        self.search = Search::planned(problem, self.planner);
        true
    }

    /// As [`Search::advance`].
    #[inline]
    pub fn advance(&mut self) -> Outcome {
        if self.asked.is_some() && !std::mem::replace(&mut self.has_paused, true) {
            return Outcome::Paused;
        } else if let Some(problem) = self.asked.take() {
            self.start(problem);
        }
        loop {
            match self.search.advance() {
                Outcome::Found => {}
                Outcome::Done if self.go_on() => continue,
                outcome => return outcome,
            }
            let unchanged = self.search.unchanged();
            self.unchanged =
                if self.was_skipped { self.unchanged.min(unchanged) } else { unchanged };
            let result = self.search.result();
            self.was_skipped = self.given.as_mut().is_some_and(|given| !given.admits(result));
            if !self.was_skipped {
                return Outcome::Found;
            }
        }
    }

    /// The list, and how many of its items are known to be as in the one before.
    #[inline]
    pub fn result(&self) -> (&[u32], usize) {
        (self.search.result(), self.unchanged)
    }

    /// As [`Search::steps`].
    pub fn steps(&self) -> u64 {
        self.earlier + self.search.steps()
    }

    /// As [`Search::stretch`].
    pub fn stretch(&self) -> u64 {
        let setup = self.asked.as_ref().map_or(0, |problem| 16 * problem.graph.size() as u64);
        setup + self.search.stretch()
    }

    /// As [`Search::bytes_wanted`]. The table of the lists may double.
    pub fn bytes_wanted(&self) -> usize {
        let setup = self.asked.as_ref().map_or(0, |problem| 128 * problem.graph.edge_count());
        let given = self.given.as_ref().map_or(0, |given| 40 * given.lists.len() + given.items);
        setup + given + self.search.bytes_wanted()
    }
}
