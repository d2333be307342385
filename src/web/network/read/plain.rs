//! Reads rows as edges, as adjacency lists or as a matrix.

use super::draft::{Draft, Fault};
use super::rows::{Row, is_number, names};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Layout {
    /// The first two fields of each line are the ends of a link
    Edges,
    /// The same, after one line of counts
    Counted,
    /// Each line has a node and then its neighbours
    Lists,
    /// A square of numbers, in which one above 0 is a link
    Matrix,
}

/// The words with which a header's names for the two ends start.
const STARTS: [&str; 6] = ["source", "src", "from", "start", "origin", "tail"];
const ENDS: [&str; 6] = ["target", "dst", "dest", "to", "end", "head"];
const EITHER: [&str; 7] = ["node", "router", "vertex", "site", "city", "host", "end"];
/// What may follow the shortest of those.
const ENDINGS: [&str; 5] = ["node", "id", "name", "router", "point"];
const ROW_NUMBERS: [&str; 7] = ["", "id", "index", "link", "linkid", "edge", "edgeid"];
/// A title of a few lines may stand above a header.
const MAX_HEADER_DEPTH: usize = 4;

/// The columns of the two ends, if the row is a header. No row `below` has its names as nodes.
fn header(row: &Row, below: &[Row], is_first: bool) -> Option<[usize; 2]> {
    let plain = |name: &String| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let titles: Vec<String> = row.fields.iter().map(plain).collect();
    let is_word = |title: &str, word: &str| {
        let is_ending =
            |rest: &str| rest.len() < 2 || ENDINGS.iter().any(|it| rest.starts_with(it));
        title.strip_prefix(word).is_some_and(|rest| word.len() > 3 || is_ending(rest))
    };
    let find = |words: &[&str], from: usize| {
        words.iter().find_map(|word| (from..titles.len()).find(|&at| is_word(&titles[at], word)))
    };
    let alike = find(&EITHER, 0).and_then(|first| Some((first, find(&EITHER, first + 1)?)));
    let named = find(&STARTS, 0).zip(find(&ENDS, 0)).or(alike);
    let first = usize::from(titles.len() > 2 && ROW_NUMBERS.contains(&&*titles[0]));
    let has_numbers = |at| below.iter().all(|row| is_number(row.get(at)));
    let is_typed = titles.len() == below.first()?.fields.len()
        && (0..titles.len()).any(has_numbers)
        && (is_first || !has_numbers(first));
    let columns = named.map(<[usize; 2]>::from).or(is_typed.then_some([first, first + 1]))?;
    let nodes = names(below, &columns);
    let is_link = columns.iter().any(|&at| nodes.contains(row.get(at)));
    let is_measure = |title: &String| title.starts_with(|c: char| c.is_ascii_digit());
    (titles.len() > 1 && !is_link && !titles.iter().any(is_measure)).then_some(columns)
}

/// The rows below a header, without its repeats, and the columns of the ends.
pub(super) fn take_header(rows: &mut Vec<Row>) -> Option<[usize; 2]> {
    (0..rows.len().min(MAX_HEADER_DEPTH)).find_map(|at| {
        let end = rows[at + 1..].iter().position(|row| row.fields == rows[at].fields);
        let columns =
            header(&rows[at], &rows[at + 1..end.map_or(rows.len(), |it| at + 1 + it)], at == 0)?;
        let titles = rows.drain(..=at).next_back()?.fields;
        rows.retain(|row| row.fields != titles);
        Some(columns)
    })
}

pub(super) fn edges(rows: &[Row], columns: [usize; 2]) -> Result<Draft, Fault> {
    let is_name = |name: &str| !name.is_empty() && !name.starts_with(['[', '(']);
    let edge = |row: &Row| match columns.iter().all(|&at| is_name(row.get(at))) {
        true => Ok(columns.map(|at| row.mention(row.get(at)))),
        false => Err(row.fault("is not an edge. Write two names on each line")),
    };
    Ok(Draft::of_edges(rows.iter().map(edge).collect::<Result<_, _>>()?))
}

pub(super) fn lists(rows: &[Row]) -> Draft {
    // A loop declares the node, and is then dropped.
    let edges = |row: &Row| {
        let ends = row.fields.iter().filter(|end| !end.is_empty());
        ends.map(|end| [row.mention(row.get(0)), row.mention(end)]).collect::<Vec<_>>()
    };
    Draft::of_edges(rows.iter().flat_map(edges).collect())
}

/// A square of weights, with any count or names above it, and any names to its left.
pub(super) struct Matrix<'a> {
    rows: &'a [Row<'a>],
    labels: Option<Vec<&'a str>>,
    /// 1 if the rows start with names.
    margin: usize,
}

impl<'a> Matrix<'a> {
    pub fn find(all: &'a [Row<'a>]) -> Option<Self> {
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().rev().find_map(|(above, margin)| {
            let (top, rows) = (all.first()?, &all[above..]);
            let is_weights = |row: &Row| {
                row.fields.len() == margin + rows.len()
                    && row.fields[margin..].iter().all(|it| is_number(it) || it == "-")
            };
            let left: Vec<&str> = rows.iter().map(|row| row.get(0)).collect();
            let titles: Vec<&str> = top.fields.iter().map(String::as_str).collect();
            let is_count = titles.len() <= 2 && top.get(0) == rows.len().to_string();
            let fits = match (above, margin) {
                (1, 1) if !is_count => titles.ends_with(&left),
                (1, 0) if !is_count => titles.len() == rows.len(),
                _ => true,
            };
            let labels =
                (margin == 1).then_some(left).or((above == 1 && !is_count).then_some(titles));
            // In a symmetric matrix too, the first row equals the first column.
            let are_names = labels.as_ref().is_none_or(|labels| {
                let count_from =
                    |first: usize| labels.iter().zip(first..).all(|(a, b)| *a == b.to_string());
                !labels.iter().any(|it| is_number(it)) || count_from(0) || count_from(1)
            });
            let is_square = rows.len() > 1 && rows.iter().all(is_weights);
            (is_square && fits && are_names).then_some(Self { rows, labels, margin })
        })
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.len()).flat_map(|from| (0..self.len()).map(move |to| (from, to)))
    }

    /// 0 where there is no link, which is also written `-`, `inf` or -1.
    pub fn weight(&self, from: usize, to: usize) -> f64 {
        let weight = self.rows[from].get(self.margin + to).replace(',', ".").parse().ok();
        weight.filter(|&it: &f64| it.is_finite() && it > 0.0).unwrap_or(0.0)
    }

    /// Whether every row, or every column, has 1 or -1 in just two places, as a link's would.
    pub fn has_two_ends_in_each_line(&self) -> bool {
        let is_end = |row: usize, column: usize| {
            self.rows[row].get(self.margin + column).parse().is_ok_and(|it: f64| it.abs() == 1.0)
        };
        let has_two = |is_end: &dyn Fn(usize, usize) -> bool| {
            (0..self.len()).all(|a| (0..self.len()).filter(|&b| is_end(a, b)).count() == 2)
        };
        has_two(&is_end) || has_two(&|column, row| is_end(row, column))
    }

    pub fn draft(&self) -> Draft {
        let node = |at: usize| match &self.labels {
            Some(labels) => self.rows[at].mention(labels[at]),
            None => self.rows[at].mention(at),
        };
        let links = self.pairs().filter(|&(from, to)| self.weight(from, to) > 0.0);
        Draft {
            nodes: (0..self.len()).map(|at| (node(at), None)).collect(),
            edges: links.map(|(from, to)| [node(from), node(to)]).collect(),
        }
    }
}
