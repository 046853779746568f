//! Lays out the program's memory, and runs `main` on a stack inside it.

use core::ffi::{c_char, c_int};

use atomc_contract::memory_map::{IMAGE_START, NULL_RECORD, STACK_BOTTOM};

use super::kernel::{LARGEST_PAGE, reserve};
use super::library::{self, stream};
use super::memory::{self, PAGE, State};
use super::record::{Origin, POOL_END, Pointer};
use super::{heap, pages, report, signals};
use crate::processor;

/// Every tag must lead to a record that can be read.
const END_OF_RECORDS: usize = (1 << 32) + NULL_RECORD as usize + PAGE as usize;

type Strings = *const *const c_char;

unsafe extern "C" {

    safe fn main(count: c_int, arguments: Strings, environment: Strings) -> c_int;
    safe fn exit(status: c_int) -> !;
    safe fn sbrk(increment: isize) -> usize;
}

static ARGUMENTS: State<(c_int, Strings, Strings)> =
    State::new((0, core::ptr::null(), core::ptr::null()));

#[unsafe(export_name = "__atomc_start")]
extern "C" fn start(count: c_int, arguments: Strings, environment: Strings) -> c_int {
    extern "C" fn run() -> ! {
        let (count, arguments, environment) = ARGUMENTS.get();
        exit(main(count, arguments, environment))
    }
    ARGUMENTS.set((count, arguments, environment));

    if !reserve(STACK_BOTTOM as usize, IMAGE_START as usize) || !reserve_heap() {
        report::stopped(
            report::Trace::EMPTY,
            "the checks cannot reserve their 4 GiB of addresses",
        );
    }
    stream::describe_standard();
    signals::install();
    // SAFETY: the stack was just mapped.
    unsafe { processor::switch_stack(NULL_RECORD as usize, run) }
}

/// `main` calls this for each of its pointer parameters, since the system's strings lie outside
/// the program's memory. When the program itself calls `main`, there is nothing to do.
#[unsafe(export_name = "__atomc_receive_strings")]
extern "C" fn receive_strings(strings: Strings) -> Pointer {
    let (_, arguments, environment) = ARGUMENTS.get();
    if strings != arguments && strings != environment {
        return Pointer(strings as u64);
    }
    // SAFETY: the system's lists end with a null pointer, and nothing reads beyond that.
    let string = |index| unsafe { *strings.add(index) };
    let count = (0..).take_while(|&index| !string(index).is_null()).count();
    let list = heap::allocate_zeros(8 * (count + 1), Origin::Lent);
    for index in 0..count {
        memory::write(
            list.address() + 8 * index as u32,
            library::lend_copy(string(index)),
        );
    }
    list
}

fn reserve_heap() -> bool {
    let image_end = memory::image_end() as usize;
    if reserve(image_end, END_OF_RECORDS) {
        pages::set_top(image_end as u32);
        return true;
    }
    // A preloaded library has used `malloc` already, whose memory the kernel puts just here.
    let taken_end = sbrk(0).next_multiple_of(LARGEST_PAGE as usize);
    if taken_end >= POOL_END as usize || !reserve(taken_end, END_OF_RECORDS) {
        return false;
    }
    pages::set_top(taken_end as u32);
    let mut ends = (image_end..taken_end).step_by(PAGE as usize).rev();
    ends.any(|end| end == image_end || reserve(image_end, end))
}
