//! The functions of POSIX that the built-in headers declare.

use core::ffi::{c_char, c_int};
use core::ptr::null;

use super::argument::{self, Argument, OrNull, Out, Text, text};
use super::format::Rest;
use super::{allocation, foreign_string, forward, variadic};
use crate::checked::list::List;
use crate::checked::memory::{self, State};
use crate::checked::record::Pointer;

const LONGEST_PATH: usize = 4096;

mod c {
    use super::{Text, c_char, c_int};

    unsafe extern "C" {
        pub static mut optarg: *const u8;
        pub static mut optind: c_int;
        pub static mut opterr: c_int;
        pub static mut optopt: c_int;

        pub fn open(path: Text, flags: c_int, ...) -> c_int;
        pub fn read(descriptor: c_int, buffer: *mut u8, size: usize) -> isize;

        pub fn mkstemp(pattern: *mut u8) -> c_int;
        pub fn getcwd(buffer: *mut u8, size: usize) -> *const c_char;
        pub fn realpath(path: Text, buffer: *mut u8) -> *const c_char;
        pub fn execv(path: Text, arguments: *const *const u8) -> c_int;
        pub fn execvp(program: Text, arguments: *const *const u8) -> c_int;
        pub fn getopt(count: c_int, arguments: *mut *const u8, options: Text) -> c_int;
    }
}

#[unsafe(export_name = "__atomc_checked_optarg")]
static OPTION_ARGUMENT: State<Pointer> = State::new(Pointer::NULL);
#[unsafe(export_name = "__atomc_checked_optind")]
static OPTION_INDEX: State<c_int> = State::new(1);
#[unsafe(export_name = "__atomc_checked_opterr")]
static OPTION_ERRORS: State<c_int> = State::new(1);
#[unsafe(export_name = "__atomc_checked_optopt")]
static OPTION: State<c_int> = State::new(b'?' as c_int);

forward! {
    fn creat(path: Text, mode: c_int) -> c_int;
    fn access(path: Text, mode: c_int) -> c_int;
    fn unlink(path: Text) -> c_int;
    fn rmdir(path: Text) -> c_int;
    fn chdir(path: Text) -> c_int;
    fn pipe(descriptors: Out<[c_int; 2]>) -> c_int;
    fn wait(status: OrNull<Out<c_int>>) -> c_int;
    fn waitpid(process: c_int, status: OrNull<Out<c_int>>, options: c_int) -> c_int;
}

variadic!(open, |rest| {
    let path = text(rest.pointer().pointer, 0);
    let (flags, mode) = (rest.integer() as c_int, rest.integer() as c_int);
    // SAFETY: the mode is ignored unless the flags call for one.
    unsafe { c::open(path, flags, mode) }
});

variadic!(execl, |rest| {
    let path = text(rest.pointer().pointer, 0);
    // SAFETY: the list holds strings and ends with null.
    unsafe { c::execv(path, listed_strings(rest).as_ptr()) }
});

variadic!(execlp, |rest| {
    let program = text(rest.pointer().pointer, 0);
    // SAFETY: the list holds strings and ends with null.
    unsafe { c::execvp(program, listed_strings(rest).as_ptr()) }
});

#[unsafe(export_name = "__atomc_checked_execv")]
extern "C" fn execv(path: Pointer, arguments: Pointer) -> c_int {
    // SAFETY: the list holds strings and ends with null.
    unsafe {
        c::execv(
            text(path, 0),
            plain_strings(|| stored_strings(arguments)).as_ptr(),
        )
    }
}

#[unsafe(export_name = "__atomc_checked_execvp")]
extern "C" fn execvp(program: Pointer, arguments: Pointer) -> c_int {
    // SAFETY: the list holds strings and ends with null.
    unsafe {
        c::execvp(
            text(program, 0),
            plain_strings(|| stored_strings(arguments)).as_ptr(),
        )
    }
}

/// The library reorders the arguments, and the program's list must follow.
#[unsafe(export_name = "__atomc_checked_getopt")]
extern "C" fn getopt(count: c_int, arguments: Pointer, options: Pointer) -> c_int {
    let strings = || stored_strings(arguments).take(count.max(0) as usize);
    let mut plain = plain_strings(strings);
    let mut given = List::with_capacity(plain.len());
    strings()
        .take(plain.len() - 1)
        .for_each(|string| given.push(string));
    let tagged = |plain: *const u8| {
        let holds = |string: &&Argument| {
            (plain as usize).wrapping_sub(string.address() as usize) <= string.string::<u8>().len()
        };
        given
            .iter()
            .find(holds)
            .map_or(Pointer::NULL, |string| string.follow(plain))
    };
    // SAFETY: the list holds that many strings, and the program has one thread.
    let option = unsafe {
        (c::optind, c::opterr) = (OPTION_INDEX.get(), OPTION_ERRORS.get());
        let option = c::getopt(given.len() as c_int, plain.as_mut_ptr(), text(options, 2));
        OPTION_INDEX.set(c::optind);
        OPTION.set(c::optopt);
        OPTION_ARGUMENT.set(tagged(c::optarg));
        option
    };
    for (index, (&now, before)) in (0..).zip(plain.iter().zip(given.iter())) {
        if now != memory::raw(before.address()) {
            arguments.add(8 * index).argument(1).store(tagged(now));
        }
    }
    option
}

#[unsafe(export_name = "__atomc_checked_read")]
extern "C" fn read(descriptor: c_int, buffer: Pointer, size: usize) -> isize {
    // SAFETY: the buffer has that size.
    let count = unsafe { c::read(descriptor, buffer.argument(1).buffer(size), size) };
    memory::mark_set(buffer.address(), count.max(0) as u32);
    count
}

#[unsafe(export_name = "__atomc_checked_write")]
extern "C" fn write(descriptor: c_int, data: Pointer, size: usize) -> isize {
    let data = memory::raw(data.argument(1).readable(size));
    // SAFETY: the data has that size.
    unsafe { crate::c::write(descriptor, data, size) }
}

#[unsafe(export_name = "__atomc_checked_mkstemp")]
extern "C" fn mkstemp(pattern: Pointer) -> c_int {
    let pattern = pattern.argument(0);
    // SAFETY: it is a string that may be changed.
    unsafe { c::mkstemp(memory::raw(pattern.writable(pattern.string::<u8>().len()))) }
}

#[unsafe(export_name = "__atomc_checked_getcwd")]
extern "C" fn getcwd(buffer: Pointer, size: usize) -> Pointer {
    let mut path = List::filled(0, LONGEST_PATH);
    let size = if buffer.is_null() && size == 0 {
        LONGEST_PATH
    } else {
        size.min(LONGEST_PATH)
    };
    // SAFETY: the list has that size.
    let found = unsafe { c::getcwd(path.as_mut_ptr(), size) };
    deliver_path(found, buffer.argument(0))
}

#[unsafe(export_name = "__atomc_checked_realpath")]
extern "C" fn realpath(path: Pointer, buffer: Pointer) -> Pointer {
    let mut resolved = List::filled(0, LONGEST_PATH);
    // SAFETY: the list has room for any path.
    let found = unsafe { c::realpath(text(path, 0), resolved.as_mut_ptr()) };
    deliver_path(found, buffer.argument(1))
}

/// With no buffer, the program gets a new block.
fn deliver_path(path: *const c_char, buffer: Argument) -> Pointer {
    match foreign_string(path) {
        Some([path @ .., _]) if buffer.pointer.is_null() => allocation::duplicate(path),
        Some([path @ .., _]) => {
            buffer.store_string(path);
            buffer.pointer
        }
        _ => Pointer::NULL,
    }
}

/// The pointers in an array that is the second argument.
fn stored_strings(array: Pointer) -> impl Iterator<Item = Argument> {
    (0..).map(move |index| {
        array
            .add(8 * index)
            .argument(1)
            .load::<Pointer>()
            .argument(1)
    })
}

fn listed_strings(rest: Rest) -> List<*const u8> {
    plain_strings(|| {
        let mut rest = rest;
        core::iter::repeat_with(move || rest.pointer())
    })
}

/// The strings up to the first null pointer, and then a null pointer.
fn plain_strings<I: Iterator<Item = Argument>>(strings: impl Fn() -> I) -> List<*const u8> {
    let strings = || strings().take_while(|string| !string.pointer.is_null());
    let mut list = List::with_capacity(strings().count() + 1);
    strings().for_each(|string| list.push(string.string().as_ptr()));
    list.push(null());
    list
}
