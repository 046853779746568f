//! The linker: joins objects into one program.
//!
//! 1. [`archive`] chooses the members of archives that the program needs.
//! 2. [`resolve`] finds what each name means, and which parts of the runtime are needed.
//! 3. [`layout`] gives every section an address.
//! 4. [`relocate`] copies the sections and writes addresses into them.
//!
//! The addresses of a shared library's functions are known only when the program starts. They are
//! left to the system's dynamic linker, for which [`dynamic`] writes the tables.

mod archive;
mod dynamic;
mod elf;
pub(crate) mod layout;
mod problem;
pub(crate) mod relocate;
mod resolve;
mod shared;

use std::ffi::CString;

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceMap};

use dynamic::Dynamic;
pub(crate) use dynamic::Import;
use layout::{AreaKind, Layout, Placement};
pub use shared::SharedLibrary;

use crate::object::{Contents, Object, Runtime, SectionKind};
use crate::target::{glibc, host};
use crate::{Target, errors};

/// All that a program is linked from, besides its own objects.
#[derive(Debug, Default)]
pub struct LinkOptions {
    /// The members of archives. One is linked only if it defines a name that is missing.
    pub members: Vec<Object>,
    pub libraries: Vec<SharedLibrary>,
    /// Whether a library is loaded even if the program uses nothing in it.
    pub keeps_unused_libraries: bool,
    /// Where the program looks for its libraries when it starts, before the system's folders.
    pub run_paths: Vec<String>,
    /// A use of such a name means `__wrap_NAME`, and `__real_NAME` means the name itself.
    pub wrapped: Vec<String>,
    /// Whether libraries can find all of the program's names, and not only those that they use.
    pub exports_all: bool,
    /// Whether the first of two definitions of a name wins, instead of being an error.
    pub allows_duplicates: bool,
    /// Whether to leave out the symbol table and the debugging information.
    pub strip: bool,
    /// Whether a checked program reports the blocks that no pointer leads to when it ends.
    pub finds_lost_blocks: bool,
}

impl LinkOptions {
    /// The names for which a library takes the program's definition, if there is one.
    pub fn wanted(&self) -> impl Iterator<Item = &str> {
        // The C library is slow to ask, and these are the ones that programs define.
        let of_c = ["optarg", "optind", "opterr", "optopt"];
        let others = self.libraries.iter().flat_map(|library| &library.wanted);
        others.map(String::as_str).chain(of_c)
    }

    pub fn wants(&self, name: &str) -> bool {
        self.wanted().any(|it| it == name)
    }
}

/// A linked program.
pub struct Image {
    inputs: Inputs,
    placement: Placement,
    pub(crate) layout: Layout,
    /// The executable, but for its headers and the tables that only an executable needs.
    pub(crate) file: Vec<u8>,
    pub(crate) dynamic: Dynamic,
    /// Where a process starts.
    start: u32,
    /// The function that the C library calls once it is ready.
    #[allow(dead_code, reason = "only a system with a back end runs an image")]
    pub(crate) main: u32,
}

/// The *units* are the objects, and after them the runtime.
struct Inputs {
    objects: Vec<Object>,
    runtime: &'static Runtime,
    options: LinkOptions,
    target: Target,
    checked: bool,
}

/// `sources` gets the lines that the errors show.
pub fn link(
    objects: Vec<Object>,
    options: LinkOptions,
    sources: &mut SourceMap,
    diagnostics: &mut Diagnostics,
) -> Option<Image> {
    Inputs::new(objects, options)
        .map_err(|error| vec![*error])
        .and_then(|inputs| link_inputs(inputs, sources))
        .map_err(|errors| errors.into_iter().for_each(|error| diagnostics.push(error)))
        .ok()
}

fn link_inputs(inputs: Inputs, sources: &mut SourceMap) -> Result<Image, Vec<Diagnostic>> {
    let resolution = resolve::resolve(&inputs).map_err(|problems| {
        Vec::from_iter(problems.iter().map(|it| it.describe(&inputs, sources)))
    })?;
    let dynamic = Dynamic::new(&inputs, &resolution);
    let (placement, layout) = layout::lay_out(&inputs, &resolution, &dynamic)
        .ok_or_else(|| vec![errors::program_too_large(None)])?;
    let output = relocate::relocate(&inputs, &resolution, &placement, &layout, dynamic)?;
    Ok(Image {
        file: output.file,
        dynamic: output.dynamic,
        start: output.start,
        main: output.main,
        inputs,
        placement,
        layout,
    })
}

/// The first step of [`link`], which needs only symbols: adds the members of archives that the
/// program needs. Gives the target that all objects have, and whether they are checked.
pub fn choose_objects(
    objects: &mut Vec<Object>,
    options: &mut LinkOptions,
) -> Result<(Target, bool), Box<Diagnostic>> {
    for object in objects.iter_mut().chain(&mut options.members) {
        object.wrap(&options.wrapped);
    }
    archive::add_needed(objects, std::mem::take(&mut options.members));
    let first = objects.first().ok_or_else(errors::no_main)?;
    let ours = || objects.iter().filter(|object| !object.foreign);
    let first = ours().next().unwrap_or(first);
    let (target, checked) = (first.target, first.checked);
    let files = objects.iter().map(|it| (it.name.as_str(), it.target));
    let libraries = options.libraries.iter();
    let mut files = files.chain(libraries.map(|it| (it.name.as_str(), it.target)));
    if let Some(other) = files.find(|other| other.1 != target) {
        return Err(errors::mixed_targets((&first.name, target), other).into());
    }
    if let Some(other) = ours().find(|object| object.checked != checked) {
        let (with, without) = if checked {
            (first, other)
        } else {
            (other, first)
        };
        return Err(errors::mixed_checks(&with.name, &without.name).into());
    }
    Ok((target, checked))
}

/// Whether a program may use `name` without defining it.
pub fn library_provides(name: &str) -> bool {
    let runtimes = Target::ALL.map(|target| target.machine().runtime.as_ref());
    runtimes
        .into_iter()
        .flatten()
        .any(|runtime| runtime.find(name).is_some())
        || glibc::library_of(name).is_some()
}

/// Replaces this process by an executable. Returns only if it cannot start.
/// The first argument is the program's name.
pub fn run_executable(file: &[u8], arguments: &[CString]) -> Diagnostic {
    let Err(reason) = host::execute(file, arguments);
    errors::cannot_run(reason)
}

impl Image {
    /// In a program with run-time checks, the libraries and objects that have none.
    pub fn unchecked_parts(&self) -> Vec<&str> {
        let libraries = self
            .inputs
            .options
            .libraries
            .iter()
            .map(|it| it.name.as_str());
        let is_used = |name: &&str| self.dynamic.imports.iter().any(|it| it.library == *name);
        let objects = self.inputs.objects.iter().filter(|it| it.foreign);
        // An archive is named once, and not each of its members.
        let objects = objects.filter_map(|it| it.name.split('(').next());
        let mut parts = Vec::from_iter(libraries.filter(is_used).chain(objects));
        parts.dedup();
        parts.retain(|_| self.inputs.checked);
        parts
    }

    /// The bytes of an executable.
    pub fn into_elf(self) -> Vec<u8> {
        elf::write(self)
    }

    /// Runs the program in this process, which ends with it. Returns only if it cannot start.
    /// The first argument is the program's name.
    pub fn run(self, arguments: &[CString]) -> Diagnostic {
        if Some(self.inputs.target) != Target::HOST {
            return errors::cannot_run(format!("it is for {}", self.inputs.target.name()));
        }
        if self.needs_dynamic_linker() {
            return run_executable(&self.into_elf(), arguments);
        }
        let Err(reason) = host::run(&self, arguments);
        errors::cannot_run(reason)
    }

    /// Only the dynamic linker can give each thread its variables, and show the program's names
    /// to a library and its frames to `backtrace`.
    fn needs_dynamic_linker(&self) -> bool {
        let threads = self
            .layout
            .area(AreaKind::Sections(SectionKind::ThreadData));
        threads.size > 0
            || !self.inputs.options.libraries.is_empty()
            || !self.dynamic.exports.is_empty()
            || (self.dynamic.imports.iter()).any(|it| it.copy.is_some() || it.name == "backtrace")
    }
}

impl Inputs {
    fn new(mut objects: Vec<Object>, mut options: LinkOptions) -> Result<Inputs, Box<Diagnostic>> {
        if !host::KNOWS_LIBRARY {
            return Err(errors::no_library().into());
        }
        let (target, checked) = choose_objects(&mut objects, &mut options)?;
        let runtime = target.machine().runtime.as_ref();
        let runtime = runtime.ok_or_else(|| errors::no_runtime(target))?;
        Ok(Inputs {
            objects,
            runtime,
            options,
            target,
            checked,
        })
    }

    /// Looks in the libraries that were given, and then in the C library.
    fn import(&self, name: &str) -> Option<Import> {
        let given = self.options.libraries.iter().find_map(|it| it.import(name));
        given.or_else(|| glibc::import(name, self.target.machine()))
    }

    fn runtime_unit(&self) -> u32 {
        self.objects.len() as u32
    }

    fn is_foreign(&self, unit: u32) -> bool {
        self.objects.get(unit as usize).is_some_and(|it| it.foreign)
    }

    fn contents(&self, unit: u32) -> &Contents {
        let object = self.objects.get(unit as usize);
        object.map_or(&self.runtime.contents, |object| &object.contents)
    }

    fn name(&self, unit: u32) -> &str {
        self.objects
            .get(unit as usize)
            .map_or("atomc's runtime", |object| &object.name)
    }
}
