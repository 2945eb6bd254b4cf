//! The names of the rules, for `explain`.

/// A rule that has changed a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    EqualWeights,
    LooseWeight,
    LooseLength,
    LooseMinimum,
    LooseKind,
    Parity,
    NoLength,
    NoWay,
    TwoWay,
    NoWeight,
    Potentials,
    PatternLength,
}

impl Rule {
    pub const ALL: [Self; 12] = {
        use Rule::*;
        [
            EqualWeights,
            LooseWeight,
            LooseLength,
            LooseMinimum,
            LooseKind,
            Parity,
            NoLength,
            NoWay,
            TwoWay,
            NoWeight,
            Potentials,
            PatternLength,
        ]
    };

    pub fn describe(self) -> &'static str {
        match self {
            Self::EqualWeights => {
                "all weights are equal, so a bound on weight is a bound on length"
            }
            Self::LooseWeight => "no result can break a bound on weight, so that bound is dropped",
            Self::NoWeight => "no result can have a weight within the bounds",
            Self::Potentials => "no cycle is negative, so the weights are shifted to be 0 or more",
            Self::PatternLength => "the pattern bounds the length",
            Self::LooseLength => "no result can be above max_length, so that bound is dropped",
            Self::LooseMinimum => "no result can be below min_length, so that bound is dropped",
            Self::LooseKind => "kind is dropped, since all results this short are of that kind",
            Self::Parity => {
                "the graph is bipartite, so a bound is rounded to a length that can occur"
            }
            Self::NoLength => "no result can have a length within the bounds",
            Self::NoWay => "no result can use all the edges that it must",
            Self::TwoWay => "every arc runs both ways, so the methods for undirected graphs apply",
        }
    }
}

/// The rules that were used.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rules(u32);

impl Rules {
    pub fn has(self, rule: Rule) -> bool {
        self.0 >> rule as u32 & 1 == 1
    }

    pub(super) fn add(&mut self, rule: Rule) {
        self.0 |= 1 << rule as u32;
    }
}
