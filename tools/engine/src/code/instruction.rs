//! The instructions of the register code.
//!
//! A register has 64 bits. A narrower integer is always kept extended with its sign, so that one
//! comparison serves all widths, even for unsigned numbers. A `float` is kept as such an integer.

use atomc_ir::site::SiteId;
use atomc_ir::{Access, BinaryOp, FunctionId, Passing, SignatureId, Type};

use crate::library::environment::Operation;
use crate::program::layout::SHADOW;

/// Each call has registers of its own. Its constants lie in some of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Register(pub u32);

pub(crate) const MOST_REGISTERS: usize = 1 << 16;

/// The number of a label, and in finished code that of an instruction.
pub(crate) type Target = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Read,
    Write,
}

/// `base + index * scale + displacement`. As an address it has only its lower half, and so no tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sum {
    pub base: Register,
    pub index: Register,
    pub scale: i32,
    pub displacement: i32,
}

type Visit<'a> = &'a mut dyn FnMut(&mut Register, Role);

impl Sum {
    /// The address of the shadow for that of memory, and the other way round.
    pub fn shadow(self) -> Sum {
        Sum {
            displacement: self.displacement ^ SHADOW as i32,
            ..self
        }
    }

    fn visit(&mut self, visit: Visit) {
        visit(&mut self.base, Role::Read);
        visit(&mut self.index, Role::Read);
    }
}

/// Defines the shapes that operands have, and the instructions of each shape. The three groups of
/// fields are what an instruction writes, what it reads, and the rest.
macro_rules! instructions {
    ($(
        $(#[$doc:meta])*
        $shape:ident { $($out:ident)?; $($input:ident: $input_ty:ty),*; $($other:ident: $ty:ty),* }:
            $($(#[$about:meta])* $name:ident)*;
    )*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug)]
            pub(crate) struct $shape {
                $(pub $out: Register,)?
                $(pub $input: $input_ty,)*
                $(pub $other: $ty,)*
            }

            impl $shape {
                fn visit(&mut self, _visit: Visit) {
                    $(self.$input.visit(_visit);)*
                    $(_visit(&mut self.$out, Role::Write);)?
                }
            }
        )*

        #[derive(Clone, Copy, Debug)]
        #[repr(u8)]
        pub(crate) enum Instruction {
            $($($(#[$about])* $name($shape),)*)*
        }

        impl Instruction {
            /// Visits the registers that are read, and then the one that is written.
            pub fn visit(&mut self, visit: Visit) {
                match self {
                    $($(Instruction::$name(it))|* => it.visit(visit),)*
                }
            }
        }
    };
}

impl Register {
    fn visit(&mut self, visit: Visit) {
        visit(self, Role::Read);
    }
}

instructions! {
    /// For a function that has too many constants to keep them all in registers.
    Literal { to; ; bits: u64 }: Literal;
    Unary { to; from: Register; }:
        Move
        /// Each of these three keeps the lower bits, and extends them with their sign.
        Wrap8 Wrap16 Wrap32
        SignedToSingle SignedToDouble UnsignedToSingle UnsignedToDouble
        DoubleToSigned32 DoubleToSigned64 DoubleToUnsigned64 SingleToDouble DoubleToSingle
        SquareRoot;
    Binary { to; left: Register, right: Register; }:
        Add32 Add64 Subtract32 Subtract64 Multiply32 Multiply64 And Or Xor
        Divide32 Divide64 Remainder32 Remainder64
        ShiftLeft32 ShiftLeft64 SignedShift32 SignedShift64 UnsignedShift32 UnsignedShift64
        AddSingle AddDouble SubtractSingle SubtractDouble
        MultiplySingle MultiplyDouble DivideSingle DivideDouble
        Equal NotEqual Less LessOrEqual Below BelowOrEqual
        DoubleEqual DoubleNotEqual DoubleLess DoubleLessOrEqual
        /// `right` says whether to widen the pointer in `left`.
        Widen
        /// These six are checks too, which fail if the result does not fit.
        ExactAdd32 ExactAdd64 ExactSubtract32 ExactSubtract64 ExactMultiply32 ExactMultiply64;
    /// Two operations on `double`s, each rounded: `other` plus or minus what `left` and `right` give.
    Chain { to; other: Register, left: Register, right: Register; }:
        AddSum AddProduct SubtractProduct;
    /// The operations on integers that are too rare for instructions of their own.
    General { to; left: Register, right: Register; op: BinaryOp, ty: Type }: Compute Overflows;
    /// Only in a program that uses `<fenv.h>`.
    Soft { to; left: Register, right: Register; operation: Operation, ty: Type }: Rounded;
    Choice { to; test: Register, yes: Register, no: Register; }: Select;

    Load { to; at: Sum; }: Address Load8 Load16 Load32 Load64;
    Store { ; value: Register, at: Sum; }: Store8 Store16 Store32 Store64;
    /// It jumps instead, unless its bytes are in bounds and set.
    QuickLoad { to; at: Sum; target: Target }: QuickLoad8 QuickLoad16 QuickLoad32 QuickLoad64;
    /// It jumps instead, unless its bytes are in bounds. The mask goes to the shadow.
    QuickStore { ; value: Register, mask: Register, at: Sum; target: Target, has_mask: bool }:
        QuickStore8 QuickStore16 QuickStore32 QuickStore64;
    /// For `Fill`, `from` is the byte.
    Span { ; to: Register, from: Register, size: Register; }: Copy Fill;

    Jump { ; ; target: Target }: Jump;
    Branch { ; left: Register, right: Register; target: Target }:
        IfEqual IfNotEqual IfLess IfLessOrEqual IfBelow IfBelowOrEqual
        IfDoubleLess IfDoubleLessOrEqual UnlessDoubleLess UnlessDoubleLessOrEqual;
    /// The [`Detail`] has the cases, and `target` is for all other values.
    Switch { ; value: Register; target: Target }: Switch;
    /// The callee is one of the program's, and takes exactly what it gets.
    Call { to; ; callee: FunctionId }: Call;
    CallAddress { to; callee: Register; }: CallAddress;
    Single { ; value: Register; }:
        Return Close
        /// These two do nothing if the value is 0.
        Note Send;
    Bare { ; ; }:
        Unreachable
        /// Goes on in a function of the library, which has called one of the program's.
        Resume;

    /// A check fails unless its name holds.
    Pair { ; left: Register, right: Register; }: CheckEqual CheckNotEqual CheckBelow;
    Place { ; at: Sum; }: CheckSet8 CheckSet16 CheckSet32 CheckSet64;
    /// The base of the sum is a tagged pointer, in whose object the bytes must lie.
    Bytes { ; at: Sum; width: u32 }: CheckReadable CheckWritable;
    Outside { to; at: Sum; width: u32, access: Access }: Outside;
    Object { to; start: Register, size: Register; site: SiteId }: Open Narrow;
    Receive { to; callee: Register; passing: Passing, position: u8 }: Receive;
    /// Only in traced code.
    Written { ; at: Register, size: Register; }: Wrote;
}

/// What an instruction needs beside its operands.
#[derive(Clone, Debug, Default)]
pub(crate) enum Detail {
    #[default]
    None,
    /// The values are computed only if the check fails.
    Check(SiteId, Box<[Sum]>),
    /// The values of the IR's instruction.
    Note(Box<[Sum]>),
    /// The callee, and then the values of the IR's instruction.
    Send(Passing, Box<[Sum]>),
    Call(SignatureId, Box<[Register]>),
    /// In ascending order.
    Cases(Box<[(i64, Target)]>),
}

impl Detail {
    pub fn visit(&mut self, visit: Visit) {
        match self {
            Detail::None | Detail::Cases(_) => {}
            Detail::Check(_, sums) | Detail::Note(sums) | Detail::Send(_, sums) => {
                sums.iter_mut().for_each(|it| it.visit(visit));
            }
            Detail::Call(_, arguments) => arguments.iter_mut().for_each(|it| it.visit(visit)),
        }
    }
}

impl Instruction {
    pub fn target(&mut self) -> Option<&mut Target> {
        use Instruction::*;
        match self {
            Jump(it) => Some(&mut it.target),
            Switch(it) => Some(&mut it.target),
            QuickLoad8(it) | QuickLoad16(it) | QuickLoad32(it) | QuickLoad64(it) => {
                Some(&mut it.target)
            }
            QuickStore8(it) | QuickStore16(it) | QuickStore32(it) | QuickStore64(it) => {
                Some(&mut it.target)
            }
            IfEqual(it) | IfNotEqual(it) | IfLess(it) | IfLessOrEqual(it) | IfBelow(it)
            | IfBelowOrEqual(it) => Some(&mut it.target),
            IfDoubleLess(it) | IfDoubleLessOrEqual(it) => Some(&mut it.target),
            UnlessDoubleLess(it) | UnlessDoubleLessOrEqual(it) => Some(&mut it.target),
            _ => None,
        }
    }

    /// The branch that is taken just when this one is not.
    pub fn negated(self) -> Option<Instruction> {
        use Instruction::*;
        let swapped = |it: self::Branch| self::Branch {
            left: it.right,
            right: it.left,
            ..it
        };
        Some(match self {
            IfEqual(it) => IfNotEqual(it),
            IfNotEqual(it) => IfEqual(it),
            IfLess(it) => IfLessOrEqual(swapped(it)),
            IfLessOrEqual(it) => IfLess(swapped(it)),
            IfBelow(it) => IfBelowOrEqual(swapped(it)),
            IfBelowOrEqual(it) => IfBelow(swapped(it)),
            IfDoubleLess(it) => UnlessDoubleLess(it),
            IfDoubleLessOrEqual(it) => UnlessDoubleLessOrEqual(it),
            UnlessDoubleLess(it) => IfDoubleLess(it),
            UnlessDoubleLessOrEqual(it) => IfDoubleLessOrEqual(it),
            _ => return None,
        })
    }

    /// Whether the next instruction may follow it.
    pub fn goes_on(&self) -> bool {
        use Instruction::*;
        !matches!(self, Jump(_) | Switch(_) | Return(_) | Unreachable(_))
    }
}
