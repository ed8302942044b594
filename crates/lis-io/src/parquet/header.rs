//! The header before each page.

use super::fault::damaged;
use super::thrift::{FALSE, Fault, I32, Reader, STRUCT, TRUE};
use crate::Result;
use crate::disk::{DiskFile, Handle};
use std::ops::Range;

/// A header may hold the page's least and greatest strings. Parquet's C++ reader has this limit too.
const LONGEST_HEADER: u64 = 16 << 20;

/// The codes of the encodings.
pub(super) const PLAIN: u32 = 0;
pub(super) const PLAIN_DICTIONARY: u32 = 2;
pub(super) const RLE: u32 = 3;
pub(super) const BIT_PACKED: u32 = 4;
pub(super) const DELTA_BINARY_PACKED: u32 = 5;
pub(super) const DELTA_LENGTH_BYTE_ARRAY: u32 = 6;
pub(super) const DELTA_BYTE_ARRAY: u32 = 7;
pub(super) const RLE_DICTIONARY: u32 = 8;
pub(super) const BYTE_STREAM_SPLIT: u32 = 9;
pub(super) const ALP: u32 = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Role {
    Dictionary,
    /// Its levels are compressed with its values.
    DataV1 {
        level_encoding: u32,
    },
    /// Its levels come first, and are not compressed.
    DataV2 {
        repetition_bytes: u32,
        definition_bytes: u32,
        is_compressed: bool,
    },
    /// A page that readers pass over.
    #[default]
    Other,
}

#[derive(Debug, Default)]
pub(super) struct Header {
    pub(super) role: Role,
    /// The rows of a data page, or the entries of a dictionary.
    pub(super) count: u32,
    pub(super) encoding: u32,
    pub(super) crc: Option<u32>,
    /// Where the page is in the file, and its size once unpacked.
    pub(super) body: Range<u64>,
    pub(super) size: u32,
}

impl Header {
    /// The header that begins at `start`. Its length is not stated, so the first try reads to the end
    /// of the file's 4 KiB page, and each further one twice as far.
    pub(super) fn read(file: &DiskFile, handle: &mut Handle, start: u64) -> Result<Self> {
        let mut length = 1;
        loop {
            let end = file.pages(&(start..start + length)).end.max(start);
            match Self::parse(&handle.slice(start..end)?, end) {
                Ok(header) if header.body.end <= file.len => return Ok(header),
                Ok(_) => return Err(damaged("a page lies past the end of the file")),
                Err(Fault::CutOff) if end < file.len && length < LONGEST_HEADER => {
                    length = 2 * (end - start);
                }
                Err(_) => return Err(damaged("a page header is invalid")),
            }
        }
    }

    /// The header at the start of `bytes`, which reach to the byte `end` of the file.
    fn parse(bytes: &[u8], end: u64) -> Result<Self, Fault> {
        let (mut header, mut reader) = (Self::default(), Reader(bytes));
        let (mut page_type, mut size, mut stored_size) = (None, None, None);
        reader.fields(|reader, number, code| {
            match (number, code) {
                (1, I32) => page_type = Some(reader.count()?),
                (2, I32) => size = Some(reader.count()?),
                (3, I32) => stored_size = Some(reader.count()?),
                (4, I32) => header.crc = Some(reader.zigzag()? as u32),
                (5 | 7 | 8, STRUCT) => header.read_details(reader, number)?,
                _ => reader.skip(code)?,
            }
            Ok(())
        })?;
        match (page_type, header.role) {
            (Some(0), Role::DataV1 { .. }) | (Some(3), Role::DataV2 { .. }) => {}
            (Some(2), Role::Dictionary) | (Some(1), Role::Other) => {}
            _ => return Err(Fault::Invalid),
        }
        let start = end - reader.0.len() as u64;
        header.body = start..start + u64::from(stored_size.ok_or(Fault::Invalid)?);
        header.size = size.ok_or(Fault::Invalid)?;
        Ok(header)
    }

    /// Reads the struct for one type of page, which is the header's field `number`.
    fn read_details(&mut self, reader: &mut Reader, number: i64) -> Result<(), Fault> {
        let (mut counts, mut is_compressed) = ([None; 7], true);
        reader.fields(|reader, field, code| {
            match (field, code) {
                (1..=6, I32) => counts[field as usize] = reader.zigzag()?.try_into().ok(),
                (7, TRUE | FALSE) => is_compressed = code == TRUE,
                _ => reader.skip(code)?,
            }
            Ok(())
        })?;
        let field = |field: usize| counts[field].ok_or(Fault::Invalid);
        self.count = field(1)?;
        (self.role, self.encoding) = match number {
            5 => (Role::DataV1 { level_encoding: field(3)? }, field(2)?),
            7 => (Role::Dictionary, field(2)?),
            _ => {
                let (definition_bytes, repetition_bytes) = (field(5)?, field(6)?);
                (Role::DataV2 { repetition_bytes, definition_bytes, is_compressed }, field(4)?)
            }
        };
        Ok(())
    }

    /// The rows in the page. No column that is read has lists, so each value or null is a row.
    pub(super) fn rows(&self) -> u64 {
        match self.role {
            Role::DataV1 { .. } | Role::DataV2 { .. } => self.count.into(),
            Role::Dictionary | Role::Other => 0,
        }
    }

    pub(super) fn needs_dictionary(&self) -> bool {
        matches!(self.encoding, PLAIN_DICTIONARY | RLE_DICTIONARY)
    }
}
