//! What one read of the keyboard leaves for the next.
//!
//! `scanf("%d")` stops before the line break, and a read of characters then takes that for its
//! answer. On one line of input, such as `3+4`, the same two calls are right. So there is a
//! warning only if the program asks a new question between them, or goes on to count lines, or
//! takes what it has read after a number for an answer before it reads on.

use atomc_contract::format::{Family, Kind, conversions};
use atomc_diagnostics::Span;

use super::Linter;
use super::flow::{Frame, Time};
use crate::errors::{self, Reader};
use crate::tree::{Builtin, Function, PlaceId, ValueId, ValueKind};

/// The state of the standard input, at the point of a function that the walk has reached.
#[derive(Debug, Default)]
pub(super) struct Input {
    /// The latest read, if every path to here has passed it, with what it left.
    pub latest: Option<(Time, Span, Left)>,
    last_read: Time,
    last_prompt: Time,
    /// A read that takes a line break. That is meant if another read follows at once.
    suspect: Option<Suspect>,
    /// A read straight after that of a number, with that earlier call and its own target, if any.
    unasked: Option<(Reader, Span, Option<PlaceId>)>,
    /// How many of those have been looked into.
    searches: u8,
    /// The first read of a loop, which would take a line break left by the iteration before.
    first_in_loop: Option<(Time, Reader)>,
    /// A `scanf` that waits for more input, while the user waits for the output after it.
    waiting: Option<Span>,
    reads_characters: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Left {
    Nothing,
    LineBreak,
    /// A line break too, most likely. After a word, the rest of its line may well be wanted.
    AfterNumber,
    /// The format ends in white space.
    Waiting,
}

#[derive(Clone, Copy, Debug)]
struct Suspect {
    reader: Reader,
    /// The read that left the line break, unless that may be at the end of the loop.
    earlier: Option<Span>,
    loop_start: Time,
}

/// Each takes a walk through the function.
const MOST_SEARCHES: u8 = 8;

impl Left {
    fn is_line_break(self) -> bool {
        matches!(self, Left::LineBreak | Left::AfterNumber)
    }
}

impl Input {
    /// Later code may be reached without passing what has come since `start`.
    #[inline]
    pub fn forget_since(&mut self, start: Time) {
        self.latest.take_if(|it| it.0 >= start);
    }
}

impl Linter<'_> {
    pub(super) fn note_input_or_output(&mut self, call: ValueId, function: Option<&Function>) {
        let ValueKind::Call { arguments, .. } = self.program[call].kind else {
            return;
        };
        let (arguments, span) = (&self.program[arguments], self.program[call].span);
        let is_known = |it: &&Function| it.builtin.is_some() || self.sources.is_built_in(it.span);
        let Some(function) = function.filter(|it| it.body.is_none()).filter(is_known) else {
            // It may read anything.
            self.confirm_suspect();
            self.lint_unasked(span.end);
            return self.note_read_of_input(span, None, Left::Nothing);
        };
        let is_stdin = |it: ValueId| self.sources.text(self.program[it].span) == b"stdin";
        match (self.interner.name(function.name), arguments) {
            ("scanf", &[format, ref targets @ ..]) => self.note_scanf(format, targets, span),
            ("fscanf", &[stream, format, ref targets @ ..]) if is_stdin(stream) => {
                self.note_scanf(format, targets, span)
            }
            ("get_i" | "get_d", _) => self.note_read_of_input(span, None, Left::AfterNumber),
            ("fgets", &[.., stream]) if !is_stdin(stream) => {}
            (name @ ("fgets" | "gets" | "get_s"), _) => self.note_read_into(
                arguments,
                span,
                Some(Reader::line(name, span)),
                Left::Nothing,
            ),
            ("getchar" | "get_c", _) => {
                let is_answer = self.is_kept(span) && !self.has_loop_begun_since_prompt();
                self.flow.input.reads_characters = true;
                let reader = is_answer.then(|| Reader::key(span));
                self.note_read_into(&[], span, reader, Left::Nothing)
            }
            ("printf" | "puts" | "putchar", &[text, ..]) => self.note_output(text),
            (_, &[text]) if function.builtin.is_some_and(|it| it != Builtin::GetString) => {
                self.note_output(text)
            }
            _ if arguments.iter().any(|&it| is_stdin(it)) => {
                self.flow.input.reads_characters = true;
                self.note_read_of_input(span, None, Left::Nothing)
            }
            _ => {}
        }
    }

    /// Whether the result of the call is stored, or chosen by, or compared with a letter.
    fn is_kept(&self, call: Span) -> bool {
        let before = Span::new(call.start.saturating_sub(12), call.start);
        let before = self.sources.text(before).trim_ascii_end();
        let user = before.strip_suffix(b"(").map(<[u8]>::trim_ascii_end);
        let is_user = |name: &str| user.is_some_and(|it| it.ends_with(name.as_bytes()));
        matches!(before, [.., it, b'='] if !b"=!<>".contains(it))
            || ["switch", "toupper", "tolower"].into_iter().any(is_user)
            || (self.first_test(call, call.end + 7)).is_some_and(|it| it.is_ascii_alphabetic())
    }

    /// The first character that is tested for between the call and the offset `end`. An escape
    /// gives its backslash. The test of a further call, as in `getchar() != '\n'`, does not count.
    fn first_test(&self, call: Span, end: u32) -> Option<u8> {
        let body = self.program[self.flow.function?].body.as_ref()?;
        let end = end.min(self.sources.resolve(self.program[body.block].span).end);
        let start = self.sources.resolve(call).end;
        let text = self
            .sources
            .text(Span::new(start, end.clamp(start, start + 400)));
        let quotes = (1..text.len()).filter(|&at| text[at - 1] == b'\'');
        let mut tests = quotes.filter(|&at| match text[..at - 1].trim_ascii_end() {
            [tested @ .., b'=' | b'!', b'='] => !tested.trim_ascii_end().ends_with(b")"),
            before => before.ends_with(b"case"),
        });
        tests.next().map(|at| text[at])
    }

    fn has_loop_begun_since_prompt(&self) -> bool {
        let frame = self.flow.frames.last();
        frame.is_some_and(|it| it.start > self.flow.input.last_prompt)
    }

    fn note_scanf(&mut self, format: ValueId, targets: &[ValueId], call: Span) {
        let text = self.literal_text(format).unwrap_or_default();
        let format = self.program[format].span;
        let Some(last) = conversions(text, Family::Scan).last() else {
            return self.note_read_of_input(call, None, Left::Nothing);
        };
        let quote = Span::new(format.start, format.start + 1);
        let space_at = (self.sources.text(quote) == b"\"").then(|| quote.after());
        let reader = match text {
            [b'%', b'c', b'%', b'c' | b'[', ..] => None,
            [b'%', b'c', ..] => Some(Reader::conversion(false, call, space_at)),
            _ if text.starts_with(b"%[^\n]") => Some(Reader::conversion(true, call, space_at)),
            _ => None,
        };
        let is_answer = self.flow.input.last_prompt > self.flow.input.last_read;
        let left = match (last.kind, &text[last.text.end..]) {
            (_, [.., end]) if end.is_ascii_whitespace() => Left::Waiting,
            (Kind::Integer | Kind::Float, []) => Left::AfterNumber,
            (Kind::String, []) if last.letter == b's' => Left::LineBreak,
            (Kind::Character, []) if is_answer && text.trim_ascii() == b"%c" => Left::LineBreak,
            _ => Left::Nothing,
        };
        let is_alone = conversions(text, Family::Scan).count() == 1;
        self.note_read_into(if is_alone { targets } else { &[] }, call, reader, left);
    }

    fn note_read_into(
        &mut self,
        targets: &[ValueId],
        call: Span,
        reader: Option<Reader>,
        left: Left,
    ) {
        let earlier = self
            .flow
            .input
            .latest
            .filter(|it| it.2 == Left::AfterNumber);
        self.note_read_of_input(call, reader, left);
        if let (Some(reader), Some((_, earlier, _))) = (reader, earlier)
            && self.flow.input.suspect.is_none()
        {
            let target = targets.first().and_then(|&it| match self.program[it].kind {
                ValueKind::Address(place) | ValueKind::Decay(place) => Some(place),
                _ => None,
            });
            let target = target.map(|it| self.program.whole_object(it));
            self.flow.input.unasked = Some((reader, earlier, target));
        }
    }

    /// Warns if what that read has stored is used before the offset `end`; for `getchar`, if it is
    /// tested for a letter. A function that names a space or a line break is taken to know of them.
    fn lint_unasked(&mut self, end: u32) {
        let (program, input) = (self.program, &mut self.flow.input);
        let unasked = input
            .unasked
            .take()
            .filter(|_| input.searches < MOST_SEARCHES);
        let body = self.flow.function.and_then(|it| program[it].body.as_ref());
        let (Some((reader, earlier, target)), Some(body)) = (unasked, body) else {
            return;
        };
        input.searches += 1;
        let test = self
            .first_test(reader.call, end)
            .filter(|_| !reader.is_line);
        let mut is_used = target.is_none() && test.is_some_and(|it| it.is_ascii_alphabetic());
        let mut knows = test.is_some_and(|it| b",;:.".contains(&it));
        for id in program.values_of_all(program.statements_within(body.block)) {
            let span = program[id].span;
            match program[id].kind {
                ValueKind::Load(place) | ValueKind::Decay(place) => {
                    is_used |= (reader.call.end..end).contains(&span.start)
                        && target.is_some_and(|it| {
                            program.is_same_variable(program.whole_object(place), it)
                        });
                }
                ValueKind::Integer(10 | 32) => knows |= self.sources.text(span).starts_with(b"'"),
                _ => {}
            }
        }
        if is_used && !knows {
            let is_scanf = self.is_scanf(earlier);
            self.defer(errors::unless_on_one_line(errors::line_break_left(
                reader, earlier, is_scanf,
            )));
        }
    }

    /// `reader` is given for a read that does not skip white space.
    fn note_read_of_input(&mut self, call: Span, reader: Option<Reader>, left: Left) {
        self.lint_unasked(call.start);
        let now = self.flow.tick();
        let (frame, input) = (self.flow.frames.last(), &mut self.flow.input);
        let is_answer = input.last_prompt > input.last_read;
        // A count, and then that many lines.
        let is_counted = frame.is_some_and(|it| it.counter.is_some() && it.start > input.last_read);
        let reader_of_answer = reader.filter(|it| is_answer || is_counted && it.is_line);
        let earlier = input.latest.filter(|it| it.2.is_line_break());
        let loop_start = frame
            .filter(|it| it.is_loop && it.guards == self.flow.guards)
            .map(|it| it.start)
            .filter(|start| (input.last_read..input.last_prompt).contains(start));
        input.suspect = reader_of_answer.map(|reader| Suspect {
            reader,
            earlier: earlier.map(|it| it.1),
            loop_start: loop_start.unwrap_or(0),
        });
        input.waiting.take_if(|_| !is_answer);
        input.reads_characters |= reader.is_some();
        (input.latest, input.last_read) = (Some((now, call, left)), now);
    }

    fn note_output(&mut self, text: ValueId) {
        self.confirm_suspect();
        let is_prompt = self.literal_text(text).is_some_and(|it| {
            let asks = matches!(it.trim_ascii_end().last(), Some(b':' | b'?' | b'>'));
            asks || it.iter().any(u8::is_ascii_alphabetic) && !it.contains(&b'%')
        });
        if is_prompt {
            self.flow.input.last_prompt = self.flow.tick();
        }
        if let Some((_, scanf, Left::Waiting)) = self.flow.input.latest {
            self.flow.input.waiting.get_or_insert(scanf);
        }
    }

    fn confirm_suspect(&mut self) {
        let Some(it) = self.flow.input.suspect.take() else {
            return;
        };
        match it.earlier {
            Some(earlier) => self.warn_of_line_break(it.reader, earlier),
            None => self.flow.input.first_in_loop = Some((it.loop_start, it.reader)),
        }
    }

    /// Follows the way back from the end of the loop that began at `start`.
    pub(super) fn lint_input_of_loop(&mut self, frame: Frame) {
        let (start, input) = (frame.start, &mut self.flow.input);
        // A silent loop after the question reads until the answer suits it.
        if frame.counter.is_none() && input.last_prompt < start && start < input.last_read {
            input.suspect = None;
        }
        self.confirm_suspect();
        if let Some((_, reader)) = self.flow.input.first_in_loop.take_if(|it| it.0 == start)
            && let Some((_, earlier, Left::LineBreak | Left::AfterNumber)) = self.flow.input.latest
        {
            self.warn_of_line_break(reader, earlier);
        }
    }

    pub(super) fn lint_input_of_function(&mut self) {
        self.confirm_suspect();
        self.lint_unasked(u32::MAX);
        let input = &self.flow.input;
        // Before a read of characters, the white space in the format has a purpose.
        if let Some(scanf) = input.waiting.filter(|_| !input.reads_characters) {
            self.defer(errors::scanf_waits(scanf));
        }
    }

    fn warn_of_line_break(&mut self, reader: Reader, earlier: Span) {
        if !reader.is_line && self.first_test(reader.call, reader.call.end + 40) == Some(b'\\') {
            return;
        }
        self.defer(errors::line_break_left(
            reader,
            earlier,
            self.is_scanf(earlier),
        ));
    }

    fn is_scanf(&self, call: Span) -> bool {
        !self.sources.text(call).starts_with(b"get_")
    }
}
