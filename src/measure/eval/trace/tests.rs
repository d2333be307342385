use super::*;
use crate::common::input::fields::Radix;

fn read_with(bytes: &[u8], options: &ReadOptions, line_bytes: u64) -> Result<(Vec<u64>, Summary)> {
    let input = Input::from_reader("t", std::io::Cursor::new(bytes.to_vec()))?;
    let mut lines = Vec::new();
    let summary = read(input, options, line_bytes, &mut |batch| {
        lines.extend(&batch.lines);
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
        ("pc,op\n0x400,R\n0x408,W\n", "which field"),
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

/// Each access as its kind's initial, its address and its PC. A write-back is `B`.
fn in_detail(bytes: impl AsRef<[u8]>, wanted: Wanted) -> String {
    let input = Input::from_reader("t", std::io::Cursor::new(bytes.as_ref().to_vec())).unwrap();
    let mut all = Vec::new();
    read(input, &ReadOptions { wanted, ..ReadOptions::default() }, 1, &mut |batch| {
        all.extend(batch.run().accesses().map(|(address, Detail { kind, pc })| {
            let kind = if kind == Kind::WriteBack { "B".into() } else { format!("{kind:?}") };
            format!("{}{address:x}@{pc:x}", &kind[..1])
        }));
        Ok(batch)
    })
    .unwrap();
    all.join(" ")
}

const EVERYTHING: Wanted = Wanted { writes: true, pcs: true, software_prefetches: true };

#[test]
fn kinds_and_pcs_come_from_every_format_that_has_them() {
    let both = "R7ff0a8@401a00 W7ff0c0@401a04";
    for (text, expected) in [
        ("I  401a00,4\n L 7ff0a8,8\nI  401a04,4\n S 7ff0c0,8\n", both),
        ("I  401a00,4\n M 7ff0a8,8\n", "R7ff0a8@401a00 W7ff0a8@401a00"),
        ("2 401a00\n0 7ff0a8\n2 401a04\n1 7ff0c0\n", both),
        ("i 401a00 4\nr 7ff0a8 8\ni 401a04 4\nw 7ff0c0 8\n", both),
        ("0x401a00: R 0x7ff0a8\n0x401a04: W 0x7ff0c0\n", both),
        ("r,8384680,8,74,1000,4200960\nw,8384704,8,74,2000,4200964\n", both),
        ("5,r,8384680,8,74,1000,4200960\n5,w,8384704,8,74,2000\n", "R7ff0a8@401a00 W7ff0c0@0"),
        ("pc,op,addr\n401a00,load,0x7ff0a8\n401a04,store,0x7ff0c0\n", both),
        ("ip,op,addr\n4200960,R,0x7ff0a8\n4200964,W,0x7ff0c0\n", both),
        ("pc,op,addr\n401000,R,7ff0a8\n", "R7ff0a8@401000"),
        ("pc,op,addr\n0x8,prefetch,0x10\n0xc,writeback,0x20\n", "P10@8 B20@0"),
        ("{\"pc\": \"0x8\", \"op\": \"W\", \"addr\": 16}\n", "W10@8"),
        ("9 8384640\n12 8384704 8388608\n", "R7ff080@0 R7ff0c0@0 B800000@0"),
        (
            "core 0: 3 0x401a00 (0x03) x6 0x5 mem 0x7ff0a8\ncore 0: 3 0x401a04 (0x23) mem 0x7ff0c0 0x5\n",
            both,
        ),
        (
            "0, 0x401a00, 0x3, \"ldr\", load, 0x7ff0a8\n0, 0x401a04, 0x3, \"str\", store, 0x7ff0c0\n",
            both,
        ),
        (
            "5: cpu: T0 : 0x401a00 @f    : ld : MemRead : A=0x7ff0a8\n\
             6: cpu: T0 : 0x401a04 @f    : st : FloatMemWrite : A=0x7ff0c0\n",
            both,
        ),
        (
            "1: T7 read 8 byte(s) @ 0x10 by PC 0x4\n2: T7 pref-r-L1 1 byte(s) @ 0x20 by PC 0x8\n\
             3: T7 pref-i 1 byte(s) @ 0x30 by PC 0x8\n4: T7 write 8 byte(s) @ 0x40 by PC 0xc\n",
            "R10@4 P20@8 W40@c",
        ),
    ] {
        assert_eq!(in_detail(text, EVERYTHING), expected, "{text}");
    }
    assert_eq!(in_detail(champsim(64, 1), EVERYTHING), "R7000@400000 R8000@400000 W9000@400000");
    // So many lines take the fast path.
    let long =
        in_detail("I  401a00,4\n L 7ff0a8,8\nI  401a04,4\n S 7ff0c0,8\n".repeat(300), EVERYTHING);
    assert_eq!(long, [both; 300].join(" "));
}

#[test]
fn a_plain_replay_keeps_only_what_is_no_demand() {
    let text = "pc,op,addr\nmain,W,0x10\nmain,writeback,0x20\nmain,R,0x30\n";
    assert_eq!(in_detail(text, Wanted::default()), "R10@0 B20@0 R30@0");
}

/// Addresses that gather in two regions, from `base`.
fn gathered(base: u64, count: usize) -> Vec<u64> {
    let mut random = fastrand::Rng::with_seed(base);
    (0..count).map(|_| base + 4 * random.u64(..200) + (random.u64(..2) << 14)).collect()
}

fn packed(words: impl IntoIterator<Item = u64>, format: &str) -> Vec<u8> {
    let bytes = |word: u64| match format {
        "u32le" => (word as u32).to_le_bytes().to_vec(),
        "u32be" => (word as u32).to_be_bytes().to_vec(),
        "u64le" => word.to_le_bytes().to_vec(),
        _ => word.to_be_bytes().to_vec(),
    };
    words.into_iter().flat_map(bytes).collect()
}

#[test]
fn bare_binary_addresses_are_refused_with_the_format_that_reads_them() {
    for format in ["u32le", "u32be", "u64le", "u64be"] {
        let high = if format.starts_with("u32") { 0xbf8a_1100 } else { 0x7ffd_bf8a_1100 };
        for (base, count) in [(4, 96), (0x40_0000, 33), (0x1000_0000, 640), (high, 2001)] {
            let bytes = packed(gathered(base, count), format);
            let told = error(&bytes);
            assert!(told.ends_with(&format!("\nTry: --format {format}")), "{base:x}: {told}");
            let options = ReadOptions::default().advised(&format!("--format {format}")).unwrap();
            assert_eq!(read_with(&bytes, &options, 1).unwrap().0, gathered(base, count));
        }
    }
}

#[test]
fn other_binary_records_get_no_advice() {
    let addresses = || gathered(0x1000_0000, 320).into_iter().zip(0..);
    let mut random = fastrand::Rng::with_seed(1);
    for (what, bytes) in [
        ("pc, address", packed(addresses().flat_map(|(at, i)| [0x40_0000 + 4 * i, at]), "u64le")),
        ("address, op", packed(addresses().flat_map(|(at, i)| [at, i % 3 % 2]), "u32le")),
        ("time, address, size", packed(addresses().flat_map(|(at, i)| [i + 9, at, 4]), "u32be")),
        ("op in the top bits", packed(addresses().map(|(at, i)| at | (i % 7 % 2) << 31), "u32le")),
        (
            "op, address",
            addresses()
                .take(32)
                .flat_map(|(at, _)| packed([at << 8], "u64le")[..5].to_vec())
                .collect(),
        ),
        ("noise", packed((0..640).map(|_| random.u64(..)), "u64le")),
        ("zeros", vec![0; 640]),
        ("cut off", packed(gathered(0x1000_0000, 320), "u32le")[..1277].to_vec()),
    ] {
        assert!(!error(&bytes).contains("Try:"), "{what}: {}", error(&bytes));
    }
}

fn lines(count: u64, line: impl Fn(u64, u64) -> String) -> String {
    (0..count).zip(gathered(0x5a_3c00, count as usize)).map(|(i, at)| line(i, at) + "\n").collect()
}

#[test]
fn no_field_is_taken_or_advised_without_evidence() {
    for text in [
        lines(40, |i, at| format!("R 0,{},{},{},{}", i % 2, i * 7 % 4, at % 1999, at % 128)),
        lines(40, |i, at| format!("W {} {} {} {}", at % 13, i % 2, i * 7 % 4, at % 7)),
        lines(40, |i, at| {
            format!("{i}0 read 0 {} {} {:#x} {:#x}", i % 2, i * 7 % 4, at % 1999, at % 128)
        }),
        lines(40, |i, at| {
            format!("IP (02): {:08x} 8b 0e\nto: {at:08x} 00c0ffee from: {at:08x}", 0x40_1000 + i)
        }),
        lines(40, |i, at| format!("{0:#x}\n{0:#x} R {at:#x}", 0x40_1000 + i * 7 % 5 * 16)),
        lines(40, |_, at| format!("R {},{:03},{:03}", at / 1_000_000, at / 1000 % 1000, at % 1000)),
        lines(40, |_, at| format!("{{\"addr\": [{at}, {}]}}", at + 64)),
        lines(40, |i, at| format!("op {:08x} {:08x}", at * (i % 2), at * (i % 3 % 2))),
    ] {
        assert!(!error(&text).contains("Try:"), "{}", error(&text));
    }
}

#[test]
fn advice_is_given_only_if_it_reads_nearly_every_line() {
    let spoiled = |every: u64| {
        lines(40, |i, at| if i % every == 1 { "r ?".into() } else { format!("r {at:#x}") })
    };
    assert!(error(spoiled(10)).ends_with("\nTry: --skip-bad-lines"));
    assert!(error(spoiled(3)).ends_with("No flags were found that read nearly every line"));
    // The fields alone would meet a second refusal.
    let fetches = lines(20, |i, at| format!("{i}00 I 4 {at:x}"));
    assert!(error(fetches).ends_with("\nTry: --fields op=2,address=4:hex --unified"));
}

#[test]
fn two_plausible_fields_are_both_offered() {
    let told = error(lines(20, |i, at| format!("{:#x} R {at:#x}", 0x40_1a00 + 4 * i)));
    let offers = "\nTry: --fields op=2,address=3:hex\nOr:  --fields op=2,address=1:hex";
    assert!(told.ends_with(offers), "{told}");
    let told = error(lines(20, |i, at| format!("{at:#x} {:#x} {:#x}", at ^ 64, at + 8 * i)));
    assert!(told.contains("\nTry: --fields address=1+2+3:hex\nOr:  --fields address="), "{told}");
}

#[test]
fn a_count_of_the_lines_is_no_address() {
    let list = lines(20, |_, at| format!("{at:#x}"));
    assert_eq!(addresses(format!("20\n{list}")).0, addresses(&list).0);
    assert_eq!(addresses(format!("1024\n64\n{list}")).0, addresses(&list).0);
    assert!(error(format!("20\n{}", lines(20, |_, at| (at % 97).to_string()))).contains("a count"));
}
