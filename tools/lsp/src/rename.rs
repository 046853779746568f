//! Renaming, which is refused if it would change what any name means.
//!
//! A new name can clash, hide another or be hidden. In place of a rule for each, the renamed
//! files are checked again, and every name must lead where it led before.

use std::collections::HashMap;
use std::rc::Rc;

use gen_lsp_types::{TextEdit, Uri, WorkspaceEdit};
use rustc_hash::FxHashMap;

use crate::macros;
use crate::navigation::{self, View};
use crate::snapshot::Snapshot;
use crate::workspace::Workspace;

pub(super) fn rename(
    workspace: &Workspace,
    snapshot: &Rc<Snapshot>,
    offset: u32,
    name: &str,
) -> Result<WorkspaceEdit, String> {
    let view = View::at(snapshot, offset).ok_or("there is no name here to change")?;
    let old = view.entity.spelling.clone();
    if snapshot.location(view.entity.home(snapshot)).is_none() {
        return Err(format!("`{old}` is built in, and cannot be renamed"));
    }
    if name != old {
        check_spelling(snapshot, name)?;
    }
    let views = view.with_others(workspace);
    let mut changes = HashMap::<Uri, Vec<TextEdit>>::new();
    for place in navigation::locations(&views, true) {
        let edit = TextEdit {
            range: place.range,
            new_text: name.to_owned(),
        };
        changes.entry(place.uri).or_default().push(edit);
    }
    if let Some(changed) = first_changed(workspace, &views, &changes) {
        let file = changed.path.file_name().unwrap_or_default().display();
        return Err(format!(
            "renaming `{old}` to `{name}` would change what a name means in {file}"
        ));
    }
    Ok(WorkspaceEdit {
        changes: Some(changes),
        ..WorkspaceEdit::default()
    })
}

fn check_spelling(snapshot: &Snapshot, name: &str) -> Result<(), String> {
    let starts_well = name.starts_with(|first: char| !first.is_ascii_digit());
    if !starts_well
        || !name
            .bytes()
            .all(|it| it.is_ascii_alphanumeric() || it == b'_')
    {
        Err("a name has only letters, digits and `_`, and no digit first".to_owned())
    } else if snapshot.keywords().any(|it| it == name) {
        Err(format!("`{name}` is a keyword"))
    } else if macros::all(snapshot)
        .iter()
        .any(|it| it.spelling(snapshot) == name)
    {
        Err(format!("`{name}` is a macro"))
    } else {
        Ok(())
    }
}

fn first_changed<'a>(
    workspace: &Workspace,
    views: &'a [View],
    changes: &HashMap<Uri, Vec<TextEdit>>,
) -> Option<&'a Snapshot> {
    let edited = |(uri, edits): (&Uri, &Vec<TextEdit>)| {
        let path = workspace.path(uri);
        let text = workspace
            .client
            .encoding
            .edited(&workspace.read(&path).ok()?, edits);
        Some((path, text))
    };
    let texts: Vec<_> = changes.iter().filter_map(edited).collect();
    let errors = |it: &Snapshot| it.diagnostics.iter().filter(|it| it.is_error()).count();
    views.iter().map(|it| &*it.snapshot).find(|before| {
        let after = Snapshot::take(workspace, &before.path, &texts);
        after.is_none_or(|after| {
            errors(&after) > errors(before) || bindings(&after) != bindings(before)
        })
    })
}

/// For each name in the user's files, the number of the first one that means the same.
fn bindings(snapshot: &Snapshot) -> Vec<usize> {
    let mut firsts = FxHashMap::default();
    let occurrences = snapshot.index().occurrences.iter();
    let own = occurrences.filter(|it| !snapshot.sources.is_built_in(it.span));
    own.enumerate()
        .map(|(number, it)| *firsts.entry(it.definition).or_insert(number))
        .collect()
}
