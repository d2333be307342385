//! An input that is open and unpacked, and not yet read as lines or as records.

use std::fs::File;
use std::io::{self, BufReader, Cursor, IsTerminal, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::lines::Lines;
use super::origin::Origin;
use super::quote::escape;
use super::records::Records;
use super::unpack::{self, Compression, HEAD_BYTES, Stream};
use crate::common::error::{Error, Result, refuse};

/// An open input, already unpacked, of which nothing has been consumed.
pub(crate) struct Input {
    origin: Origin,
    head: Vec<u8>,
    rest: Stream,
}

impl Input {
    /// Opens `path`, or standard input for `-`. A terminal shows how much has been read.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            if io::stdin().is_terminal() {
                refuse!(
                    "`-` means standard input, which is a terminal. Pipe data in or name a file"
                );
            }
            return Self::from_reader("standard input", progress(None).wrap_read(io::stdin()));
        }
        let unreadable = |cause| Error::file("read", path, format!("{cause}. Check the path"));
        let file = File::open(path).map_err(unreadable)?;
        let metadata = file.metadata().map_err(unreadable)?;
        if metadata.is_dir() {
            return Err(Error::file("read", path, "it is a folder. Name a file in it"));
        }
        let bar = progress(metadata.is_file().then_some(metadata.len()));
        Self::from_reader(&path.display().to_string(), bar.wrap_read(file))
    }

    /// Reads from any source. Empty content is refused.
    pub fn from_reader(name: &str, source: impl Read + Send + 'static) -> Result<Self> {
        let name = escape(name);
        let packed_bytes = Arc::new(AtomicU64::new(0));
        let source = Counted { source, bytes: Arc::clone(&packed_bytes) };
        let origin = Origin { name: name.clone(), compression: None, encoding: None, packed_bytes };
        let mut input = Self::with_head(origin, Box::new(source))?;
        if let Some(kind) = Compression::of(&input.head) {
            let origin = Origin { compression: Some(kind), ..input.origin.clone() };
            let packed = BufReader::with_capacity(HEAD_BYTES, input.into_stream());
            let unpacked = kind.decoder(packed).map_err(|cause| origin.unreadable(&cause))?;
            input = Self::with_head(origin, unpacked)?;
        }
        if let Some((kind, mend)) = unpack::other_archive(&input.head) {
            refuse!("{name} is {kind}, which lrugen does not unpack. Pipe it in: {mend}");
        }
        if input.head.is_empty() {
            refuse!("{name} is empty. Check the command that wrote it");
        }
        Ok(input)
    }

    fn with_head(origin: Origin, mut rest: Stream) -> Result<Self> {
        let mut head = Vec::with_capacity(HEAD_BYTES);
        let read = rest.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut head);
        read.map_err(|cause| origin.unreadable(&cause))?;
        Ok(Self { origin, head, rest })
    }

    fn into_stream(self) -> Stream {
        Box::new(Cursor::new(self.head).chain(self.rest))
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The first 128 KiB of the unpacked content, or all of it if that is less.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// Whether the content is binary records rather than text in any encoding.
    pub fn is_binary(&self) -> bool {
        let start = &self.head[..self.head.len().min(4096)];
        utf16_encoding(start).is_none() && memchr::memchr_iter(0, start).count() * 16 > start.len()
    }

    /// UTF-16 becomes UTF-8; other bytes pass unchanged.
    fn decoded(mut self) -> Result<Self> {
        if let Some(encoding) = utf16_encoding(&self.head) {
            let origin = Origin { encoding: Some(encoding), ..self.origin.clone() };
            let decoded = encoding_rs_io::DecodeReaderBytesBuilder::new()
                .encoding(Some(encoding))
                .build(self.into_stream());
            self = Self::with_head(origin, Box::new(decoded))?;
        }
        Ok(self)
    }

    pub fn into_lines(self) -> Result<Lines> {
        let Self { origin, head, rest } = self.decoded()?;
        Ok(Lines::new(origin, head, rest))
    }

    /// All of the text, or `None` if it is longer than `max_bytes`.
    pub(super) fn into_text(self, max_bytes: usize) -> Result<Option<Vec<u8>>> {
        let Self { origin, head: mut text, rest } = self.decoded()?;
        let read = rest.take(max_bytes as u64).read_to_end(&mut text);
        read.map_err(|cause| origin.unreadable(&cause))?;
        Ok((text.len() <= max_bytes).then_some(text))
    }

    /// The content as binary records of `size` bytes.
    pub fn into_records(self, size: usize) -> Records {
        Records::new(self.origin.clone(), self.into_stream(), size)
    }
}

struct Counted<Source> {
    source: Source,
    bytes: Arc<AtomicU64>,
}

impl<Source: Read> Read for Counted<Source> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.bytes.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

/// UTF-16 shows as a byte-order mark and mostly ASCII text, or with no mark as only ASCII text.
fn utf16_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let is_text = |unit: u16| matches!(unit, 9 | 10 | 13 | 32..127);
    let orders =
        [(UTF_16LE, u16::from_le_bytes as fn([u8; 2]) -> u16), (UTF_16BE, u16::from_be_bytes)];
    orders.into_iter().find_map(|(encoding, unit)| {
        let units: Vec<u16> = head.as_chunks().0.iter().take(256).map(|&pair| unit(pair)).collect();
        let marked = *units.first()? == 0xFEFF && !units.contains(&0);
        (marked || units.into_iter().all(is_text)).then_some(encoding)
    })
}

fn progress(length: Option<u64>) -> ProgressBar {
    let (bar, template) = match length {
        Some(bytes) => (ProgressBar::new(bytes), "reading {wide_bar} {bytes}/{total_bytes} {eta}"),
        None => (ProgressBar::no_length(), "reading {bytes} {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
