//! `lis estimate --plot`: a picture of what a run read. It reads nothing itself.
//!
//! ```text
//! a sample ───────────────┐
//!                         ├─> scene ─> axes ─> drawing
//! a full pass ─> excerpt ─┘
//! ```

mod axis;
mod drawing;
mod excerpt;
mod numbers;
mod scene;
mod times;

pub(crate) use excerpt::Excerpt;
pub(crate) use scene::Scene;

use crate::failure::Usage;
use crate::finding::Finding;
use crate::input::Input;
use crate::progress;
use crate::report::{self, Survey};
use crate::result_file::ResultFile;
use anyhow::Result;
use lis_core::Order;
use std::path::Path;

/// A picture that has been asked for.
pub(crate) struct Plot {
    pub(crate) file: ResultFile,
    /// For a full pass to fill, if it comes to one.
    pub(crate) excerpt: Excerpt,
}

impl Plot {
    pub(crate) fn start(path: &Path, input: &Input, max_memory: u64, json: bool) -> Result<Self> {
        let file = ResultFile::create("--plot", path, input, json)?;
        if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            let why = format!("--plot writes SVG, so {} should end in .svg", path.display());
            return Err(Usage(why).into());
        }
        Ok(Self { file, excerpt: Excerpt::new(max_memory) })
    }

    /// Draws the scene of a sample, or else that of the full pass.
    pub(crate) fn finish(
        self,
        sampled: Option<Scene>,
        finding: &Finding,
        order: Order,
        survey: &Survey,
    ) -> Result<()> {
        let Self { mut file, excerpt } = self;
        let text = progress::spin("drawing", || {
            let scene = sampled.map_or_else(|| excerpt.into_scene(finding.n, order), Ok)?;
            anyhow::Ok(drawing::svg(&scene, finding, &report::caption(finding, order, survey)))
        })?;
        file.write_text(&text)?;
        file.finish()
    }
}
