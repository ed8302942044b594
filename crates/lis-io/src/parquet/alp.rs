//! Floats in the ALP encoding, which the `parquet` crate decodes.

use super::fault::{guarded, short_page};
use crate::{Result, Values};
use bytes::Bytes;
use parquet::basic::{Encoding, Repetition, Type as Physical};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::{ColumnReader, get_column_reader};
use parquet::errors::ParquetError;
use parquet::schema::types::{ColumnDescriptor, Type};

/// The crate decodes only whole columns, so this is a column of one page without nulls.
pub(super) struct Alp(ColumnReader);

impl Alp {
    pub(super) fn new(data: Bytes, count: usize, physical: Physical) -> Result<Self> {
        let page = Page::DataPage {
            buf: data,
            num_values: count as u32,
            encoding: Encoding::ALP,
            def_level_encoding: Encoding::RLE,
            rep_level_encoding: Encoding::RLE,
            statistics: None,
        };
        let field =
            Type::primitive_type_builder("", physical).with_repetition(Repetition::REQUIRED);
        let column = ColumnDescriptor::new(guarded(|| field.build())?.into(), 0, 0, "".into());
        Ok(Self(get_column_reader(column.into(), Box::new(OnePage(Some(page))))))
    }

    pub(super) fn read(&mut self, count: usize) -> Result<Values> {
        let (mut narrow, mut floats) = (Vec::new(), Vec::new());
        guarded(|| match &mut self.0 {
            ColumnReader::FloatColumnReader(r) => r.read_records(count, None, None, &mut narrow),
            ColumnReader::DoubleColumnReader(r) => r.read_records(count, None, None, &mut floats),
            _ => Err(ParquetError::General("ALP is an encoding of floats".into())),
        })?;
        floats.extend(narrow.into_iter().map(f64::from));
        if floats.len() == count { Ok(Values::Floats(floats)) } else { Err(short_page()) }
    }
}

struct OnePage(Option<Page>);

impl Iterator for OnePage {
    type Item = Result<Page, ParquetError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.take().map(Ok)
    }
}

impl PageReader for OnePage {
    fn get_next_page(&mut self) -> Result<Option<Page>, ParquetError> {
        Ok(self.0.take())
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>, ParquetError> {
        let levels = self.0.as_ref().map(|page| page.num_values() as usize);
        Ok(levels.map(|_| PageMetadata { num_rows: levels, num_levels: levels, is_dict: false }))
    }

    fn skip_next_page(&mut self) -> Result<(), ParquetError> {
        self.get_next_page().map(drop)
    }
}
