//! The programs that the contestants compile.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::Job;
use crate::{Bench, sources};

const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs");
/// The set of programs that others wrote.
pub const REAL: &str = "real";
pub const SETS: [&str; 3] = [REAL, "atomc", "c"];

#[derive(Default)]
pub struct Program {
    pub name: String,
    pub sources: Vec<PathBuf>,
    pub flags: Vec<OsString>,
    pub arguments: Vec<OsString>,
    /// Where it is built and run, if not in the scratch folder.
    pub folder: Option<PathBuf>,
    pub input: Option<PathBuf>,
    /// Without this, it must print what gcc's build prints.
    pub expected: Option<String>,
    /// Whether a C compiler needs the header that defines AtomC's built-ins.
    pub is_atomc: bool,
}

impl Program {
    pub fn new(source: PathBuf, expected: impl Into<String>) -> Program {
        Program {
            name: source.file_stem().unwrap().to_string_lossy().into_owned(),
            sources: vec![source],
            expected: Some(expected.into()),
            ..Program::default()
        }
    }

    /// `NAME.c` with its `NAME.in` and `NAME.out`, by its path under `benches/programs`.
    pub fn stored(path: impl AsRef<Path>) -> Program {
        let source = Path::new(PROGRAMS).join(path);
        let expected = fs::read_to_string(source.with_extension("out")).unwrap();
        Program {
            input: Some(source.with_extension("in")),
            is_atomc: source.parent().is_some_and(|set| set.ends_with("atomc")),
            ..Program::new(source, expected)
        }
    }

    /// A library's own `files`, which are in `folder`, with a `main` of ours.
    fn library(name: &str, folder: &Path, mut files: Vec<PathBuf>, main: PathBuf) -> Program {
        files.push(main);
        Program {
            name: name.to_owned(),
            sources: files,
            flags: vec!["-I".into(), folder.into()],
            ..Program::default()
        }
    }

    /// A line of the form `NAME | COMPILER ARGUMENTS | PROGRAM ARGUMENTS`.
    fn listed(line: &str, folder: &Path) -> Program {
        let parts = Vec::from_iter(line.split('|').map(str::split_whitespace));
        let Ok([name, build, run]) = <[_; 3]>::try_from(parts) else {
            panic!("this line of the list does not have three parts: {line}");
        };
        let (sources, flags): (Vec<&str>, _) = build.partition(|word| word.ends_with(".c"));
        Program {
            name: name.collect(),
            sources: sources.into_iter().map(PathBuf::from).collect(),
            flags: flags.into_iter().map(OsString::from).collect(),
            arguments: run.map(OsString::from).collect(),
            folder: Some(folder.to_owned()),
            ..Program::default()
        }
    }

    /// The job of running this program through `command`.
    pub fn job(&self, mut command: Command) -> Job {
        command.args(&self.arguments);
        Job {
            input: self.input.clone(),
            expected: self.expected.clone(),
            ..self.in_its_folder(command)
        }
    }

    pub fn in_its_folder(&self, mut command: Command) -> Job {
        if let Some(folder) = &self.folder {
            command.current_dir(folder);
        }
        command.into()
    }
}

impl Bench {
    pub fn programs(&self, set: &str) -> Vec<Program> {
        let mut programs: Vec<Program> = match set {
            REAL => libraries().into_iter().chain(self.listed()).collect(),
            _ => Vec::from_iter(
                sources::c_files(&Path::new(PROGRAMS).join(set))
                    .into_iter()
                    .map(Program::stored),
            ),
        };
        let only = &self.arguments.only;
        programs.retain(|program| only.is_empty() || only.contains(&program.name));
        programs
    }

    fn listed(&self) -> Vec<Program> {
        let Some(list) = &self.arguments.programs else {
            return Vec::new();
        };
        let list = fs::canonicalize(list).expect("the list of programs exists");
        let text = fs::read_to_string(&list).expect("the list of programs is text");
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        Vec::from_iter(lines.map(|line| Program::listed(line, &list.with_file_name(""))))
    }
}

/// Lua, zlib and bzip2.
fn libraries() -> [Program; 3] {
    let ours = |name: &str| Path::new(PROGRAMS).join(REAL).join(name);
    let some = |name: &str, folder: PathBuf, stems: &str| {
        let file = |stem| folder.join(format!("{stem}.c"));
        let files = stems.split(' ').map(file).collect();
        Program::library(name, &folder, files, ours(&format!("{name}.c")))
    };
    let folder = sources::folder("lua-src", "lua-5.4");
    let main = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/real/lua.c");
    let mut lua = Program::library("lua", &folder, sources::c_files(&folder), main);
    lua.arguments.push(ours("workload.lua").into());
    let zlib = some(
        "zlib",
        sources::folder("libz-sys", "src").join("zlib"),
        "adler32 compress crc32 deflate inffast inflate inftrees trees uncompr zutil",
    );
    let mut bzip2 = some(
        "bzip2",
        sources::folder("bzip2-sys", "bzip2-"),
        "blocksort bzlib compress crctable decompress huffman randtable",
    );
    bzip2.flags.push("-DBZ_NO_STDIO".into());
    [lua, zlib, bzip2]
}

/// The header that gives a C compiler AtomC's built-ins.
pub fn built_ins() -> PathBuf {
    Path::new(PROGRAMS).join("atomc.h")
}
