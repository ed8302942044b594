//! The families against a plain patience pass.

use lis_patterns::{EXAMPLES, FAMILIES, Pattern, PatternError};

fn lis(values: &[u64]) -> u64 {
    let mut tails = Vec::new();
    for &value in values {
        match tails.partition_point(|&tail| tail < value) {
            level if level == tails.len() => tails.push(value),
            level => tails[level] = value,
        }
    }
    tails.len() as u64
}

#[test]
fn known_answers_hold() {
    let mut checked = 0;
    for spec in EXAMPLES.iter().chain(&["xor:0b1010", "stairs:7", "runs:1000", "rough:1"]) {
        for n in [0, 1, 2, 17, 1000, 4096, 30_001] {
            let pattern = Pattern::new(spec, n, n).unwrap();
            let found = lis(&pattern.to_vec());
            if let Some(known) = pattern.known_lis() {
                assert!(known.contains(&found), "{spec} at {n}: {found} is not in {known:?}");
                checked += 1;
            }
        }
    }
    assert!(checked > 130);
}

#[test]
fn the_true_lane_decides_among_decoys() {
    for spec in ["decoys:8", "handover:8"] {
        let found = lis(&Pattern::new(spec, 1 << 18, 3).unwrap().to_vec());
        assert!(found.abs_diff(1 << 14) < 600, "{spec}: {found}");
    }
}

#[test]
fn a_walk_has_the_stated_steps() {
    let values = Pattern::new("walk:0.25", 50_000, 1).unwrap().to_vec();
    let steps = values.windows(2).map(|w| w[1].wrapping_sub(w[0]) as i64 as f64 / 65_536.0);
    let mean = steps.clone().sum::<f64>() / 50_000.0;
    let variance = steps.map(|step| (step - mean).powi(2)).sum::<f64>() / 50_000.0;
    assert!((mean - 0.25).abs() < 0.03 && (variance - 1.0).abs() < 0.05, "{mean} {variance}");
}

#[test]
fn only_the_late_events_are_out_of_order() {
    let share = |spec: &str| lis(&Pattern::new(spec, 100_000, 2).unwrap().to_vec()) as f64 / 1e5;
    assert_eq!(share("events:0"), 1.0);
    assert!((0.8..0.85).contains(&share("events:0.2")));
    let jumpy = Pattern::new("jumps:12", 100_000, 2).unwrap().to_vec();
    assert!((1..12).contains(&jumpy.windows(2).filter(|pair| pair[0] >= pair[1]).count()));
}

#[test]
fn extreme_sizes_do_not_overflow() {
    let n = 1 << 62;
    for (syntax, _) in FAMILIES {
        let specs = match syntax.split_once(':') {
            None => vec![syntax.to_string()],
            Some((name, "SHARE")) => vec![format!("{name}:0"), format!("{name}:1")],
            Some((name, "DRIFT")) => vec![format!("{name}:-1000"), format!("{name}:1000")],
            Some((name, _)) => vec![format!("{name}:1"), format!("{name}:2^62")],
        };
        for spec in specs {
            let pattern = Pattern::new(&spec, n, 0).unwrap();
            let few = [0, n / 3, n - 1].map(|i| pattern.value(i));
            assert!(pattern.known_lis().is_none_or(|known| lis(&few) <= *known.end()), "{spec}");
        }
        assert!(EXAMPLES.iter().any(|spec| spec.split(':').next() == syntax.split(':').next()));
    }
}

#[test]
fn bad_specs_are_errors() {
    for spec in ["planted", "planted:2", "planted:NaN", "stairs:0", "sorted:1", "xor:é", "walk:inf"]
    {
        assert!(
            matches!(Pattern::new(spec, 9, 0), Err(PatternError::BadParameter { .. })),
            "{spec}"
        );
    }
    assert!(Pattern::new("tidy", 9, 0).unwrap_err().to_string().contains("stairs:B"));
    assert!(matches!(Pattern::new("sorted", u64::MAX, 0), Err(PatternError::TooLong(_))));
}
