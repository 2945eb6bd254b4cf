//! Without directions, a path by one stop is two disjoint paths from that stop. A flow of two units
//! finds the lightest such pair (Suurballe, 1974), so it tells exactly whether a path can go on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::metric::Metric;
use crate::pruned::ball::{Ball, GOAL, NOWHERE};

const NONE: u32 = u32::MAX;
const UNREACHED: i128 = i128::MAX / 4;

/// Arc `i ^ 1` is the residual one of arc `i`.
#[derive(Clone, Copy)]
struct Arc {
    to: u32,
    /// The next arc from the same node.
    next: u32,
    cost: i64,
    is_open: bool,
}

/// Vertex `v` is entered at node `2v` and left at `2v + 1`, by arc `2v`. So it carries one unit.
pub struct Network {
    first: Vec<u32>,
    arcs: Vec<Arc>,
}

impl Network {
    pub fn new(ball: &Ball, metric: &Metric) -> Self {
        let mut network = Self { first: vec![NONE; 2 * ball.len()], arcs: Vec::new() };
        (0..ball.len() as u32).for_each(|v| network.add(2 * v, 2 * v + 1, 0));
        for u in 0..ball.len() as u32 {
            for (v, cost) in metric.arcs(ball, u).filter(|&(v, _)| v != NOWHERE) {
                let cost = cost.min(i64::MAX as u64) as i64;
                network.add(2 * u + 1, 2 * v, cost);
                // An assembled ball may have an edge in one direction only.
                if ball.is_assembled() {
                    network.add(2 * v + 1, 2 * u, cost);
                }
            }
        }
        network
    }

    fn add(&mut self, from: u32, to: u32, cost: i64) {
        for (from, to, cost, is_open) in [(from, to, cost, true), (to, from, -cost, false)] {
            let next = std::mem::replace(&mut self.first[from as usize], self.arcs.len() as u32);
            self.arcs.push(Arc { to, next, cost, is_open });
        }
    }

    fn leaving(&self, node: u32) -> impl Iterator<Item = (u32, Arc)> {
        let at = |place: u32| Some((place, *self.arcs.get(place as usize)?));
        std::iter::successors(at(self.first[node as usize]), move |(_, arc)| at(arc.next))
    }

    /// The least cost of disjoint ways from the two `ends` of a stop to `from` and to the goal,
    /// through no vertex that is `barred`, and the way from `from` to the stop.
    pub fn lightest(
        &mut self,
        from: u32,
        ends: [u32; 2],
        is_barred: &[bool],
    ) -> Option<(u64, Vec<u32>)> {
        let (mut sources, mut sinks) = (ends.to_vec(), vec![from, GOAL]);
        sinks.retain(|sink| {
            sources.iter().position(|v| v == sink).map(|i| sources.remove(i)).is_none()
        });
        for (i, arc) in self.arcs.iter_mut().enumerate() {
            arc.is_open = i % 2 == 0 && !is_barred.get(i / 2).is_some_and(|&is_barred| is_barred);
        }
        let (mut potential, mut total) = (vec![0; self.first.len()], 0);
        while !sources.is_empty() {
            total += self.augment(&mut sources, &mut sinks, &mut potential)?;
        }
        // An arc that carries a unit has its residual one open.
        let back = |&v: &u32| {
            let mut into = self.leaving(2 * v).take_while(|_| !ends.contains(&v));
            into.find(|(place, arc)| place % 2 == 1 && arc.is_open).map(|(_, arc)| arc.to / 2)
        };
        Some((total.try_into().ok()?, std::iter::successors(Some(from), back).collect()))
    }

    /// Sends a unit from a source to a sink by the cheapest way, takes both out, and returns its cost.
    fn augment(
        &mut self,
        sources: &mut Vec<u32>,
        sinks: &mut Vec<u32>,
        potential: &mut [i128],
    ) -> Option<i128> {
        let mut reached = vec![(UNREACHED, NONE); self.first.len()];
        sources.iter().for_each(|&v| reached[2 * v as usize + 1].0 = 0);
        let mut heap: BinaryHeap<_> = sources[..1 + usize::from(sources.first() != sources.last())]
            .iter()
            .map(|&v| Reverse((0, 2 * v + 1)))
            .collect();
        let (last, mut node) = loop {
            let Reverse((known, node)) = heap.pop()?;
            if node % 2 == 0 && sinks.contains(&(node / 2)) {
                break (known, node);
            }
            for (place, arc) in self.leaving(node).filter(|(_, arc)| arc.is_open) {
                let further = known + i128::from(arc.cost) + potential[node as usize]
                    - potential[arc.to as usize];
                if further < reached[arc.to as usize].0 {
                    reached[arc.to as usize] = (further, place);
                    heap.push(Reverse((further, arc.to)));
                }
            }
        };
        potential
            .iter_mut()
            .zip(&reached)
            .for_each(|(own, &(distance, _))| *own += distance.min(last));
        sinks.retain(|&v| v != node / 2);
        let mut cost = 0;
        while reached[node as usize].1 != NONE {
            let place = reached[node as usize].1 as usize;
            (self.arcs[place].is_open, self.arcs[place ^ 1].is_open) = (false, true);
            (cost, node) = (cost + i128::from(self.arcs[place].cost), self.arcs[place ^ 1].to);
        }
        sources.remove(sources.iter().position(|&v| v == node / 2)?);
        Some(cost)
    }
}
