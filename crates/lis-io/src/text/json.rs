//! JSON Lines: a value on each line, whose parts go by dotted paths such as `user.tags.0`.

use super::record::{Field, Quoting, Record, Stop, Verdict};
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;
use std::collections::HashSet;
use std::fmt;

const NOT_JSON: &str = "is not JSON, and is read as a missing value";
const COMMENT: &str = "skipped as a comment";
const BRACKET: &str = "skipped as a bracket around the rows";

/// The paths of the scalars in `lines`, in the order in which they first come. Arrays inside a row
/// are left out, since they may be of any length.
pub(super) fn paths_in<'a>(lines: impl Iterator<Item = &'a [u8]>) -> Vec<String> {
    fn collect(value: &Value, path: String, found: &mut impl FnMut(String)) {
        match value {
            Value::Object(members) => {
                members
                    .iter()
                    .for_each(|(key, member)| collect(member, format!("{path}.{key}"), found));
            }
            Value::Array(items) if path.is_empty() => {
                items
                    .iter()
                    .zip(0..)
                    .for_each(|(item, index)| collect(item, format!(".{index}"), found));
            }
            Value::Array(_) => {}
            _ => path.get(1..).into_iter().for_each(|path| found(path.to_owned())),
        }
    }
    let (mut paths, mut seen) = (Vec::new(), HashSet::new());
    let parse = |line| serde_json::from_slice(&made_standard(row(line)));
    for value in lines.filter_map(|line| parse(line).ok()) {
        collect(&value, String::new(), &mut |path| {
            paths.extend(seen.insert(path.clone()).then_some(path))
        });
    }
    paths
}

/// Whether a line is a whole object or array.
pub(super) fn is_row(line: &[u8]) -> bool {
    opens_row(line) && Paths::new(&[]).find(line, &mut []).is_ok()
}

/// A line such as `[WARN] slow` or `[2024-01-31 10:00]` is text among the rows, not a damaged row.
fn opens_row(line: &[u8]) -> bool {
    matches!(row(line), [b'{', ..])
        || (line.starts_with(b"[") && Paths::new(&[]).find(line, &mut []).is_ok())
}

/// A line without the comma that it has as an item of one long array.
fn row(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii();
    line.strip_suffix(b",").unwrap_or(line)
}

/// The wanted paths, sorted, each with its place among the fields of a record.
#[derive(Clone, Debug)]
pub(super) struct Paths(Vec<(Vec<u8>, usize)>);

impl Paths {
    pub(super) fn new(names: &[&str]) -> Self {
        let mut paths: Vec<_> =
            names.iter().map(|name| name.as_bytes().to_vec()).zip(0..).collect();
        paths.sort_unstable();
        Self(paths)
    }

    /// Cuts the first line of `bytes` into a field for each path, empty where the row has no value.
    pub(super) fn cut(
        &self,
        bytes: &[u8],
        at_end: bool,
        record: &mut Record,
    ) -> Result<Verdict, Stop> {
        let line = record.take_line(bytes, at_end)?;
        record.fields.resize(self.0.len(), Field::default());
        Ok(match row(line) {
            [] => Verdict::Blank,
            [b'[' | b']'] => Verdict::Skipped(BRACKET),
            [b'#', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => Verdict::Skipped(COMMENT),
            _ if !opens_row(line) => Verdict::Row(Some(NOT_JSON)),
            _ => match self.find(line, &mut record.fields) {
                Ok(()) => Verdict::Row(None),
                Err(error) => {
                    let message = error.to_string();
                    let cause = message.split(" at line ").next().unwrap_or_default();
                    let place = error.column();
                    Verdict::Misfit(crate::escape(&format!(
                        "is not valid JSON: {cause} at byte {place}"
                    )))
                }
            },
        })
    }

    fn find(&self, line: &[u8], fields: &mut [Field]) -> serde_json::Result<()> {
        let mut walk = |line: &[u8]| {
            Walk { paths: &self.0, depth: 0, line: line.as_ptr().addr(), fields }.through(row(line))
        };
        walk(line).or_else(|_| walk(&made_standard(line)))
    }
}

/// The line with standard JSON of the same length in place of what writers get wrong: digits for
/// Python's `NaN` and `Infinity`, a space for a comma before a bracket, and `?` for a stray byte.
fn made_standard(line: &[u8]) -> Vec<u8> {
    let chunks = line.utf8_chunks();
    let mut line: Vec<u8> = chunks
        .flat_map(|chunk| chunk.valid().bytes().chain(chunk.invalid().iter().map(|_| b'?')))
        .collect();
    let (mut at, mut in_string) = (0, false);
    while let Some(&byte) = line.get(at) {
        in_string ^= byte == b'"';
        match &mut line[at..] {
            _ if in_string => at += usize::from(byte == b'\\'),
            rest if rest.starts_with(b"NaN") => rest[..3].fill(b'1'),
            rest if rest.starts_with(b"Infinity") => rest[..8].fill(b'1'),
            [comma @ b',', rest @ ..] if matches!(rest.trim_ascii_start(), [b'}' | b']', ..]) => {
                *comma = b' '
            }
            _ => {}
        }
        at += 1;
    }
    line
}

type Sorted<'a> = &'a [(Vec<u8>, usize)];

/// A visit to one object or array.
struct Walk<'a> {
    /// The wanted paths that lead into it.
    paths: Sorted<'a>,
    /// The length of its own path, with the dot after it.
    depth: usize,
    /// The address of the line, from which fields are counted.
    line: usize,
    fields: &'a mut [Field],
}

/// What a key of an object, or an index of an array, leads to.
struct Branch<'a> {
    /// The paths that end with it.
    ending: Sorted<'a>,
    /// Those that go on after it, and their length so far.
    deeper: Sorted<'a>,
    depth: usize,
}

impl<'a> Branch<'a> {
    /// A key may have dots of its own, so `a.b` is found in `{"a.b": 1}` too.
    #[inline]
    fn new(paths: Sorted<'a>, depth: usize, key: &[u8]) -> Option<Self> {
        let paths = &paths[paths.partition_point(|path| &path.0[depth..] < key)..];
        let paths = &paths[..paths.partition_point(|path| path.0[depth..].starts_with(key))];
        let end = depth + key.len();
        let before =
            |next: Option<u8>| paths.partition_point(|path| path.0.get(end).copied() < next);
        let (ending, deeper) =
            (&paths[..before(Some(0))], &paths[before(Some(b'.'))..before(Some(b'/'))]);
        (ending.len() + deeper.len() > 0).then_some(Self { ending, deeper, depth: end + 1 })
    }
}

impl Walk<'_> {
    fn through(self, json: &[u8]) -> serde_json::Result<()> {
        let mut parser = serde_json::Deserializer::from_slice(json);
        parser.deserialize_any(self)?;
        parser.end()
    }

    fn take<E: de::Error>(&mut self, branch: Branch, value: &RawValue) -> Result<(), E> {
        let json = value.get().as_bytes();
        let start = json.as_ptr().addr() - self.line;
        let field = match json {
            b"null" => Field::default(),
            [b'"', text @ .., _] => {
                let quoting = if text.contains(&b'\\') { Quoting::Json } else { Quoting::Quoted };
                Field { start: start + 1, end: start + 1 + text.len(), quoting }
            }
            _ => Field::bare(start, start + json.len()),
        };
        branch.ending.iter().for_each(|path| self.fields[path.1] = field);
        if branch.deeper.is_empty() || !matches!(json, [b'{' | b'[', ..]) {
            return Ok(());
        }
        let inner = Walk {
            paths: branch.deeper,
            depth: branch.depth,
            line: self.line,
            fields: self.fields,
        };
        inner.through(json).map_err(E::custom)
    }
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        while let Some(branch) = members.next_key_seed(Key(self.paths, self.depth))? {
            match branch {
                Some(branch) => self.take(branch, members.next_value()?)?,
                None => drop(members.next_value::<IgnoredAny>()?),
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        for index in 0u64.. {
            let Some(item) = items.next_element()? else { break };
            if let Some(branch) = Branch::new(self.paths, self.depth, index.to_string().as_bytes())
            {
                self.take(branch, item)?;
            }
        }
        Ok(())
    }
}

/// Looks a key up among paths from a depth on, without copying it.
struct Key<'a>(Sorted<'a>, usize);

impl<'a, 'de> DeserializeSeed<'de> for Key<'a> {
    type Value = Option<Branch<'a>>;

    fn deserialize<D: Deserializer<'de>>(self, key: D) -> Result<Self::Value, D::Error> {
        key.deserialize_bytes(self)
    }
}

impl<'a> Visitor<'_> for Key<'a> {
    type Value = Option<Branch<'a>>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    #[inline]
    fn visit_bytes<E>(self, key: &[u8]) -> Result<Self::Value, E> {
        Ok(Branch::new(self.0, self.1, key))
    }
}
