//! Where each pointer comes from.
//!
//! C lets a program reach only the object that a pointer was made from, however much it adds to
//! it. So every pointer has a *root*: the address of a global or slot, a parameter, or some value
//! that says nothing, such as one loaded from memory.

use cranelift_entity::EntityRef;

use super::Cfg;
use crate::{BinaryOp, Function, Op, Type, UnaryOp, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Origin {
    pub root: Value,
    /// Whether it points into the shadow of the root's object.
    pub shadow: bool,
}

pub(crate) struct Roots {
    /// `None` for a value that is its own root, or is still to be seen.
    origins: Vec<Option<Origin>>,
}

/// How a function uses a pointer, other than to reach memory or to make another pointer.
#[derive(Clone, Copy)]
pub(crate) enum Handover {
    /// To a call, whose callee decides the rest.
    Argument { call: Value, index: usize },
    /// Stored, returned, computed with or mixed with others: it can no longer be followed.
    Lost,
}

impl Roots {
    pub fn of(function: &Function, cfg: &Cfg) -> Roots {
        let mut roots = Roots {
            origins: vec![None; function.nodes.len()],
        };
        while roots.improve(function, cfg) {}
        roots
    }

    pub fn origin(&self, value: Value) -> Origin {
        let known = self.origins.get(value.index()).copied().flatten();
        known.unwrap_or(Origin {
            root: value,
            shadow: false,
        })
    }

    pub fn root(&self, value: Value) -> Value {
        self.origin(value).root
    }

    /// One round, which hopes that the arguments still to be seen will agree with the others.
    /// Returns whether that hope failed for some parameter, which is then a root for good.
    fn improve(&mut self, function: &Function, cfg: &Cfg) -> bool {
        let is_pointer = |value: &&Value| function.type_of(**value) == Type::POINTER;
        for &block in &cfg.order {
            let data = &function.blocks[block];
            for (index, &parameter) in data
                .parameters
                .iter()
                .enumerate()
                .filter(|(_, value)| is_pointer(value))
            {
                let seen = cfg
                    .incoming(block)
                    .iter()
                    .filter(|edge| cfg.rank(edge.from) < cfg.rank(block));
                if self.origins[parameter.index()].is_none_or(|origin| origin.root != parameter) {
                    let arguments = seen.map(|&edge| function.edge(edge).arguments[index]);
                    self.origins[parameter.index()] = Some(self.mix(parameter, arguments));
                }
            }
            for &value in data.body.iter().filter(is_pointer) {
                self.origins[value.index()] = self.derive(function, value);
            }
        }
        let mut failed = false;
        for &block in cfg.order.iter().filter(|&&block| cfg.starts_cycle(block)) {
            for (index, &parameter) in function.blocks[block].parameters.iter().enumerate() {
                let hoped = self.origin(parameter);
                let agrees = |&edge| self.root(function.edge(edge).arguments[index]) == hoped.root;
                if hoped.root != parameter && !cfg.incoming(block).iter().all(agrees) {
                    self.origins[parameter.index()] = Some(Origin {
                        root: parameter,
                        ..hoped
                    });
                    failed = true;
                }
            }
        }
        failed
    }

    fn mix(&self, value: Value, choices: impl IntoIterator<Item = Value>) -> Origin {
        let mut origins = choices.into_iter().map(|choice| self.origin(choice));
        let Some(first) = origins.next() else {
            return Origin {
                root: value,
                shadow: false,
            };
        };
        if origins.all(|other| other == first) {
            first
        } else {
            Origin {
                root: value,
                ..first
            }
        }
    }

    fn derive(&self, function: &Function, value: Value) -> Option<Origin> {
        Some(match function.op(value) {
            Op::Unary(UnaryOp::Shadow, address) => Origin {
                root: self.root(address),
                shadow: true,
            },
            Op::Select(_, then, otherwise) => self.mix(value, [then, otherwise]),
            op => self.origin(source(op)?),
        })
    }

    /// Calls `visit` with the root of each value that `function` hands over.
    pub fn for_each_handover(
        &self,
        function: &Function,
        cfg: &Cfg,
        mut visit: impl FnMut(Value, Handover),
    ) {
        let mut hand = |value: Value, how| {
            if function.type_of(value) == Type::POINTER {
                visit(self.root(value), how);
            }
        };
        for &block in &cfg.order {
            let data = &function.blocks[block];
            for &value in &data.body {
                self.instruction_handovers(function, value, &mut hand);
            }
            data.exit
                .operand()
                .filter(|_| data.edges.is_empty())
                .into_iter()
                .for_each(|value| hand(value, Handover::Lost));
            for edge in &data.edges {
                for (&argument, &parameter) in edge
                    .arguments
                    .iter()
                    .zip(&function.blocks[edge.to].parameters)
                {
                    if self.root(argument) != self.root(parameter) {
                        hand(argument, Handover::Lost);
                    }
                }
            }
        }
    }

    fn instruction_handovers(
        &self,
        function: &Function,
        value: Value,
        hand: &mut impl FnMut(Value, Handover),
    ) {
        match function.op(value) {
            Op::Store { value: stored, .. } | Op::Binary(BinaryOp::PointerAdd, _, stored) => {
                hand(stored, Handover::Lost)
            }
            Op::Call { arguments, .. } => {
                for (index, &argument) in function.list(arguments).iter().enumerate() {
                    hand(argument, Handover::Argument { call: value, index });
                }
            }
            Op::Select(..) if self.root(value) != value => {}
            Op::Load { .. }
            | Op::Copy { .. }
            | Op::Fill { .. }
            | Op::Compare(..)
            | Op::Check { .. }
            | Op::Keep { .. }
            | Op::Note { .. } => {}
            Op::Outside { .. } | Op::ObjectSize(..) | Op::Close(_) => {}
            Op::Unary(UnaryOp::Shadow | UnaryOp::ObjectOffset, _) => {}
            op if source(op).is_some() => {}
            _ => function.for_each_operand(value, |operand| hand(operand, Handover::Lost)),
        }
    }
}

/// The pointer that `op` makes another pointer to the same object from.
fn source(op: Op) -> Option<Value> {
    match op {
        Op::Binary(BinaryOp::PointerAdd | BinaryOp::Tag, pointer, _)
        | Op::Unary(UnaryOp::Untag, pointer)
        | Op::Open {
            address: pointer, ..
        }
        | Op::Narrow { pointer, .. }
        | Op::Widen { pointer, .. } => Some(pointer),
        _ => None,
    }
}
