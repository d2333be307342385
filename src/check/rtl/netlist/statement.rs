//! The statements of the subset. Any other is refused, unless it changes nothing.

use super::doubt::{Cause, Subset};
use super::graph::Bit;
use super::hierarchy::{Cell, Kind};
use super::run::{Key, Run, Source};
use super::tree::Item;
use super::words::{Word, resized};
use crate::check::rtl::scan::{Scanner, Token};

/// The steps that a loop may take: in all, and after which it depends on the inputs whether it goes on.
const MAX_TURNS: usize = 1 << 22;
const MAX_OPEN_TURNS: usize = 300;

/// Which digits of a case's item match anything.
type Wildcards = &'static [Cause];
pub(super) const X_AND_Z: Wildcards = &[Cause::WrittenX, Cause::WrittenZ];

impl<'a> Run<'a> {
    /// The whole process.
    pub fn body(&mut self) -> Subset<()> {
        let item = self.process.item;
        match self.process.kind {
            Kind::Pin { port, index, count } => self.pin(item, port, index, count),
            Kind::Other => self.refuse(
                item,
                format!(
                    "this ({}) drives a signal, and is not in the subset. Use `assign`, `always` \
                     and instances of modules",
                    item.kind.to_lowercase()
                ),
            ),
            _ if item.kind == "ASSIGNW" => self.assignment(item),
            _ => self.statements(item.list(2)),
        }
    }

    fn pin(&mut self, pin: &'a Item, port: usize, index: usize, count: usize) -> Subset<()> {
        let (inner, outer) = (self.hierarchy.variables[port].item, &pin.children[0]);
        let bits = inner.shape.bits;
        let cells = (0..bits).map(|bit| Cell { variable: port, bit });
        let is_part = count > 1 && outer.shape.bits == count * bits;
        let part = if is_part { index * bits..(index + 1) * bits } else { 0..outer.shape.bits };
        self.check_directions(outer, inner)?;
        if inner.has("OUTPUT") {
            let value = cells.map(|cell| self.get(Key::Now(cell))).collect();
            let value = resized(value, part.len(), inner.shape.is_signed);
            return self.assign(outer, part.start, &value, true);
        }
        if !inner.has("INPUT") {
            return self.refuse(pin, "this port is no input or output. Make it one or the other");
        }
        let value = resized(self.value(outer)?[part].to_vec(), bits, outer.shape.is_signed);
        cells.zip(value).for_each(|(cell, value)| self.set(Key::Now(cell), value));
        Ok(())
    }

    /// Tools differ on which elements meet, if one array counts up and the other down.
    fn check_directions(&self, from: &Item, to: &Item) -> Subset<()> {
        let falls = |&(left, right): &(i64, i64)| left > right;
        let mut pairs = from.shape.dimensions.iter().zip(&to.shape.dimensions);
        match pairs.all(|(from, to)| falls(from) == falls(to)) {
            true => Ok(()),
            false => {
                self.refuse(from, "these arrays run in opposite directions. Declare them alike")
            }
        }
    }

    pub fn statements(&mut self, list: &'a [Item]) -> Subset<()> {
        for (at, statement) in list.iter().enumerate() {
            self.statement(statement)?;
            if self.is_leaving() != Bit::ZERO {
                return self.unless_leaving(|run| run.statements(&list[at + 1..]));
            }
        }
        Ok(())
    }

    fn is_leaving(&mut self) -> Bit {
        let flags: Word =
            self.open_blocks.clone().into_iter().map(|it| self.get(Key::IsLeft(it))).collect();
        self.graph().any(&flags)
    }

    fn unless_leaving(&mut self, rest: impl FnOnce(&mut Self) -> Subset<()>) -> Subset<()> {
        let is_leaving = self.is_leaving();
        let go_on = |run: &mut Self| {
            run.open_blocks.clone().into_iter().for_each(|it| run.set(Key::IsLeft(it), Bit::ZERO));
            rest(run)
        };
        self.branch(is_leaving, |_| Ok(()), go_on)
    }

    fn leavable(&mut self, block: &Item, body: impl FnOnce(&mut Self) -> Subset<()>) -> Subset<()> {
        self.open_blocks.push(block.address);
        body(self)?;
        self.open_blocks.pop();
        self.frame().remove(&Key::IsLeft(block.address));
        Ok(())
    }

    fn statement(&mut self, item: &'a Item) -> Subset<()> {
        match (item.kind.as_str(), &item.children[..]) {
            ("ASSIGN", _) if self.is_static_initialiser(item) => Ok(()),
            ("ASSIGN" | "ASSIGNDLY", _) => self.assignment(item),
            ("ASSIGNW", _) if self.process.kind == Kind::Continuous => self.assignment(item),
            ("BEGIN" | "STMTEXPR" | "INITIALAUTOMATICSTMT", list) => self.statements(list),
            ("INITIALSTATICSTMT", [only]) if self.is_constant(only) => self.assignment(only),
            ("INITIALSTATICSTMT" | "JUMPLABEL", _) => Ok(()),
            ("VAR", _) => {
                if item.has("[VAUTOM]") && !item.has("PORT") && !item.is_parameter() {
                    self.forget(item);
                }
                Ok(())
            }
            ("IF", [condition, ..]) => {
                let condition = self.truth(condition)?;
                let arm = |slot| move |run: &mut Self| run.statements(item.list(slot));
                self.branch(condition, arm(2), arm(3))
            }
            ("CASE", [subject, ..]) => {
                let (value, wildcards) = (self.value(subject)?, self.wildcards(item)?);
                self.case_items(item, item.list(2), &value, wildcards)
            }
            ("JUMPBLOCK", list) => self.leavable(item, |run| run.statements(list)),
            ("WHILE" | "LOOP", _) => self.leavable(item, |run| run.turns(item, 0, 0)),
            ("JUMPGO", _) if self.open_blocks.contains(&item.link) => {
                self.set(Key::IsLeft(item.link), Bit::ONE);
                Ok(())
            }
            ("LOOPTEST", [condition]) => {
                let ends = !self.truth(condition)?;
                self.set(Key::IsLeft(item.link), ends);
                Ok(())
            }
            ("TASKREF" | "FUNCREF", _) => self.call(item).map(drop),
            _ => self.skip(item),
        }
    }

    /// Messages and assertions change nothing.
    pub fn skip(&self, item: &Item) -> Subset<()> {
        if self.hierarchy.mentions(item, self.instance).is_untimely {
            return self.refuse(
                item,
                "this waits, forks or forces, which hardware cannot. Remove it; `<= #1` may stay",
            );
        }
        let mut has_effect = false;
        item.visit(&mut |inner| {
            has_effect |= inner.kind == "JUMPGO" || (inner.has("[LV]") && inner.shape.bits > 0);
        });
        let writes = self.hierarchy.mentions(item, self.instance).writes;
        let is_vector = |&variable: &usize| self.hierarchy.variables[variable].item.shape.bits > 0;
        if has_effect || writes.keys().any(is_vector) {
            let kind = item.kind.to_lowercase();
            return self
                .refuse(item, format!("this ({kind}) is not in the subset. Write assignments"));
        }
        Ok(())
    }

    /// Older trees show `reg a = 0;` in a block or a function as if it ran every time.
    fn is_static_initialiser(&self, item: &Item) -> bool {
        let Some(target) = item.list(2).first().filter(|it| it.is_at(item)) else { return false };
        let &[variable] = &self.hierarchy.meanings(target, self.instance)[..] else { return false };
        let (variable, parsed) = (&self.hierarchy.variables[variable], self.hierarchy.parsed);
        let is_static = match self.open_routines.last() {
            Some(routine) if variable.is_local => !parsed.is_automatic(routine),
            _ => variable.item.has("[VSTATIC]") && self.process.kind != Kind::Initial,
        };
        is_static
            && variable.item.has("VAR")
            && !variable.item.has("[FUNCRTN]")
            && !self.is_constant(item)
    }

    /// Whether `initialiser` gives its variable a constant, and nothing else writes that.
    fn is_constant(&self, initialiser: &Item) -> bool {
        let scope = self.open_routines.last().copied().unwrap_or(self.process.item);
        let (target, mut writes, mut reads) = (initialiser.list(2).first(), 0, 0);
        scope.visit(&mut |it| {
            writes += usize::from(it.has("[LV]") && target.is_some_and(|to| to.link == it.link));
        });
        initialiser.visit(&mut |it| {
            let meanings = self.hierarchy.meanings(it, self.instance);
            let varies = |&at: &usize| !self.hierarchy.variables[at].item.is_parameter();
            reads += usize::from(it.has("[RV]") && meanings.iter().any(varies));
        });
        writes == 1 && reads == 0
    }

    /// Makes a variable X, as at the start of its life.
    fn forget(&mut self, declaration: &Item) {
        let Some(variable) = self.hierarchy.declared(declaration, self.instance) else { return };
        let bits = declaration.shape.bits;
        let value = self.unknown(Cause::OldValue, declaration, &declaration.name, bits);
        self.store(variable, value);
    }

    fn store(&mut self, variable: usize, value: Word) {
        for (bit, value) in value.into_iter().enumerate() {
            self.set(Key::Now(Cell { variable, bit }), value);
        }
    }

    fn assignment(&mut self, item: &'a Item) -> Subset<()> {
        let ([from], [to]) = (item.list(1), item.list(2)) else { return self.skip(item) };
        let is_blocking = item.kind != "ASSIGNDLY";
        let delay = match &item.children[2..] {
            [] => None,
            [delay] if delay.kind == "DELAY" && item.kind != "ASSIGN" => delay.children.first(),
            _ => return self.refuse(item, "this assignment waits or has a strength. Remove that"),
        };
        if to.shape.bits == 0 {
            return self.skip(item);
        }
        if !is_blocking {
            self.check_delay(to, delay)?;
        }
        self.check_directions(from, to)?;
        let value = resized(self.value(from)?, to.shape.bits, from.shape.is_signed);
        self.assign(to, 0, &value, is_blocking)
    }

    /// An assignment with a longer delay would overtake a later one.
    fn check_delay(&mut self, target: &Item, delay: Option<&'a Item>) -> Subset<()> {
        for variable in self.hierarchy.mentions(target, self.instance).writes.into_keys() {
            let is_pending = self.get(Key::IsDelayed(variable)) != Bit::ZERO;
            let text = delay.map(|delay| delay.name.as_str());
            if is_pending && (text == Some("") || text != self.delays.get(&variable).copied()) {
                let name = self.hierarchy.name(variable);
                return self
                    .refuse(target, format!("`{name}` has two delays. Give it one, or none"));
            }
            if let Some(text) = text {
                // An empty text stands for a delay that is no plain number, or for several.
                let known = self.delays.entry(variable).or_insert(text);
                *known = if *known == text { text } else { "" };
                self.set(Key::IsDelayed(variable), Bit::ONE);
            }
        }
        Ok(())
    }

    /// The tree does not say which kind of `case` it is.
    fn wildcards(&self, case: &Item) -> Subset<Wildcards> {
        let Some(text) = self.hierarchy.parsed.text_from(case, "case") else {
            return self.refuse(case, "put this `case` on a shorter line");
        };
        let (mut tokens, mut depth) = (Scanner::new(text).map(|(token, _)| token), 0);
        let keyword = tokens.next();
        tokens.find(|token| {
            depth += i32::from(*token == Token::Mark('(')) - i32::from(*token == Token::Mark(')'));
            depth == 0
        });
        Ok(match (keyword, tokens.next()) {
            (Some(Token::Word("casex")), _) | (_, Some(Token::Word("inside"))) => X_AND_Z,
            (Some(Token::Word("casez")), _) => &[Cause::WrittenZ],
            _ => &[],
        })
    }

    pub fn matches(&mut self, value: &[Bit], pattern: &[Bit], wildcards: Wildcards) -> Bit {
        let counts = |&(_, &digit): &(&Bit, &Bit)| match self.sketch.graph.leaf_of(digit) {
            Some(Source::Unknown(doubt)) if !digit.is_inverted() => {
                !wildcards.contains(&self.sketch.doubts[doubt].cause)
            }
            _ => true,
        };
        let (value, pattern): (Word, Word) = value.iter().zip(pattern).filter(counts).unzip();
        self.graph().equal(&value, &pattern)
    }

    fn case_items(
        &mut self,
        case: &'a Item,
        items: &'a [Item],
        value: &[Bit],
        wildcards: Wildcards,
    ) -> Subset<()> {
        let Some((item, rest)) = items.split_first() else {
            let default = case.list(2).iter().find(|item| item.list(1).is_empty());
            return self.statements(default.map_or(&[], |default| default.list(2)));
        };
        let mut is_chosen = Bit::ZERO;
        for label in item.list(1) {
            let sized = |run: &mut Self, item: &'a Item| {
                Ok(resized(run.value(item)?, value.len(), item.shape.is_signed))
            };
            let matches = match (label.kind.as_str(), &label.children[..]) {
                ("INSIDERANGE", [low, high]) => {
                    let is_signed =
                        [&case.children[0], low, high].iter().all(|it| it.shape.is_signed);
                    let (low, high) = (sized(self, low)?, sized(self, high)?);
                    let beyond =
                        [self.less(value, &low, is_signed), self.less(&high, value, is_signed)];
                    !self.graph().any(&beyond)
                }
                _ => {
                    let pattern = sized(self, label)?;
                    self.matches(value, &pattern, wildcards)
                }
            };
            is_chosen = self.graph().or(is_chosen, matches);
        }
        let others = |run: &mut Self| run.case_items(case, rest, value, wildcards);
        self.branch(is_chosen, |run| run.statements(item.list(2)), others)
    }

    /// The rest of a loop from its part `first`, after `open` places at which it may have ended.
    /// What follows such a place runs inside a branch, where the counter is still a constant.
    fn turns(&mut self, item: &'a Item, first: usize, open: usize) -> Subset<()> {
        let parts = item.children.iter().enumerate().cycle().skip(first);
        for (at, part) in parts.take(if open < MAX_OPEN_TURNS { MAX_TURNS } else { 0 }) {
            self.check_size(item, 0)?;
            if item.kind == "WHILE"
                && item.list(2).first().is_some_and(|it| it.address == part.address)
            {
                let ends = !self.truth(part)?;
                self.set(Key::IsLeft(item.address), ends);
            } else {
                self.statement(part)?;
            }
            if self.is_leaving() != Bit::ZERO {
                return self.unless_leaving(|run| run.turns(item, at + 1, open + 1));
            }
        }
        self.refuse(
            item,
            "this loop has no constant bound, or assigns its own counter. Count to a constant, \
             and stop early with a flag such as `found`",
        )
    }

    /// Runs a function or a task, and gives its value.
    pub fn call(&mut self, call: &'a Item) -> Subset<Word> {
        let hierarchy = self.hierarchy;
        let routine = hierarchy.by_address.get(&call.link).copied();
        let is_plain = |routine: &&Item| {
            !routine.notes.contains("DPI")
                && self.open_routines.iter().all(|it| it.address != call.link)
        };
        let Some(routine) = routine.filter(is_plain) else {
            self.skip(call)?;
            return Ok(self.unknown(Cause::NotLogic, call, &call.name, call.shape.bits));
        };
        let mut locals = Vec::new();
        routine.visit(&mut |item| locals.extend((item.kind == "VAR").then_some(item)));
        locals.retain(|local| !local.is_parameter());
        let formals: Vec<&Item> = locals.iter().copied().filter(|it| it.has("PORT")).collect();
        let actuals: Vec<&Item> = call.children.iter().filter(|it| it.kind == "ARG").collect();
        let variable = |item: &Item| hierarchy.declared(item, self.instance);
        let variables: Option<Vec<usize>> = locals.iter().map(|local| variable(local)).collect();
        let is_in_order = actuals.len() == formals.len()
            && formals.iter().zip(&actuals).all(|(formal, actual)| {
                (actual.name.is_empty() || actual.name == formal.name) && actual.children.len() == 1
            });
        let is_copied =
            |formal: &&Item| ["INPUT", "OUTPUT", "INOUT"].iter().any(|it| formal.has(it));
        let Some(variables) = variables.filter(|_| is_in_order && formals.iter().all(is_copied))
        else {
            return self.refuse(call, "call a routine of this module or a package, with no `ref`");
        };
        let of = |item: &Item| {
            let at = locals.iter().position(|local| local.address == item.address);
            variables[at.unwrap_or_default()]
        };
        let pairs = || formals.iter().zip(&actuals).map(|(formal, it)| (*formal, &it.children[0]));

        let mut arguments = Vec::new();
        for (formal, actual) in pairs().filter(|(formal, _)| !formal.has("OUTPUT")) {
            self.check_directions(actual, formal)?;
            let value = resized(self.value(actual)?, formal.shape.bits, actual.shape.is_signed);
            arguments.push((of(formal), value));
        }
        locals.iter().for_each(|local| self.forget(local));
        arguments.into_iter().for_each(|(variable, value)| self.store(variable, value));
        let outer_blocks = std::mem::take(&mut self.open_blocks);
        self.open_routines.push(routine);
        self.statements(routine.list(3))?;
        self.open_routines.pop();
        self.open_blocks = outer_blocks;

        let cells = |item: &Item| {
            let variable = of(item);
            (0..item.shape.bits).map(move |bit| Key::Now(Cell { variable, bit }))
        };
        for (formal, actual) in pairs().filter(|(formal, _)| !formal.has("INPUT")) {
            let value = cells(formal).map(|key| self.get(key)).collect();
            self.assign(
                actual,
                0,
                &resized(value, actual.shape.bits, formal.shape.is_signed),
                true,
            )?;
        }
        let result = routine.list(1).iter().filter(|item| item.kind == "VAR").flat_map(cells);
        let result = result.map(|key| self.get(key)).collect();
        for key in locals.iter().flat_map(|local| cells(local)) {
            self.frame().remove(&key);
        }
        Ok(result)
    }
}
