//! The rows for statements.

use super::outline::Outline;
use atomc_parser::ast::*;

impl Outline<'_> {
    pub(super) fn block(&mut self, block: Block) {
        self.node("block", |it| it.each(block.items, Self::stmt));
    }

    pub(super) fn stmt(&mut self, id: StmtId) {
        self.at(self.ast[id].span, |it| it.stmt_rows(id));
    }

    fn stmt_rows(&mut self, id: StmtId) {
        match self.ast[id].kind {
            StmtKind::Error => self.leaf("error"),
            StmtKind::Empty => self.leaf("empty"),
            StmtKind::Expr(value) => self.expr(value),
            StmtKind::Declaration(id) => self.declaration(id),
            StmtKind::StaticAssert(id) => self.static_assert(id),
            StmtKind::Block(block) => self.block(block),
            StmtKind::If { arms, otherwise } => self.node("if", |it| {
                it.each(arms, |it, arm| it.governed("arm", arm.condition, arm.body));
                if let Some(body) = otherwise {
                    it.node("else", |it| it.stmt(body));
                }
            }),
            StmtKind::While {
                condition, body, ..
            } => self.governed("while", condition, body),
            StmtKind::Switch { value, body, .. } => self.governed("switch", value, body),
            StmtKind::DoWhile { body, condition } => self.node("do", |it| {
                it.stmt(body);
                it.expr(condition);
            }),
            StmtKind::For { header, body } => self.node("for", |it| {
                it.for_header(it.ast[header]);
                it.stmt(body);
            }),
            StmtKind::Labeled { labels, body } => self.node("labelled", |it| {
                it.each(labels, |it, label| it.at(label.span, |it| it.label(label)));
                it.stmt(body);
            }),
            StmtKind::Goto(name) => self.leaf(self.spelt("goto", name.symbol)),
            StmtKind::ComputedGoto(address) => self.operator("goto *", [address]),
            StmtKind::Continue => self.leaf("continue"),
            StmtKind::Break => self.leaf("break"),
            StmtKind::Return(value) => self.operator("return", value),
        }
    }

    fn governed(&mut self, label: &str, condition: ExprId, body: StmtId) {
        self.node(label, |it| {
            it.expr(condition);
            it.stmt(body);
        });
    }

    fn for_header(&mut self, header: ForHeader) {
        if let Some(init) = header.init {
            self.node("start", |it| it.stmt(init));
        }
        self.labelled("condition", header.condition);
        self.labelled("step", header.step);
    }

    fn label(&mut self, label: Label) {
        match label.kind {
            LabelKind::Named(name) => self.leaf(self.spelt("label", name.symbol)),
            LabelKind::Case(value) => self.operator("case", [value]),
            LabelKind::Range(first, last) => self.operator("cases", [first, last]),
            LabelKind::Default => self.leaf("default"),
        }
    }
}
