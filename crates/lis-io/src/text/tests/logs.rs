//! Logs, read by their timestamps.

use super::{check, named_pipe, read, read_origins, read_with};
use crate::text::Separator;

/// Each with the instant that it stands for. `{}` is the rest of the line.
const ENTRIES: [(&str, &str); 30] = [
    ("2024-01-31 22:05:07,250 INFO {}", "2024-01-31T22:05:07.250"),
    ("2024-01-31 22:05:07,250 - WARN  [main:Peer@7] - {}", "2024-01-31T22:05:07.250"),
    ("2024-01-31 22:05:07, Info     CBS    {}", "2024-01-31T22:05:07"),
    ("2024-01-31 23:05:07.250 CET [31] LOG:  {}", "2024-01-31T22:05:07.250"),
    ("2024-01-31T22:05:07.000000250Z stdout F {}", "2024-01-31T22:05:07.000000250"),
    ("2024/01/31 22:05:07 [error] 7#7: {}", "2024-01-31T22:05:07"),
    ("INFO  [main] 2024-01-31 22:05:07,250 Server.java:12 - {}", "2024-01-31T22:05:07.250"),
    ("api.log.2024-02-01_03:00:00 2024-01-31 22:05:07.250 77 INFO {}", "2024-01-31T22:05:07.250"),
    (
        "- 1706738707 2024.01.31 R1-N0 2024-01-31-22.05.07.250000 R1-N0 RAS {}",
        "2024-01-31T22:05:07.250",
    ),
    ("<34>1 2024-01-31T23:05:07+01:00 host app - - {}", "2024-01-31T22:05:07"),
    ("\x1b[32m2024-01-31 22:05:07\x1b[0m {}", "2024-01-31T22:05:07"),
    ("I, [2024-01-31T22:05:07.250000 #12]  INFO -- : {}", "2024-01-31T22:05:07.250"),
    ("level=info seen=2020-01-01 time=\"2024-01-31T22:05:07Z\" msg=\"{}\"", "2024-01-31T22:05:07"),
    ("[Wed Jan 31 22:05:07.250000 2024] [core:notice] {}", "2024-01-31T22:05:07.250"),
    ("::1 - ann [31/Jan/2024:17:05:07 -0500] \"GET /{} HTTP/1.1\" 200 5", "2024-01-31T22:05:07"),
    ("31-Jan-2024 22:05:07.250 INFO [main] {}", "2024-01-31T22:05:07.250"),
    ("12:M 31 Jan 2024 22:05:07.250 * {}", "2024-01-31T22:05:07.250"),
    ("Jan 31, 2024 10:05:07\u{202f}PM org.example.Main {}", "2024-01-31T22:05:07"),
    ("1/31/2024 10:05:07 PM {}", "2024-01-31T22:05:07"),
    ("240131 220507 148 INFO dfs.Node: {}", "2024-01-31T22:05:07"),
    ("24/01/31 22:05:07 INFO Executor: {}", "2024-01-31T22:05:07"),
    ("20240131-22:5:7:25|Step|3000|{}", "2024-01-31T22:05:07.025"),
    ("Jan 31 22:05:07 amber sshd[7]: {}", "2000-01-31T22:05:07"),
    ("- 1706738707 2024.01.31 dn2 Jan 31 22:05:07 dn2/dn2 crond[7]: {}", "2000-01-31T22:05:07"),
    ("E0131 22:05:07.250000    1 main.go:7] {}", "2000-01-31T22:05:07.250"),
    ("01-31 22:05:07.250  1702  2395 D Window: {}", "2000-01-31T22:05:07.250"),
    ("[01.31 22:05:07] browser.exe - {}", "2000-01-31T22:05:07"),
    ("22:05:07.250 [main] DEBUG {}", "1970-01-01T22:05:07.250"),
    ("1346 node-2 unix.hw change 1706738707 1 {}", "1706738707"),
    ("[   12.250000] usb 1-1: {}", "12.25"),
];

#[test]
fn timestamps_are_found_and_other_lines_are_missing() {
    for (entry, instant) in ENTRIES {
        let line = |message: &str| entry.replace("{}", message) + "\n";
        let text = [
            line("up"),
            line("a, b; c | d"),
            "\tat a.B(B.java:7)\n".into(),
            line("due at 11:00:00, ok"),
        ];
        let read = read(text.concat(), "").unwrap_or_else(|error| panic!("{entry}: {error}"));
        assert_eq!(read.rows(), [instant, instant, "_", instant], "{entry}");
        // Lines that all have as many fields could be a table, but for the file's name.
        let alike = named_pipe("app.log.1", line("up").repeat(3).as_bytes());
        assert_eq!(read_origins(&[alike], "").unwrap().rows(), [instant; 3], "{entry}");
    }
}

#[test]
fn milliseconds_after_a_comma_count() {
    let both = "2024-01-31T10:00:01.900 2024-01-31T10:00:01.050";
    check(&[
        ("2024-01-31 10:00:01,900 INFO a\n2024-01-31 10:00:01,050 INFO b\n", "0", both),
        ("2024-01-31 10:00:01,900|7|a\n2024-01-31 10:00:01,050|8|b\n", "0", both),
        ("2024-01-31 10:00:01,900|7|a\n2024-01-31 10:00:01,050|8|b\n", "1", "7 8"),
        ("at;n\n2024-01-31 10:00:01,900;7\n2024-01-31 10:00:01,050;8\n", "at", both),
        ("2024-01-31 10:00:01,900,INFO\n2024-01-31 10:00:01,050,INFO\n", "0", both),
        ("at,n\n2024-01-31 10:00:01,900\n2024-01-31 10:00:01,050\n", "n", "900 50"),
    ]);
    let numbers = read("2024-01-31 10:00:01,900,7\n2024-01-31 10:00:01,050,8\n", "0").unwrap();
    assert!(numbers.notes.contains("not as milliseconds"), "{}", numbers.notes);
}

#[test]
fn tables_with_timestamps_stay_tables() {
    check(&[
        ("at,who\n2024-01-31 10:00:00,ann\n2024-01-31 11:00:00,bob\n", "", "!choose one column"),
        ("2024-01-31 10:00:00,ann\n2024-01-31 11:00:00,bob\n", "", "!choose one column"),
        ("2024-01-31T10:00:00 5\n2024-01-31T11:00:00 6\n", "", "!choose one column"),
        ("ann 1706738707\nbob 1706738708\n", "", "!choose one column"),
        (
            "h1 [31/Jan/2024:17:05:07 -0500] 200\nh2 [31/Jan/2024:17:05:08 -0500] 404\n",
            "3",
            "200 404",
        ),
    ]);
    let stated = read_with("2024-01-31 10:00:00 up\n", "", |o| o.separator = Some(Separator::None));
    assert_eq!(stated.unwrap().shown(), "2024-01-31 10:00:00 up");
}

#[test]
fn a_time_in_a_message_or_a_trace_is_not_the_timestamp() {
    let text = "2024-01-31 10:00:00 PT job of 2020-01-01 00:00:00\nCaused by 2019-01-01 00:00:00\n\n\
                2024-01-31 10:00:01 ok\n2024-01-31 10:00:02 ok\n";
    check(&[(text, "", "2024-01-31T10:00:00 _ 2024-01-31T10:00:01 2024-01-31T10:00:02")]);
}

#[test]
fn logs_run_on_over_midnight_and_their_days_lie_close() {
    check(&[
        ("23:59:59 up\n00:00:01 still up\n", "", "1970-01-01T23:59:59 1970-01-02T00:00:01"),
        (
            "03/04/2024 10:00:00 up\n04/04/2024 09:00:00 still up\n",
            "",
            "2024-04-03T10:00:00 2024-04-04T09:00:00",
        ),
        (
            "17/06/09 10:00:00 up\n17/06/10 09:00:00 still up\n",
            "",
            "2017-06-09T10:00:00 2017-06-10T09:00:00",
        ),
    ]);
}

#[test]
fn files_after_a_log_are_logs() {
    let files = ["Jan 31 10:00:00 h a: up\n", "\tat a.B\n", "Feb  1 10:00:00 h a: up\n"];
    let origins = files.map(|text| named_pipe("syslog", text.as_bytes()));
    assert_eq!(
        read_origins(&origins, "").unwrap().shown(),
        "2000-01-31T10:00:00 _ 2000-02-01T10:00:00"
    );
}
