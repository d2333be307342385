//! A register of any width, for the bit-exact models.

use std::fmt;

/// A vector of bits, numbered from the least significant as in Verilog.
#[derive(Clone, PartialEq, Eq, Hash, Default)]
pub struct Bits {
    words: Vec<u64>,
    width: usize,
}

/// The low `width` bits set, for `width` up to 64.
const fn low_mask(width: usize) -> u64 {
    if width >= 64 { u64::MAX } else { (1 << width) - 1 }
}

/// Splits `width` bits into runs of at most 64, as (offset, width).
fn runs(width: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..width).step_by(64).map(move |offset| (offset, (width - offset).min(64)))
}

impl Bits {
    /// `width` zeros.
    pub fn zeros(width: usize) -> Self {
        Self { words: vec![0; width.div_ceil(64)], width }
    }

    /// The number of bits.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Bit `index`. Bits past the width read as zero.
    #[inline]
    pub fn bit(&self, index: usize) -> bool {
        self.words.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    /// Sets bit `index` to `value`, and widens the vector if it has no such bit.
    #[inline]
    pub fn set_bit(&mut self, index: usize, value: bool) {
        if index >= self.width {
            self.width = index + 1;
            self.words.resize(self.width.div_ceil(64), 0);
        }
        let word = &mut self.words[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(value) << (index % 64);
    }

    /// Verilog's `bits[low +: width]`, for a width of 1 to 64.
    #[inline]
    pub(crate) fn field(&self, low: usize, width: usize) -> u64 {
        let (word, shift) = (low / 64, low % 64);
        let mut value = self.words[word] >> shift;
        if shift + width > 64 {
            value |= self.words[word + 1] << (64 - shift);
        }
        value & low_mask(width)
    }

    #[inline]
    pub(crate) fn set_field(&mut self, low: usize, width: usize, value: u64) {
        let (word, shift, mask) = (low / 64, low % 64, low_mask(width));
        let value = value & mask;
        self.words[word] = self.words[word] & !(mask << shift) | value << shift;
        if shift + width > 64 {
            let spilled = mask >> (64 - shift);
            self.words[word + 1] = self.words[word + 1] & !spilled | value >> (64 - shift);
        }
    }

    /// Element `index` of an array of `width`-bit numbers that starts at bit 0.
    #[inline]
    pub(crate) fn entry(&self, index: usize, width: usize) -> usize {
        self.field(index * width, width) as usize
    }

    #[inline]
    pub(crate) fn set_entry(&mut self, index: usize, width: usize, value: usize) {
        self.set_field(index * width, width, value as u64);
    }

    pub(crate) fn fill(&mut self, low: usize, width: usize, value: bool) {
        for (offset, run) in runs(width) {
            self.set_field(low + offset, run, if value { u64::MAX } else { 0 });
        }
    }

    pub(crate) fn count_ones(&self, low: usize, width: usize) -> usize {
        runs(width).map(|(offset, run)| self.field(low + offset, run).count_ones() as usize).sum()
    }

    pub(crate) fn is_zero(&self, low: usize, width: usize) -> bool {
        runs(width).all(|(offset, run)| self.field(low + offset, run) == 0)
    }

    /// Copies all of `source` to bit `low` and up.
    pub(crate) fn place(&mut self, low: usize, source: &Self) {
        for (offset, run) in runs(source.width) {
            self.set_field(low + offset, run, source.field(offset, run));
        }
    }

    #[cfg(feature = "rust-hdl")]
    pub(crate) fn slice(&self, low: usize, width: usize) -> Self {
        let words = runs(width).map(|(offset, run)| self.field(low + offset, run)).collect();
        Self { words, width }
    }

    /// The bitwise difference from `other`, at this vector's width.
    pub(crate) fn xor(&self, other: &Self) -> Self {
        let words = runs(self.width).enumerate().map(|(index, (_, run))| {
            (self.words[index] ^ other.words.get(index).unwrap_or(&0)) & low_mask(run)
        });
        Self { words: words.collect(), width: self.width }
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }
}

/// Bits from the least significant up.
impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        let mut bits = Self::default();
        for value in values {
            bits.set_bit(bits.width, value);
        }
        bits
    }
}

/// As many hexadecimal digits as the width needs, most significant first.
impl fmt::LowerHex for Bits {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, word) in self.words.iter().enumerate().rev() {
            let digits = (self.width - index * 64).min(64).div_ceil(4);
            write!(out, "{word:0digits$x}")?;
        }
        Ok(())
    }
}

/// A Verilog literal.
impl fmt::Debug for Bits {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}'h{self:x}", self.width)
    }
}

/// The bits that number `count` things: at least one.
pub(crate) fn index_bits(count: usize) -> usize {
    (count.next_power_of_two().trailing_zeros() as usize).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_may_straddle_two_words() {
        let mut bits = Bits::zeros(130);
        bits.set_field(60, 10, 0x2a5);
        assert_eq!(bits.field(60, 10), 0x2a5);
        assert_eq!(bits.count_ones(0, 130), 5);
        assert_eq!(format!("{bits:?}"), "130'h0000000000000002a5000000000000000");
    }

    #[test]
    fn index_bits_is_at_least_one() {
        assert_eq!([1, 2, 3, 4, 5, 1024].map(index_bits), [1, 1, 2, 2, 3, 10]);
    }
}
