//! The expressions that the sparse form closes to a ring.

use std::sync::Arc;

use super::evaluation::{Found, Key, SparseForm};
use super::ring::{Ring, Rooting, link_after};
use super::ring_search::closings;
use crate::count::walks::expressions::{Link, Links, MatrixId, VectorId};
use crate::count::walks::matrix::Sparse;
use crate::count::walks::number::Number;
use crate::count::walks::terms::EndTerm;
use crate::graph::{Direction, In, Out};
use crate::work::{GaveUp, Halt, Resources};

/// For each entry of one link of a ring: the product of the other links, and of all weights.
struct Closing<N> {
    walks: Arc<Sparse<N>>,
    /// Whether they are at the entries of the link's transpose.
    is_turned: bool,
}

impl<N: Number> SparseForm<'_, '_, N> {
    /// A chain, at the entries of a block between the same layers.
    pub(super) fn chain_at(
        &mut self,
        chain: MatrixId,
        block: MatrixId,
        resources: &mut Resources,
    ) -> Found<N> {
        let expressions = &mut self.context.expressions;
        let back = expressions.transposed(chain);
        let ones = [back, block].map(|matrix| expressions.ones_at_rows(matrix));
        let mut ring = expressions.links(ones[0], back);
        ring.push(Link { weights: ones[1], matrix: block });
        let Closing { walks, is_turned } = self.closing(&ring, ring.len() - 1, resources)?;
        Ok(if is_turned { Arc::new(walks.transposed()) } else { walks })
    }

    /// For each row of two chains: the walks out by one and back by the other, with weights between.
    pub(super) fn round_trips(
        &mut self,
        there: MatrixId,
        weights: VectorId,
        back: MatrixId,
        resources: &mut Resources,
    ) -> Result<Vec<N>, Halt> {
        let expressions = &mut self.context.expressions;
        let ones = expressions.ones_at_rows(there);
        let back = expressions.transposed(back);
        let mut ring = expressions.links(ones, there);
        ring.extend(expressions.links(weights, back));
        let turned = expressions.transposed(ring[0].matrix);
        let Closing { walks, is_turned } = self.closing(&ring, 0, resources)?;
        let first = self.matrix(if is_turned { turned } else { ring[0].matrix }, resources)?;
        let walks = walks.at_entries_of(&first);
        let mut sums = vec![N::default(); self.context.shape(there)[0]];
        first.for_each(|row, column, place| {
            sums[if is_turned { column } else { row }].add(walks[place].times(first.values[place]));
        });
        resources.spend(2 * first.size())?;
        Ok(sums)
    }

    /// All ways to write a ring share one search, which is for the least of them.
    fn closing(
        &mut self,
        ring: &[Link],
        link: usize,
        resources: &mut Resources,
    ) -> Result<Closing<N>, Halt> {
        let length = ring.len();
        let reversed = self.context.expressions.reversed(ring);
        let mut writings = Vec::new();
        for start in 0..length {
            writings.push((rotated(ring, start), false, (length + link - start) % length));
            writings.push((
                rotated(&reversed, start),
                true,
                (2 * length - 1 - link - start) % length,
            ));
        }
        let (links, is_turned, link) = writings.into_iter().min().ok_or(GaveUp::Unfit)?;
        let walks = match self.store.get(&Key::Closing(links.clone(), link)) {
            Some(known) => known,
            None => self.search(&links, link, resources)?,
        };
        Ok(Closing { walks, is_turned })
    }

    /// Keeps the closings of all links of a ring, and returns that of one.
    fn search(&mut self, links: &Links, wanted: usize, resources: &mut Resources) -> Found<N> {
        let length = links.len();
        let (start, rooting) = self.rooting(links, wanted);
        let from_root = rotated(links, start);
        let ring = self.ring(&from_root, rooting, resources)?;
        let mut found = Err(GaveUp::Unfit.into());
        for (place, values) in closings(&ring, resources)?.into_iter().enumerate() {
            let Some(mut closing) = united(&ring.links[place], values) else { continue };
            if let Some(weights) = self.weights(from_root[place].weights, resources)? {
                closing.scale_rows(&weights);
            }
            let link = (start + place) % length;
            let kept = self.keep(Key::Closing(links.clone(), link), closing, resources)?;
            if link == wanted {
                found = Ok(kept);
            }
        }
        found
    }

    /// The link that starts at the roots, and how they are chosen.
    fn rooting(&self, links: &[Link], wanted: usize) -> (usize, Rooting) {
        let expressions = &self.context.expressions;
        let layer = |link: usize| expressions.layer(links[link].weights);
        let is_large =
            |&link: &usize| link != wanted && !expressions.is_on_edges(links[link].matrix);
        if let Some(large) = (0..links.len()).find(is_large) {
            (large, Rooting::FirstOfRows)
        } else if links.iter().all(|link| *link == links[0]) {
            (0, Rooting::GreatestOfEqual)
        } else if (0..links.len()).all(|link| layer(link) == layer(0)) {
            (0, Rooting::Greatest)
        } else {
            let size = |&link: &usize| self.context.layers.len(layer(link));
            ((0..links.len()).min_by_key(size).unwrap_or(0), Rooting::First)
        }
    }

    fn ring(
        &mut self,
        links: &[Link],
        rooting: Rooting,
        resources: &mut Resources,
    ) -> Result<Ring<N>, Halt> {
        let length = links.len();
        let [roots, _] = self.context.shape(links[0].matrix);
        self.context.longest_sum = self.context.longest_sum.max(roots);
        let mut ring = Ring { rooting, roots, links: vec![[None, None]; length], first_rows: None };
        if rooting == Rooting::FirstOfRows {
            let Link { weights, matrix } = links[0];
            let ones = self.context.expressions.ones_at_rows(links[1].matrix);
            let term = EndTerm { matrix, weights: [weights, ones] };
            ring.first_rows = Some(self.rows(&[(term, 1)], resources)?);
        }
        for side in Direction::BOTH {
            let on_side = (0..length.div_ceil(2)).map(|steps| link_after(steps, 0, length, side));
            let needed: Vec<usize> = match rooting {
                Rooting::First => on_side.collect(),
                Rooting::FirstOfRows => on_side.filter(|&link| link > 0).collect(),
                Rooting::Greatest | Rooting::GreatestOfEqual => (0..length).collect(),
            };
            for link in needed {
                ring.links[link][side] = Some(self.scaled(links[link], side, resources)?);
            }
        }
        Ok(ring)
    }

    /// The matrix of a link with its weights, or that transposed.
    fn scaled(&mut self, link: Link, side: Direction, resources: &mut Resources) -> Found<N> {
        let transposed = self.context.expressions.transposed(link.matrix);
        let matrix = self.matrix([link.matrix, transposed][side], resources)?;
        let Some(weights) = self.weights(link.weights, resources)? else { return Ok(matrix) };
        let mut values = matrix.values.clone();
        matrix.for_each(|row, column, place| {
            values[place] = values[place].times(weights[[row, column][side]]);
        });
        Ok(Arc::new(matrix.with_values(values)))
    }
}

fn rotated(links: &[Link], start: usize) -> Links {
    links[start..].iter().chain(&links[..start]).copied().collect()
}

/// The sum of some values at the entries of a matrix, and of some at those of its transpose.
fn united<N: Number>(
    matrices: &[Option<Arc<Sparse<N>>>; 2],
    [onward, back]: [Vec<N>; 2],
) -> Option<Sparse<N>> {
    let back = matrices[In].as_ref().map(|matrix| matrix.with_values(back).transposed());
    let Some(matrix) = &matrices[Out] else { return back };
    let mut sum = matrix.with_values(onward);
    if let Some(back) = back {
        for (value, &more) in sum.values.iter_mut().zip(back.at_entries_of(matrix).iter()) {
            value.add(more);
        }
    }
    Some(sum)
}
