//! Values as bytes that sort as the values do, whichever numeric type a chunk happens to have.

use lis_io::{Number, Values};

/// Appends the bytes of one value. None are the start of another value's, so the bytes of several
/// keys, end to end, sort by the first key and then by the next.
pub(crate) fn write_sort_key(values: &Values, index: usize, out: &mut Vec<u8>) {
    match values {
        Values::Signed(all) => Number::new(all[index].into(), 0).write_sort_key(out),
        Values::Unsigned(all) => Number::new(all[index].into(), 0).write_sort_key(out),
        Values::Floats(all) => Number::from_f64(all[index]).unwrap_or_default().write_sort_key(out),
        Values::Numbers(all) => all[index].write_sort_key(out),
        Values::Instants(all) => out.extend((all[index] ^ i128::MIN).to_be_bytes()),
        Values::Strings(all) => {
            // Two zeros end a string, so a zero within one is followed by a greater byte.
            for part in all[index].split_inclusive(|&byte| byte == 0) {
                out.extend_from_slice(part);
                out.extend(part.ends_with(&[0]).then_some(1));
            }
            out.extend([0, 0]);
        }
        _ => unreachable!("no reader yields another type"),
    }
}
