//! The zip archive that holds an xlsx, xlsb or ods file.

use crate::grid::LARGEST_UNPACKED;
use hedgeplan_import::Obstacle;
use memchr::memmem;
use std::collections::HashSet;
use std::io::{BufRead, BufReader, Cursor, Read};

/// A sheet without any of these has no hidden row, merged cell or formula, and need not be parsed a second time.
const SIGNS_OF_A_LOOK: [&[u8]; 6] = [b"hidden=\"1", b"hidden=\"t", b"hidden='", b"mergeCell", b"</f>", b":f>"];
/// So that a sign that lies across two chunks is seen.
const OVERLAP: usize = 16;
const CHUNK: u64 = 1 << 16;

pub(super) fn damaged(error: impl std::fmt::Display) -> Obstacle {
    Obstacle::new(format!("this is not a workbook that can be read; save it again as .xlsx or .csv ({error})"))
}

pub(super) struct Archive<'a> {
    zip: zip::ZipArchive<Cursor<&'a [u8]>>,
    parts_with_a_look: HashSet<usize>,
}

impl<'a> Archive<'a> {
    /// The sizes that the archive states are checked first, which is instant, and then that they are true.
    pub fn open(bytes: &'a [u8]) -> Result<Self, Obstacle> {
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let stated: Vec<u64> = (0..zip.len())
            .map(|k| zip.by_index_raw(k).map(|entry| entry.size()))
            .collect::<Result<_, _>>()
            .map_err(damaged)?;
        if stated.iter().fold(0, |sum: u64, size| sum.saturating_add(*size)) > LARGEST_UNPACKED as u64 {
            return Err(Obstacle::new(format!(
                "the workbook unpacks to more than the limit of {} MB",
                LARGEST_UNPACKED >> 20
            )));
        }
        let mut parts_with_a_look = HashSet::new();
        for (index, size) in stated.into_iter().enumerate() {
            let (true_size, has_a_look) =
                skim(zip.by_index(index).map_err(damaged)?.take(size + 1)).map_err(damaged)?;
            if true_size > size {
                return Err(damaged("a part is larger than it claims"));
            }
            parts_with_a_look.extend(has_a_look.then_some(index));
        }
        Ok(Self { zip, parts_with_a_look })
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        let is_named = |index: &usize| {
            let own = self.zip.name_for_index(*index).and_then(Result::ok);
            own.is_some_and(|own| own.replace('\\', "/").eq_ignore_ascii_case(name))
        };
        (0..self.zip.len()).find(is_named)
    }

    pub fn has(&self, name: &str) -> bool {
        self.index_of(name).is_some()
    }

    pub fn may_have_a_look(&self, name: &str) -> bool {
        self.index_of(name).is_some_and(|index| self.parts_with_a_look.contains(&index))
    }

    pub fn part(&mut self, name: &str) -> Result<impl BufRead, Obstacle> {
        let index = self.index_of(name).ok_or_else(|| damaged(format!("it has no part {name}")))?;
        self.zip.by_index(index).map(BufReader::new).map_err(damaged)
    }

    pub fn bytes(&mut self, name: &str) -> Result<Vec<u8>, Obstacle> {
        let mut bytes = Vec::new();
        self.part(name)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }
}

/// A part's size, and whether it has any of [`SIGNS_OF_A_LOOK`].
fn skim(mut part: impl Read) -> std::io::Result<(u64, bool)> {
    let finders = SIGNS_OF_A_LOOK.map(memmem::Finder::new);
    let (mut chunk, mut size, mut has_a_look) = (Vec::new(), 0, false);
    loop {
        chunk.drain(..chunk.len().saturating_sub(OVERLAP));
        match part.by_ref().take(CHUNK).read_to_end(&mut chunk)? {
            0 => return Ok((size, has_a_look)),
            read => size += read as u64,
        }
        has_a_look = has_a_look || finders.iter().any(|finder| finder.find(&chunk).is_some());
    }
}

/// The start of the part that names a workbook's sheets.
pub(crate) fn sheet_list(bytes: &[u8]) -> Option<String> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut text = Vec::new();
    zip.by_name("xl/workbook.xml").ok()?.take(1 << 20).read_to_end(&mut text).ok()?;
    Some(String::from_utf8_lossy(&text).into_owned())
}
