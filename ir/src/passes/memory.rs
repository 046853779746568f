//! Removes loads whose value is already at hand, and stores of what is already there.
//!
//! Each block starts with what all its predecessors agree that memory holds. A loop header keeps
//! only what nothing in the loop can change.

use cranelift_entity::SecondaryMap;

use crate::analysis::{Aliases, Cfg, Loops, Read, Write};
use crate::edit::Outcome;
use crate::emit::{Cursor, Emit};
use crate::{Block, Context, Function, Op, Type, Value};

/// Remembering more would make the pass quadratic, and keep too many values in registers.
const MOST_CONTENTS: usize = 16;

/// That the instruction `op`, of type `ty`, would give `value`.
#[derive(Clone, Copy)]
struct Content {
    op: Op,
    ty: Type,
    value: Value,
    read: Read,
}

impl Content {
    fn new(function: &Function, op: Op, value: Value, read: Read) -> Content {
        Content {
            op,
            ty: function.type_of(value),
            value,
            read,
        }
    }

    /// What a load would give after the instruction `op`, if that is a plain store.
    fn after(function: &Function, op: Op, write: Write) -> Option<Content> {
        let (Op::Store { address, .. }, Write::Memory(location, Some(value))) = (op, write) else {
            return None;
        };
        let volatile = false;
        let load = Op::Load { address, volatile };
        Some(Content::new(function, load, value, Read::Memory(location)))
    }

    fn is_same(&self, other: &Content) -> bool {
        (self.op, self.value) == (other.op, other.value)
    }
}

pub(crate) fn run(function: &mut Function, context: Context) {
    let cfg = Cfg::of(function);
    let aliases = Aliases::of(function, &cfg, context);
    let loops = Loops::find(function, &cfg);
    let loop_writes = loops.writes(function, &aliases);
    let mut at_exit = SecondaryMap::<Block, Vec<Content>>::new();
    for &block in &cfg.order {
        let mut contents = agreed(&cfg, &at_exit, block);
        if cfg.starts_cycle(block) {
            let mut closing = cfg
                .predecessors(block)
                .filter(|&from| cfg.rank(from) >= cfg.rank(block));
            let id = loops.around(block).filter(|&id| {
                loops.all[id].header == block && closing.all(|from| loops.contains(id, from))
            });
            match id.and_then(|id| loop_writes[id].as_ref()) {
                Some(writes) => writes
                    .iter()
                    .for_each(|write| forget(function, &mut contents, write)),
                None => contents.clear(),
            }
        }
        function.rewrite(&[block], |cursor, value| {
            global_shadow(cursor, &aliases, value)
                .unwrap_or_else(|| step(cursor.function, &aliases, &mut contents, value))
        });
        at_exit[block] = contents;
    }
}

fn agreed(cfg: &Cfg, at_exit: &SecondaryMap<Block, Vec<Content>>, block: Block) -> Vec<Content> {
    let mut earlier = cfg
        .predecessors(block)
        .filter(|&from| cfg.rank(from) < cfg.rank(block));
    let mut contents = earlier
        .next()
        .map(|first| at_exit[first].clone())
        .unwrap_or_default();
    for from in earlier {
        contents.retain(|mine| at_exit[from].iter().any(|theirs| theirs.is_same(mine)));
    }
    contents
}

fn global_shadow(cursor: &mut Cursor, aliases: &Aliases, value: Value) -> Option<Outcome> {
    let is_global_shadow = |address| aliases.is_global_shadow(cursor.function, address);
    Some(match cursor.function.op(value) {
        Op::Load { address, .. } if is_global_shadow(address) => {
            Outcome::Replace(cursor.zero_like(value))
        }
        Op::Store { address: to, .. } | Op::Fill { to, .. } | Op::Copy { to, .. }
            if is_global_shadow(to) =>
        {
            Outcome::Remove
        }
        Op::Copy { to, from, size } if is_global_shadow(from) => {
            let byte = cursor.int(Type::I8, 0);
            cursor.function.nodes[value].op = Op::Fill { to, byte, size };
            return None;
        }
        _ => return None,
    })
}

fn step(
    function: &mut Function,
    aliases: &Aliases,
    contents: &mut Vec<Content>,
    value: Value,
) -> Outcome {
    let (op, ty) = (function.op(value), function.type_of(value));
    if let Some(read) = aliases.read(function, value) {
        let answers = |it: &&Content| (it.op, it.ty) == (op, ty);
        if let Some(known) = contents.iter().find(answers) {
            return Outcome::Replace(known.value);
        }
        remember(contents, Content::new(function, op, value, read));
    } else if let Some(write) = aliases.write(function, value) {
        let stored = Content::after(function, op, write);
        if stored.is_some_and(|new| contents.iter().any(|old| old.is_same(&new))) {
            return Outcome::Remove;
        }
        forget(function, contents, &write);
        if let Some(content) = stored {
            remember(contents, content);
        }
    } else if let Op::Check { failed, .. } = op {
        // Past the check, a shadow that it tested is known to be 0.
        for content in contents.iter_mut().filter(|it| it.value == failed) {
            content.value = function.zero(content.ty);
        }
    }
    Outcome::Keep
}

fn remember(contents: &mut Vec<Content>, content: Content) {
    if contents.len() == MOST_CONTENTS {
        // The size of an object has more uses than most, and its checks share their work.
        let is_size = |it: &&Content| matches!(it.read, Read::Record);
        let sizes = contents.iter().take_while(is_size).count();
        contents.remove(if sizes > MOST_CONTENTS / 4 { 0 } else { sizes });
    }
    contents.push(content);
}

/// Storing 0 cannot change what is 0 already, however the two overlap.
fn forget(function: &Function, contents: &mut Vec<Content>, write: &Write) {
    let is_zero = |value| function.as_int(value) == Some(0);
    let stores_zero = matches!(*write, Write::Memory(_, Some(value)) if is_zero(value));
    contents.retain(|it| (stores_zero && is_zero(it.value)) || !write.may_change(&it.read));
}
