//! Counts and sizes as a person reads them, for messages here and in the front ends.

/// `1,234,567`.
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 value`, `2 values`.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `512 bytes`, `1.5 MiB`.
pub fn size(bytes: u64) -> String {
    match bytes.max(1).ilog(1024) {
        0 => counted(bytes, "byte"),
        power => {
            let unit = char::from(b"KMGTPE"[power as usize - 1]);
            format!("{:.1} {unit}iB", bytes as f64 / (1u64 << (10 * power)) as f64)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_sizes() {
        assert_eq!(counted(1_002_030, "row"), "1,002,030 rows");
        assert_eq!([1, 1536, u64::MAX].map(size), ["1 byte", "1.5 KiB", "16.0 EiB"]);
    }
}
