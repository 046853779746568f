//! The preprocessor: a small language that rewrites the tokens before the parser sees them.
//!
//! One loop, in [`main_loop`], reads a file. A line that starts with `#` is a [`directive`], a name that is a
//! macro goes to [`expand`], and everything else goes straight to the output. When the
//! last file is read, [`finish`] makes the few changes that need the whole list.
//!
//! The editions of AtomC run through the same loop, and are told that `#` lines are C.

mod builtins;
mod calendar;
mod condition;
mod conditional;
mod define;
mod directive;
mod evaluator;
mod expand;
mod finish;
mod implicit;
mod include;
mod keywords;
mod library;
mod listing;
mod main_loop;
mod output;
mod pragma;
mod predefined;
mod reread;
mod search;
mod substitute;
mod surplus;
mod unused;

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use atomc_diagnostics::{Diagnostic, Diagnostics, FileId, SourceMap, Span, is_unmarked_utf16};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scan::{Joined, MAX_FAULTS, Scanned, Scanner};
use crate::{Dialect, Interner, Standard, Symbol, Token, TokenKind, errors};
use conditional::Guard;
use directive::FileState;
pub(crate) use keywords::NEW_KEYWORDS;

/// How deeply includes, macro arguments and the parentheses of `#if` may each nest.
pub const MAX_NESTING: usize = 256;
/// How many tokens the macros of one translation unit may produce and pass around in all.
pub const MAX_EXPANDED_TOKENS: usize = 8_000_000;

/// Reads a file for `#include`. [`io::ErrorKind::NotFound`] makes the search go on.
pub type Loader<'a> = dyn FnMut(&Path) -> io::Result<Vec<u8>> + 'a;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub dialect: Dialect,
    pub standard: Standard,
    /// The folders of `-iquote`, in which only `#include "…"` looks.
    pub quote_folders: Vec<PathBuf>,
    /// The folders of `-I`, in order.
    pub include_folders: Vec<PathBuf>,
    /// Those of them that `-isystem` names, whose headers count as the system's.
    pub library_folders: Vec<PathBuf>,
    /// Where the system keeps its headers, in order.
    pub system_folders: Vec<PathBuf>,
    /// Read the system's `<stdio.h>` and the like, even if the program includes no other header.
    pub prefers_system_headers: bool,
    /// Each `-D` and `-U`, in order.
    pub macros: Vec<MacroOption>,
    /// Seconds since 1970, for `__DATE__` and `__TIME__`.
    pub now: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MacroOption {
    /// `NAME`, `NAME=BODY` or `NAME(A,B)=BODY`.
    Define(String),
    Undefine(String),
}

/// One translation unit, ready for the parser.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    /// The last token, and no other, is [`TokenKind::End`].
    pub list: Vec<Token>,
    /// The user's files that were included, each once, in order.
    pub included: Vec<PathBuf>,
    /// The macros that the user's files define.
    pub macros: Vec<Symbol>,
    /// Whether a file could not be read or a limit was passed. Parsing the tokens would then
    /// report only what follows from that.
    pub incomplete: bool,
    /// Whether a built-in header was read where the system's might have declared more.
    pub has_short_headers: bool,
    /// The limit of `#pragma pack` at each `}` that has one, by the offset of its end.
    pub packing: FxHashMap<u32, u8>,
    pub standard: Standard,
}

/// Turns `file`, and all that it includes, into tokens. An `interner` serves one dialect.
pub fn preprocess(
    sources: &mut SourceMap,
    file: FileId,
    options: &Options,
    loader: &mut Loader<'_>,
    interner: &mut Interner,
    diagnostics: &mut Diagnostics,
) -> Tokens {
    let preprocessor = Preprocessor::new(sources, options, loader, interner, diagnostics);
    preprocessor.run(file).finish(file)
}

/// The program as text after preprocessing, for `-E`.
pub fn preprocess_to_text(
    sources: &mut SourceMap,
    file: FileId,
    options: &Options,
    loader: &mut Loader<'_>,
    interner: &mut Interner,
    diagnostics: &mut Diagnostics,
) -> Vec<u8> {
    let mut preprocessor = Preprocessor::new(sources, options, loader, interner, diagnostics);
    preprocessor.listing = Some(Vec::new());
    preprocessor.run(file).listing_text()
}

pub(crate) struct Preprocessor<'a> {
    sources: &'a mut SourceMap,
    options: &'a Options,
    loader: &'a mut Loader<'a>,
    interner: &'a mut Interner,
    diagnostics: &'a mut Diagnostics,
    dialect: Dialect,
    /// See [`Scanner::follows_edition`].
    pub follows_edition: bool,
    faults: usize,
    /// Words that were declared as names, and cannot be.
    bad_names: FxHashSet<Symbol>,

    output: Tokens,
    /// For `-E`, which takes the tokens as they are, in place of `output`.
    listing: Option<Vec<Scanned>>,
    /// What each symbol is as a keyword in this dialect; later symbols are names.
    keywords: Vec<TokenKind>,
    work_left: finish::WorkLeft,

    /// The macro that each symbol names.
    macros: Vec<Option<Rc<define::Macro>>>,
    /// What `#pragma push_macro` has saved, latest last.
    pushed_macros: FxHashMap<Symbol, Vec<Option<Rc<define::Macro>>>>,
    expanded_tokens: usize,
    argument_depth: usize,
    counter: u32,
    surpluses: Vec<surplus::Surplus>,
    packing: pragma::Packing,

    file: FileState,
    includes: include::Includes,
    libraries: Vec<library::Library>,
    headers: search::HeaderSet,
    identity: reread::Identity,
    /// How many literals had their values before this run, whose warnings it has yet to give.
    old_literals: usize,
}

impl<'a> Preprocessor<'a> {
    pub fn new(
        sources: &'a mut SourceMap,
        options: &'a Options,
        loader: &'a mut Loader<'a>,
        interner: &'a mut Interner,
        diagnostics: &'a mut Diagnostics,
    ) -> Preprocessor<'a> {
        Preprocessor {
            identity: reread::Identity::Own,
            old_literals: interner.literal_count(),
            headers: match options.prefers_system_headers {
                true => search::HeaderSet::System,
                false => search::HeaderSet::Undecided,
            },
            sources,
            options,
            loader,
            interner,
            diagnostics,
            dialect: options.dialect,
            follows_edition: false,
            faults: 0,
            bad_names: FxHashSet::default(),
            output: Tokens::default(),
            listing: None,
            keywords: options.dialect.keywords(options.standard),
            work_left: finish::WorkLeft::default(),
            macros: Vec::new(),
            pushed_macros: FxHashMap::default(),
            expanded_tokens: 0,
            argument_depth: 0,
            counter: 0,
            surpluses: Vec::new(),
            packing: pragma::Packing::default(),
            file: FileState::default(),
            includes: include::Includes::default(),
            libraries: Vec::new(),
        }
    }

    fn read_program(&mut self, file: FileId) {
        // Dense code has a token for every two bytes. Room that stays unused costs nothing.
        let length = self.sources.file(file).text.len();
        self.output.list.reserve(length / 2 + 256);
        if self.dialect.lexicon().has_preprocessor {
            self.predefine();
            self.define_identity();
        }
        self.read_saved_file(file, FileState::default());
    }

    /// Reads a file from the disk. Returns the macro that guards it, if one does.
    fn read_saved_file(&mut self, id: FileId, state: FileState) -> Option<Symbol> {
        let file = self.sources.file(id);
        let (text, start) = (Arc::clone(&file.text), file.start);
        if is_unmarked_utf16(&text) {
            self.give_up(errors::unmarked_utf16(&file.name));
        } else if is_binary(&text) {
            self.give_up(errors::not_text(&file.name));
        } else if self.charge_bytes(text.len(), Span::new(start, start)) {
            let length = self.length_before_nul(&text, start);
            return self.read_file(id, &text[..length], state);
        }
        None
    }

    /// Reads `text`, which is the file `id` or the first part of it.
    fn read_file(&mut self, id: FileId, text: &[u8], state: FileState) -> Option<Symbol> {
        let joined = Joined::new(text, self.dialect);
        let mut scanner = Scanner::new(&joined, self.sources.file(id).start, self.dialect);
        scanner.follows_edition = self.follows_edition;
        let outer = std::mem::replace(&mut self.file, state);
        self.file.guard = Guard::Awaited(self.emitted());
        self.read_tokens(&mut scanner);
        self.check_conditionals_closed();
        let inner = std::mem::replace(&mut self.file, outer);
        for fault in scanner.finish() {
            self.output.incomplete |= errors::swallows_file(&fault);
            self.report(fault);
        }
        inner.guard.of_whole_file(self.emitted())
    }

    /// How many tokens have been passed on so far.
    fn emitted(&self) -> usize {
        self.listing
            .as_ref()
            .map_or(self.output.list.len(), Vec::len)
    }

    /// By the editions' rules a zero byte ends the program.
    fn length_before_nul(&mut self, text: &[u8], start: u32) -> usize {
        let searched = if self.dialect.lexicon().ends_at_zero_byte {
            text
        } else {
            &[]
        };
        let Some(length) = memchr::memchr(0, searched) else {
            return text.len();
        };
        if text[length..].iter().any(u8::is_ascii_graphic) {
            let at = start + length as u32;
            self.report(errors::text_after_nul(Span::new(at, at + 1)));
        }
        length
    }

    fn report(&mut self, fault: Diagnostic) {
        if !fault.is_error() && self.sources.is_system(fault.span()) {
            return;
        }
        self.faults += 1;
        // However many warnings came before, an error must count.
        let is_first_error = fault.is_error() && !self.diagnostics.has_errors();
        if self.faults <= MAX_FAULTS || is_first_error {
            self.diagnostics.push(fault);
        }
    }

    /// Reports an error after which the rest of the program cannot be understood.
    fn give_up(&mut self, fault: Diagnostic) {
        if !self.output.incomplete {
            self.report(fault);
        }
        self.output.incomplete = true;
    }

    fn text_of(&self, token: Scanned) -> String {
        String::from_utf8_lossy(token.spelling(self.interner)).into_owned()
    }
}

/// Text has next to no control characters; programs, documents and pictures are full of them.
fn is_binary(text: &[u8]) -> bool {
    let sample = &text[..text.len().min(1024)];
    let is_control = |byte: &&u8| matches!(byte, 1..=8 | 14..=26 | 28..=31);
    sample.iter().filter(is_control).count() >= 8
}
