//! Answers for an acyclic graph, in one pass in topological order. A state is just a node.

use fastrand::Rng;

use super::measure::{LARGEST, Measure, Room};
use super::reduction::terms::Halt;
use super::sweep::{Best, ByLength, Value};
use super::{Natural, Per, Resources};
use crate::graph::{Edge, UNREACHED};
use crate::query::{Cell, Dag, Query};

/// The paths from each node of one cell to its end.
struct Pass<S> {
    dag: Dag,
    onward: Vec<ByLength<S>>,
    /// What each arc adds to a length. All are 0 unless paths are told apart.
    steps: Vec<u32>,
    room: Room,
}

/// What a pass is for.
#[derive(Clone, Copy, Default)]
struct Needs {
    lengths: bool,
    all_nodes: bool,
    worth: bool,
}

impl<S: Value> Pass<S> {
    fn new(
        query: &Query,
        cell: &Cell,
        needs: Needs,
        resources: &mut Resources,
    ) -> Result<Self, Halt> {
        let mut steps = 0;
        let dag = Dag::of_cell(query, cell, &mut steps).ok_or(Halt::Unfit)?;
        let (lengths_bind, longest) = (dag.lengths_bind(query), dag.lengths[dag.top() as usize][1]);
        let measure = match query.weight_limits() {
            [None, None] => Measure::of_lengths(query),
            _ => Measure::of_weights(
                query,
                lengths_bind || needs.lengths,
                longest + dag.prefix.len() as u32,
            )
            .ok_or(Halt::Unfit)?,
        };
        let is_ruled = lengths_bind || measure.has_weights();
        let measures = dag
            .arcs
            .iter()
            .map(|arc| if is_ruled || needs.lengths { measure.of(query, arc.edge) } else { 0 });
        let bias = (-measures.clone().fold(0, i64::min) * i64::from(longest)).min(LARGEST);
        let room = measure.room(
            dag.prefix.iter().map(|&edge| measure.of(query, edge)).sum(),
            bias,
            is_ruled,
        );
        let (by_arc, most): (Vec<u32>, _) = (
            measures.map(|measure| measure as u32).collect(),
            if bias == 0 { room.end } else { UNREACHED },
        );
        // A value is dropped once all arcs into its node have read it, unless it is needed later.
        let mut readers = vec![u32::from(needs.all_nodes); dag.lengths.len()];
        dag.arcs.iter().for_each(|arc| readers[arc.to as usize] += 1);
        let (mut onward, mut sizes, mut bytes) =
            (vec![ByLength { shortest: bias as u32, ..ByLength::one() }], vec![0], 0);
        for node in 1..=dag.top() {
            let (mut sum, mut size) = (ByLength::<S>::default(), 0);
            for (arc, &step) in dag.arcs_of(node).iter().zip(&by_arc[dag.places(node)]) {
                let (to, worth) =
                    (arc.to as usize, if needs.worth { query.worth(arc.edge) } else { 0 });
                if !onward[to].entries.is_empty() {
                    size += sum.merge(&onward[to], (most, step, 0), 1, worth);
                }
                steps += 8 + onward[to].entries.len() as u64;
                readers[to] -= 1;
                if readers[to] == 0 {
                    (onward[to], bytes) = (ByLength::default(), bytes - sizes[to]);
                }
            }
            onward.push(sum);
            sizes.push(size);
            bytes += size;
            if bytes > resources.bytes / 2 {
                return Err(Halt::Unfit);
            } else if steps > 1 << 16 {
                resources.report(f64::from(node) / f64::from(dag.top()));
                (resources.poll)(std::mem::take(&mut steps))?;
            }
        }
        Ok(Self { dag, onward, steps: by_arc, room })
    }

    /// The wanted paths of each length.
    fn results(&self) -> impl Iterator<Item = (u32, &S)> {
        self.onward[self.dag.top() as usize]
            .iter()
            .filter(|(length, _)| self.room.contains(*length))
    }

    /// The paths from a node that have this length.
    fn get(&self, node: u32, length: u32) -> Option<&S> {
        let all = &self.onward[node as usize];
        all.entries.get(length.checked_sub(all.shortest)? as usize)
    }

    /// The edges of a result of this length. At each node it takes the first arc that `takes`
    /// accepts, which is shown the edge and the paths after it.
    fn walk(&self, mut length: u32, mut takes: impl FnMut(Edge, &S) -> bool) -> Vec<Edge> {
        let (mut edges, mut node) = (self.dag.prefix.clone(), self.dag.top());
        while node != 0 {
            let mut arcs = self
                .dag
                .places(node)
                .map(|place| (self.dag.arcs[place], length.wrapping_sub(self.steps[place])));
            let taken = arcs.find(|(arc, length)| {
                self.get(arc.to, *length).is_some_and(|rest| takes(arc.edge, rest))
            });
            let (arc, rest) = taken.expect("the paths of a node are those of its arcs");
            length = rest;
            edges.push(arc.edge);
            node = arc.to;
        }
        edges
    }
}

/// As `states::tally`.
pub fn tally(query: &Query, per: Per, resources: &mut Resources) -> Result<Vec<Natural>, Halt> {
    let graph = &query.graph;
    let entries = match per {
        Per::Query => 1,
        Per::Length => 0,
        Per::Node => graph.vertex_count(),
        Per::Edge => graph.edge_count(),
        Per::NodeByLength | Per::EdgeByLength => return Err(Halt::Unfit),
    };
    let mut counts = vec![Natural::default(); entries];
    let needs = Needs {
        lengths: per == Per::Length,
        all_nodes: matches!(per, Per::Node | Per::Edge),
        worth: false,
    };
    for cell in query.part.cells() {
        let pass = Pass::<Natural>::new(query, &cell, needs, resources)?;
        let total = Natural::sum(pass.results().map(|(_, count)| count));
        match per {
            Per::Query => counts[0].add(&total, 1),
            Per::Length => {
                for (length, count) in pass.results() {
                    let length = pass.room.length(length) - query.added_length() as usize;
                    counts.resize(counts.len().max(length + 1), Natural::default());
                    counts[length].add(count, 1);
                }
            }
            _ => {
                if let Some(source) =
                    pass.dag.start.filter(|_| per == Per::Node && !query.is_cycles())
                {
                    counts[source].add(&total, 1);
                }
                // A vertex is credited for the arcs into it.
                let mut credit = |edge: Edge, count: &Natural| match (per, query.source_by(edge)) {
                    (Per::Node, Some(source)) => counts[source].add(count, 1),
                    _ if edge.0 as usize >= graph.edge_count() => {}
                    (Per::Node, _) => counts[graph.ends(edge)[1]].add(count, 1),
                    _ => counts[edge].add(count, 1),
                };
                pass.dag.prefix.iter().for_each(|&edge| credit(edge, &total));
                credit_arcs(pass, credit, resources)?;
            }
        }
    }
    Ok(counts)
}

/// The results that use an arc are the ways to get to it times the ways on from it.
fn credit_arcs(
    pass: Pass<Natural>,
    mut credit: impl FnMut(Edge, &Natural),
    resources: &mut Resources,
) -> Result<(), Halt> {
    let Pass { dag, mut onward, steps: by_arc, room } = pass;
    // For each entry of `onward`: the ways to get to its node after which its length is wanted.
    let mut before = vec![ByLength::<Natural>::default(); onward.len()];
    let (top, mut steps) = (&onward[dag.top() as usize], 0);
    let wanted = (top.shortest..)
        .take(top.entries.len())
        .map(|length| u64::from(room.contains(length)).into());
    before[dag.top() as usize] = ByLength { shortest: top.shortest, entries: wanted.collect() };
    for node in (1..=dag.top()).rev() {
        let here = std::mem::take(&mut before[node as usize]);
        onward.pop();
        for (arc, &step) in dag.arcs_of(node).iter().zip(&by_arc[dag.places(node)]) {
            let (rest, next) = (&onward[arc.to as usize], &mut before[arc.to as usize]);
            next.shortest = rest.shortest;
            next.entries.resize(rest.entries.len(), Natural::default());
            let skipped = rest.shortest.wrapping_add(step).saturating_sub(here.shortest) as usize;
            for ((ways, rest), sum) in
                here.entries.iter().skip(skipped).zip(&rest.entries).zip(&mut next.entries)
            {
                credit(arc.edge, &ways.times(rest));
                sum.add(ways, 1);
            }
            steps += 16 * (1 + rest.entries.len());
        }
        if steps > 1 << 16 {
            resources.spend(std::mem::take(&mut steps))?;
        }
    }
    Ok(())
}

/// As `states::sample`.
pub fn sample(
    query: &Query,
    count: usize,
    rng: &mut Rng,
    resources: &mut Resources,
) -> Result<Vec<Vec<Edge>>, Halt> {
    let (mut results, mut earlier) = (Vec::new(), Natural::default());
    for cell in query.part.cells() {
        let pass = Pass::<Natural>::new(
            query,
            &cell,
            Needs { all_nodes: true, ..Needs::default() },
            resources,
        )?;
        let own = Natural::sum(pass.results().map(|(_, count)| count));
        earlier.add(&own, 1);
        results.resize(if earlier.is_zero() { 0 } else { count }, Vec::new());
        // Each draw moves to this cell with the chance that keeps it uniform over the cells so far.
        for result in &mut results {
            let mut rank = earlier.draw_below(rng);
            let mut holds_it = |count: &Natural| {
                let is_here = rank < *count;
                if !is_here {
                    rank = rank.minus(count);
                }
                is_here
            };
            if let Some((length, _)) = pass.results().find(|(_, count)| holds_it(count)) {
                *result = pass.walk(length, |_, rest| holds_it(rest));
                resources.spend(result.len())?;
            }
        }
    }
    Ok(results)
}

/// As `states::longest`.
pub fn longest(query: &Query, resources: &mut Resources) -> Result<Option<Vec<Edge>>, Halt> {
    let mut best: Option<(i128, Vec<Edge>)> = None;
    for cell in query.part.cells() {
        let pass = Pass::<Best>::new(
            query,
            &cell,
            Needs { lengths: false, all_nodes: true, worth: true },
            resources,
        )?;
        let Some((length, &Best(mut left))) = pass.results().max_by_key(|(_, best)| **best) else {
            continue;
        };
        let worth = left + pass.dag.prefix.iter().map(|&edge| query.worth(edge)).sum::<i128>();
        if best.as_ref().is_none_or(|(most, _)| worth > *most) {
            let edges = pass.walk(length, |edge, rest| {
                let is_best = rest.0 == left - query.worth(edge);
                left = if is_best { rest.0 } else { left };
                is_best
            });
            best = Some((worth, edges));
        }
    }
    Ok(best.map(|(_, edges)| edges))
}
