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

fn archives(bytes: &[u8]) -> [Vec<u8>; 4] {
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(bytes).unwrap();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(bytes).unwrap();
    [
        gzip.finish().unwrap(),
        bzip2.finish().unwrap(),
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
        for length in 7..archive.len() {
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

fn rows_of(text: &str) -> Vec<(u64, String)> {
    let mut lines = open(text.as_bytes()).unwrap().into_lines().unwrap();
    lines.quoted_by = Some(Delimiter::COMMA);
    let mut rows = Vec::new();
    let keep = |line: Line<'_>| {
        rows.push((line.number, String::from_utf8_lossy(line.text).into_owned()));
        Ok(())
    };
    lines.for_each(keep).unwrap();
    rows
}

#[test]
fn a_quoted_line_break_stays_in_its_row_wherever_the_buffer_ends() {
    let row = "a,\"one\n\n# \"\"two\"\",\n\",\"b\nc\"";
    let rows = rows_of(&vec![row; 30_000].join("\n"));
    assert_eq!(rows.len(), 30_000);
    assert!(rows.into_iter().eq((0..30_000).map(|index| (1 + 5 * index, row.to_owned()))));
}

#[test]
fn a_stray_quote_swallows_no_line() {
    for text in ["5\" disk,1\nb,\"2\"\nc,3\n", "a,\"1\nb,\"2\"\nc,3\n", "a,\"1\nb,2\nc,3\n"] {
        assert_eq!(rows_of(text).len(), 3, "{text}");
    }
}

#[test]
fn each_delimiter_splits_as_its_files_mean() {
    for (delimiter, text, fields) in [
        (Delimiter::COMMA, r#" a ,,"b,""c""" , 5" d"#, &["a", "", r#"b,""c"""#, "5\" d"][..]),
        (Delimiter(b'\t'), "a\t\t b c", &["a", "", "b c"]),
        (
            Delimiter::BLANKS,
            r#"[::1]:80  [a b] "c \" d" """#,
            &["[::1]:80", "a b", r#"c \" d"#, ""],
        ),
        (Delimiter::LOOSE, " L 10,4# a", &["L", "10", "4"]),
        (Delimiter::LOOSE, "r 10 // a", &["r", "10"]),
        (Delimiter::ANY, "[5] a=1, b:(2)", &["5", "a", "1", "b", "2"]),
    ] {
        let found = delimiter.fields(text.as_bytes()).map(String::from_utf8_lossy);
        assert_eq!(found.collect::<Vec<_>>(), fields);
    }
}

#[test]
fn a_spreadsheets_error_value_starts_no_comment() {
    let is_comment = |text: &str| Line { number: 1, text: text.as_bytes() }.is_blank_or_comment();
    for row in ["#N/A,1", "#N/A", "#DIV/0!;1", "#NAME?\t1", "#WERT!;1", "######,1", "//host/a"] {
        assert!(!is_comment(row), "{row}");
    }
    for comment in ["# N/A", "#note!", "#!/bin/sh", "######", "### a, b", "// a", "//"] {
        assert!(is_comment(comment), "{comment}");
    }
}
