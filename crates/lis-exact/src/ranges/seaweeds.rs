//! Tiskin's seaweeds: one number for each position that gives the longest chain of every range.
//!
//! Draw the sequence as a grid, with a column for each position and a row for each value, least at
//! the top. A strand, or *seaweed*, enters each column from above and each row from the left. In
//! each cell two meet, and they cross, unless the cell holds a value or they have crossed before.
//!
//! The *origin* of a column tells which seaweed leaves it at the bottom: one more than the column
//! where it entered, or 0 if it came from the left. The longest chain in columns `l..r` is the
//! number of origins there that are at most l.
//!
//! ```text
//! if following the seaweeds row by row is cheap:  do so
//! else:  solve the lesser and the greater half of the values apart, and join the two grids
//! ```

use super::comb::comb;
use super::product::multiply;
use alloc::vec;
use alloc::vec::Vec;

/// Marks an empty entry in a table of columns or origins.
const NONE: u32 = u32::MAX;

/// The origins of a grid of `width` columns whose rows hold their values in `columns`, which
/// are distinct.
pub(super) fn origins(columns: &[u32], width: usize) -> Vec<u32> {
    // A seaweed runs straight down a column with no value, so those columns are left out.
    let mut renumbered = vec![NONE; width];
    columns.iter().for_each(|&column| renumbered[column as usize] = 0);
    let mut used = Vec::with_capacity(columns.len());
    for (column, number) in (0..).zip(&mut renumbered).filter(|(_, number)| **number != NONE) {
        *number = used.len() as u32;
        used.push(column);
    }
    let columns: Vec<u32> = columns.iter().map(|&column| renumbered[column as usize]).collect();
    drop(renumbered);

    let of_used = comb(&columns).unwrap_or_else(|| {
        let (upper, lower) = columns.split_at(columns.len() / 2);
        join(origins(upper, columns.len()), origins(lower, columns.len()))
    });

    let mut all: Vec<u32> = (1..=width as u32).collect();
    for (&column, origin) in used.iter().zip(of_used) {
        all[column as usize] = origin.checked_sub(1).map_or(0, |entry| used[entry as usize] + 1);
    }
    all
}

/// The origins of one grid set on top of another.
fn join(upper: Vec<u32>, mut lower: Vec<u32>) -> Vec<u32> {
    // Each column holds one seaweed where the grids touch. List those columns in the order in
    // which their seaweeds entered, and in the order in which they leave. Seaweeds that enter
    // from the left come first and those that leave to the right last, each in any order.
    let width = upper.len();
    let (mut by_entry, mut column_of_origin) = (Vec::with_capacity(width), vec![NONE; width + 1]);
    for (column, origin) in (0..).zip(upper) {
        match origin {
            0 => by_entry.push(column),
            _ => column_of_origin[origin as usize] = column,
        }
    }
    let mut origin_by_entry = vec![0; by_entry.len()];
    for (origin, column) in (0..).zip(column_of_origin).filter(|&(_, column)| column != NONE) {
        by_entry.push(column);
        origin_by_entry.push(origin);
    }
    let mut by_exit = Vec::with_capacity(width);
    by_exit.extend(lower.iter().filter_map(|origin| origin.checked_sub(1)));
    let mut leaves_right = vec![true; width];
    by_exit.iter().for_each(|&column| leaves_right[column as usize] = false);
    by_exit.extend((0..width as u32).filter(|&column| leaves_right[column as usize]));

    let entries = multiply(by_entry, by_exit);
    for (origin, entry) in lower.iter_mut().filter(|origin| **origin != 0).zip(entries) {
        *origin = origin_by_entry[entry as usize];
    }
    lower
}

#[cfg(test)]
mod tests {
    use super::{comb, join, origins};
    use alloc::vec::Vec;
    use rand::seq::SliceRandom;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn joining_two_grids_equals_combing_them_as_one() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(0);
        for width in 1..400 {
            let mut columns: Vec<u32> = (0..width as u32).collect();
            if width % 2 == 0 {
                columns.reverse();
            }
            columns.chunks_mut(rng.random_range(1..=width)).for_each(|part| part.shuffle(&mut rng));
            let (upper, lower) = columns.split_at(rng.random_range(0..=width));
            assert_eq!(Some(join(origins(upper, width), origins(lower, width))), comb(&columns));
        }
    }
}
