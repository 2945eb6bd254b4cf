//! A spread that is no window. A walk carries the least and the greatest of its values.
//!
//! Each result lies within one *frame*: the values from some least one up to the spread above that.
//! The bound is, for each vertex, the set of frames within which a walk leads to the goal. Where
//! there are more frames than a word has bits, neighboring ones share a bit.

use std::collections::VecDeque;

use super::foresight::Foreseen;
use crate::graph::{Csr, Dart, Interval, Time};
use crate::list::pruned::ball::{Ball, GOAL};
use crate::list::pruned::walk::Site;
use crate::query::Spread;

#[derive(Clone, Copy)]
pub struct Extremes {
    least: Time,
    greatest: Time,
    /// The end of the frame of the least.
    until: Time,
}

impl Default for Extremes {
    /// Those of no value at all.
    fn default() -> Self {
        Self { least: Time::MAX, greatest: Time::MIN, until: Time::MAX }
    }
}

impl Extremes {
    #[inline]
    fn and(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
            until: self.until.min(other.until),
        }
    }

    #[inline]
    fn fit(self) -> bool {
        self.greatest <= self.until
    }
}

#[derive(Default)]
pub struct Frames {
    /// For each bit: from the start of its first frame to the end of its last.
    of_bits: Vec<Interval>,
    to_goal: Vec<u64>,
}

impl Frames {
    /// The bits of the frames that have all of some values.
    #[inline]
    fn around(&self, values: Extremes) -> u64 {
        let below = |count: usize| !u64::MAX.unbounded_shl(count as u32);
        let start = self.of_bits.partition_point(|frame| frame.most < values.greatest);
        let end = self.of_bits.partition_point(|frame| frame.least <= values.least);
        below(end) & !below(start)
    }
}

pub struct WithinSpread {
    spread: Spread,
    of_arcs: Vec<Extremes>,
    /// Empty until they are needed: the distinct values in order, and the tail and the place of
    /// each arc into each vertex.
    sorted: Vec<Extremes>,
    arcs_in: Csr<(u32, u32)>,
}

impl WithinSpread {
    pub fn new(spread: &Spread) -> Self {
        let spread = spread.clone();
        Self { spread, of_arcs: Vec::new(), sorted: Vec::new(), arcs_in: Csr::default() }
    }

    fn of_value(spread: &Spread, value: Option<Time>) -> Extremes {
        let alone = |value| Extremes { least: value, greatest: value, until: spread.until(value) };
        value.map(alone).unwrap_or_default()
    }

    /// Returns the steps taken.
    fn sort_arcs(&mut self, ball: &Ball) -> usize {
        self.sorted.clear();
        self.sorted.extend(self.of_arcs.iter().filter(|arc| arc.least == arc.greatest));
        self.sorted.sort_unstable_by_key(|arc| arc.least);
        self.sorted.dedup_by_key(|arc| arc.least);
        let arcs = (0..ball.len() as u32).flat_map(|tail| {
            let arcs = ball.arcs(tail).iter().zip(ball.first_arc(tail) as u32..);
            arcs.map(move |(arc, place)| (arc.to.max(GOAL), (tail, place)))
        });
        self.arcs_in.group(ball.len(), arcs);
        4 * self.of_arcs.len()
    }

    /// The frames that a result can have after a walk with these values, which need not be those of
    /// arcs. Each frame stands for all that start above the value before its own.
    fn frames_after(&self, walked: Extremes) -> Vec<Interval> {
        let sorted = &self.sorted;
        let start = sorted.partition_point(|frame| frame.until < walked.greatest);
        let end = sorted.partition_point(|frame| frame.least < walked.least).max(start);
        let least =
            |place: usize| sorted[..place].last().map_or(Time::MIN, |below| below.least + 1);
        let per_bit = (end - start).div_ceil(u64::BITS as usize - 1).max(1);
        let hull = |first: usize| {
            let last = end.min(first + per_bit) - 1;
            Interval { least: least(first), most: sorted[last].until }
        };
        let of_walk = Interval { least: least(end), most: walked.until };
        (start..end).step_by(per_bit).map(hull).chain([of_walk]).collect()
    }
}

impl Foreseen for WithinSpread {
    type Carried = Extremes;
    type Table = Frames;

    fn start(&self, darts: &[Dart]) -> Option<Extremes> {
        let values = darts.iter().map(|dart| self.spread.column.time_if_any(dart.edge()));
        let all = values.map(|value| Self::of_value(&self.spread, value));
        Some(all.fold(Extremes::default(), Extremes::and)).filter(|all| all.fit())
    }

    #[inline]
    fn step(&self, before: Extremes, place: usize) -> (Extremes, bool) {
        let after = before.and(self.of_arcs[place]);
        (after, after.fit())
    }

    fn reset(&mut self, ball: &Ball, site: Site) {
        let Self { spread, of_arcs, arcs_in, .. } = self;
        of_arcs.clear();
        of_arcs.extend(site.values(ball, &spread.column).map(|it| Self::of_value(spread, it)));
        arcs_in.clear();
    }

    fn fill(
        &mut self,
        frames: &mut Frames,
        ball: &Ball,
        after: Option<Extremes>,
        is_free: impl Fn(u32) -> bool,
    ) -> usize {
        let mut steps = if self.arcs_in.row_count() == 0 { self.sort_arcs(ball) } else { 0 };
        frames.of_bits = self.frames_after(after.unwrap_or_default());
        let of_arcs: Vec<u64> = self.of_arcs.iter().map(|&arc| frames.around(arc)).collect();
        let to_goal = &mut frames.to_goal;
        to_goal.clear();
        to_goal.resize(ball.len(), 0);
        to_goal[GOAL as usize] = u64::MAX;
        let mut is_queued = vec![false; ball.len()];
        let mut queue = VecDeque::from([GOAL]);
        while let Some(head) = queue.pop_front() {
            is_queued[head as usize] = false;
            for &(tail, place) in self.arcs_in.row(head) {
                let new =
                    to_goal[head as usize] & of_arcs[place as usize] & !to_goal[tail as usize];
                to_goal[tail as usize] |= new;
                if new != 0 && is_free(tail) && !is_queued[tail as usize] {
                    is_queued[tail as usize] = true;
                    queue.push_back(tail);
                }
            }
            steps += self.arcs_in.row(head).len();
        }
        steps + 2 * ball.size()
    }

    #[inline]
    fn is_hopeful(frames: &Frames, v: u32, walked: Extremes, _: u32) -> bool {
        frames.to_goal[v as usize] & frames.around(walked) != 0
    }
}
