//! Programs that others wrote, built unchanged and with checks: each must print what gcc's build
//! prints. Their sources come from crates that Cargo fetches and never builds.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{ATOMC, Folder, finish, installed, repository};

#[test]
fn lua() {
    let package = package("lua-src");
    let entries = package.read_dir().unwrap().map(|entry| entry.unwrap());
    let mut folders =
        entries.filter(|entry| entry.file_name().to_string_lossy().starts_with("lua-5.4"));
    let script = repository("tests/cli/real/workload.lua");
    agrees_with_gcc(
        &folders.next().unwrap().path(),
        "lua.c",
        &["-lm"],
        &[&script],
    );
}

#[test]
fn zlib() {
    let sources = package("libz-sys").join("src/zlib");
    agrees_with_gcc(&sources, "zlib.c", &["-DHAVE_UNISTD_H"], &[]);
}

/// The folder of a crate that the manifest names for a target without an operating system.
fn package(name: &str) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .current_dir(repository(""))
        .args(["metadata", "--locked", "--format-version=1"]);
    let metadata = finish(cargo.arg("--filter-platform=x86_64-unknown-none")).success();
    let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let package = packages.find(|package| package["name"] == name).unwrap();
    Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("")
}

/// Builds all the C files of `sources` with our own `main`, and runs the result.
fn agrees_with_gcc(sources: &Path, main: &str, flags: &[&str], arguments: &[&Path]) {
    if !installed("gcc") {
        return;
    }
    let paths = sources
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut files =
        Vec::from_iter(paths.filter(|path| path.extension().is_some_and(|it| it == "c")));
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
