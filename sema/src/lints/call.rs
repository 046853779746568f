//! Library calls that compile and then misbehave.

use atomc_contract::format;
use atomc_diagnostics::Span;

use super::Linter;
use crate::errors;
use crate::show::Show;
use crate::tree::{Builtin, PlaceKind, ValueId, ValueKind};
use crate::types::TypeId;

impl Linter<'_> {
    #[inline]
    pub fn note_call(&mut self, call: ValueId, callee: ValueId) {
        let span = self.program[call].span;
        let (flow, id) = (&self.flow, self.program.named_function(callee));
        let function = id.map(|id| &self.program[id]);
        // Any earlier call might end the program, so only the plainest case is certain.
        let is_unavoidable =
            (flow.guards, flow.exit, flow.memory_write) == (0, 0, 0) && !flow.has_labels;
        if let Some(function) = function.filter(|_| is_unavoidable && id == flow.function) {
            self.warn(errors::endless_recursion(&self.name(function.name), span));
        }
        let only_reads =
            function
                .filter(|it| it.body.is_none())
                .is_some_and(|it| match it.builtin {
                    Some(builtin) => builtin != Builtin::GetString,
                    None => matches!(
                        self.interner.spelling(it.name),
                        b"printf" | b"puts" | b"putchar"
                    ),
                });
        if !only_reads {
            self.flow.memory_write = self.flow.tick();
        }
        self.flow.calls.push(call);
        self.note_input_or_output(call, function);
    }

    /// Whether `value` calls a function of the library that only computes its result.
    pub(super) fn is_pure_call(&self, value: ValueId) -> bool {
        const PURE: [&str; 10] = [
            "abs", "fabs", "sqrt", "pow", "floor", "ceil", "round", "toupper", "tolower", "strcmp",
        ];
        self.program
            .called_function(value)
            .map(|id| &self.program[id])
            .is_some_and(|it| {
                it.body.is_none()
                    && self.sources.is_built_in(it.span)
                    && PURE.contains(&self.interner.name(it.name))
            })
    }

    /// The arguments are not yet converted.
    pub fn lint_library_call(&mut self, name: &str, arguments: &[ValueId], span: Span) {
        if let Some((family, position)) = format::of_function(name) {
            let arguments = arguments.get(position..).unwrap_or_default();
            self.lint_format(name, family, arguments, span);
        }
        match (name, arguments) {
            ("floor" | "floorf" | "trunc" | "truncf", &[number]) => _ = self.rounded.insert(number),
            ("pow" | "powf", &[_, exponent]) if !self.inexact.contains_key(&exponent) => {
                self.rounded.insert(exponent);
            }
            ("fgets" | "snprintf", &[pointer, size, ..])
            | ("memset" | "memcpy" | "memmove" | "strncpy", &[pointer, _, size]) => {
                self.lint_size_argument(pointer, size)
            }
            ("gets", _) => self.warn(errors::gets_called(span)),
            ("fflush", &[stream]) if self.sources.text(self.program[stream].span) == b"stdin" => {
                self.warn(errors::flush_of_input(span))
            }
            ("system", &[command]) => {
                let command = self
                    .literal_text(command)
                    .map(<[u8]>::to_ascii_lowercase)
                    .unwrap_or_default();
                if matches!(&command[..], b"pause" | b"cls")
                    || command.starts_with(b"pause>")
                    || command.starts_with(b"pause >")
                {
                    self.warn(errors::windows_command(command != b"cls", span));
                }
            }
            _ => {}
        }
    }

    /// `fgets(line, sizeof line, stdin)`, where `line` is a pointer.
    fn lint_size_argument(&mut self, pointer: ValueId, size: ValueId) {
        let text = |it: ValueId| self.sources.text(self.program[it].span);
        let is_blank = |it: &&u8| !b" ()".contains(it);
        if let ValueKind::Load(place) = self.program[pointer].kind
            && let Some(operand) = text(size).strip_prefix(b"sizeof")
            && operand.iter().filter(is_blank).eq(text(pointer))
            && !self.program.is_array_parameter(place)
            && let Some(target) = self.types().pointee(self.type_of(pointer))
            && !self.types().is_pointer(target)
        {
            let warning = errors::size_of_pointer(&self.show_place(place), self.program[size].span);
            self.warn(warning.advice_if(true));
        }
    }

    /// The bytes of a plain string literal, up to its first zero.
    pub(super) fn literal_text(&self, value: ValueId) -> Option<&[u8]> {
        let value = self.unconverted(value);
        let ValueKind::Decay(place) = self.program[value].kind else {
            return None;
        };
        let PlaceKind::String(string) = self.program[place].kind else {
            return None;
        };
        let is_narrow = self.types().pointee(self.type_of(value)) == Some(TypeId::CHAR);
        self.program[string]
            .split(|&byte| byte == 0)
            .next()
            .filter(|_| is_narrow)
    }

    /// `malloc(sizeof p)` and its like: a block too small for even one of what `to` points at.
    pub fn lint_allocation(&mut self, value: ValueId, to: TypeId) {
        if let ValueKind::Call { arguments, .. } = self.program[value].kind
            && let [size] = self.program[arguments]
            && let ValueKind::Integer(bytes @ 1..) = self.program[size].kind
            && self
                .program
                .called_function(value)
                .is_some_and(|id| self.interner.spelling(self.program[id].name) == b"malloc")
            && let Some(object) = self.types().pointee(to)
            && let Some(needed) = self
                .types()
                .size(object)
                .filter(|&needed| needed > bytes as u64)
        {
            self.warn(errors::allocation_too_small(
                bytes,
                &self.type_text(object),
                needed,
                self.program[size].span,
            ));
        }
    }
}
