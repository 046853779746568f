//! Opening and closing a stream, moving in it, and asking about it.

use std::io::SeekFrom;

use super::descriptor;
use super::stream::{BLOCK, Buffering, Stream, StreamId};
use crate::call::{Call, Outcome};
use crate::library::errno::{EBADF, EINVAL, ENOMEM, Errno, FAILED};
use crate::library::memory_host::MemoryFile;
use crate::library::{Contents, Function, OpenMode};
use crate::memory::{Origin, Pointer};

const BUFSIZ: u64 = 8192;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "fopen" => fopen,
        "freopen" => freopen,
        "fdopen" => fdopen,
        "fmemopen" => fmemopen,
        "tmpfile" => |call| open_in_memory(call, Contents::default(), mode(b"w+")),
        "fclose" => fclose,
        "setvbuf" => |call| set_buffering(call, call.int(2), call.word(3)),
        "setbuf" => |call| set_buffering(call, if call.word(1) == 0 { 2 } else { 0 }, BUFSIZ),
        "fseek" | "fseeko" => |call| seek(call, descriptor::target(call)),
        "ftell" | "ftello" => tell,
        "rewind" => |call| seek(call, Ok(SeekFrom::Start(0))).and_then(|_| clear_flags(call)),
        "fgetpos" => |call| {
            let position = tell(call)?;
            call.store_all(call.pointer(1), &u128::from(position).to_le_bytes())?;
            Ok(if position == FAILED { FAILED } else { 0 })
        },
        "fsetpos" => |call| {
            call.stream_at(0)?;
            call.readable(call.pointer(1), 16)?;
            seek(call, Ok(SeekFrom::Start(call.load(call.pointer(1), 8)?)))
        },
        "feof" => |call| Ok(call.stream(call.stream_at(0)?).has_ended.into()),
        "ferror" => |call| Ok(call.stream(call.stream_at(0)?).has_error.into()),
        "clearerr" => clear_flags,
        "fileno" => |call| Ok(call.stream(call.stream_at(0)?).descriptor as u64),
        "fwide" => |call| {
            let id = call.stream_at(0)?;
            if call.int(1) != 0 {
                call.orient(id, call.int(1) > 0);
            }
            Ok(call
                .stream(id)
                .is_wide
                .map_or(0, |is_wide| if is_wide { 1 } else { FAILED }))
        },
        "remove" | "unlink" => |call| {
            let result = call.host.remove(&call.text(0)?);
            call.status(result.map(|()| 0))
        },
        "rename" => |call| {
            let result = call.host.rename(&call.text(0)?, &call.text(1)?);
            call.status(result.map(|()| 0))
        },
        "tmpnam" => tmpnam,
        _ => return None,
    })
}

fn mode(text: &[u8]) -> Result<OpenMode, Errno> {
    let (&letter, rest) = text
        .split_first()
        .filter(|it| b"rwa".contains(it.0))
        .ok_or(EINVAL)?;
    Ok(OpenMode {
        reads: letter == b'r' || rest.contains(&b'+'),
        writes: letter != b'r' || rest.contains(&b'+'),
        appends: letter == b'a',
        truncates: letter == b'w',
        creates: letter != b'r',
        is_exclusive: letter != b'r' && rest.contains(&b'x'),
    })
}

/// Gives the program a stream for a descriptor, if that could be opened.
fn opened(call: &mut Call, result: Result<(i32, OpenMode), Errno>) -> Outcome {
    let (descriptor, mode) = match result {
        Ok(file) => file,
        Err(error) => return call.fail(error, 0),
    };
    let origin = Origin::Stream(call.caller());
    let Some(pointer) = call.memory.allocate(0, 16, origin) else {
        _ = call.state.files.devices.close(descriptor);
        return call.fail(ENOMEM, 0);
    };
    let stream = Stream::new(pointer, descriptor, mode.reads, mode.writes);
    call.state.files.streams.push(stream);
    Ok(pointer.0)
}

fn open_path(call: &mut Call, path: &[u8], text: &[u8]) -> Result<(i32, OpenMode), Errno> {
    let mode = mode(text)?;
    Ok((call.state.files.devices.open(path, mode, call.host)?, mode))
}

fn fopen(call: &mut Call) -> Outcome {
    let result = open_path(call, &call.text(0)?, &call.text(1)?);
    opened(call, result)
}

fn fdopen(call: &mut Call) -> Outcome {
    let (descriptor, mode) = (call.int(0), mode(&call.text(1)?));
    let is_open = call.state.files.devices.is_open(descriptor);
    opened(
        call,
        mode.and_then(|mode| is_open.then_some((descriptor, mode)).ok_or(EBADF)),
    )
}

fn open_in_memory(call: &mut Call, contents: Contents, mode: Result<OpenMode, Errno>) -> Outcome {
    let (file, devices) = (
        Box::new(MemoryFile::new(contents)),
        &mut call.state.files.devices,
    );
    let result = mode.and_then(|mode| Ok((devices.add_file(file, mode)?, mode)));
    opened(call, result)
}

/// The file is a copy of the buffer, and is copied back whenever it is flushed.
fn fmemopen(call: &mut Call) -> Outcome {
    let (buffer, size, mode) = (call.pointer(0), call.word(1), mode(&call.text(2)?));
    let contents = Contents::default();
    let Some(mode) = mode.ok().filter(|_| !buffer.pointer.is_null()) else {
        return open_in_memory(call, contents, mode);
    };
    let address = match mode.writes {
        true => call.writable(buffer, size)?,
        false => call.readable(buffer, size)?,
    };
    let bytes = call.memory.bytes(address, size as u32).iter();
    let is_kept = |&&byte: &&u8| !(mode.truncates || mode.appends && byte == 0);
    contents.borrow_mut().extend(bytes.take_while(is_kept));
    let file = open_in_memory(call, contents.clone(), Ok(mode))?;
    if let Some(id) = call.state.files.find(Pointer(file)).filter(|_| mode.writes) {
        call.memory.mark_set(address, size as u32);
        call.stream(id).mirror = Some((contents, buffer.pointer, size));
    }
    Ok(file)
}

/// With no path, the stream stays as it is.
fn freopen(call: &mut Call) -> Outcome {
    let (path, text, id) = (call.optional_text(0)?, call.text(1)?, call.stream_at(2)?);
    call.flush(id)?;
    let (Some(path), (stream, devices, _)) = (path, call.port(id)) else {
        return Ok(call.word(2));
    };
    let pointer = stream.pointer;
    _ = devices.close(stream.descriptor);
    let result = open_path(call, &path, &text);
    let (descriptor, mode) = result.unwrap_or((-1, OpenMode::default()));
    *call.stream(id) = Stream::new(pointer, descriptor, mode.reads, mode.writes);
    result.map_or_else(|error| call.fail(error, 0), |_| Ok(pointer.0))
}

fn fclose(call: &mut Call) -> Outcome {
    let id = call.stream_at(0)?;
    let (status, caller) = (call.flush(id)?, call.caller());
    let closed = Stream::new(Pointer::NULL, -1, false, false);
    let stream = match id {
        StreamId(..3) => std::mem::replace(call.stream(id), closed),
        StreamId(index) => call.state.files.streams.remove(index),
    };
    call.memory.release(stream.pointer, caller);
    let result = call.state.files.devices.close(stream.descriptor);
    call.status(result.map(|()| status))
}

/// The program's buffer only says how large the stream's own is to be.
fn set_buffering(call: &mut Call, kind: i32, size: u64) -> Outcome {
    let id = call.stream_at(0)?;
    call.stream(id).buffering = Some(match kind {
        0 if call.word(1) == 0 => Buffering::Blocks(BLOCK),
        0 => Buffering::Blocks(size.clamp(1, 1 << 26) as usize),
        1 => Buffering::Lines,
        2 => Buffering::None,
        _ => return Ok(FAILED),
    });
    call.flush(id)
}

fn seek(call: &mut Call, to: Result<SeekFrom, Errno>) -> Outcome {
    let id = call.stream_at(0)?;
    call.flush(id)?;
    let (stream, devices, host) = call.port(id);
    let result = to.and_then(|to| stream.seek(to, devices, host));
    call.status(result.map(|_| 0))
}

fn tell(call: &mut Call) -> Outcome {
    let (stream, devices, host) = call.port(call.stream_at(0)?);
    let result = stream.position(devices, host);
    call.status(result)
}

fn clear_flags(call: &mut Call) -> Outcome {
    let stream = call.stream(call.stream_at(0)?);
    (stream.has_ended, stream.has_error) = (false, false);
    Ok(0)
}

/// The name is in the current folder, as not every system has a `/tmp`.
fn tmpnam(call: &mut Call) -> Outcome {
    call.state.files.names_made += 1;
    let (moment, count) = (
        call.host.now().as_micros() as u32,
        call.state.files.names_made,
    );
    let name = format!("tmp{moment:08x}{count:08x}");
    if call.word(0) == 0 {
        return Ok(call.lend(b"tmpnam", (name + "\0").as_bytes()));
    }
    call.store_string(call.pointer(0), 0, name.as_bytes())?;
    Ok(call.word(0))
}
