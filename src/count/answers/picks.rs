//! Single results: uniform samples, or the best one, as the semiring has it.
//!
//! A pick chooses a term, then the length of its share in each factor, and then traces those back.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::basis::{Basis, Sourced, for_each_factor};
use crate::count::by_length::ByLength;
use crate::count::passes::Trace;
use crate::count::semiring::Pickable;
use crate::count::source::{Asked, Then};
use crate::graph::Edge;
use crate::query::Reading;
use crate::reduce::{CanonicalForm, Needs, Problem, Room};
use crate::work::{Halt, Resources};

/// `count` independent picks, or none if there is no result.
pub fn pick<S: Pickable>(
    basis: Basis,
    problem: &Problem,
    count: usize,
    rng: &mut Rng,
    resources: &mut Resources,
) -> Result<Vec<Reading>, Halt> {
    let mut picks = Picks::<S> {
        problem,
        rng,
        results: vec![Vec::new(); count],
        passed: S::default(),
        sum: S::default(),
        held: Vec::new(),
        bytes: 0,
    };
    basis.for_each_term(problem, Needs::default(), resources, &mut |term, resources| {
        picks.hold(term, resources)?;
        if picks.bytes > resources.bytes / 8 { picks.draw(resources) } else { Ok(()) }
    })?;
    picks.draw(resources)?;
    if picks.sum.is_empty() {
        return Ok(Vec::new());
    }
    let mut form = CanonicalForm::new(problem);
    Ok(picks.results.iter().map(|edges| form.of(edges).clone()).collect())
}

/// A term after its pass forward.
struct Counted<'a, S: Pickable> {
    term: Sourced<'a, S>,
    /// The results of each factor.
    factors: Vec<ByLength<S>>,
    /// The results of all terms up to this one.
    end: S,
}

/// Terms are held for as long as there is room, since a pass back is in vain if a later term wins.
struct Picks<'a, 'b, S: Pickable> {
    problem: &'a Problem,
    rng: &'a mut Rng,
    /// The edges of each pick among the terms that are `passed`, in any order.
    results: Vec<Vec<Edge>>,
    passed: S,
    /// The results of those and of the held ones.
    sum: S,
    held: Vec<Counted<'b, S>>,
    bytes: usize,
}

impl<'a, 'b, S: Pickable> Picks<'a, 'b, S> {
    fn asked(&self, room: Room) -> Asked<'a> {
        Asked { problem: self.problem, has_lengths: room.is_ruled, then: Then::PassBack }
    }

    fn hold(&mut self, mut term: Sourced<'b, S>, resources: &mut Resources) -> Result<(), Halt> {
        let asked = self.asked(term.room);
        let factors = for_each_factor(&mut term.factors, resources, |factor, resources| {
            factor.forward(asked, resources)
        })?;
        let product = ByLength::product(factors.clone(), term.room.end, resources.watch)?;
        let fixed = S::factor(self.problem, term.fixed.iter().map(|span| span.edge));
        let mut results = S::default();
        results.merge(&product.within(&term.room, 0), term.copies(), fixed);
        let before = self.sum.clone();
        self.sum.unite(&results);
        // Either side may leave the other no chance.
        if self.sum == before {
            return Ok(());
        } else if self.sum == results {
            self.held.clear();
            self.bytes = 0;
        }
        self.bytes += term.factors.iter().map(|factor| factor.bytes()).sum::<usize>();
        self.held.push(Counted { term, factors, end: self.sum.clone() });
        Ok(())
    }

    /// Moves each pick to a held term with the chance that makes it right for all terms so far.
    fn draw(&mut self, resources: &mut Resources) -> Result<(), Halt> {
        let held = std::mem::take(&mut self.held);
        if held.is_empty() {
            return Ok(());
        }
        let mut places = vec![Vec::new(); held.len()];
        for place in 0..self.results.len() {
            let claim = self.sum.draw(self.rng);
            if claim > self.passed {
                places[held.partition_point(|counted| counted.end < claim)].push(place);
            }
        }
        for (counted, places) in
            held.into_iter().zip(places).filter(|(_, places)| !places.is_empty())
        {
            let drawn = self.draw_from(counted, places.len(), resources)?;
            for (place, edges) in places.into_iter().zip(drawn) {
                self.results[place] = edges;
            }
        }
        self.passed = self.sum.clone();
        self.bytes = 0;
        Ok(())
    }

    fn draw_from(
        &mut self,
        Counted { mut term, factors, .. }: Counted<S>,
        count: usize,
        resources: &mut Resources,
    ) -> Result<Vec<Vec<Edge>>, Halt> {
        let room = term.room;
        let asked = self.asked(room);
        let mut later = Vec::new();
        if room.is_ruled {
            later = ByLength::suffixes(&factors, room.end, resources.watch)?;
        }
        let mut results = vec![term.fixed.iter().map(|span| span.edge).collect::<Vec<_>>(); count];
        let mut used = vec![0; count];
        for (factor, all) in term.factors.iter_mut().zip(&factors) {
            let lengths = match later.pop() {
                Some(later) => self.draw_lengths(all, &later, room, &mut used),
                None => vec![0; count],
            };
            let mut trace = Trace::new(lengths.into_iter().map(|length| {
                let mut runs = S::default();
                runs.merge(
                    &all.entries[(length - all.shortest) as usize],
                    factor.cover(),
                    Default::default(),
                );
                (length, runs.draw(self.rng))
            }));
            factor.read_back(asked, resources, &mut |level, values, poll| {
                Ok(trace.read(&level, values, poll)?)
            })?;
            for (result, mut edges) in results.iter_mut().zip(trace.edges) {
                factor.shuffle(&mut edges, self.rng);
                result.extend(
                    edges.iter().flat_map(|edge| factor.spans(edge.0)).map(|span| span.edge),
                );
            }
        }
        if let Some(opposites) = self.problem.opposites()
            && term.is_mirrored
        {
            for arc in results.iter_mut().filter(|_| self.rng.bool()).flatten() {
                *arc = opposites[*arc];
            }
        }
        Ok(results)
    }

    /// For each pick: its length in a factor, given what it has `used` and what the `later` can add.
    fn draw_lengths(
        &mut self,
        factor: &ByLength<S>,
        later: &ByLength<S>,
        room: Room,
        used: &mut [u32],
    ) -> Vec<u32> {
        // For each length that is used: each length to add, with the results up to those that do.
        let mut options: FxHashMap<u32, Vec<(u32, S)>> = FxHashMap::default();
        let draw = |used: &mut u32| {
            let options = options.entry(*used).or_insert_with(|| {
                let mut sum = S::default();
                let add = |(length, entry): (u32, &S)| {
                    sum.unite(&entry.join(&later.within(&room, *used + length)));
                    (length, sum.clone())
                };
                factor.iter().map(add).collect()
            });
            let claim = options[options.len() - 1].1.draw(self.rng);
            let (length, _) = options[options.partition_point(|(_, end)| *end < claim)];
            *used += length;
            length
        };
        used.iter_mut().map(draw).collect()
    }
}
