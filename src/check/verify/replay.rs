//! Plays the inputs of a counterexample through a user's own text.

use std::collections::HashMap;
use std::io::Write;
use std::time::Duration;

use super::bench::Bench;
use super::cross_check::{in_other_simulator, patience};
use super::settings::{Settings, Simulator};
use super::span::Span;
use super::subject::Subject;
use super::vectors::{ANY, write_vectors};
use crate::check::rtl::UserModule;
use crate::common::bits::Bits;
use crate::common::error::Result;

/// Whether `shows` is true of what `simulator` observes in the last of `cycles`, from some values at
/// power-on. A signal with an X is `None`. The inner error says why it could not be run.
pub(crate) fn replay(
    module: &UserModule,
    simulator: Simulator,
    cycles: &[HashMap<&str, Bits>],
    timeout: Duration,
    shows: impl Fn(&HashMap<&str, Option<Bits>>) -> bool,
) -> Result<Result<bool, String>> {
    let settings =
        Settings { simulator, timeout: patience(simulator, timeout), ..Settings::default() };
    in_other_simulator(module, &settings, |subject: Subject| {
        let bench = Bench::build(&[&subject], &settings, false)?;
        let (probe, mut lines) = (&bench.probes[0], 0);
        write_vectors(&bench.folder, |out| {
            let mut follows_pulse = false;
            for cycle in cycles {
                // A reset that no edge sees is the first half of the next cycle.
                if cycle.get("tick").is_some_and(|tick| !tick.bit(0)) {
                    follows_pulse = true;
                    continue;
                }
                for field in &probe.stimulus.fields {
                    let bit = |bit: usize| match (field.name, cycle.get(field.name)) {
                        (_, Some(bits)) => bits.bit(bit),
                        ("rst", None) => {
                            bit == 0 && cycle.get("rst_n").is_some_and(|it| !it.bit(0))
                        }
                        ("reset_pulse", None) => bit == 0 && follows_pulse,
                        (name, None) => name == "hit" && bit < field.bits,
                    };
                    write!(out, "{:x}", (0..field.bits).map(bit).collect::<Bits>())?;
                }
                writeln!(out, " {}", char::from(ANY).to_string().repeat(probe.observed.digits()))?;
                (follows_pulse, lines) = (false, lines + 1);
            }
            Ok(())
        })?;
        for draw in 0..simulator.power_ons() {
            let Some(digits) = bench.last_observation(Span::new(lines, settings.seed, draw))?
            else {
                continue;
            };
            let fields = probe.observed.fields.iter();
            if shows(&fields.map(|it| (it.name, probe.observed.read(it.name, &digits))).collect()) {
                return Ok(true);
            }
        }
        Ok(false)
    })
}
