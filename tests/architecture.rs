//! Imports run one way: among the parts of `src`, and among its files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each module, as in `hardware::unit`, with its code.
type Sources = BTreeMap<String, String>;
type Imports = BTreeMap<String, BTreeSet<String>>;

/// The parts that each part may import, besides itself.
const LAYERS: [(&str, &[&str]); 6] = [
    ("common", &[]),
    ("hardware", &["common"]),
    ("check", &["common", "hardware"]),
    ("measure", &["common", "hardware", "check"]),
    ("web", &["common"]),
    ("cli", &["common", "hardware", "check", "measure", "web"]),
];

fn read_modules(path: &Path, module: &str, sources: &mut Sources) {
    let file = [path.with_extension("rs"), path.join("mod.rs")].into_iter().find(|it| it.is_file());
    let text = fs::read_to_string(file.expect(module)).unwrap();
    let mut code = String::new();
    let mut lines = text.lines().filter(|line| !line.trim().starts_with("//"));
    while let Some(line) = lines.next() {
        if line == "#[cfg(test)]" {
            // The item ends at the first unindented line that closes it.
            lines.find(|line| !line.starts_with(' ') && line.ends_with([';', '}']));
            continue;
        }
        code += &format!("{line}\n");
        if let [.., "mod", child] = line.split(' ').collect::<Vec<_>>()[..]
            && let Some(child) = child.strip_suffix(';')
        {
            read_modules(&path.join(child), &format!("{module}::{child}"), sources);
        }
    }
    sources.insert(module.to_owned(), code);
}

/// The paths at the start of `text`, with braces expanded, and the text after them.
fn expand<'a>(prefix: &str, text: &'a str) -> (Vec<String>, &'a str) {
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap_or(text.len());
    let (path, mut rest) = (format!("{prefix}{}", &text[..end]), &text[end..]);
    if !(path.ends_with("::") && rest.starts_with('{')) {
        return (vec![path], rest);
    }
    let mut paths = Vec::new();
    while !rest.starts_with('}') {
        let (inner, after) = expand(&path, rest[1..].trim_start());
        paths.extend(inner.into_iter().filter(|inner| *inner != path));
        rest = &after[after.find([',', '}']).unwrap()..];
    }
    (paths, &rest[1..])
}

/// The deepest module that `path` names, as seen from `module`.
fn resolve(module: &str, path: &str, sources: &Sources) -> Option<String> {
    let mut parts: Vec<&str> = module.split("::").collect();
    for part in path.split("::") {
        match part {
            "crate" => parts.clear(),
            "super" => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    (1..=parts.len()).rev().map(|end| parts[..end].join("::")).find(|it| sources.contains_key(it))
}

/// A module counts as importing its children. The crate's root is the empty name.
fn imports(sources: &Sources) -> Imports {
    let of_module = |(module, code): (&String, &String)| {
        let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
        let paths = starts
            .filter(|(at, _)| !code[..*at].ends_with("::"))
            .flat_map(|(at, _)| expand("", &code[at..]).0);
        let named = paths.map(|path| resolve(module, &path, sources).unwrap_or_default());
        let children = sources.keys().filter(|it| it.starts_with(&format!("{module}::"))).cloned();
        (module.clone(), named.chain(children).filter(|it| it != module).collect())
    };
    sources.iter().map(of_module).collect()
}

/// The modules that lie on a circle, or between two.
fn circles(mut imports: Imports) -> Imports {
    loop {
        let before = imports.clone();
        imports.values_mut().for_each(|used| used.retain(|it| before.contains_key(it)));
        imports.retain(|module, used| {
            !used.is_empty() && before.values().any(|others| others.contains(module))
        });
        if imports == before {
            return imports;
        }
    }
}

fn project_imports() -> Imports {
    let (root, mut sources) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Sources::new());
    for (part, _) in LAYERS {
        read_modules(&root.join(part), part, &mut sources);
    }
    imports(&sources)
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(circles(project_imports()), Imports::new());
}

#[test]
fn a_part_imports_only_the_parts_below_it() {
    let part = |module: &str| module.split("::").next().unwrap().to_owned();
    for (module, used) in project_imports() {
        let (own, below) = LAYERS.into_iter().find(|layer| layer.0 == part(&module)).unwrap();
        for other in used {
            let allowed = part(&other) == own || below.contains(&part(&other).as_str());
            assert!(allowed, "{module} imports `{other}`");
        }
    }
}

#[test]
fn a_circle_is_found() {
    let sources = [
        ("a", "mod b;"),
        ("a::b", "use super::{c::{X, Y}, d};"),
        ("a::c", "fn f() { crate::a::b::g() }"),
        ("a::d", ""),
    ];
    let sources = sources.map(|(module, code)| (module.to_owned(), code.to_owned())).into();
    assert_eq!(circles(imports(&sources)).keys().collect::<Vec<_>>(), ["a::b", "a::c"]);
}
