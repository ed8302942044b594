//! Orders of text other than that of its bytes.

use lis_io::{Values, natural_key};

/// How text compares. Other types are not affected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Collation {
    /// A run of digits counts as a number, so that `chr2` comes before `chr10`.
    pub(crate) natural: bool,
    pub(crate) ignore_case: bool,
}

impl Collation {
    pub(crate) fn is_bytewise(self) -> bool {
        self == Self::default()
    }

    /// Values whose own order is that of `values` under the collation.
    pub(super) fn apply(self, values: Values) -> Values {
        let Values::Strings(strings) = &values else { return values };
        if self.is_bytewise() {
            return values;
        }
        let (mut keys, mut lower, mut natural) =
            (lis_io::Strings::default(), Vec::new(), Vec::new());
        for mut text in strings.iter() {
            if self.ignore_case {
                lower_case(text, &mut lower);
                text = &lower;
            }
            if self.natural {
                natural.clear();
                natural_key(text, &mut natural);
                text = &natural;
            }
            keys.push(text);
        }
        Values::Strings(keys)
    }

    /// Words to follow the description of a column of text.
    pub(super) fn describe(self, read_as: &str) -> String {
        let Some(kind) =
            read_as.strip_suffix(", compared by bytes").filter(|_| !self.is_bytewise())
        else {
            return read_as.to_owned();
        };
        let natural = if self.natural { ", in natural order" } else { "" };
        let case = if self.ignore_case { ", ignoring case" } else { "" };
        format!("{kind}{natural}{case}")
    }
}

/// Replaces `out` with `text` in lower case. Going through upper case makes `ß` equal `ss`, and the
/// two small sigmas equal each other.
fn lower_case(text: &[u8], out: &mut Vec<u8>) {
    out.clear();
    if text.is_ascii() {
        return out.extend(text.iter().map(u8::to_ascii_lowercase));
    }
    for part in text.utf8_chunks() {
        let letters =
            part.valid().chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase);
        out.extend(letters.collect::<String>().bytes());
        out.extend(part.invalid());
    }
}
