//! The ranks of a whole sequence, packed, and the chain that they lead to.
//!
//! No links between values are needed: the last value of rank `k` before one of rank `k + 1` may
//! always precede it, so one backward scan finds a chain. Each chunk's ranks are kept as offsets
//! from its least one, in 0, 1, 2 or 4 bytes each, and the scan skips chunks that lack the rank
//! it wants.

use crate::kernel::{CHUNK, Engine, Kernel, extremes};
use crate::key::Key;
use crate::piles::Piles;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// The longest sequence whose ranks are sure to fit.
pub(crate) const MAX_VALUES: usize = u32::MAX as usize;

/// Ranks that the scan skips at once if none is the one it wants: one cache line.
const BLOCK: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Header {
    least: u32,
    greatest: u32,
    count: u16,
    /// Bytes for each rank. With none, the ranks are all equal or go up by one.
    width: u8,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RankLog {
    headers: Vec<Header>,
    offsets: Vec<u8>,
}

impl RankLog {
    /// Starts `piles` and the log afresh on `values`.
    pub(crate) fn record<T: Key>(&mut self, engine: Engine, piles: &mut Piles, values: &[T]) {
        self.headers.clear();
        self.headers.reserve_exact(values.len().div_ceil(CHUNK));
        self.offsets.clear();
        // Growing by doubling could overshoot; pages that are never written cost nothing. If so
        // many cannot be had, the fewer that most inputs need may.
        let _ = self.offsets.try_reserve_exact(values.len().saturating_mul(4));
        crate::pages::prefer_huge(&self.offsets);
        piles.clear();
        piles.feed(values, |ranks, kernel| self.push(engine, ranks, kernel));
    }

    /// The bytes it has allocated and the bytes it has written.
    #[cfg(all(test, feature = "std"))]
    pub(crate) fn footprint(&self) -> (usize, usize) {
        let headers = self.headers.capacity() * size_of::<Header>();
        (headers + self.offsets.capacity(), headers + self.offsets.len())
    }

    fn push(&mut self, engine: Engine, ranks: &[u32], kernel: Kernel) {
        let count = ranks.len() as u16;
        let header = match kernel {
            Kernel::Chain | Kernel::OneSlot => {
                Header { least: ranks[0], greatest: ranks[ranks.len() - 1], count, width: 0 }
            }
            _ => engine.vectorised(
                #[inline(always)]
                || {
                    let (least, greatest) = extremes(ranks).unwrap_or_default();
                    let width = match greatest - least {
                        0..=0xff => pack(&mut self.offsets, ranks, |rank| [(rank - least) as u8]),
                        0x100..=0xffff => pack(&mut self.offsets, ranks, |rank| {
                            ((rank - least) as u16).to_ne_bytes()
                        }),
                        _ => pack(&mut self.offsets, ranks, |rank| (rank - least).to_ne_bytes()),
                    };
                    Header { least, greatest, count, width }
                },
            ),
        };
        self.headers.push(header);
    }

    /// Fills `chain` with the reading positions of a chain that ends in the last value of rank
    /// `chain.len()`.
    pub(crate) fn trace(&self, engine: Engine, mut chain: &mut [usize]) {
        let (mut offsets, mut buffer) = (self.offsets.as_slice(), [0; CHUNK]);
        engine.vectorised(
            #[inline(always)]
            || {
                for (chunk, header) in self.headers.iter().enumerate().rev() {
                    let Header { least, greatest, .. } = *header;
                    let (first, count) = (chunk * CHUNK, usize::from(header.count));
                    let packed;
                    (offsets, packed) =
                        offsets.split_at(offsets.len() - count * usize::from(header.width));
                    if !(least.max(1)..=greatest).contains(&(chain.len() as u32)) {
                        continue;
                    }
                    let ranks = &mut buffer[..count];
                    match header.width {
                        0 => {
                            let first = if least == greatest { first + count - 1 } else { first };
                            let found = &mut chain[least as usize - 1..];
                            found
                                .iter_mut()
                                .zip(first..)
                                .for_each(|(link, position)| *link = position);
                            chain = &mut core::mem::take(&mut chain)[..least as usize - 1];
                            continue;
                        }
                        1 => unpack(packed, ranks, |[byte]| least + u32::from(byte)),
                        2 => unpack(packed, ranks, |bytes| {
                            least + u32::from(u16::from_ne_bytes(bytes))
                        }),
                        _ => unpack(packed, ranks, |bytes| least + u32::from_ne_bytes(bytes)),
                    }
                    chain = scan(ranks, first, core::mem::take(&mut chain));
                }
            },
        );
    }
}

#[inline(always)]
fn pack<const WIDTH: usize>(
    packed: &mut Vec<u8>,
    ranks: &[u32],
    bytes_of: impl Fn(u32) -> [u8; WIDTH],
) -> u8 {
    let start = packed.len();
    packed.resize(start + ranks.len() * WIDTH, 0);
    for (bytes, &rank) in packed[start..].as_chunks_mut().0.iter_mut().zip(ranks) {
        *bytes = bytes_of(rank);
    }
    WIDTH as u8
}

#[inline(always)]
fn unpack<const WIDTH: usize>(
    packed: &[u8],
    ranks: &mut [u32],
    rank_of: impl Fn([u8; WIDTH]) -> u32,
) {
    for (rank, &bytes) in ranks.iter_mut().zip(packed.as_chunks().0) {
        *rank = rank_of(bytes);
    }
}

/// Fills `chain` from its end with positions from `ranks`, which start at position `first`.
/// Returns the part that is still to fill.
#[inline(always)]
fn scan<'a>(ranks: &[u32], first: usize, chain: &'a mut [usize]) -> &'a mut [usize] {
    let mut wanted = chain.len();
    for (block, ranks) in ranks.chunks(BLOCK).enumerate().rev() {
        let sought = wanted as u32;
        if ranks
            .first_chunk::<BLOCK>()
            .is_some_and(|all| !all.iter().fold(false, |any, &rank| any | (rank == sought)))
        {
            continue;
        }
        for (offset, &rank) in ranks.iter().enumerate().rev() {
            let Some(link) = chain.get_mut(wanted.wrapping_sub(1)) else { break };
            *link = first + block * BLOCK + offset;
            wanted = select_unpredictable(
                rank as usize == wanted,
                (rank as usize).wrapping_sub(1),
                wanted,
            );
        }
    }
    &mut chain[..wanted]
}
