//! Potentials for a graph that has negative cycles. They cannot make all arcs non-negative, but they
//! can make the lightest arcs of all vertices add up to as much as possible.
//!
//! That most is the weight of the lightest set of disjoint cycles, which is an assignment problem:
//! each vertex picks one that follows it, or itself for nothing. The potentials are the prices of
//! the Hungarian method, in the form that finds each augmenting path by Dijkstra's search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const NONE: u32 = u32::MAX;

/// A vertex that picks another, and what that arc weighs.
#[derive(Clone, Copy)]
struct Pick {
    by: u32,
    weight: i128,
}

struct Cover<F> {
    arcs: F,
    prices: Vec<i128>,
    /// For each vertex: who has picked it, and whom it has picked.
    picks: Vec<Pick>,
    picked: Vec<u32>,
    /// For each vertex that a search has reached: its distance, and who would pick it.
    offers: Vec<Option<(i128, Pick)>>,
    steps: usize,
}

/// A potential for each vertex, and the steps taken. `arcs` gives the head and the weight of each
/// arc out of a vertex. After about `patience` steps it gives what it has, since any potentials are
/// right, and only less tight.
pub fn cover_potentials<I: Iterator<Item = (u32, i128)>>(
    vertex_count: usize,
    arcs: impl Fn(u32) -> I,
    patience: usize,
) -> (Vec<i128>, usize) {
    let mut cover = Cover {
        arcs,
        prices: vec![0; vertex_count],
        picks: vec![Pick { by: NONE, weight: 0 }; vertex_count],
        picked: vec![NONE; vertex_count],
        offers: vec![None; vertex_count],
        steps: 0,
    };
    for v in 0..vertex_count as u32 {
        if cover.steps <= patience {
            cover.augment(v);
        }
    }
    (cover.prices, cover.steps)
}

impl<I: Iterator<Item = (u32, i128)>, F: Fn(u32) -> I> Cover<F> {
    /// Lets one more vertex pick, and moves the others as little as that needs.
    fn augment(&mut self, first: u32) {
        let Self { arcs, prices, picks, picked, offers, steps } = self;
        let mut heap = BinaryHeap::new();
        let mut reached = Vec::new();
        let mut picker = first;
        let mut base = 0;
        let (mut head, end) = loop {
            for (head, weight) in arcs(picker).chain([(picker, 0)]) {
                let distance = base + weight - prices[head as usize];
                let offer = &mut offers[head as usize];
                if offer.is_none() {
                    reached.push(head);
                }
                if offer.is_none_or(|(known, _)| distance < known) {
                    *offer = Some((distance, Pick { by: picker, weight }));
                    heap.push(Reverse((distance, head)));
                }
                *steps += 2;
            }
            let is_current = |&Reverse((distance, v)): &Reverse<(i128, u32)>| {
                offers[v as usize].is_some_and(|(known, _)| known == distance)
            };
            let Reverse((distance, head)) = std::iter::from_fn(|| heap.pop())
                .find(is_current)
                .expect("each vertex can pick itself");
            let pick = picks[head as usize];
            if pick.by == NONE {
                break (head, distance);
            }
            picker = pick.by;
            base = distance - (pick.weight - prices[head as usize]);
        };
        while let Some(&Some((_, pick))) = offers.get(head as usize) {
            picks[head as usize] = pick;
            head = std::mem::replace(&mut picked[pick.by as usize], head);
        }
        for v in reached {
            if let Some((distance, _)) = offers[v as usize].take() {
                prices[v as usize] -= (end - distance).max(0);
            }
        }
    }
}
