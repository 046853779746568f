//! C sources from the crates that Cargo fetches and never builds.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The folder whose name starts with `start`, in a crate that the manifest names for a target
/// without an operating system.
pub fn folder(name: &str, start: &str) -> PathBuf {
    let output = Command::new(env!("CARGO"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["metadata", "--locked", "--format-version=1"])
        .arg("--filter-platform=x86_64-unknown-none")
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let package = packages.find(|package| package["name"] == name).unwrap();
    let root = Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("");
    let is_wanted = |path: &PathBuf| {
        path.file_name()
            .unwrap()
            .to_string_lossy()
            .starts_with(start)
    };
    entries(&root).find(is_wanted).unwrap()
}

pub fn c_files(folder: &Path) -> Vec<PathBuf> {
    let is_c = |path: &PathBuf| path.extension().is_some_and(|it| it == "c");
    let mut files = Vec::from_iter(entries(folder).filter(is_c));
    files.sort();
    files
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
}
