//! The fast path: runs of plain integers, eight digits at a time in a 64-bit word.

/// The bytes looked at for one integer: a sign, three words of digits, and room for a line end.
const SPAN: usize = 32;
const ONES: u64 = u64::MAX / 0xff;
const POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// Appends the integers at the start of `bytes`, each ended by a line end or by `separator`, and
/// returns the bytes and the lines taken. It stops at anything else and short of the last bytes,
/// which are left to the general reader.
pub(super) fn read_run(bytes: &[u8], separator: u8, values: &mut Vec<i64>) -> (usize, u64) {
    let (mut at, mut lines) = (0, 0);
    while let Some(span) = bytes[at..].first_chunk::<SPAN>()
        && let Some((value, end)) = integer(span)
    {
        match span[end] {
            b'\n' => lines += 1,
            b'\r' => {
                at += usize::from(span[end + 1] == b'\n');
                lines += 1;
            }
            byte if byte == separator => {}
            _ => break,
        }
        values.push(value);
        at += end + 1;
    }
    (at, lines)
}

/// The integer at the start of `span`, and where it ends.
#[inline(always)]
fn integer(span: &[u8; SPAN]) -> Option<(i64, usize)> {
    let negative = span[0] == b'-';
    let start = usize::from(negative);
    let (mut magnitude, mut count) = leading_digits(&span[start..])?;
    if count == 8 && span[start + 8].is_ascii_digit() {
        let (more, added) = leading_digits(&span[start + 8..])?;
        (magnitude, count) = (magnitude * POWERS[added] + more, 8 + added);
        if count == 16 && span[start + 16].is_ascii_digit() {
            let (more, added) = leading_digits(&span[start + 16..]).filter(|last| last.1 <= 3)?;
            (magnitude, count) = (magnitude * POWERS[added] + more, 16 + added);
        }
    }
    let magnitude = i64::try_from(magnitude).ok()?;
    Some((if negative { -magnitude } else { magnitude }, start + count))
}

/// The value and the count of the one to eight digits that `bytes` begins with.
#[inline(always)]
fn leading_digits(bytes: &[u8]) -> Option<(u64, usize)> {
    let digits = u64::from_le_bytes(*bytes.first_chunk()?) ^ (ONES * u64::from(b'0'));
    // A byte's top bit is set if it is above 9. A carry spoils only bytes after such a one.
    let others = (digits.wrapping_add(ONES * 0x76) | digits) & (ONES * 0x80);
    let count = others.trailing_zeros() / 8;
    let digits = digits.checked_shl(64 - 8 * count)?;
    let pairs = (digits.wrapping_mul((10 << 8) + 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul((10_000 << 32) + 1) >> 32, count as usize))
}
