//! Times, patterns and ranges of weights for the oracle, with values at the ends of their types.

use std::sync::Arc;

use beadstring::{
    Condition, Graph, Language, Number, Numbers, Query, Spread, Step, TypePattern, Types,
};
use fastrand::Rng;

use crate::unknown::Rule;

/// From here on a weight stands for a float that is far above all others.
const CLOSED: i64 = 1 << 40;

#[derive(Clone, Debug, Default)]
pub struct Conditions {
    /// The least weight and the greatest.
    pub range: [Option<i64>; 2],
    /// If the weights are floats: what 1 stands for, and what `CLOSED` does.
    pub units: Option<[f64; 2]>,
    pub times: Option<Times>,
    /// For nodes, and for edges.
    pub patterns: [Option<Pattern>; 2],
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub struct Times {
    of_edges: Vec<i64>,
    is_strict: bool,
    window: Option<i128>,
    wait: Option<i128>,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    /// Each is 0 or 1.
    types: Vec<u32>,
    pieces: Vec<Piece>,
}

/// A type, or any, so many times.
#[derive(Clone, Copy, Debug)]
struct Piece {
    wanted: Option<u32>,
    least: usize,
    most: Option<usize>,
}

impl Conditions {
    /// Sets a range, and returns weights for it. The sizes of integers add up to at most `i64::MAX`.
    pub fn weigh(&mut self, count: usize, rng: &mut Rng) -> Vec<i64> {
        let least = [-9, -1, 0][rng.usize(..3)];
        let mut weights: Vec<i64> = (0..count).map(|_| rng.i64(least..=9)).collect();
        let (sign, total) = ([1, 1, -1][rng.usize(..3)], 9 * count.max(1) as i64);
        let form = if count == 0 { 0 } else { rng.u32(..5) };
        match form {
            1 => weights.iter_mut().for_each(|weight| *weight *= i64::MAX / total),
            2 => {
                let others: i64 = weights[1..].iter().map(|weight| weight.abs()).sum();
                let is_alone = rng.bool();
                weights[1..].iter_mut().for_each(|weight| *weight *= i64::from(!is_alone));
                weights[0] = sign * (i64::MAX - if is_alone { 0 } else { others });
                rng.shuffle(&mut weights);
            }
            3 | 4 => {
                let unit = [0.1, 1.0, 5e-324, 1e-200][rng.usize(..4)];
                self.units = Some([unit, [1e30, f64::MAX / 2.0][rng.usize(..2)]]);
            }
            _ => {}
        }
        // A bound is near the weight of a few edges.
        self.range = [(); 2].map(|()| {
            let some = weights.iter().filter(|_| rng.usize(..count) < 3);
            let near = some.sum::<i64>().saturating_add(rng.i64(-1..=1));
            rng.bool().then_some(near)
        });
        for _ in 0..if form == 4 { rng.u32(1..4) } else { 0 } {
            weights[rng.usize(..count)] = sign * CLOSED * rng.i64(1..=2);
        }
        weights
    }

    pub fn numbers(&self, weights: &[i64]) -> Numbers {
        let Some([unit, closed]) = self.units else { return Numbers::Whole(weights.to_vec()) };
        let as_float = |&weight: &i64| match weight / CLOSED {
            0 => weight as f64 * unit,
            times => times as f64 * closed,
        };
        Numbers::Real(weights.iter().map(as_float).collect())
    }

    fn bounds(&self) -> [Option<Number>; 2] {
        self.range.map(|bound| match self.units {
            Some([unit, _]) => Some(Number::Real(bound? as f64 * unit)),
            None => Some(Number::Whole(bound?.into())),
        })
    }

    pub fn is_in_range(&self, weight: i64) -> bool {
        let [least, most] = self.range;
        least.is_none_or(|least| weight >= least) && most.is_none_or(|most| weight <= most)
    }

    /// The graph with its times and types.
    pub fn label(&self, graph: Graph) -> Graph {
        let [of_vertices, of_edges] =
            self.patterns.clone().map(|pattern| pattern.map_or(Vec::new(), |it| it.types));
        let types = Types { of_vertices, of_edges };
        match &self.times {
            Some(times) => graph.timed(Numbers::Whole(times.of_edges.clone())).typed(types),
            None => graph.typed(types),
        }
    }

    /// For a query on a graph from `label`.
    pub fn narrow(&self, mut query: Query) -> Query {
        let graph = Arc::clone(query.graph());
        if let Some(weights) = graph.weights() {
            let [min, max] = self.bounds();
            query = query.totalling(weights, min, max, 0.0);
        }
        if let Some((times, column)) = self.times.as_ref().zip(graph.times()) {
            let step = Step {
                column: column.clone(),
                is_strict: times.is_strict,
                max: times.wait.map(Number::Whole),
            };
            query = query.with(Condition::Step(step));
            if let Some(max) = times.window.map(Number::Whole) {
                query = query.with(Condition::Spread(Spread { column: column.clone(), max }));
            }
        }
        let [nodes, edges] = self.patterns.each_ref().map(|it| it.as_ref().map(Pattern::compiled));
        let query = query.matching(nodes.as_ref(), edges.as_ref()).unwrap();
        self.rules.iter().fold(query, |query, rule| rule.narrow(query))
    }

    /// Whether one reading of a result respects time, matches the patterns and meets the rules.
    pub fn accept_reading(&self, nodes: &[u32], edges: &[u32]) -> bool {
        let mut patterns = self.patterns.iter().zip([nodes, edges]);
        self.times.as_ref().is_none_or(|times| times.allow(edges))
            && self.rules.iter().all(|rule| rule.holds(edges))
            && patterns.all(|(pattern, items)| pattern.as_ref().is_none_or(|it| it.matches(items)))
    }
}

impl Times {
    /// They lie in a few clusters, which may be at both ends of all times.
    pub fn random(count: usize, rng: &mut Rng) -> Self {
        let starts = [i64::MIN + 1, -3, i64::MAX - 7];
        let starts = [&starts[..1], &starts[1..2], &starts[2..], &starts][rng.usize(..4)];
        let time = |_| starts[rng.usize(..starts.len())] + rng.i64(0..=6);
        let of_edges = (0..count).map(time).collect();
        let [window, wait] = [(); 2].map(|()| {
            let span = [3, 3, 1 << 63, (1 << 64) - 5][rng.usize(..4)] + rng.i128(-3..=3);
            rng.bool().then_some(span)
        });
        Self { of_edges, is_strict: rng.bool(), window, wait }
    }

    fn allow(&self, edges: &[u32]) -> bool {
        let times: Vec<i128> = edges.iter().map(|&e| self.of_edges[e as usize].into()).collect();
        let mut waits = times.windows(2).map(|pair| pair[1] - pair[0]);
        let whole: i128 = waits.clone().sum();
        self.window.is_none_or(|window| whole <= window)
            && waits.all(|wait| {
                wait >= self.is_strict.into() && self.wait.is_none_or(|most| wait <= most)
            })
    }
}

impl Pattern {
    pub fn random(count: usize, rng: &mut Rng) -> Self {
        let types = (0..count).map(|_| rng.u32(..2)).collect();
        let pieces = (0..rng.u32(1..=3)).map(|_| {
            let least = rng.usize(..2);
            let most = [None, None, Some(1), Some(3)][rng.usize(..4)];
            Piece { wanted: [None, Some(0), Some(1)][rng.usize(..3)], least, most }
        });
        Self { types, pieces: pieces.collect() }
    }

    fn compiled(&self) -> TypePattern {
        let spelled = |&Piece { wanted, least, most }: &Piece| {
            let letter = wanted.map_or(".".to_owned(), |wanted| format!("\\x0{wanted}"));
            format!("{letter}{{{least},{}}}", most.map_or(String::new(), |most| most.to_string()))
        };
        let regex: String = self.pieces.iter().map(spelled).collect();
        TypePattern { language: Language::new(&regex, 2).unwrap().into(), class_of: vec![0, 1] }
    }

    fn matches(&self, items: &[u32]) -> bool {
        let word: Vec<u32> = items.iter().map(|&item| self.types[item as usize]).collect();
        matches(&self.pieces, &word)
    }
}

fn matches(pieces: &[Piece], word: &[u32]) -> bool {
    let Some((piece, rest)) = pieces.split_first() else { return word.is_empty() };
    let fitting = word.iter().take_while(|&&it| piece.wanted.is_none_or(|wanted| wanted == it));
    let most = fitting.count().min(piece.most.unwrap_or(usize::MAX));
    (piece.least..=most).any(|count| matches(rest, &word[count..]))
}
