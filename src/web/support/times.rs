//! Times in tables and flags.

use crate::common::input::quote;
use crate::web::objects::Clock;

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
    /// With its line.
    latest: Option<(f64, u64)>,
}

impl RisingTimes {
    /// A time from another column, in the same unit.
    pub fn read(&mut self, text: &str) -> Result<f64, String> {
        let mend = "Write seconds, or a date such as 2025-01-31T12:00:00Z";
        // Adding zero turns -0 into 0, which sorts alike everywhere.
        let time = self.clock.seconds(text.as_bytes()).map(|seconds| seconds + 0.0);
        time.ok_or_else(|| format!("`{}` is not a time. {mend}", quote(text.as_bytes())))
    }

    pub fn take(&mut self, text: &str, line: u64) -> Result<f64, String> {
        let time = self.read(text)?;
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
