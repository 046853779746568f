//! The rules that C has and AtomC lacks.

mod attribute;
mod declaration;
mod enumeration;
mod expression;
mod initializer;
mod old_style;
mod statement;
