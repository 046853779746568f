//! Starts a thread on a stack of ours, and takes that back once the thread is gone.
//!
//! ```text
//! guard │ stack, with the library's data for the thread at its top │ Started │ handlers' stack
//! ```
//!
//! So a `pthread_t`, which is the address of the library's data, leads to our own.

use core::cell::Cell;
use core::ffi::{c_int, c_long};

use atomc_contract::memory_map::{HANDLER_STACK, IMAGE_START};

use super::pthread::*;
use super::{AROUND_REPORT, MAIN, Stack, Thread, first, streams};
use crate::checked::kernel::{self, LARGEST_PAGE};
use crate::checked::lock::{self, Guard, lock};
use crate::checked::memory::{self, PAGE, State};
use crate::checked::origins::Mailbox;
use crate::checked::{heap, local, pool, signals};
use crate::{c, processor};

pub const ESRCH: c_int = 3;
pub const EAGAIN: c_int = 11;

/// Twice the system's default, since checked functions have larger frames.
const LARGEST_DEFAULT_STACK: u32 = 16 << 20;
const SMALLEST_STACK: u32 = 128 << 10;
const ABOVE_STACK: u32 = 64 << 10;

static CREATED: State<u32> = State::new(0);
static LISTED: State<u32> = State::new(0);
static MAIN_HANDLE: State<usize> = State::new(0);
/// Its destructor tells us that a thread is ending, in whatever way.
static ENDING_KEY: State<u32> = State::new(0);
static HELD_OVER_FORK: State<Option<Guard>> = State::new(None);

#[repr(C)]
struct Started {
    thread: Thread,
    function: Function,
    argument: u64,
    since: pool::Mark,
    is_detached: Cell<bool>,
    /// The kernel's number for the thread, once it is ending.
    ending: Cell<c_long>,
}

/// `handle` is the address of a `pthread_t`, and `call` is where the program's call returns to.
/// Like the next two functions, this gives 0 or the number of an error.
pub fn create(
    handle: u32,
    given: Option<Attributes>,
    function: Function,
    argument: u64,
    call: u32,
) -> c_int {
    prepare_for_threads();
    let default = Attributes::usual();
    let mut attributes = given.unwrap_or(default);
    let mut is_detached = 0;
    pthread_attr_getdetachstate(&attributes, &mut is_detached);
    let wanted = Some(stack_size(&attributes)).filter(|&size| size != stack_size(&default));

    let guard = lock();
    free_detached();
    let Some(stack) = allocate_stack(wanted) else {
        return EAGAIN;
    };
    CREATED.update(|count| count + 1);
    LISTED.update(|count| count + 1);
    let started = Started {
        thread: Thread::new(stack, CREATED.get(), call),
        function,
        argument,
        since: pool::mark(),
        is_detached: Cell::new(is_detached != 0),
        ending: Cell::new(0),
    };
    memory::write(stack.top, started);
    let started = Started::above(stack);
    started
        .thread
        .mailbox
        .serve(stack.bottom, stack.top + ABOVE_STACK);
    let others = MAIN.next.replace(Some(&started.thread));
    started.thread.next.set(others);
    drop(guard);

    let size = (stack.top - stack.bottom) as usize;
    pthread_attr_setstack(&mut attributes, stack.bottom as usize, size);
    // SAFETY: the caller has checked the handle, and the stack is this thread's alone.
    let error = unsafe { pthread_create(memory::raw(handle), &attributes, run, stack.top.into()) };
    if error != 0 {
        free_if(|other| core::ptr::eq(other, started));
    }
    error
}

pub fn join(handle: usize, result: &mut u64) -> c_int {
    // SAFETY: the library still has this thread.
    with_thread(
        handle,
        || unsafe { pthread_join(handle, result) },
        |started| free_if(|other| core::ptr::eq(other, started)),
    )
}

pub fn detach(handle: usize) -> c_int {
    // SAFETY: the library still has this thread.
    with_thread(
        handle,
        || unsafe { pthread_detach(handle) },
        |started| started.is_detached.set(true),
    )
}

/// Makes a `call` about a thread, unless that is gone. If it succeeds, `then` gets our own data.
fn with_thread(handle: usize, call: impl FnOnce() -> c_int, then: impl FnOnce(&Started)) -> c_int {
    let guard = lock();
    let ours = super::all().skip(1).find(|it| it.stack.get().owns(handle));
    drop(guard);
    // A library may have threads of its own, at high addresses.
    if ours.is_none() && handle != MAIN_HANDLE.get() && u32::try_from(handle).is_ok() {
        return ESRCH;
    }
    let error = call();
    if let (0, Some(thread)) = (error, ours) {
        let _guard = lock();
        then(Started::above(thread.stack.get()));
    }
    error
}

extern "C" fn run(top: u64) -> u64 {
    let (started, top) = (Started::at(top), top as u32);
    started
        .thread
        .outermost_frame
        .set(processor::frame_pointer());
    signals::use_stack(top + PAGE, top + ABOVE_STACK);
    memory::mark_set(c::errno().as_ptr() as u32, size_of::<c_int>() as u32);
    pthread_setspecific(ENDING_KEY.get(), top.into());
    let result = (started.function)(started.argument);
    started.thread.has_returned.set(true);
    result
}

extern "C" fn end(top: u64) {
    let started = Started::at(top);
    if !started.thread.has_returned.get() {
        let stack = started.thread.stack.get();
        local::close_between(stack.bottom, stack.top, started.since);
    }
    let _guard = lock();
    started.ending.set(kernel_number());
}

fn stack_size(attributes: &Attributes) -> usize {
    let mut size = 0;
    pthread_attr_getstacksize(attributes, &mut size);
    size
}

/// All stacks must fit below 2 GiB. So the default size halves with every 32 threads that are
/// alive, or sooner under a limit.
fn allocate_stack(wanted: Option<usize>) -> Option<Stack> {
    let allocate = |size: u32| {
        let size = size.max(SMALLEST_STACK).next_multiple_of(LARGEST_PAGE);
        Stack::allocate(size, ABOVE_STACK)
    };
    if let Some(wanted) = wanted {
        let wanted = u32::try_from(wanted).ok().filter(|&it| it < 1 << 31)?;
        return allocate(wanted + wanted.min(LARGEST_DEFAULT_STACK));
    }
    let period = (kernel::address_limit() >> 27).clamp(1, 32) as u32;
    let most_halvings = (LARGEST_DEFAULT_STACK / SMALLEST_STACK).ilog2();
    let mut halvings = (LISTED.get() / period).min(most_halvings)..=most_halvings;
    halvings.find_map(|count| allocate(LARGEST_DEFAULT_STACK >> count))
}

fn free_detached() {
    free_if(|it| it.is_detached.get() && it.ending.get() != 0 && is_gone(it.ending.get()));
}

fn free_if(is_done: impl Fn(&Started) -> bool) {
    let _guard = lock();
    let mut link = &MAIN.next;
    while let Some(thread) = link.get() {
        let stack = thread.stack.get();
        if is_done(Started::above(stack)) {
            link.set(thread.next.get());
            LISTED.update(|count| count - 1);
            Mailbox::common().serve(stack.bottom, stack.top + ABOVE_STACK);
            stack.free();
        } else {
            link = &thread.next;
        }
    }
}

impl Started {
    fn above(stack: Stack) -> &'static Started {
        Started::at(stack.top.into())
    }

    fn at(address: u64) -> &'static Started {
        &memory::slice(address as u32, 1)[0]
    }
}

pub fn prepare_for_threads() {
    extern "C" fn before_fork() {
        HELD_OVER_FORK.set(Some(lock()));
    }
    extern "C" fn after_fork() {
        HELD_OVER_FORK.set(None);
    }
    /// A thread that is writing a report holds the lock, and ends the program itself.
    extern "C" fn wait_for_report() {
        drop(lock());
    }
    if lock::has_threads() {
        return;
    }
    first::watch_for_end(|| {});
    ENDING_KEY.set(new_key(end));
    MAIN_HANDLE.set(pthread_self());
    crate::nonshared::pthread_atfork(Some(before_fork), Some(after_fork), Some(after_fork));
    crate::exit::atexit(wait_for_report);
    AROUND_REPORT.set(Some([streams::before_report, streams::after_report]));
    MAIN.mailbox
        .serve(MAIN.stack.get().bottom, MAIN.stack.get().top);
    MAIN.mailbox.serve(HANDLER_STACK, IMAGE_START);
    heap::leave_quick_path();
    pool::prepare_for_threads();
    lock::enable();
}
