use super::{Limit, collect, keys, measure};
use lis_exact::{Order, Solver};
use lis_io::{Chunk, Number, Stream, Values};

struct Chunks(Vec<String>, std::vec::IntoIter<Values>);

impl Stream for Chunks {
    fn columns(&self) -> &[String] {
        &self.0
    }

    fn next_chunk(&mut self) -> lis_io::Result<Option<(usize, Chunk)>> {
        Ok(self.1.next().map(|values| (0, values.into())))
    }

    fn describe(&self, _: usize) -> String {
        String::new()
    }
}

fn stream(chunks: Vec<Values>) -> Chunks {
    Chunks(vec!["0".into()], chunks.into_iter())
}

/// Rising stretches that overlap in value, in types that hold only some of each other's values.
fn stretch(kind: usize, place: i64) -> Values {
    let steps = (0..300).map(|i| 100 * place + i - i % 3);
    match kind {
        0 => Values::Signed(steps.collect()),
        1 => Values::Signed(steps.map(|v| v - 200).chain([i64::MAX - place]).collect()),
        2 => Values::Unsigned(steps.map(|v| v as u64).chain([u64::MAX - place as u64]).collect()),
        3 => Values::Floats(steps.map(|v| (v - 150) as f64 / 2.0).chain([-0.0]).collect()),
        _ => Values::Numbers(steps.map(|v| Number::new(v.into(), -1)).collect()),
    }
}

#[test]
fn every_succession_of_number_types_is_measured_as_the_whole_column_is() {
    for kinds in 0..125 {
        let chunks = [kinds % 5, kinds / 5 % 5, kinds / 25].into_iter().zip(0..);
        let chunks: Vec<Values> = chunks.map(|(kind, place)| stretch(kind, place)).collect();
        let whole = collect(&mut stream(chunks.clone()), u64::MAX).unwrap().values;
        let whole = keys(&whole.cast_like(&Values::Numbers(Vec::new())).unwrap());
        for limit in [Limit { bytes: 1 << 20, thin: false }, Limit { bytes: 4096, thin: true }] {
            let found =
                measure(&mut stream(chunks.clone()), &Order::ALL, limit, None).unwrap().remove(0);
            for (order, length) in Order::ALL.into_iter().zip(found.lengths.unwrap()) {
                let right = Solver::new(order).len(&whole) as u64;
                assert!((length.lower..=length.upper).contains(&right), "{kinds} {order}");
                assert!(limit.thin || length.lower == length.upper, "{kinds} {order}");
            }
        }
    }
}

#[test]
fn what_cannot_be_done_is_refused() {
    let error = |chunks, bytes| {
        let limit = Limit { bytes, thin: false };
        measure(&mut stream(chunks), &[Order::Increasing], limit, None).unwrap_err().to_string()
    };
    assert!(error(vec![stretch(0, 0)], 100).contains("--max-memory"));
    assert!(error(vec![stretch(0, 0), Values::Instants(vec![1])], 1 << 20).contains("both"));
    let collected = collect(&mut stream(vec![stretch(0, 0)]), 100);
    assert!(collected.unwrap_err().to_string().contains("--max-memory"));
}
