//! Hands what one iteration of a loop stores to the next iteration's load in a register.
//!
//! In `c[i][j] += a[i][k] * b[k][j]`, or in `d[j] = d[j - 1] + 1`, each iteration would wait for
//! the last one's store to come back as a load. The stores stay, so whatever else looks at the
//! memory still sees the right value. The first iteration's load is made before the loop.

use super::ssa;

use crate::analysis::{Aliases, Cfg, CountedLoop, Dominators, Loop, Motion, Read};
use crate::edit::Outcome;
use crate::emit::Emit;
use crate::preheaders::loops_with_preheaders;
use crate::{Block, Context, Function, Op, Value};

/// Each takes a register.
const MOST_PLACES: usize = 3;
/// Each load is compared with each instruction.
const LONGEST_LOOP: usize = 400;
/// How many blocks above a loop are searched for an access that shows an address to be valid.
const FARTHEST_PROOF: usize = 3;

pub(crate) fn run(function: &mut Function, context: Context) {
    let Some((cfg, dominators, loops)) = loops_with_preheaders(function) else {
        return;
    };
    let homes = function.homes(&cfg.order);
    let mut aliases = None;
    let mut planned = Vec::new();
    for the_loop in loops.all.values().filter(|it| is_candidate(function, it)) {
        let counted = CountedLoop::of(function, &cfg, the_loop);
        let search = Search {
            function,
            aliases: aliases.get_or_insert_with(|| Aliases::of(function, &cfg, context)),
            cfg: &cfg,
            dominators: &dominators,
            the_loop,
        };
        let mut places: Vec<Place> = Vec::new();
        for load in the_loop.instructions(function) {
            if let Op::Load { address, .. } = function.op(load)
                && places.len() < MOST_PLACES
                && !places.iter().any(|place| place.loaded == address)
            {
                places.extend(
                    match dominators.dominates(the_loop.header, homes[address]) {
                        false => search.fixed(load, address),
                        true => counted
                            .as_ref()
                            .and_then(|it| search.moving(it, load, address)),
                    },
                );
            }
        }
        planned.push((the_loop, counted, places));
    }
    for (the_loop, counted, places) in planned {
        for place in places {
            let preheader = dominators.parent(the_loop.header);
            carry(
                function,
                preheader,
                &the_loop.blocks,
                counted.as_ref(),
                place,
            );
        }
    }
    ssa::construct(function);
}

fn is_candidate(function: &Function, the_loop: &Loop) -> bool {
    let is_store = |value| matches!(function.op(value), Op::Store { .. });
    the_loop.is_innermost()
        && !function.blocks[the_loop.header].leftover
        && the_loop.instructions(function).count() <= LONGEST_LOOP
        && the_loop.instructions(function).any(is_store)
}

/// `load` reads at `loaded` what was last stored at `stored`, on this iteration or the one before.
#[derive(Clone, Copy)]
struct Place {
    load: Value,
    loaded: Value,
    stored: Value,
}

struct Search<'a> {
    function: &'a Function,
    aliases: &'a Aliases<'a>,
    cfg: &'a Cfg,
    dominators: &'a Dominators,
    the_loop: &'a Loop,
}

impl Search<'_> {
    /// A place that is the same on every iteration.
    fn fixed(&self, load: Value, address: Value) -> Option<Place> {
        let read = self.aliases.read(self.function, load)?;
        let place = Place {
            load,
            loaded: address,
            stored: address,
        };
        let is_safe = || {
            self.aliases.is_safe(self.function, read)
                || self.is_read_first(read)
                || self.was_reached(place)
        };
        (self.has_no_other_writer(place, read) && is_safe()).then_some(place)
    }

    /// A place that the iteration before stored to, just once.
    fn moving(&self, counted: &CountedLoop, load: Value, loaded: Value) -> Option<Place> {
        let function = self.function;
        let Motion::Linear(step) = counted.motion(loaded) else {
            return None;
        };
        let (base, offset) = function.split_offset(loaded);
        let is_one_ahead =
            |address| function.split_offset(address) == (base, offset.wrapping_add(step));
        let latch = &function.blocks[counted.back.from].body;
        let stored = latch.iter().find_map(|&value| match function.op(value) {
            Op::Store { address, .. } if is_one_ahead(address) => Some(address),
            _ => None,
        })?;
        let place = Place {
            load,
            loaded,
            stored,
        };
        // The value must survive from one iteration to the next, so any store to the object counts.
        let object = Read::Memory(self.aliases.location(function, loaded, None));
        let is_apart = step.unsigned_abs() >= function.type_of(load).bytes().into();
        let is_first = self
            .start()
            .take_while(|&value| !place.is_store(function, value))
            .any(|value| value == load);
        (is_apart
            && is_first
            && self.has_no_other_writer(place, object)
            && latch.iter().any(|&value| place.is_store(function, value)))
        .then_some(place)
    }

    fn has_no_other_writer(&self, place: Place, read: Read) -> bool {
        self.the_loop.instructions(self.function).all(|value| {
            let write = self.aliases.write(self.function, value);
            place.is_store(self.function, value) || !write.is_some_and(|it| it.may_change(&read))
        })
    }

    /// The instructions that the loop surely runs, up to anything that could be seen or that
    /// guards an address. A check of a shadow or for overflow does neither.
    fn start(&self) -> impl Iterator<Item = Value> {
        let function = self.function;
        let body = function.blocks[self.the_loop.header].body.iter().copied();
        body.take_while(|&value| match function.op(value) {
            Op::Store { volatile, .. } => !volatile,
            Op::Check { failed, .. } => {
                matches!(function.op(failed), Op::Load { .. })
                    || function.overflow_test(failed).is_some()
            }
            Op::Note { .. } | Op::Keep { .. } => true,
            op => !op.has_effect(),
        })
    }

    /// Whether the loop starts by reading the place.
    fn is_read_first(&self, wanted: Read) -> bool {
        self.start().any(
            |value| match (self.aliases.read(self.function, value), wanted) {
                (Some(Read::Memory(first)), Read::Memory(wanted)) => first.is_same(&wanted),
                _ => false,
            },
        )
    }

    /// Whether the place was stored to shortly before the loop, as in `c[i][j] = 0`.
    fn was_reached(&self, place: Place) -> bool {
        // Where ways join, one of them may have freed the memory.
        let above = |&block: &Block| match self.cfg.incoming(block) {
            [only] => Some(only.from),
            _ => None,
        };
        let preheader = self.dominators.parent(self.the_loop.header);
        let blocks = std::iter::successors(Some(preheader), above);
        let earlier = (blocks.take(FARTHEST_PROOF))
            .flat_map(|block| self.function.blocks[block].body.iter().rev());
        let is_call = |value| matches!(self.function.op(value), Op::Call { .. });
        (earlier
            .take(LONGEST_LOOP)
            .take_while(|&&value| !is_call(value)))
        .any(|&value| place.is_store(self.function, value))
    }
}

impl Place {
    fn is_store(&self, function: &Function, instruction: Value) -> bool {
        matches!(function.op(instruction), Op::Store { address, value, volatile: false }
            if address == self.stored && function.type_of(value) == function.type_of(self.load))
    }
}

fn carry(
    function: &mut Function,
    preheader: Block,
    blocks: &[Block],
    counted: Option<&CountedLoop>,
    place: Place,
) {
    let crate::Node { op, ty, position } = function.nodes[place.load];
    let variable = function.variables.push(ty);
    let mut before = function.cursor(preheader, position);
    let address = counted.map_or(place.loaded, |counted| {
        let mut first = counted.first_iteration(before.function);
        counted.evaluate(&mut before, &mut first, place.loaded)
    });
    let first = before.load(ty, address);
    before.set(variable, first);
    let is_fixed = place.loaded == place.stored;
    let is_alike = |other: &crate::Node| (other.op, other.ty) == (op, ty);
    function.rewrite(blocks, |cursor, value| {
        let function = &mut *cursor.function;
        if let Op::Store { value: new, .. } = function.op(value)
            && place.is_store(function, value)
        {
            cursor.set(variable, new);
        } else if value == place.load || (is_fixed && is_alike(&function.nodes[value])) {
            function.nodes[value].op = Op::Get(variable);
        }
        Outcome::Keep
    });
}
