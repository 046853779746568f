//! The words of a run-time report.
//!
//! Nothing here reads a program's memory. Whatever runs the program collects the facts as plain
//! values, and these modules turn them into text. Every report has the same parts, in this order:
//! the cause, the source line, facts about variables and objects, and the calls that led there.

mod calls;
mod check;
mod input;
mod library;
mod place;
mod pointer;
mod resources;
mod stop;

use core::fmt::{self, Arguments, Display, Formatter, Write, from_fn};

pub use calls::{Call, Calls, Chain, MOST_CHAINED};
pub use check::{Site, Variable};
pub use input::{FailedRead, FutileReads, Obstacle};
pub use library::{LibraryCall, Misuse, Refusal};
pub use place::{Place, Source};
pub use pointer::{Name, Object, Origin, Pointer};
pub use resources::{CallArguments, Leak};
pub use stop::{CAUSE_HEADING, Halt, STOP_FILE, TIME_LIMIT, WATCHED_OUTPUT};

use crate::excerpt::{Excerpt, Width};
use crate::text::leading_name;

/// The exit status of a program that a report has stopped.
pub const EXIT_STATUS: i32 = 70;

/// A report that is being written, and what it needs of the system.
pub struct Report<'a> {
    pub out: &'a mut dyn Write,
    pub colour: bool,
    pub width: Width,
    /// Writes a number as `%g` does.
    pub write_float: fn(f64, &mut Formatter) -> fmt::Result,
}

impl Report<'_> {
    /// The first lines: what went wrong, and where.
    fn cause(&mut self, cause: Arguments, place: Place) {
        self.headed("runtime error:", cause, place);
    }

    fn headed(&mut self, heading: &str, cause: Arguments, place: Place) {
        match self.colour {
            true => self.line(format_args!(
                "\x1b[1;31m{heading}\x1b[0m \x1b[1m{cause}\x1b[0m"
            )),
            false => self.line(format_args!("{heading} {cause}")),
        }
        match place.source {
            Some(source) => self.excerpt(place, source),
            None if place.is_known() => self.line(format_args!("  at {place}")),
            None => {}
        }
    }

    /// The line of a place in a box, with the place underlined.
    fn excerpt(&mut self, place: Place, source: Source) {
        let (line, mut marked) = source.line();
        if marked.is_empty() {
            // Where only the start is known, the word there stands for the rest.
            marked.end += leading_name(&line[marked.start..]).len();
        }
        let excerpt = Excerpt::new(line.trim_ascii_end(), marked.start, self.width);
        let columns = excerpt.locate(marked, self.width);
        let margin = place.line.ilog10() as usize + 3;
        let (indent, carets) = (repeat(" ", columns.start), repeat("^", columns.len()));
        self.line(format_args!("{}╭─[ {place} ]", repeat(" ", margin)));
        self.line(format_args!(" {} │ {excerpt}", place.line));
        self.line(format_args!("{}│ {indent}{carets}", repeat(" ", margin)));
        self.line(format_args!("{}╯", repeat("─", margin)));
    }

    fn note(&mut self, note: Arguments) {
        self.line(format_args!("  note: {note}"));
    }

    /// A note that says where something happened, and shows that line.
    fn note_at(&mut self, note: Arguments, place: Place) {
        if place.is_known() {
            self.note(format_args!("{note} at {place}"));
        }
        if let Some((line, marked)) = place.source.map(Source::line) {
            let indent = line.len() - line.trim_ascii_start().len();
            let focus = marked.start.saturating_sub(indent);
            let excerpt = Excerpt::new(line.trim_ascii(), focus, self.width);
            self.line(format_args!("        {excerpt}"));
        }
    }

    fn help(&mut self, help: &str) {
        self.line(format_args!("  help: {help}"));
    }

    fn line(&mut self, text: Arguments) {
        // Nothing can be done about an error here.
        _ = writeln!(self.out, "{text}");
    }
}

fn repeat(text: &str, count: usize) -> impl Display {
    from_fn(move |out| (0..count).try_for_each(|_| out.write_str(text)))
}

/// A number and a noun, in the plural if need be.
fn counted(count: u64, noun: &str) -> impl Display {
    from_fn(move |out| write!(out, "{count} {noun}{}", if count == 1 { "" } else { "s" }))
}
