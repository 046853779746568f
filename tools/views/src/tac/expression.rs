//! Expressions: for their value, or as jumping code for their truth.

use std::slice;

use super::{Operand, Translator};
use atomc_sema::tree::{
    BinaryOperator, Conversion, PlaceId, UnaryOperator, Update, ValueId, ValueKind,
};
use atomc_sema::types::TypeId;

impl Translator<'_> {
    pub(super) fn value(&mut self, top: ValueId) -> Operand {
        let (bottom, spine) = self.program.left_spine(top);
        let mut left = self.at(self.program[bottom].span, |this| this.operand(bottom));
        for id in spine {
            let node = self.program[id];
            left = self.at(node.span, |this| match node.kind {
                ValueKind::Convert(conversion, _) => this.convert(left, conversion, node.ty),
                ValueKind::Binary(operator, first, second) => {
                    this.binary(operator, (left, this.program[first].ty), second)
                }
                _ => unreachable!("a spine has no other nodes"),
            });
        }
        left
    }

    /// An index, without its widening to the size of an address.
    pub(super) fn index(&mut self, index: ValueId) -> Operand {
        let types = &self.program.types;
        match self.program[index].kind {
            ValueKind::Convert(Conversion::Integer, narrow)
                if types.size(self.program[narrow].ty) <= types.size(self.program[index].ty) =>
            {
                self.value(narrow)
            }
            _ => self.value(index),
        }
    }

    fn operand(&mut self, id: ValueId) -> Operand {
        let (program, ty) = (self.program, self.program[id].ty);
        match program[id].kind {
            ValueKind::Integer(value) if program.types.is_signed(ty) => Operand::fixed(value),
            ValueKind::Integer(value) => Operand::fixed(value as u64),
            ValueKind::LongDouble(id) => Operand::fixed(self.program[id].to_string()),
            ValueKind::Float(value) => Operand::fixed(format!("{value:?}")),
            ValueKind::Function(function) => {
                Operand::fixed(self.interner.name(program[function].name))
            }
            ValueKind::Load(place) => {
                let location = self.place(place);
                self.load(&location, program.bit_field(place))
            }
            ValueKind::Address(place) | ValueKind::Decay(place) => self.address(place),
            ValueKind::Unary(UnaryOperator::Negate, operand) => self.apply("neg", &[operand]),
            ValueKind::Unary(UnaryOperator::Complement, operand) => self.apply("compl", &[operand]),
            ValueKind::Unary(UnaryOperator::Not, operand) => self.apply("not", &[operand]),
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => self.choose(condition, then, otherwise),
            ValueKind::Assign(place, value) => self.assign(place, value),
            ValueKind::Update(update) => self.update(program[update], program[update].yields_old),
            ValueKind::Call { callee, arguments } => {
                self.call(callee, &program[arguments], !ty.is_void())
            }
            ValueKind::Statement(block) => {
                self.statement(block);
                Operand::fixed("void")
            }
            ValueKind::SizeOf(measured) => self.size_of(measured),
            ValueKind::Atomic(_, operands) => self.apply("atomic", &program[operands]),
            ValueKind::VaStart(list) => self.apply("va_start", &[list]),
            ValueKind::VaArg(list) => self.apply("va_arg", &[list]),
            ValueKind::VaCopy { to, from } => self.apply("va_copy", &[to, from]),
            ValueKind::Error | ValueKind::Convert(..) | ValueKind::Binary(..) => {
                unreachable!("not at the bottom of a correct program's spine")
            }
        }
    }

    /// An expression whose value nobody wants.
    pub(super) fn effect(&mut self, id: ValueId) {
        let program = self.program;
        self.at(program[id].span, |this| match program[id].kind {
            ValueKind::Update(update) => this.update(program[update], false),
            ValueKind::Call { callee, arguments } => this.call(callee, &program[arguments], false),
            _ => this.value(id),
        });
    }

    fn values(&mut self, values: &[ValueId]) -> Vec<Operand> {
        let mut operands = Vec::new();
        for &value in values {
            let operand = self.keeping(&mut operands, |this| this.value(value));
            operands.push(operand);
        }
        operands
    }

    fn apply(&mut self, operation: &str, values: &[ValueId]) -> Operand {
        let operands = self.values(values);
        self.compute(
            operation,
            &operands.iter().map(|each| &*each.text).collect::<Vec<_>>(),
        )
    }

    fn convert(&mut self, value: Operand, conversion: Conversion, to: TypeId) -> Operand {
        match conversion {
            Conversion::Pointer | Conversion::ToVoid => value,
            _ => {
                let name = self.program.types.describe(to.unqualified(), self.interner);
                self.compute(&format!("({name})"), &[&value.text])
            }
        }
    }

    fn binary(
        &mut self,
        operator: BinaryOperator,
        left: (Operand, TypeId),
        second: ValueId,
    ) -> Operand {
        use BinaryOperator::*;
        let (mut left, left_type) = left;
        let translate = match operator {
            And | Or => return self.short_circuit(operator == Or, &left, second),
            Comma => return self.value(second),
            PointerAdd | PointerSubtract => Self::index,
            _ => Self::value,
        };
        let right = self.keeping(slice::from_mut(&mut left), |this| translate(this, second));
        match operator {
            AddPointer => self.arithmetic(PointerAdd, right, left, self.program[second].ty),
            _ => self.arithmetic(operator, left, right, left_type),
        }
    }

    fn arithmetic(
        &mut self,
        operator: BinaryOperator,
        left: Operand,
        right: Operand,
        ty: TypeId,
    ) -> Operand {
        let element = self.program.types.pointee(ty).unwrap_or(ty);
        let right = match operator {
            BinaryOperator::PointerAdd | BinaryOperator::PointerSubtract => {
                self.scaled(right, element)
            }
            _ => right,
        };
        let result = self.compute(mnemonic(operator), &[&left.text, &right.text]);
        if operator != BinaryOperator::PointerDifference {
            return result;
        }
        let size = self.size_of(element);
        self.compute("div", &[&result.text, &size.text])
    }

    /// `&&` or `||` for its value. `decided` is the result when the left operand settles it.
    fn short_circuit(&mut self, decided: bool, left: &Operand, right: ValueId) -> Operand {
        let (result, end) = (self.compute("mov", &[bit(decided)]), self.label());
        self.write(if decided { "jnz" } else { "jz" }, &[&left.text, &end]);
        self.jump_if(right, decided, &end);
        self.write("mov", &[bit(!decided), &result.text]);
        self.put_label(&end);
        result
    }

    fn choose(&mut self, condition: ValueId, then: ValueId, otherwise: ValueId) -> Operand {
        let (result, other, end) = (self.temporary(), self.label(), self.label());
        self.jump_if(condition, false, &other);
        self.arm(then, &result);
        self.write("jmp", &[&end]);
        self.put_label(&other);
        self.arm(otherwise, &result);
        self.put_label(&end);
        result
    }

    fn arm(&mut self, arm: ValueId, result: &Operand) {
        let value = self.value(arm);
        if !self.program[arm].ty.is_void() {
            self.write("mov", &[&value.text, &result.text]);
        }
    }

    fn assign(&mut self, place: PlaceId, value: ValueId) -> Operand {
        let (mut location, bits) = (self.place(place), self.program.bit_field(place));
        let value = self.keeping(location.operands(), |this| this.value(value));
        self.store(&value, &location, bits);
        if bits.is_some() {
            self.load(&location, bits)
        } else {
            value
        }
    }

    fn update(&mut self, update: Update, yields_old: bool) -> Operand {
        let (types, bits) = (&self.program.types, self.program.bit_field(update.place));
        let (ty, wide) = (
            self.program[update.place].ty.unqualified(),
            update.computation,
        );
        let mut location = self.place(update.place);
        let operand = self.keeping(location.operands(), |this| this.value(update.operand));
        let mut old = self.load(&location, bits);
        if yields_old {
            old = self.compute("mov", &[&old.text]);
        }
        let convert = |this: &mut Self, value, from, to| match from == to {
            true => value,
            false => this.convert(value, Conversion::between(types, from, to), to),
        };
        let widened = convert(self, old.clone(), ty, wide);
        let computed = self.arithmetic(update.operator, widened, operand, ty);
        let new = convert(self, computed, wide, ty);
        self.store(&new, &location, bits);
        if yields_old { old } else { new }
    }

    fn call(&mut self, callee: ValueId, arguments: &[ValueId], wants_result: bool) -> Operand {
        let operands = self.values(&[&[callee], arguments].concat());
        for argument in &operands[1..] {
            self.write("param", &[&argument.text]);
        }
        self.calls += 1;
        let call = [&*operands[0].text, &arguments.len().to_string()];
        if wants_result {
            return self.compute("call", &call);
        }
        self.write("call", &call);
        Operand::fixed("void")
    }

    /// Jumps to `target` if the truth of `condition` is `when`, and otherwise falls through.
    pub(super) fn jump_if(&mut self, condition: ValueId, when: bool, target: &str) {
        use BinaryOperator::{And, Or};
        // Going down a chain of `&&` and `||`, each right operand waits for its turn, perhaps
        // with a label to follow it, to which the left operand skips.
        let (mut first, mut when, mut target) = (condition, when, target.to_owned());
        let mut waiting = Vec::new();
        while let ValueKind::Binary(operator @ (And | Or), left, right) = self.program[first].kind {
            let skip = (when != (operator == Or)).then(|| self.label());
            waiting.push((right, when, target.clone(), skip.clone()));
            (first, when, target) = (left, operator == Or, skip.unwrap_or(target));
        }
        self.at(self.program[first].span, |this| {
            this.test(first, when, &target)
        });
        for (right, when, target, skip) in waiting.into_iter().rev() {
            self.jump_if(right, when, &target);
            skip.inspect(|label| self.put_label(label));
        }
    }

    fn test(&mut self, condition: ValueId, when: bool, target: &str) {
        match self.program[condition].kind {
            ValueKind::Unary(UnaryOperator::Not, operand) => self.jump_if(operand, !when, target),
            ValueKind::Binary(operator, left, right) if let Some(opposite) = opposite(operator) => {
                let operands = self.values(&[left, right]);
                let jump = match (when, self.program.types.is_floating(self.program[left].ty)) {
                    (true, _) => format!("j{}", mnemonic(operator)),
                    (false, false) => format!("j{}", mnemonic(opposite)),
                    // Where a NaN may be, "not less" differs from "greater or equal".
                    (false, true) => format!("jnot{}", mnemonic(operator)),
                };
                self.write(&jump, &[&operands[0].text, &operands[1].text, target]);
            }
            _ => {
                let value = self.value(condition);
                self.write(if when { "jnz" } else { "jz" }, &[&value.text, target]);
            }
        }
    }
}

fn bit(truth: bool) -> &'static str {
    if truth { "1" } else { "0" }
}

fn opposite(comparison: BinaryOperator) -> Option<BinaryOperator> {
    use BinaryOperator::*;
    let pairs = [
        (Equal, NotEqual),
        (Less, GreaterEqual),
        (Greater, LessEqual),
    ];
    let mut both_ways = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
    both_ways.find_map(|(from, to)| (from == comparison).then_some(to))
}

fn mnemonic(operator: BinaryOperator) -> &'static str {
    use BinaryOperator::*;
    match operator {
        Add | PointerAdd | AddPointer => "add",
        Complex => "complex",
        Subtract | PointerSubtract | PointerDifference => "sub",
        Multiply => "mult",
        Divide => "div",
        Remainder => "mod",
        BitAnd => "and",
        BitOr => "or",
        BitXor => "xor",
        ShiftLeft => "shl",
        ShiftRight => "shr",
        Equal => "eq",
        NotEqual => "ne",
        Less => "lt",
        LessEqual => "le",
        Greater => "gt",
        GreaterEqual => "ge",
        And | Or | Comma => unreachable!("these are control flow, not instructions"),
    }
}
