//! Numbers as a grid is written: `5000`, `1e6`, `2^40`, `1/32`.

pub(super) fn real(text: &str) -> Result<f64, String> {
    let plain = |part: &str| part.parse::<f64>().map_err(|_| format!("{text:?} is not a number"));
    match (text.split_once('/'), text.split_once('^')) {
        (Some((above, below)), _) => Ok(real(above)? / real(below)?),
        (_, Some((base, power))) => Ok(plain(base)?.powf(plain(power)?)),
        _ => plain(text),
    }
}

pub(super) fn count(text: &str) -> Result<u64, String> {
    let value = real(text)?;
    if value.fract() == 0.0 && (1.0..=2f64.powi(62)).contains(&value) {
        Ok(text.parse().unwrap_or(value as u64))
    } else {
        Err("expected a whole number from 1 to 2^62".into())
    }
}

/// Above 0 and at most 1.
pub(super) fn share(text: &str) -> Result<f64, String> {
    let value = real(text)?;
    (value > 0.0 && value <= 1.0).then_some(value).ok_or("expected above 0 and at most 1".into())
}

/// Above 0 and below 1.
pub(super) fn probability(text: &str) -> Result<f64, String> {
    let value = real(text)?;
    (value > 0.0 && value < 1.0).then_some(value).ok_or("expected above 0 and below 1".into())
}

/// `2^40` for a large power of two, and digits otherwise.
pub(super) fn short(count: u64) -> String {
    if count > 1024 && count.is_power_of_two() {
        format!("2^{}", count.ilog2())
    } else {
        count.to_string()
    }
}
