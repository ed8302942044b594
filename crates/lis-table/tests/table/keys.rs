//! Several keys, groups and collations.

use crate::fixtures::{brute_force, file, rng};
use lis_table::{Estimator, Order};
use rand::RngExt;
use std::collections::BTreeMap;

/// A signed number in halves, a word that may be the start of another, and a group.
type Row = (Option<i32>, &'static str, Option<u8>);

fn random_table(seed: u64) -> (Vec<Row>, String) {
    let mut rng = rng(seed);
    let mut row = |index: i32| {
        let halves = rng.random_bool(0.9).then(|| index / 8 - 5 + rng.random_range(-3..3));
        let word = ["a", "ab", "abc", "b", "ba"][rng.random_range(0..5)];
        (halves, word, rng.random_bool(0.9).then(|| rng.random_range(0..14)))
    };
    let rows: Vec<Row> = (0..150).map(&mut row).collect();
    let line = |&(halves, word, group): &Row| {
        let number = halves.map(|halves| (f64::from(halves) / 2.0).to_string()).unwrap_or_default();
        format!("{number},{word},{}\n", group.map(|group| group.to_string()).unwrap_or_default())
    };
    let text = format!("x,word,g\n{}", rows.iter().map(line).collect::<String>());
    (rows.into_iter().filter(|row| row.0.is_some()).collect(), text)
}

#[test]
fn several_keys_match_brute_force() {
    for (seed, order) in (0..24).zip(Order::ALL.into_iter().cycle()) {
        let (rows, text) = random_table(seed);
        let (table, _folder) = file("a.csv", text);
        let lis = |keys| table.column(keys).order(order).exact().unwrap().lis;
        assert_eq!(lis("x,word"), brute_force(&rows, order, |a, b| (a.0, a.1).cmp(&(b.0, b.1))));
        assert_eq!(lis("x,1:desc"), brute_force(&rows, order, |a, b| (a.0, b.1).cmp(&(b.0, a.1))));
        assert_eq!(
            lis("word:asc,x:DESC"),
            brute_force(&rows, order, |a, b| (a.1, b.0).cmp(&(b.1, a.0)))
        );
        assert_eq!(lis("x:desc"), brute_force(&rows, order, |a, b| b.0.cmp(&a.0)));
        let witness = table.column("x,word").order(order).witness().unwrap();
        assert_eq!(witness.rows().count() as u64, lis("x,word"));
    }
}

#[test]
fn groups_match_brute_force() {
    for (seed, order) in (0..24).zip(Order::ALL.into_iter().cycle()) {
        let (rows, text) = random_table(seed);
        let mut groups: BTreeMap<Option<u8>, Vec<Row>> = BTreeMap::new();
        rows.iter().for_each(|row| groups.entry(row.2).or_default().push(*row));
        let lis_of = |rows: &Vec<Row>| brute_force(rows, order, |a, b| a.0.cmp(&b.0));
        let (table, _folder) = file("a.csv", text);
        let query = table.column("x").group_by("g").order(order);
        let exact = query.exact().unwrap();
        assert_eq!(exact.lis, groups.values().map(lis_of).sum::<u64>());
        let summary = exact.report.findings[0].groups.as_ref().unwrap();
        let mut to_move: Vec<u64> =
            groups.values().map(|rows| rows.len() as u64 - lis_of(rows)).collect();
        to_move.retain(|&count| count > 0);
        to_move.sort_by(|a, b| b.cmp(a));
        assert_eq!((summary.count, summary.unsorted), (groups.len() as u64, to_move.len() as u64));
        assert!(
            summary
                .worst
                .iter()
                .map(|group| group.values - group.lis)
                .eq(to_move.into_iter().take(10))
        );
        for worst in &summary.worst {
            assert_eq!(
                worst.lis,
                lis_of(&groups[&worst.key[0].as_ref().map(|key| key.parse().unwrap())])
            );
        }
        let witness = query.witness().unwrap();
        assert_eq!(witness.rows().count() as u64, exact.lis);
        assert_eq!(witness.report.findings[0].groups.as_ref(), Some(summary));
        assert_eq!(query.estimate(&Estimator::new()).unwrap().lower, exact.lis);
    }
}

#[test]
fn a_column_that_has_the_whole_name_wins() {
    let (table, _folder) = file("a.csv", "a,b,\"a,b\",a:desc\n1,1,3,5\n2,2,2,6\n3,3,1,4\n");
    let lis = |keys| table.column(keys).exact().unwrap().lis;
    assert_eq!(
        [lis("a,b"), lis("b,a"), lis("a:desc"), lis("b:desc"), lis("a,b:desc")],
        [1, 3, 2, 1, 3]
    );
}

#[test]
fn groups_are_told_apart_by_their_text_and_by_every_column() {
    let (table, _folder) = file("a.csv", "t,p,q\n9,01,x\n1,1,x\n0,1,y\n2,1,x\n");
    let lis = |by| table.column("t").group_by(by).exact().unwrap().lis;
    assert_eq!([lis("p"), lis("q"), lis("p,q")], [3, 3, 4]);
    assert!(table.query().group_by("p").exact().unwrap_err().is_usage());
}

#[test]
fn natural_order_and_letter_case() {
    let (table, _folder) = file("a.csv", "v,w\n1.9,éa\n1.10,Éb\n2,éC\n10,ÉD\nb7,ée\nB12,Éf\n");
    let lis = |column, natural, ignore_case| {
        table.column(column).natural(natural).ignore_case(ignore_case).exact().unwrap().lis
    };
    assert_eq!([lis("v", true, false), lis("v", true, true)], [5, 6]);
    assert_eq!([lis("w", false, false), lis("w", false, true)], [3, 6]);
}
