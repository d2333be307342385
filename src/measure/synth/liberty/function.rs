//! Truth tables of Liberty's Boolean functions, by which cells are known whatever their names.

/// A function of up to two inputs: bit `i` is its value when the inputs spell `i`.
pub(super) type Truth = u8;

const INPUTS: [Truth; 2] = [0b1010, 0b1100];
const TRUE: Truth = 0b1111;
pub(super) const BUFFER: Truth = INPUTS[0];
pub(super) const INVERTER: Truth = TRUE ^ INPUTS[0];
pub(super) const NAND2: Truth = TRUE ^ (INPUTS[0] & INPUTS[1]);

/// No function of two inputs needs more; the limit also bounds the recursion.
const MAX_LENGTH: usize = 500;

/// The table of `function`, if it is well formed and names only the first two of `inputs`.
pub(super) fn truth_table(function: &str, inputs: &[&str]) -> Option<Truth> {
    if function.len() > MAX_LENGTH {
        return None;
    }
    let mut reader = Reader { rest: function.trim(), inputs };
    reader.sum().filter(|_| reader.rest.is_empty())
}

struct Reader<'a> {
    rest: &'a str,
    inputs: &'a [&'a str],
}

impl Reader<'_> {
    fn take(&mut self, signs: &[char]) -> bool {
        let after = self.rest.strip_prefix(signs);
        self.rest = after.map_or(self.rest, str::trim_start);
        after.is_some()
    }

    fn sum(&mut self) -> Option<Truth> {
        let mut value = self.product()?;
        while self.take(&['+', '|']) {
            value |= self.product()?;
        }
        Some(value)
    }

    /// Two terms side by side are a product too.
    fn product(&mut self) -> Option<Truth> {
        let mut value = self.parity()?;
        while !self.rest.is_empty() && !self.rest.starts_with(['+', '|', ')']) {
            self.take(&['*', '&']);
            value &= self.parity()?;
        }
        Some(value)
    }

    fn parity(&mut self) -> Option<Truth> {
        let mut value = self.term()?;
        while self.take(&['^']) {
            value ^= self.term()?;
        }
        Some(value)
    }

    fn term(&mut self) -> Option<Truth> {
        let mut value = if self.take(&['!']) {
            TRUE ^ self.term()?
        } else if self.take(&['(']) {
            self.sum().filter(|_| self.take(&[')']))?
        } else {
            let end = self.rest.find(|c: char| c.is_whitespace() || "()!'^*&+|".contains(c));
            let (name, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
            self.rest = rest.trim_start();
            *INPUTS.get(self.inputs.iter().position(|input| *input == name)?)?
        };
        while self.take(&['\'']) {
            value ^= TRUE;
        }
        Some(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nand_is_known_in_every_spelling() {
        let table = |function| truth_table(function, &["A", "B1"]);
        for nand in ["(!(A B1))", "!A | !B1", "(A*B1)'", "A'+B1'", "!(A & B1)", "(A^B1)+!A !B1"] {
            assert_eq!(table(nand), Some(NAND2), "{nand}");
        }
        for other in ["!(A+B1)", "!A B1", "!(A C)", "!(A B1", "", "A &"] {
            assert_ne!(table(other), Some(NAND2), "{other}");
        }
    }
}
