//! Estimates and cuts for a query that goes by first edges, whose parts are ranges of those.

use std::ops::Range;

use crate::list::Sequences;
use crate::reduce::Problem;
use crate::work::{Outcome, Trail, Watch};

/// First edges are looked at in blocks, which can share their scans.
const BLOCK: u32 = 64;
/// No further block is started after so many steps, which take a fraction of a second.
const MOST_STEPS: u64 = 1 << 25;

/// Some first edges, each with a guess at the results that it stands for, in order. Patterns and
/// weights are not looked at. The second value is false if the watch ended it.
pub fn sample_of_first_edges(problem: &Problem, watch: &Watch) -> (Vec<(u32, f64)>, bool) {
    let Range { start, end } = problem.first_edges();
    if problem.conditions.step().is_none() {
        return (Vec::new(), false);
    }
    let mut sequences = Sequences::new(problem);
    let mut sample = Vec::new();
    let mut trail = Trail::new(1 + problem.min_length as usize);
    let block_count = end.saturating_sub(start).div_ceil(BLOCK);
    let mut blocks = Vec::new();
    for block in spread_evenly(block_count) {
        if trail.steps > MOST_STEPS {
            break;
        }
        let first = start + block * BLOCK;
        sequences.take(first..end.min(first + BLOCK));
        trail.spend(16 + problem.goal.sources().len().min(BLOCK as usize));
        while sequences.estimate(&mut trail, |key, count| sample.push((key, count)))
            != Outcome::Done
        {
            if watch.check().is_err() {
                return (sample, false);
            }
        }
        blocks.push(block);
    }
    // Each block stands for those up to the next one that was looked at.
    blocks.sort_unstable();
    for (key, count) in &mut sample {
        let block = (*key - start) / BLOCK;
        let next = blocks.get(blocks.partition_point(|&other| other <= block));
        *count *= f64::from(next.unwrap_or(&block_count) - block);
    }
    sample.sort_unstable_by_key(|&(key, _)| key);
    (sample, true)
}

/// The numbers below `count`, in order of their reversed bits. Any first few are far apart.
fn spread_evenly(count: u32) -> impl Iterator<Item = u32> {
    let bits = count.next_power_of_two().trailing_zeros();
    let all = (0..1u32 << bits).map(move |i| i.reverse_bits().unbounded_shr(u32::BITS - bits));
    all.filter(move |&number| number < count)
}

/// Where up to `n` parts start, after the first. With no sample they have as many first edges.
pub fn cuts(keys: Range<u32>, sample: &[(u32, f64)], n: usize) -> Vec<u32> {
    let mut left: f64 = sample.iter().map(|&(_, count)| count).sum();
    if left == 0.0 {
        let n = n.min(keys.len()).max(1);
        return (1..n)
            .map(|i| keys.start + (i as u64 * keys.len() as u64 / n as u64) as u32)
            .collect();
    }
    let mut cuts = Vec::new();
    let mut share = 0.0;
    for &(key, count) in sample.iter().filter(|&&(_, count)| count > 0.0) {
        if share > 0.0 && cuts.len() + 1 < n && share + count / 2.0 > left / (n - cuts.len()) as f64
        {
            cuts.push(key);
            left -= share;
            share = 0.0;
        }
        share += count;
    }
    cuts
}
