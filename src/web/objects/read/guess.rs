//! The `--fields` that would most likely read a log that was refused.

use super::clock::Clock;
use super::entry::{
    is_host_name, is_ip_address, is_method, is_path, is_request, is_url, split_request, status_code,
};
use super::layout::{Layout, Room, bytes};
use super::names;
use super::options::ReadOptions;
use super::presets::steadiness;
use super::syntax::Syntax;
use crate::common::input::fields::{Advice, Column, Comments, FieldFlags, Spec, Survey, Table};
use crate::common::input::{Delimiter, Line};

/// Parts of names that tell a column's role.
const ID_HINTS: [&str; 12] = [
    "url", "uri", "path", "key", "obj", "file", "page", "block", "offset", "item", "hash",
    "resource",
];
const SIZE_HINTS: [&str; 3] = ["size", "byte", "len"];
const UNIT_HINTS: [&str; 6] = ["sectors", "blocks", "kb", "kib", "_mb", "mib"];

pub(super) struct Guess {
    advice: Advice,
    /// How many of the sample's lines it reads, which is nearly all.
    pub fit: usize,
    /// The sizes could as well count blocks as bytes.
    may_count_blocks: bool,
}

impl Guess {
    pub fn advice(self) -> Option<Advice> {
        (!self.may_count_blocks).then_some(self.advice)
    }

    /// Both readings, where there is no telling which is right.
    pub fn doubt(&self) -> Option<String> {
        self.may_count_blocks.then(|| {
            format!(
                "The sizes may not be bytes. `{}` reads them as bytes; add `--size-unit 512` for \
                 sectors, or another unit. In a disk's trace, join any device's field to the id with +",
                self.advice.flags
            )
        })
    }
}

/// Whether nearly all cells are statuses that servers really send, and many a success.
pub(super) fn holds_statuses(column: &Column) -> bool {
    let is_usual = |code| matches!(code, 101 | 200..=206 | 301..=308 | 400..=431 | 499..=504);
    column.mostly(|cell| status_code(cell).is_some_and(is_usual))
        && column.share(|cell| matches!(status_code(cell), Some(200 | 206 | 304))) > 0.25
        && column.distinct(16) < 16
}

pub(super) fn guess(sample: &[Line<'_>], options: &ReadOptions) -> Option<Guess> {
    let flags = FieldFlags { delimiter: None, ..options.flags.clone() };
    with_flags(sample, &flags, options).or_else(|| {
        let uncommented = FieldFlags { comments: Some(Comments::None), ..flags };
        let guess = with_flags(sample, &uncommented, options).filter(|guess| guess.fit > 1);
        let mut guess = guess.filter(|_| {
            sample.iter().all(|line| line.is_blank() || line.text.iter().any(u8::is_ascii_digit))
        })?;
        guess.advice.flags += " --comments none";
        Some(guess)
    })
}

fn with_flags(sample: &[Line<'_>], flags: &FieldFlags, options: &ReadOptions) -> Option<Guess> {
    let lines: Vec<Line<'_>> = sample.iter().copied().filter(|&line| !flags.skips(line)).collect();
    let (mut table, is_w3c) = names::table(sample, flags, None);
    // The advice has to overrule a --delimiter that was given.
    let mut stated = options.flags.delimiter.and(table.delimiter);
    let is_labelled = |line: &Line<'_>| {
        Delimiter::BLANKS
            .fields(line.text)
            .filter(|it| has_label(it) && !is_url(it) && !is_request(it))
            .count()
    };
    if table.names.is_empty()
        && lines
            .first()
            .is_some_and(|line| 2 * is_labelled(line) > Delimiter::BLANKS.fields(line.text).count())
    {
        (table, stated) = (Table::without_header(Delimiter::ANY), Some(Delimiter::ANY));
    }
    let survey = Survey::new(&table, &lines);
    let mut guesser = Guesser { table: &table, survey, taken: Vec::new(), spec: Spec::default() };
    let may_count_blocks = guesser.give_roles()? && options.size_unit == 1;
    let spec = guesser.spec;
    let whole = names::complete(spec.clone(), &table, is_w3c, &lines);
    let syntax = Syntax::Fields(Layout::new(table, &whole).ok()?.into());
    let (fit, bad) = syntax.score(&lines);
    let line = *syntax.fitting(&lines).first().filter(|_| Advice::reads_nearly_all(fit, bad))?;
    let first = syntax.entry(line, &mut Room::default()).ok()??.describe();
    Some(Guess {
        advice: Advice::fields(&spec, stated).reading(line, first),
        fit,
        may_count_blocks,
    })
}

/// As in `size=12`, or LTSV's `size:12`.
fn has_label(cell: &[u8]) -> bool {
    let label = cell.iter().take_while(|byte| byte.is_ascii_lowercase() || **byte == b'_').count();
    cell.contains(&b'=') || label > 1 && cell.get(label) == Some(&b':')
}

/// Gives out the roles, from the one that is easiest to tell.
struct Guesser<'a> {
    table: &'a Table,
    survey: Survey,
    taken: Vec<usize>,
    spec: Spec,
}

impl Guesser<'_> {
    fn free(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (0..self.survey.width()).filter(|at| !self.taken.contains(at))
    }

    fn name(&self, at: usize) -> String {
        self.table.names.get(at).map_or(String::new(), |name| name.to_lowercase())
    }

    fn is_hinted(&self, at: usize, hints: &[&str]) -> bool {
        hints.iter().any(|hint| self.name(at).contains(hint))
    }

    fn give(&mut self, role: &str, columns: &[usize]) {
        if !columns.is_empty() {
            self.taken.extend(columns);
            self.spec.fill(role, columns.iter().map(|&at| self.table.source(at)), None);
        }
    }

    fn give_first(&mut self, role: &str, test: impl Fn(&Column) -> bool) -> Option<usize> {
        let found = self.free().find(|&at| test(self.survey.column(at)));
        self.give(role, found.as_slice());
        found
    }

    /// Says whether the sizes may count blocks. `None` if no field is likely to be the id.
    fn give_roles(&mut self) -> Option<bool> {
        let holds = |test: fn(&[u8]) -> bool| move |column: &Column| column.share(test) > 0.7;
        let request = self.give_first("request", holds(is_request));
        let url = request.or_else(|| self.give_first("id", holds(is_url)));
        self.give_time();
        let mut host = None;
        if let Some(url) = url {
            let method = request.or_else(|| self.give_first("method", holds(is_method)));
            // Sizes in round hundreds look like statuses, so a lone column of them is the size.
            let numbers =
                self.free().filter(|&at| self.survey.column(at).is_whole_numbers()).count();
            self.give_first("status", |column| {
                let is_round = column.given().all(|cell| cell.ends_with(b"00"));
                holds_statuses(column) && (method.is_some() || numbers > 1 || !is_round)
            });
            let is_a_path = |cell: &[u8]| is_path(cell) || is_path(split_request(cell).1);
            self.give_first("client", |column| column.share(is_ip_address) > 0.1);
            if self.survey.column(url).mostly(is_a_path) {
                host = self.give_first("host", holds(is_host_name));
            }
            if request.is_some() {
                self.give_first("referrer", |column| {
                    column.mostly(|it| is_url(it) && !is_path(it))
                });
            }
        }
        let id = url.or_else(|| self.find_id())?;
        self.taken.push(id);
        let size = self.give_size(id, host);
        // Sizes such as `1.5` are not read, and advice that passed over them would count wrongly.
        let has_sizes = |at: usize| holds_sizes(&self.name(at), self.survey.column(at));
        if size.is_none_or(|at| !has_sizes(at)) && self.free().any(has_sizes) {
            return None;
        }
        if url.is_none() {
            let columns: Vec<usize> = self.device(id).into_iter().chain([id]).collect();
            self.give("id", &columns);
        }
        Some(size.is_some_and(|size| self.may_count_blocks(id, size)))
    }

    /// In a trace of reads and writes, a few small numbers before the offset tell the disks apart.
    fn device(&self, id: usize) -> Option<usize> {
        let is_op =
            |cell: &[u8]| matches!(&*cell.to_ascii_lowercase(), b"r" | b"w" | b"read" | b"write");
        self.survey.find(|column| column.mostly(is_op))?;
        self.free().find(|&at| {
            let column = self.survey.column(at);
            let is_small = column.mostly(|cell| cell.len() <= 4) && column.is_whole_numbers();
            at < id
                && is_small
                && column.distinct(2) > 1
                && !self.is_hinted(at, &["core", "cpu", "pid"])
        })
    }

    /// Sizes whose name has another unit, or small numbers beside numeric ids and no name for bytes.
    fn may_count_blocks(&self, id: usize, size: usize) -> bool {
        let share = |at: usize, test: fn(u64) -> bool| {
            self.survey.column(at).share(|cell| bytes(cell).is_some_and(test))
        };
        let has_sectors = |at| share(at, |size| (1..512).contains(&size) && size % 8 == 0) > 0.7;
        let are_small = self.survey.width() > 3 && share(size, |size| size < 512) > 0.5;
        self.is_hinted(size, &UNIT_HINTS)
            || self.survey.column(id).is_whole_numbers()
                && !self.is_hinted(size, &SIZE_HINTS)
                && share(size, |size| size % 512 == 0) < 1.0
                && (are_small || self.free().chain([size]).any(has_sectors))
    }

    fn give_time(&mut self) {
        let is_date = |cell: &[u8]| {
            cell.iter().any(|byte| b":-/".contains(byte))
                && Clock::default().seconds(cell).is_some()
        };
        let is_time = |&at: &usize| {
            let column = self.survey.column(at);
            let is_clock = column.mostly(|cell| cell.len() >= 10 || cell.contains(&b'.'));
            let may_count =
                self.survey.width() > 2 && column.distinct(2) > 1 && !self.is_hinted(at, &ID_HINTS);
            column.mostly(is_date)
                || (is_clock || may_count)
                    && column.never_falls()
                    && (at < 2 || is_clock)
                    && self.survey.width() > 1
        };
        let Some(first) = self.free().find(is_time) else { return };
        let has_colons = |at| self.survey.column(at).mostly(|cell| cell.contains(&b':'));
        let has_hours_apart = self.survey.column(first).mostly(is_date)
            && !has_colons(first)
            && self.survey.column(first + 1).mostly(is_date);
        self.give("time", &[first, first + 1][..1 + usize::from(has_hours_apart)]);
    }

    /// Ids are many, but come again, and each has its size.
    fn find_id(&self) -> Option<usize> {
        let score = |&at: &usize| {
            let column = self.survey.column(at);
            let distinct = column.distinct(usize::MAX);
            let is_its_size = |other: usize| {
                let sizes = self.survey.column(other);
                other != at
                    && sizes.is_whole_numbers()
                    && sizes.distinct(2) > 1
                    && steadiness(column.cells(), sizes) > Some(0.8)
            };
            let factors = [
                (
                    self.is_hinted(at, &ID_HINTS)
                        && !self.is_hinted(at, &SIZE_HINTS)
                        && !self.is_hinted(at, &UNIT_HINTS),
                    64,
                ),
                (!self.is_hinted(at, &SIZE_HINTS), 64),
                (
                    !column.mostly(|cell| {
                        cell.contains(&b'.') && (is_ip_address(cell) || cell[0].is_ascii_digit())
                    }),
                    16,
                ),
                (distinct < self.survey.rows && distinct > 1, 4),
                (!column.is_whole_numbers(), 2),
                (self.free().take(32).any(is_its_size), 2),
            ];
            factors
                .iter()
                .filter(|(holds, _)| *holds)
                .fold(distinct, |score, (_, factor)| score * factor)
        };
        let is_filled = |&at: &usize| self.survey.column(at).share(<[u8]>::is_empty) < 0.5;
        // A list on each line is likelier than any single value to hold the ids.
        let has_list = self.free().any(|at| self.table.is_list(at));
        let id = self.free().rev().filter(is_filled).max_by_key(score);
        // Neither a counter nor a choice of two, such as R and W, names objects.
        let is_likely = |column: &Column| {
            let distinct = column.distinct(usize::MAX);
            let counts = distinct == self.survey.rows && column.never_falls();
            self.survey.rows < 16 || distinct > 2 && !counts
        };
        id.filter(|&at| {
            self.is_hinted(at, &ID_HINTS) || !has_list && is_likely(self.survey.column(at))
        })
    }

    fn give_size(&mut self, id: usize, host: Option<usize>) -> Option<usize> {
        let objects =
            || self.survey.column(id).cells().zip(self.survey.column(host.unwrap_or(id)).cells());
        let is_number = |&at: &usize| self.survey.column(at).mostly(|cell| bytes(cell).is_some());
        let score = |&at: &usize| {
            let column = self.survey.column(at);
            let mut sizes: Vec<u64> = column.cells().filter_map(bytes).collect();
            sizes.sort_unstable();
            let is_sectors = sizes.iter().all(|size| size % 512 == 0) && sizes.last() > Some(&0);
            let is_steady =
                is_sectors || steadiness(objects(), column).is_none_or(|share| share >= 0.5);
            let typical = sizes[sizes.len() / 2];
            (
                self.is_hinted(at, &SIZE_HINTS),
                is_steady && typical < 1 << 32,
                typical >= 16,
                column.distinct(2),
                typical,
            )
        };
        let best = self.free().rev().filter(is_number).max_by_key(score);
        let size =
            best.filter(|at| matches!(score(at), (true, ..) | (_, true, ..) | (_, _, true, ..)))?;
        // A key-value store keeps both.
        let is_key_size = |&at: &usize| {
            at != size && self.name(at).contains("key") && self.is_hinted(at, &SIZE_HINTS)
        };
        let columns: Vec<usize> =
            self.free().filter(is_number).filter(is_key_size).take(1).chain([size]).collect();
        self.give("size", &columns);
        Some(size)
    }
}

/// Whether a column's name says that its numbers are sizes, in whatever unit.
pub(super) fn holds_sizes(name: &str, column: &Column) -> bool {
    let name = name.to_lowercase();
    let is_unit = |word: &str| ["kb", "kib", "mb", "mib", "gb", "gib"].contains(&word);
    let says_so = ["size", "bytes", "sectors", "blocks"].iter().any(|word| name.contains(word))
        || name.split(|c: char| !c.is_alphabetic()).any(is_unit);
    says_so && column.mostly(|cell| cell[0].is_ascii_digit())
}
