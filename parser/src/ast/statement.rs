//! Statements (C11 6.8).

use atomc_diagnostics::Span;

use super::{DeclarationId, ExprId, ForHeaderId, List, Name, StaticAssertId, StmtId};

#[derive(Clone, Copy, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// From the first token to the closing `;` or `}`.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum StmtKind {
    Error,
    /// A lone `;`.
    Empty,
    Expr(ExprId),
    Declaration(DeclarationId),
    StaticAssert(StaticAssertId),
    Block(Block),
    /// `if … else if … else …`, with one arm for each `if`.
    If {
        arms: List<IfArm>,
        otherwise: Option<StmtId>,
    },
    While {
        /// From `while` to `)`.
        header: Span,
        condition: ExprId,
        body: StmtId,
    },
    DoWhile {
        body: StmtId,
        condition: ExprId,
    },
    For {
        header: ForHeaderId,
        body: StmtId,
    },
    Switch {
        /// From `switch` to `)`.
        header: Span,
        value: ExprId,
        body: StmtId,
    },
    /// One or more labels, and the statement after the last.
    Labeled {
        labels: List<Label>,
        body: StmtId,
    },
    Goto(Name),
    /// GNU's `goto *address;`
    ComputedGoto(ExprId),
    Continue,
    Break,
    Return(Option<ExprId>),
}

#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub items: List<StmtId>,
    /// The closing brace.
    pub close: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct IfArm {
    /// From `if` to `)`.
    pub header: Span,
    pub condition: ExprId,
    pub body: StmtId,
    /// The `else` after the body, if there is one.
    pub else_keyword: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct ForHeader {
    /// From `for` to `)`.
    pub span: Span,
    /// An expression statement or a declaration.
    pub init: Option<StmtId>,
    pub condition: Option<ExprId>,
    pub step: Option<ExprId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub kind: LabelKind,
    /// Up to and with the colon.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum LabelKind {
    Named(Name),
    Case(ExprId),
    /// `case first ... last`
    Range(ExprId, ExprId),
    Default,
}
