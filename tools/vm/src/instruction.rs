//! The instructions. Each has at most one operand, and takes its other inputs from the stack.

use atomc_sema::tree::Builtin;

/// What a cell holds. Cells have no tags, so the instruction must say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Int,
    Double,
    /// One byte in memory, and an `int` on the stack.
    Char,
    Address,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

/// A `usize` is a label for a jump or a call, and a global for `Address`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Instruction {
    Halt,
    Nop,
    PushInt(i32),
    PushDouble(f64),
    Drop,
    Jump(usize),
    JumpIfFalse(usize),
    JumpIfTrue(usize),
    Call(usize),
    CallExternal(Builtin),
    /// With the number of cells for locals.
    Enter(u32),
    /// With the number of parameters.
    Return(u32),
    ReturnVoid(u32),
    /// These three name the cell `FP[index]`.
    FrameLoad(i32),
    FrameStore(i32),
    FrameAddress(Type, i32),
    Address(usize),
    Load(Type),
    /// `address value` to `value`.
    Store(Type),
    Binary(Operator, Type),
    Convert(Type, Type),

    // The course has none of the following, or has them only in its classic edition.
    Negate(Type),
    Not,
    /// `address bytes` to `address + bytes`.
    Offset,
    /// Stops unless the `int` on top is an index of an array of this length.
    Check(u32),
    /// `to from` to `to`, copying this many bytes.
    Copy(u32),
    /// `address index` to `address + 4 * index`.
    OffsetInt,
    /// A `Store` that leaves nothing.
    StoreDrop(Type),
}

const OPERATORS: [(Operator, &str, &str); 10] = [
    (Operator::Add, "ADD", "+"),
    (Operator::Subtract, "SUB", "-"),
    (Operator::Multiply, "MUL", "*"),
    (Operator::Divide, "DIV", "/"),
    (Operator::Less, "LESS", "<"),
    (Operator::LessEqual, "LESSEQ", "<="),
    (Operator::Greater, "GREATER", ">"),
    (Operator::GreaterEqual, "GREATEREQ", ">="),
    (Operator::Equal, "EQ", "=="),
    (Operator::NotEqual, "NOTEQ", "!="),
];

impl Type {
    fn suffix(self) -> char {
        ['i', 'f', 'c', 'a'][self as usize]
    }

    pub fn bytes(self) -> usize {
        [4, 8, 1, 8][self as usize]
    }

    pub fn c_name(self) -> &'static str {
        ["int", "double", "char", "void*"][self as usize]
    }
}

impl Operator {
    pub fn sign(self) -> &'static str {
        OPERATORS[self as usize].2
    }

    pub fn compares(self) -> bool {
        self as usize >= Operator::Less as usize
    }
}

impl Instruction {
    /// One of each, with any operand.
    pub fn all() -> Vec<Instruction> {
        use Instruction::*;
        use Type::{Char, Double, Int};
        let mut all = vec![
            Halt,
            Nop,
            PushInt(0),
            PushDouble(0.0),
            Drop,
            Jump(0),
            JumpIfFalse(0),
        ];
        all.extend([
            JumpIfTrue(0),
            Call(0),
            CallExternal(Builtin::PutInt),
            Enter(0),
            Return(0),
        ]);
        all.extend([
            ReturnVoid(0),
            FrameLoad(0),
            FrameStore(0),
            Address(0),
            Not,
            Offset,
        ]);
        all.extend([
            Convert(Int, Double),
            Convert(Double, Int),
            Convert(Int, Char),
            OffsetInt,
        ]);
        all.extend([Negate(Int), Negate(Double), Check(0), Copy(0)]);
        for ty in [Int, Double, Char, Type::Address] {
            all.extend([FrameAddress(ty, 0), Load(ty), Store(ty), StoreDrop(ty)]);
        }
        for (operator, ..) in OPERATORS {
            all.extend([Binary(operator, Int), Binary(operator, Double)]);
        }
        all.extend([Operator::Equal, Operator::NotEqual].map(|it| Binary(it, Type::Address)));
        all
    }

    pub fn mnemonic(self) -> String {
        use Instruction::*;
        let (name, ty) = match self {
            Halt => ("HALT", None),
            Nop => ("NOP", None),
            PushInt(_) => ("PUSH", Some(Type::Int)),
            PushDouble(_) => ("PUSH", Some(Type::Double)),
            Drop => ("DROP", None),
            Jump(_) => ("JMP", None),
            JumpIfFalse(_) => ("JF", None),
            JumpIfTrue(_) => ("JT", None),
            Call(_) => ("CALL", None),
            CallExternal(_) => ("CALL_EXT", None),
            Enter(_) => ("ENTER", None),
            Return(_) => ("RET", None),
            ReturnVoid(_) => ("RET_VOID", None),
            FrameLoad(_) => ("FPLOAD", None),
            FrameStore(_) => ("FPSTORE", None),
            FrameAddress(ty, _) => ("FPADDR", Some(ty)),
            Address(_) => ("ADDR", None),
            Load(ty) => ("LOAD", Some(ty)),
            Store(ty) => ("STORE", Some(ty)),
            Binary(operator, ty) => (OPERATORS[operator as usize].1, Some(ty)),
            Convert(from, to) => return format!("CONV.{}.{}", from.suffix(), to.suffix()),
            Negate(ty) => ("NEG", Some(ty)),
            Not => ("NOT", None),
            Offset => ("OFFSET", None),
            Check(_) => ("CHECK", None),
            Copy(_) => ("COPY", None),
            OffsetInt => ("OFFSET", Some(Type::Int)),
            StoreDrop(ty) => ("STORE_DROP", Some(ty)),
        };
        ty.map_or(name.to_owned(), |ty| format!("{name}.{}", ty.suffix()))
    }

    /// The label, if it jumps or calls.
    pub fn label(&mut self) -> Option<&mut usize> {
        use Instruction::*;
        match self {
            Jump(label) | JumpIfFalse(label) | JumpIfTrue(label) | Call(label) => Some(label),
            _ => None,
        }
    }
}
