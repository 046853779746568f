//! Run-time checks, calling conventions, linking and targets.

mod aarch64;
mod abi;
mod foreign;
mod glibc;
mod libraries;
mod library;
mod linking;
mod memory;
mod reports;
mod threads;
mod types;
mod versions;
mod whole_program;

use crate::support::{Finished, Folder, installed};

/// The commands that build and run programs for one processor.
struct Tools {
    gcc: &'static str,
    atomc: String,
    runner: &'static str,
}

impl Tools {
    fn run(&self, folder: &Folder) -> Finished {
        folder.run(&format!("{} ./a.out", self.runner))
    }
}

/// Runs a test for this machine and for AArch64, as far as their tools are installed.
fn each_processor(test: impl Fn(&Tools)) {
    if installed("gcc") {
        test(&Tools {
            gcc: "gcc",
            atomc: "atomc".to_owned(),
            runner: "",
        });
    }
    if aarch64::is_available() {
        test(&Tools {
            gcc: "aarch64-linux-gnu-gcc",
            atomc: format!("atomc {}", aarch64::TARGET),
            runner: aarch64::QEMU,
        });
    }
}
mod splitting;
