//! Numbers, dates, text and missing values.

use super::{check, read, read_with};
use crate::Values;
use crate::text::{DateOrder, DecimalMark, ReadAs};

/// Checks columns whose cells are given with `|` between them, beside a column of words.
#[track_caller]
fn check_cells(separator: char, cases: &[(&str, &str)]) {
    let table = |cells: &str| -> String {
        let row = |cell| format!("x{separator}\"{cell}\"\n");
        format!("k{separator}v\n") + &cells.split('|').map(row).collect::<String>()
    };
    let tables: Vec<String> = cases.iter().map(|case| table(case.0)).collect();
    check(&Vec::from_iter(tables.iter().zip(cases).map(|(text, case)| (&**text, "v", case.1))));
}

#[test]
fn numbers_are_exact() {
    check_cells(
        ',',
        &[
            ("9007199254740992|9007199254740993|0.5", "9007199254740992 9007199254740993 0.5"),
            ("0.5|9007199254740993.0", "0.5 9007199254740993"),
            (
                "18446744073709551615|-9223372036854775808",
                "18446744073709551615 -9223372036854775808",
            ),
            ("123456789012345678901234567890|1", "123456789012345678901234567890 1"),
            (
                "1700000000.123456789|1700000000.123456788",
                "1700000000.123456789 1700000000.123456788",
            ),
            ("0.1|0.10000000000000001|1e23", "0.1 0.10000000000000001 100000000000000000000000"),
            ("1e-400|1e400|-inf|Infinity", "0.1e-399 0.1e401 -inf inf"),
            ("-0.0|+.5|5.|1E+3|007|0x1F", "0 0.5 5 1000 7 31"),
        ],
    );
    let floats = read("74.93588199999998\n1e-7\n3\n", "").unwrap().chunk.values;
    assert_eq!(floats, Values::Floats(vec![74.93588199999998, 1e-7, 3.0]));
}

#[test]
fn numbers_as_people_write_them() {
    check_cells(
        ',',
        &[
            ("1,234.5|12,34,567|1'000|1_000|1 000", "1234.5 1234567 1000 1000 1000"),
            ("1.234,5|0,75", "1234.5 0.75"),
            ("(12.5)|3-|\u{2212}4|１２", "-12.5 -3 -4 12"),
            ("$1,200.50|-$3|$-4|($5)", "1200.5 -3 -4 -5"),
            ("12 %|9%", "12 9"),
            ("5 kg|700 g", "!differs in its unit"),
            ("1.5|2,5", "!--decimal"),
            ("1|1,23,4|2", "!line 3"),
        ],
    );
}

#[test]
fn a_mark_before_three_digits_is_settled_by_evidence_or_named() {
    check_cells(',', &[("1.200|900", "1.2 900"), ("1,200|900", "1200 900")]);
    check_cells(
        ';',
        &[
            ("1.200|900|1.500.000", "1200 900 1500000"),
            ("1.200|900|0.5", "1.2 900 0.5"),
            ("1,200|900|0,5", "1.2 900 0.5"),
            ("1.200|2.500", "1.2 2.5"),
            ("1.200|900", "!--decimal point or --decimal comma"),
        ],
    );
    check_cells(
        '\t',
        &[
            ("1.125|2", "1.125 2"),
            ("1,200|900", "1200 900"),
            ("1.200|900", "!--decimal"),
            ("1,125|2", "!--decimal"),
        ],
    );
    let late = read("1.200\n".repeat(100_000) + "900\n", "").unwrap();
    assert!(late.notes.contains("--decimal"));
    let beside_commas = read("a;b\n0,5;1.200\n1,5;900\n", "b").unwrap();
    assert!(beside_commas.shown() == "1200 900" && beside_commas.notes.contains("--decimal"));
    let stated = read_with("a;b\nx;1.200\ny;900\n", "b", |o| o.decimal = Some(DecimalMark::Comma));
    assert_eq!(stated.unwrap().shown(), "1200 900");
}

#[test]
fn missing_markers_and_stray_words() {
    check_cells(
        ',',
        &[
            ("|NA|nan|NULL|None|-|***|.|?|#DIV/0!|\\N|4", "_ _ _ _ _ _ _ _ _ _ _ 4"),
            ("bob|NA|None|-||Nan", "bob _ None - _ Nan"),
            ("1|about 2|3", "!line 3, column \"v\": \"about 2\" is not a number"),
            ("1|tbd|tbd|tbd|2", "!line 3"),
            ("2024-01-31|45322", "!line"),
        ],
    );
    let numbers: String = (0..3000).map(|i| format!("{i}\n")).collect();
    let late = read(format!("{numbers}oops\n1\n"), "").unwrap_err().to_string();
    assert!(late.contains("line 3001"), "{late}");
    let early = read(format!("v\n{}{numbers}", "pending\n".repeat(1500)), "v").unwrap_err();
    assert!(early.to_string().contains("line 2"), "{early}");
    let stated = read_with(format!("{numbers}-999\n{numbers}"), "", |o| {
        o.missing = Some(vec!["-999".into()])
    });
    assert_eq!(stated.unwrap().chunk.missing, [3000]);
}

#[test]
fn text_that_may_be_something_else_is_pointed_out() {
    assert!(read("fig\npear\n12\nplum\n", "").unwrap().notes.contains("\"12\" in line 3"));
    assert!(read("v\n9 crates\n10 crates\n", "v").unwrap().notes.contains("no known spelling"));
    let stated = read_with("9\n10\n", "", |options| options.read_as = Some(ReadAs::Text)).unwrap();
    assert_eq!((&*stated.description, &*stated.notes), ("text, by bytes", ""));
}

#[test]
fn spellings_of_one_instant() {
    let evening = [
        "2024-01-31T22:05:00Z",
        "2024-01-31 22:05",
        "2024/1/31 10:05:00.000 PM",
        "2024-02-01T03:35+05:30",
        "2024-01-31 17:05:00 -0500 EST",
        "2024-01-31 23:05:00,0+01",
        "2024-01-31T23:05+01:00[Europe/Paris]",
        "20240131T220500Z",
        "22:05:00 31 Jan 2024",
        "Wed, 31 Jan 2024 22:05:00 GMT",
        "Wed Jan 31 14:05:00 PST 2024",
        "Wed Jan 31 22:05:00 +0000 2024",
        "Wed Jan 31 2024 23:05:00 GMT+0100 (Central European Time)",
        "31/Jan/2024:22:05:00 +0000",
        "January 31st, 2024 at 10:05\u{202f}p.m.",
        "31-JAN-24 22:05",
        "31.01.2024, 22:05",
        "31 de enero de 2024 22:05",
        "1/31/24 22:05",
        "2024年1月31日 22:05",
    ];
    check_cells(',', &evening.map(|spelling| (spelling, "2024-01-31T22:05:00")));
    check_cells(
        ',',
        &[
            (
                "2024-03|Apr 2024|May-24|Q3 2024|2024-Q4",
                "2024-03-01 2024-04-01 2024-05-01 2024-07-01 2024-10-01",
            ),
            ("12:00 AM|9:30|12:15 pm", "1970-01-01 1970-01-01T09:30:00 1970-01-01T12:15:00"),
            ("Feb 29 10:00:00", "2000-02-29T10:00:00"),
            ("5. März 1600|9999-12-31", "1600-03-05 9999-12-31"),
            ("2016-12-31T23:59:60Z", "2016-12-31T23:59:59.999999999"),
            ("2024-01-31|2023-02-29|2024-02-01", "!line 3"),
            ("2024-01-31|10:00", "!cannot be compared"),
            ("59:30|1:02:03", "!H:MM:SS"),
            ("1.2.10|1.10.12", "1.2.10 1.10.12"),
        ],
    );
}

#[test]
fn day_or_month_first() {
    check_cells(
        ',',
        &[
            ("01/02/2024|13/02/2024", "2024-02-01 2024-02-13"),
            ("1/2/2024||1/13/2024", "2024-01-02 _ 2024-01-13"),
            ("01.02.2024|02.01.2024", "2024-02-01 2024-01-02"),
            ("1/1/2024|2/2/2024", "2024-01-01 2024-02-02"),
            ("01/02/2024|02/01/2024", "!--date-order dmy or --date-order mdy"),
            ("24-01-31|24-02-01", "!--date-order dmy or --date-order ymd"),
            ("13/02/2024|02/13/2024", "!line 3"),
        ],
    );
    let late = read("01/02/2024\n".repeat(50_000) + "01/13/2024\n", "").unwrap();
    assert_eq!((&*late.rows()[0], &*late.description), ("2024-01-02", "dates, month first"));
    for (order, expected) in [
        (DateOrder::DayFirst, "2003-02-01"),
        (DateOrder::MonthFirst, "2003-01-02"),
        (DateOrder::YearFirst, "2001-02-03"),
    ] {
        let stated = read_with("01/02/03\n", "", |options| options.date_order = Some(order));
        assert_eq!(stated.unwrap().shown(), expected);
    }
}
