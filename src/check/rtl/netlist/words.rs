//! Verilog's operators on vectors, the lowest bit first.

use std::hash::Hash;

use super::graph::{Bit, Graph};

pub(crate) type Word = Vec<Bit>;

pub(crate) fn word(value: usize, bits: usize) -> Word {
    (0..bits).map(|bit| Bit::from(bit < usize::BITS as usize && value >> bit & 1 == 1)).collect()
}

/// The value of a constant that fits.
pub(super) fn number(word: &[Bit]) -> Option<usize> {
    let push = |sum: usize, bit: &Bit| sum.checked_mul(2)?.checked_add(bit.constant()?.into());
    word.iter().rev().try_fold(0, push)
}

pub(super) fn resized(mut word: Word, bits: usize, is_signed: bool) -> Word {
    word.resize(bits, if is_signed { sign(&word) } else { Bit::ZERO });
    word
}

pub(super) fn sign(word: &[Bit]) -> Bit {
    word.last().copied().unwrap_or(Bit::ZERO)
}

fn inverse(word: &[Bit]) -> Word {
    word.iter().map(|&bit| !bit).collect()
}

impl<L: Copy + Eq + Hash> Graph<L> {
    pub fn any(&mut self, bits: &[Bit]) -> Bit {
        bits.iter().fold(Bit::ZERO, |any, &bit| self.or(any, bit))
    }

    pub fn all(&mut self, bits: &[Bit]) -> Bit {
        !self.any(&inverse(bits))
    }

    pub fn each(&mut self, a: &[Bit], b: &[Bit], gate: fn(&mut Self, Bit, Bit) -> Bit) -> Word {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    pub fn choose(&mut self, select: Bit, high: &[Bit], low: &[Bit]) -> Word {
        high.iter().zip(low).map(|(&high, &low)| self.mux(select, high, low)).collect()
    }

    pub fn equal(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let differences = self.each(a, b, Self::xor);
        !self.any(&differences)
    }

    /// `result`, but all X if any of `operands` is. That is the rule for arithmetic.
    pub fn tainted(&mut self, result: &[Bit], operands: &[Bit]) -> Word {
        let doubts = self.each(operands, &inverse(operands), Self::and);
        let doubt = self.any(&doubts);
        result.iter().map(|&bit| self.xor(bit, doubt)).collect()
    }

    /// The sum, and then the carry.
    fn sum(&mut self, a: &[Bit], b: &[Bit], mut carry: Bit) -> (Word, Bit) {
        let add = |(&a, &b): (&Bit, &Bit)| {
            let differ = self.xor(a, b);
            let sum = self.xor(differ, carry);
            carry = self.mux(differ, carry, a);
            sum
        };
        (a.iter().zip(b).map(add).collect(), carry)
    }

    pub fn plus(&mut self, a: &[Bit], b: &[Bit]) -> Word {
        self.sum(a, b, Bit::ZERO).0
    }

    pub fn minus(&mut self, a: &[Bit], b: &[Bit]) -> Word {
        self.sum(a, &inverse(b), Bit::ONE).0
    }

    pub fn less(&mut self, a: &[Bit], b: &[Bit], is_signed: bool) -> Bit {
        let is_less = !self.sum(a, &inverse(b), Bit::ONE).1;
        let signs_differ = if is_signed { self.xor(sign(a), sign(b)) } else { Bit::ZERO };
        self.xor(is_less, signs_differ)
    }

    pub fn times(&mut self, a: &[Bit], b: &[Bit]) -> Word {
        let (a, b) = if number(a).is_some() { (b, a) } else { (a, b) };
        let mut product = word(0, a.len());
        for (place, &bit) in b.iter().enumerate().filter(|(_, bit)| **bit != Bit::ZERO) {
            let row: Word = a[..a.len() - place].iter().map(|&a| self.and(a, bit)).collect();
            let upper = self.plus(&product[place..], &row);
            product[place..].copy_from_slice(&upper);
        }
        product
    }

    pub fn power(&mut self, base: &[Bit], exponent: &[Bit]) -> Word {
        let used = exponent.iter().rposition(|&bit| bit != Bit::ZERO).map_or(0, |top| top + 1);
        let (mut result, mut square) = (word(1, base.len()), base.to_vec());
        for &bit in &exponent[..used] {
            let product = self.times(&result, &square);
            result = self.choose(bit, &product, &result);
            square = self.times(&square, &square);
        }
        result
    }

    fn negated_if(&mut self, negate: Bit, value: &[Bit]) -> Word {
        let negated = self.minus(&word(0, value.len()), value);
        self.choose(negate, &negated, value)
    }

    /// The quotient and the remainder, for a divisor that is not zero.
    pub fn divided(&mut self, a: &[Bit], b: &[Bit], is_signed: bool) -> [Word; 2] {
        let bits = a.len();
        if is_signed && (sign(a), sign(b)) != (Bit::ZERO, Bit::ZERO) {
            let sizes = [a, b].map(|value| self.negated_if(sign(value), value));
            let [quotient, rest] = self.divided(&sizes[0], &sizes[1], false);
            let is_negative = self.xor(sign(a), sign(b));
            return [self.negated_if(is_negative, &quotient), self.negated_if(sign(a), &rest)];
        }
        match (number(a), number(b)) {
            (Some(a), Some(b)) if b > 0 => return [word(a / b, bits), word(a % b, bits)],
            (_, Some(b)) if b.is_power_of_two() => {
                let (rest, quotient) = a.split_at(b.ilog2() as usize);
                return [quotient, rest].map(|part| resized(part.to_vec(), bits, false));
            }
            _ => {}
        }
        let divisor = inverse(&resized(b.to_vec(), bits + 1, false));
        let (mut quotient, mut rest) = (word(0, bits), word(0, bits));
        for place in (0..bits).rev() {
            rest.insert(0, a[place]);
            let (reduced, fits) = self.sum(&rest, &divisor, Bit::ONE);
            (quotient[place], rest) = (fits, self.choose(fits, &reduced[..bits], &rest));
        }
        [quotient, rest]
    }

    pub fn shifted_right(&mut self, value: &[Bit], amount: &[Bit], fill: Bit) -> Word {
        let mut value = value.to_vec();
        for (place, &bit) in amount.iter().enumerate().filter(|(_, bit)| **bit != Bit::ZERO) {
            let mut moved = value[(1 << place.min(31)).min(value.len())..].to_vec();
            moved.resize(value.len(), fill);
            value = self.choose(bit, &moved, &value);
        }
        value
    }

    pub fn shifted_left(&mut self, value: &[Bit], amount: &[Bit]) -> Word {
        let reversed: Word = value.iter().rev().copied().collect();
        self.shifted_right(&reversed, amount, Bit::ZERO).into_iter().rev().collect()
    }

    pub fn count_ones(&mut self, value: &[Bit], bits: usize) -> Word {
        let zero = word(0, bits);
        value.iter().fold(zero.clone(), |count, &bit| self.sum(&count, &zero, bit).0)
    }

    pub fn has_several(&mut self, value: &[Bit]) -> Bit {
        let (mut one, mut several) = (Bit::ZERO, Bit::ZERO);
        for &bit in value {
            let again = self.and(one, bit);
            (one, several) = (self.or(one, bit), self.or(several, again));
        }
        several
    }

    pub fn ceil_log2(&mut self, value: &[Bit], bits: usize) -> Word {
        let (below, is_positive) = (self.minus(value, &word(1, value.len())), self.any(value));
        below.iter().enumerate().fold(word(0, bits), |log, (place, &bit)| {
            let is_reached = self.and(bit, is_positive);
            self.choose(is_reached, &word(place + 1, bits), &log)
        })
    }
}
