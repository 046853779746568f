//! Finds the file that `-lNAME` means.

use std::env;
use std::path::PathBuf;

use atomc_codegen::Target;

/// These are parts of the C library, which every program has.
pub(crate) fn is_always_there(name: &str) -> bool {
    ["c", "m", "dl", "pthread", "rt", "util", "gcc", "gcc_s"].contains(&name)
}

/// The folders of `-L`, and then those that gcc would search.
pub(crate) fn folders(given: &[PathBuf], target: Option<Target>) -> Vec<PathBuf> {
    let mut folders = given.to_vec();
    let triple = target.map_or("", Target::name);
    let is_native = target == Target::HOST;
    if let Some(list) = env::var_os("LIBRARY_PATH").filter(|_| is_native) {
        folders.extend(env::split_paths(&list));
    }
    let by_processor = ["/usr/local/lib", "/usr/lib", "/lib"].map(|it| format!("{it}/{triple}"));
    folders.extend(by_processor.map(PathBuf::from));
    folders.push(format!("/usr/{triple}/lib").into());
    if is_native {
        let plain = [
            "/usr/local/lib64",
            "/usr/lib64",
            "/usr/local/lib",
            "/usr/lib",
        ];
        folders.extend(plain.map(PathBuf::from));
    }
    folders
}

/// In each folder a shared library comes before an archive. `:FILE` names the file itself.
pub(crate) fn find(name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
    let files = match name.strip_prefix(':') {
        Some(file) => vec![file.to_owned()],
        None => vec![format!("lib{name}.so"), format!("lib{name}.a")],
    };
    let mut paths = (folders.iter()).flat_map(|folder| files.iter().map(|file| folder.join(file)));
    paths.find(|path| path.is_file())
}

/// A library may be a *linker script*, a text such as `INPUT(libncurses.so.6 -ltinfo)`.
pub(super) fn listed_in_script(bytes: &[u8]) -> Option<Vec<String>> {
    let pieces = str::from_utf8(bytes).ok()?.split("*/");
    let text = String::from_iter(pieces.filter_map(|piece| piece.split("/*").next()));
    let (_, list) = text.split_once("INPUT").or(text.split_once("GROUP"))?;
    let words = list.split(|it: char| it.is_whitespace() || "(),;\"".contains(it));
    let files = words.filter(|word| word.starts_with("-l") || word.contains('.'));
    Some(files.map(str::to_owned).collect())
}

/// Whether the C library has `name`. With no library to ask, our own headers tell.
pub(crate) fn standard_provides(name: &str) -> bool {
    match Target::HOST {
        Some(_) => atomc_codegen::library_provides(name),
        None => atomc_engine::provides(name) || atomc_lexer::header_declaring(name).is_some(),
    }
}
