//! Reads a listing.

use atomc_diagnostics::{Diagnostic, Diagnostics, SourceFile, Span, suggest};
use atomc_sema::BUILTINS;
use regex_lite::Regex;
use rustc_hash::FxHashMap;

use crate::errors;
use crate::instruction::Instruction;
use crate::listing::{Global, Label, Listing, MOST_GLOBAL_BYTES};

/// A comment, the end of an instruction, a string, or a word with perhaps a colon.
const PIECE: &str =
    r#"(?://|#)[^\r\n]*|[;\r\n]|"(?:[^"\\\r\n]|\\.)*"|[^\s\xA0;:/]+(?:[ \t]*:)?|[^\s\xA0]"#;

type Word<'a> = (&'a str, Span);
type Fallible<T> = Result<T, Box<Diagnostic>>;

#[derive(Default)]
struct Reader<'a> {
    listing: Listing,
    labels: FxHashMap<&'a str, usize>,
    globals: FxHashMap<&'a str, usize>,
    global_bytes: usize,
}

/// `None` after an error.
pub fn read(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Listing> {
    // One byte for each stray byte keeps the spans right.
    let chunks = file.text.utf8_chunks();
    let text =
        String::from_iter(chunks.map(|it| it.valid().to_owned() + &"?".repeat(it.invalid().len())));
    let (mut reader, mut instructions) = (Reader::default(), Vec::new());
    let mut report = |outcome: Fallible<()>| outcome.unwrap_or_else(|it| diagnostics.push(*it));
    for statement in statements(&text, file.start) {
        let labels = statement
            .iter()
            .take_while(|word| word.0.ends_with(':'))
            .count();
        for &(label, span) in &statement[..labels] {
            report(reader.label(
                label.trim_end_matches([':', ' ', '\t']),
                span,
                instructions.len(),
            ));
        }
        match &statement[labels..] {
            [] => {}
            words if matches!(words[0].0, "GLOBAL" | "STRING") => report(reader.global(words)),
            words => instructions.push(words.to_vec()),
        }
    }
    let known = Vec::from_iter(Instruction::all().into_iter().map(|it| (it.mnemonic(), it)));
    for words in &instructions {
        report(reader.instruction(words, &known, instructions.len()));
    }
    if instructions.is_empty() {
        report(Err(errors::no_instructions(Span::new(
            file.start, file.start,
        ))
        .into()));
    }
    (!diagnostics.has_errors()).then(|| reader.finish())
}

fn statements(text: &str, base: u32) -> Vec<Vec<Word<'_>>> {
    let mut statements = vec![Vec::new()];
    for piece in Regex::new(PIECE)
        .expect("it is well formed")
        .find_iter(text)
    {
        let span = Span::new(base + piece.start() as u32, base + piece.end() as u32);
        match piece.as_str() {
            ";" | "\r" | "\n" => statements.push(Vec::new()),
            comment if comment.starts_with("//") || comment.starts_with('#') => {}
            word => statements
                .last_mut()
                .expect("it starts with one")
                .push((word, span)),
        }
    }
    statements
}

fn whole(words: &[Word]) -> Span {
    words[0].1.to(words[words.len() - 1].1)
}

fn find(names: &FxHashMap<&str, usize>, what: &str, (name, span): Word) -> Fallible<usize> {
    names.get(name).copied().ok_or_else(|| {
        let mut known = Vec::from_iter(names.keys().copied());
        known.sort_unstable();
        errors::unknown(what, name, span, suggest::nearest(name, known)).into()
    })
}

impl<'a> Reader<'a> {
    fn label(&mut self, name: &'a str, span: Span, position: usize) -> Fallible<()> {
        if self
            .labels
            .insert(name, self.listing.labels.len())
            .is_some()
        {
            return Err(errors::defined_twice(name, span).into());
        }
        let name = name.to_owned();
        self.listing.labels.push(Label { name, position });
        Ok(())
    }

    /// `GLOBAL name bytes` or `STRING name "text"`.
    fn global(&mut self, words: &[Word<'a>]) -> Fallible<()> {
        let contents = match words {
            [("GLOBAL", _), _, (size, _)] => {
                size.parse().ok().map(|size: u32| (size as usize, None))
            }
            [_, _, (text, _)] => unquoted(text).map(|text| (text.len() + 1, Some(text))),
            _ => None,
        };
        let wanted = if words[0].0 == "GLOBAL" {
            "a name and a size in bytes"
        } else {
            "a name and a string"
        };
        let (size, text) =
            contents.ok_or_else(|| errors::bad_operand(words[0].0, wanted, whole(words)))?;
        let (name, span) = words[1];
        self.global_bytes = self.global_bytes.saturating_add(size);
        if self
            .globals
            .insert(name, self.listing.globals.len())
            .is_some()
        {
            return Err(errors::defined_twice(name, span).into());
        } else if self.global_bytes > MOST_GLOBAL_BYTES {
            return Err(errors::too_large(span).into());
        }
        let name = name.to_owned();
        self.listing.globals.push(Global { name, size, text });
        Ok(())
    }

    /// `count` is the number of instructions in the listing.
    fn instruction(
        &mut self,
        words: &[Word<'a>],
        known: &[(String, Instruction)],
        count: usize,
    ) -> Fallible<()> {
        use Instruction::*;
        // The course's source spells `PUSH.i` as `OP_PUSH_I`, and its trace `FPADDR.i` as `FPADDR`.
        let (written, span) = words[0];
        let plain = |name: &str| {
            name.to_uppercase()
                .trim_start_matches("OP_")
                .replace(['.', '_'], "")
        };
        let key = Some(plain(written))
            .filter(|it| it != "FPADDR")
            .unwrap_or("FPADDRI".to_owned());
        let Some((mnemonic, mut instruction)) =
            known.iter().find(|it| plain(&it.0) == key).cloned()
        else {
            let nearest = suggest::nearest(written, known.iter().map(|it| it.0.as_str()));
            return Err(errors::unknown("instruction", written, span, nearest).into());
        };
        let bad = |wanted| Box::new(errors::bad_operand(&mnemonic, wanted, whole(words)));
        let operand = |wanted| {
            if let [_, only] = words {
                Ok(*only)
            } else {
                Err(bad(wanted))
            }
        };
        match &mut instruction {
            PushInt(it) | FrameLoad(it) | FrameStore(it) | FrameAddress(_, it) => {
                *it = operand("an `int`")?
                    .0
                    .parse()
                    .map_err(|_| bad("an `int`"))?;
            }
            PushDouble(it) => {
                *it = operand("a number")?
                    .0
                    .parse()
                    .map_err(|_| bad("a number"))?
            }
            Enter(it) | Return(it) | ReturnVoid(it) | Check(it) | Copy(it) => {
                *it = operand("a count")?.0.parse().map_err(|_| bad("a count"))?;
            }
            Jump(it) | JumpIfFalse(it) | JumpIfTrue(it) | Call(it) => {
                *it = self.target(operand("a label")?, count)?;
            }
            Address(it) => *it = find(&self.globals, "global", operand("the name of a global")?)?,
            CallExternal(it) => {
                let names = FxHashMap::from_iter(BUILTINS.iter().map(|it| it.name).zip(0..));
                *it = BUILTINS[find(&names, "built-in function", operand("a function")?)?].builtin;
            }
            _ if words.len() > 1 => return Err(bad("no operand")),
            _ => {}
        }
        self.listing.code.push((instruction, whole(words)));
        Ok(())
    }

    /// A label, or the number of an instruction.
    fn target(&mut self, (name, span): Word<'a>, count: usize) -> Fallible<usize> {
        if let Some(position) = name.parse().ok().filter(|&it| it < count)
            && !self.labels.contains_key(name)
        {
            self.label(name, span, position)?;
        }
        find(&self.labels, "label", (name, span))
    }

    /// A listing of functions alone starts at `main`.
    fn finish(mut self) -> Listing {
        let has_halt = self.listing.code.iter().any(|it| it.0 == Instruction::Halt);
        if let Some(&main) = self.labels.get("main").filter(|_| !has_halt) {
            let span = self.listing.code[0].1;
            let start = [(Instruction::Call(main), span), (Instruction::Halt, span)];
            self.listing.code.splice(..0, start);
            self.listing
                .labels
                .iter_mut()
                .for_each(|label| label.position += start.len());
        }
        self.listing
    }
}

/// The inverse of `escape_ascii`, with `\0` too.
fn unquoted(text: &str) -> Option<Vec<u8>> {
    let mut rest = text.strip_prefix('"')?.strip_suffix('"')?.as_bytes();
    let mut bytes = Vec::new();
    loop {
        let (byte, after) = match rest {
            [] => return Some(bytes),
            [b'\\', b'x', high, low, after @ ..] => (
                u8::from_str_radix(str::from_utf8(&[*high, *low]).ok()?, 16).ok()?,
                after,
            ),
            [b'\\', escaped, after @ ..] => (
                b"\n\r\t\0\\\"'"[b"nrt0\\\"'".iter().position(|it| it == escaped)?],
                after,
            ),
            [plain, after @ ..] => (*plain, after),
        };
        bytes.push(byte);
        rest = after;
    }
}
