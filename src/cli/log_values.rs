//! Capacities and rates, as `objects` and `web` take them.

use super::values::parse_bytes;
use crate::web::objects::Trace;

#[derive(Debug, Clone, Copy)]
pub(super) enum Capacity {
    Bytes(u64),
    Percent(f64),
}

impl Capacity {
    pub fn bytes(self, trace: &Trace) -> u64 {
        match self {
            Self::Bytes(bytes) => bytes,
            Self::Percent(percent) => {
                (trace.distinct_bytes() as f64 * percent / 100.0).max(1.0) as u64
            }
        }
    }
}

pub(super) fn parse_capacity(text: &str) -> Result<Capacity, String> {
    let Some(number) = text.strip_suffix('%') else {
        return parse_bytes(text).map(Capacity::Bytes);
    };
    let percent = number.trim().parse().ok().filter(|&percent| percent > 0.0 && percent <= 100.0);
    percent.map(Capacity::Percent).ok_or_else(|| "give a percentage above 0, up to 100".to_owned())
}

/// Bytes a second.
pub(super) fn parse_bandwidth(text: &str) -> Result<f64, String> {
    let rate = text.strip_suffix("/s").unwrap_or(text);
    let in_bits = ["bit", "bps", "b"].into_iter().find_map(|unit| rate.strip_suffix(unit));
    let bytes_per_second = match in_bits {
        Some(number) => parse_bytes(&format!("{number}B")).map(|bits| bits as f64 / 8.0),
        None => parse_bytes(rate).map(|bytes| bytes as f64),
    };
    bytes_per_second.map_err(|_| "give a rate above 0, such as 10MB (a second) or 100Mbit".into())
}
