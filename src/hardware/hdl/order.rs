//! Templates are written in the order that reads best. This moves what the languages want elsewhere.

use std::collections::HashSet;

use super::tree::{Class, Declaration, Expr, Item, Kind, replace};

/// In each block: functions go last, and a signal that is used early is declared after the
/// opening constants.
pub(super) fn declare_before_use(items: &mut Vec<Item>) {
    let (mut used, mut early, mut functions) = (HashSet::new(), Vec::new(), Vec::new());
    let opening = |items: &[Item]| items.iter().take_while(|item| is_constant(item)).count();
    for item in std::mem::take(items) {
        let is_function = matches!(item.kind, Kind::Function(_));
        if is_function { &mut functions } else { &mut *items }.push(item);
    }
    replace(items, |mut item| {
        item.kind.blocks_mut().into_iter().for_each(|block| declare_before_use(&mut block.items));
        let is_late = item.kind.declares().is_some_and(|name| used.contains(name));
        item.names(&mut |name| _ = used.insert(name.to_owned()));
        match item.kind {
            Kind::Declare(mut declaration) if is_late => {
                let value = declaration.value.take_if(|_| declaration.class == Class::Wire);
                let driver = value.map(|it| Kind::Assign(Expr::Name(declaration.name.clone()), it));
                early.push(Item { note: item.note, ..Item::new(Kind::Declare(declaration)) });
                driver.map(Item::new).into_iter().collect()
            }
            _ => vec![item],
        }
    });
    let at = opening(items);
    if !early.is_empty() {
        early.sort_by_key(|item| !is_constant(item));
        for first in [early.first_mut(), items.get_mut(at)].into_iter().flatten() {
            first.starts_paragraph = true;
        }
        if let Some(first) = early.iter_mut().find(|item| !is_constant(item)) {
            first.comment = vec!["These are driven further down.".to_owned()];
        }
        items.splice(at..at, early);
    }
    items.extend(functions.into_iter().map(|item| Item { starts_paragraph: true, ..item }));
}

fn is_constant(item: &Item) -> bool {
    matches!(item.kind, Kind::Declare(Declaration { class: Class::Constant, .. }))
}

/// Those of `items` that `wanted` picks, each after those that it names.
pub(super) fn by_dependency(items: &[Item], wanted: impl Fn(&Item) -> bool) -> Vec<&Item> {
    fn place<'a>(item: &'a Item, due: &mut Vec<&'a Item>, placed: &mut Vec<&'a Item>) {
        due.retain(|other| !std::ptr::eq(*other, item));
        item.names(&mut |name| {
            let declares = |other: &&Item| other.kind.declares().is_some_and(|it| it == name);
            if let Some(needed) = due.iter().copied().find(declares) {
                place(needed, due, placed);
            }
        });
        placed.push(item);
    }
    let (mut due, mut placed): (Vec<&Item>, _) =
        (items.iter().filter(|it| wanted(it)).collect(), Vec::new());
    while let Some(&first) = due.first() {
        place(first, &mut due, &mut placed);
    }
    placed
}
