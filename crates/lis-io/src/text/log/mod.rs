//! Logs: lines of free text, most of which have a timestamp in one spelling and at one place.

mod locator;
mod spelling;

use super::cell::plain;
use super::stamp::{Hints, Stamp};
pub(super) use locator::Locator;
use locator::{Anchor, key_before, word_starts};
use spelling::{Class, Endings, SPELLINGS, Spelling};
use std::cmp::Reverse;

/// A timestamp is among this many first words, or three times as many if it follows a key.
const FEW_WORDS: usize = 12;
const ALL_ENDINGS: Endings = Endings { fraction: true, zone: true };

/// A timestamp in one of the first lines.
struct Sighting<'a> {
    spelling: Spelling,
    /// The line from the timestamp on.
    text: &'a [u8],
    /// How many words come before it.
    words: usize,
    key: Option<&'a [u8]>,
}

/// How to find the timestamps in `lines`, if enough of them have one. In a file that
/// `is_named_log`, fewer will do.
pub(super) fn locate(lines: &[&[u8]], is_named_log: bool) -> Option<Locator> {
    let all: Vec<Sighting> = lines.iter().flat_map(|line| sightings(line)).collect();
    let of = |spelling: Spelling| all.iter().filter(move |seen| seen.spelling == spelling);
    let most = SPELLINGS.iter().map(|&spelling| of(spelling).count()).max()?;
    let common =
        SPELLINGS.into_iter().filter(|&spelling| most > 0 && 5 * of(spelling).count() >= 4 * most);
    let best = common.min_by_key(|&spelling| {
        let is_date = spelling.1 <= Class::WithoutYear;
        (!is_date, of(spelling).map(|seen| seen.words).min(), spelling.1)
    })?;
    let seen: Vec<&Sighting> = of(best).collect();
    let nearly_all = |holds: &dyn Fn(&Sighting) -> bool| {
        10 * seen.iter().filter(|seen| holds(seen)).count() >= 9 * seen.len()
    };
    let anchor = match seen[0].key {
        Some(key) if nearly_all(&|seen| seen.key == Some(key)) => Anchor::Key(key.to_vec()),
        _ if 3 * seen.iter().filter(|seen| seen.words == 0).count() >= 2 * seen.len() => {
            Anchor::Words(1)
        }
        // Fields such as a user's name may hold a word or two more in later lines.
        _ => Anchor::Words(seen.iter().map(|seen| seen.words + 3).max()?),
    };
    // An ending counts if it is there whenever there is a timestamp, as a message would not be.
    let lengthens = |without: Endings| {
        nearly_all(&|seen| best.find(seen.text, ALL_ENDINGS) != best.find(seen.text, without))
    };
    let endings = Endings {
        fraction: lengthens(Endings { fraction: false, zone: true }),
        zone: lengthens(Endings { fraction: true, zone: false }),
    };
    let mut spellings = vec![best];
    if anchor == Anchor::Words(1) {
        let also_leads = |&other: &Spelling| {
            other != best && other.1 == best.1 && of(other).any(|seen| seen.words == 0)
        };
        spellings.extend(SPELLINGS.into_iter().filter(also_leads));
        spellings.sort_by_key(|&spelling| Reverse(of(spelling).count()));
    }
    let locator = Locator { spellings, endings, anchor };
    // Stack traces may outnumber the entries, but only a leading timestamp is that good evidence.
    let lines_per_entry = match (locator.is_leading() && best.1 <= Class::WithoutYear, is_named_log)
    {
        (true, true) => lines.len(),
        (true, false) => 20,
        (false, true) => 10,
        (false, false) => 2,
    };
    (seen.len() * lines_per_entry >= lines.len()).then_some(locator)
}

/// The first valid timestamp of each spelling in a line.
fn sightings(line: &[u8]) -> Vec<Sighting<'_>> {
    let hints = Hints { order: None, is_date: true, is_in_log: true };
    let (mut found, mut free): (Vec<Sighting>, usize) = (Vec::new(), 0);
    for (words, start) in word_starts(line).take(3 * FEW_WORDS).enumerate() {
        let (text, key) = (&line[start..], key_before(line, start));
        if start < free || (words >= FEW_WORDS && key.is_none()) {
            continue;
        }
        let valid = |spelling: Spelling| {
            let part = spelling.find(text, ALL_ENDINGS)?;
            let is_valid = match spelling.1 {
                Class::Epoch => true,
                Class::Uptime => line[..start].trim_ascii_end().ends_with(b"["),
                _ => Stamp::parse(&plain(&text[part.clone()]), hints).is_some(),
            };
            is_valid.then_some((spelling, part.end))
        };
        if let Some((spelling, length)) = SPELLINGS.into_iter().find_map(valid) {
            free = start + length;
            if found.iter().all(|earlier| earlier.spelling != spelling) {
                found.push(Sighting { spelling, text, words, key });
            }
        }
    }
    found
}
