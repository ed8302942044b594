use crate::tree::open;

#[test]
fn markers_and_hidden_files_are_left_out_in_silence() {
    let found = open(&[
        ("day=1/0.txt", "1\n"),
        ("day=1/empty.txt", ""),
        ("day=1/.0.txt.crc", "x"),
        ("day=1_$folder$", ""),
        ("_SUCCESS", "{}"),
        ("_temporary/0/1.txt", "1\n"),
        ("done", ""),
    ]);
    assert_eq!(found.unwrap(), (vec!["day=1/0.txt".into()], String::new()));
}

#[test]
fn other_litter_is_named_in_a_note() {
    for name in
        ["0.txt.crc", "1.txt.tmp", "README.md", "manifest.json", "0000manifest", "Thumbs.db"]
    {
        let (files, notes) = open(&[("0.txt", "1\n"), (name, "litter")]).unwrap();
        assert_eq!(files, ["0.txt"]);
        assert!(notes.contains("left out") && notes.contains(name), "{notes}");
    }
    assert!(open(&[("0.txt", "1\n"), ("1.parquet", "")]).unwrap().1.contains("1.parquet"));
}

#[test]
fn data_with_a_name_like_litter_is_kept() {
    assert_eq!(open(&[("a.tmp", "1\n"), ("b.tmp", "2\n")]).unwrap().0, ["a.tmp", "b.tmp"]);
    let names = ["0.part", "license.csv", "manifest.csv", "readme-counts.txt"];
    assert_eq!(open(&names.map(|name| (name, "1\n"))).unwrap().0, names);
}

#[test]
fn a_folder_of_markers_holds_no_files() {
    assert!(open(&[("_SUCCESS", ""), ("a_$folder$", "")]).unwrap_err().contains("holds no files"));
}
