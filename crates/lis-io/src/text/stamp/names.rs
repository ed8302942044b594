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

const FILLERS: [&str; 10] = ["t", "ad", "st", "nd", "rd", "th", "of", "at", "de", "er"];

/// Whether `word` is `name` or at least its first three letters.
fn abbreviates(word: &[u8], name: &str) -> bool {
    word.len() >= 3
        && name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// The month, from 1, that a word names.
pub(in crate::text) fn month(word: &[u8]) -> Option<u32> {
    let named = |names: &&[&str]| names.iter().any(|name| abbreviates(word, name));
    MONTHS.iter().position(named).map(|index| index as u32 + 1)
}

/// Whether a word in a date adds nothing to it.
pub(super) fn is_filler(word: &[u8]) -> bool {
    FILLERS.iter().any(|filler| filler.as_bytes().eq_ignore_ascii_case(word)) || is_weekday(word)
}

pub(in crate::text) fn is_weekday(word: &[u8]) -> bool {
    WEEKDAYS.iter().any(|name| abbreviates(word, name))
}
