//! A date as text, in English.

use std::iter::repeat_n;

use super::calendar::Date;
use crate::library::argument::Character;

const WEEKDAYS: &str = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
const MONTHS: &str =
    "January February March April May June July August September October November December";

fn name(names: &'static str, index: i64, length: usize) -> Option<&'static str> {
    let name = names.split(' ').nth(usize::try_from(index).ok()?)?;
    Some(&name[..length.min(name.len())])
}

/// What `asctime` gives, with its final 0.
pub(super) fn standard(date: &Date) -> String {
    let Date {
        second,
        minute,
        hour,
        day,
        year,
        ..
    } = date;
    let weekday = name(WEEKDAYS, date.weekday, 3).unwrap_or("???");
    let month = name(MONTHS, date.month, 3).unwrap_or("???");
    format!("{weekday} {month}{day:3} {hour:02}:{minute:02}:{second:02} {year}\n\0")
}

/// What `strftime` gives, with the GNU library's flags and widths.
pub(super) fn formatted<C: Character>(format: &[C], date: &Date) -> Vec<C> {
    let (mut text, mut rest) = (Vec::new(), format);
    while let Some(start) = rest.iter().position(|&it| it == b'%'.into()) {
        text.extend(&rest[..start]);
        let mut letters = rest[start + 1..].iter().map(|&it| it.into().min(255) as u8);
        let modifiers = Vec::from_iter(
            letters
                .clone()
                .take_while(|it| b"_-^#EO0123456789".contains(it)),
        );
        let end = (start + modifiers.len() + 2).min(rest.len());
        match letters
            .nth(modifiers.len())
            .and_then(|letter| piece(letter, date))
        {
            Some(piece) => text.extend(piece.laid_out(&modifiers).into_iter().map(C::from)),
            None => text.extend(&rest[start..end]),
        }
        rest = &rest[end..];
    }
    [&text, rest].concat()
}

/// The text of a conversion, its usual width, and what fills that.
struct Piece(Vec<u8>, usize, u8);

fn piece(letter: u8, date: &Date) -> Option<Piece> {
    let number = |value: i64, width| Piece(value.to_string().into(), width, b'0');
    let spaced = |value: i64, width| Piece(value.to_string().into(), width, b' ');
    let word = |text: &str| Piece(text.into(), 0, b' ');
    let named = |names, index, length| word(name(names, index, length).unwrap_or("?"));
    let several = |format: &str| Piece(formatted(format.as_bytes(), date), 0, b' ');
    let (hour, since_monday) = ((date.hour + 11) % 12 + 1, (date.weekday + 6) % 7);
    let (sign, minutes) = (
        if date.offset < 0 { '-' } else { '+' },
        date.offset.abs() / 60,
    );
    Some(match letter {
        b'a' => named(WEEKDAYS, date.weekday, 3),
        b'A' => named(WEEKDAYS, date.weekday, usize::MAX),
        b'b' | b'h' => named(MONTHS, date.month, 3),
        b'B' => named(MONTHS, date.month, usize::MAX),
        b'c' => several("%a %b %e %T %Y"),
        b'C' => number(date.year.div_euclid(100), 1),
        b'd' => number(date.day, 2),
        b'D' | b'x' => several("%m/%d/%y"),
        b'e' => spaced(date.day, 2),
        b'F' => several("%Y-%m-%d"),
        b'g' => number(date.iso_week().0.rem_euclid(100), 2),
        b'G' => number(date.iso_week().0, 1),
        b'H' => number(date.hour, 2),
        b'I' => number(hour, 2),
        b'j' => number(date.day_of_year + 1, 3),
        b'k' => spaced(date.hour, 2),
        b'l' => spaced(hour, 2),
        b'm' => number(date.month + 1, 2),
        b'M' => number(date.minute, 2),
        b'n' => word("\n"),
        b'p' => word(if date.hour < 12 { "AM" } else { "PM" }),
        b'P' => word(if date.hour < 12 { "am" } else { "pm" }),
        b'r' => several("%I:%M:%S %p"),
        b'R' => several("%H:%M"),
        b's' => spaced(date.local_seconds() - date.offset, 1),
        b'S' => number(date.second, 2),
        b't' => word("\t"),
        b'T' | b'X' => several("%H:%M:%S"),
        b'u' => number(since_monday + 1, 1),
        b'U' => number((date.day_of_year + 7 - date.weekday) / 7, 2),
        b'V' => number(date.iso_week().1, 2),
        b'w' => number(date.weekday, 1),
        b'W' => number((date.day_of_year + 7 - since_monday) / 7, 2),
        b'y' => number(date.year.rem_euclid(100), 2),
        b'Y' => number(date.year, 1),
        b'z' if date.is_summer < 0 => word(""),
        b'z' => word(&format!("{sign}{:02}{:02}", minutes / 60, minutes % 60)),
        b'Z' => Piece(date.zone.clone(), 0, b' '),
        b'%' => word("%"),
        _ => return None,
    })
}

impl Piece {
    fn laid_out(self, modifiers: &[u8]) -> Vec<u8> {
        let (Piece(mut text, mut least, mut filler), mut width) = (self, 0_usize);
        for &modifier in modifiers {
            match modifier {
                b'0' if width == 0 => filler = b'0',
                b'0'..=b'9' => width = (10 * width + usize::from(modifier - b'0')).min(1 << 20),
                b'_' => filler = b' ',
                b'-' => (least, filler) = (0, b' '),
                b'#' if !text.iter().any(u8::is_ascii_lowercase) => text.make_ascii_lowercase(),
                b'^' | b'#' => text.make_ascii_uppercase(),
                _ => {}
            }
        }
        repeat_n(filler, width.max(least).saturating_sub(text.len()))
            .chain(text)
            .collect()
    }
}
