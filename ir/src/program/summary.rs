//! A function as the others see it.

use crate::analysis::{Cfg, Handover, Loops, Roots, sound_opens};
use crate::program::Constant;
use crate::{Declarations, Function, FunctionId, GlobalId, Op, SignatureId, Value};

#[derive(Clone, Default)]
pub(crate) struct Summary {
    /// Roughly, in machine instructions.
    pub size: usize,
    pub frame_size: u64,
    pub has_loop: bool,
    /// Whether it may wait for other threads, and so let them change anything.
    pub has_atomic: bool,

    pub calls: Vec<CallSite>,
    /// The functions that it uses other than by calling them.
    pub addresses_taken: Vec<FunctionId>,
    /// The pointers that it lets go where they cannot be followed.
    pub lost: Vec<Source>,
    /// The pointers that it stores through.
    pub written: Vec<Source>,
}

#[derive(Clone)]
pub(crate) struct CallSite {
    /// `None` through a pointer, or with a signature other than the function's own.
    pub callee: Option<FunctionId>,
    pub signature: SignatureId,
    pub in_loop: bool,
    pub arguments: Vec<Passed>,
}

/// The root of a pointer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Global(GlobalId),
    Parameter(usize),
    Slot,
    Unknown,
}

#[derive(Clone, Copy)]
pub(crate) struct Passed {
    pub source: Source,
    pub exactly: Exactly,
}

#[derive(Clone, Copy)]
pub(crate) enum Exactly {
    Constant(Constant),
    Parameter(usize),
    /// A tagged pointer to the start of a live local object of this size.
    Local(u64),
    Unknown,
}

impl Summary {
    pub fn of(function: &Function, declarations: &Declarations) -> Summary {
        let cfg = Cfg::of(function);
        let roots = Roots::of(function, &cfg);
        let is_in_loop = Loops::membership(function, &cfg);
        let reader = Reader {
            function,
            declarations,
            sound_opens: sound_opens(function, &cfg, &roots),
            roots,
        };
        let mut summary = Summary {
            frame_size: function.slots.values().map(|slot| slot.size).sum(),
            has_loop: cfg.has_cycle(),
            ..Summary::default()
        };
        for &block in &cfg.order {
            let data = &function.blocks[block];
            let in_loop = is_in_loop(block);
            data.body
                .iter()
                .for_each(|&value| reader.instruction(&mut summary, value, in_loop));
            data.exit_operands()
                .for_each(|value| reader.note_address(&mut summary, value));
            summary.size += data.edges.len() / 2;
        }
        reader.roots.for_each_handover(function, &cfg, |root, how| {
            if let Handover::Lost = how {
                add(&mut summary.lost, reader.source(root));
            }
        });
        summary
    }
}

fn add(sources: &mut Vec<Source>, source: Source) {
    if source != Source::Slot && sources.last() != Some(&source) {
        sources.push(source);
    }
}

struct Reader<'a> {
    function: &'a Function,
    declarations: &'a Declarations,
    roots: Roots,
    sound_opens: rustc_hash::FxHashSet<Value>,
}

impl Reader<'_> {
    fn instruction(&self, summary: &mut Summary, value: Value, in_loop: bool) {
        let op = self.function.op(value);
        summary.size += usize::from(self.function.has_cost(value));
        match op {
            Op::Call {
                callee,
                signature,
                arguments,
            } => {
                let arguments = self.function.list(arguments);
                let direct = self.declarations.callee(self.function, callee, signature);
                summary.size += arguments.len();
                summary.calls.push(CallSite {
                    callee: direct,
                    signature,
                    in_loop,
                    arguments: arguments
                        .iter()
                        .map(|&argument| self.passed(argument))
                        .collect(),
                });
                if direct.is_some() {
                    return arguments
                        .iter()
                        .for_each(|&argument| self.note_address(summary, argument));
                }
            }
            Op::Store { address: to, .. } | Op::Copy { to, .. } | Op::Fill { to, .. } => {
                add(&mut summary.written, self.source(to));
            }
            Op::Atomic(..) => summary.has_atomic = true,
            // They name a function, but do not let its address go.
            Op::Send { .. } | Op::Receive { .. } => return,
            Op::VaStart(_) | Op::VaArg { .. } => add(&mut summary.written, Source::Unknown),
            _ => {}
        }
        self.function
            .for_each_operand(value, |operand| self.note_address(summary, operand));
    }

    fn note_address(&self, summary: &mut Summary, value: Value) {
        if let Op::Function(id) = self.function.op(value) {
            summary.addresses_taken.push(id);
        }
    }

    fn source(&self, pointer: Value) -> Source {
        let root = self.roots.root(pointer);
        match self.function.op(root) {
            Op::Global(id) => Source::Global(id),
            Op::Slot(_) => Source::Slot,
            _ => self
                .function
                .parameter_index(root)
                .map_or(Source::Unknown, Source::Parameter),
        }
    }

    fn passed(&self, value: Value) -> Passed {
        let function = self.function;
        let exactly = match function.op(value) {
            Op::Open { size, .. } if self.sound_opens.contains(&value) => function
                .as_int(size)
                .map(|size| Exactly::Local(size as u64)),
            Op::Parameter(_) => function.parameter_index(value).map(Exactly::Parameter),
            _ => Constant::of(function, value).map(Exactly::Constant),
        };
        Passed {
            source: self.source(value),
            exactly: exactly.unwrap_or(Exactly::Unknown),
        }
    }
}

impl Declarations {
    /// The function that a call surely runs, if the call has that function's parameters.
    pub(crate) fn callee(
        &self,
        function: &Function,
        callee: Value,
        signature: SignatureId,
    ) -> Option<FunctionId> {
        let Op::Function(id) = function.op(callee) else {
            return None;
        };
        let declaration = &self.functions[id];
        (declaration.signature == signature || declaration.linkage == crate::Linkage::Import)
            .then_some(id)
    }
}
