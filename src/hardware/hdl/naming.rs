//! How each name is spelt in one language. The user's names stay as given, and ours give way.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::expand::written;
use super::tree::{Expr, Kind, Module, walk, walk_mut};
use crate::hardware::identifier::is_reserved;
use crate::hardware::options::Language;

pub(super) struct Names {
    language: Language,
    spellings: HashMap<String, String>,
    /// In lower case for VHDL, which ignores case.
    taken: HashSet<String>,
}

impl Names {
    pub fn new(module: &Module, language: Language) -> Self {
        let mut names = Self { language, spellings: HashMap::new(), taken: HashSet::new() };
        let modules = [&module.name].into_iter().chain(module.gate.as_ref().map(|gate| &gate.0));
        names.taken = modules.map(|name| names.key(name)).collect();
        let parameters = module.parameters.iter().map(|it| (it.name, it.name));
        for (name, spelling) in
            module.pins.iter().map(|it| (&*it.name, &*it.spelling)).chain(parameters)
        {
            names.taken.insert(names.key(spelling));
            names.spellings.insert(name.to_owned(), spelling.to_owned());
        }
        let mut own = Vec::new();
        walk(&module.items, &mut |item| {
            own.extend(item.kind.declares().cloned());
            match &item.kind {
                Kind::For(each) => own.push(each.variable.clone()),
                Kind::Function(it) => own.extend(it.arguments.iter().map(|it| it.name.clone())),
                _ => {}
            }
        });
        // Signals choose first, so that of `costly` and `COSTLY` it is the constant that yields.
        own.sort_by_key(|name| name.starts_with(char::is_uppercase));
        for name in own.iter().map(|name| written(name)) {
            if !names.spellings.contains_key(name) {
                let spelling = names.spare(&names.styled(name));
                names.taken.insert(names.key(&spelling));
                names.spellings.insert(name.to_owned(), spelling);
            }
        }
        names
    }

    fn key(&self, name: &str) -> String {
        if self.language == Language::Vhdl { name.to_lowercase() } else { name.to_owned() }
    }

    /// The lowRISC guide has constants in upper camel case.
    fn styled(&self, name: &str) -> String {
        if self.language != Language::SystemVerilog || !name.starts_with(char::is_uppercase) {
            return name.to_owned();
        }
        name.split('_').map(|word| word[..1].to_owned() + &word[1..].to_lowercase()).collect()
    }

    /// `wish`, or the nearest to it that nothing else is called.
    pub fn spare(&self, wish: &str) -> String {
        let is_spare =
            |it: &String| !self.taken.contains(&self.key(it)) && !is_reserved(it, self.language);
        let numbered = (1..).map(|number| format!("{wish}_{number}"));
        [wish.to_owned()].into_iter().chain(numbered).find(is_spare).unwrap_or_default()
    }

    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        self.spellings.get(written(name)).map_or(name, String::as_str)
    }

    /// A generate block's label.
    pub fn label(&self, label: Option<&str>) -> String {
        self.spare(&format!("gen_{}", label.unwrap_or("otherwise")))
    }

    /// The path of each outermost name that is still there, itself or under another.
    pub fn signals(
        &self,
        module: &Module,
        aliases: &HashMap<String, Expr>,
    ) -> BTreeMap<String, String> {
        let declared = module.items.iter().filter_map(|item| item.kind.declares());
        let outermost = declared.chain(module.pins.iter().map(|pin| &pin.name));
        let mut present: HashMap<&String, String> =
            outermost.map(|name| (name, self.of(name).to_owned())).collect();
        // With parameters, the scheme's logic is in one side of an `if`. VHDL has one label for both.
        for item in &module.items {
            let Kind::If(_, then, otherwise) = &item.kind else { continue };
            for side in [then, otherwise] {
                let scope = match self.language {
                    Language::Vhdl => self.label(then.label.as_deref()) + "_",
                    _ => self.label(side.label.as_deref()) + ".",
                };
                let declared = side.items.iter().filter_map(|item| item.kind.declares());
                present.extend(declared.map(|name| (name, format!("{scope}{}", self.of(name)))));
            }
        }
        let behind = |name: &'_ String| {
            let mut name = name.clone();
            while let Some(Expr::Name(next)) =
                aliases.get(&name).filter(|_| !present.contains_key(&name))
            {
                if *next == name {
                    break;
                }
                name = next.clone();
            }
            present.get(&name).cloned()
        };
        // Where two were written alike, the one from further out comes last, and wins.
        let mut all: Vec<&String> = aliases.keys().chain(present.keys().copied()).collect();
        all.sort_by_key(|name| (written(name) == *name, *name));
        all.into_iter().filter_map(|name| Some((written(name).to_owned(), behind(name)?))).collect()
    }

    /// Respells each name that a comment has in backticks.
    pub fn rewrite_comments(&self, module: &mut Module, signals: &BTreeMap<String, String>) {
        let respell = |text: &mut String| {
            let piece = |(at, piece): (usize, &str)| match signals.get(piece) {
                _ if at % 2 == 0 => piece.to_owned(),
                Some(spelling) => spelling.clone(),
                None => self.of(piece).to_owned(),
            };
            *text = text.split('`').enumerate().map(piece).collect::<Vec<_>>().join("`");
        };
        module.comment.iter_mut().for_each(respell);
        module.pins.iter_mut().for_each(|pin| respell(&mut pin.meaning));
        walk_mut(&mut module.items, &mut |it| {
            it.comment.iter_mut().chain(&mut it.note).for_each(respell)
        });
    }
}
