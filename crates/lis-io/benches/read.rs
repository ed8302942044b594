//! A pass over a cached file and a scattered sample of it, in each binary format.
#![allow(missing_docs, reason = "criterion's macros define undocumented functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use lis_io::{Input, Options, Selection, WriteOptions};
use ptree::Plan;
use std::time::Duration;

const ROWS: u64 = 1 << 22;

fn read(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    for format in ["npy", "parquet"] {
        let path = folder.path().join("values").with_extension(format);
        lis_io::write(&path, ROWS, &WriteOptions::default(), Iterator::collect).unwrap();
        let input = Input::open(&[path], &Options::default()).unwrap();
        criterion.bench_function(&format!("{format}/pass"), |b| {
            b.iter(|| {
                let mut stream = input.stream(&Selection::Only).unwrap();
                let chunks = std::iter::from_fn(|| stream.next_chunk().unwrap());
                assert_eq!(chunks.map(|(_, chunk)| chunk.rows() as u64).sum::<u64>(), ROWS);
            })
        });
        let columns = input.columns(&Selection::Only).unwrap().unwrap();
        let plan = Plan::from_spans((0..ROWS).step_by(50_000).map(|row| row..row + 100));
        let rows: Vec<_> = plan.spans().flatten().map(Some).collect();
        criterion.bench_function(&format!("{format}/sample"), |b| {
            b.iter(|| assert_eq!(plan.gather(&columns[0]).unwrap().values(), rows))
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    targets = read
}
criterion_main!(benches);
