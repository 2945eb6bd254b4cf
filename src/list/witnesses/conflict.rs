//! Why two legs that were found apart make no result together. A result lacks one of the two spots
//! to blame, so the search can branch on which. That soon proves an edge unused if both its legs
//! need the same narrow pass, however far away that is.

use rustc_hash::FxHashMap;

use super::course::Course;
use super::path::{Bar, Move};
use crate::graph::Direction;

/// Two bars of which each result keeps one, if the ways meet or have a chord.
pub fn conflict(course: &Course, ways: &[Vec<Move>; 2]) -> Option<[Bar; 2]> {
    let graph = &course.problem.graph;
    let mut passed = FxHashMap::default();
    for side in Direction::BOTH {
        for &(dart, stage) in ways[side].iter().flatten() {
            let vertex = graph.head(dart);
            if Some(vertex) == course.fixed[side] {
                break;
            }
            let here = Bar { side, vertex, stage: Some(stage) };
            let in_any_stage = |bar| Bar { stage: None, ..bar };
            match passed.insert(vertex, here) {
                Some(other) if other.side != side => return Some([here, other].map(in_any_stage)),
                Some(other) if other.stage != here.stage => return Some([here, other]),
                _ => {}
            }
            // Two neighbors on one leg may follow each other on another way, so they prove nothing.
            if course.problem.conditions.is_chordless() {
                let mut near =
                    graph.neighbors(vertex).iter().filter_map(|it| passed.get(&it.vertex));
                if let Some(&other) = near.find(|other| other.side != side) {
                    return Some([here, other].map(in_any_stage));
                }
            }
        }
    }
    None
}
