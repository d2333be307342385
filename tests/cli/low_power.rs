//! What `--low-power` and `--clock-gates` promise beyond the ports' behaviour.

use lrugen::{Direction, Scheme, Storage, Unit, UnitBuilder};

use crate::units::Sources;

/// A bench that resets `unit`, and then runs `steps`. Its signals have the names of the ports.
fn bench(unit: &Unit, extra: &str, steps: &str) -> String {
    let (name, mut signals, mut pins) = (unit.name(), String::new(), Vec::new());
    for port in unit.ports() {
        let is_driven = port.direction == Direction::Input && port.name != "ram_read_data";
        let (kind, start) = if is_driven { ("reg", " = 0") } else { ("wire", "") };
        signals += &format!("{kind} [{}:0] {}{start};\n", port.bits - 1, port.name);
        pins.push(format!(".{0}({0})", port.name));
    }
    format!(
        "module {name}_bench;\n{signals}{name} unit ({});\n{extra}
        task cycles(input integer count); repeat (count) begin #5 clk = 1; #5 clk = 0; end endtask
        initial begin rst = 1; cycles(1); rst = 0; cycles({}); {steps} end\nendmodule\n",
        pins.join(", "),
        unit.sets() + 4
    )
}

fn of_each_scheme(shape: impl Fn(UnitBuilder) -> UnitBuilder) -> Vec<Unit> {
    let small = |scheme: Scheme| match Unit::builder(scheme, 4) {
        unit if scheme.name() == "ship" => unit.signature_bits(2),
        unit => unit,
    };
    Scheme::all().map(|scheme| shape(small(scheme)).build().unwrap()).collect()
}

/// For each unit, how often it writes its macro when idle, on hits of the newest way, and on misses.
fn writes(units: &[Unit]) -> Vec<(String, Vec<usize>)> {
    let mut sources =
        Sources::of(units).and("sram", include_str!("../../examples/sram/sram_1r1w.v"));
    for unit in units {
        let sram = format!(
            "sram_1r1w #({}, 1) sram (clk, ram_write, ram_write_address, ram_write_data,
                ram_read, ram_read_address, ram_read_data);
            integer count, idle, repeated;
            always @(posedge clk) count = count + ram_write;",
            unit.state_bits()
        );
        let steps = format!(
            "count = 0; cycles(20); idle = count;
            {{touch, hit, way}} = 4'b1101; cycles(8); count = 0; cycles(20); repeated = count;
            hit = 0; count = 0; cycles(20); $display(\"{} %0d %0d %0d\", idle, repeated, count);",
            unit.scheme()
        );
        sources = sources.and(&format!("{}_bench", unit.name()), &bench(unit, &sram, &steps));
    }
    let parse = |line: &str| {
        let (scheme, counts) = line.split_once(' ').unwrap();
        (scheme.to_owned(), counts.split(' ').map(|it| it.parse().expect(line)).collect())
    };
    sources.simulate().lines().map(parse).collect()
}

#[test]
fn nothing_is_written_when_idle_or_for_a_hit_that_changes_nothing() {
    let in_macro = |unit: UnitBuilder| unit.sets(2).storage(Storage::Macro);
    let sparing = writes(&of_each_scheme(|unit| in_macro(unit).low_power(true)));
    assert_eq!(sparing.len(), Scheme::all().count());
    for (scheme, counts) in sparing {
        assert!(counts[..2] == [0, 0] && counts[2] > 0, "{scheme}: {counts:?}");
    }
    let plain = in_macro(Unit::builder("stack".parse().unwrap(), 4)).build().unwrap();
    assert_eq!(writes(&[plain])[0].1, [0, 20, 20]);
}

#[test]
fn test_enable_opens_every_gate_and_an_idle_unit_shuts_them() {
    let shapes: [fn(UnitBuilder) -> UnitBuilder; 3] =
        [|unit| unit, |unit| unit.sets(20), |unit| unit.sets(4).storage(Storage::Ram)];
    let units = shapes.map(|shape| of_each_scheme(|unit| shape(unit).clock_gates(true))).concat();
    // Each gate counts its pulses in ten idle cycles, and then in ten more with `test_enable`.
    let counter = "integer pulses, idle; always @(posedge gated_clk) pulses = pulses + 1;
        initial begin #1000 pulses = 0; #100 idle = pulses; pulses = 0;
        #100 $display(\"%m %0d %0d\", idle, pulses); end\nendmodule";
    let steps = "#(1000 - $time) cycles(10); test_enable = 1; cycles(10);";
    let mut sources = Sources::of([]);
    for unit in &units {
        let source = unit.source();
        let (gate, _) = source.rsplit_once("endmodule").unwrap();
        let text = format!("{gate}{counter}\n{}", bench(unit, "", steps));
        sources = sources.and(unit.name(), &text);
    }
    let printed = sources.simulate();
    for unit in &units {
        assert!(printed.contains(&format!("{}_bench.", unit.name())), "{}", unit.name());
    }
    let odd: Vec<&str> = printed.lines().filter(|line| !line.ends_with(" 0 10")).collect();
    assert_eq!(odd, [""; 0]);
}

#[test]
fn a_gate_of_the_users_is_instantiated_and_not_printed() {
    let unit = Unit::builder("stack".parse().unwrap(), 4).sets(20).clock_gate_cell("my_gate");
    let unit = unit.build().unwrap();
    assert_eq!(unit.source().matches("endmodule").count(), 1);
    assert!(Sources::of([&unit]).icarus().contains("Unknown module type: my_gate"));
    let gate = "module my_gate (input wire clk, enable, test_enable, output wire gated_clk);
        assign gated_clk = clk && (enable || test_enable);\nendmodule\n";
    assert_eq!(Sources::of([&unit]).and("my_gate", gate).verilator(), "");
}
