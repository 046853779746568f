//! The runtime's code for AArch64. The parent module says what each item must do.

use core::arch::naked_asm;

use super::{Context, Registers};

#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    naked_asm!(
        "mov x29, 0",
        "mov x30, 0",
        "mov x5, x0",
        "ldr x1, [sp]",
        "add x2, sp, 8",
        "mov x6, sp",
        "adrp x0, __atomc_entry",
        "add x0, x0, :lo12:__atomc_entry",
        "mov x3, 0",
        "mov x4, 0",
        "bl __libc_start_main",
        "brk 0",
    )
}

#[unsafe(naked)]
pub extern "C" fn frame_pointer() -> usize {
    naked_asm!("mov x0, x29", "ret")
}

#[unsafe(naked)]
pub extern "C" fn return_address() -> u32 {
    naked_asm!("ldr w0, [x29, 8]", "ret")
}

pub const SYS_GETTID: i64 = 178;
pub const SYS_TGKILL: i64 = 131;

#[unsafe(naked)]
pub extern "C" fn thread_pointer() -> usize {
    naked_asm!("mrs x0, tpidr_el0", "ret")
}

#[unsafe(naked)]
pub extern "C" fn ask_valgrind(request: &[usize; 6]) -> usize {
    naked_asm!(
        "mov x4, x0; mov x3, 0",
        "ror x12, x12, 3; ror x12, x12, 13; ror x12, x12, 51; ror x12, x12, 61; orr x10, x10, x10",
        "mov x0, x3; ret",
    )
}

/// # Safety
/// `top` is aligned, and ends memory that nothing else uses.
#[unsafe(naked)]
pub unsafe extern "C" fn switch_stack(top: usize, function: extern "C" fn() -> !) -> ! {
    naked_asm!("mov sp, x0", "mov x29, 0", "blr x1")
}

pub const INSTRUCTION_ALIGNMENT: usize = 4;

impl Context {
    pub fn registers(&self) -> Registers {
        Registers {
            instruction: self.0[55],
            stack: self.0[54],
            frame: self.0[52],
        }
    }

    pub fn set_registers(&mut self, to: &Registers) {
        (self.0[55], self.0[54], self.0[52]) = (to.instruction, to.stack, to.frame);
    }

    pub fn caller(&self) -> usize {
        const LINK_REGISTER: usize = 53;
        self.0[LINK_REGISTER]
    }

    /// The return address, if the next instruction is `code` and its function has no frame now.
    pub fn frameless_caller(&self, code: [u8; 4]) -> Option<usize> {
        // `stp x29, x30, [sp, #-16]!`, `mov x29, sp` and `ret`
        matches!(
            u32::from_le_bytes(code),
            0xa9bf_7bfd | 0x9100_03fd | 0xd65f_03c0
        )
        .then(|| self.caller())
    }
}

#[inline]
pub fn equal_bytes(left: [u8; 16], right: [u8; 16]) -> u32 {
    use core::arch::aarch64::*;
    const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    // SAFETY: each array has 16 bytes, and every AArch64 processor has these instructions.
    unsafe {
        let equal = vceqq_u8(vld1q_u8(left.as_ptr()), vld1q_u8(right.as_ptr()));
        let bits = vandq_u8(equal, vld1q_u8(BITS.as_ptr()));
        u32::from(vaddv_u8(vget_low_u8(bits))) | u32::from(vaddv_u8(vget_high_u8(bits))) << 8
    }
}

#[inline]
pub fn prefetch(address: u32) {
    // SAFETY: it is only a hint.
    unsafe { core::arch::asm!("prfm pldl1keep, [{}]", in(reg) address as usize, options(nostack)) }
}

/// A `va_list`: the arguments on the stack, and offsets back from the ends of two areas of
/// saved registers.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct VaList {
    pub(super) stack: *const u64,
    integers_end: *const u8,
    floats_end: *const u8,
    integer: i32,
    float: i32,
}

impl VaList {
    pub fn on_stack(stack: *const u64) -> VaList {
        let none = core::ptr::null();
        VaList {
            stack,
            integers_end: none,
            floats_end: none,
            integer: 0,
            float: 0,
        }
    }

    pub(super) fn next_register(&mut self, is_float: bool) -> Option<*const u8> {
        let (offset, end, step) = match is_float {
            true => (&mut self.float, self.floats_end, 16),
            false => (&mut self.integer, self.integers_end, 8),
        };
        (*offset < 0).then(|| {
            *offset += step;
            end.wrapping_offset((*offset - step) as isize)
        })
    }
}

macro_rules! call_with_list {
    ($function:ident) => {
        core::arch::naked_asm!(
            "adrp x9, {0}", "add x9, x9, :lo12:{0}", "b {1}",
            sym $function,
            sym $crate::processor::save_arguments,
        )
    };
}
pub(crate) use call_with_list;

/// The function to call is in `x9`.
#[unsafe(naked)]
pub extern "C" fn save_arguments() {
    naked_asm!(
        "stp x29, x30, [sp, -16]!; mov x29, sp; sub sp, sp, 224",
        "stp q0, q1, [sp]; stp q2, q3, [sp, 32]; stp q4, q5, [sp, 64]; stp q6, q7, [sp, 96]",
        "stp x0, x1, [sp, 128]; stp x2, x3, [sp, 144]",
        "stp x4, x5, [sp, 160]; stp x6, x7, [sp, 176]",
        "add x0, sp, 192; add x1, x29, 16; add x2, sp, 128; mov w3, -64; mov w4, -128",
        "stp x1, x0, [x0]; str x2, [x0, 16]; stp w3, w4, [x0, 24]",
        "blr x9",
        "mov sp, x29; ldp x29, x30, [sp], 16; ret",
    )
}

/// The function is in `x9`.
#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn __atomc_call_untyped() {
    naked_asm!(
        "stp x29, x30, [sp, -16]!; mov x29, sp; sub sp, sp, 208",
        "stp x0, x1, [sp]; stp x2, x3, [sp, 16]; stp x4, x5, [sp, 32]; stp x6, x7, [sp, 48]",
        "stp x8, x9, [sp, 64]; stp q0, q1, [sp, 80]; stp q2, q3, [sp, 112]",
        "stp q4, q5, [sp, 144]; stp q6, q7, [sp, 176]",
        "mov x0, sp; mov x1, 8; bl {}",
        "ldp x0, x1, [sp]; ldp x2, x3, [sp, 16]; ldp x4, x5, [sp, 32]; ldp x6, x7, [sp, 48]",
        "ldp x8, x9, [sp, 64]; ldp q0, q1, [sp, 80]; ldp q2, q3, [sp, 112]",
        "ldp q4, q5, [sp, 144]; ldp q6, q7, [sp, 176]",
        "mov sp, x29; ldp x29, x30, [sp], 16; br x9",
        sym crate::checked::foreign::lend_registers,
    )
}
