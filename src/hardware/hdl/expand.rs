//! Resolves names: each `let` gives way to its expression, groups are flattened, and every name in
//! an inner scope gets a number after [`MARK`], so that later passes need know nothing of scopes.

use std::collections::HashMap;

use super::tree::{Expr, Item, Kind, Module, replace, walk_mut};

const MARK: char = '#';

/// A name as its template wrote it.
pub(super) fn written(name: &str) -> &str {
    name.split(MARK).next().unwrap_or(name)
}

/// Returns the signal that each outermost `let` stands for, where it stands for one.
pub(super) fn expand(module: &mut Module) -> HashMap<String, Expr> {
    apply_labels(&mut module.items);
    let ports = module.pins.iter().map(|pin| pin.name.as_str());
    let given = ports.chain(module.parameters.iter().map(|parameter| parameter.name));
    let outside = Scope::new(None, given.map(|name| (name.to_owned(), Meaning::declared(name))));
    let top = Scope::of(&outside, &module.items, Some(""));
    Expander::default().items(&mut module.items, &top);
    top.meanings.keys().map(|name| (name.clone(), top.resolve(name))).collect()
}

/// Puts each group's label before the names that it declares, so that one template can serve twice.
/// It takes the place of a leading `state`, as in `tick_q`.
fn apply_labels(items: &mut Vec<Item>) {
    replace(items, |mut item| {
        item.kind.blocks_mut().into_iter().for_each(|block| apply_labels(&mut block.items));
        let Kind::Group(group) = &mut item.kind else { return vec![item] };
        let Some(label) = group.label.take() else { return vec![item] };
        let prefixed = |name: &str| match name.starts_with(char::is_uppercase) {
            true => format!("{}_{name}", label.to_uppercase()),
            false => format!("{label}_{}", name.strip_prefix("state_").unwrap_or(name)),
        };
        let own: Vec<String> = declared(&group.items, true).into_iter().cloned().collect();
        let rename = |name: &str| own.iter().any(|it| it == name).then(|| prefixed(name));
        walk_mut(&mut group.items, &mut |inner| {
            for name in inner.kind.declared_mut() {
                *name = rename(name).unwrap_or_else(|| name.clone());
            }
            for expression in inner.kind.expressions_mut() {
                expression.substitute(&|name| rename(name).map(Expr::Name));
            }
            for block in inner.kind.blocks_mut() {
                block.label = block.label.as_deref().map(prefixed);
            }
        });
        vec![item]
    });
}

/// What `items` declare, in groups too, and `in_branches` of an `if`, which folding may flatten.
fn declared(items: &[Item], in_branches: bool) -> Vec<&String> {
    let mut names = Vec::new();
    for Item { kind, .. } in items {
        names.extend(kind.declares());
        if matches!(kind, Kind::Group(_)) || (in_branches && matches!(kind, Kind::If(..))) {
            names.extend(kind.blocks().into_iter().flat_map(|it| declared(&it.items, in_branches)));
        }
    }
    names
}

enum Meaning {
    Declared(String),
    Let(Expr),
}

impl Meaning {
    fn declared(name: &str) -> Self {
        Self::Declared(name.to_owned())
    }
}

struct Scope<'a> {
    parent: Option<&'a Scope<'a>>,
    meanings: HashMap<String, Meaning>,
}

impl<'a> Scope<'a> {
    fn new(parent: Option<&'a Self>, meanings: impl Iterator<Item = (String, Meaning)>) -> Self {
        Self { parent, meanings: meanings.collect() }
    }

    /// The scope of a block, whose names end in `suffix`, or else of a group.
    fn of(parent: &'a Self, items: &[Item], suffix: Option<&str>) -> Self {
        let own = suffix.into_iter().flat_map(|suffix| {
            let meaning =
                move |name: &String| (name.clone(), Meaning::Declared(name.clone() + suffix));
            declared(items, false).into_iter().map(meaning)
        });
        let lets = items.iter().filter_map(|item| match &item.kind {
            Kind::Let(name, value) => Some((name.clone(), Meaning::Let(value.clone()))),
            _ => None,
        });
        Self::new(Some(parent), own.chain(lets))
    }

    /// In a `let`, its own name means what it does outside. An unknown name is left for `prune`
    /// to report, since the text that has it may be dropped.
    fn resolve(&self, name: &str) -> Expr {
        let outside = || self.parent.map_or(Expr::Name(name.to_owned()), |it| it.resolve(name));
        match self.meanings.get(name) {
            Some(Meaning::Declared(unique)) => Expr::Name(unique.clone()),
            Some(Meaning::Let(value)) => {
                let mut value = value.clone();
                value.substitute(&|it| Some(if it == name { outside() } else { self.resolve(it) }));
                value
            }
            None => outside(),
        }
    }

    /// A `let` hides a name from those who read it, and not from its own declaration.
    fn unique(&self, name: &str) -> String {
        match (self.meanings.get(name), self.parent) {
            (Some(Meaning::Declared(unique)), _) => unique.clone(),
            (_, Some(parent)) => parent.unique(name),
            _ => name.to_owned(),
        }
    }
}

#[derive(Default)]
struct Expander {
    scopes: usize,
}

impl Expander {
    fn suffix(&mut self) -> String {
        self.scopes += 1;
        format!("{MARK}{}", self.scopes)
    }

    fn items(&mut self, items: &mut Vec<Item>, scope: &Scope<'_>) {
        replace(items, |mut item| match item.kind {
            Kind::Let(..) => Vec::new(),
            Kind::Group(mut group) => {
                let inner = Scope::of(scope, &group.items, None);
                self.items(&mut group.items, &inner);
                group.items
            }
            _ => {
                self.item(&mut item.kind, scope);
                vec![item]
            }
        });
    }

    fn item(&mut self, kind: &mut Kind, scope: &Scope<'_>) {
        // A loop's variable, or a function's arguments.
        let (outer, suffix) = (kind.declares().cloned(), self.suffix());
        let own = kind.declared_mut().into_iter().filter(|name| Some(&**name) != outer.as_ref());
        let own = own.map(|name| (name.clone(), Meaning::Declared(name.clone() + &suffix)));
        let scope = &Scope::new(Some(scope), own);

        for name in kind.declared_mut() {
            *name = scope.unique(name);
        }
        for expression in kind.expressions_mut() {
            expression.substitute(&|name| Some(scope.resolve(name)));
        }
        for block in kind.blocks_mut() {
            let inner = Scope::of(scope, &block.items, Some(&self.suffix()));
            self.items(&mut block.items, &inner);
        }
    }
}
