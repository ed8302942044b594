//! Edits that stay near one place, or near a few in turn.

use crate::reference::{SHAPES, shaped_value};
use crate::streams::{BURSTS, Editor, FALLING_PIECES, Input};
use crate::twins::{Edit, MISSING, Twins};
use dynlis::{Builder, Order};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Visits of every kind to places near and far, so that checkpoints are reused, outdated and laid
/// out anew.
#[test]
fn local_edits_keep_the_contract() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(6);
    for (shape, order) in (0..SHAPES).flat_map(|shape| Order::ALL.map(|order| (shape, order))) {
        let values = (0..1600).map(|index| shaped_value(shape, index, &mut rng)).collect();
        let epsilon = [0.0, 0.02][rng.random_range(0..2)];
        let mut twins = Twins::new(values, Builder::new(epsilon).order(order));
        for _ in 0..20 {
            let start = rng.random_range(0..5) * twins.plain.len() / 4;
            let first = shaped_value(shape, rng.random_range(0..1600), &mut rng) / 2;
            let rise = if order.is_rising() { 1 } else { -1 };
            let mut edits: Vec<Edit> =
                (0..20).map(|k| Edit::Insert(start + k, first + rise * k as i64)).collect();
            match rng.random_range(0..4) {
                0 => {}
                1 => edits.extend((0..30).map(|_| {
                    let value = shaped_value(shape, start, &mut rng);
                    let value = if rng.random_ratio(1, 8) { MISSING } else { value };
                    Edit::Replace(start.saturating_sub(20) + rng.random_range(0..40), value)
                })),
                _ => edits.extend((0..20).map(|_| Edit::Remove(start))),
            }
            for edit in edits {
                twins.apply(edit);
                twins.check_by_patience();
            }
        }
    }
}

#[test]
fn bursts_cost_a_thousandth_of_a_pass() {
    const LEN: usize = 1 << 20;
    const EDITS: u64 = 20_000;
    let input = Input::new(FALLING_PIECES, LEN).unwrap();
    for (name, stream) in BURSTS {
        for epsilon in [0.01, 0.0] {
            let mut editor = Editor::new(&input, stream, Builder::new(epsilon)).unwrap();
            let built = editor.list.work();
            (0..EDITS).for_each(|_| editor.edit());
            let per_edit = (editor.list.work() - built) / EDITS;
            // Moving between places reads a few segments each time.
            let edits_per_pass = if name == "in turn" { 500 } else { 1000 };
            assert!(
                per_edit <= LEN as u64 / edits_per_pass,
                "{name}, ε {epsilon}: {per_edit} steps"
            );
            assert!(editor.is_right(), "{name}, ε {epsilon}");
        }
    }
}
