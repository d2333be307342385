use std::fs;
use std::process::Command;

use super::{OSU_018, number};
use crate::support::{finish, run, run_in};

/// Opens the report in a frame of each width, and writes what the browser laid out.
const PROBE: &str = r#"<iframe src="report.html" width="360"></iframe>
<iframe src="report.html" width="1280"></iframe>
<script>
onload = () => document.body.textContent = [...document.querySelectorAll("iframe")].map(frame => {
  const page = frame.contentDocument, root = page.documentElement;
  const charts = [...page.querySelectorAll("svg")].map(chart => chart.getBoundingClientRect());
  return `${frame.width}: overflows=${root.scrollWidth > root.clientWidth}`
    + ` legible=${charts.filter(box => box.width > 300 && box.height > 200).length}`
    + ` stacked=${charts[0].top < charts[1].top} rows=${page.querySelectorAll("tbody tr").length}`
    + ` fetched=${frame.contentWindow.performance.getEntriesByType("resource").length}`;
}).join("; ");
</script>"#;

fn sweep() -> String {
    format!("synth --scheme counter,tree-plru --ways 2,4 --liberty {OSU_018}")
}

#[test]
fn the_table_the_json_and_the_csv_agree() {
    let rows = run(&format!("{} --json", sweep())).rows();
    let (counter, tree) = (&rows[1], &rows[3]);
    assert!(tree["smallest"] == true && tree["fastest"] == true);
    assert!(counter["smallest"] == false && counter["fastest"] == false);

    let table = run(&sweep()).ok();
    let line = table.lines().rfind(|line| line.starts_with("tree-plru")).unwrap();
    assert!(line.ends_with("smallest, fastest"), "{table}");
    assert!(line.contains(&format!("{:.3}", number(tree, "period_ns"))), "{table}");

    let text = run(&format!("{} --csv", sweep())).ok();
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let column = reader.headers().unwrap().iter().position(|name| name == "gates").unwrap();
    let gates: Vec<f64> =
        reader.records().map(|row| row.unwrap()[column].parse().unwrap()).collect();
    assert_eq!(gates, rows.iter().map(|row| number(row, "gates")).collect::<Vec<_>>());
}

#[test]
fn the_best_exact_scheme_is_marked_beside_the_best_of_all() {
    let table = run("synth --scheme fifo,triangular,square-matrix --ways 4").ok();
    let lines: Vec<&str> = table.lines().collect();
    assert!(lines[1].ends_with("smallest") && lines[2].ends_with("smallest exact"), "{table}");
    assert!(!lines[3].contains("smallest"), "{table}");
}

#[test]
fn the_page_fits_a_phone_and_a_desktop_in_chromium() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), &format!("{} --html report.html", sweep())).ok();
    let page = fs::read_to_string(folder.path().join("report.html")).unwrap();
    for part in ["Yosys ", "opensta ", "Pareto", &sweep()] {
        assert!(page.contains(part), "{part}");
    }
    fs::write(folder.path().join("probe.html"), PROBE).unwrap();
    let mut browser = Command::new("chromium");
    browser.current_dir(&folder).args(["--headless", "--no-sandbox", "--disable-gpu"]);
    browser.args(["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]);
    browser.args(["--user-data-dir=profile", "--allow-file-access-from-files", "--dump-dom"]);
    let seen = finish(browser.arg(folder.path().join("probe.html"))).ok();
    assert!(
        seen.contains("360: overflows=false legible=4 stacked=true rows=4 fetched=0"),
        "{seen}"
    );
    assert!(seen.contains("1280: overflows=false legible=4 stacked=false rows=4"), "{seen}");
}

#[test]
fn the_study_scales_one_set_to_the_cache() {
    let folder = tempfile::tempdir().unwrap();
    let rows = run_in(folder.path(), "study --ways 4 --charts charts --json").rows();
    assert_eq!(rows.len(), 12);
    for pair in rows.chunks(2) {
        let gates = number(&pair[1], "gates");
        let growth = gates / number(&pair[0], "gates");
        for (field, expected) in [
            ("gates_per_cache", gates * 1024.0),
            ("gates_per_line", gates / 4.0),
            ("set_growth", growth),
            ("cache_growth", growth / 2.0),
        ] {
            assert!(
                (number(&pair[1], field) / expected - 1.0).abs() < 0.01,
                "{field}: {}",
                pair[1]
            );
        }
    }
    assert_eq!(fs::read_dir(folder.path().join("charts")).unwrap().count(), 6);
}
