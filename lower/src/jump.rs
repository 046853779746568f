//! `setjmp` and its like, whose call can return a second time.

use atomc_ir::{Effects, Type, Value};

use crate::call::Call;
use crate::function::Lowering;
use crate::symbols::Helper;

/// By the names that the linker sees. The first three fill in a `jmp_buf`.
const NAMES: [&str; 5] = ["setjmp", "_setjmp", "__sigsetjmp", "vfork", "getcontext"];

/// Checks a `jmp_buf`, adds what the checks of `longjmp` need, and gives its plain address.
const PREPARE_JUMP: Helper = Helper {
    name: "__atomc_prepare_jump",
    parameters: &[Type::POINTER],
    result: Some(Type::POINTER),
    effects: Effects::Any,
};

impl Lowering<'_, '_> {
    /// Makes the call if it is one of these. No wrapper may stand between, since the wrapper's
    /// frame would be gone by the second return.
    pub(crate) fn call_returning_twice(&mut self, call: &Call, values: &[Value]) -> Option<Value> {
        let index = NAMES.iter().position(|&name| name == call.import)?;
        let mut values = values.to_vec();
        match values.first() {
            Some(&buffer) if self.checked && index < 3 && self.type_of(buffer) == Type::POINTER => {
                values[0] = self.call_helper(&PREPARE_JUMP, &[buffer]);
            }
            Some(_) if self.checked => return None,
            _ => {}
        }
        let signature = self.signature_of(call);
        let declared = self.unit.module.declarations.signatures[signature].clone();
        let callee = self.unit.import(NAMES[index], || declared, Effects::Any);
        let callee = self.function_address(callee);
        let result = self.push_call(callee, signature, &values);
        self.builder.function.returns_twice.push(result);
        // The builder remembers the values of variables only within a block.
        let after = self.new_block();
        self.continue_in(after);
        Some(result)
    }
}
