//! An `atomc.toml`, and the macros that it defines.

use std::io;
use std::path::Path;

use atomc_pipeline::{Compilation, SettingsFile};

use crate::{Target, examples, saved_forms, show, words_of};

pub const TARGET: Target = Target {
    name: "settings",
    run,
    seeds,
    words,
};

const EVERY_KEY: &str = r#"std = "full"
warnings = ["error", "no-unused-variable"]
include = ["include", '../lib']
define = ["A", "B=A + 1", "F(x, ...)=#x x##1 __VA_ARGS__"]
"#;

fn run(input: &[u8]) {
    let parse = |saved: &[u8]| SettingsFile::parse(saved, Path::new(""), atomc::all_codes());
    for saved in saved_forms(input) {
        assert_eq!(parse(&saved), parse(input));
    }
    let Ok(file) = parse(input) else {
        return;
    };
    let no_header = |_: &Path| Err(io::ErrorKind::NotFound.into());
    let mut compilation = Compilation::new(file.settings("atomc.toml", |_| {}), no_header);
    let text = &b"A B F(A, 2)\n#include <a.h>\n"[..];
    let source = compilation.sources.add_file("fuzz.c", text);
    compilation.preprocess(source);
    show(&compilation.diagnostics, &compilation.sources);
}

fn seeds() -> Vec<Vec<u8>> {
    let plain = EVERY_KEY.as_bytes();
    [
        examples("atomc.toml"),
        saved_forms(plain),
        vec![plain.to_vec()],
    ]
    .concat()
}

fn words() -> Vec<String> {
    let mut words = words_of(
        r#"std warnings include define = [ ] [[ ]] { } """ ''' ", \n \u0000 \u001b \\ no- error=
        full c17 atomc-classic atomc-2026 true 1979-05-27T07:32:00Z ## ... __VA_OPT__( /* //"#,
    );
    words.extend(
        atomc::all_codes()
            .map(|code| code.name.to_owned())
            .step_by(8),
    );
    words
}
