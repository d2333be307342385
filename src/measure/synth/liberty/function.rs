//! Truth tables of Liberty's Boolean functions, by which cells are known whatever their names.

use std::collections::BTreeSet;

/// A function of up to two inputs: bit `i` is its value when the inputs spell `i`.
pub(super) type Truth = u8;

const INPUTS: [Truth; 2] = [0b1010, 0b1100];
const TRUE: Truth = 0b1111;
pub(super) const BUFFER: Truth = INPUTS[0];
pub(super) const INVERTER: Truth = TRUE ^ INPUTS[0];
pub(super) const NAND2: Truth = TRUE ^ (INPUTS[0] & INPUTS[1]);

/// The limit also bounds the recursion.
const MAX_LENGTH: usize = 2000;
const MAX_INPUTS: usize = 12;
const SIGNS: &str = "()!'^*&+|";

/// The table of `function`, if it is well formed and names only the first two of `inputs`.
pub(super) fn truth_table(function: &str, inputs: &[&str]) -> Option<Truth> {
    let column = |name: &str| INPUTS.get(inputs.iter().position(|input| *input == name)?);
    evaluate(function, &|name| Some(u64::from(*column(name)?))).map(|rows| rows as Truth & TRUE)
}

/// A function of any number of inputs, to be simulated.
#[derive(Debug)]
pub(crate) struct Function {
    pub inputs: Vec<String>,
    table: Vec<u64>,
}

impl Function {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let names = text.split(ends_name).filter(|name| !["", "0", "1"].contains(name));
        let inputs = Vec::from_iter(names.collect::<BTreeSet<_>>());
        if inputs.len() > MAX_INPUTS {
            return None;
        }
        let rows_from = |first: usize| {
            let column = |name: &str| match inputs.iter().position(|input| *input == name) {
                Some(at) => Some((0..64).map(|row| ((first + row) as u64 >> at & 1) << row).sum()),
                None => ["0", "1"].contains(&name).then(|| u64::from(name == "1").wrapping_neg()),
            };
            evaluate(text, &column)
        };
        let table = (0..1 << inputs.len()).step_by(64).map(rows_from).collect::<Option<_>>()?;
        Some(Self { inputs: inputs.into_iter().map(str::to_owned).collect(), table })
    }

    /// For these values of its inputs, in their order.
    pub fn value(&self, inputs: impl DoubleEndedIterator<Item = bool>) -> bool {
        let row = inputs.rfold(0, |row, input| row << 1 | usize::from(input));
        self.table[row / 64] >> (row % 64) & 1 == 1
    }
}

/// 64 rows of a truth table at once, given those of each name.
fn evaluate(function: &str, column: &dyn Fn(&str) -> Option<u64>) -> Option<u64> {
    if function.len() > MAX_LENGTH {
        return None;
    }
    let mut reader = Reader { rest: function.trim(), column };
    reader.sum().filter(|_| reader.rest.is_empty())
}

fn ends_name(c: char) -> bool {
    c.is_whitespace() || SIGNS.contains(c)
}

struct Reader<'a> {
    rest: &'a str,
    column: &'a dyn Fn(&str) -> Option<u64>,
}

impl Reader<'_> {
    fn take(&mut self, signs: &[char]) -> bool {
        let after = self.rest.strip_prefix(signs);
        self.rest = after.map_or(self.rest, str::trim_start);
        after.is_some()
    }

    fn sum(&mut self) -> Option<u64> {
        let mut value = self.product()?;
        while self.take(&['+', '|']) {
            value |= self.product()?;
        }
        Some(value)
    }

    /// Two terms side by side are a product too.
    fn product(&mut self) -> Option<u64> {
        let mut value = self.parity()?;
        while !self.rest.is_empty() && !self.rest.starts_with(['+', '|', ')']) {
            self.take(&['*', '&']);
            value &= self.parity()?;
        }
        Some(value)
    }

    fn parity(&mut self) -> Option<u64> {
        let mut value = self.term()?;
        while self.take(&['^']) {
            value ^= self.term()?;
        }
        Some(value)
    }

    fn term(&mut self) -> Option<u64> {
        let mut value = if self.take(&['!']) {
            !self.term()?
        } else if self.take(&['(']) {
            self.sum().filter(|_| self.take(&[')']))?
        } else {
            let end = self.rest.find(ends_name);
            let (name, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
            self.rest = rest.trim_start();
            (self.column)(name)?
        };
        while self.take(&['\'']) {
            value = !value;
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

    #[test]
    fn a_function_may_have_many_inputs_or_none() {
        let function = Function::parse("!(A B C D + E F G H) & 1").unwrap();
        for row in 0..256 {
            let value = function.value((0..8).map(|at| row >> at & 1 == 1));
            assert_eq!(value, row & 15 != 15 && row >> 4 != 15);
        }
        assert!(!Function::parse("0").unwrap().value([].into_iter()));
    }
}
