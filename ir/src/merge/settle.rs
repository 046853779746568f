//! Answers the questions about other files that lowering had to leave to the running program.

use cranelift_entity::SecondaryMap;

use crate::memory_map::NO_RESULT;
use crate::{BinaryOp, Condition, Function, FunctionId, Linkage, Module, Op, Type, Value};

/// The name of a global from which code measures the distance to an import. That tells a function
/// of the program's own from the library's, which lies gigabytes away.
pub const HERE: &str = "here.";

/// `is_open` tells whether an import may still turn out to be a function of the program's.
pub(super) fn run(module: &mut Module, is_open: impl Fn(&str) -> bool) {
    let mut may_lack_result = SecondaryMap::<FunctionId, bool>::new();
    for (id, body) in module.definitions().filter(|_| module.checked) {
        let mut ops = body.nodes.values().map(|node| node.op);
        may_lack_result[id] =
            ops.any(|op| matches!(op, Op::Store { address, .. } if is_no_result(body, address)));
    }
    let (functions, globals) = (&module.declarations.functions, &module.declarations.globals);
    let is_import = |id: FunctionId| functions[id].linkage == Linkage::Import;
    let is_known = |id: FunctionId| !is_import(id) || !is_open(&functions[id].name);
    for body in module.bodies.values_mut().flatten() {
        for value in body.nodes.keys() {
            match body.op(value) {
                Op::Binary(BinaryOp::Subtract, to, from) => {
                    if let (Op::Function(callee), Op::Global(start)) = (body.op(to), body.op(from))
                        && globals[start].name == HERE
                        && is_known(callee)
                    {
                        let distance = i64::from(is_import(callee)) << 40;
                        let [to, from] = [distance, 0].map(|it| body.int(Type::I64, it));
                        body.nodes[value].op = Op::Binary(BinaryOp::Subtract, to, from);
                    }
                }
                Op::Compare(Condition::Equal, blamed, callee) if module.checked => {
                    if let (Op::Load { address, .. }, Op::Function(callee)) =
                        (body.op(blamed), body.op(callee))
                        && is_no_result(body, address)
                        && !may_lack_result[callee]
                        && is_known(callee)
                    {
                        let [zero, one] = [0, 1].map(|it| body.int(Type::I64, it));
                        body.nodes[value].op = Op::Compare(Condition::Equal, zero, one);
                    }
                }
                _ => {}
            }
        }
    }
}

fn is_no_result(body: &Function, address: Value) -> bool {
    body.as_int(address) == Some(NO_RESULT.into())
}
