//! Traces and logs in many forms: each is read right, or refused with flags that then read it right.

use std::collections::VecDeque;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use crate::support::{Outcome, finish, run_in};

const EVAL: &str = "eval input --sets 1 --ways 8 --line 64";
const OBJECTS: &str = "objects input --policy lru --capacity 9000";

#[derive(Clone, Copy, PartialEq, Debug)]
enum Way {
    Unaided,
    Advised,
}
use Way::{Advised, Unaided};

/// Runs `command`, and again with the flags that a refusal advises. Gives the records and misses.
fn counts_in(folder: &Path, command: &str) -> (Way, [u64; 2], String) {
    let (mut way, mut outcome) = (Unaided, run_in(folder, &format!("{command} --json")));
    let mut told = outcome.stderr.clone();
    if let Some(flags) = told.lines().find_map(|line| line.strip_prefix("Try: ")) {
        assert_eq!(outcome.status, 2, "{told}");
        (way, outcome) = (Advised, run_in(folder, &format!("{command} --json {flags}")));
        told += &outcome.stderr;
    }
    if outcome.status != 0 {
        return (way, [0, 0], told);
    }
    assert!(told.contains(" was read as "), "{told}");
    let row = outcome.rows().remove(0);
    let records = row.get("accesses").unwrap_or(&row["requests"]);
    (way, [records, &row["misses"]].map(|count| count.as_u64().unwrap()), told)
}

fn folder_with(input: impl AsRef<[u8]>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input"), input).unwrap();
    folder
}

fn run_on(input: impl AsRef<[u8]>, command: &str) -> Outcome {
    run_in(folder_with(input).path(), command)
}

#[test]
fn the_sample_files_give_their_known_counts() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    for case in fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let [_, must, command, records, misses] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        if must == "refuse" {
            run_in(&folder, command).fails(2, "zeros");
            continue;
        }
        let (way, counts, told) = counts_in(&folder, command);
        assert_eq!(
            counts,
            [records, misses].map(|it| it.parse::<u64>().unwrap()),
            "{case}\n{told}"
        );
        assert!(way == Unaided || must == "read or refuse", "{case}\n{told}");
        assert!(told.contains("\nWarning:") || must != "warn", "{case}\n{told}");
    }
}

/// The misses of LRU on keys that each have a size.
fn lru_misses(requests: impl Iterator<Item = (u64, u64)>, capacity: u64) -> u64 {
    let (mut held, mut misses) = (VecDeque::new(), 0);
    for request in requests {
        let place = held.iter().position(|&other| other == request);
        misses += u64::from(place.and_then(|place| held.remove(place)).is_none());
        held.push_back(request);
        while held.iter().map(|(_, size)| size).sum::<u64>() > capacity {
            held.pop_front();
        }
    }
    misses
}

/// Numbers below 24, the low ones more often.
fn picks(count: usize) -> Vec<u64> {
    let mut random = fastrand::Rng::with_seed(count as u64);
    (0..count).map(|_| random.u64(..24).min(random.u64(..24))).collect()
}

/// Each of `forms` is a way in, a `|`, any header, a `|`, and a line with `{names}` to fill.
fn check_forms(
    forms: &str,
    command: &str,
    fill: fn(u64, u64) -> Vec<(&'static str, String)>,
    sized: fn(u64) -> u64,
    capacity: u64,
) {
    let mut wrong = Vec::new();
    for (form, count) in forms.trim().lines().flat_map(|form| [(form, 20), (form, 300)]) {
        let [way, header, line] = form.trim_start().splitn(3, " | ").collect::<Vec<_>>()[..] else {
            panic!("{form}")
        };
        let picks = picks(count);
        let filled = |(index, &pick)| {
            let values = fill(index, pick);
            values.iter().fold(format!("{line}\n"), |line, (name, value)| {
                line.replace(&format!("{{{name}}}"), value)
            })
        };
        let header = if header == "-" { String::new() } else { format!("{header}\n") };
        let text = (header + &(0..).zip(&picks).map(filled).collect::<String>())
            .replace("\\n", "\n")
            .replace("\\t", "\t");
        let expected =
            [count as u64, lru_misses(picks.iter().map(|&pick| (pick, sized(pick))), capacity)];
        let (found_way, counts, told) = counts_in(folder_with(text).path(), command);
        if counts != expected || found_way == Advised && way == "read" {
            wrong.push(format!("{form}\n{found_way:?} {counts:?}, not {expected:?}\n{told}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

const TRACE_FORMS: &str = r##"
    read | - | {core} {op} {hex}
    read | - | P{core} {OP} 0x{hex}
    read | - | {core} {op} {dec}
    read | - | {core},{op},{hex},8
    read | - | {OP}:4:{hex}
    read | - | {OP}:8:0x{hex}
    read | - | 0x{pc}: {OP} 0x{hex}
    read | #\n# Memory Access Trace Generated By Pin\n# | 0x{pc}: {OP} 0x{hex} 8 0x{data}
    read | - | {op},{dec},64,{time}
    read | - | {index},{op},{dec},8,74,{time},4200960
    read | - | 9{index}440000000,u,{dec},8,{time}
    read | - | {gap} {dec}
    read | - | {bits}
    read | - | 0b{bits}
    read | - | {label} {bits}
    read | - | {op} {bits}
    read | - | 0x{hex} READ {time}
    read | - | {label} {hex} 4\td{index}
    read | - | l 0x{hex} {gap}
    read | // a note | {label} {hex} // of {data}
    read | # op address | {label} {hex}
    read | # core addr | {core} {hex}
    read | CPU_ID address | {core} {hex}
    read | # pc op addr | {pc} {OP} {hex}
    read | // cycle, op, address | {time},{OP},{dec}
    read | cycle op addr data | {time} {OP} {hex} {data}
    read | pc,note,addr | {pc},"a\nb, c",0x{hex}
    read | note,op,addr | #N/A,{OP},0x{hex}
    read | - | {"pc": "0x{pc}", "op": "{OP}", "addr": {dec}}
    read | - | core   0: 0x{pc} (0x0002b303) ld t1, 0(t0)\ncore   0: 3 0x{pc} (0x0002b303) x6  0x{data} mem 0x{hex}\ncore   0: 3 0x{pc} (0x00000297) x5  0x{data}
    read | core   0: exception trap_illegal_instruction, epc 0x80 | core   0: 0x{pc} (0x00a2a023) mem 0x{hex} 0x{data}
    read | - | 3 0x{pc} (0x00a2a023) mem 0x{hex} 0x{data}
    read | # vCPU, vAddr, opcode | 0, 0x{pc}, 0xd206, "bhs #0xa26"\n1, 0x{pc}, 0xfff94803, "load r0, [pc, #0xc]", store, 0x{hex}, RAM
    read | gem5 Simulator System.\ninfo: Entering event queue @ 0. | {time}: system.cpu T0 : @_start+6    : pop rsi\n{time}: system.cpu T0 : @_start+6.0  :   POP_R : ld   t1, SS:[rsp] : MemRead :  D=0x{data} A=0x{hex}
    read | - | {time}: system.cpu: A0 T0 : 0x{pc} @f+6    : ldr x1 : MemRead :  D=0x{data} A=0x{hex}  FetchSeq=1\n{time}: system.cpu: A0 T0 : 0x{pc} @f+8    : nop : IntAlu : \n{time}: system.cpu.dcache: access for 0x{data}
    read | Output format:\n<record#>: T<tid> <record details>\n---- | {index}: T17 <marker: page size 4096>\n{index}: T17 ifetch 3 byte(s) @ 0x{pc} f3 48 a5 rep movsq\n{index}: T17 write 8 byte(s) @ 0x{hex} by PC 0x{pc}
    advise | - | {OP} 4 {hex}
    advise | - | {OP} 4 {dec}
    advise | - | {OP} 0x4 0x{hex}
    advise | - | L 8 {dec}
    advise | - | {op} {core} {hex} 8
    advise | - | {label} {core} {hex}
    advise | - | {core} {label} {hex} 4
    advise | - | {core} {hex} {OP}
    read | - | {label} {hex} {op}
    advise | - | {time} {OP} {hex}
    advise | - | {time} {OP} {dec}
    advise | - | {time} {core} {OP} 0x{hex}
    advise | - | {time},{core},{OP},{dec},8
    advise | - | {time} {hex}
    advise | - | {time} 0x{hex} {OP}
    advise | - | {pc} {OP} {hex}
    advise | - | 0x{pc} {OP} 0x{hex}
    advise | - | 0x{pc} 0x{hex}
    advise | - | {OP} {pc} {hex}
    advise | - | {index}, {time}, {hex}, {pc}, {label}
    advise | - | L -{gap} {hex}
    read | - | 0x{hex} D\n0x{pc} I
    advise | - | {OP} 0x{hex} 0x{data}
    advise | - | 0x{hex} {OP} 0x{data}
    advise | - | 0x{hex} 4
    advise | - | {dec} {label}
    advise | - | {low} {dec}
    advise | - | {low} {dec} {OP}
    advise | - | {gap} {dec} {OP}
    advise | - | {gap} {OP} 0x{hex}
    advise | - | {core} L {hex},4
    advise | - | {OP}:{hex}:4
    advise | - | {OP}|{hex}
    advise | - | GETS 0x{hex}
    advise | - | [{time}] cpu={core} op={OP} addr=0x{hex} size=4
    advise | - | {OP} 4 [0x{hex}]
    advise | - | # {label} {hex} {gap}
    advise | pc,op,where | {pc},{OP},{dec}
    advise | tick;Target Addr;kind | {time};{hex};{OP}
    advise | addr,type | 0x{hex},GETS
    advise | - | {"t": {time}, "mem": {"kind": "load", "at": "0x{hex}"}}
"##;

#[test]
fn no_form_of_trace_is_misread() {
    let fill = |index: u64, pick: u64| {
        let address = 0x5a_3c00 + 0x140 * pick + 8 * (index % 8);
        let scrambled = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        vec![
            ("hex", format!("{address:x}")),
            ("dec", address.to_string()),
            ("bits", format!("{address:b}")),
            ("op", ["r", "w", "r"][index as usize % 3].into()),
            ("OP", ["R", "W", "R"][index as usize % 3].into()),
            ("label", (index % 3 % 2).to_string()),
            ("core", (index % 4).to_string()),
            ("low", (scrambled >> 62).to_string()),
            ("gap", (scrambled >> 59).to_string()),
            ("index", index.to_string()),
            ("time", (1_000_000 + 500 * index).to_string()),
            ("pc", format!("{:x}", 0x40_1a00 + 4 * (index % 50))),
            ("data", format!("{:08x}", scrambled >> 32)),
        ]
    };
    check_forms(TRACE_FORMS, EVAL, fill, |_| 1, 8);
}

/// `{page}` alone tells only half of the objects apart; `{site}` or `{query}` tells the rest.
const LOG_FORMS: &str = r##"
    read | - | {site}:443 {ip} - - [{date}] "GET {page} HTTP/1.1" 200 {size} "-" "A (b, c; d)"
    read | - | {site} {ip} - - [{date}] "GET {page} HTTP/1.1" 200 {size}
    read | - | {ip} {site} - [{date}] "GET {page} HTTP/1.1" 200 {size}
    read | - | {ip} - - [{date}] {site} "GET {page} HTTP/1.1" 200 {size}
    read | - | {ip} - - [{date}] "GET {url} HTTP/1.1" 200 {size}\n{ip} - - [{date}] "GET /no HTTP/1.1" 404\n{ip} - - [{date}] "-" - -
    read | - | {time}.120 {noise} {ip} TCP_MISS/200 {size} GET http://a{url} - DIRECT/- -\n{time}.121 0 {ip} NONE/400 - NONE
    read | - | 79a5 {site} [{date}] {ip} - 3E57 REST.GET.OBJECT k "GET {page} HTTP/1.1" 200 - {size} {size} 12 10 "-" "b" -\n79a5 b [{date}] - S3 5E57 S3.EXPIRE.OBJECT old "-" - - - 4096 - - "-" "-" -\n79a5 b [{date}] {ip} - 3E REST.GET.OBJECT k "GET /k HTTP/1.1" 404 NoSuchKey 243 - 7 - "-" "b" -
    read | #Version: 1.0\n#Fields: date time x-edge-location sc-bytes c-ip cs-method cs(Host) cs-uri-stem sc-status cs(Referer) cs(User-Agent) cs-uri-query | 2024-03-03\t10:00:00\tFRA\t{size}\t{ip}\tGET\t{site}\t{page}\t200\t\tA b\t-
    read | #Fields: sc-bytes cs(Host) cs-uri-stem x-host-header | {size}\td1.cdn.example\t{page}\t{site}
    read | - | #Fields: time cs-method cs-uri-stem cs-uri-query sc-status sc-bytes\n10:00:00 GET {page} {query} 200 {size}\n#Fields: sc-status cs-uri-stem sc-bytes\n404 /no -
    read | {"level":"info","msg":"serving"} | {"ts":{time},"request":{"method":"GET","host":"{site}","uri":"{page}","size":7},"size":{size},"status":200}\n{"request":{"method":"GET","uri":"/no"},"status":404}
    read | - | {"time": "{date}", "remote_ip": "{ip}", "request": "GET {url} HTTP/1.1", "response": 200, "bytes": {size}}
    read | - | {"id":{index},"httpRequest":{"requestUrl":"https://a{url}","requestSize":"9","responseSize":"{size}","latency":"0.1s"}}
    read | - | {"host":"{ip}","path":"{url}","code":"200","size":"{size}"}
    read | [ | {"key":"k{id}","size":{size}},
    read | - | {index} {id} {size}
    read | - | {time}\t{id}\t{size}\t1
    read | - | {time},k{id},{size}
    read | # object cache trace | {index} {id} {size}
    read | # time, object, size | {time} {id} {size}
    read | #url,size | {url},{size}
    read | time id size | {time} {id} {size}
    read | time,url,size | #N/A,{url},{size}
    read | url,size | //a.example{url},{size}\n// a note
    read | host,url,size | {site},{page},{size}
    read | host,url,size | {ip},{url},{size}
    read | bucket,key,size | {site},{page},{size}
    read | volume,lba,size | {query},b{page},{size}
    read | note,url,size | "one\n\n# two, ""three""",{url},{size}
    advise | - | {ip} - - [{date}] "GET {page} HTTP/1.1" 200 {size} "-" "A b" "{site}"
    advise | - | {ip} - - [{date}] "GET {page} HTTP/1.1" 200 {size} "-" "A b" host={site}
    advise | - | {ip} - - [{date}] "GET {url} HTTP/1.1" 200 0.0{noise} {size}
    advise | - | [2024-03-03T10:00:00Z] "GET {url} HTTP/1.1" 200 - 0 {size} {noise} - "{ip}"
    advise | - | http 2024-03-03T10:00:00Z app/lb {ip}:80 0.001 200 200 34 {size} "GET http://a{url} HTTP/1.1" "curl"
    advise | - | 2024-03-03 10:00:00 {ip} GET {url} 200 {size} {noise}
    advise | - | ts={time} method=GET path={url} status=200 bytes={size}
    advise | - | host:{ip}\tvhost:{site}\treq:GET {page} HTTP/1.1\tstatus:200\tsize:{size}
    advise | - | [2024-03-03T10:00:00Z] "GET {page} HTTP/2" 200 - 0 {size} 100 "{ip}" "{site}"
    read | url,status,size | {url},200,{size}\n/no,404,9
    read | time,url,size | {time},GET {url} HTTP/1.{core},{size}
    advise | url,answer,size | {url},200,{size}\n/no,404,9
    advise | - | {url},200,{size}\n/no,500,9
    advise | - | {id} {size}
    advise | - | {url},{size}
    advise | - | {size};{url}
    advise | - | {time} {core} {id} {size}
    advise | - | {time},k{id},{noise},{size}
    advise | - | 1,{time},2a,{size},0x{id}
    advise | - | # {index} {id} {size}
    advise | id,target,size | {index},{url},{size}
    advise | key,value_size | k{id},{size}
    advise | when,what,weight | {time},k{id},{size}
    advise | key,size | #k{id},{size}
    advise | - | {"t":{time},"asset":{"ref":"k{id}","octets":{size}}}
"##;

fn size_of_object(pick: u64) -> u64 {
    700 + 37 * pick
}

#[test]
fn no_form_of_log_is_misread() {
    let fill = |index: u64, pick: u64| {
        vec![
            ("url", format!("/p{pick}.html")),
            ("page", format!("/p{}.html", pick / 2)),
            ("site", ["shop.example", "blog.example"][pick as usize % 2].into()),
            ("query", ["-", "v=2"][pick as usize % 2].into()),
            ("id", (1000 + pick).to_string()),
            ("size", size_of_object(pick).to_string()),
            ("ip", format!("192.0.2.{}", index % 7)),
            ("date", format!("03/Mar/2024:10:00:{:02} +0000", index % 60)),
            ("time", (1_700_000_000 + index).to_string()),
            ("index", index.to_string()),
            ("core", (index % 4).to_string()),
            ("noise", (index * 7 % 13).to_string()),
        ]
    };
    check_forms(LOG_FORMS, OBJECTS, fill, size_of_object, 9000);
}

#[test]
fn a_field_is_not_taken_for_its_neighbour() {
    let rows = |row: &dyn Fn(u64) -> String| (0..200).map(row).collect::<String>();
    // The data span the same range as a heap and a stack do.
    let address = |at: u64| [0x60_1000, 0xfffd_1000][at as usize % 2] + 64 * (at % 3);
    let data = |at: u64| (at + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
    let with_data = rows(&|at| format!("R {:08x} {:08x}\n", address(at), data(at)));
    // One object is so popular that the ids seem to follow from the sizes.
    let object = |at: u64| if at.is_multiple_of(8) { at / 8 % 10 } else { 10 };
    let size_first = rows(&|at| {
        format!("{} {} {}\n", 1_600_000_000 + at, 100 + object(at) / 5, 5000 + object(at))
    });
    for (input, command, expected) in
        [(with_data, EVAL, [200, 6]), (size_first, OBJECTS, [200, 11])]
    {
        let (way, counts, told) = counts_in(folder_with(input).path(), command);
        assert_eq!((way, counts), (Advised, expected), "{told}");
    }
}

#[test]
fn advice_cures_a_wrong_flag_and_a_damaged_line() {
    let hex = "r 1a0\nw 5c0\nr 1a0\n";
    for (input, command, expected) in [
        (hex.into(), format!("{EVAL} --format din"), [3, 2]),
        (hex.into(), format!("{EVAL} --format csv"), [3, 2]),
        (hex.into(), format!("{EVAL} --fields address=3"), [3, 2]),
        (hex.into(), format!("{EVAL} --fields address=addr"), [3, 2]),
        (hex.into(), format!("{EVAL} --fields address=2 --delimiter comma"), [3, 2]),
        (hex.into(), format!("{EVAL} --radix decimal"), [3, 2]),
        (format!("{hex}r oops\n"), EVAL.into(), [3, 2]),
        ("100\n".repeat(40_000) + "1c0\n", EVAL.into(), [40_001, 2]),
        ("I  400,4\nI  800,4\n".into(), EVAL.into(), [2, 2]),
        ("0 7 512\n1 8 512\n2 7 512\n".into(), format!("{OBJECTS} --format squid"), [3, 2]),
        ("url,size\n/a,1\n/b,x\n/a,1\n".into(), OBJECTS.into(), [2, 1]),
        ("url,size\n/a,1\n/a,1\n".into(), format!("{OBJECTS} --id-column what"), [2, 1]),
        ("7\n8\n".repeat(10) + "END\n", OBJECTS.into(), [20, 2]),
        (
            "::1 - - [01/Jul/2024:00:00:01 +0000] \"POST /a HTTP/1.1\" 200 5\n".into(),
            OBJECTS.into(),
            [1, 1],
        ),
    ] {
        let (way, counts, told) = counts_in(folder_with(input).path(), &command);
        assert_eq!((way, counts), (Advised, expected), "{command}\n{told}");
    }
}

#[test]
fn there_is_no_advice_that_would_give_a_wrong_count() {
    let lines = |line: fn(u64, u64) -> String| {
        (0..).zip(picks(40)).map(|(at, pick)| line(at, pick)).collect::<String>()
    };
    let late_damage = "/a,1\n".repeat(40_000) + &"/a,big\n".repeat(3000);
    for (input, why) in [
        ("lba,sectors\n8000,8\n9000,16\n8000,8\n".into(), "--size-unit"),
        (
            format!(
                "url,size\n{}",
                lines(|at, _| format!("/a,{}\n", ["5", "big"][at as usize % 2]))
            ),
            "20 are bad",
        ),
        (format!("url,size\n{late_damage}"), "2048 are bad"),
        (format!("url,size\n{}/b,\"1,941\"\n", "/a,5\n".repeat(40)), "a separator"),
        (lines(|at, pick| format!("{at} {} {} 16 0\n", pick % 4, 800_000 + pick)), "--size-unit"),
        (lines(|at, pick| format!("{} {} 0 {at}\n", 9000 + pick, 1 + pick % 8)), "--size-unit"),
        (lines(|at, pick| format!("{{\"id\": [{at}, {pick}]}}\n")), "several ids"),
        (format!("url,MB\n{}", lines(|_, pick| format!("/{pick},{pick}.5\n"))), "could be `MB`"),
    ] {
        let outcome = run_on(input, OBJECTS);
        assert!(!outcome.stderr.contains("Try:"), "{}", outcome.stderr);
        outcome.fails(2, why);
    }
    let sectors = run_on("8000 8\n", &format!("{OBJECTS} --fields id,size --size-unit 512 --json"));
    assert_eq!(sectors.rows()[0]["missed_bytes"], 4096);
    let words: Vec<u8> = picks(600).iter().flat_map(|&id| (id as u32 + 1).to_le_bytes()).collect();
    run_on(words, OBJECTS).fails(2, "not those of oracleGeneral");
}

#[test]
fn standard_error_shows_the_first_record_and_doubts_a_trace_of_two_lines() {
    let told = |input: &str, command| run_on(input, command).stderr;
    assert!(
        told("# x\n1 w 5a3c48\n", EVAL)
            .contains("Line 2, `1 w 5a3c48`, was read as a data access to 0x5a3c48.")
    );
    assert!(
        told("url,size\n/a,9\n", OBJECTS)
            .contains("Line 2 was read as a request for `/a`, of size 9.")
    );
    assert!(
        told(&"r 0\nr 40\n".repeat(20), EVAL)
            .contains("Warning: all 40 accesses fall in 2 cache lines")
    );
    assert!(
        told(&"7\n".repeat(40), OBJECTS).contains("Warning: all 40 requests are for one object")
    );
    assert!(!told(&"r 0\nr 40\nr 80\n".repeat(20), EVAL).contains("Warning"));
}

#[test]
fn a_simulators_log_has_a_fetch_for_each_instruction() {
    for log in [
        "core 0: 3 0x100 (0x13)\ncore 0: 3 0x104 (0x2f) x1 0x5 mem 0x900 mem 0x900 0x6\n",
        "0, 0x100, 0x13, \"nop\"\n0, 0x104, 0xb5, \"push {r4, lr}\", store, 0x900, store, 0x904\n",
        "5: cpu: T0 : 0x100 @f.part.1    : nop : IntAlu : \n6: cpu: T0 : 0x104 @f+4    : xchg\n\
         6: cpu: T0 : 0x104 @f+4. 0 : ld : MemRead : A=0x900\n6: cpu: T0 : 0x104 @f+4. 1 : st : MemWrite : A=0x900\n",
    ] {
        let folder = folder_with(log);
        assert_eq!(counts_in(folder.path(), EVAL).1, [2, 1], "{log}");
        assert_eq!(counts_in(folder.path(), &format!("{EVAL} --unified")).1, [4, 2], "{log}");
    }
}

#[test]
fn a_streamed_log_gives_what_one_in_memory_does() {
    let line = |(index, pick): (usize, u64)| match index % 5 {
        0 => format!("{pick},NA,\n"),
        _ => format!("{pick},{},0.{}\n", size_of_object(pick) + index as u64 % 2, index % 9),
    };
    let log: String = picks(500).into_iter().enumerate().map(line).collect();
    for flags in ["", "--bandwidth 1MB"] {
        let rows = |policies| {
            let command =
                format!("objects input --policy {policies} --capacity 20% --json {flags}");
            run_on(format!("id,size,fetch\n{log}"), &command).rows()
        };
        assert_eq!(rows("lru,size-lru")[..], rows("lru,size-lru,opt")[..2]);
    }
}

fn gzip_repeated(text: &str, times: usize) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap().repeat(times)
}

#[test]
fn what_would_outgrow_the_memory_is_refused() {
    let capped = |input: Vec<u8>, command: &str| {
        let script = format!("ulimit -v 200000 && exec \"$0\" {command}");
        let folder = folder_with(input);
        finish(Command::new("sh").current_dir(folder.path()).args([
            "-c",
            &script,
            env!("CARGO_BIN_EXE_lrugen"),
        ]))
    };
    capped("r 0\n".into(), "eval input --ways 16 --sets 4194304 --scheme lru,fifo")
        .fails(2, "free to lrugen");
    capped(Vec::new(), "objects /dev/zero").fails(2, "nothing but zeros");
    capped(gzip_repeated(&"1\n".repeat(1 << 20), 64), "objects input").fails(2, "--policy lru");
}

#[test]
fn a_flood_of_blank_lines_is_refused() {
    let flood = gzip_repeated(&"\n".repeat(1 << 20), 4096);
    run_on(flood, OBJECTS).fails(2, "lines are blank or comments");
}

#[test]
fn a_files_name_cannot_act_on_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    for content in ["", "7\n8\n", "a b\n", "\0\0\0\0", "PK\x03\x04", "id,size\n"] {
        fs::write(folder.path().join("a\x1b[2Jb"), content).unwrap();
        for command in [EVAL, OBJECTS] {
            let told = run_in(folder.path(), &command.replace("input", "a\x1b[2Jb")).stderr;
            assert!(told.contains("a\\u{1b}[2Jb") && !told.contains('\x1b'), "{told}");
        }
    }
}
