//! The first edges that may have results, for a problem that has a search for each.

use std::ops::Range;

use super::temporal::Pieces;
use crate::distance::{UNREACHED, distances};
use crate::graph::{Dart, Edge, In, Out, shares_block};
use crate::query::{Class, Stop};
use crate::reduce::{Problem, RuleWalks};
use crate::work::{Outcome, Trail};

pub struct FirstEdge {
    pub dart: Dart,
    /// The edges that its results can use, if those are known.
    pub edges: Option<Vec<Edge>>,
}

pub enum FirstEdges {
    InTime(Box<Pieces>),
    Darts {
        keys: Range<u32>,
        /// For cycles with stops: the length of the shortest closed walk by each vertex and one stop.
        by_stop: Vec<u32>,
        rule_walks: Option<Box<RuleWalks>>,
    },
}

impl FirstEdges {
    pub fn new(problem: &Problem, trail: &mut Trail) -> Self {
        let Problem { graph, conditions, .. } = problem;
        let keys = problem.first_edges();
        if conditions.has(Class::Step) {
            let mut pieces = Box::new(Pieces::new(problem));
            pieces.take(keys);
            return Self::InTime(pieces);
        }
        let mut by_stop = Vec::new();
        if let Some(stops) = conditions.stops()
            && problem.goal.is_cycles()
        {
            let v = match &stops.list[0] {
                Stop::Vertex(v) => *v,
                Stop::Edges(edges) => graph.ends(edges[0])[0],
            };
            trail.spend(2 * graph.size());
            let [out, back] =
                [Out, In].map(|direction| distances(graph, [v], |u| graph.onward(direction, u)));
            by_stop = out.iter().zip(back).map(|(out, back)| out + back).collect();
        }
        let keys = keys.start..keys.end.min(problem.key_of_lone_vertices());
        Self::Darts { keys, by_stop, rule_walks: RuleWalks::new(problem).map(Box::new) }
    }

    /// The next one, or else a pause or the end.
    pub fn next(&mut self, problem: &Problem, trail: &mut Trail) -> Result<FirstEdge, Outcome> {
        match self {
            Self::InTime(pieces) => match pieces.advance(trail) {
                Outcome::Found => {
                    let dart = |position: u32| pieces.rules.timeline.darts[position as usize];
                    let edges = pieces.events.iter().map(|&position| dart(position).edge());
                    Ok(FirstEdge {
                        dart: dart(pieces.opening.position),
                        edges: Some(edges.collect()),
                    })
                }
                outcome => Err(outcome),
            },
            Self::Darts { keys, by_stop, rule_walks } => {
                while !trail.pause_before(0) {
                    let dart = Dart(keys.next().ok_or(Outcome::Done)?);
                    trail.spend(1);
                    if !may_open(problem, by_stop, dart) {
                        continue;
                    }
                    let walks = rule_walks.as_mut();
                    let edges =
                        walks.and_then(|walks| walks.find(dart, trail).then(|| walks.edges()));
                    let head = problem.graph.head(dart);
                    let may_end = head == problem.graph.tail(dart) || !problem.goal.is_cycles();
                    if may_end || edges.as_ref().is_none_or(|edges| !edges.is_empty()) {
                        return Ok(FirstEdge { dart, edges });
                    }
                }
                Err(Outcome::Paused)
            }
        }
    }
}

fn may_open(problem: &Problem, by_stop: &[u32], dart: Dart) -> bool {
    let Problem { graph, goal, conditions, .. } = problem;
    let most = problem.max_length.unwrap_or(UNREACHED - 1);
    let tail = graph.tail(dart);
    let head = graph.head(dart);
    let suits_goal = || match goal.is_cycles() {
        true => tail == head || shares_block(graph.cyclic_owners(), tail, head),
        false => tail != head,
    };
    let starts_lowest = problem.readings.as_ref().is_some_and(|it| it.are_all_alike());
    (dart.is_forward() || !(graph.is_directed() || tail == head))
        && (!starts_lowest || tail <= head)
        && !problem.avoids(dart.edge())
        && conditions
            .pattern()
            .is_none_or(|pattern| pattern.to_end(pattern.step(0, dart), head) < most)
        && by_stop.get(head.0 as usize).is_none_or(|&length| length <= most)
        && suits_goal()
}
