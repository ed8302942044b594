//! The bytes per element that the README states.

use crate::reference::{SHAPES, shaped_value};
use allocation_counter::measure;
use dynlis::DynLis;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

const LEN: usize = 100_000;

fn inputs() -> impl Iterator<Item = Vec<i64>> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
    (0..SHAPES).map(move |shape| (0..LEN).map(|i| shaped_value(shape, i, &mut rng)).collect())
}

#[test]
fn a_list_stays_within_its_formula() {
    for (values, epsilon) in inputs().flat_map(|values| [(values.clone(), 0.0), (values, 0.1)]) {
        let mut list = DynLis::default();
        let usage = measure(|| {
            list = DynLis::from_vec(values.clone(), epsilon).unwrap();
            list.push_back(0);
        });
        let per_level = if epsilon == 0.0 { 40 } else { 5 };
        let stated = 37 * LEN + per_level * list.lis_len();
        assert!(usage.bytes_current as usize <= stated, "{usage:?}");
    }
}

#[test]
fn a_split_stays_within_its_formula() {
    for values in inputs() {
        let usage = measure(|| dynlis::chains(&values, 1.0).unwrap().for_each(drop));
        assert!(usage.bytes_max as usize <= 64 * LEN, "{usage:?}");
    }
}
