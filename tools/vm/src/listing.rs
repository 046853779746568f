//! A whole program for the machine, and its text.

use std::fmt;

use atomc_diagnostics::{Dump, Span};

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
    pub fn dump(&self) -> Dump {
        let mut dump = Dump::default();
        for Global { name, size, text } in &self.globals {
            let row = match text {
                Some(text) => format!("STRING {name} \"{}\"", text.escape_ascii()),
                None => format!("GLOBAL {name} {size}"),
            };
            dump.push(row, Span::NOWHERE);
        }
        let mut names = vec![String::new(); self.code.len() + 1];
        for label in &self.labels {
            names[label.position] += &format!("{}: ", label.name);
        }
        for (names, &(instruction, span)) in names.iter().zip(&self.code) {
            dump.push(format!("{names:8}{}", self.text(instruction)), span);
        }
        match names[self.code.len()].trim_end() {
            "" => {}
            last => dump.push(last, Span::NOWHERE),
        }
        dump
    }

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
        self.dump().fmt(formatter)
    }
}
