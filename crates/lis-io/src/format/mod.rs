//! Telling the formats apart.

mod signatures;

pub(crate) use signatures::foreign;

use crate::array::{Array, NPY_MAGIC};
use crate::arrow::{self, ArrowFile};
use crate::compression::Compression;
use crate::origin::Origin;
use crate::parquet::ParquetFile;
use crate::table::{Limit, Table};
use crate::{Dtype, Error, Result};
use std::path::Path;
use std::sync::Arc;

pub(crate) const RAW_EXTENSIONS: [&str; 2] = ["bin", "raw"];
pub(crate) const PARQUET_EXTENSIONS: [&str; 3] = ["parquet", "parq", "pq"];
const ARROW_EXTENSIONS: [&str; 4] = ["arrow", "arrows", "feather", "ipc"];
pub(crate) const COMPRESSED_EXTENSIONS: [&str; 7] = ["gz", "zst", "xz", "bz2", "lz4", "zip", "npz"];
pub(crate) const TEXT_EXTENSIONS: [&str; 3] = ["txt", "csv", "tsv"];

/// A binary format.
#[derive(Clone, Debug)]
pub(crate) enum Format {
    /// With the type that the caller stated, if any, which the header has to agree with.
    Npy(Option<Dtype>),
    Raw(Dtype),
    Parquet,
    /// An IPC file or stream.
    Arrow,
}

impl Format {
    /// Goes by the first bytes, then by the extension. `None` stands for text.
    pub(crate) fn detect(origin: &Origin, dtype: Option<&Dtype>) -> Result<Option<Self>> {
        let extension = origin.path().map(extension).unwrap_or_default();
        let extension = extension.as_str();
        let named_parquet = PARQUET_EXTENSIONS.contains(&extension);
        // To look at the start of an object would double the requests that open it.
        let start = match named_parquet && origin.is_remote() {
            true => Vec::new(),
            false => origin.peek(signatures::SIGNATURE_BYTES as u64)?,
        };
        // What follows Parquet's four letters is a Thrift field header, which text does not have.
        let parquet = start.starts_with(b"PAR1\x15") || named_parquet;
        let npy = start.starts_with(NPY_MAGIC);
        let refuse = |why: &str| Err(origin.blame(Error::Unsupported(why.into())));
        if let Some(what) = foreign(&start).or(signatures::foreign_extension(extension))
            && !(npy || start.starts_with(b"PAR1"))
        {
            return refuse(&format!("this is {what}"));
        }
        let arrow =
            start.strip_prefix(arrow::FILE_MAGIC).is_some_and(|rest| rest.starts_with(&[0]))
                || (ARROW_EXTENSIONS.contains(&extension) && !start.starts_with(b"PAR1"))
                || arrow::begins_with_schema(origin, &start)?;
        // Compressed files have short signatures, which one that is named as raw may have by chance.
        let compressed = COMPRESSED_EXTENSIONS.contains(&extension)
            || (Compression::detect(&start).is_some() && !RAW_EXTENSIONS.contains(&extension));
        match dtype {
            _ if npy || extension == "npy" => Ok(Some(Self::Npy(dtype.cloned()))),
            Some(_) if parquet || arrow || TEXT_EXTENSIONS.contains(&extension) => {
                refuse("--dtype is for raw binary files, and this is not one")
            }
            Some(_) if compressed => {
                refuse("compressed binary values cannot be read; unpack the file, or pipe it to -")
            }
            Some(dtype) => Ok(Some(Self::Raw(dtype.clone()))),
            None if arrow => Ok(Some(Self::Arrow)),
            None if parquet => Ok(Some(Self::Parquet)),
            None if RAW_EXTENSIONS.contains(&extension) => {
                refuse("a raw binary file needs --dtype, such as --dtype u32 or --dtype f64")
            }
            None => Ok(None),
        }
    }

    /// Reads the header.
    pub(crate) fn open(&self, origin: &Origin, limit: Limit) -> Result<Arc<dyn Table>> {
        let open = || -> Result<Arc<dyn Table>> {
            Ok(match self {
                Self::Npy(stated) => Arc::new(Array::npy(origin, stated.as_ref())?),
                Self::Raw(dtype) => Arc::new(Array::raw(origin, dtype)?),
                Self::Parquet => Arc::new(ParquetFile::open(origin, limit)?),
                Self::Arrow => Arc::new(ArrowFile::open(origin, limit)?),
            })
        };
        open().map_err(|error| origin.blame(error))
    }
}

/// In lower case, and empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
