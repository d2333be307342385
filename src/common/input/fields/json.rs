//! The values of a line of JSON, each with the path of keys that leads to it.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

/// Calls `visit` with a path such as `request.uri` and its value, for all but nulls. The items of
/// an array share its path. Returns whether `text` is one JSON object.
pub(super) fn each_value(text: &[u8], visit: &mut dyn FnMut(&str, &str)) -> bool {
    let text = String::from_utf8_lossy(bare_object(text));
    let mut parser = serde_json::Deserializer::from_str(&text);
    let mut walk = Walk { path: String::with_capacity(64), visit };
    text.starts_with('{') && walk.deserialize(&mut parser).and_then(|()| parser.end()).is_ok()
}

/// The line without the punctuation of an array that has an object on each line.
pub(super) fn bare_object(text: &[u8]) -> &[u8] {
    let is_filler = |byte: &u8| byte.is_ascii_whitespace() || b"[],\x1e".contains(byte);
    let start = text.iter().position(|byte| !is_filler(byte)).unwrap_or(text.len());
    &text[start..text.iter().rposition(|byte| !is_filler(byte)).map_or(start, |last| last + 1)]
}

struct Walk<'a> {
    path: String,
    visit: &'a mut dyn FnMut(&str, &str),
}

impl Walk<'_> {
    fn number<E>(&mut self, value: impl fmt::Display) -> Result<(), E> {
        (self.visit)(&self.path, &value.to_string());
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walk<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Walk<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<(), M::Error> {
        let outer = self.path.len();
        while let Some(key) = map.next_key::<String>()? {
            self.path.extend((outer > 0).then_some('.'));
            self.path += &key;
            map.next_value_seed(&mut *self)?;
            self.path.truncate(outer);
        }
        Ok(())
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut items: S) -> Result<(), S::Error> {
        while items.next_element_seed(&mut *self)?.is_some() {}
        Ok(())
    }

    fn visit_str<E>(self, value: &str) -> Result<(), E> {
        (self.visit)(&self.path, value);
        Ok(())
    }

    fn visit_u64<E>(self, value: u64) -> Result<(), E> {
        self.number(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<(), E> {
        self.number(value)
    }

    fn visit_f64<E>(self, value: f64) -> Result<(), E> {
        self.number(value)
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.number(value)
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }
}
