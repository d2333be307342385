//! A module as a typed tree, with its comments.

use std::collections::HashMap;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Op {
    Not,
    Invert,
    Negate,
    AllOf,
    AnyOf,
    ParityOf,
    Power,
    Times,
    Divide,
    Modulo,
    Plus,
    Minus,
    ShiftLeft,
    ShiftRight,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    BitAnd,
    BitXor,
    BitXnor,
    BitOr,
    And,
    Or,
    /// `condition ? a : b`
    Choice,
    /// `base[index]`
    Index,
    /// `base[high:low]`
    Range,
    /// `base[low +: width]`
    Slice,
    Concat,
    /// `{count{value}}`
    Repeat,
    /// `WIDTH'(integer)`
    Cast,
    Clog2,
}

/// Verilog's binary operators, with how tightly each binds.
pub(super) const BINARY: [(&str, Op, u8); 20] = [
    ("**", Op::Power, 11),
    ("*", Op::Times, 10),
    ("/", Op::Divide, 10),
    ("%", Op::Modulo, 10),
    ("+", Op::Plus, 9),
    ("-", Op::Minus, 9),
    ("<<", Op::ShiftLeft, 8),
    (">>", Op::ShiftRight, 8),
    ("<", Op::Less, 7),
    ("<=", Op::AtMost, 7),
    (">", Op::Greater, 7),
    (">=", Op::AtLeast, 7),
    ("==", Op::Equal, 6),
    ("!=", Op::Unequal, 6),
    ("&", Op::BitAnd, 5),
    ("^", Op::BitXor, 4),
    ("~^", Op::BitXnor, 4),
    ("|", Op::BitOr, 3),
    ("&&", Op::And, 2),
    ("||", Op::Or, 1),
];

pub(super) const UNARY: [(&str, Op); 6] = [
    ("!", Op::Not),
    ("~", Op::Invert),
    ("-", Op::Negate),
    ("&", Op::AllOf),
    ("|", Op::AnyOf),
    ("^", Op::ParityOf),
];

impl Op {
    /// A binary operator's symbol in Verilog, and how tightly it binds.
    pub(super) fn binary(self) -> Option<(&'static str, u8)> {
        BINARY.iter().find(|row| row.1 == self).map(|row| (row.0, row.2))
    }

    pub(super) fn compares(self) -> bool {
        self.binary().is_some_and(|(_, binding)| binding == 6 || binding == 7)
    }

    pub(super) fn is_logical(self) -> bool {
        self.binary().is_some_and(|(_, binding)| binding <= 5)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Expr {
    Name(String),
    Integer(i64),
    /// As in `2'b10` or `3'd5`.
    Literal {
        width: usize,
        value: u64,
        is_binary: bool,
    },
    Call(String, Vec<Expr>),
    Op(Op, Vec<Expr>),
}

impl Expr {
    pub(super) fn bit(value: bool) -> Self {
        Self::Literal { width: 1, value: value.into(), is_binary: true }
    }

    pub(super) fn op(op: Op, operands: impl Into<Vec<Self>>) -> Self {
        Self::Op(op, operands.into())
    }

    /// The operator and its operands, for matching.
    pub(super) fn parts(&self) -> Option<(Op, &[Self])> {
        match self {
            Self::Op(op, operands) => Some((*op, operands)),
            _ => None,
        }
    }

    /// The value of every bit, if this is one constant bit or a repeat of one.
    pub(super) fn fill(&self) -> Option<bool> {
        match self {
            Self::Literal { width: 1, value, .. } => Some(*value == 1),
            Self::Op(Op::Repeat, operands) => operands[1].fill(),
            _ => None,
        }
    }

    /// This plus `offset`, in its shortest form.
    pub(super) fn plus(&self, offset: i64) -> Self {
        let (base, total) = match (self, self.parts()) {
            (Self::Integer(value), _) => return Self::Integer(value + offset),
            (_, Some((Op::Plus, [base, Self::Integer(value)]))) => (base, offset + value),
            (_, Some((Op::Minus, [base, Self::Integer(value)]))) => (base, offset - value),
            _ => (self, offset),
        };
        let op = if total < 0 { Op::Minus } else { Op::Plus };
        if total == 0 {
            base.clone()
        } else {
            Self::op(op, [base.clone(), Self::Integer(total.abs())])
        }
    }

    /// Every name and function that it uses.
    pub(super) fn names(&self, visit: &mut impl FnMut(&str)) {
        if let Self::Name(name) | Self::Call(name, _) = self {
            visit(name);
        }
        if let Self::Call(_, operands) | Self::Op(_, operands) = self {
            operands.iter().for_each(|operand| operand.names(visit));
        }
    }

    /// Replaces each name, and each call, that `with` has an answer for.
    pub(super) fn substitute(&mut self, with: &impl Fn(&str) -> Option<Self>) {
        match self {
            Self::Name(name) => *self = with(name).unwrap_or_else(|| self.clone()),
            Self::Call(name, operands) => {
                match with(name) {
                    Some(Self::Name(other)) => *name = other,
                    Some(constant) => return *self = constant,
                    None => {}
                }
                operands.iter_mut().for_each(|operand| operand.substitute(with));
            }
            Self::Op(_, operands) => operands.iter_mut().for_each(|it| it.substitute(with)),
            Self::Integer(_) | Self::Literal { .. } => {}
        }
    }

    /// The signal that an assignment to this drives, and what its selects read.
    pub(super) fn target(&self, reads: &mut impl FnMut(&str)) -> &str {
        match self {
            Self::Name(name) => name,
            Self::Op(Op::Index | Op::Range | Op::Slice, operands) => {
                operands[1..].iter().for_each(|select| select.names(reads));
                operands[0].target(reads)
            }
            other => panic!("a template assigns to {other:?}"),
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Shape {
    Integer,
    Bit,
    /// Bits `high` down to 0.
    Vector(Expr),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Constant,
    Wire,
    /// A register, or a function's variable.
    Variable,
}

#[derive(Debug, Clone)]
pub(super) struct Declaration {
    pub class: Class,
    pub name: String,
    pub shape: Shape,
    /// An array's last index. Its first is 0.
    pub last: Option<Expr>,
    pub value: Option<Expr>,
    pub attributes: Vec<(String, String)>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Block {
    pub label: Option<String>,
    pub items: Vec<Item>,
}

#[derive(Debug, Clone)]
pub(super) struct Loop {
    pub variable: String,
    pub from: Expr,
    pub condition: Expr,
    /// The variable's next value.
    pub step: Expr,
    pub body: Block,
}

#[derive(Debug, Clone)]
pub(super) struct Process {
    /// A latch has none.
    pub clock: Option<Expr>,
    /// True while an asynchronous reset is asserted. The body then starts by testing it.
    pub reset: Option<Expr>,
    pub body: Block,
}

#[derive(Debug, Clone)]
pub(super) struct Function {
    pub result: Declaration,
    pub arguments: Vec<Declaration>,
    pub body: Block,
}

/// The pins of a clock gate, the only module that a unit holds. The last is its output.
pub(super) const GATE_PINS: [&str; 4] = ["clk", "enable", "test_enable", "gated_clk"];

/// `If`, `For` and `Assign` are generate blocks and continuous assignments, unless they are in a
/// process or a function.
#[derive(Debug, Clone)]
pub(super) enum Kind {
    Declare(Declaration),
    /// A name for an expression, which takes its place wherever it is used.
    Let(String, Expr),
    /// `begin` and `end` alone: they bound any `let`, and a label goes before each name declared.
    Group(Block),
    Assign(Expr, Expr),
    If(Expr, Block, Block),
    For(Loop),
    Process(Process),
    Function(Function),
    /// An instance's name, and what is on each of [`GATE_PINS`].
    Gate(String, Vec<Expr>),
}

#[derive(Debug, Clone)]
pub(crate) struct Item {
    /// A blank line comes before it.
    pub(super) starts_paragraph: bool,
    pub(super) comment: Vec<String>,
    /// The comment at the end of its line.
    pub(super) note: Option<String>,
    pub(super) kind: Kind,
}

impl Declaration {
    pub fn new(class: Class, name: String, shape: Shape) -> Self {
        Self { class, name, shape, last: None, value: None, attributes: Vec::new() }
    }

    fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let high = if let Shape::Vector(high) = &mut self.shape { Some(high) } else { None };
        high.into_iter().chain(&mut self.last).chain(&mut self.value)
    }

    fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let high = if let Shape::Vector(high) = &self.shape { Some(high) } else { None };
        high.into_iter().chain(&self.last).chain(&self.value)
    }
}

/// The blocks of a [`Kind`], borrowed as it is.
macro_rules! blocks {
    ($kind:expr) => {
        match $kind {
            Kind::If(_, then, otherwise) => vec![then, otherwise],
            Kind::Group(body)
            | Kind::For(Loop { body, .. })
            | Kind::Process(Process { body, .. })
            | Kind::Function(Function { body, .. }) => vec![body],
            _ => Vec::new(),
        }
    };
}

/// Likewise its own expressions, and not those in its blocks.
macro_rules! expressions {
    ($kind:expr, $of:ident, $each:ident) => {
        match $kind {
            Kind::Declare(declaration) => declaration.$of().collect(),
            Kind::Let(_, value) | Kind::If(value, ..) => vec![value],
            Kind::Group(_) => Vec::new(),
            Kind::Assign(target, value) => vec![target, value],
            Kind::For(Loop { from, condition, step, .. }) => vec![from, condition, step],
            Kind::Process(Process { clock, reset, .. }) => clock.$each().chain(reset).collect(),
            Kind::Function(Function { result, arguments, .. }) => {
                arguments.$each().chain([result]).flat_map(Declaration::$of).collect()
            }
            Kind::Gate(_, pins) => pins.$each().collect(),
        }
    };
}

impl Kind {
    pub fn blocks(&self) -> Vec<&Block> {
        blocks!(self)
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        blocks!(self)
    }

    pub fn expressions(&self) -> Vec<&Expr> {
        expressions!(self, expressions, iter)
    }

    pub fn expressions_mut(&mut self) -> Vec<&mut Expr> {
        expressions!(self, expressions_mut, iter_mut)
    }

    /// Every name that it declares, for its block or for its own body.
    pub fn declared_mut(&mut self) -> Vec<&mut String> {
        match self {
            Self::Declare(Declaration { name, .. })
            | Self::Let(name, _)
            | Self::For(Loop { variable: name, .. })
            | Self::Gate(name, _) => vec![name],
            Self::Function(Function { result, arguments, .. }) => {
                arguments.iter_mut().chain([result]).map(|it| &mut it.name).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The name that it adds to the block that it is in.
    pub fn declares(&self) -> Option<&String> {
        match self {
            Self::Declare(Declaration { name, .. })
            | Self::Function(Function { result: Declaration { name, .. }, .. })
            | Self::Gate(name, _) => Some(name),
            _ => None,
        }
    }
}

impl Item {
    pub(super) fn new(kind: Kind) -> Self {
        Self { starts_paragraph: false, comment: Vec::new(), note: None, kind }
    }

    /// Every name in it and its blocks, read or driven.
    pub(super) fn names(&self, visit: &mut impl FnMut(&str)) {
        walk(std::slice::from_ref(self), &mut |item| {
            item.kind.expressions().iter().for_each(|expression| expression.names(visit));
        });
    }
}

pub(super) fn walk<'a>(items: &'a [Item], visit: &mut impl FnMut(&'a Item)) {
    for item in items {
        visit(item);
        item.kind.blocks().into_iter().for_each(|block| walk(&block.items, visit));
    }
}

pub(super) fn walk_mut(items: &mut [Item], visit: &mut impl FnMut(&mut Item)) {
    for item in items {
        visit(item);
        item.kind.blocks_mut().into_iter().for_each(|block| walk_mut(&mut block.items, visit));
    }
}

/// Puts what `with` returns in place of each item. A comment passes to whatever now comes next in
/// its paragraph, unless that has its own.
pub(super) fn replace(items: &mut Vec<Item>, mut with: impl FnMut(Item) -> Vec<Item>) {
    let (mut starts_paragraph, mut comment) = (false, Vec::new());
    for mut item in std::mem::take(items) {
        starts_paragraph |= item.starts_paragraph;
        if item.starts_paragraph || !item.comment.is_empty() {
            comment = std::mem::take(&mut item.comment);
        }
        let mut others = with(item);
        if let Some(first) = others.first_mut() {
            first.starts_paragraph |= std::mem::take(&mut starts_paragraph);
            first.comment.splice(0..0, std::mem::take(&mut comment));
        }
        items.append(&mut others);
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Pin {
    /// What the templates call it.
    pub name: String,
    pub spelling: String,
    pub is_input: bool,
    /// The highest bit of a vector.
    pub high: Option<Expr>,
    pub meaning: String,
}

/// A parameter of the module, and the values that it may have.
#[derive(Debug, Clone)]
pub(crate) struct Parameter {
    pub name: &'static str,
    pub default: usize,
    pub least: usize,
    pub most: usize,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Module {
    pub comment: Vec<String>,
    /// The words of the command that makes it.
    pub command: Option<Vec<String>>,
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub pins: Vec<Pin>,
    /// The module that its gates are instances of, and whether that is in the same file.
    pub gate: Option<(String, bool)>,
    pub timescale: Option<String>,
    pub items: Vec<Item>,
}

impl Module {
    /// The declaration of each name. Names are unique once expanded.
    pub(super) fn declarations(&self) -> HashMap<String, Declaration> {
        let mut all = HashMap::new();
        let mut add = |declaration: Declaration| all.insert(declaration.name.clone(), declaration);
        let plain = |class, name: &str, shape| Declaration::new(class, name.to_owned(), shape);
        for parameter in &self.parameters {
            add(plain(Class::Constant, parameter.name, Shape::Integer));
        }
        for pin in &self.pins {
            add(plain(Class::Wire, &pin.name, pin.high.clone().map_or(Shape::Bit, Shape::Vector)));
        }
        walk(&self.items, &mut |item| match &item.kind {
            Kind::Declare(declaration) => drop(add(declaration.clone())),
            Kind::For(each) => drop(add(plain(Class::Variable, &each.variable, Shape::Integer))),
            Kind::Function(Function { result, arguments, .. }) => {
                arguments.iter().chain([result]).for_each(|it| drop(add(it.clone())));
            }
            _ => {}
        });
        all
    }
}
