//! What a problem asks of a result as the user has it, in terms of its two legs. The leg that grows
//! `Out` leads to a target, and the one that grows `In` leads back to a source.

use std::sync::Arc;

use crate::graph::{Dart, Direction, Edge, In, Out, Vertex};
use crate::query::{Reading, Side};
use crate::reduce::{Problem, Stages};

/// Edges, and the costs of a budget.
pub type Costs = [u64; 2];
pub const BY_LENGTH: usize = 0;
pub const BY_BUDGET: usize = 1;
pub const NO_LIMIT: u64 = u64::MAX - 1;

pub struct Course {
    pub problem: Problem,
    pub stages: Stages,
    pub limits: Costs,
    /// Whether each edge may be in a path, or in a cycle of three edges or more.
    pub is_open: Vec<bool>,
    /// Where each leg may end, in order. Both ends of a cycle are its root.
    pub ends: [Arc<[Vertex]>; 2],
    /// The one vertex at which a leg must end, if there is one. No leg passes that.
    pub fixed: [Option<Vertex>; 2],
    pub is_cycles: bool,
}

impl Course {
    /// Results have only these edges.
    pub fn new(problem: &Problem, edges: &[Edge]) -> Self {
        let goal = &problem.goal;
        let mut is_open = vec![false; problem.graph.edge_count()];
        for &edge in edges {
            is_open[edge] = problem.may_use(edge);
        }
        let length = problem.max_length.map(|max| problem.asked_length(max).into());
        let budget = problem.conditions.budget().map(|budget| budget.limit);
        let mut course = Self {
            problem: problem.clone(),
            stages: Stages::as_asked(problem),
            limits: [length, budget].map(|limit| limit.unwrap_or(NO_LIMIT)),
            is_open,
            ends: [goal.targets().into(), goal.sources().into()],
            fixed: [None; 2],
            is_cycles: problem.asks_for_cycles(),
        };
        if !goal.is_cycles() {
            course.fixed[Out] = goal.targets().first().copied().filter(|_| !goal.passes_targets());
            course.fixed[In] =
                goal.sources().first().copied().filter(|_| goal.sources().len() == 1);
        } else if problem.is_all_paths {
            let all = problem.graph.vertices().take(problem.asked_vertex_count()).collect();
            course.ends = [Arc::clone(&all), all];
        } else if let Some(root) = goal.anchor() {
            course.set_root(root);
        }
        course
    }

    pub fn set_root(&mut self, root: Vertex) {
        self.ends = [[root].into(), [root].into()];
        self.fixed = [Some(root); 2];
    }

    /// Whether a leg may end at a vertex in a stage.
    #[inline]
    pub fn may_end(&self, side: Direction, v: Vertex, stage: u32) -> bool {
        let fits = match side {
            Out => self.stages.is_final(v, stage),
            In => stage == self.stages.first(v),
        };
        fits && self.ends[side].binary_search(&v).is_ok()
    }

    /// Whether a result may walk a dart.
    #[inline]
    pub fn allows(&self, dart: Dart) -> bool {
        self.is_open[dart.edge()] && self.suits_goal(dart)
    }

    /// False for a dart that leaves the anchor by another edge than the goal names.
    #[inline]
    pub fn suits_goal(&self, dart: Dart) -> bool {
        let Problem { graph, goal, .. } = &self.problem;
        goal.toward()
            .is_none_or(|v| v == graph.head(dart) || goal.anchor() != Some(graph.tail(dart)))
    }

    /// The stages in which a leg can be after it has grown by a dart, which is as results walk it.
    #[inline]
    pub fn stages_after(
        &self,
        side: Direction,
        stage: u32,
        dart: Dart,
    ) -> impl Iterator<Item = u32> {
        let forward = (side == Out).then(|| self.stages.after(stage, dart));
        let backward = (side == In).then(|| self.stages.before(stage, dart));
        forward.flatten().into_iter().chain(backward.into_iter().flatten())
    }

    #[inline]
    pub fn costs(&self, edge: Edge) -> Costs {
        [1, self.problem.conditions.cost(edge)]
    }

    /// Whether some darts are too few, or too light, for a result.
    pub fn falls_short(&self, darts: &[Dart]) -> bool {
        let Problem { conditions, min_length, .. } = &self.problem;
        let least = conditions.total(Side::AtLeast);
        (darts.len() as u32) < self.problem.asked_length(*min_length)
            || least.is_some_and(|total| !total.accepts(darts.iter().map(|dart| dart.edge())))
    }

    /// Whether a path or cycle within the limits is a result, in any of its readings.
    pub fn accepts(&self, reading: &mut Reading) -> bool {
        let Problem { graph, conditions, readings, .. } = &self.problem;
        if let Some(readings) = readings {
            readings.turn_to_first(reading);
        }
        !self.falls_short(&reading.darts) && conditions.accept(graph, reading.start, &reading.darts)
    }
}

/// A dart by which a leg grows, as results walk it.
#[inline]
pub fn as_walked(side: Direction, dart: Dart) -> Dart {
    if side == Out { dart } else { dart.reversed() }
}

#[inline]
pub fn sum(one: Costs, other: Costs) -> Costs {
    [BY_LENGTH, BY_BUDGET].map(|metric| one[metric].saturating_add(other[metric]))
}
