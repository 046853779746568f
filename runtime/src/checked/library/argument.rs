//! The checks on one pointer argument.

use core::ffi::{c_char, c_int};
use core::marker::PhantomData;

use super::search;
use crate::checked::foreign::copy;
use crate::checked::memory;
use crate::checked::record::Pointer;
use crate::checked::report::LibraryCall;

/// A pointer that has not been checked yet, and which argument it is.
#[derive(Clone, Copy)]
pub struct Argument {
    pub pointer: Pointer,
    position: u32,
}

impl Pointer {
    pub fn argument(self, position: u32) -> Argument {
        Argument {
            pointer: self,
            position,
        }
    }
}

impl Argument {
    pub fn address(self) -> u32 {
        self.pointer.address()
    }

    /// The same argument, `count` bytes further on.
    pub fn add(self, count: u32) -> Argument {
        self.pointer.add(count).argument(self.position)
    }

    pub fn fault(self) -> LibraryCall {
        LibraryCall::new(self.pointer, self.position)
    }

    /// The address of `size` bytes that may be read. They need not be set.
    #[inline]
    pub fn readable(self, size: usize) -> u32 {
        if size > self.pointer.readable() as usize {
            self.fault().outside(size as u64, false);
        }
        self.address()
    }

    #[inline]
    pub fn writable(self, size: usize) -> u32 {
        if size > self.pointer.writable() as usize {
            self.fault().outside(size as u64, true);
        }
        self.address()
    }

    /// The address of a buffer that the program says has `size` bytes.
    pub fn buffer<T>(self, size: usize) -> *mut T {
        if size > self.pointer.writable() as usize {
            self.fault().wrong_capacity(size as u64);
        }
        memory::raw(self.address())
    }

    /// As much of such a buffer as there is. That it is smaller is no fault until it is full.
    pub fn part_of_buffer(self, size: usize) -> (*mut u8, usize) {
        self.writable(size.min(1));
        let room = size.min(self.pointer.writable() as usize);
        (memory::raw(self.address()), room)
    }

    /// Lets the library write to a buffer that the program says has `count` characters. `write`
    /// gets as much of it as there is, and gives its result and how many characters it needed.
    #[inline]
    pub fn fill<C, T>(self, count: usize, write: impl FnOnce(*mut C, usize) -> (T, usize)) -> T {
        let size = count.saturating_mul(size_of::<C>());
        let (plain, room) = self.part_of_buffer(size);
        let (result, needed) = write(plain.cast(), room / size_of::<C>());
        let stored = needed.min(count).saturating_mul(size_of::<C>());
        if stored > room {
            self.fault().wrong_capacity(size as u64);
        }
        memory::mark_set(self.address(), stored as u32);
        result
    }

    /// The address of room for a string of `length` characters.
    #[inline]
    pub fn room_for<C>(self, length: usize) -> u32 {
        if length >= self.pointer.writable() as usize / size_of::<C>() {
            self.fault().string_too_long(length as u64);
        }
        self.address()
    }

    /// Reads a scalar, which must be set.
    pub fn load<T: Copy>(self) -> T {
        if !memory::is_set(self.readable(size_of::<T>()), size_of::<T>() as u32) {
            self.fault().unset();
        }
        memory::read(self.address())
    }

    pub fn store<T>(self, value: T) {
        memory::store(self.writable(size_of::<T>()), value);
    }

    /// Stores a string and its final 0.
    pub fn store_string<C: Character>(self, text: &[C]) {
        let address = self.room_for::<C>(text.len());
        memory::store_slice(address, text);
        memory::store(address + size_of_val(text) as u32, C::from(0));
    }

    /// The characters of a string, without the 0 that follows them.
    #[inline(always)]
    pub fn string<C: Character>(self) -> &'static [C] {
        self.prefix(usize::MAX)
    }

    /// The characters of a string up to its end or to `limit`, whichever comes first.
    #[inline(always)]
    pub fn prefix<C: Character>(self, limit: usize) -> &'static [C] {
        let limit = limit.min(u32::MAX as usize) as u32;
        memory::slice(self.address(), C::length(self, limit))
    }

    /// The address of a string that the library may read only the start of. To measure all of
    /// it at each call could take quadratic time, so call [`Argument::was_read`] afterwards.
    #[inline]
    pub fn unmeasured(self) -> *const c_char {
        if self.pointer.readable() == 0 {
            self.fault().bad_string(1);
        }
        memory::raw(self.address())
    }

    /// Checks the bytes that the library has read, up to and including that at `last`.
    #[inline]
    pub fn was_read(self, last: *const c_char) {
        let size = (last as usize as u32).wrapping_sub(self.address()) + 1;
        if size > self.pointer.readable() || !memory::is_set(self.address(), size) {
            self.fault().bad_string(size);
        }
    }

    /// The program's pointer for one that the library made from this argument.
    pub fn follow<T>(self, plain: *const T) -> Pointer {
        match plain.is_null() {
            true => Pointer::NULL,
            false => self.pointer.at(plain as usize as u32),
        }
    }
}

/// A `char` or a `wchar_t`.
pub trait Character: Copy + PartialEq + From<u8> + Into<u32> + 'static {
    /// The length of a string, or `limit` if it is longer. What that reads is checked.
    fn length(text: Argument, limit: u32) -> u32;
}

impl Character for u8 {
    #[inline]
    fn length(text: Argument, limit: u32) -> u32 {
        search::find(text, limit, |chunk| chunk.equal(0))
    }
}

impl Character for u32 {
    fn length(text: Argument, limit: u32) -> u32 {
        let is_end = |&index: &u32| {
            let (address, size) = (text.address() + 4 * index, 4 * (index + 1));
            if size > text.pointer.readable() || !memory::is_set(address, 4) {
                text.fault().bad_string(size);
            }
            memory::read::<u32>(address) == 0
        };
        (0..limit).find(is_end).unwrap_or(limit)
    }
}

/// A kind of parameter of the library: what the program gives for it, and how that is checked.
pub trait Kind {
    type Given;

    fn check(given: Self::Given, position: u32) -> Self;
}

/// A string.
#[repr(transparent)]
pub struct Text<C = u8>(*const C);

/// An object without padding, all of which the function reads.
#[repr(transparent)]
pub struct In<T>(*const T);

/// An object that the function fills.
#[repr(transparent)]
pub struct Out<T>(*mut T);

/// One of the kinds of pointer above, or null.
#[repr(transparent)]
pub struct OrNull<K>(usize, PhantomData<K>);

impl<C: Character> Kind for Text<C> {
    type Given = Pointer;

    #[inline]
    fn check(given: Pointer, position: u32) -> Text<C> {
        Text(given.argument(position).string().as_ptr())
    }
}

impl<T: Copy> Kind for In<T> {
    type Given = Pointer;

    fn check(given: Pointer, position: u32) -> In<T> {
        given.argument(position).load::<T>();
        In(memory::raw(given.address()))
    }
}

impl<T> Kind for Out<T> {
    type Given = Pointer;

    fn check(given: Pointer, position: u32) -> Out<T> {
        let address = given.argument(position).writable(size_of::<T>());
        memory::mark_set(address, size_of::<T>() as u32);
        Out(memory::raw(address))
    }
}

impl<K: Kind<Given = Pointer>> Kind for OrNull<K> {
    type Given = Pointer;

    fn check(given: Pointer, position: u32) -> OrNull<K> {
        if !given.is_null() {
            K::check(given, position);
        }
        OrNull(given.address() as usize, PhantomData)
    }
}

/// A kind of result of the library, and what the program gets for it.
pub trait Outcome {
    type Taken;

    fn take(self) -> Self::Taken;
}

/// A string or an object that the library keeps, or null. The program gets a copy.
#[repr(transparent)]
pub struct Static<T: ?Sized>(*const u8, PhantomData<T>);

impl Outcome for Static<str> {
    type Taken = Pointer;

    fn take(self) -> Pointer {
        copy::string(self.0.cast())
    }
}

impl<T> Outcome for Static<T> {
    type Taken = Pointer;

    fn take(self) -> Pointer {
        copy::object(self.0, size_of::<T>())
    }
}

macro_rules! unchecked_kinds {
    ($($number:ty),*) => {$(
        impl Kind for $number {
            type Given = $number;

            fn check(given: $number, _: u32) -> $number {
                given
            }
        }

        impl Outcome for $number {
            type Taken = $number;

            fn take(self) -> $number {
                self
            }
        }
    )*};
}

unchecked_kinds!(c_int, i64, ());

pub fn text(given: Pointer, position: u32) -> Text {
    Text::check(given, position)
}
