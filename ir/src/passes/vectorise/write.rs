//! Writes the vector loop.
//!
//! ```text
//!                      ┌────────┐
//!                      ▼        │
//! guard ──▶ setup ──▶ head ──▶ body ──▶ finish ──▶ original loop
//!   │                  └─────────────────▲              ▲
//!   └───────────────────────────────────────────────────┘
//! ```

use rustc_hash::FxHashMap;

use super::guard;
use super::plan::Plan;
use crate::BinaryOp::*;
use crate::analysis::{CountedLoop, Iteration};
use crate::emit::{Cursor, Emit};
use crate::{BinaryOp, Block, Condition, Edge, Exit, Function, Op, Position, Type, UnaryOp, Value};

pub(super) fn vector_loop(function: &mut Function, counted: &CountedLoop, plan: &Plan) {
    let (preheader, original) = (counted.entry.from, counted.header);
    let position = function.blocks[original].exit_position;
    function.blocks[original].leftover = true;
    let [setup, body, finish] = [(); 3].map(|()| function.new_block());
    let head = if plan.shadows.is_empty() {
        body
    } else {
        function.new_block()
    };

    let mut first = counted.first_iteration(function);
    let mut cursor = function.cursor(preheader, position);
    let (iterations, allowed) = guard::write(&mut cursor, counted, plan, &mut first);
    let ways = [Edge::to(setup), function.edge(counted.entry).clone()];
    function.blocks[preheader].set_exit(Exit::Branch(allowed), ways);

    let mut writer = Writer {
        function,
        counted,
        plan,
        position,
        setup,
        head,
        body,
        first,
        vectors: Iteration::default(),
        splats: FxHashMap::default(),
    };
    let done = writer.enter();
    let iterations_ahead = (0..plan.copies).map(|copy| copy * plan.lanes());
    let starts =
        Vec::from_iter(iterations_ahead.map(|it| writer.cursor(head).binary_with(Add, done, it)));
    let way_out = writer.edge(finish, done);
    writer.test_shadows(&starts, way_out.clone());
    starts
        .iter()
        .for_each(|&iteration| writer.one_vector(iteration, &way_out));
    let whole = writer
        .cursor(setup)
        .binary_with(And, iterations, -plan.stride());
    writer.go_round(done, whole, finish);
    writer.hand_over(finish);
}

struct Writer<'a> {
    function: &'a mut Function,
    counted: &'a CountedLoop,
    plan: &'a Plan,
    position: Position,
    /// It runs once, and computes what is the same on every iteration.
    setup: Block,
    /// It tests the shadows. With none to test, it is the body itself.
    head: Block,
    body: Block,
    /// The original's values on its first iteration.
    first: Iteration,
    /// The vector that now stands for each value of the original.
    vectors: Iteration,
    splats: FxHashMap<Value, Value>,
}

impl Writer<'_> {
    /// Gives the head its parameters, and returns the one that counts the iterations done.
    fn enter(&mut self) -> Value {
        let zero = self.function.int(Type::I64, 0);
        let done = self.function.add_parameter(self.head, Type::I64);
        let mut way_in = Edge::with(self.head, [zero]);
        for &(parameter, op) in &self.plan.reductions {
            let ty = self.function.type_of(parameter);
            // Folding in the first value once more changes a sum, but not a minimum.
            let neutral = match op {
                Add | Xor => self.function.zero(ty),
                _ => self.first[&parameter],
            };
            way_in.arguments.push(self.splat(neutral));
            let vector = (self.function).add_parameter(self.head, self.plan.vector_type(ty));
            self.vectors.insert(parameter, vector);
        }
        self.function.jump(self.setup, way_in);
        done
    }

    /// Leaves the rest to the original loop, if a vector from one of `starts` would be unset.
    fn test_shadows(&mut self, starts: &[Value], way_out: Edge) {
        let (head, ty) = (self.head, self.plan.mask_type());
        let mut unset = None;
        for &shadow in &self.plan.shadows {
            for &iteration in starts {
                let address = self.address(head, iteration, shadow);
                let mut cursor = self.cursor(head);
                let bits = cursor.load(ty, address);
                unset = Some(unset.map_or(bits, |others| cursor.binary(Or, others, bits)));
            }
        }
        let Some(unset) = unset else { return };
        let any = self.cursor(head).unary(UnaryOp::AnyBit, Type::BOOL, unset);
        self.function.blocks[head].set_exit(Exit::Branch(any), [way_out, Edge::to(self.body)]);
    }

    /// One vector's worth of iterations, from iteration number `iteration` on.
    fn one_vector(&mut self, iteration: Value, way_out: &Edge) {
        self.plan
            .steady_loads
            .iter()
            .for_each(|&load| self.load_once(load));
        for &value in &self.plan.work {
            if let Some((op, left, right)) = self.function.overflow_test(value) {
                self.test_overflow(op, [left, right], way_out.clone());
                continue;
            }
            let vector = self.widen(value, iteration);
            self.vectors.insert(value, vector);
        }
        let parameters = &self.function.blocks[self.counted.header].parameters;
        for (&parameter, next) in parameters
            .iter()
            .zip(&self.function.edge(self.counted.back).arguments)
        {
            if let Some(&vector) = self.vectors.get(next) {
                self.vectors.insert(parameter, vector);
            }
        }
    }

    /// A sum has overflowed if its operands have one sign, and the result has the other.
    fn test_overflow(&mut self, op: BinaryOp, operands: [Value; 2], way_out: Edge) {
        let ty = self.function.type_of(operands[0]);
        let sign = self.function.int(ty, 1 << (ty.bits() - 1));
        let [left, right, sign] = [operands[0], operands[1], sign].map(|it| self.vector_of(it));
        let mut cursor = self.cursor(self.body);
        let result = cursor.binary(op, left, right);
        let changed = cursor.binary(Xor, left, result);
        let other = cursor.binary(Xor, right, if op == Add { result } else { left });
        let both = cursor.binary(And, changed, other);
        let signs = cursor.binary(And, both, sign);
        let any = cursor.unary(UnaryOp::AnyBit, Type::BOOL, signs);
        let rest = self.function.new_block();
        self.function.blocks[self.body].set_exit(Exit::Branch(any), [way_out, Edge::to(rest)]);
        self.body = rest;
    }

    fn go_round(&mut self, done: Value, whole: Value, finish: Block) {
        let mut cursor = self.function.cursor(self.body, self.position);
        let done = cursor.binary_with(Add, done, self.plan.stride());
        let goes_on = cursor.compare(Condition::UnsignedLess, done, whole);
        let ways = [self.edge(self.head, done), self.edge(finish, whole)];
        self.function.blocks[self.body].set_exit(Exit::Branch(goes_on), ways);
    }

    /// The head and the finish both take the number of iterations done, and the totals so far.
    fn edge(&self, to: Block, done: Value) -> Edge {
        let totals = self.plan.reductions.iter().map(|(it, _)| self.vectors[it]);
        Edge::with(to, std::iter::once(done).chain(totals))
    }

    /// Starts the original loop as if it had done the vector loop's iterations itself.
    fn hand_over(&mut self, finish: Block) {
        let arrived = self.function.add_parameters_like(finish, self.head);
        let mut cursor = self.function.cursor(finish, self.position);
        let mut rest = self
            .counted
            .later_iteration(&mut cursor, &self.first, arrived[0]);
        for (&(parameter, op), &vector) in self.plan.reductions.iter().zip(&arrived[1..]) {
            let total = reduce(&mut cursor, op, self.first[&parameter], vector);
            rest.insert(parameter, total);
        }
        let parameters = &self.function.blocks[self.counted.header].parameters;
        let edge = Edge::with(self.counted.header, parameters.iter().map(|it| rest[it]));
        self.function.jump(finish, edge);
    }

    fn load_once(&mut self, load: Value) {
        if let Op::Load { address, .. } = self.function.op(load)
            && !self.first.contains_key(&load)
        {
            let (ty, address) = (self.function.type_of(load), self.at_start(address));
            let loaded = self.cursor(self.setup).load(ty, address);
            self.first.insert(load, loaded);
        }
    }

    /// Writes the vector instruction for one of the original's.
    fn widen(&mut self, value: Value, iteration: Value) -> Value {
        let mut op = self.function.op(value);
        match &mut op {
            Op::Load { address, .. } => *address = self.address(self.body, iteration, *address),
            Op::Store { address, value, .. } => {
                *value = self.vector_of(*value);
                *address = self.address(self.body, iteration, *address);
            }
            // All lanes are shifted by one count.
            Op::Binary(SignedShiftRight | UnsignedShiftRight, left, _) => {
                *left = self.vector_of(*left)
            }
            other => _ = other.visit_operands(|operand| *operand = self.vector_of(*operand)),
        }
        let ty = match op {
            Op::Store { .. } => Type::Void,
            Op::Compare(..) => self.plan.mask_type(),
            _ => self.plan.vector_type(self.function.type_of(value)),
        };
        let position = self.function.nodes[value].position;
        self.function.cursor(self.body, position).emit(op, ty)
    }

    /// What has no vector is the same on every iteration.
    fn vector_of(&mut self, value: Value) -> Value {
        self.vectors.get(&value).copied().unwrap_or_else(|| {
            let scalar = self.at_start(value);
            self.splat(scalar)
        })
    }

    /// The lowest address that the iterations of one vector touch.
    fn address(&mut self, block: Block, iteration: Value, address: Value) -> Value {
        let (start, plan) = (self.at_start(address), self.plan);
        let mut cursor = self.cursor(block);
        let lowest = cursor.binary_with(
            Add,
            iteration,
            if plan.step < 0 { plan.lanes() - 1 } else { 0 },
        );
        let offset = cursor.binary_with(Multiply, lowest, plan.step);
        cursor.binary(PointerAdd, start, offset)
    }

    fn at_start(&mut self, value: Value) -> Value {
        let mut cursor = self.function.cursor(self.setup, self.position);
        self.counted.evaluate(&mut cursor, &mut self.first, value)
    }

    fn splat(&mut self, scalar: Value) -> Value {
        let ty = self.plan.vector_type(self.function.type_of(scalar));
        let mut cursor = self.function.cursor(self.setup, self.position);
        *(self.splats.entry(scalar)).or_insert_with(|| cursor.unary(UnaryOp::Splat, ty, scalar))
    }

    fn cursor(&mut self, block: Block) -> Cursor<'_> {
        self.function.cursor(block, self.position)
    }
}

/// Folds the lanes of `vector` into `first`.
fn reduce(cursor: &mut Cursor, op: BinaryOp, first: Value, vector: Value) -> Value {
    let ty = cursor.function.type_of(first);
    let lanes = cursor.function.type_of(vector).bytes() / ty.bytes();
    (0..lanes as u8).fold(first, |total, lane| {
        let part = cursor.unary(UnaryOp::Lane(lane), ty, vector);
        cursor.binary(op, total, part)
    })
}
