//! Gives each parser of ours bytes that nobody planned for: none may panic, hang or blow up.
//!
//! As a test, this replays some seeds and the inputs under `inputs/TARGET`, each of which once
//! broke a parser. `tests/fuzz/run` builds the same targets into a fuzzer.
#![cfg_attr(feature = "fuzzer", no_main)]

#[cfg(feature = "fuzzer")]
mod fuzzer;
mod grammar;
mod markers;
#[cfg(feature = "fuzzer")]
mod mutate;
mod object;
#[cfg(not(feature = "fuzzer"))]
mod replay;
mod settings;
mod source;

use std::path::{Path, PathBuf};
use std::{env, fs};

use atomc_diagnostics::{Diagnostics, Format, RenderOptions, SourceMap, render};

struct Target {
    name: &'static str,
    /// Panics if the input shows a fault.
    run: fn(&[u8]),
    /// Sound inputs, for the fuzzer to start from.
    seeds: fn() -> Vec<Vec<u8>>,
    /// Words of the format, which the fuzzer would be slow to find.
    #[cfg_attr(not(feature = "fuzzer"), expect(dead_code))]
    words: fn() -> Vec<String>,
}

const TARGETS: &[Target] = &[
    source::TARGET,
    grammar::TARGET,
    object::TARGET,
    markers::TARGET,
    settings::TARGET,
];
const TARGET_VARIABLE: &str = "ATOMC_FUZZ_TARGET";
/// In bytes. The fuzzer's inputs grow to the size of the largest seed, and large ones are slow.
const LARGEST_EXAMPLE: usize = 4000;

#[cfg(not(feature = "fuzzer"))]
fn main() -> std::process::ExitCode {
    replay::main()
}

fn chosen_target() -> Option<&'static Target> {
    let name = env::var(TARGET_VARIABLE).ok()?;
    let target = TARGETS.iter().find(|target| target.name == name);
    let names = Vec::from_iter(TARGETS.iter().map(|target| target.name));
    assert!(target.is_some(), "the targets are {}", names.join(", "));
    target
}

/// The files in a folder of the repository and below it, in order.
fn files_under(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let Ok(entries) = fs::read_dir(&path) else {
        return Vec::from_iter(path.is_file().then_some(path));
    };
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(files_under).collect()
}

/// The contents of the samples and test cases whose names end with `ending`.
fn examples(ending: &str) -> Vec<Vec<u8>> {
    let files = ["samples", "course", "tests/cases"].map(files_under);
    (files.iter().flatten())
        .filter(|path| path.to_string_lossy().ends_with(ending))
        .map(|path| fs::read(path).unwrap())
        .filter(|text| text.len() <= LARGEST_EXAMPLE)
        .collect()
}

fn words_of(list: &str) -> Vec<String> {
    list.split_whitespace().map(str::to_owned).collect()
}

/// Plain text as Windows saves it, in UTF-8 and in UTF-16. Nothing if the input is not plain.
fn saved_forms(input: &[u8]) -> Vec<Vec<u8>> {
    let is_plain = |text: &&str| !text.contains(['\0', '\r', '\u{feff}']);
    let Some(text) = str::from_utf8(input).ok().filter(is_plain) else {
        return Vec::new();
    };
    let marked = format!("\u{feff}{text}").replace('\n', "\r\n");
    let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    vec![wide, marked.into_bytes()]
}

/// Shows the diagnostics for a person and for a tool, and sees that the input stays text there.
fn show(diagnostics: &Diagnostics, sources: &SourceMap) {
    let text_in = |format| {
        let colour = false;
        let options = RenderOptions { format, colour };
        render(diagnostics.as_slice(), sources, options)
    };
    let text = text_in(Format::Human);
    let is_command = |it: char| it.is_control() && it != '\n';
    assert!(!text.contains(is_command), "a control character is shown");
    for line in text_in(Format::Json).lines() {
        serde_json::from_str::<serde::de::IgnoredAny>(line).expect("each line is JSON");
    }
}
