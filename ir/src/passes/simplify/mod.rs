//! Simplifies each instruction, and computes each value only once (global value numbering).
//!
//! The walk goes down the dominator tree. An instruction is first offered to the rules of
//! [`constants`], [`algebra`], [`conditions`] and [`pointers`], which answer with a simpler
//! value. If none does, a table says whether the same operation on the same operands has been
//! done in a block above. Branches whose way is known become jumps.

mod algebra;
mod conditions;
pub(crate) mod constants;
mod masks;
mod pointers;

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

use crate::analysis::{Cfg, Dominators};
use crate::emit::Emit;
use crate::{
    BinaryOp, Block, Condition, Context, Declarations, Exit, Function, Op, Position, Type, Value,
};

/// Rules write instructions, which meet rules in turn. This bounds the stack that they use.
const DEEPEST_RULE: u32 = 24;

pub(crate) fn run(function: &mut Function, context: Context) {
    let cfg = Cfg::of(function);
    let dominators = Dominators::of(function, &cfg);
    let size: usize = cfg
        .order
        .iter()
        .map(|&block| function.blocks[block].body.len())
        .sum();
    let mut simplifier = Simplifier {
        reached: vec![false; function.blocks.len()],
        function,
        declarations: context.declarations,
        dominators: &dominators,
        computed: FxHashMap::with_capacity_and_hasher(size, Default::default()),
        known: SecondaryMap::new(),
        passed: SecondaryMap::new(),
        block: Function::ENTRY,
        position: Position::default(),
        depth: 0,
    };
    let mut old_body = Vec::new();
    for &block in &dominators.preorder {
        if simplifier.enter(block, &cfg) {
            old_body.append(&mut simplifier.function.blocks[block].body);
            old_body
                .drain(..)
                .for_each(|value| simplifier.instruction(value));
            simplifier.exit();
        }
    }
    for &block in &cfg.order {
        drop_replaced_arguments(function, block);
    }
    for &block in &cfg.order {
        let nodes = &function.nodes;
        function.blocks[block]
            .parameters
            .retain(|&value| !matches!(nodes[value].op, Op::Alias(_)));
    }
}

struct Simplifier<'a> {
    function: &'a mut Function,
    declarations: &'a Declarations,
    dominators: &'a Dominators,
    /// The latest value of each operation, and its block.
    computed: FxHashMap<(Op, Type), (Value, Block)>,
    /// Whether a value is other than 0, in the blocks that this one dominates.
    known: SecondaryMap<Value, Option<(Block, bool)>>,
    /// The block of the latest check that each value has passed.
    passed: SecondaryMap<Value, Option<Block>>,
    reached: Vec<bool>,
    block: Block,
    position: Position,
    depth: u32,
}

impl Simplifier<'_> {
    /// Learns what the edges into `block` say. False if none of them is left.
    fn enter(&mut self, block: Block, cfg: &Cfg) -> bool {
        self.block = block;
        let mut edges = smallvec::SmallVec::<[(Block, usize); 4]>::new();
        let mut last = None;
        for edge in cfg.incoming(block) {
            let from = &self.function.blocks[edge.from];
            let is_visited = cfg.rank(edge.from) < cfg.rank(block);
            if is_visited && !self.reached[edge.from.index()] {
                continue;
            }
            // A jump or a branch may have been renumbered since the graph was taken.
            if let Exit::Switch(..) = from.exit {
                edges.push((edge.from, edge.index as usize));
            } else if last != Some(edge.from) {
                let here = (0..from.edges.len()).filter(|&index| from.edges[index].to == block);
                edges.extend(here.map(|index| (edge.from, index)));
            }
            last = Some(edge.from);
        }
        if block != Function::ENTRY {
            let is_entered = |&(from, _): &(Block, usize)| !self.dominators.dominates(block, from);
            if !self.reached[self.dominators.parent(block).index()] || !edges.iter().any(is_entered)
            {
                return false;
            }
            self.replace_uniform_parameters(&edges);
        }
        if let [(from, index)] = edges[..]
            && let Exit::Branch(condition) = self.function.blocks[from].exit
            && self.reached[from.index()]
        {
            self.known[condition] = Some((block, index == 0));
        }
        self.reached[block.index()] = true;
        true
    }

    fn replace_uniform_parameters(&mut self, edges: &[(Block, usize)]) {
        // In a cycle with two ways in, what comes round may not have been defined yet.
        if !self.reached[edges[0].0.index()] {
            return;
        }
        for index in 0..self.function.blocks[self.block].parameters.len() {
            let function = &*self.function;
            let parameter = function.blocks[self.block].parameters[index];
            let mut arguments = (edges.iter())
                .map(|&(from, edge)| {
                    function.resolve(function.blocks[from].edges[edge].arguments[index])
                })
                .filter(|&argument| argument != parameter);
            if let Some(first) = arguments.next()
                && arguments.all(|other| other == first)
            {
                self.function.replace(parameter, first);
            }
        }
    }

    fn instruction(&mut self, value: Value) {
        self.function.resolve_operands(value);
        self.clear_checked_operands(value);
        let crate::Node {
            mut op,
            ty,
            position,
            ..
        } = self.function.nodes[value];
        self.position = position;
        if let Some(simpler) = self
            .apply_rules(op, ty)
            .or_else(|| self.computed_above(op, ty))
        {
            return self.function.replace(value, simpler);
        }
        if let Op::Check { failed, .. } = &mut op {
            *failed = self.tested_bits(self.tested(*failed));
            if self.truth(*failed) == Some(false) {
                return;
            }
            for part in (self.function.alternatives(*failed).into_iter()).chain([*failed]) {
                self.known[part] = Some((self.block, false));
                if !self.op(part).is_constant() {
                    self.passed[part] = Some(self.block);
                }
            }
            self.function.nodes[value].op = op;
        }
        let is_zero = |&mask: &Value| self.truth(mask) == Some(false);
        match op {
            Op::Note { mask, .. } if is_zero(&mask) => {}
            Op::Send { values, .. }
                if self.function.list(values).iter().step_by(2).all(is_zero) => {}
            _ => self.keep(value, op, ty),
        }
    }

    fn apply_rules(&mut self, op: Op, ty: Type) -> Option<Value> {
        if ty.is_vector() || self.depth == DEEPEST_RULE {
            return None;
        }
        if let Some(constant) = constants::fold(self.function, op, ty) {
            return Some(constant);
        }
        self.depth += 1;
        let simpler = match op {
            Op::Unary(op, operand) => self.unary_rule(op, ty, operand),
            Op::Binary(op, left, right) => self.binary_rule(op, ty, left, right),
            Op::Compare(condition, left, right) => self.compare_rule(condition, left, right),
            Op::Select(condition, then, otherwise) => {
                self.select_rule(ty, condition, then, otherwise)
            }
            Op::Load {
                address,
                volatile: false,
            } => self.load_rule(ty, address),
            Op::Outside {
                pointer,
                offset,
                width,
                access,
            } => self.outside_rule(pointer, offset, width, access),
            Op::Widen { pointer, needed } => (self.truth(needed) == Some(false)).then_some(pointer),
            _ => None,
        };
        self.depth -= 1;
        simpler
    }

    fn computed_above(&self, op: Op, ty: Type) -> Option<Value> {
        let &(value, home) = op.is_pure().then(|| self.computed.get(&(op, ty)))??;
        self.dominators.dominates(home, self.block).then_some(value)
    }

    fn keep(&mut self, value: Value, op: Op, ty: Type) {
        if op.is_pure() {
            self.computed.insert((op, ty), (value, self.block));
        }
        self.function.blocks[self.block].body.push(value);
    }

    fn exit(&mut self) {
        let block = self.block;
        self.function.resolve_exit(block);
        for edge in 0..self.function.blocks[block].edges.len() {
            for index in 0..self.function.blocks[block].edges[edge].arguments.len() {
                let argument = self.function.blocks[block].edges[edge].arguments[index];
                self.function.blocks[block].edges[edge].arguments[index] =
                    self.once_checked(argument);
            }
        }
        self.position = self.function.blocks[block].exit_position;
        match self.function.blocks[block].exit {
            Exit::Branch(condition) => {
                let (mut condition, negated) = self.tested_either_way(condition);
                if let Op::Binary(BinaryOp::Xor, left, right) = self.op(condition) {
                    condition = self.compare(Condition::NotEqual, left, right);
                }
                if negated {
                    self.function.blocks[block].edges.swap(0, 1);
                }
                self.function.blocks[block].exit = Exit::Branch(condition);
                if let Some(truth) = self.truth(condition) {
                    self.function.keep_edge(block, usize::from(!truth));
                }
            }
            Exit::Switch(value, ref cases) => {
                if let Some(number) = self.function.as_int(value) {
                    let case = cases.iter().position(|&case| case == number);
                    self.function
                        .keep_edge(block, case.map_or(0, |index| index + 1));
                }
            }
            _ => {}
        }
    }

    /// Whether `value` is other than 0 here, if that is known.
    fn truth(&self, value: Value) -> Option<bool> {
        match self.function.op(value) {
            Op::Int(number) => Some(number != 0),
            Op::Slot(_) | Op::Global(_) | Op::Function(_) | Op::Open { .. } => Some(true),
            _ => {
                let (home, truth) = self.known[value]?;
                self.dominators.dominates(home, self.block).then_some(truth)
            }
        }
    }

    fn op(&self, value: Value) -> Op {
        self.function.op(value)
    }

    /// `value` as `x op constant`.
    fn with_constant(&self, op: BinaryOp, value: Value) -> Option<(Value, i64)> {
        self.function.with_constant(op, value)
    }
}

impl Emit for Simplifier<'_> {
    fn function(&mut self) -> &mut Function {
        self.function
    }

    fn emit(&mut self, op: Op, ty: Type) -> Value {
        self.apply_rules(op, ty)
            .or_else(|| self.computed_above(op, ty))
            .unwrap_or_else(|| {
                let value = self.function.new_node(op, ty, self.position);
                self.keep(value, op, ty);
                value
            })
    }
}

fn drop_replaced_arguments(function: &mut Function, block: Block) {
    for index in 0..function.blocks[block].edges.len() {
        let target = &function.blocks[function.blocks[block].edges[index].to];
        if target
            .parameters
            .iter()
            .any(|&value| function.resolve(value) != value)
        {
            let edge = &function.blocks[block].edges[index];
            let pairs = target.parameters.iter().zip(&edge.arguments);
            let kept = pairs
                .filter(|&(&value, _)| function.resolve(value) == value)
                .map(|(_, &argument)| argument);
            function.blocks[block].edges[index].arguments = kept.collect();
        }
    }
}
