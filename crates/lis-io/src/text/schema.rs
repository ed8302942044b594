//! The selected columns, and where they are in each file.

use super::cutter::{Cutter, Rules, Source};
use super::json::Paths;
use super::layout::{Grammar, Layout};
use super::notes::{Notes, Place};
use super::request::{Request, find};
use super::table::Raggedness;
use crate::origin::Origin;
use crate::{Error, Result};
use std::collections::HashSet;

const LACKS: &str = "the file lacks a column that others have, so its values there are missing";
const ADDS: &str = "the file has more columns than the first; --column reads one of those";

pub(super) struct Schema {
    /// The first file that has any rows, and its layout.
    pub(super) file: usize,
    pub(super) first: Layout,
    pub(super) names: Vec<String>,
    /// Whether each is to be taken as text.
    pub(super) as_text: Vec<bool>,
    /// Where each is in that file, if it is there.
    places: Vec<Option<usize>>,
    is_named: bool,
}

impl Schema {
    /// A column that is asked for by name may also be a partition key, or among the `later` names:
    /// those of other files. In JSON Lines it may be any path, since a later row may have it.
    pub(super) fn new(
        request: &Request,
        (file, origin): (usize, &Origin),
        first: Layout,
        later: impl Iterator<Item = Vec<String>>,
    ) -> Result<Self> {
        let mut known = first.names.clone();
        let mut selected = request.resolve(&known);
        let keys = origin.partition_values().iter().map(|(key, _)| key.clone()).collect();
        let is_json = matches!(first.grammar, Grammar::JsonLines);
        let may_be_later = first.has_names && first.table().is_some();
        let mut others =
            std::iter::once(keys).chain(later.take(if may_be_later { usize::MAX } else { 0 }));
        while matches!(selected, Err(Error::UnknownColumn { .. }))
            && let Some(more) = others.next()
        {
            let old = HashSet::<&String>::from_iter(&known);
            let new = Vec::from_iter(more.into_iter().filter(|name| !old.contains(name)));
            known.extend(new);
            selected = request.resolve(&known);
        }
        if is_json && matches!(selected, Err(Error::UnknownColumn { .. })) {
            let is_object = |path: &str| {
                known
                    .iter()
                    .any(|name| name.strip_prefix(path).is_some_and(|rest| rest.starts_with('.')))
            };
            let unseen =
                request.last_names().filter(|path| find(path, &known).is_err() && !is_object(path));
            known.extend(Vec::from_iter(unseen.map(str::to_owned)));
            selected = request.resolve(&known);
        }
        let (indices, as_text): (Vec<usize>, _) = selected?.into_iter().unzip();
        Ok(Self {
            names: indices.iter().map(|&index| known[index].clone()).collect(),
            places: indices
                .iter()
                .map(|&index| (index < first.names.len()).then_some(index))
                .collect(),
            is_named: request.is_named(),
            file,
            first,
            as_text,
        })
    }

    /// The error for a selected path that the first rows of JSON Lines lack, if no row has it.
    pub(super) fn unknown(&self, slot: usize, origin: &Origin) -> Option<Error> {
        let wanted = self.names[slot].clone();
        let is_key = origin.partition_values().iter().any(|(key, _)| *key == wanted);
        (matches!(self.first.grammar, Grammar::JsonLines) && self.places[slot].is_none() && !is_key)
            .then(|| {
                origin.blame(Error::UnknownColumn { wanted, columns: self.first.names.clone() })
            })
    }

    /// What cuts the selected cells out of the rows of a file.
    pub(super) fn cutter(
        &self,
        (file, origin): (usize, &Origin),
        layout: Layout,
        notes: &mut Notes,
    ) -> Result<Cutter> {
        let (at, mut lacks) = (Place { file, line: 1 }, false);
        let mut source = |slot: usize| {
            let name = &self.names[slot];
            let key = origin.partition_values().iter().rfind(|(key, _)| key == name);
            Ok(match (self.locate(slot, &layout), key) {
                (Err(Error::UnknownColumn { .. }), Some((_, value))) => {
                    Source::Constant(value.clone().unwrap_or_default().into_bytes())
                }
                _ if matches!(layout.grammar, Grammar::JsonLines) => Source::Field(slot),
                // A file that shares no name with the first is no shard of the same table.
                (Err(Error::UnknownColumn { .. }), None) if self.is_akin(&layout) => {
                    lacks = true;
                    Source::Constant(Vec::new())
                }
                (field, _) => Source::Field(field?),
            })
        };
        let sources = (0..self.names.len()).map(&mut source).collect::<Result<_>>()?;
        if lacks {
            notes.add(at, LACKS);
        }
        if !self.is_named && layout.table().is_some() && layout.names.len() > self.first.names.len()
        {
            notes.add(at, ADDS);
        }
        let rules = match layout.grammar {
            Grammar::Table(table) => Rules::Table(table),
            Grammar::Log(locator) => Rules::Log(locator),
            Grammar::JsonLines => {
                Rules::JsonLines(Paths::new(&Vec::from_iter(self.names.iter().map(|name| &**name))))
            }
        };
        Ok(Cutter::new(rules, sources))
    }

    fn is_akin(&self, layout: &Layout) -> bool {
        // A few names tell, and tables may be very wide.
        self.first.names.iter().take(64).any(|name| layout.names.contains(name))
    }

    /// Where a selected column is in a file: by name if both files have names, else by place.
    fn locate(&self, slot: usize, layout: &Layout) -> Result<usize> {
        let (name, width) = (&self.names[slot], layout.names.len());
        let by_name = self.first.has_names && layout.has_names;
        let is_ragged =
            |layout: &Layout| layout.table().is_some_and(|t| t.raggedness == Raggedness::Usual);
        match self.places[slot] {
            Some(place) if by_name && layout.names.get(place) == Some(name) => Ok(place),
            Some(place) if !by_name && width == self.first.names.len() => Ok(place),
            Some(place)
                if !by_name && place < width && (is_ragged(layout) || is_ragged(&self.first)) =>
            {
                Ok(place)
            }
            Some(_) if !by_name => Err(Error::Malformed(format!(
                "this file has {width} columns and the first has {}",
                self.first.names.len()
            ))),
            _ => find(name, &layout.names),
        }
    }
}
