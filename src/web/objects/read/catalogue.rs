//! Gives each distinct id a number, in order of first appearance.

use rustc_hash::FxHashMap;

use crate::web::objects::trace::{Name, Object};

/// Ids that are numbers have a map of their own, which is smaller and quicker.
#[derive(Default)]
pub(super) struct Catalogue {
    numbers: FxHashMap<u64, Object>,
    texts: FxHashMap<Box<[u8]>, Object>,
    /// `http://` and the first virtual host, at which a bare path is looked for.
    home: Vec<u8>,
}

/// The value of a run of decimal digits.
pub(super) fn whole_number(text: &[u8]) -> Option<u64> {
    let append = |value: u64, byte: &u8| {
        let digit = byte.is_ascii_digit().then(|| byte - b'0')?;
        value.checked_mul(10)?.checked_add(digit.into())
    };
    text.iter().try_fold(0, append).filter(|_| !text.is_empty())
}

/// `007` is text, and another id than `7`.
fn numeric_id(id: &[u8]) -> Option<u64> {
    whole_number(id).filter(|_| id[0] != b'0' || id.len() == 1)
}

impl Catalogue {
    pub fn len(&self) -> usize {
        self.numbers.len() + self.texts.len()
    }

    pub fn add_number(&mut self, id: u64) -> Object {
        let next = self.len() as Object;
        *self.numbers.entry(id).or_insert(next)
    }

    pub fn add(&mut self, id: &[u8]) -> Object {
        if let Some(number) = numeric_id(id) {
            return self.add_number(number);
        }
        self.texts.get(id).copied().unwrap_or_else(|| {
            let next = self.len() as Object;
            self.texts.insert(id.into(), next);
            next
        })
    }

    pub fn find(&self, id: &[u8]) -> Option<Object> {
        match numeric_id(id) {
            Some(number) => self.numbers.get(&number).copied(),
            None => self
                .texts
                .get(id)
                .or_else(|| self.texts.get(&[&self.home, id].concat()[..]))
                .copied(),
        }
    }

    pub fn set_home(&mut self, url: &[u8]) {
        let end = memchr::memchr_iter(b'/', url).nth(2).filter(|_| url.starts_with(b"http://"));
        self.home = url[..end.unwrap_or(0)].to_vec();
    }

    pub fn into_names(self) -> Vec<Name> {
        let mut names = vec![Name::Number(0); self.len()];
        for (number, object) in self.numbers {
            names[object as usize] = Name::Number(number);
        }
        for (text, object) in self.texts {
            names[object as usize] = Name::Text(text);
        }
        names
    }
}
