//! The rows for expressions.

use super::outline::Outline;
use atomc_parser::ast::*;

impl Outline<'_> {
    pub(super) fn expr(&mut self, id: ExprId) {
        self.at(self.ast[id].span, |it| it.expr_rows(id));
    }

    fn expr_rows(&mut self, id: ExprId) {
        let ast = self.ast;
        match ast[id].kind {
            ExprKind::Error => self.leaf("error"),
            ExprKind::Name(symbol) => self.leaf(self.spelt("name", symbol)),
            ExprKind::Integer(symbol) => self.leaf(self.spelt("integer", symbol)),
            ExprKind::Real(symbol) => self.leaf(self.spelt("real", symbol)),
            ExprKind::Character(symbol) => self.leaf(self.spelt("character", symbol)),
            ExprKind::String(symbol) => self.leaf(self.spelt("string", symbol)),
            ExprKind::Bool(value) => self.leaf(value.to_string()),
            ExprKind::Nullptr => self.leaf("nullptr"),
            ExprKind::LabelAddress(label) => {
                self.leaf(self.spelt("address of label", label.symbol))
            }
            ExprKind::Paren(inner) => self.expr(inner),
            ExprKind::Unary {
                operator, operand, ..
            } => {
                let word = if operator.is_postfix() {
                    "postfix"
                } else {
                    "unary"
                };
                self.operator(format!("{word} {}", operator.text()), [operand]);
            }
            ExprKind::Binary { .. } => self.spine(id),
            ExprKind::Assign {
                operator,
                target,
                value,
                ..
            } => {
                let sign = operator.map_or("", BinaryOperator::text);
                self.operator(format!("assign {sign}="), [target, value]);
            }
            ExprKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                self.operator("conditional", [condition, then, otherwise]);
            }
            ExprKind::Cast { type_name, operand } => {
                self.with_type("cast", type_name, |it| it.expr(operand))
            }
            ExprKind::Call { callee, arguments } => {
                self.operator("call", [callee].iter().chain(&ast[arguments]).copied());
            }
            ExprKind::Index { base, index } => self.operator("index", [base, index]),
            ExprKind::Member { base, selector } => {
                let word = if ast[selector].is_arrow {
                    "member ->"
                } else {
                    "member ."
                };
                self.operator(self.spelt(word, ast[selector].field.symbol), [base]);
            }
            ExprKind::CompoundLiteral {
                type_name,
                initializer,
            } => {
                self.with_type("compound literal", type_name, |it| {
                    it.initializer(Initializer::List(initializer))
                });
            }
            ExprKind::SizeofExpr(operand) => self.operator("sizeof", [operand]),
            ExprKind::SizeofType(id) => self.with_type("sizeof", id, |_| {}),
            ExprKind::Alignof(operand) => self.node("alignof", |it| it.type_or_expr(operand)),
            ExprKind::SameTypes(one, other) => {
                self.with_type("same types", one, |it| it.type_name(other))
            }
            ExprKind::OrElse { first, otherwise } => self.operator("or else", [first, otherwise]),
            ExprKind::Statements(block) => self.node("statement expression", |it| it.stmt(block)),
            ExprKind::Generic {
                controlling,
                associations,
            } => self.node("generic", |it| {
                it.expr(controlling);
                it.each(associations, |it, choice| match choice.type_name {
                    Some(id) => it.with_type("choice", id, |it| it.expr(choice.value)),
                    None => it.operator("default", [choice.value]),
                });
            }),
            ExprKind::VaArg { list, type_name } => {
                self.with_type("va_arg", type_name, |it| it.expr(list))
            }
            ExprKind::Offsetof { type_name, path } => {
                self.with_type("offsetof", type_name, |it| it.each(path, Self::designator));
            }
        }
    }

    fn with_type(&mut self, label: &str, type_name: TypeNameId, rest: impl FnOnce(&mut Self)) {
        self.node(label, |it| {
            it.type_name(type_name);
            rest(it);
        });
    }

    /// Goes down the operators of a left spine, then back up through their right operands.
    fn spine(&mut self, top: ExprId) {
        let (first, links) = self.ast.left_spine(top);
        let links: Vec<_> = links.collect();
        for link in links.iter().rev() {
            let label = format!("binary {}", link.operator.text());
            self.at(self.ast[link.id].span, |it| it.leaf(label));
            self.depth += 1;
        }
        self.expr(first);
        for link in links {
            self.expr(link.right);
            self.depth -= 1;
        }
    }
}
