//! The sweeps behind the plots in `docs/sweeps.md`, as the flags that they stand for.

use super::figure::View;
use super::grid::{Cell, Grid};
use anyhow::Result;
use clap::{Args, Command, FromArgMatches};
use itertools::Itertools;

pub(super) struct Preset {
    pub(super) name: &'static str,
    title: &'static str,
    /// The flags that all of its grids share.
    shared: &'static str,
    grids: &'static [&'static str],
}

pub(super) const PRESETS: [Preset; 5] = [
    Preset {
        name: "bounds",
        title: "Bounds against reads (n = 2²², 99% confidence, median of 5 seeds)",
        shared: "--x reads --n 2^22 --seeds 5 --family planted:0.25,rough:0.25,stairs:4,jitter:100",
        grids: &[
            "--method tuned,uniform --budget 2^8,2^9,2^10,2^12,2^14,2^16,2^18,2^20",
            "--method paper --lambda 1/4,1/8,1/16",
            "--method sqrt --budget 2^14,2^15,2^16,2^18,2^20",
            "--method exact",
        ],
    },
    Preset {
        name: "length",
        title: "Reads needed against n (99% confidence, median of 5 seeds)",
        shared: "--x n --seeds 5 --family planted:0.25,rough:0.25,stairs:4",
        grids: &[
            "--goal lower:0.5,ratio:1.25 --n 2^16,2^20,2^24,2^28,2^32,2^40,2^50,2^60",
            "--method paper --goal lower:0.01 --n 2^16,2^20,2^24,2^28",
            "--method sqrt --goal lower:0.1 --n 2^16,2^20,2^24,2^28,2^32",
            "--method exact --n 2^16,2^20,2^24",
        ],
    },
    Preset {
        name: "lambda",
        title: "Reads needed against 1/λ (n = 2²⁴, 99% confidence, median of 5 seeds)",
        shared: "--x lambda --n 2^24 --seeds 5 --family stairs:1/L,burst:L,planted:L",
        grids: &[
            "--goal lower:0.5,ratio:2 --lambda 1/2,1/4,1/8,1/16,1/32,1/64,1/128,1/256",
            "--method paper --goal lower:0.01 --lambda 1/2,1/4,1/8 --budget 2^21",
            "--method sqrt --goal lower:0.1 --lambda 1/2,1/4,1/8 --budget 2^17",
        ],
    },
    Preset {
        name: "sparse",
        title: "Reads needed against 1/λ, for a chain in noise (n = 2⁵⁰, median of 3 seeds)",
        shared: "--x lambda --n 2^50 --seeds 3 --family planted:L,curved:L,rough:L",
        grids: &["--goal lower:0.5 --lambda 0.1,0.01,0.001,0.0001 --budget 4.4e7"],
    },
    Preset {
        name: "confidence",
        title: "Observed against stated confidence (n = 2¹⁸)",
        shared: "--x confidence --n 2^18 --confidence 0.01,0.2,0.4,0.6,0.8,0.9,0.99 \
                 --family planted:0.5,patchy:0.25,late:0.3",
        grids: &["--budget 4000 --seeds 500", "--method paper --lambda 1/2 --seeds 100"],
    },
];

impl Preset {
    pub(super) fn cells(&self) -> Result<Vec<Cell>> {
        self.grids.iter().map(|grid| self.parse(grid)?.0.cells()).flatten_ok().collect()
    }

    pub(super) fn view(&self) -> Result<View> {
        Ok(self.parse("")?.1)
    }

    fn parse(&self, grid: &str) -> Result<(Grid, View)> {
        let flags = [self.shared, grid].into_iter().flat_map(str::split_whitespace);
        let command = View::augment_args(Grid::augment_args(Command::new(self.name)));
        let words = [self.name, "--title", self.title].into_iter().chain(flags);
        let matches = command.try_get_matches_from(words)?;
        Ok((Grid::from_arg_matches(&matches)?, View::from_arg_matches(&matches)?))
    }
}
