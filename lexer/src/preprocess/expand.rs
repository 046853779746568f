//! Finds the uses of macros and replaces them (C11 6.10.3).
//!
//! A macro's replacement is pushed back onto the input and read again, so that it can use
//! other macros. To keep that from going on for ever, a macro is *active* until the last token
//! of its replacement has been read. Its name, met while it is active, is *painted* and stays
//! a plain name from then on. This does the work of the textbook's hide sets with one bit.

use std::rc::Rc;

use atomc_diagnostics::{Diagnostic, Span};

use super::define::Macro;
use super::substitute::{PLACEMARKER, drop_placemarkers};
use super::{MAX_EXPANDED_TOKENS, MAX_NESTING, Preprocessor};
use crate::scan::{Scanned, Scanner};
use crate::{Symbol, TokenKind, errors};

pub(super) enum Pending {
    Token(Scanned),
    /// Marks the end of this macro's replacement.
    Leave(Rc<Macro>),
    /// The space before something that expanded to nothing, which `#` must still show.
    Space,
}

/// The tokens still to be read: those pushed back, last first, and then the file's.
pub(super) struct Input<'a, 'text> {
    pending: &'a mut Vec<Pending>,
    /// `None` while a fixed list, such as an argument, is expanded on its own.
    pub scanner: Option<&'a mut Scanner<'text>>,
    /// Whether a [`Pending::Space`] waits for the next token.
    has_space: bool,
}

impl<'a, 'text> Input<'a, 'text> {
    pub fn new(pending: &'a mut Vec<Pending>, scanner: Option<&'a mut Scanner<'text>>) -> Self {
        Input {
            pending,
            scanner,
            has_space: false,
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Scanned> {
        loop {
            match self.pending.pop()? {
                Pending::Token(token) => return Some(self.spaced(token)),
                Pending::Space => self.has_space = true,
                Pending::Leave(left) => left.is_active.set(false),
            }
        }
    }

    fn spaced(&mut self, mut token: Scanned) -> Scanned {
        if token.kind() != TokenKind::End {
            token.after_space |= std::mem::take(&mut self.has_space);
        }
        token
    }

    fn push_all(&mut self, tokens: &[Scanned]) {
        self.pending
            .extend(tokens.iter().rev().copied().map(Pending::Token));
    }

    /// The replacement takes the place of `name` on its line.
    fn push_replacement(&mut self, name: Scanned, definition: Rc<Macro>, mut tokens: Vec<Scanned>) {
        if drop_placemarkers(&mut tokens, name.after_space) {
            self.pending.push(Pending::Space);
        }
        if let Some(first) = tokens.first_mut() {
            // Only a `#` in a file starts a directive.
            first.starts_line = name.starts_line && first.kind() != TokenKind::Hash;
        }
        definition.is_active.set(true);
        self.pending.push(Pending::Leave(definition));
        self.push_all(&tokens);
    }
}

impl Preprocessor<'_> {
    /// Obeys the directive or expands the macro that starts with `first`.
    #[inline(never)]
    pub(super) fn rewrite(&mut self, first: Scanned, input: &mut Input) {
        input.push_all(&[first]);
        while let Some(next) = input.pop().filter(|_| !self.output.incomplete) {
            if let Some(scanner) = input.scanner.as_mut().filter(|_| self.is_directive(next)) {
                self.directive(next, scanner);
            } else if let Some(token) = self.expand(next, input) {
                self.emit(token);
            }
        }
    }

    /// Replaces all macros in a list that stands alone.
    pub(super) fn expand_list(&mut self, tokens: &[Scanned]) -> Vec<Scanned> {
        self.expand_list_with(tokens, |_, token, _| Some(token))
    }

    /// The same, but `look` sees each token before it can expand, and may replace or drop it.
    pub(super) fn expand_list_with(
        &mut self,
        tokens: &[Scanned],
        look: fn(&mut Self, Scanned, &mut Input) -> Option<Scanned>,
    ) -> Vec<Scanned> {
        self.expand_alone(tokens, look).0
    }

    /// Like [`Preprocessor::expand_list`], but a placemarker keeps any space at the end.
    pub(super) fn expand_argument(&mut self, tokens: &[Scanned]) -> Vec<Scanned> {
        let (mut expanded, ends_with_space) = self.expand_alone(tokens, |_, token, _| Some(token));
        if ends_with_space {
            expanded.push(Scanned {
                after_space: true,
                ..Scanned::new(PLACEMARKER, Span::NOWHERE, Symbol::EMPTY)
            });
        }
        expanded
    }

    /// Also returns whether a space is left over at the end.
    fn expand_alone(
        &mut self,
        tokens: &[Scanned],
        look: fn(&mut Self, Scanned, &mut Input) -> Option<Scanned>,
    ) -> (Vec<Scanned>, bool) {
        let room = 2 * tokens.len() + 8;
        let (mut pending, mut expanded) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let mut input = Input::new(&mut pending, None);
        input.push_all(tokens);
        self.argument_depth += 1;
        if self.argument_depth > MAX_NESTING {
            let span = tokens.first().map_or(Span::NOWHERE, |token| token.span());
            self.give_up(errors::nested_too_deeply("uses of macros", span));
        }
        while let Some(next) = input.pop().filter(|_| !self.output.incomplete) {
            let token = look(self, next, &mut input);
            expanded.extend(token.and_then(|token| self.expand(token, &mut input)));
        }
        self.argument_depth -= 1;
        (expanded, input.has_space)
    }

    /// Pushes back the replacement of `name` if it is a use of a macro; else returns it.
    #[inline(always)]
    fn expand(&mut self, name: Scanned, input: &mut Input) -> Option<Scanned> {
        match self.macro_named(name.symbol()) {
            _ if name.kind() == TokenKind::End => None,
            Some(it) if !name.is_painted && !it.is_active.get() => {
                self.expand_macro(name, Rc::clone(it), input)
            }
            Some(_) => Some(self.paint(name)),
            None => Some(name),
        }
    }

    fn expand_macro(
        &mut self,
        name: Scanned,
        definition: Rc<Macro>,
        input: &mut Input,
    ) -> Option<Scanned> {
        if let Some(special) = definition.special {
            return self.expand_special(special, name, input);
        }
        let (mut arguments, mut call) = (Vec::new(), name.span());
        if definition.parameters.is_some() {
            let next = self.read(input);
            if next.kind() != TokenKind::LeftParen {
                input.push_all(&[next]);
                return Some(name);
            }
            (arguments, call) = self.arguments(name, &definition, input)?;
            if let Some(fault) = self.check_count(name, call, &definition, &mut arguments) {
                self.report(fault);
                return Some(Scanned::new(TokenKind::Error, call, Symbol::EMPTY));
            }
        }
        let replacement = self.substitute(&definition, &arguments, call);
        input.push_replacement(name, definition, replacement);
        None
    }

    /// Reads up to the matching `)`. Returns the arguments and the span of the whole use.
    fn arguments(
        &mut self,
        name: Scanned,
        definition: &Macro,
        input: &mut Input,
    ) -> Option<(Vec<Vec<Scanned>>, Span)> {
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0_usize);
        while self.charge_tokens(1, name.span()) {
            let mut next = self.read(input);
            if let Some(scanner) = input.scanner.as_mut().filter(|_| self.is_directive(next)) {
                self.directive_among_arguments(next, scanner);
                continue;
            }
            let takes_the_rest =
                definition.is_variadic && arguments.len() + 1 >= definition.arity();
            match next.kind() {
                TokenKind::End => self.give_up(errors::unclosed_macro_call(
                    &self.text_of(name),
                    name.span(),
                )),
                TokenKind::RightParen if depth == 0 => {
                    arguments.push(current);
                    return Some((arguments, name.span().to(next.span())));
                }
                TokenKind::Comma if depth == 0 && !takes_the_rest => {
                    arguments.push(std::mem::take(&mut current));
                    continue;
                }
                TokenKind::LeftParen => depth += 1,
                TokenKind::RightParen => depth -= 1,
                _ => {}
            }
            next.starts_line = false;
            next.after_space &= !current.is_empty();
            current.push(self.paint(next));
        }
        None
    }

    fn check_count(
        &self,
        name: Scanned,
        call: Span,
        definition: &Macro,
        arguments: &mut Vec<Vec<Scanned>>,
    ) -> Option<Diagnostic> {
        let is_blank = matches!(&arguments[..], [only] if only.is_empty());
        match definition.arity() {
            0 if is_blank => arguments.clear(),
            arity if definition.is_variadic && arguments.len() + 1 == arity => {
                arguments.push(Vec::new())
            }
            _ => {}
        }
        let wanted = definition.arity() - usize::from(definition.is_variadic);
        let given = if is_blank { 0 } else { arguments.len() };
        (arguments.len() != definition.arity()).then(|| {
            errors::macro_argument_count(&self.text_of(name), wanted, given, call, definition.name)
        })
    }

    /// The next token, unexpanded.
    #[inline(always)]
    pub(super) fn read(&mut self, input: &mut Input) -> Scanned {
        input.pop().unwrap_or_else(|| self.read_from_file(input))
    }

    fn read_from_file(&mut self, input: &mut Input) -> Scanned {
        let Some(scanner) = &mut input.scanner else {
            return Scanned::new(TokenKind::End, Span::NOWHERE, Symbol::EMPTY);
        };
        let token = scanner.next(self.interner);
        input.spaced(token)
    }

    fn paint(&self, mut token: Scanned) -> Scanned {
        token.is_painted |= self
            .macro_named(token.symbol())
            .is_some_and(|it| it.is_active.get());
        token
    }

    /// Counts work against the limit, since a few macros can ask for 2ⁿ tokens.
    #[inline]
    pub(super) fn charge_tokens(&mut self, count: usize, at: Span) -> bool {
        self.expanded_tokens += count;
        if self.expanded_tokens > MAX_EXPANDED_TOKENS {
            self.give_up(errors::expansion_too_large(self.sources.resolve(at)));
        }
        !self.output.incomplete
    }
}
