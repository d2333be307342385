//! The time of a request, however the log writes it.

use jiff::Timestamp;
use jiff::civil::{self, DateTime};
use jiff::fmt::strtime;
use jiff::tz::Offset;

use super::catalogue::whole_number;

const DAY_SECONDS: f64 = 86_400.0;
const LATE_SECONDS: f64 = 60.0;
/// Dates that are not ISO 8601 and can be read only one way.
const PATTERNS: [&str; 5] = [
    "%d-%b-%Y %H:%M:%S",
    "%d/%b/%Y:%H:%M:%S%.f %z",
    "%d/%b/%Y:%H:%M:%S%.f",
    "%Y/%m/%d %H:%M:%S%.f",
    "%a %b %d %H:%M:%S %Y",
];

/// Reads the times of one log.
#[derive(Debug, Default)]
pub(crate) struct Clock {
    /// Of times that are plain numbers. If it is not given, the first one settles it.
    pub units_per_second: Option<f64>,
    /// The midnight from which a time of day counts, and the latest such time since.
    day: Option<(f64, f64)>,
}

impl Clock {
    /// Takes the day from a W3C log's `#Date:` line, if `line` is one.
    pub(super) fn take_directive(&mut self, line: &[u8]) {
        let parts = str::from_utf8(line).ok().and_then(|line| line.split_once(':'));
        if let Some(("#Date" | "#Start-Date", text)) = parts
            && let Some(seconds) = date(text.trim())
        {
            self.day = Some((seconds - seconds.rem_euclid(DAY_SECONDS), 0.0));
        }
    }

    /// A time of day that falls by half a day has passed midnight. A late line may lie before that.
    fn on_the_day(&mut self, time: f64) -> f64 {
        let Some((midnight, latest)) = &mut self.day else { return time };
        if *latest > 0.0 && time - *latest > DAY_SECONDS - LATE_SECONDS {
            return *midnight - DAY_SECONDS + time;
        }
        if *latest - time > DAY_SECONDS / 2.0 {
            *midnight += DAY_SECONDS;
        }
        *latest = time.max(f64::MIN_POSITIVE);
        *midnight + time
    }

    /// Unix time for a date, which is in UTC unless it says otherwise.
    pub fn seconds(&mut self, field: &[u8]) -> Option<f64> {
        let text = str::from_utf8(field).ok()?.trim_matches(['[', ']', ' ']);
        match text.parse::<f64>().or_else(|_| text.replace(',', ".").parse()) {
            Ok(count) if !count.is_finite() => None,
            Ok(count) => Some(count / *self.units_per_second.get_or_insert_with(|| unit_of(count))),
            Err(_) => day_and_time(text).map(|time| self.on_the_day(time)).or_else(|| date(text)),
        }
    }
}

/// A count too large for a date in seconds is in a finer unit; Windows counts 100 ns from 1601.
fn unit_of(count: f64) -> f64 {
    let units = [(5e17, 1e9), (1e16, 1e7), (1e14, 1e6), (1e11, 1e3)];
    units.into_iter().find(|&(least, _)| count >= least).map_or(1.0, |(_, per_second)| per_second)
}

/// `day:hour:minute:second`, as in the EPA's log, or a time of day alone.
fn day_and_time(text: &str) -> Option<f64> {
    let (day, time) = match text.matches(':').count() {
        3 => text.split_once(':')?,
        1 | 2 if text.find(':') == Some(2) => ("0", text),
        _ => return None,
    };
    let day = whole_number(day.as_bytes())?;
    let time: civil::Time = time.parse().ok()?;
    Some(day as f64 * DAY_SECONDS + time.duration_since(civil::Time::midnight()).as_secs_f64())
}

fn date(text: &str) -> Option<f64> {
    let in_utc = |local: DateTime| Offset::UTC.to_timestamp(local).ok();
    let by_pattern = |pattern: &&str| {
        let parts = strtime::parse(pattern, text).ok()?;
        parts.to_timestamp().ok().or_else(|| in_utc(parts.to_datetime().ok()?))
    };
    let instant = match text.as_bytes().get(4) {
        Some(b'-') => text.parse::<Timestamp>().ok().or_else(|| in_utc(text.parse().ok()?)),
        _ => PATTERNS.iter().find_map(by_pattern),
    };
    instant.map(|instant| instant.as_duration().as_secs_f64())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(text: &str) -> Option<f64> {
        Clock::default().seconds(text.as_bytes())
    }

    #[test]
    fn one_instant_reads_alike_in_every_spelling() {
        for text in [
            "1709460000",
            "1709460000,0",
            "1709460000000",
            "1709460000000000000",
            "[03/Mar/2024:05:00:00 -0500]",
            "03/Mar/2024:10:00:00",
            "2024-03-03T11:00:00+01:00",
            "2024-03-03 10:00:00.000",
            "2024/03/03 10:00:00",
            "Sun Mar 03 10:00:00 2024",
        ] {
            assert_eq!(seconds(text), Some(1_709_460_000.0), "{text}");
        }
        assert_eq!(seconds("29:23:53:25"), Some(29.0 * DAY_SECONDS + 86_005.0));
        assert_eq!(seconds("00:01:02.5"), Some(62.5));
    }

    #[test]
    fn what_could_be_two_dates_or_none_is_no_time() {
        for text in
            ["", "-", "NaN", "01/02/2024 10:00:00", "31/Feb/2024:10:00:00 +0000", "1:25:00:00"]
        {
            assert_eq!(seconds(text), None, "{text}");
        }
    }
}
