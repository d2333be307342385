//! Nodes and links under headings, as mini-ndn, ndnSIM, BRITE, Pajek and SNDlib write them.

use rustc_hash::FxHashSet;

use super::draft::{Draft, Fault};
use super::rows::Row;
use crate::common::input::Delimiter;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Nodes,
    Links,
    Other,
}

/// What follows a line such as `[links]`, `router` or `Edges: ( 13 )`, and how many it announces.
fn heading(text: &str) -> Option<(Kind, Option<usize>)> {
    let mut words = text.split(|c: char| c.is_whitespace() || "[]():*".contains(c));
    let word = words.find(|word| !word.is_empty())?;
    let count = match words.filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
        [] => None,
        [count] => Some(count.parse().ok()?),
        _ => return None,
    };
    let is_marked = text.starts_with(['[', '*']) || text.ends_with('(');
    match &*word.to_lowercase() {
        "nodes" | "routers" | "vertices" | "hosts" | "switches" => Some((Kind::Nodes, count)),
        "links" | "edges" | "arcs" => Some((Kind::Links, count)),
        "node" | "router" if count.is_none() => Some((Kind::Nodes, None)),
        "link" if count.is_none() => Some((Kind::Links, None)),
        _ => is_marked.then_some((Kind::Other, None)),
    }
}

pub(super) fn matches(rows: &[Row]) -> bool {
    let has = |kind| rows.iter().any(|row| heading(row.text).is_some_and(|it| it.0 == kind));
    has(Kind::Links) && (has(Kind::Nodes) || rows[0].text.starts_with('['))
}

pub(super) fn parse(rows: &mut [Row]) -> Result<Draft, Fault> {
    let has_brackets = rows.iter().any(|row| row.text.starts_with('['));
    for row in rows.iter_mut() {
        let text = if has_brackets { row.text.replace([':', '='], " ") } else { row.text.into() };
        let has_blanks = text.contains(char::is_whitespace);
        let delimiter = if has_blanks { Delimiter::BLANKS } else { Delimiter::COMMA };
        let words = delimiter.fields(text.as_bytes()).map(String::from_utf8_lossy);
        let words = words.filter(|word| word != "(" && word != ")");
        row.fields = words.map(|word| word.trim_end_matches(',').to_owned()).collect();
    }
    let (mut draft, mut links) = (Draft::default(), Vec::new());
    for section in rows.chunk_by(|_, next| heading(next.text).is_none()) {
        let (title, is_pajek) = (&section[0], section[0].text.starts_with('*'));
        let Some((kind, count)) = heading(title.text) else { continue };
        let has_content = |row: &&Row| !row.fields.is_empty() && !row.text.starts_with(';');
        let mut body: Vec<&Row> = section[1..].iter().filter(has_content).collect();
        match count {
            // The extra row names the columns.
            Some(count) if count + 1 == body.len() && body[0].get(0) == "label" => {
                body = body.split_off(1)
            }
            Some(count) if count != body.len() && !(is_pajek && body.is_empty()) => {
                return Err(
                    title.fault(&format!("has {} rows. The file may be cut off", body.len()))
                );
            }
            _ => {}
        }
        let label = |row: &Row| is_pajek.then(|| row.get(1).to_owned());
        match kind {
            Kind::Nodes => {
                draft.nodes.extend(body.iter().map(|it| (it.mention(it.get(0)), label(it))))
            }
            Kind::Links => links.extend(body),
            Kind::Other if is_pajek => return Err(title.fault("is not read. Write it as *Edges")),
            Kind::Other => {}
        }
    }
    // A link may have a name or a number before its ends. BRITE's numbers look like nodes.
    let known: FxHashSet<&str> = draft.nodes.iter().map(|(node, _)| node.id.as_str()).collect();
    let strangers = |at| links.iter().filter(|row| !known.contains(row.get(at))).count();
    let is_brite = rows[0].text.starts_with("Topology:");
    let is_numbered =
        |from: usize| links.iter().zip(from..).all(|(row, at)| row.get(0) == at.to_string());
    if !is_brite
        && links.len() > 2
        && strangers(0) + strangers(2) == 0
        && (is_numbered(0) || is_numbered(1))
    {
        return Err(links[0].fault("may start with the link's number. Leave only its two ends"));
    }
    let first = usize::from(is_brite || strangers(0) > strangers(2));
    draft.edges =
        links.iter().map(|row| [first, first + 1].map(|at| row.mention(row.get(at)))).collect();
    match links.iter().find(|row| row.get(first + 1).is_empty()) {
        Some(row) => Err(row.fault("is not a link. Write the names of two nodes")),
        None if draft.nodes.is_empty() => Ok(Draft::of_edges(draft.edges)),
        None => Ok(draft),
    }
}
