//! From typed trees to objects, and from the IR in objects to machine code.
//!
//! Optimising waits until the program is linked. Then the IR of all its files is merged, so that a
//! call from one file to another costs no more than a call inside a file.

use std::collections::HashSet;

use atomc_codegen::{LinkOptions, Lowered, Object, library_provides};
use atomc_contract::library::plain_name;
use atomc_diagnostics::{Diagnostics, SourceMap, Span};
use atomc_ir::{Linkage, Module, parallel};
use atomc_lexer::{Interner, Symbol};
use atomc_pipeline::{Settings, Unit};
use atomc_sema::{Program, tree};

use super::{Backend, Session, backend};
use crate::status::{Failure, Outcome};
use crate::timings::Timings;

/// What one thread needs for the back end of one file.
struct Worker<'a> {
    settings: &'a Settings,
    sources: &'a SourceMap,
    interner: &'a Interner,
    diagnostics: Diagnostics,
    timings: Timings,
}

impl Session<'_> {
    /// Objects for this command's own linker.
    pub(super) fn objects(&mut self, units: Vec<Unit>, backend: &Backend) -> Outcome<Vec<Object>> {
        self.for_each_unit(units, backend, |worker, lowered| match backend.merges() {
            true => Some(Object::of_lowered(lowered, backend.target)),
            false => worker.compile(lowered, backend),
        })
    }

    /// Objects to be written to files.
    pub(crate) fn files(&mut self, units: Vec<Unit>, backend: &Backend) -> Outcome<Vec<Object>> {
        self.for_each_unit(units, backend, |worker, mut lowered| {
            if !backend.merges() {
                return worker.compile(lowered, backend);
            }
            let encoded = lowered.encode(worker.sources);
            worker.timings.lap("write");
            let mut object = match lowered.module.checked {
                true => Object::of_lowered(lowered, backend.target),
                false => worker.compile(lowered, backend)?,
            };
            object.store(encoded);
            Some(object)
        })
    }

    /// Lowers each unit for `finish`, and notes the source lines that the linker may want to show.
    fn for_each_unit(
        &mut self,
        units: Vec<Unit>,
        backend: &Backend,
        finish: impl Fn(&mut Worker, Lowered) -> Option<Object> + Sync,
    ) -> Outcome<Vec<Object>> {
        let size = |unit: &Unit| {
            unit.analysis
                .program()
                .map_or(0, |it| it.all_values().size_hint().0)
        };
        let threads = backend::threads_for(units.iter().map(size).sum::<usize>() * 4);
        self.on_cores(units, threads, |worker, unit| {
            let (interner, program) = (unit.interner(worker.interner), unit.analysis.program()?);
            // With no other object, a name can be neither doubled nor left to one.
            let mentions = mentions(program).filter(|it| !(it.is_defined && backend.whole_program));
            let mentions =
                Vec::from_iter(mentions.map(|it| (interner.name(it.name).into(), it.span)));
            let options = backend.lowering(worker.settings);
            let lowered = Lowered {
                module: atomc_lower::lower(program, interner, worker.sources, options),
                wishes: backend.wishes(&worker.sources.file(unit.file).name),
            };
            // The optimiser can reuse the tree's memory.
            drop(unit);
            worker.timings.lap("lower");
            let mut object = finish(worker, lowered)?;
            (mentions.into_iter())
                .for_each(|(name, span)| object.remember(name, span, worker.sources));
            Some(object)
        })
    }

    /// Gives machine code in place of all IR. `is_all` tells whether our linker gets these objects,
    /// and no others.
    pub(super) fn compile_together(
        &mut self,
        objects: Vec<Object>,
        options: &LinkOptions,
        backend: &Backend,
        is_all: bool,
    ) -> Outcome<Vec<Object>> {
        if !objects.iter().any(Object::has_ir) {
            return Ok(objects);
        }
        // Errors and `--wrap` depend on the file in which a name stands.
        let merges = backend.lto && options.wrapped.is_empty() && !has_doubles(&objects, options);
        let (mut groups, mut rest) = (Vec::<Group>::new(), Vec::new());
        for mut object in objects {
            if !object.has_ir() {
                rest.push(object);
                continue;
            }
            if !merges || groups.is_empty() {
                groups.push(Group::at(groups.len() + rest.len()));
            }
            let group = groups.last_mut().expect("one was just made");
            let lowered = object.take_ir(&mut self.compilation.sources);
            group.parts.push(lowered.map_err(|error| *error)?);
            group.objects.push(object);
        }
        self.lap("read");
        let others = HashSet::<&str>::from_iter(rest.iter().flat_map(Object::exports));
        let is_elsewhere = |name: &str| !is_all || !merges || others.contains(name);
        let is_closed = is_all && merges && rest.is_empty();
        let threads = backend::threads_for(if merges { 0 } else { usize::MAX });
        let compiled = self.on_cores(groups, threads, |worker, group| {
            let (wishes, modules): (Vec<_>, _) = group
                .parts
                .into_iter()
                .map(|it| (it.wishes, it.module))
                .unzip();
            let module = atomc_ir::merge(modules, &is_elsewhere);
            let whole_program = is_closed && is_whole_program(&module, options);
            let backend = backend.optimising(group.objects[0].target(), whole_program);
            let wishes = backend.join_wishes(wishes);
            let mut object = worker.compile(Lowered { module, wishes }, &backend)?;
            object.succeed(group.objects);
            Some((group.position, object))
        })?;
        (compiled.into_iter()).for_each(|(position, object)| rest.insert(position, object));
        Ok(rest)
    }

    fn on_cores<T: Send, R: Send>(
        &mut self,
        items: Vec<T>,
        threads: usize,
        job: impl Fn(&mut Worker, T) -> Option<R> + Sync,
    ) -> Outcome<Vec<R>> {
        let compilation = &mut self.compilation;
        let (settings, sources) = (&compilation.settings, &compilation.sources);
        let interner = &compilation.interner;
        let work = |item: &mut Option<T>| {
            let mut worker = Worker {
                settings,
                sources,
                interner,
                diagnostics: Diagnostics::default(),
                timings: Timings::start(),
            };
            let result = item.take().and_then(|item| job(&mut worker, item));
            (result, worker.diagnostics, worker.timings)
        };
        let mut items = Vec::from_iter(items.into_iter().map(Some));
        let done = parallel::map(&mut items, threads, || work);
        (compilation.host.timings).share_lap(done.iter().map(|(.., timings)| timings));
        let results = done.into_iter().map(|(result, found, _)| {
            (found.into_vec().into_iter()).for_each(|it| compilation.diagnostics.push(it));
            result.ok_or(Failure::Reported)
        });
        results.collect()
    }
}

impl Worker<'_> {
    fn compile(
        &mut self,
        Lowered { mut module, wishes }: Lowered,
        backend: &Backend,
    ) -> Option<Object> {
        let optimiser = backend.optimiser(&module);
        atomc_ir::optimise(&mut module, optimiser);
        self.timings.lap("optimise");
        let options = atomc_codegen::Options {
            native: wishes.native,
            debug: wishes.debug,
            ..backend.generator(&module)
        };
        let (sources, diagnostics) = (self.sources, &mut self.diagnostics);
        let object = atomc_codegen::compile(&wishes.name, &module, sources, &options, diagnostics);
        if backend.whole_program {
            // The process is about to end, which frees the memory quicker than `drop` would.
            std::mem::forget(module);
        }
        self.timings.lap("compile");
        object
    }
}

/// Objects whose IR becomes one module.
struct Group {
    /// Among the objects for the linker.
    position: usize,
    objects: Vec<Object>,
    parts: Vec<Lowered>,
}

impl Group {
    fn at(position: usize) -> Group {
        Group {
            position,
            objects: Vec::new(),
            parts: Vec::new(),
        }
    }
}

fn has_doubles(objects: &[Object], options: &LinkOptions) -> bool {
    let (mut names, mut seen) = (
        objects.iter().flat_map(Object::strong_exports),
        HashSet::new(),
    );
    !options.allows_duplicates && !names.all(|name| seen.insert(name))
}

/// Whether no library can use what the module defines. If a name is missing, every function must
/// stay, so that the linker reports each use.
fn is_whole_program(module: &Module, options: &LinkOptions) -> bool {
    let libraries = || options.libraries.iter();
    let mut names = module.declarations.names();
    let is_provided = |name: &str| {
        name.starts_with("__atomc_")
            || libraries().any(|it| it.defines(name))
            || library_provides(name)
    };
    !options.exports_all
        && !names.any(|(name, linkage, _)| linkage == Linkage::Export && options.wants(name))
        && module
            .used_imports()
            .into_iter()
            .map(plain_name)
            .all(is_provided)
}

/// A name that a file shares with others.
pub(super) struct Mention {
    pub name: Symbol,
    pub is_defined: bool,
    /// Its definition, or else its first use.
    span: Span,
}

pub(super) fn mentions(program: &Program) -> impl Iterator<Item = Mention> {
    let mention = |name: Option<Symbol>, definition: Option<Span>, first_use| {
        Some(Mention {
            name: name?,
            is_defined: definition.is_some(),
            span: definition.or(first_use)?,
        })
    };
    let functions = (program.functions.values())
        .filter(|it| it.linkage == tree::Linkage::External)
        .filter_map(move |it| {
            let definition = it.body.is_some().then_some(it.span);
            mention(Some(it.name), definition, it.first_use)
        });
    let globals = (program.globals.values())
        .filter(|it| it.linkage == tree::Linkage::External)
        .filter_map(move |it| mention(it.name, it.data.is_some().then_some(it.span), it.first_use));
    functions.chain(globals)
}
