//! The path that is grown from an edge, and the steps that it allows its two tips.

use super::clock::Clock;
use super::course::{Costs, Course, as_walked, sum};
use crate::graph::{Dart, Direction, In, Neighbor, Out, Vertex};
use crate::query::Reading;

#[derive(Clone, Copy, Default)]
pub struct Tip {
    pub vertex: Vertex,
    pub stage: u32,
    pub clock: Clock,
    /// True if its leg has ended.
    pub is_done: bool,
}

impl Tip {
    /// Those of one dart, if it can be walked from a stage.
    #[inline]
    pub fn around(course: &Course, dart: Dart, stage: u32) -> Option<[Self; 2]> {
        let Course { problem, stages, fixed, .. } = course;
        let next_stage = stages.after(stage, dart)?;
        let clock = Clock::at(course, dart.edge());
        let ends =
            [(Out, problem.graph.head(dart), next_stage), (In, problem.graph.tail(dart), stage)];
        let tip = |(side, vertex, stage): (Direction, _, _)| Self {
            vertex,
            stage,
            clock,
            is_done: Some(vertex) == fixed[side],
        };
        Some(ends.map(tip))
    }
}

/// How a tip grows: by a dart, into a stage. Without one, its leg ends.
pub type Move = Option<(Dart, u32)>;

#[derive(Clone, Copy, Default)]
pub struct State {
    pub tips: [Tip; 2],
    pub spent: Costs,
}

/// A vertex that one leg must not pass: in one stage, or in any.
#[derive(Clone, Copy)]
pub struct Bar {
    pub side: Direction,
    pub vertex: Vertex,
    pub stage: Option<u32>,
}

pub struct Path {
    pub state: State,
    first: Dart,
    /// Each move so far, with its side and the state before it.
    moves: Vec<(Direction, Move, State)>,
    /// The fixed ends are not counted here, nor in `touching`.
    is_on_path: Vec<bool>,
    /// For chordless results, and else empty: the edges from each vertex to the path, and to each
    /// fixed end.
    touching: Vec<u32>,
    to_ends: [Vec<u32>; 2],
    /// What a branch of the search keeps each leg away from.
    pub bars: Vec<Bar>,
    pub steps: u64,
}

impl Path {
    pub fn new(course: &Course) -> Self {
        let graph = &course.problem.graph;
        let counted =
            if course.problem.conditions.is_chordless() { graph.vertex_count() } else { 0 };
        Self {
            state: State::default(),
            first: Dart(0),
            moves: Vec::new(),
            is_on_path: vec![false; graph.vertex_count()],
            touching: vec![0; counted],
            to_ends: [vec![0; counted], vec![0; counted]],
            bars: Vec::new(),
            steps: 0,
        }
    }

    /// Takes note of the course's fixed ends, or forgets them.
    pub fn set_ends(&mut self, course: &Course, are_there: bool) {
        for (counts, end) in self.to_ends.iter_mut().zip(course.fixed) {
            for next in end.iter().flat_map(|&end| course.problem.graph.neighbors(end)) {
                if let Some(count) = counts.get_mut(next.vertex.0 as usize) {
                    *count = if are_there { *count + 1 } else { 0 };
                }
            }
        }
    }

    /// Becomes one dart, which is no loop and is walked from a stage, unless no result has that.
    pub fn start(&mut self, course: &Course, dart: Dart, stage: u32) -> bool {
        let fixed = course.fixed;
        let Some(tips) = Tip::around(course, dart, stage) else { return false };
        let is_fit = |side: Direction| {
            let Tip { vertex, stage, is_done, .. } = tips[side];
            let is_next_to_end = u32::from(tips[side.opposite()].is_done);
            match is_done {
                true => course.may_end(side, vertex, stage),
                false => {
                    Some(vertex) != fixed[side.opposite()]
                        && !self.has_chord(course, side, vertex, 0, is_next_to_end)
                }
            }
        };
        if !(is_fit(Out) && is_fit(In)) {
            return false;
        }
        self.first = dart;
        self.state = State { tips, spent: course.costs(dart.edge()) };
        for tip in tips.into_iter().filter(|tip| !tip.is_done) {
            self.mark(course, tip.vertex, true);
        }
        true
    }

    /// Undoes `start`, and all that came after.
    pub fn clear(&mut self, course: &Course) {
        self.back_up(course, 0);
        self.bars.clear();
        for tip in self.state.tips.into_iter().filter(|tip| !tip.is_done) {
            self.mark(course, tip.vertex, false);
        }
    }

    fn mark(&mut self, course: &Course, v: Vertex, is_there: bool) {
        self.is_on_path[v] = is_there;
        if !self.touching.is_empty() {
            let neighbors = course.problem.graph.neighbors(v);
            for next in neighbors {
                let count = &mut self.touching[next.vertex];
                *count = if is_there { *count + 1 } else { *count - 1 };
            }
            self.steps += neighbors.len() as u64 / 2;
        }
    }

    /// Whether a vertex of a leg has more edges than so many to the path, or to the other end.
    #[inline]
    fn has_chord(
        &self,
        course: &Course,
        side: Direction,
        v: Vertex,
        to_path: u32,
        to_end: u32,
    ) -> bool {
        !self.touching.is_empty()
            && (self.touching[v] > to_path
                || (!course.is_cycles && self.to_ends[side.opposite()][v] > to_end))
    }

    /// Whether a leg must go to its fixed end from a vertex, since that edge would else be a chord.
    #[inline]
    fn must_close(&self, course: &Course, side: Direction, v: Vertex) -> bool {
        let Some(&edges) = self.to_ends[side].get(v.0 as usize) else { return false };
        let graph = &course.problem.graph;
        let first = as_walked(side, self.first);
        let has_come_from_end =
            graph.head(first) == v && Some(graph.tail(first)) == course.fixed[side];
        edges > has_come_from_end.into()
    }

    /// The tip after a step into a stage, if that is allowed. `from` may be further on a leg than
    /// the path has come.
    #[inline]
    pub fn step(
        &self,
        course: &Course,
        side: Direction,
        from: Tip,
        next: Neighbor,
        stage: u32,
    ) -> Option<Tip> {
        let Neighbor { vertex, dart } = next;
        let is_done = Some(vertex) == course.fixed[side];
        let is_free = if is_done {
            dart.edge() != self.first.edge() && course.may_end(side, vertex, stage)
        } else {
            let is_from_path = self.is_on_path[from.vertex].into();
            !self.is_on_path[vertex]
                && vertex != from.vertex
                && Some(vertex) != course.fixed[side.opposite()]
                && !self.has_chord(course, side, vertex, is_from_path, 0)
                && !self.must_close(course, side, from.vertex)
                && !self.bars.iter().any(|bar| {
                    bar.vertex == vertex
                        && bar.side == side
                        && bar.stage.is_none_or(|it| it == stage)
                })
        };
        if !is_free || !course.allows(as_walked(side, dart)) {
            return None;
        }
        let other = self.state.tips[side.opposite()].clock;
        let clock = from.clock.after(course, side, dart.edge(), other)?;
        Some(Tip { vertex, stage, clock, is_done })
    }

    /// Makes a move, if the path allows it.
    pub fn push(&mut self, course: &Course, side: Direction, next: Move) -> bool {
        let before = self.state;
        self.steps += 4;
        if let Some((dart, stage)) = next {
            let neighbor = Neighbor { dart, vertex: course.problem.graph.head(dart) };
            let Some(tip) = self.step(course, side, before.tips[side], neighbor, stage) else {
                return false;
            };
            self.state.tips[side] = tip;
            self.state.spent = sum(before.spent, course.costs(dart.edge()));
            if !tip.is_done {
                self.mark(course, tip.vertex, true);
            }
        } else {
            self.state.tips[side].is_done = true;
        }
        self.moves.push((side, next, before));
        true
    }

    /// The number of moves so far.
    pub fn len(&self) -> usize {
        self.moves.len()
    }

    /// Takes back all moves but so many.
    pub fn back_up(&mut self, course: &Course, len: usize) {
        while self.moves.len() > len
            && let Some((side, next, before)) = self.moves.pop()
        {
            let tip = self.state.tips[side];
            if next.is_some() && !tip.is_done {
                self.mark(course, tip.vertex, false);
            }
            self.state = before;
        }
    }

    pub fn read(&self, reading: &mut Reading) {
        let of_leg = |leg: Direction| {
            let moves = self.moves.iter().filter(move |&&(side, ..)| side == leg);
            moves.filter_map(move |&(_, next, _)| Some(as_walked(leg, next?.0)))
        };
        reading.start = self.state.tips[In].vertex;
        reading.darts.clear();
        reading.darts.extend(of_leg(In).rev().chain([self.first]).chain(of_leg(Out)));
    }
}
