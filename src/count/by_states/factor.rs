//! A core, and the method that suits it.

use rayon::prelude::*;

use super::Resources;
use super::core::{Core, Span};
use super::dense::Dense;
use super::frontier::Frontier;
use super::sweep::sweep;
use super::ways::Ways;
use crate::graph::Edge;
use crate::work::{Stopped, Watch};

pub struct Factor {
    pub core: Core,
    /// What each edge of the core stands for. The extra edge of a bead comes last, and has none.
    pub spans: Vec<Vec<Span>>,
    /// `None` if the core is counted as a dense one.
    frontier: Option<Frontier>,
    /// A guess at the states that counting takes.
    pub cost: f64,
}

impl Factor {
    /// `None` if the core is neither thin nor small.
    pub fn new(core: Core, spans: Vec<Vec<Span>>, watch: &Watch) -> Result<Option<Self>, Stopped> {
        let dense = Dense::cost(&core);
        Ok(match Frontier::plan(&core, dense.unwrap_or(f64::INFINITY), watch)? {
            Some((frontier, cost)) => Some(Self { core, spans, frontier: Some(frontier), cost }),
            None => dense.map(|cost| Self { core, spans, frontier: None, cost }),
        })
    }

    /// The weight of the core's cycles that do `without` an edge, and the states that it took.
    pub fn count<W: Ways>(
        &self,
        without: Option<Edge>,
        share: f64,
        resources: &Resources,
    ) -> Result<(W, u64), Stopped> {
        if let Some(frontier) = &self.frontier {
            return sweep(&frontier.without(without), share, resources);
        }
        let marked: Vec<Edge> = self.core.marked().filter(|&edge| Some(edge) != without).collect();
        let share = share / marked.len() as f64;
        marked
            .par_iter()
            .map(|&first| sweep(&Dense::new(&self.core, first, without), share, resources))
            .try_reduce(Default::default, |(mut sum, states): (W, u64), (weight, more)| {
                sum.add(&weight, 0);
                Ok((sum, states + more))
            })
    }
}
