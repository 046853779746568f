//! Recursive descent: one function for each nonterminal, under the rule that it reads.
//!
//! A function looks at the current token to choose among its rule's alternatives, and never goes
//! back. Two changes to the textbook grammar make that possible: left recursion has become
//! repetition, and alternatives that begin alike share their beginning. `parser/c.g` lists
//! the same rules, for `atomc grammar`; a test keeps the two alike.
//!
//! The rules are those of C. The ones that an AtomC program never reaches are in [`c`].

mod c;
mod declaration;
mod declarator;
mod expression;
mod lookahead;
mod record;
mod specifier;
mod statement;
