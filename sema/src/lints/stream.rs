//! The end of a file, and the end of a line from `fgets`.

use atomc_parser::ast::{self, ExprId, ExprKind, SpineLink};

use super::Linter;
use crate::errors;
use crate::show::Show;
use crate::tree::{
    BinaryOperator, LocalId, PlaceKind, StatementId, StatementKind, UnaryOperator, ValueId,
    ValueKind,
};
use crate::types::TypeId;

impl Linter<'_> {
    /// The name and the arguments, if `value` calls a function that the file does not define.
    pub(super) fn library_call(&self, value: ValueId) -> Option<(&str, &[ValueId])> {
        let function = &self.program[self.program.called_function(value)?];
        let ValueKind::Call { arguments, .. } = self.program[value].kind else {
            return None;
        };
        let name = self.interner.name(function.name);
        (function.body.is_none()).then_some((name, &self.program[arguments]))
    }

    pub(super) fn unconverted(&self, mut value: ValueId) -> ValueId {
        while let ValueKind::Convert(_, inner) = self.program[value].kind {
            value = inner;
        }
        value
    }

    fn is_eof(&self, id: ExprId) -> bool {
        let span = self.ast[id].span;
        self.sources.is_from_macro(span) && self.sources.text(span) == b"EOF"
    }

    /// `while (!EOF)`
    pub(super) fn lint_lone_eof(&mut self, condition: ExprId) {
        let operand = match self.ast[condition].kind {
            ExprKind::Unary {
                operator: ast::UnaryOperator::Not,
                operand,
                ..
            } => operand,
            _ => condition,
        };
        if self.is_eof(operand) {
            let span = self.ast[condition].span;
            self.warn(errors::lone_eof(span, operand == condition));
        }
    }

    /// `c != EOF`, where `c` is a `char`.
    pub(super) fn lint_character_and_eof(
        &mut self,
        link: SpineLink,
        variable: ValueId,
        other: ExprId,
    ) -> bool {
        if link.operator.is_equality()
            && let ValueKind::Assign(place, _) | ValueKind::Load(place) =
                self.program[variable].kind
            && let PlaceKind::Local(_) | PlaceKind::Global(_) = self.program[place].kind
            && self.type_of(variable) == TypeId::CHAR
            && self.is_eof(other)
        {
            let (declared, span) = (self.declaration_of(place), self.ast[link.id].span);
            if self.reported.insert(declared) {
                self.warn(errors::eof_in_char(&self.show_place(place), span, declared));
            }
            return true;
        }
        false
    }

    /// `while (!feof(f))` around a read and then a use of it, with no test between the two.
    pub(super) fn lint_feof_loop(&mut self, condition: ValueId, body: StatementId) -> Option<()> {
        let program = self.program;
        let test = match program[condition].kind {
            ValueKind::Unary(UnaryOperator::Not, test) => test,
            ValueKind::Binary(BinaryOperator::Equal, test, zero)
                if matches!(program[zero].kind, ValueKind::Integer(0)) =>
            {
                test
            }
            _ => return None,
        };
        self.library_call(test).filter(|it| it.0 == "feof")?;
        let statements = match program[body].kind {
            StatementKind::Block { statements, .. } => &program[statements],
            _ => &[body],
        };
        let is_action = |id: &&StatementId| {
            !matches!(
                program[**id].kind,
                StatementKind::Declare {
                    initializer: None,
                    ..
                }
            )
        };
        let mut actions = statements.iter().filter(is_action);
        let read = self.untested_read(*actions.next()?)?;
        let text = self.sources.text(program[body].span);
        let mut words = text.split(|it| !it.is_ascii_alphanumeric());
        let has_test = words.any(|it| matches!(it, b"feof" | b"EOF" | b"break" | b"continue"));
        // A read at the end of the body is tested by the condition, unless it counts: `&v[n++]`.
        let is_used = match actions.next_back() {
            Some(&last) => self.untested_read(last).is_none(),
            None => self
                .library_call(read)?
                .1
                .iter()
                .any(|&it| program.has_effects(it)),
        };
        if is_used && !has_test {
            self.defer(errors::feof_loop(
                program[condition].span,
                program[read].span,
            ));
        }
        None
    }

    /// The call, if the statement reads and does not keep whether that worked.
    fn untested_read(&self, id: StatementId) -> Option<ValueId> {
        let (value, is_stored) = match self.program[id].kind {
            StatementKind::Evaluate(value) => match self.program[value].kind {
                ValueKind::Assign(_, stored) => (stored, true),
                _ => (value, false),
            },
            StatementKind::Declare { initializer, .. } => {
                (self.program[initializer?.stores].first()?.value, true)
            }
            _ => return None,
        };
        let call = self.unconverted(value);
        // White space at the end of a format reads on to the end of the file.
        let stops_early = |format: ValueId| {
            let last = self.literal_text(format).and_then(<[u8]>::last);
            last.is_some_and(|it| !it.is_ascii_whitespace())
        };
        let is_untested = match self.library_call(call)? {
            ("getc" | "fgetc" | "getchar", _) => is_stored,
            ("fgets" | "fread", _) => !is_stored,
            ("scanf", &[format, ..]) | ("fscanf", &[_, format, ..]) => {
                !is_stored && stops_early(format)
            }
            _ => false,
        };
        is_untested.then_some(call)
    }

    /// An array that `fgets` fills, and that is only printed and compared, keeps its line break.
    pub(super) fn lint_compared_lines(&mut self) {
        let calls = std::mem::take(&mut self.flow.calls);
        let filled = calls
            .iter()
            .filter_map(|&call| match self.library_call(call)? {
                ("fgets", &[line, ..]) => Some((self.local_array(line)?, call)),
                _ => None,
            });
        // Each array costs a look at all calls.
        for (line, fgets) in filled.take(8).collect::<Vec<_>>() {
            self.lint_compared_line(line, fgets, &calls);
        }
        self.flow.calls = calls;
    }

    fn lint_compared_line(&mut self, line: LocalId, fgets: ValueId, calls: &[ValueId]) {
        let (mut harmless, mut comparison) = (0, None);
        // A word that fills the array leaves no room for the line break.
        let size = self.program.types.size(self.program[line].ty);
        let room = size.unwrap_or(u64::MAX).saturating_sub(1);
        for &call in calls {
            let Some((name, arguments)) = self.library_call(call) else {
                continue;
            };
            let is_line = |it: &&ValueId| self.local_array(**it) == Some(line);
            let uses = arguments.iter().filter(is_line).count();
            if matches!(
                name,
                "fgets" | "strcmp" | "strcasecmp" | "strlen" | "atoi" | "printf" | "puts" | "fputs"
            ) {
                harmless += uses;
            }
            let is_word = |&it: &ValueId| {
                let text = self.literal_text(it);
                text.is_some_and(|it| {
                    (1..room).contains(&(it.len() as u64)) && !it.ends_with(b"\n")
                })
            };
            if matches!(name, "strcmp" | "strcasecmp") && uses == 1 && call > fgets {
                let word = arguments.iter().copied().find(is_word);
                comparison = comparison.or(word);
            }
        }
        if let Some(word) = comparison
            && self.flow.usage(line).mentions as usize == harmless
            && let Some(name) = self.program[line].name
            && self.reported.insert(self.program[line].span)
        {
            let [word, fgets] = [word, fgets].map(|it| self.program[it].span);
            self.defer(errors::line_keeps_break(&self.name(name), word, fgets));
        }
    }

    fn local_array(&self, value: ValueId) -> Option<LocalId> {
        let ValueKind::Decay(place) = self.program[self.unconverted(value)].kind else {
            return None;
        };
        match self.program[place].kind {
            PlaceKind::Local(local) => Some(local),
            _ => None,
        }
    }
}
