//! Removes the masks of unset bits that need not be copied.

use super::combine::is_visible;
use super::parameters;
use crate::analysis::{Cfg, Dominators, EdgeId};
use crate::edit::Outcome;
use crate::emit::Emit;
use crate::program::{Masks, UnsetFlow};
use crate::site::SiteKind;
use crate::{Block, Context, Exit, Function, Op, Passing, Value, ValueList};

/// Drops each mask that is always 0, with its checks. Gives the size that this saves.
pub(crate) fn drop_clear(function: &mut Function, masks: &Masks, flow: &UnsetFlow) -> usize {
    let mut saved = 0;
    function.rewrite(&masks.cfg.order, |cursor, value| {
        let function = &*cursor.function;
        let is_zero = |&value: &Value| masks.is_zero(function, value);
        let op = function.op(value);
        let outcome = match op {
            Op::Store { address: to, .. } | Op::Fill { to, .. } | Op::Copy { to, .. }
                if masks.is_clear(function, to, flow) =>
            {
                Outcome::Remove
            }
            Op::Check { failed: mask, .. } | Op::Note { mask, .. } if is_zero(&mask) => {
                Outcome::Remove
            }
            Op::Send { values, .. } if function.list(values).iter().step_by(2).all(is_zero) => {
                Outcome::Remove
            }
            _ if is_zero(&value) => Outcome::Replace(cursor.zero_like(value)),
            _ => return Outcome::Keep,
        };
        saved += usize::from(cursor.function.has_cost(value));
        outcome
    });
    saved
}

/// Joins each `Send` to its `Receive`s, around a call that has been inlined. The call stood
/// between `before` and `after`, and `body` has its copy. This leaves variables.
pub(crate) fn connect(function: &mut Function, before: Block, body: &[Block], after: Block) {
    let mut sent = Vec::new();
    if let Some(&last) = function.blocks[before].body.last()
        && let Op::Send {
            passing: Passing::Arguments,
            values,
            ..
        } = &mut function.nodes[last].op
    {
        sent.extend(std::mem::replace(values, ValueList::new()).as_slice(&function.lists));
    }
    function.rewrite(&body[..1], |cursor, value| {
        match cursor.function.op(value) {
            Op::Receive {
                passing: Passing::Arguments,
                index,
                ..
            } => {
                let fits =
                    |&it: &Value| cursor.function.type_of(it) == cursor.function.type_of(value);
                let given = sent.get(usize::from(index)).copied().filter(fits);
                Outcome::Replace(given.unwrap_or_else(|| cursor.zero_like(value)))
            }
            _ => Outcome::Keep,
        }
    });

    let mut variables = [None; 2];
    for at in 0..function.blocks[after].body.len() {
        let value = function.blocks[after].body[at];
        let Op::Receive {
            passing: Passing::Result,
            index,
            ..
        } = function.op(value)
        else {
            break;
        };
        let (ty, position) = (function.type_of(value), function.nodes[value].position);
        let (variable, zero) = (function.variables.push(ty), function.zero(ty));
        function.cursor(before, position).set(variable, zero);
        function.nodes[value].op = Op::Get(variable);
        variables[usize::from(index)] = Some(variable);
    }
    function.rewrite(body, |cursor, value| {
        let Op::Send {
            passing: Passing::Result,
            values,
            ..
        } = cursor.function.op(value)
        else {
            return Outcome::Keep;
        };
        for (index, variable) in variables.into_iter().enumerate() {
            let sent = cursor.function.list(values)[index];
            if let Some(variable) = variable {
                cursor.set(variable, sent);
            }
        }
        Outcome::Remove
    });
}

/// An origin means nothing where its mask is 0, and is then 0 too. So a parameter that gets either
/// that or one certain origin need not exist.
pub(crate) fn origins(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    let (dominators, homes) = (Dominators::of(function, &cfg), function.homes(&cfg.order));
    parameters::replace_uniform(function, &cfg, |function, parameter, argument| {
        let is_origin = match function.op(argument) {
            Op::Int(0) => return None,
            Op::Receive { index, .. } => index % 2 == 1,
            op => matches!(op, Op::Site(_)),
        };
        let [home, block] = [argument, parameter].map(|it| homes[it]);
        let is_above = home != block && dominators.dominates(home, block);
        Some(if is_origin && is_above {
            argument
        } else {
            parameter
        })
    });
}

/// Where paths join and a mask is checked at once, each path that brings one checks it instead.
/// The mask and its origin then need no registers, and the other paths no test.
pub(crate) fn before_joins(function: &mut Function, _: Context) {
    const MOST_COPIES: usize = 2;
    let cfg = Cfg::of(function);
    // Backwards, so that a check can move on.
    for &block in cfg.order[1..].iter().rev() {
        let data = &function.blocks[block];
        let first = (data.body.iter().copied()).take_while(|&it| !is_visible(function.op(it)));
        let place = |value| data.parameters.iter().position(|&it| it == value);
        let checks = first.filter_map(|check| match function.op(check) {
            Op::Check { failed, values, .. }
                if let &[origin] = function.list(values)
                    && (place(origin).is_some() || function.op(origin).is_constant()) =>
            {
                Some((check, place(failed)?))
            }
            _ => None,
        });
        for (check, index) in Vec::from_iter(checks) {
            let brings_mask =
                |&edge: &EdgeId| function.as_int(function.edge(edge).arguments[index]) != Some(0);
            let edges = Vec::from_iter(cfg.incoming(block).iter().copied().filter(brings_mask));
            let is_jump = |edge: &EdgeId| function.blocks[edge.from].exit == Exit::Jump;
            if edges.len() > MOST_COPIES || !edges.iter().all(is_jump) {
                continue;
            }
            for edge in edges {
                let parameters = function.blocks[block].parameters.iter().copied();
                let given = Vec::from_iter(parameters.zip(function.edge(edge).arguments.clone()));
                let argument = |old| given.iter().find(|it| it.0 == old).map_or(old, |it| it.1);
                function.copy_instruction(check, edge.from, argument);
                let zero = function.zero(function.type_of(given[index].0));
                function.edge_mut(edge).arguments[index] = zero;
            }
            function.blocks[block].body.retain(|&it| it != check);
        }
    }
}

/// In `max = a[0]; for (…) if (a[i] > max) max = a[i];`, the mask of `max` is checked on each
/// iteration, and is 0 from the second on. The first one's mask and origin then serve for all.
pub(crate) fn in_loops(function: &mut Function, context: Context) {
    let cfg = Cfg::of(function);
    let mut dominators = None;
    for &block in &cfg.order {
        for at in 0..function.blocks[block].body.len() {
            let Op::Check {
                failed,
                site,
                values,
            } = function.op(function.blocks[block].body[at])
            else {
                continue;
            };
            let Op::Parameter(head) = function.op(failed) else {
                continue;
            };
            // IR that was read from text has no sites.
            let site = context.declarations.sites.get(site);
            if site.is_some_and(|site| site.kind != SiteKind::UnsetCopy) || !cfg.starts_cycle(head)
            {
                continue;
            }
            let dominators = dominators.get_or_insert_with(|| Dominators::of(function, &cfg));
            let position = |value| {
                function.blocks[head]
                    .parameters
                    .iter()
                    .position(|&it| it == value)
            };
            let (mask, origin) = (
                position(failed).expect("a parameter"),
                position(function.list(values)[0]),
            );
            let mut ways_in = cfg.incoming(head).iter().filter(|&&edge| {
                let is_zero = function.as_int(function.edge(edge).arguments[mask]) == Some(0);
                !(is_zero && dominators.dominates(block, edge.from))
            });
            let (Some(&entry), None) = (ways_in.next(), ways_in.next()) else {
                continue;
            };
            for index in origin.into_iter().chain([mask]) {
                let first = function.edge(entry).arguments[index];
                for &edge in cfg.incoming(head) {
                    function.edge_mut(edge).arguments[index] = first;
                }
            }
        }
    }
}
