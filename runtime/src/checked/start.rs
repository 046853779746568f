//! Lays out the program's memory, and runs `main` on a stack inside it.

use core::ffi::{c_char, c_int};

use atomc_contract::memory_map::{IMAGE_START, NULL_RECORD};
use atomc_contract::report::Halt;

use super::library::stream;
use super::memory::{self, State};
use super::record::Pointer;
use super::report::{self, Trace};
use super::threads::{MAIN, Stack};
use super::{foreign, kernel, leaks, pages, signals, space, valgrind};
use crate::processor;

type Strings = *const *const c_char;

unsafe extern "C" {
    safe fn main(count: c_int, arguments: Strings, environment: Strings) -> c_int;
    safe fn exit(status: c_int) -> !;
}

static ARGUMENTS: State<(c_int, Strings, Strings)> =
    State::new((0, core::ptr::null(), core::ptr::null()));

/// The linker chooses this one for `--check=lost`.
#[unsafe(export_name = "__atomc_start_watching_lost")]
extern "C" fn start_watching_lost(count: c_int, arguments: Strings, environment: Strings) -> c_int {
    leaks::watch_lost();
    start(count, arguments, environment)
}

#[unsafe(export_name = "__atomc_start")]
extern "C" fn start(count: c_int, arguments: Strings, environment: Strings) -> c_int {
    extern "C" fn run() -> ! {
        let (count, arguments, environment) = ARGUMENTS.get();
        MAIN.outermost_frame.set(processor::frame_pointer());
        let status = main(count, arguments, environment);
        MAIN.has_returned.set(true);
        exit(status)
    }
    ARGUMENTS.set((count, arguments, environment));
    let Some(stack) = map_memory() else {
        // Even a report takes the lock, which reads the first page.
        let first = NULL_RECORD as usize;
        _ = kernel::reserve(first, first + kernel::page_size());
        report::stopped(Trace::EMPTY, Halt::NoMemoryToStart);
    };
    MAIN.stack.set(stack);
    if valgrind::checks_memory() {
        valgrind::suppress_unset_values();
        leaks::watch_for_valgrind();
    }
    stream::describe_standard();
    signals::install();
    // SAFETY: the stack was just mapped.
    unsafe { processor::switch_stack(stack.top as usize, run) }
}

fn map_memory() -> Option<Stack> {
    let limit = kernel::address_limit();
    kernel::reserve(NULL_RECORD as usize, IMAGE_START as usize).ok()?;
    space::set_up(limit);
    pages::start_at(memory::image_end());
    let stack = Stack::for_main(limit)?;
    // Globals that take most of a limit get each page of their shadow only when it is used.
    if u64::from(memory::image_end() - NULL_RECORD) < limit / 8 {
        space::cover_shadow(NULL_RECORD, memory::image_end());
    }
    Some(stack)
}

/// `main` calls this for each of its pointer parameters, since the system's strings lie outside
/// the program's memory. When the program itself calls `main`, there is nothing to do.
#[unsafe(export_name = "__atomc_receive_strings")]
extern "C" fn receive_strings(strings: Strings) -> Pointer {
    let (_, arguments, environment) = ARGUMENTS.get();
    if strings != arguments && strings != environment {
        return Pointer(strings as u64);
    }
    foreign::copy::strings(strings, usize::MAX)
}
