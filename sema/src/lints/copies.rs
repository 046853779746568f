//! Stores that go to a copy of the variable that was meant: a parameter, or a second declaration.

use rustc_hash::FxHashMap;

use super::Linter;
use crate::errors;
use crate::show::Show;
use crate::tree::{
    Body, LocalId, PlaceId, PlaceKind, StatementId, StatementKind, ValueId, ValueKind,
};
use crate::types::Qualifiers;

impl Linter<'_> {
    /// Looks at a whole statement. In a loop, a read further up may see what it stores.
    #[inline]
    pub(super) fn note_store_to_parameter(&mut self, statement: ValueId) {
        if let Some(local) = self.stored_parameter(statement) {
            self.flow.stores_to_parameter = true;
            if !self.flow.frames.iter().any(|it| it.is_loop) {
                self.flow.usage_mut(local).unread_store = Some(statement);
            }
        }
    }

    #[inline]
    fn stored_parameter(&self, statement: ValueId) -> Option<LocalId> {
        let place = match self.program[statement].kind {
            ValueKind::Assign(place, _) => place,
            ValueKind::Update(update) => self.program[update].place,
            _ => return None,
        };
        let local = self.program.local_around(place)?;
        self.program[local].is_parameter.then_some(local)
    }

    /// Collects the expressions after which a `void` function returns at once.
    fn last_statements(&self, id: StatementId, is_last: bool, found: &mut Vec<ValueId>) {
        let program = self.program;
        match program[id].kind {
            StatementKind::Evaluate(value) if is_last => found.push(value),
            StatementKind::Block { statements, .. } => {
                let returns =
                    |&next: &StatementId| matches!(program[next].kind, StatementKind::Return(None));
                for (index, &it) in program[statements].iter().enumerate() {
                    let next = program[statements].get(index + 1);
                    self.last_statements(it, next.map_or(is_last, returns), found);
                }
            }
            StatementKind::If { arms, otherwise } => {
                for it in program[arms].iter().map(|arm| arm.body).chain(otherwise) {
                    self.last_statements(it, is_last, found);
                }
            }
            StatementKind::Loop { body, .. } => self.last_statements(body, false, found),
            _ => {}
        }
    }

    /// The statement `p = malloc(…)`, if the block never gets out of the function and is not freed.
    fn lost_block(&self, body: &Body, parameter: LocalId) -> Option<ValueId> {
        let program = self.program;
        let statements = program.statements_within(body.block);
        let library_name = |call| {
            let function = &program[program.called_function(call)?];
            let is_known = function.body.is_none() && self.sources.is_built_in(function.span);
            is_known.then(|| self.interner.name(function.name))
        };
        let allocates = |mut value: ValueId| {
            while let ValueKind::Convert(_, operand) = program[value].kind {
                value = operand;
            }
            matches!(
                library_name(value),
                Some("malloc" | "calloc" | "realloc" | "strdup")
            )
        };
        let is_target =
            |place: PlaceId| matches!(program[place].kind, PlaceKind::Local(it) if it == parameter);
        let store = program.values_of_all(statements.clone()).find(|&it| {
            matches!(program[it].kind, ValueKind::Assign(to, from) if is_target(to) && allocates(from))
        })?;
        let may_hold_it = |value: ValueId| {
            let mut parts = program.values_within(vec![value]);
            !self.types().is_arithmetic(program[value].ty)
                && parts.any(|it| matches!(program[it].kind, ValueKind::Load(it) if is_target(it)))
        };
        let only_uses = |name: &str| {
            ["str", "mem"].iter().any(|it| name.starts_with(it))
                || ["printf", "scanf", "puts", "gets"]
                    .iter()
                    .any(|it| name.ends_with(it))
                || matches!(name, "realloc" | "qsort" | "fread" | "fwrite")
        };
        let leaves = statements.iter().any(|&it| match program[it].kind {
            StatementKind::Return(result) => result.is_some_and(may_hold_it),
            StatementKind::Declare {
                initializer: Some(it),
                ..
            } => program[it.stores].iter().any(|it| may_hold_it(it.value)),
            _ => false,
        });
        let is_handed_on = program
            .values_of_all(statements)
            .any(|it| match program[it].kind {
                ValueKind::Assign(to, from) => !is_target(to) && may_hold_it(from),
                ValueKind::Call { arguments, .. } => {
                    !library_name(it).is_some_and(only_uses)
                        && program[arguments].iter().any(|&it| may_hold_it(it))
                }
                _ => false,
            });
        (!leaves && !is_handed_on).then_some(store)
    }

    /// A `void` function that ends by changing a parameter was meant to change the argument. So
    /// was any function that keeps a new block only there.
    pub(super) fn lint_parameters(&mut self, body: &Body, is_void: bool) {
        if !self.flow.stores_to_parameter || self.flow.has_labels {
            return;
        }
        let (program, mut last) = (self.program, Vec::new());
        self.last_statements(body.block, true, &mut last);
        let is_telling = |local: LocalId, store: ValueId| {
            let ty = program[local].ty;
            match program[store].kind {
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
            }
        };
        let lost = |&local: &LocalId| {
            let (usage, ty) = (self.flow.usage(local), program[local].ty);
            let is_pointer = self.types().is_pointer(ty);
            let is_its_own = |&it: &ValueId| is_pointer && self.stored_parameter(it) == Some(local);
            let unread = usage.unread_store.or(last.iter().copied().find(is_its_own));
            let store = (unread.filter(|&it| is_void && is_telling(local, it)))
                .or_else(|| is_pointer.then(|| self.lost_block(body, local))?)?;
            let store = program[store].span;
            (!usage.is_exposed && !ty.is_volatile() && !self.sources.is_from_macro(store))
                .then_some((program[local], store))
        };
        if let Some((local, store)) = program[body.parameters].iter().find_map(lost)
            && let Some(name) = local.name
        {
            self.warn(errors::changed_copy(
                &self.name(name),
                store,
                local.span,
                self.types().is_pointer(local.ty),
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
