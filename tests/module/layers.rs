//! The core's imports run down its layers and never in a circle, its rules stay pure, its SQL stays in two places,
//! no two of its types share a name, and a `let` has one value.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit::{self, Visit};
use syn::{
    Expr, ExprAsync, ExprAwait, Item, ItemEnum, ItemStruct, ItemType, ItemUse, Local, Macro, Pat, Signature, UseTree,
};

/// From the top. Each of the first five has modules of its own, between which circles count too.
const LAYERS: [&str; 9] = ["entry", "features", "state", "store", "rules", "host", "sql", "text", "failure"];
const DIVIDED: usize = 5;
/// The first two write statements. The others build, page and send what those have written.
const SQL_WRITERS: [&str; 5] = ["store", "rules::migration", "sql", "host::database", "host::pages"];

/// Every path that a file names, macros' arguments included.
#[derive(Default)]
struct Names {
    paths: Vec<Vec<String>>,
    waits: bool,
    writes_sql: bool,
    packs_values: bool,
    types: Vec<String>,
}

impl Names {
    fn add_tree(&mut self, mut prefix: Vec<String>, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.add_tree([prefix, vec![path.ident.to_string()]].concat(), &path.tree),
            UseTree::Group(group) => group.items.iter().for_each(|item| self.add_tree(prefix.clone(), item)),
            UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
                prefix.push(ident.to_string());
                self.paths.push(prefix);
            }
            UseTree::Glob(_) => self.paths.push(prefix),
        }
    }
}

impl Visit<'_> for Names {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_tree(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_item(&mut self, item: &Item) {
        if let Item::Struct(ItemStruct { ident, .. })
        | Item::Enum(ItemEnum { ident, .. })
        | Item::Type(ItemType { ident, .. }) = item
        {
            self.types.push(ident.to_string());
        }
        visit::visit_item(self, item);
    }

    fn visit_local(&mut self, local: &Local) {
        let value = local.init.as_ref().map(|init| &*init.expr);
        self.packs_values |= matches!((&local.pat, value), (Pat::Tuple(_), Some(Expr::Tuple(_))));
        visit::visit_local(self, local);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_macro(&mut self, call: &Macro) {
        let text = call.tokens.to_string().replace(" :: ", "::");
        let words = text.split(|character: char| !character.is_alphanumeric() && !"_:".contains(character));
        self.paths
            .extend(words.filter(|word| word.contains("::")).map(|word| word.split("::").map(str::to_owned).collect()));
        self.writes_sql |= call.path.is_ident("sql") || call.path.is_ident("select") || text.contains("sql!");
        self.visit_path(&call.path);
    }

    fn visit_signature(&mut self, signature: &Signature) {
        self.waits |= signature.asyncness.is_some();
        visit::visit_signature(self, signature);
    }

    fn visit_expr_async(&mut self, _: &ExprAsync) {
        self.waits = true;
    }

    fn visit_expr_await(&mut self, await_: &ExprAwait) {
        self.waits = true;
        visit::visit_expr_await(self, await_);
    }
}

fn layer_of(module: &[String]) -> Option<usize> {
    LAYERS.iter().position(|layer| Some(*layer) == module.first().map(String::as_str))
}

/// Such as `store::journal`, or `host`. A capital letter starts an item of the layer's own file.
fn node_of(path: &[String]) -> String {
    let is_module = path.get(1).is_some_and(|name| name.starts_with(char::is_lowercase));
    path[..if layer_of(path) < Some(DIVIDED) && is_module { 2 } else { 1 }].join("::")
}

/// `files` has each file's module path and its text.
fn faults(files: &[(String, String)]) -> Vec<String> {
    let mut faults = Vec::new();
    let mut imports = BTreeMap::<String, BTreeSet<String>>::new();
    let mut types = BTreeSet::new();
    for (name, text) in files {
        let module: Vec<_> = name.split("::").map(str::to_owned).collect();
        let Some(layer) = layer_of(&module) else {
            faults.push(format!("{name} is in no layer"));
            continue;
        };
        let mut names = Names::default();
        names.visit_file(&syn::parse_file(text).unwrap());
        let is_rule = module[0] == "rules";
        if is_rule && names.waits {
            faults.push(format!("{name} waits"));
        }
        let taken = names.types.into_iter().filter(|name| !types.insert(name.clone()));
        faults.extend(taken.map(|name| format!("two types are named {name}")));
        if names.packs_values {
            faults.push(format!("{name} gives a let two values"));
        }
        if names.writes_sql && !SQL_WRITERS.iter().any(|place| name.starts_with(place)) {
            faults.push(format!("{name} writes SQL"));
        }
        for path in names.paths {
            let ups = path.iter().take_while(|segment| *segment == "super").count();
            let target = match &*path[0] {
                "crate" => path[1..].to_vec(),
                "super" => [&module[..module.len() - ups], &path[ups..]].concat(),
                "self" => [&module, &path[1..]].concat(),
                "serde_json"
                    if is_rule && !["from_str", "to_string"].contains(&path.get(1).map_or("", String::as_str)) =>
                {
                    faults.push(format!("{name} has an untyped value"));
                    continue;
                }
                _ => continue,
            };
            if layer_of(&target).is_none_or(|other| other < layer) || (is_rule && target[0] == "host") {
                faults.push(format!("{name} imports {}", target.join("::")));
            } else if node_of(&target) != node_of(&module) {
                imports.entry(node_of(&module)).or_default().insert(node_of(&target));
            }
        }
    }
    // What is left, once all that imports nothing has gone again and again, lies on a circle or leads to one.
    while let Some(leaf) =
        imports.iter().find(|(_, targets)| !targets.iter().any(|target| imports.contains_key(target)))
    {
        let leaf = leaf.0.clone();
        imports.remove(&leaf);
    }
    faults.extend(imports.into_keys().map(|node| format!("{node} reaches a circle")));
    faults
}

#[test]
fn the_core_keeps_to_its_layers() {
    let root = crate::dist::root().join("src");
    let read = |entry: walkdir::DirEntry| {
        let name = entry
            .path()
            .strip_prefix(&root)
            .unwrap()
            .to_str()?
            .strip_suffix(".rs")?
            .trim_end_matches("/mod")
            .replace('/', "::");
        Some((name, std::fs::read_to_string(entry.path()).unwrap()))
            .filter(|(name, _)| name != "lib" && !name.contains("::tests"))
    };
    let files: Vec<_> = walkdir::WalkDir::new(&root).into_iter().flatten().filter_map(read).collect();
    assert!(files.len() > 50);
    assert_eq!(faults(&files), [""; 0]);
}

#[test]
fn the_rules_and_the_features_have_the_same_subjects() {
    let subjects = |layer: &str| -> BTreeSet<_> {
        let entries = std::fs::read_dir(crate::dist::root().join("src").join(layer)).unwrap();
        entries.map(|entry| entry.unwrap().path().file_stem().unwrap().to_owned()).collect()
    };
    let [rules, features] = ["rules", "features"].map(subjects);
    assert_eq!(rules.symmetric_difference(&features).collect::<Vec<_>>(), ["plan", "schema"]);
}

#[test]
fn each_kind_of_fault_is_found() {
    for (name, text, fault) in [
        ("helpers", "", "helpers is in no layer"),
        ("store::a", "use crate::{sql, features::undo};", "store::a imports features::undo"),
        ("sql::a", "fn f() { g!(super::super::host::x) }", "sql::a imports host::x"),
        ("store::a::inner", "fn f() { crate::store::b::g() }", "store::a reaches a circle"),
        ("rules::a", "use crate::host::Host;", "rules::a imports host::Host"),
        ("features::a", "fn f() { sql!(\"SELECT 1\"); }", "features::a writes SQL"),
        ("features::a", "struct A; fn f() { enum A {} }", "two types are named A"),
        ("text::a", "fn f() { let (a, b) = (1, 2); }", "text::a gives a let two values"),
        ("rules::a", "async fn f() {}", "rules::a waits"),
        ("rules::a", "fn f(_: serde_json::Value) {}", "rules::a has an untyped value"),
    ] {
        let files =
            [(name, text), ("store::b", "use super::a;")].map(|(name, text)| (name.to_owned(), text.to_owned()));
        assert_eq!(faults(&files).first().map(String::as_str), Some(fault));
    }
}
