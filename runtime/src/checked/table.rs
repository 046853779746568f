//! Reads the table that the compiler writes for each unit: its sites, and which line each piece
//! of machine code comes from.

use core::ffi::CStr;
use core::ops::Deref;

use atomc_contract::report::{self, Call, Place};
pub use atomc_contract::site::SiteKind;
use atomc_contract::table::{
    self, Contents, FROM_MACRO, Fact, File, Function, InlinedCall, Kept, NOT_INLINED, Name,
    Position, Run, Source, Span, Variable,
};

use super::{memory, source};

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

/// What one function was doing. Inlining puts several of these in one frame of the machine.
#[derive(Clone, Copy)]
pub struct Activation {
    unit: &'static Unit,
    function: Name,
    offset: u32,
    inlined: u32,
}

impl Activation {
    /// A number that only the activations at the same place have.
    pub fn key(self) -> u64 {
        u64::from(self.unit.0.table) << 32 | u64::from(self.offset & !FROM_MACRO)
    }

    pub fn call(self) -> Call<'static> {
        let (unit, start) = (self.unit, self.offset & !FROM_MACRO);
        let name = unit.fact(unit.contents().callees, self.offset).unwrap_or(0);
        Call {
            function: unit.name(self.function),
            place: unit.place(Span {
                start,
                end: start,
                name,
            }),
        }
    }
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
    pub fn activations(&'static self, address: u32, visit: &mut dyn FnMut(Activation)) {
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
            if source.offset & !FROM_MACRO != 0 {
                visit(Activation {
                    unit: self,
                    function: call.map_or(function.name, |call| call.callee),
                    offset: source.offset,
                    inlined: source.inlined,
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

    fn place(&self, span: Span) -> Place<'static> {
        let contents = self.contents();
        let files: &[File] = self.items(contents.files);
        let Some(file) = files
            .iter()
            .find(|it| span.start.wrapping_sub(it.start) <= it.size)
        else {
            return Place::default();
        };
        let start = span.start - file.start;
        let end = span.end.wrapping_sub(file.start).min(file.size).max(start);
        let lines: &[u32] = self.items(file.lines);
        let line = lines.partition_point(|&it| it <= start);
        let file_name = self.items(file.name);
        let text = source::read(self.items(file.folder), file_name, file.fingerprint);
        Place {
            file_name,
            line: line as u32,
            column: (self.fact(contents.columns, span.start))
                .unwrap_or(start - lines[line - 1] + 1),
            name: self.name(span.name),
            source: text.map(|file| report::Source {
                file,
                start: start as usize,
                end: end as usize,
            }),
        }
    }

    fn fact(&self, facts: Run, offset: u32) -> Option<u32> {
        let facts: &[Fact] = self.items(facts);
        facts
            .iter()
            .find(|it| it.offset == offset)
            .map(|it| it.value)
    }

    fn name(&self, name: Name) -> &'static [u8] {
        match name {
            0 => b"",
            // SAFETY: each name in the table ends with a 0.
            _ => unsafe { CStr::from_ptr(memory::raw(self.0.table + name)) }.to_bytes(),
        }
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
        Site::at(address, SiteKind::Global, SiteKind::Part)
    }

    /// The site at this address, if there is one and its kind is among `first..=last`.
    pub fn at(address: u32, first: SiteKind, last: SiteKind) -> Option<&'static Site> {
        Unit::of_site(address).filter(|_| address.is_multiple_of(4))?;
        (first as u32..=last as u32)
            .contains(&memory::read(address))
            .then(|| &memory::slice(address, 1)[0])
    }

    /// Visits the sites whose variables are kept while the code at `address` runs, innermost
    /// first, each with the distance of its variables below the frame pointer.
    pub fn kept_at(address: usize, visit: &mut dyn FnMut(&'static Site, u32)) -> Option<()> {
        let unit = Unit::of_code(address)?;
        let all: &[Kept] = unit.items(unit.function_at(address as u32)?.kept);
        unit.activations(address as u32, &mut |here| {
            for kept in all.iter().filter(|it| it.inlined == here.inlined) {
                let site: &Site = &memory::slice(unit.0.table + kept.site, 1)[0];
                if (site.span.start..site.span.end).contains(&(here.offset & !FROM_MACRO)) {
                    visit(site, kept.below);
                }
            }
        });
        Some(())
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

    pub fn has_declaration_of(&self, other: &Site) -> bool {
        let [own, others] = [self, other].map(|it| {
            (
                Unit::of_site(it.address()).map(|unit| unit.0.table),
                it.declared.start,
            )
        });
        own == others && self.declared.start != self.declared.end
    }

    /// Where one of this site's spans is.
    pub fn place(&self, span: Span) -> Place<'static> {
        Unit::of_site(self.address()).map_or(Place::default(), |unit| unit.place(span))
    }

    pub fn describe(&self) -> report::Site<'static> {
        report::Site {
            kind: self.kind,
            span: self.place(self.span),
            subject: self.place(self.subject),
            declared: self.place(self.declared),
            number: self.number,
            stride: self.stride,
        }
    }
}
