//! Which fields of a `struct tm` must be set.

use core::ops::Range;

pub const FIELDS: [&str; 9] = [
    "tm_sec", "tm_min", "tm_hour", "tm_mday", "tm_mon", "tm_year", "tm_wday", "tm_yday", "tm_isdst",
];

/// Which of [`FIELDS`] each conversion in a format of `strftime` needs, at the least.
pub fn fields_needed_by<C: Copy + Into<u32>>(format: &[C]) -> impl Iterator<Item = Range<usize>> {
    let mut letters = format.iter().map(|&it| it.into().min(255) as u8);
    core::iter::from_fn(move || {
        letters.find(|&it| it == b'%')?;
        let letter = letters.find(|it| !it.is_ascii_digit() && !b"_-^#EO".contains(it));
        letter.map(fields_shown_by)
    })
}

fn fields_shown_by(letter: u8) -> Range<usize> {
    match letter {
        b'S' => 0..1,
        b'M' => 1..2,
        b'H' | b'I' | b'k' | b'l' | b'p' | b'P' => 2..3,
        b'd' | b'e' => 3..4,
        b'm' | b'b' | b'B' | b'h' => 4..5,
        b'Y' | b'y' | b'C' => 5..6,
        b'a' | b'A' | b'u' | b'w' => 6..7,
        b'j' => 7..8,
        b'R' => 1..3,
        b'T' | b'X' | b'r' => 0..3,
        b'D' | b'F' | b'x' => 3..6,
        b'U' | b'W' => 6..8,
        b'G' | b'g' | b'V' => 5..8,
        b'c' | b's' => 0..6,
        _ => 0..0,
    }
}
