//! Replaces a block parameter that always receives the same value by that value.
//!
//! The search is optimistic: it assumes that an argument not yet seen will agree, and goes round
//! again until nothing changes. Only so does it see through parameters that feed each other in
//! a loop, such as the flag that says that a variable has been set.

use cranelift_entity::EntityRef;

use crate::analysis::Cfg;
use crate::{Context, Function, Op, Value};

/// Each round carries news one loop further, so this is ample for real programs.
const MOST_ROUNDS: usize = 12;

pub(crate) fn run(function: &mut Function, _: Context) {
    replace_uniform(function, &Cfg::of(function), |_, _, argument| {
        Some(argument)
    });
}

/// `counts_as` is given a parameter and a value that it may receive. It answers with that value,
/// or with the parameter if it must stay, or with `None` if any other value would do as well.
pub(super) fn replace_uniform(
    function: &mut Function,
    cfg: &Cfg,
    counts_as: impl Fn(&Function, Value, Value) -> Option<Value>,
) {
    let mut same_as = vec![None; function.nodes.len()];
    for &parameter in &function.blocks[Function::ENTRY].parameters {
        same_as[parameter.index()] = Some(parameter);
    }
    if (0..MOST_ROUNDS).all(|_| improve(function, cfg, &mut same_as, &counts_as)) {
        return;
    }
    let mut replaced = false;
    for &block in &cfg.order[1..] {
        for index in 0..function.blocks[block].parameters.len() {
            let parameter = function.blocks[block].parameters[index];
            if let Some(value) = same_as[parameter.index()].filter(|&value| value != parameter) {
                function.replace(parameter, value);
                replaced = true;
            }
        }
        function.retain_parameters(block, cfg.incoming(block), |function, value| {
            function.resolve(value) == value
        });
    }
    if replaced {
        function.resolve_all(&cfg.order);
    }
}

/// A parameter that is found to vary is the same as itself only, and stays so.
fn improve(
    function: &Function,
    cfg: &Cfg,
    same_as: &mut [Option<Value>],
    counts_as: impl Fn(&Function, Value, Value) -> Option<Value>,
) -> bool {
    let mut changed = false;
    for &block in &cfg.order[1..] {
        for (index, &parameter) in function.blocks[block].parameters.iter().enumerate() {
            if same_as[parameter.index()] == Some(parameter) {
                continue;
            }
            let mut arguments = (cfg.incoming(block).iter())
                .map(|&edge| function.edge(edge).arguments[index])
                .filter(|&argument| argument != parameter)
                .filter_map(|argument| match function.op(argument) {
                    Op::Parameter(_) => same_as[argument.index()],
                    _ => Some(argument),
                })
                .filter_map(|argument| counts_as(function, parameter, argument));
            let first = arguments.next();
            let found = if arguments.all(|other| Some(other) == first) {
                first
            } else {
                Some(parameter)
            };
            changed |= std::mem::replace(&mut same_as[parameter.index()], found) != found;
        }
    }
    changed
}
