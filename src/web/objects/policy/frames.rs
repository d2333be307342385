//! A log has no frame sizes, so the video policies cut each object into equal frames.

use crate::web::objects::cache::Answer;

#[derive(Debug, Clone, Copy)]
pub(super) struct Frames {
    pub size: u64,
    pub count: u16,
}

impl Frames {
    /// A frame has at least one byte, so a tiny object has fewer than `wanted`.
    pub fn new(size: u64, wanted: u16) -> Self {
        Self { size, count: size.clamp(1, wanted.into()) as u16 }
    }

    /// The bytes in the first `frames` frames.
    pub fn prefix_bytes(self, frames: u16) -> u64 {
        (u128::from(self.size) * u128::from(frames) / u128::from(self.count)) as u64
    }

    pub fn bytes_of(self, frame: u16) -> u64 {
        self.prefix_bytes(frame + 1) - self.prefix_bytes(frame)
    }

    /// The bytes in the most frames from the start that are no more than `limit`.
    pub fn prefix_within(self, limit: u64) -> u64 {
        let scaled = (u128::from(limit) + 1) * u128::from(self.count) - 1;
        let frames = scaled.checked_div(self.size.into()).unwrap_or(0);
        self.prefix_bytes(frames.min(self.count.into()) as u16)
    }
}

/// The answer for a cached object that lacks `missing` of its `size` bytes.
pub(super) fn answer(size: u64, missing: u64) -> Answer {
    match missing {
        0 => Answer::Hit,
        _ => Answer::Partial(missing as f64 / size as f64),
    }
}
