//! `Estimator::explain`.

use crate::sources::pattern;
use lis_core::Estimator;

#[test]
fn a_picture_shows_true_points_a_chain_and_where_the_order_is() {
    let n = 640_000;
    let mut values = pattern("random", n);
    values[..n as usize / 2].sort_unstable();
    for settings in [Estimator::new(), Estimator::new().budget(50_000)] {
        let (estimate, picture) = settings.explain(&values).unwrap();
        assert_eq!(estimate, settings.estimate(&values).unwrap());
        for points in [&picture.points, &picture.chain] {
            assert!((1000..=4000).contains(&points.len()));
            assert!(points.iter().all(|&(at, value)| values[at as usize] == value));
        }
        assert!(picture.chain.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1));
        assert!(picture.profile.len() > 50);
        for (span, share) in picture.profile {
            assert_eq!(share > 0.3, span.start < n / 2, "{share} at {span:?}");
        }
    }
}

#[test]
fn an_empty_input_has_an_empty_picture() {
    let (_, picture) = Estimator::new().explain(&[0u8; 0]).unwrap();
    assert!(picture.points.is_empty() && picture.chain.is_empty() && picture.profile.is_empty());
}
