//! Text to preprocessed tokens. Internal to atomc: no stable interface.
//!
//! [`preprocess()`] is the entry point. It cuts a file into [`Token`]s, obeys the `#` lines
//! and expands the macros, so the parser sees one flat list that ends with `End`.
//!
//! To read the crate in order: `token`, `scan/lexeme`, `scan`, then `preprocess/main_loop`.

mod absent;
mod codes;
mod dialect;
mod dump;
mod errors;
mod headers;
mod lexicon;
mod literal;
mod preprocess;
mod scan;
mod standard;
mod symbol;
mod token;

pub use codes::{CODES, DEFINE_AS_STATEMENT, IMPLICIT_FUNCTION, SINGLE_LOGICAL_SIGN};
pub use dialect::Dialect;
pub use dump::{dump_tokens, general_format, token_rows};
pub use errors::hidden_by_standard;
pub use headers::{HEADERS, Header, Prototype, header_declaring, library_names, posix_names};
pub use literal::{Character, Integer, Literal, Prefix, Real, RealSuffix, Text};
pub use preprocess::{Loader, MacroOption, Options, Tokens, preprocess, preprocess_to_text};
pub use scan::{Word, WordKind, words};
pub use standard::{Standard, Version};
pub use symbol::{Interner, Symbol};
pub use token::{KEYWORDS, Token, TokenKind};
