use std::io::{Cursor, Write};

use super::*;
use crate::common::error::Result;

fn open(bytes: &[u8]) -> Result<Input> {
    Input::from_reader("test", Cursor::new(bytes.to_vec()))
}

fn lines_of(bytes: &[u8]) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    open(bytes)?.into_lines()?.for_each(|line| {
        assert_eq!(line.number, lines.len() as u64 + 1);
        lines.push(String::from_utf8_lossy(line.text).into_owned());
        Ok(())
    })?;
    Ok(lines)
}

fn archives(bytes: &[u8]) -> [Vec<u8>; 3] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(bytes).unwrap();
    [
        gzip.finish().unwrap(),
        liblzma::encode_all(bytes, 0).unwrap(),
        zstd::encode_all(bytes, 1).unwrap(),
    ]
}

#[test]
fn every_way_of_saving_text_reads_alike() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let files: [Vec<u8>; 7] = [
        b"one\ntwo".into(),
        b"one\r\ntwo\r\n\x1a".into(),
        b"one\rtwo\r".into(),
        "\u{feff}one\n\u{feff}two\n".into(),
        utf16("\u{feff}one\r\ntwo\r\n", u16::to_le_bytes),
        utf16("\u{feff}one\ntwo", u16::to_be_bytes),
        utf16("one\ntwo\n", u16::to_le_bytes),
    ];
    for file in files {
        assert!(!open(&file).unwrap().is_binary());
        assert_eq!(lines_of(&file).unwrap(), ["one", "two"], "{file:?}");
    }
}

#[test]
fn lines_cross_the_buffer_whole() {
    let lines: Vec<String> = (0..200_000).map(|number| number.to_string()).collect();
    assert_eq!(lines_of(lines.join("\n").as_bytes()).unwrap(), lines);
}

#[test]
fn joined_archives_are_read_to_the_end() {
    for archive in archives(b"one\n") {
        assert_eq!(lines_of(&archive.repeat(2)).unwrap(), ["one", "one"]);
    }
}

#[test]
fn an_archive_cut_anywhere_is_an_error() {
    for archive in archives(b"one\ntwo\nthree\n") {
        for length in 6..archive.len() {
            let error = lines_of(&archive[..length]).unwrap_err().to_string();
            assert!(error.contains("cut off"), "{error}");
        }
    }
}

#[test]
fn a_line_may_have_64_kib_and_no_more() {
    let file = |length: usize, end: &str| format!("a\n{}{end}", "x".repeat(length)).into_bytes();
    for end in ["", "\r\n"] {
        assert_eq!(lines_of(&file(65_536, end)).unwrap().len(), 2);
        for length in [65_537, 1_000_000] {
            assert!(lines_of(&file(length, end)).unwrap_err().to_string().contains("line 2"));
        }
    }
}

#[test]
fn a_part_of_a_record_is_an_error() {
    let read = |length| open(&vec![0; length]).unwrap().into_records(24).for_each(|_, _| Ok(()));
    assert_eq!(read(240_000), Ok(()));
    assert!(read(240_005).unwrap_err().to_string().contains("record 10001 has 5 of its 24"));
}

#[test]
fn a_header_is_found_below_a_title() {
    let lines = open(b"My trace\n\n\"a;b\"; Block ID ;c\n").unwrap().into_lines().unwrap();
    let header = Header::find(&lines.sample().unwrap(), &["block_id"]).unwrap();
    assert_eq!((header.line_number, header.column(&["key", "block_id"])), (3, Some(1)));
    assert_eq!(header.names, ["a;b", "Block ID", "c"]);
}
