//! Flags in the style of `cc`, as Makefiles pass them.
//!
//! clap knows `-x` and `--word`, but `cc` also has `-word`. Each of those is rewritten to
//! atomc's own spelling, or dropped if it is known to be [`harmless`]. All others are refused,
//! since ignoring one could build something other than what was asked.

use std::collections::VecDeque;
use std::ffi::OsString;

use clap::error::{Error, ErrorKind};

use atomc_diagnostics::escape;

use super::harmless;

/// In these tables a final `*` stands for any text, and is carried over by a rewrite.
const REWRITTEN: &[(&str, &str)] = &[
    ("-O", "-O1"),
    ("-std=*", "--std=*"),
    ("-ansi", "--std=c89"),
    ("-march=native", "--march=native"),
    ("-pedantic-errors", "--pedantic-errors"),
    ("-fdiagnostics-color", "--color=always"),
    ("-fdiagnostics-color=*", "--color=*"),
    ("-ftrapv", "--check=overflow"),
    ("-fcommon", "--common=true"),
    ("-fno-common", "--common=false"),
    ("-flto", "--lto=true"),
    ("-fno-lto", "--lto=false"),
    ("-fwrapv", "--wrapv"),
    ("-fno-strict-overflow", "--wrapv"),
    ("-fno-wrapv", "--wrapv=false"),
    ("-fsanitize=*", "--check=*"),
    ("-ffile-prefix-map=*", "--file-prefix-map=*"),
    ("-fmacro-prefix-map=*", "--macro-prefix-map=*"),
    ("-fdebug-prefix-map=*", "--debug-prefix-map=*"),
    ("-isystem", "--library-headers"),
    ("-isystem*", "--library-headers=*"),
    ("-iquote", "--quoted-headers"),
    ("-iquote*", "--quoted-headers=*"),
    ("-M", "--print-dependencies"),
    ("-MM", "--print-dependencies"),
    ("-MD", "--write-dependencies"),
    ("-MMD", "--write-dependencies"),
    ("-MP", "--phony-headers"),
    ("-MF", "--dependency-file"),
    ("-MF*", "--dependency-file=*"),
    ("-MT", "--dependency-target"),
    ("-MT*", "--dependency-target=*"),
    ("-MQ", "--quoted-dependency-target"),
    ("-MQ*", "--quoted-dependency-target=*"),
    ("-pthread", "-D_REENTRANT"),
    ("-Xlinker", "--linker-argument"),
    ("-s", "--linker-argument=-s"),
    ("-rdynamic", "--linker-argument=-E"),
    ("-Wl,*", "--linker-argument=*"),
    ("-g1", "-g"),
    ("-g2", "-g"),
    ("-g3", "-g"),
    ("-ggdb*", "-g"),
    ("-gdwarf*", "-g"),
];

/// The reasons for the flags that people often ask for.
const REFUSED: &[(&str, &str)] = &[
    ("-S", "`--emit=asm` shows the machine code"),
    ("-m32", "atomc makes only 64-bit programs"),
    ("-static", "atomc links the C library dynamically"),
    ("-shared", "atomc makes only objects and executables"),
    ("-include", "write an `#include` line in the source"),
    ("-fsyntax-only", "`atomc check` stops after the checks"),
    ("-funsigned-char", "`char` is always signed"),
    ("-fno-signed-char", "`char` is always signed"),
    ("-fshort-*", "the sizes of types are fixed"),
    ("-fpack-struct*", "structs are always padded"),
    ("-pg", "`perf record` profiles a program as it is"),
    ("--coverage", "atomc does not count which lines run"),
    ("-fprofile-arcs", "atomc does not count which lines run"),
    ("-ftest-coverage", "atomc does not count which lines run"),
    ("-Wa,*", "atomc uses no assembler"),
    ("-nostdlib", "every program uses the C library"),
    ("-save-temps*", "`--emit` shows the result of each phase"),
    ("-dump*", "`--version` says which compiler this is"),
    (
        "-fopenmp",
        "atomc has no OpenMP; use the threads of <pthread.h>",
    ),
];

/// The flags whose value may be the next argument, which is then neither a flag nor a file.
const WITH_VALUE: &[&str] = &[
    "-o",
    "-I",
    "-D",
    "-U",
    "-W",
    "-l",
    "-L",
    "--library-headers",
    "--quoted-headers",
    "--std",
    "--check",
    "--with",
    "--emit",
    "--format",
    "--target",
    "--march",
    "--error-format",
    "--color",
    "--dependency-file",
    "--dependency-target",
    "--quoted-dependency-target",
    "--linker-argument",
    "--file-prefix-map",
    "--macro-prefix-map",
    "--debug-prefix-map",
    "--start-in",
];

/// Rewrites a whole command line, the program's name included.
pub(super) fn translate(arguments: impl Iterator<Item = OsString>) -> Result<Vec<OsString>, Error> {
    let mut arguments = VecDeque::from_iter(arguments);
    let mut translated = Vec::from_iter(arguments.pop_front());
    while let Some(argument) = arguments.pop_front() {
        let Some(flag) = argument.to_str().filter(|text| is_flag(text)) else {
            if argument == "--" || ends_compiler_flags(&translated[1..], &argument) {
                arguments.push_front(argument);
                break;
            }
            translated.push(argument);
            continue;
        };
        if let Some(list) = flag.strip_prefix("-Wp,") {
            let inner = preprocessor_flags(list).into_iter().rev();
            inner.for_each(|it| arguments.push_front(it));
            continue;
        }
        // Alone, `-W` is the old spelling of `-Wextra`.
        if flag == "-W" && !arguments.front().is_some_and(is_warning_setting)
            || flag == "-x" && arguments.pop_front_if(|it| it == "c").is_some()
        {
            continue;
        }
        let Some(ours) = translate_flag(flag)? else {
            continue;
        };
        let value = arguments.pop_front_if(|_| WITH_VALUE.contains(&ours.as_str()));
        let words = [ours.into()].into_iter().chain(value);
        if flag.starts_with("-D") || flag.starts_with("-U") {
            add_macro(&mut translated, words.collect());
        } else {
            translated.extend(words);
        }
    }
    translated.extend(arguments);
    Ok(translated)
}

/// Of `-D` and `-U` for one name the later wins. Every `-U` is obeyed last, so a `-D` removes it.
fn add_macro(translated: &mut Vec<OsString>, flag: OsString) {
    if let Some(definition) = flag.to_string_lossy().strip_prefix("-D") {
        let name = definition.split(['=', '(']).next().unwrap_or_default();
        let undefine = OsString::from(format!("-U{name}"));
        translated.retain(|it| *it != undefine);
    }
    translated.push(flag);
}

/// The flags inside `-Wp,`, as they would be written without it.
fn preprocessor_flags(list: &str) -> Vec<OsString> {
    // Only here do these two take the name of a file.
    let words = list.split(',').flat_map(|word| match word {
        "-MD" | "-MMD" => vec![word, "-MF"],
        _ => vec![word],
    });
    words.map(OsString::from).collect()
}

fn is_flag(argument: &str) -> bool {
    argument.starts_with('-') && argument != "-" && argument != "--"
}

fn is_warning_setting(argument: &OsString) -> bool {
    let is_setting = |text: &str| !text.starts_with('-') && !text.contains(['.', '/']);
    argument.to_str().is_some_and(is_setting)
}

/// Whether `word`, which is no flag, starts the workbench's arguments or those of a program.
fn ends_compiler_flags(so_far: &[OsString], word: &OsString) -> bool {
    so_far
        .first()
        .map_or(word == "grammar", |command| command == "run")
}

fn translate_flag(flag: &str) -> Result<Option<String>, Error> {
    for (pattern, replacement) in REWRITTEN {
        if let Some(rest) = matched(pattern, flag) {
            return Ok(Some(replacement.replace('*', rest)));
        }
    }
    if is_harmless(flag) {
        return Ok(None);
    }
    let mut refused = REFUSED.iter();
    let reason = match refused.find(|(pattern, _)| matched(pattern, flag).is_some()) {
        Some((_, reason)) => reason,
        None if is_ours(flag) => return Ok(Some(flag.to_owned())),
        None => "it could change the program, so atomc does not ignore it",
    };
    let message = format!("`{}` is not supported: {reason}\n", escape(flag));
    Err(Error::raw(ErrorKind::UnknownArgument, message))
}

/// A long flag, a letter with its value, or letters that take none. clap judges these.
fn is_ours(flag: &str) -> bool {
    let letters = &flag[1..];
    letters.starts_with(['-', 'o', 'I', 'D', 'U', 'W', 'l', 'L', 'O', 'j'])
        || letters.chars().all(|letter| "cEghVwo".contains(letter))
}

fn is_harmless(flag: &str) -> bool {
    let is_in = |table: &[&str], name| {
        let mut patterns = table.iter().flat_map(|row| row.split(' '));
        patterns.any(|pattern| matched(pattern, name).is_some())
    };
    let switch = flag.strip_prefix("-fno-").or(flag.strip_prefix("-f"));
    is_in(harmless::FLAGS, flag) || switch.is_some_and(|name| is_in(harmless::SWITCHES, name))
}

/// The text that the pattern's `*` stands for, if `flag` fits.
fn matched<'a>(pattern: &str, flag: &'a str) -> Option<&'a str> {
    match pattern.strip_suffix('*') {
        Some(prefix) => flag.strip_prefix(prefix),
        None => (pattern == flag).then_some(""),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn translated(line: &str) -> String {
        let words = translate(line.split(' ').map(OsString::from)).unwrap();
        words.join(" ".as_ref()).into_string().unwrap()
    }

    #[test]
    fn makefile_flags_are_rewritten_or_dropped() {
        assert_eq!(
            translated("atomc -std=c99 -x c -pedantic -O -ggdb3 -fPIC -MMD -MF -s -c a.c -o -P"),
            "atomc --std=c99 -O1 -g --write-dependencies --dependency-file -s -c a.c -o -P"
        );
    }

    #[test]
    fn the_arguments_of_a_program_are_left_alone() {
        assert_eq!(
            translated("atomc run -pipe --std full -I run a.c -S -pipe"),
            "atomc run --std full -I run a.c -S -pipe"
        );
    }

    #[test]
    fn every_flag_with_a_value_is_listed() {
        let atomc = crate::cli::definition();
        let run = atomc.find_subcommand("run").unwrap();
        for flag in atomc.get_opts().chain(run.get_opts()) {
            let name = match (flag.get_short(), flag.get_long()) {
                (Some(short), _) => format!("-{short}"),
                (None, long) => format!("--{}", long.unwrap()),
            };
            let is_joined = name == "-O" || flag.is_require_equals_set();
            assert!(is_joined || WITH_VALUE.contains(&&*name), "{name}");
        }
    }
}
