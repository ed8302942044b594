//! Numbers, dates, text and missing values.

use super::{check, check_told, read, read_with};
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
            ("5 kg|700 ms", "!differs in its unit"),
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
            ("bob|None|-||Nan", "bob None - _ Nan"),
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
        "31-JAN-24 10.05.00.000000 PM",
        "31-JAN-24 11.05.00.000000000 PM +01:00",
        "31-JAN-24 05.05.00 PM AMERICA/NEW_YORK",
        "2024-01-31-22.05.00.000000",
        "31JAN2024:22:05:00",
        "31JAN24:22:05:00",
        "Jan 31 2024 10:05:00:000PM",
        "2024-01-31 23:05:00.000 Europe/Berlin",
        "1/31/2024 5:05 PM ET",
        "1/31/2024 2:05 PM PT",
        "2024-02-01 03:35:00 IST",
        "2024-02-01 08:35:00 ACDT",
        "2024-01-31 22:58:28+00:53:28",
        "2024-02-01 03:50:00 +0545 +0545 m=+0.001",
        "2024:01:31 22:05:00",
        "2024-01-31_22:05:00",
        "20240131-22:05:00.000",
        "2024-W05-3T22:05",
        "[31/Jan/2024:22:05:00",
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

/// A column `v` whose cells are given with `|` between them.
fn column(cells: &str) -> String {
    format!("k\tv\n{}", cells.split('|').map(|cell| format!("x\t{cell}\n")).collect::<String>())
}

#[test]
fn the_fast_path_for_timestamps_agrees_with_the_general_one() {
    use crate::text::stamp::{Hints, Stamp};
    let mut agreed = 0;
    for intact in
        ["2024-02-29T23:59:59.123456789+01:30", "1969-12-31 00:00:00,5Z", "0001-01-01 10:20:30-08"]
    {
        for (at, byte) in
            (0..intact.len()).flat_map(|at| b"0123679:-+. TZ/\xb0".map(|byte| (at, byte)))
        {
            let mut cell = intact.as_bytes().to_vec();
            cell[at] = byte;
            for cell in [&cell[..], &cell[..=at]] {
                let nanos =
                    |stamp: Stamp| (stamp.nanos(DateOrder::DayFirst), stamp.clock.zone.is_some());
                if let Some(fast) = Stamp::parse_iso(cell) {
                    assert_eq!(
                        Some(nanos(fast)),
                        Stamp::parse(cell, Hints::default()).map(nanos),
                        "{cell:?}"
                    );
                    agreed += 1;
                }
            }
        }
    }
    assert!(agreed > 300, "{agreed}");
}

#[test]
fn places_change_their_clocks() {
    let spring = "3/10/2024 1:30 AM ET|3/10/2024 3:00 AM ET|7/13/2024 12:00 PM ET";
    check_told(
        &column(spring),
        "v",
        "2024-03-10T06:30:00 2024-03-10T07:00:00 2024-07-13T16:00:00",
        "",
    );
    let mixed = column("2024-01-31 10:00Z|2024-01-31 09:00");
    check_told(
        &mixed,
        "v",
        "2024-01-31T10:00:00 2024-01-31T09:00:00",
        "only some values have a time zone",
    );
}

#[test]
fn special_dates_of_databases() {
    check_told(&column("2024-01-31|0000-00-00|0000-00-00 00:00:00"), "v", "2024-01-31 _ _", "");
    let read =
        read(column("-infinity|0044-03-15 BC|0001-01-01|2024-01-31|9999-12-31|infinity"), "v")
            .unwrap();
    let Values::Instants(instants) = read.chunk.values else { panic!("{}", read.description) };
    assert!(instants.len() == 6 && instants.is_sorted_by(|a, b| a < b));
}

#[test]
fn numbers_that_are_stated_to_be_dates() {
    for (cells, expected) in [
        ("20231231|20240101", "2023-12-31 2024-01-01"),
        ("202312|2024.1|2024.10", "2023-12-01 2024-01-01 2024-10-01"),
        (
            "20240131220500|1706738700|1706738700000",
            "2024-01-31T22:05:00 2024-01-31T22:05:00 2024-01-31T22:05:00",
        ),
    ] {
        let read = read_with(column(cells), "v", |options| options.read_as = Some(ReadAs::Dates));
        assert_eq!(read.unwrap().shown(), expected);
    }
}

#[test]
fn amounts_in_mixed_units_are_converted_to_the_first() {
    for (cells, values, note) in [
        ("0|512|1.5K|2M", "0 512 1536 2097152", "powers of 1024"),
        ("900 kB|1.5 MB|1 MiB", "900 1500 1048.576", "powers of 1000"),
        ("800k|1.5M|2B", "800 1500 2000000", "billions"),
        ("$950K|$1.2M|$30", "950000 1200000 30", ""),
        ("250ms|1.5s|1m2s|PT1H|1 day, 2 hours", "250 1500 62000 3600000 93600000", ""),
        ("5m|30s|2h", "5 0.5 120", ""),
        ("500m|2km", "500 2000", ""),
        ("1 lb|16 oz", "1 1", ""),
    ] {
        check_told(&column(cells), "v", values, note);
    }
    let thirds = read(column("1h|20m|1200s|1200.000000001s"), "v").unwrap().rows();
    assert!(thirds[1] == thirds[2] && thirds[2] < thirds[3], "{thirds:?}");
    let late = read("7K\n".repeat(5000) + "1M\n", "").unwrap();
    assert_eq!(late.rows()[5000], "1024");
}

#[test]
fn decimals_that_may_be_something_else_are_told() {
    for cells in
        ["1.8|1.9|1.10", "2.7|2.9|2.11|2.12", "2021.10|2022.9|2021.11|2022.1", "30.01|01.02"]
    {
        assert!(read(column(cells), "v").unwrap().notes.contains("--as "), "{cells}");
    }
    check_told(
        &column("11.2022|12.2022|01.2023"),
        "v",
        "2022-11-01 2022-12-01 2023-01-01",
        "read as months",
    );
    for cells in [
        "1.5|1.25|2.5|2.75",
        "9.50|9.90|10.10",
        "3.9|0.5|3.11|3.2",
        "1.2010|1.2034",
        "2022.09|2022.10",
        "1.9|1.10|1.05",
    ] {
        assert_eq!(read(column(cells), "v").unwrap().notes, "", "{cells}");
    }
}

#[test]
fn names_of_months_follow_the_calendar() {
    check_told(
        &column("February|March|April"),
        "v",
        "2000-02-01 2000-03-01 2000-04-01",
        "--as text",
    );
    check_told(&column("Mon|Tue|Fri"), "v", "Mon Tue Fri", "compared by bytes");
    check_told(&column("April|June|Carol"), "v", "April June Carol", "");
}

#[test]
fn durations_written_as_times() {
    let seconds = |cells: &str| {
        let read = read(column(cells), "v").unwrap();
        let Values::Instants(nanos) = read.chunk.values else { panic!("{}", read.description) };
        (Vec::from_iter(nanos.iter().map(|nanos| *nanos as f64 / 1e9)), read.notes)
    };
    let (stopwatch, note) = seconds("9:05|59:30|1:02:03");
    assert!(stopwatch == [545.0, 3570.0, 3723.0] && note.contains("minutes and seconds, beside"));
    let (clock, note) = seconds("10:00|10:00:30");
    assert!(clock == [36_000.0, 36_030.0] && note.contains("hours and minutes"));
    assert_eq!(seconds("1:02.5|0:59.25").0, [62.5, 59.25]);
    let intervals = "00:00:01|2 days|1 day, 0:00:02|-1 days +23:59:59|1-00:00:03";
    assert_eq!(seconds(intervals).0, [1.0, 172_800.0, 86_402.0, -1.0, 86_403.0]);
    assert!(seconds("23:50:00|00:10:00").1.contains("midnight"));
    assert_eq!(seconds("09:00:00|08:00:00|17:30:00").1, "");
}

#[test]
fn dates_without_a_year_run_on_over_new_year_unless_they_are_scattered() {
    let years = |cells: &str| {
        let rows = read(column(cells), "v").unwrap().rows();
        Vec::from_iter(rows.iter().map(|row| &row[..4])).join(" ")
    };
    assert_eq!(years("Dec 30|Jan 1|Dec 31|Jan 2"), "2000 2001 2000 2001");
    assert_eq!(years("Jan 3|Jan 2|Dec 29"), "2000 2000 1999");
    assert_eq!(years("Dec 20|Jan 5|Jul 4|Feb 2|Sep 9"), "2000 2000 2000 2000 2000");
}

#[test]
fn quotes_and_spaces_in_text() {
    check_told("code,n\n\"NL\",1\n\"NA\",2\nNA,3\n", "code", "NL NA _", "");
    check_told("code,n\nx,\"1\"\ny,\"NA\"\n", "n", "1 _", "");
    check_told("n,name\n1, zed\n2,amy\n", "name", "zed amy", "--as text keeps them");
    let kept = read_with("n,name\n1, zed\n2,amy \n", "name", |o| o.read_as = Some(ReadAs::Text));
    assert_eq!(kept.unwrap().rows(), [" zed", "amy "]);
}

#[test]
fn a_stated_marker_matches_the_number_in_any_spelling() {
    let text = "4.5\n-999.0\n".repeat(3000) + "-999\n-9.99e2\n-999.1\n";
    let read = read_with(text, "", |options| options.missing = Some(vec!["-999".into()])).unwrap();
    assert_eq!((read.chunk.missing.len(), read.chunk.values.len()), (3002, 3001));
}
