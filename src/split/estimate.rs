//! A weighted sample of a query's results, by random descents of its recursion tree.
//!
//! One descent that multiplies the branching it meets estimates the size of the tree (Knuth, 1975),
//! but so roughly that parts cut by it are far from equal. Here a population goes down together,
//! one level at a time, and is thinned whenever it grows too large; those that stay take on the
//! weight of those that go. A tree that fits in the population is measured exactly.

use fastrand::Rng;

use super::children::Children;
use super::first_edges::sample_of_first_edges;
use crate::reduce::Problem;
use crate::work::{Stopped, Watch};

/// The steps that the whole sample may take, and one level of it, for each of the population.
const STEPS: usize = 1 << 14;
const STEPS_PER_LEVEL: usize = 1 << 11;
/// The most nodes that the tree, or one level before thinning, may have.
const MOST_NODES: usize = 1 << 22;

/// A prefix of some keys. Node 0 is the empty one. The children of a node are in order of key.
#[derive(Clone, Copy)]
pub struct Node {
    pub parent: u32,
    pub key: u32,
}

/// A node of the sample, and the number of results that it stands for.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub node: u32,
    pub weight: f64,
}

pub struct Estimate {
    pub nodes: Vec<Node>,
    pub leaves: Vec<Leaf>,
    /// The weights have been divided by 10 to this power.
    scale: f64,
    /// False if the descents were ended before they got to results.
    is_complete: bool,
}

/// A child of a node in the population, before thinning.
#[derive(Clone, Copy)]
struct Child {
    node: Node,
    weight: f64,
    /// A guess at how many results are below it, against its siblings. 0 if it is a result.
    size_guess: f64,
}

/// How many results a query has.
pub enum Results {
    About(f64),
    /// The descents were cut short, and this is about how many prefixes they had got to.
    AtLeast(f64),
}

/// A rough number, from about `effort` steps beyond some passes over the graph.
pub fn estimate(problem: &Problem, effort: usize, watch: &Watch) -> Result<Results, Stopped> {
    let budget = effort + 4 * problem.graph.size();
    let sample = Estimate::descend(Children::new(problem), 24, budget, watch);
    watch.check()?;
    let count = 10f64.powf(sample.digits());
    Ok(if sample.is_complete { Results::About(count) } else { Results::AtLeast(count) })
}

/// The decimal logarithm of a guess at that number, from as much work as the watch allows. If that
/// was not enough, it is of the prefixes of some length, and the second value is false.
pub fn guess(problem: &Problem, watch: &Watch) -> (f64, bool) {
    if problem.goes_by_first_edge() {
        let (sample, is_whole) = sample_of_first_edges(problem, watch);
        return (sample.iter().map(|&(_, count)| count).sum::<f64>().log10(), is_whole);
    }
    let sample = Estimate::descend(Children::new(problem).with_distances(), 48, usize::MAX, watch);
    (sample.digits(), sample.is_complete)
}

impl Estimate {
    /// The same for the same query and population, on every run.
    pub fn take(problem: &Problem, population: usize, watch: &Watch) -> Result<Self, Stopped> {
        let budget = STEPS * population + 64 * problem.graph.size();
        let sample = Self::descend(Children::new(problem), population, budget, watch);
        watch.check().map(|()| sample)
    }

    pub fn digits(&self) -> f64 {
        self.scale + self.leaves.iter().map(|leaf| leaf.weight).sum::<f64>().log10()
    }

    fn descend(mut finder: Children, population: usize, budget: usize, watch: &Watch) -> Self {
        let nodes = vec![Node { parent: 0, key: 0 }];
        let mut sample = Self { nodes, leaves: Vec::new(), scale: 0.0, is_complete: false };
        let mut rng = Rng::with_seed(0);
        let mut level = vec![Leaf { node: 0, weight: 1.0 }];
        let mut children = Vec::new();
        while !level.is_empty() {
            let effort = STEPS_PER_LEVEL * population / level.len();
            for &parent in &level {
                if watch.check().is_err()
                    || finder.steps > budget
                    || children.len().max(sample.nodes.len()) > MOST_NODES
                {
                    // Too deep to finish: take the subtrees of this level to be alike.
                    sample.leaves.append(&mut level);
                    return sample;
                }
                sample.expand(parent, &mut finder, effort, &mut children);
            }
            level = sample.thin(&children, population, &mut rng);
            children.clear();
            if level.iter().any(|leaf| leaf.weight > 1e100) {
                sample.scale += 100.0;
                for leaf in level.iter_mut().chain(&mut sample.leaves) {
                    leaf.weight *= 1e-100;
                }
            }
        }
        Self { is_complete: true, ..sample }
    }

    pub fn key(&self, mut node: u32) -> Vec<u32> {
        let mut key = Vec::new();
        while node != 0 {
            key.push(self.nodes[node as usize].key);
            node = self.nodes[node as usize].parent;
        }
        key.reverse();
        key
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn expand(
        &mut self,
        parent: Leaf,
        finder: &mut Children,
        effort: usize,
        children: &mut Vec<Child>,
    ) {
        let mut prefix = self.key(parent.node);
        let known = prefix.len();
        finder.explore(&mut prefix, effort);
        let forced = prefix[known..].iter();
        let node = forced.fold(parent.node, |parent, &key| self.add(Node { parent, key }));
        for &(key, size_guess) in &finder.found {
            prefix.push(key);
            if finder.problem.part.meets(&prefix) {
                children.push(Child {
                    node: Node { parent: node, key },
                    weight: parent.weight,
                    size_guess,
                });
            }
            prefix.pop();
        }
    }

    /// Keeps about `population` of the children, each with a chance in proportion to its weight
    /// and its guessed size. The draws are evenly spaced, so that no range of keys is passed over
    /// by luck.
    fn thin(&mut self, children: &[Child], population: usize, rng: &mut Rng) -> Vec<Leaf> {
        let size = |child: &Child| child.weight * child.size_guess;
        // Children of at least this size are sure to stay. The others share the places left.
        let mut sure = f64::INFINITY;
        if children.iter().filter(|child| child.size_guess > 0.0).count() <= population {
            sure = 0.0;
        }
        for _ in 0..8 {
            let (small, large) =
                children.iter().map(size).fold((0.0, 0), |(small, large), size| {
                    if size < sure || size == 0.0 {
                        (small + size, large)
                    } else {
                        (small, large + 1)
                    }
                });
            sure = sure.min(small / population.saturating_sub(large).max(1) as f64);
        }

        let mut level = Vec::new();
        let mut draw = rng.f64();
        for child in children {
            if child.size_guess == 0.0 {
                let node = self.add(child.node);
                self.leaves.push(Leaf { node, weight: child.weight });
                continue;
            }
            let chance = if size(child) < sure { size(child) / sure } else { 1.0 };
            draw += chance;
            if draw >= 1.0 {
                draw -= 1.0;
                level.push(Leaf { node: self.add(child.node), weight: child.weight / chance });
            }
        }
        level
    }
}
