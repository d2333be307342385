//! Planted faults, each of which the default traffic must catch, and a part of the regression.

use std::collections::BTreeSet;

use super::*;
use crate::common::bits::Bits;
use crate::hardware::builder::UnitBuilder;
use crate::hardware::model::{Access, Inputs, Model};
use crate::hardware::options::Language;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::{Storage, Unit};

const EDGE: &str = "always @(posedge clk)";

fn unit(scheme: &str, ways: usize) -> UnitBuilder {
    Unit::builder(scheme.parse().unwrap(), ways)
}

fn planted(unit: &UnitBuilder, depth: Depth, right: &str, wrong: &str) -> (String, Subject) {
    let unit = unit.clone().build().unwrap();
    let verilog = unit.verilog();
    assert!(verilog.contains(right), "no `{right}` in {unit:?}");
    let subject = Subject::new(&unit, verilog.replacen(right, wrong, 1), depth);
    (format!("{unit:?} with `{wrong}`"), subject)
}

/// Runs the faults in one build, beside a sound copy of the first, which must pass.
fn assert_all_caught(faults: Vec<(String, Subject)>) {
    let (names, mut subjects): (Vec<_>, Vec<_>) = faults.into_iter().unzip();
    subjects.push(Subject::new(&subjects[0].unit, subjects[0].unit.verilog(), subjects[0].depth));
    let settings = Settings { cycles: Some(5000), jobs: 1, ..Settings::default() };
    let mut results = check_all(&subjects, &settings).unwrap();
    assert_eq!(results.pop().unwrap().outcome, Outcome::Passed);
    for (name, checked) in names.iter().zip(results) {
        assert!(matches!(checked.outcome, Outcome::Mismatch(_)), "{name}: {}", checked.outcome);
    }
}

#[test]
fn faults_in_each_scheme_are_caught() {
    let mut faults = Vec::new();
    for scheme in Scheme::all() {
        let unit = Unit::builder(scheme, 6);
        for (depth, loses_edge) in [
            (Depth::Ports, "!rst && touch && !hit && victim == 5"),
            (Depth::State, "rst && !touch"),
        ] {
            faults.push(planted(&unit, depth, EDGE, &format!("{EDGE} if (!({loses_edge}))")));
        }
    }
    let in_logic = [
        ("square-matrix", " | {WAYS{rst}}", " | {1'b0, {WAYS-1{rst}}}"),
        ("skewed-matrix", " || ~|starts_run", " || is_zero[0]"),
        ("counter", "touched_mask[i] ? LAST_WAY", "touched_mask[i] ? LAST_WAY - (i == 4)"),
        ("phase", "new_phase ? FIRST_COUNT", "new_phase ? 0"),
        ("linked-list", " && touched_way != newest", ""),
        ("systolic", "state_q[SENDS_AT-1] || ", ""),
        ("stack", "way <= LAST_WAY", "1'b1"),
    ];
    faults.extend(
        in_logic
            .map(|(scheme, right, wrong)| planted(&unit(scheme, 6), Depth::Ports, right, wrong)),
    );
    assert_all_caught(faults);
}

#[test]
fn faults_that_have_shipped_in_caches_are_caught_at_the_ports() {
    let ram = unit("triangular", 4).sets(64).storage(Storage::Ram).empty_first(true);
    let (locking, two_ports) = (unit("counter", 4).lock(true), unit("counter", 4).ports(2));
    let stateless = unit("counter", 4).storage(Storage::None);
    let (takes, write) = ("if (takes)", "ram[set_q] <= state_d;");
    let late_write = "end late_q <= {takes, set_q, state_d};
        if (late_q[12]) ram[late_q[11:6]] <= late_q[5:0];
        end reg [12:0] late_q; always @(posedge clk) begin begin";
    let stall = "touch_q <= touch; end reg touch_q; always @(posedge clk) begin
        if (takes && (!ready_q || set_q != set_index || touch_q))";
    let faults = [
        // Stale state in consecutive cycles, then in every other cycle.
        (&ram, "forward_q <= collides", "forward_q <= 1'b0"),
        (&ram, write, late_write),
        (&ram, takes, stall),
        // One set that reset misses.
        (&ram, takes, "if (takes && (ready_q || set_q != 41))"),
        (&ram, "touch && ready_q", "touch"),
        (&ram, "assign ready = ready_q", "assign ready = 1'b0"),
        (&ram, "assign ready = ready_q", "assign ready = ready_d"),
        (&locking, "no_victim = &locked", "no_victim = &locked[2:0]"),
        (&locking, "(state_q, ~locked)", "(state_q, &locked ? 4'hf : ~locked)"),
        // A fill lost beside a hit, then two touches in the wrong order.
        (&two_ports, "touch[p] && !hit[p]", "touch[p] && !hit[p] && !(touch[1-p] && hit[1-p])"),
        (&two_ports, "way[p*WAY_BITS", "way[(&{touch, hit} ? 1-p : p)*WAY_BITS"),
        (&stateless, "assign next_state = ", "assign next_state = !touch ? 8'b0 : "),
    ];
    assert_all_caught(
        faults.map(|(unit, right, wrong)| planted(unit, Depth::Ports, right, wrong)).into(),
    );
}

#[test]
fn icarus_shows_a_register_without_reset_as_x() {
    let (_, subject) =
        planted(&unit("fifo", 4), Depth::State, "state_q <= 0", "state_q <= state_q");
    let settings = Settings { simulator: Simulator::Icarus, ..Settings::default() };
    let Outcome::Mismatch(mismatch) = &check_all(&[subject], &settings).unwrap()[0].outcome else {
        panic!("the fault was missed");
    };
    assert_eq!((mismatch.cycle, mismatch.differences[0].actual.as_str()), (1, "2'hX"));
}

#[test]
fn given_inputs_are_played_to_their_end() {
    let unit = unit("tree-plru", 4).sets(2).build().unwrap();
    let inputs = (0..50).map(|at| Inputs { set_index: at % 3 % 2, ..Access::Miss.into() });
    let checked = play(&unit, inputs).unwrap();
    assert_eq!((checked.cycles, checked.outcome), (51, Outcome::Passed));
}

#[test]
fn the_shortest_default_run_visits_every_set_before_and_after_a_reset() {
    for (ways, sets, seed) in [(1, 1, 1), (6, 5, 2), (8, 300, 3), (128, 2, 4)] {
        let unit = unit("stack", ways).sets(sets).storage(Storage::Ram).build().unwrap();
        let mut traffic = traffic::Traffic::new(&unit, Depth::State, seed);
        let (mut model, mut lives) = (Model::new(&unit), vec![Bits::zeros(sets)]);
        for _ in 1..plan::fewest_useful_cycles(&unit) {
            let inputs = traffic.next(&model, Bits::default());
            if let Some(set) = model.current_set(&inputs) {
                lives.last_mut().unwrap().set_bit(set, true);
            }
            lives.extend(inputs.rst.then(|| Bits::zeros(sets)));
            model.step(&inputs);
        }
        let whole = lives.iter().filter(|visited| visited.count_ones(0, sets) == sets).count();
        assert!(whole >= 2, "{unit:?}");
    }
}

/// Few units of the option regression, among which each scheme has each of its options.
fn covering(language: Language) -> Vec<Unit> {
    let features = |unit: &Unit| -> BTreeSet<String> {
        let flags = unit.options().flags().into_iter();
        let named = flags.map(|flag| match &*flag.name {
            "storage" => format!("{} {}", unit.scheme(), unit.storage()),
            // These are the same text in every scheme.
            "reset" | "port-style" | "clock-gate-cell" => format!("{} {:?}", flag.name, flag.word),
            name => format!("{} {name}", unit.scheme()),
        });
        named.collect()
    };
    let units = option_regression(Some(language)).unwrap();
    let mut left: Vec<_> = units.into_iter().map(|unit| (features(&unit), unit)).collect();
    // So that ties fall differently in each language.
    fastrand::Rng::with_seed(language as u64).shuffle(&mut left);
    let mut chosen = Vec::new();
    while let Some((new, unit)) = left.iter().max_by_key(|(new, _)| new.len()).cloned() {
        left.iter_mut().for_each(|(others, _)| others.retain(|it| !new.contains(it)));
        left.retain(|(others, _)| !others.is_empty());
        chosen.push(unit);
    }
    chosen
}

fn assert_each_scheme_and_option_passes(language: Language, simulator: Simulator) {
    let subjects: Vec<Subject> = covering(language).iter().map(Subject::generated).collect();
    assert!(subjects.len() > 5 * Scheme::all().count());
    let settings = Settings { simulator, cycles: Some(250), jobs: 1, ..Settings::default() };
    for (subject, checked) in subjects.iter().zip(check_all(&subjects, &settings).unwrap()) {
        assert_eq!(checked.outcome, Outcome::Passed, "{}", subject.unit.command());
    }
}

#[test]
fn each_scheme_and_option_is_right_in_verilog() {
    assert_each_scheme_and_option_passes(Language::Verilog, Simulator::Icarus);
}

#[test]
fn each_scheme_and_option_is_right_in_systemverilog() {
    assert_each_scheme_and_option_passes(Language::SystemVerilog, Simulator::Icarus);
}

#[test]
fn each_scheme_and_option_is_right_in_vhdl() {
    assert_each_scheme_and_option_passes(Language::Vhdl, Simulator::Ghdl);
}
