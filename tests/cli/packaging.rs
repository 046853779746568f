//! What is handed out: the crates, the archive and the Debian package.

use std::fs;

use crate::support::{ATOMC, Folder, finish, installed, repository};

#[test]
fn every_crate_has_both_licences() {
    let entries = ["", "tools"].map(|it| fs::read_dir(repository(it)).unwrap());
    let entries = entries.into_iter().flatten();
    let folders = entries.map(|entry| entry.unwrap().path());
    let crates: Vec<_> = folders
        .filter(|it| it.join("Cargo.toml").exists())
        .collect();
    assert!(!crates.is_empty());
    for name in ["LICENSE-MIT", "LICENSE-APACHE"] {
        for folder in &crates {
            let text = fs::read_to_string(folder.join(name)).ok();
            assert!(
                text == fs::read_to_string(repository(name)).ok(),
                "{folder:?} lacks {name}"
            );
        }
    }
}

#[test]
#[ignore = "compresses atomc twice"]
fn the_archive_and_the_package_hold_an_atomc_that_needs_nothing_else() {
    if !installed("dpkg-deb") {
        return;
    }
    let folder = Folder::default();
    let mut release = folder.command(repository("packaging/release"));
    fs::create_dir(folder.path("built")).unwrap();
    fs::write(folder.path("built/index.html"), "the page").unwrap();
    release.arg(ATOMC).arg(folder.path("built"));
    let made = finish(release.env("CARGO_TARGET_DIR", folder.path(""))).success();
    let (archive, package) = made.trim_end().split_once('\n').unwrap();
    folder
        .run(&format!("tar -xzf '{archive}' --strip-components=1"))
        .success();
    folder.run(&format!("dpkg-deb -x '{package}' .")).success();
    for root in [".", "./usr"] {
        let hello = format!("{root}/share/doc/atomc/samples/hello.c");
        folder
            .run(&format!("env -i PATH= {root}/bin/atomc {hello}"))
            .success();
        assert_eq!(folder.run("./a.out").success(), "Hello, world!\n");
        assert!(
            folder
                .path(&format!("{root}/share/man/man1/atomc.1.gz"))
                .exists()
        );
        let page = folder.read(&format!("{root}/share/doc/atomc/site/index.html"));
        assert_eq!(page, "the page");
        let copyright = folder.read(&format!("{root}/share/doc/atomc/copyright"));
        assert!(copyright.contains("cranelift-codegen"), "{copyright}");
    }
}
