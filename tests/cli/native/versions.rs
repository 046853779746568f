//! Programs run on glibc 2.28. The installed library says when each of its names appeared.

use std::fs;

use object::read::elf::ElfFile64;
use object::{Endianness, Object, ObjectSymbol};

use super::each_processor;
use super::library::program_with_every_function;
use crate::support::Folder;

const OLDEST: [u32; 2] = [2, 28];

/// Besides the functions of the built-in headers, these changed or moved after that version.
const OTHERS: &str = "#include <dlfcn.h>\n#include <glob.h>\n#include <pthread.h>\n#include <regex.h>
    #include <semaphore.h>\n#include <spawn.h>\n#include <sys/mman.h>\n#include <sys/stat.h>\n#include <time.h>
    void *volatile others[] = {dlsym, glob, pthread_create, pthread_atfork, pthread_cond_wait, regexec,
        sem_open, posix_spawn, shm_open, stat, lstat, fstat, mknod, timer_create};";

struct Symbol {
    name: String,
    /// Empty if it has none.
    version: Vec<u32>,
    /// 0 for an import.
    address: u64,
    is_default: bool,
}

fn symbols(bytes: &[u8]) -> Vec<Symbol> {
    let file = ElfFile64::<Endianness>::parse(bytes).unwrap();
    let versions = file.elf_section_table().versions(file.endian(), bytes);
    let versions = versions.unwrap().unwrap_or_default();
    let describe = |symbol: object::read::elf::ElfSymbol64<Endianness>| {
        let index = versions.version_index(file.endian(), symbol.index());
        let version = versions.version(index).unwrap().map(|it| it.name());
        let numbers = str::from_utf8(version.unwrap_or_default())
            .unwrap()
            .split(['_', '.']);
        Symbol {
            name: symbol.name().unwrap().to_owned(),
            version: numbers.filter_map(|it| it.parse().ok()).collect(),
            address: symbol.address(),
            is_default: !index.is_hidden(),
        }
    };
    file.dynamic_symbols().map(describe).collect()
}

#[test]
fn every_import_is_old_enough_and_is_the_function_that_gcc_gets() {
    each_processor(|tools| {
        let folder = Folder::with(&[
            ("all.c", &program_with_every_function()),
            ("others.c", OTHERS),
        ]);
        let mut defined = Vec::new();
        for library in ["libc.so.6", "libm.so.6"] {
            let path = folder
                .run(&format!("{} -print-file-name={library}", tools.gcc))
                .success();
            defined.extend(symbols(&fs::read(path.trim_end()).unwrap()));
        }
        for mode in ["", "--unchecked"] {
            folder
                .run(&format!("{} -w {mode} all.c others.c", tools.atomc))
                .success();
            tools.run(&folder).success();
            let bytes = fs::read(folder.path("a.out")).unwrap();
            let imports = Vec::from_iter(symbols(&bytes).into_iter().filter(|it| it.address == 0));
            assert!(imports.len() > 300);
            for Symbol { name, version, .. } in imports {
                let all = || {
                    defined
                        .iter()
                        .filter(|it| it.name == name && it.address != 0)
                };
                // Without a version, an import gets the oldest. The rest are libgcc's.
                let Some(bound) = all()
                    .filter(|it| it.version >= version)
                    .min_by_key(|it| &it.version)
                else {
                    assert!(name.ends_with("tf2") || name.ends_with("c3"), "{name}");
                    continue;
                };
                assert!(bound.version[..2] <= OLDEST[..], "{name} is too new");
                let default = all().find(|it| it.is_default).unwrap();
                assert_eq!(bound.address, default.address, "{name} is outdated");
            }
            let text = String::from_utf8_lossy(&bytes);
            for former_library in ["libpthread.so.0", "librt.so.1", "libdl.so.2"] {
                assert!(text.contains(former_library));
            }
        }
    });
}
