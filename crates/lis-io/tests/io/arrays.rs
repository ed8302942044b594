//! `.npy` and raw files.

use crate::fixtures::{Folder, little_endian, named, npy, open, ranks, refusal, streamed};
use lis_io::{Input, Options, Selection, Values};

/// Checks the ranks of `items`, given little-endian, as `.npy` and raw files in both byte orders.
fn check<const N: usize>(code: &str, items: &[[u8; N]], expected: &[Option<usize>]) {
    let folder = Folder::new();
    for mark in ['<', '>'] {
        let mut items = items.to_vec();
        if mark == '>' {
            items.iter_mut().for_each(|item| item.reverse());
        }
        let (data, shape) = (items.concat(), format!("({},)", items.len()));
        let array = folder.file("a.npy", npy(&format!("'{mark}{code}'"), false, &shape, &data));
        let mut options = Options::default();
        options.dtype = Some(format!("{mark}{code}").parse().unwrap());
        let raw = Input::open(&[folder.file("a.bin", data)], &options);
        for input in [open(&array).unwrap(), raw.unwrap()] {
            assert_eq!(ranks(&input, &Selection::Only), expected, "{mark}{code}");
            let present =
                streamed(&input, &Selection::Only).unwrap().present_rows().collect::<Vec<_>>();
            assert!(
                present.into_iter().eq((0..items.len()).filter(|&row| expected[row].is_some()))
            );
        }
    }
}

#[test]
fn integers_keep_their_order_to_the_ends_of_their_types() {
    macro_rules! check_each {
        ($($code:literal $type:ty),*) => {$(
            let items = [<$type>::MAX, <$type>::MIN, 2, 1, <$type>::MAX - 1];
            check($code, &items.map(<$type>::to_le_bytes), &[4, 0, 2, 1, 3].map(Some));
        )*};
    }
    check_each!("i1" i8, "i2" i16, "i4" i32, "i8" i64, "u1" u8, "u2" u16, "u4" u32, "u8" u64);
    check("b1", &[[1], [0], [1]], &[1, 0, 1].map(Some));
}

#[test]
fn floats_have_one_zero_and_nan_is_missing() {
    let items = [f64::INFINITY, -0.0, f64::NAN, 0.0, -1.5, f64::NEG_INFINITY, 0.25];
    let expected = [Some(4), Some(2), None, Some(2), Some(1), Some(0), Some(3)];
    check("f8", &items.map(f64::to_le_bytes), &expected);
    check("f4", &items.map(|item| (item as f32).to_le_bytes()), &expected);
    check("f2", &items.map(|item| half::f16::from_f64(item).to_le_bytes()), &expected);
}

#[test]
fn not_a_time_is_missing() {
    let items = [5, i64::MIN, -5, i64::MAX].map(i64::to_le_bytes);
    for code in ["M8[ns]", "M8[D]", "M8[Y]", "M8[15m]", "m8[us]", "m8[as]", "m8"] {
        check(code, &items, &[Some(1), None, Some(0), Some(2)]);
    }
}

#[test]
fn strings_lose_their_padding() {
    let folder = Folder::new();
    let wide: Vec<u8> = "é\0ab".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    for (descr, data) in [("'<U2'", &wide[..]), ("'|S3'", "é\0ab\0".as_bytes())] {
        let input = open(&folder.file("a.npy", npy(descr, false, "(2,)", data))).unwrap();
        let expected = Values::Strings(["é", "ab"].into_iter().collect());
        assert_eq!(streamed(&input, &Selection::Only).unwrap().values, expected);
    }
}

#[test]
fn tables_and_records_have_columns() {
    let folder = Folder::new();
    let data = little_endian([9, 1, 8, 3, 7, 2]);
    let record = "[('id', '<i8'), ('at', [('t', '<i8')])]";
    let cases = [
        (npy("'<i8'", false, "(3, 2)", &data), "1", [1, 3, 2], [0, 2, 1]),
        (npy("'<i8'", true, "(3, 2)", &data), "1", [3, 7, 2], [1, 2, 0]),
        (npy(record, false, "(3,)", &data), "at.t", [1, 3, 2], [0, 2, 1]),
    ];
    for (bytes, name, values, expected) in cases {
        let path = folder.file("a.npy", bytes);
        let input = open(&path).unwrap();
        assert_eq!(streamed(&input, &named(name)).unwrap().values, Values::Signed(values.into()));
        assert_eq!(ranks(&input, &named(name)), expected.map(Some));
        assert!(refusal(&path).contains("--column"));
    }
}

#[test]
fn bad_arrays_are_refused_by_cause() {
    let folder = Folder::new();
    let two = little_endian([1, 2]);
    let cases = [
        (npy("'<i8'", false, "(3,)", &two), "cut off"),
        (npy("'<i8'", false, "(1,)", &two), "more data follows"),
        (npy("'<i8'", false, "(2,)", &two)[..20].to_vec(), "header is cut off"),
        (npy("'<i8'", false, "(18446744073709551615,)", &two), "more data than a file can hold"),
        (npy("'<i8'", false, "(2, 2, 2)", &two), "flatten"),
        (npy("'<c16'", false, "(1,)", &two), "complex"),
        (npy("'|O'", false, "(2,)", &two), "Python objects"),
        (npy("'<\x1b8'", false, "(2,)", &two), "unknown type \"<\\u{1b}8\""),
        (npy(&"[".repeat(9000), false, "(2,)", &two), "not a Python dictionary"),
        (b"1\n2\n3\n4\n".to_vec(), "not a .npy file"),
    ];
    for (bytes, cause) in cases {
        let message = refusal(&folder.file("a.npy", bytes));
        assert!(message.contains("a.npy") && message.contains(cause), "{message}");
    }
    assert!(refusal(&folder.file("a.bin", &two)).contains("needs --dtype"));
}

#[test]
fn a_stated_type_must_suit_the_file() {
    let folder = Folder::new();
    let mut options = Options::default();
    options.dtype = Some("u32".parse().unwrap());
    let cases = [
        ("a.bin", vec![0; 9], "not a whole number of 4-byte values"),
        ("a.bin.gz", vec![0; 8], "compressed"),
        ("a.csv", b"1\n2\n".to_vec(), "raw binary"),
        ("a.npy", npy("'<i8'", false, "(1,)", &[0; 8]), "differs"),
    ];
    for (name, bytes, cause) in cases {
        let input = Input::open(&[folder.file(name, bytes)], &options);
        let error = input.and_then(|input| streamed(&input, &Selection::Only)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
