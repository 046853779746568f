//! Moves values of a very large function to the stack frame, so that its build time stays linear.
//!
//! The register allocator does some work for each value in each block where it is live, and for
//! each pair of edges into a block with parameters. Only a few values can stay in registers
//! anyway. So where there are very many, this pass stores them and loads them again at each use.

use std::cmp::Reverse;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::analysis::Cfg;
use crate::emit::{Cursor, Emit};
use crate::{Block, Context, Function, Op, Position, Value};

/// A block with more edges into it gets its arguments through memory.
pub(super) const MOST_EDGES: usize = 600;
/// A value is *long-lived* if its last use is more than this many instructions after it.
const LONG_LIFE: u32 = 100;
/// How many long-lived values may be live together.
const MOST_LIVE: i32 = 64;
/// With no more than this many on average, the time is linear as it is.
const MOST_ON_AVERAGE: u64 = 128;
/// Splitting the life of a value with more uses than this takes the allocator quadratic time.
const MOST_USES: u32 = 2000;
/// Of the other values, this many are never spilled: those with the most uses.
const SPARED: usize = 16;

pub(crate) fn run(function: &mut Function, _: Context) {
    if function.nodes.len() + function.blocks.len() < MOST_EDGES {
        return;
    }
    let cfg = Cfg::of(function);
    for &block in &cfg.order {
        if cfg.incoming(block).len() > MOST_EDGES {
            pass_through_memory(function, &cfg, block);
        }
    }
    let order = Cfg::of(function).order;
    let crowded = crowded_values(function, &order);
    if !crowded.is_empty() {
        spill(function, &order, &crowded);
    }
}

fn pass_through_memory(function: &mut Function, cfg: &Cfg, block: Block) {
    let parameters = std::mem::take(&mut function.blocks[block].parameters);
    if parameters.is_empty() {
        return;
    }
    let mut slots = Vec::new();
    for &parameter in &parameters {
        let address = function.scalar_slot(function.type_of(parameter));
        let volatile = false;
        function.nodes[parameter].op = Op::Load { address, volatile };
        slots.push(address);
    }
    function.blocks[block].body.splice(..0, parameters);
    for &edge in cfg.incoming(block) {
        let arguments = std::mem::take(&mut function.edge_mut(edge).arguments);
        let from = match function.blocks[edge.from].edges.len() {
            1 => edge.from,
            _ => function.split_edge(edge),
        };
        let mut cursor = function.cursor(from, function.blocks[edge.from].exit_position);
        for (&slot, argument) in slots.iter().zip(arguments) {
            cursor.store(slot, argument);
        }
    }
}

/// The places of a value's definition and of its last use, counted in instructions.
#[derive(Clone, Copy, Default)]
pub(super) struct Life {
    pub start: u32,
    pub end: u32,
    pub uses: u32,
}

/// The life of each value, and the number of places.
pub(super) fn lives(function: &Function, order: &[Block]) -> (SecondaryMap<Value, Life>, u32) {
    let mut lives = SecondaryMap::<Value, Life>::with_capacity(function.nodes.len());
    let note_use = |life: &mut Life, place| (life.end, life.uses) = (place, life.uses + 1);
    let mut place = 0;
    for data in order.iter().map(|&block| &function.blocks[block]) {
        for &value in data.parameters.iter().chain(&data.body) {
            function.for_each_operand(value, |operand| note_use(&mut lives[operand], place));
            lives[value].start = place;
            place += 1;
        }
        (data.exit_operands()).for_each(|operand| note_use(&mut lives[operand], place));
        place += 1;
    }
    (lives, place)
}

/// The long-lived values that have too many uses, or are live where there are too many.
fn crowded_values(function: &Function, order: &[Block]) -> Vec<Value> {
    let (lives, places) = lives(function, order);
    let is_long = |&value: &Value| {
        lives[value].end > lives[value].start + LONG_LIFE && !function.op(value).is_constant()
    };
    let (mut overused, mut long): (Vec<Value>, Vec<Value>) =
        (lives.keys().filter(is_long)).partition(|&value| lives[value].uses > MOST_USES);
    let length = |&value: &Value| u64::from(lives[value].end - lives[value].start);
    if long.iter().map(length).sum::<u64>() <= MOST_ON_AVERAGE * u64::from(places) {
        return overused;
    }
    let mut change = vec![0; places as usize];
    for &value in &long {
        change[lives[value].start as usize] += 1;
        change[lives[value].end as usize] -= 1;
    }
    let mut live = 0;
    let crowded_places: Vec<u32> = (0..places)
        .filter(|&place| {
            live += change[place as usize];
            live > MOST_LIVE
        })
        .collect();
    let crowded_before = |place| crowded_places.partition_point(|&it| it < place);
    long.retain(|&value| crowded_before(lives[value].start) < crowded_before(lives[value].end));
    long.sort_by_key(|&value| Reverse(lives[value].uses));
    overused.extend(long.into_iter().skip(SPARED));
    overused
}

pub(super) fn spill(function: &mut Function, order: &[Block], values: &[Value]) {
    let slots: FxHashMap<Value, Value> = (values.iter())
        .map(|&value| (value, function.scalar_slot(function.type_of(value))))
        .collect();
    let save = |cursor: &mut Cursor, value| {
        if let Some(&slot) = slots.get(&value) {
            cursor.store(slot, value);
        }
    };
    let reload = |cursor: &mut Cursor, value| match slots.get(&value) {
        Some(&slot) => cursor.load(cursor.function.type_of(value), slot),
        None => value,
    };
    for &block in order {
        let body = std::mem::take(&mut function.blocks[block].body);
        let mut cursor = function.cursor(block, Position::default());
        for parameter in cursor.function.blocks[block].parameters.clone() {
            save(&mut cursor, parameter);
        }
        for value in body {
            let mut operands = Vec::new();
            cursor
                .function
                .for_each_operand(value, |it| operands.push(it));
            operands
                .iter_mut()
                .for_each(|it| *it = reload(&mut cursor, *it));
            cursor.function.set_operands(value, operands);
            cursor.function.blocks[block].body.push(value);
            save(&mut cursor, value);
        }
        let mut reloaded = FxHashMap::default();
        for operand in Vec::from_iter(cursor.function.blocks[block].exit_operands()) {
            reloaded
                .entry(operand)
                .or_insert_with(|| reload(&mut cursor, operand));
        }
        function.blocks[block].map_exit_operands(|operand| reloaded[&operand]);
    }
}
