//! `errno`, the environment, the locale, and the ways to end a program.

use core::ffi::{c_char, c_int};

use super::argument::{self, Kind, OrNull, Text, text};
use super::{forward, lend, lend_string};
use crate::checked::memory::{self, State};
use crate::checked::record::Pointer;

pub const ENOMEM: c_int = 12;
pub const EINVAL: c_int = 22;

/// A `struct lconv`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Conventions<S> {
    strings: [S; 10],
    numbers: [u8; 16],
}

mod c {
    use super::{Conventions, OrNull, Text, c_char, c_int};

    unsafe extern "C" {
        pub safe fn __errno_location() -> &'static core::cell::Cell<c_int>;
        pub safe fn getenv(name: Text) -> *const c_char;
        pub safe fn strerror(error: c_int) -> *const c_char;
        pub safe fn setlocale(category: c_int, locale: OrNull<Text>) -> *const c_char;
        pub safe fn localeconv() -> &'static Conventions<*const c_char>;
    }
}

/// The program's `errno`. The library's own is 0, unless it has news for this one.
static ERRNO: State<c_int> = State::new(0);

forward! {
    fn system(command: OrNull<Text>) -> c_int;
    fn setenv(name: Text, value: Text, overwrite: c_int) -> c_int;
    fn unsetenv(name: Text) -> c_int;
    fn signal(number: c_int, handler: usize) -> usize;
    fn __assert_fail(condition: Text, file: Text, line: c_int, function: Text);
}

#[cold]
pub fn set_errno(error: c_int) {
    c::__errno_location().set(error);
}

/// Gives the program's `errno` to the library, for a function that reads it.
pub fn share_errno() {
    errno_location();
    set_errno(ERRNO.get());
}

#[unsafe(export_name = "__atomc_checked___errno_location")]
extern "C" fn errno_location() -> Pointer {
    match c::__errno_location().replace(0) {
        0 => {}
        news => ERRNO.set(news),
    }
    Pointer(ERRNO.as_ptr() as u64)
}

#[unsafe(export_name = "__atomc_checked_atexit")]
extern "C" fn atexit(handler: extern "C" fn()) -> c_int {
    crate::exit::atexit(handler)
}

#[unsafe(export_name = "__atomc_checked_at_quick_exit")]
extern "C" fn at_quick_exit(handler: extern "C" fn()) -> c_int {
    crate::exit::at_quick_exit(handler)
}

#[unsafe(export_name = "__atomc_checked_getenv")]
extern "C" fn getenv(name: Pointer) -> Pointer {
    lend_string(c::getenv(text(name, 0)))
}

#[unsafe(export_name = "__atomc_checked_strerror")]
extern "C" fn strerror(error: c_int) -> Pointer {
    lend_string(c::strerror(error))
}

#[unsafe(export_name = "__atomc_checked_setlocale")]
extern "C" fn setlocale(category: c_int, locale: Pointer) -> Pointer {
    lend_string(c::setlocale(category, Kind::check(locale, 1)))
}

#[unsafe(export_name = "__atomc_checked_localeconv")]
extern "C" fn localeconv() -> Pointer {
    static COPY: State<Pointer> = State::new(Pointer::NULL);
    let Conventions { strings, numbers } = *c::localeconv();
    lend_again(
        &COPY,
        Conventions {
            strings: strings.map(lend_string),
            numbers,
        },
    )
}

/// Puts a result in the one object that each call of a function overwrites.
pub fn lend_again<T>(object: &State<Pointer>, value: T) -> Pointer {
    if object.get().is_null() {
        object.set(lend(size_of::<T>()));
    }
    memory::write(object.get().address(), value);
    object.get()
}
