//! Servers that fail, stall, change their objects or ignore ranges.

use crate::harness::{Lake, RAW, SIGNATURE, assert_fault, pass, sample, scattered};
use lis_io::{Error, RemoteFault};
use lis_loopback::Fault;
use std::time::{Duration, Instant};

fn passing_faults() -> [Fault; 6] {
    [
        Fault::Refuse(503, "SlowDown"),
        Fault::Refuse(429, "TooManyRequests"),
        Fault::Refuse(500, "InternalError"),
        Fault::Reply(502, Vec::new(), "Bad gateway".into()),
        Fault::HangUp,
        Fault::Cut,
    ]
}

#[test]
fn passing_faults_are_retried_and_change_neither_the_values_nor_what_a_plan_sees() {
    let run = |fault: Option<Fault>| {
        let lake = Lake::counting(1 << 18);
        // The listing is the first request, so it fails too.
        lake.server.set_faults(move |request| fault.clone().filter(|_| request.number % 5 == 0));
        let input = lake.open("s3://lake/").unwrap();
        sample(&input, &scattered(40)).unwrap();
        assert!(pass(&input).unwrap().into_iter().eq(0..1 << 18));
        assert_eq!(input.meter().requests(), lake.server.requests().len() as u64);
        input.meter()
    };
    let clean = run(None);
    assert_eq!(clean.retries(), 0);
    for fault in passing_faults() {
        let faulty = run(Some(fault));
        assert!(faulty.retries() >= 8);
        assert_eq!(
            (faulty.first_attempts(), faulty.bytes()),
            (clean.first_attempts(), clean.bytes())
        );
    }
}

#[test]
fn a_cut_body_is_taken_up_where_it_stopped() {
    let lake = Lake::counting(1 << 20);
    let input = lake.open(RAW).unwrap();
    lake.server.set_faults(|request| (request.number == 1).then_some(Fault::Cut));
    sample(&input, std::slice::from_ref(&(1024..2048))).unwrap();
    let ranges: Vec<_> = lake.server.requests()[1..].iter().map(|r| r.range().unwrap()).collect();
    assert_eq!(ranges, [(8192, 16383), (12288, 16383)]);
}

#[test]
fn a_server_that_asks_for_a_pause_gets_it() {
    let lake = Lake::counting(10);
    let busy = Fault::Reply(429, vec!["Retry-After: 1".into()], String::new());
    lake.server.set_faults(move |request| (request.number == 0).then(|| busy.clone()));
    let start = Instant::now();
    lake.open(RAW).unwrap();
    assert!(start.elapsed() >= Duration::from_secs(1));
}

#[test]
fn a_server_that_keeps_failing_is_given_up() {
    let lake = Lake::counting(10);
    lake.server.set_faults(|_| Some(Fault::Refuse(503, "SlowDown")));
    assert_fault(lake.open(RAW), RemoteFault::Failed, "503 SlowDown");
    assert_eq!(lake.server.requests().len(), 10);
}

#[test]
fn a_stall_is_retried_and_a_lasting_one_times_out_without_trying_the_whole_queue() {
    for stall in [Fault::Stall, Fault::StallHalfway] {
        let mut lake = Lake::counting(1 << 30);
        lake.options.remote.timeout = Some(Duration::from_secs(1));
        let input = lake.open(RAW).unwrap();
        let once = stall.clone();
        lake.server.set_faults(move |request| (request.number == 1).then(|| once.clone()));
        sample(&input, &scattered(1)).unwrap();
        lake.server.set_faults(move |_| Some(stall.clone()));
        assert_fault(sample(&input, &scattered(3000)), RemoteFault::TimedOut, "timed out");
        assert!(lake.server.requests().len() < 1000, "{}", lake.server.requests().len());
    }
}

#[test]
fn an_object_that_changes_is_an_error_whatever_the_server_checks() {
    let changes: [fn(&Lake); 3] = [
        |lake| lake.put_counting(1 << 20),
        |lake| lake.put_counting(10),
        |lake| lake.server.remove("lake/values.bin"),
    ];
    for change in changes {
        for fault in [None, Some(Fault::IgnoreConditions)] {
            let lake = Lake::counting(1 << 20);
            lake.server.set_faults(move |_| fault.clone());
            let urls = [RAW.into(), "s3://lake/".into(), lake.web("lake/values.bin")];
            let inputs = urls.map(|url| lake.open(&url).unwrap());
            change(&lake);
            for input in inputs {
                assert_fault(sample(&input, &scattered(5)), RemoteFault::Changed, "changed");
                assert_fault(pass(&input), RemoteFault::Changed, "changed");
            }
        }
    }
}

#[test]
fn without_tags_a_note_warns_and_a_new_length_is_still_noticed() {
    let lake = Lake::counting(1 << 20);
    lake.server.set_faults(|_| Some(Fault::Anonymous));
    let input = lake.open(&lake.web("lake/values.bin")).unwrap();
    assert!(input.notes()[0].contains("no ETag"));
    sample(&input, &scattered(5)).unwrap();
    lake.put_counting(1 << 21);
    assert_fault(sample(&input, &scattered(5)), RemoteFault::Changed, "changed");
}

#[test]
fn a_server_that_ignores_ranges_is_downloaded_only_when_asked() {
    let mut lake = Lake::counting(1 << 37);
    lake.server.set_faults(|_| Some(Fault::IgnoreRange));
    let url = lake.web("lake/values.bin");
    for url in [RAW, &url] {
        assert_fault(lake.open(url), RemoteFault::IgnoresRanges, "--stream");
    }
    assert!(lake.server.bytes_sent() < 64 << 20);
    lake.put_counting(100);
    assert!(lake.read(&url).unwrap().into_iter().eq(0..100));

    lake.put_counting(1 << 18);
    lake.options.remote.stream = true;
    let cut = lake.server.requests().len() + 1;
    lake.server
        .set_faults(move |r| Some(if r.number == cut { Fault::Cut } else { Fault::IgnoreRange }));
    let input = lake.open(&url).unwrap();
    assert!(pass(&input).unwrap().into_iter().eq(0..1 << 18));
    assert_eq!(input.meter().retries(), 1);
}

#[test]
fn bytes_from_the_wrong_place_are_refused() {
    for (range, length) in [("0-4095", 4096), ("32768-36863", 5000)] {
        let lake = Lake::counting(1 << 20);
        let input = lake.open(RAW).unwrap();
        let headers = vec![format!("Content-Range: bytes {range}/{}", 8 << 20)];
        lake.server
            .set_faults(move |_| Some(Fault::Reply(206, headers.clone(), "x".repeat(length))));
        assert_fault(sample(&input, &scattered(1)), RemoteFault::Failed, "the server");
    }
}

#[test]
fn missing_objects_and_refused_access_are_named_and_not_retried() {
    let lake = Lake::new();
    let signed = lake.web(&format!("lake/none.csv?X-Amz-Signature={SIGNATURE}"));
    assert_fault(lake.open("s3://lake/none.csv"), RemoteFault::NotFound, "no such object");
    assert_fault(lake.open("s3://lake/none/"), RemoteFault::NotFound, "no object under");
    assert_fault(lake.open(&signed), RemoteFault::NotFound, "/lake/none.csv: not found");
    lake.server.set_faults(|_| Some(Fault::Refuse(404, "NoSuchBucket")));
    assert_fault(lake.open("s3://lake/"), RemoteFault::NotFound, "no such bucket");
    lake.server.set_faults(|_| Some(Fault::Refuse(403, "AccessDenied")));
    assert_fault(lake.open("s3://lake/a.csv"), RemoteFault::Refused, "refused (403 AccessDenied)");
    assert_fault(lake.open(&signed), RemoteFault::Refused, "expired");
    assert_eq!(lake.server.requests().len(), 8);
}

#[test]
fn cancelling_ends_a_wait_that_would_never_end() {
    let mut lake = Lake::counting(1 << 20);
    lake.options.remote.timeout = Some(Duration::from_secs(3600));
    let (input, cancel) = (lake.open(RAW).unwrap(), lake.options.cancel.clone());
    lake.server.set_faults(move |_| {
        cancel.cancel();
        Some(Fault::Stall)
    });
    assert!(matches!(sample(&input, &scattered(5)), Err(Error::Cancelled)));
    assert!(matches!(pass(&input), Err(Error::Cancelled)));
}
