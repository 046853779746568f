//! Arithmetic on `long double`, for which Cranelift has no instructions.
//!
//! Each number is passed by its address. The file for each processor defines these functions, with
//! `__atomc_long_` before their names:
//!
//! | Function | What it does |
//! |---|---|
//! | `add`, `subtract`, `multiply`, `divide` `(to, a, b)`; `negate(to, a)` | Stores the result |
//! | `equal`, `less`, `at_most` `(a, b)` | Gives 0 or 1 |
//! | `from_double`, `from_signed`, `from_unsigned` `(to, number)` | Converts a 64-bit number |
//! | `to_float`, `to_double`, `to_signed`, `to_unsigned` `(a)` | Converts back |

/// Defines functions that are nothing but assembly, and that only compiled programs call.
macro_rules! functions {
    ($($name:ident: $($code:expr),*;)*) => {$(
        #[unsafe(naked)]
        #[unsafe(export_name = concat!("__atomc_long_", stringify!($name)))]
        extern "C" fn $name() {
            core::arch::naked_asm!($($code),*, "ret")
        }
    )*};
}

#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
mod current;
