//! Statements, and the initialisers of locals.

use atomc_diagnostics::Span;
use cranelift_entity::entity_impl;

use super::{LocalId, StatementId, ValueId};
use crate::layout::BitField;
use crate::list::List;

/// A place that `goto` or `switch` jumps to, numbered within its function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LabelId(u32);
entity_impl!(LabelId, "label");

#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum StatementKind {
    /// Computes a value and drops it.
    Evaluate(ValueId),
    /// Each time it is reached, the local is initialised or becomes unset. A variable-length
    /// array gets its room here. A jump may skip the declaration of any other local.
    Declare {
        local: LocalId,
        initializer: Option<Initializer>,
    },
    /// `locals` are those whose life ends with this block. An empty statement is an empty block.
    Block {
        statements: List<StatementId>,
        locals: List<LocalId>,
    },
    /// `if … else if … else`: runs the first arm whose condition holds.
    If {
        arms: List<Arm>,
        otherwise: Option<StatementId>,
    },
    /// `while`, `for` and, with `tests_first` false, `do`. `continue` goes on with the step.
    /// The first clause of a `for` comes before the loop, in a block around both.
    Loop {
        condition: Option<ValueId>,
        step: Option<ValueId>,
        body: StatementId,
        tests_first: bool,
    },
    /// Jumps to a label somewhere in the body, or past it. The value is a promoted integer.
    Switch {
        value: ValueId,
        cases: List<Case>,
        default: Option<LabelId>,
        body: StatementId,
    },
    /// Marks a position. The statement that was labelled follows it.
    Label(LabelId),
    Goto(LabelId),
    /// Jumps to one of [`super::Body::addressed_labels`]. The value is a pointer.
    ComputedGoto(ValueId),
    Break,
    Continue,
    /// The value has the result's type. Without one, it is like reaching the closing brace.
    Return(Option<ValueId>),
}

/// A condition is any scalar, and holds when it is not zero.
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub condition: ValueId,
    pub body: StatementId,
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    /// Converted to the type of the `switch` value, and extended like [`ValueKind::Integer`].
    pub value: i64,
    /// The same as `value`, unless it is a range such as `1 ... 5`.
    pub last: i64,
    pub label: LabelId,
}

/// The initialiser of a local, with all braces and designators worked out.
#[derive(Clone, Copy, Debug)]
pub struct Initializer {
    /// Whether the object is cleared first. If not, there is one store, and it covers it all.
    pub zero_first: bool,
    /// To be done in order.
    pub stores: List<Store>,
}

/// Puts a value, already converted, at an offset in the object that is being initialised.
///
/// Only here can a value have an array type: it is then a `Load` of a string literal, and its
/// type says how many bytes to copy.
#[derive(Clone, Copy, Debug)]
pub struct Store {
    pub offset: u64,
    pub bits: Option<BitField>,
    pub value: ValueId,
}
