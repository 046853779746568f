//! Wrappers for the functions of the C library that take or give pointers.
//!
//! The library knows nothing of tags, records or the shadow. So a wrapper checks each pointer,
//! passes its plain address, marks what was written as set, and tags what comes back. What the
//! library keeps in its own memory, which no tagged pointer can reach, is copied.

mod allocation;
mod argument;
mod bytes;
mod character;
mod format;
mod number;
mod posix;
mod print;
mod scan;
mod search;
mod sort;
mod stdio;
pub mod stream;
mod string;
mod system;
mod time;
mod wide;

use core::ffi::{CStr, c_char};

use super::record::{Origin, Pointer};
use super::{heap, memory, report};

/// Wraps functions whose parameters say all that is to be checked. Each is a number, or one of
/// the kinds in [`argument`].
macro_rules! forward {
    ($(fn $name:ident($($parameter:ident: $kind:ty),*) $(-> $result:ty)?;)*) => {$(
        #[unsafe(export_name = concat!("__atomc_checked_", stringify!($name)))]
        extern "C" fn $name($($parameter: <$kind as argument::Kind>::Given),*) $(-> $result)? {
            unsafe extern "C" {
                safe fn $name($($parameter: $kind),*) $(-> $result)?;
            }
            let mut positions = 0..;
            $name($(<$kind as argument::Kind>::check($parameter, positions.next().unwrap_or(0))),*)
        }
    )*};
}
use forward;

/// Exports the wrapper of a variadic function, whose body takes its arguments from a [`Rest`].
///
/// [`Rest`]: format::Rest
macro_rules! variadic {
    ($name:ident, |$rest:ident| $body:expr) => {
        #[unsafe(naked)]
        #[unsafe(export_name = concat!("__atomc_checked_", stringify!($name)))]
        extern "C" fn $name() {
            extern "C" fn body(list: &$crate::processor::VaList) -> core::ffi::c_int {
                let mut $rest = Rest::new(list);
                $body
            }
            $crate::processor::call_with_list!(body)
        }
    };
}
use variadic;

/// Zeroed memory for the library to lend to the program.
fn lend(size: usize) -> Pointer {
    let object = heap::allocate_zeros(size, Origin::Lent);
    if object.is_null() {
        report::out_of_memory();
    }
    object
}

/// A copy of one of the library's strings, or null for null.
pub fn lend_copy(text: *const c_char) -> Pointer {
    foreign_string(text).map_or(Pointer::NULL, |text| {
        let copy = lend(text.len());
        memory::store_slice(copy.address(), text);
        copy
    })
}

/// Like [`lend_copy`], but equal strings share one copy, so that asking again costs no memory.
fn lend_string(text: *const c_char) -> Pointer {
    /// Each link holds the pointer to a copy, and the address of the next link.
    static FIRST_LINK: memory::State<u32> = memory::State::new(0);
    let Some(wanted) = foreign_string(text) else {
        return Pointer::NULL;
    };
    let mut link = FIRST_LINK.get();
    while link != 0 {
        let copy: Pointer;
        (copy, link) = memory::read(link);
        if memory::slice::<u8>(copy.address(), copy.readable()) == wanted {
            return copy;
        }
    }
    let (copy, link) = (lend_copy(text), lend(size_of::<(Pointer, u32)>()).address());
    memory::write(link, (copy, FIRST_LINK.replace(link)));
    copy
}

/// The bytes of a string that the library gave, with its final 0.
fn foreign_string<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the library gives a string or null.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes_with_nul())
}
