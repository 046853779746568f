//! AtomC's built-in functions. They go through C's streams, so they mix with `printf`.

use super::{Reader, StreamId};
use crate::call::{Call, Outcome};
use crate::library::errno::FAILED;
use crate::library::{Function, format};

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "__atomc_put_i" => |call| put(call, call.int(0).to_string().as_bytes()),
        "__atomc_put_d" => |call| put(call, &format::general(call.double(0))),
        "__atomc_put_c" => |call| put(call, &[call.word(0) as u8]),
        "put_s" => |call| put(call, &call.text(0)?),
        "get_i" => |call| get_number(call, b"%d"),
        "get_d" => |call| get_number(call, b"%lf"),
        "get_c" => get_c,
        "get_s" => get_s,
        "__atomc_seconds" => |call| Ok(call.host.now().as_secs_f64().to_bits()),
        _ => return None,
    })
}

fn put(call: &mut Call, text: &[u8]) -> Outcome {
    call.write(call.standard(StreamId::OUTPUT), text, 0)
}

/// A prompt has no line break, so it would still be in the buffer.
fn after_prompt<'a, 'b>(call: &'a mut Call<'b>, id: StreamId) -> Outcome<Reader<'a, 'b>> {
    call.flush(call.standard(StreamId::OUTPUT))?;
    Ok(Reader::new(call, id))
}

/// Gives 0 if no number comes next.
fn get_number(call: &mut Call, format: &[u8]) -> Outcome {
    let mut reader = after_prompt(call, call.open_standard(StreamId::INPUT)?)?;
    let number = format::scan_number(&mut reader, format)?;
    reader.judge(number.is_none(), false)?;
    Ok(number.unwrap_or(0))
}

/// Gives -1 at the end of the input.
fn get_c(call: &mut Call) -> Outcome {
    let mut reader = after_prompt(call, call.open_standard(StreamId::INPUT)?)?;
    let byte = reader.take::<u8>()?;
    reader.watch()?;
    Ok(byte.map_or(FAILED, u64::from))
}

/// Reads a line, and drops its LF or CRLF.
fn get_s(call: &mut Call) -> Outcome {
    let line =
        after_prompt(call, call.standard(StreamId::INPUT))?.take_bytes(u64::MAX, Some(b'\n'))?;
    let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n"));
    call.store_string(call.pointer(0), 0, text.unwrap_or(&line))?;
    Ok(0)
}
