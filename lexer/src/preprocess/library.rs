//! Declares the functions of the built-in headers, but only those that the program mentions.
//!
//! `<math.h>` has 170 functions and a program calls two. So `#include` only notes where the
//! declarations belong; once the whole program is read, the wanted ones are put there.

use atomc_diagnostics::{Origin, Span};

use super::Preprocessor;
use super::define::Macro;
use super::directive::FileState;
use super::search::HeaderSet;
use crate::headers::Role;
use crate::scan::Scanner;
use crate::{Header, Prototype, Token, TokenKind, Version};

/// What these define depends on other macros, so they are read at each `#include`.
const READ_EACH_TIME: [&str; 3] = ["assert.h", "stddef.h", "stdarg.h"];

/// As in glibc, this macro is defined if the headers are to show more than ISO C has.
pub(super) const SHOWS_EXTENSIONS: &str = "__USE_MISC";

/// C23 has taken these over from POSIX.
const ADDED_BY_C23: [&str; 5] = ["strdup", "strndup", "memccpy", "gmtime_r", "localtime_r"];

/// An included header whose functions are still to be declared.
pub(super) struct Library {
    header: Header,
    /// The header's offset in the space of spans.
    start: u32,
    /// The index in the output at which its functions belong.
    pub position: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mention {
    None,
    Used,
    /// The program has a name of its own that is spelt so, such as its own `getline`.
    Declared,
}

impl Preprocessor<'_> {
    pub(super) fn include_built_in(&mut self, header: Header, at: Span) {
        let is_repeated = self
            .libraries
            .iter()
            .any(|it| it.header.name == header.name);
        if is_repeated && !READ_EACH_TIME.contains(&header.name)
            || !self.charge_bytes(header.text.len(), at)
        {
            return;
        }
        if header.role != Role::Compiler {
            self.choose_built_in_headers();
        }
        let (name, text) = (format!("<{}>", header.name), header.text.as_bytes().into());
        let file = self.sources.add_file_from(Origin::BuiltIn(at), name, text);
        self.read_file(file, header.preamble().as_bytes(), FileState::default());
        if is_repeated {
            return;
        }
        let (start, position) = (self.sources.file(file).start, self.output.list.len());
        if self.listing.is_some() {
            for prototype in header.prototypes() {
                if self.is_shown(prototype, header) {
                    self.declare(prototype, start);
                }
            }
        }
        self.libraries.push(Library {
            header,
            start,
            position,
        });
    }

    fn choose_built_in_headers(&mut self) {
        if self.headers == HeaderSet::Undecided {
            self.headers = HeaderSet::BuiltIn;
        }
        let is_first = self
            .libraries
            .iter()
            .all(|it| it.header.role == Role::Compiler);
        let has_glibc = (self.interner.get("__GLIBC__")).is_some_and(|it| self.is_defined(it));
        if is_first && !has_glibc && (!self.options.standard.is_iso || self.has_feature_macro()) {
            let symbol = self.interner.intern(SHOWS_EXTENSIONS);
            self.set_macro(symbol, Some(Macro::default()));
        }
    }

    /// Under `-std=c99` and its like, the headers of ISO C keep to the standard's names.
    fn is_shown(&self, prototype: Prototype, header: Header) -> bool {
        let is_iso_header = header.text.contains("#pragma atomc functions");
        !prototype.is_extension
            || (self.interner.get(SHOWS_EXTENSIONS)).is_some_and(|it| self.is_defined(it))
            || self.options.standard.version == Version::C23
                && ADDED_BY_C23.contains(&prototype.name)
            || !is_iso_header
    }

    /// Whether the program may use the name of this function of the library for something else.
    pub(super) fn is_left_to_program(&self, prototype: Option<Prototype>) -> bool {
        // We do not record which standard added each function, so C89 leaves them all.
        prototype.is_none_or(|it| it.is_extension) || self.options.standard.version == Version::C89
    }

    pub(super) fn declare_library_functions(&mut self) {
        if self.libraries.is_empty() {
            return;
        }
        let mentions = self.mentions(self.output.list.iter());
        let mut program = std::mem::take(&mut self.output.list);
        let mut insertions = Vec::new();
        for library in std::mem::take(&mut self.libraries) {
            for prototype in library.header.prototypes() {
                let symbol = self.interner.get(prototype.name);
                match symbol.and_then(|symbol| mentions.get(symbol.index())) {
                    None | Some(Mention::None) => {}
                    Some(Mention::Declared) if self.is_left_to_program(Some(prototype)) => {}
                    Some(_) if !self.is_shown(prototype, library.header) => {}
                    Some(_) => self.declare(prototype, library.start),
                }
            }
            insertions.push((library.position, std::mem::take(&mut self.output.list)));
        }
        insert_all(&mut program, &insertions);
        self.output.list = program;
    }

    /// How each symbol first appears in `tokens`.
    pub(super) fn mentions<'t>(&self, tokens: impl Iterator<Item = &'t Token>) -> Vec<Mention> {
        let mut mentions = vec![Mention::None; self.interner.count()];
        let (mut depth, mut previous) = (0_usize, TokenKind::End);
        for token in tokens {
            match token.kind {
                TokenKind::LeftBrace | TokenKind::LeftParen => depth += 1,
                TokenKind::RightBrace | TokenKind::RightParen => depth = depth.saturating_sub(1),
                TokenKind::Identifier if mentions[token.symbol().index()] == Mention::None => {
                    let is_declared = depth == 0 && may_precede_declared_name(previous);
                    let mention = if is_declared {
                        Mention::Declared
                    } else {
                        Mention::Used
                    };
                    mentions[token.symbol().index()] = mention;
                }
                _ => {}
            }
            previous = token.kind;
        }
        mentions
    }

    fn declare(&mut self, prototype: Prototype, header_start: u32) {
        self.emit_unexpanded(prototype.text, header_start + prototype.offset as u32);
    }

    /// No macro is expanded, so the program's own `size` or `text` cannot disturb the line.
    pub(super) fn emit_unexpanded(&mut self, line: &str, start: u32) {
        let mut scanner = Scanner::plain(line.as_bytes(), start, self.dialect);
        while let next = scanner.next(self.interner)
            && next.kind() != TokenKind::End
        {
            self.emit(next);
        }
    }
}

fn may_precede_declared_name(kind: TokenKind) -> bool {
    use TokenKind::*;
    matches!(kind, Star | Comma | Identifier)
        || kind.is_keyword() && !matches!(kind, Struct | Union | Enum)
}

/// Works from the back, so that each token moves only once.
fn insert_all(list: &mut Vec<Token>, insertions: &[(usize, Vec<Token>)]) {
    let mut unmoved = list.len();
    list.extend(insertions.iter().flat_map(|(_, tokens)| tokens));
    let mut end = list.len();
    for (position, tokens) in insertions.iter().rev() {
        let position = unmoved.min(*position);
        end -= unmoved - position;
        list.copy_within(position..unmoved, end);
        end -= tokens.len();
        list[end..end + tokens.len()].copy_from_slice(tokens);
        unmoved = position;
    }
}
