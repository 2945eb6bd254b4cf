//! All results as the rows of a sparse matrix, in the CSR layout.

use super::Search;
use crate::graph::{Edge, Graph, Vertex};
use crate::work::{OutOfMemory, Step};

/// Row i has `data[j]` in the column `columns[j]`, for each j in `offsets[i]..offsets[i + 1]`.
#[derive(Default)]
pub struct Matrix {
    /// Vertex ids or edge ids.
    pub columns: Vec<i32>,
    /// Empty if all are 1.
    pub data: Vec<i32>,
    /// Starts with 0.
    pub offsets: Vec<i64>,
    /// The signs of the last result, each with the vertex that its edge leads to.
    signs: Vec<i32>,
    heads: Vec<Vertex>,
}

impl Matrix {
    /// Adds results until the search pauses or ends. With a `signed` graph they are edges, and one
    /// that is walked from its second end to its first is -1. `prepare` is shown new room.
    pub fn fill(
        &mut self,
        search: &mut Search,
        signed: Option<&Graph>,
        prepare: fn(&Vec<i32>),
    ) -> Result<Step, OutOfMemory> {
        self.offsets.extend(self.offsets.is_empty().then_some(0));
        loop {
            match search.advance() {
                Step::Found => self.offsets.try_reserve(1)?,
                step => return Ok(step),
            }
            let result = search.result();
            grow(&mut self.columns, result.len(), prepare)?;
            super::batch::append(&mut self.columns, result);
            self.offsets.push(self.columns.len() as i64);
            if let Some(graph) = signed {
                let (start, edges, kept) = search.walk();
                self.signs.truncate(kept);
                self.heads.truncate(kept);
                for &edge in &edges[kept..] {
                    let ([u, v], at) =
                        (graph.ends(Edge(edge)), self.heads.last().copied().unwrap_or(start));
                    self.signs.push(if at == u { 1 } else { -1 });
                    self.heads.push(Vertex(u.0 ^ v.0 ^ at.0));
                }
                grow(&mut self.data, result.len(), prepare)?;
                let hidden = (edges.len() - result.len()) / 2;
                self.data.extend_from_slice(&self.signs[hidden..hidden + result.len()]);
            }
        }
    }
}

#[inline]
fn grow(values: &mut Vec<i32>, more: usize, prepare: fn(&Vec<i32>)) -> Result<(), OutOfMemory> {
    if values.capacity() - values.len() < more {
        values.try_reserve(more)?;
        prepare(values);
    }
    Ok(())
}
