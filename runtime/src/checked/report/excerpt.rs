//! Shows a place in the source, in the style of the compiler's own errors.

use core::fmt::{Display, Formatter, Result};
use core::ops::Range;

use super::text::{Escaped, character_count, character_start, is_in_name, is_line_break};
use crate::checked::table::Place;

/// How many bytes of a long line show on each side of the place.
const CONTEXT: usize = 100;

/// `FILE:LINE:COLUMN`.
pub struct At(pub Place);

/// The line of a place, without its indentation.
pub struct Line(pub Place);

/// The line of a place in a box, with the place underlined.
pub struct Excerpt(pub Place);

impl Display for At {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let place = self.0;
        let column = character_count(&place.file[line(place).start..place.start]) + 1;
        write!(
            out,
            "{}:{}:{column}",
            Escaped(place.file_name),
            line_number(place)
        )
    }
}

impl Display for Line {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let (before, shown, after) = window(self.0);
        write!(
            out,
            "{before}{}{after}",
            Escaped(self.0.file[shown].trim_ascii())
        )
    }
}

impl Display for Excerpt {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let Place {
            file, start, end, ..
        } = self.0;
        let (before, shown, after) = window(self.0);
        // Where only the start is known, the word there stands for the rest.
        let word = file[start..]
            .iter()
            .take_while(|&&byte| is_in_name(byte))
            .count();
        let end = if end == start { start + word } else { end };
        let indent =
            character_count(before.as_bytes()) + Escaped(&file[shown.start..start]).width();
        let width = Escaped(&file[start..end.min(shown.end)]).width().max(1);
        let number = line_number(self.0);
        let margin = number.ilog10() as usize + 3;
        writeln!(out, "{}╭─[ {} ]", Repeat(" ", margin), At(self.0))?;
        writeln!(
            out,
            " {number} │ {before}{}{after}",
            Escaped(file[shown].trim_ascii_end())
        )?;
        writeln!(
            out,
            "{}│ {}{}",
            Repeat(" ", margin),
            Repeat(" ", indent),
            Repeat("^", width)
        )?;
        write!(out, "{}╯", Repeat("─", margin))
    }
}

struct Repeat(&'static str, usize);

impl Display for Repeat {
    fn fmt(&self, out: &mut Formatter) -> Result {
        (0..self.1).try_for_each(|_| out.write_str(self.0))
    }
}

/// LF, CRLF and a lone CR each end one line.
fn line_number(place: Place) -> usize {
    let ends_line =
        |&at: &usize| is_line_break(place.file[at]) && !place.file[at..].starts_with(b"\r\n");
    (0..place.start).filter(ends_line).count() + 1
}

fn line(place: Place) -> Range<usize> {
    let (before, after) = place.file.split_at(place.start);
    let start = before
        .iter()
        .rposition(|&byte| is_line_break(byte))
        .map_or(0, |at| at + 1);
    let rest = after
        .iter()
        .position(|&byte| is_line_break(byte))
        .unwrap_or(after.len());
    start..place.start + rest
}

/// The part of the line to show, between the marks for what is cut off.
fn window(place: Place) -> (&'static str, Range<usize>, &'static str) {
    let line = line(place);
    let start = character_start(place.file, place.start.saturating_sub(CONTEXT)).max(line.start);
    let end = character_start(place.file, place.start + CONTEXT).min(line.end);
    let mark = |is_cut| if is_cut { "…" } else { "" };
    (mark(start > line.start), start..end, mark(end < line.end))
}
