//! Whether a file is JSON Lines or a log.

use super::delimited::Found;
use super::found::{Grammar, Layout};
use super::survey::Survey;
use crate::text::json;
use crate::text::limits::MAX_COLUMNS;
use crate::text::log::{self, Locator};
use crate::text::notes::{Notes, Place, quote};
use crate::text::options::{ReadAs, Separator};
use crate::text::stamp::{Hints, Stamp};
use crate::{Error, Result};

/// What the one column of a log may be asked for by. The first is its own name.
const LOG_NAMES: [&str; 5] = ["timestamp", "time", "ts", "datetime", "date"];

/// The words in a file's name that make it likely to be a log.
const LOG_FILES: [&str; 7] = ["log", "logs", "syslog", "maillog", "messages", "dmesg", "logcat"];

impl Survey<'_> {
    pub(super) fn json_lines(&self) -> Result<Option<Layout>> {
        let lines = self.lines();
        let is_object =
            |line: &[u8]| line.trim_ascii_start().starts_with(b"{") && json::is_row(line);
        let is_named = self.has_extension(&["jsonl", "ndjson"]);
        let is_json = match lines[..] {
            [] => false,
            [first, ..] if is_named && matches!(first, [b'{' | b'[', _, ..]) => true,
            [b"[", first, ..] | [first, ..] => {
                is_object(first)
                    || 2 * lines.iter().filter(|line| is_object(line)).count() > lines.len()
            }
        };
        if !is_json {
            return Ok(None);
        }
        let mut names = json::paths_in(lines.into_iter());
        if names.len() > MAX_COLUMNS {
            return Err(Error::Malformed(format!(
                "there are more paths than the limit of {MAX_COLUMNS}"
            )));
        }
        names.extend(names.is_empty().then(|| "0".to_owned()));
        Ok(Some(Layout::of_lines(Grammar::JsonLines, names)))
    }

    /// The layout of a file that follows a log, and is therefore one.
    pub(super) fn later_log(&self) -> Option<Layout> {
        let earlier = self.earlier?;
        let Grammar::Log(locator) = &earlier.grammar else { return None };
        let lines = self.lines();
        let is_alike = lines.iter().any(|line| locator.find(line).is_some());
        let own = if is_alike { None } else { log::locate(&lines, true) };
        Some(Layout::of_lines(Grammar::Log(own.unwrap_or(locator.clone())), earlier.names.clone()))
    }

    /// The layout of a log, if the file is one rather than the `table` that it would otherwise be.
    pub(super) fn log(&mut self, table: Option<&Found>) -> Option<Layout> {
        let options = self.options;
        let may_be_log =
            options.header != Some(true) && matches!(options.read_as, None | Some(ReadAs::Dates));
        (may_be_log && self.earlier.is_none() && !self.is_named_table()).then_some(())?;
        let is_named_log = self.name.split(['.', '_', '-']).any(|part| LOG_FILES.contains(&part));
        let lines = self.lines();
        let locator = log::locate(&lines, is_named_log)?;
        let is_its_name = |name: &str| LOG_NAMES.contains(&name) || locator.has_key(name);
        let is_asked_for = self
            .request
            .names()
            .all(|name| is_its_name(name) || (name == "0" && locator.is_leading()));
        let entries =
            Vec::from_iter(lines.iter().filter_map(|&line| Some((line, locator.find(line)?))));
        let has_message = |(line, stamp): &&(&[u8], std::ops::Range<usize>)| {
            let has_letters = line[..stamp.start]
                .iter()
                .chain(&line[stamp.end..])
                .any(|b| b.is_ascii_alphabetic() || !b.is_ascii());
            has_letters && Stamp::parse(line.trim_ascii(), Hints::default()).is_none()
        };
        let has_messages = 2 * entries.iter().filter(has_message).count() > entries.len();
        let (line, stamp) = entries.first()?;
        let example = &line[stamp.clone()];
        if !is_asked_for
            || table.is_some_and(|table| {
                self.is_table(table, &locator, example, has_messages, is_named_log)
            })
        {
            return None;
        }
        let remark = format!(
            "read as a log, by timestamps such as {}; --separator reads it as a table",
            quote(example)
        );
        let name =
            self.request.names().find(|name| is_its_name(name)).unwrap_or(LOG_NAMES[0]).to_owned();
        self.notes = Notes::default();
        self.notes.add(Place { file: self.file, line: self.window.line() }, &remark);
        Some(Layout::of_lines(Grammar::Log(locator), vec![name]))
    }

    /// Whether lines that have timestamps, such as `example`, make a better table than log.
    fn is_table(
        &self,
        found: &Found,
        locator: &Locator,
        example: &[u8],
        has_messages: bool,
        is_named_log: bool,
    ) -> bool {
        let Some(table) = found.layout.table() else { return false };
        let is_punctuated = matches!(table.dialect.separator, Separator::Byte(_));
        let is_regular = found.fitting_share >= 0.9;
        let has_header = found.layout.has_names
            && table.width > 1
            && locator.find(&found.layout.header_line).is_none()
            && (is_regular || found.is_header_named || table.is_framed);
        // A whole count of seconds is weak evidence against columns of one width.
        let is_weak = locator.finds_numbers() && !example.contains(&b'.');
        let has_column =
            (is_punctuated || is_weak) && found.fitting_share == 1.0 && found.has_cell(example);
        has_header || (has_column && !is_named_log) || !has_messages || found.share_of_values >= 0.9
    }
}
