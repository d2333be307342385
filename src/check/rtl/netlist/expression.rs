//! The expressions of the subset. Any other is X.

use super::doubt::{Cause, Subset};
use super::graph::{Bit, Graph};
use super::run::{Key, Run};
use super::statement::X_AND_Z;
use super::tree::{Item, address};
use super::words::{Word, number, resized, sign, word};

impl<'a> Run<'a> {
    pub fn truth(&mut self, item: &'a Item) -> Subset<Bit> {
        let value = if item.shape.bits == 0 { self.not_logic(item, 1)? } else { self.value(item)? };
        Ok(self.graph().any(&value))
    }

    pub fn value(&mut self, item: &'a Item) -> Subset<Word> {
        let bits = item.shape.bits;
        if bits > 64 {
            self.check_size(item, bits)?;
        }
        let has_vectors = item.is_call()
            || item.children.iter().all(|it| it.shape.bits > 0 || it.kind == "INITITEM");
        let value = if bits > 0 && has_vectors { self.of_vectors(item)? } else { None };
        match value {
            Some(value) => Ok(resized(value, bits, false)),
            None => self.not_logic(item, bits),
        }
    }

    fn not_logic(&mut self, item: &Item, bits: usize) -> Subset<Word> {
        self.skip(item)?;
        Ok(self.unknown(Cause::NotLogic, item, &item.kind.to_lowercase(), bits))
    }

    fn sized(&mut self, item: &'a Item, bits: usize) -> Subset<Word> {
        Ok(resized(self.value(item)?, bits, item.shape.is_signed))
    }

    fn of_vectors(&mut self, item: &'a Item) -> Subset<Option<Word>> {
        let bits = item.shape.bits;
        Ok(Some(match (item.kind.as_str(), &item.children[..]) {
            ("CONST", _) => return Ok(self.literal(item)),
            ("INITARRAY", _) => return self.array(item),
            ("VARREF" | "VARXREF" | "SEL" | "ARRAYSEL", _) => self.read(item)?,
            ("ENUMITEMREF", _) => {
                let declared = self.hierarchy.by_address.get(&item.link);
                let Some(value) = declared.and_then(|it| it.children.last()) else {
                    return Ok(None);
                };
                self.sized(value, bits)?
            }
            ("FUNCREF", _) => self.call_in_expression(item)?,
            ("COND", [condition, high, low]) => match self.truth(condition)? {
                Bit::ONE => self.sized(high, bits)?,
                Bit::ZERO => self.sized(low, bits)?,
                condition => {
                    let (high, low) = (self.sized(high, bits)?, self.sized(low, bits)?);
                    self.graph().choose(condition, &high, &low)
                }
            },
            ("LOGAND" | "LOGOR", [a, b]) => {
                let is_or = item.kind == "LOGOR";
                let a = self.truth(a)?.inverted_if(is_or);
                let b = if a == Bit::ZERO { a } else { self.truth(b)?.inverted_if(is_or) };
                vec![self.graph().and(a, b).inverted_if(is_or)]
            }
            (kind, [a]) => {
                let a = self.value(a)?;
                return Ok(self.unary(kind, a, bits));
            }
            (_, [a, b]) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                return Ok(self.binary(item, a, b));
            }
            _ => return Ok(None),
        }))
    }

    /// From `8'hff`, `2'b1z`, or `?32?sh0` for a number that was written without a size.
    fn literal(&mut self, item: &Item) -> Option<Word> {
        let (size, rest) = item.name.trim_start_matches('?').split_once(['\'', '?'])?;
        let (base, digits) = rest.trim_start_matches('s').split_at_checked(1)?;
        let digit_bits = [("b", 1), ("h", 4)].into_iter().find(|(name, _)| *name == base)?.1;
        let mut value = Word::new();
        for digit in digits.chars().rev() {
            value.extend(match digit {
                'x' => self.unknown(Cause::WrittenX, item, "", digit_bits),
                'z' => self.unknown(Cause::WrittenZ, item, "", digit_bits),
                _ => word(digit.to_digit(16)? as usize, digit_bits),
            });
        }
        let value = resized(value, size.parse().ok()?, false);
        Some(resized(value, item.shape.bits, rest.starts_with('s')))
    }

    /// Its notes say which item has which index, as in `[0]=0x5a0`. Without addresses there, the
    /// items run from left to right.
    fn array(&mut self, item: &'a Item) -> Subset<Option<Word>> {
        let (Some(count), items) = (item.shape.elements(), item.list(2)) else { return Ok(None) };
        let (left, right) = item.shape.dimensions[0];
        let mut value = Word::new();
        for index in 0..count {
            let noted = item.notes.split_once(&format!("[{index}]=")).and_then(|it| address(it.1));
            let element = match noted {
                Some(address) => items.iter().find(|it| it.address == address),
                None if items.len() < count => None,
                None => items.get(if left > right { count - 1 - index } else { index }),
            };
            let default = item.list(1).first().filter(|_| items.is_empty());
            let Some(element) = element.and_then(|it| it.children.first()).or(default) else {
                return Ok(None);
            };
            value.extend(self.sized(element, item.shape.bits / count)?);
        }
        Ok(Some(value))
    }

    /// Tools differ on when, and whether, an operand is evaluated. So what it writes is X.
    fn call_in_expression(&mut self, call: &'a Item) -> Subset<Word> {
        let (value, written) = self.aside(|run| run.call(call))?;
        let mut written: Vec<(Key, Bit)> = written.into_iter().collect();
        written.sort_unstable();
        for (key, new) in written {
            let name = match key {
                Key::Now(cell) | Key::Later(cell) => self.hierarchy.name(cell.variable),
                _ => "",
            };
            let maybe = self.unknown(Cause::SideEffect, call, name, 1)[0];
            self.set_if(maybe, key, new);
        }
        Ok(value)
    }

    fn unary(&mut self, kind: &str, a: Word, bits: usize) -> Option<Word> {
        let graph = self.graph();
        let exact = match kind {
            "EXTEND" => return Some(a),
            "EXTENDS" => return Some(resized(a, bits, true)),
            "NOT" => return Some(a.into_iter().map(|bit| !bit).collect()),
            "LOGNOT" => return Some(vec![!graph.any(&a)]),
            "REDOR" => return Some(vec![graph.any(&a)]),
            "REDAND" => return Some(vec![graph.all(&a)]),
            "REDXOR" => {
                return Some(vec![a.iter().fold(Bit::ZERO, |sum, &bit| graph.xor(sum, bit))]);
            }
            "NEGATE" => graph.minus(&word(0, a.len()), &a),
            "COUNTONES" => graph.count_ones(&a, a.len().ilog2() as usize + 1),
            "CLOG2" => graph.ceil_log2(&a, a.len().ilog2() as usize + 1),
            "ONEHOT0" => vec![!graph.has_several(&a)],
            "ONEHOT" => {
                let (several, any) = (graph.has_several(&a), graph.any(&a));
                vec![graph.and(any, !several)]
            }
            "ISUNKNOWN" => vec![Bit::ZERO],
            _ => return None,
        };
        Some(graph.tainted(&exact, &a))
    }

    pub fn less(&mut self, a: &[Bit], b: &[Bit], is_signed: bool) -> Bit {
        let is_less = self.graph().less(a, b, is_signed);
        self.graph().tainted(&[is_less], &[a, b].concat())[0]
    }

    fn binary(&mut self, item: &Item, a: Word, b: Word) -> Option<Word> {
        let (kind, bits) = (item.kind.as_str(), item.shape.bits);
        let (is_signed, graph) = (kind.ends_with('S'), &mut self.sketch.graph);
        let exact = match kind {
            "CONCAT" => return Some([b, a].concat()),
            "REPLICATE" => return Some(a.repeat(bits / a.len())),
            "STREAML" if a.len() == bits => {
                return Some(a.chunks(number(&b)?.max(1)).rev().flatten().copied().collect());
            }
            "STREAMR" if a.len() == bits => return Some(a),
            "SHIFTL" | "SHIFTR" | "SHIFTRS" => {
                let a = resized(a, bits, is_signed);
                let shifted = match kind {
                    "SHIFTL" => graph.shifted_left(&a, &b),
                    _ => graph.shifted_right(&a, &b, if is_signed { sign(&a) } else { Bit::ZERO }),
                };
                return Some(graph.tainted(&shifted, &b));
            }
            "POW" | "POWSU" | "POWUS" | "POWSS" if !is_signed || sign(&b) == Bit::ZERO => {
                graph.power(&a, &b)
            }
            _ if a.len() != b.len() => return None,
            "AND" => return Some(graph.each(&a, &b, Graph::and)),
            "OR" => return Some(graph.each(&a, &b, Graph::or)),
            "XOR" => return Some(graph.each(&a, &b, Graph::xor)),
            "EQ" | "EQCASE" | "LOGEQ" => return Some(vec![graph.equal(&a, &b)]),
            "NEQ" | "NEQCASE" => return Some(vec![!graph.equal(&a, &b)]),
            "EQWILD" => return Some(vec![self.matches(&a, &b, X_AND_Z)]),
            "NEQWILD" => return Some(vec![!self.matches(&a, &b, X_AND_Z)]),
            "LT" | "LTS" => vec![graph.less(&a, &b, is_signed)],
            "GT" | "GTS" => vec![graph.less(&b, &a, is_signed)],
            "GTE" | "GTES" => vec![!graph.less(&a, &b, is_signed)],
            "LTE" | "LTES" => vec![!graph.less(&b, &a, is_signed)],
            "ADD" => graph.plus(&a, &b),
            "SUB" => graph.minus(&a, &b),
            "MUL" | "MULS" => graph.times(&a, &b),
            "DIV" | "DIVS" | "MODDIV" | "MODDIVS" => {
                let [quotient, rest] = graph.divided(&a, &b, is_signed);
                let (is_defined, exact) =
                    (graph.any(&b), if kind.starts_with("MOD") { rest } else { quotient });
                let unknown = self.unknown(Cause::DivisionByZero, item, "", exact.len());
                self.graph().choose(is_defined, &exact, &unknown)
            }
            _ => return None,
        };
        Some(self.graph().tainted(&exact, &[a, b].concat()))
    }
}
