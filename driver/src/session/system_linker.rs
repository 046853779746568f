//! Linking through the system's `cc`, the one case in which a build starts another process.

use std::fs;
use std::io;
use std::path::Path;
use std::process::Command;

use atomc_codegen::{Object, Target};

use super::Inputs;
use crate::errors;
use crate::flags::CodeFlags;
use crate::status::Outcome;

/// The bytes of the executable. `objects` are those that this command has compiled.
pub(super) fn link(
    objects: Vec<Object>,
    inputs: &Inputs,
    flags: &CodeFlags,
    target: Target,
) -> Outcome<Vec<u8>> {
    let program = match Target::HOST == Some(target) {
        true => "cc".to_owned(),
        false => format!("{}-gcc", target.name()),
    };
    run(&program, objects, inputs, flags)
        .map_err(|error| errors::system_linker(&program, &error).into())
}

fn run(
    program: &str,
    objects: Vec<Object>,
    inputs: &Inputs,
    flags: &CodeFlags,
) -> io::Result<Vec<u8>> {
    let scratch = tempfile::tempdir()?;
    let executable = scratch.path().join("a.out");
    let mut command = Command::new(program);
    command.arg("-o").arg(&executable);
    for (index, object) in objects.into_iter().enumerate() {
        let path = scratch.path().join(format!("{index}.o"));
        fs::write(&path, object.into_elf())?;
        command.arg(path);
    }
    // With `./` in front, no name can be taken for a flag or a file of flags.
    command.args(inputs.binaries.iter().map(|file| Path::new(".").join(file)));
    for directory in &flags.library_directories {
        command.arg("-L").arg(directory);
    }
    command.args(
        flags
            .linker_argument
            .iter()
            .map(|each| format!("-Wl,{each}")),
    );
    for folder in &inputs.options.run_paths {
        command.args(["-Xlinker", "-rpath", "-Xlinker", folder]);
    }
    command.args(flags.libraries.iter().map(|name| format!("-l{name}")));
    let output = command.arg("-lm").output()?;
    match output.status.success() {
        true => fs::read(executable),
        false => Err(io::Error::other(String::from_utf8_lossy(&output.stderr))),
    }
}
