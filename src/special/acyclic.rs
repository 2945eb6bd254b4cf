//! Lists the paths of an acyclic graph. No vertex is ever blocked, and no step is in vain unless
//! both bounds on length bind.

use crate::graph::{Edge, Output, UNREACHED};
use crate::query::{Dag, Query};
use crate::work::{Lister, Step, Trail};

#[derive(Clone, Copy)]
struct Arc {
    item: u32,
    /// The arcs that can follow it.
    first: u32,
    end: u32,
    /// The fewest and the most arcs from its tail to the end, if it is the first of them.
    least: u32,
    most: u32,
}

/// Some arcs of one node that are still to be tried, after so many items of the trail.
#[derive(Clone, Copy)]
struct Untried {
    first: u32,
    end: u32,
    trail_len: u32,
}

pub struct AcyclicPaths {
    arcs: Vec<Arc>,
    stack: Vec<Untried>,
    /// The most items that the trail may have.
    longest: u32,
}

impl AcyclicPaths {
    pub fn new(query: &Query, dag: &Dag, trail: &mut Trail) -> Self {
        let graph = &query.graph;
        let item = |edge: Edge| match query.output {
            Output::Nodes if (edge.0 as usize) < graph.edge_count() => graph.ends(edge)[1].0,
            _ => query.source_by(edge).map_or(edge.0, |source| source.0),
        };
        let arcs = dag.arcs.iter().map(|arc| {
            let (onward, [least, most]) = (dag.places(arc.to), dag.lengths[arc.to as usize]);
            let (first, end) = (onward.start as u32, onward.end as u32);
            Arc { item: item(arc.edge), first, end, least: least + 1, most: most + 1 }
        });
        trail.truncate(0);
        trail.reserve(dag.prefix.len() + 1 + dag.lengths[dag.top() as usize][1] as usize);
        dag.start.into_iter().for_each(|v| trail.push(v.0));
        dag.prefix.iter().for_each(|&edge| trail.push(item(edge)));
        let (places, trail_len) = (dag.places(dag.top()), trail.len() as u32);
        let top = Untried { first: places.start as u32, end: places.end as u32, trail_len };
        Self {
            arcs: arcs.collect(),
            stack: Vec::from_iter((!places.is_empty()).then_some(top)),
            longest: query
                .max_length
                .map_or(UNREACHED, |max| 1 + max + u32::from(query.has_sink())),
        }
    }
}

impl Lister for AcyclicPaths {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        while !trail.pause_before(0) {
            let Some(mut untried) = self.stack.pop() else { return Step::Done };
            trail.truncate(untried.trail_len as usize);
            while untried.first < untried.end {
                let (arc, len) = (self.arcs[untried.first as usize], untried.trail_len);
                untried.first += 1;
                trail.spend(1);
                if len + arc.least > self.longest || ((len + arc.most) as usize) < trail.shortest {
                    continue;
                }
                // Pushing and taking back is faster than a test that the processor cannot predict.
                let depth = self.stack.len();
                self.stack.push(untried);
                self.stack.truncate(depth + usize::from(untried.first < untried.end));
                trail.push(arc.item);
                if arc.first == arc.end {
                    return Step::Found;
                }
                untried = Untried { first: arc.first, end: arc.end, trail_len: len + 1 };
            }
        }
        Step::Paused
    }
}
