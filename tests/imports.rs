//! Imports go one way: a top-level module imports only from those above it, and no files import each other in a circle.
//!
//! A path counts as an import of the file that defines the item, whichever `mod.rs` re-exports it. Tests may import anything.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The modules of one layer do not import each other.
const LAYERS: &[&[&str]] = &[
    &["base"],
    &["kb"],
    &["program"],
    &["parse"],
    &["ontology"],
    &["graph"],
    &["chase"],
    &["mus"],
    &["disjunctive"],
    &["backend"],
    &["abduction", "paths", "semiring"],
    &["service"],
    &["render"],
    &["document"],
    &["cli", "worker"],
    &["editing"],
    &["ui"],
];

/// The segments after `crate::`.
type ItemPath = Vec<String>;

#[derive(Default)]
struct Module {
    /// Every path that the file names.
    uses: Vec<ItemPath>,
    /// What each name that it re-exports stands for.
    reexports: BTreeMap<String, ItemPath>,
}

type Modules = BTreeMap<ItemPath, Module>;

fn read_folder(folder: &Path, parent: &[String], modules: &mut Modules) {
    for entry in folder.read_dir().unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap().to_owned();
        let path =
            if name == "mod" { parent.to_vec() } else { [parent, std::slice::from_ref(&name)].concat() };
        if ["bin", "lib", "fuzz", "tests"].contains(&name.as_str()) {
            continue;
        } else if file.is_dir() {
            read_folder(&file, &path, modules);
        } else if file.extension().is_some_and(|extension| extension == "rs") {
            let tokens = std::fs::read_to_string(&file).unwrap().parse().unwrap();
            scan(tokens, &path, modules.entry(path.clone()).or_default());
        }
    }
}

/// Finds the paths in some tokens, those inside macros too.
fn scan(tokens: TokenStream, location: &[String], module: &mut Module) {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut rest = &tokens[..];
    let mut is_public = false;
    while let Some((token, after)) = rest.split_first() {
        match token {
            TokenTree::Group(group) if is_test_attribute(group) => {
                let ends_item = |token: &TokenTree| is_braced(token) || is_punct(token, ';');
                rest = &after[after.iter().position(ends_item).map_or(after.len(), |end| end + 1)..];
                continue;
            }
            TokenTree::Group(group) => scan(group.stream(), location, module),
            TokenTree::Ident(word) if word == "use" || starts_path(rest) => {
                let tree = if word == "use" { after } else { rest };
                let mut paths = Vec::new();
                rest = read_use_tree(tree, location.to_vec(), &mut paths);
                if is_public && word == "use" {
                    module
                        .reexports
                        .extend(paths.into_iter().map(|path| (path.last().unwrap().clone(), path)));
                } else {
                    module.uses.extend(paths);
                }
                is_public = false;
                continue;
            }
            TokenTree::Ident(word) => is_public = word == "pub",
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
        rest = after;
    }
}

fn is_test_attribute(group: &proc_macro2::Group) -> bool {
    group.delimiter() == Delimiter::Bracket && group.stream().to_string().replace(' ', "") == "cfg(test)"
}

fn is_braced(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn starts_path(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Ident(word), colon, ..] if (word == "crate" || word == "super") && is_punct(colon, ':'))
}

/// Reads `a::b::{c, d::e}` onto the end of `path`, and gives the tokens that follow it.
fn read_use_tree<'a>(
    mut tokens: &'a [TokenTree],
    mut path: ItemPath,
    found: &mut Vec<ItemPath>,
) -> &'a [TokenTree] {
    loop {
        match tokens.first() {
            Some(TokenTree::Ident(word)) if word == "crate" => path.clear(),
            Some(TokenTree::Ident(word)) if word == "super" => drop(path.pop()),
            Some(TokenTree::Ident(word)) if word == "self" => {}
            Some(TokenTree::Ident(word)) => path.push(word.to_string()),
            Some(TokenTree::Group(group)) => {
                let inside: Vec<_> = group.stream().into_iter().collect();
                for branch in inside.split(|token| is_punct(token, ',')).filter(|branch| !branch.is_empty()) {
                    read_use_tree(branch, path.clone(), found);
                }
                return &tokens[1..];
            }
            _ => break,
        }
        tokens = &tokens[1..];
        match tokens {
            [first, second, rest @ ..] if is_punct(first, ':') && is_punct(second, ':') => tokens = rest,
            _ => break,
        }
    }
    found.push(path);
    tokens
}

/// The module whose file defines an item. An item of another crate resolves to the file that names it.
fn defining_module<'a>(modules: &'a Modules, item: &[String]) -> Option<&'a ItemPath> {
    let (path, module) = (1..=item.len()).rev().find_map(|length| modules.get_key_value(&item[..length]))?;
    match item.get(path.len()).and_then(|name| module.reexports.get(name)) {
        Some(original) if original[..] != item[..=path.len()] => defining_module(modules, original),
        _ => Some(path),
    }
}

/// For each module, the others that it imports from.
fn imports() -> BTreeMap<ItemPath, BTreeSet<ItemPath>> {
    let mut modules = Modules::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut modules);
    let imported_by = |(path, module): (&ItemPath, &Module)| {
        let from_outside = module.reexports.values().filter(|original| !original.starts_with(path));
        let sources =
            module.uses.iter().chain(from_outside).filter_map(|item| defining_module(&modules, item));
        (path.clone(), sources.filter(|&source| source != path).cloned().collect())
    };
    modules.iter().map(imported_by).collect()
}

#[test]
fn a_module_imports_only_from_the_layers_above_it() {
    let layer = |module: &ItemPath| {
        let layer = LAYERS.iter().position(|names| names.contains(&module[0].as_str()));
        layer.unwrap_or_else(|| panic!("`{}` needs a place in LAYERS", module[0]))
    };
    let mut checked = 0;
    let mut faults = Vec::new();
    for (module, sources) in &imports() {
        for source in sources.iter().filter(|source| source[0] != module[0]) {
            checked += 1;
            if layer(source) >= layer(module) {
                faults.push(format!("{} imports {}", module.join("::"), source.join("::")));
            }
        }
    }
    assert!(checked > 100, "only {checked} imports were found");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let imports = imports();
    let reaches = |start: &ItemPath, target: &ItemPath| {
        let mut seen = BTreeSet::new();
        let mut waiting = vec![start];
        while let Some(module) = waiting.pop() {
            waiting.extend(imports[module].iter().filter(|&source| seen.insert(source)));
        }
        seen.contains(target)
    };
    let mut faults = Vec::new();
    for (module, sources) in &imports {
        for source in sources.iter().filter(|source| reaches(source, module)) {
            faults.push(format!("{} imports {}", module.join("::"), source.join("::")));
        }
    }
    assert!(faults.is_empty(), "these imports lie on circles:\n{}", faults.join("\n"));
}
