//! Depth-first search for the sequences of vertices that results have.
//!
//! Each level of the search keeps its `choices` among the arcs of its bundle. When the search is
//! fruitless it measures each vertex's latest departure around the path, as the pruned search does.

use std::ops::Range;

use super::bundles::{Bundle, Bundles, HEAD, ROOT};
use super::choices::{Choice, follow, follow_with_mirrors};
use super::lone_arcs::LoneArcs;
use super::pieces::Pieces;
use crate::graph::{Dart, Departures, Vertex};
use crate::query::Query;
use crate::work::{Step, Trail};

#[derive(Clone, Copy, Default)]
pub struct Level {
    member: u32,
    /// The bundles from there that are still to be tried.
    pub(super) next: u32,
    pub(super) last: u32,
    /// Its choices.
    pub start: u32,
    pub end: u32,
    /// The bundle that led here.
    bundle: u32,
    is_huge: bool,
    /// True if this level, and each before it, has just one choice.
    pub is_fixed: bool,
}

pub struct Sequences {
    pub(super) pieces: Pieces,
    pub(super) piece: Bundles,
    lone_arcs: LoneArcs,
    /// The results without an edge that are still to come.
    lone: Vec<Vertex>,
    /// The sequence in hand starts at `root`. Level 0 stands there, and each other is one edge.
    pub root: Vertex,
    /// They are `levels[..depth]`.
    pub(super) levels: Vec<Level>,
    pub(super) depth: usize,
    pub choices: Vec<Choice>,
    /// The choices of the last level that end a result.
    pub results: Range<u32>,
    /// So many levels are as they were when the caller last set this.
    pub unchanged: usize,
    /// Whether there is more to a result than that it is at an end: stops, or being the first
    /// reading.
    has_stops: bool,
    has_several_readings: bool,
    /// True for undirected cycles.
    has_mirrors: bool,
    departures: Departures,
    /// The departures rely on the vertices of so many levels being blocked.
    settled: usize,
    fruitless: usize,
}

impl Sequences {
    /// Whether it can keep all of a query's conditions. It passes stops by a test at the end.
    pub fn applies(query: &Query) -> bool {
        query.timing().is_some()
            && query.pattern().is_none()
            && query.range.is_none()
            && query.max_weight.is_none()
            && !query.is_chordless()
    }

    /// It has no first edges until it is given some.
    pub fn new(query: &Query) -> Self {
        let (piece, lone, root, levels, choices, results, departures) = Default::default();
        Self {
            pieces: Pieces::new(query),
            piece,
            lone,
            root,
            levels,
            choices,
            results,
            unchanged: 0,
            depth: 0,
            lone_arcs: LoneArcs::default(),
            has_stops: query.stops.is_some(),
            has_several_readings: query.has_several_readings(),
            has_mirrors: query.is_cycles() && !query.graph.is_directed(),
            departures,
            settled: 0,
            fruitless: 0,
        }
    }

    /// Once it is done: turns to the results with these keys.
    pub fn take(&mut self, keys: Range<u32>) {
        if keys.contains(&self.pieces.rules.timeline.len()) {
            self.lone = self.pieces.rules.query.lone_vertices();
        }
        self.pieces.take(keys);
    }

    /// The number of edges in the sequence.
    #[inline]
    pub fn length(&self) -> usize {
        self.depth - 1
    }

    #[inline]
    pub fn levels(&self) -> &[Level] {
        &self.levels[..self.depth]
    }

    #[inline]
    pub fn vertex(&self, level: usize) -> Vertex {
        if level == 0 {
            self.root
        } else {
            self.piece.members[self.levels[level].member as usize].vertex
        }
    }

    #[inline]
    pub fn dart(&self, choice: u32) -> Dart {
        self.pieces.rules.timeline.darts[self.choices[choice as usize].position as usize]
    }

    /// The number of the sequence's results, if that fits.
    #[inline]
    pub fn small_count(&self) -> Option<u64> {
        let (last, Range { start, end }) = (&self.levels[self.length()], self.results.clone());
        let earlier = if start > last.start { self.choices[start as usize - 1].sum } else { 0 };
        (!last.is_huge).then(|| self.choices[end as usize - 1].sum - earlier)
    }

    /// Works until there is a sequence that has results.
    #[inline]
    pub fn advance(&mut self, trail: &mut Trail) -> Step {
        loop {
            if trail.pause_before(0) {
                return Step::Paused;
            }
            if self.lone_arcs.is_at_work() {
                if self.lone_arcs.advance(trail) == Step::Done {
                    self.depth = 0;
                }
                continue;
            }
            match self.search(trail) {
                Step::Done => {}
                step => return step,
            }
            if let Some(step) = self.open(trail) {
                return step;
            }
        }
    }

    /// Starts on the next piece, or has a step to report.
    #[inline(never)]
    pub(super) fn open(&mut self, trail: &mut Trail) -> Option<Step> {
        let step = self.pieces.advance(trail);
        if step == Step::Paused || (step == Step::Done && self.lone.is_empty()) {
            return Some(step);
        }
        let size = self.pieces.events.len() + 2;
        if self.levels.len() < size {
            self.levels.resize(size, Level::default());
            self.choices.resize(size * if self.has_mirrors { 3 } else { 1 }, Choice::START);
        }
        self.levels[0] = Level {
            member: ROOT,
            last: u32::from(step == Step::Found),
            end: 1,
            is_fixed: true,
            ..Level::default()
        };
        if step == Step::Done {
            (self.root, self.results, self.depth) = (self.lone.pop()?, 0..1, 1);
            return Some(Step::Found);
        }
        trail.spend(4 * size);
        if self.piece.load(&self.pieces) {
            self.departures.reset(self.piece.members.len(), self.pieces.rules.timing.gap());
            (self.root, self.depth, self.settled, self.fruitless) =
                (self.pieces.opening.root, 1, 0, 0);
            let is_one_way = !self.has_several_readings
                || (self.pieces.rules.timing.is_strict && !self.has_mirrors);
            if trail.unseen.is_some()
                && is_one_way
                && !self.has_stops
                && self.pieces.opening.end.is_some()
            {
                self.lone_arcs.load(&self.piece, &self.pieces);
            }
        }
        None
    }

    #[inline(always)]
    pub(super) fn is_open(&self, bundle: &Bundle) -> bool {
        !self.piece.members[bundle.to as usize].is_on_path
            & (self.depth as u32 + bundle.hops <= self.pieces.rules.most + 1)
    }

    #[inline(always)]
    pub(super) fn search(&mut self, trail: &mut Trail) -> Step {
        let patience = 64 + 8 * self.pieces.events.len();
        while self.depth > 0 {
            let level = &self.levels[self.depth - 1];
            let (first, last, ready) =
                (level.next, level.last, self.choices[level.start as usize].ready);
            let mut place = first;
            let is_found = loop {
                match self.piece.bundles[..last as usize].get(place as usize) {
                    Some(bundle) if bundle.last_time >= ready => {
                        place += 1;
                        if self.is_open(bundle) {
                            break true;
                        }
                    }
                    _ => break false,
                }
            };
            self.fruitless += (place - first) as usize;
            if !is_found {
                self.back_up(trail);
                continue;
            }
            self.levels[self.depth - 1].next = place;
            if self.enter(place - 1) && self.has_results(trail.shortest) {
                trail.spend(2 * std::mem::take(&mut self.fruitless));
                return Step::Found;
            } else if self.fruitless > patience {
                trail.spend(2 * self.fruitless + self.measure());
                if trail.pause_before(0) {
                    return Step::Paused;
                }
            }
        }
        trail.spend(2 * std::mem::take(&mut self.fruitless));
        Step::Done
    }

    /// Adds a level for the bundle at a place, if any of its arcs can be taken. Says whether that
    /// is at an end.
    #[inline(always)]
    pub(super) fn enter(&mut self, place: u32) -> bool {
        let (level, bundle) = (&self.levels[self.depth - 1], &self.piece.bundles[place as usize]);
        let (gap, latest) = (self.pieces.rules.timing.gap(), self.departures.latest(bundle.to));
        let (arcs, earlier) = (
            &self.piece.arcs[bundle.start as usize..bundle.end as usize],
            level.start as usize..level.end as usize,
        );
        let (end, is_huge) = if self.has_mirrors && gap == 0 && self.depth > 1 {
            self.fruitless += 4 * arcs.len();
            let is_lower = self.piece.members[level.member as usize].vertex < self.root;
            follow_with_mirrors(
                &mut self.choices,
                earlier,
                arcs,
                latest,
                (is_lower, bundle.to == ROOT),
            )
        } else if let ([arc], 1) = (arcs, earlier.len()) {
            // In most graphs most steps have no parallel edges.
            let &Choice { ready, until, sum, .. } = &self.choices[earlier.start];
            let before = [level.start, level.end];
            self.choices[earlier.end] = Choice {
                ready: arc.time + gap,
                until: arc.until,
                sum,
                position: arc.position,
                before,
                is_mirrored: false,
            };
            (
                earlier.end
                    + usize::from(
                        (ready <= arc.time) & (arc.time <= until) & (arc.time + gap <= latest),
                    ),
                false,
            )
        } else {
            self.fruitless += (arcs.len() + earlier.len()) / 2;
            follow(&mut self.choices, earlier, arcs, (gap, latest))
        };
        let (start, end, member) =
            (level.end, end as u32, &mut self.piece.members[bundle.to as usize]);
        if start == end {
            return false;
        }
        let (is_huge, is_fixed) = (level.is_huge | is_huge, level.is_fixed & (end == start + 1));
        self.levels[self.depth] = Level {
            member: bundle.to,
            next: member.start,
            last: member.end,
            start,
            end,
            bundle: place,
            is_huge,
            is_fixed,
        };
        self.depth += 1;
        member.is_on_path = true;
        member.is_end
    }

    /// Finds the choices that end a result, at an end. `shortest` is that of the trail.
    #[inline(always)]
    pub(super) fn has_results(&mut self, shortest: usize) -> bool {
        let last = &self.levels[self.length()];
        self.results = last.start..last.end;
        if self.has_several_readings
            && (self.choices[last.start as usize].ready == self.choices[1].ready
                || (self.has_mirrors && self.depth == 3))
        {
            self.drop_later_readings();
        }
        let len = self.depth + usize::from(self.pieces.opening.end.is_none());
        len >= shortest && !self.results.is_empty() && (!self.has_stops || self.passes_stops())
    }

    #[inline(never)]
    fn passes_stops(&self) -> bool {
        let (Bundles { members, bundles, .. }, levels) = (&self.piece, self.levels());
        // A cycle comes back to its root, and one of two edges may pass a stop twice.
        let vertices = levels[usize::from(self.pieces.rules.is_cycles)..]
            .iter()
            .filter(|level| members[level.member as usize].is_stop);
        let stops = || levels[1..].iter().filter_map(|level| bundles[level.bundle as usize].stop);
        let repeated = usize::from(stops().count() == 2 && stops().next() == stops().next_back());
        self.pieces
            .rules
            .query
            .stops
            .as_ref()
            .is_none_or(|all| vertices.count() + stops().count() - repeated == all.list.len())
    }

    /// A result in which no time passes can be read in each way, and two undirected edges can be
    /// read from both their ends. They count only in the first reading.
    #[inline(never)]
    fn drop_later_readings(&mut self) {
        let (rules, length, root) = (&self.pieces.rules, self.length(), self.root);
        let (is_directed, opening) = (rules.query.graph.is_directed(), self.dart(1).edge());
        let is_first = if rules.is_cycles {
            (1..length).all(|level| root < self.vertex(level))
                && (is_directed || length < 3 || self.vertex(1) < self.vertex(length - 1))
        } else {
            root < self.vertex(length)
        };
        let is_pair = rules.is_cycles && !is_directed && length == 2;
        let is_later = |&choice: &u32| {
            (is_pair && !is_first)
                || self.choices[choice as usize].ready == self.choices[1].ready
                    && (!is_first || (is_pair && self.dart(choice).edge() <= opening))
        };
        self.results.start += self.results.clone().take_while(is_later).count() as u32;
    }

    #[inline(always)]
    pub(super) fn back_up(&mut self, trail: &mut Trail) {
        self.depth -= 1;
        self.unchanged = self.unchanged.min(self.depth);
        if self.depth > 0 {
            let (member, members) = (self.levels[self.depth].member, &mut self.piece.members);
            members[member as usize].is_on_path = false;
            if self.depth < self.settled {
                self.settled = self.depth;
                trail.spend(self.departures.repair(member, members[member as usize].is_end, |v| {
                    members[v as usize].is_on_path
                }));
            }
        }
    }

    #[cold]
    fn measure(&mut self) -> usize {
        let Bundles { members, bundles, arcs, .. } = &self.piece;
        let unloaded = if self.departures.has_arcs() { &[][..] } else { &members[HEAD as usize..] };
        for (tail, member) in (HEAD..).zip(unloaded) {
            for bundle in &bundles[member.start as usize..member.end as usize] {
                arcs[bundle.start as usize..bundle.end as usize]
                    .iter()
                    .for_each(|arc| self.departures.add([tail, bundle.to], arc.time));
            }
        }
        (self.settled, self.fruitless) = (self.depth, 0);
        self.departures.measure(|v| members[v as usize].is_end, |v| members[v as usize].is_on_path)
    }
}
