//! The external functions. They read and write as those of a native program do.

use atomc_lexer::general_format;
use atomc_sema::tree::Builtin;

use super::memory::Cell;
use super::{Machine, Step};
use crate::instruction::Type;

impl Machine<'_, '_> {
    /// Pops the arguments, and gives the result if there is one.
    pub(super) fn call_builtin(&mut self, function: Builtin) -> Step<Option<Cell>> {
        let text = match function {
            Builtin::PutInt => self.memory.pop()?.int().to_string().into_bytes(),
            Builtin::PutDouble => general_format(self.memory.pop()?.double()).into_bytes(),
            Builtin::PutChar => vec![self.memory.pop()?.int() as u8],
            Builtin::PutString => self.pop_string()?,
            Builtin::Seconds => return Ok(Some(Cell::of_double((self.host.seconds)()))),
            _ => return self.read(function),
        };
        // In a trace, the arrow makes the output stand out.
        let arrow: &[u8] = if self.host.traces { b"=> " } else { b"" };
        self.write(&[arrow, &text].concat()).map(|()| None)
    }

    fn pop_string(&mut self) -> Step<Vec<u8>> {
        let (start, mut text) = (self.memory.pop()?, Vec::new());
        loop {
            match self
                .memory
                .at(Cell(start.0.wrapping_add(text.len() as u64)), 1)?[0]
            {
                0 => return Ok(text),
                byte => text.push(byte),
            }
        }
    }

    fn read(&mut self, function: Builtin) -> Step<Option<Cell>> {
        // A prompt has no line break, so it would still be in the buffer.
        let _ = self.host.output.flush();
        Ok(Some(match function {
            Builtin::GetChar => {
                Cell::of_int(self.take(|_| true).map_or(-1, |it| (it as i8).into()))
            }
            Builtin::GetInt => {
                // Like `scanf`, it reads a `long` and keeps the lower half.
                let number = self.number(false).parse::<i128>().unwrap_or(0);
                Cell::of_int(number.clamp(i64::MIN.into(), i64::MAX.into()) as i32)
            }
            Builtin::GetDouble => {
                let text = self.number(true);
                Cell::of_double(
                    text.trim_end_matches(['e', 'E', '+', '-'])
                        .parse()
                        .unwrap_or(0.0),
                )
            }
            _ => {
                let mut line = Vec::from_iter(std::iter::from_fn(|| self.take(|it| it != b'\n')));
                if self.take(|_| true).is_some() {
                    line.pop_if(|last| *last == b'\r');
                }
                let start = self.memory.pop()?;
                self.memory.at(start, line.len())?.copy_from_slice(&line);
                let end = Cell(start.0 + line.len() as u64);
                return self.memory.store(end, Type::Char, Cell(0)).map(|()| None);
            }
        }))
    }

    /// The next byte of the input, if it is wanted.
    fn take(&mut self, is_wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let next = *self.host.input.fill_buf().ok()?.first()?;
        is_wanted(next)
            .then(|| self.host.input.consume(1))
            .map(|()| next)
    }

    /// The text of a decimal number, after any white space.
    fn number(&mut self, is_real: bool) -> String {
        while self
            .take(|it| it.is_ascii_whitespace() || it == b'\x0b')
            .is_some()
        {}
        let mut text = String::new();
        while let Some(next) = self.take(|next| match next {
            b'0'..=b'9' => true,
            b'+' | b'-' => text.is_empty() || text.ends_with(['e', 'E']),
            b'.' => is_real && !text.contains(['.', 'e', 'E']),
            b'e' | b'E' => {
                is_real
                    && text.contains(|it: char| it.is_ascii_digit())
                    && !text.contains(['e', 'E'])
            }
            _ => false,
        }) {
            text.push(next.into());
        }
        text
    }
}
