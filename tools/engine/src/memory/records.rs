//! The records that tags lead to.
//!
//! A record outlives its object: it stays, with no readable bytes, so that a dangling pointer
//! still finds it and the report can tell what happened. It is used again only after many others
//! have died.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut, Range};

use atomc_ir::Access;
use atomc_ir::site::SiteId;
use rustc_hash::FxHashMap;

use super::Pointer;
use super::pointer::TAG_STEP;
use crate::program::layout::{INTEGERS, MEMORY_START};

/// The record of a bare address, which spans all memory.
pub(crate) const WILDCARD: usize = 0;
/// Beyond this, a pointer to a part gets the bounds of the whole, so that memory stays bounded.
const MOST_PARTS: usize = 1 << 17;

/// A call in the program, by its place in the code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Caller(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A variable, a literal, or a part of an object.
    Declared(SiteId),
    /// A block from `malloc`.
    Block(Caller),
    /// A `FILE`.
    Stream(Caller),
    /// What the library lends to the program.
    Lent,
    /// An integer that was cast to a pointer and does not fit in an address.
    Integer,
    /// All memory.
    Wildcard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    /// To its start. The tag tells it from other objects.
    pub pointer: Pointer,
    pub size: u32,
    pub is_dead: bool,
    pub origin: Origin,
}

#[derive(Clone)]
pub(crate) struct Record {
    pub pointer: Pointer,
    pub readable: u32,
    pub writable: u32,
    pub size: u32,
    pub is_dead: bool,
    pub origin: Origin,
    pub ended_by: Caller,
    /// The memory that the heap has given to it, if any.
    pub room: Range<u32>,
    // A field or a row is a *part*. These three are numbers of records, or 0.
    whole: u32,
    first_part: u32,
    next_part: u32,
}

#[derive(Clone)]
pub(crate) struct Records {
    all: Vec<Record>,
    /// The oldest comes first.
    dead: VecDeque<u32>,
    /// How many records must have died after one, before that one is used again.
    pub quarantine: usize,
    /// Each live part, by its size and by a pointer to it that has the tag of the whole.
    parts: FxHashMap<(Pointer, u32), Pointer>,
    /// Equal integers must give equal pointers.
    pointers_of_integers: FxHashMap<u64, Pointer>,
    integers: FxHashMap<usize, u64>,
}

impl Record {
    pub fn object(&self) -> Object {
        Object {
            pointer: self.pointer,
            size: self.size,
            is_dead: self.is_dead,
            origin: self.origin,
        }
    }

    /// How far a pointer is from the start. One that lies before it is very far.
    #[inline(always)]
    pub fn position(&self, pointer: Pointer) -> u64 {
        pointer.0.wrapping_sub(self.pointer.0)
    }

    #[inline(always)]
    fn limit(&self, access: Access) -> u64 {
        match access {
            Access::Read => self.readable.into(),
            Access::Write => self.writable.into(),
        }
    }
}

impl Records {
    pub fn new() -> Records {
        let mut records = Records {
            all: Vec::new(),
            dead: VecDeque::new(),
            quarantine: 1 << 16,
            parts: FxHashMap::default(),
            pointers_of_integers: FxHashMap::default(),
            integers: FxHashMap::default(),
        };
        records.open(MEMORY_START, 0, Origin::Wildcard);
        records
    }

    /// Starts the life of an object.
    pub fn open(&mut self, address: u32, size: u32, origin: Origin) -> Pointer {
        let reused = (self.dead.len() > self.quarantine).then(|| self.dead.pop_front());
        let number = reused.flatten().map_or(self.all.len(), |it| it as usize);
        let pointer = Pointer::new(number, address);
        let record = Record {
            pointer,
            readable: size,
            writable: size,
            size,
            is_dead: false,
            origin,
            ended_by: Caller::default(),
            room: 0..0,
            whole: 0,
            first_part: 0,
            next_part: 0,
        };
        match self.all.get_mut(number) {
            Some(old) => *old = record,
            None => self.all.push(record),
        }
        pointer
    }

    /// Ends the life of an object, and those of its parts.
    pub fn close(&mut self, number: usize, by: Caller) {
        let record = &mut self.all[number];
        (record.readable, record.writable) = (0, 0);
        (record.is_dead, record.ended_by) = (true, by);
        let mut next = std::mem::take(&mut record.first_part) as usize;
        self.dead.push_back(number as u32);
        while next != 0 {
            let part = &self.all[next];
            let key = (Pointer::new(number, part.pointer.address()), part.size);
            let following = part.next_part as usize;
            self.parts.remove(&key);
            self.close(next, by);
            next = following;
        }
    }

    /// `None` if the tag is wild.
    pub fn of(&self, pointer: Pointer) -> Option<&Record> {
        (self.all.get(pointer.record())).filter(|_| pointer.tag().is_multiple_of(TAG_STEP))
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Record> {
        self.all.iter()
    }

    /// Whether `width` bytes from `pointer` on are inside the object of `base`.
    #[inline(always)]
    pub fn allow(&self, base: u64, pointer: u64, width: u32, access: Access) -> bool {
        self.all.get(Pointer(base).record()).is_some_and(|record| {
            let (position, limit) = (record.position(Pointer(pointer)), record.limit(access));
            position < limit && position + u64::from(width) <= limit
        })
    }

    /// How many bytes from here on allow the access.
    pub fn room(&self, pointer: Pointer, access: Access) -> u32 {
        let room = |it: &Record| it.limit(access).saturating_sub(it.position(pointer)) as u32;
        self.all.get(pointer.record()).map_or(0, room)
    }

    /// See [`atomc_ir::Op::Narrow`].
    pub fn narrow(&mut self, pointer: Pointer, size: u32, site: SiteId) -> Pointer {
        if let Some(&part) = self.parts.get(&(pointer, size)) {
            return part;
        }
        // Where the part does not fit, the bounds of the whole will tell the better story.
        if size == 0 || self.room(pointer, Access::Read) < size || self.parts.len() >= MOST_PARTS {
            return pointer;
        }
        let whole = &self.all[pointer.record()];
        if whole.size == size || matches!(whole.origin, Origin::Wildcard | Origin::Lent) {
            return pointer;
        }
        let writable = self.room(pointer, Access::Write).min(size);
        let part = self.open(pointer.address(), size, Origin::Declared(site));
        let first_part = &mut self.all[pointer.record()].first_part;
        let next_part = std::mem::replace(first_part, part.record() as u32);
        let record = &mut self.all[part.record()];
        (record.writable, record.next_part) = (writable, next_part);
        record.whole = pointer.record() as u32;
        self.parts.insert((pointer, size), part);
        part
    }

    /// The same address, with the bounds of all its object.
    pub fn widen(&self, pointer: Pointer) -> Pointer {
        (self.of(pointer)).map_or(pointer, |it| self.whole(it).pointer.at(pointer.address()))
    }

    /// The object that a record is a part of, or else itself.
    pub fn whole<'a>(&'a self, mut record: &'a Record) -> &'a Record {
        while record.whole != 0 {
            // The record of a dead part's whole may have been used again.
            let whole = &self.all[record.whole as usize];
            let position = whole.position(whole.pointer.at(record.pointer.address()));
            if whole.size <= record.size || position >= whole.size.into() {
                break;
            }
            record = whole;
        }
        record
    }

    /// An address that is cast back to a pointer has lost its object. Any other integer must
    /// survive the round trip too, although its upper half would be taken for a tag.
    pub fn pointer_of_integer(&mut self, number: u64) -> Pointer {
        let pointer = Pointer(number);
        // These are the bits of a pointer, read through a union or copied by `memcpy`.
        let is_near = |it: &Record| it.position(pointer) <= it.size.into();
        if matches!(pointer.tag(), 0 | u32::MAX) || self.of(pointer).is_some_and(is_near) {
            return pointer;
        }
        if let Some(&known) = self.pointers_of_integers.get(&number) {
            return known;
        }
        let address = INTEGERS.wrapping_add(self.integers.len() as u32 * TAG_STEP);
        let pointer = self.open(address, 0, Origin::Integer);
        self.pointers_of_integers.insert(number, pointer);
        self.integers.insert(pointer.record(), number);
        pointer
    }

    pub fn integer_of_pointer(&self, pointer: Pointer) -> u64 {
        match self.of(pointer) {
            Some(record) if record.origin == Origin::Integer => {
                self.integers[&pointer.record()].wrapping_add(record.position(pointer))
            }
            Some(_) => pointer.address().into(),
            None => pointer.0,
        }
    }
}

impl Index<usize> for Records {
    type Output = Record;

    fn index(&self, number: usize) -> &Record {
        &self.all[number]
    }
}

impl IndexMut<usize> for Records {
    fn index_mut(&mut self, number: usize) -> &mut Record {
        &mut self.all[number]
    }
}
