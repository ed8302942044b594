//! The list as a collection, its errors, and small known answers.

use dynlis::{DynLis, Error, Order};
use std::hash::{BuildHasher, RandomState};

fn exact<T: Ord>(values: impl IntoIterator<Item = T>) -> DynLis<T> {
    values.into_iter().collect()
}

#[test]
fn small_cases_have_their_known_answers() {
    assert_eq!(exact([7, 8, 1, 2, 3]).extract(), [1, 2, 3]);
    assert_eq!(exact([2, 3, 1]).extract(), [2, 3]);
    assert_eq!(exact([i64::MIN, 0, i64::MAX]).lis_len(), 3);
    assert_eq!(exact([1u128 << 64, (1 << 64) + 1, 2]).lis_len(), 2);
    assert!(exact::<u8>([]).extract().is_empty());
    let with_ties = |order| DynLis::with_order(vec![3, 3, 2, 3, 1], 0.0, order).unwrap().lis_len();
    assert_eq!(Order::ALL.map(with_ties), [2, 3, 3, 4]);
}

#[test]
fn insertions_reach_the_known_counts_over_all_permutations_of_eight() {
    fn visit(list: &mut DynLis<usize>, counts: &mut [usize; 8]) {
        if list.len() == 8 {
            counts[list.lis_len() - 1] += 1;
            return;
        }
        for index in 0..=list.len() {
            list.insert(index, list.len() * 3 % 8);
            visit(list, counts);
            list.remove(index);
        }
    }
    let mut counts = [0; 8];
    visit(&mut DynLis::default(), &mut counts);
    assert_eq!(counts, [1, 1429, 14337, 17557, 6105, 841, 49, 1]);
}

#[test]
fn values_need_only_be_ordered() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Borrowed<'a>(&'a u32);

    let numbers: Vec<u32> = (0..3000).map(|i| i * 7919 % 3001).collect();
    let mut borrowed = DynLis::new(0.2).unwrap();
    let mut integers = DynLis::new(0.2).unwrap();
    for number in &numbers {
        borrowed.push_back(Borrowed(number));
        integers.push_back(*number);
        assert_eq!(borrowed.lis_bounds(), integers.lis_bounds());
    }
    let chain = borrowed.extract();
    assert!(chain.is_sorted() && chain.len() == integers.lis_len());
}

#[test]
fn it_behaves_as_a_collection() {
    fn shareable<T: Send + Sync>(_: &T) {}

    let mut list = exact(["b", "a", "c"]);
    shareable(&list);
    assert_eq!(format!("{list:?}"), r#"["b", "a", "c"]"#);
    assert_eq!((list.first(), list.last(), list.get(3)), (Some(&"b"), Some(&"c"), None));
    let mut iter = list.iter();
    assert_eq!((iter.next_back(), iter.next(), iter.len()), (Some(&"c"), Some(&"b"), 1));

    let mut iter = list.iter();
    assert_eq!((iter.nth(1), iter.len(), iter.nth(5), iter.len()), (Some(&"a"), 1, None, 0));

    let copy = list.clone();
    let hasher = RandomState::new();
    assert!(copy == list && hasher.hash_one(&copy) == hasher.hash_one(&list));
    list.clear();
    assert!(list.is_empty() && list.lis_bounds() == (0..=0) && copy != list);
    assert_eq!(copy.to_vec(), copy.into_iter().collect::<Vec<&str>>());
}

#[test]
fn bad_arguments_are_refused_and_change_nothing() {
    assert_eq!(DynLis::<u8>::new(-0.5).unwrap_err(), Error::Epsilon(-0.5));
    assert!(matches!(DynLis::from_vec(vec![1], f64::NAN), Err(Error::Epsilon(_))));
    let mut list = exact([1, 2]);
    assert!(matches!(list.try_insert(3, 0), Err(Error::Index { index: 3, len: 2, .. })));
    assert!(matches!(list.try_remove(2), Err(Error::Index { index: 2, len: 2, .. })));
    assert!(matches!(list.try_replace(usize::MAX, 0), Err(Error::Index { .. })));
    assert!(matches!(
        list.try_lis_len_in(1..=2),
        Err(Error::Range { start: 1, end: 3, len: 2, .. })
    ));
    assert!(matches!(list.try_longest_in(3..), Err(Error::Range { start: 3, end: 2, .. })));
    assert!(list.try_lis_len_in(..=usize::MAX).is_err());
    assert_eq!((list.lis_len_in(2..), list.lis_len_in(..)), (0, 2));
    assert_eq!(list, [1, 2]);
}

#[test]
#[should_panic(expected = "index 2 is out of range for a sequence of 2 elements")]
fn an_index_out_of_range_panics() {
    exact([1, 2]).remove(2);
}
