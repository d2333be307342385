//! Prints Verilog-2005, or SystemVerilog in the manner of the lowRISC guide.

mod expression;

use super::layout::{Doc, Page, Row, join};
use super::naming::Names;
use super::tree::{
    Block, Class, Declaration, Expr, Function, GATE_PINS, Item, Kind, Loop, Module, Op, Parameter,
    Pin, Process, Shape, walk,
};
use expression::Speller;

pub(super) fn print(module: &Module, names: &Names, is_sv: bool) -> String {
    let page = Page::new("//", if is_sv { 2 } else { 4 });
    let speller = Speller { names, is_sv };
    let mut printer = Printer { module, names, speller, is_sv, page, genvars: Vec::new() };
    printer.module();
    printer.page.finish()
}

/// Where an item stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Module,
    /// In an outermost generate `if`.
    Branch,
    Generate,
    Clocked,
    /// In a function or a latch.
    Procedure,
}

struct Printer<'a> {
    module: &'a Module,
    names: &'a Names,
    speller: Speller<'a>,
    is_sv: bool,
    page: Page,
    /// Those that the module itself declares.
    genvars: Vec<&'a str>,
}

impl<'a> Printer<'a> {
    fn module(&mut self) {
        let module = self.module;
        self.page.preamble(&module.comment, module.command.as_deref(), self.is_sv);
        if let Some(timescale) = &module.timescale {
            self.page.line(format!("`timescale {timescale}"));
            self.page.blank();
        }
        if !self.is_sv {
            self.page.line("`default_nettype none");
            self.page.blank();
        }
        let sizes = &module.items[..self.port_sizes()];
        match (&module.parameters[..], self.is_sv) {
            ([], _) => self.page.open(format!("module {} (", module.name)),
            (parameters, _) => self.parameters(parameters, if self.is_sv { sizes } else { &[] }),
        }
        // Verilog-2005 has no constants in a module's head, so ports that follow them come later.
        if self.is_sv || module.parameters.is_empty() {
            self.pins(",", "");
            self.page.outdent();
            self.page.open(");");
        } else {
            let names = module.pins.iter().map(|pin| Doc::from(&pin.spelling));
            self.page.line(Doc::Fill(Doc::separated(names, ",")));
            self.page.outdent();
            self.page.open(");");
            self.items(sizes, Place::Module);
            self.page.blank();
            self.pins(";", ";");
        }
        self.page.blank();
        self.check_ranges();
        self.items(&module.items[sizes.len()..], Place::Module);
        self.page.close("endmodule");
        if !self.is_sv {
            self.page.blank();
            self.page.line("`default_nettype wire");
        }
    }

    /// How many of the opening constants must come before the ports.
    fn port_sizes(&self) -> usize {
        let mut count = 0;
        for high in self.module.pins.iter().flat_map(|pin| &pin.high) {
            high.names(&mut |name| {
                let is_it = |item: &Item| item.kind.declares().is_some_and(|it| it == name);
                count = count.max(self.module.items.iter().position(is_it).map_or(0, |at| at + 1));
            });
        }
        count
    }

    fn parameters(&mut self, parameters: &[Parameter], sizes: &[Item]) {
        self.page.open(format!("module {} #(", self.module.name));
        let kind = if self.is_sv { "int" } else { "" };
        let mut rows = Vec::new();
        for Parameter { name, default, least, most } in parameters {
            let row =
                Row::new(["parameter", kind, name].map(String::from), format!(" = {default}"));
            rows.push(row.with_note(&format!("{least} to {most}")));
        }
        for item in sizes {
            if let Kind::Declare(Declaration { name, value: Some(value), .. }) = &item.kind {
                let cells = ["localparam", kind, self.names.of(name)].map(String::from);
                rows.push(Row::new(cells, join![" = ", self.speller.spell(value)]));
            }
        }
        let last = rows.len() - 1;
        for (at, row) in rows.into_iter().enumerate() {
            self.page.row(Row { rest: join![row.rest, if at < last { "," } else { "" }], ..row });
        }
        self.page.outdent();
        self.page.open(") (");
    }

    fn pins(&mut self, between: &str, end: &str) {
        for (at, Pin { spelling, is_input, high, meaning, .. }) in
            self.module.pins.iter().enumerate()
        {
            let cells = [
                if *is_input { "input " } else { "output" }.to_owned(),
                if self.is_sv { "logic" } else { "wire" }.to_owned(),
                high.as_ref().map(|high| self.speller.range(high)).unwrap_or_default(),
                spelling.clone(),
            ];
            let mark = if at + 1 < self.module.pins.len() { between } else { end };
            self.page.row(Row::new(cells, mark).with_note(meaning));
        }
    }

    fn check_ranges(&mut self) {
        if self.module.parameters.is_empty() {
            return;
        }
        let why =
            "Not every tool has `$error`, so a bad value asks for a module that does not exist.";
        self.page.comment(&[why.to_owned()]);
        self.region(true, true);
        for Parameter { name, least, most, .. } in &self.module.parameters {
            let label = self.names.label(Some(&format!("bad_{}", name.to_lowercase())));
            self.page.open(format!("if ({name} < {least} || {name} > {most}) begin : {label}"));
            self.page.line(format!(
                "{name}_must_be_from_{least}_to_{most} {} ();",
                self.names.spare("stop")
            ));
            self.page.close("end");
        }
        self.region(true, false);
        self.page.blank();
    }

    /// Opens or closes a generate region, which only Verilog-2005 wants.
    fn region(&mut self, is_wanted: bool, opens: bool) {
        match opens {
            _ if self.is_sv || !is_wanted => {}
            true => self.page.open("generate"),
            false => self.page.close("endgenerate"),
        }
    }

    fn items(&mut self, items: &'a [Item], place: Place) {
        let is_block = |item: &Item| matches!(item.kind, Kind::If(..) | Kind::For(_));
        let mut genvars = self.genvars(items, place);
        let is_simple =
            |item: &Item| item.kind.blocks().is_empty() && !matches!(item.kind, Kind::Gate(..));
        let runs = items.chunk_by(|a, b| {
            (is_simple(a) && is_simple(b) && !b.starts_paragraph)
                || (place == Place::Module && is_block(a) && is_block(b))
        });
        for run in runs {
            if run[0].starts_paragraph {
                self.page.blank();
            }
            if is_simple(&run[0]) {
                self.paragraph(run, place);
                continue;
            }
            if is_block(&run[0]) && !genvars.is_empty() {
                self.page.line(format!("genvar {};", std::mem::take(&mut genvars).join(", ")));
                self.page.blank();
            }
            self.page.comment(&run[0].comment);
            let is_region = place == Place::Module && is_block(&run[0]);
            self.region(is_region, true);
            for (at, item) in run.iter().enumerate() {
                if at > 0 {
                    self.page.blank();
                    self.page.comment(&item.comment);
                }
                self.compound(&item.kind, place);
            }
            self.region(is_region, false);
        }
    }

    /// Those that Verilog-2005 must declare here. A branch has its own, or lint finds them unused.
    fn genvars(&mut self, items: &'a [Item], place: Place) -> Vec<&'a str> {
        fn gather<'a>(items: &'a [Item], enters_if: bool, found: &mut Vec<&'a str>) {
            for item in items {
                match &item.kind {
                    Kind::For(each) => found.push(&each.variable),
                    Kind::If(..) if enters_if => {}
                    _ => continue,
                }
                item.kind.blocks().into_iter().for_each(|block| gather(&block.items, true, found));
            }
        }
        let mut found = Vec::new();
        if !self.is_sv && matches!(place, Place::Module | Place::Branch) {
            gather(items, place == Place::Branch, &mut found);
        }
        let mut names = self.distinct(found);
        names.retain(|name| !self.genvars.contains(name));
        if place == Place::Module {
            self.genvars.extend(&names);
        }
        names
    }

    fn distinct(&self, names: Vec<&'a str>) -> Vec<&'a str> {
        let mut spellings = Vec::new();
        for spelling in names.into_iter().map(|name| self.names.of(name)) {
            if !spellings.contains(&spelling) {
                spellings.push(spelling);
            }
        }
        spellings
    }

    /// Declarations and assignments. SystemVerilog parts a wire from its value.
    fn paragraph(&mut self, items: &[Item], place: Place) {
        let (mut rows, mut drivers) = (Vec::new(), Vec::new());
        let comment = items[0].comment.clone();
        for (at, item) in items.iter().enumerate() {
            let told = |row: Row| Row {
                comment: if at == 0 { Vec::new() } else { item.comment.clone() },
                note: item.note.clone(),
                ..row
            };
            match &item.kind {
                Kind::Declare(it @ Declaration { class: Class::Wire, value: Some(value), .. })
                    if self.is_sv =>
                {
                    rows.push(Row { note: item.note.clone(), ..self.declaration(it, None) });
                    let driver = self.assignment(&Expr::Name(it.name.clone()), value, place);
                    drivers.push(Row { note: None, ..told(driver) });
                }
                Kind::Declare(it) if !it.attributes.is_empty() => {
                    let each =
                        it.attributes.iter().map(|(name, value)| format!("{name} = \"{value}\""));
                    rows.push(told(Row::new(
                        [],
                        format!("(* {} *)", each.collect::<Vec<_>>().join(", ")),
                    )));
                    rows.push(self.declaration(it, None));
                }
                Kind::Declare(it) => rows.push(told(self.declaration(it, it.value.as_ref()))),
                Kind::Assign(target, value) => {
                    let row = told(self.assignment(target, value, place));
                    if self.is_sv { &mut drivers } else { &mut rows }.push(row);
                }
                _ => {}
            }
        }
        self.page.comment(&comment);
        rows.into_iter().chain(drivers).for_each(|row| self.page.row(row));
    }

    /// The words of a type, and its range.
    fn type_of(&self, shape: &Shape) -> (&'static str, String) {
        let logic = if self.is_sv { "logic" } else { "" };
        match shape {
            Shape::Integer => (if self.is_sv { "int" } else { "integer" }, String::new()),
            Shape::Bit => (logic, String::new()),
            Shape::Vector(high) => (logic, self.speller.range(high)),
        }
    }

    fn declaration(&self, declaration: &Declaration, value: Option<&Expr>) -> Row {
        let (kind, range) = self.type_of(&declaration.shape);
        let keyword = match declaration.class {
            Class::Constant if self.is_sv => format!("localparam {kind}"),
            Class::Constant => "localparam".to_owned(),
            _ if self.is_sv => kind.to_owned(),
            Class::Wire => "wire".to_owned(),
            Class::Variable if declaration.shape == Shape::Integer => kind.to_owned(),
            Class::Variable => "reg".to_owned(),
        };
        let words = declaration.last.as_ref().map(|last| match self.is_sv {
            true => format!(" [{}]", self.speller.tight(&last.plus(1))),
            false => format!(" [0:{}]", self.speller.tight(last)),
        });
        let name = format!("{}{}", self.names.of(&declaration.name), words.unwrap_or_default());
        let rest = value.map_or(";".into(), |value| join![" = ", self.speller.value(value), ";"]);
        match declaration.shape {
            Shape::Integer => Row::new([keyword, name], rest),
            _ => Row::new([keyword, range, name], rest),
        }
    }

    fn assignment(&self, target: &Expr, value: &Expr, place: Place) -> Row {
        let (keyword, sign) = match place {
            Place::Clocked => ("", " <= "),
            Place::Procedure => ("", " = "),
            _ => ("assign ", " = "),
        };
        let target = format!("{keyword}{}", self.speller.spell(target).flat());
        Row::new([target], join![sign, self.speller.value(value), ";"])
    }

    fn compound(&mut self, kind: &'a Kind, place: Place) {
        let generates = !matches!(place, Place::Clocked | Place::Procedure);
        match kind {
            Kind::If(..) => {
                let inner = if place == Place::Module { Place::Branch } else { place };
                self.branches(kind, if place == Place::Branch { Place::Generate } else { inner });
            }
            Kind::For(each) => {
                let head = self.loop_head(each, generates);
                self.body(head, &each.body, if generates { Place::Generate } else { place });
                self.page.close("end");
            }
            Kind::Process(process) => self.process(process),
            Kind::Function(function) => self.function(function),
            Kind::Gate(name, pins) => {
                let gate = self.module.gate.as_ref().map_or("", |gate| &gate.0);
                self.page.open(format!("{gate} {} (", self.names.of(name)));
                let pins = GATE_PINS.iter().zip(pins);
                let pins =
                    pins.map(|(pin, net)| join![format!(".{pin}("), self.speller.spell(net), ")"]);
                Doc::separated(pins, ",").into_iter().for_each(|pin| self.page.line(pin));
                self.page.close(");");
            }
            _ => {}
        }
    }

    /// Leaves the block open.
    fn body(&mut self, head: Doc, block: &'a Block, place: Place) {
        let label = match place {
            Place::Clocked | Place::Procedure => String::new(),
            _ => format!(" : {}", self.names.label(block.label.as_deref())),
        };
        self.page.open(join![head, " begin", label]);
        self.items(&block.items, place);
    }

    fn branches(&mut self, mut kind: &'a Kind, place: Place) {
        let mut start = "";
        while let Kind::If(condition, then, otherwise) = kind {
            self.body(join![start, "if (", self.speller.spell(condition), ")"], then, place);
            start = "end else ";
            match &otherwise.items[..] {
                [] => break,
                [next @ Item { kind: Kind::If(..), .. }] if otherwise.label.is_none() => {
                    self.page.outdent();
                    kind = &next.kind;
                }
                _ => {
                    self.page.outdent();
                    self.body("end else".into(), otherwise, place);
                    break;
                }
            }
        }
        self.page.close("end");
    }

    fn loop_head(&self, each: &Loop, generates: bool) -> Doc {
        let (variable, name) = (Expr::Name(each.variable.clone()), self.names.of(&each.variable));
        let step = match &each.step {
            step if self.is_sv && *step == variable.plus(1) => join![name, "++"],
            step if self.is_sv && *step == variable.plus(-1) => join![name, "--"],
            step => join![name, " = ", self.speller.spell(step)],
        };
        let kind = if !self.is_sv {
            ""
        } else if generates {
            "genvar "
        } else {
            "int "
        };
        let from = join![kind, name, " = ", self.speller.spell(&each.from)];
        let parts = Doc::separated([from, self.speller.spell(&each.condition), step], ";");
        join!["for (", Doc::Fill(parts), ")"]
    }

    fn process(&mut self, Process { clock, reset, body }: &'a Process) {
        let Some(clock) = clock else { return self.latch(body) };
        let edge = |signal: &Expr| match signal.parts() {
            Some((Op::Not, [low])) => format!("negedge {}", self.speller.tight(low)),
            _ => format!("posedge {}", self.speller.tight(signal)),
        };
        let edges: Vec<String> = [clock].into_iter().chain(reset).map(edge).collect();
        let keyword = if self.is_sv { "always_ff" } else { "always" };
        self.body(format!("{keyword} @({})", edges.join(" or ")).into(), body, Place::Clocked);
        self.page.close("end");
    }

    /// Verilog-2005 has no word for a latch that is meant, but lint takes an empty default for one.
    fn latch(&mut self, body: &'a Block) {
        match &body.items[..] {
            [Item { kind: Kind::If(is_open, then, _), .. }] if !self.is_sv => {
                self.page.open("always @* begin");
                self.page.open(join!["case (", self.speller.spell(is_open), ")"]);
                self.body("1'b1:".into(), then, Place::Procedure);
                self.page.close("end");
                self.page.line("default: ;");
                self.page.close("endcase");
            }
            _ => self.body("always_latch".into(), body, Place::Procedure),
        }
        self.page.close("end");
    }

    fn function(&mut self, Function { result, arguments, body }: &'a Function) {
        let typed = |declaration: &Declaration| {
            let (kind, range) = self.type_of(&declaration.shape);
            let words = [kind, &range, self.names.of(&declaration.name)];
            words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
        };
        let arguments =
            arguments.iter().map(|argument| format!("input {}", typed(argument)).into());
        let name = format!("function automatic {}", typed(result));
        let arguments: Vec<Doc> = arguments.collect();
        let head = join![Doc::call(&name, arguments.clone()), ";"];
        if self.page.has_room(&head) {
            self.page.open(head);
        } else {
            self.page.open(name + "(");
            Doc::separated(arguments, ",")
                .into_iter()
                .for_each(|argument| self.page.line(argument));
            self.page.outdent();
            self.page.open(");");
        }

        let mut counters = Vec::new();
        walk(&body.items, &mut |item| match &item.kind {
            Kind::For(each) if !self.is_sv => counters.push(each.variable.as_str()),
            _ => {}
        });
        let locals = body.items.iter().take_while(|item| item.kind.declares().is_some()).count();
        // Verilator warns if a function's own variable has the name of a port of the user's top
        // module, but not if that of a block has.
        let has_block = locals > 0 || !counters.is_empty() || (!self.is_sv && body.items.len() > 1);
        if has_block {
            self.page.open(format!("begin : {}", self.names.spare("body")));
            self.items(&body.items[..locals], Place::Procedure);
            if !counters.is_empty() {
                self.page.line(format!("integer {};", self.distinct(counters).join(", ")));
            }
        }
        self.items(&body.items[locals..], Place::Procedure);
        if has_block {
            self.page.close("end");
        }
        self.page.close("endfunction");
    }
}
