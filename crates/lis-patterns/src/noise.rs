//! Random numbers that can be read at any index.

/// A SplitMix64 stream, addressed by index.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Noise(u64);

impl Noise {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Self(0).bits(seed))
    }

    /// A second stream, unrelated to this one.
    #[inline]
    pub(crate) fn other(self) -> Self {
        Self(self.0.rotate_left(23) ^ 0x5bf0_3635_d1a2_c7e9)
    }

    #[inline]
    pub(crate) fn bits(self, index: u64) -> u64 {
        let z = self.0.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Uniform in `0..end`.
    #[inline]
    pub(crate) fn below(self, index: u64, end: u64) -> u64 {
        ((u128::from(self.bits(index)) * u128::from(end)) >> 64) as u64
    }

    /// Uniform in [0, 1).
    #[inline]
    pub(crate) fn unit(self, index: u64) -> f64 {
        (self.bits(index) >> 11) as i64 as f64 / (1u64 << 53) as f64
    }

    /// Close to normal with variance 1: the sum of four uniform values.
    #[inline]
    pub(crate) fn bell(self, index: u64) -> f64 {
        let bits = self.bits(index);
        let pairs = (bits & 0xffff_0000_ffff) + ((bits >> 16) & 0xffff_0000_ffff);
        (f64::from(pairs as u32 + (pairs >> 32) as u32) - 131_070.0) * (3f64.sqrt() / 65_536.0)
    }
}
