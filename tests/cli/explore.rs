//! `lrugen explore`.

use std::fs;

use serde_json::Value;

use crate::eval::KERNELS;
use crate::support::{Outcome, run, run_in};

const UNITS: &str = "--size 2KiB --line 64 --scheme triangular,square-matrix,fifo --ways 2,4";
const LIBERTY: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

fn explore(flags: &str) -> Outcome {
    run(&format!("explore '{KERNELS}' {UNITS} {flags}"))
}

fn figure(row: &Value, field: &str) -> f64 {
    row[field].as_f64().unwrap_or_else(|| panic!("no {field} in {row}"))
}

fn recommended(flags: &str) -> Value {
    let mut rows = explore(&format!("{flags} --json")).rows();
    rows.retain(|row| row["recommended"] == true);
    assert_eq!(rows.len(), 1);
    rows.remove(0)
}

fn least(rows: &[Value], field: &str) -> f64 {
    rows.iter().map(|row| figure(row, field)).reduce(f64::min).unwrap()
}

#[test]
fn rows_agree_with_eval_and_with_synth() {
    let replayed = run(&format!("eval '{KERNELS}' {UNITS} --json")).rows();
    for (storage, ram_bit_gates) in [("ram", 2.0), ("flops", 0.0)] {
        let best = recommended(&format!("--storage {storage} --ram-bit-gates 2"));
        let same = |row: &&Value| row["scheme"] == best["scheme"] && row["ways"] == best["ways"];
        assert_eq!(replayed.iter().find(same).unwrap()["misses"], best["misses"]);

        let flags = best["command"].as_str().unwrap().strip_prefix("lrugen ").unwrap();
        assert!(run(flags).ok().contains("set_index"));
        let measured = &run(&format!("synth {flags} --json")).rows()[0];
        let bits = figure(measured, "state_bits") * figure(&best, "sets");
        assert_eq!(figure(&best, "ram_bits"), bits);
        assert_eq!(figure(&best, "gates"), figure(measured, "gates") + ram_bit_gates * bits);
    }
}

#[test]
fn the_front_is_what_nothing_beats() {
    let rows = explore("--json").rows();
    for (mark, gates) in [("pareto", "gates"), ("total_pareto", "total_gates")] {
        let costs = |row: &Value| (figure(row, "misses"), figure(row, gates));
        for row in &rows {
            let own = costs(row);
            let beats = |other: (f64, f64)| other != own && other.0 <= own.0 && other.1 <= own.1;
            assert_eq!(row[mark], !rows.iter().map(costs).any(beats), "{row}");
        }
        assert!(rows.iter().any(|row| row[mark] == false));
    }
}

#[test]
fn ways_cost_tags_comparators_and_a_multiplexer() {
    let rows = explore("--address-bits 40 --read-bits 512 --ram-bit-gates 2 --json").rows();
    for row in &rows {
        // 32 lines of 64 bytes: 16 sets of 2 ways, or 8 of 4.
        let (ways, tag) = if row["ways"] == 2 { (2.0, 30.0) } else { (4.0, 31.0) };
        assert_eq!((figure(row, "tag_bits"), figure(row, "tag_gates")), (32.0 * tag, 64.0 * tag));
        assert!((2.0..5.0).contains(&(figure(row, "comparator_gates") / (ways * tag))), "{row}");
        let selected_bits = (ways - 1.0) * 512.0;
        assert!((1.0..3.0).contains(&(figure(row, "multiplexer_gates") / selected_bits)), "{row}");
        let parts = ["gates", "tag_gates", "comparator_gates", "multiplexer_gates"];
        assert_eq!(
            figure(row, "total_gates"),
            parts.map(|part| figure(row, part)).iter().sum::<f64>()
        );
    }
    explore("--read-bits 513").fails(2, "Give 1 to 512");
    explore("--address-bits 0").fails(2, "--address-bits");
}

#[test]
fn a_direct_mapped_cache_pays_for_no_state_and_no_multiplexer() {
    let row =
        &run(&format!("explore '{KERNELS}' --size 2KiB --scheme fifo --ways 1 --json")).rows()[0];
    assert_eq!((&row["gates"], figure(row, "multiplexer_gates")), (&row["logic_gates"], 0.0));
}

#[test]
fn more_ways_are_not_recommended_for_their_smaller_pointer() {
    let line = format!("explore '{KERNELS}' --size 8KiB --scheme fifo --ways 2,16 --json");
    let [few, many] = &run(&line).rows()[..] else { panic!("not two rows") };
    assert!(figure(many, "gates") < figure(few, "gates"));
    assert!(figure(many, "misses") < 1.01 * figure(few, "misses"));
    assert_eq!(few["recommended"], true);
}

#[test]
fn the_best_at_an_associativity_is_what_it_alone_would_recommend() {
    let rows = explore("--json").rows();
    for ways in [2, 4] {
        let marked = |row: &&Value| row["ways"] == ways && row["best_at_ways"] == true;
        let line =
            format!("explore '{KERNELS}' {} --json", UNITS.replace("2,4", &ways.to_string()));
        let alone = run(&line).rows().into_iter().find(|row| row["recommended"] == true).unwrap();
        let commands: Vec<&Value> = rows.iter().filter(marked).map(|row| &row["command"]).collect();
        assert_eq!(commands, [&alone["command"]]);
    }
    // At 8 ways bit-plru is close enough to stack, but not to the fewest misses of all.
    let line = format!(
        "explore '{KERNELS}' --size 8KiB --scheme stack,bit-plru --ways 8,16 --tolerance 0.7 --json"
    );
    let rows = run(&line).rows();
    let best: Vec<&Value> = rows.iter().filter(|row| row["best_at_ways"] == true).collect();
    assert_eq!(
        (best.len(), &best[0]["scheme"], &best[0]["recommended"]),
        (2, &"stack".into(), &true.into())
    );
}

#[test]
fn several_sizes_are_compared_with_their_data() {
    let line = format!("explore '{KERNELS}' {}", UNITS.replace("2KiB", "2KiB,4KiB"));
    let rows = run(&format!("{line} --json")).rows();
    let small = rows.iter().filter(|row| row["size_bytes"] == 2048);
    for (row, alone) in small.zip(explore("--json").rows()) {
        assert_eq!(figure(row, "total_gates") - figure(&alone, "total_gates"), 2048.0 * 8.0 * 1.5);
        assert_eq!((&row["misses"], &row["pareto"]), (&alone["misses"], &alone["pareto"]));
    }
    let sizes_of = |mark: &str| -> Vec<f64> {
        rows.iter().filter(|row| row[mark] == true).map(|row| figure(row, "size_bytes")).collect()
    };
    assert_eq!(
        [sizes_of("best_at_size"), sizes_of("recommended")],
        [vec![2048.0, 4096.0], vec![4096.0]]
    );
    assert!(run(&line).ok().contains(" at 4 KiB and "));
}

#[test]
fn several_traces_are_judged_by_their_mean_demand_misses() {
    let folder = tempfile::tempdir().unwrap();
    let sweep: String = (0..999).map(|step| format!("w {:#x}\n", step % 33 * 64)).collect();
    fs::write(folder.path().join("sweep"), sweep).unwrap();
    let study = format!("'{KERNELS}' sweep {UNITS} --inner 512:2 --json");
    let replayed = run_in(folder.path(), &format!("eval {study}")).rows();
    let rows = run_in(folder.path(), &format!("explore {study} --tolerance 0")).rows();
    for row in &rows {
        let same = |it: &&Value| it["scheme"] == row["scheme"] && it["ways"] == row["ways"];
        let each = replayed.iter().filter(same).take(2).map(|it| figure(it, "demand_misses"));
        assert!((figure(row, "mean_demand_misses") - each.product::<f64>().sqrt()).abs() < 1e-6);
    }
    let best = rows.iter().find(|row| row["recommended"] == true).unwrap();
    assert_eq!(figure(best, "mean_demand_misses"), least(&rows, "mean_demand_misses"));
}

#[test]
fn ship_pays_for_its_tables_and_can_be_recommended() {
    let folder = tempfile::tempdir().unwrap();
    // One instruction loops over lines that fit, and another never comes back.
    let access = |step: u64| match step % 200 {
        ..64 => format!("0x400: R {:#x}\n", 0x10_0000 + step % 200 % 32 * 64),
        _ => format!("0x401: R {:#x}\n", 0x20_0000 + step * 64),
    };
    fs::write(folder.path().join("t"), (0..8000).map(access).collect::<String>()).unwrap();
    let line =
        "explore t --size 4KiB --ways 4 --scheme srrip,ship --signature-bits 2 --hints --json";
    let [srrip, ship] = &run_in(folder.path(), line).rows()[..] else { panic!("not two rows") };
    let command = ship["command"].as_str().unwrap();
    assert!(
        ["--hints", "--empty-first", "--signature-bits 2"].iter().all(|it| command.contains(it))
    );
    // The tick, four counters, and three bits for each way of eight leaders.
    let shared = 5.0 + 4.0 * 3.0 + 8.0 * 4.0 * 3.0;
    assert_eq!((figure(srrip, "shared_bits"), figure(ship, "shared_bits")), (0.0, shared));
    assert!(figure(ship, "flops") + figure(ship, "bits_in_ram") >= 16.0 * 8.0 + shared);
    assert!(figure(ship, "gates") > figure(srrip, "gates") + 1.5 * shared);
    assert_eq!(ship["recommended"], true);
}

#[test]
fn random_is_simulated_and_priced_with_one_state_for_all_sets() {
    let cache = format!("'{KERNELS}' --size 8KiB --scheme random --ways 4 --json");
    let row = &run(&format!("explore {cache}")).rows()[0];
    assert!(row["command"].as_str().unwrap().contains("--shared"), "{row}");
    assert_eq!((figure(row, "ram_bits"), figure(row, "gates")), (17.0, figure(row, "logic_gates")));
    let misses = |flag: &str| run(&format!("eval {cache} {flag}")).rows()[0]["misses"].clone();
    assert_eq!(row["misses"], misses("--shared"));
    assert_ne!(row["misses"], misses(""));
    run(&format!("eval '{KERNELS}' --size 8KiB --ways 4 --shared")).fails(2, "--shared");
}

#[test]
fn limits_and_tolerance_move_the_recommendation() {
    let rows = explore("--json").rows();
    let best = recommended("--tolerance 0");
    assert_eq!(figure(&best, "misses"), least(&rows, "misses"));
    assert_eq!(best["total_pareto"], true);
    assert_eq!(
        figure(&recommended("--tolerance 1000"), "total_gates"),
        least(&rows, "total_gates")
    );
    for (flag, field) in [
        ("--max-gates", "gates"),
        ("--max-total-gates", "total_gates"),
        ("--max-ram-bits", "ram_bits"),
    ] {
        let most = figure(&best, field) - 1.0;
        assert!(figure(&recommended(&format!("--tolerance 0 {flag} {most}")), field) <= most);
    }
    explore("--max-gates 1").fails(1, "no unit is within the limits");
}

#[test]
fn a_period_limit_needs_a_library_and_is_kept() {
    explore("--max-period 1").fails(2, "--liberty");
    let shortest = least(&explore(&format!("--liberty {LIBERTY} --json")).rows(), "period_ns");
    let best = recommended(&format!("--liberty {LIBERTY} --max-period {shortest}"));
    assert_eq!(figure(&best, "period_ns"), shortest);
}

#[test]
fn energy_is_measured_as_synth_does_and_can_decide() {
    explore("--power").fails(2, "--liberty");
    explore("--optimize energy").fails(2, "--power");
    let folder = tempfile::tempdir().unwrap();
    let trace: String = (0..500).map(|step| format!("r {:#x}\n", step * step % 47 * 64)).collect();
    fs::write(folder.path().join("t"), trace).unwrap();
    let rows = |line: &str| {
        run_in(folder.path(), &format!("{line} --liberty {LIBERTY} --power --json")).rows()
    };
    let line = "explore t --size 2KiB --ways 4 --scheme fifo,triangular --tolerance 1000";
    let logic = rows(line);
    let flags = logic[0]["command"].as_str().unwrap().strip_prefix("lrugen ").unwrap();
    let measured = &rows(&format!("synth {flags} --trace t"))[0];
    assert_eq!(logic[0]["energy_pj"], measured["energy_pj"]);

    let with_ram = rows(&format!("{line} --ram-bit-pj 2"));
    let words =
        figure(measured, "ram_reads_per_access") + figure(measured, "ram_writes_per_access");
    let added = figure(&with_ram[0], "energy_pj") - figure(&logic[0], "energy_pj");
    assert!((added - 2.0 * words * figure(measured, "state_bits")).abs() < 1e-9, "{added}");
    let frugal = rows(&format!("{line} --optimize energy"));
    let best = frugal.iter().find(|row| row["recommended"] == true).unwrap();
    assert_eq!(figure(best, "energy_pj"), least(&frugal, "energy_pj"));
    assert!(best["command"].as_str().unwrap().contains("--low-power"));
    let limited = rows(&format!("{line} --max-energy {}", least(&logic, "energy_pj")));
    assert_eq!(limited.iter().filter(|row| row["within_limits"] == true).count(), 1);
}

#[test]
fn the_text_and_the_page_lead_with_the_recommendation_and_the_front() {
    let folder = tempfile::tempdir().unwrap();
    let text = run_in(folder.path(), &format!("explore '{KERNELS}' {UNITS} --html page.html")).ok();
    let command = text.lines().last().unwrap();
    assert_eq!(recommended("")["command"], command);
    let page = fs::read_to_string(folder.path().join("page.html")).unwrap();
    let parts =
        ["Recommended", command, "On the front", "<svg", "each associativity", "Every unit"];
    assert!(parts.map(|part| page.find(part).expect(part)).is_sorted());

    assert!(text.starts_with("Recommended: ") && text.contains("The front:"), "{text}");
    assert!(!text.contains("square-matrix") && explore("--all").ok().contains("square-matrix"));
}

#[test]
fn the_page_never_replaces_the_trace() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t"), "r 0x40\n").unwrap();
    run_in(folder.path(), &format!("explore t {UNITS} --html ./t")).fails(2, "input");
    assert_eq!(fs::read_to_string(folder.path().join("t")).unwrap(), "r 0x40\n");
}
