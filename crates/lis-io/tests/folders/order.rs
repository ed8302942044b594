use crate::tree::open;
use lis_io::{Input, Options, natural_key};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[track_caller]
fn assert_in_order(names: &[impl AsRef<str>]) {
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    let files: Vec<_> = names.iter().rev().map(|&name| (name, "1\n")).collect();
    assert_eq!(open(&files).unwrap().0, names);
}

#[test]
fn counters_are_in_natural_order() {
    assert_in_order(&["a1", "a2", "a10", "b1", "file9.txt", "file10.txt", "index.txt"]);
    assert_in_order(&["2/9.txt", "2/10.txt", "10/1.txt", "10.txt"]);
    assert_in_order(&["9am.txt", "10pm.txt"]);
    assert_in_order(&["9d.txt", "10h.txt"]);
    assert_in_order(&["v1.9.txt", "v1.10.txt"]);
}

#[test]
fn hexadecimal_fields_are_in_order_of_value() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let shapes: [fn(u64) -> String; 5] = [
        |id| format!("{:02x}/data.txt", id >> 56),
        |id| format!("chunk{:04X}.txt", id >> 48),
        |id| format!("0x{id:016x}"),
        |id| {
            format!(
                "019b0a0{}-{:04x}-7000-8000-{:012x}.txt",
                id >> 63,
                id << 1 >> 48,
                id << 17 >> 16
            )
        },
        |id| format!("file{:08x}.txt", id >> 32),
    ];
    for shape in shapes {
        let mut ids: Vec<u64> = (0..40).map(|_| random.random()).collect();
        ids.sort_unstable();
        let mut names: Vec<_> = ids.into_iter().map(shape).collect();
        names.dedup();
        names.push("z.txt".into());
        assert_in_order(&names);
    }
    assert_in_order(&["01HQ10ZZZZZZZZZZZZZZZZZZZZ.txt", "01HQ9AZZZZZZZZZZZZZZZZZZZZ.txt"]);
}

#[test]
fn a_counter_beside_a_hexadecimal_field_stays_a_number() {
    assert_in_order(&["part-9-10ff", "part-9-9a00", "part-10-00aa"]);
    assert_in_order(&["10ff-2.txt", "10ff-10.txt", "9a00-1.txt"]);
}

#[test]
fn partition_values_are_in_order_of_value_with_null_last() {
    let of = |values: &[&str]| values.iter().map(|v| format!("k={v}/0.txt")).collect::<Vec<_>>();
    assert_in_order(&of(&[
        "-10",
        "-2",
        "-0.5",
        "0",
        "1.0E-4",
        "0.25",
        "0.5",
        "2",
        "10",
        "__HIVE_DEFAULT_PARTITION__",
    ]));
    assert_in_order(&of(&[
        "-9007199254740993",
        "-9007199254740992",
        "9007199254740992",
        "9007199254740993",
    ]));
    assert_in_order(&of(&["9%3A30", "10%3A00", "a", "z", "__HIVE_DEFAULT_PARTITION__"]));
    assert_in_order(&of(&["0f", "10", "9a"]));
    assert_in_order(&["_day=-1/h=2/0.txt", "_day=-1/h=10/0.txt", "_day=1/h=-3/0.txt"]);
}

#[test]
fn natural_keys_sort_numbers_of_any_length() {
    let key = |text: String| {
        let mut key = Vec::new();
        natural_key(text.as_bytes(), &mut key);
        key
    };
    let keys = [1, 254, 255, 256, 600].map(|digits| {
        [key(format!("a{}b", "1".repeat(digits))), key(format!("a0{}", "9".repeat(digits)))]
    });
    assert!(keys.as_flattened().is_sorted_by(|a, b| a < b));
}

#[test]
fn some_files_can_be_taken_in_the_order_of_the_whole() {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in [("9.txt", "1\n"), ("10.txt", "2\n3\n"), ("11.txt", "4\n5\n6\n")] {
        std::fs::write(root.path().join(name), text).unwrap();
    }
    let whole = Input::open(&[root.path()], &Options::default()).unwrap();
    let part = whole.only_files(1..3).unwrap();
    assert!(part.names().eq(whole.names().skip(1)));
    assert_eq!((part.sizes().collect(), part.size()), (vec![Some(4), Some(6)], Some(10)));
    assert!(whole.only_files(2..4).is_err() && whole.only_files(1..1).is_err());
}
