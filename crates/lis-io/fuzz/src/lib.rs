//! Reads any bytes as a file, in every way that the readers offer.
//!
//! An error is a right answer. A panic that escapes, a hang, a huge allocation, and a scan that
//! counts other rows than its column has, are not.

use lis_io::{Column, Input, Options, Selection};
use ptree::Source;
use std::sync::LazyLock;
use tempfile::TempDir;

/// A tiny file may rightly hold billions of equal rows. Reading this many reaches all of its code.
const MOST_ROWS: u64 = 1 << 17;

/// Well below the fuzzer's own limit, so that a reader that ignores it is caught.
const MAX_MEMORY: u64 = 64 << 20;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| {
    // The readers turn their libraries' panics into errors. The fuzzer's hook would abort on those
    // too; without it, it still aborts on one that escapes.
    std::panic::set_hook(Box::new(|panic| eprintln!("{panic}")));
    TempDir::new().expect("a temporary folder can be made")
});

/// Reads `bytes` as the file `name`.
pub fn read(name: &str, bytes: &[u8]) {
    let path = FOLDER.path().join(name);
    std::fs::write(&path, bytes).expect("a temporary file can be written");
    let mut options = Options::default();
    options.max_memory = Some(MAX_MEMORY);
    let Ok(input) = Input::open(&[path], &options) else { return };
    let first = Selection::Named("0".into());
    if let Ok(mut stream) = input.stream(&Selection::All) {
        let mut rows = 0;
        while let (Ok(Some((_, chunk))), ..MOST_ROWS) = (stream.next_chunk(), rows) {
            rows += chunk.rows() as u64;
        }
        stream.notes();
    }
    if input.is_text() {
        input.sampled_text(&first).iter().for_each(sample);
        let _ = input.copy_rows(&first, &[0, 2], &mut std::io::sink());
    }
    for column in input.columns(&Selection::All).into_iter().flatten().flatten().take(8) {
        sample(&column);
        scan(&column);
    }
}

fn sample(column: &Column) {
    let n = column.len().min(MOST_ROWS);
    column.layout();
    let spans = [0..n / 8, n / 2..n * 5 / 8, n * 7 / 8..n];
    let spans: Vec<_> = spans.into_iter().filter(|span| !span.is_empty()).collect();
    let mut keys = Vec::new();
    if column.read(&spans, &mut keys).is_ok() {
        assert_eq!(keys.len() as u64, spans.iter().map(|span| span.end - span.start).sum::<u64>());
    }
}

/// The last piece and then the first, as the two ends of a scan read them.
fn scan(column: &Column) {
    if (1..=MOST_ROWS).contains(&column.len()) {
        let mut scanner = column.scanner();
        for row in [column.len() - 1, 0] {
            let (Ok((keys, missing)), rows) = (scanner.read(row), column.piece(row)) else {
                return;
            };
            assert_eq!((keys.len() + missing.len()) as u64, rows.end - rows.start);
        }
    }
}
