//! Cut-off caching and optimal caching, in exact arithmetic.

use std::str::FromStr;

use serde::Serialize;

use crate::common::size::parse_bytes;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(super) enum Algorithm {
    Cc,
    Oc,
}

/// How far ahead of the frame that plays `oc` may fetch.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Buffer {
    NextFrame,
    Bytes(u64),
}

impl Buffer {
    pub(super) const UNLIMITED: Self = Self::Bytes(u64::MAX);
}

impl FromStr for Buffer {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "next-frame" => Ok(Self::NextFrame),
            "unlimited" | "inf" => Ok(Self::UNLIMITED),
            "0" => Ok(Self::Bytes(0)),
            _ => parse_bytes(text).map(Self::Bytes).map_err(|why| why + ", or `unlimited`"),
        }
    }
}

/// So many frames in so many seconds, such as 30000 in 1001.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FrameRate {
    frames: u32,
    seconds: u32,
}

impl FrameRate {
    pub fn per_second(self) -> f64 {
        f64::from(self.frames) / f64::from(self.seconds)
    }
}

impl FromStr for FrameRate {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = match text.split_once('/') {
            Some((frames, seconds)) => frames.parse().ok().zip(seconds.parse().ok()),
            None => {
                let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
                let decimals = decimals.trim_end_matches('0');
                let seconds = 10_u32.checked_pow(decimals.len() as u32);
                format!("{whole}{decimals}").parse().ok().zip(seconds)
            }
        };
        match parts {
            Some((frames @ 1.., seconds @ 1..)) => Ok(Self { frames, seconds }),
            _ => Err("give a frame rate above 0, such as 25, 29.97 or 30000/1001".to_owned()),
        }
    }
}

/// A link, measured in parts of a byte so small that it sends a whole number of them in a frame.
#[derive(Debug, Clone, Copy)]
pub(super) struct Link {
    parts_per_byte: u128,
    parts_per_frame: u128,
}

impl Link {
    pub fn new(bits_per_second: u64, fps: FrameRate) -> Self {
        Self {
            parts_per_byte: 8 * u128::from(fps.frames),
            parts_per_frame: u128::from(bits_per_second) * u128::from(fps.seconds),
        }
    }

    /// The parts that the proxy stores of each frame. `cc` is `oc` with no buffer.
    fn stored_parts(self, frames: &[u64], buffer: Buffer) -> impl Iterator<Item = u128> {
        let mut credit: u128 = 0;
        frames.iter().map(move |&size| {
            let cap = match buffer {
                Buffer::NextFrame => size,
                Buffer::Bytes(bytes) => bytes,
            };
            let at_hand = credit.min(u128::from(cap) * self.parts_per_byte) + self.parts_per_frame;
            let needed = u128::from(size) * self.parts_per_byte;
            credit = at_hand.saturating_sub(needed);
            needed.saturating_sub(at_hand)
        })
    }

    /// For each frame, the bytes stored up to its end, rounded up.
    pub fn stored_ends(self, frames: &[u64], buffer: Buffer) -> impl Iterator<Item = u64> {
        self.stored_parts(frames, buffer).scan(0, move |sum: &mut u128, parts| {
            *sum += parts;
            Some(sum.div_ceil(self.parts_per_byte) as u64)
        })
    }

    /// The bytes stored, rounded up, and the number of frame periods that the rest fills.
    pub fn stage(self, frames: &[u64], buffer: Buffer) -> (u64, f64) {
        let stored: u128 = self.stored_parts(frames, buffer).sum();
        let sent = u128::from(frames.iter().sum::<u64>()) * self.parts_per_byte - stored;
        (stored.div_ceil(self.parts_per_byte) as u64, sent as f64 / self.parts_per_frame as f64)
    }
}

impl Algorithm {
    pub fn buffer(self, of_oc: Buffer) -> Buffer {
        if self == Self::Cc { Buffer::Bytes(0) } else { of_oc }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BUFFERS: [Buffer; 4] =
        [Buffer::Bytes(0), Buffer::NextFrame, Buffer::Bytes(3), Buffer::UNLIMITED];

    fn link(bytes_per_frame: u64) -> Link {
        Link::new(8 * bytes_per_frame, "1".parse().unwrap())
    }

    /// Plays the title as a client would, with a link that sends whenever the buffer has room.
    fn is_on_time(frames: &[u64], stored: &[u64], per_frame: u64, buffer: Buffer) -> bool {
        let mut ahead = 0;
        (0..frames.len()).all(|at| {
            let Some(left) = (ahead + per_frame + stored[at]).checked_sub(frames[at]) else {
                return false;
            };
            ahead = left.min(match buffer {
                Buffer::NextFrame => frames.get(at + 1).copied().unwrap_or(0),
                Buffer::Bytes(bytes) => bytes,
            });
            true
        })
    }

    #[test]
    fn the_worked_example_stores_14_7_9_and_5() {
        let staged = BUFFERS.map(|buffer| link(5).stage(&[8, 2, 1, 9, 3, 12], buffer));
        assert_eq!(staged, [(14, 4.2), (7, 5.6), (9, 5.2), (5, 6.0)]);
    }

    #[test]
    fn a_fraction_of_a_byte_a_frame_is_kept() {
        // 12 bits a second at 30000/1001 frames is 0.05005 bytes a frame.
        let link = Link::new(12, "30000/1001".parse().unwrap());
        assert_eq!(link.stage(&[1; 20_000], Buffer::NextFrame), (18_999, 20_000.0));
        assert_eq!("29.970".parse(), Ok(FrameRate { frames: 2997, seconds: 100 }));
        assert!(["0", "", "25/0", "-1", "fast"].iter().all(|it| it.parse::<FrameRate>().is_err()));
    }

    #[test]
    fn no_frame_is_late_no_byte_is_spare_and_no_bound_stores_the_least() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let frames: Vec<u64> = (0..random.u8(1..20)).map(|_| random.u64(..16)).collect();
            let per_frame = random.u64(1..12);
            for buffer in BUFFERS {
                let parts = link(per_frame).stored_parts(&frames, buffer);
                let mut stored: Vec<u64> = parts.map(|parts| parts as u64 / 8).collect();
                assert!(is_on_time(&frames, &stored, per_frame, buffer));
                if let Some(at) = stored.iter().position(|&bytes| bytes > 0) {
                    stored[at] -= 1;
                    assert!(!is_on_time(&frames, &stored, per_frame, buffer));
                }
            }
            // No schedule can store less than the link's worst shortfall since the start.
            let shortfall = |count: usize| {
                frames[..count].iter().sum::<u64>().saturating_sub(count as u64 * per_frame)
            };
            let least = (1..=frames.len()).map(shortfall).max();
            assert_eq!(Some(link(per_frame).stage(&frames, Buffer::UNLIMITED).0), least);
        }
    }
}
