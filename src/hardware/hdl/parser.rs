//! Reads the subset of Verilog that the templates are held to. `docs/architecture.md` describes it.

use super::lexer::{Token, tokens};
use super::tree::{
    BINARY, Block, Class, Declaration, Expr, Function, GATE_PINS, Item, Kind, Loop, Op, Process,
    Shape, UNARY,
};

pub(super) fn items(source: &str) -> Vec<Item> {
    Parser { tokens: tokens(source), at: 0 }.items_until(None)
}

pub(super) fn expression(source: &str) -> Expr {
    Parser { tokens: tokens(source), at: 0 }.expression()
}

struct Parser<'a> {
    tokens: Vec<(Token<'a>, &'a str)>,
    at: usize,
}

impl<'a> Parser<'a> {
    /// The place of the next token that is code.
    fn ahead(&self) -> Option<usize> {
        let is_code = |token: &Token<'_>| {
            !matches!(token, Token::Comment(_) | Token::Note(_) | Token::BlankLine)
        };
        (self.at..self.tokens.len()).find(|&at| is_code(&self.tokens[at].0))
    }

    fn sees(&self, text: &str) -> bool {
        let token = self.ahead().map(|at| &self.tokens[at].0);
        matches!(token, Some(Token::Word(it) | Token::Symbol(it)) if *it == text)
    }

    fn fail(&self, wanted: &str) -> ! {
        let line = self.ahead().map_or("its end", |at| self.tokens[at].1);
        panic!("a template strays from the subset: expected {wanted} at `{line}`")
    }

    fn take<T>(&mut self, wanted: &str, read: impl Fn(&Token<'a>) -> Option<T>) -> T {
        let found = self.ahead().and_then(|at| Some((at, read(&self.tokens[at].0)?)));
        let (at, value) = found.unwrap_or_else(|| self.fail(wanted));
        self.at = at + 1;
        value
    }

    fn accept(&mut self, text: &str) -> bool {
        self.sees(text) && self.take(text, |_| Some(true))
    }

    /// Each of the words in `texts`, in turn.
    fn expect(&mut self, texts: &str) {
        for text in texts.split(' ') {
            if !self.accept(text) {
                self.fail(&format!("`{text}`"));
            }
        }
    }

    fn name(&mut self) -> String {
        self.take("a name", |token| match token {
            Token::Word(word) => Some((*word).to_owned()),
            _ => None,
        })
    }

    fn expression_before(&mut self, texts: &str) -> Expr {
        let expression = self.expression();
        self.expect(texts);
        expression
    }

    fn list<T>(&mut self, end: &str, mut member: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut members = vec![member(self)];
        while self.accept(",") {
            members.push(member(self));
        }
        self.expect(end);
        members
    }

    fn items_until(&mut self, end: Option<&str>) -> Vec<Item> {
        let mut items = Vec::new();
        while !end.map_or(self.ahead().is_none(), |end| self.accept(end)) {
            items.push(self.item());
        }
        items
    }

    fn item(&mut self) -> Item {
        let (mut starts_paragraph, mut comment) = (false, Vec::new());
        for (token, _) in &self.tokens[self.at..self.ahead().unwrap_or(self.at)] {
            match token {
                Token::Comment(text) => comment.push((*text).to_owned()),
                Token::BlankLine if comment.is_empty() => starts_paragraph = true,
                _ => {}
            }
        }
        let kind = self.kind();
        let note = match self.tokens.get(self.at) {
            Some((Token::Note(text), _)) if kind.blocks().is_empty() => Some((*text).to_owned()),
            _ => None,
        };
        Item { starts_paragraph, comment, note, kind }
    }

    fn kind(&mut self) -> Kind {
        if ["(", "localparam", "wire", "reg"].iter().any(|word| self.sees(word)) {
            Kind::Declare(self.declaration())
        } else if self.sees("begin") {
            Kind::Group(self.block())
        } else if self.accept("let") {
            let name = self.name();
            self.expect("=");
            Kind::Let(name, self.expression_before(";"))
        } else if self.accept("if") {
            self.expect("(");
            let (condition, then) = (self.expression_before(")"), self.block());
            let otherwise = if self.accept("else") { self.block() } else { Block::default() };
            Kind::If(condition, then, otherwise)
        } else if self.accept("for") {
            Kind::For(self.each())
        } else if self.accept("always") {
            Kind::Process(self.process())
        } else if self.accept("function") {
            Kind::Function(self.function())
        } else if self.accept("clock_gate") {
            self.gate()
        } else {
            self.accept("assign");
            let target = self.operand();
            if !self.accept("<=") {
                self.expect("=");
            }
            Kind::Assign(target, self.expression_before(";"))
        }
    }

    fn block(&mut self) -> Block {
        if !self.accept("begin") {
            return Block { label: None, items: vec![self.item()] };
        }
        let label = self.accept(":").then(|| self.name());
        Block { label, items: self.items_until(Some("end")) }
    }

    /// A range, `integer` or neither, and then a name.
    fn typed_name(&mut self, class: Class) -> Declaration {
        let shape = if self.accept("[") {
            let high = self.expression_before(":");
            self.zero("]");
            Shape::Vector(high)
        } else if self.accept("integer") || class == Class::Constant {
            Shape::Integer
        } else {
            Shape::Bit
        };
        Declaration::new(class, self.name(), shape)
    }

    fn zero(&mut self, then: &str) {
        self.take("0", |token| (*token == Token::Number(Expr::Integer(0))).then_some(()));
        self.expect(then);
    }

    fn declaration(&mut self) -> Declaration {
        let mut attributes = Vec::new();
        if self.accept("(") {
            self.expect("*");
            attributes = self.list("* )", |parser| {
                let name = parser.name();
                parser.expect("=");
                parser.take("a string", |token| match token {
                    Token::Text(text) => Some((name.clone(), (*text).to_owned())),
                    _ => None,
                })
            });
        }
        let class = match self.name().as_str() {
            "localparam" => Class::Constant,
            "wire" => Class::Wire,
            _ => Class::Variable,
        };
        let mut declaration = Declaration { attributes, ..self.typed_name(class) };
        if self.accept("[") {
            self.zero(":");
            declaration.last = Some(self.expression_before("]"));
        }
        declaration.value = self.accept("=").then(|| self.expression());
        self.expect(";");
        declaration
    }

    fn each(&mut self) -> Loop {
        self.expect("(");
        if !self.accept("genvar") {
            self.expect("int");
        }
        let variable = self.name();
        self.expect("=");
        let (from, condition) = (self.expression_before(";"), self.expression_before(";"));
        self.expect(&variable);
        let step = if self.accept("=") {
            self.expression()
        } else if self.accept("--") {
            Expr::Name(variable.clone()).plus(-1)
        } else {
            self.expect("++");
            Expr::Name(variable.clone()).plus(1)
        };
        self.expect(")");
        Loop { variable, from, condition, step, body: self.block() }
    }

    fn process(&mut self) -> Process {
        self.expect("@");
        if self.accept("*") {
            return Process { clock: None, reset: None, body: self.block() };
        }
        self.expect("( posedge");
        let clock = Some(self.operand());
        let reset = self.accept("or").then(|| {
            self.expect("posedge");
            self.operand()
        });
        self.expect(")");
        Process { clock, reset, body: self.block() }
    }

    fn function(&mut self) -> Function {
        let result = self.typed_name(Class::Variable);
        self.expect("(");
        let arguments = self.list(") ;", |parser| {
            parser.expect("input");
            parser.typed_name(Class::Variable)
        });
        let body = Block { label: None, items: self.items_until(Some("endfunction")) };
        Function { result, arguments, body }
    }

    fn gate(&mut self) -> Kind {
        let (name, mut pins) = (self.name(), GATE_PINS.iter());
        self.expect("(");
        let connect = |parser: &mut Self| {
            parser.expect(&format!(". {} (", pins.next().unwrap_or(&")")));
            parser.expression_before(")")
        };
        Kind::Gate(name, self.list(") ;", connect))
    }

    fn expression(&mut self) -> Expr {
        let condition = self.binary(0);
        if !self.accept("?") {
            return condition;
        }
        Expr::op(Op::Choice, [condition, self.expression_before(":"), self.expression()])
    }

    /// As far as the first operator that binds no tighter than `floor`.
    fn binary(&mut self, floor: u8) -> Expr {
        let mut left = self.operand();
        while let Some(&(_, op, binding)) =
            BINARY.iter().find(|row| row.2 > floor && self.accept(row.0))
        {
            left = Expr::op(op, [left, self.binary(binding)]);
        }
        left
    }

    fn operand(&mut self) -> Expr {
        if let Some(&(_, op)) = UNARY.iter().find(|row| self.accept(row.0)) {
            return Expr::op(op, [self.operand()]);
        } else if self.accept("(") {
            return self.expression_before(")");
        } else if self.accept("{") {
            return self.braces();
        } else if self.accept("$clog2") {
            return Expr::op(Op::Clog2, [self.operand()]);
        }
        let mut operand = self.take("an operand", |token| match token {
            Token::Word(name) => Some(Expr::Name((*name).to_owned())),
            Token::Number(number) => Some(number.clone()),
            _ => None,
        });
        if self.accept("'(") {
            return Expr::op(Op::Cast, [operand, self.expression_before(")")]);
        } else if let Expr::Name(name) = &operand
            && self.accept("(")
        {
            return Expr::Call(name.clone(), self.list(")", Self::expression));
        }
        while self.accept("[") {
            let mut operands = vec![operand, self.expression()];
            let op = [(":", Op::Range), ("+:", Op::Slice)].into_iter().find(|it| self.accept(it.0));
            operands.extend(op.map(|_| self.expression()));
            self.expect("]");
            operand = Expr::Op(op.map_or(Op::Index, |it| it.1), operands);
        }
        operand
    }

    fn braces(&mut self) -> Expr {
        let first = self.expression();
        if self.accept("{") {
            return Expr::op(Op::Repeat, [first, self.expression_before("} }")]);
        }
        self.expect(",");
        Expr::op(Op::Concat, [vec![first], self.list("}", Self::expression)].concat())
    }
}
