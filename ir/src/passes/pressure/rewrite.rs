//! Writes the loads and stores for the webs that got no register, or none during some calls.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::lives::is_call;
use super::webs::Web;
use super::{Home, LINGER};
use crate::analysis::{Cfg, EdgeId};
use crate::emit::{Cursor, Emit};
use crate::passes::ssa;
use crate::{Block, Exit, Function, Position, Type, Value, Variable};

#[derive(Clone, Copy, Default, PartialEq)]
enum Storage {
    #[default]
    Register,
    /// It gets a new value after some calls.
    Variable(Variable),
    Slot(Value),
}

#[derive(Default)]
struct Plan {
    storage: SecondaryMap<Value, Storage>,
    /// For a call, the variables to save and their slots.
    saves: FxHashMap<Value, Vec<(Variable, Value)>>,
}

/// Values of slots that are still in registers.
type Recent = SmallVec<[Loaded; 4]>;

#[derive(Clone, Copy)]
struct Loaded {
    original: Value,
    copy: Value,
    /// How many instructions ago it was last needed.
    age: u32,
}

pub(super) fn apply(function: &mut Function, cfg: &Cfg, webs: Vec<Web>) {
    let plan = Plan::new(function, webs);
    let mut inherited = FxHashMap::default();
    for &block in &cfg.order {
        let mut recent = inherited.remove(&block).unwrap_or_default();
        plan.block(function, block, &mut recent);
        for index in 0..function.blocks[block].edges.len() as u32 {
            let edge = EdgeId { from: block, index };
            let to = function.edge(edge).to;
            let is_cold = function.blocks[to].cold && !function.blocks[block].cold;
            let recent = if is_cold {
                Recent::new()
            } else {
                recent.clone()
            };
            if cfg.incoming(to).len() == 1 && !recent.is_empty() {
                inherited.insert(to, recent.clone());
            }
            plan.edge(function, edge, recent);
        }
    }
    for &block in &cfg.order[1..] {
        let parameters = &mut function.blocks[block].parameters;
        parameters.retain(|&it| plan.slot(it).is_none());
    }
    ssa::construct(function);
}

impl Plan {
    /// Webs that follow one another share a slot.
    fn new(function: &mut Function, mut webs: Vec<Web>) -> Plan {
        webs.sort_by_key(|web| web.spans[0].start);
        let (mut plan, mut slots) = (Plan::default(), BinaryHeap::new());
        for Web { spans, home, .. } in webs {
            let slot = match slots.peek() {
                Some(&Reverse((end, slot))) if end <= spans[0].start => {
                    slots.pop();
                    slot
                }
                _ => function.scalar_slot(Type::I64),
            };
            slots.push(Reverse((spans[spans.len() - 1].end, slot)));
            let Home::Register(saves) = home else {
                (spans.iter()).for_each(|it| plan.storage[it.value] = Storage::Slot(slot));
                continue;
            };
            for (call, value) in saves {
                let variable = match plan.storage[value] {
                    Storage::Variable(variable) => variable,
                    _ => function.variables.push(function.type_of(value)),
                };
                plan.storage[value] = Storage::Variable(variable);
                plan.saves.entry(call).or_default().push((variable, slot));
            }
        }
        plan
    }

    fn slot(&self, value: Value) -> Option<Value> {
        match self.storage[value] {
            Storage::Slot(slot) => Some(slot),
            _ => None,
        }
    }

    fn block(&self, function: &mut Function, block: Block, recent: &mut Recent) {
        let body = std::mem::take(&mut function.blocks[block].body);
        let mut cursor = function.cursor(block, Position::default());
        for parameter in cursor.function.blocks[block].parameters.clone() {
            if block == Function::ENTRY || self.slot(parameter).is_none() {
                self.define(&mut cursor, parameter, recent);
            }
        }
        for value in body {
            cursor.position = cursor.function.nodes[value].position;
            self.instruction(&mut cursor, value, recent);
        }
        cursor.position = cursor.function.blocks[block].exit_position;
        if let Some(old) = cursor.function.blocks[block].exit.operand() {
            let new = self.fetch(&mut cursor, old, recent);
            if let Exit::Return(Some(it)) | Exit::Branch(it) | Exit::Switch(it, _) =
                &mut function.blocks[block].exit
            {
                *it = new;
            }
        }
    }

    fn instruction(&self, cursor: &mut Cursor, value: Value, recent: &mut Recent) {
        let saves = self.saves.get(&value).map_or(&[][..], Vec::as_slice);
        for &(variable, slot) in saves {
            let current = cursor.get(variable);
            cursor.store(slot, current);
        }
        let mut operands = SmallVec::<[Value; 4]>::new();
        (cursor.function).for_each_operand(value, |it| operands.push(it));
        if (operands.iter()).any(|&it| self.storage[it] != Storage::Register) {
            let fetched = Vec::from_iter(operands.iter().map(|&it| self.fetch(cursor, it, recent)));
            cursor.function.set_operands(value, fetched);
        }
        cursor.function.blocks[cursor.block].body.push(value);
        recent.retain(|it| {
            it.age += 1;
            it.age < LINGER && !is_call(cursor.function, value)
        });
        self.define(cursor, value, recent);
        for &(variable, slot) in saves {
            let restored = cursor.load(cursor.function.variables[variable], slot);
            cursor.set(variable, restored);
        }
    }

    /// An argument that shares the slot of its parameter is already in place.
    fn edge(&self, function: &mut Function, id: EdgeId, mut recent: Recent) {
        let edge = function.edge(id);
        let (to, parameters) = (edge.to, &function.blocks[edge.to].parameters);
        let pairs = (parameters.iter().zip(&edge.arguments))
            .map(|(&parameter, &argument)| (self.slot(parameter), argument));
        let pairs = Vec::from_iter(pairs.filter(|it| it.0.is_none() || it.0 != self.slot(it.1)));
        let has_work = (pairs.iter()).any(|it| it.0.is_some() || self.slot(it.1).is_some());
        let mut last = id;
        if has_work && function.blocks[id.from].edges.len() > 1 {
            (last.from, last.index) = (function.split_edge(id), 0);
            function.blocks[last.from].cold =
                function.blocks[id.from].cold || function.blocks[to].cold;
        }
        let mut cursor = function.cursor(last.from, function.blocks[id.from].exit_position);
        // All are loaded before any is stored, as two parameters may change places.
        let fetch = |(slot, argument)| (slot, self.fetch(&mut cursor, argument, &mut recent));
        let mut arguments = SmallVec::new();
        for (slot, argument) in Vec::from_iter(pairs.into_iter().map(fetch)) {
            match slot {
                Some(slot) => cursor.store(slot, argument),
                None => arguments.push(argument),
            }
        }
        function.edge_mut(last).arguments = arguments;
    }

    fn define(&self, cursor: &mut Cursor, value: Value, recent: &mut Recent) {
        match self.storage[value] {
            Storage::Register => {}
            Storage::Variable(variable) => cursor.set(variable, value),
            Storage::Slot(slot) => {
                cursor.store(slot, value);
                recent.push(Loaded {
                    original: value,
                    copy: value,
                    age: 0,
                });
            }
        }
    }

    fn fetch(&self, cursor: &mut Cursor, original: Value, recent: &mut Recent) -> Value {
        let slot = match self.storage[original] {
            Storage::Register => return original,
            Storage::Variable(variable) => return cursor.get(variable),
            Storage::Slot(slot) => slot,
        };
        if let Some(known) = recent.iter_mut().find(|it| it.original == original) {
            known.age = 0;
            return known.copy;
        }
        let copy = cursor.load(cursor.function.type_of(original), slot);
        recent.push(Loaded {
            original,
            copy,
            age: 0,
        });
        copy
    }
}
