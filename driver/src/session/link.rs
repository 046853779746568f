//! From all the files of a program to something that runs.

use std::path::PathBuf;

use atomc_codegen::{Image, Object};
use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_pipeline::Unit;
use atomc_sema::tree::Linkage;
use atomc_sema::{Linking, Program};
use rustc_hash::FxHashSet;

use super::{Backend, Inputs, Session};
use crate::errors;
use crate::status::{Failure, Outcome};

impl Session<'_> {
    /// The front end for every source, and the checks across them.
    pub(crate) fn analyse_program(&mut self, inputs: &Inputs) -> Outcome<Vec<Unit>> {
        let mut units = self.front_ends(&inputs.sources)?;
        self.check_program(&mut units, inputs);
        self.show_diagnostics()?;
        Ok(units)
    }

    /// Looks across the files for names that are defined twice, or never.
    pub(crate) fn check_program(&mut self, units: &mut [Unit], inputs: &Inputs) {
        let linking = Linking {
            needs_main: !units.is_empty() && !inputs.provide("main"),
            is_provided: &|name| inputs.provide(name),
        };
        self.compilation.check_program(units, linking);
    }

    /// The back end for every unit, and then our own linker.
    pub(crate) fn link(
        &mut self,
        units: Vec<Unit>,
        inputs: Inputs,
        mut backend: Backend,
    ) -> Outcome<Image> {
        backend.whole_program =
            units.len() == 1 && inputs.objects.is_empty() && inputs.members.is_empty();
        let mut objects = self.all_objects(units, inputs.objects, &backend)?;
        let mut members = inputs.members;
        while let Some(index) = needed_member(&objects, &members) {
            objects.push(members.remove(index).1);
        }
        let image = atomc_codegen::link(
            objects,
            &mut self.compilation.sources,
            &mut self.compilation.diagnostics,
        );
        self.lap("link");
        self.show_diagnostics()?;
        image.ok_or(Failure::Reported)
    }

    /// The same with the system's linker, which `foreign` needs. Gives the executable's bytes.
    pub(crate) fn link_with_system(
        &mut self,
        foreign: &str,
        units: Vec<Unit>,
        mut inputs: Inputs,
        backend: Backend,
    ) -> Outcome<Vec<u8>> {
        let sources = inputs.sources.iter().filter(|_| backend.lowering.checked);
        let objects = inputs.objects.iter().chain(&inputs.members);
        let objects = objects.filter_map(|(path, object)| object.is_checked().then_some(path));
        if let Some(checked) = sources.chain(objects).next() {
            return Err(errors::checked_with_foreign(checked, foreign).into());
        }
        inputs.members.dedup_by(|(a, _), (b, _)| a == b);
        inputs
            .foreign
            .files
            .extend(inputs.members.into_iter().map(|(archive, _)| archive));
        let objects = self.all_objects(units, inputs.objects, &backend)?;
        let executable = inputs.foreign.link(objects, backend.target)?;
        self.lap("link");
        Ok(executable)
    }

    /// The back end, and with it the source lines that the linker may want to show.
    pub(crate) fn object(&mut self, unit: Unit, backend: &Backend) -> Outcome<Object> {
        let mut mentions = Vec::from_iter(unit.analysis.program().into_iter().flat_map(mentions));
        // With no other object, a name can be neither doubled nor left to one.
        mentions.retain(|it| !(it.is_defined && backend.whole_program));
        let mut object = self.back_end(unit, backend)?;
        for Mention { name, span, .. } in mentions {
            object.remember(
                self.compilation.interner.name(name).to_owned(),
                span,
                &self.compilation.sources,
            );
        }
        Ok(object)
    }

    fn all_objects(
        &mut self,
        units: Vec<Unit>,
        given: Vec<(PathBuf, Object)>,
        backend: &Backend,
    ) -> Outcome<Vec<Object>> {
        let compiled = units.into_iter().map(|unit| self.object(unit, backend));
        compiled
            .chain(given.into_iter().map(|(_, object)| Ok(object)))
            .collect()
    }
}

/// A name that a file shares with others.
struct Mention {
    name: Symbol,
    is_defined: bool,
    /// Its definition, or else its first use.
    span: Span,
}

fn mentions(program: &Program) -> impl Iterator<Item = Mention> {
    let mention = |name: Option<Symbol>, definition: Option<Span>, first_use| {
        Some(Mention {
            name: name?,
            is_defined: definition.is_some(),
            span: definition.or(first_use)?,
        })
    };
    let functions = (program.functions.values())
        .filter(|it| it.linkage == Linkage::External)
        .filter_map(move |it| {
            let definition = it.body.is_some().then_some(it.span);
            mention(Some(it.name), definition, it.first_use)
        });
    let globals = (program.globals.values())
        .filter(|it| it.linkage == Linkage::External)
        .filter_map(move |it| mention(it.name, it.data.is_some().then_some(it.span), it.first_use));
    functions.chain(globals)
}

/// A member of an archive is linked only if it defines a name that is still missing.
fn needed_member(objects: &[Object], members: &[(PathBuf, Object)]) -> Option<usize> {
    members.first()?;
    let mut missing: FxHashSet<&str> = objects.iter().flat_map(Object::imports).collect();
    missing.insert("main");
    for name in objects.iter().flat_map(Object::exports) {
        missing.remove(name);
    }
    members
        .iter()
        .position(|(_, member)| member.exports().any(|name| missing.contains(name)))
}
