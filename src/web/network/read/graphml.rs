//! GraphML. A node's label is its `data` under the key that is named `label` or `name`.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::draft::{Draft, Fault, Mention};

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, String> {
    let found = tag.try_get_attribute(name).map_err(|cause| cause.to_string())?;
    let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0));
    Ok(value.transpose().map_err(|cause| cause.to_string())?.map(String::from))
}

fn mention(tag: &BytesStart, name: &str, at: usize) -> Result<Mention, String> {
    let id = attribute(tag, name)?.ok_or(format!("this element has no `{name}`. Add it"))?;
    Ok(Mention { id, at: Some(at) })
}

#[derive(Default)]
struct Parser {
    draft: Draft,
    label_key: Option<String>,
    /// The names of the open elements, with `label` for a node's label.
    open: Vec<String>,
}

impl Parser {
    /// Takes a start tag, and returns the name under which it is open.
    fn start(&mut self, tag: &BytesStart, at: usize) -> Result<String, String> {
        let name = tag.local_name().into_inner();
        match (self.open.last().map(String::as_str), name) {
            (_, "key") if attribute(tag, "for")?.is_none_or(|it| it == "node" || it == "all") => {
                let meaning = attribute(tag, "attr.name")?.unwrap_or_default().to_lowercase();
                if meaning == "label" || (meaning == "name" && self.label_key.is_none()) {
                    self.label_key = attribute(tag, "id")?;
                }
            }
            (Some("graph"), "node") => self.draft.nodes.push((mention(tag, "id", at)?, None)),
            (Some("graph"), "edge") => {
                self.draft.edges.push([mention(tag, "source", at)?, mention(tag, "target", at)?]);
            }
            (_, "hyperedge") => return Err("a hyperedge is no link. Write it as edges".into()),
            (Some("node"), "data") if attribute(tag, "key")? == self.label_key => {
                return Ok("label".to_owned());
            }
            _ => {}
        }
        Ok(name.to_owned())
    }

    fn text(&mut self, text: &str) {
        // yEd keeps the label in its own element.
        if self.open.last().is_some_and(|name| name == "label" || name == "NodeLabel")
            && let Some((_, label)) = self.draft.nodes.last_mut()
        {
            label.get_or_insert_default().push_str(text);
        }
    }

    /// Takes an event, and says whether more follow.
    fn take(&mut self, event: Event, at: usize) -> Result<bool, String> {
        match event {
            Event::Start(tag) => {
                let name = self.start(&tag, at)?;
                self.open.push(name);
            }
            Event::Empty(tag) => drop(self.start(&tag, at)?),
            Event::End(_) => drop(self.open.pop()),
            Event::Text(text) => self.text(&text.xml10_content()),
            Event::CData(text) => self.text(&text.xml10_content()),
            Event::GeneralRef(name) => {
                self.text(&html_escape::decode_html_entities(&format!(
                    "&{};",
                    name.xml10_content()
                )));
            }
            Event::Eof if self.open.is_empty() => return Ok(false),
            Event::Eof => return Err("an element is not closed, so the file may be cut off".into()),
            _ => {}
        }
        Ok(true)
    }
}

pub(super) fn parse(text: &str) -> Result<Draft, Fault> {
    let (mut reader, mut parser) = (Reader::from_str(text), Parser::default());
    loop {
        let at = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|cause| cause.to_string());
        if !event.and_then(|event| parser.take(event, at)).map_err(|why| Fault::new(at, why))? {
            return Ok(parser.draft);
        }
    }
}
