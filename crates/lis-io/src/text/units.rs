//! The currencies and units that may stand beside a number.

/// These may stand before a number as well as after it.
const CURRENCIES: [&str; 26] = [
    "$", "€", "£", "¥", "₹", "₽", "₩", "₺", "₪", "US$", "R$", "A$", "C$", "USD", "EUR", "GBP",
    "JPY", "CHF", "CAD", "AUD", "CNY", "INR", "kr", "zł", "Kč", "円",
];

const UNITS: &str = "% ‰ ° °C °F ℃ K nm µm mm cm m km in ft mi m2 m² m3 m³ km² ha mg g kg t lb lbs \
    oz ml mL l L ns us µs ms s sec min h hr hrs d days years Hz kHz MHz GHz B kB KB MB GB TB KiB MiB \
    GiB TiB V mV A mA W kW MW Wh kWh MWh J kJ kcal N Pa hPa kPa bar mbar psi dB dBm ppm ppb rpm bpm \
    m/s km/h mph px pcs pts units";

/// The currency that `text` begins with.
pub(super) fn currency_prefix(text: &[u8]) -> Option<&'static [u8]> {
    CURRENCIES.iter().map(|currency| currency.as_bytes()).find(|&sign| text.starts_with(sign))
}

pub(super) fn is_unit(text: &[u8]) -> bool {
    text.len() <= 5
        && CURRENCIES.into_iter().chain(UNITS.split(' ')).any(|unit| unit.as_bytes() == text)
}
