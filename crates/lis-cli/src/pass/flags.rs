//! The flags that override the guesses made about text.

use lis_io::TextOptions;

#[derive(clap::Args)]
pub(crate) struct TextFlags {}

impl TextFlags {
    pub(crate) fn options(&self) -> TextOptions {
        TextOptions::default()
    }
}
