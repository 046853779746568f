//! What the passes need to know about each kind of instruction.

use crate::{BinaryOp, Condition, Op, Passing, Value, ValueList};

impl Op {
    pub fn is_constant(&self) -> bool {
        use Op::*;
        matches!(
            self,
            Int(_) | Float(_) | Global(_) | Function(_) | Slot(_) | Site(_) | Frame
        )
    }

    /// Whether the result depends on the operands alone, and nothing else happens.
    pub fn is_pure(&self) -> bool {
        use Op::*;
        matches!(
            self,
            Unary(..) | Binary(..) | Compare(..) | Select(..) | Narrow { .. } | Widen { .. }
        )
    }

    /// Whether the instruction must run even if nothing uses its result.
    pub fn has_effect(&self) -> bool {
        use Op::*;
        match self {
            Load { volatile, .. } => *volatile,
            Set(..) | Store { .. } | Copy { .. } | Fill { .. } | Call { .. } => true,
            Atomic(..) => true,
            VaStart(_) | VaArg { .. } | Check { .. } | Open { .. } | Close(_) => true,
            Note { .. } | Send { .. } | Keep { .. } => true,
            // The mask of a result must be taken, or the next call would seem to have sent it.
            Receive { passing, index, .. } => (*passing, *index) == (Passing::Result, 0),
            _ => false,
        }
    }

    /// Visits the operands that the instruction holds itself, and returns the list of the rest.
    #[inline]
    pub(crate) fn visit_operands(
        &mut self,
        mut visit: impl FnMut(&mut Value),
    ) -> Option<&mut ValueList> {
        use Op::*;
        match self {
            Int(_) | Float(_) | Global(_) | Function(_) | Slot(_) | Site(_) | Frame
            | Parameter(_) | Get(_) => {}
            Alias(a) | Set(_, a) | Unary(_, a) | VaStart(a) | ObjectSize(a, _) | Close(a) => {
                visit(a)
            }
            Load { address: a, .. } | Narrow { pointer: a, .. } | Receive { callee: a, .. } => {
                visit(a)
            }
            Keep { value: a, .. } => visit(a),
            Binary(_, a, b)
            | Compare(_, a, b)
            | Store {
                address: a,
                value: b,
                ..
            }
            | VaArg { list: a, to: b, .. }
            | Widen {
                pointer: a,
                needed: b,
            }
            | Outside {
                pointer: a,
                offset: b,
                ..
            }
            | Open {
                address: a,
                size: b,
                ..
            } => {
                visit(a);
                visit(b);
            }
            Select(a, b, c)
            | Copy {
                to: a,
                from: b,
                size: c,
            }
            | Fill {
                to: a,
                byte: b,
                size: c,
            } => {
                visit(a);
                visit(b);
                visit(c);
            }
            Atomic(_, list) => return Some(list),
            Call {
                callee: a,
                arguments: list,
                ..
            }
            | Note {
                mask: a,
                values: list,
            }
            | Send {
                callee: a,
                values: list,
                ..
            }
            | Check {
                failed: a,
                values: list,
                ..
            } => {
                visit(a);
                return Some(list);
            }
        }
        None
    }
}

impl BinaryOp {
    pub(crate) fn is_division(self) -> bool {
        use BinaryOp::*;
        matches!(
            self,
            SignedDivide | UnsignedDivide | SignedRemainder | UnsignedRemainder
        )
    }

    /// Whether the operands of a chain of these can be taken in any order.
    pub(crate) fn is_reorderable(self) -> bool {
        use BinaryOp::*;
        matches!(
            self,
            Add | Multiply | And | Or | Xor | SignedMinimum | SignedMaximum
        )
    }
}

impl Condition {
    /// The comparison that holds just when `left self right` does not. An ordering of floats has
    /// none, since it and its mirror both fail on what is not a number.
    pub(crate) fn negated(self, left: Value, right: Value) -> Option<(Condition, Value, Value)> {
        use Condition::*;
        Some(match self {
            Equal => (NotEqual, left, right),
            NotEqual => (Equal, left, right),
            SignedLess => (SignedLessOrEqual, right, left),
            SignedLessOrEqual => (SignedLess, right, left),
            UnsignedLess => (UnsignedLessOrEqual, right, left),
            UnsignedLessOrEqual => (UnsignedLess, right, left),
            FloatEqual => (FloatNotEqual, left, right),
            FloatNotEqual => (FloatEqual, left, right),
            FloatLess | FloatLessOrEqual => return None,
            AddOverflows | SubtractOverflows | MultiplyOverflows => return None,
        })
    }

    /// The operation whose overflow this tests.
    pub fn overflowing(self) -> Option<BinaryOp> {
        match self {
            Condition::AddOverflows => Some(BinaryOp::Add),
            Condition::SubtractOverflows => Some(BinaryOp::Subtract),
            Condition::MultiplyOverflows => Some(BinaryOp::Multiply),
            _ => None,
        }
    }
}
