//! Splits a wasm module that has its names into a core, and parts that share the core's memory and globals.
//!
//! `split trace MODULE.wasm TRACED.wasm` writes a copy in which each function first calls the module's own export
//! `requirePart` with its number. A run of that copy shows which functions belong in the core.
//!
//! `split cut MODULE.wasm LINKED.wasm PARTS.txt NUMBERS.txt FOLDER` writes `whole.wasm`, `0-core.wasm` and each
//! `N-name.wasm`, and prints what is in each. LINKED is the module before wasm-bindgen, with its relocations, by which
//! each static goes with the code that needs it.
//! The core keeps a stub for each function by which a part is entered. The first call of one calls `requirePart(N)`,
//! which must instantiate that part before it returns. So the two lists decide only what is fetched when, and no
//! choice of them can change a result.
//!
//! `split check MODULE.wasm PARTS.txt` fails if a listed piece is in no function's name. `cut` only warns of that,
//! since another version of the compiler may inline all that a piece names, and the build must still work.
//!
//! Binaryen's wasm-split does the like, but is not in its npm package.

mod emit;
mod linked;
mod plan;
mod statics;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use walrus::{Module, ModuleConfig};

use linked::Linked;
use plan::{Plan, Rules};
use statics::Statics;

/// Each output is made from a copy of its own, and has no names or other custom sections.
fn parse(path: &str) -> Result<Module> {
    let mut module = ModuleConfig::new()
        .generate_name_section(false)
        .generate_producers_section(false)
        .parse_file(path)?;
    module.customs = Default::default();
    Ok(module)
}

fn check(module: &Module, rules: &Rules) -> Result<()> {
    let unmatched = rules.unmatched(module).join(" ");
    ensure!(unmatched.is_empty(), "these pieces in the list of parts match no function: {unmatched}");
    Ok(())
}

/// A line for each function of a part: its instructions, the bytes of the statics that it needs, and its name.
fn contents(module: &Module, statics: &Statics, part: &str, functions: &BTreeSet<usize>) -> String {
    let held = module.funcs.iter_local().filter(|(id, _)| functions.contains(&id.index()));
    held.map(|(id, body)| {
        let bytes = statics.bytes(&statics.needed_by([id.index()]));
        format!(
            "{part}\t{}\t{bytes}\t{}\n",
            body.size(),
            module.funcs.get(id).name.as_deref().unwrap_or_default()
        )
    })
    .collect()
}

fn cut(module: &str, linked: &str, rules: &Rules, traced: &[usize], folder: &Path) -> Result<()> {
    let mut whole = parse(module)?;
    if let Err(error) = check(&whole, rules) {
        eprintln!("warning: {error}");
    }
    let statics = Statics::new(&whole, Linked::parse(&fs::read(linked)?)?)?;
    let plan = Plan::new(&whole, &statics, rules, traced);
    fs::create_dir_all(folder)?;
    fs::write(folder.join("whole.wasm"), whole.emit_wasm())?;
    fs::write(folder.join("0-core.wasm"), emit::core(parse(module)?, &statics, &plan)?)?;
    print!("{}", contents(&whole, &statics, "core", &plan.core_functions));
    for (part, name) in plan.parts.iter().zip(&rules.names) {
        if part.entries.is_empty() {
            bail!("no function enters the part {name}: has a module been renamed?");
        }
        fs::write(
            folder.join(format!("{}-{name}.wasm", part.number)),
            emit::part(parse(module)?, &statics, &plan, part)?,
        )?;
        print!("{}", contents(&whole, &statics, name, &part.functions));
    }
    Ok(())
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["trace", module, traced] => Ok(fs::write(traced, emit::traced(parse(module)?)?)?),
        ["cut", module, linked, rules, numbers, folder] => {
            let traced: Vec<usize> =
                fs::read_to_string(numbers)?.lines().map(str::parse).collect::<Result<_, _>>()?;
            cut(module, linked, &Rules::parse(&fs::read_to_string(rules)?)?, &traced, Path::new(folder))
        }
        ["check", module, rules] => check(&parse(module)?, &Rules::parse(&fs::read_to_string(rules)?)?),
        _ => bail!(
            "usage: split trace MODULE.wasm TRACED.wasm
       split cut MODULE.wasm LINKED.wasm PARTS.txt NUMBERS.txt FOLDER
       split check MODULE.wasm PARTS.txt"
        ),
    }
}
