//! Reads the formats of `printf` and `scanf`, and the arguments that go with them.

use super::argument::{Argument, Character};
use crate::checked::record::Pointer;
use crate::checked::{memory, report};
use crate::processor::VaList;

/// The arguments of a call that are still to be taken.
#[derive(Clone, Copy)]
pub struct Rest {
    pub list: VaList,
    /// Which argument of the call is the next.
    pub position: u32,
}

impl Rest {
    pub fn new(list: &VaList) -> Rest {
        Rest {
            list: *list,
            position: 0,
        }
    }

    /// The arguments in a `va_list` that the program passes.
    pub fn in_list(list: Argument) -> Rest {
        Rest {
            list: memory::read(list.readable(size_of::<VaList>())),
            position: report::IN_LIST,
        }
    }

    pub fn integer(&mut self) -> usize {
        self.pointer().pointer.0 as usize
    }

    pub fn pointer(&mut self) -> Argument {
        self.position += 1;
        Pointer(self.list.next(false)).argument(self.position - 1)
    }
}

pub struct Cursor<'a, C> {
    pub format: &'a [C],
    pub at: usize,
}

impl<C: Character> Cursor<'_, C> {
    /// Moves past the next `%`, if there is one.
    pub fn find_conversion(&mut self) -> bool {
        while self.at < self.format.len() {
            if self.next() == b'%' {
                return true;
            }
        }
        false
    }

    /// 0 at the end.
    pub fn peek(&self) -> u8 {
        self.format
            .get(self.at)
            .map_or(0, |character| character.ascii())
    }

    pub fn next(&mut self) -> u8 {
        let character = self.peek();
        if character != 0 {
            self.at += 1;
        }
        character
    }

    pub fn eat(&mut self, wanted: u8) -> bool {
        let is_there = self.peek() == wanted;
        if is_there {
            self.at += 1;
        }
        is_there
    }

    pub fn number(&mut self) -> Option<usize> {
        let mut number = None;
        while self.peek().is_ascii_digit() {
            let digit = usize::from(self.next() - b'0');
            number = Some(
                number
                    .unwrap_or(0usize)
                    .saturating_mul(10)
                    .saturating_add(digit),
            );
        }
        number
    }

    /// The index of the argument that `N$` names, if that comes next.
    pub fn argument(&mut self) -> Option<usize> {
        let start = self.at;
        let named = self
            .number()
            .filter(|&number| (1..=self.format.len()).contains(&number) && self.eat(b'$'));
        if named.is_none() {
            self.at = start;
        }
        named.map(|number| number - 1)
    }

    /// Reads a length modifier, and gives the size of the integer that it stands for.
    pub fn integer_size(&mut self) -> usize {
        let mut size = 4;
        loop {
            match self.peek() {
                b'h' => size /= 2,
                b'l' | b'L' | b'q' | b'j' | b'z' | b't' => size = 8,
                _ => return size,
            }
            self.at += 1;
        }
    }
}
