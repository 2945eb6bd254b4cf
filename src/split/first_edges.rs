//! Estimates and cuts for a query that goes by first edges, whose parts are ranges of those.

use std::ops::Range;

use crate::list::Sequences;
use crate::reduce::Problem;
use crate::work::{Outcome, Trail, Watch};

/// At most about so many first edges are looked at, in blocks that can share their scans.
const MOST_SAMPLED: u32 = 1 << 19;
const BLOCK: u32 = 256;

/// Some first edges, each with a guess at the results that it stands for, in order. Conditions
/// other than on time and length are not looked at. The second value is false if the watch ended
/// it.
pub fn sample_of_first_edges(problem: &Problem, watch: &Watch) -> (Vec<(u32, f64)>, bool) {
    let Range { start, end } = problem.first_edges();
    if problem.conditions.step().is_none() {
        return (Vec::new(), false);
    }
    let mut sequences = Sequences::new(problem);
    let mut sample = Vec::new();
    let mut trail = Trail::new(1 + problem.min_length as usize);
    // Paths from a few sources have few first edges.
    let is_sparse = !problem.goal.is_cycles() && problem.goal.sources().len() <= BLOCK as usize;
    let stride =
        if is_sparse { 1 } else { end.saturating_sub(start).div_ceil(MOST_SAMPLED).max(1) };
    let block = if stride == 1 { end.max(1) } else { BLOCK };
    for first in (start..end).step_by(block as usize * stride as usize) {
        sequences.take(first..end.min(first.saturating_add(block)));
        while sequences
            .estimate(&mut trail, |key, count| sample.push((key, count * f64::from(stride))))
            != Outcome::Done
        {
            if watch.check().is_err() {
                return (sample, false);
            }
        }
    }
    sample.sort_unstable_by_key(|&(key, _)| key);
    (sample, true)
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
