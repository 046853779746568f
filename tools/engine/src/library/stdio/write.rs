//! Writing to a stream.

use super::descriptor::write_failed;
use super::stream::StreamId;
use crate::call::{Call, Outcome};
use crate::library::Function;
use crate::library::argument::Character;
use crate::library::errno::{Errno, FAILED};
use crate::library::multibyte::encode;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "putchar" => |call| put::<u8>(call, call.standard(StreamId::OUTPUT)),
        "putwchar" => |call| put::<u32>(call, call.standard(StreamId::OUTPUT)),
        "putc" | "fputc" => |call| put::<u8>(call, call.stream_at(1)?),
        "putwc" | "fputwc" => |call| put::<u32>(call, call.stream_at(1)?),
        "puts" => |call| {
            let mut line = call.text(0)?;
            line.push(b'\n');
            call.write(call.standard(StreamId::OUTPUT), &line, line.len() as u64)
        },
        "fputs" => put_string::<u8>,
        "fputws" => put_string::<u32>,
        "putw" => |call| call.write(call.stream_at(1)?, &call.int(0).to_le_bytes(), 0),
        "fwrite" => fwrite,
        "fflush" => fflush,
        "perror" => perror,
        _ => return None,
    })
}

impl Call<'_> {
    /// Gives `success`, or else `EOF`.
    pub(in crate::library) fn write<C: Character>(
        &mut self,
        id: StreamId,
        text: &[C],
        success: u64,
    ) -> Outcome {
        if !self.orient(id, C::IS_WIDE) {
            return Ok(FAILED);
        }
        let (is_utf8, is_traced) = (self.is_utf8(), self.is_traced());
        let narrow = |&wide: &C| encode(wide.into(), is_utf8).unwrap_or_else(|| vec![b'?']);
        let bytes = match C::IS_WIDE {
            true => text.iter().flat_map(narrow).collect(),
            false => C::encode(text),
        };
        let (stream, devices, host) = self.port(id);
        let mut result = stream.write(&bytes, devices, host);
        if is_traced && devices.is_output(stream.descriptor) {
            result = result.and(stream.flush(devices, host));
        }
        self.after_writing(id, result, success)
    }

    /// Gives 0, or else `EOF`.
    pub(super) fn flush(&mut self, id: StreamId) -> Outcome {
        let (stream, devices, host) = self.port(id);
        let result = stream.flush(devices, host);
        if let Some((contents, buffer, size)) = stream.mirror.clone() {
            let mut bytes = contents.borrow().clone();
            bytes.truncate((size as usize).saturating_sub(1));
            bytes.push(0);
            bytes.truncate(self.memory.writable(buffer) as usize);
            self.memory.store_bytes(buffer.address(), &bytes);
        }
        self.after_writing(id, result, 0)
    }

    fn after_writing(&mut self, id: StreamId, result: Result<(), Errno>, success: u64) -> Outcome {
        self.stream(id).has_error |= result.is_err();
        result.map_or_else(|error| write_failed(self, error), |()| Ok(success))
    }
}

fn put<C: Character>(call: &mut Call, id: StreamId) -> Outcome {
    let character = C::of(call.word(0) as u32);
    call.write(id, &[character], u64::from(character.into()))
}

fn put_string<C: Character>(call: &mut Call) -> Outcome {
    let text = call.text::<C>(0)?;
    call.write(call.stream_at(1)?, &text, 1)
}

fn fwrite(call: &mut Call) -> Outcome {
    let size = call.word(1).saturating_mul(call.word(2));
    let (address, id) = (call.readable(call.pointer(0), size)?, call.stream_at(3)?);
    let bytes = call.memory.bytes(address, size as u32).to_vec();
    let has_written = size > 0 && call.write(id, &bytes, 0)? == 0;
    Ok(if has_written { call.word(2) } else { 0 })
}

fn fflush(call: &mut Call) -> Outcome {
    if call.word(0) != 0 {
        return call.flush(call.stream_at(0)?);
    }
    let mut all = (0..call.state.files.streams.len()).rev().map(StreamId);
    all.try_fold(0, |status, id| Ok(status | call.flush(id)?))
}

/// It leaves the stream free for either kind of character.
fn perror(call: &mut Call) -> Outcome {
    let mut line = call.optional_text(0)?.unwrap_or_default();
    let separator = if line.is_empty() { "" } else { ": " };
    line.extend(format!("{separator}{}\n", call.errno().text()).bytes());
    let id = call.standard(StreamId::ERRORS);
    let is_wide = call.stream(id).is_wide.take();
    call.write(id, &line, 0)?;
    call.stream(id).is_wide = is_wide;
    Ok(0)
}
