//! What compiled code and the runtime agree on in a checked program.
//!
//! All of the program's memory lies below [`SHADOW_OFFSET`], so an address fits in the lower
//! half of a pointer. The upper half, the *tag*, leads to the *record* of the object that the
//! pointer was made from: the record is at `NULL_RECORD + tag`. A bare address has tag 0, whose
//! record spans all the memory in use, and so not the null pointer. Every one of the 2³² tags
//! must lead to readable memory, because the optimiser reads a record before it knows that the
//! program will use the pointer.
//!
//! ```text
//! guard │ stack │ fixed records, tables, handlers' stack │ image │ heap → ← pool │ shadow
//! ```

/// The address of the record for tag 0. The stack and its guard lie below it.
pub const NULL_RECORD: u32 = 0x0800_0000;

/// In a record: the object's address, 32 bits.
pub const RECORD_START: u32 = 0;
/// In a record: how many bytes may be read, 32 bits. It is 0 once the object is dead.
pub const RECORD_READABLE: u32 = 4;
/// In a record: how many bytes may be written, 32 bits. It is 0 for a string literal.
pub const RECORD_WRITABLE: u32 = 8;
/// In a record: what the object is, 32 bits. For a variable, that is the address of its site.
pub const RECORD_ORIGIN: u32 = 12;
pub const RECORD_SIZE: u32 = 16;
/// The record of a local is longer, like all those of the pool.
pub const POOLED_RECORD_SIZE: u32 = 32;
/// In such a record, if it is for a field or a row: the address of the record of the whole.
pub const RECORD_WHOLE: u32 = 20;
/// In such a record: the first of the records of its object's fields and rows, or 0.
pub const RECORD_PARTS: u32 = 28;

/// The byte at `address + SHADOW_OFFSET` is 0 if the byte at `address` has been set.
///
/// The offset fits in an x86-64 displacement, and is no multiple of the page size, so that a
/// byte and its shadow do not compete for one set of the cache.
pub const SHADOW_OFFSET: u32 = 0x7f00_0840;

/// The pool of records ends here, and the rest of the 4 GiB is for the shadow.
pub const SHADOW_START: u32 = SHADOW_OFFSET & !0xffff;

/// The word at this address counts the bytes that the checks have added to the heap, so that the
/// test runner can leave them out.
pub const OVERHEAD: u32 = NULL_RECORD + (2 << 10);

/// The lowest address of the stack, and so of all the program's memory.
pub const STACK_BOTTOM: u32 = 0x0400_0000;

/// The hash table that finds the records of fields and rows.
pub const BUCKETS_START: u32 = NULL_RECORD + (4 << 10);
pub const BUCKETS_END: u32 = BUCKETS_START + (512 << 10);
/// The stack for signal handlers, which reaches up to the image.
pub const HANDLER_STACK: u32 = IMAGE_START - (256 << 10);
/// Where the linker puts every program, checked or not.
pub const IMAGE_START: u32 = 0x0810_0000;

const _: () = assert!(MAILBOXES + 4 * MAILBOX_COUNT <= HANDLER_STACK);

/// The word here holds the function that last returned without a value, unless it has returned one
/// since. Only a function that may do so keeps it up to date.
pub const NO_RESULT: u32 = OVERHEAD + 16;
/// The word here is 0 until the program starts a thread, and then has all its bits set.
pub const HAS_THREADS: u32 = OVERHEAD + 24;

/// The masks of unset arguments cross a call here. The first word is 0, or the function that is
/// being called. For each argument, a word with its mask and one with its origin follow.
pub const SENT: u32 = NULL_RECORD + (3 << 10);
pub const MOST_SENT_ARGUMENTS: usize = 32;
/// From this offset on, two more words hold a function and the mask of its result.
pub const SENT_RESULT: u32 = 8 + 16 * MOST_SENT_ARGUMENTS as u32;
pub const SENT_SIZE: u32 = SENT_RESULT + 16;

const _: () = assert!(SENT + SENT_SIZE <= BUCKETS_START);

/// With threads, each has such a *mailbox* of its own, and the common one only says that masks have
/// been sent at some time. For each piece of a stack, this table has the distance from the common
/// mailbox to that of the stack's thread, in 32 bits.
pub const MAILBOXES: u32 = BUCKETS_END;
pub const STACK_PIECE: u32 = 64 << 10;
pub const MAILBOX_COUNT: u32 = (1 << 31) / STACK_PIECE;

/// `__atomc_origins` has this many entries. Each is a key and an origin, of 32 bits each, and
/// the low bits of the key choose the entry.
pub const ORIGIN_COUNT: u32 = 1 << 16;

/// Starts the name of an import that takes or gives tagged pointers. Another checked unit can
/// supply that under its plain name, and the runtime under the full one, but the C library cannot.
pub const CHECKED_PREFIX: &str = "__atomc_checked_";

/// After the name of a global, this makes the name of its record.
pub const RECORD_SUFFIX: &str = ".record";
