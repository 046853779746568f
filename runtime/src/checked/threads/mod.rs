//! The program's threads. Every program has the first; only one that starts more gets the code for
//! them, which begins in [`wrappers`].

mod first;
mod life;
mod low_errno;
mod notification;
pub mod pthread;
mod stack;
mod streams;
mod wrappers;

pub use stack::Stack;

use super::lock::lock;
use super::memory::State;
use super::origins::Mailbox;
use crate::processor;

pub struct Thread {
    pub stack: State<Stack>,
    /// The frame of the runtime's function that called the program's first one.
    pub outermost_frame: State<usize>,
    /// Whether that function has returned.
    pub has_returned: State<bool>,
    /// Threads count from 1 in the order of their creation, and the main thread is 0.
    pub number: u32,
    /// Where the call that created it returns to.
    pub created_by: u32,
    mailbox: Mailbox,
    next: State<Option<&'static Thread>>,
}

pub static MAIN: Thread = Thread::new(Stack::NONE, 0, 0);

/// What a report must do in a program with threads, in place of flushing all the streams: before
/// it is written, and after.
pub static AROUND_REPORT: State<Option<[Step; 2]>> = State::new(None);

type Step = fn();

impl Thread {
    const fn new(stack: Stack, number: u32, created_by: u32) -> Thread {
        Thread {
            stack: State::new(stack),
            outermost_frame: State::new(0),
            has_returned: State::new(false),
            number,
            created_by,
            mailbox: Mailbox::new(),
            next: State::new(None),
        }
    }
}

/// The main thread, and then the others from the newest on. The caller must hold the lock.
pub fn all() -> impl Iterator<Item = &'static Thread> {
    core::iter::successors(Some(&MAIN), |thread| thread.next.get())
}

pub fn current() -> &'static Thread {
    let (_guard, frame) = (lock(), processor::frame_pointer());
    all().find(|it| it.stack.get().owns(frame)).unwrap_or(&MAIN)
}
