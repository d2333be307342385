//! Units inside a rust-hdl design: in rust-hdl's simulator, and as its Verilog in Icarus.

use std::fmt::Write;
use std::process::Command;

use lrugen::{LruBlock, ReferenceLru, Reset, Storage, Unit, UnitBuilder};
use rust_hdl_core::prelude::*;

const WAYS: usize = 6;
const SETS: usize = 3;

/// Two instances of one unit, and a unit for each other kind of port, on the same traffic.
#[derive(LogicBlock)]
struct Design {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    noise: Signal<In, Bits<32>>,
    first: LruBlock<3>,
    second: LruBlock<3>,
    in_ram: LruBlock<WAYS, 2, WAYS, 1, 2, 12>,
    stateless: LruBlock<3, 1, 1, 5>,
    weighted: LruBlock<3>,
    decoupled: LruBlock<3, 2, 1, 1, 2, 6, 4>,
}

impl Logic for Design {
    #[hdl_gen]
    fn update(&mut self) {
        self.first.clk.next = self.clock.val();
        self.first.rst.next = self.reset.val();
        self.first.touch.next = self.noise.val().get_bits::<1>(0);
        self.first.hit.next = self.noise.val().get_bits::<1>(1);
        self.first.way.next = self.noise.val().get_bits::<3>(2);

        self.second.clk.next = self.clock.val();
        self.second.rst.next = self.reset.val();
        self.second.touch.next = self.noise.val().get_bits::<1>(5);
        self.second.hit.next = self.noise.val().get_bits::<1>(6);
        self.second.way.next = self.noise.val().get_bits::<3>(7);

        self.in_ram.clk.next = self.clock.val();
        self.in_ram.rst.next = self.reset.val();
        self.in_ram.touch.next = self.noise.val().get_bits::<2>(0);
        self.in_ram.hit.next = self.noise.val().get_bits::<2>(2);
        self.in_ram.set_index.next = self.noise.val().get_bits::<2>(4);
        self.in_ram.locked.next = self.noise.val().get_bits::<6>(6);
        self.in_ram.empty.next =
            self.noise.val().get_bits::<6>(12) & self.noise.val().get_bits::<6>(0);
        self.in_ram.way.next = self.noise.val().get_bits::<12>(20);

        self.stateless.state.next = self.noise.val().get_bits::<5>(10);
        self.stateless.touch.next = self.first.touch.val();
        self.stateless.hit.next = self.first.hit.val();
        self.stateless.way.next = self.first.way.val();

        self.weighted.clk.next = self.clock.val();
        self.weighted.rst.next = self.reset.val();
        self.weighted.touch.next = self.first.touch.val();
        self.weighted.hit.next = self.first.hit.val();
        self.weighted.way.next = self.first.way.val();
        self.weighted.costly.next = self.noise.val().get_bit(10);

        self.decoupled.clk.next = self.clock.val();
        self.decoupled.rst_n.next = !self.reset.val();
        self.decoupled.touch.next = self.in_ram.touch.val();
        self.decoupled.hit.next = self.in_ram.hit.val();
        self.decoupled.set_index.next = self.in_ram.set_index.val();
        self.decoupled.touch_set.next = self.noise.val().get_bits::<4>(6);
        self.decoupled.way.next = self.noise.val().get_bits::<6>(10);
    }
}

fn unit(scheme: &str) -> UnitBuilder {
    Unit::builder(scheme.parse().unwrap(), WAYS)
}

fn design() -> Design {
    let twin = unit("systolic").build().unwrap();
    let in_ram = unit("triangular").sets(SETS).storage(Storage::Ram).ports(2);
    let in_ram = in_ram.one_hot(true).empty_first(true).lock(true).build().unwrap();
    let stateless = unit("tree-plru").storage(Storage::None).masked_write(true).build().unwrap();
    let decoupled = unit("srrip").sets(SETS).ports(2).decoupled(true).reset(Reset::AsyncLow);
    let mut design = Design {
        clock: Signal::default(),
        reset: Signal::default(),
        noise: Signal::default(),
        first: LruBlock::new(&twin).unwrap(),
        second: LruBlock::new(&twin).unwrap(),
        in_ram: LruBlock::new(&in_ram).unwrap(),
        stateless: LruBlock::new(&stateless).unwrap(),
        weighted: LruBlock::new(&unit("tdif").build().unwrap()).unwrap(),
        decoupled: LruBlock::new(&decoupled.parameters(true).build().unwrap()).unwrap(),
    };
    design.connect_all();
    design
}

/// `reset` and `noise` for each cycle. The top 12 bits of `noise` are two one-hot ways.
fn traffic() -> Vec<(bool, u64)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut noise = || {
        let [low, high] = [(); 2].map(|()| (1 << random.u64(0..=6)) >> 1);
        random.u64(..1 << 20) | low << 20 | high << 26
    };
    (0..1000).map(|cycle| (cycle % 400 == 0, noise())).collect()
}

/// Every output in each cycle, as rust-hdl's simulator sees it.
fn simulate_in_rust_hdl() -> Vec<[usize; 11]> {
    let (sender, receiver) = std::sync::mpsc::channel();
    let mut simulation = Simulation::new();
    simulation.add_clock(5, |x: &mut Box<Design>| x.clock.next = !x.clock.val());
    simulation.add_testbench(move |mut sim: Sim<Design>| {
        let mut x = sim.init()?;
        for (reset, noise) in traffic() {
            x.reset.next = reset;
            x.noise.next = noise.into();
            x = sim.wait(1, x)?;
            let outputs = [
                x.first.victim.val().index(),
                x.second.victim.val().index(),
                x.in_ram.victim.val().index(),
                x.in_ram.no_victim.val().into(),
                x.in_ram.ready.val().into(),
                x.stateless.victim.val().index(),
                x.stateless.next_state.val().index(),
                x.stateless.write_mask.val().index(),
                x.stateless.write_data.val().index(),
                x.weighted.victim.val().index(),
                x.decoupled.victim.val().index(),
            ];
            sender.send(outputs).unwrap();
            wait_clock_cycle!(sim, clock, x);
        }
        sim.done(x)
    });
    simulation.run(Box::new(design()), 1_000_000).unwrap();
    let outputs: Vec<_> = receiver.try_iter().collect();
    assert_eq!(outputs.len(), traffic().len());
    outputs
}

#[test]
fn two_instances_each_keep_true_lru() {
    let mut references = [ReferenceLru::new(WAYS), ReferenceLru::new(WAYS)];
    for ((reset, noise), outputs) in traffic().into_iter().zip(simulate_in_rust_hdl()) {
        for (instance, reference) in references.iter_mut().enumerate() {
            assert_eq!(outputs[instance], reference.victim());
            let inputs = noise as usize >> (5 * instance);
            match (reset, inputs & 3) {
                (true, _) => *reference = ReferenceLru::new(WAYS),
                (_, 0b01) => reference.touch(reference.victim()),
                (_, 0b11) => reference.touch(inputs >> 2 & 7),
                _ => {}
            }
        }
    }
}

#[test]
fn the_emitted_verilog_agrees_with_the_simulator() {
    let mut bench = String::from(
        r#"module bench;
        reg clock = 0, reset;
        reg [31:0] noise;
        top top (.clock(clock), .reset(reset), .noise(noise));
        task cycle(input [32:0] inputs); begin
            {reset, noise} = inputs;
            #1 $display("[%0d, %0d, %0d, %0d, %0d, %0d, %0d, %0d, %0d, %0d, %0d]",
                top.first$victim, top.second$victim, top.in_ram$victim, top.in_ram$no_victim,
                top.in_ram$ready, top.stateless$victim, top.stateless$next_state,
                top.stateless$write_mask, top.stateless$write_data, top.weighted$victim,
                top.decoupled$victim);
            #1 clock = 1;
            #1 clock = 0;
        end endtask
        initial begin
        "#,
    );
    for (reset, noise) in traffic() {
        writeln!(bench, "cycle(33'd{});", u64::from(reset) << 32 | noise).unwrap();
    }
    let design = design();
    let units = [
        design.first.unit(),
        design.in_ram.unit(),
        design.stateless.unit(),
        design.weighted.unit(),
        design.decoupled.unit(),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("bench.v", bench + "end endmodule\n"),
        ("design.v", generate_verilog(&design)),
        ("units.v", units.map(Unit::verilog).concat()),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let run = Command::new("sh")
        .args(["-c", "iverilog -g2005 -o bench bench.v design.v units.v && vvp bench"])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));

    let printed = String::from_utf8(run.stdout).unwrap();
    let expected = simulate_in_rust_hdl();
    assert_eq!(printed.lines().count(), expected.len());
    // Before the first edge of reset, the Verilog's state is unknown.
    for (cycle, (line, outputs)) in printed.lines().zip(expected).enumerate().skip(1) {
        assert_eq!(line, format!("{outputs:?}"), "cycle {cycle}");
    }
}

#[test]
fn a_wrong_width_is_refused_with_the_right_type() {
    let error = LruBlock::<2>::new(&unit("counter").lock(true).build().unwrap()).unwrap_err();
    assert!(error.to_string().contains("6 ways. Use LruBlock<3, 1, 6, 1, 1, 3>"), "{error}");
}
