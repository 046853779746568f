//! Lets the caller check an argument that its callee is sure to use at once.
//!
//! The caller must test the mask anyway, to know whether to send it. If it reports the fault
//! itself, the callee has nothing to receive, and the mask is 0 in both from then on. The check
//! counts as inlined, so the report is the same.

use cranelift_entity::SecondaryMap;

use super::combine::is_visible;
use crate::analysis::Cfg;
use crate::edit::Outcome;
use crate::emit::{Cursor, Emit};
use crate::program::CallGraph;
use crate::site::SiteId;
use crate::{Exit, Function, FunctionId, InlinedCallData, Op, Passing, Position, Type, Value};

/// How far from its entry a function is searched.
const MOST_BLOCKS: usize = 16;
/// A limit keeps the time linear on a long chain of calls.
const MOST_FRAMES: usize = 8;

/// For each function, the checks of its parameters that come before anything visible.
#[derive(Default)]
pub(crate) struct FirstUses(SecondaryMap<FunctionId, Vec<Use>>);

#[derive(Clone)]
struct Use {
    /// That of the mask in a `Send`. Its origin follows.
    index: usize,
    site: SiteId,
    /// Each function on the way to the check, and the offset in it, from the outermost on.
    frames: Vec<(FunctionId, u32)>,
}

impl FirstUses {
    pub fn of(bodies: &SecondaryMap<FunctionId, Option<Function>>, graph: &CallGraph) -> FirstUses {
        let mut all = FirstUses::default();
        for &id in &graph.postorder {
            if let Some(function) = bodies[id].as_ref().filter(|it| it.returns_twice.is_empty()) {
                all.0[id] = all.find(id, function);
            }
        }
        all
    }

    fn find(&self, id: FunctionId, function: &Function) -> Vec<Use> {
        let blocks = std::iter::successors(Some(&function.blocks[Function::ENTRY]), |data| {
            (data.exit == Exit::Jump).then(|| &function.blocks[data.edges[0].to])
        });
        let mut found = Vec::<Use>::new();
        let mut add = |pair: [Value; 2], site, position, inner: &[(FunctionId, u32)]| {
            if let [Some(index), Some(origin)] = pair.map(|it| received(function, it))
                && origin == index + 1
                && found.iter().all(|it| it.index != index)
                && inner.len() < MOST_FRAMES
            {
                let frames = [&frames(id, function, position)[..], inner].concat();
                found.push(Use {
                    index,
                    site,
                    frames,
                });
            }
        };
        for &value in blocks.take(MOST_BLOCKS).flat_map(|data| &data.body) {
            let position = function.nodes[value].position;
            match function.op(value) {
                Op::Check {
                    failed,
                    site,
                    values,
                } if let &[origin] = function.list(values) => {
                    add([failed, origin], site, position, &[])
                }
                Op::Send { .. } => {
                    for (it, pair) in self.sent(function, value) {
                        add(pair, it.site, position, &it.frames);
                    }
                }
                Op::Open { .. } | Op::Close(_) => {}
                op if is_visible(op) => break,
                _ => {}
            }
        }
        found
    }

    /// The first uses of the arguments of a `Send`, each with the mask and the origin that it gets.
    fn sent(&self, function: &Function, send: Value) -> Vec<(&Use, [Value; 2])> {
        if let Op::Send {
            callee,
            passing: Passing::Arguments,
            values,
        } = function.op(send)
            && let Op::Function(id) = function.op(callee)
        {
            let pair = |it: &Use| {
                function
                    .list(values)
                    .get(it.index..)?
                    .first_chunk::<2>()
                    .copied()
            };
            return Vec::from_iter(self.0[id].iter().filter_map(|it| Some((it, pair(it)?))));
        }
        Vec::new()
    }

    /// A function that `is_exposed` has callers that know nothing of this.
    pub fn apply(&self, id: FunctionId, function: &mut Function, is_exposed: bool) {
        let is_checked =
            |index: usize| !is_exposed && self.0[id].iter().any(|it| it.index == index & !1);
        function.rewrite(&Cfg::of(function).order, |cursor, value| {
            if received(cursor.function, value).is_some_and(is_checked) {
                return Outcome::Replace(cursor.zero_like(value));
            }
            if matches!(cursor.function.op(value), Op::Check { failed, .. } if cursor.function.as_int(failed) == Some(0)) {
                return Outcome::Remove;
            }
            for (first, pair) in self.sent(cursor.function, value) {
                first.check(cursor, value, pair);
            }
            Outcome::Keep
        });
    }
}

impl Use {
    /// Makes the check just before `send`, which then sends 0.
    fn check(&self, cursor: &mut Cursor, send: Value, [mask, origin]: [Value; 2]) {
        let (function, mut position) = (&mut *cursor.function, cursor.position);
        if function.as_int(mask) == Some(0) {
            return;
        }
        for &(callee, offset) in &self.frames {
            let inlined = function
                .inlined_calls
                .push(InlinedCallData { callee, position });
            position = Position {
                offset,
                inlined: inlined.into(),
            };
        }
        let check = Op::Check {
            failed: mask,
            site: self.site,
            values: function.new_list(&[origin]),
        };
        function
            .cursor(cursor.block, position)
            .emit(check, Type::Void);

        let mut operands = Vec::new();
        function.for_each_operand(send, |operand| operands.push(operand));
        // The first operand is the callee.
        for operand in &mut operands[1 + self.index..][..2] {
            *operand = function.zero(function.type_of(*operand));
        }
        function.set_operands(send, operands);
    }
}

fn received(function: &Function, value: Value) -> Option<usize> {
    match function.op(value) {
        Op::Receive {
            passing: Passing::Arguments,
            index,
            ..
        } => Some(index.into()),
        _ => None,
    }
}

fn frames(id: FunctionId, function: &Function, mut position: Position) -> Vec<(FunctionId, u32)> {
    let mut frames = Vec::new();
    while let Some(call) = position.inlined.expand() {
        frames.push((function.inlined_calls[call].callee, position.offset));
        position = function.inlined_calls[call].position;
    }
    frames.push((id, position.offset));
    frames.reverse();
    frames
}
