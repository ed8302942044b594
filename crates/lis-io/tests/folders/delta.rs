use crate::tree::{Outcome, open, open_in};

fn commit(version: usize) -> String {
    format!("_delta_log/{version:020}.json")
}

/// A table with these commits, and these data files.
fn table(commits: &[&str], data: &[&str]) -> Outcome {
    let names: Vec<_> = (0..commits.len()).map(commit).collect();
    let commits = names.iter().map(String::as_str).zip(commits.iter().copied());
    open(&commits.chain(data.iter().map(|&name| (name, "1\n"))).collect::<Vec<_>>())
}

const ADD_A: &str = r#"{"add":{"path":"a"}}"#;

#[test]
fn only_current_files_are_read_in_the_order_of_their_commits() {
    let commits = [
        "{\"commitInfo\":{}}\n{\"add\":{\"path\":\"z%20z\"}}\n{\"add\":{\"path\":\"gone\"}}\n",
        "{\"remove\":{\"path\":\"gone\"}}\n{\"add\":{\"path\":\"b\"}}",
        ADD_A,
        "{\"add\":{\"path\":\"b\"}}\n{\"remove\":{\"path\":\"b\"}}",
    ];
    let (files, notes) = table(&commits, &["a", "b", "gone", "uncommitted", "z z"]).unwrap();
    assert_eq!(files, ["z z", "b", "a"]);
    assert!(notes.contains("Delta table") && notes.contains("version 3"), "{notes}");
}

#[test]
fn partitions_come_from_the_log() {
    let commit = r#"{"metaData":{"partitionColumns":["k"]}}
        {"add":{"path":"aa/0","partitionValues":{"k":null}}}
        {"add":{"path":"bb/0","partitionValues":{"k":"-1"}}}
        {"add":{"path":"cc/0","partitionValues":{"k":"-2"}}}"#;
    assert_eq!(table(&[commit], &["aa/0", "bb/0", "cc/0"]).unwrap().0, ["cc/0", "bb/0", "aa/0"]);
}

#[test]
fn a_table_below_the_named_folder_is_followed_too() {
    let log = format!("t/{}", commit(0));
    let files = [(&*log, ADD_A), ("t/a", "1\n"), ("t/old", "1\n"), ("u/b", "1\n")];
    assert_eq!(open(&files).unwrap().0, ["t/a", "u/b"]);
}

#[test]
fn what_the_json_log_cannot_settle_is_refused_by_name() {
    for (action, cause) in [
        (r#"{"add":{"path":"a","deletionVector":{"cardinality":1}}}"#, "deletion vectors"),
        (r#"{"metaData":{"configuration":{"delta.columnMapping.mode":"name"}}}"#, "column mapping"),
        (
            r#"{"protocol":{"minReaderVersion":3,"readerFeatures":["catalogManaged"]}}"#,
            "catalogManaged",
        ),
        (r#"{"protocol":{"minReaderVersion":4}}"#, "newer reader"),
        (
            r#"{"add":{"path":"https://other/b?sig=secret"}}"#,
            "\"https://other/b\", which is not in",
        ),
        (r#"{"add":{"path":"#, "damaged"),
        (r#"{"remove":3}"#, "damaged"),
    ] {
        let error = table(&[ADD_A, action], &["a"]).unwrap_err();
        assert!(error.contains("Delta table") && error.contains(cause), "{error}");
    }
    let (first, later) = (commit(0), commit(2));
    let checkpoint = commit(1).replace("json", "checkpoint.parquet");
    for other in [later, checkpoint] {
        let error = open(&[(&first, ADD_A), (&other, ADD_A), ("a", "1\n")]).unwrap_err();
        assert!(error.contains("lacks the JSON commit 1"), "{error}");
    }
}

#[test]
fn other_table_formats_and_parts_of_tables_are_refused_by_name() {
    let log = commit(0);
    for (marker, data, format) in [
        ("metadata/00001-ab.metadata.json", "data/k=1", "Iceberg"),
        (".hoodie/hoodie.properties", "k=1", "Hudi"),
        (&log, "k=1", "Delta"),
    ] {
        let files = [(marker, ADD_A), (&format!("{data}/0.txt"), "1\n")];
        for named in ["", data] {
            let error = open_in(named, &files).unwrap_err();
            assert!(error.contains(&format!("{format} table")), "{error}");
        }
    }
    assert!(open_in("data", &[("metadata/notes.json", "{}"), ("data/0.txt", "1\n")]).is_ok());
}
