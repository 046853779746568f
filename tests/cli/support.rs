//! Running `atomc`, and the programs that it builds, in a scratch folder.

use std::ffi::OsStr;
use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const ATOMC: &str = env!("CARGO_BIN_EXE_atomc");

/// What the word `atomc` runs: `ATOMC_BINARY`, such as a release build, or else Cargo's own build.
pub fn atomc() -> PathBuf {
    fs::canonicalize(std::env::var_os("ATOMC_BINARY").unwrap_or(ATOMC.into())).unwrap()
}

/// A path in this repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Whether a tool that a test needs is here. CI installs them all, so there it must be.
pub fn installed(tool: &str) -> bool {
    let paths = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&paths).any(|folder| folder.join(tool).is_file());
    if !found {
        assert!(std::env::var_os("CI").is_none(), "CI must install {tool}");
        // Not `eprintln!`, whose text the test harness would hide.
        _ = writeln!(
            std::io::stderr(),
            "skipping a test: {tool} is not installed"
        );
    }
    found
}

/// A temporary folder, in which commands run.
pub struct Folder(tempfile::TempDir);

impl Default for Folder {
    fn default() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::default();
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned()
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs a command line, split as a shell would. `atomc` means the one under test.
    pub fn run(&self, line: &str) -> Finished {
        self.run_with_input(line, "")
    }

    pub fn run_with_input(&self, line: &str, input: impl AsRef<[u8]>) -> Finished {
        let words = shlex::split(line).unwrap();
        let program = match words[0].as_str() {
            "atomc" => atomc(),
            other => other.into(),
        };
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_ref()).unwrap();
        stdin.rewind().unwrap();
        finish(self.command(program).args(&words[1..]).stdin(stdin))
    }
}

pub fn finish(command: &mut Command) -> Finished {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    Finished {
        command: format!("{command:?}"),
        status: output.status.code(),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

pub struct Finished {
    command: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    /// Asserts exit status 0, and gives the standard output.
    #[track_caller]
    pub fn success(self) -> String {
        self.exits_with(0).stdout
    }

    /// Asserts the exit status, and that standard error holds `words`.
    #[track_caller]
    pub fn fails(self, status: i32, words: &str) -> Finished {
        let (command, stderr) = (&self.command, &self.stderr);
        assert!(
            stderr.contains(words),
            "{command} did not say {words:?}:\n{stderr}"
        );
        self.exits_with(status)
    }

    #[track_caller]
    pub fn exits_with(self, status: i32) -> Finished {
        let (command, stdout, stderr) = (&self.command, &self.stdout, &self.stderr);
        assert_eq!(self.status, Some(status), "{command}\n{stdout}{stderr}");
        self
    }
}
