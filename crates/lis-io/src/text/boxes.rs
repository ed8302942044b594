//! Tables drawn with box characters, as DuckDB, SQLite, ClickHouse and polars print them.
//!
//! ```text
//! ┌───────┬─────────┐      +--+
//! │  id   │  name   │      id ⇥ name
//! │ int32 │ varchar │      +--+
//! ├───────┼─────────┤  →   +--+
//! │     7 │ fig     │      7 ⇥ fig
//! └───────┴─────────┘      +--+
//! ```

const TOP_CORNERS: [char; 4] = ['┌', '╭', '┏', '╔'];
const BARS: [char; 5] = ['│', '┃', '┆', '┊', '║'];
const BORDER: &str = "+--+";

/// Whether text begins with a drawn table, perhaps under a line such as `shape: (3, 2)`.
pub(super) fn begin(start: &[u8]) -> bool {
    let text = start.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let mut lines = text.lines().skip_while(|line| line.starts_with("shape: ("));
    lines.next().is_some_and(|line| line.trim_start().starts_with(TOP_CORNERS))
}

/// The same lines with tabs between the cells, and a plain border for each line that is no row.
pub(super) fn undraw(text: &str) -> String {
    let is_drawn = |c: char| ('\u{2500}'..='\u{257f}').contains(&c);
    let (mut plain, mut borders, mut has_header, mut in_footer) = (String::new(), 0, false, false);
    let has_header_box =
        text.lines().any(|line| line.trim_start().starts_with(['├', '╞', '┡', '┣', '╠']));
    for line in text.lines().map(str::trim) {
        let cells: Vec<&str> = match line.strip_prefix(BARS).and_then(|row| row.strip_suffix(BARS))
        {
            // Under the names come their types, and under the rows a count that spans the columns.
            Some(_) if in_footer || (has_header && has_header_box && borders == 1) => Vec::new(),
            Some(row) => row.split(BARS).collect(),
            None if line.starts_with(is_drawn) => {
                (borders, in_footer) =
                    (borders + 1, line.contains('┴') && !line.starts_with(['└', '╰']));
                // ClickHouse writes the names into the top border.
                line.split(is_drawn).filter(|name| !name.is_empty()).collect()
            }
            None if line.starts_with("shape: (") => Vec::new(),
            None => vec![line],
        };
        let is_count = matches!(cells[..], [only] if borders > 2 && only.contains(" row"));
        has_header |= !cells.is_empty();
        plain += &if cells.is_empty() || is_count { BORDER.into() } else { cells.join("\t") };
        plain.push('\n');
    }
    plain
}
