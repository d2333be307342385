//! One unit as keys and values, in a description file or a FuseSoC request. The keys are the flags.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};

use super::options::OneUnit;
use crate::common::error::Result;
use crate::hardware::unit::{Options, Unit};

/// The keys that are not options of the hardware.
const OWN_FIELDS: [&str; 4] = ["scheme", "ways", "output", "optimize"];

pub(super) struct Description {
    flags: OneUnit,
    output: Option<PathBuf>,
}

impl Description {
    /// The unit, and the file in `folder` that its source belongs in. A header is found from `home`.
    pub fn build(self, folder: &Path, home: &Path) -> Result<(Unit, PathBuf)> {
        let unit = self.flags.unit_for(self.output.as_deref(), home)?;
        let file = self.output.unwrap_or_else(|| unit.file_name().into());
        Ok((unit, folder.join(file).components().collect()))
    }
}

/// A key, with `-` or `_` between its words. It is checked as it is read, so that an error has its line.
struct Field(&'static str);

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let key = String::deserialize(deserializer)?;
        let fields = OWN_FIELDS.iter().chain(Options::FIELDS);
        let known = fields.clone().find(|&&field| field == key.replace('-', "_"));
        known.map(|field| Self(field)).ok_or_else(|| {
            let keys: Vec<String> =
                fields.map(|key| format!("`{}`", key.replace('_', "-"))).collect();
            D::Error::custom(format!("unknown key `{key}`, expected one of {}", keys.join(", ")))
        })
    }
}

impl<'de> Deserialize<'de> for Description {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Keys)
    }
}

struct Keys;

impl<'de> Visitor<'de> for Keys {
    type Value = Description;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a unit's keys")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Description, M::Error> {
        let (mut scheme, mut ways, mut output, mut optimize) = (None, None, None, None);
        let (mut options, mut seen) = (Options::default(), Vec::new());
        while let Some(Field(field)) = map.next_key()? {
            if seen.contains(&field) {
                return Err(M::Error::duplicate_field(field));
            }
            seen.push(field);
            match field {
                "scheme" => scheme = Some(map.next_value()?),
                "ways" => ways = Some(map.next_value()?),
                "output" => output = map.next_value()?,
                "optimize" => optimize = map.next_value()?,
                _ => options.read(field, &mut map)?,
            }
        }
        let scheme = scheme.ok_or_else(|| M::Error::missing_field("scheme"))?;
        let ways = ways.ok_or_else(|| M::Error::missing_field("ways"))?;
        Ok(Description { flags: OneUnit { scheme, ways, optimize, options }, output })
    }
}
