//! Chooses the instructions for jumps, branches and calls.

use atomc_ir::{Block, Condition, Edge, Exit, Op, Parameter, SignatureId, Value};
use cranelift_entity::EntityRef;

use super::Selector;
use crate::code::instruction::Instruction::{self, *};
use crate::code::instruction::{self as shape, Detail, Register, Target};

impl Selector<'_> {
    /// Each edge gets a piece of code that passes its arguments. Most of those pieces end up empty.
    pub(super) fn exit(&mut self, block: Block) {
        let data = &self.function.blocks[block];
        let labels = Vec::from_iter(data.edges.iter().map(|_| self.new_label()));
        match &data.exit {
            Exit::Unreachable => self.emit(Unreachable(shape::Bare {})),
            Exit::Return(value) => {
                let value = value.map_or(self.frame, |it| self.register(it));
                self.emit(Return(shape::Single { value }));
            }
            Exit::Jump => {}
            &Exit::Branch(test) => {
                let branch = self.branch(test, labels[1]).negated();
                self.emit(branch.expect("a branch"));
            }
            Exit::Switch(value, cases) => {
                let mut cases =
                    Box::from_iter(cases.iter().zip(&labels[1..]).map(|(&a, &b)| (a, b)));
                cases.sort_unstable();
                let (value, target) = (self.register(*value), labels[0]);
                self.emit_with(
                    Switch(shape::Switch { value, target }),
                    Detail::Cases(cases),
                );
            }
        }
        for (edge, label) in data.edges.iter().zip(labels) {
            self.place_label(label);
            self.follow(edge);
        }
    }

    fn branch(&mut self, test: Value, target: Target) -> Instruction {
        let make = |condition| match condition {
            Condition::Equal => Some(IfEqual as fn(shape::Branch) -> Instruction),
            Condition::NotEqual => Some(IfNotEqual as _),
            Condition::SignedLess => Some(IfLess as _),
            Condition::SignedLessOrEqual => Some(IfLessOrEqual as _),
            Condition::UnsignedLess => Some(IfBelow as _),
            Condition::UnsignedLessOrEqual => Some(IfBelowOrEqual as _),
            Condition::FloatLess => Some(IfDoubleLess as _),
            Condition::FloatLessOrEqual => Some(IfDoubleLessOrEqual as _),
            _ => None,
        };
        let (make, [left, right]) = match self.function.op(test) {
            Op::Compare(condition, left, right) if let Some(make) = make(condition) => {
                (make, self.comparable([left, right]))
            }
            _ => (IfNotEqual as _, [self.register(test), self.constant(0)]),
        };
        make(shape::Branch {
            left,
            right,
            target,
        })
    }

    /// All the parameters change at once, so an argument that is one of them is saved first.
    fn follow(&mut self, edge: &Edge) {
        let parameters = self.function.blocks[edge.to].parameters.iter();
        let parameters = Vec::from_iter(parameters.map(|&it| self.register(it)));
        let mut sorted = parameters.clone();
        sorted.sort_unstable();
        let mut moves = Vec::new();
        for (&to, &argument) in parameters.iter().zip(&edge.arguments) {
            let from = match self.register(argument) {
                from if from == to => continue,
                from if sorted.binary_search(&from).is_ok() => self.apply(Move, from),
                from => from,
            };
            moves.push(Move(shape::Unary { to, from }));
        }
        (moves.into_iter()).for_each(|it| self.push(it, Detail::None, true));
        let target = edge.to.index() as Target;
        self.emit(Jump(shape::Jump { target }));
    }

    pub(super) fn call(&mut self, callee: Value, id: SignatureId, values: &[Value]) -> Register {
        let signature = &self.declarations.signatures[id];
        let mut arguments = Box::from_iter(values.iter().map(|&it| self.register(it)));
        let given = arguments.iter_mut().rev();
        for (argument, parameter) in given.zip(signature.parameters.iter().rev()) {
            if let Parameter::Aggregate(aggregate) = parameter {
                let offset = self.reserve(aggregate.size, aggregate.align);
                let (copy, size) = (self.frame_address(offset), self.constant(aggregate.size));
                self.write_span(Copy, [copy, *argument, size]);
                *argument = copy;
            }
        }
        let (to, detail) = (self.fresh(), Detail::Call(id, arguments));
        if let Op::Function(callee) = self.function.op(callee)
            && self.module.bodies[callee].is_some()
            && self.declarations.functions[callee].signature == id
        {
            self.emit_with(Call(shape::Call { to, callee }), detail);
            return to;
        }
        let callee = self.register(callee);
        self.emit_with(CallAddress(shape::CallAddress { to, callee }), detail);
        // The callee may have another type than the caller thinks.
        self.wrap(to, signature.result_type())
    }
}
