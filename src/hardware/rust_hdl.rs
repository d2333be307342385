//! Any unit as a block of a [rust-hdl](https://docs.rs/rust-hdl/0.46.0) design.

use rust_hdl_core::prelude::{Bit, Bits, Block, Clock, In, Logic, Out, Probe, Signal, Verilog};

use super::model::{Access, Inputs, Model};
use super::options::Language;
use super::ports::{Direction, Port, Role};
use super::unit::Unit;
use crate::common::bits;
use crate::common::error::{Result, refuse};

/// A unit that rust-hdl can instantiate, simulate and emit.
///
/// The parameters are the widths of ports, and [`new`](Self::new) checks them. Each field is the
/// Verilog port of the same name. One that the unit lacks is not in the design: leave it alone.
///
/// rust-hdl's simulator steps the unit's [`Model`]. Its Verilog instantiates the unit's module,
/// so write [`Unit::verilog`] to a file of its own.
///
/// ```
/// use lrugen::{LruBlock, Unit};
///
/// let unit = Unit::builder("systolic".parse()?, 32).sets(64).build()?;
/// assert!(LruBlock::<5, 6>::new(&unit).is_ok());
/// assert!(LruBlock::<4, 6>::new(&unit).is_err());
/// # Ok::<(), lrugen::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct LruBlock<
    const VICTIM: usize,
    const SET_INDEX: usize = 1,
    const MASK: usize = 1,
    const STATE: usize = 1,
    const PORTS: usize = 1,
    const WAY: usize = VICTIM,
    const TOUCH_SET: usize = SET_INDEX,
> {
    /// State changes on its rising edge.
    pub clk: Signal<In, Clock>,
    /// The reset, if it is active high.
    pub rst: Signal<In, Bit>,
    /// The reset, if it is active low.
    pub rst_n: Signal<In, Bit>,
    /// The set: of this cycle, or of the next with RAM storage.
    pub set_index: Signal<In, Bits<SET_INDEX>>,
    /// The state, when the unit has no storage.
    pub state: Signal<In, Bits<STATE>>,
    /// Log an access; one bit per port.
    pub touch: Signal<In, Bits<PORTS>>,
    /// The set of each access, when the unit is decoupled.
    pub touch_set: Signal<In, Bits<TOUCH_SET>>,
    /// 1: the access is to `way`; 0: to `victim`. One bit per port.
    pub hit: Signal<In, Bits<PORTS>>,
    /// The way of a hit, with port 0 in the low bits.
    pub way: Signal<In, Bits<WAY>>,
    /// The line that a miss fills is slow to fetch.
    pub costly: Signal<In, Bit>,
    /// The ways that hold no line.
    pub empty: Signal<In, Bits<MASK>>,
    /// The ways that must stay.
    pub locked: Signal<In, Bits<MASK>>,
    /// The way to replace.
    pub victim: Signal<Out, Bits<VICTIM>>,
    /// Every way is locked.
    pub no_victim: Signal<Out, Bit>,
    /// Low while the RAM is cleared after reset.
    pub ready: Signal<Out, Bit>,
    /// To be stored in place of `state`.
    pub next_state: Signal<Out, Bits<STATE>>,
    /// The bits of the state to write.
    pub write_mask: Signal<Out, Bits<STATE>>,
    /// Their new values.
    pub write_data: Signal<Out, Bits<STATE>>,
    unit: Unit,
    ports: Vec<Port>,
    model: Model,
}

impl<
    const VICTIM: usize,
    const SET_INDEX: usize,
    const MASK: usize,
    const STATE: usize,
    const PORTS: usize,
    const WAY: usize,
    const TOUCH_SET: usize,
> LruBlock<VICTIM, SET_INDEX, MASK, STATE, PORTS, WAY, TOUCH_SET>
{
    /// A block for `unit`, as it is just after reset.
    ///
    /// # Errors
    /// [`Error::Input`](crate::Error::Input) if a width differs from the unit's.
    /// The message gives the type that fits.
    pub fn new(unit: &Unit) -> Result<Self> {
        let ports = unit.pins();
        let is_new = |port: &&Port| {
            use Role::{Hint, Lookup, Signature, TestEnable};
            port.role.serves_macro() || matches!(port.role, Hint | Lookup | Signature | TestEnable)
        };
        if let Some(port) = ports.iter().find(is_new) {
            refuse!(
                "the block has no signal for `{}`. Leave out the option that adds it",
                port.name
            );
        } else if unit.language() != Language::Verilog {
            refuse!("rust-hdl writes Verilog. Leave out the unit's language");
        }
        let width = |names: &[&str]| {
            ports.iter().find(|port| names.contains(&port.name)).map_or(1, |port| port.bits)
        };
        let mut needed = vec![
            width(&["victim"]),
            width(&["set_index"]),
            width(&["empty", "locked"]),
            width(&["state"]),
            width(&["touch"]),
            width(&["way"]),
        ];
        needed.extend(ports.iter().find(|port| port.name == "touch_set").map(|port| port.bits));
        if ![VICTIM, SET_INDEX, MASK, STATE, PORTS, WAY, TOUCH_SET].starts_with(&needed) {
            refuse!(
                "the block's widths do not fit {}, which has {} ways. Use LruBlock<{}>",
                unit.name(),
                unit.ways(),
                needed.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")
            );
        }
        Ok(Self {
            clk: Signal::default(),
            rst: Signal::default(),
            rst_n: Signal::default(),
            set_index: Signal::default(),
            state: Signal::default(),
            touch: Signal::default(),
            touch_set: Signal::default(),
            hit: Signal::default(),
            way: Signal::default(),
            costly: Signal::default(),
            empty: Signal::default(),
            locked: Signal::default(),
            victim: Signal::default(),
            no_victim: Signal::default(),
            ready: Signal::default(),
            next_state: Signal::default(),
            write_mask: Signal::default(),
            write_data: Signal::default(),
            unit: unit.clone(),
            ports,
            model: Model::new(unit),
        })
    }

    /// The unit that this block stands for.
    pub fn unit(&self) -> &Unit {
        &self.unit
    }

    fn signals(&self) -> [(&'static str, &dyn Block); 18] {
        [
            ("clk", &self.clk),
            ("rst", &self.rst),
            ("rst_n", &self.rst_n),
            ("set_index", &self.set_index),
            ("state", &self.state),
            ("touch", &self.touch),
            ("touch_set", &self.touch_set),
            ("hit", &self.hit),
            ("way", &self.way),
            ("costly", &self.costly),
            ("empty", &self.empty),
            ("locked", &self.locked),
            ("victim", &self.victim),
            ("no_victim", &self.no_victim),
            ("ready", &self.ready),
            ("next_state", &self.next_state),
            ("write_mask", &self.write_mask),
            ("write_data", &self.write_data),
        ]
    }

    fn inputs(&self) -> Inputs {
        let touch_sets = from_hdl(self.touch_set.val());
        Inputs {
            stalled: false,
            touch_stalled: false,
            hints: Vec::new(),
            signatures: Vec::new(),
            rst: if self.unit.options().reset.is_low() {
                !self.rst_n.val()
            } else {
                self.rst.val()
            },
            touch_sets: (0..TOUCH_SET / SET_INDEX)
                .map(|port| touch_sets.entry(port, SET_INDEX))
                .collect(),
            accesses: (0..PORTS).map(|port| self.access(port)).collect(),
            set_index: self.set_index.val().index(),
            costly: self.costly.val(),
            empty: from_hdl(self.empty.val()),
            locked: from_hdl(self.locked.val()),
            state: from_hdl(self.state.val()),
        }
    }

    fn access(&self, port: usize) -> Access {
        let way = from_hdl(self.way.val()).slice(port * VICTIM, VICTIM);
        let way = match self.unit.options().one_hot {
            true => (0..VICTIM).find(|&index| way.bit(index)).unwrap_or(VICTIM),
            false => way.entry(0, VICTIM),
        };
        match (self.touch.val().get_bit(port), self.hit.val().get_bit(port)) {
            (false, _) => Access::Idle,
            (true, false) => Access::Fill(way),
            (true, true) => Access::Hit(way),
        }
    }
}

impl<
    const VICTIM: usize,
    const SET_INDEX: usize,
    const MASK: usize,
    const STATE: usize,
    const PORTS: usize,
    const WAY: usize,
    const TOUCH_SET: usize,
> Logic for LruBlock<VICTIM, SET_INDEX, MASK, STATE, PORTS, WAY, TOUCH_SET>
{
    fn update(&mut self) {
        let inputs = self.inputs();
        if self.clk.pos_edge() {
            self.model.step(&inputs);
        }
        if inputs.rst && self.unit.options().reset.is_async() {
            self.model.reset();
        }
        let outputs = self.model.outputs(&inputs);
        for port in self.ports.iter().filter(|port| port.direction == Direction::Output) {
            let pins = outputs.pins(&self.unit, port);
            match port.name {
                "victim" => self.victim.next = to_hdl(&pins),
                "no_victim" => self.no_victim.next = pins.bit(0),
                "ready" => self.ready.next = pins.bit(0),
                "write_mask" => self.write_mask.next = to_hdl(&pins),
                "write_data" => self.write_data.next = to_hdl(&pins),
                _ => self.next_state.next = to_hdl(&pins),
            }
        }
    }

    fn connect(&mut self) {
        self.victim.connect();
        self.no_victim.connect();
        self.ready.connect();
        self.next_state.connect();
        self.write_mask.connect();
        self.write_data.connect();
    }

    /// `Verilog::Wrapper` would emit the module once for each instance, so this only instantiates.
    fn hdl(&self) -> Verilog {
        let mut lines = Vec::new();
        let mut connections = Vec::new();
        for Port { name, direction, bits, .. } in &self.ports {
            if *direction == Direction::Input {
                connections.push(format!(".{}({name})", self.unit.spelling(name)));
                continue;
            }
            // rust-hdl declares outputs as `reg`, which an instance cannot drive.
            lines.push(format!("wire [{}:0] unit_{name};", bits - 1));
            lines.push(format!("always @(*) {name} = unit_{name};"));
            connections.push(format!(".{}(unit_{name})", self.unit.spelling(name)));
        }
        lines.push(format!("{} unit ({});", self.unit.name(), connections.join(", ")));
        Verilog::Custom(lines.join("\n"))
    }
}

/// Written out, not derived, so that the design has only the ports that the unit has.
impl<
    const VICTIM: usize,
    const SET_INDEX: usize,
    const MASK: usize,
    const STATE: usize,
    const PORTS: usize,
    const WAY: usize,
    const TOUCH_SET: usize,
> Block for LruBlock<VICTIM, SET_INDEX, MASK, STATE, PORTS, WAY, TOUCH_SET>
{
    fn connect_all(&mut self) {
        self.connect();
    }

    fn update_all(&mut self) {
        self.update();
        self.clk.update_all();
        self.rst.update_all();
        self.rst_n.update_all();
        self.set_index.update_all();
        self.state.update_all();
        self.touch.update_all();
        self.touch_set.update_all();
        self.hit.update_all();
        self.way.update_all();
        self.costly.update_all();
        self.empty.update_all();
        self.locked.update_all();
        self.victim.update_all();
        self.no_victim.update_all();
        self.ready.update_all();
        self.next_state.update_all();
        self.write_mask.update_all();
        self.write_data.update_all();
    }

    fn has_changed(&self) -> bool {
        self.signals().iter().any(|(_, signal)| signal.has_changed())
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        for (name, signal) in self.signals() {
            if self.ports.iter().any(|port| port.name == name) {
                signal.accept(name, probe);
            }
        }
        probe.visit_end_scope(name, self);
    }
}

fn from_hdl<const N: usize>(value: Bits<N>) -> bits::Bits {
    (0..N).map(|index| value.get_bit(index)).collect()
}

fn to_hdl<const N: usize>(value: &bits::Bits) -> Bits<N> {
    (0..N).fold(Bits::default(), |bits, index| bits.replace_bit(index, value.bit(index)))
}
