//! Stores that go to a copy of the variable that was meant: a parameter, or a second declaration.

use rustc_hash::FxHashMap;

use super::Linter;
use crate::errors;
use crate::show::Show;
use crate::tree::{Body, LocalId, ValueId, ValueKind};
use crate::types::Qualifiers;

impl Linter<'_> {
    /// Looks at a whole statement. In a loop, a read further up may see what it stores.
    #[inline]
    pub(super) fn note_store_to_parameter(&mut self, statement: ValueId) {
        let place = match self.program[statement].kind {
            ValueKind::Assign(place, _) => place,
            ValueKind::Update(update) => self.program[update].place,
            _ => return,
        };
        if let Some(local) = self.program.local_around(place)
            && self.program[local].is_parameter
            && !self.flow.frames.iter().any(|it| it.is_loop)
        {
            self.flow.usage_mut(local).unread_store = Some(statement);
        }
    }

    /// A `void` function that ends by changing a parameter was meant to change the argument.
    pub(super) fn lint_parameters(&mut self, body: &Body, is_void: bool) {
        let program = self.program;
        let lost = |&local: &LocalId| {
            let (usage, ty) = (self.flow.usage(local), program[local].ty);
            let store = usage.unread_store.filter(|_| !usage.is_exposed)?;
            let is_telling = match program[store].kind {
                // `p = NULL` after `free(p)` is a harmless habit.
                ValueKind::Assign(_, value) if self.types().is_pointer(ty) => !matches!(
                    program[value].kind,
                    ValueKind::Integer(_) | ValueKind::Binary(..)
                ),
                ValueKind::Assign(_, value)
                    if !matches!(program[value].kind, ValueKind::Binary(..)) =>
                {
                    true
                }
                // A last step that nothing needs is harmless too, if the function does more.
                _ => self.flow.memory_write == 0 && self.flow.calls.is_empty(),
            };
            let store = program[store].span;
            (is_telling && !ty.is_volatile() && !self.sources.is_from_macro(store))
                .then_some((program[local], store))
        };
        if is_void
            && !self.flow.has_labels
            && let Some((local, store)) = program[body.parameters].iter().find_map(lost)
            && let Some(name) = local.name
        {
            self.warn(errors::changed_copy(
                &self.name(name),
                store,
                local.span,
                self.rules,
            ));
        }
    }

    /// A variable that is read after a branch or loop, in which only a namesake of it is set.
    pub(super) fn lint_shadows(&mut self, body: &Body) {
        let mut unchanged = FxHashMap::default();
        for id in body.locals.clone().map(LocalId::from_u32) {
            let (local, usage) = (self.program[id], *self.flow.usage(id));
            let Some(name) = local.name else { continue };
            let start = |span| self.sources.resolve(span).start;
            if let Some(&(outer, read)) = unchanged.get(&name)
                && usage.guards > self.flow.usage(outer).guards
                && usage.last_write > 0
                && !usage.is_counter
                && local.ty == self.program[outer].ty
                && start(local.span) < start(read)
                && !self.sources.is_from_macro(local.span)
            {
                self.warn(errors::shadowed(
                    &self.name(name),
                    local.span,
                    self.program[outer].span,
                    read,
                ));
                self.reported.extend([local.span, self.program[outer].span]);
                unchanged.remove(&name);
            } else if !usage.is_changed
                && !local.is_parameter
                && local.ty.qualifiers() == Qualifiers::NONE
                && let Some(read) = usage.last_read
            {
                unchanged.insert(name, (id, self.program[read].span));
            }
        }
    }
}
