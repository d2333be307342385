//! Lists of schemes, ways and sizes become the caches to simulate.

use std::str::FromStr;

use super::cache::{Config, Geometry, Policy};
use super::study::{Index, InnerSize, Study};
use crate::common::error::{Error, Result, refuse, unknown_name};
use crate::hardware::scheme::{Scheme, Setting};
use crate::hardware::unit::{MAX_WAYS, Unit};

const MAX_CONFIGS: usize = 4096;
const MAX_LINES: u64 = 1 << 26;

/// A word after `--scheme`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    All,
    Lru,
    Opt,
    Scheme(Scheme),
}

impl FromStr for Choice {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let words = [("lru", Self::Lru), ("opt", Self::Opt), ("all", Self::All)];
        let schemes = Scheme::all().map(|scheme| (scheme.name(), Self::Scheme(scheme)));
        let (names, choices): (Vec<_>, Vec<_>) = words.into_iter().chain(schemes).unzip();
        let found = names.iter().position(|known| known.eq_ignore_ascii_case(name.trim()));
        found.map(|index| choices[index]).ok_or_else(|| unknown_name("scheme", name, &names))
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Capacity {
    Sets(usize),
    Bytes(u64),
}

/// Every combination of these lists is wanted. An empty list of settings means the default.
#[derive(Debug, Clone)]
pub(crate) struct Plan {
    pub choices: Vec<Choice>,
    pub ways: Vec<usize>,
    pub capacities: Vec<Capacity>,
    pub line_bytes: u64,
    pub columns: Vec<usize>,
    pub pools: Vec<usize>,
    pub signature_bits: Vec<usize>,
    pub study: Study,
}

impl InnerSize {
    pub fn geometry(self, line_bytes: u64) -> Result<Geometry> {
        let Self { bytes, ways } = self;
        let set_bytes = line_bytes.saturating_mul(ways as u64);
        if !bytes.is_multiple_of(set_bytes) {
            refuse!(
                "--inner {bytes}:{ways} is not a whole number of sets of {set_bytes} bytes (its ways times --line). Change its size or its ways"
            );
        }
        within_limit(bytes / set_bytes, ways)
    }
}

fn within_limit(sets: u64, ways: usize) -> Result<Geometry> {
    if sets.saturating_mul(ways as u64) > MAX_LINES {
        refuse!(
            "{sets} sets of {ways} ways are more than the limit of {MAX_LINES} lines. Make the cache smaller"
        );
    }
    Ok(Geometry { sets: sets as usize, ways })
}

impl Plan {
    /// The caches that can be built, and why any other was left out.
    pub fn configs(&self) -> Result<(Vec<Config>, Vec<String>)> {
        let choices = self.expanded_choices();
        self.check_settings(&choices)?;
        let (mut configs, mut left_out) = (Vec::new(), Vec::new());
        for &capacity in &self.capacities {
            for &ways in &self.ways {
                let Some(geometry) = self.geometry(capacity, ways, &mut left_out)? else {
                    continue;
                };
                for &choice in &choices {
                    let policies = self.policies(choice, ways, &mut left_out)?;
                    configs.extend(policies.into_iter().map(|policy| Config { policy, geometry }));
                }
                if configs.len() > MAX_CONFIGS {
                    refuse!("these lists make more than {MAX_CONFIGS} caches. Shorten them");
                }
            }
        }
        match left_out.first() {
            Some(why) if configs.is_empty() => refuse!("cannot simulate {why}. Change one of them"),
            _ => Ok((configs, left_out)),
        }
    }

    fn expanded_choices(&self) -> Vec<Choice> {
        let approximate = Scheme::all()
            .filter(|scheme| !scheme.is_exact() && !scheme.has(Setting::Pool))
            .map(Choice::Scheme);
        let all: Vec<Choice> =
            [Choice::Lru].into_iter().chain(approximate).chain([Choice::Opt]).collect();
        let mut choices = Vec::new();
        for given in &self.choices {
            for &choice in if *given == Choice::All { &all } else { std::slice::from_ref(given) } {
                if !choices.contains(&choice) {
                    choices.push(choice);
                }
            }
        }
        choices
    }

    /// No scheme has more than one of these.
    fn settings(&self) -> [(Setting, &[usize]); 3] {
        [
            (Setting::Columns, &self.columns),
            (Setting::Pool, &self.pools),
            (Setting::SignatureBits, &self.signature_bits),
        ]
    }

    fn check_settings(&self, choices: &[Choice]) -> Result<()> {
        for (setting, values) in self.settings() {
            let takers = Scheme::all().filter(|scheme| scheme.has(setting));
            if !values.is_empty()
                && !takers.clone().any(|scheme| choices.contains(&Choice::Scheme(scheme)))
            {
                let names: Vec<_> = takers.map(Scheme::name).collect();
                refuse!(
                    "{} is only for {}. Add one to --scheme, or leave it out",
                    setting.flag(),
                    names.join(" and ")
                );
            }
        }
        Ok(())
    }

    fn geometry(
        &self,
        capacity: Capacity,
        ways: usize,
        left_out: &mut Vec<String>,
    ) -> Result<Option<Geometry>> {
        if !(1..=MAX_WAYS).contains(&ways) {
            refuse!("--ways {ways} is out of range. Give a number from 1 to {MAX_WAYS}");
        }
        let set_bytes = self.line_bytes.saturating_mul(ways as u64);
        let sets = match capacity {
            Capacity::Sets(0) => refuse!("--sets 0 is no cache. Give 1 or more"),
            Capacity::Sets(sets) => sets as u64,
            Capacity::Bytes(size) if size.is_multiple_of(set_bytes) => size / set_bytes,
            Capacity::Bytes(size) => {
                left_out.push(format!(
                    "--ways {ways}: --size {size} is not a whole number of sets of {set_bytes} bytes (--ways times --line)"
                ));
                return Ok(None);
            }
        };
        if self.study.index == Index::Xor && !sets.is_power_of_two() {
            left_out.push(format!(
                "{sets} sets of {ways} ways: --index xor needs a power of two of sets"
            ));
            return Ok(None);
        }
        within_limit(sets, ways).map(Some)
    }

    fn policies(
        &self,
        choice: Choice,
        ways: usize,
        left_out: &mut Vec<String>,
    ) -> Result<Vec<Policy>> {
        let scheme = match choice {
            Choice::Scheme(scheme) => scheme,
            Choice::Opt => return Ok(vec![Policy::Opt]),
            Choice::Lru | Choice::All => return Ok(vec![Policy::Lru]),
        };
        if self.study.clean_first && !scheme.has(Setting::Lock) {
            left_out.push(format!("{scheme} with --clean-first: it has no --lock"));
            return Ok(Vec::new());
        }
        let hints = self.study.hints && scheme.has(Setting::Hints);
        let builder = Unit::builder(scheme, ways).lock(self.study.clean_first).hints(hints);
        let mut settings = self.settings().into_iter();
        let Some((setting, values)) = settings.find(|it| scheme.has(it.0) && !it.1.is_empty())
        else {
            return Ok(vec![Policy::Unit(builder.build()?.into())]);
        };
        let fits = |&value: &usize| value <= ways || setting == Setting::SignatureBits;
        let fitting: Vec<usize> = values.iter().copied().filter(fits).collect();
        if fitting.len() < values.len() {
            left_out.push(format!("{scheme} with {} above --ways {ways}", setting.flag()));
        }
        let unit = |value| match setting {
            Setting::Columns => builder.clone().columns(value).build(),
            Setting::Pool => builder.clone().pool(value).build(),
            _ => builder.clone().signature_bits(value).build(),
        };
        fitting.into_iter().map(|value| Ok(Policy::Unit(unit(value)?.into()))).collect()
    }
}
