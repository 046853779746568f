//! The functions of `<pthread.h>` and `<threads.h>` that need more than a check of their
//! arguments: those that start and end a thread, and those that only carry a pointer for the
//! program, which so keeps its tag.

use core::ffi::c_int;

use atomc_contract::report::Refusal;

use super::life::{self, EAGAIN};
use super::pthread::*;
use crate::checked::record::Pointer;
use crate::checked::report;
use crate::checked::{leaks, memory};

const THRD_ERROR: c_int = 2;
const THRD_NOMEM: c_int = 3;

#[unsafe(export_name = "__atomc_checked_pthread_create")]
extern "C" fn create(
    handle: Pointer,
    attributes: Pointer,
    function: Option<Function>,
    argument: Pointer,
) -> c_int {
    const SIZE: u32 = if cfg!(target_arch = "x86_64") { 56 } else { 64 };
    handle.argument(0).store(0usize);
    let attributes = (!attributes.is_null()).then(|| {
        let mut copy = Attributes::default();
        let address = attributes.argument(1).readable(SIZE as usize);
        attributes.argument(1).load::<u64>();
        copy.0[..SIZE as usize / 8].copy_from_slice(memory::slice(address, SIZE / 8));
        copy
    });
    let Some(function) = function else {
        let call = Pointer::NULL.argument(2).fault();
        call.refuse(Refusal::NoThreadFunction)
    };
    life::create(
        handle.address(),
        attributes,
        function,
        argument.0,
        report::program_call(),
    )
}

#[unsafe(export_name = "__atomc_checked_pthread_join")]
extern "C" fn join(handle: usize, result: Pointer) -> c_int {
    join_as(handle, result, |value| value)
}

#[unsafe(export_name = "__atomc_checked_pthread_detach")]
extern "C" fn detach(handle: usize) -> c_int {
    life::detach(handle)
}

#[unsafe(export_name = "__atomc_checked_pthread_exit")]
extern "C" fn exit(result: Pointer) -> ! {
    life::prepare_for_threads();
    // SAFETY: the frames that it leaves have nothing to drop.
    unsafe { pthread_exit(result.0) }
}

#[unsafe(export_name = "__atomc_checked_pthread_getspecific")]
extern "C" fn get_specific(key: u32) -> Pointer {
    Pointer(pthread_getspecific(key))
}

#[unsafe(export_name = "__atomc_checked_pthread_setspecific")]
extern "C" fn set_specific(key: u32, value: Pointer) -> c_int {
    leaks::VALUE_OF_KEY.set(Some(get_specific));
    pthread_setspecific(key, value.0)
}

#[unsafe(export_name = "__atomc_checked_thrd_create")]
extern "C" fn thrd_create(handle: Pointer, function: Option<Function>, argument: Pointer) -> c_int {
    iso_status(create(handle, Pointer::NULL, function, argument))
}

#[unsafe(export_name = "__atomc_checked_thrd_join")]
extern "C" fn thrd_join(handle: usize, result: Pointer) -> c_int {
    iso_status(join_as(handle, result, |value| value as c_int))
}

#[unsafe(export_name = "__atomc_checked_thrd_detach")]
extern "C" fn thrd_detach(handle: usize) -> c_int {
    iso_status(life::detach(handle))
}

#[unsafe(export_name = "__atomc_checked_tss_get")]
extern "C" fn tss_get(key: u32) -> Pointer {
    get_specific(key)
}

#[unsafe(export_name = "__atomc_checked_tss_set")]
extern "C" fn tss_set(key: u32, value: Pointer) -> c_int {
    iso_status(set_specific(key, value))
}

fn join_as<T>(handle: usize, result: Pointer, convert: fn(u64) -> T) -> c_int {
    let mut value = 0;
    let error = life::join(handle, &mut value);
    if error == 0 && !result.is_null() {
        result.argument(1).store(convert(value));
    }
    error
}

fn iso_status(error: c_int) -> c_int {
    match error {
        0 => 0,
        EAGAIN => THRD_NOMEM,
        _ => THRD_ERROR,
    }
}
