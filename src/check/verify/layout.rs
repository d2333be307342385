//! Signals packed into one vector, each in whole hexadecimal digits.

use std::ops::Range;

use crate::common::bits::Bits;

#[derive(Debug, Clone)]
pub(super) struct Field {
    pub name: &'static str,
    pub bits: usize,
    /// Where it is in the vector's text.
    pub digits: Range<usize>,
}

/// Fields from the most significant down.
#[derive(Debug, Clone, Default)]
pub(super) struct Layout {
    pub fields: Vec<Field>,
}

impl Layout {
    pub fn push(&mut self, name: &'static str, bits: usize) {
        let start = self.digits();
        self.fields.push(Field { name, bits, digits: start..start + bits.div_ceil(4) });
    }

    pub fn digits(&self) -> usize {
        self.fields.last().map_or(0, |field| field.digits.end)
    }

    pub fn bits(&self) -> usize {
        self.digits() * 4
    }

    pub fn find(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The field `name` of a vector's `digits`, unless there is none or it has an X.
    pub fn read(&self, name: &str, digits: &[u8]) -> Option<Bits> {
        let field = self.find(name)?;
        let digits = digits.get(field.digits.clone())?;
        let digit = |bit: usize| char::from(digits[digits.len() - 1 - bit / 4]).to_digit(16);
        (0..field.bits).map(|bit| Some(digit(bit)? >> (bit % 4) & 1 == 1)).collect()
    }

    /// The Verilog part-select of `field`.
    pub fn select(&self, field: &Field) -> String {
        format!("[{} +: {}]", self.low(field), field.bits)
    }

    /// The same in VHDL.
    pub fn slice(&self, field: &Field) -> String {
        format!("({} downto {})", self.low(field) + field.bits - 1, self.low(field))
    }

    pub fn low(&self, field: &Field) -> usize {
        (self.digits() - field.digits.end) * 4
    }

    pub fn names(&self) -> String {
        self.fields.iter().map(|field| field.name).collect::<Vec<_>>().join(", ")
    }

    /// The Verilog that packs wires named as the fields are.
    pub fn concatenation(&self) -> String {
        let padded = |field: &Field| match field.digits.len() * 4 - field.bits {
            0 => field.name.to_owned(),
            padding => format!("{padding}'b0, {}", field.name),
        };
        format!("{{{}}}", self.fields.iter().map(padded).collect::<Vec<_>>().join(", "))
    }
}
