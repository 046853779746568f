//! Which error to report, once a rule is broken. A correct program never gets here.
//!
//! A broken rule is seldom the mistake itself. These functions look at the circumstances to
//! find the likely cause, and remember what has been reported, so that it is reported once.

mod call;
mod mismatch;
mod operand;
mod sites;
mod spelling;
mod statement;
mod suggestion;
mod unknown_name;
mod unknown_tag;

use std::cell::OnceCell;

use atomc_diagnostics::{Diagnostic, SourceMap, Span};
use atomc_lexer::{Interner, Symbol};
use rustc_hash::FxHashSet;

use super::Checker;
use crate::errors;
use crate::rules::{Extensions, Rules};
use crate::show::Show;
use crate::tree::Program;
use crate::types::{RecordId, TypeId};
use sites::Sites;

/// What has been reported already, so that one mistake gives one error.
#[derive(Debug, Default)]
pub(super) struct Reported {
    in_function: FxHashSet<Symbol>,
    in_file: FxHashSet<Symbol>,
    headers: Vec<&'static str>,
    tags: FxHashSet<Symbol>,
    records: FxHashSet<RecordId>,
    fields: FxHashSet<(RecordId, Symbol)>,
    /// Where the variables are declared that were used as arrays or pointers, and are neither.
    suspects: FxHashSet<Span>,
    /// Where the variables and results are declared whose type has been found not to fit.
    mistyped: FxHashSet<Span>,
    /// How many of the next unknown names an earlier mistake accounts for.
    pub expected_names: u32,
    /// How many structs were defined without a tag, each of which accounts for an unknown one.
    pub forgotten_tags: u32,
    /// In this function, and not yet reported.
    unnamed_parameters: Vec<Span>,
    /// The `void` functions that return a value, and so most likely have the wrong type.
    wrongly_void: FxHashSet<Symbol>,
    sites: OnceCell<Sites>,
}

impl Reported {
    pub fn begin_function(&mut self) {
        self.in_function.clear();
        self.unnamed_parameters.clear();
        self.expected_names = 0;
    }

    /// Notes that the declaration may have the wrong type. False if that was known.
    pub fn add_suspect(&mut self, declared: Span) -> bool {
        declared == Span::NOWHERE || self.suspects.insert(declared)
    }

    /// The same for a type that may be right, with the mistake in each of its uses.
    fn add_mistyped(&mut self, declared: Span) -> bool {
        declared == Span::NOWHERE || self.mistyped.insert(declared)
    }

    pub fn is_suspect(&self, declared: Span) -> bool {
        self.suspects.contains(&declared)
    }

    pub fn is_record_reported(&self, record: RecordId) -> bool {
        self.records.contains(&record)
    }

    pub fn mark_record_reported(&mut self, record: RecordId) {
        self.records.insert(record);
    }

    pub fn is_new_field(&mut self, record: RecordId, name: Symbol) -> bool {
        self.fields.insert((record, name))
    }
}

impl Checker<'_> {
    /// See [`crate::course`].
    pub fn with_course_forms(mut self) -> Self {
        (self.rules.has_atomc_puts, self.rules.sizes_empty_brackets) = (true, true);
        self
    }

    #[cold]
    pub(super) fn fail_type(&mut self, error: Diagnostic) -> TypeId {
        self.report(error);
        TypeId::ERROR
    }

    /// Code that never runs gets no warning, nor does code that the parser had to guess at.
    #[cold]
    pub(super) fn warn(&mut self, warning: Diagnostic) {
        if self.unevaluated == 0 && !self.function.is_damaged {
            self.diagnostics.push(warning);
        }
    }

    /// Reports what ISO C forbids but the default dialect accepts.
    #[cold]
    pub(super) fn report_extension(&mut self, warning: Diagnostic) {
        match self.rules.extensions {
            Extensions::Accepted => {}
            Extensions::Warned => self.warn(warning),
            Extensions::Refused => self.report(errors::forbidden_by_iso(warning)),
        }
    }
}

impl Show for Checker<'_> {
    fn program(&self) -> &Program {
        &self.program
    }

    fn sources(&self) -> &SourceMap {
        self.sources
    }

    fn interner(&self) -> &Interner {
        self.interner
    }

    fn rules(&self) -> Rules {
        self.rules
    }
}
