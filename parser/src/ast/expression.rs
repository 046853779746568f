//! Expressions (C11 6.5).

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;

use super::{Ast, Designator, ExprId, InitializerListId, List, Name, SelectorId, TypeNameId};
use super::{BinaryOperator, StmtId, TypeOrExpr, UnaryOperator};

#[derive(Clone, Copy, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

const _: () = assert!(size_of::<Expr>() == 24);

/// To keep nodes small an operator's place is only its start: see [`Ast::operator_span`].
#[derive(Clone, Copy, Debug)]
pub enum ExprKind {
    Error,
    Name(Symbol),
    /// The interner holds the value of this and of the next three.
    Integer(Symbol),
    Real(Symbol),
    Character(Symbol),
    String(Symbol),
    /// `true` or `false`
    Bool(bool),
    Nullptr,
    /// GNU's `&&label`
    LabelAddress(Name),
    Paren(ExprId),
    Unary {
        operator: UnaryOperator,
        operator_start: u32,
        operand: ExprId,
    },
    Binary {
        operator: BinaryOperator,
        operator_start: u32,
        left: ExprId,
        right: ExprId,
    },
    /// `=`, or with an operator `+=` and its like.
    Assign {
        operator: Option<BinaryOperator>,
        operator_start: u32,
        target: ExprId,
        value: ExprId,
    },
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// `first ?: otherwise`
    OrElse {
        first: ExprId,
        otherwise: ExprId,
    },
    /// `({ … })`. The statement is a block.
    Statements(StmtId),
    Cast {
        type_name: TypeNameId,
        operand: ExprId,
    },
    Call {
        callee: ExprId,
        arguments: List<ExprId>,
    },
    Index {
        base: ExprId,
        index: ExprId,
    },
    /// `base.field` or `base->field`
    Member {
        base: ExprId,
        selector: SelectorId,
    },
    CompoundLiteral {
        type_name: TypeNameId,
        initializer: InitializerListId,
    },
    SizeofExpr(ExprId),
    SizeofType(TypeNameId),
    Alignof(TypeOrExpr),
    /// `__builtin_types_compatible_p(one, other)`
    SameTypes(TypeNameId, TypeNameId),
    Generic {
        controlling: ExprId,
        associations: List<Association>,
    },
    /// `__builtin_va_arg(list, type)`. `va_start` and the others are ordinary calls.
    VaArg {
        list: ExprId,
        type_name: TypeNameId,
    },
    /// `__builtin_offsetof(type, a.b[1])`
    Offsetof {
        type_name: TypeNameId,
        path: List<Designator>,
    },
}

/// `.field` or `->field`
#[derive(Clone, Copy, Debug)]
pub struct Selector {
    pub is_arrow: bool,
    pub operator: Span,
    pub field: Name,
}

/// One choice of a `_Generic`.
#[derive(Clone, Copy, Debug)]
pub struct Association {
    /// `None` for `default`.
    pub type_name: Option<TypeNameId>,
    pub value: ExprId,
    pub span: Span,
}

/// The *left spine* of `a + b - c` is its chain of left operands. This is one node of that chain:
/// `id` is `left operator right`.
#[derive(Clone, Copy, Debug)]
pub struct SpineLink {
    pub id: ExprId,
    pub operator: BinaryOperator,
    pub left: ExprId,
    pub right: ExprId,
}

impl Ast {
    /// Unrolls `a + b - c`, which is `(a + b) - c`, into `a` and then `+ b`, `- c`: the order of
    /// evaluation. An expression that is not binary comes back as itself, with no links.
    pub fn left_spine(&self, top: ExprId) -> (ExprId, impl Iterator<Item = SpineLink> + use<'_>) {
        // Nearly all spines are short, and those stay off the heap.
        let mut nodes = smallvec::SmallVec::<[ExprId; 8]>::new();
        let mut first = top;
        while let Some(link) = self.spine_link(first) {
            nodes.push(first);
            first = link.left;
        }
        let links = nodes.into_iter().rev().filter_map(|id| self.spine_link(id));
        (first, links)
    }

    #[inline]
    fn spine_link(&self, id: ExprId) -> Option<SpineLink> {
        match self[id].kind {
            ExprKind::Binary {
                operator,
                left,
                right,
                ..
            } => Some(SpineLink {
                id,
                operator,
                left,
                right,
            }),
            _ => None,
        }
    }

    /// The operator of a unary, binary, assignment or member expression; all of any other.
    pub fn operator_span(&self, id: ExprId) -> Span {
        let (start, length) = match self[id].kind {
            ExprKind::Unary {
                operator,
                operator_start,
                ..
            } => (operator_start, operator.text().len()),
            ExprKind::Binary {
                operator,
                operator_start,
                ..
            } => (operator_start, operator.text().len()),
            ExprKind::Assign {
                operator,
                operator_start,
                ..
            } => (operator_start, operator.map_or(0, |it| it.text().len()) + 1),
            ExprKind::Member { selector, .. } => return self[selector].operator,
            _ => return self[id].span,
        };
        Span::new(start, start + length as u32)
    }

    /// The expression inside any number of parentheses.
    pub fn without_parens(&self, mut id: ExprId) -> ExprId {
        while let ExprKind::Paren(inner) = self[id].kind {
            id = inner;
        }
        id
    }
}
