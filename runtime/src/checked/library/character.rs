//! The tests of `<ctype.h>`. The library looks its argument up in a table, unchecked.
//!
//! Compiled code answers for ASCII by itself, and comes here only for other numbers.

use core::ffi::c_int;

use atomc_contract::report::Refusal;

use super::argument::{self, Kind, Outcome, Text};
use super::forward;
use crate::checked::cast;
use crate::checked::record::Pointer;

/// A `char` of either sign, or `EOF`.
#[repr(transparent)]
struct Byte(c_int);

impl Kind for Byte {
    type Given = c_int;

    fn check(given: c_int, position: u32) -> Byte {
        if !(-128..256).contains(&given) {
            let call = Pointer::NULL.argument(position).fault();
            call.refuse(Refusal::NoCharacter(given));
        }
        Byte(given)
    }
}

/// A `wctrans_t`. Its type says that it points to one `int`, but it is a table of the library's.
/// So the program gets a handle, and no copy.
#[repr(transparent)]
struct Mapping(u64);

impl Kind for Mapping {
    type Given = Pointer;

    fn check(given: Pointer, _: u32) -> Mapping {
        Mapping(cast::to_integer(given))
    }
}

impl Outcome for Mapping {
    type Taken = Pointer;

    fn take(self) -> Pointer {
        cast::from_integer(self.0)
    }
}

forward! {
    fn wctrans(name: Text) -> Mapping;
    fn towctrans(character: c_int, mapping: Mapping) -> c_int;
    fn isalnum(character: Byte) -> c_int;
    fn isalpha(character: Byte) -> c_int;
    fn isblank(character: Byte) -> c_int;
    fn iscntrl(character: Byte) -> c_int;
    fn isdigit(character: Byte) -> c_int;
    fn isgraph(character: Byte) -> c_int;
    fn islower(character: Byte) -> c_int;
    fn isprint(character: Byte) -> c_int;
    fn ispunct(character: Byte) -> c_int;
    fn isspace(character: Byte) -> c_int;
    fn isupper(character: Byte) -> c_int;
    fn isxdigit(character: Byte) -> c_int;
}
