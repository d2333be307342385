//! Seeded random modules in the subset. Wherever the netlist has a 0 or a 1, Icarus must have it too.

use fastrand::Rng;

use super::{Expanded, Netlist, Player, known};
use crate::check::rtl::{Dialect, icarus_command};
use crate::common::tool::{Limits, VVP, WorkFolder};

const CYCLES: usize = 60;
const INPUT_BITS: usize = 24;

#[derive(Clone)]
struct Signal {
    name: String,
    low: i64,
    bits: i64,
    rises: bool,
    /// The first index and the count, for an array.
    words: Option<(i64, i64)>,
}

struct Generator {
    random: Rng,
    /// What an expression may read.
    signals: Vec<Signal>,
    functions: Vec<String>,
    text: String,
    names: usize,
}

impl Generator {
    fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        self.random.choice(choices.split(' ').collect::<Vec<_>>()).unwrap()
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn declare(&mut self, kind: &str, may_be_array: bool) -> Signal {
        let (name, random) = (self.name("s"), &mut self.random);
        let low = if random.u8(..4) == 0 { random.i64(1..3) } else { 0 };
        let (bits, rises) = (random.i64(1..9), random.u8(..6) == 0);
        let words =
            (may_be_array && random.u8(..3) == 0).then(|| (random.i64(0..2), random.i64(2..6)));
        let sign = if random.u8(..3) == 0 { "signed" } else { "" };
        let (left, right) = if rises { (low, low + bits - 1) } else { (low + bits - 1, low) };
        let size = words
            .map_or(String::new(), |(first, count)| format!("[{first}:{}]", first + count - 1));
        self.text += &format!("{kind} {sign} [{left}:{right}] {name} {size};\n");
        Signal { name, low, bits, rises, words }
    }

    /// Often in range, and sometimes not.
    fn index(&mut self, first: i64, count: i64) -> String {
        let (low, bits) = (self.random.usize(..INPUT_BITS - 3), self.random.usize(1..4));
        let input = format!("in[{low} +: {bits}]");
        match self.random.u8(..10) {
            0..3 => (first + self.random.i64(0..count)).to_string(),
            3..7 => format!("{input} % {count} + {first}"),
            7 => input,
            8 => format!("{input} {} {}", self.pick("+ -"), self.pick("1 2 1'b1 2'd2")),
            _ => self.expression(1),
        }
    }

    fn reference(&mut self, signal: &Signal) -> String {
        let Signal { name, low, bits, rises, words } = signal.clone();
        let name = words
            .map_or(name.clone(), |(first, count)| format!("{name}[{}]", self.index(first, count)));
        let width = self.random.i64(1..=bits);
        match self.random.u8(..8) {
            0 => format!("{name}[{}]", self.index(low, bits)),
            1 => format!("{name}[{} +: {width}]", self.index(low, bits - width + 1)),
            2 => format!("{name}[{} -: {width}]", self.index(low + width - 1, bits - width + 1)),
            3 if !rises => format!("{name}[{}:{low}]", low + width - 1),
            _ => name,
        }
    }

    fn signal(&mut self) -> String {
        let signal = self.random.choice(&self.signals).unwrap().clone();
        self.reference(&signal)
    }

    fn expression(&mut self, depth: usize) -> String {
        let inner = |own: &mut Self| own.expression(depth - 1);
        match self.random.u8(..if depth == 0 { 4 } else { 16 }) {
            0 => format!("{}{}", self.pick("3'd 4'sd 8'd"), self.random.u8(..8)),
            1..4 => self.signal(),
            4 => format!("({}{})", self.pick("~ ! - & | ^ ~& ~|"), inner(self)),
            5 => format!("({} ? {} : {})", inner(self), inner(self), inner(self)),
            6 => format!("{{{}, {{2{{{}}}}}}}", self.signal(), self.signal()),
            7 => format!("{}({})", self.pick("$signed $unsigned"), inner(self)),
            8 if !self.functions.is_empty() => {
                let function = self.random.choice(&self.functions).unwrap().clone();
                format!("{function}(in, {}, {})", inner(self), inner(self))
            }
            9 => format!(
                "({} {} {})",
                inner(self),
                self.pick("+ - * / % < >="),
                self.pick("1 3 -2 5")
            ),
            10 => format!("({} {} {})", inner(self), self.pick("<< >> >>>"), self.signal()),
            _ => {
                let operator = self.pick("+ - * & | ^ ~^ == != < <= > >= && || === + & | ^ / %");
                format!("({} {operator} {})", inner(self), inner(self))
            }
        }
    }

    fn statement(&mut self, targets: &[Signal], arrow: &str, depth: usize) -> String {
        let inner = |own: &mut Self| own.statement(targets, arrow, depth - 1);
        match self.random.u8(..if depth == 0 { 1 } else { 7 }) {
            0 => {
                let target = self.random.choice(targets).unwrap();
                format!("{} {arrow} {};\n", self.reference(target), self.expression(2))
            }
            1 => format!("begin if ({}) {} end\n", self.expression(1), inner(self)),
            2 => format!("if ({}) {} else {}", self.expression(1), inner(self), inner(self)),
            3 => {
                let (keyword, subject) = (self.pick("case casez casex"), self.expression(1));
                let wild = if keyword == "case" { "3'd1 3'd6" } else { "3'b1?0 3'b??1 3'd2" };
                let first = format!("{}, 3'd7: {}", self.pick(wild), inner(self));
                let second = format!("{}: {}", self.signal(), inner(self));
                format!("{keyword} ({subject})\n{first}{second}default: {}endcase\n", inner(self))
            }
            4 => {
                let (block, counter) = (self.name("b"), self.name("i"));
                let own =
                    Signal { name: counter.clone(), low: 0, bits: 3, rises: false, words: None };
                self.signals.push(own);
                let (body, stop) = (inner(self), self.expression(1));
                self.signals.pop();
                let stop = if self.random.bool() {
                    format!("if ({stop}) disable {block};")
                } else {
                    String::new()
                };
                let turns = format!("{counter} = 0; {counter} < 3; {counter} = {counter} + 1");
                format!(
                    "begin : {block} integer {counter};\nfor ({turns}) begin {body}{stop} end end\n"
                )
            }
            _ => format!("begin\n{}{}end\n", inner(self), inner(self)),
        }
    }

    fn cleared(&mut self, targets: &[Signal], arrow: &str) -> String {
        let names = targets.iter().flat_map(|it| match it.words {
            Some((first, count)) => {
                (first..first + count).map(|at| format!("{}[{at}]", it.name)).collect()
            }
            None => vec![it.name.clone()],
        });
        names.map(|name| format!("{name} {arrow} {};\n", self.random.u8(..))).collect()
    }

    fn function(&mut self) {
        let (name, outer) = (self.name("f"), std::mem::take(&mut self.signals));
        let kind = self.pick("signed automatic");
        self.text += &format!("function {kind} [4:0] {name};\ninput [{}:0] in;\n", INPUT_BITS - 1);
        self.signals = vec![self.declare("input", false), self.declare("input", false)];
        let result = [Signal { name: name.clone(), low: 0, bits: 5, rises: false, words: None }];
        let body = self.cleared(&result, "=") + &self.statement(&result, "=", 1);
        self.text += &format!("begin\n{body}end\nendfunction\n");
        self.signals = outer;
        self.functions.push(name);
    }

    /// The module, and the width of its output.
    fn module(seed: u64) -> (String, usize) {
        let input = Signal {
            name: "in".into(),
            low: 0,
            bits: INPUT_BITS as i64,
            rises: false,
            words: None,
        };
        let random = Rng::with_seed(seed);
        let mut own = Self {
            random,
            signals: vec![input],
            functions: Vec::new(),
            text: String::new(),
            names: 0,
        };
        for at in 0..4 {
            let signal = own.declare("wire", false);
            own.text += &format!("assign {} = in >> {};\n", signal.name, 5 * at);
            own.signals.push(signal);
        }
        own.function();
        let registers = [(); 3].map(|()| [own.declare("reg", true), own.declare("reg", true)]);
        own.signals.extend(registers.concat());
        for _ in 0..4 {
            let (wire, value) = (own.declare("wire", false), own.expression(3));
            own.text += &format!("assign {} = {value};\n", wire.name);
            let targets = [own.declare("reg", true), own.declare("reg", false)];
            let start = own.cleared(&targets, "=");
            own.signals.extend(targets.iter().cloned().chain([wire]));
            let body = own.statement(&targets, "=", 2);
            own.text += &format!("always @* begin\n{start}if (in != 0) {body}end\n");
        }
        for targets in &registers {
            let edges =
                if own.random.bool() { "posedge clk" } else { "posedge clk or posedge rst" };
            let (start, body) = (own.cleared(targets, "<="), own.statement(targets, "<=", 2));
            own.text += &format!("always @({edges}) if (rst) begin\n{start}end else {body}");
        }
        let mut seen = Vec::new();
        for signal in &own.signals[5..] {
            let (first, count) = signal.words.unwrap_or((0, 1));
            let word = |at| {
                if signal.words.is_some() {
                    format!("{}[{at}]", signal.name)
                } else {
                    signal.name.clone()
                }
            };
            seen.extend((first..first + count).map(|at| (word(at), signal.bits as usize)));
        }
        let (names, bits): (Vec<String>, Vec<usize>) = seen.into_iter().unzip();
        let bits: usize = bits.into_iter().sum();
        let ports =
            format!("input clk, rst, input [{}:0] in, output [{}:0] out", INPUT_BITS - 1, bits - 1);
        (
            format!(
                "module fuzzed({ports});\n{}assign out = {{{}}};\nendmodule\n",
                own.text,
                names.join(", ")
            ),
            bits,
        )
    }
}

/// The bits that were compared, and all that there were. `edit` changes only what is simulated.
fn compare(seed: u64, edit: fn(&str) -> String) -> Result<[usize; 2], String> {
    let ((text, bits), limits) = (Generator::module(seed), Limits::default());
    let fault = |why: String| format!("seed {seed}: {why}\n{text}");
    let expanded = Expanded::of(&text, &[], &limits).unwrap().map_err(fault)?;
    let parsed =
        expanded.parse(Dialect::Verilog, "fuzzed", &[], &limits).unwrap().map_err(fault)?;
    let netlist =
        Netlist::of(&parsed, "clk", None, &limits).map_err(|it| fault(format!("{it:?}")))?;

    let mut random = Rng::with_seed(seed);
    let cycles: Vec<(bool, u32)> =
        (0..CYCLES).map(|at| (at % 6 == 0, random.u32(1..1 << INPUT_BITS))).collect();
    let step = |(rst, input): &(bool, u32)| {
        format!(
            "rst = {}; in = {input}; #1 $display(\"%b\", out); clk = 1; #1 clk = 0;\n",
            u8::from(*rst)
        )
    };
    let steps: String = cycles.iter().map(step).collect();
    let bench = format!(
        "module bench; reg clk = 0, rst; reg [{}:0] in; wire [{}:0] out; fuzzed unit(clk, rst, in, out);
         initial begin #1 {steps} end endmodule",
        INPUT_BITS - 1,
        bits - 1
    );
    let folder = WorkFolder::temporary().unwrap();
    folder.write("all.v", edit(&text) + &bench).unwrap();
    let compiled = icarus_command(&folder, Dialect::Verilog, "bench", "all.vvp")
        .unwrap()
        .arg("all.v")
        .succeed();
    // Icarus 11 crashes on a few selects, and then there is nothing to compare.
    let Ok(run) = compiled.and_then(|_| VVP.run(&folder)?.arg("all.vvp").succeed()) else {
        return Ok([0, CYCLES * bits]);
    };

    let (mut player, mut compared) = (Player::new(&netlist), 0);
    for (cycle, (&(rst, input), line)) in cycles.iter().zip(run.log.lines()).enumerate() {
        let outputs = player.step(|name, bit| {
            known(if name == "rst" { rst.into() } else { u64::from(input >> bit & 1) })
        });
        for (at, (lanes, seen)) in outputs[0].iter().rev().zip(line.chars()).enumerate() {
            let Some(own) = "10".chars().zip(lanes).find(|(_, runs)| *runs & 1 == 1) else {
                continue;
            };
            if own.0 != seen {
                return Err(fault(format!(
                    "in cycle {cycle}, with in = {input:024b}, digit {at} of {line} should be {}",
                    own.0
                )));
            }
            compared += 1;
        }
    }
    Ok([compared, CYCLES * bits])
}

fn fuzz(seeds: std::ops::Range<u64>) {
    let results: Vec<_> = seeds.map(|seed| compare(seed, str::to_owned)).collect();
    let faults: Vec<&str> =
        results.iter().filter_map(|it| it.as_ref().err()).map(String::as_str).collect();
    assert!(
        faults.is_empty(),
        "{} of {} differ:\n{}",
        faults.len(),
        results.len(),
        faults.join("\n")
    );
    let [compared, all] = [0, 1].map(|at| results.iter().flatten().map(|it| it[at]).sum::<usize>());
    println!("{compared} of {all} bits were 0 or 1, and Icarus had the same");
    assert!(2 * compared > all, "too much is X for the test to mean anything");
}

#[test]
fn a_few_random_modules_match_icarus() {
    fuzz(0..16);
}

#[test]
#[ignore = "takes minutes"]
fn many_random_modules_match_icarus() {
    fuzz(16..std::env::var("LRUGEN_FUZZ_SEEDS").map_or(2000, |count| count.parse().unwrap()));
}

#[test]
fn another_module_does_not_match() {
    let fault =
        compare(0, |text| text.replace("in >> 5", "in >> 6").replace("in >> 10", "in >> 9"));
    assert!(fault.is_err_and(|fault| fault.contains("should be")));
}
