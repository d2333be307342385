//! What a netlist has no place for, since it knows only cycles: delays, and the end of a simulation.

use rustc_hash::FxHashMap;

use super::doubt::{Outside, Subset};
use super::front_end::Parsed;
use super::tree::Item;

/// Far above the `#1` that keeps a waveform readable, and far below the period of the benches.
const LONGEST_DELAY_NS: f64 = 20.0;

impl Parsed {
    /// What a proof of the netlist takes on trust. A delay that could outlast a cycle is refused.
    pub fn provisos(&self) -> Subset<Vec<Outside>> {
        let at = |item: &Item, why: &str| Outside { line: self.line_of(item), why: why.to_owned() };
        let (mut delays, mut ends) = (Vec::new(), Vec::new());
        let mut parameters = FxHashMap::default();
        for module in &self.root.children {
            module.visit(&mut |item| {
                parameters.extend(item.is_parameter().then_some((item.address, item)));
                let is_delayed = item.kind == "VAR" || item.kind.starts_with("ASSIGN");
                delays.extend(item.child("DELAY").filter(|_| is_delayed).map(|it| (module, it)));
                let is = |task: &&str| self.text_from(item, task).is_some();
                if item.kind == "FINISH"
                    || item.kind == "STOP" && ["$stop", "$fatal"].iter().any(is)
                {
                    ends.push(item);
                }
            });
        }
        for (module, delay) in &delays {
            let is_short = |length| {
                number(length, &parameters)
                    .is_some_and(|it| it * unit_ns(module) <= LONGEST_DELAY_NS)
            };
            if !delay.children.iter().all(is_short) {
                let why = format!(
                    "this delay could outlast a cycle. Remove it, or make it a constant of at most \
                     {LONGEST_DELAY_NS} ns"
                );
                return Err(at(delay, &why));
            }
        }
        let delay = "the proof is for a clock that is slow enough for this delay, and any others";
        let end =
            "the proof is of the hardware, and does not show that a simulation never ends here";
        let delay = delays.first().map(|(_, it)| at(it, delay));
        Ok(delay.into_iter().chain(ends.first().map(|it| at(it, end))).collect())
    }
}

/// A constant, which may be real, in sums and products of numbers and `parameters`.
fn number(item: &Item, parameters: &FxHashMap<u64, &Item>) -> Option<f64> {
    let of = |item: &Item| number(item, parameters);
    match (item.kind.as_str(), &item.children[..]) {
        ("CONST", _) => match item.name.rsplit_once('h') {
            Some((_, digits)) => u32::from_str_radix(digits, 16).ok().map(f64::from),
            None => item.name.parse().ok(),
        },
        ("VARREF", _) => of(parameters.get(&item.link)?.children.last()?),
        ("EXTEND" | "EXTENDS" | "ITORD" | "ISTORD" | "RTOIROUNDS", [only]) => of(only),
        ("ADD" | "ADDD", [a, b]) => Some(of(a)? + of(b)?),
        ("MUL" | "MULS" | "MULD", [a, b]) => Some(of(a)? * of(b)?),
        ("DIV" | "DIVS" | "DIVD", [a, b]) => Some(of(a)? / of(b)?),
        _ => None,
    }
}

/// From a note such as `[10ps]`.
fn unit_ns(module: &Item) -> f64 {
    let units = [("fs", 1e-6), ("ps", 1e-3), ("ns", 1.0), ("us", 1e3), ("ms", 1e6), ("s", 1e9)];
    let in_ns = |note: &str| {
        units.iter().find_map(|(unit, ns)| Some(note.strip_suffix(unit)?.parse::<f64>().ok()? * ns))
    };
    module.notes.split(['[', ']']).find_map(in_ns).unwrap_or(1.0)
}
