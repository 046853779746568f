//! Going to a definition and finding references, across the files of a program.
//!
//! Nothing says which files make a program, and a student's folder may hold fifty that each have a
//! `sum`. So two files are taken to mean the same thing only if they share a declaration of it,
//! through a header, or if one declares what the other, in the same folder, defines.

use std::rc::Rc;

use atomc_diagnostics::{Origin, Span};
use atomc_sema::index::Reach;
use gen_lsp_types::Location;

use crate::entity::{Entity, Meaning};
use crate::snapshot::Snapshot;
use crate::workspace::Workspace;

/// An entity as one file sees it.
pub(super) struct View {
    pub snapshot: Rc<Snapshot>,
    pub entity: Entity,
}

pub(super) fn definition(
    workspace: &Workspace,
    snapshot: &Rc<Snapshot>,
    offset: u32,
) -> Option<Location> {
    if let Some(header) = included_at(snapshot, offset) {
        return snapshot.location(header);
    }
    let mut views = vec![View::at(snapshot, offset)?];
    if views[0].reach() == Reach::Imported {
        views = views.remove(0).with_others(workspace);
    }
    let view = views
        .iter()
        .find(|it| it.reach() == Reach::Exported)
        .unwrap_or(&views[0]);
    view.snapshot.location(view.entity.home(&view.snapshot))
}

pub(super) fn references(
    workspace: &Workspace,
    snapshot: &Rc<Snapshot>,
    offset: u32,
    with_declarations: bool,
) -> Vec<Location> {
    let views = View::at(snapshot, offset).map(|it| it.with_others(workspace));
    locations(&views.unwrap_or_default(), with_declarations)
}

/// The mentions in all the views, in order and each once.
pub(super) fn locations(views: &[View], with_declarations: bool) -> Vec<Location> {
    let mut found = Vec::new();
    for View { snapshot, entity } in views {
        let wanted = entity
            .mentions
            .iter()
            .filter(|it| with_declarations || !it.is_declaration);
        found.extend(wanted.filter_map(|it| snapshot.location(it.span)));
    }
    found.sort_by_cached_key(|it| {
        (
            it.uri.0.clone(),
            it.range.start.line,
            it.range.start.character,
        )
    });
    found.dedup();
    found
}

/// The start of the header whose name, in an `#include`, is at `offset`.
fn included_at(snapshot: &Snapshot, offset: u32) -> Option<Span> {
    snapshot
        .sources
        .files()
        .find_map(|(_, file)| match file.origin {
            Origin::Included(name) | Origin::System(name)
                if (name.start..name.end).contains(&offset) =>
            {
                Some(Span::new(file.start, file.start))
            }
            _ => None,
        })
}

impl View {
    pub fn at(snapshot: &Rc<Snapshot>, offset: u32) -> Option<View> {
        let (entity, _) = Entity::at(snapshot, offset)?;
        Some(View {
            snapshot: Rc::clone(snapshot),
            entity,
        })
    }

    /// This view first, and then those that other files have of the same entity.
    pub fn with_others(self, workspace: &Workspace) -> Vec<View> {
        let is_here = |span| self.snapshot.is_in_main_file(span);
        let is_in_header =
            self.snapshot.is_header() || !self.entity.mentions.iter().all(|it| is_here(it.span));
        if !is_in_header && self.reach() == Reach::Private {
            return vec![self];
        }
        let mut candidates = Vec::new();
        for snapshot in workspace.others_with(&self.snapshot.path, &self.entity.spelling) {
            let entities = Entity::named(&snapshot, &self.entity.spelling).into_iter();
            candidates.extend(entities.map(|entity| View {
                snapshot: Rc::clone(&snapshot),
                entity,
            }));
        }
        // A user leads to the definition, and that to its other users.
        let (mut views, mut next) = (vec![self], 0);
        while next < views.len() {
            let declarations = views[next].declarations();
            let is_same = |other: &mut View| {
                other
                    .declarations()
                    .iter()
                    .any(|it| declarations.contains(it))
                    || other.supplies(&views[next])
                        && views.iter().all(|it| it.reach() != Reach::Exported)
                    || views[next].supplies(other)
            };
            let same: Vec<_> = candidates.extract_if(.., is_same).collect();
            views.extend(same);
            next += 1;
        }
        views
    }

    fn reach(&self) -> Reach {
        match self.entity.meaning {
            Meaning::Declared(id) => self.snapshot.analysis.reach(id),
            Meaning::Macro(_) => Reach::Private,
        }
    }

    fn declarations(&self) -> Vec<Location> {
        let declarations = self.entity.mentions.iter().filter(|it| it.is_declaration);
        declarations
            .filter_map(|it| self.snapshot.location(it.span))
            .collect()
    }

    /// Whether a linker could give this file's definition to `user`.
    fn supplies(&self, user: &View) -> bool {
        let has_main = |it: &View| it.snapshot.analysis.defines_main(&it.snapshot.interner);
        (self.reach(), user.reach()) == (Reach::Exported, Reach::Imported)
            && self.snapshot.path.parent() == user.snapshot.path.parent()
            && !(has_main(self) && has_main(user))
    }
}
