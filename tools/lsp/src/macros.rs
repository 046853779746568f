//! The macros of a snapshot, which are gone before the checker makes its index.

use atomc_diagnostics::Span;
use atomc_lexer::WordKind;

use crate::snapshot::Snapshot;

/// One `#define`.
#[derive(Clone, Copy)]
pub(super) struct Macro {
    pub name: Span,
    /// From the `#` to the end of the body.
    pub extent: Span,
}

/// Those of every file, the built-in headers included.
pub(super) fn all(snapshot: &Snapshot) -> Vec<Macro> {
    let mut macros = Vec::new();
    for (_, file) in snapshot.sources.files() {
        let words: Vec<_> = snapshot
            .words(file)
            .filter(|it| it.kind != WordKind::Comment)
            .collect();
        // In a body, `#` is an operator. A new directive is the first thing on its line.
        let starts_directive = |span| snapshot.sources.starts_line(span);
        for line in words
            .chunk_by(|_, next| next.is_directive && !(next.is("#") && starts_directive(next.span)))
        {
            if let [hash, define, name, ..] = line
                && hash.is("#")
                && define.is("define")
                && name.kind == WordKind::Name
            {
                let extent = hash.span.to(line[line.len() - 1].span);
                macros.push(Macro {
                    name: name.span,
                    extent,
                });
            }
        }
    }
    macros
}

impl Macro {
    pub fn spelling(self, snapshot: &Snapshot) -> String {
        String::from_utf8_lossy(snapshot.sources.text(self.name)).into_owned()
    }

    pub fn text(self, snapshot: &Snapshot) -> String {
        String::from_utf8_lossy(snapshot.sources.text(self.extent)).into_owned()
    }

    /// `None` for a macro that is used without parentheses.
    pub fn parameters(self, snapshot: &Snapshot) -> Option<Vec<String>> {
        let rest = snapshot
            .sources
            .text(Span::new(self.name.end, self.extent.end));
        let rest = String::from_utf8_lossy(rest);
        let (list, _) = rest.strip_prefix('(')?.split_once(')')?;
        let names = list.split(',').map(str::trim).filter(|it| !it.is_empty());
        Some(names.map(str::to_owned).collect())
    }
}
