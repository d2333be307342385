//! `lrugen web`: the worked examples, the examples that ship, and bad input.

use std::fs;

use serde_json::{Value, json};

use crate::environment::project;
use crate::support::{Outcome, run_in};

const PAPER_EDGES: &str = "A a\na b\na c\na d\na e\nB d\nb c\nb f\nc d\nc g\nd h\n";
const UPDATES: &str = "time,id\n18,3\n20,10\n22,7\n24,5\n26,1\n28,16\n30,6\n32,12\n34,8\n";
const BOOKINGS: &str = "time,op,id,bytes,begin,end,urls\n0,resv,a,50,10,30,\n1,resv,b,50,20,40,\n\
                        2,resv,c,20,25,50,\n3,resv,d,20,30,50,\n";
const LINK: &str = "--link 256kbit --rtt 500ms";

/// Runs `lrugen web` beside `files`, which are called `a`, `b` and so on. Also returns any `page`.
fn web_and_page(files: &[&str], line: &str) -> (Outcome, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in ('a'..).zip(files) {
        fs::write(folder.path().join(name.to_string()), text).unwrap();
    }
    let outcome = run_in(folder.path(), &format!("web {line}"));
    (outcome, fs::read_to_string(folder.path().join("page")).unwrap_or_default())
}

fn web(files: &[&str], line: &str) -> Outcome {
    web_and_page(files, line).0
}

fn on_examples(line: &str) -> Vec<Value> {
    run_in(&project().join("examples/web"), &format!("{line} --json")).rows()
}

fn column(rows: &[Value], field: &str) -> Value {
    rows.iter().map(|row| row[field].clone()).collect()
}

fn numbers(rows: &[Value], field: &str) -> Vec<f64> {
    rows.iter().map(|row| row[field].as_f64().unwrap()).collect()
}

#[test]
fn place_gives_the_papers_weights_and_sizes() {
    let rows =
        web(&[PAPER_EDGES], "place a --origin A,B --proxy e,f,g,h --budget 40 --json").rows();
    assert_eq!(column(&rows, "node"), json!(["a", "b", "c", "d", "e", "f", "g", "h"]));
    assert_eq!(column(&rows, "weight"), json!([6, 2, 3, 5, 2, 2, 2, 2]));
    assert_eq!(column(&rows, "size"), json!([11, 3, 5, 9, 3, 3, 3, 3]));
}

#[test]
fn hung_leaves_store_only_when_asked_to() {
    let sizes = |flags| {
        let line = format!("place a --origin 'O, main' --budget 15 --json {flags}");
        column(&web(&["\"O, main\",x\nx,y\n"], &line).rows(), "size")
    };
    assert_eq!(["", "--leaf-caches"].map(sizes), [json!([10, 5]), json!([6, 3, 3, 3])]);
}

#[test]
fn a_bad_topology_or_role_is_refused() {
    let place = |edges, roles| web(&[edges], &format!("place a --budget 9 {roles}"));
    place("a b\nb c\nx y\n", "--origin a").fails(2, "a, line 3");
    place("Oslo Bergen\n", "--origin oslo").fails(2, "Did you mean `Oslo`?");
    place("a b\n", "--origin a --proxy a").fails(2, "both an origin and a proxy");
    place("a b\n", "--origin a,b").fails(2, "every node is an origin");
    place("a b\n", "--origin a --html a").fails(2, "would overwrite an input");
}

#[test]
fn one_cache_and_a_bone_with_everything_off_are_lru() {
    let lru = &on_examples("objects requests.csv --policy lru --capacity 300kB")[0];
    let log = fs::read_to_string(project().join("examples/web/requests.csv")).unwrap();
    let mesh =
        web(&["O p", &log], "mesh a --origin O --budget 300kB --log b --scheme harvest --json");
    assert_eq!(column(&mesh.rows(), "origin_requests"), json!(vec![&lru["misses"]; 4]));
    let bone = &on_examples(&format!("web prefetch requests.csv --capacity 300kB {LINK}"))[0];
    assert_eq!([&bone["misses"], &bone["link_bytes"]], [&lru["misses"], &lru["missed_bytes"]]);

    let untimed =
        web(&["O p", "x\ny\nx\n"], "mesh a --origin O --budget 0..2 --log b --json").rows();
    assert_eq!([0, 8, 16].map(|row| &untimed[row]["origin_requests"]), [3, 3, 2]);
}

#[test]
fn the_meshs_gain_comes_from_a_saturated_origin_link() {
    let gain = |flags| {
        let mesh = "web mesh islands.gml --origin Harbour --budget 110 --requests 4000 --scheme d4";
        let rows = on_examples(&format!("{mesh} --placement paths,equal {flags}"));
        assert_eq!(column(&rows, "placement"), json!(["paths", "equal"]));
        let seconds = numbers(&rows, "mean_time_s");
        1.0 - seconds[0] / seconds[1]
    };
    assert!(gain("--no-join") > 0.8 && gain("") > 0.6 && gain("--origin-link 800kB") < 0.1);
}

#[test]
fn joining_spares_the_origin_under_d4() {
    let from_origin = |flags| {
        let line = format!("mesh a --origin O --budget 1 --log b --scheme d4 --json {flags}");
        web(&["O p", "time,id,size\n0,x,9\n0,x,9\n5,x,9\n"], &line).rows()[0]["origin_requests"]
            .clone()
    };
    assert_eq!(["", "--no-join"].map(from_origin), [2, 3]);
}

#[test]
fn stage_gives_the_worked_example_from_either_kind_of_file() {
    let packets =
        "dts_time,size,flags\n0.0,8,K_\n0.1,2,__\n0.2,1,__\n0.3,9,__\n0.4,3,__\n0.5,12,__\n";
    for frames in ["8\n2\n1\n9\n3\n12\n", packets] {
        let rows =
            |flags| web(&[frames], &format!("stage a --fps 10 --rate 400 --json {flags}")).rows();
        let stored =
            ["", "--buffer 3", "--buffer unlimited"].map(|it| column(&rows(it), "stored_bytes"));
        assert_eq!(stored, [json!([14, 7]), json!([14, 9]), json!([14, 5])]);
        assert_eq!(column(&rows(""), "algorithm"), json!(["cc", "oc"]));
        assert_eq!(numbers(&rows(""), "utilisation"), [4.2 / 6.0, 5.6 / 6.0]);
    }
    web(&["8\n-2\n"], "stage a --fps 10 --rate 400").fails(2, "a, line 2");
    web(&["size\n"], "stage a --fps 10 --rate 400").fails(2, "has no frame");
}

#[test]
fn fir_keeps_the_first_frames_of_a_staged_title() {
    // Under `cc`, `a` is staged as 10 + 10 + 10 and `b` as 10.
    let line = "stage a b --fps 1 --rate 40 --log c --capacity 30 --json";
    let rows = web(&["15\n15\n15\n", "15\n", "a\n/films/b.mp4\na\n"], line).rows();
    assert_eq!(column(&rows[..3], "policy"), json!(["fir", "lru", "lfu"]));
    assert_eq!(numbers(&rows[..3], "byte_hit_ratio"), [1.0 - 50.0 / 70.0, 0.0, 0.0]);
    web(&["15\n", "15\n", "a\nz\n"], line).fails(2, "c, line 2: `z` does not name one title");
}

#[test]
fn a_request_for_firs_victim_locks_it_and_the_next_is_trimmed() {
    // Each title is staged as four frames of 10, and two fit. `c` starts to replace `a` at 20.
    let title = "15\n".repeat(4);
    let missed = |plays: &str| {
        let line = "stage a b c --fps 1 --rate 40 --log d --capacity 80 --lock --json";
        let log = format!("time,id\n0,a\n5,b\n10,b\n20,c\n{plays}");
        let row = web(&[&title, &title, &title, &log], line).rows().remove(3);
        assert_eq!(row["policy"], "fir-locking");
        let asked = 40.0 * row["requests"].as_f64().unwrap();
        (asked * (1.0 - row["byte_hit_ratio"].as_f64().unwrap())).round() - 120.0
    };
    assert_eq!([missed("30,a\n"), missed("30,b\n")], [40.0, 0.0]);
    // With `b` locked too, `c` gets only the frame that `a` had lost by then.
    assert_eq!(missed("20.5,a\n20.5,b\n40,c\n"), 10.0 + 30.0);
    // Half a second in, `a` has lost one frame. It keeps the others, and `b` gives up all of its own.
    assert_eq!(
        [missed("20.5,a\n"), missed("20.5,a\n30,a\n"), missed("20.5,a\n30,b\n")],
        [10.0, 10.0, 50.0]
    );
}

#[test]
fn a_query_checks_each_copy_by_its_own_time() {
    let line = "invalidate a --objects 16 --by-query --since 34 --json --cached";
    let dropped = |cached| column(&web(&[UPDATES], &format!("{line} {cached}")).rows(), "id");
    // The first is the thesis's example.
    assert_eq!(["5@31,8@27", "5@20,8"].map(dropped), [json!([8]), json!([5])]);
    let [whole, queried] = ["", "--by-query"].map(|flag| {
        on_examples(&format!(
            "web invalidate updates.csv --objects 256 --reads requests.csv {flag}"
        ))
    });
    assert_eq!(column(&queried, "stale_reads"), json!([0, 0, 0, 0]));
    assert!(numbers(&queried, "bits_examined")[1] < numbers(&whole, "bits_examined")[1]);
    assert_eq!(queried[3], whole[3]);
}

#[test]
fn the_sweep_gives_the_thesiss_formulas_beside_real_reports() {
    // Figure 6.15. At 200 updates the formulas are 2 x 200, and 4 x (2 x 200 / 20 + 19).
    let rows = web(&[], "invalidate --objects 400 --cache 4 --sweep --json").rows();
    assert_eq!(column(&rows, "updates"), json!([1, 3, 6, 12, 25, 50, 100, 200]));
    let last = ["worst_sequences", "worst_counts", "bit_sequences", "bit_counts", "switch"];
    assert_eq!(last.map(|field| numbers(&rows, field)[7]), [400.0, 156.0, 400.0, 42.0, 42.0]);
    // Figure 6.20, in which the switch never takes the counts.
    let rows = web(&[], "invalidate --objects 100 --cache 10 --sweep --json").rows();
    assert_eq!(column(&rows, "switch"), column(&rows, "bit_sequences"));
}

#[test]
fn a_spreadsheets_days_are_not_taken_for_seconds() {
    let line = "invalidate a --objects 4 --since 2025-01-01T07:00:00Z --json";
    let since = |flags| web(&["45658.25,1\n45658.5,2\n"], &format!("{line} {flags}"));
    since("").fails(2, "Try: --serial-dates yes");
    assert_eq!(since("--serial-dates yes").rows(), [json!({"id": 2})]);
    assert!(since("--serial-dates no").rows().is_empty());
    let line = format!("prefetch a --capacity 9 --updates b --mode lru --json {LINK}");
    let files = ["time,url\n45658.25,/a\n45658.5,/a\n", "2025-01-01T07:00:00Z,/a\n"];
    web(&files, &line).fails(2, "a spreadsheet's days");
    assert_eq!(web(&files, &format!("{line} --serial-dates yes")).rows()[0]["stale_hits"], 1);
}

#[test]
fn a_w3c_log_takes_its_day_from_its_directive_and_passes_midnight() {
    let log = "#Date: 12-Jan-1996 00:00:00\n#Fields: time cs-uri\n23:59:50 /a\n00:00:05 /a\n\
               23:59:59 /b\n00:00:20 /a\n";
    let line = format!("prefetch a --capacity 9 --updates b --mode lru --json {LINK}");
    assert_eq!(web(&[log, "1996-01-13T00:00:10Z,/a\n"], &line).rows()[0]["stale_hits"], 1);
}

#[test]
fn invalidate_gives_the_worked_example() {
    let rows =
        |flags: &str| web(&[UPDATES], &format!("invalidate a --objects 16 --json {flags}")).rows();
    let dropped = [34, 33, 31, 27].map(|time| column(&rows(&format!("--since {time}")), "id"));
    assert_eq!(dropped, [json!([]), json!([8]), json!([8, 12]), json!([6, 8, 12, 16])]);
    assert_eq!(rows("--since 17").len(), 16);
    assert_eq!(column(&rows("--since 31 --cached 5,8"), "id"), json!([8]));
    let levels = rows("--levels");
    assert_eq!(column(&levels, "bits"), json!(["1000111101010001", "00101011", "0110", "10"]));
    assert_eq!(column(&levels, "counts"), json!(["1 4 2 1", "1 3", "2", ""]));
}

#[test]
fn updates_may_have_dates_and_names() {
    let updates = "Changes\n\nURL;Time\n/a;2025-01-01 10:00:00\n/b;2025-01-01T12:00:00+01:00\n";
    let line = "invalidate a --objects 4 --since 2025-01-01T10:30:00Z --json";
    assert_eq!(web(&[updates], line).rows(), [json!({"id": "/b"})]);
}

#[test]
fn the_sequences_keep_more_than_dropping_all_and_no_read_is_stale() {
    let rows = on_examples("web invalidate updates.csv --objects 256 --reads requests.csv");
    assert_eq!(
        column(&rows, "scheme"),
        json!(["bit-sequences", "bit-counts", "switch", "drop-all"])
    );
    assert_eq!(column(&rows, "stale_reads"), json!([0, 0, 0, 0]));
    let [needless, sent] = ["needless_drops", "bits_sent"].map(|field| numbers(&rows, field));
    assert!(10.0 * needless[0] < needless[3] && sent[3] < sent[0] && sent[0] < sent[1]);
}

#[test]
fn numbered_updates_meet_a_log_of_urls_in_the_order_of_first_requests() {
    let log = "time,url\n1,/x\n2,/y\n50,/x\n51,/x\n52,/y\n53,/z\n";
    let hits = |updates| {
        web(&[updates, log], "invalidate a --objects 3 --reads b --json").rows()[0]["hits"].clone()
    };
    assert_eq!(["9,1\n", "9,2\n", "9,3\n"].map(hits), [2, 2, 3]);
}

#[test]
fn updates_that_miss_the_log_in_time_or_in_ids_are_pointed_out() {
    let notes = |updates| {
        web(&[updates, "time,url\n1,/x\n50,/x\n"], "invalidate a --objects 4 --reads b").stderr
    };
    assert!(notes("99,/x\n").contains("No update lies between"));
    assert!(notes("9,x\n").contains("No update is to an object of the log"));
    assert!(!notes("9,/x\n").contains("No update"));
}

#[test]
fn bad_updates_are_refused_with_their_line() {
    let since = |updates| web(&[updates], "invalidate a --objects 2 --since 0");
    since("5,1\n4,2\n").fails(2, "a, line 2: `4,2`: the times are out of order");
    since("5,1\n6,3\n").fails(2, "line 2: `6,3`: the id is not from 1 to 2");
    since("5,0\n").fails(2, "--first-id");
    since("1,x\n2,y\n3,z\n").fails(2, "line 3: `3,z`: there are more than 2");
    since("1,1\n#REF!,2\n").fails(2, "line 2: `#REF!,2`: `#REF!` is not a time");
    let reads = |log| web(&["5,1\n", log], "invalidate a --objects 2 --reads b");
    reads("time,id\n1,1\n2,9\n").fails(2, "b, line 3: `9`");
    reads("1\n2\n").fails(2, "has no times");
    reads("time,id\n,1\n2,2\n").fails(2, "line 3: `2,2`: it has a time, but the first");
    reads("time,id\n\"1,000\",1\n").fails(2, "thousands or decimals");
}

#[test]
fn reserve_gives_the_worked_example() {
    let rows = web(&[BOOKINGS], "reserve a --reservable 100 --json").rows();
    assert_eq!(column(&rows, "id"), json!(["a", "b", "c", "d"]));
    assert_eq!(column(&rows, "accepted"), json!([true, true, false, true]));
}

#[test]
fn an_update_refreshes_and_a_log_request_tells_of_the_requests_so_far() {
    let log = "time,url,size\n1,/a,10\n3,/a,10\n5,/a,10\n5,/b,20\n12,/a,10\n";
    let rows = |more: &str| {
        let line = "reserve a --reservable 50 --log b --capacity 50 --updates c --json";
        web(&[&format!("0,resv,x,50,0,10,/a /b\n{more}"), log, "2,/a\n2,/b\n"], line).rows()
    };
    let stale = |more| rows(more)[0]["stale_pinned_hits"].clone();
    assert_eq!(["", "4,updt,x,,,,/a", "4,updt,x"].map(stale), [3, 2, 1]);
    assert_eq!(column(&rows("4,updt,x,,,,/a\n4,updt,x"), "fetched_bytes"), json!([30, 10, 30]));
    let logs = rows("4,log,x\n6,log,x\n11,log,x\n20,log,,,,,/a");
    assert_eq!(column(&logs, "logged_requests"), json!([null, 2, 4, null, 4]));
    assert_eq!(column(&logs, "logged_hits"), json!([null, 2, 4, null, 3]));
}

#[test]
fn the_rest_of_the_cache_may_evict_by_size_and_then_frequency() {
    let log = "time,url,size\n1,/a,5\n2,/a,5\n3,/b,5\n4,/c,5\n5,/a,5\n";
    let hit_ratio = |policy| {
        let line =
            format!("reserve a --reservable 0 --log b --capacity 10 --json --policy {policy}");
        web(&[BOOKINGS, log], &line).rows()[0]["hit_ratio"].clone()
    };
    assert_eq!(["size-lru", "size-lfu"].map(hit_ratio), [0.2, 0.4]);
}

#[test]
fn bad_bookings_are_refused_with_their_line() {
    let with = |from, to| web(&[&BOOKINGS.replace(from, to)], "reserve a --reservable 100");
    with("25,50", "50,25").fails(2, "a, line 4: `2,resv,c,20,50,25,`: the booking ends before");
    with("3,resv", "1,resv").fails(2, "line 5: `1,resv,d,20,30,50,`: the times are out of order");
    with("1,resv", "1,book").fails(2, "the op is not");
    with("urls", "pages").fails(2, "line 1: there is no column `pages`");
    with("30,50", "\"3,000\",\"5,000\"").fails(2, "thousands or decimals");
    with("b,50", "b,").fails(2, "line 3");
    let line = "reserve a --reservable 9 --log b --capacity 8";
    web(&[BOOKINGS, "time,id\n1,x\n"], line).fails(2, "a part of --capacity");
}

#[test]
fn the_most_that_can_be_booked_keeps_the_floor_and_a_little_more_does_not() {
    let row = |reservable: u64, flags| {
        let files = "bookings.csv --log requests.csv --capacity 1MB";
        on_examples(&format!("web reserve {files} --reservable {reservable} {flags}")).remove(0)
    };
    let most = row(0, "")["most_reservable_bytes"].as_u64().unwrap();
    let others = |reservable| row(reservable, "")["others_hit_ratio"].as_f64().unwrap();
    assert!(others(most) >= 0.4 && others(most + 10_000) < 0.4);
    assert_eq!(row(0, "--floor 99%")["most_reservable_bytes"], Value::Null);
}

#[test]
fn a_given_profile_is_fetched_when_its_client_returns() {
    let log = "time,client,url\n0,ann,/a\n1,ann,/b\n2,bob,/c\n3,bob,/d\n5000,ann,/a\n5001,ann,/b\n";
    let hit_ratio = |flags| {
        let line = format!("reserve a --reservable 0 --log b --capacity 2 --json {flags}");
        web(&[BOOKINGS, log, "client,url\nann,/b\n"], &line).rows()[0]["hit_ratio"].clone()
    };
    let ratios = ["", "--profiles c", "--profiles c --idle 2h", "--learn 2"].map(hit_ratio);
    assert_eq!(ratios, [0.0, 2.0 / 6.0, 1.0 / 6.0, 1.0 / 6.0]);
}

#[test]
fn prefetching_trades_traffic_for_waiting() {
    let flags =
        "--capacity 300kB --edges 4 --updates updates.csv --mode lru,check-on-hit,cachebone";
    let rows = on_examples(&format!("web prefetch requests.csv {LINK} {flags}"));
    let [wait, bytes, stale] =
        ["mean_wait_s", "link_bytes", "stale_hits"].map(|it| numbers(&rows, it));
    assert!(wait[2] < wait[0] && wait[0] < wait[1] && bytes[2] > bytes[0]);
    assert!(stale[0] > 0.0 && stale[1] == 0.0);
}

#[test]
fn only_a_servers_log_may_be_a_little_out_of_order() {
    let prefetch =
        |log: &str, flags| web(&[log], &format!("prefetch a --capacity 9 {LINK} {flags}"));
    let line = |time| format!("::1 - - [01/Jul/2024:00:{time} +0000] \"GET /a HTTP/1.1\" 200 5\n");
    assert!(
        prefetch(&["05:00", "04:30"].map(line).concat(), "").stderr.contains("line's time: 1.")
    );
    prefetch(&["05:00", "04:30", "03:59"].map(line).concat(), "").fails(2, "a, line 3");
    prefetch("time,id\n5,x\n4,y\n", "").fails(2, "a, line 3: the times are out of order");
    prefetch("time,id\n5,x\n4,y\n", "--disorder 1").ok();
}

#[test]
fn every_page_has_a_chart_and_names_stay_text() {
    let name = "<script>go()</script>";
    let log = format!("time,client,url,size\n1,c,{name},5\n99,c,{name},5\n");
    let bookings = format!("0,resv,{name},5,0,9,{name}\n");
    for (files, line, is_named) in [
        ([&format!("O {name}\n"), ""], "place a --origin O --budget 4", true),
        (["O p\n", &log], "mesh a --origin O --budget 4,8 --log b", false),
        (["", ""], "invalidate --objects 16 --sweep", false),
        (["8\n2\n", ""], "stage a --fps 1 --rate 40", false),
        ([&format!("1,{name}\n"), ""], "invalidate a --objects 4 --since 0", true),
        ([&format!("1,{name}\n"), &log], "invalidate a --objects 4 --reads b", false),
        ([&bookings, &log], "reserve a --reservable 5 --log b --capacity 9", true),
        ([&log, ""], "prefetch a --capacity 9,20 --link 1kB --rtt 1", false),
    ] {
        let (outcome, page) = web_and_page(&files, &format!("{line} --html page"));
        outcome.ok();
        assert!(page.contains("<svg") && !page.contains("<script"), "{line}");
        assert!(page.contains("go()") || !is_named, "{line}");
    }
}
