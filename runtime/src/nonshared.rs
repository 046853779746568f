//! Functions that the shared C library of glibc 2.28 lacks. gcc's programs get them from
//! `libc_nonshared.a`, as they do those of [`crate::exit`].

use core::ffi::{c_int, c_long};

const CURRENT_FOLDER: c_long = -100;
const NO_FOLLOW: c_long = 0x100;

/// The kernel's `struct stat` is the same as the library's.
const SYSTEM_CALLS: [c_long; 3] = match cfg!(target_arch = "x86_64") {
    true => [5, 262, 259],
    false => [80, 79, 33],
};
const FSTAT: c_long = SYSTEM_CALLS[0];
const FSTATAT: c_long = SYSTEM_CALLS[1];
const MKNODAT: c_long = SYSTEM_CALLS[2];

type Handler = Option<extern "C" fn()>;

unsafe extern "C" {
    fn syscall(number: c_long, ...) -> c_long;
    safe fn __register_atfork(
        before: Handler,
        parent: Handler,
        child: Handler,
        owner: usize,
    ) -> c_int;
}

/// Each argument is passed on as a whole register, of which the kernel reads what it needs.
macro_rules! system_calls {
    ($($name:ident($($parameter:ident),*) => $arguments:tt;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name($($parameter: c_long),*) -> c_int {
            let [number, a, b, c, d] = $arguments;
            // SAFETY: the kernel checks the addresses, which the program has chosen.
            unsafe { syscall(number, a, b, c, d) as c_int }
        }
    )*};
}

system_calls! {
    stat(path, status) => [FSTATAT, CURRENT_FOLDER, path, status, 0];
    stat64(path, status) => [FSTATAT, CURRENT_FOLDER, path, status, 0];
    lstat(path, status) => [FSTATAT, CURRENT_FOLDER, path, status, NO_FOLLOW];
    lstat64(path, status) => [FSTATAT, CURRENT_FOLDER, path, status, NO_FOLLOW];
    fstat(file, status) => [FSTAT, file, status, 0, 0];
    fstat64(file, status) => [FSTAT, file, status, 0, 0];
    fstatat(folder, path, status, flags) => [FSTATAT, folder, path, status, flags];
    fstatat64(folder, path, status, flags) => [FSTATAT, folder, path, status, flags];
    mknod(path, mode, device) => [MKNODAT, CURRENT_FOLDER, path, mode, device];
    mknodat(folder, path, mode, device) => [MKNODAT, folder, path, mode, device];
}

#[unsafe(no_mangle)]
pub extern "C" fn pthread_atfork(before: Handler, parent: Handler, child: Handler) -> c_int {
    __register_atfork(before, parent, child, 0)
}
