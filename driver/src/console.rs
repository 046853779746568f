//! Makes the console of Windows act like the terminal that an interpreted program expects.

use std::io::{self, Read};

/// Reads up to `size` bytes. The console ends a line with `\r\n`, of which the program gets `\n`.
pub(crate) fn read(mut input: impl Read, size: usize, is_console: bool) -> io::Result<Vec<u8>> {
    loop {
        let mut bytes = vec![0; size];
        let count = input.read(&mut bytes)?;
        bytes.truncate(count);
        bytes.retain(|&byte| !is_console || byte != b'\r');
        if count == 0 || !bytes.is_empty() {
            return Ok(bytes);
        }
    }
}

/// The console takes only UTF-8. The start of a character waits in `pending` for its rest.
pub(crate) fn text(pending: &mut Vec<u8>, bytes: &[u8]) -> String {
    pending.extend(bytes);
    let last = pending
        .utf8_chunks()
        .last()
        .map_or(&[][..], |it| it.invalid());
    let is_partial = str::from_utf8(last).is_err_and(|it| it.error_len().is_none());
    let end = pending.len() - if is_partial { last.len() } else { 0 };
    String::from_utf8_lossy(pending.drain(..end).as_slice()).into_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_typed_line_ends_with_one_byte_however_it_is_read() {
        let mut typed = &b"7\r\n"[..];
        let reads = [(); 3].map(|()| super::read(&mut typed, 1, true).unwrap());
        assert_eq!(reads, [&b"7"[..], b"\n", b""]);
        assert_eq!(super::read(&b"7\r\n"[..], 9, false).unwrap(), b"7\r\n");
    }

    #[test]
    fn a_character_may_be_split_and_a_bad_byte_hides_no_other() {
        let mut pending = Vec::new();
        let writes = [&b"a\xc4"[..], b"\x83\xdbb\xff"].map(|it| super::text(&mut pending, it));
        assert_eq!(writes, ["a", "ă\u{fffd}b\u{fffd}"]);
    }
}
