//! The rules about patterns.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::rules::{Rule, Rules};
use crate::distance::UNREACHED;
use crate::graph::Vertex;
use crate::query::{Alphabet, Ban, Class, Goal, Part, Pattern, Sources};
use crate::reduce::Problem;

pub fn simplify_pattern(problem: &mut Problem, used: &mut Rules) {
    let Some(pattern) = problem.conditions.pattern().cloned() else { return };
    if let Some(longest) = pattern.longest
        && longest < problem.longest()
    {
        problem.max_length = Some(longest);
        used.add(Rule::PatternLength);
    }
    // The search of a short pattern between given ends reads no other types anyway.
    if pattern.longest.is_some() && !problem.goal.is_cycles() && !problem.is_all_paths {
        return;
    }
    if (problem.goal == Goal::Cycles || problem.is_all_paths)
        && !has_matching_walk(problem, &pattern)
    {
        problem.part = Part::none();
        used.add(Rule::NoMatch);
        return;
    }
    let alphabet = Arc::new(Alphabet::of(&pattern));
    narrow_ends(problem, &pattern, &alphabet, used);
    if !alphabet.is_whole() {
        problem.ban(Ban::Unmatched(Arc::clone(&alphabet)));
        used.add(Rule::PatternTypes);
    }
    if alphabet.is_enough() && settle_lone_vertices(problem, &pattern) {
        problem.conditions.remove(Class::Pattern);
        used.add(Rule::LoosePattern);
        problem.forget_readings_of_path();
    }
}

/// False if no walk from any vertex matches. Where one does, this as a rule finds it at once, and it
/// gives up after about a pass over the graph.
fn has_matching_walk(problem: &Problem, pattern: &Pattern) -> bool {
    let graph = &problem.graph;
    let mut seen = FxHashSet::default();
    let mut stack = Vec::new();
    for start in graph.vertices() {
        stack.push((start, 0));
        while let Some((v, state)) = stack.pop() {
            if pattern.to_end(state, v) == 0 || seen.len() > graph.size() {
                return true;
            }
            let onward = graph.outgoing(v).iter();
            let onward = onward.map(|next| (next.vertex, pattern.step(state, next.dart)));
            let is_live = |&(v, state): &(Vertex, u32)| pattern.to_end(state, v) < UNREACHED;
            // Each vertex has its own turn in the first state.
            stack.extend(onward.filter(|it| it.1 != 0 && is_live(it) && seen.insert(*it)));
        }
    }
    false
}

/// The first letters of a pattern are sources, and its last letters are targets. The key of a path
/// depends on whether it can pass a target, so the targets of a part stay.
fn narrow_ends(problem: &mut Problem, pattern: &Pattern, alphabet: &Alphabet, used: &mut Rules) {
    let Goal::Paths(Sources::AnyOf(sources), targets) = &mut problem.goal else { return };
    if !problem.is_all_paths || !problem.part.is_whole() {
        return;
    }
    let before = sources.len() + targets.len();
    *sources = sources.iter().copied().filter(|&v| pattern.to_end(0, v) < UNREACHED).collect();
    *targets = targets.iter().copied().filter(|&v| alphabet.may_end_at(v)).collect();
    if sources.is_empty() || targets.is_empty() {
        problem.part = Part::none();
    }
    if sources.len() + targets.len() < before {
        used.add(Rule::PatternEnds);
    }
}

/// Says whether the paths without an edge can do without the pattern. If none of them matches, a
/// least length keeps them out.
fn settle_lone_vertices(problem: &mut Problem, pattern: &Pattern) -> bool {
    let goal = &problem.goal;
    let matches = |v: &Vertex| pattern.to_end(0, *v) == 0;
    let mut lone = goal.sources().iter().filter(|&&v| goal.may_stop_at(v));
    if problem.min_length > 0 || lone.clone().all(matches) {
        return true;
    } else if lone.any(matches) {
        return false;
    }
    problem.min_length = 1;
    true
}
