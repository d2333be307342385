//! Expressions in VHDL, where integers have no bits and a truth is not a wire.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};

use super::helpers::Helper;
use crate::hardware::hdl::layout::{Doc, join};
use crate::hardware::hdl::naming::Names;
use crate::hardware::hdl::tree::{Class, Declaration, Expr, Op, Shape};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Type {
    Integer,
    Boolean,
    Bit,
    Vector,
}

impl Type {
    pub fn of(shape: &Shape) -> Self {
        match shape {
            Shape::Integer => Self::Integer,
            Shape::Bit => Self::Bit,
            Shape::Vector(_) => Self::Vector,
        }
    }

    fn name(self) -> &'static str {
        ["integer", "boolean", "std_logic", "std_logic_vector"][self as usize]
    }
}

pub(super) struct Speller<'a> {
    names: &'a Names,
    declarations: &'a HashMap<String, Declaration>,
    /// In a function: its name, and the variable that stands for that.
    pub result: Option<(&'a str, String)>,
    helpers: RefCell<BTreeSet<Helper>>,
    /// In the entity, which sees no constant or helper.
    is_in_entity: Cell<bool>,
    needs_reals: Cell<bool>,
}

impl<'a> Speller<'a> {
    pub fn new(names: &'a Names, declarations: &'a HashMap<String, Declaration>) -> Self {
        let (is_in_entity, needs_reals) = Default::default();
        Self {
            names,
            declarations,
            result: None,
            helpers: RefCell::default(),
            is_in_entity,
            needs_reals,
        }
    }

    pub fn helpers(&self) -> BTreeSet<Helper> {
        self.helpers.borrow().clone()
    }

    pub fn packages(&self) -> Vec<&'static str> {
        ["std_logic_1164", "numeric_std"]
            .into_iter()
            .chain(self.needs_reals.get().then_some("math_real"))
            .collect()
    }

    pub fn declared(&self, name: &str) -> &Declaration {
        &self.declarations[name]
    }

    pub fn is_constant(&self, expression: &Expr) -> bool {
        let mut is_constant = true;
        expression.names(&mut |name| is_constant &= self.declared(name).class == Class::Constant);
        is_constant
    }

    pub fn type_name(&self, shape: &Shape) -> String {
        match shape {
            Shape::Vector(high) => {
                format!("std_logic_vector({} downto 0)", self.integer(high).flat())
            }
            _ => Type::of(shape).name().to_owned(),
        }
    }

    pub fn integer(&self, expression: &Expr) -> Doc {
        self.operand(expression, Type::Integer)
    }

    /// A port's highest bit, in terms of the generics alone.
    pub fn in_generics(&self, expression: &Expr) -> Doc {
        fn inlined(name: &str, declarations: &HashMap<String, Declaration>) -> Option<Expr> {
            let mut value = declarations[name].value.clone()?;
            value.substitute(&|name| inlined(name, declarations));
            Some(value)
        }
        let mut expression = expression.clone();
        expression.substitute(&|name| inlined(name, self.declarations));
        self.is_in_entity.set(true);
        let spelt = self.integer(&expression);
        self.is_in_entity.set(false);
        spelt
    }

    pub fn condition(&self, expression: &Expr) -> Doc {
        self.plain(expression)
    }

    /// The right side of an assignment, where a choice is written with `when`.
    pub fn value_for(&self, target: &Expr, mut value: &Expr) -> Doc {
        let mut arms = Vec::new();
        while let Some((Op::Choice, [test, then, otherwise])) = value.parts() {
            let test = join!["when ", self.condition(test), " else"];
            arms.push(Doc::Fill(vec![self.operand_for(target, then), test]));
            value = otherwise;
        }
        arms.push(self.operand_for(target, value));
        Doc::Stack(arms)
    }

    /// A value that takes its type from `target`.
    pub fn operand_for(&self, target: &Expr, value: &Expr) -> Doc {
        let wanted = self.type_of(target);
        match (value, value.parts()) {
            _ if wanted != Type::Vector => self.operand(value, wanted),
            (Expr::Integer(0), _) => "(others => '0')".into(),
            (Expr::Literal { width, value, .. }, _) => format!("\"{value:0width$b}\"").into(),
            (_, Some((Op::Concat, parts))) => self.concatenation(parts),
            (_, Some((Op::Repeat, [_, bit]))) if self.type_of(bit) != Type::Vector => {
                join!["(others => ", self.operand(bit, Type::Bit), ")"]
            }
            _ if self.type_of(value) == Type::Integer => {
                self.plain(&Expr::op(Op::Cast, [self.width(target), value.clone()]))
            }
            _ => self.operand(value, wanted),
        }
    }

    pub fn operand(&self, expression: &Expr, wanted: Type) -> Doc {
        match (self.type_of(expression), wanted) {
            (own, _) if own == wanted => self.plain(expression),
            (Type::Boolean, Type::Bit) => self.help(Helper::ToLogic, [self.plain(expression)]),
            (Type::Bit, Type::Boolean) => join!["(?? ", self.enclosed(expression, Type::Bit), ")"],
            (own, _) => panic!("a template has {own:?} for {wanted:?}: {expression:?}"),
        }
    }

    fn help(&self, helper: Helper, arguments: impl IntoIterator<Item = Doc>) -> Doc {
        self.helpers.borrow_mut().insert(helper);
        Doc::call(&self.names.spare(helper.name()), arguments)
    }

    fn type_of(&self, expression: &Expr) -> Type {
        let widest = |operands: &[Expr]| operands.iter().map(|it| self.type_of(it)).max();
        match expression {
            Expr::Name(name) | Expr::Call(name, _) => Type::of(&self.declared(name).shape),
            Expr::Integer(_) | Expr::Op(Op::Clog2, _) => Type::Integer,
            Expr::Literal { width: 1, .. } | Expr::Op(Op::AllOf | Op::AnyOf | Op::ParityOf, _) => {
                Type::Bit
            }
            Expr::Op(Op::Index, operands) => match &operands[0] {
                Expr::Name(name) if self.declared(name).last.is_some() => {
                    self.type_of(&operands[0])
                }
                _ => Type::Bit,
            },
            Expr::Literal { .. }
            | Expr::Op(Op::Range | Op::Slice | Op::Concat | Op::Repeat | Op::Cast, _) => {
                Type::Vector
            }
            Expr::Op(op, operands) if op.compares() => match widest(operands) {
                Some(Type::Integer | Type::Boolean) => Type::Boolean,
                _ => Type::Bit,
            },
            Expr::Op(op, operands) => {
                widest(&operands[usize::from(*op == Op::Choice)..]).unwrap_or(Type::Integer)
            }
        }
    }

    /// The bits of a vector that is named, selected or repeated.
    fn width(&self, expression: &Expr) -> Expr {
        match (expression, expression.parts()) {
            (Expr::Name(name), _) => match &self.declared(name).shape {
                Shape::Vector(high) => high.plus(1),
                _ => Expr::Integer(1),
            },
            (_, Some((Op::Slice, [_, _, width]) | (Op::Repeat | Op::Cast, [width, _]))) => {
                width.clone()
            }
            (_, Some((Op::Range, [_, high, Expr::Integer(0)]))) => high.plus(1),
            (_, Some((Op::Index, [array, _]))) => self.width(array),
            _ => panic!("a template needs the width of {expression:?}"),
        }
    }

    /// As the operand of an operator.
    fn enclosed(&self, expression: &Expr, wanted: Type) -> Doc {
        let own = self.type_of(expression);
        let is_open = expression.parts().is_some_and(|(op, _)| {
            let is_call = own == Type::Vector && !op.is_logical() && op != Op::Invert;
            let is_prefix =
                matches!(op, Op::Not | Op::Invert | Op::AllOf | Op::AnyOf | Op::ParityOf);
            own == wanted && !is_call && (op.binary().is_some() || is_prefix)
        });
        if is_open {
            join!["(", self.plain(expression), ")"]
        } else {
            self.operand(expression, wanted)
        }
    }

    /// As the operand of arithmetic or a comparison on vectors.
    fn number(&self, expression: &Expr) -> Doc {
        match (expression, expression.parts()) {
            (Expr::Literal { value, .. }, _) => value.to_string().into(),
            (_, Some((Op::Cast, [_, value]))) => self.integer(value),
            _ if self.type_of(expression) == Type::Integer => self.integer(expression),
            _ => Doc::call("unsigned", [self.operand(expression, Type::Vector)]),
        }
    }

    fn concatenation(&self, parts: &[Expr]) -> Doc {
        let part = |part: &Expr| self.enclosed(part, self.type_of(part).max(Type::Bit));
        Doc::Fill(Doc::separated(parts.iter().map(part), " &"))
    }

    /// In its own type.
    pub fn plain(&self, expression: &Expr) -> Doc {
        let (op, operands) = match expression {
            Expr::Name(name) => {
                let result = self.result.as_ref().filter(|result| result.0 == name);
                return result.map_or(self.names.of(name), |result| &result.1).into();
            }
            Expr::Integer(value) => return value.to_string().into(),
            Expr::Literal { width: 1, value, .. } => return format!("'{value}'").into(),
            Expr::Literal { width, value, .. } => {
                return format!("std_logic_vector'(\"{value:0width$b}\")").into();
            }
            Expr::Call(name, arguments) => {
                let argument = |it: &Expr| match self.type_of(it) {
                    Type::Boolean => self.operand(it, Type::Bit),
                    _ => self.plain(it),
                };
                return Doc::call(self.names.of(name), arguments.iter().map(argument));
            }
            Expr::Op(op, operands) => (*op, &operands[..]),
        };
        let own = self.type_of(expression);
        let select = |base: &Expr, high: &Expr, low: &Expr| {
            let bounds = Doc::Fill(vec![join![self.integer(high), " downto"], self.integer(low)]);
            join![self.plain(base), "(", bounds, ")"]
        };
        match (op, operands) {
            (Op::Index, [base, at]) => join![self.plain(base), "(", self.index(base, at), ")"],
            (Op::Range, [base, high, low]) => select(base, high, low),
            (Op::Slice, [base, low, width]) => select(base, &last_of(low, width), low),
            (Op::Concat, parts) => join!["std_logic_vector'(", self.concatenation(parts), ")"],
            (Op::Repeat, [count, value]) => match self.type_of(value) {
                Type::Vector => {
                    self.help(Helper::RepeatVector, [self.integer(count), self.plain(value)])
                }
                _ => self
                    .help(Helper::RepeatBit, [self.integer(count), self.operand(value, Type::Bit)]),
            },
            (Op::Cast, [width, value]) => {
                self.help(Helper::ToVector, [value, width].map(|it| self.integer(it)))
            }
            (Op::Clog2, [value]) if self.is_in_entity.get() => {
                self.needs_reals.set(true);
                // The half keeps rounding away from a power of two.
                join!["integer(ceil(log2(real(", self.integer(value), ") - 0.5)))"]
            }
            (Op::Clog2, [value]) => self.help(Helper::Clog2, [self.integer(value)]),
            (Op::Choice, [test, then, otherwise]) => self.choice(test, then, otherwise, own),
            (Op::Not | Op::Invert, [only]) => join!["not ", self.enclosed(only, own)],
            (Op::AllOf | Op::AnyOf | Op::ParityOf, [only]) => {
                let word = if op == Op::AllOf {
                    "and "
                } else if op == Op::AnyOf {
                    "or "
                } else {
                    "xor "
                };
                join![word, self.enclosed(only, Type::Vector)]
            }
            (Op::Negate, [only]) => join!["std_logic_vector(0 - ", self.number(only), ")"],
            _ if op.is_logical() => self.logic(op, operands, own),
            (_, [left, right]) if op.compares() => self.comparison(op, left, right),
            (_, [left, right]) if own == Type::Integer => self.arithmetic(op, left, right),
            (_, [left, right]) => Doc::call("std_logic_vector", [self.on_vectors(op, left, right)]),
            _ => panic!("VHDL has no form for {expression:?}"),
        }
    }

    fn index(&self, base: &Expr, at: &Expr) -> Doc {
        if self.type_of(at) == Type::Integer {
            return self.integer(at);
        }
        self.help(
            Helper::ToIndex,
            [self.operand(at, Type::Vector), join![self.plain(base), "'length"]],
        )
    }

    fn choice(&self, test: &Expr, then: &Expr, otherwise: &Expr, own: Type) -> Doc {
        let both = || [then, otherwise].map(|it| self.operand(it, own));
        match (test.parts(), then.parts()) {
            (Some((Op::Less, [a, b])), _)
                if own == Type::Integer && (a, b) == (then, otherwise) =>
            {
                Doc::call("minimum", both())
            }
            (Some((Op::Greater, [a, b])), _)
                if own == Type::Integer && (a, b) == (then, otherwise) =>
            {
                Doc::call("maximum", both())
            }
            // The bits that number `a` things.
            (Some((Op::Greater, [a, Expr::Integer(1)])), Some((Op::Clog2, [b])))
                if a == b && *otherwise == Expr::Integer(1) =>
            {
                Doc::call("maximum", both())
            }
            _ if self.is_in_entity.get() => {
                let term = |start, it| {
                    Doc::Fill(vec![join![start, self.plain(test), ")) *"], self.enclosed(it, own)])
                };
                let terms = [term("boolean'pos((", then), term("boolean'pos(not (", otherwise)];
                join!["(", Doc::Fill(Doc::separated(terms, " +")), ")"]
            }
            _ => {
                let test = self.operand(test, Type::Boolean);
                self.help(Helper::Choose(own.name()), [test].into_iter().chain(both()))
            }
        }
    }

    fn logic(&self, op: Op, operands: &[Expr], own: Type) -> Doc {
        let word = match op {
            Op::And | Op::BitAnd => " and",
            Op::Or | Op::BitOr => " or",
            Op::BitXor => " xor",
            _ => " xnor",
        };
        let (mut terms, mut left) = (vec![&operands[1]], &operands[0]);
        while let Some((_, [first, second])) =
            left.parts().filter(|it| it.0 == op && self.type_of(left) == own)
        {
            terms.push(second);
            left = first;
        }
        let term = |term: &Expr, is_first: bool| {
            // VHDL-2008 applies one bit to a whole vector.
            let (term, wanted) = match term.parts() {
                Some((Op::Repeat, [_, bit])) if !is_first && self.type_of(bit) != Type::Vector => {
                    (bit, Type::Bit)
                }
                _ => (term, own),
            };
            let binds = term
                .parts()
                .is_some_and(|(op, _)| matches!(op, Op::Not | Op::Invert) || op.compares());
            if binds { self.operand(term, wanted) } else { self.enclosed(term, wanted) }
        };
        let rest = terms.into_iter().rev().map(|it| term(it, false));
        Doc::Fill(Doc::separated([term(left, true)].into_iter().chain(rest), word))
    }

    /// The matching operators give a wire, and no warning where a value is not yet known.
    fn comparison(&self, op: Op, left: &Expr, right: &Expr) -> Doc {
        let symbol = match op {
            Op::Equal => "=",
            Op::Unequal => "/=",
            _ => op.binary().unwrap_or_default().0,
        };
        let (mark, sides) = match self.type_of(left).max(self.type_of(right)) {
            Type::Integer => ("", [left, right].map(|it| self.integer(it))),
            Type::Vector => ("?", [left, right].map(|it| self.number(it))),
            _ => panic!("a template compares single bits, for which it has `^`: {left:?}"),
        };
        Doc::Fill(Doc::separated(sides, &format!(" {mark}{symbol}")))
    }

    fn arithmetic(&self, op: Op, left: &Expr, right: &Expr) -> Doc {
        let (symbol, binding) = op.binary().unwrap_or_default();
        let side = |it: &Expr, is_right: bool| match it.parts().and_then(|(op, _)| op.binary()) {
            Some((_, its))
                if its < binding || (its == binding && (is_right || op == Op::Power)) =>
            {
                join!["(", self.integer(it), ")"]
            }
            _ => self.integer(it),
        };
        let symbol = if op == Op::Modulo { "mod" } else { symbol };
        Doc::Fill(vec![join![side(left, false), " ", symbol], side(right, true)])
    }

    /// Arithmetic or a shift, as `unsigned`, and as wide as `left`.
    fn on_vectors(&self, op: Op, left: &Expr, right: &Expr) -> Doc {
        let own = Doc::call("unsigned", [self.operand(left, Type::Vector)]);
        let places = || match self.type_of(right) {
            Type::Integer => self.integer(right),
            _ => self.help(Helper::ToIndex, [self.plain(right), self.integer(&self.width(left))]),
        };
        match op {
            Op::ShiftLeft => Doc::call("shift_left", [own, places()]),
            Op::ShiftRight => Doc::call("shift_right", [own, places()]),
            Op::Times => Doc::call(
                "resize",
                [join![own, " * ", self.number(right)], self.integer(&self.width(left))],
            ),
            _ => Doc::Fill(vec![
                join![own, if op == Op::Plus { " +" } else { " -" }],
                self.number(right),
            ]),
        }
    }
}

/// The highest bit of `width` from `low`.
fn last_of(low: &Expr, width: &Expr) -> Expr {
    match (low, low.parts(), width, width.parts()) {
        (Expr::Integer(0), ..) => width.plus(-1),
        (_, _, Expr::Integer(width), _) => low.plus(width - 1),
        (_, Some((Op::Times, [index, step])), ..) if step == width => {
            Expr::op(Op::Times, [index.plus(1), width.clone()]).plus(-1)
        }
        (_, _, _, Some((Op::Minus, [most, Expr::Integer(less)]))) => {
            Expr::op(Op::Plus, [low.clone(), most.clone()]).plus(-1 - less)
        }
        _ => Expr::op(Op::Plus, [low.clone(), width.clone()]).plus(-1),
    }
}
