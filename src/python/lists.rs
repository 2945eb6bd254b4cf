//! Makes the Python list of each result.
//!
//! Making and freeing a list costs more than finding its result. So when the caller has let go of
//! a list, it is handed out again with only its changed end rewritten, as `zip` does with its
//! tuple. A `for` loop still holds one result as it asks for the next, so two lists take turns.
//!
//! This cannot be seen: a list is refilled only if nothing else refers to it and it still holds
//! exactly what it was given.

use pyo3::ffi::{self, PyListObject, PyObject};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::references::{References, is_unshared};

/// A list that was handed out.
#[derive(Default)]
struct Lent {
    list: Option<Py<PyList>>,
    /// The addresses of the labels that it was given.
    given: Vec<usize>,
    /// How many of those the current result starts with too.
    current: usize,
}

#[derive(Default)]
pub struct Lists {
    lent: [Lent; 2],
    /// Which of the two was handed out last.
    last: usize,
    references: References,
}

impl Lists {
    /// The list of `labels[id]` for each id of `result`, of which `unchanged` are as they were in
    /// the last call. `labels` must be the same in all calls.
    #[inline]
    pub fn make<'py>(
        &mut self,
        labels: &Bound<'py, PyTuple>,
        result: &[u32],
        unchanged: usize,
    ) -> PyResult<Bound<'py, PyList>> {
        for lent in &mut self.lent {
            lent.current = lent.current.min(unchanged);
        }
        if !self.lent[self.last & 1].is_returned() {
            self.last ^= 1;
        }
        let lent = &mut self.lent[self.last & 1];
        let is_returned = lent.is_returned();
        let list = match &lent.list {
            Some(list) if is_returned && lent.can_hold(list, result.len()) => {
                list.bind(labels.py()).clone()
            }
            // A caller that keeps its results gets lists with no room to spare.
            _ => lent.replace(
                labels.py(),
                result.len() + if is_returned { result.len() / 4 + 8 } else { 0 },
            )?,
        };
        // SAFETY: `list` is `lent`'s. It holds what `lent.given` says, which came from `labels`,
        // has room for `result`, and is referred to by nothing else.
        unsafe { lent.refill(list.as_ptr().cast(), labels, result, &mut self.references) };
        Ok(list)
    }

    pub fn traverse(&self, visit: &PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.references.traverse(visit)?;
        self.lent.iter().try_for_each(|lent| visit.call(&lent.list))
    }
}

/// The list of `labels[id]` for each id of `result`.
pub fn fresh<'py>(labels: &Bound<'py, PyTuple>, result: &[u32]) -> PyResult<Bound<'py, PyList>> {
    Lists::default().make(labels, result, 0)
}

impl Lent {
    #[inline]
    fn is_returned(&self) -> bool {
        self.list.as_ref().is_some_and(is_unshared)
    }

    /// Whether the list is as it was given, and has room for `len` items without much to spare.
    #[inline]
    fn can_hold(&self, list: &Py<PyList>, len: usize) -> bool {
        // SAFETY: it is a live list, which nothing can change, as only we refer to it. Its items
        // are `ob_size` pointers, and `ob_item` is not null if `allocated` is above 0.
        unsafe {
            let list = &*list.as_ptr().cast::<PyListObject>();
            (len.max(1)..=2 * len + 32).contains(&(list.allocated as usize))
                && std::slice::from_raw_parts(
                    list.ob_item.cast::<usize>(),
                    list.ob_base.ob_size as usize,
                ) == self.given
        }
    }

    /// Starts again with an empty list that has room for `capacity` items.
    fn replace<'py>(&mut self, py: Python<'py>, capacity: usize) -> PyResult<Bound<'py, PyList>> {
        // Freeing the old list can run any code, so that comes first.
        if let Some(old) = self.list.take() {
            old.drop_ref(py);
        }
        self.given.clear();
        self.given.reserve(capacity.max(32));
        self.current = 0;
        // SAFETY: `PyList_New` returns a new list or null. Its items are null until they are set,
        // and with a size of 0 none is looked at.
        let list: Bound<'py, PyList> = unsafe {
            let list = Bound::from_owned_ptr_or_err(py, ffi::PyList_New(capacity as isize))?;
            (*list.as_ptr().cast::<PyListObject>()).ob_base.ob_size = 0;
            list.cast_into_unchecked()
        };
        self.list = Some(list.clone().unbind());
        Ok(list)
    }

    /// # Safety
    ///
    /// `list` must hold the objects of `self.given`, each of which is also in `labels`, and must
    /// have room for `result`.
    #[inline]
    unsafe fn refill(
        &mut self,
        list: *mut PyListObject,
        labels: &Bound<'_, PyTuple>,
        result: &[u32],
        references: &mut References,
    ) {
        let py = labels.py();
        let labels = labels.as_slice();
        let keep = self.current;
        // SAFETY: `labels` keeps each old item alive, so no object is freed and no Python code
        // runs. The size covers only items that are set, even if an id is out of range.
        unsafe {
            (*list).ob_base.ob_size = keep as isize;
            for &old in &self.given[keep..] {
                references.give_up(py, old as *mut PyObject);
            }
            self.given.truncate(keep);
            let items = (*list).ob_item;
            self.given.extend(result[keep..].iter().enumerate().map(|(i, &id)| {
                let label = references.take(&labels[id as usize]);
                items.add(keep + i).write(label);
                label as usize
            }));
            (*list).ob_base.ob_size = result.len() as isize;
        }
        self.current = result.len();
    }
}
