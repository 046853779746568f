//! The stable identity of a kind of diagnostic, and the lesson that goes with it.

/// A kind of error or warning, with the lesson that `atomc explain` prints.
///
/// Each phase declares its own codes as statics and lists them in its `CODES`.
#[derive(Debug)]
pub struct Code {
    /// A letter and four digits, such as `E0301`. Never changed and never reused.
    pub id: &'static str,
    /// Words joined by dashes; for a warning, the `NAME` of `-Wno-NAME`.
    pub name: &'static str,
    /// What the rule is and why, in a few sentences.
    pub lesson: &'static str,
    /// The command-line flags that the two examples need, separated by spaces.
    pub flags: &'static str,
    /// A whole input that gets this diagnostic. Empty if none is small enough to print.
    pub wrong: &'static str,
    /// The same input with the mistake corrected.
    pub corrected: &'static str,
}

impl PartialEq for Code {
    fn eq(&self, other: &Code) -> bool {
        self.id == other.id
    }
}

impl Eq for Code {}

/// Declares a static for each code, and `CODES`, which lists them.
///
/// An entry's doc comment is its lesson. Its example is written as a diff: in a margin of eight
/// columns, `-` marks the lines of the wrong program alone, and `+` those of the corrected one.
/// The flags and the example are optional.
///
/// ```text
///     /// In AtomC, a number with a point has at least one digit on each side of it.
///     NO_FRACTION = "E0107" "no-digit-after-point" with "--std=atomc-2026" => "
///         int main() {
///     -       put_d(3.);
///     +       put_d(3.0);
///         }
///     ";
/// ```
#[macro_export]
macro_rules! codes {
    ($(
        $(#[doc = $lesson:literal])+
        $item:ident = $id:literal $name:literal $(with $flags:literal)? $(=> $diff:literal)?;
    )*) => {
        $(pub static $item: $crate::Code = {
            const DIFF: &str = concat!($($diff)?);
            type Side = $crate::DiffSide<{ DIFF.len() }>;
            $crate::Code {
                id: $id,
                name: $name,
                lesson: concat!($($lesson),+).trim_ascii_start(),
                flags: concat!($($flags)?),
                wrong: const { &Side::without(b'+', DIFF) }.text(),
                corrected: const { &Side::without(b'-', DIFF) }.text(),
            }
        };)*

        pub static CODES: &[&$crate::Code] = &[$(&$item),*];
    };
}

/// One of the two programs of an example, which [`codes!`] cuts out while atomc is compiled.
#[doc(hidden)]
pub struct DiffSide<const ROOM: usize> {
    bytes: [u8; ROOM],
    length: usize,
}

impl<const ROOM: usize> DiffSide<ROOM> {
    const MARGIN: usize = 8;

    /// The lines of `diff` that do not have `mark`, less their margin.
    pub const fn without(mark: u8, diff: &str) -> Self {
        let (diff, mut bytes, mut length) = (diff.as_bytes(), [0; ROOM], 0);
        // The first line is only the end of the line with the opening quote.
        let (mut at, mut column, mut is_kept) = (0, 0, false);
        while at < diff.len() {
            let byte = diff[at];
            if column < Self::MARGIN && byte != b'\n' {
                assert!(matches!(byte, b' ' | b'-' | b'+'), "code in the margin");
                is_kept &= byte != mark;
            } else if is_kept {
                bytes[length] = byte;
                length += 1;
            }
            (at, column) = (at + 1, column + 1);
            if byte == b'\n' {
                (column, is_kept) = (0, true);
            }
        }
        DiffSide { bytes, length }
    }

    pub const fn text(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.length).0) {
            Ok(text) => text,
            Err(_) => panic!("only whole characters are left out"),
        }
    }
}

#[cfg(test)]
mod tests {
    crate::codes! {
        /// A lesson
        /// on two lines.
        SHOWN = "E0001" "shown" with "-w" => "
        a {
    -       -b;
    +       “c”;

        }
    ";

        /// No example.
        BARE = "E0002" "bare";
    }

    #[test]
    fn a_diff_gives_both_programs() {
        assert_eq!(
            (SHOWN.lesson, SHOWN.flags),
            ("A lesson on two lines.", "-w")
        );
        assert_eq!(SHOWN.wrong, "a {\n    -b;\n\n}\n");
        assert_eq!(SHOWN.corrected, "a {\n    “c”;\n\n}\n");
        assert_eq!((BARE.flags, BARE.wrong, BARE.corrected), ("", "", ""));
        assert_eq!(CODES, [&SHOWN, &BARE]);
    }
}
