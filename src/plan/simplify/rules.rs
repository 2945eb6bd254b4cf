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
    PatternTypes,
    PatternEnds,
    LoosePattern,
    HeavyEdges,
    OutOfTime,
    AvoidedStop,
    RivalEdges,
    NoCycle,
    NoMatch,
    LooseValues,
    FarEdges,
    LooseStops,
    OneStop,
    FirstRoots,
}

impl Rule {
    pub const ALL: [Self; 26] = {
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
            PatternTypes,
            PatternEnds,
            LoosePattern,
            HeavyEdges,
            OutOfTime,
            AvoidedStop,
            RivalEdges,
            NoCycle,
            NoMatch,
            LooseValues,
            FarEdges,
            LooseStops,
            OneStop,
            FirstRoots,
        ]
    };

    pub fn describe(self) -> &'static str {
        match self {
            Self::EqualWeights => {
                "all weights are equal, so a bound on weight is a bound on length"
            }
            Self::LooseWeight => {
                "no result can break a bound on weight or on a Total, so that bound is dropped"
            }
            Self::NoWeight => "no result can have a weight or a Total within the bounds",
            Self::Potentials => "no cycle is negative, so the weights are shifted to be 0 or more",
            Self::PatternLength => "the pattern bounds the length",
            Self::PatternTypes => "the types that the pattern never matches are avoided",
            Self::PatternEnds => "the pattern tells at which nodes paths start and end",
            Self::LoosePattern => "all that is not avoided matches the pattern, so that is dropped",
            Self::HeavyEdges => {
                "the edges that weigh more than max_weight are avoided, and likewise for a Total"
            }
            Self::OutOfTime => "the edges that no result can get to in time are avoided",
            Self::AvoidedStop => "a node or an edge that results must pass is ruled out",
            Self::RivalEdges => "the edges that would take the place of one to pass are avoided",
            Self::NoMatch => "no walk of the graph matches the pattern",
            Self::LooseValues => "no result can break a Step or a Spread, so that rule is dropped",
            Self::FarEdges => "the edges that a Spread keeps from all ends or stops are avoided",
            Self::LooseStops => "each result passes a node of through_any, so that is dropped",
            Self::OneStop => "through_any has just one node, which all results must pass",
            Self::FirstRoots => "cycles are looked for only from the nodes of through_any",
            Self::NoCycle => "a node that cycles must pass is on no cycle",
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
