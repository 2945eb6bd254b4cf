//! Takes and gives up the references that a refilled list has to its labels.
//!
//! With the GIL, that is a plain change of a counter. Without it, the change is atomic, and threads
//! that list one graph would wait for each other at every label. So there an iterator keeps the
//! references that one result gives up, and uses them for the next.

use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

const KEEPS_SPARES: bool = cfg!(Py_GIL_DISABLED);
const BITS: u32 = 10;
/// A short listing is not worth a table.
const CHANGES_BEFORE_A_TABLE: usize = 1 << BITS;

#[derive(Default)]
pub struct References {
    /// A hash table by address. A label can be in two lists, so each bucket has two places.
    spares: Vec<[Option<Py<PyAny>>; 2]>,
    changes: usize,
}

fn bucket(label: *mut PyObject) -> usize {
    ((label as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - BITS)) as usize
}

impl References {
    /// A new reference to `label`.
    #[inline]
    pub fn take(&mut self, label: &Bound<'_, PyAny>) -> *mut PyObject {
        if KEEPS_SPARES && let Some(places) = self.spares.get_mut(bucket(label.as_ptr())) {
            let is_it = |spare: &mut Py<PyAny>| spare.is(label);
            if let Some(spare) = places.iter_mut().find_map(|place| place.take_if(is_it)) {
                return spare.into_ptr();
            }
        }
        label.clone().into_ptr()
    }

    /// # Safety
    ///
    /// The caller must own a reference to `label`, which this takes over.
    #[inline]
    pub unsafe fn give_up(&mut self, py: Python<'_>, label: *mut PyObject) {
        if !KEEPS_SPARES || self.changes < CHANGES_BEFORE_A_TABLE {
            self.changes += usize::from(KEEPS_SPARES);
            // SAFETY: the reference is ours.
            return unsafe { ffi::Py_DECREF(label) };
        }
        if self.spares.is_empty() {
            self.spares.resize_with(1 << BITS, Default::default);
        }
        // SAFETY: the reference is ours.
        let spare = unsafe { Bound::from_owned_ptr(py, label) }.unbind();
        let [newer, older] = &mut self.spares[bucket(label)];
        if let Some(oldest) = newer.replace(spare).and_then(|spare| older.replace(spare)) {
            oldest.drop_ref(py);
        }
    }

    pub fn traverse(&self, visit: &PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.spares.iter().flatten().try_for_each(|spare| visit.call(spare))
    }
}

/// Whether this is the only reference to an object, so that no other code can see it change.
#[inline]
pub fn is_unshared<T>(object: &Py<T>) -> bool {
    // SAFETY: the object is alive, as we own a reference to it. Without the GIL, its count is in
    // two parts that cannot be read at once, and CPython has this test in place of their sum.
    unsafe {
        #[cfg(Py_GIL_DISABLED)]
        return ffi::PyUnstable_Object_IsUniquelyReferenced(object.as_ptr()) != 0;
        #[cfg(not(Py_GIL_DISABLED))]
        return ffi::Py_REFCNT(object.as_ptr()) == 1;
    }
}
