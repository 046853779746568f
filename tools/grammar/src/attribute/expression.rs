//! The right side of an equation. Its depth is limited when it is read, so recursion is safe.

use atomc_diagnostics::Span;

use super::Place;
use super::builtin::Builtin;

#[derive(Clone, Debug)]
pub(super) struct Expression {
    pub head: Head,
    pub operands: Vec<Expression>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Head {
    Nil,
    Boolean(bool),
    Integer(i64),
    Real(f64),
    Text(String),
    /// As it was written. None is left in a [`Definition`](super::Definition).
    Name(Name),
    Read(Place),
    /// Reads a global variable.
    Load(String),
    /// Writes a global variable.
    Store(String),
    Not,
    Negate,
    Binary(Operator),
    /// A condition and two branches.
    If,
    List,
    Set,
    /// Keys and values take turns.
    Map,
    Index,
    /// With the name that it was called by.
    Call(Builtin, String),
    /// A function that is not built in. It makes a tree node, as `array(2, int)` should.
    Term(String),
    /// A predicate, and perhaps its message.
    Require,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Name {
    /// `integer`, `offset`
    Bare(String),
    /// `E1.val`
    Of { symbol: String, attribute: String },
    /// `val[1]` or `$1.val`; yacc's `$1` names no attribute.
    At {
        position: usize,
        attribute: Option<String>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Or,
    /// `||` is the textbook's concatenation, and C's "or" between booleans.
    Join,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
    Union,
    Intersection,
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Power,
}

/// How tightly `not` and the unary minus bind, on the scale of [`OPERATORS`].
pub(super) const NOT_LEVEL: u8 = 3;
pub(super) const NEGATE_LEVEL: u8 = 9;

/// Each operator, how tightly it binds, and its spellings, the usual one first.
const OPERATORS: &[(Operator, u8, &[&str])] = &[
    (Operator::Or, 1, &["or", "∨"]),
    (Operator::Join, 1, &["||", "‖", "∥", "++"]),
    (Operator::And, 2, &["and", "&&", "∧"]),
    (Operator::Equal, 4, &["==", "="]),
    (Operator::Unequal, 4, &["!=", "<>", "≠"]),
    (Operator::Less, 4, &["<"]),
    (Operator::AtMost, 4, &["<=", "≤"]),
    (Operator::Greater, 4, &[">"]),
    (Operator::AtLeast, 4, &[">=", "≥"]),
    (Operator::In, 4, &["in", "∈"]),
    (Operator::NotIn, 4, &["not in", "∉"]),
    (Operator::Union, 5, &["∪", "union", "|"]),
    (Operator::Intersection, 6, &["∩", "intersect", "&"]),
    (Operator::Add, 7, &["+"]),
    (Operator::Subtract, 7, &["-", "\\"]),
    (Operator::Multiply, 8, &["*", "·", "×", "⋅", "∗"]),
    (Operator::Divide, 8, &["/", "÷"]),
    (Operator::Quotient, 8, &["div"]),
    (Operator::Remainder, 8, &["mod", "%"]),
    (Operator::Power, 10, &["^", "**", "↑"]),
];

impl Operator {
    pub fn spelled(text: &str) -> Option<Operator> {
        let is_it = |spelling: &&str| spelling.eq_ignore_ascii_case(text);
        OPERATORS
            .iter()
            .find(|(_, _, spellings)| spellings.iter().any(is_it))
            .map(|row| row.0)
    }

    pub fn level(self) -> u8 {
        OPERATORS[self as usize].1
    }

    pub fn text(self) -> &'static str {
        OPERATORS[self as usize].2[0]
    }
}

impl Expression {
    pub fn leaf(head: Head, span: Span) -> Expression {
        Expression {
            head,
            operands: Vec::new(),
            span,
        }
    }

    /// How many levels of operands lie below it.
    pub fn height(&self) -> usize {
        self.operands
            .iter()
            .map(|it| 1 + it.height())
            .max()
            .unwrap_or(0)
    }

    /// Itself and all that is inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Expression> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.operands.iter().rev());
            Some(next)
        })
    }

    pub fn reads(&self) -> impl Iterator<Item = (Place, Span)> {
        self.parts().filter_map(|part| match part.head {
            Head::Read(place) => Some((place, part.span)),
            _ => None,
        })
    }

    /// Whether it makes no difference when it runs.
    pub fn is_pure(&self) -> bool {
        self.parts().all(|part| match part.head {
            Head::Load(_) | Head::Store(_) | Head::Require => false,
            Head::Call(builtin, _) => builtin.is_pure(),
            _ => true,
        })
    }

    /// The same expression over other places.
    pub fn moved(&self, to: &impl Fn(Place) -> Place) -> Expression {
        Expression {
            head: match &self.head {
                Head::Read(place) => Head::Read(to(*place)),
                other => other.clone(),
            },
            operands: self
                .operands
                .iter()
                .map(|operand| operand.moved(to))
                .collect(),
            span: self.span,
        }
    }
}

#[test]
fn the_table_is_in_the_order_of_the_operators() {
    assert!(
        OPERATORS
            .iter()
            .enumerate()
            .all(|(index, row)| row.0 as usize == index)
    );
}
