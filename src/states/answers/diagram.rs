//! The states as a graph to list from, in which no step is in vain whatever lengths are wanted.
//!
//! Each node knows the lengths that the rest of a result can have from there. So a walk takes only
//! those choices after which a wanted length is still to be had.

use rustc_hash::FxHashMap;

use crate::graph::{Dart, Edge, Vertex};
use crate::query::{CanonicalForm, Query};
use crate::states::reduction::factor::{Asked, Factor};
use crate::states::reduction::terms::{self, Halt, Needs, Term};
use crate::states::spaces::ACCEPT;
use crate::states::sweep::trace;
use crate::states::{Natural, Resources};
use crate::work::Stopped;

/// The node of a complete result, and that of a state that leads to none.
const END: u32 = 0;
const DEAD: u32 = u32::MAX;

/// It takes `edges[first..first + length]`, and leads to a node.
#[derive(Clone, Copy)]
struct Choice {
    first: u32,
    length: u32,
    to: u32,
}

pub struct Diagram {
    /// The choices of node `v` are `choices[start[v]..start[v + 1]]`.
    start: Vec<u32>,
    choices: Vec<Choice>,
    edges: Vec<Edge>,
    /// For each node, `words` words with a bit for each length that can follow.
    rest: Vec<u64>,
    words: usize,
    min: u32,
    max: u32,
    /// The choices that are still to be tried, each with the length before it.
    untried: Vec<(Choice, u32)>,
    form: CanonicalForm,
}

impl Diagram {
    /// `None` if the states do not fit.
    pub fn new(query: &Query, resources: &mut Resources) -> Result<Option<Self>, Stopped> {
        let added = query.added_length();
        let max = query.max_length.unwrap_or(query.graph.vertex_count() as u32) + added;
        let words = max as usize / 64 + 1;
        let mut rest = vec![0; words];
        rest[0] = 1;
        let (choices, edges, untried) = Default::default();
        let (min, form) = (query.min_length + added, CanonicalForm::new(query));
        let mut diagram =
            Self { start: vec![0, 0], choices, edges, rest, words, min, max, untried, form };
        resources.bytes /= 2;
        let outcome = terms::for_each(
            query,
            Needs { literal: true, lengths: true, plain: true },
            resources,
            &mut |term, resources| diagram.add_term(query, term, resources),
        );
        diagram.untried.reverse();
        Halt::settle(outcome.map(|()| diagram))
    }

    fn add_term(
        &mut self,
        query: &Query,
        mut term: Term,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let is_bounded = term.factors.iter().any(|factor| factor.core.bound.is_some());
        let asked = Asked { has_lengths: is_bounded, worth: None };
        term.count::<Natural>(asked, resources)?;
        for is_mirrored in [false, true].into_iter().take(1 + usize::from(term.is_mirrored)) {
            let first = self.edges.len();
            self.add_product(&term, asked, resources)?;
            if let Some(opposites) = query.opposites().filter(|_| is_mirrored) {
                self.edges[first..].iter_mut().for_each(|arc| *arc = opposites[*arc]);
            }
        }
        Ok(())
    }

    fn add_product(
        &mut self,
        term: &Term,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let mut to = END;
        for factor in term.factors.iter().rev() {
            if to != DEAD {
                to = self.add_factor(factor, asked, to, resources)?;
            }
        }
        let choice = Choice { first: self.edges.len() as u32, length: term.fixed.len() as u32, to };
        self.edges.extend(term.fixed.iter().map(|span| span.edge));
        self.untried.extend((to != DEAD && self.leads_on(choice, 0)).then_some((choice, 0)));
        Ok(())
    }

    /// Returns the node of the factor's first state. Its cycles go on to `next`.
    fn add_factor(
        &mut self,
        factor: &Factor,
        asked: Asked,
        next: u32,
        resources: &mut Resources,
    ) -> Result<u32, Halt> {
        let (space, edge_values, _) = factor.best(asked);
        let mut taking = Vec::new();
        for spans in &factor.core.spans {
            taking.push(Choice {
                first: self.edges.len() as u32,
                length: spans.len() as u32,
                to: END,
            });
            self.edges.extend(spans.iter().map(|span| span.edge));
        }
        let (mut nodes, cap, mut held) =
            (FxHashMap::<u32, Vec<u32>>::default(), resources.bytes, 0);
        let is_read = trace::read_back(
            &*space,
            &edge_values,
            resources,
            |record: trace::Record<Natural>| {
                let mut here = vec![DEAD; record.lengths.len()];
                for moves in record.made.chunk_by(|a, b| a.from == b.from) {
                    let choices = moves.iter().map(|made| {
                        let to = if made.by.level == ACCEPT {
                            next
                        } else {
                            nodes[&made.by.level][made.to as usize]
                        };
                        Choice {
                            to,
                            ..taking.get(made.by.edge as usize).copied().unwrap_or(Choice {
                                first: 0,
                                length: 0,
                                to,
                            })
                        }
                    });
                    here[moves[0].from as usize] =
                        self.add_node(choices.filter(|choice| choice.to != DEAD));
                }
                held += 4 * here.len();
                nodes.insert(record.level, here);
                // The lists may double.
                held + 2 * (12 * self.choices.len() + 8 * self.rest.len() + 4 * self.start.len())
                    <= cap
            },
        )?;
        if is_read { Ok(nodes[&0][0]) } else { Err(Halt::Unfit) }
    }

    fn add_node(&mut self, choices: impl Iterator<Item = Choice>) -> u32 {
        let first = self.choices.len();
        self.choices.extend(choices);
        match self.choices[first..] {
            [] => return DEAD,
            [Choice { length: 0, to, .. }] => {
                self.choices.pop();
                return to;
            }
            _ => {}
        }
        let (words, own) = (self.words, self.rest.len());
        self.rest.resize(own + words, 0);
        for choice in &self.choices[first..] {
            let (theirs, skip, shift) =
                (choice.to as usize * words, choice.length as usize / 64, choice.length % 64);
            for i in skip..words {
                let below = if i > skip { self.rest[theirs + i - skip - 1] } else { 0 };
                let both = u128::from(self.rest[theirs + i - skip]) << 64 | u128::from(below);
                self.rest[own + i] |= (both << shift >> 64) as u64;
            }
        }
        self.start.push(self.choices.len() as u32);
        (own / words) as u32
    }

    /// Whether a choice after `length` edges can lead to a wanted length.
    #[inline]
    fn leads_on(&self, choice: Choice, length: u32) -> bool {
        let length = length + choice.length;
        let Some(most) = self.max.checked_sub(length) else { return false };
        let (least, rest) =
            (self.min.saturating_sub(length), &self.rest[choice.to as usize * self.words..]);
        (least / 64..most / 64 + 1).any(|i| {
            let from = u64::MAX << least.saturating_sub(64 * i);
            rest[i as usize] & from & (u64::MAX >> (64 * i + 63).saturating_sub(most)) != 0
        })
    }

    /// Moves on to the next result, and gives its first vertex and its darts.
    #[inline]
    pub fn next_result(&mut self, steps: &mut u64) -> Option<(Vertex, &[Dart])> {
        loop {
            let (choice, length) = self.untried.pop()?;
            self.form.truncate(length as usize);
            let edges = &self.edges[choice.first as usize..][..choice.length as usize];
            edges.iter().for_each(|&edge| self.form.push(edge));
            *steps += 1;
            if choice.to == END {
                return Some(self.form.walk());
            }
            let length = length + choice.length;
            for i in self.start[choice.to as usize]..self.start[choice.to as usize + 1] {
                let next = self.choices[i as usize];
                if self.leads_on(next, length) {
                    self.untried.push((next, length));
                }
            }
        }
    }
}
