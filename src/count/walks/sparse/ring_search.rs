//! Finds, for each entry of each matrix of a ring, the walks that close it.
//!
//! The walks of one root go out on both sides, and meet in the middle. A pass back on each side then
//! tells each entry what lies beyond it, so no walk is followed for more than half the ring.

use std::array::from_fn;

use super::accumulator::{Accumulator, Reached};
use super::ring::{Ring, Rooting, link_after};
use super::rows::RowFinder;
use crate::count::walks::matrix::Sparse;
use crate::count::walks::number::Number;
use crate::graph::{Direction, In, Out};
use crate::work::{Halt, Resources, for_each_index};

/// For each distinct link: the walks that close each entry of its matrix, and of that transposed.
/// Each walk is in one of the two.
pub type Closings<N> = Vec<[Vec<N>; 2]>;

pub fn closings<N: Number>(ring: &Ring<N>, resources: &mut Resources) -> Result<Closings<N>, Halt> {
    if ring.is_mirrored() {
        search(ring, &[[Out, In]], resources)
    } else {
        search(ring, &[[Out], [In]], resources)
    }
}

/// Each of the `passes` takes some sides of a root together.
fn search<N: Number, const SIDES: usize>(
    ring: &Ring<N>,
    passes: &[[Direction; SIDES]],
    resources: &mut Resources,
) -> Result<Closings<N>, Halt> {
    let length = ring.links.len();
    let matrices = || ring.links.iter().flatten().flatten();
    let width = matrices().map(|matrix| matrix.width.max(matrix.height())).max().unwrap_or(0);
    let links = &ring.links[..ring.distinct()];
    let entries: usize = links.iter().flatten().flatten().map(|matrix| matrix.values.len()).sum();
    let lists = length / 2 + 4;
    let bytes = entries * size_of::<N>() + lists * width * size_of::<(u32, [N; 2])>();
    let threads = resources.bytes * 3 / 8 / bytes.max(1);
    let pass = |&sides: &[Direction; SIDES]| {
        let sizes =
            links.iter().map(|link| link[sides[0]].as_ref().map_or(0, |it| it.values.len()));
        let closings = sizes.map(|size| vec![Sides::default(); size]).collect();
        Pass { sides, levels: vec![Reached::new(); length / 2 + 1], closings }
    };
    let new_search = || Search {
        ring,
        passes: passes.iter().map(pass).collect(),
        accumulator: Accumulator::new(width),
        first_rows: ring.first_rows.as_ref().map(RowFinder::new),
        beyond: Reached::new(),
        pulled: Reached::new(),
    };
    let roots = ring.roots;
    let starts = if ring.rooting == Rooting::Greatest { length } else { 1 };
    let searches = for_each_index(roots, threads, resources, &new_search, &|search, index| {
        let root = (roots - 1 - index) as u32;
        let last = if ring.is_ranked() { root } else { u32::MAX };
        Ok((0..starts).map(|start| search.take(Turn { root, start, last })).sum())
    })?;

    let mut all: Closings<N> = vec![Default::default(); links.len()];
    for Pass { sides, closings, .. } in searches.into_iter().flat_map(|search| search.passes) {
        for (of_link, found) in all.iter_mut().zip(closings) {
            for (lane, side) in sides.into_iter().enumerate() {
                of_link[side].resize(found.len(), N::default());
                for (sum, more) in of_link[side].iter_mut().zip(&found) {
                    sum.add(more.0[lane]);
                }
            }
        }
    }
    Ok(all)
}

/// A number for each side of a pass.
#[derive(Clone, Copy)]
struct Sides<N, const SIDES: usize>([N; SIDES]);

impl<N: Number, const SIDES: usize> Default for Sides<N, SIDES> {
    fn default() -> Self {
        Self::all(N::default())
    }
}

impl<N: Number, const SIDES: usize> Sides<N, SIDES> {
    #[inline(always)]
    fn all(number: N) -> Self {
        Self([number; SIDES])
    }

    #[inline(always)]
    fn add_product(&mut self, a: Self, b: Self) {
        self.0 = from_fn(|lane| self.0[lane].plus(a.0[lane].times(b.0[lane])));
    }

    /// Keeps only the walks of the sides that pass a test.
    #[inline(always)]
    fn keep(&mut self, sides: [Direction; SIDES], is_kept: impl Fn(Direction) -> bool) {
        self.0 = from_fn(|lane| if is_kept(sides[lane]) { self.0[lane] } else { N::default() });
    }
}

/// The walks that have a root just before some link.
#[derive(Clone, Copy)]
struct Turn {
    root: u32,
    start: usize,
    /// The greatest place that they may pass.
    last: u32,
}

struct Pass<N, const SIDES: usize> {
    sides: [Direction; SIDES],
    /// The walks of each length from the root, up to the middle.
    levels: Vec<Reached<Sides<N, SIDES>>>,
    /// For each distinct link.
    closings: Vec<Vec<Sides<N, SIDES>>>,
}

/// One thread's roots.
struct Search<'a, N, const SIDES: usize> {
    ring: &'a Ring<N>,
    passes: Vec<Pass<N, SIDES>>,
    accumulator: Accumulator<Sides<N, SIDES>>,
    first_rows: Option<RowFinder<'a, N>>,
    /// The walks on from two levels, through the middle and back to the root.
    beyond: Reached<Sides<N, SIDES>>,
    pulled: Reached<Sides<N, SIDES>>,
}

impl<N: Number, const SIDES: usize> Search<'_, N, SIDES> {
    /// All these return the steps taken.
    fn take(&mut self, turn: Turn) -> usize {
        let has_step = |side| {
            let link = link_after(0, turn.start, self.ring.links.len(), side);
            self.ring.links[link][side].as_ref().is_none_or(|matrix| {
                matrix.columns.row(turn.root).first().is_some_and(|&next| next <= turn.last)
            })
        };
        if !has_step(Out) || !has_step(In) {
            return 1;
        }
        let passes = 0..self.passes.len();
        let there: usize = passes.clone().map(|pass| self.spread(turn, pass)).sum();
        there + passes.map(|pass| self.gather(turn, pass)).sum::<usize>()
    }

    /// Goes from the root to the middle.
    fn spread(&mut self, Turn { root, start, last }: Turn, pass: usize) -> usize {
        let Self { ring, accumulator, passes, first_rows, .. } = self;
        let Pass { sides, levels, .. } = &mut passes[pass];
        levels[0].clear();
        levels[0].push((root, Sides::all(N::walks(1))));
        let mut steps = 0;
        for level in 1..levels.len() {
            let link = link_after(level - 1, start, ring.links.len(), sides[0]);
            if let Some(rows) = first_rows.as_mut().filter(|_| link == 0) {
                steps += rows.find(root);
                let entries = rows.entries.iter();
                levels[1].clear();
                levels[1].extend(entries.map(|&(place, it)| (place, Sides::all(it.given))));
                continue;
            }
            let from = levels[level - 1].iter().copied();
            steps +=
                accumulator.push(from, ring.matrix(link, sides[0]), last, |sum, walks, step| {
                    sum.add_product(walks, Sides::all(step));
                });
            // A root that may not return stays in the list, since the other side may pass it.
            let position = link + usize::from(sides[0] == Out);
            if ring.is_ranked() {
                let at_root = &mut accumulator.sums[root as usize];
                at_root.keep(*sides, |side| ring.may_return(position, start, side));
            }
            accumulator.drain_into(&mut levels[level]);
            steps += levels[level].len();
        }
        steps
    }

    /// Goes back from the middle to the root, with the walks from the opposite side.
    fn gather(&mut self, Turn { root, start, last }: Turn, pass: usize) -> usize {
        let Self { ring, passes, accumulator, beyond, pulled, .. } = self;
        let length = ring.links.len();
        let opposite = &passes[passes.len() - 1 - pass].levels[length / 2];
        let swapped = |walks: Sides<N, SIDES>| Sides(from_fn(|lane| walks.0[SIDES - 1 - lane]));
        beyond.clear();
        beyond.extend(opposite.iter().map(|&(place, walks)| (place, swapped(walks))));
        let Pass { sides, levels, closings } = &mut passes[pass];
        let mut steps = 0;
        for level in (0..length.div_ceil(2)).rev() {
            let link = link_after(level, start, length, sides[0]);
            let Some(matrix) = &ring.links[link][sides[0]] else { break };
            let closings = &mut closings[link.min(ring.distinct() - 1)];
            let position = link + usize::from(sides[0] == In);
            steps += beyond.len();
            pulled.clear();
            accumulator.with_table(beyond, |beyond| {
                for &(row, mut before) in &levels[level] {
                    // The middle link of an odd ring is on both sides, and counts on one.
                    before.keep(*sides, |side| side == Out || 2 * level + 1 != length);
                    let (mut after, entries) = pull(matrix, row, last, before, beyond, closings);
                    if row == root {
                        after
                            .keep(*sides, |side| ring.may_return(position, start, side.opposite()));
                    }
                    pulled.push((row, after));
                    steps += 4 + entries;
                }
            });
            std::mem::swap(beyond, pulled);
        }
        steps
    }
}

/// Closes each entry of a row by the walks before it and those beyond it. Returns the walks on from
/// the row, and how many entries it has read.
#[inline(always)]
fn pull<N: Number, const SIDES: usize>(
    matrix: &Sparse<N>,
    row: u32,
    last: u32,
    before: Sides<N, SIDES>,
    beyond: &[Sides<N, SIDES>],
    closings: &mut [Sides<N, SIDES>],
) -> (Sides<N, SIDES>, usize) {
    let (columns, values) = matrix.row(row);
    let closings = &mut closings[matrix.columns.places(row)];
    let mut onward = Sides::default();
    let mut place = 0;
    while place < columns.len() && columns[place] <= last {
        let after = beyond[columns[place] as usize];
        onward.add_product(Sides::all(values[place]), after);
        closings[place].add_product(before, after);
        place += 1;
    }
    (onward, place)
}
