//! `errno`, the environment, the locale, and `assert`.

use core::ffi::c_int;

use super::argument::{self, OrNull, Static, Text};
use super::forward;
use crate::c;
use crate::checked::cast;
use crate::checked::record::Pointer;

pub const ENOMEM: c_int = 12;
pub const EINVAL: c_int = 22;

forward! {
    fn getenv(name: Text) -> Static<str>;
    fn strerror(error: c_int) -> Static<str>;
    fn setlocale(category: c_int, locale: OrNull<Text>) -> Static<str>;
    fn __assert_fail(condition: Text, file: Text, line: c_int, function: Text) -> ();
}

#[cold]
pub fn set_errno(error: c_int) {
    c::errno().set(error);
}

/// Compiled code reads and writes `errno` where it is, and comes here only for `&errno`.
/// `threads::low_errno` has then given it a low address.
#[unsafe(export_name = "__atomc_checked___errno_location")]
extern "C" fn errno_location() -> Pointer {
    cast::from_integer(c::errno().as_ptr() as u64)
}
