//! Imports run one way: down the layers, and round no cycle within a part.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From the top. A part may use those in later rows, and none in its own.
const LAYERS: [&[&str]; 9] = [
    &["solve"],
    &["learn", "check"],
    &["improve"],
    &["width", "best_first"],
    &["sketch"],
    &["lifted", "ground"],
    &["joins"],
    &["task"],
    &["support"],
];

type Module = Vec<String>;

/// The modules under a folder with their code, but for tests and comments.
fn modules(folder: &Path, module: &[String], found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let inner = [module, std::slice::from_ref(&name)].concat();
        match name.as_str() {
            "tests" | "testing" | "lib" => {}
            _ if path.is_dir() => modules(&path, &inner, found),
            _ => {
                let text = fs::read_to_string(path).unwrap();
                let text = text.split("#[cfg(test)]\nmod tests").next().unwrap();
                let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
                let module = if name == "mod" { module.to_vec() } else { inner };
                found.insert(module, code.collect::<Vec<_>>().join("\n"));
            }
        }
    }
}

/// Each module with one that it names by a path from `crate` or from `super`.
fn uses() -> BTreeSet<(Module, Module)> {
    let mut all = BTreeMap::new();
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut all);
    let mut edges = BTreeSet::new();
    for (module, code) in &all {
        for path in code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':') {
            let mut words = path.split("::").map(str::to_owned);
            let mut used = match words.next().as_deref() {
                Some("crate") => Vec::new(),
                Some("super") => module[..module.len() - 1].to_vec(),
                _ => continue,
            };
            used.extend(words);
            while !all.contains_key(&used) && used.pop().is_some() {}
            edges.extend((!used.is_empty()).then(|| (module.clone(), used)));
        }
    }
    edges
}

#[test]
fn a_part_uses_only_those_below_it() {
    let depth = |module: &Module| {
        let row = LAYERS.iter().position(|row| row.contains(&module[0].as_str()));
        row.unwrap_or_else(|| panic!("{} is in no layer", module[0]))
    };
    let (uses, parts) = (uses(), LAYERS.concat());
    let is_upward =
        |(user, used): &&(Module, Module)| user[0] != used[0] && depth(used) <= depth(user);
    assert_eq!(Vec::from_iter(uses.iter().filter(is_upward)), Vec::<&(_, _)>::new());
    assert!(
        parts.len() <= 12 && parts.iter().all(|part| uses.iter().any(|edge| edge.0[0] == *part))
    );
}

#[test]
fn no_modules_side_by_side_use_each_other() {
    // A use counts between the two modules at which the paths part.
    let siblings = |(user, used): (Module, Module)| {
        let depth = user.iter().zip(&used).position(|(a, b)| a != b)?;
        Some((user[..=depth].to_vec(), used[..=depth].to_vec()))
    };
    let mut edges: Vec<_> = uses().into_iter().filter_map(siblings).collect();
    assert!(edges.len() > 100);
    // Whatever uses nothing is on no cycle.
    while let Some(place) = edges.iter().position(|(_, used)| edges.iter().all(|e| e.0 != *used)) {
        edges.swap_remove(place);
    }
    assert_eq!(edges, []);
}
