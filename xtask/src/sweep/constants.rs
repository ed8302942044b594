//! The paper's constants by name: a preset, then changes, as in `calibrated anchors=2`.

use super::number::{count, real};
use anyhow::{Result, anyhow, bail};
use lis_core::paper::{Constants, FanOut};

/// Each of the `presets` under every combination of the `varied` lists, such as `anchors=1,2`.
pub(super) fn combine(presets: &[String], varied: &[String]) -> Result<Vec<String>> {
    let mut all = presets.to_vec();
    for list in varied {
        let Some((name, values)) = list.split_once('=') else {
            bail!("--vary takes NAME=VALUE,VALUE,..., not {list:?}");
        };
        let extend = |start: String| values.split(',').map(move |v| format!("{start} {name}={v}"));
        all = all.into_iter().flat_map(extend).collect();
    }
    all.iter().try_for_each(|text| parse(text).map(drop))?;
    Ok(all)
}

pub(super) fn parse(text: &str) -> Result<Constants> {
    let mut words = text.split(' ');
    let mut constants: Constants = words.next().unwrap_or_default().parse()?;
    for change in words {
        let (name, value) = change.split_once('=').unwrap_or((change, ""));
        set(&mut constants, name, value).map_err(|why| anyhow!("{change}: {why}"))?;
    }
    Ok(constants)
}

fn set(constants: &mut Constants, name: &str, value: &str) -> Result<(), String> {
    let whole = |text: &str| text.parse::<u32>().map_err(|error| error.to_string());
    // "paper" stands for the paper's formula.
    let given = (value != "paper").then_some(value);
    match name {
        "oversampling" => constants.oversampling = given.map(whole).transpose()?,
        "epsilon" => constants.epsilon = given.map(real).transpose()?,
        "gamma_exponent" => constants.gamma_exponent = given.map(real).transpose()?,
        "sparse_depth" => constants.sparse_depth = given.map(whole).transpose()?,
        "fan_out" => {
            constants.fan_out = match given {
                None => FanOut::LogN,
                Some("per-cut") => FanOut::PerCut,
                Some(fixed) => FanOut::Fixed(count(fixed)?),
            }
        }
        "first_cut" => constants.first_cut = given.map(count).transpose()?,
        "parts_factor" => constants.parts_factor = real(value)?,
        "anchors" => constants.anchors = real(value)?,
        "dense_samples" => constants.dense_samples = real(value)?,
        "least_dense_samples" => constants.least_dense_samples = whole(value)?,
        "exact_chains" => constants.exact_chains = whole(value)?,
        "dense_share" => constants.dense_share = real(value)?,
        "dense_slack" => constants.dense_slack = real(value)?,
        "threshold_share" => constants.threshold_share = real(value)?,
        "thresholds_per_octave" => constants.thresholds_per_octave = whole(value)?,
        "chain_tolerance" => constants.chain_tolerance = real(value)?,
        "measure_losses" => {
            constants.measure_losses = value.parse().map_err(|_| "expected true or false")?;
        }
        _ => return Err("lis_core::paper::Constants has no such field".into()),
    }
    Ok(())
}
