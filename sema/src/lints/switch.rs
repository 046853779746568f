//! Cases that run on into the next, and labels that were meant as cases.

use atomc_diagnostics::{Span, suggest};
use atomc_parser::ast::Name;

use super::Linter;
use crate::errors;
use crate::tree::{PlaceKind, Reachable, StatementId, StatementKind, ValueKind};

impl Linter<'_> {
    /// Falling through is often meant. It is not when two cases are alternatives, which shows in
    /// their doing the same kind of thing, and no comment between them says otherwise.
    #[inline]
    pub fn lint_fall_through(&mut self, block: &[StatementId], position: usize) {
        let program = self.program;
        let is_label = |id: &&StatementId| matches!(program[**id].kind, StatementKind::Label(_));
        let (before, rest) = block.split_at(position);
        if let StatementKind::Label(label) = program[rest[0]].kind
            && program.reachable[rest[0]] == Reachable::Yes
            && self.flow.case_labels.contains(&label)
            && let Some(&previous) = before.last()
            && let Some(action) = self.action(previous)
            && rest
                .iter()
                .find(|it| !is_label(it))
                .is_some_and(|&next| self.action(next) == Some(action))
            && let label = program[rest[0]].span
            && let gap = Span::new(program[previous].span.end, label.start)
            && !self.sources.is_from_macro(gap)
            && self.sources.text(gap).trim_ascii().is_empty()
        {
            self.warn(errors::falls_through(gap.before(), label));
        }
    }

    /// The name that a statement prints with, or gives a wholly new value.
    fn action(&self, id: StatementId) -> Option<&[u8]> {
        let program = self.program;
        let StatementKind::Evaluate(value) = program[id].kind else {
            return None;
        };
        match program[value].kind {
            ValueKind::Call { callee, .. } => {
                let name = self.sources.text(program[callee].span);
                matches!(name, b"printf" | b"puts" | b"put_s").then_some(name)
            }
            ValueKind::Assign(place, value) => {
                let name = self.sources.text(program[place].span);
                let value = self.sources.text(program[value].span);
                let mut words = value.split(|it| !it.is_ascii_alphanumeric() && *it != b'_');
                let is_variable = matches!(
                    program[place].kind,
                    PlaceKind::Local(_) | PlaceKind::Global(_)
                );
                (is_variable && !words.any(|it| it == name)).then_some(name)
            }
            _ => None,
        }
    }

    /// `defualt:` and `case1:` are valid labels, which nothing will ever jump to.
    pub fn lint_unused_label(&mut self, label: Name) {
        let name = self.interner.name(label.symbol);
        let meant = match name.strip_prefix("case") {
            Some(number) if number.parse::<u64>().is_ok() => format!("case {number}"),
            _ if suggest::nearest(name, ["default"]).is_some() => "default".to_owned(),
            _ => return,
        };
        self.warn(errors::label_for_case(name, &meant, label.span));
    }
}
