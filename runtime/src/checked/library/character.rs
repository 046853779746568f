//! The tests of `<ctype.h>`. The library looks its argument up in a table, unchecked.
//!
//! Compiled code answers for ASCII by itself, and comes here only for other numbers.

use core::ffi::c_int;

use atomc_contract::report::Refusal;

use super::argument::{self, Kind};
use super::forward;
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

forward! {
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
