//! Writing a sequence of unsigned integers in the format that a file's extension names.

mod output;
mod parquet;

pub use output::Output;

use crate::array::{Class, npy_header};
use crate::format::{
    COMPRESSED_EXTENSIONS, PARQUET_EXTENSIONS, RAW_EXTENSIONS, TEXT_EXTENSIONS, extension,
};
use crate::{Dtype, Error, Result};
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;

const BATCH_ROWS: u64 = 1 << 18;
/// Small pages let a sample of the same size reach more places.
const PAGE_ROWS: usize = 2048;

/// The choices that an extension leaves open.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The type in `.npy` and raw files; `u64` if none is given.
    pub dtype: Option<Dtype>,
    /// The rows in a Parquet page; 2,048 if none is given.
    pub page_rows: Option<NonZeroUsize>,
}

enum Target {
    Npy(Dtype),
    Raw(Dtype),
    Text { header: bool },
    Parquet { page_rows: usize },
}

/// Writes `rows` values to `path`, whole or not at all. `values` is asked for each range in turn.
///
/// The extension picks the format: `.npy`; `.parquet`; `.txt`, or `.csv` and `.tsv` with the header
/// `value`; `.bin` or `.raw`. Any other is raw if a type is given. `-` is text on standard output.
///
/// # Errors
/// The format is unknown or has no use for an option, a value does not fit the type, or the file
/// cannot be written.
pub fn write(
    path: &Path,
    rows: u64,
    options: &WriteOptions,
    values: impl FnMut(Range<u64>) -> Vec<u64>,
) -> Result<()> {
    let blame = |error: Error| error.in_file(crate::printable(path));
    let target = Target::new(path, options).map_err(blame)?;
    let mut output = Output::create(path)?;
    target.write(&mut output, rows, values).map_err(blame)?;
    output.finish()
}

impl Target {
    fn new(path: &Path, options: &WriteOptions) -> Result<Self> {
        let refuse = |why: &str| Err(Error::Unsupported(why.into()));
        let dtype = options.dtype.clone().unwrap_or(Dtype::U64);
        let target = match extension(path).as_str() {
            "npy" => Self::Npy(dtype),
            known if PARQUET_EXTENSIONS.contains(&known) => {
                Self::Parquet { page_rows: options.page_rows.map_or(PAGE_ROWS, NonZeroUsize::get) }
            }
            known if TEXT_EXTENSIONS.contains(&known) => Self::Text { header: known != "txt" },
            known if COMPRESSED_EXTENSIONS.contains(&known) => {
                return refuse("compressed files cannot be written; write to - and pipe that on");
            }
            other if RAW_EXTENSIONS.contains(&other) || options.dtype.is_some() => Self::Raw(dtype),
            "" => Self::Text { header: false },
            _ => return refuse("name a .npy, .parquet, .txt, .csv, .tsv, .bin or .raw file"),
        };
        match target {
            Self::Text { .. } | Self::Parquet { .. } if options.dtype.is_some() => {
                refuse("--dtype is for .npy and raw binary files")
            }
            Self::Npy(_) | Self::Raw(_) | Self::Text { .. } if options.page_rows.is_some() => {
                refuse("--page-rows is for Parquet files")
            }
            _ => Ok(target),
        }
    }

    fn write(
        &self,
        output: &mut Output,
        rows: u64,
        mut values: impl FnMut(Range<u64>) -> Vec<u64>,
    ) -> Result<()> {
        self.check_room(output, rows)?;
        match self {
            Self::Parquet { page_rows } => {
                return Ok(
                    parquet::write(output, rows, *page_rows, values).map_err(io::Error::other)?
                );
            }
            Self::Npy(dtype) => output.write_all(&npy_header(dtype, rows))?,
            Self::Text { header: true } => output.write_all(b"value\n")?,
            _ => {}
        }
        for batch in batches(rows, BATCH_ROWS).map(&mut values) {
            match self {
                Self::Npy(dtype) | Self::Raw(dtype) => output.write_all(&encode(&batch, dtype)?)?,
                _ => batch.iter().try_for_each(|value| writeln!(output, "{value}"))?,
            }
        }
        Ok(())
    }

    /// Refuses at once what would only fill the disk.
    fn check_room(&self, output: &Output, rows: u64) -> Result<()> {
        let least = match self {
            Self::Npy(dtype) | Self::Raw(dtype) => rows.saturating_mul(dtype.size as u64),
            Self::Text { .. } => rows.saturating_mul(2),
            // Snappy shrinks nothing by more than 64 bytes to 3.
            Self::Parquet { .. } => rows / 3,
        };
        match output.free_space() {
            Some(free) if least > free => Err(Error::Unsupported(format!(
                "{rows} values take at least {least} bytes and the disk has {free} free"
            ))),
            _ => Ok(()),
        }
    }
}

fn batches(rows: u64, size: u64) -> impl Iterator<Item = Range<u64>> {
    (0..rows.div_ceil(size)).map(move |batch| batch * size..rows.min((batch + 1) * size))
}

/// The bytes of `values`, each of which the type must hold exactly.
fn encode(values: &[u64], dtype: &Dtype) -> Result<Vec<u8>> {
    let unused_bits = 64usize.saturating_sub(8 * dtype.size);
    let (largest, bits): (u64, fn(u64) -> u64) = match (&dtype.class, dtype.size) {
        (Class::Unsigned, _) => (u64::MAX >> unused_bits, |value| value),
        (Class::Signed | Class::Time { .. }, _) => (u64::MAX >> unused_bits >> 1, |value| value),
        (Class::Float, 2) => (1 << 11, |value| half::f16::from_f32(value as f32).to_bits().into()),
        (Class::Float, 4) => (1 << 24, |value| (value as f32).to_bits().into()),
        (Class::Float, 8) => (1 << 53, |value| (value as f64).to_bits()),
        _ => return Err(Error::Unsupported(format!("values cannot be written as {dtype}"))),
    };
    if let Some(value) = values.iter().find(|&&value| value > largest) {
        let why = format!("the value {value} is too large for {dtype}; choose a wider --dtype");
        return Err(Error::Unsupported(why));
    }
    // Each value is stored as eight bytes, and the next one overwrites those it does not need.
    let mut bytes = vec![0; values.len() * dtype.size + 8];
    for (index, value) in values.iter().map(|&value| bits(value)).enumerate() {
        let value = if dtype.big_endian { (value << unused_bits).swap_bytes() } else { value };
        bytes[index * dtype.size..][..8].copy_from_slice(&value.to_le_bytes());
    }
    bytes.truncate(values.len() * dtype.size);
    Ok(bytes)
}
