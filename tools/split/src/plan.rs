//! Which functions and statics go where. A function is known by its place in the module, which is the same in every copy.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use walrus::ir::{Visitor, dfs_in_order};
use walrus::{ElementItems, ExportItem, FunctionId, FunctionKind, Module};

use crate::statics::{StaticSet, Statics};

/// Below this many instructions a function is copied to its callers. A call between modules is slow, and such
/// functions are the hot helpers, and those that the compiler merges under the name of any one of them.
const SMALL: u64 = 120;

/// But a function that needs this many bytes of statics is never copied, since they would go with it.
const LARGE_DATA: usize = 4096;

/// The part for what was not traced, and is reached without entering any other part.
const COMMON: usize = 0;

/// The parts' names, and the pieces of a function's name that send it to one.
pub struct Rules {
    pub names: Vec<String>,
    /// The first that is found in a name decides.
    pieces: Vec<(String, usize)>,
}

impl Rules {
    /// From lines of the form `part: piece piece`.
    pub fn parse(text: &str) -> Result<Self> {
        let mut rules = Self { names: vec!["common".into()], pieces: Vec::new() };
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (name, pieces) =
                line.split_once(": ").with_context(|| format!("no part is named in: {line}"))?;
            let part = rules.names.iter().position(|known| known == name).unwrap_or_else(|| {
                rules.names.push(name.to_owned());
                rules.names.len() - 1
            });
            rules.pieces.extend(pieces.split_whitespace().map(|piece| (piece.to_owned(), part)));
        }
        Ok(rules)
    }

    /// The pieces that are in no function's name. A rename leaves these behind, and moves the code to another part.
    pub fn unmatched(&self, module: &Module) -> Vec<&str> {
        let names: Vec<&str> = module.funcs.iter().filter_map(|function| function.name.as_deref()).collect();
        let pieces = self.pieces.iter().map(|(piece, _)| piece.as_str());
        pieces.filter(|piece| !names.iter().any(|name| name.contains(piece))).collect()
    }

    fn part_of(&self, function: &str) -> Option<usize> {
        self.pieces.iter().find(|(piece, _)| function.contains(piece)).map(|&(_, part)| part)
    }
}

/// What is fetched together.
#[derive(Default)]
pub struct Part {
    /// From 1.
    pub number: usize,
    /// The functions that are called from outside, in the order of their slots in the shared table.
    pub entries: BTreeSet<usize>,
    pub first_slot: usize,
    /// What it calls through the core.
    pub imports: BTreeSet<usize>,
    /// The functions whose code it holds.
    pub functions: BTreeSet<usize>,
    /// What they need, and the core lacks.
    pub statics: StaticSet,
}

/// The parts. Whatever the exports and the tables reach without entering one is the core.
pub struct Plan {
    pub parts: Vec<Part>,
    pub slots: usize,
    /// The functions that the core holds or imports, without its stubs.
    pub core_functions: BTreeSet<usize>,
    pub core_statics: StaticSet,
}

/// A function, as far as the plan cares.
struct Function {
    callees: Vec<usize>,
    owner: Option<usize>,
    is_small: bool,
    is_imported: bool,
}

/// Which functions the roots reach without entering a part, and the part and function of each entry.
fn core(functions: &[Function], roots: &[usize]) -> (Vec<bool>, Vec<(usize, usize)>) {
    let (mut in_core, mut entered) = (vec![false; functions.len()], Vec::new());
    let mut pending: Vec<_> = roots.iter().map(|&root| (root, false)).collect();
    while let Some((index, is_called)) = pending.pop() {
        let function = &functions[index];
        if let Some(owner) = function.owner.filter(|_| !(is_called && function.is_small)) {
            entered.push((owner, index));
        } else if !std::mem::replace(&mut in_core[index], true) {
            pending.extend(function.callees.iter().map(|&callee| (callee, true)));
        }
    }
    entered.retain(|&(_, index)| !in_core[index]);
    (in_core, entered)
}

impl Plan {
    /// The `traced` functions stay in the core, whatever their names.
    pub fn new(module: &Module, statics: &Statics, rules: &Rules, traced: &[usize]) -> Self {
        let (mut functions, roots) = (functions(module, statics, rules), roots(module));
        traced.iter().for_each(|&index| functions[index].owner = None);
        let (unclaimed, _) = core(&functions, &roots);
        for (function, _) in functions.iter_mut().zip(unclaimed).filter(|(_, is_unclaimed)| *is_unclaimed) {
            function.owner = (!function.is_imported).then_some(COMMON);
        }
        let require = module.exports.get_func(crate::emit::REQUIRE).map(|function| function.index());
        traced.iter().copied().chain(require).for_each(|index| functions[index].owner = None);
        let (in_core, mut entered) = core(&functions, &roots);

        let mut parts: Vec<Part> =
            (1..=rules.names.len()).map(|number| Part { number, ..Part::default() }).collect();
        while let Some((part, entry)) = entered.pop() {
            parts[part].entries.insert(entry);
            let mut pending = vec![entry];
            while let Some(index) = pending.pop() {
                let function = &functions[index];
                let elsewhere = function.owner.filter(|&owner| owner != part);
                if function.is_imported || !function.is_small && (in_core[index] || elsewhere.is_some()) {
                    let is_new = parts[part].imports.insert(index);
                    entered
                        .extend(elsewhere.filter(|_| is_new && !in_core[index]).map(|owner| (owner, index)));
                } else if parts[part].functions.insert(index) {
                    pending.extend(&function.callees);
                }
            }
        }
        let core_functions: BTreeSet<_> = (0..functions.len()).filter(|&index| in_core[index]).collect();
        let core_statics = statics.needed_by(core_functions.iter().copied());
        let mut slots = 0;
        for part in &mut parts {
            part.first_slot = slots;
            slots += part.entries.len();
            part.statics = &statics.needed_by(part.functions.iter().copied()) - &core_statics;
        }
        Self { parts, slots, core_functions, core_statics }
    }
}

struct Callees(Vec<usize>);

impl Visitor<'_> for Callees {
    fn visit_function_id(&mut self, function: &FunctionId) {
        self.0.push(function.index());
    }
}

fn functions(module: &Module, statics: &Statics, rules: &Rules) -> Vec<Function> {
    let function = |function: &walrus::Function| {
        let FunctionKind::Local(body) = &function.kind else {
            return Function { callees: Vec::new(), owner: None, is_small: false, is_imported: true };
        };
        let mut callees = Callees(Vec::new());
        dfs_in_order(&mut callees, body, body.entry_block());
        let owner = function.name.as_ref().and_then(|name| rules.part_of(name));
        let is_small =
            body.size() < SMALL && statics.bytes(&statics.needed_by([function.id().index()])) < LARGE_DATA;
        Function { callees: callees.0, owner, is_small, is_imported: false }
    };
    module.funcs.iter().map(function).collect()
}

/// What JavaScript or a function pointer can call.
fn roots(module: &Module) -> Vec<usize> {
    let exported = module.exports.iter().filter_map(|export| match export.item {
        ExportItem::Function(function) => Some(function),
        _ => None,
    });
    let tabled = module.elements.iter().flat_map(|element| match &element.items {
        ElementItems::Functions(functions) => functions.as_slice(),
        ElementItems::Expressions(..) => &[],
    });
    exported.chain(tabled.copied()).chain(module.start).map(|function| function.index()).collect()
}
