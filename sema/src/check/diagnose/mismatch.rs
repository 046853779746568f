//! A value that does not convert: whether that is news, and how to report it.

use atomc_diagnostics::Span;

use crate::check::{Checker, Destination};
use crate::errors::{self, Mismatch, Suggestion};
use crate::show::Show;
use crate::tree::ValueId;
use crate::types::{TypeId, TypeKind};

impl Checker<'_> {
    #[cold]
    pub(in crate::check) fn mismatch(
        &mut self,
        value: ValueId,
        to: TypeId,
        destination: Destination,
        later_alike: Vec<Span>,
    ) -> ValueId {
        let (from, shown) = (self.type_of(value), self.show(value));
        let suggestion = match destination {
            Destination::Argument { callee, position } => {
                self.argument_suggestion(callee, position, value, to)
            }
            _ => self.suggestion(value, to),
        };
        if self.involves_reported_record(from, to)
            || self.repeats_wrong_declaration(value, to, destination, suggestion)
        {
            return self.error_value(shown.span);
        }
        let types = self.types();
        let is_callable = types
            .pointee(to)
            .is_some_and(|pointee| types.signature(pointee).is_some());
        if self.program.named_function(value).is_some() && !is_callable {
            return self.fail(errors::function_not_called(&shown, self.origin_of(value)));
        }
        let mismatch = Mismatch {
            wanted: self.wanted(to, destination),
            found: if is_callable && self.program.named_function(value).is_some() {
                self.show_type(from, shown.span)
            } else {
                shown
            },
            is_pointer_pair: types.is_pointer(from) && types.is_pointer(to),
            is_array: self.is_array(value),
            suggestion,
            later_alike,
        };
        let error = match destination {
            Destination::Place(place) => errors::assigned_type(
                mismatch,
                self.quote(self.program[place].span),
                self.declaration_of(place),
            ),
            Destination::Initializer(name) => {
                errors::assigned_type(mismatch, name.map(|name| self.name(name)), Span::NOWHERE)
            }
            Destination::Argument { callee, position } => {
                errors::argument_type(mismatch, position, &self.callee(callee))
            }
            Destination::Result => errors::return_type(
                mismatch,
                &self.name(self.function.name),
                self.function.result_span,
            ),
        };
        self.fail(error)
    }

    /// A pointer to a struct that does not exist is one mistake, however often it is used.
    fn involves_reported_record(&mut self, from: TypeId, to: TypeId) -> bool {
        let record = |ty| match self.types().kind(self.types().pointee(ty)?) {
            TypeKind::Record(record) => Some(record),
            _ => None,
        };
        let (Some(from), Some(to)) = (record(from), record(to)) else {
            return false;
        };
        match [from, to]
            .into_iter()
            .find(|&record| self.is_misspelt_record(record))
        {
            Some(record) => {
                self.unknown_record(record, self.types()[record].span);
                true
            }
            None => false,
        }
    }

    /// A variable or a result that should have been an array or a pointer is one mistake too.
    fn repeats_wrong_declaration(
        &mut self,
        value: ValueId,
        to: TypeId,
        destination: Destination,
        suggestion: Suggestion,
    ) -> bool {
        let is_address = self.types().is_pointer(self.type_of(value));
        match (suggestion, destination) {
            (Suggestion::Character { is_single: true } | Suggestion::DropAmpersand, _) => false,
            (Suggestion::DeclareArray, _) => !self.reported.add_suspect(self.origin_of(value)),
            _ if !is_address => {
                self.types().is_pointer(to) && self.reported.is_suspect(self.origin_of(value))
            }
            (Suggestion::Dereference, _) => false,
            (Suggestion::PickElement, Destination::Place(place)) => {
                !self.reported.add_mistyped(self.declaration_of(place))
            }
            (_, Destination::Place(place)) if !self.types().is_pointer(to) => {
                !self.reported.add_suspect(self.declaration_of(place))
            }
            (_, Destination::Result) => !self.reported.add_mistyped(self.function.result_span),
            (_, Destination::Argument { callee, position }) => {
                let name = self
                    .parameter(callee, position)
                    .and_then(|it| it.declarator.name);
                name.is_some_and(|name| self.reported.is_suspect(name.span))
            }
            _ => false,
        }
    }

    fn wanted(&self, to: TypeId, destination: Destination) -> String {
        match (destination, self.types().pointee(to)) {
            (Destination::Argument { callee, position }, Some(element))
                if self.wants_array(callee, position) =>
            {
                self.array_noun(element.unqualified())
            }
            _ => self.noun(to),
        }
    }
}
