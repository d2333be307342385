//! Works out what the sizes and the tied-off ports decide, so that a unit holds only its own case.
//! Nothing else is rearranged: the templates' structure is what synthesis was tuned on.

use std::collections::HashMap;

use super::sizes::Sizes;
use super::tree::{
    Block, Class, Declaration, Expr, Item, Kind, Module, Op, Shape, replace, walk_mut,
};

/// Returns what stands in place of each wire that was only another name, or a constant.
pub(super) fn fold(module: &mut Module) -> HashMap<String, Expr> {
    let declarations = module.declarations();
    let mut folder = Folder { declarations, found: HashMap::new() };
    let mut aliases: HashMap<String, Expr> = HashMap::new();
    loop {
        let sizes = Sizes::new(&module.items);
        folder.items(&mut module.items, sizes, true);
        let found = std::mem::take(&mut folder.found);
        if found.is_empty() {
            return aliases;
        }
        let put_in = |expression: &mut Expr| expression.substitute(&|name| chase(name, &found));
        walk_mut(&mut module.items, &mut |it| {
            it.kind.expressions_mut().into_iter().for_each(put_in)
        });
        aliases.extend(found.clone());
        aliases.values_mut().for_each(put_in);
    }
}

fn chase(name: &str, aliases: &HashMap<String, Expr>) -> Option<Expr> {
    let mut value = aliases.get(name)?.clone();
    value.substitute(&|name| chase(name, aliases));
    Some(value)
}

struct Folder {
    declarations: HashMap<String, Declaration>,
    found: HashMap<String, Expr>,
}

impl Folder {
    fn items(&mut self, items: &mut Vec<Item>, mut sizes: Sizes, generates: bool) {
        for item in items.iter() {
            if let Kind::Declare(Declaration {
                name,
                shape: Shape::Integer,
                value: Some(value),
                ..
            }) = &item.kind
            {
                sizes.define(name, value);
            }
        }
        replace(items, |item| self.item(item, &sizes, generates));
    }

    fn item(&mut self, mut item: Item, sizes: &Sizes, generates: bool) -> Vec<Item> {
        // A plain 0 in a template is a position worth its name.
        let was_zero =
            matches!(&item.kind, Kind::Declare(it) if it.value == Some(Expr::Integer(0)));
        for expression in item.kind.expressions_mut() {
            self.expression(expression, sizes);
        }
        match &mut item.kind {
            Kind::Declare(Declaration { class, name, shape, value: Some(value), .. }) => {
                if *shape == Shape::Integer && !was_zero && sizes.constant(value) == Some(0) {
                    self.found.insert(name.clone(), Expr::Integer(0));
                    return Vec::new();
                } else if *class == Class::Wire
                    && (matches!(value, Expr::Name(_)) || value.fill().is_some())
                {
                    self.found.insert(name.clone(), value.clone());
                    return Vec::new();
                }
            }
            Kind::If(condition, then, otherwise) => {
                if let Some(holds) = condition.fill() {
                    let mut taken = std::mem::take(if holds { then } else { otherwise }).items;
                    self.items(&mut taken, sizes.clone(), generates);
                    return taken;
                }
                self.items(&mut then.items, sizes.when(condition, true), generates);
                self.items(&mut otherwise.items, sizes.when(condition, false), generates);
            }
            Kind::For(each) if sizes.skips(each) => return Vec::new(),
            Kind::For(each) => {
                let inside = if generates { sizes.inside(each) } else { sizes.clone() };
                self.items(&mut each.body.items, inside, generates);
            }
            Kind::Process(process) => {
                process.reset.take_if(|reset| reset.fill() == Some(false));
                self.procedure(&mut process.body, sizes);
            }
            Kind::Function(function) => {
                self.procedure(&mut function.body, sizes);
                if let [Item { kind: Kind::Assign(_, bit @ Expr::Literal { .. }), .. }] =
                    &function.body.items[..]
                {
                    self.found.insert(function.result.name.clone(), bit.clone());
                    return Vec::new();
                }
            }
            _ => {}
        }
        vec![item]
    }

    fn procedure(&mut self, body: &mut Block, sizes: &Sizes) {
        self.items(&mut body.items, sizes.clone(), false);
    }

    fn expression(&self, expression: &mut Expr, sizes: &Sizes) {
        if let Expr::Op(_, operands) | Expr::Call(_, operands) = expression {
            operands.iter_mut().for_each(|operand| self.expression(operand, sizes));
        }
        let Some((op, operands)) = expression.parts() else { return };
        let is_plain = operands.iter().all(|operand| matches!(operand, Expr::Integer(_)));
        let shorter = if op.compares() || matches!(op, Op::And | Op::Or) {
            sizes.constant(expression).map(|holds| Expr::bit(holds != 0))
        } else {
            is_plain.then(|| sizes.constant(expression).map(Expr::Integer)).flatten()
        };
        if let Some(shorter) = shorter.or_else(|| self.shorter(op, operands)) {
            *expression = shorter;
            self.expression(expression, sizes);
        }
    }

    fn is_bit(&self, expression: &Expr) -> bool {
        let Expr::Name(name) = expression else { return false };
        self.declarations.get(name).is_some_and(|it| it.shape == Shape::Bit)
    }

    /// The same value in fewer words, where an operand is constant.
    fn shorter(&self, op: Op, operands: &[Expr]) -> Option<Expr> {
        use Expr::Integer;
        let not = |it: &Expr| Expr::op(Op::Not, [it.clone()]);
        let filled = |width: Expr, bit| Expr::op(Op::Repeat, [width, Expr::bit(bit)]);
        let fills: Vec<Option<bool>> = operands.iter().map(Expr::fill).collect();
        Some(match (op, operands, &fills[..]) {
            (Op::Not, _, [Some(bit)]) => Expr::bit(!bit),
            (Op::Not | Op::Invert, [Expr::Op(inner, it)], _) if *inner == op => it[0].clone(),
            (Op::Invert, [Expr::Op(_, it)], [Some(bit)]) => filled(it[0].clone(), !bit),
            (Op::AllOf | Op::AnyOf | Op::Index, _, [Some(bit), ..]) => Expr::bit(*bit),
            (Op::AllOf | Op::AnyOf, [it], _) if self.is_bit(it) => it.clone(),
            (Op::Slice, [_, _, width], [Some(bit), ..]) => filled(width.clone(), *bit),

            (Op::And | Op::BitAnd, [_, it], [Some(true), _] | [_, Some(false)])
            | (Op::And | Op::BitAnd, [it, _], [Some(false), _] | [_, Some(true)])
            | (Op::Or | Op::BitOr, [_, it], [Some(false), _] | [_, Some(true)])
            | (Op::Or | Op::BitOr, [it, _], [Some(true), _] | [_, Some(false)])
            | (Op::BitXor, [_, it], [Some(false), _])
            | (Op::BitXor, [it, _], [_, Some(false)])
            | (Op::Choice, [_, it, _], [Some(true), ..])
            | (Op::Choice, [_, _, it], [Some(false), ..])
            | (Op::Plus | Op::Minus, [it, Integer(0)], _)
            | (Op::Plus, [Integer(0), it], _)
            | (Op::Times, [it @ Integer(0), _] | [_, it @ Integer(0)], _)
            | (Op::Times, [it, Integer(1)] | [Integer(1), it], _) => it.clone(),

            (Op::Choice, [_, first, second], _) if first == second => first.clone(),
            (Op::Choice, [test, Expr::Literal { width: 1, value, .. }, it], _) => match value {
                0 => Expr::op(Op::And, [not(test), it.clone()]),
                _ => Expr::op(Op::Or, [test.clone(), it.clone()]),
            },
            (Op::Choice, [test, it, Expr::Literal { width: 1, value, .. }], _) => match value {
                0 => Expr::op(Op::And, [test.clone(), it.clone()]),
                _ => Expr::op(Op::Or, [not(test), it.clone()]),
            },
            (
                Op::Equal | Op::Unequal,
                [Expr::Literal { value: a, .. }, Expr::Literal { value: b, .. }],
                _,
            ) => Expr::bit((a == b) == (op == Op::Equal)),
            _ => return None,
        })
    }
}
