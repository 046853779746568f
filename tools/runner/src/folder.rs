//! The entries of a folder, as both a suite and a class of submissions are searched.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::{fs, io};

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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Copy {
    Files,
    /// Only the folders, and only the nearest ones, as the current folder may be a huge one.
    Folders,
}

pub(crate) fn copy_tree(from: &Path, to: &Path, what: Copy) -> io::Result<()> {
    const MOST_FOLDERS: usize = 100;
    let mut pending = VecDeque::from([PathBuf::new()]);
    for count in 0.. {
        let Some(inner) = pending
            .pop_front()
            .filter(|_| what == Copy::Files || count < MOST_FOLDERS)
        else {
            break;
        };
        fs::create_dir_all(to.join(&inner))?;
        for entry in fs::read_dir(from.join(&inner)).into_iter().flatten() {
            let (entry, inner) = (entry?, &inner);
            let name = inner.join(entry.file_name());
            if entry.file_type()?.is_dir() {
                let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
                pending.extend((what == Copy::Files || !is_hidden).then_some(name));
            } else if what == Copy::Files {
                // Not `fs::copy`, which would keep a file of the suite read-only.
                io::copy(
                    &mut fs::File::open(entry.path())?,
                    &mut fs::File::create(to.join(name))?,
                )?;
            }
        }
    }
    Ok(())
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
