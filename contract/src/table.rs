//! The form of the table that the compiler writes for each unit, and that the runtime reads.
//!
//! It holds names and places, and no source text: an executable must not give its source away.

use crate::site::{Notation, SiteKind};

/// Set in a source offset that stands for the use of a macro.
pub const FROM_MACRO: u32 = 1 << 31;
pub const NOT_INLINED: u32 = u32::MAX;

// Before a name, each of these says how an expression uses it.
pub const FIELD: u8 = b'.';
pub const ELEMENT_OF: u8 = b'[';
pub const TARGET_OF: u8 = b'*';
pub const ADDRESS_OF: u8 = b'&';

/// Tells whether a source file has changed.
pub type Fingerprint = [u32; 2];

pub fn fingerprint(text: &[u8]) -> Fingerprint {
    let mix = |hash: u64, word: u64| {
        (hash ^ word)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(29)
    };
    let (words, rest) = text.as_chunks();
    let words = words.iter().map(|&word| u64::from_le_bytes(word));
    let hash = words
        .chain(rest.iter().map(|&byte| byte.into()))
        .fold(text.len() as u64, mix);
    [hash as u32, (hash >> 32) as u32]
}

/// The offset in the table of a name that ends with a 0. Offset 0 stands for no name.
pub type Name = u32;

pub trait Encode {
    /// Appends the bytes that this has in the memory of a little-endian processor.
    fn encode(&self, bytes: &mut impl Extend<u8>);
}

/// Defines structs that the compiler encodes field by field, and the runtime reads where they lie.
macro_rules! entries {
    ($($(#[$doc:meta])* struct $name:ident { $($(#[$about:meta])* $field:ident: $ty:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        #[repr(C)]
        pub struct $name { $($(#[$about])* pub $field: $ty,)* }

        const _: () = assert!(size_of::<$name>() == 0 $(+ size_of::<$ty>())*, "it has padding");

        impl Encode for $name {
            fn encode(&self, bytes: &mut impl Extend<u8>) {
                $(self.$field.encode(bytes);)*
            }
        }
    )*};
}

entries! {
    /// The linker lists these, apart from the tables. `code` and `table` are addresses.
    struct Unit {
        code: u32,
        code_size: u32,
        table: u32,
    }

    /// Items in a table, by their offset from its start.
    struct Run {
        offset: u32,
        count: u32,
    }

    /// The start of a table.
    struct Contents {
        /// In bytes.
        sites: Run,
        files: Run,
        functions: Run,
        /// The column of each used offset that follows a character beyond ASCII on its line.
        columns: Run,
        /// For each position that is a call of the library, the name of the function.
        callees: Run,
    }

    struct File {
        /// Where its text lies among the offsets that spans use.
        start: u32,
        size: u32,
        name: Run,
        /// The folder from which the name starts.
        folder: Run,
        fingerprint: Fingerprint,
        /// Where in the file each line starts.
        lines: Run,
    }

    /// A fact about one source offset. A list of them ascends by offset.
    struct Fact {
        offset: u32,
        value: u32,
    }

    struct Function {
        /// From the start of the unit's code.
        code: u32,
        code_size: u32,
        name: Name,
        /// Where its name is in the source.
        offset: u32,
        positions: Run,
        inlined_calls: Run,
        kept: Run,
    }

    /// Where a frame holds the variables of a site, each in 8 bytes. An inner loop comes before
    /// the one around it.
    struct Kept {
        /// From the start of the table.
        site: u32,
        /// As in [`Source`].
        inlined: u32,
        /// How far below the frame pointer the first one is.
        below: u32,
    }

    /// Holds for the code up to the next one.
    struct Position {
        /// From the start of the function.
        code: u32,
        source: Source,
    }

    struct InlinedCall {
        callee: Name,
        source: Source,
    }

    struct Source {
        offset: u32,
        /// An index into the function's inlined calls, or [`NOT_INLINED`].
        inlined: u32,
    }

    struct Span {
        start: u32,
        end: u32,
        /// The last name in it, if it is a simple expression. [`FIELD`] or its like may come first.
        name: Name,
    }

    /// The IR's `Site`, which says what the fields mean. Its variables follow it.
    struct Site {
        kind: SiteKind,
        span: Span,
        subject: Span,
        declared: Span,
        number: u32,
        stride: u32,
        variable_count: u32,
    }

    struct Variable {
        name: Span,
        position: u8,
        bytes: u8,
        notation: Notation,
        unused: u8,
    }
}

impl Encode for u8 {
    fn encode(&self, bytes: &mut impl Extend<u8>) {
        bytes.extend([*self]);
    }
}

impl Encode for u32 {
    fn encode(&self, bytes: &mut impl Extend<u8>) {
        bytes.extend(self.to_le_bytes());
    }
}

impl Encode for Fingerprint {
    fn encode(&self, bytes: &mut impl Extend<u8>) {
        self.iter().for_each(|half| half.encode(bytes));
    }
}

impl Encode for SiteKind {
    fn encode(&self, bytes: &mut impl Extend<u8>) {
        (*self as u32).encode(bytes);
    }
}

impl Encode for Notation {
    fn encode(&self, bytes: &mut impl Extend<u8>) {
        (*self as u8).encode(bytes);
    }
}
