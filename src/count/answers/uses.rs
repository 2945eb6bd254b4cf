//! The results of a factor that use each of its edges.

use crate::count::amount::Amount;
use crate::count::by_length::ByLength;
use crate::count::passes::{Uses, UsesByLength};
use crate::count::semiring::Semiring;
use crate::count::source::{Asked, Source};
use crate::reduce::Room;
use crate::work::{GaveUp, Halt, Resources, Stopped, Watch};

/// For each factor of a term in turn: the product of all the others.
pub struct Others<S> {
    earlier: ByLength<S>,
    later: Vec<ByLength<S>>,
    most: u32,
}

impl<S: Semiring> Others<S> {
    pub fn new(factors: &[ByLength<S>], room: Room, watch: &Watch) -> Result<Self, Stopped> {
        let later = ByLength::suffixes(factors, room.end, watch)?;
        Ok(Self { earlier: ByLength::one(), later, most: room.end })
    }

    pub fn beside(&mut self, factor: &ByLength<S>, watch: &Watch) -> Result<ByLength<S>, Stopped> {
        let others = self.earlier.join(&self.later.pop().unwrap_or_default(), self.most, watch)?;
        self.earlier = self.earlier.join(factor, self.most, watch)?;
        Ok(others)
    }
}

/// For each edge of a factor: its results, each taken as often as `weights` says for its length.
pub fn uses<S: Amount>(
    factor: &mut dyn Source<S>,
    weights: &ByLength<S>,
    asked: Asked,
    resources: &mut Resources,
) -> Result<Vec<S>, Halt> {
    let weight = |length: u32| weights.entries.get(length.checked_sub(weights.shortest)? as usize);
    let mut uses = vec![S::default(); factor.edge_count()];
    let mut pass = Uses::default();
    let outcome = factor.read_back(asked, resources, &mut |level, values, poll| {
        Ok(pass.read(level, values, weight, &mut uses, poll)?)
    });
    if outcome == Err(GaveUp::NoRoom.into()) {
        uses = S::uses_by_reruns(uses.len() as u32, &mut |change| {
            let mut all = S::default();
            for (length, runs) in factor.rerun(change, asked, resources)?.iter() {
                if let Some(weight) = weight(length) {
                    all.unite(&runs.join(weight));
                }
            }
            Ok(all)
        })?;
    } else {
        outcome?;
    }
    factor.even_out(&mut uses);
    Ok(uses)
}

/// For each edge of a factor: its results of each length up to `most`.
pub fn uses_by_length<S: Semiring>(
    factor: &mut dyn Source<S>,
    most: u32,
    asked: Asked,
    resources: &mut Resources,
) -> Result<Vec<ByLength<S>>, Halt> {
    let mut pass = UsesByLength::new(factor.edge_count(), most);
    let most_bytes = resources.bytes / 4;
    let mut shift = 0;
    factor.read_back(asked, resources, &mut |level, values, poll| {
        shift = values.shift;
        pass.read(level, values, poll)?;
        if pass.bytes > most_bytes { Err(GaveUp::NoRoom.into()) } else { Ok(()) }
    })?;
    // A symmetry keeps lengths, so each length is evened out by itself.
    let mut rows: Vec<Vec<S>> = Vec::new();
    for (edge, uses) in pass.uses.into_iter().enumerate() {
        for (i, count) in uses.entries.into_iter().enumerate() {
            let length = uses.shortest as usize + (i << shift);
            rows.resize(rows.len().max(length + 1), Vec::new());
            rows[length].resize(factor.edge_count(), S::default());
            rows[length][edge] = count;
        }
    }
    for row in rows.iter_mut().filter(|row| !row.is_empty()) {
        factor.even_out(row);
    }
    let shortest = rows.iter().take_while(|row| row.is_empty()).count();
    let of_edge = |edge: usize| {
        let counts = rows[shortest..].iter_mut().map(|row| row.get_mut(edge).map(std::mem::take));
        ByLength {
            shortest: shortest as u32,
            entries: counts.map(Option::unwrap_or_default).collect(),
        }
    };
    Ok((0..factor.edge_count()).map(of_edge).collect())
}
