//! What a report says about a pointer and the object that it points to.

use core::fmt::{Arguments, Display, Formatter, Result};

use atomc_contract::memory_map::STACK_BOTTOM;

use super::text::Quoted;
use super::{Report, trace};
use crate::checked::narrow;
use crate::checked::record::{Origin, Pointer, Record};
use crate::checked::table::{Place, Site, SiteKind};

/// The arguments in a `va_list` count from here, since they do not stand in the call.
pub const IN_LIST: u32 = 1 << 20;
/// The position of a pointer that the function kept from an earlier call, as `strtok` does.
pub const KEPT: u32 = IN_LIST - 1;

/// How a report refers to a pointer.
#[derive(Clone, Copy)]
pub enum Name {
    Written(&'static [u8]),
    /// An argument, counted from 0, whose text is hidden in a macro.
    Argument(u32),
}

/// A pointer that was misused. It shows as the name of its object.
#[derive(Clone, Copy)]
pub struct Object {
    pub pointer: Pointer,
    pub name: Name,
    record: Record,
}

impl Object {
    pub fn new(pointer: Pointer, name: Name) -> Object {
        // A pointer that has strayed by gigabytes has carried into its tag.
        let tag = pointer.tag().wrapping_add(8) & !15;
        let record = Pointer(u64::from(tag) << 32).record();
        let record = if record.is_sound() {
            record
        } else {
            Record::NONE
        };
        Object {
            pointer,
            name,
            record,
        }
    }

    /// The same pointer, with the bounds of all its object rather than a part.
    pub fn whole(self) -> Object {
        Object {
            record: narrow::whole_of(self.record),
            ..self
        }
    }

    pub fn size(&self) -> u64 {
        self.record.size().into()
    }

    /// How far the pointer is from the start of the object.
    pub fn position(&self) -> i64 {
        self.pointer.0.wrapping_sub(self.record.pointer().0) as i64
    }

    pub fn origin(&self) -> Origin {
        self.record.origin()
    }

    pub fn is_dead(&self) -> bool {
        self.record.is_dead()
    }

    /// The size of an element, or 0 if the object is not known to be an array.
    pub fn stride(&self) -> u32 {
        self.site().map_or(0, |site| site.stride)
    }

    /// Starts the report if the pointer leads to no object.
    pub fn lost(&self, place: Option<Place>, context: Arguments) -> Option<Report> {
        let name = self.name;
        let start = |cause: Arguments| Some(Report::new(format_args!("{context}{cause}"), place));
        match self.origin() {
            _ if self.pointer.is_null() => start(format_args!("{name} is a null pointer")),
            _ if self.pointer.0 < STACK_BOTTOM.into() => start(format_args!(
                "{name} is no pointer to an object, but the number {}",
                self.pointer.0
            )),
            Origin::Integer | Origin::Wildcard => start(format_args!(
                "{name} was made from an integer, and points to no object"
            )),
            _ if self.record != Record::NONE => None,
            _ => start(format_args!("{name} points to no object")),
        }
    }

    /// Starts the report if the pointer's object is dead.
    pub fn dangling(&self, place: Option<Place>, context: Arguments) -> Option<Report> {
        let (name, whole) = (self.name, self.whole());
        let start = |cause: Arguments| Report::new(format_args!("{context}{cause}"), place);
        self.is_dead().then(|| match whole.origin() {
            Origin::Block(_) => start(format_args!(
                "use after free: {name} points to memory that was freed"
            )),
            Origin::Stream(_) => start(format_args!("{name} is a file that was closed")),
            _ => start(format_args!(
                "{name} points to {whole}, a local variable that no longer exists"
            )),
        })
    }

    /// Starts the report if the pointer is of no use for this access, wherever it lands.
    pub fn unusable(
        &self,
        is_write: bool,
        place: Option<Place>,
        context: Arguments,
    ) -> Option<Report> {
        let start = |cause: Arguments| Report::new(format_args!("{context}{cause}"), place);
        let (name, whole) = (self.name, self.whole());
        let kind = whole.site().map(|site| site.kind).filter(|_| is_write);
        self.lost(place, context)
            .or_else(|| self.dangling(place, context))
            .or_else(|| match (self.origin(), kind) {
                (Origin::Stream(_), _) => Some(start(format_args!(
                    "{name} is a file, whose inside only the library may use"
                ))),
                (_, Some(SiteKind::Literal)) => {
                    let mut report = start(format_args!(
                        "{name} points to a string literal, which cannot be changed"
                    ));
                    report.help(
                        "to get text that can be changed, declare an array: `char text[] = \"…\";`",
                    );
                    Some(report)
                }
                (_, Some(SiteKind::Constant)) => Some(start(format_args!(
                    "{name} points to {whole}, which is `const`"
                ))),
                _ => None,
            })
    }

    /// Says where the object came from, and where it ended.
    pub fn write_history(&self, report: &mut Report) {
        let whole = self.whole();
        if let Some(site) = self.site()
            && !self.is_dead()
            && site.kind != SiteKind::Literal
            && !matches!(self.name, Name::Written(text) if text.strip_prefix(b"&").unwrap_or(text) == site.text(site.subject))
        {
            report.note(format_args!("{} points into {self}", self.name));
        }
        if whole.record != self.record && !self.is_dead() {
            self.write_birth(report);
        }
        whole.write_birth(report);
        if whole.is_dead() {
            let place = trace::call_at(whole.record.ended_by().get()).map(|it| it.place);
            match whole.origin() {
                Origin::Block(_) => report.note_at(format_args!("it was freed"), place),
                Origin::Stream(_) => report.note_at(format_args!("it was closed"), place),
                _ => {}
            }
        }
    }

    fn write_birth(&self, report: &mut Report) {
        let place = |call| trace::call_at(call).map(|it| it.place);
        match (self.origin(), self.site()) {
            (Origin::Block(call), _) => {
                report.note_at(format_args!("the block was allocated"), place(call))
            }
            (Origin::Stream(call), _) => {
                report.note_at(format_args!("the file was opened"), place(call))
            }
            (_, Some(site)) if site.kind == SiteKind::Literal => {
                report.note_at(format_args!("the literal is"), site.place(site.span));
            }
            // A row has no declaration of its own.
            (_, Some(site))
                if site.kind == SiteKind::Part && site.text(site.declared).ends_with(b"]") => {}
            (_, Some(site)) => write_declaration(report, site),
            _ => {}
        }
    }

    fn site(&self) -> Option<&'static Site> {
        match self.origin() {
            Origin::Declared(site) => Site::of_object(site),
            _ => None,
        }
    }
}

pub fn write_declaration(report: &mut Report, site: &Site) {
    let name = Quoted(site.text(site.declared));
    report.note_at(
        format_args!("{name} is declared"),
        site.place(site.declared),
    );
}

impl Display for Object {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match (self.origin(), self.site()) {
            (_, Some(site)) if site.kind == SiteKind::Literal => out.write_str("a string literal"),
            (_, Some(site)) => Quoted(site.text(site.subject)).fmt(out),
            (Origin::Block(_), _) => write!(out, "the block that {} points to", self.name),
            _ => write!(out, "the object that {} points to", self.name),
        }
    }
}

impl Display for Name {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match *self {
            Name::Written(text) => Quoted(text).fmt(out),
            Name::Argument(KEPT) => out.write_str("the pointer kept from its last call"),
            Name::Argument(position @ IN_LIST..) => {
                write!(out, "argument {} of the `va_list`", position - IN_LIST + 1)
            }
            Name::Argument(position) => write!(out, "argument {}", position + 1),
        }
    }
}
