//! Reading from a stream.

use atomc_contract::report::Misuse;

use super::stream::{Buffering, StreamId};
use crate::call::{Argument, Call, Outcome, Stop};
use crate::library::argument::Character;
use crate::library::errno::{EAGAIN, EILSEQ, Errno, FAILED};
use crate::library::multibyte::{Decoded, decode, encode};
use crate::library::{Function, allocation};
use crate::memory::Pointer;
use crate::runtime::reads::{Shortfall, Sight};

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "getchar" => |call| getc(call, call.open_standard(StreamId::INPUT)?),
        "getc" | "fgetc" => |call| getc(call, call.stream_at(0)?),
        "getwchar" => |call| getwc(call, call.standard(StreamId::INPUT)),
        "getwc" | "fgetwc" => |call| getwc(call, call.stream_at(0)?),
        "ungetc" => |call| {
            push_back(
                call,
                (call.int(0) != -1).then(|| vec![call.word(0) as u8]),
                0xff,
            )
        },
        "ungetwc" => |call| push_back(call, encode(call.word(0) as u32, call.is_utf8()), FAILED),
        "getw" => |call| {
            let bytes = Reader::new(call, call.stream_at(0)?).take_bytes(4, None)?;
            Ok(bytes.try_into().map_or(-1, i32::from_le_bytes) as u64)
        },
        "gets" => gets,
        "fgets" => fgets,
        "fgetws" => fgetws,
        "fread" => fread,
        "getline" => |call| getdelim(call, b'\n', call.stream_at(2)?),
        "getdelim" => |call| getdelim(call, call.word(2) as u8, call.stream_at(3)?),
        _ => return None,
    })
}

/// One call's reading of a stream. If it must pause, it puts back all that it has taken.
pub(in crate::library) struct Reader<'a, 'b> {
    pub call: &'a mut Call<'b>,
    id: StreamId,
    start: usize,
    /// Whether the input had ended before this call.
    pub had_ended: bool,
}

impl<'a, 'b> Reader<'a, 'b> {
    pub fn new(call: &'a mut Call<'b>, id: StreamId) -> Reader<'a, 'b> {
        let stream = call.stream(id);
        stream.start_reading();
        let (start, had_ended) = (stream.next, stream.has_ended);
        Reader {
            call,
            id,
            start,
            had_ended,
        }
    }

    fn unread(&self) -> &[u8] {
        self.call.state.files.streams[self.id.0].unread()
    }

    pub fn has_ended(&self) -> bool {
        self.call.state.files.streams[self.id.0].has_ended
    }

    /// Whether there is more now.
    #[cold]
    fn read_ahead(&mut self) -> Outcome<bool> {
        if self.has_ended() {
            return Ok(false);
        }
        // A prompt must be seen before the program waits.
        let (stream, devices, host) = self.call.port(self.id);
        if !matches!(stream.buffering(devices, host), Buffering::Blocks(_)) {
            let output = self.call.standard(StreamId::OUTPUT);
            if self.call.stream(output).buffering == Some(Buffering::Lines) {
                self.call.flush(output)?;
            }
        }
        let (stream, devices, host) = self.call.port(self.id);
        match stream.read_ahead(devices, host) {
            Ok(()) => Ok(!stream.has_ended),
            Err(EAGAIN) => {
                stream.next = self.start;
                Err(Stop::Input)
            }
            Err(error) => {
                self.fail(error);
                Ok(false)
            }
        }
    }

    fn fail(&mut self, error: Errno) {
        self.call.stream(self.id).has_error = true;
        self.call.set_errno(error);
    }

    /// The next character and its size in bytes. `None` at the end, or after an error.
    pub fn peek<C: Character>(&mut self) -> Outcome<Option<(u32, usize)>> {
        for size in 1.. {
            if self.unread().len() < size && !self.read_ahead()? {
                break;
            }
            if !C::IS_WIDE {
                return Ok(Some((self.unread()[0].into(), 1)));
            }
            match decode(&self.unread()[..size], self.call.is_utf8()) {
                Decoded::Character(wide) => return Ok(Some((wide, size))),
                Decoded::Incomplete => {}
                Decoded::Invalid => {
                    self.fail(EILSEQ);
                    break;
                }
            }
        }
        Ok(None)
    }

    pub fn advance(&mut self, size: usize) {
        self.call.stream(self.id).next += size;
    }

    pub fn take<C: Character>(&mut self) -> Outcome<Option<u32>> {
        let next = self.peek::<C>()?.inspect(|&(_, size)| self.advance(size));
        Ok(next.map(|(character, _)| character))
    }

    /// At most `limit` bytes, and none after the delimiter.
    pub fn take_bytes(&mut self, limit: u64, delimiter: Option<u8>) -> Outcome<Vec<u8>> {
        let (mut bytes, limit) = (Vec::new(), usize::try_from(limit).unwrap_or(usize::MAX));
        while bytes.len() < limit && self.peek::<u8>()?.is_some() {
            let piece = &self.unread()[..self.unread().len().min(limit - bytes.len())];
            let last = delimiter.and_then(|last| piece.iter().position(|&it| it == last));
            let size = last.map_or(piece.len(), |index| index + 1);
            bytes.extend_from_slice(&piece[..size]);
            self.advance(size);
            if last.is_some() {
                break;
            }
        }
        Ok(bytes)
    }

    /// What a read saw when it gave up.
    pub fn sight(&self) -> Sight {
        match self.unread() {
            [] if self.has_ended() => Sight::End,
            [] => Sight::Error,
            text => Sight::Text(text[..text.len().min(64)].to_vec()),
        }
    }

    /// Counts the calls in a row that read nothing, and stops a program that makes too many.
    pub fn judge(&mut self, is_futile: bool, is_character: bool) -> Outcome<()> {
        if !is_futile {
            self.call.progress();
            return Ok(());
        }
        let position = match self.has_ended() {
            true => 0,
            // After an error, the next try may work.
            false if self.unread().is_empty() => return Ok(()),
            false => self.call.stream(self.id).bytes_taken() + 1,
        };
        let sight = self.sight();
        self.call.futile(position, is_character, || sight)
    }

    /// For a call that fails only at the end of the input.
    pub fn watch(&mut self) -> Outcome<()> {
        self.judge(self.had_ended, false)
    }

    fn left_unset(&mut self, target: Pointer, size: u64, read: u64, wanted: u64) {
        let (read, wanted, sight) = (read as usize, wanted as usize, self.sight());
        let shortfall = Shortfall {
            read,
            wanted,
            format: Vec::new(),
            sight,
        };
        self.call.left_unset(target, size as u32, shortfall);
    }

    fn take_watched_byte(&mut self) -> Outcome<Option<u32>> {
        let (was_empty, byte) = (self.unread().is_empty(), self.take::<u8>()?);
        if was_empty {
            self.judge(self.had_ended, true)?;
        }
        Ok(byte)
    }
}

fn getc(call: &mut Call, id: StreamId) -> Outcome {
    if !call.orient(id, false) {
        return Ok(FAILED);
    }
    Ok(Reader::new(call, id)
        .take_watched_byte()?
        .map_or(FAILED, u64::from))
}

fn getwc(call: &mut Call, id: StreamId) -> Outcome {
    if !call.orient(id, true) {
        return Ok(FAILED);
    }
    Ok(Reader::new(call, id)
        .take::<u32>()?
        .map_or(FAILED, u64::from))
}

fn push_back(call: &mut Call, bytes: Option<Vec<u8>>, mask: u64) -> Outcome {
    let stream = call.stream(call.stream_at(1)?);
    let bytes = bytes.inspect(|bytes| stream.push_back(bytes));
    Ok(bytes.map_or(FAILED, |_| call.word(0) & mask))
}

/// The whole line is read, so that a report can say how long it is.
fn gets(call: &mut Call) -> Outcome {
    let (mut reader, mut line) = (
        Reader::new(call, call.open_standard(StreamId::INPUT)?),
        Vec::new(),
    );
    loop {
        match reader.take_watched_byte()?.map(|byte| byte as u8) {
            None if line.is_empty() => return Ok(0),
            None | Some(b'\n') => break,
            Some(byte) => line.push(byte),
        }
    }
    call.store_string(call.pointer(0), 0, &line)?;
    Ok(call.word(0))
}

fn fgets(call: &mut Call) -> Outcome {
    let (buffer, size, id) = (
        call.pointer(0),
        call.int(1).max(0) as u64,
        call.stream_at(2)?,
    );
    let room = call.room_in(buffer, size)?;
    if size == 0 || !call.orient(id, false) {
        return Ok(0);
    }
    let mut reader = Reader::new(call, id);
    let mut line = reader.take_bytes(room.min(size - 1), Some(b'\n'))?;
    let (has_failed, has_ended) = (line.is_empty() && size > 1, reader.has_ended());
    if room == size {
        reader.watch()?;
        if has_failed {
            reader.left_unset(buffer.pointer, room, 0, 0);
        } else if has_ended {
            // The native wrapper cannot tell where such a line ends.
            call.memory.mark_set(buffer.pointer.address(), size as u32);
        }
    }
    if has_failed {
        return Ok(0);
    }
    line.push(0);
    call.fill_buffer(buffer, size, &line)?;
    Ok(buffer.pointer.0)
}

fn fgetws(call: &mut Call) -> Outcome {
    let (count, id, mut line) = (call.int(1).max(0) as usize, call.stream_at(2)?, Vec::new());
    if count == 0 || !call.orient(id, true) {
        return Ok(0);
    }
    let mut reader = Reader::new(call, id);
    while line.len() + 1 < count && line.last() != Some(&b'\n'.into()) {
        match reader.take::<u32>()? {
            Some(wide) => line.push(wide),
            None if line.is_empty() => return Ok(0),
            None => break,
        }
    }
    line.push(0);
    call.fill_buffer(call.pointer(0), count as u64, &line)?;
    Ok(call.word(0))
}

fn fread(call: &mut Call) -> Outcome {
    let (buffer, size, count, id) = (
        call.pointer(0),
        call.word(1),
        call.word(2),
        call.stream_at(3)?,
    );
    let total = size.saturating_mul(count);
    let room = call.room_in(buffer, total)?;
    let mut reader = Reader::new(call, id);
    let bytes = reader.take_bytes(room, None)?;
    let read = bytes.len() as u64;
    if read == room && room < total && reader.peek::<u8>()?.is_some() {
        return Err(buffer.misuse(Misuse::WrongCapacity(total)));
    }
    reader.watch()?;
    let items = read.checked_div(size).unwrap_or(0);
    if read < room {
        reader.left_unset(buffer.pointer.add(read as u32), room - read, items, count);
    }
    call.store_all(buffer, &bytes)?;
    Ok(items)
}

fn getdelim(call: &mut Call, delimiter: u8, id: StreamId) -> Outcome {
    /// As in the GNU library.
    const FIRST_CAPACITY: u64 = 120;
    let (line, capacity) = (call.pointer(0), call.pointer(1));
    let grow = |call: &mut Call, pointer, room| -> Outcome<bool> {
        let block = allocation::resize(call, Argument { pointer, ..line }, room)?;
        if !block.is_null() {
            call.store(line, 8, block.0)?;
            call.store(capacity, 8, room)?;
        }
        Ok(!block.is_null())
    };
    // Either of the two says that there is no block yet, and the other then need not be set.
    let is_zero = |it| -> Outcome<bool> {
        Ok(call.memory.is_set(call.readable(it, 8)?, 8) && call.load(it, 8)? == 0)
    };
    if (is_zero(line)? || is_zero(capacity)?) && !grow(call, Pointer::NULL, FIRST_CAPACITY)? {
        return Ok(FAILED);
    }
    let (block, room) = (Pointer(call.load(line, 8)?), call.load(capacity, 8)?);
    let mut reader = Reader::new(call, id);
    let text = reader.take_bytes(u64::MAX, Some(delimiter))?;
    reader.watch()?;
    let count = text.len() as u64;
    if count == 0 || room <= count && !grow(call, block, (count + 1).max(2 * room))? {
        return Ok(FAILED);
    }
    let pointer = Pointer(call.load(line, 8)?);
    call.store_string(Argument { pointer, ..line }, 0, &text)?;
    Ok(count)
}
