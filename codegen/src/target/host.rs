//! The system that atomc itself runs on, when that is Linux with the GNU C library.
//!
//! [`run`] does what the kernel and the dynamic linker would do with the executable: it maps
//! the segments, writes in the addresses of the imports, and calls the program.

#![allow(unsafe_code, reason = "loading and calling machine code")]

use std::convert::Infallible;
use std::ffi::{CString, OsStr, c_char, c_int, c_void};
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::{ptr, slice};

use crate::link::Image;
use crate::link::layout::Segment;
use crate::link::relocate::copy_over_zeros;

pub(crate) const KNOWS_LIBRARY: bool = true;

/// `library` is one of the parts of the C library.
pub(crate) fn defines(library: &str, name: &str) -> bool {
    open(library).is_some_and(|handle| look_up(handle, name).is_some())
}

/// `None` if the name is that of a function.
pub(crate) fn variable_size(library: &str, name: &str) -> Option<u32> {
    const RTLD_DL_SYMENT: c_int = 1;
    let address = look_up(open(library)?, name)? as *const c_void;
    let (mut info, mut symbol) = (std::mem::MaybeUninit::uninit(), ptr::null_mut());
    // SAFETY: `dladdr1` fills `info`, and leaves in `symbol` null or an entry of a symbol table.
    let symbol = unsafe {
        libc::dladdr1(address, info.as_mut_ptr(), &raw mut symbol, RTLD_DL_SYMENT);
        symbol.cast::<libc::Elf64_Sym>().as_ref()?
    };
    (symbol.st_info & 0xf == object::elf::STT_OBJECT).then_some(symbol.st_size as u32)
}

fn open(library: &str) -> Option<*mut c_void> {
    let name = CString::new(library).ok()?;
    // SAFETY: the name is a string, and the parts of the C library are safe to load.
    let handle = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY) };
    (!handle.is_null()).then_some(handle)
}

fn look_up(handle: *mut c_void, name: &str) -> Option<i64> {
    let name = CString::new(name).ok()?;
    // SAFETY: the handle is open, and the name is a string.
    let address = unsafe { libc::dlsym(handle, name.as_ptr()) };
    (!address.is_null()).then_some(address as i64)
}

/// Starts an executable from a file that exists only in memory. Returns only if it cannot.
pub(crate) fn execute(executable: &[u8], arguments: &[CString]) -> io::Result<Infallible> {
    // SAFETY: the name is a string.
    let mut file = match unsafe { libc::memfd_create(c"atomc".as_ptr(), libc::MFD_CLOEXEC) } {
        -1 => return Err(io::Error::last_os_error()),
        // SAFETY: the descriptor is new, so nothing else owns it.
        descriptor => unsafe { File::from_raw_fd(descriptor) },
    };
    file.write_all(executable)?;
    let mut arguments = arguments.iter().map(|it| OsStr::from_bytes(it.as_bytes()));
    let mut command = Command::new(format!("/proc/self/fd/{}", file.as_raw_fd()));
    Err(command
        .arg0(arguments.next().unwrap_or_default())
        .args(arguments)
        .exec())
}

/// Returns only if the program cannot start.
pub(crate) fn run(image: &Image, arguments: &[CString]) -> io::Result<Infallible> {
    type Main = unsafe extern "C" fn(c_int, *const *const c_char, *const *const c_char) -> c_int;
    unsafe extern "C" {
        static environ: *const *const c_char;
        /// The name by which a failed `assert` calls the program.
        static mut program_invocation_short_name: *const c_char;
    }

    map(&image.layout.segments, &image.file)?;
    bind_imports(image)?;
    // The program may write to its arguments.
    let copies = arguments
        .iter()
        .map(|text| text.clone().into_raw().cast_const());
    let argv: Vec<_> = copies.chain([ptr::null()]).collect();
    // SAFETY: the image is in place, and `main` is a function in it. From here on the process is
    // the program's: it gets back the signals that Rust had claimed, and never returns to us.
    unsafe {
        for signal in [libc::SIGPIPE, libc::SIGSEGV, libc::SIGBUS] {
            libc::signal(signal, libc::SIG_DFL);
        }
        program_invocation_short_name = argv[0];
        let main = std::mem::transmute::<usize, Main>(image.main as usize);
        *libc::__errno_location() = 0;
        libc::exit(main(arguments.len() as c_int, argv.as_ptr(), environ))
    }
}

fn map(segments: &[Segment], file: &[u8]) -> io::Result<()> {
    let (first, last) = (&segments[0], &segments[segments.len() - 1]);
    let mut free = allocate_at(first.address, last.address + last.size - first.address)?;
    for segment in segments {
        let pages;
        (pages, free) = free.split_at_mut(segment.size as usize);
        let bytes = &file[segment.offset as usize..][..segment.file_size as usize];
        copy_over_zeros(&mut pages[..bytes.len()], bytes);
        if !segment.writable {
            protect(pages, segment.executable)?;
        }
    }
    Ok(())
}

/// Zeroed pages, which are never freed.
fn allocate_at(address: u32, size: u32) -> io::Result<&'static mut [u8]> {
    let (start, size) = (address as usize as *mut c_void, size as usize);
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED_NOREPLACE;
    // SAFETY: the mapping replaces nothing.
    match unsafe { libc::mmap(start, size, access, flags, -1, 0) } {
        libc::MAP_FAILED => Err(io::Error::last_os_error()),
        // An old kernel takes the address for a hint.
        other if other != start => Err(io::Error::other("its addresses are in use")),
        // SAFETY: the pages are new, so nothing else refers to them.
        mapped => Ok(unsafe { slice::from_raw_parts_mut(mapped.cast(), size) }),
    }
}

/// Makes pages read-only.
fn protect(pages: &mut [u8], executable: bool) -> io::Result<()> {
    let mut access = libc::PROT_READ;
    if executable {
        #[cfg(target_arch = "aarch64")]
        update_instruction_cache(pages);
        access |= libc::PROT_EXEC;
    }
    // SAFETY: nothing writes to the pages again.
    match unsafe { libc::mprotect(pages.as_mut_ptr().cast(), pages.len(), access) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// This processor may go on fetching old instructions after new ones were written as data.
#[cfg(target_arch = "aarch64")]
fn update_instruction_cache(code: &mut [u8]) {
    // The shared libgcc would be one more library to load at each start.
    #[link(name = "gcc", kind = "static", modifiers = "-bundle")]
    unsafe extern "C" {
        fn __clear_cache(start: *mut u8, end: *mut u8);
    }
    let range = code.as_mut_ptr_range();
    // SAFETY: the range is mapped, and keeps its contents.
    unsafe { __clear_cache(range.start, range.end) };
}

fn bind_imports(image: &Image) -> io::Result<()> {
    for relocation in &image.dynamic.relocations {
        let import = &image.dynamic.imports[relocation.import as usize];
        // The default scope comes first, so that `LD_PRELOAD` works as for an executable.
        let address = look_up(libc::RTLD_DEFAULT, &import.name)
            .or_else(|| look_up(open(&import.library)?, &import.name))
            .ok_or_else(|| io::Error::other(format!("the C library lacks `{}`", import.name)))?;
        let place = relocation.address as usize as *mut i64;
        // SAFETY: the linker puts such relocations only inside the image's writable segments.
        unsafe { place.write_unaligned(address.wrapping_add(relocation.addend)) };
    }
    Ok(())
}
