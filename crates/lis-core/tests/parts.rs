//! A plan that is gathered in parts, and an exact answer that is larger than memory.

use lis_core::{Error, Estimator, Method, PartValues, Plan, PlanPart, from_fn};
use lis_patterns::Pattern;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const N: u64 = 50_000;

fn values() -> Vec<u64> {
    Pattern::new("planted:0.5", N, 1).unwrap().to_vec()
}

fn plan(seed: u64) -> Plan {
    Estimator::new().budget(3000).seed(seed).plan(N).unwrap()
}

fn gathered(plan: &Plan, count: usize, values: &Vec<u64>) -> Vec<PartValues<u64>> {
    plan.parts(count).iter().map(|part| part.gather(values).unwrap()).collect()
}

#[test]
fn parts_tile_the_sequence_and_share_the_reads_evenly() {
    let plan = plan(0);
    for count in [0, 1, 2, 7, 100, usize::MAX] {
        let parts = plan.parts(count);
        assert_eq!(parts.len(), count.clamp(1, plan.reads() as usize));
        assert!(parts.iter().flat_map(PlanPart::range).eq(0..N));
        assert!(parts.iter().flat_map(PlanPart::spans).flatten().eq(plan.spans().flatten()));
        assert!(parts.iter().all(|part| part.reads() <= plan.reads().div_ceil(parts.len() as u64)));
    }
    let empty = Estimator::new().plan(0).unwrap();
    assert_eq!(empty.parts(3).len(), 1);
    assert!(empty.join::<u8>([]).unwrap().values().is_empty());
}

#[test]
fn any_order_repeats_and_overlaps_give_the_same_sample() {
    let values = values();
    for seed in 0..40 {
        let (plan, mut rng) = (plan(seed), Xoshiro256PlusPlus::seed_from_u64(seed));
        let mut parts = gathered(&plan, rng.random_range(1..20), &values);
        parts.push(parts[0].clone());
        for _ in 0..5 {
            let part = plan.part(rng.random_range(0..N)..rng.random_range(0..2 * N));
            let shard = &values[part.range().start as usize..part.range().end as usize];
            parts.push(part.gather_shard(shard).unwrap());
        }
        parts.sort_by_cached_key(|_| rng.random::<u64>());
        assert_eq!(plan.join(parts).unwrap().values(), plan.gather(&values).unwrap().values());
    }
}

#[test]
fn a_missing_foreign_or_conflicting_part_is_named() {
    let (plan, values) = (plan(0), values());
    for (lost, part) in plan.parts(4).iter().enumerate() {
        let first = part.spans().next().unwrap().start;
        let mut parts = gathered(&plan, 4, &values);
        parts.remove(lost);
        assert!(matches!(plan.join(parts), Err(Error::MissingPart(at)) if at == first));

        let (mut parts, mut changed) = (gathered(&plan, 4, &values), values.clone());
        changed[first as usize] += 1;
        parts.push(part.gather(&changed).unwrap());
        assert!(matches!(plan.join(parts), Err(Error::ConflictingParts(at)) if at == first));
    }
    let foreign = plan.join(gathered(&self::plan(1), 4, &values));
    assert!(matches!(foreign, Err(Error::ForeignPart { start: 0, .. })));
    assert!(self::plan(0).join(gathered(&plan, 4, &values)).is_ok());

    let part = plan.part(100..20_000);
    assert!(matches!(part.gather(&values[1..]), Err(Error::Mismatch)));
    assert!(matches!(part.gather_shard(&values), Err(Error::Mismatch)));
    assert!(part.values(vec![0u8; part.reads() as usize + 1]).is_err());
}

#[test]
fn parts_and_every_bit_of_their_values_survive_json() {
    let odd = [f64::NAN, -0.0, f64::INFINITY, 0.1 + 0.2, f64::MIN_POSITIVE / 3.0];
    let source = from_fn(N, |i| odd.get(i as usize % 6).copied());
    let plan = plan(0);
    let sent = plan.parts(3).into_iter().map(|part| {
        let there: PlanPart = serde_json::from_str(&serde_json::to_string(&part).unwrap()).unwrap();
        assert_eq!(there, part);
        let text = serde_json::to_string(&there.gather(&source).unwrap()).unwrap();
        serde_json::from_str::<PartValues<Option<f64>>>(&text).unwrap()
    });
    let bits = |values: &[Option<f64>]| -> Vec<Option<u64>> {
        values.iter().map(|value| value.map(f64::to_bits)).collect()
    };
    let joined = plan.join(sent).unwrap();
    assert_eq!(bits(joined.values()), bits(plan.gather(&source).unwrap().values()));

    let signed = plan.part(0..N).gather(&from_fn(N, |i| i as i8)).unwrap();
    assert_eq!(signed, serde_json::from_value(serde_json::to_value(&signed).unwrap()).unwrap());
}

#[test]
fn another_version_another_type_and_damage_are_refused() {
    let stored = serde_json::to_value(&gathered(&plan(0), 1, &values())[0]).unwrap();
    let refusal = |pointer: &str, value: u64| {
        let mut changed = stored.clone();
        *changed.pointer_mut(pointer).unwrap() = value.into();
        serde_json::from_value::<PartValues<u64>>(changed).unwrap_err().to_string()
    };
    assert!(refusal("/version", 2).contains("format version 2"));
    assert!(refusal("/body/bits/5", N).contains("damaged"));
    assert!(refusal("/start", 1).contains("damaged"));
    let error = serde_json::from_value::<PartValues<f64>>(stored.clone()).unwrap_err();
    assert!(error.to_string().contains("\"u64\", not \"f64\""));
}

#[test]
fn version_one_stays_readable() {
    let plan = Estimator::new().plan(3).unwrap();
    let stored = r#"{"version":1,"plan":13295861697953923417,"start":0,"end":3,
        "body":{"number":"u8","bits":[7,null,9]},"checksum":6383375683645927261}"#;
    let part: PartValues<Option<u8>> = serde_json::from_str(stored).unwrap();
    assert_eq!(plan.join([part]).unwrap().values(), [Some(7), None, Some(9)]);
}

#[test]
fn a_budget_that_covers_the_input_is_exact_in_the_memory_of_the_lis() {
    let n = 1_000_003;
    let source = from_fn(n, |i| (i % 10 > 0).then_some((i % 1000) as u32 / 2));
    for method in [Method::Tuned, Method::Paper] {
        let roomy = Estimator::new().method(method).budget(n);
        let tight = roomy.clone().max_memory(1 << 16);
        assert!(matches!(tight.plan(n), Err(Error::Memory { .. })));
        assert!(tight.reads_everything(&source).unwrap());
        let (found, picture) = tight.explain(&source).unwrap();
        let expected = roomy.estimate(&source).unwrap();
        assert_eq!((found.bounds(), found.reads, found.exact), (expected.bounds(), n, true));
        assert_eq!(found.present, Some(lis_core::Bounds::exact(900_002)));
        assert_eq!(found.present, expected.present);
        assert!((found.tie_share - expected.tie_share).abs() < 0.05 && picture.points.len() > 1000);
        let sorted = tight.estimate(&from_fn(n, |i| i));
        assert!(matches!(sorted, Err(Error::LisTooLong(65_536))));
    }
}
