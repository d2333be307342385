//! A flat module in Yosys's JSON, and what its arithmetic cells compute.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::circuit::Leaf;
use super::graph::{Bit, Graph};
use super::words::{Word, resized, sign, word};
use crate::common::error::{Error, Result};

/// A net's number, or a constant: `0`, `1`, `x` or `z`.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(untagged)]
pub(super) enum Net {
    Wire(usize),
    Constant(char),
}

#[derive(Deserialize)]
pub(super) struct Wire {
    #[serde(default)]
    pub direction: String,
    pub bits: Vec<Net>,
}

#[derive(Deserialize)]
pub(super) struct Part {
    #[serde(rename = "type")]
    pub kind: String,
    /// Numbers are in binary.
    pub parameters: BTreeMap<String, String>,
    #[serde(default)]
    pub port_directions: BTreeMap<String, String>,
    pub connections: BTreeMap<String, Vec<Net>>,
}

#[derive(Deserialize)]
pub(crate) struct Cells {
    attributes: BTreeMap<String, String>,
    pub(super) ports: BTreeMap<String, Wire>,
    pub(super) cells: BTreeMap<String, Part>,
    pub(super) netnames: BTreeMap<String, Wire>,
}

impl Cells {
    pub fn parse(json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Design {
            modules: BTreeMap<String, Cells>,
        }
        let broken = |cause: String| Error::Tool(format!("cannot read yosys's netlist: {cause}"));
        let design: Design =
            serde_json::from_str(json).map_err(|cause| broken(cause.to_string()))?;
        let top = design.modules.into_values().find(|module| module.attributes.contains_key("top"));
        top.ok_or_else(|| broken("it has no top".to_owned()))
    }
}

impl Part {
    pub fn nets(&self, port: &str) -> &[Net] {
        self.connections.get(port).map_or(&[], Vec::as_slice)
    }

    pub fn number(&self, parameter: &str) -> usize {
        let digits = self.parameters.get(parameter);
        digits.and_then(|digits| usize::from_str_radix(digits, 2).ok()).unwrap_or_default()
    }

    /// A bit of a parameter.
    pub fn digit(&self, parameter: &str, bit: usize) -> Net {
        let digits = self.parameters.get(parameter).map_or(&[][..], String::as_bytes);
        Net::Constant(digits.len().checked_sub(bit + 1).map_or('0', |at| digits[at].into()))
    }

    /// Its output, and whether each bit of that is defined. `None` if it is no cell of this kind.
    pub fn compute(&self, graph: &mut Graph<Leaf>, a: Word, b: Word) -> Option<(Word, Word)> {
        let (kind, bits) = (self.kind.strip_prefix('$')?, self.nets("Y").len());
        let [a_is_signed, b_is_signed] = ["A_SIGNED", "B_SIGNED"].map(|it| self.number(it) != 0);
        let (is_signed, widest) = (a_is_signed && b_is_signed, bits.max(a.len()).max(b.len()));
        let [left, right] = [&a, &b].map(|operand| resized(operand.clone(), widest, is_signed));
        let shifted = resized(a.clone(), bits.max(a.len()), a_is_signed);
        let mut defined = vec![Bit::ONE; bits];
        let value = match kind {
            "neg" => graph.minus(&word(0, shifted.len()), &shifted),
            "reduce_and" => vec![graph.all(&a)],
            "reduce_or" | "reduce_bool" => vec![graph.any(&a)],
            "logic_not" => vec![!graph.any(&a)],
            "reduce_xor" | "reduce_xnor" => {
                vec![
                    a.iter()
                        .fold(Bit::from(kind == "reduce_xnor"), |sum, &bit| graph.xor(sum, bit)),
                ]
            }
            "logic_and" | "logic_or" => {
                let both = [graph.any(&a), graph.any(&b)];
                vec![if kind == "logic_or" { graph.any(&both) } else { graph.all(&both) }]
            }
            "eq" | "eqx" => vec![graph.equal(&left, &right)],
            "ne" | "nex" => vec![!graph.equal(&left, &right)],
            "lt" | "ge" => vec![graph.less(&left, &right, is_signed).inverted_if(kind == "ge")],
            "gt" | "le" => vec![graph.less(&right, &left, is_signed).inverted_if(kind == "le")],
            "add" => graph.plus(&left, &right),
            "sub" => graph.minus(&left, &right),
            "mul" => graph.times(&left, &right),
            "div" | "mod" => {
                defined.fill(graph.any(&right));
                let [quotient, rest] = graph.divided(&left, &right, is_signed);
                if kind == "div" { quotient } else { rest }
            }
            "pow" => {
                defined.fill(if b_is_signed { !sign(&b) } else { Bit::ONE });
                graph.power(&shifted, &b)
            }
            "shl" | "sshl" => graph.shifted_left(&shifted, &b),
            "shr" | "sshr" => {
                let fill = if kind == "sshr" && a_is_signed { sign(&a) } else { Bit::ZERO };
                graph.shifted_right(&shifted, &b, fill)
            }
            "shift" | "shiftx" => {
                let is_left = if b_is_signed { sign(&b) } else { Bit::ZERO };
                let back = graph.minus(&word(0, b.len()), &b);
                let mut shift = |value: &[Bit]| {
                    let right = graph.shifted_right(value, &b, Bit::ZERO);
                    let left = if is_left == Bit::ZERO {
                        right.clone()
                    } else {
                        graph.shifted_left(value, &back)
                    };
                    graph.choose(is_left, &left, &right)
                };
                if kind == "shiftx" {
                    defined = shift(&resized(vec![Bit::ONE; a.len()], shifted.len(), false));
                }
                shift(&shifted)
            }
            "bmux" => b.iter().rev().fold(a, |rest, &select| {
                let (low, high) = rest.split_at(rest.len() / 2);
                graph.choose(select, high, low)
            }),
            "demux" => b.iter().fold(a, |rest, &select| {
                [!select, select]
                    .iter()
                    .flat_map(|&it| graph.choose(it, &rest, &word(0, rest.len())))
                    .collect()
            }),
            _ => return None,
        };
        Some((resized(value, bits, false), defined))
    }
}
