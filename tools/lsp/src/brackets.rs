//! The brackets that are open at the cursor, in code that may lack some of its closing ones.

use atomc_lexer::Word;

/// A bracket that is not closed yet. A `?` counts as one, which `:` closes.
pub(super) struct Open<'a> {
    pub sign: u8,
    /// The word before it.
    pub head: Option<Word<'a>>,
    /// How many of each lie directly inside it so far.
    pub commas: u32,
    pub semicolons: u32,
}

/// The brackets that are open after `words`, outermost first. The end of a statement closes any
/// that were forgotten in it.
pub(super) fn open_after<'a>(words: impl Iterator<Item = Word<'a>>) -> Vec<Open<'a>> {
    let (mut open, mut head) = (Vec::<Open>::new(), None);
    for word in words.filter(Word::is_code) {
        match word.text {
            &[sign @ (b'(' | b'[' | b'{' | b'?')] => open.push(Open {
                sign,
                head,
                commas: 0,
                semicolons: 0,
            }),
            b")" | b"]" => close_inner(&mut open),
            b":" => _ = open.pop_if(|it| it.sign == b'?'),
            b"}" => while open.pop().is_some_and(|it| it.sign != b'{') {},
            b"," if let Some(inner) = open.last_mut() => inner.commas += 1,
            b";" => end_statement(&mut open),
            _ => {}
        }
        head = Some(word);
    }
    open
}

/// Closes the innermost `(` or `[` of this block, and any `?` inside it.
fn close_inner(open: &mut Vec<Open>) {
    while open.pop_if(|it| it.sign == b'?').is_some() {}
    open.pop_if(|it| it.sign != b'{');
}

fn end_statement(open: &mut Vec<Open>) {
    let is_forgotten = |it: &mut Open| it.sign != b'{' && it.semicolons_due() == 0;
    while open.pop_if(is_forgotten).is_some() {}
    if let Some(inner) = open.last_mut() {
        inner.semicolons += 1;
    }
}

impl Open<'_> {
    pub fn follows(&self, text: &str) -> bool {
        self.head.is_some_and(|it| it.is(text))
    }

    /// The parentheses of a `for` hold two.
    pub fn semicolons_due(&self) -> u32 {
        if self.follows("for") {
            2_u32.saturating_sub(self.semicolons)
        } else {
            0
        }
    }
}
