//! Requests, and what the command makes of each fault.

use crate::harness::{LARGE, value, with_large_object};
use lis_loopback::{Fault, Server};

/// 1 GiB of rising numbers, in lines of sixteen bytes so that any range can be computed.
fn put_large_text(server: &Server) {
    server.put_computed("lake/large.txt", 1 << 30, |range| {
        let lines = (range.start / 16..range.end.div_ceil(16))
            .map(|row| format!("{}\n", 10u64.pow(14) + row));
        let text = lines.collect::<String>().into_bytes();
        text[range.start as usize % 16..][..(range.end - range.start) as usize].to_vec()
    });
}

#[test]
fn one_reply_in_twenty_failing_leaves_the_bounds_as_they_are() {
    let (server, lis) = with_large_object();
    let line = format!("estimate {LARGE} --max-requests 400");
    let clean = lis.json(&line);
    assert_eq!(clean["requests"], server.requests().len());
    server.set_faults(|request| {
        let faults = [Fault::Refuse(503, "SlowDown"), Fault::Cut, Fault::HangUp];
        request.number.is_multiple_of(20).then(|| faults[request.number % faults.len()].clone())
    });
    let faulty = lis.json(&line);
    for field in ["lower", "estimate", "upper", "reads", "bytes_read"] {
        assert!(clean[field].is_u64() && faulty[field] == clean[field], "{clean} {faulty}");
    }
    assert!(faulty["requests"].as_u64() > clean["requests"].as_u64());
    assert!(clean["lower"].as_u64() > Some(1 << 29), "{clean}");
}

#[test]
fn the_cap_on_requests_shapes_the_plan_of_every_format_and_stops_a_pass() {
    let (server, lis) = with_large_object();
    put_large_text(&server);
    lis.json("generate jitter:100 --n 2000000 --output a.parquet");
    server.put_files("lake/a.parquet", &lis.folder.path().join("a.parquet")).unwrap();
    for input in [LARGE, "s3://lake/large.txt", "s3://lake/a.parquet --io-budget 30%"] {
        for cap in [30, 100] {
            let before = server.requests().len();
            let found = lis.json(&format!("estimate {input} --max-requests {cap}"));
            assert!(server.requests().len() - before <= cap && found["exact"] == false, "{found}");
        }
    }
    lis.fails(&format!("exact {LARGE} --max-requests 5"), "--max-requests");
}

#[test]
fn remote_text_is_sampled_by_default() {
    let (server, lis) = with_large_object();
    put_large_text(&server);
    let found = lis.json("estimate s3://lake/large.txt");
    assert!(server.bytes_sent() < 1 << 26, "{found}");
    assert!(
        found["lower"].as_u64() > Some(1 << 25) && found["upper"].as_u64() >= Some(1 << 26),
        "{found}"
    );
}

#[test]
fn lasting_faults_are_named() {
    let (server, lis) = with_large_object();
    let line = format!("estimate {LARGE} --max-requests 100");
    lis.fails("exact s3://lake/none.csv", "no such object");
    for (fault, flags, words) in [
        (Fault::Refuse(403, "AccessDenied"), "", "access was refused"),
        (Fault::Refuse(412, "PreconditionFailed"), "", "changed"),
        (Fault::IgnoreRange, "", "--stream"),
        (Fault::Stall, "--timeout 500ms", "timed out"),
    ] {
        // The first page is served, so that the fault meets the sample.
        server.set_faults(move |request| {
            request.range().filter(|range| range.0 > 0).map(|_| fault.clone())
        });
        lis.fails(&format!("{line} {flags}"), words);
    }
}

#[test]
fn a_server_that_ignores_ranges_is_streamed_on_request() {
    let (server, lis) = with_large_object();
    server.put("a.txt", (0..10_000).map(|row| format!("{}\n", value(row))).collect::<String>());
    server.set_faults(|_| Some(Fault::IgnoreRange));
    let line = format!("exact {}/a.txt", lis.endpoint);
    lis.fails(&line, "ignores ranges");
    assert_eq!(lis.json(&format!("{line} --stream"))["lis"], 9000);
}

/// A shell's background jobs ignore Ctrl-C, and so do their children. GNU `env` can undo that.
#[cfg(unix)]
fn hearing_ctrl_c(command: std::process::Command) -> std::process::Command {
    let env = || {
        let mut env = std::process::Command::new("/usr/bin/env");
        env.arg("--default-signal=INT");
        env
    };
    if !env().arg("true").output().is_ok_and(|done| done.status.success()) {
        return command;
    }
    let mut wrapped = env();
    wrapped.arg(command.get_program()).args(command.get_args()).env_clear();
    wrapped.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    wrapped
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_run_that_would_wait_for_an_hour() {
    let (server, lis) = with_large_object();
    let (sender, asked) = std::sync::mpsc::channel();
    server.set_faults(move |_| sender.send(()).ok().map(|()| Fault::Stall));
    let command = lis.command(&format!("estimate {LARGE} --timeout 60m"));
    let mut child = hearing_ctrl_c(command).spawn().unwrap();
    asked.recv().unwrap();
    let interrupt = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    let ended = (0..300).find_map(|_| {
        std::thread::sleep(std::time::Duration::from_millis(100));
        child.try_wait().unwrap()
    });
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(ended.is_some_and(|status| !status.success()));
}
