//! Shares the time between two ways to one answer, when it is only a guess which is faster.
//!
//! One side *leads*. The steps that it wastes earn its *rival* a share, so that a wrong guess costs
//! a constant factor. A fall-back is a race in which the rival's share is the larger. All is
//! measured in steps, so on one thread the same side wins on every run.

#[derive(Clone, Copy, Debug)]
pub struct Race {
    /// The lead may waste so many steps before its rival gets any.
    pub head_start: u64,
    /// The side that looks worse still gets one step for so many of the other's.
    pub odds: u64,
    /// The rival gets this many steps in all, as far as the odds allow.
    pub hope: u64,
    /// Once the lead has wasted this many steps, it is the side that looks worse. The odds turn
    /// for its further steps only, so a lead that is nearly done still ends soon.
    pub trial: u64,
    /// The rival gets no shorter turns than this.
    pub least_turn: u64,
    wasted: i64,
    rival_steps: u64,
}

impl Race {
    /// A race in which the lead always looks better.
    pub const fn at_odds(odds: u64) -> Self {
        Self {
            head_start: 0,
            odds,
            hope: 0,
            trial: u64::MAX,
            least_turn: 0,
            wasted: 0,
            rival_steps: 0,
        }
    }

    /// A race in which the rival looks better as soon as the lead wastes any steps.
    pub const fn fall_back(odds: u64) -> Self {
        Self { trial: 0, ..Self::at_odds(odds) }
    }

    pub const fn after(self, head_start: u64) -> Self {
        Self { head_start, ..self }
    }

    pub const fn in_turns_of(self, least_turn: u64) -> Self {
        Self { least_turn, ..self }
    }

    #[inline]
    pub fn lead_spends(&mut self, steps: u64) {
        self.wasted = self.wasted.saturating_add_unsigned(steps);
    }

    /// Says that so many of the lead's steps were not wasted, because they gave results.
    #[inline]
    pub fn lead_earns(&mut self, steps: u64) {
        self.wasted = self.wasted.saturating_sub_unsigned(steps);
    }

    pub fn rival_spends(&mut self, steps: u64) {
        self.rival_steps += steps;
    }

    pub fn wasted(&self) -> u64 {
        self.wasted.max(0) as u64
    }

    /// Forgets what both sides have spent and earned.
    pub fn restart(&mut self) {
        (self.wasted, self.rival_steps) = (0, 0);
    }

    /// If it is the rival's turn: the steps that it may take.
    #[inline]
    pub fn owed(&self) -> Option<u64> {
        let wasted = self.wasted().saturating_sub(self.head_start);
        let beyond_trial = wasted.saturating_sub(self.trial).saturating_mul(self.odds);
        let hope = self.hope.max(beyond_trial);
        let share = hope.clamp(wasted / self.odds, wasted.saturating_mul(self.odds));
        share.checked_sub(self.rival_steps).filter(|&owed| owed > self.least_turn)
    }
}
