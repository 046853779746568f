//! Tells valgrind about our stacks and blocks, which it would not see otherwise. On a real
//! processor a request does nothing, and gives 0. The numbers are those of `valgrind.h`.

use core::ffi::{c_char, c_int};

use crate::c;
use crate::processor::ask_valgrind;

const RUNNING_ON_VALGRIND: usize = 0x1001;
const CLO_CHANGE: usize = 0x1203;
const MALLOCLIKE_BLOCK: usize = 0x1301;
const FREELIKE_BLOCK: usize = 0x1302;
const STACK_REGISTER: usize = 0x1501;
const STACK_DEREGISTER: usize = 0x1502;
const CHANGE_ERR_DISABLEMENT: usize = 0x1801;
const MAKE_MEM_DEFINED: usize = 0x4d43_0002;
const CHECK_MEM_IS_ADDRESSABLE: usize = 0x4d43_0004;

unsafe extern "C" {
    safe fn close(file: c_int) -> c_int;
    fn memfd_create(name: *const c_char, flags: c_int) -> c_int;
    fn snprintf(buffer: *mut u8, size: usize, format: *const c_char, ...) -> c_int;
}

pub fn is_running() -> bool {
    ask(RUNNING_ON_VALGRIND, 0, 0) != 0
}

/// Whether its tool is memcheck, and no profiler.
pub fn checks_memory() -> bool {
    ask(MAKE_MEM_DEFINED, 0, 0) != 0
}

/// Leaves the use of unset values to our own checks. The runtime itself looks at unset bytes, as
/// when it searches 16 at a time, and memcheck would blame the program for that.
pub fn suppress_unset_values() {
    const RULES: &[u8] =
        b"{\natomc\nMemcheck:Cond\nobj:*\n}\n{\natomc\nMemcheck:Value8\nobj:*\n}\n";
    let (mut option, format) = ([0; 48], c"--suppressions=/proc/self/fd/%d");
    // SAFETY: the strings are strings, and the sizes are those of the buffers.
    unsafe {
        let file = memfd_create(c"suppressions".as_ptr(), 0);
        if c::write(file, RULES.as_ptr(), RULES.len()) > 0 {
            snprintf(option.as_mut_ptr(), option.len(), format.as_ptr(), file);
            ask_valgrind(&[CLO_CHANGE, option.as_ptr() as usize, 0, 0, 0, 0]);
        }
        close(file);
    }
}

/// The block counts as set, since our own checks know better.
pub fn allocated(address: u32, size: u32) {
    ask_valgrind(&[MALLOCLIKE_BLOCK, address as usize, size as usize, 0, 1, 0]);
}

pub fn freed(address: u32, size: u32) {
    ask(FREELIKE_BLOCK, address, 0);
    // The allocator will write there.
    ask(MAKE_MEM_DEFINED, address, size);
}

/// Gives a number for [`remove_stack`].
pub fn add_stack(bottom: u32, top: u32) -> u32 {
    ask(STACK_REGISTER, bottom, top) as u32
}

pub fn remove_stack(number: u32, bottom: u32, top: u32) {
    ask(STACK_DEREGISTER, number, 0);
    ask(MAKE_MEM_DEFINED, bottom, top - bottom);
}

/// Makes memcheck count an error, so that its summary does not call a stopped program clean.
pub fn count_error() {
    ask(CHECK_MEM_IS_ADDRESSABLE, 0, 1);
}

/// Memcheck reports nothing of what `work` reads.
pub fn quietly(work: impl FnOnce()) {
    ask_valgrind(&[CHANGE_ERR_DISABLEMENT, 1, 0, 0, 0, 0]);
    work();
    ask_valgrind(&[CHANGE_ERR_DISABLEMENT, usize::MAX, 0, 0, 0, 0]);
}

fn ask(request: usize, first: u32, second: u32) -> usize {
    ask_valgrind(&[request, first as usize, second as usize, 0, 0, 0])
}
