//! What the compiler and the runtime share. Internal to atomc: no stable interface.
//!
//! The runtime is linked into C programs, so this crate uses only `core`, and no other crate.

#![no_std]

pub mod character;
pub mod date;
pub mod excerpt;
pub mod format;
pub mod library;
pub mod memory_map;
pub mod report;
pub mod site;
pub mod table;
pub mod text;
