//! All of the runtime that depends on the processor. The file for each one defines:
//!
//! | Item | What it does |
//! |---|---|
//! | `_start` | Starts a process, as `crt1.o` does. It gives the C library `argc` and `argv` from the stack, and the function to call: `main`, or `__atomc_start` in a checked program |
//! | `frame_pointer` | Gives the frame of the function that calls it. A frame starts with its caller's frame pointer and its return address |
//! | `return_address` | Says where the function that calls it will return to |
//! | `thread_pointer` | Gives a number that no other live thread has |
//! | `ask_valgrind` | Makes a request with the instructions that valgrind watches for, which otherwise do nothing |
//! | `SYS_GETTID`, `SYS_TGKILL` | The numbers of two system calls that old C libraries have no function for |
//! | `switch_stack` | Calls a function as the outermost frame of a new stack |
//! | `Context::registers` | Says where a signal interrupted the program |
//! | `Context::set_registers`, `INSTRUCTION_ALIGNMENT` | Say where it is to go on, and where it can |
//! | `Context::caller` | Says where a function will return to, if the signal came at its first instruction |
//! | `equal_bytes` | Compares 16 bytes. It gives one bit for each, the lowest for the first, that is 1 where they are equal |
//! | `prefetch` | Starts to bring an address into the cache |
//! | `VaList::on_stack` | Makes a `va_list` whose arguments are all in one array |
//! | `VaList::next_register` | Says where the next argument is, if it came in a register |
//! | `call_with_list!`, `save_arguments` | Call a function with a `VaList` of all the arguments. Rust cannot define a variadic function by itself |
//! | `__atomc_call_untyped` | Takes the tags off the argument registers, and jumps to a foreign function |

#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
mod current;

pub(crate) use current::*;

/// The start of the `ucontext_t` that a signal handler gets.
#[repr(C)]
pub struct Context([usize; 56]);

/// What a signal handler learns about the code that it interrupted.
pub struct Registers {
    pub instruction: usize,
    pub stack: usize,
    pub frame: usize,
}

impl VaList {
    /// The bits of the next argument. Past the last one, that is whatever the stack holds.
    pub fn next(&mut self, is_float: bool) -> u64 {
        let place = match self.next_register(is_float) {
            Some(register) => register.cast(),
            None => {
                self.stack = self.stack.wrapping_add(1);
                self.stack.wrapping_sub(1)
            }
        };
        // SAFETY: both areas are on the program's stack, and the memory above that is mapped.
        unsafe { place.read() }
    }

    /// Lets `change` see each argument that may be a pointer. Those on the stack move to `spare`.
    pub fn change_integers(&mut self, spare: &mut [u64; 64], change: fn(&mut u64)) {
        let mut registers = *self;
        while let Some(register) = registers.next_register(false) {
            // SAFETY: the saved registers belong to this list.
            change(unsafe { &mut *register.cast_mut().cast() });
        }
        // A `long double` among them must stay aligned.
        let spare = &mut spare[(self.stack as usize / 8) % 2..];
        // SAFETY: as in `next`.
        spare.copy_from_slice(unsafe { core::slice::from_raw_parts(self.stack, spare.len()) });
        spare.iter_mut().for_each(change);
        self.stack = spare.as_ptr();
    }

    /// The same for a `long double`. Only AArch64 passes one in a register.
    pub fn next_long_double(&mut self) -> [u64; 2] {
        let register = cfg!(target_arch = "aarch64").then(|| self.next_register(true));
        let place = register.flatten().unwrap_or_else(|| {
            let aligned = self.stack.map_addr(|address| address.next_multiple_of(16));
            self.stack = aligned.wrapping_add(2);
            aligned.cast()
        });
        // SAFETY: as in `next`.
        unsafe { place.cast::<[u64; 2]>().read() }
    }
}
