//! Drops whatever no output depends on, and tells lint which inputs that leaves unread.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::expand::written;
use super::tree::{Class, Declaration, Expr, Item, Kind, Module, Op, Shape, replace, walk};

/// Lint takes a wire whose name starts so as meant to go unread.
const UNUSED: &str = "unused_";

pub(super) fn prune(module: &mut Module, is_linted: bool) {
    let mut needs = Needs::default();
    needs.gather(&module.items, &[]);
    let mut roots: Vec<String> = Vec::new();
    for pin in &module.pins {
        roots.extend((!pin.is_input).then(|| pin.name.clone()));
        pin.high.iter().for_each(|high| high.names(&mut |name| roots.push(name.to_owned())));
    }
    let mut live = needs.closure(roots);
    let sinks = needs.0.iter().filter(|(name, reads)| {
        is_linted && name.starts_with(UNUSED) && reads.iter().all(|read| live.contains(read))
    });
    live.extend(sinks.map(|(name, _)| name.clone()).collect::<Vec<_>>());

    let declarations = module.declarations();
    if let Some(name) =
        live.iter().find(|name| !declarations.contains_key(*name) && !needs.0.contains_key(*name))
    {
        panic!("a template uses `{}`, which none declares", written(name));
    }
    keep(&mut module.items, &live);
    if is_linted {
        sink_unread(module, &declarations);
    }
}

/// For each name, those that its value depends on.
#[derive(Default)]
struct Needs(HashMap<String, Vec<String>>);

impl Needs {
    /// `around` is what the enclosing conditions, loops and clocks read.
    fn gather(&mut self, items: &[Item], around: &[String]) {
        for item in items {
            let mut reads = around.to_vec();
            for expression in item.kind.expressions() {
                expression.names(&mut |name| reads.push(name.to_owned()));
            }
            for block in item.kind.blocks() {
                self.gather(&block.items, &reads);
            }
            if let Some(name) = owner(&item.kind) {
                self.0.entry(name.to_owned()).or_default().extend(reads);
            }
        }
    }

    fn closure(&self, mut due: Vec<String>) -> HashSet<String> {
        let mut live = HashSet::new();
        while let Some(name) = due.pop() {
            if live.insert(name.clone()) {
                due.extend(self.0.get(&name).into_iter().flatten().cloned());
            }
        }
        live
    }
}

/// The name that an item declares or drives.
fn owner(kind: &Kind) -> Option<&str> {
    match kind {
        Kind::Assign(target, _) => Some(target.target(&mut |_| {})),
        Kind::Gate(_, pins) => pins.last().map(|output| output.target(&mut |_| {})),
        _ => kind.declares().map(String::as_str),
    }
}

fn keep(items: &mut Vec<Item>, live: &HashSet<String>) {
    replace(items, |mut item| {
        item.kind.blocks_mut().into_iter().for_each(|block| keep(&mut block.items, live));
        let has_body = item.kind.blocks().iter().any(|block| !block.items.is_empty());
        if let Kind::If(condition, then, otherwise) = &mut item.kind
            && then.items.is_empty()
        {
            *condition = Expr::op(Op::Not, [condition.clone()]);
            std::mem::swap(then, otherwise);
        }
        let is_live = owner(&item.kind).map_or(has_body, |name| live.contains(name));
        if is_live { vec![item] } else { Vec::new() }
    });
}

fn reads(items: &[Item]) -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    walk(items, &mut |item| {
        let mut read = |name: &str| _ = all.insert(name.to_owned());
        match &item.kind {
            Kind::Assign(target, value) => {
                target.target(&mut read);
                value.names(&mut read);
            }
            kind => kind.expressions().iter().for_each(|expression| expression.names(&mut read)),
        }
    });
    all
}

/// A port list depends only on the options, so some units have inputs to spare. With parameters,
/// so has each side of an outermost `if`.
fn sink_unread(module: &mut Module, declarations: &HashMap<String, Declaration>) {
    let read = reads(&module.items);
    let inputs = module.pins.iter().filter(|pin| pin.is_input).map(|pin| &pin.name);
    let spare: Vec<&String> = inputs.filter(|name| !read.contains(*name)).collect();

    let is_outer_signal = |name: &&String| {
        let is_input = module.pins.iter().any(|it| it.name == **name && it.is_input);
        let is_here = |item: &Item| matches!(&item.kind, Kind::Declare(it) if it.name == **name);
        let is_signal = declarations.get(*name).is_some_and(|it| it.class != Class::Constant);
        is_signal && (is_input || module.items.iter().any(is_here))
    };
    let mut sinks = Vec::new();
    for (at, item) in module.items.iter().enumerate() {
        let Kind::If(_, then, otherwise) = &item.kind else { continue };
        let elsewhere = &reads(&module.items[..at]) | &reads(&module.items[at + 1..]);
        let [first, second] = [then, otherwise].map(|side| &reads(&side.items) - &elsewhere);
        let only = |own, other| BTreeSet::difference(other, own).filter(is_outer_signal).collect();
        sinks.push((
            at,
            [only(&first, &second), only(&second, &first)].map(|it| sink("unused_here", it)),
        ));
    }
    for (at, sides) in sinks {
        for (side, sink) in module.items[at].kind.blocks_mut().into_iter().zip(sides) {
            side.items.extend(sink);
        }
    }
    module.items.extend(sink("unused_inputs", spare));
}

fn sink(name: &str, signals: Vec<&String>) -> Option<Item> {
    let signals: Vec<Expr> = signals.into_iter().cloned().map(Expr::Name).collect();
    let all = match &signals[..] {
        [] => return None,
        [only] => only.clone(),
        _ => Expr::Op(Op::Concat, signals),
    };
    let wire = Declaration::new(Class::Wire, name.to_owned(), Shape::Bit);
    let value = Some(Expr::op(Op::ParityOf, [all]));
    Some(Item {
        starts_paragraph: true,
        comment: vec!["This unit does not need these; the name tells lint so.".to_owned()],
        ..Item::new(Kind::Declare(Declaration { value, ..wire }))
    })
}
