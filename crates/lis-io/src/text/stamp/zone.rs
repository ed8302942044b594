//! Time zones: offsets, abbreviations, and the names of the IANA database.

use crate::text::scanner::{Scanner, value};
use tz::TimeZoneRef;
use tzdb_data::time_zone::america;

#[derive(Clone, Copy, Debug)]
pub(in crate::text) enum Zone {
    /// Seconds ahead of UTC.
    Fixed(i32),
    /// `IST`, which is India's, Ireland's and Israel's. It is read as India's.
    Ist,
    /// A place whose offset changes over the years.
    Place(&'static TimeZoneRef<'static>),
}

impl Zone {
    /// Takes `Z`, `EST`, `Europe/Paris`, `+02`, `GMT+0100 (CET)`, `+0000 UTC` or
    /// `+01:00[Europe/Paris]`.
    pub(in crate::text) fn parse(text: &mut Scanner) -> Option<Self> {
        let named = text.attempt(named);
        // After a name, only GMT and UTC can take an offset.
        let may_be_offset = matches!(named, None | Some(Self::Fixed(0)));
        let Some(offset) = may_be_offset.then(|| text.attempt(signed_offset)).flatten() else {
            return named;
        };
        // Go prints the offset again where the zone has no abbreviation.
        if text.attempt(self::named).is_none() {
            text.attempt(|text| signed_offset(text).filter(|&again| again == offset));
        }
        Some(Self::Fixed(offset))
    }

    /// The seconds ahead of UTC when the zone's clocks show `local` seconds since 1970. A time that
    /// they show twice is taken as the first.
    #[inline]
    pub(super) fn offset(self, local: i64) -> i32 {
        match self {
            Self::Fixed(seconds) => seconds,
            Self::Ist => 330 * 60,
            Self::Place(place) => {
                let at = |utc: i64| place.find_local_time_type(utc).map_or(0, |t| t.ut_offset());
                let (before, after) = (at(local - 86_400), at(local + 86_400));
                let holds = |offset: i32| at(local - i64::from(offset)) == offset;
                if holds(before) || !holds(after) { before } else { after }
            }
        }
    }
}

fn named(text: &mut Scanner) -> Option<Zone> {
    text.spaces();
    let place = |text: &mut Scanner| {
        let name = text.take_while(|byte| byte.is_ascii_alphanumeric() || b"/_-+".contains(byte));
        tzdb_data::find_tz(name).filter(|_| name.contains(&b'/')).map(Zone::Place)
    };
    text.attempt(place).or_else(|| abbreviated(text.take_while(u8::is_ascii_alphabetic)))
}

/// The American abbreviations are those of RFC 2822.
fn abbreviated(name: &[u8]) -> Option<Zone> {
    let hours = match name {
        b"ET" => return Some(Zone::Place(&america::NEW_YORK)),
        b"CT" => return Some(Zone::Place(&america::CHICAGO)),
        b"MT" => return Some(Zone::Place(&america::DENVER)),
        b"PT" => return Some(Zone::Place(&america::LOS_ANGELES)),
        b"IST" => return Some(Zone::Ist),
        b"Z" | b"z" | b"UT" | b"UTC" | b"utc" | b"GMT" | b"WET" => 0.0,
        b"CET" | b"MEZ" | b"MET" | b"BST" | b"WEST" | b"WAT" => 1.0,
        b"CEST" | b"MESZ" | b"MEST" | b"EET" | b"SAST" | b"CAT" => 2.0,
        b"EEST" | b"MSK" | b"EAT" | b"IDT" | b"TRT" => 3.0,
        b"MSD" | b"GST" => 4.0,
        b"PKT" => 5.0,
        b"NPT" => 5.75,
        b"ICT" | b"WIB" => 7.0,
        b"HKT" | b"SGT" | b"MYT" | b"PHT" | b"AWST" | b"WITA" => 8.0,
        b"JST" | b"KST" | b"WIT" => 9.0,
        b"ACST" => 9.5,
        b"AEST" => 10.0,
        b"ACDT" => 10.5,
        b"AEDT" => 11.0,
        b"NZST" => 12.0,
        b"NZDT" => 13.0,
        b"BRST" => -2.0,
        b"NDT" => -2.5,
        b"ADT" | b"BRT" | b"ART" | b"CLST" => -3.0,
        b"NST" => -3.5,
        b"EDT" | b"AST" | b"CLT" => -4.0,
        b"EST" | b"CDT" | b"COT" | b"PET" => -5.0,
        b"CST" | b"MDT" => -6.0,
        b"MST" | b"PDT" => -7.0,
        b"PST" | b"AKDT" => -8.0,
        b"AKST" | b"HDT" => -9.0,
        b"HST" => -10.0,
        _ => return None,
    };
    Some(Zone::Fixed((hours * 3600.0) as i32))
}

/// `+2`, `-0500`, `+05:30`, or `+00:53:28` as PostgreSQL prints local mean time.
fn signed_offset(text: &mut Scanner) -> Option<i32> {
    text.spaces();
    let sign = if text.eat(b"+-")? == b'-' { -1 } else { 1 };
    let digits = text.digits();
    let mut part =
        || text.attempt(|text| text.eat(b":").map(|_| text.digits()).filter(|two| two.len() == 2));
    let parts = match digits.len() {
        1 | 2 => [digits, part().unwrap_or_default(), part().unwrap_or_default()],
        4 => [&digits[..2], &digits[2..], &[]],
        _ => return None,
    };
    let [hours, minutes, seconds] = parts.map(value);
    (hours < 24 && minutes < 60 && seconds < 60)
        .then(|| sign * ((hours * 60 + minutes) * 60 + seconds) as i32)
}
