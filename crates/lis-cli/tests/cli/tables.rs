//! Keys, groups, collations and whole rows, and text that is sampled.

use crate::harness::{Folder, assert_brackets, npy, number};
use serde_json::json;

#[test]
fn keys_orders_and_collations() {
    let folder = Folder::new();
    folder.write("a.csv", "year,month,tag\n2023,9,v9\n2023,10,V10\n2023,10,v11\n2024,1,v100\n");
    let cases = [
        ("--column year,month", 3),
        ("--column year,month --order asc", 4),
        ("--column year:desc,month:desc --order desc", 4),
        ("--column tag --as natural", 3),
        ("--column tag --as natural --ignore-case", 4),
    ];
    for (flags, lis) in cases {
        assert_eq!(folder.json(&format!("exact a.csv {flags}"))["lis"], lis, "{flags}");
    }
    folder.write("a.npy", npy("'|S3'", 3, b"v9\0v10v11"));
    assert_eq!(folder.json("exact a.npy --as natural")["lis"], 3);
    folder.run("exact a.csv --column year,day").failed(1, "no column \"day\"");
}

#[test]
fn groups_give_the_total_and_the_worst() {
    let folder = Folder::new();
    let text = "dev,t\nok,1\n\x1b[2J,9\nok,2\n\x1b[2J,8\n\x1b[2J,7\n,5\n,4\n";
    let found = folder.pipe(text.as_bytes(), "exact - --column t --group-by dev --json").json();
    assert_eq!(json!([found["lis"], found["groups"], found["unsorted_groups"]]), json!([4, 3, 2]));
    let worst = json!([
        { "group": ["\x1b[2J"], "values": 3, "lis": 1 },
        { "group": [null], "values": 2, "lis": 1 },
    ]);
    assert_eq!(found["worst_groups"], worst);
    let plain =
        folder.pipe(text.as_bytes(), "exact - --column t --group-by dev").succeeded().stdout;
    assert!(
        plain.contains("(missing)") && plain.contains("[2J") && !plain.contains('\x1b'),
        "{plain}"
    );
}

#[test]
fn outliers_as_whole_rows() {
    let folder = Folder::new();
    let text = "t,note\n1,a\n9,\"two\nlines\"\n2,b\n3,c\n0,last";
    folder.pipe(text.as_bytes(), "exact - --column t --outlier-rows out.csv").succeeded();
    assert_eq!(folder.read("out.csv").trim_end(), "t,note\n9,\"two\nlines\"\n0,last");
    folder.write("a.npy", npy("[('t', '|u1'), ('tag', '|S2')]", 4, b"\x01a\0\x09x,\x02b\0\x03c\0"));
    let run = folder.run("exact a.npy --column t --outlier-rows -").succeeded();
    assert_eq!(run.stdout, "t,tag\n9,\"x,\"\n");
}

#[test]
fn sampled_text_marks_its_row_count_as_an_estimate() {
    let folder = Folder::new();
    let rows = 400_000u64;
    let line = |row: u64| {
        format!("{},{},{}\n", "x".repeat(1 + row as usize % 23), row % 7, 1_000_000 + (row ^ 1))
    };
    folder.write("a.csv", format!("pad,k,t\n{}", (0..rows).map(line).collect::<String>()));
    let size = folder.path("a.csv").metadata().unwrap().len();
    for budget in ["--io-budget 20%", "--budget 20%", "--budget 80k"] {
        let found = folder.json(&format!("estimate a.csv --column t {budget}"));
        assert_brackets(&found, rows / 2);
        assert!((number(&found, "n_lower")..=number(&found, "n_upper")).contains(&rows), "{found}");
        assert!(
            number(&found, "bytes_read") <= size / 5 && number(&found, "lower") > rows / 4,
            "{found}"
        );
        assert_eq!(json!([found["n_estimated"], found["exact"]]), json!([true, false]));
    }
    let plain = folder.run("estimate a.csv --column t --io-budget 20%").succeeded().stdout;
    assert!(plain.contains("of about") && plain.contains("estimated from the sample"), "{plain}");
    let table = folder.json("estimate a.csv --io-budget 60%");
    assert_brackets(&table["columns"][2], rows / 2);
    for column in table["columns"].as_array().unwrap() {
        assert!(
            (number(column, "n_lower")..=number(column, "n_upper")).contains(&rows),
            "{column}"
        );
    }
    assert_eq!(folder.json("estimate a.csv --column t")["exact"], true);
}

#[test]
fn a_budget_that_shows_nothing_names_one_that_would_do() {
    let folder = Folder::new();
    folder.run("generate sorted --n 2^22 --output a.npy").succeeded();
    let run = folder.run("estimate a.npy --io-budget 16KiB").succeeded();
    assert!(!run.stdout.contains("best guess") && run.stderr.contains("would do"), "{run:?}");
    let useful = number(&folder.json("estimate a.npy --io-budget 16KiB"), "useful_io_budget");
    assert!(
        number(&folder.json(&format!("estimate a.npy --io-budget {useful}")), "lower") > 1 << 21
    );
}
