//! `lrugen objects` on small logs in every format.

use std::fs;
use std::io::Write;

use serde_json::{Value, json};

use crate::support::{Outcome, run_in};

/// In 300 bytes, LRU hits the second `/x/a` and the last `/y/c`.
const REQUESTS: [(&str, u32); 7] = [
    ("/x/a", 100),
    ("/x/b", 200),
    ("/x/a", 100),
    ("/y/c", 150),
    ("/y/huge", 900),
    ("/y/c", 150),
    ("/x/b", 200),
];

fn log(header: &str, line: impl Fn(&str, u32) -> String) -> String {
    header.to_owned() + &REQUESTS.map(|(url, size)| line(url, size) + "\n").concat()
}

fn squid() -> String {
    log("", |url, size| {
        format!("1700000000.5 {size:6} ::1 TCP_MISS/200 {size} GET http://s{url} - DIRECT/- -")
    })
}

fn server_line(request: &str, rest: &str) -> String {
    format!("::1 - - [01/Jul/2024:00:00:01 +0000] \"{request} HTTP/1.1\" {rest}")
}

fn combined(referrer: &str) -> String {
    log("", |url, size| {
        server_line(&format!("GET {url}"), &format!("200 {size} \"{referrer}\" \"x\""))
    })
}

fn csv() -> String {
    log("time,url,size\n", |url, size| format!("1,{url},{size}"))
}

fn oracle_general() -> Vec<u8> {
    let record = |(url, size): (&str, u32)| {
        let id = url.bytes().map(u64::from).sum::<u64>() << 40;
        [&[0; 4][..], &id.to_le_bytes(), &size.to_le_bytes(), &[0xff; 8]].concat()
    };
    REQUESTS.map(record).concat()
}

fn objects_with(log: impl AsRef<[u8]>, table: &str, flags: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("log"), log).unwrap();
    fs::write(folder.path().join("table"), table).unwrap();
    run_in(folder.path(), &format!("objects log {flags}"))
}

fn objects(log: impl AsRef<[u8]>, flags: &str) -> Outcome {
    objects_with(log, "", flags)
}

fn lru(log: impl AsRef<[u8]>, flags: &str) -> Value {
    objects(log, &format!("--policy lru --capacity 300 --json {flags}")).rows().remove(0)
}

fn counts(row: &Value) -> [u64; 3] {
    ["requests", "misses", "missed_bytes"].map(|field| row[field].as_u64().unwrap())
}

#[test]
fn every_format_gives_the_same_answer() {
    let common = log("", |url, size| server_line(&format!("GET {url}"), &format!("200 {size}")));
    let texts = [squid(), common, combined("-"), csv()].map(String::into_bytes);
    for file in texts.into_iter().chain([oracle_general()]) {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(&file).unwrap();
        assert_eq!(counts(&lru(gzip.finish().unwrap(), "")), [7, 5, 1550]);
        assert_eq!(counts(&lru(file, "")), [7, 5, 1550]);
    }
    assert_eq!(counts(&lru(log("", |url, _| url.to_owned()), "")), [7, 4, 4]);
    assert_eq!(counts(&lru("7\n007\nkey\n7\n", "")), [4, 3, 3]);
}

#[test]
fn a_file_as_people_save_it_reads_like_a_clean_one() {
    let sheet =
        log("\u{feff}My log\n\n\"Size\"; Obj ID\n", |url, size| format!("{size}.0;\"{url}\""));
    let utf16: Vec<u8> = sheet.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let crlf = format!("# rotated\n{}\n", squid()).replace('\n', "\r\n");
    let header_again = csv().replace("1,/y/huge", "time,url,size\n1,/y/huge");
    let fenced_with_gap = format!("```csv\n{}```\n", csv().replacen(",100", ",NA", 1));
    for file in [utf16, crlf.into(), header_again.into(), fenced_with_gap.into()] {
        assert_eq!(counts(&lru(file, "")), [7, 5, 1550]);
    }
    let renamed = csv().replace("url,size", "what,weight");
    assert_eq!(counts(&lru(renamed, "--id-column what --size-column weight")), [7, 5, 1550]);
}

#[test]
fn a_spreadsheets_total_is_no_request() {
    let totalled = csv() + ",Total,1800\n";
    assert_eq!(counts(&lru(&totalled, "")), [7, 5, 1550]);
    assert!(objects(&totalled, "").stderr.contains("Line 9 skipped"));
    assert_eq!(counts(&lru(csv() + "1,total,50\n", "")), [8, 6, 1600]);
}

#[test]
fn only_cacheable_requests_count_and_a_304_has_its_objects_size() {
    let lines =
        [("GET /a", "304 0"), ("GET /a", "200 80"), ("POST /b", "200 5"), ("GET /c", "404 9")];
    let file = lines.map(|(request, rest)| server_line(request, rest)).join("\n");
    assert_eq!(counts(&lru(&file, "")), [2, 1, 80]);
    assert_eq!(counts(&lru(&file, "--all-requests")), [4, 3, 94]);
    assert!(objects(&file, "").stderr.contains("not cacheable: 2"));
}

#[test]
fn a_range_stands_for_its_whole_object() {
    let lines = [("/a", "206 2"), ("/a", "200 80"), ("/b", "206 7"), ("/b", "206 30")];
    let file = lines.map(|(url, rest)| server_line(&format!("GET {url}"), rest)).join("\n");
    assert_eq!(counts(&lru(&file, "")), [4, 2, 110]);
    assert!(objects(&file, "").stderr.contains("far too small. Such objects: 1."));
    let table = |size| format!("url,status,{size}\n/a,206,2\n/a,200,80\n/b,404,1\n");
    assert_eq!(counts(&lru(table("bytes"), "")), [2, 1, 80]);
    assert_eq!(counts(&lru(table("object_size"), "")), [2, 1, 2]);
}

#[test]
fn a_stores_miss_has_the_size_of_its_value() {
    let file = "key,op,size,key_size\nk,GET,0,4\nk,SET,50,4\n";
    assert_eq!(counts(&lru(file, "")), [2, 1, 50]);
}

#[test]
fn sieve_and_s3_fifo_miss_as_often_as_libcachesims() {
    // The counts are those of libcachesim 0.3.5 for this log.
    let request = |at: u64| {
        let id = (at * at * 7919 % 1009 % 200).min(at * 104_729 % 211);
        format!("{at} {id} {}\n", 1 + id * 37 % 100)
    };
    let log: String = (0..5000).map(request).collect();
    let rows = objects(log, "--policy sieve,s3-fifo --capacity 500,2000,6000 --json").rows();
    assert_eq!(
        rows.iter().map(|row| counts(row)[1]).collect::<Vec<_>>(),
        [4603, 4312, 3306, 3645, 1192, 1376]
    );
}

#[test]
fn miss_time_comes_from_the_log_or_a_bandwidth() {
    let in_ms = log("id;size;fetch (ms)\n", |url, size| format!("{url};{size};{size},0"));
    assert_eq!(lru(csv(), "")["miss_time_s"], Value::Null);
    assert_eq!(lru(in_ms, "")["miss_time_s"], 1.55);
    assert_eq!(lru(squid(), "")["miss_time_s"], 1.55);
    assert_eq!(lru(squid(), "--bandwidth 100")["miss_time_s"], 15.5);
    assert_eq!(lru(csv(), "--bandwidth 8kbit/s --latency 100ms")["miss_time_s"], 2.05);
    // Squid served the last request from its own copy, in a time that is not the origin's.
    let own_copy = squid() + "1700000001.0 1 ::1 TCP_HIT/200 900 GET http://s/y/huge - NONE/- -\n";
    assert_eq!(lru(own_copy, "")["miss_time_s"], 2.45);
}

#[test]
fn the_table_and_the_rows_have_both_ratios() {
    let row = lru(csv(), "");
    assert_eq!(row["hit_ratio"], 2.0 / 7.0);
    assert_eq!(row["byte_hit_ratio"], 250.0 / 1800.0);
    let table = objects(squid(), "--policy lru --capacity 300").ok();
    assert!(table.ends_with("300 B       5     28.57%          13.89%    1.550 s\n"), "{table}");
    let half = objects(csv(), "--policy lru,lru --capacity 50%,675 --json").rows();
    assert_eq!((half.len(), &half[0]["capacity_bytes"]), (1, &json!(675)));
}

#[test]
fn a_policy_that_lacks_its_input_says_so() {
    for (flags, mend) in [
        ("tdif", "--bandwidth"),
        ("size-lru --cost fetch-time", "--bandwidth"),
        ("lsr", "--subjects"),
        ("lru,lsr-h", "--subjects"),
        ("sacs", "--links"),
    ] {
        objects("1\n2\n", &format!("--policy {flags}")).fails(2, mend);
    }
    let unasked = objects("1\n2\n", "--capacity 1 --json");
    assert!(unasked.stderr.contains("Left out: sacs needs links"));
    assert_eq!(unasked.rows().len(), 20);
    let complete = objects(combined("https://s/x/a"), "--capacity 300 --bandwidth 1MB --json");
    assert_eq!(complete.rows().len(), 24);
}

#[test]
fn tables_give_subjects_and_links() {
    // When 3 arrives, the table decides whether 1 stays for its second request.
    let misses = |table, flags| {
        let flags = format!("{flags} table --capacity 2 --pivots 1 --json");
        objects_with("1\n2\n3\n1\n", table, &flags).rows()[0]["misses"].clone()
    };
    assert_eq!(
        misses("id,subject\n1,Top.Art\n2,Top.Games\n3,Top.Art\n", "--policy lsr --subjects"),
        3
    );
    assert_eq!(misses("1\tTop/Art\n2\tTop/Games\n3\tTop/Games\n", "--policy lsr --subjects"), 4);
    assert_eq!(misses("from,to,kind\n3,1,implicit\n3,2,explicit\n", "--policy sacs --links"), 3);
    assert_eq!(misses("3,1,explicit\n3,2,implicit\n", "--policy sacs --links"), 4);
    objects_with("1\n", "8,Art\n", "--subjects table").fails(2, "no row names an object");
    objects_with("1\n2\n", "1,2,maybe\n", "--links table").fails(2, "table, line 1");
}

#[test]
fn a_referrer_on_the_servers_own_host_is_a_link() {
    let misses = |host: &str| {
        let visit = |url: &str, from: &str| {
            server_line(&format!("GET {url}"), &format!("200 1 \"{from}\""))
        };
        let (own, from_c) = (["http://s/a", "http://www.s/b"], format!("http://{host}/c"));
        let lines =
            [visit("/a", &from_c), visit("/b", own[0]), visit("/c", own[1]), visit("/a", "-")];
        let flags = "--policy sacs --capacity 2 --pivots 1 --json";
        objects(lines.join("\n"), flags).rows()[0]["misses"].clone()
    };
    assert_eq!(misses("s"), 3);
    assert_eq!(misses("elsewhere"), 4);
}

#[test]
fn the_page_has_curves_and_urls_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("log"), squid().replace("/x/a", "/<script>go()</script>"))
        .unwrap();
    run_in(folder.path(), "objects log --capacity 200,400 --html page.html").ok();
    let page = fs::read_to_string(folder.path().join("page.html")).unwrap();
    assert!(["Hit ratio", "Byte hit ratio", "Total miss time"].iter().all(|it| page.contains(it)));
    assert!(page.contains("<svg") && page.contains("go()") && !page.contains("<script"));
}

#[test]
fn bad_input_is_refused_with_its_place_and_mend() {
    let damaged = squid().replace("TCP_MISS/200 900", "TCP_MISS/200 lots");
    objects(&damaged, "").fails(2, "log, line 5");
    assert_eq!(counts(&lru(&damaged, "--skip-bad-lines")), [6, 4, 650]);
    objects("id,size\na,1\nb,-4\n", "").fails(2, "line 3: `b,-4`: the size is not");
    objects("id,size\na,b,1\n", "").fails(2, "more fields than the header");
    objects("1,512\n2,512\n", "").fails(2, "add a header line");
    objects("id,size\n", "").fails(2, "no request to replay");
    objects(csv(), "--size-column weight").fails(2, "Choose from: time, url, size");
    objects(&oracle_general()[..30], "").fails(2, "record 2 has 6 of its 24 bytes");
    objects(csv(), "--html log").fails(2, "would overwrite an input");
    objects(csv(), "--samples 4 --keep 4").fails(2, "--keep must be below");
    objects(csv(), "--policy sizelru").fails(2, "size-lru");
    objects(csv(), "--capacity 0").fails(2, "--capacity");
}
