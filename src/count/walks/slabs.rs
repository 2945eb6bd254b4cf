//! Work on a dense matrix by all threads, a *slab* of rows at a time.

use std::ops::Range;
use std::sync::Mutex;

use ndarray::{Array2, ArrayViewMut2, Axis, s};

use crate::work::{GaveUp, Halt, Resources, for_each_index};

const MOST_ROWS: usize = 128;

/// Is given some rows of a matrix, and their entries. Returns the steps taken.
type Fill<'a, T> = dyn Fn(Range<usize>, ArrayViewMut2<T>) -> Result<usize, Halt> + Sync + 'a;

pub fn update<T: Send>(
    matrix: &mut Array2<T>,
    resources: &mut Resources,
    fill: &Fill<T>,
) -> Result<(), Halt> {
    let count = matrix.nrows().div_ceil(MOST_ROWS).max(1);
    let threads = resources.threads.min(count);
    let size = matrix.nrows().div_ceil(count.next_multiple_of(threads)).max(1);
    let slabs: Vec<_> = matrix.axis_chunks_iter_mut(Axis(0), size).map(Mutex::new).collect();
    for_each_index(slabs.len(), threads, resources, &|| (), &|(), index| {
        let mut slab = slabs[index].lock().map_err(|_| GaveUp::Unfit)?;
        fill(index * size..index * size + slab.nrows(), slab.view_mut())
    })?;
    Ok(())
}

/// The same for a new matrix of zeros.
pub fn by_slabs<T: Clone + Default + Send>(
    shape: [usize; 2],
    resources: &mut Resources,
    fill: &Fill<T>,
) -> Result<Array2<T>, Halt> {
    let mut matrix = Array2::from_elem(shape, T::default());
    update(&mut matrix, resources, fill)?;
    Ok(matrix)
}

/// Copies what is above the diagonal to below it, in strips that stay in the cache.
pub fn mirror<T: Copy>(matrix: &mut Array2<T>) {
    const STRIP: usize = 32;
    for start in (STRIP..matrix.nrows()).step_by(STRIP) {
        let strip = start..matrix.nrows().min(start + STRIP);
        let (above, mut below) =
            matrix.multi_slice_mut((s![..start, strip.clone()], s![strip.clone(), ..start]));
        below.assign(&above.t());
    }
    for row in 0..matrix.nrows() {
        for column in row - row % STRIP..row {
            matrix[[row, column]] = matrix[[column, row]];
        }
    }
}
