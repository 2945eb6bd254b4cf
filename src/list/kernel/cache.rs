//! The word-sized kernel: the spines of small beads, where nearly all results are made.
//!
//! In a bead of at most 64 compact vertices, the state of the search is a vertex and a mask of the
//! vertices still free. A flood over masks tells which edges lead to the exit; it takes constant
//! time, so the paper's bound holds without a block tree.
//!
//! Different paths often leave the same state behind, so states are remembered. A state is a list
//! of *branches*. The first time that a branch is taken it is *resolved*: followed as far as the
//! path is forced, and linked to the state there. After that, taking it is one copy and one jump.
//! The memory for this is a cache of fixed size, which is emptied when it is full.
//!
//! Consecutive small beads, with the bridges between them, are loaded as one *stretch*, so that a
//! later bead is not set up again for each path through an earlier one.

use super::digraph::Digraph;
use super::masks;
use super::masks::WORD;
use super::rule::Rule;
use super::small_bead::{SmallBead, SmallBeads};
use crate::graph::{Chains, Dart, ENTRY, EXIT, Head};
use crate::work::{BLOCK, Outcome, Trail};

/// The cache holds this many items of runs for each branch.
const ITEMS_PER_BRANCH: usize = 8;

/// The sizes that the kernel works with.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most compact vertices of a bead that the kernel takes, up to 64. 0 turns it off.
    pub vertices: usize,
    /// How many branches the cache holds.
    pub branches: usize,
    /// The steps of a subtree after which the pruned search offers the next ones to the kernel.
    pub worth: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { vertices: 64, branches: 1 << 15, worth: 600 }
    }
}

/// `branches[first..end]`: the choices at a vertex. None at the end of the stretch.
#[derive(Clone, Copy, Default)]
struct State {
    first: u32,
    end: u32,
}

#[derive(Clone, Copy)]
struct Branch {
    /// The way that it starts with, and the vertices that are free before that.
    way: u32,
    free: u64,
    /// It puts `runs[run..run + run_len]` on the trail, and leads to `next`.
    run: u32,
    run_len: u32,
    next: State,
    /// An upper bound on the items that can follow the run.
    room: u32,
}

/// It has no choices either, and yet is not the end.
const DEAD_END: State = State { first: 1, end: 1 };

const UNRESOLVED: u32 = u32::MAX;

impl Branch {
    fn new(way: u32, free: u64) -> Self {
        Self { way, free, run: UNRESOLVED, run_len: 0, next: State::default(), room: 0 }
    }
}

/// A spine: the branches of a state that have not been taken yet. Never empty.
#[derive(Clone, Copy)]
struct Cursor {
    untried: State,
    trail_len: u32,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    serial: u64,
    free: u64,
    state: State,
}

#[derive(Clone, Copy, Default)]
struct Stretch {
    first_bead: usize,
    first_cursor: usize,
}

pub struct Kernel {
    limits: Limits,
    beads: SmallBeads,
    /// For a bead that the paper does not cover, which is then the only one.
    rule: Option<Box<Rule>>,
    cursors: Vec<Cursor>,
    /// The stretch being listed, and those that wait below it.
    stretch: Stretch,
    waiting: Vec<Stretch>,
    branches: Vec<Branch>,
    /// Ends with `BLOCK` items of padding.
    runs: Vec<u32>,
    /// States by vertex and mask. A collision overwrites; the length is a power of two.
    table: Vec<Entry>,
    /// How many branches the cursors held when the cache was last emptied.
    pinned: usize,
}

impl Kernel {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            beads: SmallBeads::default(),
            rule: None,
            cursors: Vec::new(),
            stretch: Stretch::default(),
            waiting: Vec::new(),
            branches: Vec::new(),
            runs: vec![0; BLOCK],
            table: vec![Entry::default(); 16],
            pinned: 0,
        }
    }

    pub fn takes(&self, head: &Head) -> bool {
        head.vertices.len() <= self.limits.vertices.min(WORD)
    }

    /// Adds a bead, as the first of a new stretch or the next of the one being loaded.
    pub fn load(
        &mut self,
        head: &Head,
        chains: &Chains,
        room: u32,
        first: bool,
        trail: &mut Trail,
    ) {
        let first_bead = self.beads.beads.len();
        if first {
            self.waiting.push(self.stretch);
            self.stretch = Stretch { first_bead, first_cursor: self.cursors.len() };
        } else {
            self.beads.beads[first_bead - 1].continues = true;
        }
        trail.spend(self.beads.push(head, chains, room));
    }

    /// Adds a bridge to the stretch being loaded.
    pub fn load_bridge(&mut self, bridge: Dart, chains: &Chains, trail: &mut Trail) {
        self.beads.push_bridge(bridge, chains);
        trail.spend(chains.len(bridge.edge()) as usize);
    }

    /// Starts on the paths through the stretch that was loaded.
    pub fn start(&mut self, trail: &Trail) {
        let bead = &self.beads.beads[self.stretch.first_bead];
        let first = self.branches.len() as u32;
        let count = bead.vertex_count as usize;
        let free = self.rule.as_ref().map_or(masks::all(count), |rule| rule.start(count));
        self.branches.push(Branch::new(bead.way_in, free));
        let untried = State { first, end: first + 1 };
        self.cursors.push(Cursor { untried, trail_len: trail.len() as u32 });
    }

    /// Loads a digraph, and starts on their paths of at most `bound` edges, unless there are none.
    pub fn start_on(&mut self, digraph: &Digraph, bound: Option<u32>, trail: &mut Trail) -> bool {
        let rule = self.rule.get_or_insert_with(|| Box::new(Rule::new(bound)));
        **rule = Rule::new(bound);
        for arc in digraph.arcs.iter() {
            rule.into[arc.to as usize] |= 1 << arc.from;
        }
        rule.is_chordless = !digraph.touching.is_empty();
        rule.touching[..digraph.touching.len()].copy_from_slice(&digraph.touching);
        self.waiting.push(self.stretch);
        trail.spend(self.beads.push_digraph(digraph));
        let out = self.beads.adjacent(&self.beads.beads[0]);
        let all = rule.start(digraph.vertex_count);
        let has_path = out[ENTRY.0 as usize]
            & rule.arrive(out, ENTRY.0 as usize, all, false, &mut trail.steps)
            != 0;
        if has_path {
            self.start(trail)
        } else {
            self.unload()
        }
        has_path
    }

    /// Drops the stretch whose paths have all been listed.
    pub fn unload(&mut self) {
        self.beads.drop_from(self.stretch.first_bead);
        self.stretch = self.waiting.pop().unwrap_or_default();
        if self.waiting.is_empty() {
            // The table can stay: its serials will not be asked for again.
            self.branches.clear();
            self.runs.truncate(BLOCK);
            self.pinned = 0;
        }
    }

    /// Moves the trail on to the next path through the stretch.
    #[inline(always)]
    pub fn advance(&mut self, trail: &mut Trail) -> Outcome {
        while self.cursors.len() > self.stretch.first_cursor {
            if trail.pause_before(0) {
                return Outcome::Paused;
            }
            let top = self.cursors.len() - 1;
            let Cursor { mut untried, trail_len } = self.cursors[top];
            self.cursors.truncate(top);
            trail.truncate(trail_len as usize);
            loop {
                let branch = self.choose(untried, trail);
                trail.push_run(&self.runs[branch.run as usize..], branch.run_len as usize);
                trail.spend(1);
                untried = branch.next;
                if untried.end == 0 {
                    return Outcome::Found;
                }
                if untried.first == untried.end
                    || trail.len() + (branch.room as usize) < trail.shortest
                {
                    break;
                }
            }
        }
        Outcome::Done
    }

    /// Takes the first of `untried`, and leaves a cursor for the others.
    #[inline(always)]
    fn choose(&mut self, untried: State, trail: &mut Trail) -> Branch {
        let others = State { first: untried.first + 1, ..untried };
        let depth = self.cursors.len();
        // Pushing and taking back is faster than a test that the processor cannot predict.
        self.cursors.push(Cursor { untried: others, trail_len: trail.len() as u32 });
        self.cursors.truncate(depth + usize::from(others.first != others.end));
        let mut index = untried.first as usize;
        if self.branches[index].run == UNRESOLVED {
            index = self.resolve(index, trail);
        }
        self.branches[index]
    }

    /// Follows a branch to the next vertex that offers a choice, and records what it found.
    /// Returns where the branch is now.
    #[inline(never)]
    fn resolve(&mut self, mut index: usize, trail: &mut Trail) -> usize {
        let mut branch = self.branches[index];
        if self.is_full() {
            self.empty_cache();
            index = self.branches.len();
            self.branches.push(branch);
        }
        self.runs.truncate(self.runs.len() - BLOCK);
        branch.run = self.runs.len() as u32;

        let mut way = self.beads.ways[branch.way as usize];
        let mut free = branch.free;
        loop {
            append(&mut self.runs, self.beads.items(way));
            let bead = &self.beads.beads[way.bead as usize];
            let v = way.to as usize;
            if way.to == EXIT.0 {
                append(&mut self.runs, self.beads.items(bead.way_out));
                if !bead.continues {
                    break;
                }
                let next = &self.beads.beads[way.bead as usize + 1];
                way = self.beads.ways[next.way_in as usize];
                free = masks::all(next.vertex_count as usize);
                continue;
            }
            let adjacent = self.beads.adjacent(bead);
            free = match &self.rule {
                Some(rule) => rule.arrive(adjacent, v, free, true, &mut trail.steps),
                // In a whole bead every neighbor of the entry leads to the exit.
                None if way.to == ENTRY.0 => free & !(1 << v),
                None => masks::arrive(adjacent, v, free, &mut trail.steps),
            };
            let onward = adjacent[v] & free;
            if onward == 0 {
                branch.next = DEAD_END;
                break;
            } else if !masks::has_several(onward) {
                let group = self.beads.group(bead, v, onward.trailing_zeros() as usize);
                if group.len() == 1 {
                    way = self.beads.ways[group.start as usize];
                    free = self.leave(v, free);
                    continue;
                }
            }
            branch.room = free.count_ones() + bead.slack;
            branch.next = self.state(*bead, v, free);
            break;
        }

        branch.run_len = self.runs.len() as u32 - branch.run;
        self.runs.extend([0; BLOCK]);
        self.branches[index] = branch;
        trail.spend(branch.run_len as usize);
        index
    }

    /// The state at `v` with these vertices free: a remembered one, or else a new one.
    #[inline]
    fn state(&mut self, bead: SmallBead, v: usize, free: u64) -> State {
        let serial = bead.serial + v as u64;
        let entry = self.table[self.slot(serial, free)];
        if (entry.serial, entry.free) == (serial, free) {
            return entry.state;
        }
        let first = self.branches.len() as u32;
        let after = self.leave(v, free);
        for w in masks::members(self.beads.adjacent(&bead)[v] & free) {
            let ways = self.beads.group(&bead, v, w);
            self.branches.extend(ways.map(|way| Branch::new(way, after)));
        }
        let state = State { first, end: self.branches.len() as u32 };
        if self.table.len() < self.branches.len().min(self.limits.branches) / 2 {
            self.grow_table();
        }
        self.remember(Entry { serial, free, state });
        state
    }

    /// What stays free when a path goes on from `v`.
    #[inline]
    fn leave(&self, v: usize, free: u64) -> u64 {
        self.rule.as_ref().map_or(free, |rule| free & !rule.touching[v])
    }

    #[inline]
    fn slot(&self, serial: u64, free: u64) -> usize {
        // Fibonacci hashing: the multiplier is 2^64 over the golden ratio.
        const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
        let hash = (free ^ serial.wrapping_mul(SPREAD)).wrapping_mul(SPREAD);
        (hash >> (u64::BITS - self.table.len().trailing_zeros())) as usize
    }

    #[inline]
    fn remember(&mut self, entry: Entry) {
        let slot = self.slot(entry.serial, entry.free);
        self.table[slot] = entry;
    }

    /// The table starts small, because most graphs that users hold are.
    #[cold]
    fn grow_table(&mut self) {
        let larger = vec![Entry::default(); 4 * self.table.len()];
        for entry in std::mem::replace(&mut self.table, larger) {
            self.remember(entry);
        }
    }

    /// The pinned branches raise the limit, so that the work since last time pays for moving them.
    #[inline]
    fn is_full(&self) -> bool {
        let used = self.branches.len().max(self.runs.len() / ITEMS_PER_BRANCH);
        used > self.limits.branches + 2 * self.pinned
    }

    /// Forgets all but the branches that the cursors have yet to take.
    #[cold]
    fn empty_cache(&mut self) {
        let mut kept = Vec::new();
        for Cursor { untried, .. } in &mut self.cursors {
            let first = kept.len() as u32;
            let branches = &self.branches[untried.first as usize..untried.end as usize];
            kept.extend(branches.iter().map(|branch| Branch::new(branch.way, branch.free)));
            *untried = State { first, end: kept.len() as u32 };
        }
        self.pinned = kept.len();
        self.branches.clear();
        self.branches.append(&mut kept);
        self.runs.truncate(BLOCK);
        self.table.fill(Entry::default());
    }
}

/// Most ways are one edge, for which a call to `memcpy` would be the main cost.
#[inline]
fn append(runs: &mut Vec<u32>, items: &[u32]) {
    match items {
        [] => {}
        &[item] => runs.push(item),
        _ => runs.extend_from_slice(items),
    }
}
