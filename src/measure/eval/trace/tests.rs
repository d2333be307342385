use super::*;
use crate::common::input::fields::Radix;

fn read_with(bytes: &[u8], options: &ReadOptions, line_bytes: u64) -> Result<(Vec<u64>, Summary)> {
    let input = Input::from_reader("t", std::io::Cursor::new(bytes.to_vec()))?;
    let mut lines = Vec::new();
    let summary = read(input, options, line_bytes, &mut |batch| {
        lines.extend(&batch);
        Ok(batch)
    })?;
    Ok((lines, summary))
}

fn addresses(text: impl AsRef<[u8]>) -> (Vec<u64>, Summary) {
    read_with(text.as_ref(), &ReadOptions::default(), 1).unwrap()
}

fn error(text: impl AsRef<[u8]>) -> String {
    read_with(text.as_ref(), &ReadOptions::default(), 1).unwrap_err().to_string()
}

/// Each has data accesses to 0x1a0, 0x20 and 0x20.
const TRACES: [(Format, &str); 10] = [
    (Format::Lackey, "I  0400,3\n L 01a0,4\n M 0020,8\n"),
    (Format::Din, "2 400\n0 1a0 the rest\n1 20\n3 20\n"),
    (Format::Xdin, "i 400 3\nr 1a0 4\nw 20 a\nm 20 8\n"),
    (Format::OpAddress, "r 1a0\nw 0x20\nread 20\n"),
    (Format::OpAddress, "r,1a0\nw,20\nr,20\n"),
    (Format::AddressOp, "0x1a0 READ 30\n0x400 IFETCH 31\n0x20 W\n20 R\n"),
    (Format::Address, "1a0\n0x20\n20\n"),
    (Format::Csv, "cycle,Address,Type\n0,0x1a0,R\n1,0x400,I\n2,0x20,W\n3,\"0x20\",R\n"),
    (Format::Csv, "what;addr;note\nload;416;\"a;b\"\nfetch;1024;\nstore;32;\nload;32;\n"),
    (Format::Csv, "pc,addr\n1,1a0\n2,20\npc,addr\n2,20\n"),
];

#[test]
fn every_format_reads_alike_however_it_is_typed() {
    for (format, clean) in TRACES {
        let typed = [
            (clean.to_owned(), 0),
            (clean.to_uppercase(), 0),
            (clean.to_lowercase().replace(' ', "\t"), 0),
            (clean.trim_end().replace('\n', "\r\n"), 0),
            (format!("# note\n\n{clean}\n  # end\n"), 4),
            (format!("==12== Lackey\n--12-- warning\n{clean}==12== \n"), 3),
            (format!("Memory trace, run 2\n-----\n{clean}"), 2),
        ];
        let already_skipped = addresses(clean).1.lines_skipped();
        for (text, skipped) in typed {
            let (found, summary) = addresses(&text);
            assert_eq!((found, summary.format), (vec![0x1a0, 0x20, 0x20], format), "{text}");
            assert_eq!(summary.lines_skipped(), already_skipped + skipped, "{text}");
        }
    }
}

#[test]
fn a_bad_line_gives_its_number_and_text() {
    for (text, expected) in [
        ("r 10\nr 1g\nr 30\n", "line 2: `r 1g`: the address"),
        ("r zz\nr 10\nr 30\n", "line 1: `r zz`"),
        ("7 10\n0 10\n0 30\n", "line 1: `7 10`"),
        ("0x1g\n0x10\n", "line 1: `0x1g`"),
        ("r 10\nthe end of it\n", "line 2: `the end of it`"),
        (" L 10,4\n L 20,4\n L 3", "line 3: ` L 3`: the size"),
        ("r 10 4\nr 2", "line 2: `r 2`: the size"),
        ("0 10\n4 0\n", "line 2: `4 0`: flushes"),
        ("r 10\nr 10000000000000000\n", "line 2"),
        ("18446744073709551615\n18446744073709551616\n", "line 2"),
        ("addr,cycle\n16,1\n3", "line 3: `3`: the number of fields"),
        ("op,addr\nR,1.4E+14\nR,16\n", "line 2"),
        ("op,addr\nR,16\nflush,16\nR,16\n", "--op-column"),
        ("core,where\n1,16\n", "--fields"),
        ("pc,op,where\n400,R,16\n", "which field"),
        ("400 R 7ff0a8\n", "which field"),
        ("cycle,op\n1,R\n2,W\n", "which field"),
        ("op size\nR 4\nW 8\n", "which field"),
        ("op;addr;size\nR;1 416;4\n", "line 2"),
        ("0x400 R 0x10\n", "which field"),
    ] {
        assert!(error(text).contains(expected), "{text}: {}", error(text));
    }
}

#[test]
fn a_trace_without_accesses_is_an_error() {
    for text in ["", "\n", "# nothing\n", "op,address\n", "A title\n"] {
        assert!(error(text).contains("empty"), "{text}");
    }
    assert!(error("I 400,4\n").contains("--unified"));
}

#[test]
fn a_radix_that_was_guessed_is_told() {
    let many: String = (0..40).map(|step| format!("r {}\n", 100 + step)).collect();
    for (text, first, advice) in [
        ("100\n164\n", 100, Some("--radix hex")),
        ("0100\n0164\n", 0x100, Some("--radix decimal")),
        ("r 100\n", 0x100, Some("--radix decimal")),
        (&many, 100, Some("--radix hex")),
        ("100\n1c0\n", 0x100, None),
        ("0x100\n", 0x100, None),
    ] {
        let (found, summary) = addresses(text);
        let notes = summary.notes().join("\n");
        assert_eq!(found[0], first, "{text}");
        assert!(
            advice.map_or(!notes.contains("--radix"), |advice| notes.contains(advice)),
            "{notes}"
        );
    }
    let hex = ReadOptions { radix: Some(Radix::Hex), ..ReadOptions::default() };
    assert_eq!(read_with(b"100\n", &hex, 1).unwrap().0, [0x100]);
    assert!(error("100\n".repeat(40_000) + "1c0\n").contains("line 40001"));
}

#[test]
fn an_access_is_split_only_on_request() {
    let split = ReadOptions { split: true, ..ReadOptions::default() };
    let trace = b" M 1e,4\n L 2c,4\n";
    assert_eq!(read_with(trace, &ReadOptions::default(), 16).unwrap().0, [1, 1, 2]);
    assert_eq!(read_with(trace, &split, 16).unwrap().0, [1, 2, 1, 2, 2]);
    assert!(read_with(b"r 10\n", &split, 16).is_err());
    assert!(read_with(b" L 10,99999999\n", &split, 16).is_err());
}

fn champsim(record_bytes: usize, count: u64) -> Vec<u8> {
    let record = |index: u64| {
        let words = [0x40_0000 + 4 * index, 0x0600_0101, 0x9000, 0, 0x7000, 0, 0x8000, 0];
        words.into_iter().flat_map(u64::to_le_bytes).chain(std::iter::repeat(0)).take(record_bytes)
    };
    (0..count).flat_map(record).collect()
}

#[test]
fn champsim_replays_the_fetch_then_loads_then_stores() {
    let unified = ReadOptions { unified: true, ..ReadOptions::default() };
    assert_eq!(
        read_with(&champsim(64, 1), &unified, 1).unwrap().0,
        [0x40_0000, 0x7000, 0x8000, 0x9000]
    );
    assert_eq!(addresses(champsim(64, 3000)).0.len(), 9000);
}

#[test]
fn champsim_of_another_size_or_cut_off_is_an_error() {
    for size in [32, 48, 56, 66, 72, 80, 96, 128, 512] {
        assert!(error(champsim(size, 64)).contains("record size"), "{size}");
    }
    assert!(error(&champsim(64, 10)[..630]).contains("cut off"));
}
