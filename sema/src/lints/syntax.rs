//! The passes over the syntax tree, which hand each node to the warnings that concern it.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{
    BinaryOperator, DeclarationId, ExprId, ExprKind, LabelKind, List, Name, SpineLink, StmtId,
    StmtKind, StorageClass,
};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Linter;
use crate::errors::{self, Idle};
use crate::show::Show;
use crate::tree::{Operand, ValueId, ValueKind};

/// What the walk over the statements has passed.
#[derive(Default)]
struct Seen {
    functions: FxHashSet<Symbol>,
    /// In this function.
    labels: Vec<Name>,
    gotos: FxHashSet<Symbol>,
}

impl Linter<'_> {
    /// The value of an expression that runs and has no error.
    #[inline]
    pub(super) fn value_of(&self, id: ExprId) -> Option<ValueId> {
        let meaning = self.annotations.expressions[id].filter(|it| it.is_evaluated)?;
        match meaning.operand {
            Operand::Value(value) if !self.type_of(value).is_error() => Some(value),
            _ => None,
        }
    }

    /// The parser adds an operand to the tree before its operator, so a loop visits them so too.
    pub(super) fn lint_expressions(&mut self) {
        for id in self.ast.expressions.keys() {
            self.lint_expression(id);
        }
        for &(value, to) in &self.annotations.conversions {
            self.lint_conversion(value, to);
        }
    }

    #[inline]
    fn lint_expression(&mut self, id: ExprId) -> Option<()> {
        match self.ast[id].kind {
            ExprKind::Binary {
                operator: BinaryOperator::Comma,
                left,
                ..
            } => self.dropped(left),
            ExprKind::Binary {
                operator,
                left,
                right,
                ..
            } => {
                let link = SpineLink {
                    id,
                    operator,
                    left,
                    right,
                };
                let (result, left, right) = (
                    self.value_of(id)?,
                    self.value_of(left)?,
                    self.value_of(right)?,
                );
                match operator {
                    BinaryOperator::And | BinaryOperator::Or => {
                        self.lint_logical(link, left, right)
                    }
                    _ => self.lint_binary(link, left, right, result),
                }
            }
            ExprKind::Assign {
                operator: Some(_),
                value,
                ..
            } => {
                if let ValueKind::Update(update) = self.program[self.value_of(id)?].kind {
                    let update = self.program[update];
                    self.lint_right_operand(
                        update.operator,
                        update.computation,
                        self.value_of(value)?,
                    );
                }
            }
            ExprKind::Unary { operand, .. } if !self.inexact.is_empty() => {
                self.inherit_inexact(self.value_of(operand)?, self.value_of(id)?)
            }
            ExprKind::Cast { operand, .. } => {
                self.lint_cast(self.value_of(operand)?, self.value_of(id)?)
            }
            ExprKind::Conditional { condition, .. } => self.condition(condition, "?:"),
            ExprKind::Call { arguments, .. } => {
                let call = self.value_of(id)?;
                let function = &self.program[self.program.called_function(call)?];
                if function.body.is_none() && function.builtin.is_none() {
                    let written = self.ast[arguments].iter();
                    let arguments = written
                        .map(|&it| self.argument(it))
                        .collect::<Option<SmallVec<[_; 8]>>>()?;
                    self.lint_library_call(
                        self.interner.name(function.name),
                        &arguments,
                        self.ast[id].span,
                    );
                }
            }
            ExprKind::SizeofExpr(operand) => {
                if let Operand::Place(place) = self.annotations.expressions[operand]?.operand
                    && self.value_of(id).is_some()
                {
                    self.lint_size_of(place, self.ast[id].span);
                }
            }
            _ => {}
        }
        None
    }

    /// Unlike [`Linter::value_of`], also gives an argument with an error: the others may be wrong too.
    fn argument(&self, id: ExprId) -> Option<ValueId> {
        match self.annotations.expressions[id]?.operand {
            Operand::Value(value) => Some(value),
            _ => None,
        }
    }

    fn condition(&mut self, id: ExprId, keyword: &str) {
        if let Some(value) = self.value_of(id) {
            self.lint_condition(id, value, keyword);
            if let ExprKind::Binary {
                operator: BinaryOperator::Comma,
                ..
            } = self.ast[id].kind
            {
                self.lint_comma_in_condition(id);
            }
        }
    }

    fn dropped(&mut self, id: ExprId) {
        if let Some(value) = self.value_of(id) {
            self.lint_dropped(id, value);
        }
    }

    pub(super) fn lint_statements(&mut self) {
        let mut seen = Seen::default();
        for function in self.ast.functions.values().filter(|it| !it.damaged) {
            self.written_block(function.body.items, &mut seen);
            for label in seen.labels.drain(..) {
                let is_addressed = self
                    .annotations
                    .addressed_labels
                    .contains(&label.span.start);
                if !seen.gotos.contains(&label.symbol) && !is_addressed {
                    self.lint_unused_label(label);
                }
            }
            seen.gotos = FxHashSet::default();
            seen.functions
                .extend(function.declarator.name.map(|it| it.symbol));
        }
    }

    fn written_block(&mut self, items: List<StmtId>, seen: &mut Seen) {
        let items = &self.ast[items];
        for (position, &item) in items.iter().enumerate() {
            self.written_statement(item, seen);
            let next = items.get(position + 1).copied();
            self.lint_layout(item, next);
            if let Some(next) = next.filter(|_| self.sources.is_from_macro(self.ast[item].span))
                && let Some((header, body)) = self.unbraced_body(item)
            {
                self.lint_guarded_macro(header, self.ast[body].span, self.ast[next].span);
            }
        }
    }

    fn written_statement(&mut self, id: StmtId, seen: &mut Seen) {
        let ast = self.ast;
        match ast[id].kind {
            StmtKind::Expr(expression) => self.dropped(expression),
            StmtKind::Declaration(declaration) => self.lint_declaration_for_call(declaration, seen),
            StmtKind::Block(block) => self.written_block(block.items, seen),
            StmtKind::If { arms, otherwise } => {
                for arm in &ast[arms] {
                    self.condition(arm.condition, "if");
                    self.written_statement(arm.body, seen);
                }
                if let Some(body) = otherwise
                    && !matches!(ast[body].kind, StmtKind::Expr(it) if self.lint_else_condition(it))
                {
                    self.written_statement(body, seen);
                }
            }
            StmtKind::While {
                condition, body, ..
            }
            | StmtKind::DoWhile { body, condition } => {
                self.condition(condition, "while");
                self.written_statement(body, seen);
            }
            StmtKind::For { header, body } => {
                let header = ast[header];
                // `for (n = n; …` only fills the first clause.
                let init = header.init.filter(|&it| !self.is_self_assignment(it));
                match init.map(|it| (it, ast[it].kind)) {
                    Some((_, StmtKind::Expr(it))) if self.is_plain_variable(it) => {
                        self.warn(errors::no_effect(ast[it].span, Idle::LoopStart))
                    }
                    Some((init, _)) => self.written_statement(init, seen),
                    None => {}
                }
                header.condition.inspect(|&it| self.condition(it, "for"));
                header.step.inspect(|&it| self.dropped(it));
                (header.condition.zip(header.step))
                    .and_then(|(end, step)| self.lint_real_counter(end, step));
                self.written_statement(body, seen);
            }
            StmtKind::Switch { body, .. } => self.written_statement(body, seen),
            StmtKind::Labeled { labels, body } => {
                for label in &ast[labels] {
                    match label.kind {
                        LabelKind::Named(name) => seen.labels.push(name),
                        LabelKind::Case(value) => self.lint_case(value),
                        _ => {}
                    }
                }
                self.written_statement(body, seen);
            }
            StmtKind::Goto(label) => _ = seen.gotos.insert(label.symbol),
            _ => {}
        }
    }

    /// The header and the last body of an `if` or a loop, unless that is a block.
    fn unbraced_body(&self, id: StmtId) -> Option<(Span, StmtId)> {
        let (header, body) = match self.ast[id].kind {
            StmtKind::If { arms, otherwise } => {
                let arm = self.ast[arms].last()?;
                (arm.header, otherwise.unwrap_or(arm.body))
            }
            StmtKind::While { header, body, .. } => (header, body),
            StmtKind::For { header, body } => (self.ast[header].span, body),
            _ => return None,
        };
        matches!(self.ast[body].kind, StmtKind::Expr(_)).then_some((header, body))
    }

    fn is_plain_variable(&self, id: ExprId) -> bool {
        let is_read = |it: ValueId| match self.program[it].kind {
            ValueKind::Load(place) => !self.program[place].ty.is_volatile(),
            _ => false,
        };
        matches!(self.ast[id].kind, ExprKind::Name(_))
            && !self.sources.is_from_macro(self.ast[id].span)
            && self.value_of(id).is_some_and(is_read)
    }

    fn is_self_assignment(&self, id: StmtId) -> bool {
        let text = |it: ExprId| self.sources.text(self.ast[it].span);
        matches!(self.ast[id].kind, StmtKind::Expr(it)
            if matches!(self.ast[it].kind, ExprKind::Assign { operator: None, target, value, .. }
                if text(target) == text(value)))
    }

    /// `void greet();` in a block, written to call a function that is defined above.
    fn lint_declaration_for_call(&mut self, id: DeclarationId, seen: &Seen) {
        let declaration = &self.ast[id];
        for declarator in self.ast[declaration.declarators]
            .iter()
            .map(|it| &it.declarator)
        {
            if self.ast.parameters_of(declarator).is_some()
                && declaration.specifiers.storage != Some(StorageClass::Typedef)
                && let Some(name) = declarator
                    .name
                    .filter(|it| seen.functions.contains(&it.symbol))
            {
                self.warn(errors::declaration_for_call(
                    &self.name(name.symbol),
                    name.span,
                ));
            }
        }
    }
}
