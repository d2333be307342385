//! A made-up cell library, from which each test takes the cells that it needs.

/// The library's unit of time, and how many of it make a nanosecond.
#[derive(Clone, Copy)]
pub struct Process(pub &'static str, pub f64);

pub const NANO: Process = Process("1ns", 1.0);
pub const PICO: Process = Process("1ps", 1000.0);

fn input(name: &str, femtofarads: f64, more: &str) -> String {
    format!("pin ({name}) {{ direction : input; capacitance : {femtofarads}; {more} }}\n")
}

fn output(function: &str, arcs: &str) -> String {
    format!("pin (o) {{ direction : output; function : \"{function}\";\n{arcs}}}\n")
}

impl Process {
    fn arc(self, from: &str, kind: &str, ns: f64) -> String {
        let [a, b, c, d] = [1.0, 2.0, 1.1, 2.1].map(|factor| factor * ns * self.1);
        let tables = ["cell_rise", "cell_fall", "rise_transition", "fall_transition"].map(|name| {
            format!("{name} (grid) {{ values (\"{a:.4}, {b:.4}\", \"{c:.4}, {d:.4}\"); }}\n")
        });
        format!("timing () {{ related_pin : \"{from}\"; {kind};\n{}}}\n", tables.concat())
    }

    fn check(self, kind: &str, ns: f64) -> String {
        format!(
            "timing () {{ related_pin : \"tick\"; timing_type : {kind};\n\
             rise_constraint (scalar) {{ values (\"{0}\"); }}\n\
             fall_constraint (scalar) {{ values (\"{0}\"); }}\n}}",
            ns * self.1
        )
    }

    /// `function` is of `a`, or of `a` and `b`. It inverts unless it is just `a`.
    pub fn gate(self, name: &str, attributes: &str, function: &str) -> String {
        let sense = if function == "a" { "positive" } else { "negative" };
        let sense = format!("timing_sense : {sense}_unate");
        let inputs = ["a", "b"].into_iter().filter(|pin| function.contains(pin));
        let pins: String = inputs.clone().map(|pin| input(pin, 2.0, "")).collect();
        let arcs: String = inputs.map(|pin| self.arc(pin, &sense, 0.05)).collect();
        format!("cell ({name}) {{ {attributes};\n{pins}{}}}\n", output(function, &arcs))
    }

    /// `behaviour` is the inside of the `ff` group. Pins `rn` and `sn` take 50 ns to recover.
    pub fn flop(self, name: &str, attributes: &str, behaviour: &str) -> String {
        let resets = ["rn", "sn"].into_iter().filter(|pin| behaviour.contains(pin));
        let recovery = self.check("recovery_rising", 50.0);
        format!(
            "cell ({name}) {{ {attributes};\n\
             ff (s, not_s) {{ clocked_on : \"tick\"; {behaviour} }}\n{}{}{}{}}}\n",
            input("tick", 2.0, "clock : true;"),
            input("d", 1.5, &self.check("setup_rising", 0.125)),
            resets.map(|pin| input(pin, 2.0, &recovery)).collect::<String>(),
            output("s", &self.arc("tick", "timing_type : rising_edge", 0.2)),
        )
    }

    /// A NAND2 has area 0.5.
    pub fn gates(self) -> String {
        let gates = [
            ("flip", "area : 0.25", "a'"),
            ("pass", "area : 0.5", "a"),
            ("not_both", "area : 0.5", "a'+b'"),
            ("neither", "area : 0.75", "!(a|b)"),
            ("banned_gate", "area : 0.125; dont_use : true", "!(a&b)"),
        ];
        gates.map(|(name, attributes, function)| self.gate(name, attributes, function)).concat()
    }

    pub fn flops(self) -> String {
        self.flop("banned_flop", "area : 1; dont_use : true", "next_state : \"d\";")
            + &self.flop("hold", "area : 3", "next_state : \"d\";")
    }

    pub fn library(self, name: &str, cells: &str) -> String {
        let Self(time_unit, per_ns) = self;
        let thresholds = [("input", 50), ("output", 50), ("slew_lower", 20), ("slew_upper", 80)];
        let thresholds = thresholds.map(|(name, percent)| {
            format!(
                "{name}_threshold_pct_rise : {percent};\n{name}_threshold_pct_fall : {percent};\n"
            )
        });
        format!(
            "/* caf\u{e9} */\nlibrary ({name}) {{\ndelay_model : table_lookup;\n\
             time_unit : \"{time_unit}\";\ncapacitive_load_unit (1, ff);\n{}\
             lu_table_template (grid) {{\nvariable_1 : input_net_transition;\n\
             variable_2 : total_output_net_capacitance;\n\
             index_1 (\"{}, {}\");\nindex_2 (\"1, 20\");\n}}\n{cells}}}\n",
            thresholds.concat(),
            0.015625 * per_ns,
            0.5 * per_ns,
        )
    }

    /// The gates, the flip-flops and `more` in one file.
    pub fn whole(self, more: &str) -> String {
        self.library("pebble", &(self.gates() + &self.flops() + more))
    }
}
