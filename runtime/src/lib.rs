//! The code that runs inside the user's program.
//!
//! The build script of `codegen` compiles this crate once for each processor. It has `core`,
//! `contract` and the C library. The linker copies only the functions that a program reaches.
//! What is declared `extern` here comes from the C library, whatever names the program defines,
//! except for `main` and the `__atomc_` symbols that the linker defines (see `link/resolve.rs`).

#![no_std]
#![cfg(all(
    not(test),
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]
#![expect(unsafe_code, reason = "it calls C, and manages the program's memory")]

mod builtins;
mod c;
mod checked;
mod constructors;
mod exit;
mod long_double;
mod nonshared;
mod processor;

#[cfg(standalone)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    c::abort()
}
