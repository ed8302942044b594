//! Dates, times and durations.

use super::{check_cells, check_told, column, read, read_with};
use crate::Values;
use crate::text::stamp::{Hints, Stamp};
use crate::text::{DateOrder, ReadAs};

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

#[test]
fn the_fast_path_for_timestamps_agrees_with_the_general_one() {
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
