//! The arcs of a bundle that can be taken in time, after some choices of the bundle before.
//!
//! The choices that can come before one are a range, so a prefix sum gives the number of ways to
//! it.

use std::ops::Range;

use super::bundles::Moment;
use crate::graph::Time;

#[derive(Clone, Copy, Default)]
pub struct Choice {
    /// The earliest and the latest time of the next edge.
    pub ready: Time,
    pub until: Time,
    /// The ways to take this choice or an earlier one of its bundle, modulo 2^64.
    pub sum: u64,
    pub position: u32,
    /// The choices that it can follow.
    pub before: [u32; 2],
    /// True for ways that are no results unless more time passes. See `follow_with_mirrors`.
    pub is_mirrored: bool,
}

impl Choice {
    /// What a first edge follows.
    pub const START: Self = Self {
        ready: Time::MIN,
        until: Time::MAX,
        sum: 1,
        position: 0,
        before: [0; 2],
        is_mirrored: false,
    };
}

/// Writes the choices among `arcs` after the `earlier` ones. Returns where they end, and whether a
/// sum has overflowed. `gap` is the least step in time, and `latest` that of the next edge.
#[inline]
pub fn follow(
    choices: &mut [Choice],
    earlier: Range<usize>,
    arcs: &[Moment],
    gap: Time,
    latest: Time,
) -> (usize, bool) {
    let ready = choices[earlier.start].ready;
    let first =
        if arcs[0].time >= ready { 0 } else { arcs.partition_point(|arc| arc.time < ready) };
    let mut low = earlier.start;
    let mut high = earlier.start;
    let mut top = earlier.end;
    let mut sum = 0u64;
    let mut is_huge = false;
    let mut below = 0;
    for arc in arcs[first..].iter().take_while(|arc| arc.time + gap <= latest) {
        while high < earlier.end && choices[high].ready <= arc.time {
            high += 1;
        }
        while low < high && choices[low].until < arc.time {
            below = choices[low].sum;
            low += 1;
        }
        if low < high {
            let overflows;
            (sum, overflows) = sum.overflowing_add(choices[high - 1].sum.wrapping_sub(below));
            is_huge |= overflows;
            let before = [low as u32, high as u32];
            choices[top] = Choice {
                ready: arc.time + gap,
                until: arc.until,
                sum,
                position: arc.position,
                before,
                is_mirrored: false,
            };
            top += 1;
        }
    }
    (top, is_huge)
}

/// The same for undirected cycles whose times may be equal.
///
/// Such a cycle with just two times has a mirror image, which starts at the vertex where time
/// passes. If that comes before the root, the mirror image is the one to list. So the ways that
/// have two times so far, with the change at such a vertex, are choices of their own, after the
/// others of their time. The last bundle of a cycle `is_closing`, and has none of them. `is_lower`
/// says that the tail of the arcs comes before the root.
#[inline(never)]
pub fn follow_with_mirrors(
    choices: &mut [Choice],
    earlier: Range<usize>,
    arcs: &[Moment],
    latest: Time,
    is_lower: bool,
    is_closing: bool,
) -> (usize, bool) {
    let start = choices[1].ready;
    let place = |choices: &[Choice], holds: &dyn Fn(&Choice) -> bool| {
        earlier.start + choices[earlier.clone()].partition_point(holds)
    };
    let mut top = earlier.end;
    let mut sum = 0u64;
    let mut is_huge = false;
    let timeless = place(choices, &|choice| choice.ready == start);
    for run in arcs.chunk_by(|a, b| a.time == b.time).take_while(|run| run[0].time <= latest) {
        let time = run[0].time;
        let low = place(choices, &|choice| choice.until < time);
        let high = place(choices, &|choice| choice.ready <= time);
        let mirrored =
            place(choices, &|choice| (choice.ready, choice.is_mirrored) <= (time, false));
        let plain = if is_lower && time > start { low.max(timeless) } else { low };
        let ranges = [plain..mirrored, low..plain, mirrored..high];
        for (i, Range { start: low, end: high }) in
            ranges.into_iter().enumerate().take(if is_closing { 1 } else { 3 })
        {
            if low >= high {
                continue;
            }
            let below = if low > earlier.start { choices[low - 1].sum } else { 0 };
            for arc in run {
                let overflows;
                (sum, overflows) = sum.overflowing_add(choices[high - 1].sum.wrapping_sub(below));
                is_huge |= overflows;
                let before = [low as u32, high as u32];
                choices[top] = Choice {
                    ready: time,
                    until: arc.until,
                    sum,
                    position: arc.position,
                    before,
                    is_mirrored: i > 0,
                };
                top += 1;
            }
        }
    }
    (top, is_huge)
}
