//! Makes `&errno` a pointer like any other.
//!
//! The library keeps a thread's `errno` at the top of that thread's stack, but that of the first
//! thread at a high address. So the linker lets a program that takes `&errno` run `main` in a
//! second thread, on the rest of the same stack, while the first one waits. A program whose
//! `main` may end before its keys' destructors run needs the same.

use core::ffi::{c_char, c_int, c_long};
use core::sync::atomic::AtomicU64;

use atomc_contract::memory_map::{HANDLER_STACK, IMAGE_START};

use super::pthread::*;
use super::{MAIN, first};
use crate::checked::kernel::LARGEST_PAGE;
use crate::checked::memory::{self, State};
use crate::checked::signals;
use crate::{c, processor};

type Strings = *const *const c_char;
type SignalSet = [u64; 16];
type Semaphore = [AtomicU64; 4];

const SET_MASK: c_int = 2;

/// The first thread waits for this. It cannot join the second, since the program may do that.
static ENDED: Semaphore = [const { AtomicU64::new(0) }; _];
/// The kernel's number for the second thread, once that is ending.
static ENDING: State<c_long> = State::new(0);

#[repr(C)]
struct Start {
    count: c_int,
    arguments: Strings,
    environment: Strings,
    blocked: SignalSet,
}

unsafe extern "C" {
    safe fn __atomc_threaded_main(count: c_int, arguments: Strings, environment: Strings) -> c_int;
    safe fn exit(status: c_int) -> !;
    safe fn pthread_sigmask(how: c_int, new: &SignalSet, old: Option<&mut SignalSet>) -> c_int;
    safe fn usleep(microseconds: u32) -> c_int;
    safe fn sem_init(semaphore: &Semaphore, is_shared: c_int, count: u32) -> c_int;
    safe fn sem_post(semaphore: &Semaphore) -> c_int;
    safe fn sem_wait(semaphore: &Semaphore) -> c_int;
}

#[unsafe(export_name = "__atomc_main_in_thread")]
extern "C" fn main_in_thread(count: c_int, arguments: Strings, environment: Strings) -> c_int {
    let mut start = Start {
        count,
        arguments,
        environment,
        blocked: [0; _],
    };
    // All signals are for the other thread.
    pthread_sigmask(SET_MASK, &[u64::MAX; _], Some(&mut start.blocked));
    let (stack, mut attributes, mut handle) = (MAIN.stack.get(), Attributes::usual(), 0);
    let size = stack.top - LARGEST_PAGE - stack.bottom;
    pthread_attr_setstack(&mut attributes, stack.bottom as usize, size as usize);
    sem_init(&ENDED, 0, 0);
    // SAFETY: this thread keeps to the top of the stack. It gets past the wait only if `main`
    // calls `pthread_exit`, and then does the same.
    unsafe {
        let start = &raw const start as u64;
        if pthread_create(&mut handle, &attributes, run, start) != 0 {
            run(start);
        }
        while sem_wait(&ENDED) != 0 {}
        // The destructors of the program's keys are still to run, and need the stack.
        while !is_gone(ENDING.get()) {
            usleep(100);
        }
        pthread_exit(0)
    }
}

extern "C" fn run(start: u64) -> u64 {
    // SAFETY: the first thread keeps it while it waits.
    let start = unsafe { &*(start as *const Start) };
    first::watch_for_end(|| {
        ENDING.set(kernel_number());
        sem_post(&ENDED);
    });
    MAIN.outermost_frame.set(processor::frame_pointer());
    signals::use_stack(HANDLER_STACK, IMAGE_START);
    pthread_sigmask(SET_MASK, &start.blocked, None);
    if let Ok(errno) = u32::try_from(c::errno().as_ptr() as usize) {
        memory::store(errno, 0 as c_int);
    }
    let status = __atomc_threaded_main(start.count, start.arguments, start.environment);
    MAIN.has_returned.set(true);
    exit(status)
}
