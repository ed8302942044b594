//! What database clients and data frames print around a table.

/// Whether a line is a border such as `+----+---+`, `---- ----` or `|:--|--:|`.
pub(super) fn is_border(line: &[u8]) -> bool {
    line.iter().all(|byte| b"-=+|:,; \t\r\n".contains(byte))
        && line.windows(2).any(|pair| pair == b"--" || pair == b"==")
}

/// Whether a line counts the rows above it or ends a dump. Under a table that `is_framed` by
/// borders, so does a timing, or a count in any language.
#[inline]
pub(super) fn is_footer(line: &[u8], is_framed: bool) -> bool {
    const AFTER_COUNT: [&str; 7] =
        [" in set", " selected", " affected", " returned", " fetched", " retrieved", " x "];
    const TIMINGS: [&str; 6] =
        ["Time: ", "Time taken: ", "Elapsed: ", "Run Time: ", "Completion time: ", "Empty set"];
    let line = line.trim_ascii();
    let begins =
        |text: &[u8], starts: &[&str]| starts.iter().any(|s| text.starts_with(s.as_bytes()));
    let inner = line.strip_prefix(b"(").or(line.strip_prefix(b"[")).unwrap_or(line);
    let digits = inner.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let [b' ', words @ ..] = &inner[digits..] else {
        return line == b"\\."
            || line.starts_with(b"only showing top ")
            || (is_framed && begins(line, &TIMINGS));
    };
    let is_bracketed = line.starts_with(b"(") && line.ends_with(b")");
    let nouns = ["rows", "row(s)", "row", "record(s)", "records"];
    match nouns.iter().find_map(|noun| words.strip_prefix(noun.as_bytes())) {
        Some(rest) => digits > 0 && (is_bracketed || begins(rest, &AFTER_COUNT)),
        None => is_bracketed && is_framed,
    }
}

/// The names in a comment such as `#Fields: date time status`, as web servers, Zeek and BLAST write.
pub(super) fn listed_fields(line: &[u8]) -> Option<impl Iterator<Item = &[u8]>> {
    let (word, rest) = line.strip_prefix(b"#")?.trim_ascii_start().split_at_checked(7)?;
    let list =
        [b"fields:", b"fields\t"].iter().any(|w| word.eq_ignore_ascii_case(*w)).then_some(rest)?;
    let separator =
        [b'\t', b','].into_iter().find(|byte| list.trim_ascii().contains(byte)).unwrap_or(b' ');
    Some(
        list.split(move |&byte| byte == separator)
            .map(<[u8]>::trim_ascii)
            .filter(|name| !name.is_empty()),
    )
}

/// Where each run of dashes but the first begins in a border such as `---- ------`.
pub(super) fn tab_stops(border: &[u8]) -> Vec<usize> {
    let is_spaced = border.iter().all(|byte| b"-= \r\n".contains(byte));
    let begins = |&at: &usize| b"-=".contains(&border[at]) && (at == 0 || border[at - 1] == b' ');
    (0..border.len()).filter(|_| is_spaced).filter(begins).skip(1).collect()
}
