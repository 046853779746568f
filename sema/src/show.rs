//! Names, types and expressions as a message mentions them: in the program's own words.

use atomc_diagnostics::{SourceMap, Span};
use atomc_lexer::{Interner, Symbol};

use crate::errors::{Shown, shorten};
use crate::rules::Rules;
use crate::tree::{PlaceId, PlaceKind, Program, ValueId, ValueKind};
use crate::types::{TypeId, TypeKind, Types};

/// A longer expression is pointed at, not quoted.
const LONGEST_QUOTE: usize = 48;

/// The checker and the warnings both word their messages with these.
pub(crate) trait Show {
    fn program(&self) -> &Program;
    fn sources(&self) -> &SourceMap;
    fn interner(&self) -> &Interner;
    fn rules(&self) -> Rules;

    fn types(&self) -> &Types {
        &self.program().types
    }

    fn type_of(&self, value: ValueId) -> TypeId {
        self.program()[value].ty
    }

    fn name(&self, symbol: Symbol) -> String {
        shorten(self.interner().name(symbol))
    }

    /// The source text, if it is short enough to quote.
    fn quote(&self, span: Span) -> Option<String> {
        let text = self.sources().text(span);
        let is_plain = |byte: &u8| !byte.is_ascii_control() && *byte != b'`';
        let fits = (1..=LONGEST_QUOTE).contains(&text.len()) && text.iter().all(is_plain);
        fits.then(|| String::from_utf8_lossy(text).into_owned())
    }

    fn type_text(&self, ty: TypeId) -> String {
        match self.types().pointee(ty) {
            Some(element) if !self.rules().has_pointers => format!("{}[]", self.type_text(element)),
            _ => shorten(&self.types().describe(ty, self.interner())),
        }
    }

    /// A type as it fits in a sentence: "an `int`", "an array of `char`".
    fn noun(&self, ty: TypeId) -> String {
        match self.types().kind(ty) {
            TypeKind::Void => "`void`".to_string(),
            TypeKind::Function(_) => "a function".to_string(),
            TypeKind::Array { element, .. } if ty != TypeId::VA_LIST => self.array_noun(element),
            TypeKind::Pointer(element) if !self.rules().has_pointers => self.array_noun(element),
            _ => {
                let text = self.type_text(ty);
                let takes_an = text.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O'])
                    || text.starts_with("uns");
                format!("{} `{text}`", if takes_an { "an" } else { "a" })
            }
        }
    }

    fn array_noun(&self, element: TypeId) -> String {
        format!("an array of `{}`", self.type_text(element))
    }

    fn show(&self, value: ValueId) -> Shown {
        let node = self.program()[value];
        let text = self.quote(node.span);
        let noun = match node.kind {
            ValueKind::Load(place) | ValueKind::Decay(place) => self.show_place(place).noun,
            ValueKind::Function(_) => "a function".to_string(),
            ValueKind::Integer(_) if self.is_character_literal(value) => "a character".to_string(),
            _ => self.noun(node.ty),
        };
        Shown {
            span: node.span,
            text,
            noun,
        }
    }

    fn show_place(&self, place: PlaceId) -> Shown {
        let node = self.program()[place];
        let noun = match (node.kind, self.types().pointee(node.ty)) {
            (PlaceKind::String(_), _) => "a string".to_string(),
            (PlaceKind::Local(local), Some(element))
                if self.program()[local].is_array_parameter =>
            {
                self.array_noun(element)
            }
            _ => self.noun(node.ty.unqualified()),
        };
        Shown {
            span: node.span,
            text: self.quote(node.span),
            noun,
        }
    }

    fn show_type(&self, ty: TypeId, span: Span) -> Shown {
        Shown {
            span,
            text: Some(self.type_text(ty)),
            noun: self.noun(ty),
        }
    }

    fn is_character_literal(&self, value: ValueId) -> bool {
        let text = self.sources().text(self.program()[value].span);
        match text {
            [b'\'', inside @ .., b'\''] => inside == b"\\'" || !inside.contains(&b'\''),
            _ => false,
        }
    }

    /// Whether the program wrote `value` as an array, though it is a pointer by now.
    fn is_array(&self, value: ValueId) -> bool {
        match self.program()[value].kind {
            ValueKind::Decay(_) => true,
            ValueKind::Load(place) if self.program().is_array_parameter(place) => true,
            _ => !self.rules().has_pointers && self.types().is_pointer(self.type_of(value)),
        }
    }

    /// Where the variable is declared, if `place` is just a variable or a field.
    fn declaration_of(&self, place: PlaceId) -> Span {
        self.users_own(match self.program()[place].kind {
            PlaceKind::Local(local) => self.program()[local].span,
            PlaceKind::Global(global) => self.program()[global].span,
            PlaceKind::Member { field, .. } => self.types()[field].span,
            _ => Span::NOWHERE,
        })
    }

    /// Where the variable that `value` reads is declared.
    fn origin_of(&self, value: ValueId) -> Span {
        match self.program()[value].kind {
            ValueKind::Load(place) | ValueKind::Decay(place) => self.declaration_of(place),
            ValueKind::Function(function) => self.users_own(self.program()[function].span),
            _ => Span::NOWHERE,
        }
    }

    /// The top of the file of `span`, unless that file includes `header` already.
    fn place_to_include(&self, header: &str, span: Span) -> Option<Span> {
        let sources = self.sources();
        let own = sources.file_of(span)?;
        let is_included = sources.files().any(|(_, file)| {
            file.name == header
                && file
                    .origin
                    .included_at()
                    .is_some_and(|at| sources.file_of(at) == Some(own))
        });
        let top = sources.file(own).start;
        (!is_included).then(|| Span::new(top, top))
    }

    /// Hides a place in a built-in header, which the user cannot open.
    fn users_own(&self, span: Span) -> Span {
        if self.sources().is_built_in(span) {
            Span::NOWHERE
        } else {
            span
        }
    }
}
