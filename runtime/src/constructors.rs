//! Calls the functions marked `constructor` before `main`, and those marked `destructor` at exit.
//!
//! The dynamic linker could do that, but only before the checks are ready. The linker lists the
//! functions in order of priority, and only then puts [`construct`] in the place of `main`.

use core::ffi::{c_char, c_int};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

type Strings = *const *const c_char;

unsafe extern "C" {
    safe fn __atomc_own_main(count: c_int, arguments: Strings, environment: Strings) -> c_int;
    static __atomc_constructors_start: extern "C" fn(c_int, Strings, Strings);
    static __atomc_constructors_end: extern "C" fn(c_int, Strings, Strings);
    static __atomc_destructors_start: extern "C" fn();
    static __atomc_destructors_end: extern "C" fn();
}

static HAS_DESTRUCTORS_LEFT: AtomicBool = AtomicBool::new(false);

#[unsafe(export_name = "__atomc_construct")]
extern "C" fn construct(count: c_int, arguments: Strings, environment: Strings) -> c_int {
    // As the first handler, it runs after all of the program's.
    crate::exit::atexit(destruct);
    HAS_DESTRUCTORS_LEFT.store(true, Relaxed);
    for constructor in list(
        &raw const __atomc_constructors_start,
        &raw const __atomc_constructors_end,
    ) {
        constructor(count, arguments, environment);
    }
    __atomc_own_main(count, arguments, environment)
}

/// The search for leaks calls this too, since a destructor may free blocks.
pub extern "C" fn destruct() {
    if !HAS_DESTRUCTORS_LEFT.swap(false, Relaxed) {
        return;
    }
    let destructors = list(
        &raw const __atomc_destructors_start,
        &raw const __atomc_destructors_end,
    );
    destructors.rev().for_each(|destructor| destructor());
}

fn list<T>(start: *const T, end: *const T) -> impl DoubleEndedIterator<Item = T> {
    let addresses = (start.expose_provenance()..end.addr()).step_by(size_of::<T>());
    // SAFETY: the linker has filled the memory between the two with addresses of functions.
    addresses.map(|address| unsafe { (address as *const T).read_volatile() })
}
