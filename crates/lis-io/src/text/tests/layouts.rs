//! Separators, headers, encodings, several files and limits.

use super::{check, open, read, read_files, read_with};
use crate::text::limits::{MAX_COLUMNS, MAX_ROW_BYTES};
use crate::text::{Separator, TextOptions};
use crate::{Error, Selection};
use std::io::Write;

#[test]
fn separators_and_line_ends() {
    check(&[
        ("a,b\n1,2\n3,4\n", "b", "2 4"),
        ("a;b\r\n1,5;2,5\r\n3;4\r\n", "b", "2.5 4"),
        ("1,5;2,5\n3,5;4,5", "1", "2.5 4.5"),
        ("1,a;b\n2,c;d\n", "0", "1 2"),
        ("a\tb\r1\t2\r\t4", "a", "1 _"),
        ("| a | b |\n|---|---|\n| 1 | 2 |\n", "b", "2"),
        ("  a   b\n  1   2\n 30  40 \n", "b", "2 40"),
        ("bob 3\nann 4\n", "1", "3 4"),
        ("name city\nbob Oslo\n", "city", "Oslo"),
        ("Jan,2020\nFeb,2021\n", "1", "2020 2021"),
        ("1,5 2,5\n3,5 4,5\n", "1", "2.5 4.5"),
        ("sep=|\na|b\n1|2\n", "b", "2"),
        ("a, b,\n1, \"x, \"\"y\"\"\" ,\n", "b", "x, \"y\""),
        ("a,b\n\"two\nlines\",2\nx,oops\ny,3\n", "b", "!line 4"),
        ("a\tb\n\"Hi\" there\t2\n", "a", "\"Hi\" there"),
        ("a,b\n1,\"open\n2,3\n", "a", "!line 2: a quote"),
        ("a,b\n1,2\n3,4,5\n6,7\n", "b", "!line 3 has 3 fields"),
        ("a,b,c\n1,2,5,3\n4,6,5,7\n", "b", "!line 2 has 4 fields"),
        ("id,v\n1,2,5\n2,3,5\n", "v", "!line 2 has 3 fields"),
        ("a,b\n1,2\n3\n4,5\n", "b", "2 _ 5"),
    ]);
}

#[test]
fn one_value_per_line_is_not_cut() {
    check(&[
        ("", "", ""),
        ("7", "", "7"),
        ("v\n", "v", ""),
        ("v\n1,5\n2,25\n", "", "1.5 2.25"),
        ("1,5\n2\n3,25\n", "", "1.5 2 3.25"),
        ("1,05\n2,50\n", "", "1.05 2.5"),
        ("1,5\n2,7\n", "", "!--separator none"),
        ("1,5\n2,7\n", "1", "5 7"),
        ("999\n1 000\n12 345\n", "", "999 1000 12345"),
        ("2024-01-31 10:00\n2024-01-31 11:00\n", "", "2024-01-31T10:00:00 2024-01-31T11:00:00"),
        ("Jan 5, 2024\nFeb 6, 2024\n", "", "2024-01-05 2024-02-06"),
        ("unit price\n12 kg\n9 kg\n", "unit price", "12 9"),
        ("name\nSmith, J\nDoe, A\n", "name", "Smith, J Doe, A"),
        ("name\nItem 1\nItem 2\n", "name", "Item 1 Item 2"),
        ("pear tree\nfig tree\n", "", "pear tree fig tree"),
        ("1\n2\nfoo,bar\n", "", "!line 3"),
    ]);
}

#[test]
fn values_on_one_line() {
    check(&[
        ("7 8 1 2 3\n", "", "7 8 1 2 3"),
        ("100 200 300", "0", "100 200 300"),
        ("2 NaN 1", "", "2 _ 1"),
        ("NA 4", "", "_ 4"),
        ("[3, 1, 2]\n", "", "3 1 2"),
        ("1,,3,\n", "", "1 _ 3"),
        ("1,5 2,5", "", "1.5 2.5"),
        ("# data\nvalues\n3 1 2\n", "", "3 1 2"),
        ("pear fig plum\n", "", "pear fig plum"),
        ("1 2 oops 4", "", "!\"oops\" is not a number"),
        (
            "2024-03-01T10:00+02:00, 2024-03-01T09:00Z",
            "",
            "2024-03-01T08:00:00 2024-03-01T09:00:00",
        ),
        ("5\n1 2 3 4 5\n", "", "!--flat"),
        ("1 2 3\n4 5\n6 7 8\n", "2", "!--flat"),
    ]);
    let flat = |text| read_with(text, "", |options| options.flat = true).unwrap().shown();
    assert_eq!(flat("1 2 3\n4 5\n6\n"), "1 2 3 4 5 6");
    assert_eq!(flat("[1, 2,\n 3, 4]\n"), "1 2 3 4");
}

#[test]
fn rows_that_are_not_data() {
    check(&[
        ("# it's \"new\n#\na,b\n1,2\n# gap\n\n,\n3,4\n", "b", "2 4"),
        ("Report,,\n,,\na,b,c\n1,2,3\n", "b", "2"),
        ("Price\n\ndate,price\n2024-01-31,2\n", "price", "2"),
        ("Station,12\nDepth,3\n\nt,v\n1,2\n", "1", "2"),
        ("Group,,Other\na,b,c\n1,2,3\n", "2", "3"),
        ("t,m\n[s],kg\n1,2\n", "m", "2"),
        ("# x y\n1 2\n3 4\n", "y", "2 4"),
        ("#CHROM\tPOS\nchr1\t5\nchr1\t7\n", "POS", "5 7"),
        ("#,v\n1,5\n2,7\n", "#", "1 2"),
        ("a,b\n#N/A,1\n2,3\n", "a", "_ 2"),
        ("colour,n\n#ff0000,1\nred,2\n#note\nblue,3\n", "n", "1 2 3"),
        ("a,b\n1,2\na,b\n3,4\n", "b", "2 4"),
        ("a,b\n1,2\n3,4\nTotal,6\n", "b", "2 4"),
        ("a,b\nx,2\nTotal,6\ny,4\n", "b", "2 6 4"),
        ("```csv\na,b\n1,2\n```\n", "b", "2"),
        ("v\n1\n\"\"\n\n2\n", "v", "1 _ 2"),
        ("country,2019,2020\nx,1,2\ny,3,4\n", "2", "2 4"),
        ("name,5,7\nx,1,2\ny,3,4\n", "7", "2 4"),
        (",a\n0,5\n1,6\n", "a", "5 6"),
        ("A , B\nx,y\n", "b", "y"),
        ("id,Unit Price\n1,2\n", "unit_price", "2"),
        ("Report\n\"\"\nv\n1\n", "", "1"),
        ("a,b\n-,-\n1,2\n", "b", "2"),
        ("a,b\n1,2\n", "c", "!the columns are \"a\", \"b\""),
        ("a,a\n1,2\n", "a", "!both named"),
        ("a,b\n", "b", ""),
        ("", "a", "!empty"),
    ]);
}

#[test]
fn a_stray_word_near_the_top_is_not_taken_for_a_header() {
    check(&[
        ("v\noops\n1\n2\n", "", "!line 2"),
        ("1x\n2\n3\n", "", "!line 1"),
        ("1,oops\n2,3\n4,5\n", "1", "!line 1"),
        ("name,v\nbob,oops\nann,3\ncat,4\n", "v", "!line 2"),
        ("bob,1\nann,oops\ncat,3\n", "1", "!line 2"),
    ]);
}

#[test]
fn skipped_lines_are_told_and_clean_files_have_no_notes() {
    assert_eq!(read("a,b\n1,2.5\n3,4\n\n", "b").unwrap().notes, "");
    assert!(read("about 1\n2\n3\n", "").unwrap().notes.contains("line 1: read as the header"));
    let notes = read("Title\na,b\n1,2\n\n3\n# x\n# y\nTotal,2\n", "b").unwrap().notes;
    for part in
        ["1: skipped as a title", "4: skipped as empty", "5: has too few", "6 and 1 more", "totals"]
    {
        assert!(notes.contains(part), "{part} in {notes}");
    }
}

#[test]
fn options_override_the_layout() {
    let shown =
        |text, column, set: fn(&mut TextOptions)| read_with(text, column, set).unwrap().shown();
    assert_eq!(shown("1,5\n2,7\n", "", |o| o.separator = Some(Separator::None)), "1.5 2.7");
    assert_eq!(shown("1:5\n2:7\n", "1", |o| o.separator = Some(Separator::Byte(b':'))), "5 7");
    assert_eq!(shown("0\n5\n3\n", "", |o| o.header = Some(true)), "5 3");
    assert_eq!(shown("a,b\nc,d\n", "1", |o| o.header = Some(false)), "b d");
    assert_eq!(shown("2\n5\n3\n", "", |o| o.skip_lines = 1), "5 3");
    assert_eq!(shown("1\n% x\n3\n", "", |o| o.comment = Some("%".into())), "1 3");
    assert_eq!(shown("#a\n#b\nc\n", "", |o| o.comment = Some(String::new())), "#a #b c");
    assert_eq!(shown("\"a\t1\nb\"\t2\n", "1", |o| o.no_quotes = true), "1 2");
}

#[test]
fn encodings_and_compression() {
    let text = "größe;name\n1\u{a0}234,5;Zoë\n2;Müller\n";
    let utf16 = |bom: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{bom}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let gzip = |part: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        encoder.write_all(part).unwrap();
        encoder.finish().unwrap()
    };
    let zstd = zstd::encode_all(&utf16("\u{feff}", u16::to_le_bytes)[..], 1).unwrap();
    let members = [gzip(&text.as_bytes()[..20]), gzip(&text.as_bytes()[20..])].concat();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        members.clone(),
        zstd.clone(),
    ] {
        assert_eq!(read(&bytes, "größe").unwrap().shown(), "1234.5 2");
        assert_eq!(read(&bytes, "name").unwrap().shown(), "Zoë Müller");
    }
    for cut in [&members[..members.len() - 3], &zstd[..zstd.len() - 3]] {
        assert!(read(cut, "name").unwrap_err().to_string().contains("cut short"));
    }
    let cyrillic = encoding_rs::WINDOWS_1251.encode("город;население\nМосква;13\n").0;
    assert!(read(&cyrillic, "население").unwrap().notes.contains("windows-1251"));
    let stated = read_with(b"\xa4\n", "", |options| options.encoding = Some("klingon".into()));
    assert!(stated.unwrap_err().to_string().contains("--encoding klingon"));
    let stated =
        read_with(b"\xa4\n\xa4\n", "", |options| options.encoding = Some("iso-8859-15".into()));
    assert_eq!(stated.unwrap().shown(), "€ €");
}

#[test]
fn other_formats_are_named() {
    let raw: Vec<u8> = (0..100u32).flat_map(u32::to_le_bytes).collect();
    assert!(read(raw, "").unwrap_err().to_string().contains("--dtype"));
    check(&[("{\n  \"a\": 1\n}\n", "", "!JSON"), ("%PDF-1.4\n", "", "!PDF")]);
}

#[test]
fn several_files_are_one_sequence() {
    let all = |files: &[&str], column| {
        let files: Vec<&[u8]> = files.iter().map(|file| file.as_bytes()).collect();
        read_files(&files, column, &TextOptions::default())
            .map_or_else(|e| e.to_string(), |r| r.shown())
    };
    assert_eq!(all(&["1 3", "", "2\n4.5", "7"], ""), "1 3 2 4.5 7");
    assert_eq!(all(&["a,b\n1,2\n", "b;c;a\n3;4;5\n", "6,7\n"], "b"), "2 3 7");
    assert_eq!(all(&["a,b\n", "a,b\nx,y\n", "z,w\n"], "1"), "y w");
    assert_eq!(all(&["01/02/2024\n", "13/02/2024\n"], ""), "2024-02-01 2024-02-13");
    assert!(all(&["a,b\n1,2\n", "c,d\n3,4\n"], "b").starts_with("file1: there is no column"));
    assert!(all(&["1\n2\n", "3\noops\n", "4\n"], "").starts_with("file1: line 2"));
    assert!(all(&["1\n2\n", "oops\n3\n"], "").starts_with("file1: line 1"));
}

#[test]
fn one_bad_column_does_not_hide_the_others() {
    let text = b"a,b\n1,1\n2,oops\n3,3\n";
    let mut stream = open(&[text], &Selection::All, &TextOptions::default()).unwrap();
    let mut rows = [0; 2];
    while let Some((column, chunk)) = stream.next_chunk().unwrap() {
        rows[column] += chunk.rows();
    }
    assert!(rows[0] == 3 && stream.failure(0).is_none());
    assert!(matches!(stream.failure(1), Some(Error::InFile { .. })));
}

#[test]
fn limits_hold_but_not_for_a_list() {
    let error = |text: String, column| read(text, column).unwrap_err().to_string();
    assert!(error(format!("1\n2\n{}\n", "x".repeat(MAX_ROW_BYTES + 9)), "").contains("16 MiB"));
    assert!(error(format!("{0}a\n{0}a\n", "a,".repeat(MAX_COLUMNS)), "0").contains("more columns"));
    let count = MAX_ROW_BYTES / 8;
    assert_eq!(read("123456789 ".repeat(count), "").unwrap().chunk.rows(), count);
}

#[test]
fn messages_escape_what_they_quote() {
    let message = read("v\x1b[2J\n1\n2\n\x1b[31m\n", "").unwrap_err().to_string();
    assert!(!message.contains('\x1b') && message.contains("\\u{1b}[31m"), "{message}");
}
