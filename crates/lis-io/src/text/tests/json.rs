//! JSON Lines.

use super::{check, check_told, open, read};
use crate::Selection;
use crate::text::TextOptions;

const EVENTS: &str = r#"{"id": 9007199254740993, "at": {"utc": "2024-01-31T10:00:00Z"}, "tags": ["b", "a"]}
{"tags": [], "note": "{\"id\": 1}", "inner": {"id": 2}, "id": 9007199254740992, "at": null}

{"at.utc": "2024-01-31T12:00:00+01:00", "tags": ["\u00e9\n"], "\u0069d": 1.5e1}
"#;

#[test]
fn paths_lead_through_objects_and_arrays() {
    check(&[
        (EVENTS, "id", "9007199254740993 9007199254740992 15"),
        (EVENTS, "at.utc", "2024-01-31T10:00:00 _ 2024-01-31T11:00:00"),
        (EVENTS, "inner.id", "_ 2 _"),
        (EVENTS, "tags.0", "b _ é\n"),
        (EVENTS, "inner", "!\"inner.id\""),
        (EVENTS, "typo", "!no column \"typo\""),
    ]);
    let all = open(&[EVENTS.as_bytes()], &Selection::All, &TextOptions::default()).unwrap();
    assert_eq!(all.columns(), ["id", "at.utc", "note", "inner.id", "at"]);
}

#[test]
fn what_writers_do_beyond_the_standard() {
    check(&[
        (
            "{\"v\": NaN, \"s\": \"NaN\"}\n{\"v\": -Infinity}\n{\"v\": 1.125}\n{\"v\": 2}",
            "v",
            "_ -inf 1.125 2",
        ),
        ("[\r\n{\"v\": 1},\r\n{\"v\": \"2\"}\r\n]\r\n", "v", "1 2"),
        ("{\"v\": \"NA\"}\n{\"v\": \"NL\"}\n{\"v\": null}\n", "v", "NA NL _"),
    ]);
    check_told(
        "// made today\n{\"v\": 1, }\n{\"v\": 2}\n",
        "v",
        "1 2",
        "line 1: skipped as a comment",
    );
    let stray = read(b"{\"v\": \"\xc3\xa9\"}\n{\"v\": \"caf\xe9\"}\n", "v").unwrap();
    assert_eq!(stray.shown(), "é café");
    check_told("{\"v\": 1}\n[WARN] slow\n{\"v\": 2}\n", "v", "1 _ 2", "line 2: is not JSON");
}

#[test]
fn a_path_may_first_come_late() {
    let read = read("{\"a\": 1}\n".repeat(5000) + "{\"b\": 7}\n", "b").unwrap();
    assert_eq!((read.chunk.missing.len(), &*read.rows()[5000]), (5000, "7"));
}

#[test]
fn damaged_rows_are_errors() {
    let deep = format!("{{\"v\": 1}}\n{{\"w\": {}\n", "[".repeat(100_000));
    check(&[
        ("{\"v\": 1}\n{\"v\": 2, \"w\": \"cut", "v", "!line 2 is not valid JSON"),
        ("{\"v\": 1}\n{\"v\": 2}{\"v\": 3}\n", "v", "!line 2 is not valid JSON"),
        ("{\"v\": 1}\n{\"v\": {\"w\": 2}}\n{\"v\": 3}\n", "v", "!line 2"),
        (&deep, "v", "!line 2"),
    ]);
}
