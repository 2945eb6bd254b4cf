//! An acyclic graph with a node for each end that its paths have, and the pass from each such node.
//!
//! A pass gives one row of the answer, and touches only what its node reaches. The passes start on
//! the side that has fewer ends.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::front::Front;
use crate::graph::{Csr, Vertex};
use crate::reduce::{Dag, DagArc};
use crate::work::{GaveUp, Halt, PartQueue, Resources, Watch, Worker};

/// Threads take rows in this many ranges each.
const RANGES_PER_THREAD: usize = 64;

/// What is known of the paths from one end to a node.
pub trait Entry: Clone + Default + Send + Sync {
    /// What a link does to them.
    type Factor: Copy + Default + Sync;

    /// Adds the paths of `other` as they go on. Returns by how much its memory grew.
    fn add_times(&mut self, other: &Self, factor: &Self::Factor) -> usize;

    /// The steps that it takes to send it over a link.
    fn cost(&self) -> usize;
}

/// An arc between two nodes of a `Dag`.
#[derive(Clone, Copy)]
pub struct Link<F> {
    pub from: u32,
    pub to: u32,
    pub factor: F,
}

/// Paths that have the same end are summed together.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct End {
    pub vertex: Vertex,
    pub length: usize,
}

/// Numbers the ends of one side as they are met.
#[derive(Default)]
struct Side {
    numbers: FxHashMap<End, u32>,
    ends: Vec<End>,
}

impl Side {
    fn number(&mut self, end: End) -> u32 {
        *self.numbers.entry(end).or_insert_with(|| {
            self.ends.push(end);
            self.ends.len() as u32 - 1
        })
    }
}

/// Its nodes are the `starts`, then the inner nodes, and then the `stops`. Links lead to higher nodes.
pub struct Network<E: Entry> {
    links: Csr<(u32, E::Factor)>,
    starts: Vec<End>,
    stops: Vec<End>,
    /// Whether the starts are the last vertices of the paths.
    is_reversed: bool,
}

impl<E: Entry> Network<E> {
    /// `factors` has that of each arc. `first` gives the end of the paths that leave the top by an
    /// arc, and `last` of those that go from a node to the end. The `further` links join inner nodes.
    pub fn new(
        dag: &Dag,
        factors: &[E::Factor],
        further: &[Link<E::Factor>],
        first: impl Fn(&DagArc) -> End,
        last: impl Fn(u32) -> End,
    ) -> Self {
        let top = dag.top();
        let [mut firsts, mut lasts] = [(); 2].map(|()| Side::default());
        let first_of_arcs: Vec<u32> =
            dag.arcs.row(top).iter().map(|arc| firsts.number(first(arc))).collect();
        let ends_at = |node| dag.arcs.row(node).iter().any(|arc| arc.to == 0);
        let last_of_nodes: Vec<u32> = (0..=top)
            .map(|node| if ends_at(node) { lasts.number(last(node)) } else { 0 })
            .collect();

        let first_count = firsts.ends.len() as u32;
        let inner = |node: u32| first_count + (top - 1 - node);
        let of_node = |node: u32| {
            let arcs = dag.arcs.row(node).iter().zip(&factors[dag.arcs.places(node)]).enumerate();
            let (first_of_arcs, last) = (&first_of_arcs, last_of_nodes[node as usize]);
            arcs.map(move |(place, (arc, &factor))| Link {
                from: if node == top { first_of_arcs[place] } else { inner(node) },
                to: inner(arc.to) + if arc.to == 0 { last } else { 0 },
                factor,
            })
        };
        let further =
            further.iter().map(|&link| Link { from: inner(link.from), to: inner(link.to), ..link });
        let links = (1..=top).flat_map(of_node).chain(further);

        let count = inner(0) + lasts.ends.len() as u32;
        let is_reversed = lasts.ends.len() < firsts.ends.len();
        let keyed = links.map(|Link { from, to, factor }| {
            if is_reversed {
                (count - 1 - to, (count - 1 - from, factor))
            } else {
                (from, (to, factor))
            }
        });
        let [mut starts, mut stops] = [firsts.ends, lasts.ends];
        if is_reversed {
            std::mem::swap(&mut starts, &mut stops);
            starts.reverse();
            stops.reverse();
        }
        Self { links: Csr::grouped(count as usize, keyed), starts, stops, is_reversed }
    }

    /// Gives `note` the first and the last end of some paths, with what `start` becomes along them.
    /// Each thread has one of the `sheets` to write to.
    pub fn multiply<S: Send>(
        &self,
        start: &E,
        sheets: &mut [S],
        note: &Note<S, E>,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let rows = self.starts.len();
        let threads = sheets.len().min(rows.max(1));
        let most_bytes =
            (resources.bytes / threads).checked_sub(self.links.row_count() * size_of::<E>());
        let most_bytes = most_bytes.ok_or(GaveUp::NoRoom)?;
        let worker = |sheet| Rows {
            network: self,
            start,
            note,
            sheet,
            front: Front::new(self.links.row_count()),
            rows: 0..0,
            most_bytes,
            steps: 0,
            gave_up: None,
        };
        let mut workers: Vec<_> = sheets.iter_mut().take(threads).map(worker).collect();
        let size = rows.div_ceil(RANGES_PER_THREAD * threads).max(1);
        let ranges = (0..rows).step_by(size).map(|row| row..rows.min(row + size));
        resources.spend(4 * self.links.items().len())?;
        PartQueue::new(ranges.collect()).serve_to_end(&mut workers, resources)
    }
}

pub type Note<'a, S, E> = dyn Fn(&mut S, [End; 2], &E) -> Result<(), GaveUp> + Sync + 'a;

/// One thread's passes.
struct Rows<'a, S, E: Entry> {
    network: &'a Network<E>,
    start: &'a E,
    note: &'a Note<'a, S, E>,
    sheet: &'a mut S,
    front: Front<E>,
    rows: Range<usize>,
    most_bytes: usize,
    steps: u64,
    gave_up: Option<GaveUp>,
}

impl<S, E: Entry> Rows<'_, S, E> {
    fn pass(&mut self, row: usize) -> Result<(), GaveUp> {
        let Network { links, starts, stops, is_reversed } = self.network;
        let first_stop = links.row_count() - stops.len();
        *self.front.at(row as u32) = self.start.clone();
        let mut bytes = 0;
        while let Some((node, entry)) = self.front.pop() {
            for (to, factor) in links.row(node) {
                bytes += self.front.at(*to).add_times(&entry, factor);
            }
            self.steps += (2 + entry.cost() * links.row(node).len()) as u64;
            if bytes > self.most_bytes {
                return Err(GaveUp::NoRoom);
            } else if let Some(stop) = (node as usize).checked_sub(first_stop) {
                let (start, stop) = (starts[row], stops[stop]);
                (self.note)(
                    self.sheet,
                    if *is_reversed { [stop, start] } else { [start, stop] },
                    &entry,
                )?;
            }
        }
        Ok(())
    }
}

impl<S: Send, E: Entry> Worker<Range<usize>> for Rows<'_, S, E> {
    fn work(&mut self, _: &Watch) -> bool {
        let Some(row) = self.rows.next().filter(|_| self.gave_up.is_none()) else { return true };
        self.gave_up = self.pass(row).err();
        false
    }

    fn start(&mut self, rows: &Range<usize>) {
        self.rows = rows.clone();
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn halt(&self) -> Option<Halt> {
        self.gave_up.map(Halt::from)
    }
}
