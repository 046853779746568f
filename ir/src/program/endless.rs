//! Finds the functions that never return, and ends each block that calls one.
//!
//! A program reports its errors through functions such as `die`, and seldom declares them
//! `_Noreturn`. Once that is known, those calls are out of the way, and no value must survive them.

use cranelift_entity::SecondaryMap;

use crate::{Block, Exit, Function, FunctionId, Op, Value};

type Bodies = SecondaryMap<FunctionId, Option<Function>>;

pub(crate) fn end_at_endless_calls(bodies: &mut Bodies) {
    let returns = returning(bodies);
    // A function that calls `setjmp` is left as it is.
    for function in (bodies.values_mut().flatten()).filter(|it| it.returns_twice.is_empty()) {
        for block in function.blocks.keys() {
            let is_endless = |&it: &Value| callee(function, it).is_some_and(|id| !returns[id]);
            if let Some(at) = function.blocks[block].body.iter().position(is_endless) {
                function.blocks[block].body.truncate(at + 1);
                function.blocks[block].set_exit(Exit::Unreachable, []);
            }
        }
    }
}

/// Walks all the functions from their entries. A walk waits at a call until its callee is seen to
/// return, so a recursion that ends only in `exit` is found too.
fn returning(bodies: &Bodies) -> SecondaryMap<FunctionId, bool> {
    let mut returns = SecondaryMap::with_default(true);
    let mut waiting = SecondaryMap::<FunctionId, Vec<(FunctionId, Block, usize)>>::new();
    let mut seen = SecondaryMap::<FunctionId, SecondaryMap<Block, bool>>::new();
    let mut walks = Vec::new();
    for (id, _) in bodies.iter().filter(|it| it.1.is_some()) {
        returns[id] = false;
        walks.push((id, Function::ENTRY, 0));
    }
    while let Some((id, block, start)) = walks.pop() {
        let Some(function) = bodies[id].as_ref().filter(|_| !returns[id]) else {
            continue;
        };
        let data = &function.blocks[block];
        let open_call = (start..data.body.len()).find_map(|at| {
            let callee = callee(function, data.body[at])?;
            (!returns[callee]).then_some((callee, at))
        });
        if let Some((callee, at)) = open_call {
            waiting[callee].push((id, block, at + 1));
        } else if matches!(data.exit, Exit::Return(_)) {
            returns[id] = true;
            walks.append(&mut waiting[id]);
        } else {
            let new = (data.successors()).filter(|&to| !std::mem::replace(&mut seen[id][to], true));
            walks.extend(new.map(|to| (id, to, 0)));
        }
    }
    returns
}

fn callee(function: &Function, value: Value) -> Option<FunctionId> {
    if let Op::Call { callee, .. } = function.op(value)
        && let Op::Function(id) = function.op(callee)
    {
        return Some(id);
    }
    None
}
