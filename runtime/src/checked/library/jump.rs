//! `setjmp` and `longjmp`. Compiled code calls the library's `setjmp` by itself.

use core::ffi::c_int;

use atomc_contract::memory_map::{NULL_RECORD, STACK_BOTTOM};
use atomc_contract::report::Refusal;

use crate::checked::record::Pointer;
use crate::checked::{local, memory, pool};
use crate::processor;

/// A `jmp_buf` holds the registers, and then room for 1,024 signals, of which Linux has 64.
const REGISTERS_SIZE: usize = if cfg!(target_arch = "aarch64") {
    184
} else {
    72
};
const BUFFER_SIZE: usize = REGISTERS_SIZE + 128;
const TARGET_OFFSET: u32 = (BUFFER_SIZE - size_of::<Target>()) as u32;

/// What the checks keep at the unused end of a `jmp_buf`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Target {
    /// The frame of the function that called `setjmp`, which starts with its `link`.
    frame: usize,
    link: [usize; 2],
    /// The frames of its callees lie below this.
    bottom: usize,
    since: pool::Mark,
}

unsafe extern "C" {
    /// It restores the signal mask only if that was saved, and so serves for all three names.
    fn siglongjmp(buffer: *const u8, value: c_int) -> !;
}

/// It is kept this small so that its frame lies just below its caller's.
#[unsafe(export_name = "__atomc_prepare_jump")]
extern "C" fn prepare_jump(buffer: Pointer) -> u64 {
    core::hint::black_box(add_target(buffer, processor::frame_pointer()))
}

#[inline(never)]
fn add_target(buffer: Pointer, callee_frame: usize) -> u64 {
    let address = buffer.argument(0).writable(REGISTERS_SIZE);
    // `pthread_cleanup_push` has a shorter buffer, to which only the library jumps.
    if buffer.writable() as usize >= BUFFER_SIZE {
        let [frame, _] = link_at(callee_frame);
        let bottom = callee_frame + size_of::<[usize; 2]>();
        let target = Target {
            frame,
            link: link_at(frame),
            bottom,
            since: pool::mark(),
        };
        memory::mark_set(address, BUFFER_SIZE as u32);
        memory::write(address + TARGET_OFFSET, target);
    }
    address.into()
}

#[unsafe(export_name = "__atomc_checked_longjmp")]
extern "C" fn longjmp(buffer: Pointer, value: c_int) -> ! {
    let buffer = buffer.argument(0);
    let address = buffer.writable(BUFFER_SIZE);
    let target: Target = memory::read(address + TARGET_OFFSET);
    if !memory::is_set(address, BUFFER_SIZE as u32) || target.frame == 0 {
        buffer.fault().refuse(Refusal::UnfilledJumpBuffer);
    }
    // A signal handler may run on another stack, whose addresses say nothing about the order.
    let here = processor::frame_pointer();
    let is_below =
        here > target.bottom && (STACK_BOTTOM as usize..NULL_RECORD as usize).contains(&here);
    if is_below || link_at(target.frame) != target.link {
        buffer.fault().refuse(Refusal::JumpToEndedCall);
    }
    if let (Ok(low), Ok(high)) = (here.try_into(), target.bottom.try_into()) {
        local::close_between(low, high, target.since);
        let since = pool::mark();
        memory::write(address + TARGET_OFFSET, Target { since, ..target });
    }
    // SAFETY: `setjmp` has filled in the buffer, and its caller's frame is still there.
    unsafe { siglongjmp(memory::raw(address), value) }
}

#[unsafe(export_name = "__atomc_checked__longjmp")]
extern "C" fn bsd_longjmp(buffer: Pointer, value: c_int) -> ! {
    longjmp(buffer, value)
}

#[unsafe(export_name = "__atomc_checked_siglongjmp")]
extern "C" fn signal_longjmp(buffer: Pointer, value: c_int) -> ! {
    longjmp(buffer, value)
}

/// The first two words of a frame: its caller's frame, and its return address.
fn link_at(frame: usize) -> [usize; 2] {
    // SAFETY: it is or was a frame, and stacks stay mapped. If the program has overwritten the
    // buffer, the read may crash, which is reported like any other crash.
    unsafe { (frame as *const [usize; 2]).read_volatile() }
}
