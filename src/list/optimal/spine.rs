//! Algorithm 1 of the paper, on an explicit stack of spines.
//!
//! The search goes forward along a bead string, leaving spines behind it, until it reaches the
//! target. Then it goes back to the last spine that has an edge left to `choose`.

use super::certificate::{Certificate, Spine};
use crate::graph::{Block, BlockTree, Link, Vertex};
use crate::list::kernel::{Kernel, Limits};
use crate::reduce::{Problem, Route, Subgraph};
use crate::work::{Lister, Outcome, Trail};

#[derive(Clone, Copy)]
enum Frame {
    Spine(Spine),
    /// A stretch of small beads, whose spines the kernel keeps.
    Kernel {
        exit: Vertex,
    },
}

/// What `advance` does next.
#[derive(Clone, Copy)]
enum Mode {
    /// Go forward from this vertex, the last of the path.
    Follow(Vertex),
    /// Give the kernel the bead of this vertex too, if it is small.
    Load(Vertex),
    /// Take the kernel's next path to this vertex.
    Kernel(Vertex),
    /// Go on from the top frame.
    Back,
}

/// Lists the paths between two vertices of a block tree, and leaves the blocks as it found them.
pub struct Spines {
    certificate: Certificate,
    kernel: Kernel,
    stack: Vec<Frame>,
    mode: Mode,
    target: Vertex,
    /// An upper bound on the edges between the path's last vertex and the target.
    room: u32,
    #[cfg(debug_assertions)]
    checker: super::invariants::Checker,
}

impl Spines {
    /// A search on `tree`, which holds some or all edges of `subgraph`, with no path to list yet.
    pub fn new(problem: &Problem, subgraph: &Subgraph, tree: BlockTree, kernel: Limits) -> Self {
        let graph = &subgraph.graph;
        #[cfg(debug_assertions)]
        let (checker, tree) = super::invariants::Checker::new(graph, tree);
        let certificate = Certificate::new(graph, tree, |dart| subgraph.item(dart, problem.output));
        Self {
            certificate,
            kernel: Kernel::new(kernel),
            stack: Vec::new(),
            mode: Mode::Back,
            target: Vertex(0),
            room: 0,
            #[cfg(debug_assertions)]
            checker,
        }
    }

    /// The search for the paths of a route. The trail ends at its source.
    pub fn along(problem: &Problem, route: Route, kernel: Limits, trail: &mut Trail) -> Self {
        let mut spines = Self::new(problem, &route.subgraph, route.tree, kernel);
        spines.start(route.source, route.target, trail);
        spines
    }

    /// Starts on the paths from `source`, the last vertex of the trail, up to `target`.
    pub fn start(&mut self, source: Vertex, target: Vertex, trail: &mut Trail) {
        debug_assert!(self.stack.is_empty());
        self.target = target;
        self.mode = self.step_to(source, trail);
    }

    /// Between two searches: adds an edge whose second end lies above its first.
    pub fn insert(&mut self, link: Link, trail: &mut Trail) {
        #[cfg(debug_assertions)]
        self.checker.insert(link.edge);
        trail.spend(self.certificate.tree.insert(link, link.ends[1]));
    }

    #[inline(never)]
    fn list_paths(&mut self, trail: &mut Trail) -> Outcome {
        while !trail.pause_before(0) {
            self.mode = match self.mode {
                Mode::Follow(v) if v == self.target => {
                    self.mode = Mode::Back;
                    return Outcome::Found;
                }
                Mode::Follow(v) | Mode::Load(v) => match self.follow(v, trail) {
                    Some(mode) => mode,
                    None => break,
                },
                Mode::Kernel(exit) => match self.kernel.advance(trail) {
                    Outcome::Found if exit != self.target => self.step_to(exit, trail),
                    Outcome::Done => {
                        self.kernel.unload();
                        self.stack.pop();
                        Mode::Back
                    }
                    outcome => return outcome,
                },
                Mode::Back => match self.stack.last_mut() {
                    None => return Outcome::Done,
                    Some(&mut Frame::Kernel { exit }) => Mode::Kernel(exit),
                    Some(Frame::Spine(spine)) => {
                        if let Some(dart) = self.certificate.choose(spine) {
                            trail.truncate(spine.trail_len as usize);
                            let w = self.certificate.left_update(dart, trail);
                            self.step_to(w, trail)
                        } else if trail.pause_before(self.certificate.restore_cost(spine)) {
                            return Outcome::Paused;
                        } else {
                            self.certificate.restore(*spine, trail);
                            self.stack.pop();
                            Mode::Back
                        }
                    }
                },
            };
        }
        Outcome::Paused
    }

    /// The path has reached `v`: follows its bead string, unless no path along it is wanted.
    #[inline]
    fn step_to(&mut self, v: Vertex, trail: &mut Trail) -> Mode {
        #[cfg(debug_assertions)]
        self.check_bead_string(v);
        self.room = u32::MAX / 2;
        if trail.len() < trail.shortest {
            self.room = 0;
            for (_, bead) in self.certificate.tree.bead_string(v, self.target) {
                self.room += bead.owned;
                trail.spend(1);
            }
            if trail.len() + (self.room as usize) < trail.shortest {
                return Mode::Back;
            }
        }
        Mode::Follow(v)
    }

    /// Follows the bead string from `v` over any bridges, the paper's unary nodes, and enters the
    /// bead after them. `None` if it is time to pause.
    #[inline]
    fn follow(&mut self, mut v: Vertex, trail: &mut Trail) -> Option<Mode> {
        let loading = matches!(self.mode, Mode::Load(_));
        while v != self.target {
            let bead = self.certificate.tree.owner(v);
            if trail.pause_before(bead.owned.max(bead.edge_count) as usize) {
                self.mode = if loading { Mode::Load(v) } else { Mode::Follow(v) };
                return None;
            }
            if bead.edge_count > 1 {
                return Some(self.enter(bead, v, loading, trail));
            }
            let bridge = self.certificate.bridge(bead);
            if loading {
                self.kernel.load_bridge(bridge, &self.certificate.chains, trail);
            } else {
                self.certificate.left_update(bridge, trail);
            }
            v = bead.top;
            self.room -= bead.owned;
        }
        Some(if loading { self.start_kernel(v, trail) } else { Mode::Follow(v) })
    }

    /// Gets from `entry` to the top of its bead: by the kernel, or by new spines.
    #[inline(never)]
    fn enter(&mut self, bead: Block, entry: Vertex, loading: bool, trail: &mut Trail) -> Mode {
        let certificate = &mut self.certificate;
        let room = self.room;
        self.room -= bead.owned;

        certificate.compact(bead, entry, trail);
        let Certificate { head, chains, .. } = certificate;
        if self.kernel.takes(head) {
            self.kernel.load(head, chains, room, !loading, trail);
            chains.drop_from(head.first_chain);
            Mode::Load(bead.top)
        } else if loading {
            // The path has yet to cross the small beads before this one.
            chains.drop_from(head.first_chain);
            self.start_kernel(entry, trail)
        } else {
            certificate.cross_head(trail, |spine| self.stack.push(Frame::Spine(spine)));
            Mode::Follow(bead.top)
        }
    }

    fn start_kernel(&mut self, exit: Vertex, trail: &Trail) -> Mode {
        self.kernel.start(trail);
        self.stack.push(Frame::Kernel { exit });
        Mode::Kernel(exit)
    }

    #[cfg(debug_assertions)]
    fn check_bead_string(&mut self, from: Vertex) {
        let path = self.stack.iter().filter_map(|frame| match frame {
            Frame::Spine(spine) => Some(spine.vertex),
            Frame::Kernel { .. } => None,
        });
        self.checker.check(&mut self.certificate, path, from, self.target);
    }
}

impl Lister for Spines {
    #[inline(always)]
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        // Nearly all results come this way, so it is kept out of the loop below.
        if matches!(self.mode, Mode::Kernel(exit) if exit == self.target) {
            match self.kernel.advance(trail) {
                Outcome::Done => {}
                outcome => return outcome,
            }
        }
        self.list_paths(trail)
    }
}
