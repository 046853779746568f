//! The kinds of *site*: a site is a check in the program, or the declaration of an object.

/// How many variables a report shows. Each one stays alive until the check, so they are few.
pub const MOST_VARIABLES: usize = 3;
/// A longer array is not listed.
pub const MOST_ELEMENTS: u32 = 20;
/// In the `stride` of an element of a table, the bits from this one on hold the length of a row.
pub const ROW_SHIFT: u32 = 16;
/// A failed check passes up to two values of its own, and then those of its variables.
pub const MOST_FAULT_VALUES: usize = 2 + MOST_VARIABLES;

/// For a check, each kind lists the values that it passes to the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(u32)]
pub enum SiteKind {
    /// The index. `number` is the length.
    #[default]
    Index,
    /// The index and the length of a variable-length array.
    VariableIndex,
    /// The pointer and the offset. `number` is the width of the access.
    Read,
    Write,
    /// A base and an offset, which are 0 for a plain local that was never assigned. For an
    /// element to be shown with its neighbours, `stride` is from [`Notation::with_size`], and
    /// `number` is the length. The next kind has such a `stride` too.
    Unset,
    /// The pointer and the offset through which unset memory was read.
    UnsetThroughPointer,
    /// The origin of the unset bits, which are no longer in memory.
    UnsetCopy,
    /// No check, but a read whose value is copied. Its address is an *origin* of unset bits.
    Copy,
    DivisionByZero,
    /// The least number was divided by -1. `number` is the width in bits, as for the next two.
    DivisionOverflow,
    /// The count.
    Shift,
    /// The operands, and `stride` is the operator's character. If it is 0, one operand is negated.
    Overflow,
    /// The length that a variable-length array was to have.
    Length,
    NullCall,
    /// A computed `goto` got something other than the address of a label.
    NoLabel,
    /// The function that returned no value. Its closing brace is noted as the origin.
    NoResult,
    /// A format asks for more arguments than the call has. `number` is the conversion's letter.
    MissingArgument,
    /// A conversion gets a floating-point number for an integer, or the other way round.
    WrongArgument,
    /// No check, but some variables that the runtime keeps for a later report.
    Values,
    /// No check, but the variables that a loop keeps at the start of each round. They hold for the
    /// code in `span`, and `subject` is the loop.
    Loop,
    /// The same for the arguments of a function that is about to recurse. `subject` is its name.
    Arguments,
    /// A round of a loop, which the time limit is to stop.
    Round,
    /// A call that has written the byte at which the test runner wants a stop.
    WrongOutput,
    /// An end of the program, where the test runner wants a stop.
    End,

    // The rest describe objects.
    Global,
    Constant,
    Literal,
    Local,
    /// A field of a struct, or a row of an array.
    Part,
}

/// How the value of a variable is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(u8)]
pub enum Notation {
    Signed,
    Unsigned,
    Character,
    Float,
    Pointer,
}

impl Notation {
    /// One number, never 0, for the notation and the size of a number.
    pub fn with_size(self, bytes: u8) -> u32 {
        (self as u32) << 8 | u32::from(bytes)
    }

    pub fn and_size(packed: u32) -> (Notation, u8) {
        use Notation::{Character, Float, Signed, Unsigned};
        (
            [Signed, Unsigned, Character, Float][packed as usize >> 8 & 3],
            packed as u8,
        )
    }
}
