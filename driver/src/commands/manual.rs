//! `atomc completions` and `atomc man`, both made from the definition of the command line.

use std::io::{self, Write};

use clap::{Arg, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::output;
use crate::status::{Outcome, Status};

const DESCRIPTION: &str = "\
.SH DESCRIPTION
atomc turns AtomC and everyday C into executables, with no other compiler, linker or header.
The programs that it builds check themselves as they run, and explain a fault.
Without a command it takes the place of cc(1), with the options below.
";

const SURROUNDINGS: &str = "\
.SH FILES
.TP
atomc.toml
The edition, warnings, include folders and macros for the sources in and below its folder.
.SH ENVIRONMENT
.TP
ATOMC_SETTINGS
The file to use in place of the nearest atomc.toml; if it is empty, none is used.
.TP
NO_COLOR
Turns colour off.
.TP
SOURCE_DATE_EPOCH
The time of __DATE__ and __TIME__, in seconds since 1970.
";

pub(crate) fn completions(mut atomc: Command, shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut atomc, "atomc", &mut script);
    output::print(script)?;
    Ok(Status::Success)
}

pub(crate) fn page(atomc: &Command) -> Outcome {
    let mut page = Vec::new();
    write_page(atomc, &mut page).expect("writing to memory cannot fail");
    output::print(page)?;
    Ok(Status::Success)
}

/// One page holds all commands, so that `man atomc` is the only name to know.
fn write_page(atomc: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(atomc.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    write_verbatim(".SH SYNOPSIS", &usage(atomc), page)?;
    page.write_all(DESCRIPTION.as_bytes())?;
    man.render_options_section(page)?;
    write_subcommands(atomc, &Vec::from_iter(atomc.get_arguments()), page)?;
    page.write_all(SURROUNDINGS.as_bytes())?;
    let examples = atomc
        .get_after_help()
        .map(ToString::to_string)
        .unwrap_or_default();
    write_verbatim(
        ".SH EXAMPLES",
        examples.trim_start_matches("Examples:\n"),
        page,
    )?;
    man.render_version_section(page)
}

/// A flag that is `described` for a command above is only named.
fn write_subcommands(parent: &Command, described: &[&Arg], page: &mut Vec<u8>) -> io::Result<()> {
    for command in parent.get_subcommands() {
        if command.get_name() == "help" {
            continue;
        }
        let is_repeat = |flag: &Arg| {
            let is_same =
                |it: &&Arg| it.get_id() == flag.get_id() && it.get_help() == flag.get_help();
            flag.get_id() == "help" || !flag.is_positional() && described.iter().any(is_same)
        };
        let hide_repeat = |flag: Arg| match is_repeat(&flag) {
            true => flag.hide(true),
            false => flag,
        };
        let shortened = command.clone().mut_args(hide_repeat);
        let has_own = shortened.get_arguments().any(|it| !it.is_hide_set());
        let man = Man::new(shortened);
        let mut body = Vec::new();
        write_verbatim(".SH SYNOPSIS", &usage(command), &mut body)?;
        man.render_description_section(&mut body)?;
        let repeats = command.get_arguments();
        writeln!(
            body,
            ".PP\nAlso takes {}.",
            names(repeats.filter(|it| is_repeat(it)))
        )?;
        if has_own {
            man.render_options_section(&mut body)?;
        }
        let title = command.get_bin_name().unwrap_or(command.get_name());
        let body = format!("\n{}", String::from_utf8_lossy(&body)).replace("\n.SH ", "\n.SS ");
        write!(page, ".SH \"{}\"{body}", title.to_uppercase())?;
        let described = described.iter().copied().chain(command.get_arguments());
        write_subcommands(command, &Vec::from_iter(described), page)?;
    }
    Ok(())
}

/// A list of flags, in roff.
fn names<'a>(flags: impl Iterator<Item = &'a Arg>) -> String {
    let name = |flag: &Arg| match flag.get_long() {
        Some(long) => Some(format!("--{long}")),
        None => flag.get_short().map(|short| format!("-{short}")),
    };
    let names: Vec<String> = flags.filter_map(name).collect();
    names.join(", ").replace('-', "\\-")
}

/// The lines that `--help` starts with. They are shorter than a list of every flag.
fn usage(command: &Command) -> String {
    let usage = command.clone().render_usage().to_string();
    usage.trim_start_matches("Usage:").to_owned()
}

/// A section whose lines are not filled, and in which nothing is taken for roff.
fn write_verbatim(heading: &str, text: &str, page: &mut Vec<u8>) -> io::Result<()> {
    writeln!(page, "{heading}\n.nf")?;
    for line in text.lines() {
        let escaped = line.trim_start().replace('\\', "\\e").replace('-', "\\-");
        writeln!(page, "\\&{escaped}")?;
    }
    writeln!(page, ".fi")
}
