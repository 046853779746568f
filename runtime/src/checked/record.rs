//! Tagged pointers, and the records that their tags lead to.
//!
//! A record outlives its object: it stays, with no readable bytes, so that a dangling pointer
//! still finds it and the report can tell what happened. It is used again only after a
//! wait, its *quarantine*.

use core::cell::Cell;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use atomc_contract::memory_map::{
    NULL_RECORD, POOLED_RECORD_SIZE, RECORD_ORIGIN, RECORD_PARTS, RECORD_READABLE, RECORD_SIZE,
    RECORD_START, RECORD_WHOLE, RECORD_WRITABLE, SHADOW_START, STACK_BOTTOM,
};

use super::table::Site;
use super::{memory, narrow, pool};

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Pointer(pub u64);

/// The address of a record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Record(pub u32);

/// What an object is. With the address that it may hold, this fits in one word of the record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// An object of the source, with the address of its site.
    Declared(u32),
    /// A block from `malloc`, with the address to which that call returned.
    Block(u32),
    /// A `FILE`, with the address to which the call that opened it returned.
    Stream(u32),
    /// What the library or the system lends to the program.
    Lent,
    /// An integer that was cast to a pointer and does not fit in an address.
    Integer,
    /// All memory.
    Wildcard,
}

// The offsets of the fields that only the runtime reads. A static record ends after the origin.
// That of a small block stands just before it, and so has these only once it is dead.
const FORMER_SIZE: u32 = 16;
const ENDED_BY: u32 = RECORD_WHOLE;
const NEXT: u32 = 24;

const LAST_TAG: u32 = u32::MAX - NULL_RECORD - POOLED_RECORD_SIZE;

const KIND_SHIFT: u32 = 29;
const ADDRESS_MASK: u32 = (1 << KIND_SHIFT) - 1;
const IS_DEAD: u32 = 1 << 31;

impl Pointer {
    pub const NULL: Pointer = Pointer(0);

    pub const fn new(record: Record, address: u32) -> Pointer {
        Pointer((record.0.wrapping_sub(NULL_RECORD) as u64) << 32 | address as u64)
    }

    pub fn address(self) -> u32 {
        self.0 as u32
    }

    pub fn tag(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub fn record(self) -> Record {
        match self.tag() {
            tag if tag <= LAST_TAG && tag.is_multiple_of(RECORD_SIZE) => Record(NULL_RECORD + tag),
            _ => Record::NONE,
        }
    }

    pub fn is_null(self) -> bool {
        self == Pointer::NULL
    }

    /// A pointer into the same object.
    pub fn at(self, address: u32) -> Pointer {
        Pointer(self.0 >> 32 << 32 | u64::from(address))
    }

    pub fn add(self, bytes: u32) -> Pointer {
        Pointer(self.0 + u64::from(bytes))
    }

    /// How many bytes may be read from here on.
    #[inline(always)]
    pub fn readable(self) -> u32 {
        self.room(self.record().readable().get())
    }

    pub fn writable(self) -> u32 {
        self.room(self.record().writable().get())
    }

    fn room(self, size: u32) -> u32 {
        size.saturating_sub(self.address().wrapping_sub(self.record().start().get()))
    }
}

impl Record {
    /// That of a bare address, whose object is unknown.
    pub const WILDCARD: Record = Record(NULL_RECORD);
    /// It is all zeros, and so allows nothing.
    pub const NONE: Record = Record(NULL_RECORD + RECORD_SIZE);

    /// A record from the pool, for a live object.
    #[inline]
    pub fn new(start: u32, size: u32, origin: Origin) -> Record {
        let record = pool::take();
        record.describe(start, size, origin);
        record
    }

    pub fn describe(self, start: u32, size: u32, origin: Origin) {
        self.start().set(start);
        self.readable().set(size);
        self.writable().set(size);
        self.set_origin(origin);
    }

    /// Lets a bare address reach all that lies below `end`.
    pub fn describe_wildcard(end: u32) {
        Record::WILDCARD.describe(STACK_BOTTOM, end - STACK_BOTTOM, Origin::Wildcard);
    }

    /// Ends the object's life, and those of its parts. `by` is where `free` returns to.
    #[inline]
    pub fn kill(self, by: u32) {
        // Most programs have no parts, and so need not fetch the shadow.
        self.end(by, narrow::has_any() && self.parts().get() != 0);
    }

    /// Kills a record of the pool, and gives it back.
    #[inline]
    pub fn retire(self, by: u32) {
        self.next().set(pool::now());
        self.end(by, self.field(RECORD_PARTS).get() != 0);
    }

    #[inline(always)]
    fn end(self, by: u32, has_parts: bool) {
        self.former_size().set(self.readable().replace(0));
        self.writable().set(0);
        self.ended_by().set(by);
        if has_parts {
            narrow::kill_parts(self);
        }
        // This comes last, because another thread may then take the record.
        self.origin_word()
            .store(self.origin_word().load(Relaxed) | IS_DEAD, Release);
    }

    /// Takes a free record of the pool, unless another thread has just done so.
    pub fn claim(self) -> bool {
        let (word, taken) = (self.origin_word(), 3 << KIND_SHIFT);
        let free = word.load(Relaxed);
        (free == 0 || free & IS_DEAD != 0)
            && word.compare_exchange(free, taken, Acquire, Relaxed).is_ok()
    }

    pub fn pointer(self) -> Pointer {
        Pointer::new(self, self.start().get())
    }

    pub fn start(self) -> &'static Cell<u32> {
        self.field(RECORD_START)
    }

    pub fn readable(self) -> &'static Cell<u32> {
        self.field(RECORD_READABLE)
    }

    pub fn writable(self) -> &'static Cell<u32> {
        self.field(RECORD_WRITABLE)
    }

    pub fn former_size(self) -> &'static Cell<u32> {
        self.field(FORMER_SIZE)
    }

    /// For a part, alive or dead, this is the record of the whole.
    pub fn ended_by(self) -> &'static Cell<u32> {
        self.field(ENDED_BY)
    }

    /// The address of 8 bytes in which a live file or integer keeps its value.
    pub fn payload(self) -> u32 {
        self.0 + FORMER_SIZE
    }

    /// The next record in whichever list this one is in. A dead one of the pool has the time of
    /// its death here.
    pub fn next(self) -> &'static Cell<u32> {
        self.field(NEXT)
    }

    /// For a small block that is dead, and so has no parts: when it was freed.
    pub fn freed_at(self) -> &'static Cell<u32> {
        self.field(RECORD_PARTS)
    }

    /// The first of the records that `narrow` made from this one. A small block has no room for
    /// that, but the shadow of its record is unused.
    pub fn parts(self) -> &'static Cell<u32> {
        match self.is_pooled() || self.is_in_frame() {
            true => self.field(RECORD_PARTS),
            false => memory::word(memory::shadow(self.0)),
        }
    }

    pub fn is_pooled(self) -> bool {
        (pool::start()..SHADOW_START).contains(&self.0)
    }

    /// As the record of a small block does.
    #[inline]
    pub fn stands_before_block(self) -> bool {
        self.start().get() == self.0 + RECORD_SIZE
    }

    /// Compiled code keeps some records by itself, in the shadow of its frame.
    pub fn is_in_frame(self) -> bool {
        self.0 >= SHADOW_START
    }

    pub fn is_dead(self) -> bool {
        self.origin_word().load(Relaxed) & IS_DEAD != 0
    }

    /// Whether this record of the pool has never been used.
    pub fn is_blank(self) -> bool {
        self.origin_word().load(Relaxed) == 0
    }

    pub fn size(self) -> u32 {
        match self.is_dead() {
            true => self.former_size().get(),
            false => self.readable().get(),
        }
    }

    pub fn origin(self) -> Origin {
        let word = self.origin_word().load(Relaxed) & !IS_DEAD;
        match (word >> KIND_SHIFT, word & ADDRESS_MASK) {
            (0, site) => Origin::Declared(site),
            (1, call) => Origin::Block(call),
            (2, call) => Origin::Stream(call),
            (_, 0) => Origin::Lent,
            (_, 1) => Origin::Integer,
            _ => Origin::Wildcard,
        }
    }

    fn set_origin(self, origin: Origin) {
        let (kind, detail) = match origin {
            Origin::Declared(site) => (0, site),
            Origin::Block(call) => (1, call & ADDRESS_MASK),
            Origin::Stream(call) => (2, call & ADDRESS_MASK),
            Origin::Lent => (3, 0),
            Origin::Integer => (3, 1),
            Origin::Wildcard => (3, 2),
        };
        self.origin_word()
            .store(kind << KIND_SHIFT | detail, Release);
    }

    /// Whether this looks like a record, and not like the bytes that a wild tag leads to.
    pub fn is_sound(self) -> bool {
        let is_own = self.is_pooled() && self.0.is_multiple_of(POOLED_RECORD_SIZE);
        match self.origin() {
            Origin::Declared(site) => {
                (is_own || self.is_in_frame() || memory::is_in_image(self.0))
                    && Site::of_object(site).is_some()
            }
            Origin::Block(_) | Origin::Lent => is_own || self.stands_before_block(),
            _ => is_own || self.0 < NULL_RECORD + memory::PAGE,
        }
    }

    fn origin_word(self) -> &'static AtomicU32 {
        // SAFETY: the word is aligned and mapped, and is never used in another way.
        unsafe { AtomicU32::from_ptr(self.field(RECORD_ORIGIN).as_ptr()) }
    }

    fn field(self, offset: u32) -> &'static Cell<u32> {
        // A sum of 64 bits fits in the instruction that uses it.
        &memory::slice(self.0, POOLED_RECORD_SIZE / 4)[offset as usize / 4]
    }
}
