//! Values of any type as 64-bit numbers that compare in the same way.

use lis_io::Values;
use rayon::slice::ParallelSliceMut;

/// Ties are looked for in this many values at a time, which is enough to tell a tenth from none.
const TIE_VALUES: usize = 4096;

/// One key per value. Keys from different calls do not compare.
pub(crate) fn keys(values: Values) -> Vec<u64> {
    match values.into_ordinals() {
        Ok(ordinals) => ordinals,
        Err(Values::Numbers(values)) => ranks(values.iter()),
        Err(Values::Instants(values)) => ranks(values.iter()),
        Err(Values::Strings(values)) => ranks(values.iter()),
        Err(_) => unreachable!("the other types have ordinals"),
    }
}

/// For each value, how many distinct ones are less.
fn ranks<T: Ord + Send>(values: impl Iterator<Item = T>) -> Vec<u64> {
    let mut sorted: Vec<(T, usize)> = values.zip(0..).collect();
    // A look for ties runs beside the readers, which keep the pool busy.
    if sorted.len() > TIE_VALUES {
        sorted.par_sort_unstable()
    } else {
        sorted.sort_unstable()
    }
    let mut ranks = vec![0; sorted.len()];
    for (equals, rank) in sorted.chunk_by(|a, b| a.0 == b.0).zip(0..) {
        equals.iter().for_each(|&(_, index)| ranks[index] = rank);
    }
    ranks
}

/// The share of repeats among the first of `keys`.
pub(crate) fn tie_share(keys: &[u64]) -> f64 {
    lis_core::tie_share(&keys[..keys.len().min(TIE_VALUES)])
}

/// The share of repeats among the first of `values`.
pub(crate) fn tie_share_of(values: &Values) -> f64 {
    tie_share(&keys(values.pick(0..values.len().min(TIE_VALUES))))
}
