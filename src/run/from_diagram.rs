//! Lists from a decision diagram of the states, in which no result is too short.

use rustc_hash::FxHashSet;

use super::with_states::with_resources;
use crate::plan::Planner;
use crate::query::Query;
use crate::states::Diagram;
use crate::work::{Lister, Step, Stopped, Trail, Watch};

pub struct FromDiagram {
    query: Query,
    diagram: Diagram,
    /// The `identity` of each result that another method has given, until the diagram has come to
    /// it.
    pub given: FxHashSet<Box<[u32]>>,
    edges: Vec<u32>,
}

impl FromDiagram {
    /// Stops after about so many steps. `None` if the states do not fit.
    pub fn new(query: &Query, planner: &Planner, mut steps: u64) -> Result<Option<Self>, Stopped> {
        let mut poll = |spent| {
            steps = steps.checked_sub(spent).ok_or(Stopped)?;
            Ok(())
        };
        let diagram = with_resources(planner, (1, &Watch::default()), &mut poll, |resources| {
            Diagram::new(query, resources)
        })?;
        Ok(diagram.map(|diagram| Self {
            query: query.clone(),
            diagram,
            given: FxHashSet::default(),
            edges: Vec::new(),
        }))
    }
}

impl Lister for FromDiagram {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        while !trail.pause_before(0) {
            let Some((start, darts)) = self.diagram.next_result(&mut trail.steps) else {
                return Step::Done;
            };
            if !self.given.is_empty() {
                self.edges.clear();
                self.edges.push(start.0);
                self.edges.extend(darts.iter().map(|dart| dart.edge().0));
                if self.given.remove(&self.edges[..]) {
                    trail.spend(darts.len());
                    continue;
                }
            }
            self.query.write(start, darts, trail);
            return Step::Found;
        }
        Step::Paused
    }
}
