//! The tables of subjects and of links that go with a log.

use super::catalogue::Catalogue;
use crate::common::error::{Result, refuse};
use crate::common::input::{Delimiter, Input};
use crate::web::objects::trace::{Link, Trace};

/// Calls `add` on each row of two fields or more; it returns whether the row names objects of the
/// log. A header or title names none, so it needs no rule of its own.
fn read_rows(
    input: Input,
    shape: &str,
    notes: &mut Vec<String>,
    mut add: impl FnMut(&[&[u8]]) -> Result<bool, &'static str>,
) -> Result<()> {
    let lines = input.into_lines()?;
    let origin = lines.origin().clone();
    let last = lines.sample()?.into_iter().rfind(|line| !line.is_blank_or_comment());
    let delimiter = Delimiter::of(last.map_or(&[], |line| line.text));
    let (mut used, mut unused) = (0_u64, 0_u64);
    lines.for_each(|line| {
        let mut fields: Vec<&[u8]> = delimiter.fields(line.text).collect();
        if let [only] = fields[..] {
            fields = only.splitn(2, |&byte| byte == b' ').map(<[u8]>::trim_ascii).collect();
        }
        match fields.len() {
            _ if line.is_blank_or_comment() => {}
            0 | 1 if used == 0 => unused += 1,
            0 | 1 => return Err(origin.bad_line(line, format!("write each row as `{shape}`"))),
            _ if add(&fields).map_err(|why| origin.bad_line(line, why))? => used += 1,
            _ => unused += 1,
        }
        Ok(())
    })?;
    if used == 0 {
        refuse!(
            "{}: no row names an object of the log. Write each row as `{shape}`, with the ids \
             spelled as the log spells them",
            origin.name
        );
    }
    notes.push(format!(
        "{}: {used} of {} rows name objects of the log.",
        origin.name,
        used + unused
    ));
    Ok(())
}

pub(super) fn read_subjects(
    table: Input,
    objects: &Catalogue,
    trace: &mut Trace,
    notes: &mut Vec<String>,
) -> Result<()> {
    read_rows(table, "id,subject", notes, |fields| {
        let Some(object) = objects.find(fields[0]) else { return Ok(false) };
        let subject = String::from_utf8_lossy(fields[1]);
        let levels = subject.split(if subject.contains('/') { '/' } else { '.' }).map(str::trim);
        let levels = levels.filter(|level| !level.is_empty()).map(str::to_owned).collect();
        match trace.subjects.insert(object, levels) {
            Some(earlier) if earlier != trace.subjects[&object] => {
                Err("an earlier row gives this object another subject. Keep one")
            }
            _ => Ok(true),
        }
    })
}

/// Replaces the trace's links, and returns for each whether the table calls it embedded.
pub(super) fn read_links(
    table: Input,
    objects: &Catalogue,
    trace: &mut Trace,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<bool>>> {
    let mut stated_kinds = Vec::new();
    trace.links.clear();
    read_rows(table, "from,to", notes, |fields| {
        let Some((from, to)) = objects.find(fields[0]).zip(objects.find(fields[1])) else {
            return Ok(false);
        };
        stated_kinds.push(
            match &fields.get(2).map_or(Vec::new(), |it| it.to_ascii_lowercase())[..] {
                b"" => None,
                b"implicit" | b"0" => Some(true),
                b"explicit" | b"1" => Some(false),
                _ => return Err("write the kind of link as `explicit` or `implicit`"),
            },
        );
        trace.links.push(Link { from, to, embedded: false, known_at: 0 });
        Ok(true)
    })?;
    Ok(stated_kinds)
}
