//! Variables that are never used, read before they are set, or outlived by their address.

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, ExprKind};

use super::Linter;
use super::flow::{EarlyRead, Time};
use crate::errors;
use crate::show::Show;
use crate::tree::{Body, Conversion, LocalId, Operand, PlaceId, ValueId, ValueKind};

impl Linter<'_> {
    /// Copying a whole struct is no fault, however little of it is set.
    #[inline]
    pub fn note_read(&mut self, place: PlaceId) {
        let Some(local) = self.program.local_around(place) else {
            return;
        };
        let usage = self.flow.usage_mut(local);
        (usage.last_read, usage.unread_store) = (Some(place), None);
        let is_unset = usage.last_write == 0;
        if let Some(number) = usage.negative.take()
            && let Some(&(signed, unsigned)) = self.made_unsigned.get(&place)
        {
            self.warn_of_sign(signed, number.into(), unsigned);
        }
        if is_unset && self.types().scalar(self.program[place].ty).is_some() {
            self.note_early_read(local, self.program[place].span);
        }
    }

    pub fn note_first_value(&mut self, local: LocalId, value: ValueId) {
        let is_constant = matches!(
            self.program[value].kind,
            ValueKind::Integer(_) | ValueKind::Float(_)
        );
        self.flow.usage_mut(local).is_changed |= !is_constant;
        self.note_sign(local, value);
        if self.types().is_floating(self.program[local].ty) {
            self.flow.reals.first_values.insert(local, value);
        }
    }

    #[inline]
    pub fn note_sign(&mut self, local: LocalId, value: ValueId) {
        if let ValueKind::Integer(number @ ..0) = self.program[value].kind
            && self.types().is_signed(self.program[local].ty)
        {
            self.flow.usage_mut(local).negative = number.try_into().ok();
        }
    }

    #[cold]
    fn note_early_read(&mut self, local: LocalId, span: Span) {
        let flow = &mut self.flow;
        let depth = flow.usage(local).depth as usize;
        let outermost_loop = flow.frames.iter().skip(depth).find(|frame| frame.is_loop);
        let skippable_in = outermost_loop
            .filter(|frame| flow.guards > frame.guards)
            .map(|frame| frame.start);
        let read = EarlyRead {
            span,
            time: flow.clock,
            guards: flow.guards,
            is_unavoidable: (flow.guards, flow.exit) == (0, 0),
            skippable_in,
        };
        if flow.is_reachable {
            flow.usage_mut(local).early_read.get_or_insert(read);
        }
    }

    pub fn note_initialized(&mut self, local: LocalId) {
        self.flow.usage_mut(local).last_write = self.flow.tick();
    }

    /// Whoever gets the address may store through it.
    pub fn note_exposure(&mut self, place: PlaceId) {
        if let Some(local) = self.program.local_around(place) {
            self.flow.usage_mut(local).is_exposed = true;
            let now = self.flow.tick();
            self.note_store(local, now);
        }
    }

    /// `since` is when the assignment began.
    #[inline]
    pub fn note_write(&mut self, place: PlaceId, since: Time) {
        let local = self.program.local_around(place);
        local.inspect(|&local| self.note_store(local, since));
        if local.is_none_or(|local| self.flow.usage(local).is_exposed) {
            self.flow.memory_write = self.flow.tick();
        }
    }

    #[inline]
    fn note_store(&mut self, local: LocalId, since: Time) {
        self.note_initialized(local);
        let flow = &mut self.flow;
        flow.reals.first_values.remove(&local);
        let usage = flow.usage_mut(local);
        (usage.is_changed, usage.negative) = (true, None);
        if let Some(read) = flow.usage(local).early_read {
            let needs_old_value = read.time >= since && read.guards == flow.guards;
            let is_same_loop = flow
                .frames
                .iter()
                .any(|it| Some(it.start) == read.skippable_in);
            if is_same_loop && !needs_old_value {
                flow.usage_mut(local).early_read = None;
            }
        }
    }

    /// The variable that `read` loads was meant to be set there, and that has had its warning.
    pub(super) fn excuse_unset(&mut self, mut read: ValueId) {
        while let ValueKind::Convert(_, operand) = self.program[read].kind {
            read = operand;
        }
        if let ValueKind::Load(place) = self.program[read].kind
            && let Some(local) = self.program.local_around(place)
        {
            self.reported.insert(self.program[local].span);
        }
    }

    pub(super) fn lint_variables(&mut self, body: &Body) {
        for id in body.locals.clone().map(LocalId::from_u32) {
            let (local, usage) = (self.program[id], *self.flow.usage(id));
            let Some(name) = local.name.filter(|_| !self.reported.contains(&local.span)) else {
                continue;
            };
            if !local.is_used && !local.is_parameter && !self.sources.is_from_macro(local.span) {
                self.warn(errors::unused_variable(&self.name(name), local.span));
            }
            // A `goto` can run the text in any order.
            if let Some(read) = usage.early_read.filter(|_| !self.flow.has_labels)
                && !self.quoted_targets.contains(&name)
            {
                let is_whole = self.types().scalar(local.ty).is_some();
                let warning =
                    errors::unset_variable(&self.name(name), read.span, local.span, is_whole);
                // Without its optimiser, gcc finds only the plainest case.
                let is_plain = is_whole && read.is_unavoidable && !local.address_taken;
                self.warn(warning.advice_if(!is_plain));
            }
        }
    }

    pub fn lint_returned(&mut self, mut value: ValueId) {
        if let ValueKind::Convert(Conversion::Pointer, pointer) = self.program[value].kind {
            value = pointer;
        }
        if let ValueKind::Address(place) | ValueKind::Decay(place) = self.program[value].kind
            && let Some(local) = self.program.local_around(place)
            && let Some(name) = self.program[local].name
        {
            self.warn(errors::dangling_address(
                &self.name(name),
                self.program[value].span,
                self.program[local].span,
                self.rules,
            ));
        }
    }

    /// `sizeof p / sizeof p[0]`
    pub fn lint_length_of_pointer(&mut self, size: ExprId, divisor: ExprId) -> Option<()> {
        let ExprKind::SizeofExpr(operand) = self.ast[self.ast.without_parens(size)].kind else {
            return None;
        };
        let Operand::Place(place) = self.annotations.expressions[operand]?.operand else {
            return None;
        };
        let element = self
            .types()
            .size(self.types().pointee(self.program[place].ty)?)?;
        let is_size = matches!(
            self.ast[self.ast.without_parens(divisor)].kind,
            ExprKind::SizeofExpr(_) | ExprKind::SizeofType(_)
        );
        let is_element = matches!(self.program[self.value_of(divisor)?].kind, ValueKind::Integer(it) if it as u64 == element);
        if is_size && is_element && !self.program.is_array_parameter(place) {
            self.warn(errors::size_of_pointer(
                &self.show_place(place),
                self.ast[size].span,
            ));
        }
        None
    }

    pub fn lint_size_of(&mut self, place: PlaceId, span: Span) {
        if self.program.is_array_parameter(place) {
            self.warn(errors::size_of_array_parameter(
                &self.show_place(place),
                span,
                self.declaration_of(place),
            ));
        }
    }
}
