//! Drawing a tree, simulating a sample from it and querying that by value.
#![allow(missing_docs, reason = "criterion's macros define undocumented functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use ptree::{PrecisionTree, Shape, Sods, TreeError};
use std::time::Duration;

fn tree(criterion: &mut Criterion) {
    let shape = Shape::uniform(1 << 30, 1 << 15).unwrap();
    let draw = || PrecisionTree::draw(&shape, 1 << 13, 1).unwrap();
    criterion.bench_function("draw", |b| b.iter(draw));

    let tree = draw();
    let rate = tree.root().max_rate();
    criterion.bench_function("sample", |b| b.iter(|| tree.root().sample(rate)));

    let sods = Sods::new(tree.root(), |leaf| Ok::<_, TreeError>([leaf % 10_007])).unwrap();
    criterion.bench_function("query", |b| b.iter(|| sods.query(rate, 50..60).unwrap().count()));
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .sample_size(10);
    targets = tree
}
criterion_main!(benches);
