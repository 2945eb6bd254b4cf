//! The states as a graph to list from, in which no step is in vain whatever lengths are wanted.
//!
//! Each node knows the lengths that the rest of a result can have from there. So a walk takes only
//! those choices after which a wanted length is still to be had.

use rustc_hash::FxHashMap;

use super::chooser::Chooser;
use super::factor::Factor;
use crate::count::natural::Natural;
use crate::count::passes::{ACCEPT, RecordedMove};
use crate::count::semiring::Merges;
use crate::count::source::{Asked, Source, Then};
use crate::graph::{Csr, Edge};
use crate::list::{Finder, Finding};
use crate::query::Reading;
use crate::reduce::{CanonicalForm, Needs, Problem, Span, Term, for_each_term};
use crate::work::{GaveUp, Halt, Resources, Trail};

/// The node of a complete result, and that of a state that leads to none.
const END: u32 = 0;
const DEAD: u32 = u32::MAX;

/// It takes `edges[first..first + length]`, and leads to a node.
#[derive(Clone, Copy, Default)]
struct Choice {
    first: u32,
    length: u32,
    to: u32,
}

pub struct Diagram {
    /// The choices of each node.
    choices: Csr<Choice>,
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
    pub fn new(
        problem: &Problem,
        chooser: &dyn Chooser,
        resources: &mut Resources,
    ) -> Result<Self, Halt> {
        let max = problem
            .length_in_route(problem.max_length.unwrap_or(problem.graph.vertex_count() as u32));
        let words = max as usize / 64 + 1;
        let mut diagram = Self {
            choices: Csr::default(),
            edges: Vec::new(),
            rest: vec![0; words],
            words,
            min: problem.length_in_route(problem.min_length),
            max,
            untried: Vec::new(),
            form: CanonicalForm::new(problem),
        };
        diagram.choices.end_row();
        diagram.rest[0] = 1;
        resources.bytes /= 2;
        for_each_term(
            problem,
            Needs { lengths: true, plain: true },
            resources,
            &mut |term, resources| {
                let term = term.try_map(|core| {
                    Factor::new(core, problem, Merges::Nothing, chooser, resources)
                })?;
                diagram.add_term(problem, term, resources)
            },
        )?;
        diagram.untried.reverse();
        Ok(diagram)
    }

    fn add_term(
        &mut self,
        problem: &Problem,
        mut term: Term<Factor>,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let has_lengths = term.factors.iter().any(Factor::is_bounded);
        let asked = Asked { problem, has_lengths, then: Then::PassBack };
        for factor in &mut term.factors {
            Source::<Natural>::forward(factor, asked, resources)?;
        }
        self.add_product(&mut term, asked, resources)?;
        if let Some(opposites) = problem.opposites()
            && term.is_mirrored
        {
            let first = self.edges.len();
            self.add_product(&mut term, asked, resources)?;
            for arc in &mut self.edges[first..] {
                *arc = opposites[*arc];
            }
        }
        Ok(())
    }

    fn add_product(
        &mut self,
        term: &mut Term<Factor>,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let mut to = END;
        for factor in term.factors.iter_mut().rev() {
            to = self.add_factor(factor, asked, to, resources)?;
            if to == DEAD {
                return Ok(());
            }
        }
        let choice = Choice { to, ..self.taking(&term.fixed) };
        if self.leads_on(choice, 0) {
            self.untried.push((choice, 0));
        }
        Ok(())
    }

    /// A choice that takes some edges.
    fn taking(&mut self, spans: &[Span]) -> Choice {
        let choice = Choice { first: self.edges.len() as u32, length: spans.len() as u32, to: END };
        self.edges.extend(spans.iter().map(|span| span.edge));
        choice
    }

    /// Returns the node of the factor's first state. Its cycles go on to `next`.
    fn add_factor(
        &mut self,
        factor: &mut dyn Source<Natural>,
        asked: Asked,
        next: u32,
        resources: &mut Resources,
    ) -> Result<u32, Halt> {
        let taking: Vec<_> =
            (0..factor.edge_count() as u32).map(|edge| self.taking(factor.spans(edge))).collect();
        let mut nodes = FxHashMap::<u32, Vec<u32>>::default();
        let mut choices = Vec::new();
        let mut held = 0;
        let most_bytes = resources.bytes;
        factor.read_back(asked, resources, &mut |level, _, poll| {
            poll(4 * level.moves.len() as u64)?;
            let mut here = vec![DEAD; level.ways_in.state_count()];
            for moves in level.moves.chunk_by(|a, b| a.from == b.from) {
                choices.clear();
                for &RecordedMove { to, by, .. } in moves {
                    let to = if by.level == ACCEPT { next } else { nodes[&by.level][to as usize] };
                    if to != DEAD {
                        choices.push(Choice {
                            to,
                            ..taking.get(by.edge as usize).copied().unwrap_or_default()
                        });
                    }
                }
                here[moves[0].from as usize] = self.add_node(&choices);
            }
            held += 4 * here.len();
            nodes.insert(level.number, here);
            // The lists may double.
            let lists = 12 * self.choices.items().len()
                + 8 * self.rest.len()
                + 4 * self.choices.row_count();
            if held + 2 * lists > most_bytes { Err(GaveUp::NoRoom.into()) } else { Ok(()) }
        })?;
        Ok(nodes[&0][0])
    }

    fn add_node(&mut self, choices: &[Choice]) -> u32 {
        match choices {
            [] => return DEAD,
            [Choice { length: 0, to, .. }] => return *to,
            _ => {}
        }
        let ours = self.rest.len();
        self.rest.resize(ours + self.words, 0);
        for choice in choices {
            let theirs = choice.to as usize * self.words;
            let skip = choice.length as usize / 64;
            let shift = choice.length % 64;
            for i in skip..self.words {
                let below = if i > skip { self.rest[theirs + i - skip - 1] } else { 0 };
                let both = u128::from(self.rest[theirs + i - skip]) << 64 | u128::from(below);
                self.rest[ours + i] |= (both << shift >> 64) as u64;
            }
        }
        self.choices.push_row(choices.iter().copied())
    }

    /// Whether a choice after `length` edges can lead to a wanted length.
    #[inline]
    fn leads_on(&self, choice: Choice, length: u32) -> bool {
        let length = length + choice.length;
        let Some(most) = self.max.checked_sub(length) else { return false };
        let least = self.min.saturating_sub(length);
        let rest = &self.rest[choice.to as usize * self.words..];
        (least / 64..most / 64 + 1).any(|i| {
            let from = u64::MAX << least.saturating_sub(64 * i);
            rest[i as usize] & from & (u64::MAX >> (64 * i + 63).saturating_sub(most)) != 0
        })
    }
}

impl Finder for Diagram {
    #[inline]
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        if trail.pause_before(0) {
            return Finding::Paused;
        }
        while let Some((choice, length)) = self.untried.pop() {
            self.form.truncate(length as usize);
            for &edge in &self.edges[choice.first as usize..][..choice.length as usize] {
                self.form.push(edge);
            }
            trail.spend(1);
            if choice.to == END {
                self.form.read();
                return Finding::Found;
            }
            let length = length + choice.length;
            for &next in self.choices.row(choice.to) {
                if self.leads_on(next, length) {
                    self.untried.push((next, length));
                }
            }
        }
        Finding::Done
    }

    #[inline]
    fn reading(&self) -> &Reading {
        self.form.reading()
    }
}
