//! The RAM or macro outside a netlist: it keeps the words, and counts reads and writes.

use std::collections::BTreeMap;

use super::netlist::{Bit, Module, READ_DATA};
use super::simulator::Simulator;
use crate::common::bits::Bits;

pub(super) struct Memory<'a> {
    read_ports: Vec<ReadPort<'a>>,
    /// One bit for the word, or one for each of its bits.
    write_enable: &'a [Bit],
    write_address: &'a [Bit],
    write_data: &'a [Bit],
    words: BTreeMap<u64, Bits>,
}

#[derive(Default)]
pub(super) struct Counts {
    pub reads: usize,
    pub writes: usize,
    /// Those read and those written, together.
    pub bits: usize,
}

struct ReadPort<'a> {
    enable: Enable,
    address: &'a [Bit],
    data: &'a [Bit],
}

enum Enable {
    Pin(Bit),
    /// The place of the read register's clock.
    Clock(usize),
}

impl<'a> Memory<'a> {
    /// Every RAM that was cut out of the unit, and its macro.
    pub fn all(module: &'a Module, simulator: &Simulator) -> Vec<Self> {
        let inferred = module.ports.keys().filter_map(|name| name.strip_suffix(READ_DATA));
        inferred.map(Some).chain([None]).filter_map(|it| Self::of(module, it, simulator)).collect()
    }

    fn of(module: &'a Module, inferred: Option<&str>, simulator: &Simulator) -> Option<Self> {
        let port = |name: &str| module.ports.get(name).map(|port| &port.bits[..]);
        let [read_address, read_data, write_enable, write_address, write_data] = match inferred {
            Some(ram) => ["RD_ADDR", "RD_DATA", "WR_EN", "WR_ADDR", "WR_DATA"]
                .map(|pin| port(&format!("{ram}_{pin}"))),
            None => [
                "unit_ram_read_address",
                "ram_read_data",
                "unit_ram_write",
                "unit_ram_write_address",
                "unit_ram_write_data",
            ]
            .map(port),
        };
        let (write_address, write_data) = (write_address?, write_data?);
        let (read_address, address_bits) = (read_address?, write_address.len());
        let ports = read_data?.chunks(write_data.len().max(1)).enumerate();
        let read_ports = ports.filter_map(|(number, data)| {
            // A RAM of one word has no address.
            let address = read_address.get(number * address_bits..(number + 1) * address_bits)?;
            let enable = match inferred {
                Some(_) => Enable::Clock(simulator.clock_that_takes(data)?),
                None => Enable::Pin(*port("unit_ram_read")?.get(number)?),
            };
            Some(ReadPort { enable, address, data })
        });
        Some(Self {
            read_ports: read_ports.collect(),
            write_enable: write_enable?,
            write_address,
            write_data,
            words: BTreeMap::new(),
        })
    }

    /// Does what the unit asks for in this cycle. A register takes the read data at the next edge.
    pub fn serve(&mut self, simulator: &mut Simulator, counts: &mut Counts) {
        let number = |bits: Bits| bits.words().first().copied().unwrap_or(0);
        for port in &self.read_ports {
            let is_read = match port.enable {
                Enable::Pin(pin) => simulator.read(&[pin]).bit(0),
                Enable::Clock(place) => simulator.will_pulse(place),
            };
            if is_read {
                let word = self.words.get(&number(simulator.read(port.address)));
                simulator.drive(port.data, word.unwrap_or(&Bits::default()));
                counts.reads += 1;
                counts.bits += port.data.len();
            }
        }
        let enable = simulator.read(self.write_enable);
        if !enable.is_zero(0, enable.width()) {
            let data = simulator.read(self.write_data);
            let word = self.words.entry(number(simulator.read(self.write_address))).or_default();
            let enabled = (0..data.width()).filter(|at| enable.bit(at % enable.width()));
            enabled.for_each(|at| word.set_bit(at, data.bit(at)));
            counts.writes += 1;
            counts.bits += data.width();
        }
    }
}
