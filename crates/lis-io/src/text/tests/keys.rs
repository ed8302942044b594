//! Several columns at once.

use super::{Read, open};
use crate::text::TextOptions;
use crate::{Chunk, Selection, Wanted};

/// The columns that `--column NAMES` selects, each as `name=values`. A `$` asks for text.
fn keys(text: &str, names: &str) -> Vec<String> {
    let wanted = |name: &str| Wanted::new(name.trim_end_matches('$'), name.ends_with('$'));
    let lists = vec![vec![Wanted::new(names, false)], names.split(',').map(wanted).collect()];
    let mut stream =
        open(&[text.as_bytes()], &Selection::FirstOf(lists), &TextOptions::default()).unwrap();
    let mut chunks = vec![Chunk::default(); stream.columns().len()];
    while let Some((column, more)) = stream.next_chunk().unwrap() {
        assert!(chunks[column].append(more));
    }
    let show = |(name, chunk): (&String, Chunk)| {
        let read = Read { chunk, description: String::new(), notes: String::new() };
        format!("{name}={}", read.shown())
    };
    stream.columns().iter().zip(chunks).map(show).collect()
}

#[test]
fn a_list_of_names_is_not_one_number_with_a_decimal_comma() {
    assert_eq!(keys("day,hour\n7,9\n7,10\n", "day,hour"), ["day=7 7", "hour=9 10"]);
    assert_eq!(keys("day,hour\n7,09\n7,10\n", "hour,day"), ["hour=9 10", "day=7 7"]);
    assert_eq!(keys("7,09\n7,10\n", "0,1"), ["0=7 7", "1=9 10"]);
}

#[test]
fn a_column_that_has_the_whole_name_wins() {
    assert_eq!(keys("a;b;a,b\n1;2;3\n", "a,b"), ["a,b=3"]);
    assert_eq!(keys("a,b,\"a,b\"\n1,2,3\n", "a,b"), ["a,b=3"]);
    assert_eq!(keys("\"a,b\"\n1\n2\n", "a,b"), ["a,b=1 2"]);
}

#[test]
fn one_column_may_be_taken_as_text_and_as_numbers() {
    assert_eq!(keys("k,v\nx,007\ny,1.50\n", "v$,v"), ["v=007 1.50", "v=7 1.5"]);
}
