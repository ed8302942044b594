//! What a person sees: summaries, hints, help, and nothing when nobody listens.

use crate::harness::{Folder, Run, floats, npy};

#[test]
fn the_summary_of_an_exact_run() {
    let folder = Folder::new();
    folder.write("a.npy", floats(&[1.0, 4.0, 2.0, f64::NAN, 5.0, 3.0, 6.0]));
    let run = folder.run("exact a.npy").succeeded();
    let expected = "Longest increasing subsequence: 4 of 6 values
  in order  66.7%
  to move   2 values
  missing   1 of 7 rows
  input     read as 64-bit floats
";
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), (expected, ""));
}

#[test]
fn an_estimate_says_how_it_read() {
    let folder = Folder::new();
    let run =
        folder.run("estimate --pattern sorted --n 1e9 --budget 1M --confidence 0.57").succeeded();
    for fact in ["of 1,000,000,000 values", "in order", "to move", "57% (tuned", "read"] {
        assert!(run.stdout.contains(fact), "{fact}: {run:?}");
    }
    assert_eq!(run.stderr, "");
    assert!(folder.pipe(b"1\n2\n", "estimate -").succeeded().stdout.contains("one pass"));
}

#[test]
fn hints_name_the_flag_that_helps() {
    let folder = Folder::new();
    let hint = |line: &str| folder.run(line).succeeded().stderr;
    for command in ["exact", "estimate --budget 10%"] {
        let line = format!("{command} --pattern batches:20 --n 1M");
        assert!(hint(&line).contains("--order non-decreasing"));
        assert!(hint(&format!("{line} --order decreasing")).contains("--order non-increasing"));
        assert!(!hint(&format!("{line} --order non-decreasing")).contains("--order"));
        assert_eq!(hint(&format!("{line} --json")), "");
    }
    assert!(hint("estimate --pattern random --n 1e9 --budget 10k").contains("--within"));
}

#[test]
fn a_table_has_both_directions_and_escapes_names() {
    let folder = Folder::new();
    folder.write("a.npy", npy("[('\x1b[2Jup', '|u1'), ('d\u{9b}', '|u1')]", 2, &[1, 9, 2, 8]));
    let table = folder.run("exact a.npy").succeeded().stdout;
    let cells = |line: &str| line.split_whitespace().take(5).collect::<Vec<_>>().join(" ");
    let expected = ["column values missing increasing decreasing", "\\u{1b}[2Jup 2 0 100% 50%"];
    assert_eq!(table.lines().take(2).map(cells).collect::<Vec<_>>(), expected);
    for line in ["exact a.npy", "exact a.npy --json", "chains a.npy -c 1", "exact a.npy -c none"] {
        let Run { stdout, stderr, .. } = folder.run(line);
        assert!(!(stdout + &stderr).contains(['\x1b', '\u{9b}']), "{line}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    let lines = [
        "generate sorted --n 1e12 --output -",
        "exact --pattern sorted --n 1M --witness -",
        "estimate --pattern sorted --n 5",
        "chains --pattern sorted --n 5 --json",
        "completions zsh",
    ];
    for line in lines {
        let (_, closed) = std::io::pipe().unwrap();
        assert_eq!(Run::of(folder.command(line).stdout(closed)).succeeded().stderr, "", "{line}");
    }
}

#[test]
fn help_has_examples_and_completions_have_the_flags() {
    let folder = Folder::new();
    for command in ["", "estimate", "exact", "chains", "generate"] {
        let help = folder.run(&format!("{command} --help")).succeeded().stdout;
        assert!(help.contains(&format!("Examples:\n  lis {command}")), "{help}");
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            folder.run(&format!("completions {shell}")).succeeded().stdout.contains("io-budget")
        );
    }
}
