//! Linking through the system's `cc`, the one case in which a build starts another process.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use atomc_codegen::{Object, Target};

use crate::errors;
use crate::status::Outcome;

/// What atomc did not compile.
#[derive(Default)]
pub(crate) struct Foreign {
    pub files: Vec<PathBuf>,
    pub libraries: Vec<String>,
    pub directories: Vec<PathBuf>,
    pub linker_arguments: Vec<String>,
}

impl Foreign {
    /// The first thing that needs the system's linker, as the user wrote it.
    pub(crate) fn first(&self) -> Option<String> {
        let file = self.files.first().map(|path| path.display().to_string());
        file.or_else(|| Some(format!("-l{}", self.libraries.first()?)))
    }

    /// The bytes of the executable.
    pub(super) fn link(&self, objects: Vec<Object>, target: Target) -> Outcome<Vec<u8>> {
        let program = match Target::HOST == Some(target) {
            true => "cc".to_owned(),
            false => format!("{}-gcc", target.name()),
        };
        self.run(&program, objects)
            .map_err(|error| errors::system_linker(&program, &error).into())
    }

    fn run(&self, program: &str, objects: Vec<Object>) -> io::Result<Vec<u8>> {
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
        command.args(self.files.iter().map(|file| Path::new(".").join(file)));
        for directory in &self.directories {
            command.arg("-L").arg(directory);
        }
        command.args(
            self.linker_arguments
                .iter()
                .map(|each| format!("-Wl,{each}")),
        );
        command.args(self.libraries.iter().map(|name| format!("-l{name}")));
        let output = command.arg("-lm").output()?;
        match output.status.success() {
            true => fs::read(executable),
            false => Err(io::Error::other(String::from_utf8_lossy(&output.stderr))),
        }
    }
}
