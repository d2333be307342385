//! The netlist that Yosys makes. What is X to Yosys is 0 or 1 in hardware, so here it is free.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{Cells, Net, Part};
use super::circuit::{Bus, Leaf, Netlist, Register, TICK, WATCHED, with_deep_stack};
use super::graph::{Bit, MAX_NODES};
use super::words::{Word, number, resized, word};

pub(crate) struct Synthesised {
    pub netlist: Netlist,
    /// The register behind each bit of each wire and memory that has one.
    named: FxHashMap<(String, usize), usize>,
}

impl Synthesised {
    /// The index of the register here that has the name of `other`, as a vector or a word of an array.
    pub fn counterpart(&self, other: &Register) -> Option<usize> {
        let (path, word) = (comparable(&other.path), (other.bit / other.word_bits) as i64);
        let element = (format!("{path}[{}]", other.first_word + word), other.bit % other.word_bits);
        [element, (path, other.bit)].iter().find_map(|name| self.named.get(name).copied())
    }
}

/// Tools number the generate blocks that have no name in their own ways.
fn comparable(path: &str) -> String {
    let parts =
        path.trim_start_matches('\\').split('.').map(|part| match part.strip_prefix("genblk") {
            Some(rest) => rest.trim_start_matches(|c: char| c.is_ascii_digit()),
            None => part,
        });
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(".")
}

/// An error says what cannot be modelled.
type Built<T> = Result<T, String>;

/// The index of a cell, and a bit of its output or of its contents.
type Pin = (usize, usize);

struct Builder<'a> {
    parts: Vec<&'a Part>,
    followed: Option<usize>,
    netlist: Netlist,
    drivers: FxHashMap<usize, Vec<Pin>>,
    /// `None` while it is being worked out.
    nets: FxHashMap<usize, Option<Bit>>,
    /// The outputs of cells, and of the ports of memories, that are worked out all at once.
    words: FxHashMap<Pin, Word>,
    /// Whether each port of a memory writes to a word, for the words that it can.
    writers: FxHashMap<Pin, Vec<(usize, Bit)>>,
    /// Multiplexers that give a write its address or data, and X while it is not enabled.
    of_writes: FxHashSet<usize>,
    held: Vec<Pin>,
    registers: FxHashMap<Pin, usize>,
    free: usize,
}

impl Cells {
    /// Of a memory with `followed` words, it keeps only the watched one.
    pub fn netlist(&self, followed: Option<usize>) -> Built<Synthesised> {
        with_deep_stack(|| self.build(followed))
    }

    fn build(&self, followed: Option<usize>) -> Built<Synthesised> {
        let mut builder = Builder {
            parts: self.cells.values().collect(),
            followed,
            netlist: Netlist::default(),
            drivers: FxHashMap::default(),
            nets: FxHashMap::default(),
            words: FxHashMap::default(),
            writers: FxHashMap::default(),
            of_writes: FxHashSet::default(),
            held: Vec::new(),
            registers: FxHashMap::default(),
            free: 0,
        };
        for (at, part) in self.cells.values().enumerate() {
            let outputs =
                part.port_directions.iter().filter(|(_, direction)| *direction != "input");
            for (bit, net) in outputs.flat_map(|(port, _)| wires(part.nets(port))) {
                builder.drivers.entry(net).or_default().push((at, bit));
            }
        }
        builder.find_muxes_of_writes(self);
        let ports = |is_output| {
            self.ports.iter().filter(move |it| (it.1.direction == "output") == is_output)
        };
        for (name, port) in ports(false) {
            for (bit, net) in wires(&port.bits) {
                builder.nets.insert(net, Some(builder.netlist.input(name, bit)));
            }
        }
        for (name, port) in ports(true) {
            let bits = builder.word(&port.bits)?;
            builder.netlist.outputs.push(Bus { name: name.clone(), bits });
        }
        while let Some(&pin) = builder.held.get(builder.netlist.registers.len()) {
            let next = builder.next(pin)?;
            let unnamed = Register {
                path: String::new(),
                bit: 0,
                word_bits: 1,
                first_word: 0,
                power_up: 0,
                next,
            };
            builder.netlist.registers.push(unnamed);
        }

        let mut named = FxHashMap::default();
        for (name, wire) in self.netnames.iter().filter(|(name, _)| !name.starts_with('$')) {
            for (bit, net) in wires(&wire.bits) {
                let pin = builder.drivers.get(&net).map(|drivers| drivers[0]);
                let pin = pin.filter(|pin| builder.parts[pin.0].kind != "$mem_v2");
                named.extend(
                    pin.and_then(|it| builder.registers.get(&it))
                        .map(|&it| ((comparable(name), bit), it)),
                );
            }
        }
        for (register, &(part, bit)) in builder.held.iter().enumerate() {
            let memory = builder.parts[part].parameters.get("MEMID");
            named.extend(memory.map(|name| ((comparable(name), bit), register)));
        }
        for ((name, bit), &register) in &named {
            let register = &mut builder.netlist.registers[register];
            if register.path.is_empty() || (name, *bit) < (&register.path, register.bit) {
                (register.path, register.bit) = (name.clone(), *bit);
            }
        }
        Ok(Synthesised { netlist: builder.netlist, named })
    }
}

fn wires(nets: &[Net]) -> impl Iterator<Item = (usize, usize)> {
    nets.iter()
        .enumerate()
        .filter_map(|(bit, net)| if let Net::Wire(net) = net { Some((bit, *net)) } else { None })
}

impl Builder<'_> {
    fn find_muxes_of_writes(&mut self, cells: &Cells) {
        let named = cells.netnames.iter().filter(|(name, _)| !name.starts_with('$'));
        let named: FxHashSet<usize> =
            named.flat_map(|(_, wire)| wires(&wire.bits)).map(|it| it.1).collect();
        let inputs = |part: &Part, ports: [&str; 2]| ports.map(|it| part.nets(it)).concat();
        let mut pending: Vec<Net> =
            self.parts.iter().flat_map(|it| inputs(it, ["WR_ADDR", "WR_DATA"])).collect();
        while let Some(net) = pending.pop() {
            if let Net::Wire(net) = net
                && let Some(&[(at, _)]) = self.drivers.get(&net).map(Vec::as_slice)
                && ["$mux", "$pmux"].contains(&self.parts[at].kind.as_str())
                && !named.contains(&net)
                && self.of_writes.insert(at)
            {
                pending.extend(inputs(self.parts[at], ["A", "B"]));
            }
        }
    }

    /// Whether this input of a multiplexer is an X that no write takes.
    fn is_unused(&self, at: usize, port: &str, bit: usize) -> bool {
        self.of_writes.contains(&at) && matches!(self.parts[at].nets(port)[bit], Net::Constant('x'))
    }

    fn free(&mut self) -> Bit {
        self.free += 1;
        self.netlist.graph.leaf(Leaf::Free(self.free))
    }

    fn or_free(&mut self, is_defined: Bit, value: Bit) -> Bit {
        let free = if is_defined == Bit::ONE { value } else { self.free() };
        self.netlist.graph.mux(is_defined, value, free)
    }

    fn word(&mut self, nets: &[Net]) -> Built<Word> {
        nets.iter().map(|&net| self.net(net)).collect()
    }

    fn net(&mut self, net: Net) -> Built<Bit> {
        let net = match net {
            Net::Constant(digit @ ('0' | '1')) => return Ok(Bit::from(digit == '1')),
            Net::Constant(_) => return Ok(self.free()),
            Net::Wire(net) => net,
        };
        if let Some(known) = self.nets.get(&net) {
            return known.ok_or("it has a combinational loop. Break it with a register".into());
        }
        self.check_size()?;
        self.nets.insert(net, None);
        let value = match self.drivers.get(&net).map_or(&[][..], Vec::as_slice) {
            &[driver] => self.output(driver)?,
            _ => self.free(),
        };
        self.nets.insert(net, Some(value));
        Ok(value)
    }

    /// A bit of an operand, extended as its sign says.
    fn operand(&mut self, part: &Part, port: &str, bit: usize) -> Built<Bit> {
        let nets = part.nets(port);
        let sign = nets.last().filter(|_| part.number(&format!("{port}_SIGNED")) != 0);
        nets.get(bit).or(sign).map_or(Ok(Bit::ZERO), |&net| self.net(net))
    }

    fn is_active(&mut self, part: &Part, port: &str) -> Built<Bit> {
        Ok(self.operand(part, port, 0)?.inverted_if(part.number(&format!("{port}_POLARITY")) == 0))
    }

    /// Gates are followed bit by bit, as one bit of a vector may feed another.
    fn output(&mut self, (at, bit): Pin) -> Built<Bit> {
        let part = self.parts[at];
        let (select, high, low) = match part.kind.as_str() {
            "$pos" | "$buf" => return self.operand(part, "A", bit),
            "$not" => return Ok(!self.operand(part, "A", bit)?),
            "$and" | "$or" | "$xor" | "$xnor" | "$bweqx" => {
                let (a, b) = (self.operand(part, "A", bit)?, self.operand(part, "B", bit)?);
                match part.kind.as_str() {
                    "$and" => (a, b, Bit::ZERO),
                    "$or" => (a, Bit::ONE, b),
                    kind => return Ok(self.netlist.graph.xor(a, b).inverted_if(kind != "$xor")),
                }
            }
            "$mux" if self.is_unused(at, "A", bit) => return self.operand(part, "B", bit),
            "$mux" if self.is_unused(at, "B", bit) => return self.operand(part, "A", bit),
            "$mux" | "$bwmux" => {
                match self.operand(part, "S", if part.kind == "$mux" { 0 } else { bit })? {
                    Bit::ONE => return self.operand(part, "B", bit),
                    Bit::ZERO => return self.operand(part, "A", bit),
                    select => {
                        (select, self.operand(part, "B", bit)?, self.operand(part, "A", bit)?)
                    }
                }
            }
            "$pmux" => {
                let (selects, mut value) = (self.word(part.nets("S"))?, None);
                let cases = (0..)
                    .zip(&selects)
                    .map(|(case, &it)| ("B", case * part.nets("A").len() + bit, it));
                for (port, bit, select) in [("A", bit, Bit::ONE)].into_iter().chain(cases) {
                    if select != Bit::ZERO && !self.is_unused(at, port, bit) {
                        let chosen = self.operand(part, port, bit)?;
                        value =
                            Some(self.netlist.graph.mux(select, chosen, value.unwrap_or(chosen)));
                    }
                }
                let may_clash = if self.of_writes.contains(&at) { &[] } else { &selects[..] };
                let is_parallel = !self.netlist.graph.has_several(may_clash);
                return Ok(self.or_free(is_parallel, value.unwrap_or(Bit::ZERO)));
            }
            "$dff" => return Ok(self.held((at, bit))),
            "$adff" => {
                let value = self.net(part.digit("ARST_VALUE", bit))?;
                (self.is_active(part, "ARST")?, value, self.held((at, bit)))
            }
            "$aldff" => (
                self.is_active(part, "ALOAD")?,
                self.operand(part, "AD", bit)?,
                self.held((at, bit)),
            ),
            "$dlatch" => (self.is_active(part, "EN")?, self.operand(part, "D", bit)?, self.free()),
            "$mem_v2" => {
                let (port, bit) = (bit / part.number("WIDTH"), bit % part.number("WIDTH"));
                return self.all_at_once((at, port), bit, |own| own.read(at, port));
            }
            _ => return self.all_at_once((at, 0), bit, |own| own.computed(part)),
        };
        Ok(self.netlist.graph.mux(select, high, low))
    }

    fn all_at_once(
        &mut self,
        key: Pin,
        bit: usize,
        work: impl FnOnce(&mut Self) -> Built<Word>,
    ) -> Built<Bit> {
        if !self.words.contains_key(&key) {
            let word = work(self)?;
            self.words.insert(key, word);
        }
        Ok(self.words[&key][bit])
    }

    fn computed(&mut self, part: &Part) -> Built<Word> {
        let second = if part.nets("B").is_empty() { "S" } else { "B" };
        let (a, b) = (self.word(part.nets("A"))?, self.word(part.nets(second))?);
        let (value, defined) = part.compute(&mut self.netlist.graph, a, b).ok_or_else(|| {
            format!(
                "it has a part that is not plain logic ({}). Check it with `lrugen verify`",
                part.kind
            )
        })?;
        Ok(defined
            .into_iter()
            .zip(value)
            .map(|(defined, bit)| self.or_free(defined, bit))
            .collect())
    }

    fn held(&mut self, pin: Pin) -> Bit {
        let register = *self.registers.entry(pin).or_insert_with(|| {
            self.held.push(pin);
            self.held.len() - 1
        });
        self.netlist.graph.leaf(Leaf::State(register))
    }

    fn check_size(&self) -> Built<()> {
        match self.netlist.graph.nodes.len() > MAX_NODES {
            true => Err("it is too much logic. Give fewer --ways or --sets".into()),
            false => Ok(()),
        }
    }

    fn check_clock(&mut self, rises: Bit) -> Built<()> {
        match rises == self.netlist.input("clk", 0) {
            true => Ok(()),
            false => {
                Err("it has a register that does not take the rising edge of `clk`. Use an enable"
                    .into())
            }
        }
    }

    fn next(&mut self, (at, bit): Pin) -> Built<Bit> {
        let (part, held) = (self.parts[at], self.held((at, bit)));
        let (tick, width) = (self.netlist.input(TICK, 0), part.number("WIDTH"));
        if part.kind == "$mem_v2" {
            self.check_size()?;
            let mut value = held;
            for (port, is_addressed) in self.writers(at, bit / width)? {
                let is_enabled = self.operand(part, "WR_EN", port * width + bit % width)?;
                let data = self.operand(part, "WR_DATA", port * width + bit % width)?;
                let is_written = self.netlist.graph.and(is_addressed, is_enabled);
                value = self.netlist.graph.mux(is_written, data, value);
            }
            return Ok(self.netlist.graph.mux(tick, value, held));
        }
        let rises = self.is_active(part, "CLK")?;
        self.check_clock(rises)?;
        let (data, shown) = (self.operand(part, "D", bit)?, self.operand(part, "Q", bit)?);
        let is_reset = match part.kind.as_str() {
            "$dff" => Bit::ZERO,
            kind => self.is_active(part, if kind == "$adff" { "ARST" } else { "ALOAD" })?,
        };
        let takes_data = self.netlist.graph.and(tick, !is_reset);
        Ok(self.netlist.graph.mux(takes_data, data, shown))
    }

    fn is_followed(&self, part: &Part) -> bool {
        self.followed == Some(part.number("SIZE")) && part.number("WR_PORTS") > 0
    }

    /// The word that a port names, counted from the first.
    fn index(&mut self, part: &Part, ports: &str, port: usize) -> Built<Word> {
        let bits = part.number("ABITS");
        let address =
            resized(self.word(&part.nets(ports)[port * bits..][..bits])?, bits.max(32), false);
        Ok(self.netlist.graph.minus(&address, &word(part.number("OFFSET"), address.len())))
    }

    fn is_watched(&mut self, index: &[Bit]) -> Bit {
        let watched: Word = (0..index.len()).map(|bit| self.netlist.input(WATCHED, bit)).collect();
        self.netlist.graph.equal(index, &watched)
    }

    fn writers(&mut self, at: usize, place: usize) -> Built<Vec<(usize, Bit)>> {
        let part = self.parts[at];
        if !self.writers.contains_key(&(at, 0)) {
            let size = if self.is_followed(part) { 1 } else { part.number("SIZE") };
            let mut writers = vec![Vec::new(); size];
            for port in 0..part.number("WR_PORTS") {
                let polarity = self.net(part.digit("WR_CLK_POLARITY", port))?;
                let rises = self.operand(part, "WR_CLK", port)?.inverted_if(polarity == Bit::ZERO);
                self.check_clock(rises).and(self.check_size())?;
                let index = self.index(part, "WR_ADDR", port)?;
                match number(&index) {
                    _ if self.is_followed(part) => writers[0].push((port, self.is_watched(&index))),
                    Some(only) => {
                        writers.get_mut(only).into_iter().for_each(|it| it.push((port, Bit::ONE)))
                    }
                    None => {
                        for (place, writers) in writers.iter_mut().enumerate() {
                            writers.push((
                                port,
                                self.netlist.graph.equal(&index, &word(place, index.len())),
                            ));
                            writers.retain(|writer| writer.1 != Bit::ZERO);
                        }
                    }
                }
            }
            self.writers.extend((0..).map(|place| (at, place)).zip(writers));
        }
        Ok(self.writers[&(at, place)].clone())
    }

    fn read(&mut self, at: usize, port: usize) -> Built<Word> {
        let part = self.parts[at];
        let is_plain = |name: &str| part.parameters.get(name).is_none_or(|it| !it.contains('1'));
        if !["RD_CLK_ENABLE", "RD_WIDE_CONTINUATION", "WR_WIDE_CONTINUATION"]
            .into_iter()
            .all(is_plain)
        {
            return Err(
                "it has a memory whose ports are not plain. Check it with `lrugen verify`".into()
            );
        }
        self.check_size()?;
        let index = self.index(part, "RD_ADDR", port)?;
        if !self.is_followed(part) {
            return self.pick(at, &index, 0);
        }
        let (is_watched, held) = (self.is_watched(&index), self.pick(at, &[], 0)?);
        Ok(held.into_iter().map(|bit| self.or_free(is_watched, bit)).collect())
    }

    /// The word at `first` plus `index`.
    fn pick(&mut self, at: usize, index: &[Bit], first: usize) -> Built<Word> {
        let part = self.parts[at];
        let bits = (0..part.number("WIDTH"))
            .map(|bit| first.saturating_mul(part.number("WIDTH")).saturating_add(bit));
        match index.split_last() {
            _ if first >= part.number("SIZE") => Ok(bits.map(|_| self.free()).collect()),
            None if part.number("WR_PORTS") == 0 => {
                bits.map(|bit| self.net(part.digit("INIT", bit))).collect()
            }
            None => Ok(bits.map(|bit| self.held((at, bit))).collect()),
            Some((&Bit::ZERO, rest)) => self.pick(at, rest, first),
            Some((&select, rest)) => {
                let high = self.pick(at, rest, first.saturating_add(1 << rest.len().min(62)))?;
                let low =
                    if select == Bit::ONE { high.clone() } else { self.pick(at, rest, first)? };
                Ok(self.netlist.graph.choose(select, &high, &low))
            }
        }
    }
}
