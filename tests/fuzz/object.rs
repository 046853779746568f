//! An object file or an archive of them, through the linker. The program is never run.

use atomc_codegen::{Object, ObjectFile};
use atomc_diagnostics::{Diagnostics, SourceMap};
use atomc_lexer::Dialect;
use object::read::archive::ArchiveFile;

use crate::source::{self, Flags};
use crate::{Target, show, words_of};

pub const TARGET: Target = Target {
    name: "object",
    run,
    seeds,
    words,
};

const MAIN: &str = r#"int puts(const char *); int twice(int); extern int count; extern void *stdout;
int main(void) { puts(stdout ? "a" : "b"); return twice(count); }"#;
const LIBRARY: &str = r#"int puts(const char *); int count = 2, zeros[9], *where = &zeros[3];
int (*say)(const char *) = puts; const double half = 0.5;
int twice(int n) { switch (n) { case 1: case 3: return 4; case 2: n++; case 4: n--; } return *where / n * half; }"#;

fn run(input: &[u8]) {
    let (sources, diagnostics) = (&mut SourceMap::default(), &mut Diagnostics::default());
    let read = |file| match Object::from_elf("fuzz.o", file, diagnostics)? {
        ObjectFile::Ours(object) => Some(object),
        ObjectFile::Foreign(object) => object.ok(),
    };
    let files = members_of(input).unwrap_or_else(|| vec![input]);
    let objects: Option<Vec<Object>> = files.into_iter().map(read).collect();
    if let Some(objects) = objects {
        for object in &objects {
            object.exports().for_each(drop);
        }
        atomc_codegen::link(objects, Default::default(), sources, diagnostics)
            .map(|image| image.into_elf());
    }
    show(diagnostics, sources);
}

fn members_of(archive: &[u8]) -> Option<Vec<&[u8]>> {
    let members = ArchiveFile::parse(archive).ok()?.members();
    members.map(|it| it.ok()?.data(archive).ok()).collect()
}

/// For each kind of build: a whole program, half of one, and an archive of both halves.
fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for processor in [0, Flags::AARCH64] {
        for kind in [0, Flags::UNCHECKED, Flags::QUICK | Flags::DEBUG] {
            let flags = Flags(Flags::SEPARATE | processor | kind);
            let [whole, main, library] =
                [&format!("{MAIN}\n{LIBRARY}"), MAIN, LIBRARY].map(|text| {
                    let object = source::compile(text.as_bytes(), Dialect::Full, flags);
                    object.expect("the seed compiles").into_elf()
                });
            seeds.extend([archive(&[&main, &library]), whole, main]);
        }
    }
    seeds
}

fn archive(members: &[&[u8]]) -> Vec<u8> {
    let mut archive = b"!<arch>\n".to_vec();
    for (number, member) in members.iter().enumerate() {
        archive.extend(format!("{:48}{:<10}`\n", format!("{number}.o/"), member.len()).bytes());
        archive.extend(*member);
        archive.resize(archive.len().next_multiple_of(2), b'\n');
    }
    archive
}

fn words() -> Vec<String> {
    words_of(
        ".text .data .bss .rodata .debug_info .debug_line .atomc.mentions .atomc.stamp
        main puts exit stdin environ _start checked unchecked",
    )
}
