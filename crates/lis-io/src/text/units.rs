//! The currencies and units that may stand beside a number, and how units convert.

/// These may stand before a number as well as after it.
const CURRENCIES: [&str; 26] = [
    "$", "€", "£", "¥", "₹", "₽", "₩", "₺", "₪", "US$", "R$", "A$", "C$", "USD", "EUR", "GBP",
    "JPY", "CHF", "CAD", "AUD", "CNY", "INR", "kr", "zł", "Kč", "円",
];

/// Those that convert to no other.
const OTHER_UNITS: &str = "% ‰ ° °C °F ℃ m2 m² m3 m³ km² ha years V mV A mA J kJ kcal N psi dB dBm \
    ppm ppb rpm bpm m/s km/h mph px pcs pts units";

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantity {
    Bytes,
    Count,
    Time,
    Length,
    Mass,
    Volume,
    Frequency,
    Power,
    Energy,
    Pressure,
    DataRate,
}

impl Quantity {
    /// `K` and `M` may be of the first two, and `m` of the next two.
    pub(super) const ALL: [Self; 11] = [
        Self::Bytes,
        Self::Count,
        Self::Time,
        Self::Length,
        Self::Mass,
        Self::Volume,
        Self::Frequency,
        Self::Power,
        Self::Energy,
        Self::Pressure,
        Self::DataRate,
    ];

    /// The size of `unit` as a multiple of some least unit, if it measures this. Times are in
    /// nanoseconds.
    pub(super) fn factor(self, unit: &[u8]) -> Option<u64> {
        const SECOND: u64 = 1_000_000_000;
        let unit = str::from_utf8(unit).ok()?;
        let prefixed =
            |base: &str| power_of_prefix(unit.strip_suffix(base)?).map(|p| 1000u64.pow(p));
        Some(match (self, unit) {
            (Self::Bytes, "" | "B" | "byte" | "bytes" | "Bytes") | (Self::Count, "") => 1,
            (Self::Bytes, _) => return bytes_in(unit),
            (Self::Count, "B" | "bn") => 1_000_000_000,
            (Self::Count, _) => return prefixed(""),
            (Self::Time, "ns") => 1,
            (Self::Time, "us" | "µs" | "μs") => 1_000,
            (Self::Time, "ms" | "msec") => 1_000_000,
            (Self::Time, "s" | "sec" | "secs" | "second" | "seconds") => SECOND,
            (Self::Time, "m" | "min" | "mins" | "minute" | "minutes") => 60 * SECOND,
            (Self::Time, "h" | "hr" | "hrs" | "hour" | "hours") => 3_600 * SECOND,
            (Self::Time, "d" | "day" | "days") => 86_400 * SECOND,
            (Self::Time, "w" | "week" | "weeks") => 604_800 * SECOND,
            (Self::Length, "nm") | (Self::Volume, "ml" | "mL") => 1,
            (Self::Length, "µm") | (Self::Mass, "µg") | (Self::Volume, "l" | "L") => 1_000,
            (Self::Length, "mm") | (Self::Mass, "mg") => 1_000_000,
            (Self::Length, "cm") => 10_000_000,
            (Self::Length, "m") | (Self::Mass, "g") => 1_000_000_000,
            (Self::Length, "km") | (Self::Mass, "kg") => 1_000_000_000_000,
            (Self::Mass, "t") => 1_000_000_000_000_000,
            (Self::Length, "in") => 25_400_000,
            (Self::Length, "ft") => 304_800_000,
            (Self::Length, "mi") => 1_609_344_000_000,
            (Self::Mass, "oz") => 28_349_523_125,
            (Self::Mass, "lb" | "lbs") => 453_592_370_000,
            (Self::Frequency, _) => return prefixed("Hz"),
            (Self::Power, _) => return prefixed("W"),
            (Self::Energy, _) => return prefixed("Wh"),
            (Self::Pressure, "hPa" | "mbar") => 100,
            (Self::Pressure, "bar") => 100_000,
            (Self::Pressure, _) => return prefixed("Pa"),
            (Self::DataRate, _) => {
                let bytes = || {
                    unit.strip_suffix("/s")
                        .filter(|u| u.ends_with('B'))
                        .and_then(|u| Self::Bytes.factor(u.as_bytes()))
                };
                return prefixed("bps")
                    .or_else(|| prefixed("bit/s"))
                    .or_else(|| bytes().map(|count| 8 * count));
            }
            _ => return None,
        })
    }
}

fn power_of_prefix(prefix: &str) -> Option<u32> {
    let power = ["", "K", "M", "G", "T", "P"].iter().position(|known| *known == prefix);
    power.map(|power| power as u32).or((prefix == "k").then_some(1))
}

/// `K` as `du` and `ls` print it, and `Ki` and `KiB`, are powers of 1024; `kB` and `KB` of 1000.
fn bytes_in(unit: &str) -> Option<u64> {
    let (prefix, rest) = unit.split_at_checked(1)?;
    match rest {
        "" | "i" | "iB" => Some(1024u64.pow(power_of_prefix(prefix)?)),
        "B" | "b" => Some(1000u64.pow(power_of_prefix(&prefix.to_ascii_uppercase())?)),
        _ => None,
    }
}

/// The power of ten that follows an amount of money, as in `$1.2M`.
pub(super) fn power_after_money(suffix: &[u8]) -> Option<i32> {
    Quantity::Count.factor(suffix).map(|factor| factor.ilog10() as i32)
}

/// The currency that `text` begins with.
pub(super) fn currency_prefix(text: &[u8]) -> Option<&'static [u8]> {
    CURRENCIES.iter().map(|currency| currency.as_bytes()).find(|&sign| text.starts_with(sign))
}

pub(super) fn is_unit(text: &[u8]) -> bool {
    (1..=7).contains(&text.len())
        && (Quantity::ALL.iter().any(|quantity| quantity.factor(text).is_some())
            || CURRENCIES
                .into_iter()
                .chain(OTHER_UNITS.split(' '))
                .any(|unit| unit.as_bytes() == text))
}
