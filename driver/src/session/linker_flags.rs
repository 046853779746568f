//! The flags that `-Wl,` and `-Xlinker` pass to the linker.

use atomc_codegen::LinkOptions;

use crate::errors;
use crate::status::{Failure, Outcome};

/// These change nothing that a program can see.
const HARMLESS: &str = "as-needed no-as-needed Bdynamic Bsymbolic Bsymbolic-functions build-id ( ) \
    start-group end-group gc-sections no-gc-sections hash-style O0 O1 O2 no-undefined sort-common \
    warn-common fatal-warnings enable-new-dtags eh-frame-hdr relax no-relax no-whole-archive";
/// The same for flags that have a value.
const HARMLESS_WITH_VALUE: [&str; 3] = ["rpath-link", "dependency-file", "O"];
const HARMLESS_AFTER_Z: [&str; 7] = [
    "relro",
    "norelro",
    "now",
    "lazy",
    "noexecstack",
    "defs",
    "origin",
];
/// These apply to the files after them, and we do not keep that order.
const POSITIONAL: [&str; 3] = ["whole-archive", "Bstatic", "static"];

/// Sets `options`, and gives the first flag that only the system's linker knows.
pub(super) fn read<'a>(
    arguments: &'a [String],
    options: &mut LinkOptions,
) -> Outcome<Option<&'a str>> {
    let (mut words, mut unknown) = (words(arguments), None);
    while let Some(word) = words.next() {
        let (name, attached) = split(word);
        let mut value = || {
            let missing = || errors::wrong_call(format!("`-Wl,{word}` needs a value"));
            attached
                .or_else(|| words.next())
                .ok_or_else(|| Failure::usage(missing()))
        };
        options.keeps_unused_libraries |= name == "no-as-needed";
        match name {
            "wrap" => options.wrapped.push(value()?.to_owned()),
            "rpath" | "R" => options.run_paths.push(value()?.to_owned()),
            "s" | "strip-all" | "S" | "strip-debug" => options.strip = true,
            "E" | "export-dynamic" => options.exports_all = true,
            "allow-multiple-definition" => options.allows_duplicates = true,
            "z" => match value()? {
                "muldefs" => options.allows_duplicates = true,
                keyword if HARMLESS_AFTER_Z.contains(&keyword) => {}
                keyword => unknown = unknown.or(Some(keyword)),
            },
            _ if POSITIONAL.contains(&name) => {
                return Err(Failure::usage(errors::positional_linker_flag(word)));
            }
            _ if HARMLESS_WITH_VALUE.contains(&name) => _ = value()?,
            _ if HARMLESS.split(' ').any(|it| it == name) => {}
            _ => unknown = unknown.or(Some(word)),
        }
    }
    Ok(unknown)
}

/// The files that the system's linker would write because of these flags.
pub(super) fn outputs(arguments: &[String]) -> impl Iterator<Item = &str> {
    let following = words(arguments).skip(1).map(Some).chain([None]);
    words(arguments).zip(following).filter_map(|(word, next)| {
        let (name, attached) = split(word);
        let writes = ["Map", "o", "output", "dependency-file", "out-implib"].contains(&name);
        attached.or(next).filter(|_| writes)
    })
}

fn words(arguments: &[String]) -> impl Iterator<Item = &str> {
    arguments.iter().flat_map(|argument| argument.split(','))
}

/// A flag's name without its dashes, and the value after its `=`. Any other word has no name.
fn split(word: &str) -> (&str, Option<&str>) {
    let flag = word
        .strip_prefix("--")
        .or(word.strip_prefix('-'))
        .unwrap_or("");
    flag.split_once('=')
        .map_or((flag, None), |(name, value)| (name, Some(value)))
}
