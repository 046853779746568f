//! `bindings WASM FOLDER` does what the `wasm-bindgen` command would, at the version in Cargo.lock.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let [wasm, folder] = &arguments[..] else {
        return Err("usage: bindings WASM FOLDER".into());
    };
    let mut generator = wasm_bindgen_cli_support::Bindgen::new();
    generator.web(true)?.typescript(true).out_name("atomc");
    generator.omit_default_module_path(true);
    generator.remove_name_section(true).demangle(false);
    Ok(generator.input_path(wasm).generate(folder)?)
}
