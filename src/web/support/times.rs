//! Times in tables and flags.

use std::ops::Range;
use std::path::Path;

use crate::common::error::{Result, refuse};
use crate::common::input::fields::Advice;
use crate::common::input::quote;
use crate::web::objects::Clock;

/// The years 2000 to 2050, as a spreadsheet counts days, and its number for the start of 1970.
const SERIALS: Range<f64> = 36_526.0..55_154.0;
const UNIX_EPOCH_SERIAL: f64 = 25_569.0;
/// Ten years of days, or an hour of seconds.
const MAX_SERIAL_SPAN: f64 = 3_653.0;

#[derive(Debug, Default, Clone, Copy, clap::Args)]
pub(crate) struct Serials {
    /// Whether times from 36526 to 55153 are a spreadsheet's days, and not seconds
    #[arg(long, value_parser = clap::builder::BoolishValueParser::new(), value_name = "yes|no")]
    #[arg(overrides_with = "serial_dates", help_heading = "Input", hide_possible_values = true)]
    serial_dates: Option<bool>,
}

impl Serials {
    pub fn seconds(self, time: f64) -> f64 {
        match self.serial_dates == Some(true) && SERIALS.contains(&time) {
            true => ((time - UNIX_EPOCH_SERIAL) * 86_400e3).round() / 1e3,
            false => time,
        }
    }

    /// Refuses a file whose times could be either, unless the flag says which.
    pub fn check(self, source: &str, (first, last): (f64, f64)) -> Result<()> {
        let are_serials = SERIALS.contains(&first) && SERIALS.contains(&last);
        if self.serial_dates.is_none() && are_serials && last - first < MAX_SERIAL_SPAN {
            let why = format!(
                "{source}: the times run from {first} to {last}, so they may be a spreadsheet's \
                 days. If they are seconds, give --serial-dates no"
            );
            refuse!("{}", Advice::flags("--serial-dates yes").after(why));
        }
        Ok(())
    }
}

/// Seconds, or a date.
pub(crate) fn moment(text: &str) -> Result<f64, String> {
    RisingTimes::default().read(text)
}

/// A length of time in seconds, or with a unit.
pub(crate) fn duration(text: &str) -> Result<f64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale = match unit {
        "ms" => Some(1e-3),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        "d" => Some(86_400.0),
        _ => None,
    };
    let seconds = number.trim().parse::<f64>().ok().zip(scale).map(|(count, scale)| count * scale);
    seconds
        .filter(|seconds| (0.0..=1e9).contains(seconds))
        .ok_or_else(|| "give a time such as 0.5, 500ms, 30min, 12h or 1d".to_owned())
}

/// A duration that can be divided by.
pub(crate) fn period(text: &str) -> Result<f64, String> {
    Some(duration(text)?).filter(|&seconds| seconds >= 1e-3).ok_or("give at least 1ms".to_owned())
}

/// Reads a column of times that never go back.
#[derive(Default)]
pub(crate) struct RisingTimes {
    clock: Clock,
    serials: Serials,
    first: Option<f64>,
    /// With its line.
    latest: Option<(f64, u64)>,
}

impl RisingTimes {
    pub fn new(serials: Serials) -> Self {
        Self { serials, ..Self::default() }
    }

    pub fn finish(&self, path: &Path) -> Result<()> {
        let span = self.first.zip(self.latest).map(|(first, (last, _))| (first, last));
        span.map_or(Ok(()), |span| self.serials.check(&path.display().to_string(), span))
    }

    /// A time from another column, in the same unit.
    pub fn read(&mut self, text: &str) -> Result<f64, String> {
        let mend = "Write seconds, or a date such as 2025-01-31T12:00:00Z";
        // Adding zero turns -0 into 0, which sorts alike everywhere.
        let time = self.clock.seconds(text.as_bytes()).map(|it| self.serials.seconds(it) + 0.0);
        time.ok_or_else(|| format!("`{}` is not a time. {mend}", quote(text.as_bytes())))
    }

    pub fn take(&mut self, text: &str, line: u64) -> Result<f64, String> {
        let time = self.read(text)?;
        self.first.get_or_insert(time);
        match self.latest.replace((time, line)) {
            Some((latest, above)) if time < latest => Err(format!(
                "the times are out of order: this is earlier than line {above}. Sort the rows by time"
            )),
            _ => Ok(time),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_take_units() {
        let seconds = ["2", "250ms", "30m", "1.5 h", "1d"].map(duration);
        assert_eq!(seconds, [2.0, 0.25, 1800.0, 5400.0, 86_400.0].map(Ok));
        assert!(["", "-1", "soon", "NaN", "1e99"].iter().all(|bad| duration(bad).is_err()));
        assert!(period("0").is_err());
    }
}
