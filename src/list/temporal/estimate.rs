//! About how many results each first edge has. They are counted if that is soon done, and else
//! guessed from random descents (Knuth, 1975).

use fastrand::Rng;

use super::sequences::Sequences;
use crate::work::{Outcome, Trail};

const DESCENTS: usize = 16;

impl Sequences {
    /// Gives `note` the key of each first edge that may have results, and their number.
    pub fn estimate(&mut self, trail: &mut Trail, mut note: impl FnMut(u32, f64)) -> Outcome {
        loop {
            match self.open(trail) {
                Some(Outcome::Found) => self.depth = 0,
                Some(step) => return step,
                None => {}
            }
            if self.depth == 0 {
                continue;
            }
            let patience = 256 + 16 * self.pieces.events.len() as u64;
            let mut trial = Trail::new(trail.shortest);
            let mut counted = 0.0;
            let mut guessed = 0.0;
            while trial.steps < patience && self.search(&mut trial) == Outcome::Found {
                counted += self.rough_count();
            }
            let rng = &mut Rng::with_seed(self.pieces.opening.position.into());
            for _ in 0..if self.depth == 0 { 0 } else { DESCENTS } {
                guessed += self.descend(rng, &mut trial) / DESCENTS as f64;
            }
            while self.depth > 0 {
                self.back_up(&mut trial);
            }
            trail.steps += trial.steps;
            note(
                self.pieces.rules.timeline.key(self.pieces.opening.position),
                guessed.max(counted),
            );
        }
    }

    fn rough_count(&self) -> f64 {
        self.small_count().unwrap_or(u64::MAX) as f64
    }

    fn descend(&mut self, rng: &mut Rng, trail: &mut Trail) -> f64 {
        while self.depth > 1 {
            self.back_up(trail);
        }
        let mut bundles = 0..1;
        let mut weight = 1.0;
        let mut sum = 0.0;
        loop {
            let depth = self.depth;
            let mut onward = Vec::new();
            for place in bundles {
                let bundle = self.piece.bundles[place as usize];
                if self.is_open(&bundle) && self.enter(place) && self.has_results(trail.shortest) {
                    sum += weight * self.rough_count();
                }
                if self.depth > depth {
                    if self.levels[depth].last > 0 {
                        onward.push(place);
                    }
                    self.back_up(trail);
                }
                trail.spend(1 + (bundle.end - bundle.start) as usize);
            }
            let Some(&place) = rng.choice(&onward) else { return sum.min(1e300) };
            weight = (weight * onward.len() as f64).min(1e250);
            self.enter(place);
            bundles = self.levels[depth].next..self.levels[depth].last;
        }
    }
}
