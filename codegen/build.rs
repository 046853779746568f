//! Compiles the crate `runtime` for each target, and writes it out as tables that the linker can use
//! as they are. No build of a user's program compiles or even parses the runtime.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

#[expect(dead_code, reason = "the script only prints most fields")]
#[path = "src/object/contents.rs"]
mod contents;
#[path = "src/object/read.rs"]
mod read;

use contents::{Contents, Place};

const PROCESSORS: [&str; 2] = ["x86_64", "aarch64"];
/// Names a second `rustc`, for the targets whose library the usual one lacks.
const CROSS_RUSTC: &str = "ATOMC_CROSS_RUSTC";

fn main() {
    println!("cargo::rerun-if-env-changed={CROSS_RUSTC}");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for processor in PROCESSORS {
        let triple = format!("{processor}-unknown-linux-gnu");
        let stem = folder.join(processor);
        // Clippy makes no program that could use the runtime.
        let source = match find_compiler(&triple).filter(|_| !cfg!(clippy)) {
            Some(rustc) => embed(&compile(&rustc, &triple, &stem), &stem),
            None => "None".to_owned(),
        };
        fs::write(stem.with_extension("rs"), source).expect("OUT_DIR is writable");
    }
}

fn find_compiler(triple: &str) -> Option<OsString> {
    let mut compilers = ["RUSTC", CROSS_RUSTC].into_iter().filter_map(env::var_os);
    compilers.find(|rustc| has_library(rustc, triple))
}

fn has_library(rustc: &OsStr, triple: &str) -> bool {
    let sysroot = Command::new(rustc).arg("--print=sysroot").output();
    let sysroot = String::from_utf8(sysroot.expect("rustc runs").stdout).expect("a UTF-8 path");
    let libraries = Path::new(sysroot.trim_end()).join("lib/rustlib");
    // This list changes when rustup adds a target.
    let components = libraries.join("components");
    if components.exists() {
        println!("cargo::rerun-if-changed={}", components.display());
    }
    libraries.join(triple).join("lib").is_dir()
}

/// One object file with a section for each function, and all that it needs of `core`.
fn compile(rustc: &OsStr, triple: &str, stem: &Path) -> Contents {
    fs::create_dir_all(stem).expect("OUT_DIR is writable");
    let contract = stem.with_file_name(format!("libcontract-{triple}.rlib"));
    let (object, archive) = (stem.with_extension("o"), stem.with_extension("a"));
    run(command(rustc, "contract", triple, stem)
        // Its own code runs only in a report, and is part of every checked program.
        .args(["--crate-type=rlib", "-Copt-level=z"])
        .arg(format!("--emit=link={}", contract.display())));
    run(command(rustc, "runtime", triple, stem)
        .args([
            "--crate-type=staticlib",
            "-Copt-level=2",
            "-Clto",
            "--cfg=standalone",
        ])
        .arg(format!("--extern=atomc_contract={}", contract.display()))
        .arg(format!("--emit=obj={}", object.display()))
        .arg(format!("--emit=link={}", archive.display())));
    let object = fs::read(object).expect("rustc wrote the object");
    let mut contents = read::contents(&object, false).expect("a sound object");
    // These names would fill a tenth of a small executable, and are in no useful backtrace.
    for symbol in contents.symbols.to_mut() {
        let name = &contents.names[symbol.name.start as usize..symbol.name.end as usize];
        // A function in one of the runtime's modules, or a method of one of its types.
        let is_ours = name.contains("13atomc_runtime") || name.contains("_$LT$atomc_runtime");
        if !symbol.exported && matches!(symbol.place, Place::Inside { .. }) && !is_ours {
            symbol.name.end = symbol.name.start;
        }
    }
    contents
}

/// The command that compiles one of our crates, whose own build script has said where it is.
fn command(rustc: &OsStr, name: &str, triple: &str, scratch: &Path) -> Command {
    let variable = format!("DEP_ATOMC_{}_SOURCE", name.to_uppercase());
    let source = env::var(variable).expect("cargo passes on the metadata of a dependency");
    println!("cargo::rerun-if-changed={source}");
    let mut command = Command::new(rustc);
    command
        .arg(format!("{source}/lib.rs"))
        .arg(format!("--crate-name=atomc_{name}"))
        // Otherwise rustc's temporary files go into the source folder, where two builds would clash.
        .arg(format!("--out-dir={}", scratch.display()))
        .arg(format!("--remap-path-prefix={source}={name}/src"))
        .args(["--edition=2024", "--target", triple])
        .args(["-Ccodegen-units=1", "-Cpanic=abort"])
        .args(["-Cforce-frame-pointers", "-Crelocation-model=pic"]);
    if triple.starts_with("aarch64") {
        // Otherwise each atomic instruction is a call into libgcc.
        command.arg("-Ctarget-feature=-outline-atomics");
    }
    command
}

fn run(command: &mut Command) {
    let output = command.output().expect("rustc runs");
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success(),
        "the runtime does not compile:\n{messages}"
    );
}

/// A Rust expression for the runtime. Its tables hold no pointers, so that they cost nothing
/// when atomc starts.
fn embed(contents: &Contents, stem: &Path) -> String {
    let bytes = stem.with_extension("bin");
    fs::write(&bytes, &contents.bytes).expect("OUT_DIR is writable");
    let mut exports: Vec<usize> = (0..contents.symbols.len()).collect();
    exports.retain(|&index| contents.symbols[index].exported);
    exports.sort_by_key(|&index| contents.name(&contents.symbols[index]));
    let Contents {
        names,
        sections,
        symbols,
        relocations,
        ..
    } = contents;
    format!(
        "Some(Runtime {{
            contents: Contents {{
                bytes: Borrowed(include_bytes!({bytes:?})),
                names: Borrowed({names:?}),
                sections: Borrowed(&{sections:?}),
                symbols: Borrowed(&{symbols:?}),
                relocations: Borrowed(&{relocations:?}),
            }},
            exports: &{exports:?},
        }})"
    )
}
