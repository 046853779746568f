//! Picks the one name by which a report refers to an expression when the source file is missing.

use atomc_contract::table::{ADDRESS_OF, ELEMENT_OF, FIELD, TARGET_OF};
use atomc_contract::text::leading_name;

/// Nothing longer is a plain path of names, so a long expression costs no time.
const LONGEST_PATH: usize = 200;

/// The name, and the mark for how the expression uses it. Only `*name`, `&name`, and a name that
/// is followed by fields and indices have one. So no word of a comment or a literal is taken.
pub(super) fn of_expression(text: &[u8]) -> Option<(Option<u8>, &[u8])> {
    let (mut mark, mut rest) = match text {
        [mark @ (TARGET_OF | ADDRESS_OF), rest @ ..] => (Some(*mark), rest),
        _ => (None, text),
    };
    let mut name = take_name(&mut rest)?;
    if !rest.is_empty() && (mark.is_some() || rest.len() > LONGEST_PATH) {
        return None;
    }
    loop {
        match rest {
            [] => return Some((mark, name)),
            [b'.', after @ ..] | [b'-', b'>', after @ ..] => {
                rest = after;
                (mark, name) = (Some(FIELD), take_name(&mut rest)?);
            }
            [b'[', after @ ..] => (mark, rest) = (Some(ELEMENT_OF), after_index(after)?),
            _ => return None,
        }
    }
}

fn take_name<'a>(text: &mut &'a [u8]) -> Option<&'a [u8]> {
    let name = leading_name(text);
    *text = &text[name.len()..];
    (!name.first()?.is_ascii_digit()).then_some(name)
}

fn after_index(mut text: &[u8]) -> Option<&[u8]> {
    let mut depth = 1;
    while depth > 0 {
        match text {
            [b'[', ..] => depth += 1,
            [b']', ..] => depth -= 1,
            [] | [b'/', b'/' | b'*', ..] | [b'"' | b'\'' | b'\\' | b'#', ..] => return None,
            _ => {}
        }
        text = &text[1..];
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::of_expression;

    #[test]
    fn only_a_path_of_names_has_a_name() {
        for (text, expected) in [
            ("total", "total"),
            ("*p", "*p"),
            ("list->next->value", ".value"),
            ("class.marks[order[i / 2]][j]", "[marks"),
            ("a + b.c", ""),
            ("*p.q", ""),
            ("12", ""),
            ("\"text\"", ""),
            ("p->/* secret */next", ""),
            ("a[/* ].secret[ */ 0]", ""),
        ] {
            let (mark, name) = of_expression(text.as_bytes()).unwrap_or_default();
            assert_eq!(
                [mark.as_slice(), name].concat(),
                expected.as_bytes(),
                "{text}"
            );
        }
    }
}
