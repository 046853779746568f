//! Functions and variables.

use std::ops::Range;

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;

use super::{Case, FunctionId, GlobalId, LocalId, Reachable, StatementId, StringId, ValueId};
use crate::list::List;
use crate::types::TypeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// Shared with other units by name.
    External,
    /// `static`, or an inline definition: private to this unit, where its name is unique.
    Internal,
    /// A `static` local or a compound literal: private, and its name may repeat.
    None,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Symbol,
    /// The name in the definition, or else in the first declaration.
    pub span: Span,
    /// A function type; see [`Types::signature`].
    pub ty: TypeId,
    pub linkage: Linkage,
    /// The name for the linker, if the declaration has `__asm__("name")`.
    pub asm_label: Option<Box<str>>,
    pub is_noreturn: bool,
    /// Whether another unit's definition may take the place of this one.
    pub is_weak: bool,
    /// Its priority, if it runs before `main`. A lower number comes first.
    pub constructor: Option<u32>,
    /// Its priority, if it runs at the program's end. A lower number comes last.
    pub destructor: Option<u32>,
    pub inlining: Inlining,
    /// Set for one of AtomC's functions, under any of its names. It then has no body.
    pub builtin: Option<Builtin>,
    pub first_use: Option<Span>,
    pub body: Option<Body>,
}

/// What a function's declarations say of inlining. Of two wishes, the later one here counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Inlining {
    Unasked,
    Asked,
    Always,
    Never,
}

impl Function {
    pub(crate) fn ask_for(&mut self, inlining: Inlining) {
        self.inlining = self.inlining.max(inlining);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    PutInt,
    PutDouble,
    PutChar,
    PutString,
    GetInt,
    GetDouble,
    GetChar,
    GetString,
    Seconds,
}

#[derive(Clone, Debug)]
pub struct Body {
    pub parameters: List<LocalId>,
    /// The indices of all its locals, parameters included.
    pub locals: Range<u32>,
    /// Its labels are numbered from zero.
    pub label_count: u32,
    /// The labels that `&&` is applied to. Their addresses are consecutive numbers.
    pub addressed_labels: List<Case>,
    pub block: StatementId,
    /// To be evaluated on every way out, after the result. It frees what `alloca` gave.
    pub cleanup: Option<ValueId>,
    /// The closing brace, where control falls off the end.
    pub end: Span,
    /// Whether control can reach the closing brace, or a `return` without a value.
    pub may_lack_result: bool,
    pub(crate) reaches_end: Reachable,
}

#[derive(Clone, Debug)]
pub struct Global {
    /// `None` for a compound literal.
    pub name: Option<Symbol>,
    pub span: Span,
    pub ty: TypeId,
    pub align: u32,
    pub linkage: Linkage,
    pub asm_label: Option<Box<str>>,
    pub first_use: Option<Span>,
    pub is_thread_local: bool,
    /// Whether another unit's definition may take the place of this one.
    pub is_weak: bool,
    /// `None` if another unit defines it.
    pub data: Option<Data>,
}

/// The first contents of a global. Bytes that it does not mention are zero.
#[derive(Clone, Debug, Default)]
pub struct Data {
    /// Runs of bytes with their offsets, ascending and apart.
    pub chunks: Vec<(u64, Vec<u8>)>,
    /// Ascending by offset.
    pub relocations: Vec<Relocation>,
}

/// The eight bytes at `offset` hold the address of `target`, plus `addend`.
#[derive(Clone, Copy, Debug)]
pub struct Relocation {
    pub offset: u64,
    pub target: Target,
    pub addend: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Global(GlobalId),
    Function(FunctionId),
    String(StringId),
}

#[derive(Clone, Copy, Debug)]
pub struct Local {
    /// `None` for a compound literal or the length of a variable-length array.
    pub name: Option<Symbol>,
    pub span: Span,
    pub ty: TypeId,
    pub align: u32,
    /// Whether an `Address` or `Decay` exposes it or a part of it. Indexing does not.
    pub address_taken: bool,
    /// Whether any expression names it.
    pub is_used: bool,
    pub is_parameter: bool,
    /// A parameter written as an array, whose type is a pointer all the same.
    pub is_array_parameter: bool,
    pub is_register: bool,
}
