//! The language server. Internal to atomc: no stable interface.
//!
//! The front end is quick enough to check a whole file after every key, so nothing here is
//! incremental and there is one thread. The [`workspace`] holds the editor's texts, a
//! [`snapshot`] is what the compiler's phases make of one, and each feature is a function of a
//! snapshot, which the [`Server`] calls. The caller carries the messages, and gives it a [`Host`].

mod brackets;
mod client;
mod completion;
mod diagnostics;
mod entity;
mod hover;
mod macros;
mod navigation;
mod outline;
mod position;
mod rename;
mod server;
mod signature;
mod snapshot;
mod workspace;

pub use position::Columns;
pub use server::Server;
pub use workspace::Host;
