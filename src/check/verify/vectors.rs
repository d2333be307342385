//! Vectors: for each cycle, a line of the stimulus and of the observation that the model expects.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use fastrand::Rng;

use super::layout::Field;
use super::probe::Probe;
use super::subject::Depth;
use super::traffic::{Traffic, settling_cycles};
use crate::common::bits::Bits;
use crate::common::error::{Error, Result};
use crate::common::tool::WorkFolder;
use crate::hardware::model::{Access, Inputs, Model, Outputs};
use crate::hardware::ports::Port;

pub(super) const VECTORS_FILE: &str = "vectors.txt";
/// Stands for an expected digit that may be anything.
pub(super) const ANY: u8 = b'-';

/// One in so many asynchronous resets is a pulse, so two pulses never run together.
const RESETS_PER_PULSE: usize = 3;

/// Steps the model, and turns each cycle into a line. The first line is the reset at power-on.
pub(super) struct Recorder<'a> {
    probe: &'a Probe,
    /// The port of each field, where it has one.
    input_ports: Vec<Option<&'a Port>>,
    output_ports: Vec<Option<&'a Port>>,
    model: Model,
    /// What the probe keeps for a unit without storage.
    state: Bits,
    /// Cycles left until another's RAM unit must have logged `held`, the inputs of its reset.
    settling: usize,
    held: Inputs,
    resets: usize,
    /// The last access may yet be written.
    owes_write: bool,
    junk: Rng,
    line: Vec<u8>,
}

impl<'a> Recorder<'a> {
    pub fn new(probe: &'a Probe, seed: u64) -> Self {
        let ports = |fields: &[Field]| {
            let port = |field: &Field| probe.ports.iter().find(|port| port.name == field.name);
            fields.iter().map(port).collect()
        };
        Self {
            probe,
            input_ports: ports(&probe.stimulus.fields),
            output_ports: ports(&probe.observed.fields),
            model: Model::new(&probe.unit),
            state: Bits::default(),
            settling: 0,
            held: Inputs::default(),
            resets: 0,
            owes_write: false,
            junk: Rng::with_seed(!seed),
            line: Vec::new(),
        }
    }

    /// Writes the power-on reset, then `inputs`. Returns the number of lines.
    pub fn play(
        mut self,
        inputs: impl IntoIterator<Item = Inputs>,
        out: &mut impl Write,
    ) -> io::Result<u64> {
        out.write_all(self.power_on())?;
        inputs.into_iter().try_fold(1, |lines, mut inputs| {
            inputs.state = std::mem::take(&mut self.state);
            out.write_all(self.record(inputs)).map(|()| lines + 1)
        })
    }

    /// Writes `cycles` lines of seeded traffic.
    pub fn generate(probe: &Probe, seed: u64, cycles: u64, out: &mut impl Write) -> io::Result<()> {
        let mut recorder = Recorder::new(probe, seed);
        let mut traffic = Traffic::new(&probe.unit, probe.depth, seed);
        out.write_all(recorder.power_on())?;
        (1..cycles).try_for_each(|_| {
            let inputs = traffic.next(&recorder.model, std::mem::take(&mut recorder.state));
            out.write_all(recorder.record(inputs))
        })
    }

    /// Nothing is known of the outputs before the first edge.
    fn power_on(&mut self) -> &[u8] {
        // A unit that is never cleared would log this, to a set that it was never given.
        let access = if self.probe.unit.never_clears() { Access::Idle } else { Access::Miss };
        self.record(Inputs { rst: true, ..access.into() });
        let expected = self.probe.stimulus.digits() + 1..self.line.len() - 1;
        self.line[expected].fill(ANY);
        &self.line
    }

    fn record(&mut self, mut inputs: Inputs) -> &[u8] {
        let probe = self.probe;
        if self.settling > 0 && !inputs.rst {
            inputs = self.held.clone();
        }
        let is_pulse = self.takes_pulse(&mut inputs);
        self.name_ways(&mut inputs);
        self.line.clear();
        for (index, field) in probe.stimulus.fields.iter().enumerate() {
            match (field.name, self.input_ports[index]) {
                ("rst", _) => self.push_flag(inputs.rst),
                ("reset_pulse", _) => self.push_flag(is_pulse),
                ("may_write", _) => {
                    let may = is_pulse || self.model.may_write(&inputs);
                    let is_owed = std::mem::replace(&mut self.owes_write, may);
                    self.push_flag(
                        inputs.rst || if probe.unit.writes_late() { is_owed } else { may },
                    );
                }
                ("settling", _) => self.push_flag(self.settling > 0),
                (_, Some(port)) => {
                    let pins = self.with_junk(port, &inputs);
                    self.push_bits(&pins);
                }
                (_, None) => {
                    let unknown = self.junk.bool();
                    self.push_flag(unknown);
                }
            }
        }
        self.line.push(b' ');
        // The model logs the held access once, as late as the unit may.
        if self.settling > 1 {
            inputs.accesses.clear();
        }
        let current = (probe.depth == Depth::State).then(|| self.model.state(&inputs));
        let outputs = self.model.step(&inputs);
        for (index, field) in probe.observed.fields.iter().enumerate() {
            match (self.output_ports[index], &current) {
                _ if self.is_unspecified(field, inputs.rst, is_pulse, &outputs) => {
                    self.line.extend(field.digits.clone().map(|_| ANY));
                }
                (Some(port), _) => self.push_bits(&outputs.pins(&probe.unit, port)),
                (None, Some(current)) if field.name == "set_state" => self.push_bits(current),
                // The probe's own checks.
                (None, _) => self.push_flag(true),
            }
        }
        self.line.push(b'\n');
        self.state = outputs.next_state.filter(|_| !inputs.rst).unwrap_or_default();
        self.settling = self.settling.saturating_sub(1);
        if (inputs.rst || is_pulse) && probe.depth == Depth::Ports {
            self.settling = settling_cycles(&probe.unit);
            self.held = Inputs { rst: false, ..inputs };
        }
        &self.line
    }

    /// Turns some resets into pulses that end before the next edge, which is then an ordinary one.
    fn takes_pulse(&mut self, inputs: &mut Inputs) -> bool {
        self.resets += usize::from(inputs.rst);
        // The first reset is that at power-on.
        let is_due = inputs.rst && self.resets % RESETS_PER_PULSE == 2;
        if !is_due || !self.probe.stimulus.has("reset_pulse") {
            return false;
        }
        self.model.reset();
        inputs.rst = false;
        // Another's RAM unit may be ready at once, with no set fetched.
        if self.probe.stimulus.has("settling") {
            inputs.accesses.clear();
        }
        true
    }

    /// A decoupled unit is told the way of a miss, and one without `hit` takes it for a hit.
    fn name_ways(&self, inputs: &mut Inputs) {
        let Probe { unit, has_hit, .. } = self.probe;
        if *has_hit && !unit.options().decoupled {
            return;
        }
        let victim = self.model.outputs(inputs).victim;
        let named = if *has_hit { Access::Fill } else { Access::Hit };
        for access in &mut inputs.accesses {
            *access = match *access {
                Access::Miss => victim.map_or(Access::Idle, named),
                Access::Fill(way) => named(way),
                other => other,
            };
        }
    }

    /// Whether the unit is free to differ from the model here.
    fn is_unspecified(&self, field: &Field, rst: bool, is_pulse: bool, outputs: &Outputs) -> bool {
        let probe = self.probe;
        let resetting = rst && !probe.is_stateless();
        if probe.depth == Depth::State {
            return resetting && probe.unit.options().reset.is_async();
        }
        // Another's reset may be asynchronous, even if the flags do not say so.
        let resetting = resetting || (is_pulse && probe.unit.has_ready());
        match field.name {
            "ready" => resetting || self.settling > 1,
            "victim" if outputs.victim.is_none() => true,
            _ => resetting || self.settling > 0,
        }
    }

    /// The bits on `port`, random wherever the unit must ignore them.
    fn with_junk(&mut self, port: &Port, inputs: &Inputs) -> Bits {
        let unit = &self.probe.unit;
        let mut pins = inputs.pins(unit, port);
        let width = match port.name {
            "hit" => 1,
            "way" => unit.way_port_bits(),
            _ => return pins,
        };
        for index in 0..unit.access_ports() {
            match inputs.accesses.get(index) {
                Some(Access::Hit(_)) => continue,
                Some(Access::Fill(_)) if unit.options().decoupled => continue,
                Some(Access::Miss | Access::Fill(_)) if port.name == "hit" => continue,
                _ => {}
            }
            for low in (0..width).step_by(64) {
                pins.set_field(index * width + low, (width - low).min(64), self.junk.u64(..));
            }
        }
        pins
    }

    fn push_flag(&mut self, value: bool) {
        self.line.push(b'0' + u8::from(value));
    }

    /// As `{:x}` does, in a fraction of its time.
    fn push_bits(&mut self, bits: &Bits) {
        let words = bits.words();
        let digit =
            |at: usize| b"0123456789abcdef"[(words[at / 16] >> (at % 16 * 4) & 15) as usize];
        self.line.extend((0..bits.width().div_ceil(4)).rev().map(digit));
    }
}

/// Lets `fill` write the vectors that a simulation in `folder` reads.
pub(super) fn write_vectors<T>(
    folder: &WorkFolder,
    fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<T>,
) -> Result<T> {
    let path = folder.path().join(VECTORS_FILE);
    let written = File::create(&path).map(BufWriter::new).and_then(|mut out| {
        let filled = fill(&mut out)?;
        out.flush().map(|()| filled)
    });
    written.map_err(|cause| {
        Error::file("write", &path, format!("{cause}. Set TMPDIR to a folder with more room"))
    })
}
