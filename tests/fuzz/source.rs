//! Source text, through every phase that will have it.
//!
//! An input may start with a line such as `//Ak`, whose two letters choose the dialect and the
//! flags. It is a comment, so that `atomc` can read a finding as it is.

use std::io;
use std::path::{Path, PathBuf};

use atomc_codegen::{Object, Target as Processor};
use atomc_diagnostics::{Diagnostics, Fix, SourceMap};
use atomc_ir::Level;
use atomc_lexer::{Dialect, HEADERS, Interner, KEYWORDS, TokenKind};
use atomc_lower::LowerOptions;
use atomc_sema::{BUILTINS, Linking, Program};

use crate::{Target, examples, show, words_of};

pub const TARGET: Target = Target {
    name: "source",
    run,
    seeds,
    words,
};

/// By the first letter, from `A`.
const DIALECTS: [Dialect; 6] = [
    Dialect::Full,
    Dialect::Iso,
    Dialect::Classic,
    Dialect::Atomc2022,
    Dialect::Atomc2023,
    Dialect::Atomc2026,
];

/// The bits of the second letter. With none, as for `@`, the build is a checked one with `-O`.
#[derive(Clone, Copy)]
pub struct Flags(pub u8);

impl Flags {
    pub const UNCHECKED: u8 = 1;
    pub const QUICK: u8 = 2;
    pub const DEBUG: u8 = 4;
    pub const AARCH64: u8 = 8;
    /// As with `-c`.
    pub const SEPARATE: u8 = 16;
    /// Also prints what `-E` and `--emit` would.
    const VIEWS: u8 = 32;

    fn has(self, flag: u8) -> bool {
        self.0 & flag != 0
    }
}

fn run(input: &[u8]) {
    let (dialect, flags) = match *input {
        [b'/', b'/', dialect, flags, ..] => (dialect.wrapping_sub(b'A'), flags),
        _ => (0, 0),
    };
    let dialect = DIALECTS[usize::from(dialect) % DIALECTS.len()];
    compile(input, dialect, Flags(flags));
}

pub fn compile(saved: &[u8], dialect: Dialect, flags: Flags) -> Option<Object> {
    let mut session = Session::default();
    let program = session.front_end(saved, dialect, flags);
    let object = program.and_then(|program| session.back_end(&program, flags));
    show(&session.diagnostics, &session.sources);
    let fixes = (session.diagnostics.as_slice().iter()).flat_map(|it| &it.fixes);
    fixes.for_each(|fix: &Fix| drop(session.sources.edits(fix)));
    object
}

#[derive(Default)]
struct Session {
    sources: SourceMap,
    interner: Interner,
    diagnostics: Diagnostics,
}

impl Session {
    fn front_end(&mut self, saved: &[u8], dialect: Dialect, flags: Flags) -> Option<Program> {
        let (sources, names) = (&mut self.sources, &mut self.interner);
        let diagnostics = &mut self.diagnostics;
        let file = sources.add_file("fuzz.c", atomc_diagnostics::decode(saved.to_vec()).text);
        let options = atomc_lexer::Options {
            dialect,
            ..Default::default()
        };
        // No real file is read: the only header of the user's is the input itself.
        let loader = &mut |path: &Path| match path.ends_with("self.h") {
            true => Ok(saved.to_vec()),
            false => Err(io::ErrorKind::NotFound.into()),
        };
        if flags.has(Flags::VIEWS) {
            for view in [atomc_lexer::preprocess_to_text, atomc_lexer::dump_tokens] {
                let (names, unread) = (&mut Interner::default(), &mut Diagnostics::default());
                view(sources, file, &options, loader, names, unread);
            }
        }
        let tokens = atomc_lexer::preprocess(sources, file, &options, loader, names, diagnostics);
        let is_bad = tokens.incomplete || tokens.list.iter().any(|it| it.kind == TokenKind::Error);
        assert!(
            !is_bad || diagnostics.has_errors(),
            "bad text is unreported"
        );
        if tokens.incomplete {
            return None;
        }
        let ast = atomc_parser::parse(&tokens, sources, names, dialect, diagnostics);
        let mut options = atomc_sema::Options::new(dialect);
        options.index = flags.has(Flags::VIEWS);
        let mut analysis = atomc_sema::check(&ast, sources, names, options, diagnostics);
        if !flags.has(Flags::SEPARATE) {
            let linking = Linking {
                needs_main: true,
                is_provided: &atomc_codegen::library_provides,
            };
            let units = &mut [(&mut analysis, &*names)];
            atomc_sema::check_program(units, linking, sources, diagnostics);
        }
        if flags.has(Flags::VIEWS) {
            atomc_parser::print_text(&ast, names);
            atomc_parser::print_postfix(&ast, sources, names);
            atomc_parser::print_dag(&ast, sources, names);
            atomc_views::print_symbols(&analysis, sources, names);
            if let Some(program) = analysis.program() {
                atomc_views::print_typed(program, names);
                atomc_views::print_tac(program, names);
            }
        }
        (analysis.into_program()).filter(|_| !diagnostics.has_errors())
    }

    fn back_end(&mut self, program: &Program, flags: Flags) -> Option<Object> {
        let (is_quick, whole_program) = (flags.has(Flags::QUICK), !flags.has(Flags::SEPARATE));
        let level = if is_quick { Level::Quick } else { Level::Full };
        let lowering = LowerOptions {
            checked: !flags.has(Flags::UNCHECKED),
            overflow: false,
            leaks: false,
            debug: flags.has(Flags::DEBUG) && is_quick,
        };
        let mut module = atomc_lower::lower(program, &self.interner, &self.sources, lowering);
        let options = atomc_ir::Options {
            level,
            whole_program,
            threads: 1,
        };
        atomc_ir::optimise(&mut module, options);
        let options = atomc_codegen::Options {
            level,
            target: Processor::ALL[usize::from(flags.has(Flags::AARCH64))],
            native: false,
            debug: flags.has(Flags::DEBUG).then(PathBuf::new),
            threads: 1,
            whole_program,
        };
        let diagnostics = &mut self.diagnostics;
        let mut object =
            atomc_codegen::compile("fuzz.c", &module, &self.sources, &options, diagnostics)?;
        for function in program.functions.values() {
            if let Some(span) =
                (function.body.as_ref()).map_or(function.first_use, |_| Some(function.span))
            {
                let name = self.interner.name(function.name).to_owned();
                object.remember(name, span, &self.sources);
            }
        }
        Some(object)
    }
}

/// Each program as C, and each of AtomC's in an edition too.
fn seeds() -> Vec<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut seeds = Vec::new();
    for text in examples(".c") {
        let other = (!text.contains(&b'#')).then(|| random.u8(b'B'..=b'F'));
        for dialect in [b'A'].into_iter().chain(other) {
            let choice = [b'/', b'/', dialect, random.u8(b'@'..=b'~'), b'\n'];
            seeds.push([&choice, &text[..]].concat());
        }
    }
    seeds
}

fn words() -> Vec<String> {
    let mut words = words_of(
        r#"#define #undef #if #ifdef #ifndef #elif #else #endif #line #error #pragma once defined
        __VA_ARGS__ __VA_OPT__ __LINE__ __FILE__ __COUNTER__ __func__ __has_include _Pragma ## ...
        + - * / % & | ^ ~ ! < > = 0 1 64 0.0 -> ++ -- << >> <<= >>= <= >= == != && || += *= /= %= ?: /* */ // [] () {} (*) [*] ({ }) [0]=
        L" u8" L' \x \u00e9 \0 0x 0b 1e308 0x1p-2 1.f 0u 1LL -1 :0 :3 2147483647 4294967296
        9223372036854775807 18446744073709551615u main printf scanf malloc %s %n %*d %[ “ ” é"#,
    );
    words.extend(KEYWORDS.iter().map(|(word, _)| format!(" {word} ")));
    words.extend(BUILTINS.iter().map(|it| format!("{}(", it.name)));
    words.extend((HEADERS.iter()).map(|it| format!("\n#include <{}>\n", it.name)));
    words.extend(["\n#include \"self.h\"\n", "\\\n", "\r\n"].map(str::to_owned));
    words
}
