//! Prints one VHDL-2008 entity.

mod expression;
mod helpers;

use std::collections::HashSet;

use super::layout::{Doc, Page, Row, join};
use super::naming::Names;
use super::order::by_dependency;
use super::tree::{
    Block, Class, Declaration, Expr, Function, GATE_PINS, Item, Kind, Loop, Module, Op, Parameter,
    Process, Shape, walk,
};
use expression::{Speller, Type};

const SETTLING: &str =
    "A gated clock comes some delta cycles late, so in simulation its data must wait.";

pub(super) fn print(module: &Module, names: &Names) -> String {
    let declarations = module.declarations();
    let printer = |speller| {
        let mut printer = Printer { module, names, speller, page: Page::new("--", 2) };
        printer.file();
        printer
    };
    // The first pass finds which helpers the second must declare.
    let first = printer(Speller::new(names, &declarations));
    printer(first.speller).page.finish()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Concurrent,
    Process,
    /// In a process on a gated clock.
    Gated,
    Function,
}

struct Printer<'a> {
    module: &'a Module,
    names: &'a Names,
    speller: Speller<'a>,
    page: Page,
}

impl<'a> Printer<'a> {
    fn file(&mut self) {
        let module = self.module;
        self.page.preamble(&module.comment, module.command.as_deref(), true);
        self.page.line("library ieee;");
        for package in self.speller.packages() {
            self.page.line(format!("use ieee.{package}.all;"));
        }
        self.page.blank();
        self.entity();
        self.page.blank();
        self.page.open(format!("architecture {} of {} is", self.names.spare("rtl"), module.name));
        helpers::declare(&mut self.page, self.names, &self.speller.helpers());
        self.component();
        self.declarations(&module.items);
        self.page.outdent();
        self.page.open("begin");
        self.items(&module.items, Place::Concurrent);
        self.page.close("end architecture;");
    }

    fn interface(&mut self, keyword: &str, mut rows: Vec<Row>) {
        if let Some(last) = rows.pop() {
            self.page.open(format!("{keyword} ("));
            rows.into_iter()
                .for_each(|row| self.page.row(Row { rest: join![row.rest, ";"], ..row }));
            self.page.row(last);
            self.page.close(");");
        }
    }

    fn entity(&mut self) {
        let module = self.module;
        self.page.open(format!("entity {} is", module.name));
        let generic = |Parameter { name, default, least, most }: &Parameter| {
            Row::new(
                [(*name).to_owned()],
                format!(" : integer range {least} to {most} := {default}"),
            )
        };
        self.interface("generic", module.parameters.iter().map(generic).collect());
        let ports = module.pins.iter().map(|pin| {
            let kind = match &pin.high {
                Some(high) => {
                    join!["std_logic_vector(", self.speller.in_generics(high), " downto 0)"]
                }
                None => "std_logic".into(),
            };
            let mode = if pin.is_input { " : in  " } else { " : out " };
            Row::new([pin.spelling.clone()], join![mode, kind]).with_note(&pin.meaning)
        });
        self.interface("port", ports.collect());
        self.page.close("end entity;");
    }

    /// The user's gate may be in another language, so it is bound by name.
    fn component(&mut self) {
        let Some((name, false)) = &self.module.gate else { return };
        self.page.open(format!("component {name} is"));
        let mode =
            |pin: &str| if pin == GATE_PINS[3] { " : out std_logic" } else { " : in  std_logic" };
        self.interface("port", GATE_PINS.map(|pin| Row::new([pin.to_owned()], mode(pin))).into());
        self.page.close("end component;");
        self.page.blank();
    }

    fn is_gated(&self, process: &Process) -> bool {
        let is_port = |name: &String| self.module.pins.iter().any(|pin| pin.name == *name);
        matches!(&process.clock, Some(Expr::Name(clock)) if !is_port(clock))
    }

    /// The signals that a gated process or a gate samples, each with its value.
    fn sampled(&self, kind: &'a Kind) -> Vec<(String, Shape, &'a Expr)> {
        let mut all = Vec::new();
        if let Kind::Process(process @ Process { reset: Some(reset), .. }) = kind {
            all.extend(self.settled_reset(process).map(|name| (name, Shape::Bit, reset)));
        }
        match kind {
            Kind::Gate(name, pins) => all.push((self.settled(name), Shape::Bit, &pins[1])),
            Kind::Process(process) if self.is_gated(process) => {
                walk(&process.body.items, &mut |item| {
                    if let Kind::Assign(Expr::Name(name), value) = &item.kind
                        && !self.speller.is_constant(value)
                    {
                        all.push((
                            self.settled(name),
                            self.speller.declared(name).shape.clone(),
                            value,
                        ));
                    }
                })
            }
            _ => {}
        }
        all
    }

    /// A reset that ends just after an edge must not end before the gated edge.
    fn settled_reset(&self, process: &Process) -> Option<String> {
        let Some(Expr::Name(clock)) = &process.clock else { return None };
        let name = format!("{}_reset", self.names.of(clock).trim_end_matches("_clk"));
        (self.is_gated(process) && process.reset.is_some()).then(|| self.names.spare(&name))
    }

    fn settled(&self, name: &str) -> String {
        self.names.spare(&format!("{}_input", self.names.of(name).trim_end_matches("_q")))
    }

    /// Constants and functions, and then signals.
    fn declarations(&mut self, items: &'a [Item]) {
        let is_fixed = |item: &Item| match &item.kind {
            Kind::Declare(declaration) => declaration.class == Class::Constant,
            kind => matches!(kind, Kind::Function(_)),
        };
        for item in by_dependency(items, is_fixed) {
            if item.starts_paragraph {
                self.page.blank();
            }
            self.page.comment(&item.comment);
            match &item.kind {
                Kind::Function(function) => self.function(function),
                Kind::Declare(constant) => self.declare("constant", constant, item),
                _ => {}
            }
        }
        self.page.blank();
        let mut attributes = HashSet::new();
        for item in items.iter().filter(|item| !is_fixed(item)) {
            if let Kind::Declare(signal) = &item.kind {
                self.declare("signal", signal, item);
                for (attribute, value) in &signal.attributes {
                    if attributes.insert(attribute) {
                        self.page.line(format!("attribute {attribute} : string;"));
                    }
                    let name = self.names.of(&signal.name);
                    self.page
                        .line(format!("attribute {attribute} of {name} : signal is \"{value}\";"));
                }
            }
            for (name, shape, _) in self.sampled(&item.kind) {
                let kind = self.speller.type_name(&shape);
                self.page.row(Row::new(["signal".to_owned(), name], format!(" : {kind};")));
            }
        }
    }

    fn declare(&mut self, keyword: &str, declaration: &Declaration, item: &Item) {
        let (name, mut kind) =
            (self.names.of(&declaration.name), self.speller.type_name(&declaration.shape));
        if let Some(last) = &declaration.last {
            // A range that runs down needs no arithmetic on the index in synthesis.
            let (array, last) =
                (self.names.spare(&format!("{name}_t")), self.speller.integer(last).flat());
            let words = vec![
                format!("type {array} is array ({last} downto 0) of").into(),
                join![kind, ";"],
            ];
            self.page.line(Doc::Fill(words));
            kind = array;
        }
        let cells = [keyword.to_owned(), name.to_owned()];
        let row = match declaration.value.as_ref().filter(|_| declaration.class == Class::Constant)
        {
            Some(value) => {
                let value = self.speller.operand_for(&Expr::Name(declaration.name.clone()), value);
                // A vector's type is long, so it does not line up with the integers.
                let kind = if declaration.shape == Shape::Integer {
                    vec![format!(": {kind}")]
                } else {
                    vec![":".into(), kind]
                };
                Row::new([&cells[..], &kind].concat(), join![" := ", value, ";"])
            }
            None => Row::new(cells, format!(" : {kind};")),
        };
        self.page.row(Row { note: item.note.clone(), ..row });
    }

    fn items(&mut self, items: &'a [Item], place: Place) {
        // A signal's comment stays with the logic, and so passes to the next statement.
        let mut comment: &[String] = &[];
        for item in items {
            if item.starts_paragraph {
                self.page.blank();
                comment = &[];
            }
            let is_elsewhere = match &item.kind {
                Kind::Declare(declaration) => {
                    declaration.class == Class::Constant || place == Place::Function
                }
                kind => matches!(kind, Kind::Function(_)),
            };
            if is_elsewhere {
                continue;
            } else if !item.comment.is_empty() {
                comment = &item.comment;
            }
            let assignment = match &item.kind {
                Kind::Declare(Declaration { value: None, .. }) => continue,
                Kind::Declare(Declaration { name, value: Some(value), .. }) => {
                    Some(self.assignment(&Expr::Name(name.clone()), value, place))
                }
                Kind::Assign(_, Expr::Op(Op::Choice, _))
                    if matches!(place, Place::Function | Place::Process) =>
                {
                    None
                }
                Kind::Assign(target, value) => {
                    Some(Row { note: item.note.clone(), ..self.assignment(target, value, place) })
                }
                _ => None,
            };
            let comment = std::mem::take(&mut comment);
            if let Some(row) = assignment {
                self.page.row(Row { comment: comment.to_vec(), ..row });
            } else {
                self.page.comment(comment);
                self.compound(&item.kind, place);
            }
        }
    }

    fn assignment(&self, target: &Expr, value: &Expr, place: Place) -> Row {
        let sign = if place == Place::Function { " := " } else { " <= " };
        let value = match target {
            Expr::Name(name) if place == Place::Gated && !self.speller.is_constant(value) => {
                self.settled(name).into()
            }
            _ => self.speller.value_for(target, value),
        };
        Row::new([self.speller.plain(target).flat()], join![sign, value, ";"])
    }

    fn compound(&mut self, kind: &'a Kind, place: Place) {
        let sampled = self.sampled(kind);
        if matches!(kind, Kind::Gate(..)) {
            self.page.comment(&[SETTLING.to_owned()]);
        }
        for (name, shape, value) in sampled {
            let value = self.speller.operand(value, Type::of(&shape));
            self.page.row(Row::new([name], join![" <= ", value, " after 1 ps;"]));
        }
        match kind {
            Kind::If(..) if place == Place::Concurrent => self.generate_if(kind),
            Kind::If(..) => {
                self.branches("if ", kind, place);
                self.page.close("end if;");
            }
            Kind::For(each) if place == Place::Concurrent => {
                let range = self.range(each).expect("a generate loop counts by one");
                let label = self.names.label(each.body.label.as_deref());
                self.generated(join![label, " : ", range], &each.body);
                self.page.close("end generate;");
            }
            Kind::Assign(target, value) => self.choices(target, value, place),
            Kind::For(each) => self.sequential_loop(each, place),
            Kind::Process(process) => self.process(process),
            Kind::Gate(name, pins) => self.gate(name, pins),
            _ => {}
        }
    }

    fn generated(&mut self, head: Doc, block: &'a Block) {
        self.page.open(join![head, " generate"]);
        if block
            .items
            .iter()
            .any(|it| it.kind.declares().is_some() || !self.sampled(&it.kind).is_empty())
        {
            self.declarations(&block.items);
            self.page.outdent();
            self.page.open("begin");
        }
        self.items(&block.items, Place::Concurrent);
    }

    fn generate_if(&mut self, mut kind: &'a Kind) {
        let mut start = None;
        while let Kind::If(condition, then, otherwise) = kind {
            let first = || format!("{} : if ", self.names.label(then.label.as_deref()));
            let head = join![
                start.replace("elsif ").map_or_else(first, String::from),
                self.speller.condition(condition)
            ];
            self.generated(head, then);
            match &otherwise.items[..] {
                [] => break,
                [next @ Item { kind: Kind::If(..), .. }] if otherwise.label.is_none() => {
                    kind = &next.kind
                }
                _ => {
                    self.page.outdent();
                    self.generated("else".into(), otherwise);
                    break;
                }
            }
            self.page.outdent();
        }
        self.page.close("end generate;");
    }

    /// Leaves the last branch open.
    fn branches(&mut self, start: &str, kind: &'a Kind, place: Place) {
        let Kind::If(condition, then, otherwise) = kind else { return };
        self.page.open(join![start, self.speller.condition(condition), " then"]);
        self.items(&then.items, place);
        if !otherwise.items.is_empty() {
            self.page.outdent();
        }
        match &otherwise.items[..] {
            [] => {}
            [next @ Item { kind: Kind::If(..), .. }] => self.branches("elsif ", &next.kind, place),
            items => {
                self.page.open("else");
                self.items(items, place);
            }
        }
    }

    /// Not every tool takes `when` in a sequential assignment.
    fn choices(&mut self, target: &Expr, mut value: &Expr, place: Place) {
        let mut start = "if ";
        while let Some((Op::Choice, [test, then, otherwise])) = value.parts() {
            self.page.open(join![start, self.speller.condition(test), " then"]);
            self.page.row(self.assignment(target, then, place));
            self.page.outdent();
            (start, value) = ("elsif ", otherwise);
        }
        self.page.open("else");
        self.page.row(self.assignment(target, value, place));
        self.page.close("end if;");
    }

    /// The head of a loop that counts by one to a plain limit.
    fn range(&self, each: &Loop) -> Option<Doc> {
        let variable = Expr::Name(each.variable.clone());
        let (op, [left, limit]) = each.condition.parts()? else { return None };
        let (step, direction, last) = match op {
            Op::Less => (1, " to ", limit.plus(-1)),
            Op::AtMost => (1, " to ", limit.clone()),
            Op::Greater => (-1, " downto ", limit.plus(1)),
            Op::AtLeast => (-1, " downto ", limit.clone()),
            _ => return None,
        };
        let [from, last] = [&each.from, &last].map(|bound| self.speller.integer(bound));
        let head = join!["for ", self.names.of(&each.variable), " in ", from, direction, last];
        (*left == variable && each.step == variable.plus(step)).then_some(head)
    }

    fn sequential_loop(&mut self, each: &'a Loop, place: Place) {
        let (variable, range) = (Expr::Name(each.variable.clone()), self.range(each));
        let is_counted = range.is_some();
        if !is_counted {
            self.page.row(self.assignment(&variable, &each.from, place));
        }
        let head =
            range.unwrap_or_else(|| join!["while ", self.speller.condition(&each.condition)]);
        self.page.open(join![head, " loop"]);
        self.items(&each.body.items, place);
        if !is_counted {
            self.page.row(self.assignment(&variable, &each.step, place));
        }
        self.page.close("end loop;");
    }

    fn process(&mut self, process: &'a Process) {
        let place = if self.is_gated(process) { Place::Gated } else { Place::Process };
        let mut wakers = Vec::new();
        for waker in process.clock.iter().chain(&process.reset) {
            waker.names(&mut |name| wakers.push(self.names.of(name).to_owned()));
        }
        let settled_reset = self.settled_reset(process);
        if let Some(name) = &settled_reset {
            wakers[1].clone_from(name);
        }
        let Some(clock) = wakers.first() else {
            self.page.open("process (all) begin");
            self.items(&process.body.items, place);
            return self.page.close("end process;");
        };
        self.page.open(format!("process ({}) begin", wakers.join(", ")));
        let clocked = match (&process.reset, &process.body.items[..]) {
            (Some(_), [Item { kind: Kind::If(condition, then, otherwise), .. }]) => {
                let test = settled_reset.map_or(self.speller.condition(condition), Doc::from);
                self.page.open(join!["if ", test, " then"]);
                self.items(&then.items, place);
                self.page.outdent();
                self.page.open(format!("elsif rising_edge({clock}) then"));
                &otherwise.items
            }
            _ => {
                self.page.open(format!("if rising_edge({clock}) then"));
                &process.body.items
            }
        };
        self.items(clocked, place);
        self.page.close("end if;");
        self.page.close("end process;");
    }

    fn gate(&mut self, name: &str, pins: &[Expr]) {
        let Some((gate, is_here)) = &self.module.gate else { return };
        let library = if *is_here { "entity work." } else { "" };
        self.page.open(format!("{} : {library}{gate}", self.names.of(name)));
        let mut nets: Vec<Doc> = pins.iter().map(|net| self.speller.plain(net)).collect();
        nets[1] = self.settled(name).into();
        let pins = GATE_PINS.iter().zip(nets).map(|(pin, net)| join![*pin, " => ", net]);
        self.page.line(join![Doc::call("port map ", pins), ";"]);
        self.page.outdent();
    }

    fn function(&mut self, Function { result, arguments, body }: &'a Function) {
        let typed = |it: &Declaration| {
            join![self.names.of(&it.name), " : ", self.speller.type_name(&it.shape)]
        };
        let list = Doc::Stack(Doc::separated(arguments.iter().map(typed), ";"));
        let kind = self.speller.type_name(&result.shape);
        let returned = format!("  return {} is", kind.split('(').next().unwrap_or_default());
        let name = format!("function {}(", self.names.of(&result.name));
        let head = join![name, list, ")"];
        match self.page.has_room(&join![head.clone(), &returned[1..]]) {
            true => self.page.open(join![head, &returned[1..]]),
            false => {
                self.page.line(head);
                self.page.open(returned);
            }
        }

        let mut counters = Vec::new();
        walk(&body.items, &mut |item| match &item.kind {
            Kind::Declare(local) => self.declare("variable", local, item),
            Kind::For(each) if self.range(each).is_none() => {
                counters.push(self.names.of(&each.variable))
            }
            _ => {}
        });
        counters.sort_unstable();
        counters.dedup();
        let outcome = self.names.spare("result");
        for (name, kind) in
            counters.into_iter().map(|name| (name, "integer")).chain([(&*outcome, &*kind)])
        {
            self.page
                .row(Row::new(["variable".to_owned(), name.to_owned()], format!(" : {kind};")));
        }
        self.page.outdent();
        self.page.open("begin");
        self.speller.result = Some((&result.name, outcome.clone()));
        self.items(&body.items, Place::Function);
        self.speller.result = None;
        self.page.line(format!("return {outcome};"));
        self.page.close("end function;");
        self.page.blank();
    }
}
