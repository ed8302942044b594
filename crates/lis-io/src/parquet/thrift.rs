//! As much of Thrift's compact protocol as it takes to read a page header.

/// Deeper than Parquet nests its structures.
const DEEPEST: u32 = 16;

/// The codes of the types of fields.
pub(super) const TRUE: u8 = 1;
pub(super) const FALSE: u8 = 2;
const BYTE: u8 = 3;
const I16: u8 = 4;
pub(super) const I32: u8 = 5;
const I64: u8 = 6;
const DOUBLE: u8 = 7;
const BINARY: u8 = 8;
pub(super) const LIST: u8 = 9;
const SET: u8 = 10;
pub(super) const STRUCT: u8 = 12;

#[derive(Debug, PartialEq)]
pub(super) enum Fault {
    /// More bytes might make it whole.
    CutOff,
    Invalid,
}

/// Holds the bytes that are still to be read.
pub(super) struct Reader<'a>(pub(super) &'a [u8]);

impl<'a> Reader<'a> {
    pub(super) fn bytes(&mut self, count: u64) -> Result<&'a [u8], Fault> {
        let count = usize::try_from(count).map_err(|_| Fault::Invalid)?;
        self.0.split_off(..count).ok_or(Fault::CutOff)
    }

    /// An integer of seven bits to a byte, lowest first. Parquet's encodings use these too.
    pub(super) fn varint(&mut self) -> Result<u64, Fault> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.bytes(1)?[0];
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(Fault::Invalid)
    }

    /// A varint whose lowest bit is the sign.
    pub(super) fn zigzag(&mut self) -> Result<i64, Fault> {
        self.varint().map(|value| (value >> 1) as i64 ^ -((value & 1) as i64))
    }

    /// A 32-bit integer that is not negative.
    pub(super) fn count(&mut self) -> Result<u32, Fault> {
        let count = self.zigzag()?;
        (0..=i32::MAX.into()).contains(&count).then_some(count as u32).ok_or(Fault::Invalid)
    }

    /// Calls `field` with the number and type of each field of a struct, for it to read or skip.
    pub(super) fn fields(
        &mut self,
        mut field: impl FnMut(&mut Self, i64, u8) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut number = 0i64;
        loop {
            let head = self.bytes(1)?[0];
            number = match (head >> 4, head & 15) {
                (_, 0) => return Ok(()),
                (0, _) => self.zigzag()?,
                (step, _) => number.wrapping_add(step.into()),
            };
            field(self, number, head & 15)?;
        }
    }

    /// The length of a list, and the type of its items.
    pub(super) fn list(&mut self) -> Result<(u64, u8), Fault> {
        let head = self.bytes(1)?[0];
        Ok((if head >> 4 == 15 { self.varint()? } else { (head >> 4).into() }, head & 15))
    }

    /// Passes over the value of a field.
    pub(super) fn skip(&mut self, code: u8) -> Result<(), Fault> {
        self.skip_within(code, DEEPEST)
    }

    fn skip_within(&mut self, code: u8, depth: u32) -> Result<(), Fault> {
        let depth = depth.checked_sub(1).ok_or(Fault::Invalid)?;
        match code {
            TRUE | FALSE => Ok(()),
            BYTE => self.bytes(1).map(drop),
            I16 | I32 | I64 => self.varint().map(drop),
            DOUBLE => self.bytes(8).map(drop),
            BINARY => self.varint().and_then(|length| self.bytes(length)).map(drop),
            LIST | SET => match self.list()? {
                (length, TRUE | FALSE) => self.bytes(length).map(drop),
                (length, item) => (0..length).try_for_each(|_| self.skip_within(item, depth)),
            },
            STRUCT => self.fields(|reader, _, code| reader.skip_within(code, depth)),
            _ => Err(Fault::Invalid),
        }
    }
}
