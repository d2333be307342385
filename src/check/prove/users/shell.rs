//! The harness and the rules round a unit that is empty, so that its outputs are free.

use askama::Template;

use crate::check::prove::claim::Claim;
use crate::check::prove::design::Design;
use crate::check::prove::model::{Model, Signal};
use crate::check::rtl::UserModule;
use crate::common::error::Result;
use crate::common::tool::{Limits, WorkFolder};
use crate::hardware::ports::{Direction, Port};

pub(super) const IGNORES_THE_ACCESS: &str = "victim_ignores_the_access";

#[derive(Template)]
#[template(path = "testbenches/formal/clues.v")]
struct Clues<'a> {
    claim: &'a Claim<'a>,
}

pub(super) struct Shell<'a> {
    pub claim: Claim<'a>,
    pub model: Model,
    /// How many of the model's signals belong in a counterexample. The rest are clues.
    pub shown: usize,
}

impl<'a> Shell<'a> {
    pub fn new(
        module: &'a UserModule,
        any_start: bool,
        folder: &WorkFolder,
        limits: &Limits,
    ) -> Result<Self> {
        let (unit, claim) = (&module.unit, claim_of(module, any_start));
        let port = |port: &Port| {
            let direction = if port.direction == Direction::Input { "input" } else { "output" };
            format!("{direction} wire [{}:0] {}", port.bits - 1, port.name)
        };
        let ports: Vec<String> = claim.ports.iter().map(port).collect();
        let empty =
            format!("module {} ({}); wire unused; endmodule", unit.name(), ports.join(", "));
        let (ways, list) = (unit.ways(), unit.ways() * unit.way_bits());
        let (is_exact, is_masked) = (unit.scheme().is_exact(), claim.has_port("write_mask"));
        let clues = [
            ("is_defined", 1, true),
            ("is_asked", 1, true),
            ("is_offered", 1, true),
            ("used", ways, true),
            ("order", list, true),
            ("ranks", list, is_exact),
            ("rank_facts", 2 * ways + ways * ways, is_exact),
            ("idle_victim", unit.way_port_bits(), true),
            ("blind_mask", claim.state_bits(), is_masked),
            ("blind_data", claim.state_bits(), is_masked),
        ];
        let clues: Vec<Signal> = clues
            .into_iter()
            .filter(|it| it.2)
            .map(|(name, bits, _)| Signal { name, bits })
            .collect();
        let (design, text) =
            (Design::plain(unit, empty, false), Clues { claim: &claim }.to_string());
        let model =
            Model::with_clues(&design, &claim, (&format!("\n{text}"), &clues), folder, limits)?;
        Ok(Self { shown: model.shown.len() - clues.len(), claim, model })
    }
}

/// Where any start is right, so are several victims, and the choice must not follow the access.
pub(super) fn claim_of(module: &UserModule, any_start: bool) -> Claim<'_> {
    let mut claim = Claim { any_start, ..Claim::of_users(module) };
    if any_start {
        for rule in claim.rules.iter_mut().filter(|rule| **rule == "victim_follows_its_scheme") {
            *rule = "victim_follows_its_tree";
        }
        claim.rules.push(IGNORES_THE_ACCESS);
    }
    claim
}
