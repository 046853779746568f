//! What the compiler's front end makes of one file at one moment.
//!
//! The file is checked alone, as by `atomc check -c`, so it may be any part of a larger program.

use std::io;
use std::path::{Path, PathBuf};

use atomc_diagnostics::{Diagnostic, FileId, SourceFile, SourceMap, Span};
use atomc_lexer::{Dialect, Interner, KEYWORDS, Word};
use atomc_pipeline::Compilation;
use atomc_sema::Analysis;
use atomc_sema::index::Index;
use gen_lsp_types::{Location, Position, Range, Uri};
use rustc_hash::FxHashMap;

use crate::client::Client;
use crate::position::Columns;
use crate::workspace::Workspace;

/// How many `#` lines that stop the lexer are passed over.
const MOST_OBSTACLES: usize = 8;

pub(super) struct Snapshot {
    pub path: PathBuf,
    pub dialect: Dialect,
    pub client: Client,
    pub sources: SourceMap,
    pub interner: Interner,
    pub analysis: Analysis,
    pub diagnostics: Vec<Diagnostic>,
    main: FileId,
    /// Each file that is not built in.
    user_files: FxHashMap<FileId, (Uri, Columns)>,
    /// Wherever a header was sought, whether or not it was there.
    sought: Vec<PathBuf>,
    /// The error at which the lexer gave up.
    obstacle: Option<Span>,
    /// If lines had to be left out, the snapshot of the text as it is.
    faithful: Option<Box<Snapshot>>,
}

impl Snapshot {
    /// Checks the file at `path`, pretending that some files hold the texts of `supposed`.
    pub fn take(
        workspace: &Workspace,
        path: &Path,
        supposed: &[(PathBuf, Vec<u8>)],
    ) -> Option<Snapshot> {
        let read = |path: &Path| match supposed.iter().find(|(other, _)| other == path) {
            Some((_, text)) => Ok(text.clone()),
            None => workspace.read(path),
        };
        let mut text = atomc_diagnostics::decode(read(path).ok()?).text;
        let mut latest = Snapshot::check(workspace, path, &text, &read, supposed.is_empty());
        // A missing header ends a build, but the names below it are still worth having.
        for _ in 0..MOST_OBSTACLES {
            let Some(line) = latest.obstructing_line() else {
                break;
            };
            text[line].fill(b' ');
            let faithful = Some(latest.faithful.take().unwrap_or_else(|| Box::new(latest)));
            latest = Snapshot {
                faithful,
                ..Snapshot::check(workspace, path, &text, &read, false)
            };
        }
        Some(latest)
    }

    fn check(
        workspace: &Workspace,
        path: &Path,
        text: &[u8],
        read: &dyn Fn(&Path) -> io::Result<Vec<u8>>,
        is_shown: bool,
    ) -> Snapshot {
        let (settings, settings_error) = workspace.host.settings(path);
        let mut sought = Vec::new();
        let mut compilation = Compilation::new(settings, |header: &Path| {
            let header = workspace.host.absolute(header);
            sought.push(header.clone());
            read(&header)
        });
        let main = compilation.sources.add_file(path.to_string_lossy(), text);
        let (analysis, obstacle) = compilation.index(main);
        let mut diagnostics = compilation.take_diagnostics();
        if is_shown {
            compilation.add_settings_notes(&mut diagnostics);
        }
        diagnostics.extend(settings_error);
        Snapshot {
            path: path.to_owned(),
            dialect: compilation.dialect(),
            client: workspace.client,
            user_files: user_files(workspace, &compilation.sources),
            sources: compilation.sources,
            interner: compilation.interner,
            analysis,
            diagnostics,
            main,
            sought,
            obstacle,
            faithful: None,
        }
    }

    /// The bytes of the `#` line that led the lexer to give up.
    fn obstructing_line(&self) -> Option<std::ops::Range<usize>> {
        let span =
            Some(self.in_main_file(self.obstacle?)).filter(|&it| self.is_in_main_file(it))?;
        let file = self.main_file();
        let number = file.line_at(span.start);
        let (start, line) = (
            (file.line_start(number) - file.start) as usize,
            file.line(number),
        );
        line.trim_ascii_start()
            .starts_with(b"#")
            .then(|| start..start + line.len())
    }

    /// The snapshot whose diagnostics are those of a build.
    pub fn faithful(&self) -> &Snapshot {
        self.faithful.as_deref().unwrap_or(self)
    }

    pub fn depends_on(&self, path: &Path) -> bool {
        self.sought
            .iter()
            .chain(&self.faithful().sought)
            .any(|it| it == path)
    }

    pub fn is_header(&self) -> bool {
        self.path.extension().is_some_and(|it| it == "h")
    }

    pub fn main_file(&self) -> &SourceFile {
        self.sources.file(self.main)
    }

    pub fn is_in_main_file(&self, span: Span) -> bool {
        self.sources.file_of(span) == Some(self.main)
    }

    /// A place in a header stands for the `#include` that leads to it.
    pub fn in_main_file(&self, mut span: Span) -> Span {
        while let Some(file) = self.sources.file_of(span)
            && let Some(at) = self.sources.file(file).origin.included_at()
        {
            span = at;
        }
        self.sources.resolve(span)
    }

    pub fn index(&self) -> &Index {
        self.analysis.index.as_ref().expect("it was asked for")
    }

    pub fn words<'a>(&self, file: &'a SourceFile) -> impl Iterator<Item = Word<'a>> + use<'a> {
        atomc_lexer::words(file, self.dialect).into_iter()
    }

    pub fn main_words(&self) -> impl Iterator<Item = Word<'_>> {
        self.words(self.main_file())
    }

    pub fn keywords(&self) -> impl Iterator<Item = &'static str> {
        let here = KEYWORDS.iter().filter(|it| self.dialect.has_token(it.1));
        here.map(|it| it.0)
    }

    /// A position in the main file, as an offset in the space of spans.
    pub fn offset(&self, position: Position) -> u32 {
        let (_, columns) = &self.user_files[&self.main];
        columns.offset(self.main_file(), position)
    }

    /// `None` for what no file of the user's holds.
    pub fn location(&self, span: Span) -> Option<Location> {
        let id = self.sources.file_of(span)?;
        let (uri, columns) = self.user_files.get(&id)?;
        let (span, file) = (self.sources.resolve(span), self.sources.file(id));
        let [start, end] = [span.start, span.end].map(|it| columns.position(file, it));
        Some(Location {
            uri: uri.clone(),
            range: Range { start, end },
        })
    }

    pub fn range(&self, span: Span) -> Range {
        self.location(span).map(|it| it.range).unwrap_or_default()
    }
}

fn user_files(workspace: &Workspace, sources: &SourceMap) -> FxHashMap<FileId, (Uri, Columns)> {
    let describe = |(id, file): (FileId, &SourceFile)| {
        let uri = workspace.uri(&workspace.host.absolute(Path::new(&file.name)));
        (id, (uri, Columns::new(file, workspace.client.encoding)))
    };
    let files = sources.files();
    let own = files.filter(|(_, file)| file.origin.is_users());
    own.map(describe).collect()
}
