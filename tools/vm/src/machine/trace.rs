//! The course's trace: a line `NUMBER/DEPTH`, the instruction, and what it did.

use atomc_lexer::general_format;

use super::Machine;
use super::memory::Cell;
use crate::instruction::Instruction::{self, *};
use crate::instruction::Type;

fn shown(cell: Cell, ty: Type) -> String {
    match ty {
        Type::Int | Type::Char => cell.int().to_string(),
        Type::Double => general_format(cell.double()),
        Type::Address => format!("{:#x}", cell.0),
    }
}

impl Machine<'_, '_> {
    /// The part that is known before the step.
    pub(super) fn heading(&self, at: usize, depth: usize, mut instruction: Instruction) -> String {
        let target = instruction
            .label()
            .map(|&mut label| self.listing.labels[label].position);
        let text = match (instruction, target) {
            (_, Some(target)) => format!("{} {target}", instruction.mnemonic()),
            (PushDouble(number), _) => format!("PUSH.f {}", general_format(number)),
            (FrameAddress(_, index), _) => format!("FPADDR {index}"),
            (Address(global), _) => format!("ADDR {:#x}", self.memory.globals[global].0),
            _ => self.listing.text(instruction),
        };
        // What a function prints stands on a line of its own.
        let end = if matches!(instruction, CallExternal(_)) {
            "\n"
        } else {
            ""
        };
        format!("{at:03}/{depth}\t{}{end}", text.replace(' ', "\t"))
    }

    /// `before` is what was on top of the stack before the step.
    pub(super) fn remark(&mut self, instruction: Instruction, before: [Cell; 2]) -> String {
        let ([left, right], [_, result]) = (before, self.top_two());
        let both_ways = |cell| {
            format!(
                "i:{}, f:{}",
                shown(cell, Type::Int),
                shown(cell, Type::Double)
            )
        };
        let pointer = |cell, ty: Type| format!("*({}*){}", ty.c_name(), shown(cell, Type::Address));
        let remark = match instruction {
            Return(_) | FrameLoad(_) => both_ways(result),
            FrameStore(_) => both_ways(right),
            JumpIfFalse(_) | JumpIfTrue(_) => shown(right, Type::Int),
            FrameAddress(..) | Offset | OffsetInt => shown(result, Type::Address),
            Load(ty) => format!("{} -> {}", pointer(right, ty), shown(result, ty)),
            Store(ty) | StoreDrop(ty) => format!("{}={}", pointer(left, ty), shown(right, ty)),
            Convert(from, to) => format!("{} -> {}", shown(right, from), shown(result, to)),
            Negate(ty) => format!("{} -> {}", shown(right, ty), shown(result, ty)),
            Not => format!("{} -> {}", right.int(), result.int()),
            Binary(operator, ty) => {
                let result = shown(result, if operator.compares() { Type::Int } else { ty });
                format!(
                    "{}{}{} -> {result}",
                    shown(left, ty),
                    operator.sign(),
                    shown(right, ty)
                )
            }
            _ => return String::new(),
        };
        format!("\t// {remark}")
    }
}
