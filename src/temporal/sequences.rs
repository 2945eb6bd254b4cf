//! Depth-first search for the sequences of vertices that results have.
//!
//! Each level of the search keeps its *choices*: the arcs of its bundle that can be taken in time,
//! with the number of ways to get there. The choices that can come before one are a range of the
//! last level, so a prefix sum gives that number. When the search is fruitless it measures each
//! vertex's latest departure around the path, as the pruned search does.

use std::ops::Range;

use fastrand::Rng;

use super::bundles::{Bundle, Bundles, HEAD, ROOT};
use super::pieces::Pieces;
use crate::graph::{Dart, Departures, Time, Vertex};
use crate::query::Query;
use crate::work::{Step, Trail};

#[derive(Clone, Copy, Default)]
pub struct Choice {
    /// The earliest and the latest time of the next edge.
    ready: Time,
    until: Time,
    /// The ways to take this choice or an earlier one of its level, unless the level `is_huge`.
    sum: u64,
    position: u32,
    /// The choices of the level before that it can follow.
    pub before: [u32; 2],
}

#[derive(Clone, Copy, Default)]
pub struct Level {
    member: u32,
    /// The bundles from there that are still to be tried.
    next: u32,
    last: u32,
    /// Its choices.
    pub start: u32,
    pub end: u32,
    /// The stops that have been passed, and the one that its bundle is.
    passed: u32,
    stop: Option<u32>,
    is_huge: bool,
    /// True if this level, and each before it, has just one choice.
    pub is_fixed: bool,
}

pub struct Sequences {
    pieces: Pieces,
    piece: Bundles,
    /// The results without an edge that are still to come.
    lone: Vec<Vertex>,
    /// The sequence in hand starts at `root`. Level 0 stands there, and each other is one edge.
    pub root: Vertex,
    pub levels: Vec<Level>,
    pub choices: Vec<Choice>,
    /// The choices of the last level that end a result.
    pub results: Range<u32>,
    /// So many levels are as they were when the caller last set this.
    pub unchanged: usize,
    stops: u32,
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
        let stops = query.stops.as_ref().map_or(0, |stops| stops.list.len() as u32);
        Self {
            pieces: Pieces::new(query),
            piece,
            lone,
            root,
            levels,
            choices,
            results,
            unchanged: 0,
            stops,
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
        self.levels.len() - 1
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
        let (last, Range { start, end }) = (self.levels[self.length()], self.results.clone());
        let earlier = if start > last.start { self.choices[start as usize - 1].sum } else { 0 };
        (!last.is_huge).then(|| self.choices[end as usize - 1].sum - earlier)
    }

    /// Works until there is a sequence that has results.
    #[inline]
    pub fn advance(&mut self, trail: &mut Trail) -> Step {
        loop {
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
    fn open(&mut self, trail: &mut Trail) -> Option<Step> {
        self.choices.resize(self.choices.len().max(1), Choice::default());
        self.choices[0] =
            Choice { ready: Time::MIN, until: Time::MAX, sum: 1, ..Choice::default() };
        let first = Level { member: ROOT, end: 1, is_fixed: true, ..Level::default() };
        match self.pieces.advance(trail) {
            Step::Found => {}
            Step::Done if !self.lone.is_empty() => {
                self.levels.push(first);
                (self.root, self.results) = (self.lone.pop()?, 0..1);
                return Some(Step::Found);
            }
            step => return Some(step),
        }
        trail.spend(8 + 4 * self.pieces.events.len());
        if self.piece.load(&self.pieces) {
            self.choices
                .resize(self.choices.len().max(self.pieces.events.len() + 2), Choice::default());
            self.departures.reset(self.piece.members.len(), self.pieces.rules.timing.gap());
            self.levels.push(Level {
                last: 1,
                passed: self.piece.members[ROOT as usize].is_stop.into(),
                ..first
            });
            (self.root, self.settled, self.fruitless) = (self.pieces.opening.root, 0, 0);
        }
        None
    }

    #[inline]
    fn search(&mut self, trail: &mut Trail) -> Step {
        let most = self.pieces.rules.most;
        while let Some(&level) = self.levels.last() {
            if trail.pause_before(0) {
                return Step::Paused;
            }
            let (depth, ready) = (self.levels.len() - 1, self.choices[level.start as usize].ready);
            let Bundles { bundles, members, .. } = &self.piece;
            let untried = bundles[level.next as usize..level.last as usize]
                .iter()
                .take_while(|bundle| bundle.last_time >= ready);
            let mut tried = 0;
            let is_open = |bundle: &&Bundle| {
                !members[bundle.to as usize].is_on_path && depth as u32 + bundle.hops <= most
            };
            let bundle = untried.inspect(|_| tried += 1).find(is_open).copied();
            self.levels[depth].next += tried;
            let steps = 1
                + tried as usize
                + bundle.map_or(0, |bundle| (bundle.end - bundle.start) as usize);
            trail.spend(steps);
            self.fruitless += steps;
            match bundle {
                None => self.back_up(trail),
                Some(bundle) if self.enter(&level, &bundle) && self.has_results(trail.shortest) => {
                    self.fruitless = 0;
                    return Step::Found;
                }
                Some(_) if self.fruitless > 64 + 8 * self.pieces.events.len() => {
                    trail.spend(self.measure())
                }
                Some(_) => {}
            }
        }
        Step::Done
    }

    /// Adds a level for a bundle if any of its arcs can be taken. Says whether that is at an end.
    #[inline(always)]
    fn enter(&mut self, level: &Level, bundle: &Bundle) -> bool {
        let (member, gap) =
            (self.piece.members[bundle.to as usize], self.pieces.rules.timing.gap());
        let (choices, latest) = (&mut self.choices[..], self.departures.latest(bundle.to));
        let arcs = &self.piece.arcs[bundle.start as usize..bundle.end as usize];
        let ready = choices[level.start as usize].ready;
        let first =
            if arcs[0].time >= ready { 0 } else { arcs.partition_point(|arc| arc.time < ready) };
        let [mut low, mut high, mut top] =
            [level.start, level.start, level.end].map(|place| place as usize);
        let (mut sum, mut is_huge, mut below) = (0u64, level.is_huge, 0);
        for arc in arcs[first..].iter().take_while(|arc| arc.time + gap <= latest) {
            while high < level.end as usize && choices[high].ready <= arc.time {
                high += 1;
            }
            while low < high && choices[low].until < arc.time {
                (below, low) = (choices[low].sum, low + 1);
            }
            if low < high {
                let overflows;
                (sum, overflows) = sum.overflowing_add(choices[high - 1].sum.wrapping_sub(below));
                is_huge |= overflows;
                choices[top] = Choice {
                    ready: arc.time + gap,
                    until: arc.until,
                    sum,
                    position: arc.position,
                    before: [low as u32, high as u32],
                };
                top += 1;
            }
        }
        let (start, end, goes_on) =
            (level.end, top as u32, self.pieces.opening.end != Some(member.vertex));
        if start == end {
            return false;
        }
        // A cycle comes back to its root, and one of two edges may pass a stop twice.
        let passed = level.passed
            + u32::from(member.is_stop && bundle.to != ROOT)
            + u32::from(bundle.stop.is_some() && bundle.stop != level.stop);
        let (next, last) = if goes_on { (member.start, member.end) } else { (0, 0) };
        self.levels.push(Level {
            member: bundle.to,
            next,
            last,
            start,
            end,
            passed,
            stop: bundle.stop,
            is_huge,
            is_fixed: level.is_fixed && end == start + 1,
        });
        self.piece.members[bundle.to as usize].is_on_path = goes_on;
        member.is_end
    }

    /// Finds the choices that end a result, at an end. `shortest` is that of the trail.
    #[inline(always)]
    fn has_results(&mut self, shortest: usize) -> bool {
        let (last, rules) = (self.levels[self.length()], &self.pieces.rules);
        self.results = last.start..last.end;
        if self.choices[last.start as usize].ready == self.choices[1].ready
            && rules.query.has_several_readings()
        {
            self.drop_later_readings();
        }
        let len = self.levels.len() + usize::from(self.pieces.opening.end.is_none());
        last.passed == self.stops && len >= shortest && !self.results.is_empty()
    }

    /// A result in which no time passes can be read in each way, and counts only in the first.
    #[cold]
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
            self.choices[choice as usize].ready == self.choices[1].ready
                && (!is_first || (is_pair && self.dart(choice).edge() <= opening))
        };
        self.results.start += self.results.clone().take_while(is_later).count() as u32;
    }

    #[inline(always)]
    fn back_up(&mut self, trail: &mut Trail) {
        let Some(Level { member, .. }) = self.levels.pop() else { return };
        self.unchanged = self.unchanged.min(self.levels.len());
        let members = &mut self.piece.members;
        if !self.levels.is_empty() {
            members[member as usize].is_on_path = false;
            if self.levels.len() < self.settled {
                self.settled = self.levels.len();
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
        (self.settled, self.fruitless) = (self.levels.len(), 0);
        self.departures.measure(|v| members[v as usize].is_end, |v| members[v as usize].is_on_path)
    }

    /// Gives `note` the key of each first edge that may have results, and about how many it has.
    /// They are counted if that is soon done, and else guessed from random descents (Knuth, 1975).
    pub fn estimate(&mut self, trail: &mut Trail, mut note: impl FnMut(u32, f64)) -> Step {
        const DESCENTS: usize = 16;
        loop {
            match self.open(trail) {
                Some(Step::Found) => self.levels.clear(),
                Some(step) => return step,
                None => {}
            }
            let Some(&first) = self.levels.first() else { continue };
            let (end, mut counted) =
                (trail.steps + 256 + 16 * self.pieces.events.len() as u64, 0.0);
            let mut own = Trail::new(trail.shortest);
            while trail.steps + own.steps < end && self.search(&mut own) == Step::Found {
                counted += self.rough_count();
            }
            let mut guessed = 0.0;
            let rng = &mut Rng::with_seed(self.pieces.opening.position.into());
            for _ in 0..if self.levels.is_empty() { 0 } else { DESCENTS } {
                guessed += self.descend(first, rng, &mut own) / DESCENTS as f64;
            }
            while !self.levels.is_empty() {
                self.back_up(&mut own);
            }
            trail.steps += own.steps;
            note(self.pieces.opening.position, guessed.max(counted));
        }
    }

    fn rough_count(&self) -> f64 {
        self.small_count().unwrap_or(u64::MAX) as f64
    }

    fn descend(&mut self, first: Level, rng: &mut Rng, trail: &mut Trail) -> f64 {
        while self.levels.len() > 1 {
            self.back_up(trail);
        }
        let (mut level, mut weight, mut sum) = (first, 1.0, 0.0);
        loop {
            let (depth, mut onward) = (self.levels.len(), Vec::new());
            for i in level.next..level.last {
                let bundle = self.piece.bundles[i as usize];
                if !self.piece.members[bundle.to as usize].is_on_path
                    && depth as u32 + bundle.hops <= self.pieces.rules.most + 1
                {
                    if self.enter(&level, &bundle) && self.has_results(trail.shortest) {
                        sum += weight * self.rough_count();
                    }
                    if self.levels.len() > depth {
                        onward.extend((self.levels[depth].last > 0).then_some(bundle));
                        self.back_up(trail);
                    }
                }
                trail.spend(1 + (bundle.end - bundle.start) as usize);
            }
            let Some(bundle) = rng.choice(&onward) else { return sum.min(1e300) };
            weight = (weight * onward.len() as f64).min(1e250);
            self.enter(&level, bundle);
            let Some(&next) = self.levels.get(depth) else { return sum };
            level = next;
        }
    }
}
