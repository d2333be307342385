use super::parse_topology;

const GML: &str = r#"Creator "yFiles"
graph [
  # A comment
  stats [ nodes 3 ]
  node [ id 0 label "A &amp; B" graphics [ id 9 label "shape" ] ]
  node [ id 1 label "c d" ]
  node [ id 2 ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
]"#;

const GRAPHML: &str = r#"<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="label"/><key id="d1" for="edge" attr.name="label"/>
  <graph edgedefault="directed">
    <node id="0"><data key="d7">other</data><data key="d0">A &amp; B</data></node>
    <node id="1"><data key="d0"><![CDATA[c d]]></data></node>
    <node id="2"/>
    <edge source="0" target="1"><data key="d1">fibre</data></edge>
    <edge source="2" target="1"/>
  </graph>
</graphml>"#;

const NETJSON: &str = r#"{"type": "NetworkGraph",
  "nodes": [{"id": "0", "label": "A & B"}, {"id": "1", "label": "c d"},
    {"id": "2"}],
  "links": [{"source": "0", "target": "1", "cost": 1},
    {"source": "1", "target": "2"}]}"#;

/// Each node's name, with the number of its links.
fn shape(text: &str) -> String {
    let (topology, _) = parse_topology("file", text, None).unwrap();
    let node = |node| format!("{}:{}", topology.name(node), topology.neighbours(node).count());
    (0..topology.len()).map(node).collect::<Vec<_>>().join("|")
}

#[track_caller]
fn assert_refused(text: &str, line: usize, why: &str) {
    let error = parse_topology("file", text, None).unwrap_err().to_string();
    assert!(error.starts_with(&format!("file, line {line} ")) && error.contains(why), "{error}");
}

#[test]
fn every_format_gives_the_same_graph() {
    let lists = [
        "A & B,c d\nc d,2\n2,c d\n2,2",
        "\"A & B\" \"c d\" {'weight': 1, 'x': 2}\n\"c d\" -- 2 # fibre",
        "My network\nkind;Source;Target\nfibre;A & B;c d\n;;\ncopper;c d;2",
        "A & B\tc d\t1.5\nc d\t2\t3",
    ];
    for text in [GML, GRAPHML, NETJSON].into_iter().chain(lists) {
        assert_eq!(shape(text), "A & B:1|c d:2|2:1", "{text}");
        assert_eq!(shape(&format!("// Ours\n```text\n{text}\n```\n")), shape(text));
    }
}

#[test]
fn nodes_that_share_a_label_keep_their_ids() {
    assert_eq!(shape(&GML.replace("A &amp; B", "c d")), "c d#0:1|c d#1:2|2:1");
}

#[test]
fn an_edge_to_an_unknown_node_is_refused_with_its_line() {
    assert_refused(&GML.replace("target 2", "target 7"), 9, "`7` has an edge");
    assert_refused(&GRAPHML.replace("source=\"2\"", "source=\"7\""), 9, "`7` has an edge");
    assert_refused(&NETJSON.replace("target\": \"2", "target\": \"7"), 5, "`7` has an edge");
}

#[test]
fn a_stray_node_is_refused_with_its_line() {
    assert_refused(&GML.replace("target 2", "target 0"), 7, "not connected");
    assert_refused(&GRAPHML.replace("source=\"2\"", "source=\"0\""), 7, "not connected");
    assert_refused(&NETJSON.replace("target\": \"2", "target\": \"0"), 3, "not connected");
    assert_refused("x y\n\na b\nb c", 1, "`x` has no path to `b`");
}

#[test]
fn damage_is_refused_with_its_line() {
    assert_refused(&GML.replace("id 2", "id 1"), 7, "declared twice");
    assert_refused(&GML.replace("source 1 ", ""), 9, "no `source`");
    assert_refused("a b\na c\nNew York Chicago", 3, "is not an edge");
    assert_refused("a b\nc", 2, "is not an edge");
    assert_refused("# nothing", 1, "there is no edge");
}

#[test]
fn a_file_that_is_cut_off_is_never_read_as_a_smaller_one() {
    for text in [GML, GRAPHML, NETJSON] {
        let start = text.find("node").unwrap();
        assert!((start..text.len()).all(|end| parse_topology("file", &text[..end], None).is_err()));
    }
}

#[test]
fn a_square_incidence_matrix_is_not_taken_for_an_adjacency_matrix() {
    let by_columns = "0 1 1 1 0\n1 0 0 0 1\n1 1 0 0 0\n0 0 1 0 1\n0 0 0 1 0";
    assert_refused(by_columns, 1, "incidence");
    assert_refused("0 1 -1 0\n0 0 1 -1\n-1 0 0 1\n1 -1 0 0", 1, "incidence");
    assert_eq!(shape("0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0"), "0:2|1:2|2:2|3:2");
}

#[test]
fn lists_whose_nodes_are_their_line_numbers_are_not_taken_for_edges() {
    let lists = "2 3 5\n1 3\n1 2 4\n3 5\n1 4";
    assert_refused(lists, 1, "other fields or lines");
    assert!(parse_topology("file", &format!("5 6\n{lists}"), None).is_err());
}

#[test]
fn a_first_line_that_could_be_counts_or_a_link_gets_no_advice() {
    let error = parse_topology("file", "4 3\n1 2\n2 3\n4 1", None).unwrap_err().to_string();
    assert!(error.contains("counted or edges") && !error.contains("Try"), "{error}");
}
