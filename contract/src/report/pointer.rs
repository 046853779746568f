//! What a report says about a pointer and the object that it points to.

use core::fmt::{Arguments, Display, Formatter, Result, from_fn};

use super::{Chain, Place, Report, Site};
use crate::site::SiteKind;

/// A pointer that was misused.
#[derive(Clone, Copy)]
pub struct Pointer<'a> {
    pub name: Name<'a>,
    pub object: Object<'a>,
    /// All of the object, if the pointer may reach only one of its fields or rows.
    pub whole: Option<Object<'a>>,
}

/// How a report refers to a pointer.
#[derive(Clone, Copy)]
pub enum Name<'a> {
    Written(Place<'a>),
    /// An argument, counted from 0, whose text is not known.
    Argument(u32),
    /// An argument in a `va_list`, counted from 0.
    InList(u32),
    /// The function kept it from an earlier call, as `strtok` does.
    Kept,
}

#[derive(Clone, Copy)]
pub struct Object<'a> {
    pub origin: Origin<'a>,
    pub size: u64,
    /// How far the pointer is from the start of the object.
    pub position: i64,
    pub is_dead: bool,
}

#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "there is no heap to box it on")]
pub enum Origin<'a> {
    Declared(Site<'a>),
    /// Where it was allocated, and where it was freed.
    Block(Chain<'a>, Chain<'a>),
    /// Where it was opened, and where it was closed.
    Stream(Place<'a>, Place<'a>),
    /// Memory of the library's.
    Lent,

    // The rest are no objects.
    /// A number that is too small to be an address. The null pointer is 0.
    Number(u64),
    /// Any other integer that was cast to a pointer.
    Integer,
    Unknown,
}

impl<'a> Pointer<'a> {
    pub(super) fn whole(&self) -> &Object<'a> {
        self.whole.as_ref().unwrap_or(&self.object)
    }

    pub(super) fn object_name(&self) -> impl Display {
        self.object.name(&self.name)
    }

    pub(super) fn whole_name(&self) -> impl Display {
        self.whole().name(&self.name)
    }
}

impl<'a> Object<'a> {
    pub(super) fn site(&self) -> Option<&Site<'a>> {
        match &self.origin {
            Origin::Declared(site) => Some(site),
            _ => None,
        }
    }

    fn name(&self, pointer: &Name) -> impl Display {
        from_fn(move |out| match &self.origin {
            Origin::Declared(site) if site.kind == SiteKind::Literal => {
                out.write_str("a string literal")
            }
            Origin::Declared(site) => site.subject.expression().fmt(out),
            Origin::Block(..) => write!(out, "the block that {pointer} points to"),
            _ => write!(out, "the object that {pointer} points to"),
        })
    }
}

// Each of the first three functions writes a cause if it applies, and says whether it did.
impl Report<'_> {
    /// The pointer leads to no object.
    pub(super) fn lost(&mut self, pointer: &Pointer, place: Place, context: Arguments) -> bool {
        let name = &pointer.name;
        let mut cause = |cause: Arguments| self.cause(format_args!("{context}{cause}"), place);
        match pointer.object.origin {
            Origin::Number(0) => cause(format_args!("{name} is a null pointer")),
            Origin::Number(number) => cause(format_args!(
                "{name} is no pointer to an object, but the number {number}"
            )),
            Origin::Integer => cause(format_args!(
                "{name} was made from an integer, and points to no object"
            )),
            Origin::Unknown => cause(format_args!("{name} points to no object")),
            _ => return false,
        }
        true
    }

    /// The pointer's object is dead.
    pub(super) fn dangling(&mut self, pointer: &Pointer, place: Place, context: Arguments) -> bool {
        let (name, whole) = (&pointer.name, pointer.whole_name());
        let mut cause = |cause: Arguments| self.cause(format_args!("{context}{cause}"), place);
        match pointer.whole().origin {
            _ if !pointer.object.is_dead => return false,
            Origin::Block(..) => cause(format_args!(
                "use after free: {name} points to memory that was freed"
            )),
            Origin::Stream(..) => cause(format_args!("{name} is a file that was closed")),
            Origin::Lent => cause(format_args!("{name} points to memory that was unmapped")),
            _ => cause(format_args!(
                "{name} points to {whole}, a local variable that no longer exists"
            )),
        }
        true
    }

    /// The pointer is of no use for this access, wherever it lands.
    pub(super) fn unusable(
        &mut self,
        pointer: &Pointer,
        is_write: bool,
        place: Place,
        context: Arguments,
    ) -> bool {
        if self.lost(pointer, place, context) || self.dangling(pointer, place, context) {
            return true;
        }
        let (name, whole) = (&pointer.name, pointer.whole_name());
        let mut cause = |cause: Arguments| self.cause(format_args!("{context}{cause}"), place);
        match &pointer.whole().origin {
            Origin::Stream(..) => cause(format_args!(
                "{name} is a file, whose inside only the library may use"
            )),
            Origin::Declared(site) if is_write && site.kind == SiteKind::Literal => {
                cause(format_args!(
                    "{name} points to a string literal, which cannot be changed"
                ));
                self.help(
                    "to get text that can be changed, declare an array: `char text[] = \"…\";`",
                );
            }
            Origin::Declared(site) if is_write && site.kind == SiteKind::Constant => {
                cause(format_args!("{name} points to {whole}, which is `const`"))
            }
            _ => return false,
        }
        true
    }

    /// Says where the object came from, and where it ended.
    pub(super) fn history(&mut self, pointer: &Pointer) {
        let (object, whole) = (&pointer.object, pointer.whole());
        if let Some(site) = object.site().filter(|_| !object.is_dead) {
            let is_its_name =
                |text: &[u8]| text.strip_prefix(b"&").unwrap_or(text) == site.subject.spelling();
            if site.kind != SiteKind::Literal
                && !matches!(pointer.name, Name::Written(it) if is_its_name(it.spelling()))
            {
                let (name, object) = (&pointer.name, pointer.object_name());
                self.note(format_args!("{name} points into {object}"));
            }
            if pointer.whole.is_some() {
                self.creation(object);
            }
        }
        self.creation(whole);
        match whole.origin {
            Origin::Block(_, end) => self.note_chain(format_args!("it was freed"), &end),
            Origin::Stream(_, end) => self.note_at(format_args!("it was closed"), end),
            _ => {}
        }
    }

    fn creation(&mut self, object: &Object) {
        match &object.origin {
            Origin::Block(at, _) => self.note_chain(format_args!("the block was allocated"), at),
            Origin::Stream(at, _) => self.note_at(format_args!("the file was opened"), *at),
            Origin::Declared(site) if site.kind == SiteKind::Literal => {
                self.note_at(format_args!("the literal is"), site.span);
            }
            // A row has no declaration of its own.
            Origin::Declared(site) if site.kind == SiteKind::Part && !site.declared.is_name() => {}
            Origin::Declared(site) => self.declaration(site),
            _ => {}
        }
    }
}

impl Display for Name<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Name::Written(place) => place.expression().fmt(out),
            Name::Argument(position) => write!(out, "argument {}", position + 1),
            Name::InList(position) => write!(out, "argument {} of the `va_list`", position + 1),
            Name::Kept => out.write_str("the pointer kept from its last call"),
        }
    }
}
