//! Telling the formats apart.

use crate::array::{Array, NPY_MAGIC};
use crate::origin::Origin;
use crate::parquet::ParquetFile;
use crate::table::Table;
use crate::{Dtype, Error, Result};
use std::path::Path;

pub(crate) const RAW_EXTENSIONS: [&str; 2] = ["bin", "raw"];
pub(crate) const PARQUET_EXTENSIONS: [&str; 3] = ["parquet", "parq", "pq"];
pub(crate) const COMPRESSED_EXTENSIONS: [&str; 6] = ["gz", "zst", "xz", "bz2", "zip", "npz"];
pub(crate) const TEXT_EXTENSIONS: [&str; 3] = ["txt", "csv", "tsv"];

/// A binary format.
#[derive(Clone, Debug)]
pub(crate) enum Format {
    /// With the type that the caller stated, if any, which the header has to agree with.
    Npy(Option<Dtype>),
    Raw(Dtype),
    Parquet,
}

impl Format {
    /// Goes by the first bytes, then by the extension. `None` stands for text.
    pub(crate) fn detect(origin: &Origin, dtype: Option<&Dtype>) -> Result<Option<Self>> {
        let start = origin.peek(NPY_MAGIC.len() as u64)?;
        let extension = origin.path().map(extension).unwrap_or_default();
        let extension = extension.as_str();
        // What follows Parquet's four letters is a Thrift field header, which text does not have.
        let parquet = start.starts_with(b"PAR1\x15") || PARQUET_EXTENSIONS.contains(&extension);
        let refuse = |why: &str| Err(origin.blame(Error::Unsupported(why.into())));
        match dtype {
            _ if start == NPY_MAGIC || extension == "npy" => Ok(Some(Self::Npy(dtype.cloned()))),
            Some(_) if parquet || TEXT_EXTENSIONS.contains(&extension) => {
                refuse("--dtype is for raw binary files, and this is not one")
            }
            Some(_) if COMPRESSED_EXTENSIONS.contains(&extension) => {
                refuse("compressed binary values cannot be read; unpack the file, or pipe it to -")
            }
            Some(dtype) => Ok(Some(Self::Raw(dtype.clone()))),
            None if parquet => Ok(Some(Self::Parquet)),
            None if start.starts_with(b"PK\x03\x04") => refuse(
                "this is a zip archive, as .npz and .xlsx files are; unpack it, or save it as CSV",
            ),
            None if RAW_EXTENSIONS.contains(&extension) => {
                refuse("a raw binary file needs --dtype, such as --dtype u32 or --dtype f64")
            }
            None => Ok(None),
        }
    }

    /// Reads the header.
    pub(crate) fn open(&self, origin: &Origin) -> Result<Box<dyn Table>> {
        let open = || -> Result<Box<dyn Table>> {
            Ok(match self {
                Self::Npy(stated) => Box::new(Array::npy(origin, stated.as_ref())?),
                Self::Raw(dtype) => Box::new(Array::raw(origin, dtype)?),
                Self::Parquet => Box::new(ParquetFile::open(origin)?),
            })
        };
        open().map_err(|error| origin.blame(error))
    }
}

/// In lower case, and empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
