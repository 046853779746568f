//! Makes any text safe to show on a terminal.

use atomc_contract::text::Escaped;

/// `text` on one line, with nothing in it that a terminal would act on.
pub fn escape(text: &str) -> String {
    escape_bytes(text.as_bytes())
}

/// Like [`escape`], for text that may not be UTF-8. A stray byte shows as `\xe9`.
pub fn escape_bytes(text: &[u8]) -> String {
    Escaped(text).to_string()
}
