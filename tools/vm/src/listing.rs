//! A whole program for the machine, and its text.

use std::fmt;

use atomc_diagnostics::Span;

use crate::instruction::Instruction;

pub(crate) const MOST_GLOBAL_BYTES: usize = 256 << 20;

#[derive(Default)]
pub struct Listing {
    pub(crate) globals: Vec<Global>,
    pub(crate) labels: Vec<Label>,
    /// Each with its place in the listing's text, or in the source that it was generated from.
    pub(crate) code: Vec<(Instruction, Span)>,
}

pub(crate) struct Global {
    pub name: String,
    pub size: usize,
    /// The characters of a string. All other bytes start as zero.
    pub text: Option<Vec<u8>>,
}

pub(crate) struct Label {
    pub name: String,
    /// The index of its instruction.
    pub position: usize,
}

impl Listing {
    pub(crate) fn text(&self, instruction: Instruction) -> String {
        use Instruction::*;
        let operand = match instruction {
            PushInt(number) | FrameLoad(number) | FrameStore(number) | FrameAddress(_, number) => {
                number.to_string()
            }
            PushDouble(number) => format!("{number:?}"),
            Enter(count) | Return(count) | ReturnVoid(count) | Check(count) | Copy(count) => {
                count.to_string()
            }
            Jump(label) | JumpIfFalse(label) | JumpIfTrue(label) | Call(label) => {
                self.labels[label].name.clone()
            }
            CallExternal(function) => function.about().name.to_owned(),
            Address(global) => self.globals[global].name.clone(),
            _ => return instruction.mnemonic(),
        };
        format!("{} {operand}", instruction.mnemonic())
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for Global { name, size, text } in &self.globals {
            match text {
                Some(text) => writeln!(formatter, "STRING {name} \"{}\"", text.escape_ascii())?,
                None => writeln!(formatter, "GLOBAL {name} {size}")?,
            }
        }
        let mut names = vec![String::new(); self.code.len() + 1];
        for label in &self.labels {
            names[label.position] += &format!("{}: ", label.name);
        }
        for (names, &(instruction, _)) in names.iter().zip(&self.code) {
            writeln!(formatter, "{names:8}{}", self.text(instruction))?;
        }
        match names[self.code.len()].trim_end() {
            "" => Ok(()),
            last => writeln!(formatter, "{last}"),
        }
    }
}
