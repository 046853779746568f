//! Tells the build script of `codegen` where this crate's source is. It compiles the source
//! again for each processor that atomc makes programs for.

fn main() {
    let folder = std::env::var("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR");
    println!("cargo::metadata=source={folder}/src");
    // Set in that build alone. In cargo's, `contract` brings in the standard library.
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    // The full path makes cargo run this again when the folder has moved.
    println!("cargo::rerun-if-changed={folder}/build.rs");
}
