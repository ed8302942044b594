//! Numbers, text and missing values.

use super::{check_cells, check_told, column, read, read_with};
use crate::Values;
use crate::text::{DecimalMark, ReadAs};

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
