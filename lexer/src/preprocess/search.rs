//! Where `#include` looks for a header.
//!
//! `"name"` is sought beside the including file, and then like `<name>`: in the folders of `-I`,
//! among the built-in headers, and last in the system's folders.
//!
//! So a program in ISO C reads no file of the system's, and is built quickly. But the system's
//! headers include and repeat each other, and cannot be mixed with ours. Once a program needs one
//! of them, it gets `<stdio.h>` and the rest of the C library from the system too.

use std::io;
use std::path::{Component, Path, PathBuf};

use atomc_diagnostics::Span;

use super::Preprocessor;
use super::library::SHOWS_EXTENSIONS;
use crate::Header;
use crate::headers::Role;

/// The macros with which a program asks glibc for more or less than its default set of names.
const FEATURE_MACROS: [&str; 7] = [
    "_GNU_SOURCE",
    "_DEFAULT_SOURCE",
    "_POSIX_C_SOURCE",
    "_POSIX_SOURCE",
    "_XOPEN_SOURCE",
    "_BSD_SOURCE",
    "_SVID_SOURCE",
];

/// Whose headers of the C library a program has read so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HeaderSet {
    Undecided,
    BuiltIn,
    System,
    /// It asked for a header of the system's too late, and must be read again.
    Mixed,
}

pub(super) struct Request {
    pub name: String,
    pub is_quoted: bool,
    /// The name with its quotes or angle brackets.
    pub span: Span,
}

pub(super) enum Found {
    BuiltIn(Header),
    Saved(SavedHeader),
}

pub(super) struct SavedHeader {
    pub path: PathBuf,
    /// The path without `.` and `..`.
    pub identity: PathBuf,
    /// `None` if it has been included, and has nothing more to give.
    pub bytes: Option<io::Result<Vec<u8>>>,
    pub is_system: bool,
    /// Where an `#include_next` in it goes on with the search.
    pub next_folder: usize,
    /// A built-in header to read after it.
    pub completed_by: Option<Header>,
}

impl Preprocessor<'_> {
    pub(super) fn search(&mut self, request: &Request, is_next: bool) -> Option<Found> {
        let (name, options) = (request.name.as_str(), self.options);
        let built_in = Header::named(name);
        let first = if is_next { self.file.next_folder } else { 0 };
        if name.is_empty() {
            return None;
        }
        if !is_next && (request.is_quoted || name.starts_with('/')) {
            let folder = self.path_of(request.span).parent().map(Path::to_path_buf);
            let own = [folder.unwrap_or_default()];
            let mut folders = own.iter().chain(&options.quote_folders);
            if let Some(header) = folders.find_map(|it| self.load(it, name, 0)) {
                return Some(Found::Saved(header));
            }
        }
        let is_from_built_in = !self.file.is_system && self.sources.is_built_in(request.span);
        let folders = options
            .include_folders
            .iter()
            .chain(&options.system_folders);
        for (index, folder) in folders.enumerate().skip(first) {
            let is_users = index < options.include_folders.len();
            if is_users && (is_from_built_in || options.system_folders.contains(folder)) {
                continue;
            }
            if !is_users && built_in.is_some_and(|it| self.prefers_built_in(it)) {
                break;
            }
            if let Some(mut header) = self.load(folder, name, index + 1) {
                // Without gcc's built-in functions, glibc has only poor forms of `NAN` and `isnan`.
                header.completed_by = built_in.filter(|it| !is_users && it.name == "math.h");
                return Some(Found::Saved(header));
            }
        }
        built_in.map(Found::BuiltIn)
    }

    fn prefers_built_in(&self, header: Header) -> bool {
        match (header.role, self.headers) {
            (Role::Compiler, _) => true,
            (_, HeaderSet::System) if self.keeps_short_maths(header) => true,
            (Role::Posix, _) | (Role::Iso, HeaderSet::System) => false,
            (Role::Iso, _) => !self.has_feature_macro(),
        }
    }

    /// The system's `<math.h>` takes as long to read as all its other common headers together.
    /// They do not depend on it, so ours can stand beside them if the program has the usual names.
    pub(super) fn keeps_short_maths(&self, header: Header) -> bool {
        let has = |name| (self.interner.get(name)).is_some_and(|it| self.is_defined(it));
        let is_usual =
            || !has("_GNU_SOURCE") && (has(SHOWS_EXTENSIONS) || !self.has_feature_macro());
        // A missing declaration must be an error, for then the system's header is read after all.
        header.name == "math.h"
            && !self.options.prefers_system_headers
            && !self.options.standard.accepts_old_forms()
            && (self.output.has_short_headers || is_usual())
    }

    pub(super) fn has_feature_macro(&self) -> bool {
        let mut symbols = FEATURE_MACROS.iter().filter_map(|it| self.interner.get(it));
        symbols.any(|it| self.is_defined(it))
    }

    fn load(&mut self, folder: &Path, name: &str, next_folder: usize) -> Option<SavedHeader> {
        use io::ErrorKind::{IsADirectory, NotADirectory, NotFound};
        // Programs written on Windows separate folders with a backslash.
        let path = folder.join(name.replace('\\', "/"));
        let identity = normalised(&path);
        let bytes = (!self.is_already_included(&identity)).then(|| (self.loader)(&path));
        if let Some(Err(error)) = &bytes
            && matches!(error.kind(), NotFound | NotADirectory | IsADirectory)
        {
            return None;
        }
        let mut system_folders = self.options.system_folders.iter();
        let is_of_library = self
            .options
            .library_folders
            .iter()
            .any(|it| path.starts_with(it));
        Some(SavedHeader {
            is_system: is_of_library || system_folders.any(|it| identity.starts_with(it)),
            path,
            identity,
            bytes,
            next_folder,
            completed_by: None,
        })
    }

    /// Notes that a header of the system's is wanted. Returns false, and stops the reading, if
    /// built-in ones have come before it.
    pub(super) fn choose_system_headers(&mut self) -> bool {
        if matches!(self.headers, HeaderSet::BuiltIn | HeaderSet::Mixed) {
            (self.headers, self.output.incomplete) = (HeaderSet::Mixed, true);
            return false;
        }
        self.headers = HeaderSet::System;
        true
    }
}

/// `a/../b.h` and `./b.h` are both `b.h`.
pub(super) fn normalised(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            other => normal.push(other),
        }
    }
    normal
}
