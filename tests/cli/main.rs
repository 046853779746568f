//! Tests of the `atomc` command from outside. They share one binary, which links once.
//!
//! They need Linux: most build executables, or compare with its tools.

#![cfg(target_os = "linux")]

mod classroom;
mod command_line;
mod diagnostics;
mod emit;
mod files;
mod flags;
mod grammar;
mod headers;
mod interpret;
mod manual;
mod native;
mod packaging;
mod projects;
mod real;
mod running;
mod settings;
mod stress;
mod support;
mod surface;
mod trace;
mod vm;
