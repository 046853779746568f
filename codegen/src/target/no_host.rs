//! Stands in for `host.rs` on a system that has no back end.

use std::convert::Infallible;
use std::ffi::CString;
use std::io;

use crate::link::Image;

pub(crate) const KNOWS_LIBRARY: bool = false;

/// With no library to ask, `atomc check` gives each name the benefit of the doubt.
pub(crate) fn defines(_library: &str, _name: &str) -> bool {
    true
}

pub(crate) fn variable_size(_library: &str, _name: &str) -> Option<u32> {
    None
}

pub(crate) fn execute(_file: &[u8], _arguments: &[CString]) -> io::Result<Infallible> {
    Err(io::Error::other("this system is not supported"))
}

pub(crate) fn run(_image: &Image, _arguments: &[CString]) -> io::Result<Infallible> {
    Err(io::Error::other("this system is not supported"))
}
