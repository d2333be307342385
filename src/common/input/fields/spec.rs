//! The value of `--fields`, such as `op=2,address=3:hex` or `id=request.host+request.uri`.

use std::fmt;
use std::str::FromStr;

use clap::ValueEnum;

use super::number::Radix;
use crate::common::error::{Result, refuse, unknown_name};
use crate::common::input::quote::escape;

/// How many of each make a second.
const TIME_UNITS: [(&str, f64); 4] = [("s", 1.0), ("ms", 1e3), ("us", 1e6), ("ns", 1e9)];

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Source {
    /// From zero, though users count from one.
    Position(usize),
    /// A column's name, or the path of a JSON key with dots between its parts.
    Name(String),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    Radix(Radix),
    PerSecond(f64),
}

#[derive(Debug, Clone, PartialEq)]
struct Binding {
    role: String,
    /// Empty for `none`.
    sources: Vec<Source>,
    unit: Option<Unit>,
}

/// The fields that fill each role.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Spec(Vec<Binding>);

impl Spec {
    /// A spec that is written in the source.
    pub fn preset(text: &str) -> Self {
        text.parse().expect("the preset is well formed")
    }

    fn binding(&self, role: &str) -> Option<&Binding> {
        self.0.iter().find(|binding| binding.role == role)
    }

    /// Whether the role is given, if only as `none`.
    pub fn mentions(&self, role: &str) -> bool {
        self.binding(role).is_some()
    }

    pub fn sources(&self, role: &str) -> &[Source] {
        self.binding(role).map_or(&[], |binding| &binding.sources)
    }

    pub fn radix(&self, role: &str) -> Option<Radix> {
        if let Unit::Radix(radix) = self.binding(role)?.unit? { Some(radix) } else { None }
    }

    pub fn per_second(&self, role: &str) -> Option<f64> {
        if let Unit::PerSecond(count) = self.binding(role)?.unit? { Some(count) } else { None }
    }

    /// Every name that the spec looks for.
    pub fn names(&self) -> Vec<&str> {
        let sources = self.0.iter().flat_map(|binding| &binding.sources);
        sources
            .filter_map(|it| if let Source::Name(name) = it { Some(&name[..]) } else { None })
            .collect()
    }

    /// Gives `role` these sources, unless it has been given.
    pub fn fill(
        &mut self,
        role: &str,
        sources: impl IntoIterator<Item = Source>,
        unit: Option<Unit>,
    ) {
        if !self.mentions(role) {
            self.0.push(Binding {
                role: role.into(),
                sources: sources.into_iter().collect(),
                unit,
            });
        }
    }

    /// As [`Self::fill`], from a flag that names one column or `none`.
    pub fn fill_from_flag(&mut self, role: &str, name: Option<&str>) {
        if let Some(name) = name {
            self.fill(role, (name != "none").then(|| Source::Name(name.into())), None);
        }
    }

    /// Refuses a role that a command lacks, and a unit on a role that is no number or no time.
    pub fn check(&self, roles: &[&str], numbers: &[&str], times: &[&str]) -> Result<()> {
        for Binding { role, unit, .. } in &self.0 {
            let takers = match unit {
                _ if !roles.contains(&&role[..]) => {
                    return Err(unknown_name("--fields role", role, roles));
                }
                Some(Unit::Radix(_)) => numbers,
                Some(Unit::PerSecond(_)) => times,
                None => roles,
            };
            if !takers.contains(&&role[..]) {
                refuse!("in --fields, `{role}` does not take that radix or unit. Leave it out");
            }
        }
        Ok(())
    }
}

impl FromStr for Spec {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut spec = Self::default();
        for (place, item) in text.split(',').map(str::trim).enumerate() {
            let (item, unit) = match item.rsplit_once(':').map(|(rest, word)| (rest, unit(word))) {
                Some((rest, Some(unit))) => (rest, Some(unit)),
                _ => (item, None),
            };
            let (role, sources) = match item.split_once('=') {
                None if matches!(item, "" | "-" | "_") => continue,
                None => (item, vec![Source::Position(place)]),
                Some((role, "none")) => (role, Vec::new()),
                Some((role, list)) => {
                    (role, list.split('+').map(source).collect::<Result<_, _>>()?)
                }
            };
            let role = role.trim().to_lowercase();
            if spec.mentions(&role) {
                return Err(format!("`{}` is given twice. Join its fields with +", escape(&role)));
            }
            spec.fill(&role, sources, unit);
        }
        if spec.0.is_empty() { Err("write it as in op=2,address=3:hex".into()) } else { Ok(spec) }
    }
}

fn unit(word: &str) -> Option<Unit> {
    let time = TIME_UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    let radix = <Radix as ValueEnum>::from_str(word, true).ok();
    time.map(|&(_, count)| Unit::PerSecond(count)).or(radix.map(Unit::Radix))
}

fn source(text: &str) -> Result<Source, String> {
    let text = text.trim();
    match text.parse::<usize>() {
        Ok(0) => Err("fields are counted from 1".into()),
        Ok(position) => Ok(Source::Position(position - 1)),
        Err(_) if text.is_empty() => Err("give a position or a name after each = and +".into()),
        Err(_) if text.split_once(':').is_some_and(|(start, _)| start.parse::<usize>().is_ok()) => {
            Err("after the colon, give hex, decimal, binary, s, ms, us or ns".into())
        }
        Err(_) => Ok(Source::Name(text.into())),
    }
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Position(index) => write!(out, "{}", index + 1),
            Self::Name(name) => out.write_str(&escape(name)),
        }
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let item = |Binding { role, sources, unit }: &Binding| {
            let list: Vec<String> = sources.iter().map(ToString::to_string).collect();
            let list = if list.is_empty() { "none".into() } else { list.join("+") };
            let time =
                |count| TIME_UNITS.iter().find(|unit| unit.1 == count).map_or("s", |it| it.0);
            match *unit {
                None => format!("{role}={list}"),
                Some(Unit::Radix(radix)) => format!("{role}={list}:{radix}"),
                Some(Unit::PerSecond(count)) => format!("{role}={list}:{}", time(count)),
            }
        };
        out.write_str(&self.0.iter().map(item).collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spec_prints_as_it_is_typed() {
        let typed = "op=none,address=2+3:hex,id=req.host+cs:uri,fetch=time taken:ms";
        assert_eq!(Spec::preset(typed).to_string(), typed);
        assert_eq!(Spec::preset("-, Op,address:2").to_string(), "op=2,address=3:binary");
        for bad in ["", "id=0", "id=", "id=1+", "id=1,id=2", "address=3:octal"] {
            assert!(bad.parse::<Spec>().is_err(), "{bad}");
        }
    }
}
