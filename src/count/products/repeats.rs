//! The links that take away the walks which repeat a vertex.
//!
//! The walks that fit a partition are followed from one node at a time, layer by layer. Where a block
//! starts, each vertex in turn is *pinned* for it. At its later positions only that vertex is taken.
//! An edge that is walked twice so gets its factor twice.

use rustc_hash::FxHashSet;

use super::front::Front;
use super::network::Link;
use super::partitions::{Block, Repeat, repeats};
use super::walks::Walks;
use crate::count::sum::EXACT;
use crate::graph::Vertex;
use crate::reduce::{Dag, DagArc, WalkDag};
use crate::work::{GaveUp, Halt, QUANTUM, Resources};

/// What it takes at the least to make a network of an arc, and to pass it.
const STEPS_PER_ARC: usize = 8;
/// The nodes are taken in so many rounds, each of which is a sample of them all.
const ROUNDS: u32 = 16;

/// Some nodes of one layer, each with the walks to it.
type Row = Vec<(u32, Walks)>;

/// `factors` has that of each arc. It gives up if it is set to take over `patience` steps for each
/// walk.
pub fn links(
    walks: &WalkDag,
    factors: &[f64],
    patience: f64,
    resources: &mut Resources,
) -> Result<Vec<Link<Walks>>, Halt> {
    let WalkDag { dag, lengths, .. } = walks;
    let all_walks = count_of_walks(dag);
    let budget = patience * all_walks;
    if budget < (STEPS_PER_ARC * factors.len()) as f64 {
        return Err(GaveUp::Fruitless.into());
    }
    let inner_nodes = 1..dag.top();
    let last = inner_nodes.clone().map(|node| lengths[node as usize]).max().unwrap_or(0);
    let mut layers_of = vec![0; dag.vertices.iter().max().map_or(0, |v| v.0 as usize + 1)];
    for node in inner_nodes.clone() {
        layers_of[dag.vertices[node as usize]] |= 1 << lengths[node as usize];
    }
    let sets: FxHashSet<Block> =
        inner_nodes.clone().map(|node| layers_of[dag.vertices[node as usize]]).collect();
    let repeats = repeats(0..=last, &|block| sets.iter().any(|set| set & block == block));
    if all_walks * most_terms(&repeats, last) >= EXACT {
        return Err(GaveUp::Imprecise.into());
    }

    let mut search = Search {
        dag,
        factors,
        layers_of,
        pins: vec![Vertex(0); last as usize + 1],
        rows: vec![Row::new(); last as usize + 1],
        front: Front::new(lengths.len()),
        found: Front::new(lengths.len()),
        steps: 0,
        steps_left: 0.0,
        resources,
    };
    let mut links = Vec::new();
    for round in 0..ROUNDS {
        // A round may take twice its share, since a hub may be in it.
        search.steps_left += 2.0 * budget / f64::from(ROUNDS);
        for from in inner_nodes.clone().skip(round as usize).step_by(ROUNDS as usize) {
            search.add_links(from, lengths[from as usize], &repeats, &mut links)?;
        }
    }
    search.resources.spend(search.steps)?;
    Ok(links)
}

fn count_of_walks(dag: &Dag) -> f64 {
    let mut walks = vec![1.0];
    for node in 1..=dag.top() {
        walks.push(dag.arcs.row(node).iter().map(|arc| walks[arc.to as usize]).sum::<f64>());
    }
    walks[dag.top() as usize]
}

/// The coefficients that one walk gets have absolute values that add up to no more than this.
fn most_terms(repeats: &[Repeat], last: u32) -> f64 {
    let mut terms = vec![1.0];
    for position in 1..=last {
        let ending = repeats.iter().filter(|repeat| repeat.last == position);
        let by_repeats = ending.map(|it| terms[it.first as usize] * it.coefficient.abs() as f64);
        terms.push(terms[position as usize - 1] + by_repeats.sum::<f64>());
    }
    terms[last as usize]
}

struct Search<'a, 'b> {
    dag: &'a Dag,
    factors: &'a [f64],
    /// For each vertex: the layers that have it.
    layers_of: Vec<Block>,
    /// For each layer: the vertex of the block that starts there, and room for its row.
    pins: Vec<Vertex>,
    rows: Vec<Row>,
    front: Front<Walks>,
    /// The walks from the node in hand that have come to the end of their partition.
    found: Front<Walks>,
    /// Those since the last poll, and those that were left at that.
    steps: usize,
    steps_left: f64,
    resources: &'a mut Resources<'b>,
}

impl Search<'_, '_> {
    #[inline]
    fn can_be(&self, vertex: Vertex, block: Block) -> bool {
        self.layers_of[vertex] & block == block
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps;
        if self.steps > QUANTUM as usize {
            self.steps_left -= self.steps as f64;
            self.resources.spend(std::mem::take(&mut self.steps))?;
        }
        if self.steps_left < 0.0 { Err(GaveUp::OutOfSteps.into()) } else { Ok(()) }
    }

    /// Adds those that start at a node of a layer.
    fn add_links(
        &mut self,
        from: u32,
        layer: u32,
        repeats: &[Repeat],
        links: &mut Vec<Link<Walks>>,
    ) -> Result<(), Halt> {
        let vertex = self.dag.vertices[from as usize];
        self.pins[layer as usize] = vertex;
        for repeat in repeats.iter().filter(|repeat| repeat.first == layer) {
            self.spend(1)?;
            if self.can_be(vertex, repeat.block_of(layer)) {
                let start = Walks::coefficient(repeat.coefficient as f64);
                self.follow(repeat, layer, &[(from, start)])?;
            }
        }
        while let Some((to, factor)) = self.found.pop() {
            links.push(Link { from, to, factor });
        }
        if size_of_val(&**links) > self.resources.bytes / 4 {
            Err(GaveUp::NoRoom.into())
        } else {
            Ok(())
        }
    }

    /// Takes some walks on from a layer, to the end of a partition.
    fn follow(&mut self, repeat: &Repeat, layer: u32, row: &[(u32, Walks)]) -> Result<(), Halt> {
        let layer = layer + 1;
        let block = repeat.block_of(layer);
        let start = block.trailing_zeros();
        let pin = (start < layer).then(|| self.pins[start as usize]);
        let steps = self.step(row, block, pin, layer == repeat.last);
        self.spend(steps)?;
        let mut next = std::mem::take(&mut self.rows[layer as usize]);
        next.clear();
        next.extend(std::iter::from_fn(|| self.front.pop()));
        if pin.is_none() && block.count_ones() > 1 {
            for &(node, walks) in &next {
                self.pins[layer as usize] = self.dag.vertices[node as usize];
                self.follow(repeat, layer, &[(node, walks)])?;
            }
        } else if !next.is_empty() {
            self.follow(repeat, layer, &next)?;
        }
        self.rows[layer as usize] = next;
        Ok(())
    }

    /// Takes them one edge further, to the pinned vertex, or else to any that can be in a block.
    /// Returns the steps taken.
    #[inline]
    fn step(
        &mut self,
        row: &[(u32, Walks)],
        block: Block,
        pin: Option<Vertex>,
        is_last: bool,
    ) -> usize {
        let mut steps = 0;
        let dag = self.dag;
        let head = |arc: &DagArc| dag.vertices[arc.to as usize];
        for (node, walks) in row {
            let arcs = dag.arcs.row(*node);
            let skipped = pin.map_or(0, |pin| arcs.partition_point(|arc| head(arc) < pin));
            let factors = &self.factors[dag.arcs.first_place(*node) + skipped..];
            steps += 8;
            for (arc, factor) in arcs[skipped..].iter().zip(factors) {
                steps += 2;
                if pin.is_some_and(|pin| head(arc) != pin) {
                    break;
                } else if self.can_be(head(arc), block) {
                    let sums = if is_last { &mut self.found } else { &mut self.front };
                    sums.add(walks, &[(arc.to, *factor)]);
                }
            }
        }
        steps
    }
}
