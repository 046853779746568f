//! Reports a check that failed in compiled code.

use core::ffi::{c_char, c_int};
use core::fmt::Arguments;

use atomc_contract::site::MOST_FAULT_VALUES;

use super::object::{Name, Object, write_declaration};
use super::text::{Count, Escaped, Quoted};
use super::{Report, Trace};

use crate::checked::record::Pointer;
use crate::checked::table::{Notation, Site, SiteKind, Variable};

unsafe extern "C" {
    fn snprintf(buffer: *mut u8, size: usize, format: *const c_char, ...) -> c_int;
}

/// The site says how many of the values were really passed, and how wide each is.
#[unsafe(export_name = "__atomc_fault")]
extern "C" fn fault(site: &Site, a: u64, b: u64, c: u64, d: u64, e: u64) -> ! {
    let values: [u64; MOST_FAULT_VALUES] = [a, b, c, d, e];
    let object = Object::new(Pointer(a), Name::Written(site.text(site.subject)));
    let mut report = match site.kind {
        SiteKind::Read | SiteKind::Write => bad_access(site, &object, b as i64),
        _ => cause(site, a as i64, b),
    };
    let variables = site.variables();
    for (index, variable) in variables.iter().enumerate() {
        let name = site.text(variable.name);
        if variables[..index]
            .iter()
            .all(|earlier| site.text(earlier.name) != name)
        {
            write_variable(
                &mut report,
                Quoted(name),
                variable,
                values[variable.position as usize],
            );
        }
    }
    match site.kind {
        SiteKind::Read | SiteKind::Write | SiteKind::UnsetThroughPointer => {
            object.write_history(&mut report)
        }
        SiteKind::NoResult => report.note_at(
            format_args!("it reached its end"),
            site.place(site.declared),
        ),
        _ => write_declaration(&mut report, site),
    }
    report.finish(Trace::here())
}

fn cause(site: &Site, first: i64, second: u64) -> Report {
    let (subject, whole, bits) = (
        Quoted(site.text(site.subject)),
        Quoted(site.text(site.span)),
        site.number,
    );
    let letter = char::from(site.number as u8);
    let start = |cause: Arguments| Report::new(cause, site.place(site.span));
    match site.kind {
        SiteKind::Index | SiteKind::VariableIndex => {
            let length = if site.kind == SiteKind::Index {
                site.number.into()
            } else {
                second
            };
            start(format_args!(
                "index {first} is outside {subject}, which has {}",
                Count(length, "element")
            ))
        }
        SiteKind::DivisionByZero if subject.0 == b"0" => start(format_args!("division by zero")),
        SiteKind::DivisionByZero => start(format_args!("division by zero: {subject} is 0")),
        SiteKind::DivisionOverflow => {
            let least = i64::MIN >> (64 - bits);
            start(format_args!(
                "{whole} divides {least} by -1, and the quotient does not fit in {bits} bits"
            ))
        }
        SiteKind::Shift => start(format_args!(
            "a shift by {first}, but a value of {bits} bits can only shift by 0 to {}",
            bits - 1
        )),
        SiteKind::Overflow => start(format_args!(
            "signed overflow: the result of {whole} does not fit in {bits} bits"
        )),
        SiteKind::Length => start(format_args!(
            "the array {subject} cannot have {first} elements"
        )),
        SiteKind::NullCall => start(format_args!(
            "{subject} is a null pointer, so there is no function to call"
        )),
        SiteKind::NoResult => start(format_args!(
            "{subject} returned no value, but its result is used"
        )),
        SiteKind::MissingArgument => start(format_args!(
            "{subject} has no argument for a `%{letter}` in its format"
        )),
        SiteKind::WrongArgument if "aefg".contains(letter.to_ascii_lowercase()) => start(
            format_args!("`%{letter}` needs a floating-point number, but {subject} is not one"),
        ),
        SiteKind::WrongArgument => start(format_args!(
            "`%{letter}` cannot print {subject}, which is a floating-point number"
        )),
        _ => start(format_args!("{whole} is used before it was set")),
    }
}

fn bad_access(site: &Site, object: &Object, offset: i64) -> Report {
    let place = site.place(site.span);
    if let Some(report) = object.unusable(site.kind == SiteKind::Write, place, format_args!("")) {
        return report;
    }
    let (position, size) = (object.position().wrapping_add(offset), object.size());
    let is_plain = offset == 0 && position % i64::from(site.number.max(1)) == 0;
    let stride = match site.stride {
        0 if object.stride() != 0 && position % i64::from(object.stride()) == offset => {
            object.stride()
        }
        0 if is_plain => site.number,
        stride => stride,
    };
    if stride != 0 && size >= stride.into() && size.is_multiple_of(stride.into()) {
        let (index, length) = (position.div_euclid(stride.into()), size / u64::from(stride));
        if !(0..length as i64).contains(&index) {
            let length = Count(length, "element");
            return Report::new(
                format_args!("index {index} is outside {object}, which has {length}"),
                place,
            );
        }
    }
    let (whole, size) = (Quoted(site.text(site.span)), Count(size, "byte"));
    let width = Count(site.number.into(), "byte");
    Report::new(
        format_args!(
            "{whole} is outside {object}, which has {size}: it needs {width} from byte {position} on"
        ),
        place,
    )
}

fn write_variable(report: &mut Report, name: Quoted, variable: &Variable, bits: u64) {
    let spare = 64 - 8 * u32::from(variable.bytes);
    let signed = (bits << spare) as i64 >> spare;
    match variable.notation {
        Notation::Character if (0x20..0x7f).contains(&signed) => {
            report.note(format_args!(
                "{name} is {signed}, or '{}'",
                Escaped(&[signed as u8])
            ));
        }
        Notation::Signed | Notation::Character => report.note(format_args!("{name} is {signed}")),
        Notation::Unsigned => report.note(format_args!("{name} is {}", bits << spare >> spare)),
        Notation::Float => {
            let number = match variable.bytes {
                4 => f32::from_bits(bits as u32).into(),
                _ => f64::from_bits(bits),
            };
            // Rust's own way to print a float would add tens of kilobytes to every program.
            let mut text = [0; 32];
            // SAFETY: the format fits the argument, and the size is the buffer's.
            let length = unsafe { snprintf(text.as_mut_ptr(), text.len(), c"%g".as_ptr(), number) };
            report.note(format_args!(
                "{name} is {}",
                Escaped(&text[..length as usize])
            ));
        }
    }
}
