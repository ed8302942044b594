//! Natural order: the order of text in which a run of digits counts as a number.

/// Appends bytes that sort as `text` does in natural order: `part-9` comes before `part-10`. Leading
/// zeros are ignored, so `7` and `007` get the same key.
///
/// ```
/// let key = |text: &str| {
///     let mut key = Vec::new();
///     lis_io::natural_key(text.as_bytes(), &mut key);
///     key
/// };
/// assert!(key("v1.9") < key("v1.10") && key("v1.10") < key("v1.x"));
/// ```
pub fn natural_key(text: &[u8], out: &mut Vec<u8>) {
    for run in text.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
        // A number becomes `0`, its count of digits, and those digits.
        let rest = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
        if run[0].is_ascii_digit() {
            let count = u8::try_from(rest.len()).unwrap_or(u8::MAX);
            out.extend([b'0', count]);
            if count == u8::MAX {
                out.extend((rest.len() as u64).to_be_bytes());
            }
        }
        out.extend(rest);
    }
}
