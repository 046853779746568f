//! Structs, unions and enums that are used without a definition.

use atomc_diagnostics::{Span, suggest};
use atomc_lexer::{Symbol, header_declaring, posix_names};
use atomc_parser::ast::{self, Name};

use crate::check::Checker;
use crate::errors;
use crate::scope::{Entity, NameSpace};
use crate::show::Show;
use crate::types::{EnumId, Enumeration, RecordId};

impl<'a> Checker<'a> {
    pub(in crate::check) fn is_record_defined_somewhere(&self, record: RecordId) -> bool {
        self.types()[record]
            .tag
            .is_some_and(|tag| self.sites().tags.contains_key(&tag))
    }

    /// Whether the file never defines this tag, but has a type of nearly or just that name.
    pub(in crate::check) fn is_misspelt_record(&self, record: RecordId) -> bool {
        let Some(tag) = self.types()[record]
            .tag
            .filter(|_| !self.is_record_defined_somewhere(record))
        else {
            return false;
        };
        self.reported.tags.contains(&tag)
            || self.typedef_named(tag).is_some()
            || self.similar_tag(tag).is_some()
    }

    /// Reports a use of a struct whose body is not known.
    pub(in crate::check) fn unknown_record(&mut self, record: RecordId, span: Span) {
        let record = &self.types()[record];
        let (keyword, mentioned) = (
            if record.is_union { "union" } else { "struct" },
            record.span,
        );
        let Some(symbol) = record.tag else { return };
        let is_defined = self.sites().tags.contains_key(&symbol);
        if self.sources.is_built_in(mentioned) && !is_defined {
            let name = self.name(record.alias.unwrap_or(symbol));
            return self.report(errors::opaque_library_type(&name, span));
        }
        self.unknown_tag(
            keyword,
            Name {
                symbol,
                span: if is_defined { span } else { mentioned },
            },
        );
    }

    pub(in crate::check) fn unknown_tag(&mut self, keyword: &str, tag: Name) {
        self.function.has_errors = true;
        if self.ast.lost_names.contains(&tag.symbol) || !self.reported.tags.insert(tag.symbol) {
            return;
        }
        if keyword == "enum" {
            self.excuse_later_enum(tag);
        }
        let text = self.name(tag.symbol);
        let full = format!("{keyword} {text}");
        let error = if let Some(&definition) = self.sites().tags.get(&tag.symbol) {
            let is_later =
                self.sources.resolve(definition).start > self.sources.resolve(tag.span).start;
            Some(errors::tag_not_visible(
                &full, tag.span, definition, is_later,
            ))
        } else if let Some(header) = header_declaring(&text).filter(|_| {
            let is_posix = || posix_names().any(|(name, _)| name == text);
            self.rules.has_library
                && (matches!(&*text, "tm" | "timespec" | "timeval") || is_posix())
        }) {
            self.missing_header(&full, tag.span, header)
        } else if let Some(typedef) = self.typedef_named(tag.symbol) {
            Some(errors::typedef_as_tag(keyword, &text, tag.span, typedef))
        } else if self.reported.forgotten_tags > 0 {
            self.reported.forgotten_tags -= 1;
            None
        } else {
            Some(errors::unknown_tag(
                keyword,
                &text,
                tag.span,
                self.similar_tag(tag.symbol),
            ))
        };
        error.into_iter().for_each(|error| self.report(error));
    }

    /// An enum that is defined too late is one mistake, whichever of its names are used. Returns
    /// where such an enum defines `name`.
    pub(super) fn excuse_later_enum(&mut self, name: Name) -> Option<Span> {
        let (ast, sources) = (self.ast, self.sources);
        let is_later =
            |it: &&ast::Enum| sources.resolve(it.span).start > sources.resolve(name.span).start;
        let mut later = ast
            .enums
            .values()
            .filter(is_later)
            .filter(|_| self.gives_hints());
        let (tag, enumerators, defined) = later.find_map(|it| {
            let enumerators = ast[it.enumerators?].iter().map(|it| it.name);
            let defined = enumerators
                .clone()
                .chain(it.tag)
                .find(|it| it.symbol == name.symbol)?;
            Some((it.tag, enumerators, defined.span))
        })?;
        self.reported
            .in_file
            .extend(enumerators.map(|it| it.symbol));
        self.reported.tags.extend(tag.map(|it| it.symbol));
        Some(defined)
    }

    /// Where a `typedef` gives this name to a struct that has another tag, or none.
    fn typedef_named(&self, symbol: Symbol) -> Option<Span> {
        let binding = self.scopes.find(symbol, NameSpace::Ordinary)?;
        let Entity::Typedef(ty) = binding.entity else {
            return None;
        };
        self.types().is_complete(ty).then_some(binding.span)
    }

    fn similar_tag(&self, symbol: Symbol) -> Option<&'a str> {
        let interner = self.interner;
        let defined = super::sites::tags(self.ast).map(|tag| interner.name(tag.symbol));
        self.gives_hints()
            .then(|| suggest::nearest(interner.name(symbol), defined))?
    }

    /// Reports a use of an enum whose enumerators are not known.
    pub(in crate::check) fn unknown_enum(&mut self, id: EnumId, span: Span) {
        let Enumeration {
            tag: Some(symbol),
            span: mentioned,
            ..
        } = self.types()[id]
        else {
            return;
        };
        let is_defined = self.sites().tags.contains_key(&symbol);
        let span = if is_defined { span } else { mentioned };
        self.unknown_tag("enum", Name { symbol, span });
    }
}
