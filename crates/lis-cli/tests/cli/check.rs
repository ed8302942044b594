//! `lis check`: the exit status is the answer.

use crate::harness::{Folder, Run, assert_brackets, number};
use serde_json::{Value, json};

#[test]
fn ties_pass_and_the_first_row_out_of_order_is_named() {
    let folder = Folder::new();
    folder.write("a.csv", "t,u\n1,1\n2,2\n2,5\n,3\n3,4\n");
    assert!(folder.run("check a.csv --column t").succeeded().stdout.starts_with("Passed"));
    for (flags, row) in
        [("--column t --order increasing", 2), ("--column u", 3), ("--column u:desc", 1)]
    {
        let run = folder.run(&format!("check a.csv {flags}"));
        assert!(run.code == Some(3) && run.stdout.contains(&format!("row {row},")), "{run:?}");
    }
    let codes =
        ["80%", "0.81"].map(|min| folder.run(&format!("check a.csv --column u --min {min}")).code);
    assert_eq!(codes, [Some(0), Some(3)]);
    folder.run("check a.csv").failed(1, "--column");
    folder.run("check a.csv --column t --min 101%").failed(2, "--min");
}

#[test]
fn the_json_has_the_fields_of_an_estimate() {
    let (folder, input) = (Folder::new(), "--pattern stairs:2 --n 1e9 --order increasing");
    let run = folder.run(&format!("check {input} --min 90% --json"));
    let check: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(json!([run.code, check["passed"], check["min"]]), json!([3, false, 0.9]));
    assert_brackets(&check, 500_000_000);
    assert!(number(&check, "reads") < 1_000_000);
    let estimate = folder.json(&format!("estimate {input} --budget 10k"));
    assert!(
        estimate.as_object().unwrap().keys().all(|field| check.get(field).is_some()),
        "{check}"
    );
}

#[test]
fn neither_a_closed_pipe_nor_a_short_budget_passes() {
    let folder = Folder::new();
    folder.write("a.txt", "2\n1\n");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(Run::of(folder.command("check a.txt").stdout(writer)).code, Some(3));
    let open = folder.run("check --pattern xor:1 --n 1e9 --min 50% --budget 2000");
    assert!(open.code == Some(1) && open.stdout.starts_with("Undecided"), "{open:?}");
}
