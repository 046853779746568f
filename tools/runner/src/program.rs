//! A program under test, and what its own comments say is expected of it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use atomc_diagnostics::MAX_SOURCE_BYTES;

use super::folder::or_current;
use super::markers::{self, Kind, Marker};

/// One program, built once for all of its cases.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub name: String,
    /// The folder in which it is built.
    pub folder: PathBuf,
    /// Its source files, relative to `folder`.
    pub sources: Vec<PathBuf>,
    pub header: Header,
    pub cases: Vec<Case>,
    /// Why it cannot be tested at all.
    pub defect: Option<String>,
}

/// One run: an input, and the files that say what should come of it. They need not exist.
#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    pub name: String,
    pub input: PathBuf,
    pub output: PathBuf,
    pub errors: PathBuf,
    /// A folder of files that the program finds in its own.
    pub data: PathBuf,
    pub arguments: Vec<String>,
    pub status: Option<i32>,
    /// Why it cannot be judged.
    pub defect: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    /// The words of `// atomc: …`, less a leading `run` and its `--with`.
    pub words: Vec<String>,
    pub markers: Vec<Marker>,
    /// The text without markers, if a quote in one could change how the program is read.
    pub bare_text: Option<Vec<u8>>,
    /// The text with its mistake corrected, if a `//~ corrected` says how.
    pub corrected_text: Option<Vec<u8>>,
    /// The `N` of `// exit: N`.
    pub status: Option<i32>,
    /// Whether the comments say anything at all.
    pub is_present: bool,
}

impl Program {
    pub fn load(path: &Path) -> Program {
        let text = read_source(path).map_err(|error| format!("cannot read it: {error}"));
        let header = text.and_then(|text| Header::parse(&text));
        Program {
            name: path.to_string_lossy().into_owned(),
            folder: or_current(path.parent().unwrap_or(path)).to_owned(),
            sources: path.file_name().map(PathBuf::from).into_iter().collect(),
            defect: header.as_ref().err().cloned(),
            header: header.unwrap_or_default(),
            cases: Vec::new(),
        }
    }

    pub fn must_be_refused(&self, case: &Case) -> bool {
        let fails = case.status.is_some_and(|status| status != 0);
        self.header.expects(Kind::Error) || self.header.stops_early() && fails
    }

    /// Its sources, and the files of its cases.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let sources = self.sources.iter().map(|source| self.folder.join(source));
        let data = self.cases.iter();
        sources.chain(data.flat_map(|it| [&it.input, &it.output, &it.errors].map(PathBuf::clone)))
    }
}

/// As much as the compiler would take, so that a device cannot use up the memory.
fn read_source(path: &Path) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    let mut start = File::open(path)?.take(MAX_SOURCE_BYTES as u64);
    start.read_to_end(&mut text).map(|_| text)
}

impl Header {
    /// From the bytes of a source file, however it was saved, to what its comments ask for.
    pub fn parse(saved: &[u8]) -> Result<Header, String> {
        let text =
            atomc_difference::with_unix_line_ends(&atomc_diagnostics::decode(saved.to_vec()).text);
        let mut header = Header::default();
        (header.markers, header.bare_text) = markers::find(&text)?;
        header.corrected_text = markers::corrected(&text);
        header.is_present = !header.markers.is_empty();
        let text = String::from_utf8_lossy(&text);
        let comments = text.lines().filter_map(|line| line.strip_prefix("//"));
        for comment in comments.map(str::trim) {
            if let Some(line) = comment.strip_prefix("atomc:") {
                header.words = words_of(line).ok_or("its `// atomc:` line has an open quote")?;
                header.is_present = true;
            } else if let Some(Ok(status)) =
                comment.strip_prefix("exit:").map(|it| it.trim().parse())
            {
                header.status = Some(status);
                header.is_present = true;
            }
        }
        Ok(header)
    }

    pub fn has_flag(&self, prefix: &str) -> bool {
        self.words.iter().any(|word| word.starts_with(prefix))
    }

    pub fn expects(&self, kind: Kind) -> bool {
        self.markers.iter().any(|marker| marker.kind == kind)
    }

    /// Whether the command makes no executable, as `check` does not.
    pub fn stops_early(&self) -> bool {
        let is_subcommand = |word: &String| word.bytes().all(|byte| byte.is_ascii_lowercase());
        self.words.first().is_some_and(is_subcommand)
            || self.has_flag("--emit")
            || self.has_flag("-E")
    }

    /// Whether what is tested is the program's run, and not only what the compiler says of it.
    pub fn is_runnable(&self) -> bool {
        !self.stops_early() && !self.expects(Kind::Error)
    }
}

/// A case is run unless it says otherwise, so `run` and the `--with` of that command add nothing.
fn words_of(line: &str) -> Option<Vec<String>> {
    let words = shlex::split(line)?;
    let skipped = usize::from(words.first().is_some_and(|word| word == "run"));
    let kept = words[skipped..].iter().filter(|word| *word != "--with");
    Some(
        kept.map(|word| word.trim_start_matches("--with=").to_owned())
            .collect(),
    )
}
