//! Our `long double` is a `double`, but the C library's is longer. So `%Lf` must become `%lf`,
//! which means `double` to both `printf` and `scanf`. The compiler rewrites literal formats itself.

use core::ffi::{CStr, c_char};
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use crate::c;

/// The result is good until the next call.
///
/// # Safety
/// `format` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn __atomc_plain_format(format: *const c_char) -> *const c_char {
    static COPY: AtomicPtr<u8> = AtomicPtr::new(null_mut());
    // SAFETY: the caller's promise.
    let written = unsafe { CStr::from_ptr(format) }.to_bytes_with_nul();
    // SAFETY: `COPY` is null or a block, and the new block is checked and large enough.
    let copy = unsafe {
        let block = c::realloc(COPY.load(Relaxed), written.len());
        if block.is_null() {
            c::abort();
        }
        COPY.store(block, Relaxed);
        core::slice::from_raw_parts_mut(block, written.len())
    };
    let mut in_conversion = false;
    for (to, &byte) in copy.iter_mut().zip(written) {
        *to = if in_conversion && byte == b'L' {
            b'l'
        } else {
            byte
        };
        in_conversion = match in_conversion {
            true => b"0123456789$-+ #'.*".contains(&byte),
            false => byte == b'%',
        };
    }
    copy.as_ptr().cast()
}
