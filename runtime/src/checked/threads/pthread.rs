//! What the runtime needs of the library's threads.

use core::ffi::{c_int, c_long};

use crate::{c, processor};

/// A `pthread_attr_t`, which is a little smaller on x86-64.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Attributes(pub [u64; 8]);

pub type Function = extern "C" fn(u64) -> u64;

unsafe extern "C" {
    safe fn getpid() -> c_int;
    fn syscall(number: c_long, ...) -> c_long;

    safe fn pthread_attr_init(attributes: &mut Attributes) -> c_int;
    pub safe fn pthread_attr_getdetachstate(attributes: &Attributes, state: &mut c_int) -> c_int;
    pub safe fn pthread_attr_setdetachstate(attributes: &mut Attributes, state: c_int) -> c_int;
    pub safe fn pthread_attr_getstacksize(attributes: &Attributes, size: &mut usize) -> c_int;
    pub safe fn pthread_attr_setstack(attributes: &mut Attributes, at: usize, size: usize)
    -> c_int;

    safe fn pthread_key_create(key: &mut u32, destructor: extern "C" fn(u64)) -> c_int;
    pub safe fn pthread_getspecific(key: u32) -> u64;
    pub safe fn pthread_setspecific(key: u32, value: u64) -> c_int;

    pub safe fn pthread_self() -> usize;
    pub fn pthread_create(
        handle: *mut usize,
        attributes: &Attributes,
        function: Function,
        argument: u64,
    ) -> c_int;
    pub fn pthread_detach(handle: usize) -> c_int;
    pub fn pthread_join(handle: usize, result: &mut u64) -> c_int;
    pub fn pthread_exit(result: u64) -> !;
}

impl Attributes {
    pub fn usual() -> Attributes {
        let mut attributes = Attributes::default();
        pthread_attr_init(&mut attributes);
        attributes
    }
}

/// When a thread ends, in whatever way, `destructor` gets its value for the key, unless that is 0.
pub fn new_key(destructor: extern "C" fn(u64)) -> u32 {
    let mut key = 0;
    if pthread_key_create(&mut key, destructor) != 0 {
        c::abort();
    }
    key
}

/// The kernel's number for the running thread.
pub fn kernel_number() -> c_long {
    // SAFETY: it has no arguments.
    unsafe { syscall(processor::SYS_GETTID) }
}

/// A thread uses its stack until the kernel knows it no more.
pub fn is_gone(number: c_long) -> bool {
    // SAFETY: signal 0 only asks whether the thread exists.
    c::keeping_errno(|| unsafe { syscall(processor::SYS_TGKILL, getpid(), number, 0) }) != 0
}
