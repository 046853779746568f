//! An operand that its operator cannot take.

use atomc_diagnostics::{Span, suggest};
use atomc_lexer::Symbol;
use atomc_parser::ast::{self, ExprId, ExprKind, Name, Selector};

use crate::check::{Checker, Operand};
use crate::errors::{self, ArrayCopy, Suggestion};
use crate::show::Show;
use crate::tree::{BinaryOperator, PlaceId, PlaceKind, ValueId, ValueKind};
use crate::types::{RecordId, TypeId, TypeKind};

impl Checker<'_> {
    #[cold]
    pub(in crate::check) fn void_used(&mut self, value: ValueId) -> ValueId {
        let function = self
            .program
            .called_function(value)
            .map(|id| &self.program[id]);
        if function.is_some_and(|it| self.reported.wrongly_void.contains(&it.name)) {
            return self.error_value(self.program[value].span);
        }
        let function = function.map(|it| (self.name(it.name), self.users_own(it.span)));
        self.fail(errors::void_value(self.program[value].span, function))
    }

    #[cold]
    pub(in crate::check) fn type_as_value(
        &mut self,
        symbol: Symbol,
        ty: TypeId,
        span: Span,
        defined: Span,
    ) -> Operand {
        Operand::Value(self.fail(errors::type_as_value(
            &self.name(symbol),
            &self.type_text(ty),
            span,
            self.users_own(defined),
        )))
    }

    #[cold]
    pub(in crate::check) fn bad_operands(
        &mut self,
        id: ExprId,
        written: ast::BinaryOperator,
        left: ValueId,
        right: ValueId,
    ) {
        let origins = [left, right].map(|it| self.origin_of(it));
        if origins
            .iter()
            .any(|it| self.reported.is_suspect(*it) || self.reported.mistyped.contains(it))
        {
            self.function.has_errors = true;
            return;
        }
        let (types, operator) = (self.types(), BinaryOperator::of(written));
        let is_number = |value| types.is_arithmetic(self.type_of(value));
        let at = self.ast.operator_span(id);
        let text = self.quote(at).unwrap_or_else(|| written.text().to_string());
        let shown = [self.show(left), self.show(right)];
        let (culprit, other) = if is_number(left) {
            (right, left)
        } else {
            (left, right)
        };
        let is_format = self.program.is_string_literal(left)
            && self.sources.text(self.program[left].span).contains(&b'%');
        let error = if is_format
            && matches!(operator, BinaryOperator::BitAnd | BinaryOperator::Remainder)
        {
            errors::format_without_comma(
                self.program[left].span,
                at,
                operator == BinaryOperator::BitAnd,
            )
        } else if is_number(left) && is_number(right) && operator.is_comparison() {
            errors::complex_order(&text, at)
        } else if is_number(left) && is_number(right) {
            let real = if types.is_floating(self.type_of(left)) {
                left
            } else {
                right
            };
            self.reported.add_mistyped(self.origin_of(real));
            errors::integer_operand(&text, at, &self.show(real), self.origin_of(real))
        } else if self.program.named_function(culprit).is_some() && is_number(other) {
            errors::function_not_called(&self.show(culprit), self.origin_of(culprit))
        } else {
            let suggestion = match self.suggestion(culprit, self.type_of(other)) {
                _ if shown
                    .iter()
                    .all(|it| it.noun == "a string" || it.noun.ends_with("of `char`"))
                    && operator == BinaryOperator::Add =>
                {
                    Suggestion::Concatenate
                }
                _ if types.record(self.type_of(culprit)).is_some() => Suggestion::PickField,
                Suggestion::SameName if self.is_array(culprit) => Suggestion::PickElement,
                Suggestion::SameName => Suggestion::None,
                suggestion => suggestion,
            };
            errors::binary_operands(written, &text, at, shown, &self.show(culprit), suggestion)
        };
        self.report(error);
    }

    #[cold]
    pub(in crate::check) fn not_a_pointer(&mut self, value: ValueId, span: Span) -> ValueId {
        let stars = Span::new(span.start - 1, span.start + 1);
        if !self.sources.is_from_macro(span) && self.sources.text(stars) == b"**" {
            return self.fail(errors::stars_as_power(stars));
        }
        let declared = self.origin_of(value);
        if !self.reported.add_suspect(declared) {
            return self.error_value(span);
        }
        self.fail(errors::dereference_of_non_pointer(
            &self.show(value),
            span,
            declared,
        ))
    }

    #[cold]
    pub(in crate::check) fn not_indexable(&mut self, base: Operand) -> ValueId {
        let base = self.read(base);
        if self.type_of(base).is_error() {
            return base;
        }
        if !self.reported.add_suspect(self.origin_of(base)) {
            return self.error_value(self.program[base].span);
        }
        let (is_element, similar) = match self.program[base].kind {
            ValueKind::Load(place) => (
                matches!(
                    self.program[place].kind,
                    PlaceKind::Element { .. } | PlaceKind::PointerElement { .. }
                ),
                self.similar_array(place),
            ),
            _ => (false, None),
        };
        self.fail(errors::index_of_non_array(
            &self.show(base),
            self.origin_of(base),
            is_element,
            similar,
        ))
    }

    #[cold]
    pub(in crate::check) fn not_a_record(&mut self, operand: Operand, selector: Selector) {
        let value = self.read(operand);
        let value = self.require_value(value);
        let (ty, types) = (self.type_of(value), self.types());
        if ty.is_error() {
            return;
        }
        let (shown, field) = (self.show(value), self.name(selector.field.symbol));
        let pointee = types.pointee(ty).unwrap_or(TypeId::VOID);
        let leads_to_record = |ty| {
            types
                .pointee(ty)
                .is_some_and(|it| types.record(it).is_some())
        };
        let is_array = self.is_array(value);
        let error = if types.record(ty).is_some() {
            errors::arrow_on_record(&shown, selector.operator)
        } else if leads_to_record(ty) && is_array {
            errors::field_of_array(&shown, &field, self.origin_of(value))
        } else if leads_to_record(ty) {
            errors::dot_on_pointer(&shown, selector.operator)
        } else if leads_to_record(pointee) && !is_array {
            errors::field_behind_two_pointers(&shown, &field)
        } else if self.program.is_string_literal(value) {
            errors::dot_after_string(selector.operator)
        } else {
            errors::field_of_non_record(&shown, &field, self.origin_of(value), is_array)
        };
        self.report(error);
    }

    #[cold]
    pub(in crate::check) fn unknown_field(&mut self, record: RecordId, name: Name) {
        if self.reported.is_record_reported(record)
            || self.ast.lost_names.contains(&name.symbol)
            || !self.reported.is_new_field(record, name.symbol)
        {
            return;
        }
        let ty = self.program.types.intern(TypeKind::Record(record));
        let fields = if self.gives_hints() {
            self.types().named_fields(record)
        } else {
            Vec::new()
        };
        let names: Vec<&str> = fields
            .iter()
            .filter_map(|&field| Some(self.interner.name(self.types()[field].name?)))
            .collect();
        let typed = self.name(name.symbol);
        let similar = suggest::nearest(&typed, names.iter().copied());
        let record = self.show_type(ty, self.users_own(self.types()[record].span));
        self.report(errors::unknown_field(
            &typed, name.span, &record, similar, &names,
        ));
    }

    #[cold]
    pub(in crate::check) fn not_a_place(
        &mut self,
        id: ExprId,
        target: ExprId,
        operand: Operand,
        is_plain: bool,
    ) {
        if self.operand_type(operand).is_error() {
            return;
        }
        let span = self.ast[target].span;
        let what = match (operand, self.ast[self.ast.without_parens(target)].kind) {
            (Operand::Function(_), _) => "a function",
            (_, ExprKind::Call { .. }) => "the result of a call",
            (_, ExprKind::Cast { .. }) => "the result of a cast",
            (
                _,
                ExprKind::Name(_)
                | ExprKind::Integer(_)
                | ExprKind::Real(_)
                | ExprKind::Character(_),
            ) => "a constant",
            _ => "a computed value",
        };
        let comparison =
            (is_plain && self.function.is_in_condition).then(|| self.ast.operator_span(id));
        self.report(errors::not_assignable(
            self.quote(span),
            what,
            span,
            comparison,
        ));
    }

    /// What an assignment to an array was probably meant to do.
    pub(in crate::check) fn array_copy(
        &self,
        place: PlaceId,
        value: Option<ValueId>,
        whole: Span,
    ) -> ArrayCopy {
        let types = self.types();
        let holds_text = types
            .array(self.program[place].ty)
            .is_some_and(|(element, _)| types.is_character(element));
        let Some(value) = value else {
            return ArrayCopy::Element;
        };
        match types.pointee(self.type_of(value)) {
            Some(element)
                if holds_text && types.is_character(element) && self.rules.has_library =>
            {
                ArrayCopy::Text {
                    whole,
                    source: self.program[value].span,
                    include_at: self.place_to_include("<string.h>", whole),
                }
            }
            Some(_) => ArrayCopy::Loop,
            None => ArrayCopy::Element,
        }
    }

    /// `m[i, j]` is the row `m[j]`, which nobody means.
    #[inline]
    pub(in crate::check) fn comma_between_indices(
        &self,
        base: Operand,
        index: ExprId,
    ) -> Option<Span> {
        let ExprKind::Binary {
            operator: ast::BinaryOperator::Comma,
            left,
            ..
        } = self.ast[index].kind
        else {
            return None;
        };
        self.types().array(self.element_type(base)?)?;
        let is_idle = matches!(
            self.ast[left].kind,
            ExprKind::Name(_) | ExprKind::Integer(_)
        );
        is_idle.then(|| self.ast.operator_span(index))
    }
}
