//! Tells what plain rows are. Each reading needs evidence, and a doubt is never settled by default.

use rustc_hash::FxHashSet;

use super::plain::{Layout, Matrix};
use super::rows::{Row, is_number, names};

/// Rows that can be read in two ways.
pub(super) struct Doubt {
    /// It follows the text of the row.
    pub why: &'static str,
    pub row: usize,
    pub likelier: Option<Layout>,
}

/// Whether the rows are of the kind that was asked about.
pub(super) type Verdict = Result<bool, Doubt>;

fn doubt(why: &'static str, likelier: Option<Layout>) -> Verdict {
    Err(Doubt { why, row: 0, likelier })
}

/// The links between a column and the next, without loops and repeats.
fn link_count(rows: &[Row], column: usize) -> usize {
    let ends = rows.iter().map(|row| (row.get(column), row.get(column + 1)));
    let links = ends.filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b)));
    links.collect::<FxHashSet<_>>().len()
}

fn width_count(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.fields.len()).collect::<FxHashSet<_>>().len()
}

fn starts_differ(rows: &[Row]) -> bool {
    names(rows, &[0]).len() == rows.len()
}

pub(super) fn is_matrix(rows: &[Row]) -> Verdict {
    let Some(matrix) = Matrix::find(rows).filter(|it| it.len() > 2) else { return Ok(false) };
    let all = |test: &dyn Fn(usize, usize) -> bool| matrix.pairs().all(|(a, b)| test(a, b));
    let is_mirrored = all(&|a, b| matrix.weight(a, b) == matrix.weight(b, a));
    let is_hollow = all(&|a, b| a != b || matrix.weight(a, b) == 0.0);
    let greatest = matrix.pairs().map(|(a, b)| matrix.weight(a, b)).fold(0.0, f64::max);
    let has_nines = greatest > 100.0 && greatest.to_string().bytes().all(|digit| digit == b'9');
    let is_binary = all(&|a, b| [0.0, 1.0].contains(&matrix.weight(a, b)));
    if is_binary && !is_mirrored && matrix.has_two_ends_in_each_line() {
        let why = "may start an incidence matrix, which is not read. Write each link's two ends on \
                   a line, or give --layout matrix if rows and columns are both nodes";
        doubt(why, None)
    } else if is_binary && (is_mirrored || is_hollow) {
        Ok(true)
    } else if !is_binary && !is_mirrored && !is_hollow && matrix.len() <= 4 {
        Ok(false)
    } else if !is_mirrored && (!is_hollow || matrix.len() <= 4) {
        doubt(
            "may start an adjacency matrix, or another table. Give --layout matrix or edges",
            None,
        )
    } else if has_nines || all(&|a, b| a == b || matrix.weight(a, b) > 0.0) {
        let why = "starts a table of distances, or has a large number for no link. Write 0 for no \
                   link, or give --layout matrix if each number is one";
        doubt(why, None)
    } else {
        Ok(true)
    }
}

/// Whether the first row counts the nodes or links of the others.
pub(super) fn is_counted(rows: &[Row]) -> Verdict {
    let [first, rest @ ..] = rows else { return Ok(false) };
    let counts: Vec<usize> = first.fields.iter().map_while(|it| it.parse().ok()).collect();
    let are_lists = counts.len() > 1 && width_count(rest) > 1 && starts_differ(rows);
    if counts.len() != first.fields.len() || counts.len() > 3 || rest.len() < 2 || are_lists {
        return Ok(false);
    }
    let nodes = names(rest, &[0, 1]);
    let by_nodes = counts.contains(&nodes.len());
    // One number cannot count both.
    let for_nodes = counts.iter().position(|&it| it == nodes.len()).filter(|_| counts.len() > 1);
    let mut others = (0..counts.len()).filter(|&at| Some(at) != for_nodes).map(|at| counts[at]);
    let links = [rest.len(), link_count(rest, 0)];
    let by_links = others.any(|count| links.contains(&count));
    let stands_out = rest.iter().all(|row| row.fields.len() != counts.len());
    // As a link it would be a loop, or bring in a node that leaves a gap in the numbers.
    let is_near = |&end: &usize| {
        (end.saturating_sub(1)..=end.saturating_add(1)).any(|it| nodes.contains(&*it.to_string()))
    };
    let is_odd = stands_out || first.get(0) == first.get(1) || !counts.iter().take(2).all(is_near);
    if by_nodes && by_links && is_odd || (by_nodes || by_links) && counts.len() == 1 {
        Ok(true)
    } else if by_nodes && by_links && counts.len() == 2 {
        let why = "may count the nodes and links, or be a link. Give --layout counted or edges";
        let counts_from =
            |first: usize| (first..first + nodes.len()).all(|it| nodes.contains(&*it.to_string()));
        let is_usual = counts[0] == nodes.len() && (counts_from(0) || counts_from(1));
        let could_be_link = first.fields.iter().all(|end| nodes.contains(&**end));
        doubt(why, (is_usual && !could_be_link).then_some(Layout::Counted))
    } else if (by_nodes || by_links) && is_odd || stands_out && rest.len() > 2 {
        let why = "looks like counts, but not those of the lines below, so some may be missing. If \
                   none is, give --layout counted, or edges if it is a link";
        doubt(why, None)
    } else {
        Ok(false)
    }
}

/// Whether what follows the second field is more neighbours, and not a link's attributes.
pub(super) fn are_lists(rows: &[Row]) -> Verdict {
    if !starts_differ(rows) {
        return Ok(false);
    }
    let (starts, ends) = (names(rows, &[0]), names(rows, &[0, 1]));
    let cells = || rows.iter().flat_map(|row| &row.fields).map(String::as_str);
    let extras = || rows.iter().flat_map(|row| row.fields.iter().skip(2)).map(String::as_str);
    let pairs: FxHashSet<(&str, &str)> =
        rows.iter().flat_map(|row| row.fields.iter().map(|end| (row.get(0), &**end))).collect();
    let is_ragged = width_count(rows) > 1 || matches!(rows, [only] if only.fields.len() > 3);
    let numbers = cells().filter(|cell| is_number(cell)).count();
    let has_degree = |row: &Row| row.get(1).parse() == Ok(row.fields.len().saturating_sub(2));
    let has_degrees = rows.len() > 2 && rows.iter().all(has_degree);
    let could_be = pairs.len() == cells().count() && !has_degrees;
    let is_whole = could_be && cells().all(|cell| starts.contains(cell));
    let is_mutual = pairs.iter().all(|&(from, to)| pairs.contains(&(to, from)));
    let known = extras().filter(|cell| ends.contains(cell)).count();
    let are_bare = extras().all(|cell| !cell.contains(['=', '.']) || ends.contains(cell));
    let has_extras = extras().next().is_some();
    if is_whole && (is_ragged || has_extras && (numbers == 0 || is_mutual)) {
        Ok(true)
    } else if has_degrees
        || has_extras && (is_ragged && are_bare || could_be && 2 * known > extras().count())
    {
        let is_alike = numbers == 0 || numbers == cells().count();
        // Weights that alternate with neighbours make every row's length odd.
        let has_even_row = rows.iter().any(|row| row.fields.len() % 2 == 0);
        let is_likely = could_be
            && is_ragged
            && is_alike
            && has_even_row
            && !cells().any(|it| it.contains([',', ':']));
        let why = "may list a node's neighbours, or be a link with attributes. Give --layout lists \
                   or edges, or a header that names the `source` and `target`";
        doubt(why, is_likely.then_some(Layout::Lists))
    } else {
        Ok(false)
    }
}

/// Whether the first rows, which stand apart, have one for each node of the others.
fn starts_with_nodes(rows: &[Row]) -> bool {
    let is_alike =
        |above: &Row, row: &Row| above.fields.len() == row.fields.len() && !row.follows_gap;
    let (table, links) = rows.split_at(rows.chunk_by(is_alike).next().map_or(0, <[Row]>::len));
    table.len() > 2 && starts_differ(table) && names(table, &[0]) == names(links, &[0, 1])
}

/// Whether each row lists the neighbours of the node that has its number, as METIS writes them.
fn are_lists_by_line(rows: &[Row]) -> bool {
    let is_mutual = |first: usize| {
        let lists = |from: usize, to: usize| {
            let row = from.checked_sub(first).and_then(|at| rows.get(at));
            row.is_some_and(|row| row.fields.iter().any(|it| it.parse() == Ok(to)))
        };
        (first..).zip(rows).all(|(node, row)| {
            row.fields.iter().all(|it| it.parse().is_ok_and(|end| end != node && lists(end, node)))
        })
    };
    rows.len() > 3 && (is_mutual(0) || is_mutual(1))
}

/// Edges are seldom loops, and have attributes that are not nodes.
pub(super) fn are_edges(rows: &[Row]) -> Verdict {
    let (starts, nodes, widths) = (names(rows, &[0]), names(rows, &[0, 1]), width_count(rows));
    let share = |test: &dyn Fn(&Row) -> bool| {
        rows.iter().filter(|row| test(row)).count() as f64 / rows.len() as f64
    };
    let is_word = |cell: &String| !cell.contains(|c: char| c.is_ascii_digit() || c == '=');
    let has_spaced_names = |row: &Row| {
        let is_spaced = row.text.split_whitespace().count() == row.fields.len();
        widths > 1 && is_spaced && row.fields.iter().skip(2).any(is_word)
    };
    if let Some(row) = rows.iter().position(has_spaced_names) {
        let why = "is not an edge. Write two names, with a comma between them if they have spaces, \
                   or give --layout edges if the rest are attributes";
        return Err(Doubt { why, row, likelier: None });
    }
    // Each of these is the sign of another layout: `L7 a b`, `link a b`, `a b 3 c 5`, `7 a b`, a matrix
    // that is not square, lists without their nodes, and `a b:3`.
    let has_labels =
        !starts.iter().any(|it| is_number(it)) && starts.is_disjoint(&names(rows, &[1]));
    let is_node = |cell: &String| nodes.contains(&**cell) && (has_labels || !is_number(cell));
    let has_more_nodes = share(&|row| row.fields.iter().skip(2).any(is_node)) > 0.3;
    let has_keyword = has_labels && starts.len() == 1 && link_count(rows, 0) < link_count(rows, 1);
    let alternate = share(&|row| starts.contains(row.get(3)) && row.fields.len() > 4) == 1.0
        && 2 * names(rows, &[3]).len() >= rows.len();
    let is_small = |cell: &str| cell.parse().is_ok_and(|it: usize| it <= rows.len() + 1);
    let is_numbered = starts.len() == rows.len()
        && share(&|row| nodes.contains(row.get(2)) || is_small(row.get(2))) > 0.9
        && [rows.len(), rows.len() / 2].contains(&link_count(rows, 1))
        && rows.iter().all(|row| row.get(1) != row.get(2));
    let is_grid = share(&|row| row.fields.len() > 2) > 0.5
        && (nodes.len() <= 2 && rows.len() > 2 || share(&|row| row.get(0) == row.get(1)) > 0.25);
    let is_ragged = widths > 2 && share(&|row| row.fields.iter().all(|it| is_number(it))) == 1.0;
    let has_pairs = share(&|row| row.get(1).contains([',', ':']) && !starts.contains(row.get(1)))
        == 1.0
        && share(&|row| row.get(0).contains([',', ':'])) == 0.0;
    let has_lists_by_line = are_lists_by_line(rows) || rows.get(1..).is_some_and(are_lists_by_line);
    let signs =
        [has_more_nodes, has_keyword, alternate, is_numbered, is_grid, is_ragged, has_pairs];
    if signs.contains(&true) || starts_with_nodes(rows) || has_lists_by_line {
        let why = "may not start a list of edges: the ends seem to be in other fields or lines. Add \
                   a header that names the `source` and `target`, or give --layout edges or lists";
        return doubt(why, None);
    }
    Ok(true)
}
