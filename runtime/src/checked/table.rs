//! Reads the table that the compiler writes for each unit: its source text, its sites, and which
//! line each piece of machine code comes from.

use core::ops::Deref;

pub use atomc_contract::site::{Notation, SiteKind};
pub use atomc_contract::table::Variable;
use atomc_contract::table::{
    self, Contents, FROM_MACRO, File, Function, InlinedCall, NOT_INLINED, Position, Run, Source,
    Span,
};

use super::memory;

unsafe extern "C" {
    static __atomc_units_start: Unit;
    static __atomc_units_end: Unit;
}

#[repr(transparent)]
pub struct Unit(table::Unit);

#[repr(transparent)]
pub struct Site(table::Site);

impl Deref for Site {
    type Target = table::Site;

    fn deref(&self) -> &table::Site {
        &self.0
    }
}

/// A stretch of a source file.
#[derive(Clone, Copy)]
pub struct Place {
    pub file_name: &'static [u8],
    pub file: &'static [u8],
    pub start: usize,
    pub end: usize,
}

/// What one function was doing. Inlining puts several of these in one frame of the machine.
#[derive(Clone, Copy)]
pub struct Activation {
    pub function: &'static [u8],
    /// The call or statement, of which only the start is known.
    pub place: Place,
    pub is_in_macro: bool,
}

impl Unit {
    pub fn of_code(address: usize) -> Option<&'static Unit> {
        let holds =
            |unit: &&Unit| address.wrapping_sub(unit.0.code as usize) < unit.0.code_size as usize;
        Unit::all().iter().find(holds)
    }

    /// Whether the address is in a function of the program's, rather than a stub or the library.
    pub fn is_in_function(address: usize) -> bool {
        Unit::of_code(address).is_some_and(|unit| unit.function_at(address as u32).is_some())
    }

    /// Visits what the code at `address` is doing, innermost first.
    pub fn activations(&self, address: u32, visit: &mut dyn FnMut(Activation)) {
        let Some(function) = self.function_at(address) else {
            return;
        };
        let positions: &[Position] = self.items(function.positions);
        let after =
            positions.partition_point(|it| it.code <= address - self.0.code - function.code);
        let start = Source {
            offset: function.offset,
            inlined: NOT_INLINED,
        };
        let mut source = after
            .checked_sub(1)
            .map_or(start, |index| positions[index].source);
        loop {
            let call: Option<&InlinedCall> = self
                .items(function.inlined_calls)
                .get(source.inlined as usize);
            let start = source.offset & !FROM_MACRO;
            if let Some(place) = self.place(Span { start, end: start }) {
                visit(Activation {
                    function: self.items(call.map_or(function.name, |call| call.callee)),
                    place,
                    is_in_macro: source.offset & FROM_MACRO != 0,
                });
            }
            let Some(call) = call else { return };
            source = call.source;
        }
    }

    fn all() -> &'static [Unit] {
        let (start, end) = (
            &raw const __atomc_units_start as usize,
            &raw const __atomc_units_end as usize,
        );
        memory::slice(start as u32, ((end - start) / size_of::<Unit>()) as u32)
    }

    fn of_site(address: u32) -> Option<&'static Unit> {
        Unit::all().iter().find(|unit| {
            let sites = unit.contents().sites;
            address.wrapping_sub(unit.0.table + sites.offset) < sites.count
        })
    }

    fn function_at(&self, address: u32) -> Option<&'static Function> {
        let functions: &[Function] = self.items(self.contents().functions);
        let offset = address - self.0.code;
        let function = functions[..functions.partition_point(|it| it.code <= offset)].last()?;
        (offset - function.code < function.code_size).then_some(function)
    }

    fn place(&self, span: Span) -> Option<Place> {
        let files: &[File] = self.items(self.contents().files);
        let file = files
            .iter()
            .find(|file| span.start.wrapping_sub(file.start) <= file.text.count)?;
        let start = (span.start - file.start) as usize;
        Some(Place {
            file_name: self.items(file.name),
            file: self.items(file.text),
            start,
            end: (span.end.wrapping_sub(file.start).min(file.text.count) as usize).max(start),
        })
    }

    fn contents(&self) -> Contents {
        memory::read(self.0.table)
    }

    fn items<T>(&self, run: Run) -> &'static [T] {
        memory::slice(self.0.table + run.offset, run.count)
    }
}

impl Site {
    /// The site at this address, if there is one and it describes an object.
    pub fn of_object(address: u32) -> Option<&'static Site> {
        Unit::of_site(address).filter(|_| address.is_multiple_of(4))?;
        let kinds = SiteKind::Global as u32..=SiteKind::Part as u32;
        kinds
            .contains(&memory::read(address))
            .then(|| &memory::slice(address, 1)[0])
    }

    pub fn address(&self) -> u32 {
        core::ptr::from_ref(self) as usize as u32
    }

    pub fn variables(&self) -> &'static [Variable] {
        memory::slice(
            self.address() + size_of::<Site>() as u32,
            self.variable_count,
        )
    }

    /// Where one of this site's spans is.
    pub fn place(&self, span: Span) -> Option<Place> {
        Unit::of_site(self.address())?.place(span)
    }

    pub fn text(&self, span: Span) -> &'static [u8] {
        self.place(span).map_or(b"", Place::text)
    }
}

impl Place {
    pub fn text(self) -> &'static [u8] {
        &self.file[self.start..self.end]
    }
}
