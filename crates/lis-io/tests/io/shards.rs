//! Several files as one sequence.

use crate::fixtures::{Folder, little_endian, npy, open, ranks, refusal, streamed};
use lis_io::{Number, Selection, Values};

fn one(descr: &str, value: i64) -> Vec<u8> {
    npy(descr, false, "(1,)", &little_endian([value]))
}

#[test]
fn a_folder_is_read_in_natural_name_order() {
    let folder = Folder::new();
    let names = ["day=2/p.npy", "day=10/p.npy", "p-9.npy", "p-010.npy", "p-11.npy", "q.npy"];
    for (value, name) in (0..).zip(names) {
        folder.file(name, one("'<i8'", value));
    }
    folder.file("p-10-empty.npy", npy("'<i8'", false, "(0,)", &[]));
    folder.file("_SUCCESS", "");
    folder.file(".p-9.npy.crc", "checksum");
    let input = open(&folder.path("")).unwrap();
    assert_eq!(
        streamed(&input, &Selection::Only).unwrap().values,
        Values::Signed((0..6).collect())
    );
    assert_eq!(ranks(&input, &Selection::Only), [0, 1, 2, 3, 4, 5].map(Some));
}

#[test]
fn files_of_different_types_are_streamed_without_loss() {
    let big = (1 << 53) + 1;
    let half = 0.5f64.to_bits() as i64;
    let numbers = Values::Numbers(vec![Number::new(big.into(), 0), Number::new(5, -1)]);
    let cases = [
        (one("'<i8'", big), one("'<f8'", half), numbers),
        (one("'<M8[s]'", 2), one("'<M8[ns]'", 3), Values::Instants(vec![2_000_000_000, 3])),
    ];
    for (first, second, expected) in cases {
        let folder = Folder::new();
        folder.file("1.npy", first);
        folder.file("2.npy", second);
        let input = open(&folder.path("")).unwrap();
        assert!(input.columns(&Selection::Only).unwrap().is_none());
        assert_eq!(streamed(&input, &Selection::Only).unwrap().values, expected);
    }
}

#[test]
fn files_that_do_not_belong_together_are_named() {
    let cases = [
        ("2.npy", one("'<M8[s]'", 1), "timestamps in seconds here but 64-bit integers"),
        ("2.npy", npy("'<i8'", false, "(2, 2)", &[0; 32]), "has 2 columns"),
        ("2.txt", b"1\n".to_vec(), "cannot be mixed"),
    ];
    for (name, bytes, cause) in cases {
        let folder = Folder::new();
        folder.file("1.npy", one("'<i8'", 1));
        folder.file(name, bytes);
        let message = refusal(&folder.path(""));
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
    assert!(refusal(&Folder::new().path("")).contains("holds no files"));
}
