//! Lets the inner loops of a nest leave the shadow alone, once their arrays are known to be set.
//!
//! If nothing in a nest of loops can make memory unset, an object that is wholly set stays so. Each
//! inner loop then gets a second form, which takes the shadows of such objects for 0. To look at a
//! whole object takes time, so the nest does that only after it has worked for longer itself.

use cranelift_entity::SecondaryMap;

use super::{dead_code, simplify, tidy};
use crate::BinaryOp::*;
use crate::analysis::{CountedLoop, Loop, Roots};
use crate::duplicate::Duplicator;
use crate::emit::{Cursor, Emit};
use crate::memory_map::{SHADOW_START, STACK_BOTTOM};
use crate::preheaders::loops_with_preheaders;
use crate::{
    Access, Block, Condition, Context, Edge, Exit, Function, Op, Position, Type, UnaryOp, Value,
    Variable,
};

const LONGEST_LOOP: usize = 200;
const MOST_OBJECTS: usize = 8;
/// To look at this many bytes of a shadow takes a small part of an iteration's time.
const BYTES_PER_ITERATION: i64 = 2;
/// Even the look at a small object takes some time.
const LEAST_WAIT: i64 = 1024;
/// A shorter loop would not repay its share of the counting.
const FEWEST_ITERATIONS: i64 = 16;

/// What a nest keeps track of.
struct Nest {
    /// Tagged pointers to the objects.
    objects: Vec<Value>,
    are_set: Variable,
    /// The work that is still to be done before the next look, in bytes.
    wait: Variable,
}

pub(crate) fn run(function: &mut Function, context: Context) {
    let Some((cfg, dominators, loops)) = loops_with_preheaders(function) else {
        return;
    };
    if loops.all.values().all(Loop::is_innermost) {
        return;
    }
    let (homes, roots) = (function.homes(&cfg.order), Roots::of(function, &cfg));
    let mut is_done = SecondaryMap::<Block, bool>::new();
    let mut planned = Vec::new();
    for (id, outer) in loops.all.iter().rev() {
        if outer.is_innermost() || is_done[outer.header] || function.blocks[outer.header].leftover {
            continue;
        }
        let read_object =
            |value| read_object(function, value).filter(|&it| !loops.contains(id, homes[it]));
        let inner = (outer.blocks.iter())
            .filter_map(|&block| {
                Some(&loops.all[loops.around(block)?]).filter(|it| it.header == block)
            })
            .filter(|it| it.is_innermost() && it.instructions(function).count() <= LONGEST_LOOP)
            .filter(|it| {
                it.instructions(function)
                    .any(|it| read_object(it).is_some())
            })
            .filter_map(|it| Some((it, CountedLoop::of(function, &cfg, it)?)))
            .filter(|(_, it)| {
                (it.constant_iterations(function)).is_none_or(|it| it >= FEWEST_ITERATIONS)
            });
        let inner = Vec::from_iter(inner);
        let reads = inner.iter().flat_map(|(it, _)| it.instructions(function));
        let mut objects = Vec::from_iter(reads.filter_map(read_object));
        objects.sort_unstable();
        objects.dedup();
        let keeps_set = |value| !may_unset(function, &roots, &homes, &objects, value);
        if (1..=MOST_OBJECTS).contains(&objects.len())
            && outer.instructions(function).all(keeps_set)
        {
            outer.blocks.iter().for_each(|&block| is_done[block] = true);
            planned.push((dominators.parent(outer.header), objects, inner));
        }
    }
    if planned.is_empty() {
        return;
    }
    let mut duplicator = Duplicator::default();
    for (preheader, objects, inner) in planned {
        let [are_set, wait] = [Type::BOOL, Type::I64].map(|ty| function.variables.push(ty));
        let nest = Nest {
            objects,
            are_set,
            wait,
        };
        let mut cursor = function.cursor(preheader, Position::default());
        let no = cursor.int(Type::BOOL, 0);
        cursor.set(are_set, no);
        nest.start_waiting(&mut cursor);
        for (the_loop, counted) in inner {
            let careful = duplicator.copy_all(function, &the_loop.blocks)[&the_loop.header];
            nest.choose(function, &counted, careful);
            nest.drop_shadows(function, the_loop);
        }
    }
    duplicator.finish(function);
    for pass in [simplify::run, dead_code::run, tidy::run] {
        pass(function, context);
    }
}

/// The tagged pointer in whose object's shadow this address lies.
fn object_of(function: &Function, address: Value) -> Option<Value> {
    let unary_below = |op: UnaryOp, mut value: Value| loop {
        match function.op(value) {
            Op::Binary(PointerAdd, base, _) => value = base,
            Op::Unary(found, operand) if found == op => return Some(operand),
            _ => return None,
        }
    };
    unary_below(UnaryOp::Untag, unary_below(UnaryOp::Shadow, address)?)
}

/// The same for the address of a load.
fn read_object(function: &Function, value: Value) -> Option<Value> {
    match function.op(value) {
        Op::Load { address, .. } => object_of(function, address),
        _ => None,
    }
}

/// Whether an instruction may make any memory unset, if all the `objects` are set.
fn may_unset(
    function: &Function,
    roots: &Roots,
    homes: &SecondaryMap<Value, Block>,
    objects: &[Value],
    value: Value,
) -> bool {
    // A mask from another block may be from before the look.
    let is_zero = |mask| {
        function.as_int(mask) == Some(0)
            || homes[mask] == homes[value]
                && read_object(function, mask).is_some_and(|it| objects.contains(&it))
    };
    match function.op(value) {
        Op::Store { address, value, .. } => roots.origin(address).shadow && !is_zero(value),
        Op::Fill { to, byte, .. } => roots.origin(to).shadow && !is_zero(byte),
        Op::Copy { to, .. } => roots.origin(to).shadow,
        Op::Check { .. } | Op::Note { .. } | Op::Keep { .. } => false,
        op => op.has_effect(),
    }
}

impl Nest {
    fn start_waiting(&self, cursor: &mut Cursor) {
        let mut wait = cursor.int(Type::I64, LEAST_WAIT);
        for &object in &self.objects {
            let size = cursor.emit(Op::ObjectSize(object, Access::Read), Type::I64);
            wait = cursor.binary(Add, wait, size);
        }
        cursor.set(self.wait, wait);
    }

    /// Leads to the loop itself if the objects are set, and else to its `careful` copy.
    fn choose(&self, function: &mut Function, counted: &CountedLoop, careful: Block) {
        let position = function.blocks[counted.header].exit_position;
        let quick = function.edge(counted.entry).clone();
        let careful = Edge::with(careful, quick.arguments.clone());
        let mut first = counted.first_iteration(function);
        let [count, look] = [(); 2].map(|()| function.new_block());

        let are_set = function
            .cursor(counted.entry.from, position)
            .get(self.are_set);
        let ways = [quick, Edge::to(count)];
        function.blocks[counted.entry.from].set_exit(Exit::Branch(are_set), ways);

        let mut cursor = function.cursor(count, position);
        let (iterations, goes_on) = counted.iterations_left(&mut cursor, &mut first);
        let (work, none) = (
            cursor.binary_with(Multiply, iterations, BYTES_PER_ITERATION),
            cursor.int(Type::I64, 0),
        );
        let work = cursor.emit(Op::Select(goes_on, work, none), Type::I64);
        let wait = cursor.get(self.wait);
        let wait = cursor.binary(Subtract, wait, work);
        cursor.set(self.wait, wait);
        let is_due = cursor.compare_with(Condition::SignedLess, wait, 0);
        function.blocks[count].set_exit(Exit::Branch(is_due), [Edge::to(look), careful.clone()]);

        function.blocks[look].cold = true;
        let mut cursor = function.cursor(look, position);
        self.start_waiting(&mut cursor);
        for &object in &self.objects {
            leave_if_unset(&mut cursor, object, &careful);
        }
        let yes = cursor.int(Type::BOOL, 1);
        cursor.set(self.are_set, yes);
        cursor.function.jump(cursor.block, careful);
    }

    /// What the loop would read from the objects' shadows is 0, and so is what it would write.
    fn drop_shadows(&self, function: &mut Function, the_loop: &Loop) {
        let is_ours = |function: &Function, address| {
            object_of(function, address).is_some_and(|it| self.objects.contains(&it))
        };
        for &block in &the_loop.blocks {
            let mut body = std::mem::take(&mut function.blocks[block].body);
            body.retain(|&value| match function.op(value) {
                Op::Load { address, .. } if is_ours(function, address) => {
                    let zero = function.zero(function.type_of(value));
                    function.nodes[value].op = Op::Unary(UnaryOp::Reinterpret, zero);
                    true
                }
                Op::Store { address, .. } => !is_ours(function, address),
                _ => true,
            });
            function.blocks[block].body = body;
        }
    }
}

/// Writes a loop over the object's shadow. A call would cost the whole nest its registers.
fn leave_if_unset(cursor: &mut Cursor, object: Value, leave: &Edge) {
    let leave_if = |cursor: &mut Cursor, condition| {
        let next = cursor.function.split_off_exit(cursor.block);
        let ways = [leave.clone(), Edge::to(next)];
        cursor.function.blocks[cursor.block].set_exit(Exit::Branch(condition), ways);
        cursor.block = next;
    };
    let size = cursor.emit(Op::ObjectSize(object, Access::Read), Type::I64);
    let position = cursor.unary(UnaryOp::ObjectOffset, Type::I64, object);
    let back = cursor.unary(UnaryOp::Negate, Type::I64, position);
    let address = cursor.unary(UnaryOp::Untag, Type::POINTER, object);
    let start = cursor.binary(PointerAdd, address, back);

    // A bare address has all memory for its object, and a pointer that is not used may be garbage.
    let end = cursor.binary(Add, start, size);
    let [bottom, top] = [STACK_BOTTOM, SHADOW_START].map(|it| cursor.int(Type::I64, it.into()));
    for (low, high) in [(start, bottom), (top, end)] {
        let is_wild = cursor.compare(Condition::SignedLessOrEqual, low, high);
        leave_if(cursor, is_wild);
    }

    // The odd bytes at the end come first, and then the words from the last down.
    let shadow = cursor.unary(UnaryOp::Shadow, Type::POINTER, start);
    let word_at = |cursor: &mut Cursor, offset| {
        let address = cursor.binary(PointerAdd, shadow, offset);
        cursor.load(Type::I64, address)
    };
    let whole = cursor.binary_with(And, size, -8);
    let (ones, bits) = (
        cursor.int(Type::I64, -1),
        cursor.binary_with(Multiply, size, 8),
    );
    let beyond = cursor.binary(ShiftLeft, ones, bits);
    let inside = cursor.unary(UnaryOp::Not, Type::I64, beyond);
    let odd = word_at(cursor, whole);
    let odd = cursor.binary(And, odd, inside);

    let head = cursor.function.split_off_exit(cursor.block);
    let [offset, mask] = [(); 2].map(|()| cursor.function.add_parameter(head, Type::I64));
    cursor
        .function
        .jump(cursor.block, Edge::with(head, [whole, odd]));
    cursor.function.blocks[head].leftover = true;
    cursor.block = head;
    leave_if(cursor, mask);
    let [more, done] = [(); 2].map(|()| cursor.function.new_block());
    let ways = [Edge::to(more), Edge::to(done)];
    cursor.function.blocks[cursor.block].set_exit(Exit::Branch(offset), ways);
    cursor.block = more;
    let offset = cursor.binary_with(Add, offset, -8);
    let mask = word_at(cursor, offset);
    cursor.function.jump(more, Edge::with(head, [offset, mask]));
    cursor.function.blocks[more].cold = true;
    cursor.function.blocks[done].cold = true;
    cursor.block = done;
}
