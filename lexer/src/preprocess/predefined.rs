//! The macros that exist before the first line: the compiler's own, and those of `-D`.

use atomc_diagnostics::{Origin, Span};

use super::define::Macro;
use super::directive::FileState;
use super::expand::Input;
use super::{MacroOption, Preprocessor, calendar};
use crate::TokenKind;
use crate::scan::Scanned;

const PREDEFINED: &str = include_str!("../../include/__predefined.h");
/// Outside Linux programs are interpreted, with the types of x86-64.
const ARCHITECTURE: &str = match cfg!(all(target_arch = "aarch64", target_os = "linux")) {
    true => "#define __aarch64__ 1\n",
    false => "#define __x86_64__ 1\n",
};

/// A name whose replacement is worked out at each use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Special {
    File,
    Line,
    Counter,
    Date,
    Time,
    Pragma,
    HasInclude,
    /// The word `include` or `define`, watched in case its `#` was forgotten.
    Directive,
}

impl Special {
    pub fn counts_as_macro(self) -> bool {
        self != Special::Directive
    }
}

const SPECIALS: [(&str, Special); 10] = [
    ("__FILE__", Special::File),
    ("__LINE__", Special::Line),
    ("__COUNTER__", Special::Counter),
    ("__DATE__", Special::Date),
    ("__TIME__", Special::Time),
    ("_Pragma", Special::Pragma),
    ("__has_include", Special::HasInclude),
    ("__has_include_next", Special::HasInclude),
    ("include", Special::Directive),
    ("define", Special::Directive),
];

impl Preprocessor<'_> {
    pub(super) fn predefine(&mut self) {
        for (name, special) in SPECIALS {
            let (symbol, special) = (self.interner.intern(name), Some(special));
            self.set_macro(
                symbol,
                Some(Macro {
                    special,
                    ..Macro::default()
                }),
            );
        }
        let [version, strictness] = self.options.standard.macros();
        let text = [PREDEFINED, ARCHITECTURE, version, strictness].concat();
        self.read_own_text("<built-in>", &text, Span::NOWHERE);
        for option in &self.options.macros {
            let line = match option {
                MacroOption::Undefine(name) => format!("#undef {name}"),
                MacroOption::Define(text) => {
                    let (name, body) = text.split_once('=').unwrap_or((text, "1"));
                    format!("#define {name} {body}")
                }
            };
            self.read_own_text(
                "<command line>",
                &line.replace(['\n', '\r'], " "),
                Span::NOWHERE,
            );
        }
    }

    pub(super) fn read_own_text(&mut self, name: &str, text: &str, wanted_at: Span) {
        let origin = Origin::BuiltIn(wanted_at);
        let file = self
            .sources
            .add_file_from(origin, name.into(), text.as_bytes().into());
        self.read_file(file, text.as_bytes(), FileState::default());
    }

    pub(super) fn expand_special(
        &mut self,
        special: Special,
        name: Scanned,
        input: &mut Input,
    ) -> Option<Scanned> {
        let (kind, text) = match special {
            Special::File => (TokenKind::StringLiteral, self.presumed_name(name.span())),
            Special::Line => (
                TokenKind::IntegerLiteral,
                self.presumed_line(name.span()).to_string(),
            ),
            Special::Date => (TokenKind::StringLiteral, calendar::date(self.options.now)),
            Special::Time => (TokenKind::StringLiteral, calendar::time(self.options.now)),
            Special::Counter => {
                self.counter += 1;
                (TokenKind::IntegerLiteral, (self.counter - 1).to_string())
            }
            Special::Pragma => return self.pragma_operator(name, input),
            Special::HasInclude => return Some(name),
            Special::Directive => return self.directive_without_hash(name, input),
        };
        let token = crate::Token::new(kind, name.span(), self.interner.intern(&text));
        Some(Scanned { token, ..name })
    }

    fn presumed_name(&self, span: Span) -> String {
        self.file.presumed_name.clone().unwrap_or_else(|| {
            let file = self
                .sources
                .file_of(span)
                .map(|file| self.sources.file(file));
            let name = file.map_or("", |file| &file.name);
            let name = self.sources.macro_paths.apply_to_text(name);
            let escaped = name.replace('\\', "\\\\").replace('"', "\\\"");
            format!("\"{}\"", escaped.replace('\n', "\\n").replace('\r', "\\r"))
        })
    }

    fn presumed_line(&self, span: Span) -> i64 {
        (i64::from(self.sources.line(span)) + self.file.line_shift).max(0)
    }
}
