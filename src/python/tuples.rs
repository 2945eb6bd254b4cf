//! Makes the tuple of a result, and hides it from the collector where that is safe.
//!
//! The rule is the one by which CPython itself untracks a tuple at its first collection: no item
//! may be able to lead back to it. Doing so at once saves that walk.

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

/// The tuple of `labels[id]` for each id of `result`.
#[inline]
pub fn tuple<'py>(labels: &Bound<'py, PyTuple>, result: &[u32]) -> PyResult<Bound<'py, PyAny>> {
    let py = labels.py();
    let labels = labels.as_slice();
    // SAFETY: the tuple is new and of this length, and each item gets a reference of its own. No
    // Python code runs before all are set, and a tuple with null items can be freed.
    unsafe {
        let tuple = Bound::from_owned_ptr_or_err(py, ffi::PyTuple_New(result.len() as isize))?;
        let mut may_lead_back = false;
        for (i, &id) in result.iter().enumerate() {
            let label = labels[id as usize].as_ptr();
            ffi::Py_INCREF(label);
            ffi::PyTuple_SET_ITEM(tuple.as_ptr(), i as isize, label);
            may_lead_back |= ffi::PyType_IS_GC(ffi::Py_TYPE(label)) != 0
                && (ffi::PyTuple_CheckExact(label) == 0 || ffi::PyObject_GC_IsTracked(label) != 0);
        }
        if !may_lead_back && !result.is_empty() {
            ffi::PyObject_GC_UnTrack(tuple.as_ptr().cast());
        }
        Ok(tuple)
    }
}
