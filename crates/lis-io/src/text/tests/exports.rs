//! Tables as databases, servers and statistics packages write them.

use super::{check, check_told, drain, in_memory, on_disk, read, read_origins, read_with, select};
use crate::text::{Files, TextOptions};
use crate::{Meter, Selection};

#[test]
fn frames_and_footers_of_database_clients() {
    check(&[
        (" n | name\n---+------\n 7 | b\n 9 | a\n(2 rows)\n\nTime: 0.4 ms\n", "n", "7 9"),
        (" n | name\n---+------\n 7 | b\n(1 Zeile)\n", "name", "b"),
        (" n\n---\n 7\n 9\n(2 rows)\n", "", "7 9"),
        (
            "+---+---+\n| n | v |\n+---+---+\n| 7 | x |\n| 9 | y |\n+---+---+\n2 rows in set (0.01 sec)\n",
            "v",
            "x y",
        ),
        ("+-+--+\n|n| v|\n+-+--+\n|7|10|\n+-+--+\nonly showing top 1 row\n", "v", "10"),
        ("n,v\n-,-\n7,1\n9,2\n\n(2 rows affected)\n", "n", "7 9"),
        ("7\tx\n9\t\\N\n\\.\n", "0", "7 9"),
        (
            "id  name       at\n--  ---------  ----------------\n 1  Ann Lee    2024-01-31 10:00\n 2             2024-02-01 09:00\n\n2 rows selected.\n",
            "at",
            "2024-01-31T10:00:00 2024-02-01T09:00:00",
        ),
        ("v\n1\n---\n2\n", "v", "1 _ 2"),
        ("v\n(5 kg)\n7 kg\n", "v", "-5 7"),
    ]);
}

#[test]
fn tables_drawn_with_box_characters() {
    let typed = "┌───────┬─────────┐\n│  id   │  name   │\n│ int32 │ varchar │\n├───────┼─────────┤\n\
                 │     7 │ fig, ok │\n│     9 │ date    │\n├───────┴─────────┤\n│ 2 rows  2 columns │\n└───┘\n";
    let framed = "shape: (2, 2)\n┌─────┬─────┐\n│ a   ┆ b   │\n│ --- ┆ --- │\n│ i64 ┆ f64 │\n╞═════╪═════╡\n\
                  │ 1   ┆ 0.5 │\n│ 2   ┆ null │\n└─────┴─────┘\n";
    check(&[
        (typed, "id", "7 9"),
        (typed, "name", "fig, ok date"),
        (framed, "b", "0.5 _"),
        ("┌─n─┬─v─┐\n│ 1 │ 5 │\n│ 2 │ 4 │\n└───┴───┘\n", "v", "5 4"),
    ]);
}

#[test]
fn headers_in_fields_comments() {
    let iis = "#Version: 1.0\n#Fields: ip agent taken\nhost1 Mozilla/5.0+(X;+a,b) 15\n\
               #Date: 2024-01-31 10:00:00\n#Fields: ip agent taken\nhost2 Mozilla/5.0+(Y;+c,d) 20\n";
    check(&[
        (iis, "taken", "15 20"),
        (
            "#separator \\x09\n#fields\tts\tuid\n#types\ttime\tstring\n1.5\tA\n2.5\tB\n#close\tx\n",
            "ts",
            "1.5 2.5",
        ),
        ("#Fields: edge bytes\nLHR\t5\nAMS\t7\n", "bytes", "5 7"),
        ("# Fields: query id, bit score\nq1\t50\n", "bit score", "50"),
        ("#Fields: a b\n1 2\n#Fields: b a\n3 4\n", "a", "!line 3 lists other fields"),
    ]);
}

#[test]
fn row_names_of_r() {
    check_told("\"x\" \"y\"\n\"1\" 5 8\n\"2\" 6 7\n", "y", "8 7", "the row's name");
    check(&[
        ("x\ty\ngene1\t5\t8\ngene2\t6\t7\n", "x", "5 6"),
        ("\"x\",\"y\"\n\"1\",5,8\n\"2\",6,7\n", "x", "5 6"),
        ("at v\n2024-01-31 10:00 5\n2024-02-01 11:00 6\n", "at", "!3 fields"),
    ]);
}

#[test]
fn backslash_escapes() {
    let rows = |text, column| read(text, column).unwrap().rows();
    let escaped = "m,t\n\"a \\\"b\\\", c\",1\n\"12\\\"\",2\n\"C:\\dir\\\",3\n\"x\\\" y\nz\",4\n";
    assert_eq!(rows(escaped, "t"), ["1", "2", "3", "4"]);
    assert_eq!(rows(escaped, "m")[..3], ["a \"b\", c", "12\"", "C:\\dir\\"]);
    assert_eq!(rows("m,t\na\\,b,1\nC:\\,2\nc,3\n", "m"), ["a,b", "C:\\", "c"]);
}

#[test]
fn ragged_fields_after_the_chosen_column() {
    check_told(
        "r1\t5\tA\nr2\t7\tA\tNM:1\tMD:4\nr3\t6\tA\nr4\t8\tA\nr5\t9\tA\n",
        "1",
        "5 7 6 8 9",
        "counted from the left",
    );
    check_told(
        "n,remark\n1,fine\n2,slow, but fine\n3,fine\n",
        "n",
        "1 2 3",
        "counted from the left",
    );
    check(&[
        ("pid cpu command\n7 0.5 sh -c a,b\n9 1.5 top\n", "cpu", "0.5 1.5"),
        ("9 took a while\n10 done\n11 done at last, ok\n", "0", "9 10 11"),
        ("ann 3 a b\nbob 4\ncy 5 c d e\n", "1", "3 4 5"),
    ]);
}

#[test]
fn stray_quotes_that_join_rows_are_told() {
    let joined = "n,size\n1,\"a\nb\"\n2,\"wide\n3,x\n4,7\"\n5,y\n";
    check_told(joined, "n", "1 2 5", "line 4: a quoted field takes in lines that look like rows");
    check_told("n,text\n1,\"two\nlines\"\n2,x\n", "n", "1 2", "");
}

#[test]
fn a_last_row_is_a_total_only_if_it_sums_up() {
    check_told("firm,place\nBP,1\nEni,2\nTotal,3\n", "place", "1 2 3", "read as data");
    check_told("firm,staff\nBP,70\nEni,30\nTotal,95\n", "staff", "70 30 95", "read as data");
    check_told("firm,staff\nBP,70\nEni,30\nTotal,100\n", "staff", "70 30", "row of totals");
    check_told("firm,city,mean\nBP,Hull,7\nEni,Rome,3\nTotal,,5\n", "mean", "7 3", "row of totals");
    let long = |last| read(format!("firm,staff\n{}Total,{last}\n", "BP,7\n".repeat(999)), "staff");
    assert_eq!([8, 6993].map(|last| long(last).unwrap().chunk.rows()), [1000, 999]);
}

#[test]
fn skipping_every_line_is_told() {
    let read = read_with("1\n2\n", "", |options| options.skip_lines = 5).unwrap();
    assert!(read.chunk.rows() == 0 && read.notes.contains("line 2: the file ends here"));
}

#[test]
fn shards_may_be_empty_or_lack_a_column() {
    let folder = tempfile::tempdir().unwrap();
    let files = ["", "a,b\n", "a,b\n1,\n", "a,b,c\n2,5,7\n", "c,a\n8,3\n"];
    let origins = on_disk(folder.path(), &files, &Meter::default());
    let shown =
        |column| read_origins(&origins, column).map_or_else(|e| e.to_string(), |r| r.shown());
    assert_eq!([shown("a"), shown("b"), shown("c")], ["1 2 3", "_ 5 _", "_ 7 8"]);
    assert!(
        shown("d").contains("no column \"d\"; the columns are \"a\", \"b\", \"c\""),
        "{}",
        shown("d")
    );
    assert!(read_origins(&origins, "c").unwrap().notes.contains("lacks a column"));
}

#[test]
fn partition_keys_are_columns() {
    let months = [Some("9"), Some("10"), None];
    for text in ["v\n1\n2\n", "{\"v\": 1}\n{\"v\": 2}\n"] {
        let origins = in_memory(&[text.as_bytes(); 3]).into_iter().zip(months);
        let origins = origins.map(|(origin, month)| {
            origin.partitioned(vec![("month".into(), month.map(Into::into))])
        });
        assert_eq!(
            read_origins(&Vec::from_iter(origins), "month").unwrap().shown(),
            "9 9 10 10 _ _"
        );
    }
}

#[test]
fn dates_are_held_within_the_memory_that_is_allowed() {
    let text = "01/02/2024\n".repeat(100_000) + "13/02/2024\n";
    let within = |bytes| {
        let files = Files::new(
            &in_memory(&[text.as_bytes()]),
            &select(""),
            &TextOptions::default(),
            Some(bytes),
        );
        drain(files.stream().unwrap())
    };
    assert_eq!(within(64 << 20).unwrap().chunk.rows(), 100_001);
    assert!(within(8 << 20).unwrap_err().to_string().contains("no date within reach"));
}

#[test]
fn rows_are_copied_as_they_stand() {
    let copied = |files: &[&str], rows: &[u64]| {
        let origins = in_memory(&Vec::from_iter(files.iter().map(|file| file.as_bytes())));
        let mut out = Vec::new();
        let files =
            Files::new(&origins, &Selection::Named("0".into()), &TextOptions::default(), None);
        files.copy_rows(rows, &mut out).map(|()| String::from_utf8(out).unwrap())
    };
    let table = "# note\na,b\r\n1, \"x\ny\"\r\n\r\n2,\r\n3,z";
    assert_eq!(copied(&[table], &[0, 2]).unwrap(), "a,b\r\n1, \"x\ny\"\r\n3,z\n");
    assert_eq!(copied(&[table], &[]).unwrap(), "a,b\r\n");
    assert_eq!(
        copied(&[table, "a,b\n4,p\n", "b,a\nq,5\n"], &[3, 4]).unwrap(),
        "a,b\r\n4,p\nb,a\nq,5\n"
    );
    assert_eq!(copied(&["7 8 9\n"], &[1]).unwrap(), "8\n");
    assert_eq!(copied(&["{\"t\": 1}\n{\"t\": 2}\n"], &[1]).unwrap(), "{\"t\": 2}\n");
    assert!(copied(&[table], &[3]).unwrap_err().to_string().contains("no row 3"));
    assert!(copied(&[table], &[1, 1]).is_err());
}
