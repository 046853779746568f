//! Writing results. An output appears whole or not at all, and never in place of the user's work.
//!
//! Nothing here panics, as `println!` would on a closed pipe or a full disk.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::status::Outcome;
use crate::{errors, input, settings};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Data,
    Executable,
    /// What `--bless` writes: the only output that may replace a file of a test.
    Expectation,
    /// A source or a grammar that atomc has written. It gets a [`signature`].
    Generated,
}

const TEST_FILE: &str = "a file of a test";

/// What people write by hand, and its extensions.
const PROTECTED: [(&str, &[&str]); 4] = [
    ("a source file", &["c", "cc", "cpp", "cxx", "atomc", "l"]),
    ("a header", &["h", "hh", "hpp", "inc"]),
    (
        "a grammar",
        &["g", "g4", "y", "yy", "bnf", "ebnf", "grammar"],
    ),
    (TEST_FILE, &["in", "out", "ans", "ok", "exit", "stderr"]),
];

/// Writes to standard output.
pub(crate) fn print(text: impl AsRef<[u8]>) -> Outcome<()> {
    let mut stdout = io::stdout().lock();
    stdout
        .write_all(text.as_ref())
        .and_then(|()| stdout.flush())
        .map_err(|error| errors::unwritable_stdout(&error).into())
}

/// Creates or replaces the file at `path`, if [`check`] allows it. `-` is standard output.
pub(crate) fn write(
    path: &Path,
    bytes: &[u8],
    kind: Kind,
    inputs: &[impl AsRef<Path>],
) -> Outcome<()> {
    if is_stdout(path) {
        return print(bytes);
    }
    check(path, kind, inputs)?;
    let bytes = match kind {
        Kind::Generated => &[bytes, signature(bytes).as_bytes()].concat(),
        _ => bytes,
    };
    replace(path, bytes, kind).map_err(|error| errors::unwritable(path, &error).into())
}

/// Fails if an output at `path` would destroy one of `inputs`, or another file of the user's.
///
/// The shell makes `-o *.c` into `-o a.c b.c`, so the file in danger need not be an input.
pub(crate) fn check(path: &Path, kind: Kind, inputs: &[impl AsRef<Path>]) -> Outcome<()> {
    if is_stdout(path) || !path.is_file() {
        return Ok(());
    }
    let mut inputs = inputs.iter().map(AsRef::as_ref);
    let first = inputs.clone().next();
    // A build reads the same headers again and again, and few are worth opening to compare.
    let mut seen = HashSet::new();
    let size = |it: &Path| Some(it.metadata().ok().filter(fs::Metadata::is_file)?.len());
    let own_size = size(path);
    let is_same = |input: &Path| {
        seen.insert(input.as_os_str().to_owned())
            && size(input) == own_size
            && same_file::is_same_file(input, path).is_ok_and(|same| same)
    };
    let victim = if inputs.any(is_same) {
        Some("an input of this command")
    } else {
        let names = [path, &resolved(path)];
        let mut roles = names.into_iter().filter_map(|name| role(name, first));
        let role = roles.find(|&role| kind != Kind::Expectation || role != TEST_FILE);
        role.filter(|_| !is_elf(path) && !is_as_generated(path))
    };
    victim.map_or(Ok(()), |role| {
        Err(errors::output_is_source(path, role).into())
    })
}

/// What a file's name says about it, if it must be protected.
fn role(path: &Path, first_input: Option<&Path>) -> Option<&'static str> {
    let has_sibling = |extension| path.with_extension(extension).exists();
    if path.ends_with(settings::FILE_NAME) {
        return Some("a file of settings");
    } else if path.ends_with("a.out") && !has_sibling("c") && !has_sibling("in") {
        return None;
    }
    let extension = path.extension()?;
    let is_it = |it: &&str| extension.eq_ignore_ascii_case(it);
    let known = PROTECTED.iter().find(|(_, all)| all.iter().any(is_it));
    // Courses have their own extensions for programs and grammars, often `.txt`.
    let is_alike = first_input.and_then(Path::extension) == Some(extension);
    (known.map(|(role, _)| *role)).or(is_alike.then_some("of the same type as the input"))
}

/// An executable or an object is a build product whatever its name, such as `prog.out`.
fn is_elf(path: &Path) -> bool {
    let mut magic = [0; 4];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut magic));
    read.is_ok() && magic == object::elf::ELFMAG
}

/// A last line by which a generated file is known to hold no work of the user's.
fn signature(text: &[u8]) -> String {
    let checksum = crc32fast::hash(text);
    format!("// Written by atomc, which replaces it only while it is unchanged ({checksum:08x}).\n")
}

fn is_as_generated(path: &Path) -> bool {
    let whole = input::read_file(path).unwrap_or_default();
    let (text, last) = whole.split_at(whole.len().saturating_sub(signature(b"").len()));
    last == signature(text).as_bytes()
}

fn is_stdout(path: &Path) -> bool {
    input::is_stdin(path) || path == Path::new("/dev/stdout")
}

/// The file that `path` leads to, if it is a symbolic link.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let target = path.is_symlink().then(|| path.canonicalize().ok());
    target.flatten().unwrap_or_else(|| path.to_owned())
}

fn replace(path: &Path, bytes: &[u8], kind: Kind) -> io::Result<()> {
    // A device such as /dev/null must be written to; a rename would destroy it.
    if path.symlink_metadata().is_ok() && !path.is_file() {
        return fs::write(path, bytes);
    }
    let target = resolved(path);
    // The user's umask narrows these.
    let mode = if kind == Kind::Executable {
        0o777
    } else {
        0o666
    };
    // Closed first, as a file that is open for writing cannot be executed.
    let temporary = write_beside(&target, bytes, mode)?.into_temp_path();
    // As in other linkers, the old file goes first. A rename over it would make ext4 write the
    // new one to disk at once, which slows every small build.
    _ = fs::remove_file(&target);
    Ok(temporary.persist(target)?)
}

/// Changes the contents of a source file in place, so that it keeps its owner, mode and links.
///
/// That is not atomic. A copy of the new text is therefore saved first, and stays if the write
/// fails. The copy also shows that there is room.
pub(crate) fn rewrite(path: &Path, bytes: &[u8]) -> Outcome<()> {
    let prepare = || {
        if fs::metadata(path)?.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let file = File::options().write(true).open(path)?;
        let copy = write_beside(&resolved(path), bytes, 0o600)?;
        copy.as_file().sync_all()?;
        Ok((file, copy))
    };
    let (mut file, mut copy) = prepare().map_err(|error| errors::unwritable(path, &error))?;
    let written = (file.write_all(bytes))
        .and_then(|()| file.set_len(bytes.len() as u64))
        .and_then(|()| file.sync_all());
    copy.disable_cleanup(written.is_err());
    written.map_err(|error| errors::half_written(path, &error, copy.path()).into())
}

fn write_beside(path: &Path, bytes: &[u8], _mode: u32) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(_mode));
    let folder = path.parent().unwrap_or(path);
    let mut temporary = builder.prefix(".atomc-").tempfile_in(folder)?;
    temporary.as_file_mut().write_all(bytes)?;
    Ok(temporary)
}
