//! The entries of a folder, as both a suite and a class of submissions are searched.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::Error;

/// The entries of one folder that are not hidden, in order.
pub(crate) struct Folder {
    pub files: BTreeSet<PathBuf>,
    pub folders: BTreeSet<PathBuf>,
}

impl Folder {
    pub fn read(path: &Path) -> Result<Folder, Error> {
        let listed = or_current(path);
        let entries =
            fs::read_dir(listed).map_err(|error| Error::Unreadable(listed.into(), error))?;
        let names = entries.flatten().map(|entry| entry.file_name());
        let visible =
            names.filter(|name| !name.as_encoded_bytes().starts_with(b".") && name != "__MACOSX");
        let (folders, files) = visible
            .map(|name| path.join(name))
            .partition(|it| it.is_dir());
        Ok(Folder { files, folders })
    }

    pub fn sources(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().filter(|path| extension(path) == "c")
    }
}

/// In small letters, and empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

/// The parent of a bare file name is the empty path, which the system does not take for `.`.
pub(crate) fn or_current(folder: &Path) -> &Path {
    match folder.as_os_str().is_empty() {
        true => Path::new("."),
        false => folder,
    }
}
