//! Walking through a part that is XML.

use crate::files::archive::{Archive, damaged};
use hedgeplan_import::Obstacle;
use quick_xml::events::{BytesStart, Event};

pub(super) enum Step<'a> {
    /// By its name without any prefix.
    Open(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
    Close(&'a str),
}

pub(super) fn walk(
    archive: &mut Archive,
    part: &str,
    mut visit: impl FnMut(Step) -> Result<(), Obstacle>,
) -> Result<(), Obstacle> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(archive.part(part)?), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => visit(Step::Open(tag.local_name().as_ref(), &tag))?,
            Event::Text(text) => visit(Step::Text(&text))?,
            Event::End(tag) => visit(Step::Close(tag.local_name().as_ref()))?,
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// By its name without any prefix.
pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    all.with_checks(false).flatten().find(|own| own.key.local_name().as_ref() == name).map(|own| own.value.into_owned())
}

pub(super) fn number(tag: &BytesStart, name: &str) -> Option<u32> {
    attribute(tag, name)?.parse().ok()
}

/// The part that one of a workbook's relationships points to.
pub(super) fn related_part(archive: &mut Archive, workbook: &str, id: &str) -> Result<String, Obstacle> {
    let mut target = None;
    walk(archive, &format!("xl/_rels/{workbook}.rels"), |step| {
        if let Step::Open("Relationship", tag) = step
            && attribute(tag, "Id").as_deref() == Some(id)
        {
            target = attribute(tag, "Target");
        }
        Ok(())
    })?;
    let target = target.ok_or_else(|| damaged("a sheet is missing"))?;
    let path = target.trim_start_matches('/');
    Ok(if path.starts_with("xl/") { path.to_owned() } else { format!("xl/{path}") })
}
