//! Reading a cell from left to right.

/// The bytes that are left to read.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a>(pub(super) &'a [u8]);

impl<'a> Scanner<'a> {
    #[inline]
    pub(super) fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.iter().take_while(|byte| wanted(byte)).count());
        taken
    }

    #[inline]
    pub(super) fn digits(&mut self) -> &'a [u8] {
        self.take_while(u8::is_ascii_digit)
    }

    /// Letters of any alphabet.
    pub(super) fn word(&mut self) -> &'a [u8] {
        self.take_while(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
    }

    /// Takes the next byte if it is one of `choices`.
    #[inline]
    pub(super) fn eat(&mut self, choices: &[u8]) -> Option<u8> {
        let (&byte, rest) = self.0.split_first().filter(|(byte, _)| choices.contains(byte))?;
        self.0 = rest;
        Some(byte)
    }

    /// Takes any spaces, also those that do not break, and tells whether there were some.
    #[inline]
    pub(super) fn spaces(&mut self) -> bool {
        let before = self.0.len();
        while let [b' ', rest @ ..] | [0xc2, 0xa0, rest @ ..] | [0xe2, 0x80, 0xaf, rest @ ..] =
            self.0
        {
            self.0 = rest;
        }
        self.0.len() < before
    }

    /// Moves on past what `read` takes, unless it fails.
    #[inline]
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }
}

/// The value of at most nine digits.
#[inline]
pub(super) fn value(digits: &[u8]) -> u32 {
    digits.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'))
}
