//! The pass from each start of a network. It gives one row of the answer, and touches only what that
//! start reaches.

use std::ops::Range;

use super::front::{Front, Times};
use super::network::{End, Network};
use crate::graph::Vertex;
use crate::work::{GaveUp, Halt, PartQueue, QUANTUM, Resources, Watch, Worker};

/// Threads take rows in this many ranges each.
const RANGES_PER_THREAD: usize = 64;

/// Is given a sheet to write to, the first and the last end of some paths, and their entry.
pub type Note<'a, S, E> = dyn Fn(&mut S, [End; 2], &E) -> Result<(), GaveUp> + Sync + 'a;

/// The product of a network's matrices.
pub struct Product<'a, S, E, F, G> {
    pub network: &'a Network<F, G>,
    /// What each path starts with.
    pub start: E,
    /// A row with such an entry is found again, path by path and without the further links.
    pub is_in_doubt: &'a (dyn Fn(&E) -> bool + Sync),
    pub new_sheet: &'a (dyn Fn() -> S + Sync),
    pub note: &'a Note<'a, S, E>,
}

impl<S: Send, E: Times<F> + Times<G>, F: Sync, G: Sync> Product<'_, S, E, F, G> {
    /// Returns some sheets, which have the rows in order.
    pub fn write(&self, resources: &mut Resources) -> Result<Vec<S>, Halt> {
        let Network { arcs, starts, .. } = self.network;
        let threads = resources.threads.min(starts.len().max(1));
        let most_bytes = (resources.bytes / threads).checked_sub(arcs.row_count() * size_of::<E>());
        let most_bytes = most_bytes.ok_or(GaveUp::NoRoom)?;
        let worker = |_| Rows {
            product: self,
            sheets: Vec::new(),
            front: Front::new(arcs.row_count()),
            found: Vec::new(),
            rows: 0..0,
            most_bytes,
            steps: 0,
            halt: None,
        };
        let mut workers: Vec<_> = (0..threads).map(worker).collect();
        let size = starts.len().div_ceil(RANGES_PER_THREAD * threads).max(1);
        let ranges = (0..starts.len()).step_by(size).map(|row| row..starts.len().min(row + size));
        resources.spend(4 * arcs.items().len())?;
        PartQueue::new(ranges.collect()).serve_to_end(&mut workers, resources)?;
        let mut sheets: Vec<_> = workers.into_iter().flat_map(|worker| worker.sheets).collect();
        sheets.sort_unstable_by_key(|&(first_row, _)| first_row);
        Ok(sheets.into_iter().map(|(_, sheet)| sheet).collect())
    }
}

/// One thread's passes.
struct Rows<'a, S, E, F, G> {
    product: &'a Product<'a, S, E, F, G>,
    /// One for each run of rows, with the first of those.
    sheets: Vec<(usize, S)>,
    front: Front<E>,
    /// The entries of the row in hand.
    found: Vec<(End, E)>,
    rows: Range<usize>,
    most_bytes: usize,
    steps: u64,
    halt: Option<Halt>,
}

impl<S, E: Times<F> + Times<G>, F, G> Rows<'_, S, E, F, G> {
    fn write_row(&mut self, row: u32, watch: &Watch) -> Result<(), Halt> {
        let Product { network, start, is_in_doubt, note, .. } = self.product;
        self.front.add(start, network.arcs.row(row));
        self.pass()?;
        if self.found.iter().any(|(_, entry)| is_in_doubt(entry)) {
            self.backtrack(row, start, &mut Vec::new(), watch)?;
            self.pass()?;
        }
        let start = network.starts[row as usize];
        let (_, sheet) = self.sheets.last_mut().expect("a row is in a range");
        for (stop, entry) in &self.found {
            note(sheet, if network.is_reversed { [*stop, start] } else { [start, *stop] }, entry)?;
        }
        Ok(())
    }

    /// Takes the front on to the stops.
    fn pass(&mut self) -> Result<(), GaveUp> {
        let Self { product: Product { network, .. }, front, found, .. } = self;
        found.clear();
        let mut bytes = 0;
        while let Some((node, entry)) = front.pop() {
            if entry.size() == 0 {
                continue;
            }
            let (arcs, further) = (network.arcs.row(node), network.further.row(node));
            bytes += front.add(&entry, arcs) + front.add(&entry, further);
            self.steps += (4 + entry.size() * (arcs.len() + further.len())) as u64;
            if bytes > self.most_bytes {
                return Err(GaveUp::NoRoom);
            } else if let Some(stop) = network.stop(node) {
                found.push((stop, entry));
            }
        }
        Ok(())
    }

    /// Adds to the front each way from a node to a stop that repeats no vertex of the `path` to
    /// there. Networks with further links have few layers, which bounds the depth.
    fn backtrack(
        &mut self,
        node: u32,
        entry: &E,
        path: &mut Vec<Vertex>,
        watch: &Watch,
    ) -> Result<(), Halt> {
        let network = self.product.network;
        let before = self.steps;
        self.steps += 2 * network.arcs.row(node).len() as u64;
        if before / QUANTUM != self.steps / QUANTUM {
            watch.check()?;
        }
        for link @ (to, factor) in network.arcs.row(node) {
            let Some(&vertex) = network.inner_vertices.get(*to as usize - network.starts.len())
            else {
                self.front.add(entry, std::slice::from_ref(link));
                continue;
            };
            if !path.contains(&vertex) {
                let mut next = E::default();
                next.add_times(entry, factor);
                path.push(vertex);
                self.backtrack(*to, &next, path, watch)?;
                path.pop();
            }
        }
        Ok(())
    }
}

impl<S: Send, E: Times<F> + Times<G>, F: Sync, G: Sync> Worker<Range<usize>>
    for Rows<'_, S, E, F, G>
{
    fn work(&mut self, watch: &Watch) -> bool {
        let Some(row) = self.rows.next().filter(|_| self.halt.is_none()) else { return true };
        self.halt = self.write_row(row as u32, watch).err();
        false
    }

    fn start(&mut self, rows: &Range<usize>) {
        if self.sheets.is_empty() || self.rows.end != rows.start {
            self.sheets.push((rows.start, (self.product.new_sheet)()));
        }
        self.rows = rows.clone();
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn halt(&self) -> Option<Halt> {
        self.halt
    }
}
