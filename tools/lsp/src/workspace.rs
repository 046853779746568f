//! The files as the editor sees them: its open texts, saved or not, and behind them the disk.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use atomc_diagnostics::Diagnostic;
use atomc_pipeline::Settings;
use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextEdit, Uri};

use crate::client::Client;
use crate::snapshot::Snapshot;

/// The files behind the editor's texts. The server itself touches no disk.
pub trait Host {
    /// The absolute path that a URI stands for.
    fn path_of(&self, uri: &str) -> PathBuf;
    fn uri_of(&self, path: &Path) -> String;
    /// The one spelling of a path, from the root and without `..`.
    fn absolute(&self, path: &Path) -> PathBuf;
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    /// The sources and headers in a folder, and if `descends` in the folders below it.
    fn sources_in(&self, folder: &Path, descends: bool) -> Vec<PathBuf>;
    /// The settings for a source, and the error in its `atomc.toml` if that had to be ignored.
    fn settings(&self, source: &Path) -> (Settings, Option<Diagnostic>);
}

pub(super) struct Workspace {
    pub host: Box<dyn Host>,
    pub client: Client,
    /// The folders that the editor has open.
    pub roots: Vec<PathBuf>,
    documents: BTreeMap<PathBuf, Document>,
}

struct Document {
    /// As the editor spells it.
    uri: Uri,
    version: Option<i32>,
    text: Vec<u8>,
    snapshot: OnceCell<Option<Rc<Snapshot>>>,
    /// Whether the editor has the diagnostics of the present text.
    is_reported: bool,
}

impl Document {
    fn forget(&mut self) {
        (self.snapshot, self.is_reported) = (OnceCell::new(), false);
    }
}

impl Workspace {
    pub fn new(host: Box<dyn Host>) -> Workspace {
        Workspace {
            host,
            client: Client::default(),
            roots: Vec::new(),
            documents: BTreeMap::new(),
        }
    }

    pub fn open(&mut self, uri: Uri, version: Option<i32>, text: String) {
        let path = self.host.path_of(&uri.0);
        self.forget_readers_of(&path);
        let document = Document {
            uri,
            version,
            text: text.into_bytes(),
            snapshot: OnceCell::new(),
            is_reported: false,
        };
        self.documents.insert(path, document);
    }

    pub fn change(&mut self, uri: &Uri, version: i32, changes: Vec<Change>) {
        let path = self.host.path_of(&uri.0);
        let Some(document) = self.documents.get_mut(&path) else {
            return;
        };
        for change in changes {
            document.text = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text.into_bytes(),
                Change::TextDocumentContentChangePartial(part) => {
                    let edit = TextEdit {
                        range: part.range,
                        new_text: part.text,
                    };
                    self.client.encoding.edited(&document.text, &[edit])
                }
            };
        }
        document.version = Some(version);
        document.forget();
        self.forget_readers_of(&path);
    }

    pub fn close(&mut self, uri: &Uri) {
        let path = self.host.path_of(&uri.0);
        self.documents.remove(&path);
        self.forget_readers_of(&path);
    }

    /// For when the disk has changed, and with it perhaps a header or the settings.
    pub fn forget_all(&mut self) {
        self.documents.values_mut().for_each(Document::forget);
    }

    fn forget_readers_of(&mut self, path: &Path) {
        for document in self.documents.values_mut() {
            let snapshot = document.snapshot.get().and_then(Option::as_ref);
            if snapshot.is_some_and(|it| it.depends_on(path)) {
                document.forget();
            }
        }
    }

    /// The open files whose diagnostics are due, with their versions.
    pub fn take_unreported(&mut self) -> Vec<(Uri, Option<i32>)> {
        let take = |it: &mut Document| {
            (!std::mem::replace(&mut it.is_reported, true)).then(|| (it.uri.clone(), it.version))
        };
        self.documents.values_mut().filter_map(take).collect()
    }

    /// `None` if the file cannot be read.
    pub fn snapshot(&self, path: &Path) -> Option<Rc<Snapshot>> {
        let take = || Snapshot::take(self, path, &[]).map(Rc::new);
        match self.documents.get(path) {
            Some(document) => document.snapshot.get_or_init(take).clone(),
            None => take(),
        }
    }

    pub fn path(&self, uri: &Uri) -> PathBuf {
        self.host.path_of(&uri.0)
    }

    pub fn uri(&self, path: &Path) -> Uri {
        let open = self.documents.get(path);
        open.map_or_else(|| Uri(self.host.uri_of(path)), |it| it.uri.clone())
    }

    /// A file's text, in which every character has the position that the editor gives it.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        const MARK: &[u8] = "\u{feff}".as_bytes();
        if let Some(Document { text, .. }) = self.documents.get(path) {
            let rest = text.strip_prefix(MARK).unwrap_or(text);
            let blanks = self
                .client
                .encoding
                .length(&text[..text.len() - rest.len()]);
            return Ok([&b"   "[..blanks as usize], rest].concat());
        }
        Ok(atomc_diagnostics::decode(self.host.read(path)?).text)
    }

    /// The other sources and headers that have `word` in them: the open ones, those beside
    /// `path`, and those below the editor's folder that holds it.
    pub fn others_with(&self, path: &Path, word: &str) -> Vec<Rc<Snapshot>> {
        let root = self.roots.iter().find(|root| path.starts_with(root));
        let mut paths: BTreeSet<_> = self.documents.keys().cloned().collect();
        paths.extend(self.host.sources_in(path.parent().unwrap_or(path), false));
        paths.extend(
            root.into_iter()
                .flat_map(|root| self.host.sources_in(root, true)),
        );
        paths.remove(path);
        let has_word = |text: Vec<u8>| String::from_utf8_lossy(&text).contains(word);
        paths.retain(|path| self.read(path).is_ok_and(has_word));
        paths
            .iter()
            .filter_map(|path| self.snapshot(path))
            .collect()
    }
}
