//! Lines of at most 100 columns: breaks in long expressions, aligned columns, and comments.

const COLUMNS: usize = 100;
/// Nothing is lined up with a wider target than this.
const WIDEST_CELL: usize = 32;

/// Tools read a comment that starts with one of these as an order.
const DIRECTIVES: &str = "altera ambit cadence coverage exemplar lint pragma psl quartus rtl_synthesis \
    spyglass surefire synopsys synthesis vcs verible verilator verilog_format verilog_lint vhdl_comp \
    xilinx";

/// Text with places where it may break.
#[derive(Clone)]
pub(super) enum Doc {
    Text(String),
    Join(Vec<Doc>),
    /// Parts with a space between, or else each on a line of its own, under the first.
    Stack(Vec<Doc>),
    /// The same, with as many on each line as fit.
    Fill(Vec<Doc>),
}

impl<T: Into<String>> From<T> for Doc {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

/// Joins strings and [`Doc`]s.
macro_rules! join {
    ($($part:expr),*) => { Doc::Join(vec![$(Doc::from($part)),*]) };
}
pub(super) use join;

impl Doc {
    /// `parts` with `mark` after each but the last.
    pub fn separated(parts: impl IntoIterator<Item = Self>, mark: &str) -> Vec<Self> {
        let mut parts: Vec<Self> = parts.into_iter().collect();
        let last = parts.pop();
        parts.into_iter().map(|part| join![part, mark]).chain(last).collect()
    }

    pub fn call(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        join![name, "(", Self::Fill(Self::separated(arguments, ",")), ")"]
    }

    pub fn flat(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Join(parts) => parts.iter().map(Self::flat).collect(),
            Self::Stack(parts) | Self::Fill(parts) => {
                parts.iter().map(Self::flat).collect::<Vec<_>>().join(" ")
            }
        }
    }

    /// The width up to the first place where it may break, and whether there is one.
    fn unbroken(parts: &[Self]) -> (usize, bool) {
        parts.iter().fold((0, false), |(width, ended), part| {
            let (more, ends) = match part {
                _ if ended => (0, true),
                Self::Text(text) => (text.len(), false),
                Self::Join(parts) => Self::unbroken(parts),
                Self::Stack(parts) | Self::Fill(parts) => {
                    let (width, ends) = Self::unbroken(&parts[..1]);
                    (width, ends || parts.len() > 1)
                }
            };
            (width + more, ends)
        })
    }

    /// Appends it to `out`, and leaves room for `after` columns on its last line.
    fn write(&self, out: &mut String, after: usize) {
        let column = |out: &str| out.len() - out.rfind('\n').map_or(0, |at| at + 1);
        let start = column(out);
        match self {
            Self::Text(text) => out.push_str(text),
            Self::Join(parts) => {
                for (at, part) in parts.iter().enumerate() {
                    let (width, ends) = Self::unbroken(&parts[at + 1..]);
                    part.write(out, width + if ends { 0 } else { after });
                }
            }
            _ if start + self.flat().len() + after <= COLUMNS => out.push_str(&self.flat()),
            Self::Stack(parts) | Self::Fill(parts) => {
                for (at, part) in parts.iter().enumerate() {
                    let after = if at + 1 == parts.len() { after } else { 0 };
                    let fits = column(out) + 1 + part.flat().len() + after <= COLUMNS;
                    match self {
                        _ if at == 0 => {}
                        Self::Fill(_) if fits => out.push(' '),
                        _ => out.push_str(&format!("\n{:start$}", "")),
                    }
                    part.write(out, after);
                }
            }
        }
    }
}

/// One statement: cells that line up with their neighbours', then what may break, then a note.
#[derive(Clone)]
pub(super) struct Row {
    pub comment: Vec<String>,
    pub cells: Vec<String>,
    pub rest: Doc,
    pub note: Option<String>,
}

impl Row {
    pub fn new(cells: impl Into<Vec<String>>, rest: impl Into<Doc>) -> Self {
        Self { comment: Vec::new(), cells: cells.into(), rest: rest.into(), note: None }
    }

    pub fn with_note(self, note: &str) -> Self {
        Self { note: Some(note.to_owned()).filter(|note| !note.is_empty()), ..self }
    }
}

pub(super) struct Page {
    text: String,
    /// What starts a comment.
    mark: &'static str,
    step: usize,
    indent: usize,
    /// Rows that wait for their neighbours.
    rows: Vec<Row>,
    /// A block has just opened, so a blank line would be out of place.
    is_opening: bool,
}

impl Page {
    pub fn new(mark: &'static str, step: usize) -> Self {
        Self { text: String::new(), mark, step, indent: 0, rows: Vec::new(), is_opening: true }
    }

    pub fn finish(mut self) -> String {
        self.flush();
        self.text
    }

    pub fn row(&mut self, row: Row) {
        if self.rows.last().is_some_and(|last| last.cells.len() != row.cells.len()) {
            self.flush();
        }
        self.is_opening = false;
        self.rows.push(row);
    }

    pub fn line(&mut self, text: impl Into<Doc>) {
        self.row(Row::new([], text));
        self.flush();
    }

    pub fn blank(&mut self) {
        self.flush();
        if !self.is_opening && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// A line, after which the text is indented further.
    pub fn open(&mut self, text: impl Into<Doc>) {
        self.line(text);
        self.indent += self.step;
        self.is_opening = true;
    }

    pub fn outdent(&mut self) {
        self.flush();
        self.text.truncate(self.text.trim_end().len() + 1);
        self.indent -= self.step;
    }

    pub fn close(&mut self, text: &str) {
        self.outdent();
        self.line(text);
    }

    pub fn comment(&mut self, lines: &[String]) {
        if !lines.is_empty() {
            self.flush();
            self.write_comment(lines);
        }
    }

    /// Prose that is too wide is filled again. An indented line is a picture's or a list's.
    fn write_comment(&mut self, lines: &[String]) {
        let room = COLUMNS - self.indent - self.mark.len() - 1;
        let is_prose = |line: &String| line.starts_with(|c| c != ' ');
        for run in lines.chunk_by(|a, b| is_prose(a) && is_prose(b)) {
            let is_wide = run.iter().any(|line| line.len() > room);
            for line in if is_wide { filled(&run.join(" "), room) } else { run.to_vec() } {
                let line = format!("{:1$}{2} {line}", "", self.indent, self.mark);
                self.text += &format!("{}\n", line.trim_end());
            }
        }
        self.is_opening = false;
    }

    /// A module's opening comment, and the command that made it. That is on one line, to be copied,
    /// unless the language `limits` the length of a comment too.
    pub fn preamble(&mut self, comment: &[String], command: Option<&[String]>, limits: bool) {
        self.comment(comment);
        let Some(words) = command else { return };
        let mut line = format!("{} Generated by lrugen {}:", self.mark, env!("CARGO_PKG_VERSION"));
        let fits = !limits || line.len() + 1 + words.join(" ").len() <= COLUMNS;
        self.text += &format!("{}\n", self.mark);
        // A flag stays on one line with its value.
        for word in words.chunk_by(|_, next| !next.starts_with("--")).map(|it| it.join(" ")) {
            if !fits && line.len() + word.len() + 3 > COLUMNS {
                self.text += &format!("{line} \\\n");
                line = format!("{}    ", self.mark);
            }
            line += &format!(" {word}");
        }
        self.text +=
            &format!("{line}\n{} This file is yours to use, without conditions.\n\n", self.mark);
    }

    pub fn has_room(&self, line: &Doc) -> bool {
        self.indent + line.flat().len() <= COLUMNS
    }

    fn flush(&mut self) {
        let rows = std::mem::take(&mut self.rows);
        let count = rows.first().map_or(0, |row| row.cells.len());
        // A last cell is padded only where something that lines up follows it.
        let is_padded = |row: &Row, at: usize| {
            at + 1 < count
                || (row.rest.flat().starts_with(' ') && row.cells[at].len() <= WIDEST_CELL)
        };
        let width = |at: usize| {
            let cells = rows.iter().filter(|row| is_padded(row, at)).map(|row| row.cells[at].len());
            cells.max().unwrap_or(0)
        };
        let padded = |row: &Row| {
            let cell = |at: usize| {
                let width = if is_padded(row, at) { width(at) } else { 0 };
                format!("{:width$}", row.cells[at])
            };
            (0..count).map(cell).filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" ")
        };
        let lines: Vec<String> = rows.iter().map(|row| self.fitted(&padded(row), row)).collect();
        let noted = rows.iter().zip(&lines).filter(|(row, _)| row.note.is_some());
        let notes_at = noted.map(|(_, line)| line.len()).filter(|&it| it < 60).max().unwrap_or(0);
        for (row, line) in rows.iter().zip(lines) {
            self.write_comment(&row.comment);
            let noted =
                row.note.as_ref().map(|note| format!("{line:notes_at$}  {} {note}", self.mark));
            let noted = noted.filter(|noted| noted.len() <= COLUMNS);
            if noted.is_none() {
                self.write_comment(row.note.as_slice());
            }
            self.text += &format!("{}\n", noted.unwrap_or(line));
        }
    }

    /// The row as it stands or, if that takes fewer lines, with its value on the next line.
    fn fitted(&self, head: &str, row: &Row) -> String {
        let written = |start: String, rest: &Doc| {
            let mut out = start;
            rest.write(&mut out, 0);
            out
        };
        let margin = " ".repeat(self.indent);
        let mut ways = vec![written(format!("{margin}{head}"), &row.rest)];
        if let Doc::Join(parts) = &row.rest
            && let [Doc::Text(sign), value @ ..] = &parts[..]
            && sign.ends_with("= ")
        {
            let start = format!("{margin}{head}{}\n{margin}    ", sign.trim_end());
            ways.push(written(start, &Doc::Join(value.to_vec())));
        }
        let cost =
            |text: &String| (text.lines().any(|it| it.len() > COLUMNS), text.lines().count());
        ways.into_iter().rev().min_by_key(cost).unwrap_or_default()
    }
}

/// `text` in lines of at most `room` columns. Those after an indented first one hang under it.
fn filled(text: &str, room: usize) -> Vec<String> {
    let margin = text.len() - text.trim_start().len();
    let hang =
        if margin == 0 { 0 } else { text.find(": ").filter(|&at| at < 12).unwrap_or(margin) + 2 };
    let mut lines = vec![" ".repeat(margin)];
    for word in text.split_whitespace() {
        let last = lines.last_mut().expect("there is a first line");
        if last.trim().is_empty() {
            last.push_str(word);
        } else if last.len() + 1 + word.len() <= room {
            *last += &format!(" {word}");
        } else {
            lines.push(format!("{:hang$}{word}", ""));
        }
    }
    lines
}

/// A user's text as comment lines that start with `mark`.
pub(super) fn quoted(text: &str, mark: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\t', "    ");
    let ends_line =
        |c| matches!(c, '\n' | '\r' | '\x0b' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let quote = |line: &str| {
        let line = line.replace(char::is_control, " ");
        // A line that is already such a comment is not made one twice.
        let line = line.strip_prefix(mark).map_or(&*line, |it| it.strip_prefix(' ').unwrap_or(it));
        let start =
            line.trim_start_matches(|c: char| c != '>' && !c.is_alphanumeric()).to_lowercase();
        let is_order = DIRECTIVES.split_whitespace().any(|word| start.starts_with(word));
        format!("{mark} {}{line}", if is_order { "> " } else { "" }).trim_end().to_owned() + "\n"
    };
    text.trim_end().split(ends_line).map(quote).collect()
}
