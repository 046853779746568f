//! Labels, `goto`, `break` and `continue` (C11 6.8.1 and 6.8.6).
//!
//! A label is the one name that may be used before it is declared, so each `goto` is checked at
//! the end of its function.

use atomc_diagnostics::{Span, suggest};
use atomc_lexer::Symbol;
use atomc_parser::ast::{ExprId, Label, LabelKind, Name, Stmt, StmtId};
use cranelift_entity::EntityRef;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Checker;
use super::switch::Switch;
use crate::errors;
use crate::list::List;
use crate::show::Show;
use crate::tree::{Case, LabelId, StatementKind, ValueId, ValueKind};
use crate::types::TypeId;

/// The address of a label is a number that stands for it. No object lies this low.
const FIRST_LABEL_ADDRESS: i64 = 0x1000;

/// No jump may enter the scope of a variable-length array, or a statement expression. This is the
/// innermost of those around some point, as an index into [`Jumps::barriers`].
pub(super) type Barrier = Option<usize>;

#[derive(Debug, Default)]
pub(super) struct Jumps {
    label_count: usize,
    named: IndexMap<Symbol, NamedLabel, FxBuildHasher>,
    gotos: Vec<(Name, Barrier)>,
    /// The labels that `&&` is applied to, each with its first mention.
    addressed: IndexMap<Symbol, Span, FxBuildHasher>,
    pub open_loops: u32,
    pub switches: Vec<Switch>,
    /// Each with the one around it. That of a statement expression has an empty name.
    barriers: Vec<(Name, Barrier)>,
    pub barrier: Barrier,
    /// The header and the body of a `switch` without braces, and whether it has been reported.
    pub bare_switch: Option<(Span, Stmt, bool)>,
}

#[derive(Debug)]
struct NamedLabel {
    id: LabelId,
    definition: Option<(Span, Barrier)>,
}

impl Jumps {
    pub fn add_barrier(&mut self, name: Name) {
        self.barriers.push((name, self.barrier));
        self.barrier = Some(self.barriers.len() - 1);
    }

    pub fn new_label(&mut self) -> LabelId {
        self.label_count += 1;
        LabelId::new(self.label_count - 1)
    }

    fn named_label(&mut self, symbol: Symbol) -> &mut NamedLabel {
        self.named.entry(symbol).or_insert_with(|| {
            self.label_count += 1;
            NamedLabel {
                id: LabelId::new(self.label_count - 1),
                definition: None,
            }
        })
    }

    /// The barrier that a jump would cross inwards.
    pub fn crossed_barrier(&self, from: Barrier, to: Barrier) -> Option<Name> {
        let mut in_scope = std::iter::successors(from, |&it| self.barriers[it].1);
        to.filter(|&target| !in_scope.any(|it| it == target))
            .map(|target| self.barriers[target].0)
    }
}

impl Checker<'_> {
    pub(super) fn labeled(&mut self, labels: &[Label], body: StmtId) {
        for label in labels {
            let id = match label.kind {
                LabelKind::Named(name) => self.named_label(name),
                kind => self.case_label(kind, label.span),
            };
            self.emit(StatementKind::Label(id), label.span);
        }
        self.statement(body);
    }

    fn named_label(&mut self, name: Name) -> LabelId {
        let scope = self.function.jumps.barrier;
        let label = self.function.jumps.named_label(name.symbol);
        let id = label.id;
        if let Some((first, _)) = label.definition.replace((name.span, scope)) {
            self.report(errors::redefinition(
                &self.name(name.symbol),
                name.span,
                first,
            ));
        }
        id
    }

    pub(super) fn goto(&mut self, name: Name) -> StatementKind {
        let jumps = &mut self.function.jumps;
        jumps.gotos.push((name, jumps.barrier));
        StatementKind::Goto(jumps.named_label(name.symbol).id)
    }

    /// GNU's `&&label`.
    pub(super) fn label_address(&mut self, name: Name, span: Span) -> ValueId {
        if !self.function.is_open {
            return self.fail(errors::misplaced(
                "the address of a label",
                "in a function",
                span,
            ));
        }
        let entry = self.function.jumps.addressed.entry(name.symbol);
        let address = ValueKind::Integer(FIRST_LABEL_ADDRESS + entry.index() as i64);
        entry.or_insert(name.span);
        self.add_value(address, TypeId::VOID_POINTER, span)
    }

    /// GNU's `goto *address;`.
    pub(super) fn computed_goto(&mut self, address: ExprId) -> StatementKind {
        let address = self.value(address);
        let ty = self.type_of(address);
        if !self.types().is_pointer(ty) && !ty.is_error() {
            self.report(errors::computed_goto(&self.show(address)));
        }
        StatementKind::ComputedGoto(address)
    }

    pub(super) fn finish_label_addresses(&mut self) -> List<Case> {
        let (addressed, mut cases) = (
            std::mem::take(&mut self.function.jumps.addressed),
            Vec::new(),
        );
        for ((symbol, span), value) in addressed.into_iter().zip(FIRST_LABEL_ADDRESS..) {
            let named = self.function.jumps.named_label(symbol);
            cases.push(Case {
                value,
                last: value,
                label: named.id,
            });
            match named.definition {
                Some((definition, _)) => {
                    _ = self.annotations.addressed_labels.insert(definition.start)
                }
                None if self.function.is_damaged => {}
                None => self.report(errors::address_of_unknown_label(&self.name(symbol), span)),
            }
        }
        self.program.cases.add(cases)
    }

    /// Checks every `goto` of the function, and returns the number of its labels.
    pub(super) fn finish_jumps(&mut self) -> u32 {
        let mut jumps = std::mem::take(&mut self.function.jumps);
        for (name, from) in std::mem::take(&mut jumps.gotos) {
            let Some((_, to)) = jumps.named[&name.symbol].definition else {
                self.unknown_label(name, &jumps);
                continue;
            };
            if let Some(barrier) = jumps.crossed_barrier(from, to) {
                self.jump_across(name.span, barrier);
            }
        }
        jumps.label_count as u32
    }

    fn unknown_label(&mut self, name: Name, jumps: &Jumps) {
        if self.function.is_damaged {
            return;
        }
        let defined = jumps
            .named
            .iter()
            .filter(|(_, label)| label.definition.is_some());
        let typed = self.name(name.symbol);
        let similar = self.gives_hints().then(|| {
            suggest::nearest(
                &typed,
                defined.map(|(&symbol, _)| self.interner.name(symbol)),
            )
        });
        self.report(errors::unknown_label(&typed, name.span, similar.flatten()));
    }

    pub(super) fn break_statement(&mut self, span: Span) -> StatementKind {
        let jumps = &self.function.jumps;
        if jumps.open_loops == 0 && jumps.switches.is_empty() {
            let place = match self.rules.has_switch {
                true => "a loop or a `switch`",
                false => "a loop",
            };
            self.outside("break", place, span);
        }
        StatementKind::Break
    }

    pub(super) fn continue_statement(&mut self, span: Span) -> StatementKind {
        if self.function.jumps.open_loops == 0 {
            self.outside("continue", "a loop", span);
        }
        StatementKind::Continue
    }
}
