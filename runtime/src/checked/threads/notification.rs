//! `SIGEV_THREAD`, with which a timer or a message queue calls a function in a new thread. The
//! library's thread has a high stack, so all that it does is to start one of ours.

use core::ffi::c_int;

use super::life;
use super::pthread::{Attributes, Function, pthread_attr_setdetachstate};
use crate::checked::memory::{self, State};
use crate::checked::record::{Origin, Pointer};
use crate::checked::{cast, heap, report};

/// A `struct sigevent`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Event {
    value: u64,
    signal: c_int,
    kind: c_int,
    function: Option<Function>,
    rest: [u64; 5],
}

/// What the program has asked for.
#[derive(Clone, Copy)]
struct Request {
    function: Function,
    value: u64,
    call: u32,
}

mod c {
    use super::{Event, c_int};

    unsafe extern "C" {
        pub safe fn mq_notify(queue: c_int, event: Option<&Event>) -> c_int;
        pub safe fn timer_create(clock: c_int, event: Option<&Event>, timer: &mut u64) -> c_int;
    }
}

#[unsafe(export_name = "__atomc_checked_timer_create")]
extern "C" fn timer_create(clock: c_int, event: Pointer, result: Pointer) -> c_int {
    let mut timer = 0;
    let status = c::timer_create(clock, redirected(event).as_ref(), &mut timer);
    if status == 0 {
        result.argument(2).store(cast::from_integer(timer));
    }
    status
}

#[unsafe(export_name = "__atomc_checked_mq_notify")]
extern "C" fn mq_notify(queue: c_int, event: Pointer) -> c_int {
    c::mq_notify(queue, redirected(event).as_ref())
}

fn redirected(event: Pointer) -> Option<Event> {
    const SIGEV_THREAD: c_int = 2;
    if event.is_null() {
        return None;
    }
    let mut event: Event = memory::read(event.argument(1).readable(size_of::<Event>()));
    if let (SIGEV_THREAD, Some(function)) = (event.kind, event.function) {
        life::prepare_for_threads();
        // It is never freed, since a notification may be on its way when its timer is deleted.
        let request = heap::allocate_zeros(size_of::<Request>(), Origin::Lent);
        if request.is_null() {
            report::out_of_memory();
        }
        let (value, call) = (event.value, report::program_call());
        memory::write(
            request.address(),
            Request {
                function,
                value,
                call,
            },
        );
        (event.function, event.value) = (Some(notify as Function), request.address().into());
    }
    Some(event)
}

extern "C" fn notify(request: u64) -> u64 {
    const DETACHED: c_int = 1;
    static UNUSED_HANDLE: State<usize> = State::new(0);
    let (request, mut attributes): (Request, _) =
        (memory::read(request as u32), Attributes::usual());
    pthread_attr_setdetachstate(&mut attributes, DETACHED);
    let handle = UNUSED_HANDLE.as_ptr() as u32;
    life::create(
        handle,
        Some(attributes),
        request.function,
        request.value,
        request.call,
    ) as u64
}
