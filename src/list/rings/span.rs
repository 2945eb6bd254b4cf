//! The sums of the cycles taken so far, by sparse elimination over GF(2).
//!
//! A cycle is known by its edges outside a spanning forest, which are the *variables*. Each cycle
//! that is taken rewrites one variable as a sum of lower ones. The *normal form* of a cycle has
//! none of those left, and is empty if the cycle is in the span. Rows are brought up to date only
//! when they are read, as union-find shortens its paths.

use crate::graph::{Edge, Graph, Vertex};

const IN_FOREST: u32 = u32::MAX;

pub struct Span {
    variable: Vec<u32>,
    /// For each variable that was rewritten: its sum, and what `missing` was when that was normal.
    rows: Vec<Option<(Vec<u32>, usize)>>,
    /// How many more cycles a basis needs.
    pub missing: usize,
    stack: Vec<u32>,
    pub steps: usize,
}

impl Span {
    /// Variables are numbered in breadth-first order, so that near ones are rewritten by near ones.
    pub fn new(graph: &Graph, starts: &[Vertex]) -> Self {
        const UNSEEN: u32 = IN_FOREST - 1;
        let mut variable = vec![UNSEEN; graph.edge_count()];
        let mut is_seen = vec![false; graph.vertex_count()];
        let mut missing = 0;
        let mut queue = std::collections::VecDeque::new();
        for &start in starts {
            if !is_seen[start] {
                is_seen[start] = true;
                queue.push_back(start);
            }
            while let Some(v) = queue.pop_front() {
                for next in graph.neighbors(v) {
                    if !is_seen[next.vertex] {
                        is_seen[next.vertex] = true;
                        variable[next.dart.edge()] = IN_FOREST;
                        queue.push_back(next.vertex);
                    } else if variable[next.dart.edge()] == UNSEEN {
                        variable[next.dart.edge()] = missing as u32;
                        missing += 1;
                    }
                }
            }
        }
        Self {
            variable,
            rows: vec![None; missing],
            missing,
            stack: Vec::new(),
            steps: graph.size(),
        }
    }

    /// Adds an edge to a sum, which `normalize` will finish.
    #[inline]
    pub fn add_edge(&self, edge: Edge, sum: &mut Vec<u32>) {
        if self.variable[edge] != IN_FOREST {
            sum.push(self.variable[edge]);
        }
    }

    /// Whether the edge makes a difference to a normal form.
    pub fn is_live(&mut self, edge: Edge) -> bool {
        let variable = self.variable[edge];
        variable != IN_FOREST && {
            self.update(variable);
            self.rows[variable as usize].as_ref().is_none_or(|(row, _)| !row.is_empty())
        }
    }

    pub fn normalize(&mut self, sum: &mut Vec<u32>) {
        for &variable in sum.iter() {
            self.update(variable);
        }
        self.substitute(sum);
    }

    /// Takes the cycle of a normal form into the span, unless it is there.
    pub fn take(&mut self, form: &[u32]) -> bool {
        let Some((&highest, rest)) = form.split_last() else { return false };
        self.missing -= 1;
        self.rows[highest as usize] = Some((rest.to_vec(), self.missing));
        true
    }

    fn is_stale(&self, variable: u32) -> bool {
        self.rows[variable as usize]
            .as_ref()
            .is_some_and(|(row, when)| *when != self.missing && !row.is_empty())
    }

    #[inline]
    fn update(&mut self, variable: u32) {
        if !self.is_stale(variable) {
            return;
        }
        let mut stack = std::mem::take(&mut self.stack);
        stack.push(variable);
        while let Some(&top) = stack.last() {
            let height = stack.len();
            let is_stale = self.is_stale(top);
            let Some((mut row, mut when)) = self.rows[top as usize].take() else { break };
            if is_stale {
                self.steps += row.len();
                stack.extend(row.iter().filter(|&&lower| self.is_stale(lower)));
            }
            if stack.len() == height {
                if is_stale && row.iter().any(|&lower| self.rows[lower as usize].is_some()) {
                    self.substitute(&mut row);
                    row.shrink_to(2 * row.len());
                }
                when = self.missing;
                stack.pop();
            }
            self.rows[top as usize] = Some((row, when));
        }
        self.stack = stack;
    }

    /// Replaces variables by their rows, which are up to date, and cancels pairs.
    fn substitute(&mut self, sum: &mut Vec<u32>) {
        let len = sum.len();
        for i in 0..len {
            match &self.rows[sum[i] as usize] {
                Some((row, _)) => sum.extend(row),
                None => sum.push(sum[i]),
            }
        }
        self.steps += sum.len();
        sum[len..].sort();
        let mut kept = 0;
        for i in len..sum.len() {
            if kept > 0 && sum[kept - 1] == sum[i] {
                kept -= 1;
            } else {
                sum[kept] = sum[i];
                kept += 1;
            }
        }
        sum.truncate(kept);
    }
}
