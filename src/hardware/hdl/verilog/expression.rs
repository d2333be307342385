//! Expressions in Verilog and SystemVerilog.

use crate::hardware::hdl::layout::{Doc, join};
use crate::hardware::hdl::naming::Names;
use crate::hardware::hdl::tree::{Expr, Op, UNARY};

#[derive(Clone, Copy)]
pub(super) struct Speller<'a> {
    pub names: &'a Names,
    pub is_sv: bool,
}

impl Speller<'_> {
    pub fn spell(self, expression: &Expr) -> Doc {
        self.spaced(expression, " ")
    }

    /// Without spaces, as between brackets.
    pub fn tight(self, expression: &Expr) -> String {
        let is_long_sum = matches!(expression.parts(), Some((Op::Plus | Op::Minus, [left, right]))
            if (left.parts().is_some() || right.parts().is_some()) && !matches!(right, Expr::Integer(_)));
        match expression.parts() {
            Some((op, [left, right])) if is_long_sum => {
                let side = |it, is_right| match needs_parentheses(op, it, is_right) {
                    true => format!("({})", self.tight(it)),
                    false => self.tight(it),
                };
                let symbol = if op == Op::Plus { '+' } else { '-' };
                format!("{} {symbol} {}", side(left, false), side(right, true))
            }
            _ => self.spaced(expression, "").flat(),
        }
    }

    pub fn range(self, high: &Expr) -> String {
        format!("[{}:0]", self.tight(high))
    }

    /// The whole of an assignment's right side, which takes its width from the left.
    pub fn value(self, expression: &Expr) -> Doc {
        match (expression, expression.fill()) {
            (Expr::Op(..), Some(bit)) if self.is_sv => format!("'{}", u8::from(bit)).into(),
            // Verilator takes a very long replication for a mistake.
            (Expr::Op(..), Some(false)) => "0".into(),
            _ => self.spell(expression),
        }
    }

    fn spaced(self, expression: &Expr, space: &str) -> Doc {
        let each = |operands: &[Expr]| operands.iter().map(|it| self.spell(it)).collect::<Vec<_>>();
        let (op, operands) = match expression {
            Expr::Name(name) => return self.names.of(name).into(),
            Expr::Integer(value) => return value.to_string().into(),
            Expr::Literal { width, value, is_binary: true } => {
                return format!("{width}'b{value:0width$b}").into();
            }
            Expr::Literal { width, value, .. } => return format!("{width}'d{value}").into(),
            Expr::Call(name, arguments) => return Doc::call(self.names.of(name), each(arguments)),
            Expr::Op(op, operands) => (*op, &operands[..]),
        };
        let operand = |it: &Expr, is_right| match needs_parentheses(op, it, is_right) {
            true => join!["(", self.spaced(it, space), ")"],
            false => self.spaced(it, space),
        };
        let tight = |it| self.tight(it);
        match (op, operands) {
            (Op::Index, [base, at]) => join![self.spell(base), format!("[{}]", tight(at))],
            (Op::Range, [base, high, low]) => {
                join![self.spell(base), format!("[{}:{}]", tight(high), tight(low))]
            }
            (Op::Slice, [base, low, width]) => {
                join![self.spell(base), format!("[{} +: {}]", tight(low), tight(width))]
            }
            (Op::Concat, _) => join!["{", Doc::Fill(Doc::separated(each(operands), ",")), "}"],
            (Op::Repeat, [count, value]) => join!["{", tight(count), "{", self.spell(value), "}}"],
            (Op::Clog2, _) => Doc::call("$clog2", each(operands)),
            (Op::Cast, [width, value]) if self.is_sv => {
                join![tight(width), "'(", self.spell(value), ")"]
            }
            (Op::Cast, [width, value]) => self.spaced(&cast(width, value), space),
            (Op::Choice, _) => {
                let (mut arms, mut rest) = (Vec::new(), expression);
                while let Some((Op::Choice, [test, then, otherwise])) = rest.parts() {
                    arms.push(Doc::Stack(vec![
                        join![operand(test, false), " ?"],
                        join![operand(then, false), " :"],
                    ]));
                    rest = otherwise;
                }
                arms.push(self.spaced(rest, space));
                Doc::Stack(arms)
            }
            (_, [only]) => {
                let symbol = UNARY.iter().find(|row| row.1 == op).map_or("", |row| row.0);
                match only.parts() {
                    Some((Op::AnyOf, [inner])) if op == Op::Not => {
                        join!["~|", operand(inner, true)]
                    }
                    Some((Op::AllOf, [inner])) if op == Op::Not => {
                        join!["~&", operand(inner, true)]
                    }
                    _ => join![symbol, operand(only, true)],
                }
            }
            _ => {
                let (symbol, _) = op.binary().unwrap_or_default();
                let (mut terms, mut left) = (vec![operand(&operands[1], true)], &operands[0]);
                while let Some((_, [first, second])) =
                    left.parts().filter(|it| it.0 == op && !op.compares())
                {
                    terms.push(operand(second, true));
                    left = first;
                }
                terms.push(operand(left, false));
                let space = if op.is_logical() || op.compares() { " " } else { space };
                let terms = Doc::separated(terms.into_iter().rev(), &format!("{space}{symbol}"));
                if space.is_empty() { Doc::Join(terms) } else { Doc::Fill(terms) }
            }
        }
    }
}

/// An integer as `width` bits, without the cast that Verilog-2005 lacks.
fn cast(width: &Expr, value: &Expr) -> Expr {
    match (value, value.parts()) {
        (Expr::Name(_), _) => {
            Expr::op(Op::Range, [value.clone(), width.plus(-1), Expr::Integer(0)])
        }
        (Expr::Integer(0), _) => Expr::op(Op::Repeat, [width.clone(), Expr::bit(false)]),
        (_, Some((Op::Minus, [left, Expr::Integer(1)]))) => {
            Expr::op(Op::Minus, [cast(width, left), Expr::bit(true)])
        }
        _ => panic!("a template casts {value:?}, which is not a name or one less than a name"),
    }
}

/// By precedence, and also wherever a reader would have to think about it.
fn needs_parentheses(outer: Op, operand: &Expr, is_right: bool) -> bool {
    let Some((inner, operands)) = operand.parts() else { return false };
    let is_reduction =
        |it: &Expr| matches!(it.parts(), Some((Op::AllOf | Op::AnyOf | Op::ParityOf, _)));
    let is_prefixed = UNARY.iter().any(|row| row.1 == inner);
    match (outer.binary(), inner.binary()) {
        _ if inner == Op::Choice => true,
        _ if inner == Op::Cast => operands[1].parts().is_some(),
        _ if outer == Op::Choice => false,
        (Some(_), None) => is_reduction(operand),
        (None, None) => is_prefixed,
        (None, Some(_)) => true,
        (Some((_, own)), Some((_, its))) => {
            let is_bitwise = outer.is_logical() && !matches!(outer, Op::And | Op::Or);
            let is_shift = matches!(outer, Op::ShiftLeft | Op::ShiftRight);
            let is_mixed = inner != outer && (inner.is_logical() || is_bitwise || is_shift);
            its < own || (its == own && (is_right || outer.compares())) || is_mixed
        }
    }
}
