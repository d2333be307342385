//! What came of a proof.

use super::claim::Claim;
use super::counterexample::Counterexample;

pub(crate) enum Outcome {
    /// For all time, by `method`, with this many covers reached and bits of input left free.
    Proved {
        method: &'static str,
        covers: usize,
        free_inputs: usize,
    },
    /// No rule is broken in this many cycles after reset; nothing is known of later ones.
    Bounded(usize),
    Failed(Counterexample),
    /// A netlist breaks a rule, but no simulator shows that, for this reason.
    Disputed(Counterexample, String),
    /// The rules hold for the netlist, but a simulator shows this fault.
    Refuted(String),
    /// Nothing was decided, for this reason.
    Timeout(String),
}

impl Outcome {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Proved { .. } => "proved",
            Self::Bounded(_) => "bounded",
            Self::Failed(_) | Self::Refuted(_) => "failed",
            Self::Timeout(_) | Self::Disputed(..) => "timeout",
        }
    }
}

/// An outcome, with what was claimed.
pub(crate) struct Finding {
    pub outcome: Outcome,
    /// The main claim, as a phrase.
    pub claim: String,
    pub rules: Vec<&'static str>,
    /// What a simulator made of a user's module.
    pub cross_check: Option<String>,
    /// What else the user should know, as sentences.
    pub remarks: Vec<String>,
}

impl Finding {
    pub(super) fn new(claim: &Claim, outcome: Outcome) -> Self {
        let rules = claim.rules.clone();
        Self { outcome, claim: claim.text(), rules, cross_check: None, remarks: Vec::new() }
    }
}
