//! The functions of `<ctype.h>`, which for ASCII become a look-up in a table.

use crate::function::Lowering;
use crate::symbols::Helper;
use atomc_contract::character::{CASES, TESTS};
use atomc_ir::emit::Emit;
use atomc_ir::{BinaryOp, Condition, Effects, SignatureId, Type, Value};

const ASCII: u8 = 128;

fn is_test(name: &str) -> bool {
    TESTS.iter().any(|test| test.0 == name)
}

impl Lowering<'_, '_> {
    /// `None` if `name` is no such function.
    pub(crate) fn character_function(
        &mut self,
        name: &str,
        callee: Value,
        signature: SignatureId,
        character: Value,
    ) -> Option<Value> {
        let &(name, answer) = TESTS.iter().chain(&CASES).find(|it| it.0 == name)?;
        let entries = || Vec::from_iter((0..ASCII).map(answer).flat_map(u16::to_le_bytes));
        let table = self.unit.table(name, entries);
        let last = self.int(Type::I32, i64::from(ASCII) - 1);
        let mut is_special = self.compare(Condition::UnsignedLess, last, character);
        if !is_test(name) {
            // In Turkish, the other case of `i` is not `I`.
            let letter = if name == "toupper" { b'i' } else { b'I' };
            let is_letter = self.compare_with(Condition::Equal, character, letter.into());
            is_special = self.binary(BinaryOp::Or, is_special, is_letter);
        }
        // With checks, the callee is a wrapper, which is part of the program.
        let unwrapped = self.unit.helper(&Helper {
            name,
            parameters: &[Type::I32],
            result: Some(Type::I32),
            effects: Effects::None,
        });
        let unwrapped = self.function_address(unwrapped);
        let needs_call = self.or_redefined(is_special, unwrapped);
        let look_up = |this: &mut Self| {
            let index = this.resize(character, Type::I64, false);
            let offset = this.binary_with(BinaryOp::Multiply, index, 2);
            let table = this.global_address(table);
            let address = this.add_bytes(table, offset);
            let entry = this.load(Type::I16, address);
            this.resize(entry, Type::I32, false)
        };
        let call = |this: &mut Self| this.push_call(callee, signature, &[character]);
        Some(self.rarely(needs_call, call, look_up))
    }
}
