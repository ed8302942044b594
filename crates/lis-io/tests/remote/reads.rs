//! How many requests are made, how many at once, and how far ahead.

use crate::harness::{Lake, RAW, assert_fault, pass, sample, scattered};
use lis_io::{RemoteFault, Selection, WriteOptions};
use std::time::Duration;

#[test]
fn a_sample_of_a_terabyte_has_a_hundred_requests_in_flight_and_the_meter_counts_them() {
    let lake = Lake::counting(1 << 37);
    let input = lake.open(RAW).unwrap();
    lake.server.set_delay(Duration::from_millis(1500));
    let spans: Vec<_> = (1..=120).map(|index| index << 30..(index << 30) + 10).collect();
    sample(&input, &spans).unwrap();
    assert!(lake.server.most_in_flight() >= 100, "{}", lake.server.most_in_flight());
    assert_eq!((input.meter().requests(), lake.server.requests().len()), (121, 121));
    assert_eq!((input.meter().bytes(), lake.server.bytes_sent()), (121 * 4096, 121 * 4096));
}

#[test]
fn neighbouring_pages_share_a_request() {
    let lake = Lake::counting(1 << 20);
    let spans: Vec<_> = (100..200).map(|page| page * 512..page * 512 + 1).collect();
    sample(&lake.open(RAW).unwrap(), &spans).unwrap();
    let ranges: Vec<_> = lake.server.requests().iter().map(|r| r.range().unwrap()).collect();
    assert_eq!(ranges, [(0, 4095), (100 * 4096, 200 * 4096 - 1)]);
}

#[test]
fn a_pass_reads_ahead_within_its_share_of_the_memory() {
    let mut lake = Lake::counting(1 << 20);
    lake.options.max_memory = Some(8 << 20);
    let input = lake.open(RAW).unwrap();
    let (mut stream, mut used, mut most_ahead) = (input.stream(&Selection::Only).unwrap(), 0, 0);
    while let Some((_, chunk)) = stream.next_chunk().unwrap() {
        used += 8 * chunk.rows() as u64;
        most_ahead = most_ahead.max(input.meter().bytes() - used);
    }
    assert!((1 << 19..=1 << 20).contains(&most_ahead), "{most_ahead}");
    assert_eq!((used, input.meter().bytes()), (8 << 20, 8 << 20));
}

#[test]
fn a_scanner_reads_each_byte_once_in_few_requests_either_way() {
    const ROWS: u64 = 1 << 21;
    for backwards in [false, true] {
        let lake = Lake::counting(ROWS);
        let column = &lake.open(RAW).unwrap().columns(&Selection::Only).unwrap().unwrap()[0];
        let (mut scanner, mut done) = (column.scanner(), 0);
        while done < ROWS {
            let piece = column.piece(if backwards { ROWS - 1 - done } else { done });
            assert!(scanner.read(piece.start).unwrap().0.into_iter().eq(piece.clone()));
            done += piece.end - piece.start;
        }
        assert!(lake.server.requests().len() < 20, "{}", lake.server.requests().len());
        assert!(lake.server.bytes_sent() < 8 * ROWS + (1 << 16), "{}", lake.server.bytes_sent());
    }
}

#[test]
fn the_footers_and_the_bodies_of_many_shards_are_fetched_at_once() {
    let folder = tempfile::tempdir().unwrap();
    for extension in ["parquet", "npy", "csv"] {
        let path = folder.path().join(format!("shard.{extension}"));
        lis_io::write(&path, 10_000, &WriteOptions::default(), |rows| rows.collect()).unwrap();
        let lake = Lake::new();
        for shard in 0..40 {
            lake.server.put_files(&format!("lake/{shard}.{extension}"), &path).unwrap();
        }
        let arrivals = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
        let log = arrivals.clone();
        lake.server.set_delay(Duration::from_millis(200));
        lake.server.set_faults(move |_| {
            log.lock().unwrap().push(std::time::Instant::now());
            None
        });
        assert_eq!(pass(&lake.open("s3://lake").unwrap()).unwrap().len(), 400_000);
        // Requests that follow one another are answered at least the delay apart.
        let arrivals = arrivals.lock().unwrap();
        let waits =
            arrivals.windows(2).filter(|pair| pair[1] - pair[0] >= Duration::from_millis(200));
        assert!(
            waits.count() < 15 && arrivals.len() <= 1 + 3 * 40,
            "{extension}: {}",
            arrivals.len()
        );
    }
}

#[test]
fn the_cap_on_requests_is_never_passed() {
    let mut lake = Lake::counting(1 << 20);
    lake.options.remote.max_requests = Some(11);
    sample(&lake.open(RAW).unwrap(), &scattered(10)).unwrap();
    let over = sample(&lake.open(RAW).unwrap(), &scattered(11));
    assert_fault(over, RemoteFault::TooManyRequests, "--max-requests");
    assert!(lake.server.requests().len() <= 22);
}
