//! Calls into Python that never abort the process, and a way to share the GIL.
//!
//! Before 3.14, Python ends a daemon thread that wants the GIL during shutdown by unwinding its
//! stack, and unwinding into Rust aborts. Any call that runs the user's code can come to that. The
//! calls here park the thread for good instead, as 3.14 does.

use std::cell::Cell;
use std::ffi::c_int;
use std::hint::black_box;
use std::mem::{forget, transmute};
use std::time::Instant;

use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::background::SLICE;

type Raw = *mut PyObject;

struct ParkOnUnwind;

impl Drop for ParkOnUnwind {
    fn drop(&mut self) {
        loop {
            std::thread::park();
        }
    }
}

/// Calls a function of the C API as one that may unwind. `black_box` hides PyO3's declaration,
/// which says that it cannot.
macro_rules! guarded {
    ($function:ident($($argument:expr => $kind:ty),*) -> $result:ty) => {{
        let function = transmute::<
            unsafe extern "C" fn($($kind),*) -> $result,
            unsafe extern "C-unwind" fn($($kind),*) -> $result,
        >(ffi::$function);
        let guard = ParkOnUnwind;
        let result = black_box(function)($($argument),*);
        forget(guard);
        result
    }};
}

/// `None`, or the exception if one is set.
fn nothing<T>(py: Python<'_>) -> PyResult<Option<T>> {
    PyErr::take(py).map_or(Ok(None), Err)
}

/// The items of an iterable.
pub fn items<'py>(
    iterable: &Bound<'py, PyAny>,
) -> PyResult<impl Iterator<Item = PyResult<Bound<'py, PyAny>>> + use<'py>> {
    let py = iterable.py();
    // SAFETY: the object is alive, and the result is a new reference or null.
    let iterator = unsafe {
        let iterator = guarded!(PyObject_GetIter(iterable.as_ptr() => Raw) -> Raw);
        Bound::from_owned_ptr_or_err(py, iterator)?
    };
    Ok(std::iter::from_fn(move || {
        // SAFETY: it is an iterator, and the result is a new reference or null.
        let item = unsafe {
            Bound::from_owned_ptr_or_opt(py, guarded!(PyIter_Next(iterator.as_ptr() => Raw) -> Raw))
        };
        item.map(Ok).or_else(|| PyErr::take(py).map(Err))
    }))
}

/// `dict.get(key)`, which runs the key's `__hash__` and `__eq__`. No other thread may change
/// `dict`.
#[inline]
pub fn get<'py>(
    dict: &Bound<'py, PyDict>,
    key: &Bound<'_, PyAny>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    // SAFETY: both are alive. The result is borrowed or null, and is taken before other code runs.
    let value = unsafe {
        let value =
            guarded!(PyDict_GetItemWithError(dict.as_ptr() => Raw, key.as_ptr() => Raw) -> Raw);
        Bound::from_borrowed_ptr_or_opt(dict.py(), value)
    };
    if value.is_some() { Ok(value) } else { nothing(dict.py()) }
}

/// `dict[key] = value`.
pub fn set(dict: &Bound<'_, PyDict>, key: &Bound<'_, PyAny>, value: usize) -> PyResult<()> {
    let py = dict.py();
    let value = int(dict.py(), value as i64)?;
    let dict = dict.as_ptr();
    let key = key.as_ptr();
    let value = value.as_ptr();
    // SAFETY: all three are alive.
    let status =
        unsafe { guarded!(PyDict_SetItem(dict => Raw, key => Raw, value => Raw) -> c_int) };
    if status == 0 { Ok(()) } else { Err(PyErr::fetch(py)) }
}

/// `function(*arguments)`.
pub fn call<'py, A>(function: &Bound<'py, PyAny>, arguments: A) -> PyResult<Bound<'py, PyAny>>
where
    A: IntoPyObject<'py, Output = Bound<'py, PyTuple>>,
{
    let arguments = arguments.into_pyobject(function.py()).map_err(Into::into)?;
    // SAFETY: both are alive, and the result is a new reference or null.
    unsafe {
        let result = guarded!(PyObject_CallObject(function.as_ptr() => Raw, arguments.as_ptr() => Raw) -> Raw);
        Bound::from_owned_ptr_or_err(function.py(), result)
    }
}

/// `from module import name`.
pub fn import<'py>(py: Python<'py>, module: &str, name: &str) -> PyResult<Bound<'py, PyAny>> {
    let module = module.into_pyobject(py)?;
    // SAFETY: the name is alive, and the result is a new reference or null.
    let module = unsafe {
        Bound::from_owned_ptr_or_err(py, guarded!(PyImport_Import(module.as_ptr() => Raw) -> Raw))?
    };
    module.getattr(name)
}

/// An `int`, or `MemoryError` where PyO3 would panic.
#[inline]
pub fn int(py: Python<'_>, value: i64) -> PyResult<Bound<'_, PyAny>> {
    // SAFETY: the result is a new reference or null.
    unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyLong_FromLongLong(value)) }
}

/// Lets other threads have the GIL now and then, which a loop that runs in C never does by itself.
///
/// A thread that waits lays claim to the GIL after 5 ms, and starts that wait again at each offer
/// that it misses. So offers must be further apart than that.
pub fn offer_gil(py: Python<'_>) {
    thread_local!(static LAST_OFFER: Cell<Instant> = Cell::new(Instant::now()));
    if LAST_OFFER.get().elapsed() > SLICE {
        py.detach(|| ());
        LAST_OFFER.set(Instant::now());
    }
}
