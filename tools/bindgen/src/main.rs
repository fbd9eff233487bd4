//! Writes the JavaScript glue and the types of a wasm module: `bindgen MODULE.wasm FOLDER NAME [--strip]`.
//!
//! `--strip` leaves out the names of its functions.

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (module, folder, name, strips) = match arguments.as_slice() {
        [module, folder, name] => (module, folder, name, false),
        [module, folder, name, flag] if flag == "--strip" => (module, folder, name, true),
        _ => bail!("usage: bindgen MODULE.wasm FOLDER NAME [--strip]"),
    };
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .out_name(name)
        .web(true)?
        .typescript(true)
        .remove_name_section(strips)
        .remove_producers_section(strips)
        // The caller hands over the bytes, since a sandboxed worker can fetch nothing.
        .omit_default_module_path(true)
        .generate(folder)
}
