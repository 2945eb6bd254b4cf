//! The rules about bounds on length.

use super::rules::{Rule, Rules};
use crate::distance::{Ends, UNREACHED, least_distance};
use crate::graph::{Neighbor, Vertex, block_of, drop_even_blocks};
use crate::plan::ask::Ask;
use crate::query::{Class, Goal, Kind, Part};
use crate::reduce::Problem;

pub fn tighten_lengths(problem: &mut Problem, ask: Ask, used: &mut Rules) {
    problem.parity = parity(problem);
    if let Some(max) = problem.max_length.take() {
        tighten_max(problem, max, used);
    }
    if ask.is_order() && !problem.is_all_paths {
        keep_to_blocks_of_anchor(problem, used);
    }
    if is_kind_loose(problem) {
        problem.conditions.remove(Class::Chordless);
        problem.conditions.remove(Class::Rings);
        used.add(Rule::LooseKind);
    }
    let is_ordered_by_length = ask.is_order() && !problem.is_weighted;
    if problem.has_min_length() || is_ordered_by_length {
        problem.least_length = least_length(problem, ask, is_ordered_by_length);
    }
    if problem.has_min_length() {
        tighten_min(problem, used);
    }
}

/// The length of every result modulo 2, if the graph is bipartite and that is the same for all.
fn parity(problem: &Problem) -> Option<u32> {
    if problem.is_all_paths {
        return None;
    }
    let sides = problem.graph.sides()?;
    let Goal::Paths(_, targets) = &problem.goal else { return Some(0) };
    let side_of = |ends: &[Vertex]| {
        Some(sides[*ends.first()?]).filter(|&side| ends.iter().all(|&v| sides[v] == side))
    };
    Some(u32::from(side_of(problem.goal.sources())? != side_of(targets)?))
}

fn tighten_max(problem: &mut Problem, max: u32, used: &mut Rules) {
    let rounded = problem.rounded_down(max);
    // The blocks of a directed graph take long to find, and its searches drop the bound themselves.
    let looks_at_blocks = problem.goal == Goal::Cycles && max > 0 && !problem.graph.is_directed();
    let is_loose = rounded >= problem.longest()
        || (looks_at_blocks
            && !problem.graph.has_block_over(rounded + u32::from(problem.parity.is_some())));
    if !is_loose || rounded == 0 {
        problem.max_length = Some(rounded);
    }
    if is_loose {
        used.add(Rule::LooseLength);
    } else if rounded < max {
        used.add(Rule::Parity);
    }
}

/// An order would else look ever further for more cycles through a vertex of a small block.
fn keep_to_blocks_of_anchor(problem: &mut Problem, used: &mut Rules) {
    let Some(anchor) = problem.goal.anchor() else { return };
    let owners = problem.graph.cyclic_owners();
    let size = |next: &Neighbor| match block_of(&problem.graph, owners, next.dart.edge()) {
        Some(block) if block.edge_count > 1 => block.owned + 1,
        _ => (next.vertex == anchor).into(),
    };
    let most = problem.graph.outgoing(anchor).iter().map(size).max().unwrap_or(0);
    if most == 0 {
        problem.part = Part::none();
        used.add(Rule::NoCycle);
    }
    problem.most_length = most;
}

/// A chord, or a short cut, would close a cycle that is shorter than any in the graph.
fn is_kind_loose(problem: &Problem) -> bool {
    let is_short = problem.longest() <= 4 && !problem.is_all_paths;
    if matches!(problem.conditions.kind(), Kind::Simple | Kind::Basis) || !is_short {
        return false;
    }
    let graph = &problem.graph;
    let girth = if graph.is_plain() { 3 + u32::from(graph.sides().is_some()) } else { 0 };
    problem.longest() + if problem.goal.is_cycles() { 0 } else { 2 } <= girth
}

fn tighten_min(problem: &mut Problem, used: &mut Rules) {
    let rounded = problem.rounded_down(problem.min_length + u32::from(problem.parity.is_some()));
    if rounded <= problem.least_length {
        problem.min_length = problem.plain_min_length();
        used.add(Rule::LooseMinimum);
        return;
    } else if rounded > problem.min_length {
        used.add(Rule::Parity);
    }
    problem.min_length = rounded;
    if rounded > problem.longest() || lacks_odd_cycle(problem) {
        problem.part = Part::none();
        used.add(Rule::NoLength);
    }
}

/// Whether a cycle would have to be odd, and pass all of a block, where no such block has one.
fn lacks_odd_cycle(problem: &Problem) -> bool {
    let min = problem.min_length;
    if !problem.goal.is_cycles()
        || problem.max_length.is_some()
        || min.is_multiple_of(2)
        || min <= 3
        || problem.graph.has_block_over(min)
    {
        return false;
    }
    let mut owners = problem.graph.cyclic_owners().to_vec();
    drop_even_blocks(&problem.graph, &mut owners);
    !owners.iter().any(|block| block.edge_count > 1 && block.owned + 1 == min)
}

/// A lower bound on the length of a result. It is exact where that pays: for an order, which starts
/// there, and to rid the states of a `min_length`, which makes them carry lengths.
fn least_length(problem: &Problem, ask: Ask, is_ordered_by_length: bool) -> u32 {
    let plain = match &problem.goal {
        _ if problem.is_all_paths => return problem.plain_min_length(),
        Goal::Paths(..) => 0,
        _ if !problem.graph.is_plain() => 1 + u32::from(problem.parity.is_some()),
        _ => 3 + u32::from(problem.parity.is_some()),
    };
    let wanted = if is_ordered_by_length && problem.goal != Goal::Cycles {
        plain..problem.longest() + 1
    } else if matches!(ask, Ask::Tally(_) | Ask::Sample | Ask::Longest)
        && problem.min_length > plain
    {
        problem.min_length - 1..problem.min_length
    } else {
        return plain;
    };
    match &problem.goal {
        Goal::Paths(_, targets) => {
            let ends = Ends { sources: problem.goal.sources(), targets };
            least_distance(&problem.graph, ends, None, wanted.end.min(UNREACHED), &mut 0)
        }
        _ => shortest_cycle(problem, wanted).unwrap_or(plain),
    }
}

/// Its length, or the end of `wanted` if that is less. `None` if it is not above the start of
/// `wanted`, or would take long to find.
fn shortest_cycle(problem: &Problem, wanted: std::ops::Range<u32>) -> Option<u32> {
    let Problem { graph, goal, .. } = problem;
    let roots =
        goal.anchor().map_or(0..graph.vertex_count() as u32, |anchor| anchor.0..anchor.0 + 1);
    let mut least = wanted.end;
    let mut steps = 0;
    for root in roots.map(Vertex) {
        for next in
            graph.leaving(root).filter(|next| goal.toward().is_none_or(|v| v == next.vertex))
        {
            let back = Ends { sources: &[next.vertex], targets: &[root] };
            least = 1 + least_distance(graph, back, Some(next.dart.edge()), least - 1, &mut steps);
            if least <= wanted.start || steps > 32 * graph.size() {
                return None;
            }
        }
    }
    Some(least)
}
