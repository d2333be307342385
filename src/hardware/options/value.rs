//! How each type of option is spelt in a command, and in a module's default name.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::de::{DeserializeOwned, MapAccess};

/// An option that was asked for.
pub(crate) struct Flag {
    /// Without its leading dashes.
    pub name: String,
    /// What follows it, unless it is a switch.
    pub word: Option<String>,
    /// What it adds to the module's default name. Different hardware gets different names.
    pub name_part: Option<String>,
}

impl Flag {
    pub fn arguments(self) -> impl Iterator<Item = String> {
        match self.word {
            Some(word) if word.starts_with('-') => vec![format!("--{}={word}", self.name)],
            word => [format!("--{}", self.name)].into_iter().chain(word).collect(),
        }
        .into_iter()
    }
}

/// The type of an option. Its default means that the option was not asked for.
pub(crate) trait Value: Default + PartialEq + DeserializeOwned {
    /// What the builder's method takes.
    type Given;

    fn set(&mut self, given: Self::Given);

    /// Takes the next value of a description's `map`.
    fn read<'de, M: MapAccess<'de>>(map: &mut M) -> Result<Self, M::Error> {
        map.next_value()
    }

    fn word(&self) -> Option<String>;

    fn name_part(&self, flag: &str) -> Option<String> {
        Some(format!("{flag}{}", self.word().unwrap_or_default()))
    }

    fn flags(&self, field: &str) -> Vec<Flag> {
        let name = field.replace('_', "-");
        let flag = || Flag { word: self.word(), name_part: self.name_part(&name), name };
        (*self != Self::default()).then(flag).into_iter().collect()
    }
}

impl Value for bool {
    type Given = Self;

    fn set(&mut self, given: Self) {
        *self = given;
    }

    fn word(&self) -> Option<String> {
        None
    }
}

impl Value for Option<usize> {
    type Given = usize;

    fn set(&mut self, given: usize) {
        *self = Some(given);
    }

    fn word(&self) -> Option<String> {
        self.map(|number| number.to_string())
    }
}

/// Text shapes no hardware, so it stays out of the name.
impl Value for Option<String> {
    type Given = String;

    fn set(&mut self, given: String) {
        *self = Some(given);
    }

    fn word(&self) -> Option<String> {
        self.clone()
    }

    fn name_part(&self, _flag: &str) -> Option<String> {
        None
    }
}

impl Value for Option<PathBuf> {
    type Given = PathBuf;

    fn set(&mut self, given: PathBuf) {
        *self = Some(given);
    }

    fn word(&self) -> Option<String> {
        Some(self.as_ref()?.display().to_string())
    }

    fn name_part(&self, _flag: &str) -> Option<String> {
        None
    }
}

/// A flag of the form `A=B` that may be repeated.
impl Value for Vec<String> {
    type Given = String;

    fn set(&mut self, given: String) {
        self.push(given);
    }

    fn read<'de, M: MapAccess<'de>>(map: &mut M) -> Result<Self, M::Error> {
        #[derive(serde::Deserialize)]
        #[serde(untagged, expecting = "expected a list such as [\"way=hit_way\"], or a table")]
        enum Pairs {
            One(String),
            List(Vec<String>),
            Table(BTreeMap<String, String>),
        }
        Ok(match map.next_value()? {
            Pairs::One(pair) => vec![pair],
            Pairs::List(pairs) => pairs,
            Pairs::Table(pairs) => pairs.iter().map(|(a, b)| format!("{a}={b}")).collect(),
        })
    }

    fn word(&self) -> Option<String> {
        None
    }

    fn flags(&self, field: &str) -> Vec<Flag> {
        self.iter().flat_map(|pair| Some(pair.clone()).flags(field)).collect()
    }
}
