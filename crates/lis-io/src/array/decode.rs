//! From fixed-width bytes to values.

use super::dtype::{Class, Dtype};
use crate::{Chunk, Error, Result, Values};

/// NumPy's "not a time".
const NAT: i64 = i64::MIN;

impl Dtype {
    /// Adds to `packed` the value at the start of each `stride` bytes of `rows`.
    pub(super) fn pack(&self, rows: &[u8], stride: usize, packed: &mut Vec<u8>) {
        if stride == self.size {
            packed.extend_from_slice(rows);
        } else {
            rows.chunks(stride).for_each(|row| packed.extend_from_slice(&row[..self.size]));
        }
    }

    /// The numbers of up to 64 bits that lie end to end in `bytes`, NaN among them.
    pub(crate) fn numbers(&self, bytes: &[u8]) -> Values {
        use Values::{Floats, Signed, Unsigned};
        match (&self.class, self.size) {
            (Class::Boolean, _) => Signed(self.map(bytes, |[byte]| (byte != 0).into())),
            (Class::Signed, 1) => Signed(self.map(bytes, |b| i8::from_le_bytes(b).into())),
            (Class::Signed, 2) => Signed(self.map(bytes, |b| i16::from_le_bytes(b).into())),
            (Class::Signed, 4) => Signed(self.map(bytes, |b| i32::from_le_bytes(b).into())),
            (Class::Unsigned, 1) => Signed(self.map(bytes, |[byte]| byte.into())),
            (Class::Unsigned, 2) => Signed(self.map(bytes, |b| u16::from_le_bytes(b).into())),
            (Class::Unsigned, 4) => Signed(self.map(bytes, |b| u32::from_le_bytes(b).into())),
            (Class::Unsigned, _) => Unsigned(self.map(bytes, u64::from_le_bytes)),
            (Class::Float, 2) => Floats(self.map(bytes, |b| half::f16::from_le_bytes(b).into())),
            (Class::Float, 4) => Floats(self.map(bytes, |b| f32::from_le_bytes(b).into())),
            (Class::Float, _) => Floats(self.map(bytes, f64::from_le_bytes)),
            _ => Signed(self.map(bytes, i64::from_le_bytes)),
        }
    }

    /// The stored values at the start of each `stride` bytes of `rows`.
    pub(super) fn decode_strided(&self, rows: &[u8], stride: usize) -> Result<Chunk> {
        if stride == self.size {
            return self.decode(rows);
        }
        let mut packed = Vec::with_capacity(rows.len().div_ceil(stride) * self.size);
        self.pack(rows, stride, &mut packed);
        self.decode(&packed)
    }

    /// The stored values that lie end to end in `bytes`.
    pub(super) fn decode(&self, bytes: &[u8]) -> Result<Chunk> {
        use Values::Signed;
        let values = match (&self.class, self.size) {
            (Class::Float, 12) => return long_doubles(self.map(bytes, long_double::<12>)),
            (Class::Float, 16) => return long_doubles(self.map(bytes, long_double::<16>)),
            (Class::Time { .. }, _) => {
                let ticks = self.map(bytes, i64::from_le_bytes);
                if ticks.contains(&NAT) {
                    let rows = ticks.into_iter().map(|tick| (tick != NAT).then_some(tick));
                    return Ok(Chunk::from_rows(rows, Signed));
                }
                Signed(ticks)
            }
            (Class::Bytes, size) => Values::Strings(bytes.chunks(size).map(unpadded).collect()),
            (Class::Unicode, size) => {
                let strings = bytes.chunks(size).map(|value| {
                    let points = self.map(value, |b| char::from_u32(u32::from_le_bytes(b)));
                    let text: String = points.into_iter().collect::<Option<_>>()?;
                    Some(text.trim_end_matches('\0').to_owned())
                });
                let invalid = || Error::Malformed("a string is not valid Unicode".into());
                Values::Strings(strings.collect::<Option<_>>().ok_or_else(invalid)?)
            }
            _ => self.numbers(bytes),
        };
        Ok(values.into())
    }

    /// Converts each `N` bytes, given in little-endian order.
    fn map<const N: usize, T>(&self, bytes: &[u8], convert: impl Fn([u8; N]) -> T) -> Vec<T> {
        let items = bytes.as_chunks::<N>().0.iter().copied();
        if self.big_endian {
            items.map(|item| convert(std::array::from_fn(|i| item[N - 1 - i]))).collect()
        } else {
            items.map(convert).collect()
        }
    }
}

fn unpadded(string: &[u8]) -> &[u8] {
    &string[..string.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
}

fn long_doubles(rows: Vec<Result<Option<i128>>>) -> Result<Chunk> {
    Ok(Chunk::from_rows(rows.into_iter().collect::<Result<Vec<_>>>()?, Values::Instants))
}

/// An integer that sorts as a C `long double` does, or `None` for NaN. A `.npy` header does not say
/// which format that is, so like NumPy we take this machine's: 80 bits on x86, else IEEE binary128.
fn long_double<const N: usize>(bytes: [u8; N]) -> Result<Option<i128>> {
    const INFINITY: u128 = 0x7fff << 112;
    let mut bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u128::from(byte));
    if N == 12 || cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        let (head, significand) = (bits >> 64 & 0xffff, bits as u64);
        if (head & 0x7fff != 0) != (significand >> 63 == 1) {
            return Err(Error::Unsupported(
                "the long doubles were written by another kind of processor; save them as float64"
                    .into(),
            ));
        }
        bits = head << 112 | u128::from(significand << 1) << 48;
    }
    let magnitude = bits << 1 >> 1;
    let sign = if magnitude == bits { 1 } else { -1 };
    Ok((magnitude <= INFINITY).then_some(sign * magnitude as i128))
}
