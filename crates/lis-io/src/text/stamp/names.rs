//! The words in dates and times.

/// Each month in English, German, French, Spanish, Italian, Portuguese and Dutch.
const MONTHS: [&[&str]; 12] = [
    &["january", "januar", "jänner", "janvier", "enero", "gennaio", "janeiro", "januari"],
    &["february", "februar", "février", "febrero", "febbraio", "fevereiro", "februari"],
    &["march", "märz", "mrz", "mars", "marzo", "março", "maart", "mrt"],
    &["april", "avril", "abril", "aprile"],
    &["may", "mai", "mayo", "maggio", "maio", "mei"],
    &["june", "juni", "juin", "junio", "giugno", "junho"],
    &["july", "juli", "juillet", "julio", "luglio", "julho"],
    &["august", "août", "agosto", "augustus"],
    &["september", "septembre", "septiembre", "settembre", "setembro"],
    &["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
    &["november", "novembre", "noviembre", "novembro"],
    &["december", "dezember", "décembre", "diciembre", "dicembre", "dezembro"],
];

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

const FILLERS: [&str; 9] = ["t", "st", "nd", "rd", "th", "of", "at", "de", "er"];

/// Whether `word` is `name` or at least its first three letters.
fn abbreviates(word: &[u8], name: &str) -> bool {
    word.len() >= 3
        && name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// The month, from 1, that a word names.
pub(super) fn month(word: &[u8]) -> Option<u32> {
    let named = |names: &&[&str]| names.iter().any(|name| abbreviates(word, name));
    MONTHS.iter().position(named).map(|index| index as u32 + 1)
}

/// Whether a word in a date adds nothing to it.
pub(super) fn is_filler(word: &[u8]) -> bool {
    FILLERS.iter().any(|filler| filler.as_bytes().eq_ignore_ascii_case(word))
        || WEEKDAYS.iter().any(|name| abbreviates(word, name))
}

/// The offset from UTC of a zone. The American ones are those of RFC 2822.
pub(super) fn zone_minutes(name: &[u8]) -> Option<i32> {
    let hours = match name {
        b"Z" | b"z" | b"UT" | b"UTC" | b"GMT" | b"WET" => 0,
        b"CET" | b"MEZ" | b"BST" | b"WEST" => 1,
        b"CEST" | b"MESZ" | b"EET" => 2,
        b"EEST" | b"MSK" => 3,
        b"HKT" | b"SGT" => 8,
        b"JST" | b"KST" => 9,
        b"AEST" => 10,
        b"AEDT" => 11,
        b"NZST" => 12,
        b"NZDT" => 13,
        b"EDT" => -4,
        b"EST" | b"CDT" => -5,
        b"CST" | b"MDT" => -6,
        b"MST" | b"PDT" => -7,
        b"PST" => -8,
        _ => return None,
    };
    Some(hours * 60)
}
