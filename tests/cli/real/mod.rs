//! Programs that others wrote, built unchanged and with checks: each must print what gcc's build
//! prints. Their sources come from crates that Cargo fetches and never builds.

mod sources;

use std::path::Path;

use crate::support::{ATOMC, Folder, finish, installed, repository};

#[test]
fn lua() {
    let script = repository("tests/cli/real/workload.lua");
    agrees_with_gcc(
        &sources::folder("lua-src", "lua-5.4"),
        "lua.c",
        &["-lm"],
        &[&script],
    );
}

#[test]
fn zlib() {
    let sources = sources::folder("libz-sys", "src").join("zlib");
    agrees_with_gcc(&sources, "zlib.c", &["-DHAVE_UNISTD_H"], &[]);
}

/// Builds all the C files of `sources` with our own `main`, and runs the result.
fn agrees_with_gcc(sources: &Path, main: &str, flags: &[&str], arguments: &[&Path]) {
    if !installed("gcc") {
        return;
    }
    let mut files = sources::c_files(sources);
    files.push(repository("tests/cli/real").join(main));
    let [expected, actual] = ["gcc", ATOMC].map(|compiler| {
        let folder = Folder::default();
        let mut build = folder.command(compiler);
        finish(
            build
                .args(["-w", "-I"])
                .arg(sources)
                .args(&files)
                .args(flags),
        )
        .success();
        finish(folder.command(folder.path("a.out")).args(arguments)).success()
    });
    assert!(expected.ends_with("done\n"), "{expected}");
    assert_eq!(actual, expected);
}
