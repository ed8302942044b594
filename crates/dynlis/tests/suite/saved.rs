//! The stored form.

use dynlis::{Builder, ByFloat, ByKey, DynLis, Order};

#[test]
fn the_stored_form_is_the_settings_and_the_values() {
    let list = Builder::new(0.5).order(Order::NonIncreasing).bounded(true).build(vec![3, 3, 4]);
    let text = serde_json::to_string(&list.unwrap()).unwrap();
    let expected =
        r#"{"version":1,"epsilon":0.5,"order":"non-increasing","bounded":true,"values":[3,3,4]}"#;
    assert_eq!(text, expected);
    let list: DynLis<u8> = serde_json::from_str(&text).unwrap();
    assert_eq!(
        (list.epsilon(), list.order(), list.is_bounded()),
        (0.5, Order::NonIncreasing, true)
    );
    assert_eq!((list.to_vec(), list.longest()), (vec![3, 3, 4], vec![0, 1]));
}

#[test]
fn floats_keys_and_an_infinite_epsilon_come_back() {
    let list = DynLis::from_floats(vec![2.5, -3.0, -4.0], f64::INFINITY).unwrap();
    let text = serde_json::to_string(&list).unwrap();
    let floats: DynLis<f64, ByFloat> = serde_json::from_str(&text).unwrap();
    assert!(floats == list && floats.epsilon() == f64::INFINITY);
    let by_size = ByKey::new(|value: &f64| value.abs() as u32);
    let keyed = DynLis::deserialize_by(&mut serde_json::Deserializer::from_str(&text), by_size);
    assert_eq!(keyed.unwrap().lis_len(), 3);
}

#[test]
fn bad_data_is_refused_with_its_cause() {
    let good = r#"{"version":1,"epsilon":0.5,"order":"increasing","bounded":false,"values":[]}"#;
    for (from, to, cause) in [
        (":1,", r#":2,"novelty":0,"#, "format version 2"),
        ("0.5", "-1.0", "epsilon must be"),
        (r#""epsilon":0.5,"#, "", "missing field `epsilon`"),
        ("increasing", "sideways", "order must be"),
        (good, "7", "a stored DynLis"),
    ] {
        let error = serde_json::from_str::<DynLis<u8>>(&good.replace(from, to)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
