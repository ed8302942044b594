//! Genuine-LIS on k lanes: the sparse estimator beside the dense one alone, for the same tests.
//!
//! Each block holds one value of each of k rising lanes, and no chain can move up from one lane to
//! another. So the pseudo-solutions are the lanes, and the dense estimator can claim only the mean
//! lane. The truth is the number of blocks.

use super::report::Report;
use super::timing::median;
use anyhow::{Result, ensure};
use lis_core::paper::{Algorithm, Constants};

/// The sparse estimator tests about 40 √n blocks, which is under a tenth from here on.
const BLOCKS: u32 = 1 << 18;
const ADDITIVE_ERROR: f64 = 0.5;
const MOST_TESTED: f64 = 0.1;

/// The dense estimator alone is given the share of the blocks that the sparse one takes.
const DENSE_SAMPLES: u32 = 40 * BLOCKS.isqrt();

/// How far noise may take a share below the 1/√k line through the first one.
const SLACK: f64 = 0.9;

/// How many of k lanes are genuine.
type GenuineLanes = fn(usize) -> usize;

/// With one genuine lane the dense estimator does worst. With √k, neither estimator has it easy.
const INSTANCES: [(&str, GenuineLanes); 2] = [("1 lane", |_| 1), ("√k lanes", usize::isqrt)];

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let (widths, seeds): (&[usize], u64) = if full { (&[4, 16, 64], 5) } else { (&[4, 16], 1) };
    let mut dense_alone = Constants::calibrated();
    dense_alone.least_dense_samples = DENSE_SAMPLES;
    for (name, genuine_lanes) in INSTANCES {
        let mut first_scaled = None;
        for &lanes in widths {
            let values: Vec<u32> = (0..BLOCKS)
                .flat_map(|block| (0..lanes as u32).rev().map(move |lane| lane * BLOCKS + block))
                .collect();
            let blocks: Vec<&[u32]> = values.chunks(lanes).collect();
            let measure = |constants| measure(constants, &blocks, genuine_lanes(lanes), seeds);
            let (both, dense) = (measure(Constants::recursive())?, measure(dense_alone)?);
            let scaled = both.share * (lanes as f64).sqrt();
            report.row(
                format!("k = {lanes}, {name} genuine"),
                &[
                    ("recursive", both.share),
                    ("times √k", scaled),
                    ("tested %", 100.0 * both.most_tested),
                    ("dense alone", dense.share),
                    ("dense tested %", 100.0 * dense.most_tested),
                ],
            );
            let least = SLACK * *first_scaled.get_or_insert(scaled);
            ensure!(scaled >= least, "at k = {lanes} the answer has fallen faster than 1/√k");
        }
    }
    Ok(())
}

struct Figures {
    /// The median answer over the truth.
    share: f64,
    /// The largest share of the elements that a seed tested.
    most_tested: f64,
}

fn measure(constants: Constants, blocks: &[&[u32]], genuine: usize, seeds: u64) -> Result<Figures> {
    let lanes = blocks[0].len();
    let (mut shares, mut most_tested) = (Vec::new(), 0.0f64);
    for seed in 0..seeds {
        let algorithm = Algorithm::new(ADDITIVE_ERROR).constants(constants).seed(seed);
        let is_genuine = |_, lane| (lane + seed as usize) % lanes < genuine;
        let outcome = algorithm.genuine_lis_of_blocks(blocks, is_genuine)?;
        let tested = outcome.counters.tests as f64 / (blocks.len() * lanes) as f64;
        ensure!(outcome.length <= blocks.len() as u64, "{outcome:?} is above the truth");
        ensure!(tested <= MOST_TESTED, "{outcome:?} tested more than a tenth");
        shares.push(outcome.length as f64 / blocks.len() as f64);
        most_tested = most_tested.max(tested);
    }
    Ok(Figures { share: median(shares.into_iter()), most_tested })
}
