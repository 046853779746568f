//! Words reports about reading: a call that left a value unset, and one that is made without end.

use core::fmt::from_fn;

use super::library::callee;
use super::place::{literal, quoted};
use super::{Place, Report, counted};
use crate::format::{self, Family, Kind};

/// Why a read got no further.
#[derive(Clone, Copy)]
pub enum Obstacle<'a> {
    End,
    Error,
    /// The start of the text that does not fit the format.
    Text(&'a [u8]),
}

/// A call that stored less than it was asked to.
pub struct FailedRead<'a> {
    pub call: Place<'a>,
    pub read: u32,
    /// 0 for a function that reads a line.
    pub wanted: u32,
    /// The part of the format at which it stopped, if it has one.
    pub format: &'a [u8],
    pub obstacle: Obstacle<'a>,
}

/// Reads in a row, each of which failed as the one before did.
pub struct FutileReads<'a> {
    pub call: Place<'a>,
    pub count: u32,
    pub obstacle: Obstacle<'a>,
}

impl Report<'_> {
    pub fn failed_read(&mut self, read: &FailedRead) {
        let (name, format) = (callee(read.call), read.format.trim_ascii());
        self.note_at(format_args!("{name} failed to set it"), read.call);
        let amount = from_fn(|out| match read.wanted {
            0 => out.write_str("nothing"),
            all => write!(out, "{} of {}", read.read, counted(all.into(), "item")),
        });
        let first = format::conversions(format, Family::Scan).next();
        let wish = match first
            .filter(|it| it.text.len() == format.len())
            .map(|it| it.kind)
        {
            Some(Kind::Integer) => "wants an integer, but the input had",
            Some(Kind::Float) => "wants a number, but the input had",
            _ => "does not match",
        };
        let reason = from_fn(|out| match read.obstacle {
            Obstacle::End => out.write_str("the input had ended"),
            Obstacle::Error => out.write_str("the input could not be read"),
            Obstacle::Text(text) => write!(out, "{} {wish} {}", quoted(format), literal(text)),
        });
        self.note(format_args!("{name} read {amount}: {reason}"));
        self.help("test the result of that call before you use what it was to read");
    }

    /// The cause, where the reads are why the program is stopped.
    pub fn endless_reading(&mut self, obstacle: Obstacle, call: Place) {
        let name = callee(call);
        let cause = from_fn(|out| match obstacle {
            Obstacle::Text(_) => write!(out, "{name} fails on the same text again and again"),
            _ => write!(
                out,
                "the input has ended, but {name} is called again and again"
            ),
        });
        self.cause(format_args!("endless loop: {cause}"), call);
    }

    pub fn futile_reads(&mut self, reads: &FutileReads) {
        let (name, count) = (callee(reads.call), reads.count);
        let reason = from_fn(|out| match reads.obstacle {
            Obstacle::Text(text) => write!(out, "on {}", literal(text)),
            _ => out.write_str("because the input had ended"),
        });
        let note = format_args!("{count} reads in a row failed {reason}, such as {name}");
        self.note_at(note, reads.call);
        self.help(match (reads.obstacle, reads.call.name) {
            (Obstacle::Text(_), _) => {
                "text that does not fit the format stays unread; skip it before you try again"
            }
            (_, b"getchar" | b"getc" | b"fgetc") => "leave the loop when the result is `EOF`",
            (_, b"fgets") => "leave the loop when the result is `NULL`",
            (_, b"get_i" | b"get_d") => "at the end of the input, the result is always 0",
            (_, b"get_c") => "leave the loop when the result is -1",
            _ => "test the result of the call, and leave the loop when it has read nothing",
        });
    }
}
