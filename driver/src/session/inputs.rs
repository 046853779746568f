//! The files and libraries on a command line, sorted by what must be done with them.

use std::path::{Path, PathBuf};

use atomc_codegen::{LinkOptions, Object, ObjectFile, SharedLibrary, Target};
use atomc_diagnostics::Diagnostic;
use object::read::archive::ArchiveFile;
use object::{Object as _, ObjectKind};

use super::{Session, libraries, linker_flags};
use crate::flags::CodeFlags;
use crate::status::{Failure, Outcome};
use crate::{errors, input};

#[derive(Default)]
pub(crate) struct Inputs {
    pub sources: Vec<PathBuf>,
    /// The other files, as they were given.
    pub(super) binaries: Vec<PathBuf>,
    pub(super) objects: Vec<Object>,
    pub(super) options: LinkOptions,
    /// The folders in which the shared libraries were found.
    library_folders: Vec<PathBuf>,
    /// Whether another compiler made some object.
    pub(super) has_foreign_objects: bool,
    /// The first reason why only the system's linker could link the program.
    pub(super) obstacle: Option<Box<Diagnostic>>,
    /// Where `-l` looks.
    search: Vec<PathBuf>,
    libraries_read: Vec<PathBuf>,
}

impl Inputs {
    /// Whatever is no object or library is source, since course files have all sorts of names.
    pub(crate) fn is_source(path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let unversioned = name.trim_end_matches(|it: char| it == '.' || it.is_ascii_digit());
        !(name.ends_with(".o") || name.ends_with(".a") || unversioned.ends_with(".so"))
    }

    /// Lets a program that is run at once find its libraries where the linker did.
    pub(crate) fn keep_library_folders(&mut self) {
        let folders = self
            .library_folders
            .iter()
            .map(|it| it.to_string_lossy().into_owned());
        self.options.run_paths.extend(folders);
    }

    /// Those that the command names. The system's linker then no longer gets their files.
    pub(super) fn take_objects_with_ir(&mut self) -> Vec<Object> {
        let is_taken = |object: &mut Object| {
            let is_it = |path: &PathBuf| object.has_ir() && input::name(path) == object.name();
            let position = self.binaries.iter().position(is_it);
            position.map(|it| self.binaries.remove(it)).is_some()
        };
        self.objects.extract_if(.., is_taken).collect()
    }

    /// Whether something other than the sources may define `name`.
    pub(super) fn provide(&self, name: &str) -> bool {
        let options = &self.options;
        let mut objects = self.objects.iter().chain(&options.members);
        let unwrapped = name.strip_prefix("__real_").unwrap_or(name);
        self.obstacle.is_some()
            || name != "main" && options.wrapped.iter().any(|it| it == unwrapped)
            || objects.any(|object| object.exports().any(|each| each == name))
            || options.libraries.iter().any(|it| it.defines(name))
            || libraries::standard_provides(name)
    }
}

impl Session<'_> {
    pub(crate) fn gather(
        &mut self,
        files: &[PathBuf],
        flags: &CodeFlags,
        target: Option<Target>,
    ) -> Outcome<Inputs> {
        let (sources, binaries) = files.iter().cloned().partition(|it| Inputs::is_source(it));
        let mut inputs = Inputs {
            sources,
            binaries,
            search: libraries::folders(&flags.library_directories, target.or(Target::HOST)),
            ..Inputs::default()
        };
        inputs.options.finds_lost_blocks = flags.finds_lost_blocks();
        if let Some(unknown) = linker_flags::read(&flags.linker_argument, &mut inputs.options)? {
            inputs.obstacle = Some(errors::unknown_linker_flag(unknown).into());
        }
        for path in inputs.binaries.clone() {
            self.add_binary(&path, &input::name(&path), &mut inputs)?;
        }
        for name in &flags.libraries {
            self.add_library(name, &mut inputs)?;
        }
        Ok(inputs)
    }

    /// `name` is what follows `-l`.
    fn add_library(&mut self, name: &str, inputs: &mut Inputs) -> Outcome<()> {
        if libraries::is_always_there(name) {
            return Ok(());
        }
        match libraries::find(name, &inputs.search) {
            Some(path) => {
                let file_name = path.file_name().unwrap_or_default().to_string_lossy();
                self.add_binary(&path, &file_name, inputs)?;
            }
            None => {
                _ = inputs
                    .obstacle
                    .get_or_insert(errors::no_library(name).into())
            }
        }
        Ok(())
    }

    /// A program asks for a shared library by `file_name`, unless it states another name.
    fn add_binary(&mut self, path: &Path, file_name: &str, inputs: &mut Inputs) -> Outcome<()> {
        let (name, bytes) = (input::name(path), self.read_binary(path)?);
        let kind = object::File::parse(&*bytes).map(|file| file.kind()).ok();
        if name.ends_with(".o") || kind == Some(ObjectKind::Relocatable) {
            let object = self.read_object(&name, &bytes, inputs)?;
            inputs.objects.extend(object);
            return Ok(());
        }
        let real_path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if inputs.libraries_read.contains(&real_path) {
            return Ok(());
        }
        inputs.libraries_read.push(real_path);
        let folder = path.parent().unwrap_or(Path::new(""));
        if let Ok(archive) = ArchiveFile::parse(&*bytes) {
            for member in archive.members() {
                let member = member.map_err(|why| errors::bad_library(&name, why))?;
                let member_name = String::from_utf8_lossy(member.name());
                // A thin archive holds only the paths of its members.
                let bytes = match member.is_thin() {
                    true => &self.read_binary(&folder.join(&*member_name))?,
                    false => member
                        .data(&*bytes)
                        .map_err(|why| errors::bad_library(&name, why))?,
                };
                let object = self.read_object(&format!("{name}({member_name})"), bytes, inputs)?;
                inputs.options.members.extend(object);
            }
        } else if let Some(files) = libraries::listed_in_script(&bytes) {
            for file in files {
                match file.strip_prefix("-l") {
                    Some(library) => self.add_library(library, inputs)?,
                    None if folder.join(&file).is_file() => {
                        self.add_binary(&folder.join(&file), &file, inputs)?
                    }
                    None => self.add_library(&format!(":{file}"), inputs)?,
                }
            }
        } else {
            let library = SharedLibrary::from_elf(file_name, &bytes);
            let library = library.map_err(|why| errors::bad_library(&name, why))?;
            inputs.options.libraries.push(library);
            inputs
                .library_folders
                .push(input::absolute(&Path::new(".").join(folder)));
        }
        Ok(())
    }

    fn read_binary(&mut self, path: &Path) -> Outcome<Vec<u8>> {
        self.compilation.host.files_read.push(path.to_owned());
        // The limit on sources is too low for a large library.
        match path.is_file() {
            true => std::fs::read(path).map_err(|why| errors::unreadable(path, &why).into()),
            false => input::read(path),
        }
    }

    /// `None` if it is left to the system's linker.
    fn read_object(
        &mut self,
        name: &str,
        bytes: &[u8],
        inputs: &mut Inputs,
    ) -> Outcome<Option<Object>> {
        let diagnostics = &mut self.compilation.diagnostics;
        match Object::from_elf(name, bytes, diagnostics).ok_or(Failure::Reported)? {
            ObjectFile::Ours(object) => Ok(Some(object)),
            ObjectFile::Foreign(object) => {
                inputs.has_foreign_objects = true;
                Ok(object
                    .map_err(|error| inputs.obstacle.get_or_insert(error))
                    .ok())
            }
        }
    }
}
