//! Topologies in many forms: each is read right, or refused with no advice that reads it wrongly.

use std::fs;
use std::path::Path;

use crate::environment::project;
use crate::support::run_in;

const LINKS: [(usize, usize); 9] =
    [(0, 1), (0, 2), (0, 5), (1, 4), (1, 6), (2, 3), (2, 5), (3, 6), (4, 6)];
const NAMES: [&str; 7] = ["Alder", "Birch", "Cedar", "Dunlin", "Elm", "Fern", "Gorse"];

/// What is said of the file, after following any advice.
fn told(folder: &Path, file: &str, origin: &str) -> String {
    let command = format!("web place {file} --budget 9 --origin '{origin}'");
    let told = run_in(folder, &command).stderr;
    match told.lines().find_map(|line| line.strip_prefix("Try: ")) {
        Some(flags) => run_in(folder, &format!("{command} {flags}")).stderr,
        None => told,
    }
}

#[test]
fn the_sample_topologies_have_their_nodes_and_links() {
    for (file, origin, nodes, links) in [
        ("sections-nodes-links.conf", "alder", 8, 10),
        ("sections-router-link.txt", "Alder", 7, 10),
        ("sections.brite", "1", 9, 13),
        ("entities.gml", "Mühlwyk,Åsvold,Salt & Sea", 7, 12),
        ("latin-1.graphml", "Tørvik", 8, 12),
    ] {
        let told = told(&project().join("tests/inputs"), file, origin);
        assert!(told.contains(&format!("Nodes: {nodes}. Links: {links}.")), "{told}");
    }
}

/// A form is whether it must be read, a heading, and a line for each `link` or `node`. There, `{a}`
/// and `{b}` are the ends, `{all}` the neighbours, `{row}` a matrix's row and `{k}` the line's number.
const FORMS: &str = r#"
    read | link | - | {a} {b} 10Mbps {k}ms
    read | link | - | {a} {b} fibre
    read | link | - | ({a}, {b})
    read | link | start,end,cost | {a},{b},{k}
    read | link | u v km | {a} {b} {k}
    read | link | total,from,to | {k},{a},{b}
    read | link | LinkID,Z1,Z2,Length | {k},{a},{b},3
    read | link | 7 | {a} {b}
    read | link | 7 9 | {a} {b}
    read | link | 7\n9 | {a} {b} 2.5
    read | link | %%MatrixMarket\n7 7 9 | {a} {b} 1
    read | link | *Vertices 7\n*Edges | {a} {b}
    read | node | - | {a} {all}
    read | node | 7 | {a} {all}
    read | node | - | {a}: {all}
    read | node | - | {a} {row}
    never | link | 7 12 | {a} {b}
    never | link | left,right | {a},{b}
    never | link | - | {k} {a} {b}
    never | link | - | L{k} {a} {b}
    never | link | p edge 7 9 | e {a} {b}
    never | link | - | Port {a} Port {b}
    never | link | Nodes: ( 0 )\nEdges: ( 12 ) | {a} {b}
    never | node | 7 9 | {all}
    never | node | - | {row} 0 1
"#;

#[test]
fn no_form_of_topology_is_misread() {
    let folder = tempfile::tempdir().unwrap();
    let namings: [fn(usize) -> String; 3] =
        [|at| at.to_string(), |at| (at + 1).to_string(), |at| NAMES[at].into()];
    for (form, name) in FORMS.trim().lines().flat_map(|form| namings.map(|name| (form, name))) {
        let [must, each, heading, line] = form.trim().split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{form}")
        };
        let is_link = |a, b| LINKS.contains(&(a, b)) || LINKS.contains(&(b, a));
        let fill = |(k, (a, b)): (usize, (usize, usize))| {
            let all: Vec<_> = (0..7).filter(|&b| is_link(a, b)).map(name).collect();
            let row: Vec<_> = (0..7).map(|b| u8::from(is_link(a, b)).to_string()).collect();
            let line = line.replace("{a}", &name(a)).replace("{b}", &name(b));
            let line = line.replace("{all}", &all.join(" ")).replace("{row}", &row.join(" "));
            line.replace("{k}", &k.to_string()) + "\n"
        };
        let items = if each == "link" { LINKS.to_vec() } else { (0..7).map(|a| (a, a)).collect() };
        let lines: String = items.into_iter().enumerate().map(fill).collect();
        let heading = heading.replace('-', "").replace("\\n", "\n");
        fs::write(folder.path().join("net"), format!("{heading}\n{lines}")).unwrap();
        let told = told(folder.path(), "net", &name(1));
        let is_refused = must == "never" && told.starts_with("error: net, line");
        assert!(told.contains("Nodes: 7. Links: 9.") || is_refused, "{form}\n{lines}{told}");
    }
}

#[test]
fn names_keep_their_commas_and_a_matrix_counts_from_zero() {
    let folder = tempfile::tempdir().unwrap();
    for (text, origin) in [
        ("Ayr,UK Bath,UK 3\nBath,UK Cork,IE 4\n", "Cork,IE"),
        ("Ayr,UK Bath,UK 3\nAyr,UK Cork,IE 4\n", "Cork,IE"),
        ("Ayr,+UK Bath,+UK 3\nAyr,+UK Cork,+IE 4\n", "Cork,+IE"),
        ("Ayr, UK\tBath, UK\nBath, UK\tCork, IE\n", "Cork, IE"),
        ("0 1 0\n1 0 1\n0 1 0\n", "0"),
        ("0,4,inf\n4,0,7\ninf,7,0\n", "0"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "c"),
        (
            r#"{"nodes": [{"name": "a", "id": 5}, {"id": 6}, {"id": 7}],
            "edges": [{"source": 5, "target": 6}, {"source": 6, "target": 7}]}"#,
            "a",
        ),
    ] {
        fs::write(folder.path().join("net"), text).unwrap();
        let told = told(folder.path(), "net", origin);
        assert!(told.contains("Nodes: 3. Links: 2."), "{text}{told}");
    }
}
