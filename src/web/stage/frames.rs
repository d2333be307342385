//! Reads a title's frame sizes: one a line, or ffprobe's packet CSV.

use std::path::Path;

use crate::common::error::{Result, refuse};
use crate::common::input::{Delimiter, Header, Input, Line};
use crate::web::support::sheet::{delimiter_of, fields, is_filler, whole_number};

const SIZE_NAMES: [&str; 7] =
    ["size", "pkt_size", "frame_size", "packet_size", "bytes", "size_bytes", "size (bytes)"];
const STREAM_KINDS: [&str; 5] = ["video", "audio", "subtitle", "data", "attachment"];
/// The fields of `ffprobe -show_packets -of csv=p=0`, without those that older versions add.
const FULL_PACKET_FIELDS: usize = 11;
const MAX_FRAME_BYTES: u64 = 1 << 32;
const MAX_FRAMES: usize = 100_000_000;

pub(crate) struct Title {
    /// The file's name, without its folder.
    pub name: String,
    pub frames: Vec<u64>,
}

/// Whether it is ffprobe's field of flags, such as `K__`.
fn is_flags(field: &str) -> bool {
    field.len() >= 2 && field.chars().all(|c| "KDC_".contains(c))
}

/// The size in a row that no header explains.
fn unheaded_size(fields: &[String]) -> Result<&str, &'static str> {
    if let Some(keyed) = fields.iter().find_map(|field| field.strip_prefix("size=")) {
        return Ok(keyed);
    }
    if let Some(flags) = fields.iter().position(|field| is_flags(field))
        && flags + 1 >= FULL_PACKET_FIELDS
    {
        return Ok(&fields[flags - 2]);
    }
    // ffprobe writes its times with a point, so the one whole number is the size.
    let mut numbers = fields.iter().filter(|field| field.parse::<i64>().is_ok());
    match (fields, numbers.next(), numbers.next()) {
        ([only], ..) | (_, Some(only), None) => Ok(only),
        _ => Err("it is not clear which field is the size. Add a header line that calls it `size`"),
    }
}

/// The row's size, or `None` for a row that is no video frame.
fn frame_size(fields: &[String], column: Option<usize>) -> Result<Option<u64>, &'static str> {
    let is_other = |field: &String| {
        let value = field.strip_prefix("codec_type=").unwrap_or(field);
        STREAM_KINDS[1..].contains(&value)
            || ["total", "side_data"].contains(&&*value.to_lowercase())
    };
    let is_packet = fields.first().is_some_and(|first| first == "packet");
    if fields.iter().take(if is_packet { 2 } else { usize::MAX }).any(is_other) {
        return Ok(None);
    }
    let text = match column {
        Some(column) => fields.get(column).map_or("", String::as_str),
        None => unheaded_size(fields)?,
    };
    match whole_number(text) {
        Some(size) if size <= MAX_FRAME_BYTES => Ok(Some(size)),
        _ => Err("a frame's size is a whole number of bytes, up to 4 GiB"),
    }
}

impl Title {
    pub fn read(path: &Path, notes: &mut Vec<String>) -> Result<Self> {
        let lines = Input::open(path)?.into_lines()?;
        let origin = lines.origin().clone();
        let header = Header::find(&lines.sample()?, &SIZE_NAMES);
        let column = header.as_ref().and_then(|header| header.column(&SIZE_NAMES));
        let (mut frames, mut others) = (Vec::new(), 0);
        let split = |line: Line<'_>| {
            let delimiter: Option<Delimiter> = header.as_ref().map(|header| header.delimiter);
            fields(line.text, delimiter.or_else(|| delimiter_of(line.text)))
        };
        lines.for_each(|line| {
            if is_filler(line.text)
                || header.as_ref().is_some_and(|it| line.number <= it.line_number)
            {
                return Ok(());
            }
            let fields = split(line);
            match &header {
                Some(header) if fields == header.names => return Ok(()),
                Some(header) if fields.len() > header.names.len() => {
                    return Err(origin.bad_line(line, "it has more fields than the header"));
                }
                _ if frames.len() == MAX_FRAMES => {
                    return Err(origin.bad_line(line, "a title has at most 10^8 frames"));
                }
                _ => {}
            }
            match frame_size(&fields, column).map_err(|why| origin.bad_line(line, why))? {
                Some(size) => frames.push(size),
                None => others += 1,
            }
            Ok(())
        })?;
        if frames.is_empty() {
            refuse!("{} has no frame. Give one size a line, or ffprobe's packet CSV", origin.name);
        }
        if others > 0 {
            notes.push(format!("{}: rows that are no video frame: {others}.", origin.name));
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, frames })
    }

    pub fn bytes(&self) -> u64 {
        self.frames.iter().sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn size(row: &str) -> Result<Option<u64>, &'static str> {
        frame_size(&fields(row.as_bytes(), delimiter_of(row.as_bytes())), None)
    }

    #[test]
    fn every_way_in_which_ffprobe_writes_a_packet_gives_its_size() {
        for row in [
            "1554",
            "1554,",
            "packet,1554",
            "0.040000,1554,__",
            "packet,N/A,1554,K__",
            "packet|pts=512|size=1554|flags=K_",
            "packet,video,0,512,0.040000,512,0.040000,512,0.040000,1554,48,K__",
            "video,0,512,0.040000,512,0.040000,512,0.040000,N/A,N/A,1554,48,__",
        ] {
            assert_eq!(size(row), Ok(Some(1554)), "{row}");
        }
        assert_eq!(size("packet,audio,1,0,0.0,0,0.0,1024,0.02,967,48,K__"), Ok(None));
    }

    #[test]
    fn a_row_that_could_be_read_in_two_ways_is_refused() {
        for row in ["512,1554", "1,554", "1.554", "-3", "large"] {
            assert!(size(row).is_err(), "{row}");
        }
    }
}
