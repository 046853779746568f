//! Where unset bits can go.
//!
//! Checked code copies the *mask* of a value's unset bits along with the value: into the shadow
//! of a global, to a callee, and back. But most arguments and results are computed, and most
//! globals only ever get such values, so their masks are always 0. The search starts by assuming
//! that of all of them, and goes over the functions until no assumption fails.

use cranelift_entity::{EntityRef, SecondaryMap};

use super::{CallGraph, Facts, Regions};
use crate::analysis::{Cfg, Roots};
use crate::{BinaryOp, Condition, Declarations, Function, FunctionId, Op, Passing, UnaryOp, Value};

/// A round follows a chain of calls to its end, or one more loop, so this is ample for real programs.
const MOST_ROUNDS: usize = 12;

/// What may hold unset bits.
#[derive(Default)]
pub(crate) struct UnsetFlow {
    /// Of the globals. Other memory always may.
    pub regions: Regions,
    /// One bit for each parameter.
    parameters: SecondaryMap<FunctionId, u64>,
    /// The parameters of any function that is called through a pointer.
    indirect: u64,
    results: SecondaryMap<FunctionId, bool>,
}

/// Which values of one function are always 0.
pub(crate) struct Masks<'a> {
    id: FunctionId,
    pub cfg: Cfg,
    roots: Roots,
    facts: &'a Facts,
    may_be_nonzero: Vec<bool>,
}

impl UnsetFlow {
    /// `None` if the search gave up.
    pub fn of<'a>(
        declarations: &Declarations,
        bodies: &SecondaryMap<FunctionId, Option<Function>>,
        graph: &CallGraph,
        facts: &'a Facts,
        whole_program: bool,
    ) -> Option<(UnsetFlow, Vec<(FunctionId, Masks<'a>)>)> {
        let mut flow = UnsetFlow::default();
        let copies_memory = |name: &str| name.ends_with("memcpy") || name.ends_with("memmove");
        if facts.may_be_concurrent || declarations.imports(copies_memory) {
            flow.regions = Regions::ELSEWHERE;
        }
        flow.indirect = if whole_program { 0 } else { u64::MAX };
        let masks = |&id: &FunctionId| Some((id, Masks::new(id, bodies[id].as_ref()?, facts)));
        let mut all = Vec::from_iter(graph.postorder.iter().filter_map(masks));
        for _ in 0..MOST_ROUNDS {
            // Arguments flow down the calls, and results up.
            all.reverse();
            let mut changed = false;
            for (id, masks) in &mut all {
                if graph.nodes[*id].is_exposed {
                    flow.parameters[*id] |= flow.indirect;
                }
                let function = bodies[*id].as_ref().expect("a body");
                if (0..MOST_ROUNDS).all(|_| masks.improve(function, &flow, bodies)) {
                    masks.may_be_nonzero.fill(true);
                }
                changed |= flow.learn(function, masks);
            }
            if !changed {
                return Some((flow, all));
            }
        }
        None
    }

    /// Notes where a function puts masks that may not be 0, and tells whether that is news.
    fn learn(&mut self, function: &Function, masks: &Masks) -> bool {
        let (regions, mut changed) = (self.regions, false);
        for &value in masks
            .cfg
            .order
            .iter()
            .flat_map(|&block| &function.blocks[block].body)
        {
            match function.op(value) {
                Op::Store { address, value, .. } if !masks.is_zero(function, value) => {
                    self.regions |= masks.shadow_regions(function, address);
                }
                Op::Copy { to, from, .. } if !masks.is_clear(function, from, self) => {
                    self.regions |= masks.shadow_regions(function, to);
                }
                Op::Send {
                    callee,
                    passing,
                    values,
                } => {
                    let sent = function.list(values).iter().step_by(2).enumerate();
                    let sent = sent.filter(|&(_, &mask)| !masks.is_zero(function, mask));
                    let bits = sent.fold(0, |bits, (position, _)| bits | 1 << position);
                    let known = match (passing, function.op(callee)) {
                        (Passing::Result, _) => {
                            changed |=
                                bits != 0 && !std::mem::replace(&mut self.results[masks.id], true);
                            continue;
                        }
                        (_, Op::Function(callee)) => &mut self.parameters[callee],
                        _ => &mut self.indirect,
                    };
                    changed |= bits & !*known != 0;
                    *known |= bits;
                }
                _ => {}
            }
        }
        changed || self.regions != regions
    }
}

impl<'a> Masks<'a> {
    fn new(id: FunctionId, function: &Function, facts: &'a Facts) -> Masks<'a> {
        let cfg = Cfg::of(function);
        let mut may_be_nonzero = vec![false; function.nodes.len()];
        for parameter in &function.blocks[Function::ENTRY].parameters {
            may_be_nonzero[parameter.index()] = true;
        }
        Masks {
            id,
            roots: Roots::of(function, &cfg),
            cfg,
            facts,
            may_be_nonzero,
        }
    }

    pub fn is_zero(&self, function: &Function, value: Value) -> bool {
        match function.op(value) {
            Op::Int(number) => number == 0,
            op => !op.is_constant() && !self.may_be_nonzero[value.index()],
        }
    }

    /// Whether `address` is in a shadow that is always 0.
    pub fn is_clear(&self, function: &Function, address: Value, flow: &UnsetFlow) -> bool {
        let origin = self.roots.origin(address);
        let is_global = || match function.parameter_index(origin.root) {
            Some(index) => self.facts.argument(self.id, index).is_global,
            None => matches!(function.op(origin.root), Op::Global(_)),
        };
        origin.shadow
            && is_global()
            && !self
                .shadow_regions(function, address)
                .overlaps(flow.regions)
    }

    /// The globals whose shadow `address` may be in.
    fn shadow_regions(&self, function: &Function, address: Value) -> Regions {
        let origin = self.roots.origin(address);
        match (
            function.op(origin.root),
            function.parameter_index(origin.root),
        ) {
            _ if !origin.shadow => Regions::default(),
            (Op::Slot(_), _) => Regions::default(),
            (Op::Global(id), _) => self.facts.regions(id),
            (_, Some(index)) => self.facts.argument(self.id, index).regions,
            _ => Regions::ELSEWHERE,
        }
    }

    /// One walk over the function. Tells whether a loop has brought news back to its head.
    fn improve(
        &mut self,
        function: &Function,
        flow: &UnsetFlow,
        bodies: &SecondaryMap<FunctionId, Option<Function>>,
    ) -> bool {
        let mut goes_on = false;
        for &block in &self.cfg.order {
            let data = &function.blocks[block];
            for &value in &data.body {
                let is_zero = |value| self.is_zero(function, value);
                let is_zero = match function.op(value) {
                    _ if self.may_be_nonzero[value.index()] => continue,
                    Op::Load { address, .. } => self.is_clear(function, address, flow),
                    Op::Receive {
                        passing: Passing::Arguments,
                        index,
                        ..
                    } => flow.parameters[self.id] >> (index / 2) & 1 == 0,
                    Op::Receive { callee, .. } => {
                        matches!(function.op(callee), Op::Function(id) if bodies[id].is_some() && !flow.results[id])
                    }
                    op => op.keeps_zero(is_zero),
                };
                self.may_be_nonzero[value.index()] = !is_zero;
            }
            for edge in &data.edges {
                let parameters = &function.blocks[edge.to].parameters;
                for (&argument, &parameter) in edge.arguments.iter().zip(parameters) {
                    if !self.may_be_nonzero[parameter.index()] && !self.is_zero(function, argument)
                    {
                        self.may_be_nonzero[parameter.index()] = true;
                        goes_on |= self.cfg.rank(edge.to) <= self.cfg.rank(block);
                    }
                }
            }
        }
        goes_on
    }
}

impl Op {
    /// Whether this is an operation on masks that gives 0, if those of `is_zero` are.
    pub(crate) fn keeps_zero(self, is_zero: impl Fn(Value) -> bool) -> bool {
        use {BinaryOp::*, UnaryOp::*};
        match self {
            Op::Unary(SignExtend | ZeroExtend | Truncate | Negate, a)
            | Op::Binary(ShiftLeft | SignedShiftRight | UnsignedShiftRight | RotateLeft, a, _)
            | Op::Binary(Multiply, a, _) => is_zero(a),
            Op::Binary(And, a, b) => is_zero(a) || is_zero(b),
            Op::Binary(Or, a, b) | Op::Select(_, a, b) | Op::Compare(Condition::NotEqual, a, b) => {
                is_zero(a) && is_zero(b)
            }
            _ => false,
        }
    }
}
