//! Follows unset bits through an expression, and faults where they are used.
//!
//! A value that is read, received or returned comes with a *mask*, in which each unset bit is 1.
//! Assignments, conversions, `?:` and the bitwise operators pass the mask on. Anything else that
//! is done with the value is a *use*, for which the mask must be 0.

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{BinaryOp, Condition, Op, Type, UnaryOp, Value};
use atomc_sema::Program;
use atomc_sema::tree::{
    BinaryOperator, LocalId, PlaceId, PlaceKind, UnaryOperator, ValueId, ValueKind,
};
use atomc_sema::types::TypeId;

use crate::arithmetic::{Operation, integer_op};
use crate::function::Lowering;
use crate::place::{Location, Memory, Root};

/// What is known of a value that may have unset bits.
#[derive(Clone)]
pub(super) struct Unset {
    mask: Value,
    /// A use only compares the mask with 0, so it is not widened until that is needed.
    extension: Extension,
    source: Source,
}

#[derive(Clone, Copy)]
enum Extension {
    Zeros,
    Sign,
    /// Any unset bit spoils all the others, as in a conversion to `double`.
    All,
}

/// Where a value comes from. An *origin* is a number from which a report finds the read that
/// first copied the unset bits: see [`Op::Note`].
#[derive(Clone)]
pub(super) enum Source {
    Memory(PlaceId, Memory),
    /// A plain local, which holds a copy.
    Local(LocalId, Span),
    /// The expression here, whose origin has been computed.
    Expression(Span, Value),
}

impl Unset {
    pub fn new(mask: Value, source: Source) -> Unset {
        let extension = Extension::Zeros;
        Unset {
            mask,
            extension,
            source,
        }
    }
}

/// Whether an expression may have a mask, to judge by its form.
pub(super) fn is_copy(program: &Program, mut id: ValueId) -> bool {
    loop {
        match program[id].kind {
            ValueKind::Convert(_, operand)
            | ValueKind::Unary(UnaryOperator::Complement, operand)
            | ValueKind::Binary(BinaryOperator::Comma, _, operand)
            | ValueKind::Assign(_, operand) => id = operand,
            ValueKind::Binary(operator, ..) => return moves_bits(operator),
            ValueKind::Update(update) => return moves_bits(program[update].operator),
            ValueKind::Integer(_) | ValueKind::Float(_) | ValueKind::Unary(..) => return false,
            ValueKind::LongDouble(_) => return false,
            ValueKind::Address(_) | ValueKind::Decay(_) | ValueKind::Function(_) => return false,
            _ => return true,
        }
    }
}

pub(super) fn moves_bits(operator: BinaryOperator) -> bool {
    operator.is_bitwise() || operator.is_shift()
}

impl Lowering<'_, '_> {
    /// The value of this node is used.
    pub(crate) fn check_set(&mut self, id: ValueId) {
        if let Some(unset) = self.checks.unset.remove(&id) {
            self.check_use(unset);
        }
    }

    pub(super) fn check_use(&mut self, unset: Unset) {
        let (span, declared) = match unset.source {
            Source::Memory(place, ref memory) => {
                return self.check_memory(unset.mask, place, memory);
            }
            Source::Local(local, span) => (span, self.program[local].span),
            Source::Expression(span, _) => (span, Span::NOWHERE),
        };
        let site = Site {
            declared,
            ..Site::new(SiteKind::UnsetCopy, span, span)
        };
        let origin = self.origin(&unset);
        self.emit_check(unset.mask, site, &[origin]);
        if let Source::Local(local, _) = unset.source {
            self.learn_from_use(local, unset.mask);
        }
    }

    fn check_memory(&mut self, mask: Value, place: PlaceId, memory: &Memory) {
        let span = self.program[place].span;
        let mut site = match memory.root {
            Root::Pointer(root) => {
                Site::new(SiteKind::UnsetThroughPointer, span, self.pointer_span(root))
            }
            _ => Site {
                declared: self.declaration_of(place),
                ..Site::new(SiteKind::Unset, span, span)
            },
        };
        self.describe_elements(&mut site, place, memory);
        let values = [memory.base, self.offset_of(memory)];
        match self.program[place].kind {
            // The value of the variable itself means nothing.
            PlaceKind::Local(_) | PlaceKind::Global(_) => self.emit_check(mask, site, &values),
            _ => self.check(mask, site, &values),
        }
    }

    /// Node `id` has just read `place`.
    pub(crate) fn track_read(
        &mut self,
        id: ValueId,
        place: PlaceId,
        location: &Location,
        value: Value,
    ) {
        if !self.checked {
            return;
        }
        let unset = match (self.plain_local(location), location) {
            (Some(local), _) => self.read_local(local, self.program[place].span),
            (_, Location::Memory(memory)) => self.read_shadow(place, memory),
            (_, Location::Variable(..)) => None,
        };
        self.checks.unset.extend(unset.map(|unset| (id, unset)));
        self.show(&self.program[place], value);
    }

    /// The value of node `id` is about to be stored.
    pub(crate) fn track_write(&mut self, id: ValueId, location: &Location) {
        let unset = self.checks.unset.get(&id).cloned();
        self.write_mask(location, unset);
    }

    /// The same, in a place that is known to be set unless the value has a mask.
    pub(crate) fn track_update(&mut self, id: ValueId, location: &Location) {
        if self.checks.unset.contains_key(&id) {
            self.track_write(id, location);
        }
    }

    pub(crate) fn track_set(&mut self, location: &Location) {
        self.write_mask(location, None);
    }

    pub(super) fn write_mask(&mut self, location: &Location, unset: Option<Unset>) {
        match (self.plain_local(location), location) {
            _ if !self.checked => {}
            // A stepper reads the shadow of every variable.
            (Some(local), Location::Memory(memory)) if self.unit.options.stepping => {
                self.write_shadow(memory, unset.clone());
                self.write_local(local, unset);
            }
            (Some(local), _) => self.write_local(local, unset),
            (_, Location::Memory(memory)) => self.write_shadow(memory, unset),
            (_, Location::Variable(..)) => {}
        }
    }

    /// Node `id` has the same unset bits as `operand`.
    pub(crate) fn track_same(&mut self, id: ValueId, operand: ValueId) {
        let unset = self.checks.unset.remove(&operand);
        self.checks.unset.extend(unset.map(|unset| (id, unset)));
    }

    pub(crate) fn track_conversion(
        &mut self,
        id: ValueId,
        operand: ValueId,
        from: TypeId,
        to: TypeId,
    ) {
        let Some(mut unset) = self.checks.unset.remove(&operand) else {
            return;
        };
        let is_float = |ty| self.types.is_floating(ty);
        if is_float(from) || is_float(to) || to.unqualified() == TypeId::BOOL {
            unset.extension = Extension::All;
        } else if !matches!(unset.extension, Extension::All) {
            unset.mask = self.mask(&unset, from);
            if self.mask_type(to).bytes() < self.mask_type(from).bytes() {
                unset.mask = self.mask(&unset, to);
            }
            unset.extension = match self.types.is_signed(from) {
                true => Extension::Sign,
                false => Extension::Zeros,
            };
        }
        self.checks.unset.insert(id, unset);
    }

    /// Comes as soon as the first operand is there.
    pub(crate) fn check_first_operand(&mut self, operation: &Operation, first: ValueId) {
        match moves_bits(operation.operator) {
            true => self.track_same(operation.node, first),
            false => self.check_set(first),
        }
    }

    /// A bit of the result is set if the set bits of the operands decide it.
    pub(super) fn track_operation(&mut self, operation: &Operation, left: Value, right: Value) {
        use BinaryOp::{And, Or};
        let &Operation {
            node,
            operator,
            ty,
            second,
        } = operation;
        if !operator.is_bitwise() {
            self.check_set(second);
        }
        let [first, second] = [node, second].map(|id| self.checks.unset.remove(&id));
        let op = |this: &Self| integer_op(operator, this.types.is_signed(ty));
        let unset = match (first, second, [right, left]) {
            (None, None, _) => return,
            (Some(one), None, [other, _]) | (None, Some(one), [_, other]) => {
                let mask = self.mask(&one, ty);
                let mask = match op(self) {
                    shift if operator.is_shift() => self.binary(shift, mask, other),
                    op => self.undecided_bits(op, mask, other),
                };
                Unset::new(mask, one.source)
            }
            (Some(first), Some(second), _) => {
                let masks = [&first, &second].map(|unset| self.mask(unset, ty));
                let both = self.binary(And, masks[0], masks[1]);
                let from_first = self.undecided_bits(op(self), masks[0], right);
                let from_second = self.undecided_bits(op(self), masks[1], left);
                let mut mask = self.binary(Or, from_first, from_second);
                if operator != BinaryOperator::BitXor {
                    mask = self.binary(Or, mask, both);
                }
                let [one, other] = [&first, &second].map(|unset| self.origin(unset));
                let origin = self.emit(Op::Select(from_second, other, one), Type::POINTER);
                Unset::new(mask, Source::Expression(self.program[node].span, origin))
            }
        };
        self.checks.unset.insert(node, unset);
    }

    /// A 0 in the other operand decides `&`, and a 1 decides `|`.
    fn undecided_bits(&mut self, op: BinaryOp, mask: Value, other: Value) -> Value {
        let undecided = match op {
            BinaryOp::And => other,
            BinaryOp::Or => self.unary(UnaryOp::Not, self.type_of(other), other),
            _ => return mask,
        };
        self.binary(BinaryOp::And, mask, undecided)
    }

    /// An arm of a `?:` ends here.
    pub(crate) fn track_arm(&mut self) {
        self.checks.arm_ends.push(self.builder.current_block());
    }

    /// A `?:` has the unset bits of the arm that ran.
    pub(crate) fn track_choice(&mut self, id: ValueId, arms: [ValueId; 2]) {
        let ends = self
            .checks
            .arm_ends
            .split_off(self.checks.arm_ends.len() - 2);
        let arms = arms.map(|arm| self.checks.unset.remove(&arm));
        if arms.iter().all(Option::is_none) {
            return;
        }
        let (node, here) = (&self.program[id], self.builder.current_block());
        let variables = self.new_mask_variables(node.ty);
        for (end, unset) in ends.into_iter().zip(arms) {
            self.builder.switch_to(end);
            let values = self.mask_and_origin(unset.as_ref(), node.ty);
            self.set_all(variables, values);
        }
        self.builder.switch_to(here);
        let [mask, origin] = variables.map(|variable| self.get(variable));
        let unset = Unset::new(mask, Source::Expression(node.span, origin));
        self.checks.unset.insert(id, unset);
    }

    /// The value for an assignment. `table[i] = m >= base ? m - base : 0` adjusts a whole table,
    /// with its unused entries. So a `?:` that only computes with plain locals, and is stored in
    /// an element or a field, uses none of them: its result is unset if its condition was.
    pub(crate) fn assigned_value(&mut self, target: &Location, id: ValueId) -> Value {
        let mut choice = id;
        while let ValueKind::Convert(_, operand) = self.program[choice].kind {
            choice = operand;
        }
        let (mut tested, mut others) = (Vec::new(), Vec::new());
        let is_adjustment = self.checked
            && self.plain_local(target).is_none()
            && matches!(self.program[choice].kind, ValueKind::Conditional { condition, then, otherwise }
                if self.list_locals(condition, &mut tested, 3)
                    && self.list_locals(then, &mut others, 3)
                    && self.list_locals(otherwise, &mut others, 3));
        if !is_adjustment {
            return self.copied(id);
        }
        let masks = Vec::from_iter(
            tested
                .iter()
                .filter_map(|&(local, span)| self.read_local(local, span)),
        );
        let fork = self.track_fork();
        tested
            .iter()
            .for_each(|&(local, _)| self.assume_no_mask(local));
        let (value, node) = (self.copied(id), &self.program[id]);
        self.track_join(fork);
        for mut unset in masks {
            unset.extension = Extension::All;
            let [mut mask, mut origin] = self.mask_and_origin(Some(&unset), node.ty);
            if let Some(rest) = self.checks.unset.remove(&id) {
                let [other_mask, other] = self.mask_and_origin(Some(&rest), node.ty);
                origin = self.emit(Op::Select(mask, origin, other), Type::POINTER);
                mask = self.binary(BinaryOp::Or, mask, other_mask);
            }
            let unset = Unset::new(mask, Source::Expression(node.span, origin));
            self.checks.unset.insert(id, unset);
        }
        value
    }

    /// False unless the expression is a short sum or comparison of constants and plain locals.
    fn list_locals(&self, id: ValueId, locals: &mut Vec<(LocalId, Span)>, depth: u32) -> bool {
        use BinaryOperator::{Add, Subtract};
        match self.program[id].kind {
            ValueKind::Integer(_) | ValueKind::Float(_) => true,
            ValueKind::Load(place) => match self.program[place].kind {
                PlaceKind::Local(local) if self.is_plain(local) => {
                    locals.push((local, self.program[place].span));
                    true
                }
                _ => false,
            },
            _ if depth == 0 => false,
            ValueKind::Convert(_, operand) => self.list_locals(operand, locals, depth - 1),
            ValueKind::Binary(operator, first, second) => {
                (operator.is_comparison() || matches!(operator, Add | Subtract))
                    && self.list_locals(first, locals, depth - 1)
                    && self.list_locals(second, locals, depth - 1)
            }
            _ => false,
        }
    }

    /// The mask and the origin to keep for a value of type `ty`. Both are 0 if it is surely set.
    pub(super) fn mask_and_origin(&mut self, unset: Option<&Unset>, ty: TypeId) -> [Value; 2] {
        match unset {
            Some(unset) => [self.mask(unset, ty), self.origin(unset)],
            None => [self.int(self.mask_type(ty), 0), self.long(0)],
        }
    }

    pub(super) fn mask_type(&self, ty: TypeId) -> Type {
        Type::integer(self.machine_type(ty).bytes().into()).unwrap_or(Type::I64)
    }

    fn mask(&mut self, unset: &Unset, ty: TypeId) -> Value {
        let to = self.mask_type(ty);
        match unset.extension {
            Extension::Zeros => self.resize(unset.mask, to, false),
            Extension::Sign => self.resize(unset.mask, to, true),
            Extension::All => {
                let any = self.compare_with(Condition::NotEqual, unset.mask, 0);
                let any = self.resize(any, to, false);
                self.unary(UnaryOp::Negate, to, any)
            }
        }
    }

    fn origin(&mut self, unset: &Unset) -> Value {
        match unset.source {
            Source::Memory(place, ref memory) => {
                let span = self.program[place].span;
                let mut site = Site::new(SiteKind::Copy, span, span);
                if !matches!(memory.root, Root::Pointer(_)) {
                    site.declared = self.declaration_of(place);
                }
                let site = self.add_site(site);
                self.address(Op::Site(site))
            }
            Source::Local(local, _) => self.origin_of_local(local),
            Source::Expression(_, origin) => origin,
        }
    }
}
