//! The runtime's code for x86-64. The parent module says what each item must do.

use core::arch::naked_asm;

use super::{Context, Registers};

#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    naked_asm!(
        "xor ebp, ebp",
        "mov r9, rdx",
        "pop rsi",
        "mov rdx, rsp",
        "and rsp, -16",
        "push rax",
        "push rsp",
        "xor r8d, r8d",
        "xor ecx, ecx",
        "lea rdi, [rip + __atomc_entry]",
        "call [rip + __libc_start_main@GOTPCREL]",
        "ud2",
    )
}

#[unsafe(naked)]
pub extern "C" fn frame_pointer() -> usize {
    naked_asm!("mov rax, rbp", "ret")
}

#[unsafe(naked)]
pub extern "C" fn return_address() -> u32 {
    naked_asm!("mov eax, [rbp + 8]", "ret")
}

pub const SYS_GETTID: i64 = 186;
pub const SYS_TGKILL: i64 = 234;

#[unsafe(naked)]
pub extern "C" fn thread_pointer() -> usize {
    naked_asm!("mov rax, fs:[0]", "ret")
}

#[unsafe(naked)]
pub extern "C" fn ask_valgrind(request: &[usize; 6]) -> usize {
    naked_asm!(
        "mov rax, rdi; xor edx, edx",
        "rol rdi, 3; rol rdi, 13; rol rdi, 61; rol rdi, 51; xchg rbx, rbx",
        "mov rax, rdx; ret",
    )
}

/// # Safety
/// `top` is aligned, and ends memory that nothing else uses.
#[unsafe(naked)]
pub unsafe extern "C" fn switch_stack(top: usize, function: extern "C" fn() -> !) -> ! {
    naked_asm!("mov rsp, rdi", "xor ebp, ebp", "call rsi")
}

pub const INSTRUCTION_ALIGNMENT: usize = 1;

impl Context {
    pub fn registers(&self) -> Registers {
        Registers {
            instruction: self.0[21],
            stack: self.0[20],
            frame: self.0[15],
        }
    }

    pub fn set_registers(&mut self, to: &Registers) {
        (self.0[21], self.0[20], self.0[15]) = (to.instruction, to.stack, to.frame);
    }

    pub fn caller(&self) -> usize {
        // SAFETY: the call has just pushed its return address.
        unsafe { *(self.registers().stack as *const usize) }
    }

    /// The return address, if the next instruction is `code` and its function has no frame now.
    pub fn frameless_caller(&self, code: [u8; 4]) -> Option<usize> {
        match code {
            // `push %rbp` or `ret`
            [0x55 | 0xc3, ..] => Some(self.caller()),
            // SAFETY: before `mov %rsp, %rbp`, one word has been pushed after the return address.
            [0x48, 0x89, 0xe5, _] => Some(unsafe { *((self.registers().stack + 8) as *const _) }),
            _ => None,
        }
    }
}

#[inline]
pub fn equal_bytes(left: [u8; 16], right: [u8; 16]) -> u32 {
    use core::arch::x86_64::{__m128i, _mm_cmpeq_epi8, _mm_movemask_epi8};
    // SAFETY: any 16 bytes are a vector, and every x86-64 processor has these instructions.
    unsafe {
        let [left, right] = core::mem::transmute::<[[u8; 16]; 2], [__m128i; 2]>([left, right]);
        _mm_movemask_epi8(_mm_cmpeq_epi8(left, right)) as u32
    }
}

#[inline]
pub fn prefetch(address: u32) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: it is only a hint.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address as usize as *const i8) }
}

/// A `va_list`: two offsets into the saved registers, and the arguments on the stack.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct VaList {
    integer: u32,
    float: u32,
    pub(super) stack: *const u64,
    saved: *const u8,
}

impl VaList {
    pub fn on_stack(stack: *const u64) -> VaList {
        VaList {
            integer: 48,
            float: 176,
            stack,
            saved: core::ptr::null(),
        }
    }

    pub(super) fn next_register(&mut self, is_float: bool) -> Option<*const u8> {
        let (offset, end, step) = match is_float {
            true => (&mut self.float, 176, 16),
            false => (&mut self.integer, 48, 8),
        };
        (*offset < end).then(|| {
            *offset += step;
            self.saved.wrapping_add((*offset - step) as usize)
        })
    }
}

macro_rules! call_with_list {
    ($function:ident) => {
        core::arch::naked_asm!(
            "lea r11, [rip + {}]", "jmp {}",
            sym $function,
            sym $crate::processor::save_arguments,
        )
    };
}
pub(crate) use call_with_list;

/// The function to call is in `r11`.
#[unsafe(naked)]
pub extern "C" fn save_arguments() {
    naked_asm!(
        "push rbp; mov rbp, rsp; sub rsp, 208",
        "mov [rsp], rdi; mov [rsp + 8], rsi; mov [rsp + 16], rdx",
        "mov [rsp + 24], rcx; mov [rsp + 32], r8; mov [rsp + 40], r9",
        "movaps [rsp + 48], xmm0; movaps [rsp + 64], xmm1; movaps [rsp + 80], xmm2",
        "movaps [rsp + 96], xmm3; movaps [rsp + 112], xmm4; movaps [rsp + 128], xmm5",
        "movaps [rsp + 144], xmm6; movaps [rsp + 160], xmm7",
        "lea rdi, [rsp + 176]; lea rax, [rbp + 16]",
        "mov dword ptr [rdi], 0; mov dword ptr [rdi + 4], 48",
        "mov [rdi + 8], rax; mov [rdi + 16], rsp",
        "call r11",
        "leave; ret",
    )
}

/// The function is in `r11`.
#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn __atomc_call_untyped() {
    naked_asm!(
        "push rbp; mov rbp, rsp; sub rsp, 128",
        "movaps [rsp], xmm0; movaps [rsp + 16], xmm1; movaps [rsp + 32], xmm2",
        "movaps [rsp + 48], xmm3; movaps [rsp + 64], xmm4; movaps [rsp + 80], xmm5",
        "movaps [rsp + 96], xmm6; movaps [rsp + 112], xmm7",
        "push rax; push r11; push r9; push r8; push rcx; push rdx; push rsi; push rdi",
        "mov rdi, rsp; mov esi, 6; call {}",
        "pop rdi; pop rsi; pop rdx; pop rcx; pop r8; pop r9; pop r11; pop rax",
        "movaps xmm0, [rsp]; movaps xmm1, [rsp + 16]; movaps xmm2, [rsp + 32]",
        "movaps xmm3, [rsp + 48]; movaps xmm4, [rsp + 64]; movaps xmm5, [rsp + 80]",
        "movaps xmm6, [rsp + 96]; movaps xmm7, [rsp + 112]",
        "leave; jmp r11",
        sym crate::checked::foreign::lend_registers,
    )
}
