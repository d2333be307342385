//! The values that the constants and loop variables take, in each copy of a generate block.

use std::collections::HashMap;
use std::rc::Rc;

use super::tree::{Expr, Item, Kind, Loop, Op, Shape, walk};

/// The known integers in one copy, the innermost first.
#[derive(Clone, Default)]
struct Values(Option<Rc<(String, i64, Values)>>);

impl Values {
    fn with(&self, name: &str, value: Option<i64>) -> Self {
        value.map_or(self.clone(), |value| {
            Self(Some(Rc::new((name.to_owned(), value, self.clone()))))
        })
    }

    fn get(&self, name: &str) -> Option<i64> {
        let (own, value, rest) = self.0.as_deref()?;
        if own == name { Some(*value) } else { rest.get(name) }
    }
}

/// An integer function of one assignment: its arguments, and its value.
type Formula = (Vec<String>, Expr);

#[derive(Clone)]
pub(super) struct Sizes {
    copies: Vec<Values>,
    formulas: Rc<HashMap<String, Formula>>,
}

impl Sizes {
    pub fn new(items: &[Item]) -> Self {
        let mut formulas = HashMap::new();
        walk(items, &mut |item| {
            if let Kind::Function(function) = &item.kind
                && function.result.shape == Shape::Integer
                && let [Item { kind: Kind::Assign(_, value), .. }] = &function.body.items[..]
            {
                let arguments = function.arguments.iter().map(|it| it.name.clone()).collect();
                formulas.insert(function.result.name.clone(), (arguments, value.clone()));
            }
        });
        Self { copies: vec![Values::default()], formulas: Rc::new(formulas) }
    }

    pub fn define(&mut self, name: &str, value: &Expr) {
        self.copies =
            self.copies.iter().map(|copy| copy.with(name, self.of(value, copy))).collect();
    }

    /// The value of `expression`, if it is known and the same in every copy.
    pub fn constant(&self, expression: &Expr) -> Option<i64> {
        let mut values = self.copies.iter().map(|copy| self.of(expression, copy));
        let first = values.next()??;
        values.all(|value| value == Some(first)).then_some(first)
    }

    /// The copies in which `condition` may be `wanted`.
    pub fn when(&self, condition: &Expr, wanted: bool) -> Self {
        let may = |copy: &&Values| self.of(condition, copy).is_none_or(|it| (it != 0) == wanted);
        let copies = self.copies.iter().filter(may).cloned().collect();
        Self { copies, formulas: self.formulas.clone() }
    }

    /// The copies of a generate loop's body. Where a parameter sets their number, one stands for all.
    pub fn inside(&self, each: &Loop) -> Self {
        let mut copies = Vec::new();
        for copy in &self.copies {
            let mut turn = copy.with(&each.variable, self.of(&each.from, copy));
            loop {
                match self.of(&each.condition, &turn) {
                    Some(0) => break,
                    Some(_) => copies.push(turn.clone()),
                    None => break copies.push(copy.clone()),
                }
                turn = copy.with(&each.variable, self.of(&each.step, &turn));
            }
        }
        Self { copies, formulas: self.formulas.clone() }
    }

    /// Whether a loop ends before its first turn, in every copy.
    pub fn skips(&self, each: &Loop) -> bool {
        self.copies.iter().all(|copy| {
            self.of(&each.condition, &copy.with(&each.variable, self.of(&each.from, copy)))
                == Some(0)
        })
    }

    fn of(&self, expression: &Expr, copy: &Values) -> Option<i64> {
        let (op, operands) = match expression {
            Expr::Name(name) => return copy.get(name),
            Expr::Integer(value) => return Some(*value),
            Expr::Literal { .. } => return expression.fill().map(i64::from),
            Expr::Call(name, given) => {
                let (arguments, value) = self.formulas.get(name)?;
                let bind =
                    |inner: Values, (name, it): (&String, _)| inner.with(name, self.of(it, copy));
                return self.of(value, &arguments.iter().zip(given).fold(copy.clone(), bind));
            }
            Expr::Op(op, operands) => (*op, operands),
        };
        let first = self.of(&operands[0], copy)?;
        let other = |at: usize| self.of(&operands[at], copy);
        Some(match op {
            Op::Not => (first == 0).into(),
            Op::Clog2 => u64::try_from(first).ok()?.next_power_of_two().trailing_zeros().into(),
            Op::Choice => other(if first == 0 { 2 } else { 1 })?,
            Op::And => (first != 0 && other(1)? != 0).into(),
            Op::Or => (first != 0 || other(1)? != 0).into(),
            Op::Power => first.checked_pow(other(1)?.try_into().ok()?)?,
            Op::Times => first * other(1)?,
            Op::Divide => first.checked_div(other(1)?)?,
            Op::Modulo => first.checked_rem(other(1)?)?,
            Op::Plus => first + other(1)?,
            Op::Minus => first - other(1)?,
            Op::Less => (first < other(1)?).into(),
            Op::AtMost => (first <= other(1)?).into(),
            Op::Greater => (first > other(1)?).into(),
            Op::AtLeast => (first >= other(1)?).into(),
            Op::Equal => (first == other(1)?).into(),
            Op::Unequal => (first != other(1)?).into(),
            _ => return None,
        })
    }
}
