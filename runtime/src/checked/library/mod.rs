//! Wrappers for the functions of the C library that most programs use.
//!
//! The library knows nothing of tags, records or the shadow. So a wrapper checks each pointer,
//! passes its plain address, marks what was written as set, and tags what comes back. It is
//! quicker and more exact than the general boundary in `foreign`, which serves all other
//! functions. Lowering finds the list of the wrappers in `atomc_contract::library`.

pub mod allocation;
mod argument;
mod bytes;
mod character;
mod format;
mod jump;
mod number;
mod print;
mod scan;
mod search;
mod sort;
mod stdio;
pub mod stream;
mod string;
pub mod system;
mod time;
mod wide;

use core::ffi::{CStr, c_char};

/// Wraps functions whose parameters say all that is to be checked. Each is a number, or one of
/// the kinds in [`argument`].
macro_rules! forward {
    ($(fn $name:ident($($parameter:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[unsafe(export_name = concat!("__atomc_checked_", stringify!($name)))]
        extern "C" fn $name($($parameter: <$kind as argument::Kind>::Given),*) -> <$result as argument::Outcome>::Taken {
            unsafe extern "C" {
                safe fn $name($($parameter: $kind),*) -> $result;
            }
            let mut positions = 0..;
            let result = $name($(<$kind as argument::Kind>::check($parameter, positions.next().unwrap_or(0))),*);
            argument::Outcome::take(result)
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

/// The bytes of a string that the library gave, with its final 0.
fn foreign_string<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the library gives a string or null.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes_with_nul())
}
