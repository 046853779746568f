//! The files and libraries on a command line, sorted by what must be done with them.

use std::path::{Path, PathBuf};

use atomc_codegen::{Object, ObjectFile};
use object::read::archive::ArchiveFile;

use super::Session;
use super::system_linker::Foreign;
use crate::flags::CodeFlags;
use crate::input;
use crate::status::{Failure, Outcome};

/// The libraries that every program has, since they are parts of the C library.
const STANDARD_LIBRARIES: [&str; 5] = ["c", "m", "dl", "pthread", "rt"];

#[derive(Default)]
pub(crate) struct Inputs {
    pub sources: Vec<PathBuf>,
    pub(super) objects: Vec<(PathBuf, Object)>,
    /// The members of archives that hold only our objects, each with its archive.
    pub(super) members: Vec<(PathBuf, Object)>,
    pub foreign: Foreign,
}

impl Inputs {
    /// Whatever is no object or library is source, since course files have all sorts of names.
    pub(crate) fn is_source(path: &Path) -> bool {
        let extension = path.extension().unwrap_or_default();
        !["o", "a", "so"].iter().any(|binary| extension == *binary)
    }

    /// Whether something other than the sources may define `name`.
    pub(super) fn provide(&self, name: &str) -> bool {
        let mut objects = self.objects.iter().chain(&self.members);
        self.foreign.first().is_some()
            || objects.any(|(_, object)| object.exports().any(|each| each == name))
            || atomc_codegen::library_provides(name)
    }
}

impl Session<'_> {
    pub(crate) fn gather(&mut self, files: &[PathBuf]) -> Outcome<Inputs> {
        let mut inputs = Inputs::default();
        for path in files {
            match Inputs::is_source(path) {
                true => inputs.sources.push(path.clone()),
                false => self.add_binary(path, &mut inputs)?,
            }
        }
        Ok(inputs)
    }

    /// Adds each `-l`. One that is no archive in a `-L` folder is left to the system's linker.
    pub(crate) fn add_libraries(&mut self, inputs: &mut Inputs, flags: &CodeFlags) -> Outcome<()> {
        let folders = &flags.library_directories;
        inputs.foreign.directories = folders.clone();
        let is_extra = |name: &&String| !STANDARD_LIBRARIES.contains(&name.as_str());
        for name in flags.libraries.iter().filter(is_extra) {
            let mut archives = folders
                .iter()
                .map(|folder| folder.join(format!("lib{name}.a")));
            match archives.find(|archive| archive.is_file()) {
                Some(archive) => self.add_binary(&archive, inputs)?,
                None => inputs.foreign.libraries.push(name.clone()),
            }
        }
        Ok(())
    }

    fn add_binary(&mut self, path: &Path, inputs: &mut Inputs) -> Outcome<()> {
        let (name, bytes) = (input::name(path), input::read(path)?);
        self.compilation.host.files_read.push(path.to_owned());
        let (objects, list) = match path.extension().is_some_and(|extension| extension == "o") {
            true => (
                self.our_object(&name, &bytes)?.map(|object| vec![object]),
                &mut inputs.objects,
            ),
            false => (self.our_archive(&name, &bytes)?, &mut inputs.members),
        };
        match objects {
            Some(objects) => {
                list.extend(objects.into_iter().map(|object| (path.to_owned(), object)))
            }
            None => inputs.foreign.files.push(path.to_owned()),
        }
        Ok(())
    }

    fn our_object(&mut self, name: &str, bytes: &[u8]) -> Outcome<Option<Object>> {
        match Object::from_elf(name, bytes, &mut self.compilation.diagnostics)
            .ok_or(Failure::Reported)?
        {
            ObjectFile::Ours(object) => Ok(Some(object)),
            ObjectFile::Foreign => Ok(None),
        }
    }

    /// `None` unless this is an archive and atomc made all that is in it.
    fn our_archive(&mut self, name: &str, bytes: &[u8]) -> Outcome<Option<Vec<Object>>> {
        let Some(members) = members_of(bytes) else {
            return Ok(None);
        };
        let read = |(member, bytes)| self.our_object(&format!("{name}({member})"), bytes);
        members.into_iter().map(read).collect()
    }
}

fn members_of(bytes: &[u8]) -> Option<Vec<(String, &[u8])>> {
    let archive = ArchiveFile::parse(bytes)
        .ok()
        .filter(|archive| !archive.is_thin())?;
    let members = archive.members().map(|member| {
        let member = member.ok()?;
        Some((
            String::from_utf8_lossy(member.name()).into_owned(),
            member.data(bytes).ok()?,
        ))
    });
    members.collect()
}
