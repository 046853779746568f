//! Source text, through every phase that will have it.
//!
//! An input may start with a line such as `//Ak`, whose two letters choose the dialect and the
//! flags. It is a comment, so that `atomc` can read a finding as it is.

use std::io;
use std::path::{Path, PathBuf};

use atomc_codegen::{Object, Target as Processor};
use atomc_diagnostics::{FileId, Fix};
use atomc_ir::Level;
use atomc_lexer::{Dialect, HEADERS, KEYWORDS, TokenKind};
use atomc_lower::LowerOptions;
use atomc_pipeline::{Compilation, Host, Settings, Unit};
use atomc_sema::{BUILTINS, Linking};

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
    let mut settings = Settings::default();
    settings.preprocessor.dialect = dialect;
    // No real file is read: the only header of the user's is the input itself.
    let read_header = |path: &Path| match path.ends_with("self.h") {
        true => Ok(saved.to_vec()),
        false => Err(io::ErrorKind::NotFound.into()),
    };
    let start = || {
        let mut compilation = Compilation::new(settings.clone(), read_header);
        let text = atomc_diagnostics::decode(saved.to_vec()).text;
        (compilation.sources.add_file("fuzz.c", text), compilation)
    };
    if flags.has(Flags::VIEWS) {
        views(start);
    }
    let (file, mut compilation) = start();
    let unit = front_end(&mut compilation, file, flags);
    let object = unit.and_then(|unit| back_end(&mut compilation, unit, flags));
    show(&compilation.diagnostics, &compilation.sources);
    let fixes = (compilation.diagnostics.as_slice().iter()).flat_map(|it| &it.fixes);
    fixes.for_each(|fix: &Fix| drop(compilation.sources.edits(fix)));
    object
}

/// What `-E`, `--emit` and an editor get. Each needs a compilation of its own.
fn views<H: Host>(start: impl Fn() -> (FileId, Compilation<H>)) -> Option<()> {
    for view in [atomc_lexer::preprocess_to_text, atomc_lexer::dump_tokens] {
        let (file, mut compilation) = start();
        compilation.with_lexer(file, view);
    }
    let (file, mut compilation) = start();
    atomc_lexer::words(compilation.sources.file(file), compilation.dialect());
    compilation.index(file);

    let (file, mut compilation) = start();
    let tokens = compilation.preprocess(file)?;
    let is_bad = tokens.list.iter().any(|it| it.kind == TokenKind::Error);
    let is_reported = compilation.diagnostics.has_errors();
    assert!(!is_bad || is_reported, "bad text is unreported");
    let ast = compilation.parse(tokens);
    let (sources, names) = (&compilation.sources, &compilation.interner);
    atomc_views::print_text(&ast, names);
    atomc_views::print_postfix(&ast, sources, names);
    atomc_views::print_dag(&ast, sources, names);

    let (file, mut compilation) = start();
    let analysis = compilation.front_end(file)?.analysis;
    let (sources, names) = (&compilation.sources, &compilation.interner);
    atomc_views::print_symbols(&analysis, sources, names);
    atomc_views::print_typed(analysis.program()?, names);
    atomc_views::print_tac(analysis.program()?, names);
    Some(())
}

fn front_end(compilation: &mut Compilation<impl Host>, file: FileId, flags: Flags) -> Option<Unit> {
    let Some(mut unit) = compilation.front_end(file) else {
        assert!(
            compilation.diagnostics.has_errors(),
            "the lexer stopped in silence"
        );
        return None;
    };
    if !flags.has(Flags::SEPARATE) {
        let linking = Linking {
            allows_duplicates: false,
            needs_main: true,
            is_provided: &atomc_codegen::library_provides,
        };
        compilation.check_program(std::slice::from_mut(&mut unit), linking);
    }
    (!compilation.diagnostics.has_errors()).then_some(unit)
}

fn back_end(compilation: &mut Compilation<impl Host>, unit: Unit, flags: Flags) -> Option<Object> {
    let (is_quick, whole_program) = (flags.has(Flags::QUICK), !flags.has(Flags::SEPARATE));
    let level = if is_quick { Level::Quick } else { Level::Full };
    let lowering = LowerOptions {
        whole_program,
        is_alone: whole_program,
        checked: !flags.has(Flags::UNCHECKED),
        overflow: true,
        leaks: false,
        stepping: false,
        detailed: flags.has(Flags::DEBUG) && is_quick,
        debug: flags.has(Flags::DEBUG) && is_quick,
    };
    let functions = unit.analysis.program()?.functions.values();
    let mentions = Vec::from_iter(functions.filter_map(|it| {
        let span = (it.body.as_ref()).map_or(it.first_use, |_| Some(it.span))?;
        Some((compilation.interner.name(it.name).to_owned(), span))
    }));
    let target = Processor::ALL[usize::from(flags.has(Flags::AARCH64))];
    let module = compilation.middle_end(unit, lowering, |_| atomc_ir::Options {
        registers: target.registers(),
        level,
        whole_program,
        threads: 1,
    })?;
    let options = atomc_codegen::Options {
        level,
        target,
        native: false,
        debug: flags.has(Flags::DEBUG).then(PathBuf::new),
        threads: 1,
        whole_program,
    };
    let (sources, diagnostics) = (&compilation.sources, &mut compilation.diagnostics);
    let mut object = atomc_codegen::compile("fuzz.c", &module, sources, &options, diagnostics)?;
    for (name, span) in mentions {
        object.remember(name, span, sources);
    }
    Some(object)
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
