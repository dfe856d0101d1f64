//! No module imports itself by way of others, and the core's layers use only those above them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use syn::visit::{self, Visit};

type Module = Vec<String>;

fn source_folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../{name}/src"))
}

/// Every file below `folder` but the tests, by the path of its module.
fn parse_files(folder: &Path, module: &[String], files: &mut BTreeMap<Module, syn::File>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
        let is_index = ["mod", "lib", "main"].contains(&stem.as_str());
        let inner: Module = module.iter().cloned().chain((!is_index).then(|| stem.clone())).collect();
        if path.is_dir() {
            parse_files(&path, &inner, files);
        } else if stem != "tests" {
            files.insert(inner, syn::parse_file(&std::fs::read_to_string(&path).unwrap()).unwrap());
        }
    }
}

/// Every path that a file spells out, in `use` items and elsewhere.
#[derive(Default)]
struct Paths {
    found: Vec<Vec<String>>,
    within: Vec<String>,
}

impl Visit<'_> for Paths {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.ident != "tests" {
            visit::visit_item_mod(self, item);
        }
    }

    /// `pub(super)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.found.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// A macro's arguments are not parsed, and most of the page is written inside `view!`.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let text = call.tokens.to_string().replace(" :: ", "::");
        let words = text.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
        let paths = words.filter(|word| word.contains("::"));
        self.found.extend(paths.map(|path| path.split("::").map(String::from).collect()));
        visit::visit_macro(self, call);
    }

    fn visit_use_path(&mut self, path: &syn::UsePath) {
        self.within.push(path.ident.to_string());
        visit::visit_use_path(self, path);
        self.within.pop();
    }

    fn visit_use_name(&mut self, name: &syn::UseName) {
        self.found.push([&self.within[..], &[name.ident.to_string()]].concat());
    }

    fn visit_use_glob(&mut self, _: &syn::UseGlob) {
        self.found.push(self.within.clone());
    }
}

/// Who imports whom. An import from one folder to another counts as the whole folder's.
fn imports(name: &str) -> BTreeSet<(Module, Module)> {
    let (mut files, mut edges) = (BTreeMap::new(), BTreeSet::new());
    parse_files(&source_folder(name), &[], &mut files);
    for (module, file) in &files {
        let mut paths = Paths::default();
        paths.visit_file(file);
        for path in paths.found {
            let mut target = module.clone();
            for segment in path {
                match segment.as_str() {
                    "crate" => target.clear(),
                    "super" => drop(target.pop()),
                    _ => target.push(segment),
                }
            }
            while !files.contains_key(&target) {
                target.pop();
            }
            let shared = module.iter().zip(&target).take_while(|(a, b)| a == b).count();
            let [from, to] = [module, &target].map(|path| path.iter().take(shared + 1).cloned().collect::<Module>());
            edges.extend((from != to).then_some((from, to)));
        }
    }
    edges
}

#[test]
fn no_crate_has_a_cycle_of_imports() {
    for name in ["core", "report", "formats", "editor", "import", "sheets", "worker", "web", "cli"] {
        let mut edges = imports(name);
        assert!(edges.len() > 2, "{name}: its imports were not found");
        // An import that nothing leads to, or that leads to nothing further, is in no cycle.
        loop {
            let before = edges.clone();
            edges.retain(|(from, to)| before.iter().any(|e| e.1 == *from) && before.iter().any(|e| e.0 == *to));
            if edges == before {
                break;
            }
        }
        assert!(edges.is_empty(), "{name}: {edges:?}");
    }
}

#[test]
fn reading_a_table_owes_nothing_to_guessing() {
    let edges = imports("sheets");
    let uses = |from: &str, to: &str| edges.contains(&(vec![from.to_owned()], vec![to.to_owned()]));
    assert!(uses("read", "table") && uses("guess", "table"));
    assert!(!uses("read", "guess"));
}

#[test]
fn each_layer_of_the_core_uses_only_those_declared_before_it() {
    let root = syn::parse_file(&std::fs::read_to_string(source_folder("core").join("lib.rs")).unwrap()).unwrap();
    let name = |item: &syn::Item| if let syn::Item::Mod(item) = item { Some(item.ident.to_string()) } else { None };
    let layers: Vec<String> = root.items.iter().filter_map(name).collect();
    let rank = |name: &String| layers.iter().position(|layer| layer == name).unwrap();
    for (from, to) in imports("core") {
        if let ([from], [to]) = (&from[..], &to[..]) {
            assert!(rank(to) < rank(from), "{from} uses {to}");
        }
    }
}
