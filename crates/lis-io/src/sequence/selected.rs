//! One selected column across the files: where each has it, and whether their types go together.

use super::categories;
use super::files::Files;
use crate::disk::Access;
use crate::error::quoted;
use crate::kind::{Kind, Scale, Storage, Zone};
use crate::table::Table;
use crate::{Error, Result, Values, escape};
use std::ops::Range;
use std::sync::Arc;

/// Where a file's rows of a column come from. A `kind` is an index into [`Selected::kinds`].
#[derive(Clone)]
pub(super) enum Part {
    Stored {
        column: usize,
        kind: usize,
    },
    /// The one stored value of all its rows, or none.
    Constant {
        value: Values,
        kind: usize,
    },
}

impl Part {
    pub(super) fn missing() -> Self {
        Self::Constant { value: Values::default(), kind: 0 }
    }

    pub(super) fn kind(&self) -> usize {
        match *self {
            Self::Stored { kind, .. } | Self::Constant { kind, .. } => kind,
        }
    }

    /// Whether it may hold values of `kind`.
    fn is_of(&self, kind: usize) -> bool {
        self.kind() == kind && !matches!(self, Self::Constant { value, .. } if value.is_empty())
    }
}

/// Opens a file as the selection sees it.
pub(super) type Open<'a> = &'a dyn Fn(usize) -> Result<Arc<dyn Table>>;

pub(super) struct Selected {
    pub(super) name: String,
    /// The types that it has, in the order of the files. Once settled, there is at least one.
    pub(super) kinds: Vec<Kind>,
    /// One for each file.
    pub(super) parts: Vec<Part>,
    pub(super) notes: Vec<String>,
}

impl Selected {
    pub(super) fn new(name: String) -> Self {
        Self { name, kinds: Vec::new(), parts: Vec::new(), notes: Vec::new() }
    }

    /// The index of `kind`, which is added if it is new.
    pub(super) fn admit(&mut self, kind: Kind) -> usize {
        self.kinds.iter().position(|known| *known == kind).unwrap_or_else(|| {
            self.kinds.push(kind);
            self.kinds.len() - 1
        })
    }

    pub(super) fn is_stored_alike(&self) -> bool {
        self.kinds.iter().all(|kind| kind.stored_like(&self.kinds[0]))
    }

    pub(super) fn note(&mut self, what: &str) {
        self.notes.push(format!("column {} {what}", quoted(&self.name, 100)));
    }

    /// Once all parts are in: checks that their values compare. Ordered categories are ranked, unless
    /// they are wanted `as_text`.
    pub(super) fn settle(&mut self, files: &Files, open: Open, as_text: bool) -> Result<()> {
        if !self.is_stored_alike() {
            self.drop_kinds_without_values(files, open)?;
        }
        if self.kinds.is_empty() {
            self.kinds.push(Kind::nulls());
        }
        let first_file = |kind| files.origin(self.files_of(kind).next().unwrap_or(0));
        if let Some(odd) = self.kinds.iter().position(|kind| !kind.compares_with(&self.kinds[0])) {
            return Err(first_file(odd).blame(Error::Unsupported(escape(&format!(
                "column \"{}\" holds {} here but {} in {}",
                self.name,
                self.kinds[odd].description,
                self.kinds[0].description,
                first_file(0)
            )))));
        }
        let in_zone = |zone| self.kinds.iter().position(|kind| kind.zone == zone).map(first_file);
        if let (Some(local), Some(instants)) = (in_zone(Zone::Local), in_zone(Zone::Utc)) {
            self.note(&escape(&format!(
                "holds local times without a zone in {local} but instants in {instants}; the local \
                 times were taken as UTC, so the order is wrong unless they are"
            )));
        }
        if !as_text && self.kinds.iter().any(|kind| kind.is_ordered) {
            self.rank_categories(files, open)?;
        }
        Ok(())
    }

    fn files_of(&self, kind: usize) -> impl Iterator<Item = usize> {
        (0..self.parts.len()).filter(move |&file| self.parts[file].is_of(kind))
    }

    /// Writers give a column of nothing but nulls any type they like, and it should not count.
    fn drop_kinds_without_values(&mut self, files: &Files, open: Open) -> Result<()> {
        for kind in (0..self.kinds.len()).rev() {
            let has_values = |file| match self.parts[file] {
                Part::Stored { column, .. } => {
                    has_values(&*open(file)?, column).map_err(|e| files.origin(file).blame(e))
                }
                Part::Constant { .. } => Ok(true),
            };
            let found = self.files_of(kind).map(has_values).find(|has| !matches!(has, Ok(false)));
            if found.transpose()?.is_none() {
                self.kinds.remove(kind);
                for part in &mut self.parts {
                    match part {
                        _ if part.kind() == kind => *part = Part::missing(),
                        Part::Stored { kind: later, .. } | Part::Constant { kind: later, .. } => {
                            *later -= usize::from(*later > kind);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn rank_categories(&mut self, files: &Files, open: Open) -> Result<()> {
        let is_text = |kind: &Kind| kind.is_ordered && kind.stored_like(&Kind::text());
        let mut lists = self.kinds.iter().all(is_text).then(Vec::new);
        for (file, part) in self.parts.iter().enumerate() {
            if let (Part::Stored { column, .. }, Some(known)) = (part, &mut lists) {
                match open(file)?.categories(*column).map_err(|e| files.origin(file).blame(e))? {
                    Some(more) if known.ends_with(&more) => {}
                    Some(more) => known.extend(more),
                    None => lists = None,
                }
            }
        }
        let Some((ranks, order)) = lists.and_then(|lists| categories::ranks(&lists)) else {
            self.note(
                "holds ordered categories, but the files do not give one order for them; they were \
                 compared by value",
            );
            return Ok(());
        };
        let kind = Kind::new(Storage::Signed, Scale::Plain, "ordered categories");
        self.kinds.fill(Kind { ranks: Some(ranks.into()), ..kind });
        self.note(&format!(
            "holds ordered categories, which were compared in their order: {order}"
        ));
        Ok(())
    }
}

/// Reads up to the column's first value. A pipe is taken to have one.
fn has_values(table: &dyn Table, column: usize) -> Result<bool> {
    /// Few enough rows to lie in the first page.
    const FIRST_ROWS: u64 = 256;
    let Some(file) = table.file() else { return Ok(true) };
    for shard in table.shards(column)? {
        let (mut cursor, mut start) = (shard.clone().cursor(file.open(Access::Scattered)?)?, 0);
        while start < shard.rows() {
            let end = shard.rows().min(start + shard.piece_rows().min(start.max(FIRST_ROWS)));
            if !cursor.read(&[Range { start, end }])?.values.is_empty() {
                return Ok(true);
            }
            start = end;
        }
    }
    Ok(false)
}
