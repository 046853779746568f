//! `#include`: reads a header in place (C11 6.10.2). [`super::search`] finds it.

use std::path::{Path, PathBuf};

use atomc_diagnostics::{MAX_SOURCE_BYTES, Origin, Span, decode, suggest};
use rustc_hash::{FxHashMap, FxHashSet};

use super::directive::FileState;
use super::search::{Found, Request, SavedHeader, normalised};
use super::{MAX_NESTING, Preprocessor};
use crate::scan::{Scanned, Scanner};
use crate::{HEADERS, Header, Symbol, absent, errors, posix_names};

/// Even an empty file counts this much against the limit, as opening it takes time.
const LEAST_FILE_BYTES: usize = 1024;

#[derive(Default)]
pub(super) struct Includes {
    depth: usize,
    bytes: usize,
    /// The files that said `#pragma once`.
    once: FxHashSet<PathBuf>,
    /// The macro that guards each file, where one does.
    guards: FxHashMap<PathBuf, Symbol>,
    listed: FxHashSet<PathBuf>,
    /// The stretches of the output that come from the system's headers.
    pub system_text: Vec<std::ops::Range<usize>>,
}

impl Preprocessor<'_> {
    pub(super) fn include(&mut self, directive: Span, is_next: bool, scanner: &mut Scanner) {
        let Some(request) = self.request(directive, scanner) else {
            return;
        };
        if self.file.is_among_arguments {
            return self.give_up(errors::include_among_arguments(directive));
        }
        if self.includes.depth == MAX_NESTING {
            return self.give_up(errors::includes_too_deep(request.span));
        }
        self.includes.depth += 1;
        match self.search(&request, is_next) {
            Some(Found::Saved(header)) => self.include_file(header, request.span),
            Some(Found::BuiltIn(header)) => {
                self.output.has_short_headers |= self.keeps_short_maths(header);
                self.include_built_in(header, request.span)
            }
            None => self.recover_missing(&request),
        }
        self.includes.depth -= 1;
    }

    pub(super) fn has_include(
        &mut self,
        tokens: &[Scanned],
        is_next: bool,
        span: Span,
    ) -> Option<bool> {
        let request = self.request_from_tokens(tokens, span)?;
        Some(self.search(&request, is_next).is_some())
    }

    pub(super) fn include_only_once(&mut self, span: Span) {
        self.includes.once.insert(normalised(self.path_of(span)));
    }

    /// Whether reading the file once more would add nothing.
    pub(super) fn is_already_included(&self, identity: &Path) -> bool {
        let guard = self.includes.guards.get(identity);
        guard.is_some_and(|&it| self.is_defined(it)) || self.includes.once.contains(identity)
    }

    /// A file's name is not made of tokens: `\` and `//` mean nothing special in it.
    fn request(&mut self, directive: Span, scanner: &mut Scanner) -> Option<Request> {
        let line = scanner.rest_of_line();
        let written = line.trim_ascii_start();
        scanner.advance(line.len() - written.len());
        let (closing, is_quoted) = match written.first() {
            Some(b'<') => (b'>', false),
            Some(b'"') => (b'"', true),
            _ => return self.computed_request(directive, scanner),
        };
        let length = memchr::memchr(closing, &written[1..]);
        let is_name = |byte: &&u8| !b" \t>\";".contains(byte);
        let name = &written[1..=length.unwrap_or(written[1..].iter().take_while(is_name).count())];
        let span = scanner.advance(length.map_or(1 + name.len(), |length| length + 2));
        if length.is_none() {
            self.report(errors::unclosed_header_name(closing as char, span.after()));
        } else {
            let extra = self.line(scanner);
            self.refuse_extra("include", &extra);
        }
        let name = String::from_utf8_lossy(name).into_owned();
        Some(Request {
            name,
            is_quoted,
            span,
        })
    }

    /// The name may come from a macro.
    fn computed_request(&mut self, directive: Span, scanner: &mut Scanner) -> Option<Request> {
        let line = self.line(scanner);
        let span = (line.first().zip(line.last())).map_or(directive.after(), |(first, last)| {
            first.span().to(last.span())
        });
        let tokens = self.expand_list(&line);
        let request = self.request_from_tokens(&tokens, span);
        if request.is_some() {
            return request;
        }
        let written: String = tokens.iter().map(|token| self.text_of(*token)).collect();
        let name = written.trim_matches(['(', ')', '[', ']', '{', '}', '\'', '>', ';']);
        match Header::named(name) {
            _ if tokens.iter().any(|it| it.is_reported_error()) => {
                self.output.incomplete = true;
            }
            Some(header) => {
                self.report(errors::header_without_brackets(Some(name), span));
                self.include_meant(header.name, span);
            }
            None => self.give_up(errors::header_without_brackets(None, span)),
        }
        None
    }

    fn request_from_tokens(&self, tokens: &[Scanned], span: Span) -> Option<Request> {
        let written: String = tokens.iter().map(|token| self.text_of(*token)).collect();
        let is_quoted = tokens.len() == 1;
        let (opening, closing) = if is_quoted { ('"', '"') } else { ('<', '>') };
        let name = written
            .strip_prefix(opening)?
            .strip_suffix(closing)?
            .to_string();
        Some(Request {
            name,
            is_quoted,
            span,
        })
    }

    fn include_file(&mut self, header: SavedHeader, span: Span) {
        let text = match header.bytes {
            None => return,
            Some(Ok(saved)) => decode(saved).text,
            Some(Err(error)) => {
                return self.give_up(errors::unreadable_header(&header.path, &error, span));
            }
        };
        if text.len() > MAX_SOURCE_BYTES {
            return self.give_up(errors::too_much_source(span));
        }
        if header.is_system && !self.choose_system_headers() {
            return;
        }
        let (name, identity) = (header.path.to_string_lossy().into_owned(), header.identity);
        let origin = match header.is_system {
            true => Origin::System(span),
            false => Origin::Included(span),
        };
        if !header.is_system && self.includes.listed.insert(identity.clone()) {
            self.output.included.push(header.path);
        }
        let file = self.sources.add_file_from(origin, name, text.into());
        let state = FileState {
            is_system: header.is_system,
            next_folder: header.next_folder,
            ..FileState::default()
        };
        let first = self.output.list.len();
        let guard = match header.is_system {
            true => self.as_ourselves(|this| this.read_saved_file(file, state)),
            false => self.read_saved_file(file, state),
        };
        if let Some(guard) = guard {
            self.includes.guards.insert(identity, guard);
        }
        if header.is_system && !self.file.is_system {
            (self.includes.system_text).push(first..self.output.list.len());
        }
        if let Some(ours) = header.completed_by {
            self.include_built_in(ours, span);
        }
    }

    /// Says what is wrong with the name and, if the header that was meant is known, reads that.
    fn recover_missing(&mut self, request: &Request) {
        let Request { name, span, .. } = request;
        if let Some(absent) = absent::header(name) {
            let fault = errors::absent_header(name, absent.reason, absent.advice, *span);
            let Some(stand_in) = absent.stand_in else {
                return self.give_up(fault);
            };
            self.report(fault);
            return self.read_own_text(&format!("<{name}>"), stand_in, *span);
        }
        for name in [name.clone(), name.to_lowercase(), format!("{name}.h")] {
            let quoted = Request {
                name,
                is_quoted: true,
                span: *span,
            };
            if let Some(Found::Saved(header)) = self.search(&quoted, false) {
                let meant = match header.is_system {
                    true => format!("<{}>", quoted.name),
                    false => format!("\"{}\"", quoted.name),
                };
                self.report(errors::misspelt_header(&request.name, &meant, true, *span));
                return self.include_file(header, *span);
            }
        }
        match nearest_header(name, request.is_quoted) {
            Some(header) => {
                self.report(errors::misspelt_header(
                    name,
                    &format!("<{header}>"),
                    !request.is_quoted,
                    *span,
                ));
                self.include_meant(&header, *span);
            }
            None => self.give_up(errors::missing_header(name, request.is_quoted, *span)),
        }
    }

    /// Reads the standard header that a faulty `#include` was meant to name.
    fn include_meant(&mut self, name: &str, span: Span) {
        let request = Request {
            name: name.to_owned(),
            is_quoted: false,
            span,
        };
        match self.search(&request, false) {
            Some(Found::Saved(saved)) => self.include_file(saved, span),
            Some(Found::BuiltIn(header)) => self.include_built_in(header, span),
            None => self.output.incomplete = true,
        }
    }

    /// Counts text against the limit, since a few files can include each other 2ⁿ times.
    pub(super) fn charge_bytes(&mut self, length: usize, span: Span) -> bool {
        let is_included = self.includes.depth > 0;
        self.includes.bytes += length.max(if is_included { LEAST_FILE_BYTES } else { 0 });
        if self.includes.bytes > MAX_SOURCE_BYTES {
            self.give_up(errors::too_much_source(span));
        }
        !self.output.incomplete
    }

    pub(super) fn path_of(&self, span: Span) -> &Path {
        let file = self.sources.file_of(span);
        Path::new(file.map_or("", |file| &self.sources.file(file).name))
    }
}

/// In quotes, `"list.h"` is a lost file of the user's, so only a very near name is offered.
fn nearest_header(typed: &str, is_quoted: bool) -> Option<String> {
    let lower = typed.trim().to_lowercase();
    let stem = lower.split(['.', ',', ' ']).next()?;
    let stems = || {
        let built_in = HEADERS.iter().map(|header| header.name);
        let all = built_in.chain(posix_names().map(|(_, header)| header));
        all.map(|name| name.trim_end_matches(".h"))
    };
    // C++ spells `stdio.h` as `cstdio`.
    let exact = stems().find(|&it| it == stem || stem.strip_prefix('c') == Some(it) && !is_quoted);
    let near = || {
        suggest::nearest(
            stem,
            stems().filter(|it| !is_quoted || it.starts_with("std")),
        )
    };
    Some(format!("{}.h", exact.or_else(near)?)).filter(|meant| meant != typed)
}
