//! What can go wrong with a file, in words that are safe to print.

use std::io;

/// The result of reading or writing a file.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure to read or write. Text that came from a file is already [escaped](escape).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused a read or a write.
    #[error(transparent)]
    Io(io::Error),
    /// The bytes break the rules of their format, or a stated limit.
    #[error("{0}")]
    Malformed(String),
    /// The input is valid, but is not something whose order can be measured.
    #[error("{0}")]
    Unsupported(String),
    /// The input can be read in two ways. The message names the option that settles it.
    #[error("{0}")]
    Ambiguous(String),
    /// A sample met something that only a full pass reads rightly, such as a line end in quotes.
    #[error("{0}")]
    NeedsPass(String),
    /// No column has the name or index asked for.
    #[error("there is no column \"{}\"; the columns are {}", escape(wanted), list(columns))]
    UnknownColumn {
        /// The name or index asked for.
        wanted: String,
        /// The names of the columns that there are.
        columns: Vec<String>,
    },
    /// One column is needed, there are several, and none was chosen.
    #[error("choose one column with --column; the columns are {}", list(columns))]
    SeveralColumns {
        /// The names of the columns that there are.
        columns: Vec<String>,
    },
    /// Another error, with the file that it happened in.
    #[error("{}: {error}", escape(name))]
    InFile {
        /// The file's path, or `standard input`.
        name: String,
        /// What went wrong there.
        error: Box<Error>,
    },
    /// A store or a web server did not deliver. The message holds no credentials.
    #[error("{message}")]
    Remote {
        /// The kind of failure.
        fault: RemoteFault,
        /// What happened, and what to do about it.
        message: String,
    },
    /// The input's [`Cancel`](crate::Cancel) flag was set.
    #[error("the run was cancelled")]
    Cancelled,
}

/// Why a store or a web server did not deliver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RemoteFault {
    /// There is no such object, prefix or bucket.
    NotFound,
    /// The credentials, or their absence, do not give access.
    Refused,
    /// The object was replaced or deleted while it was being read.
    Changed,
    /// The server sends whole objects only.
    IgnoresRanges,
    /// The server sent nothing for too long.
    TimedOut,
    /// More requests are needed than were allowed.
    TooManyRequests,
    /// The server cannot be reached, keeps failing, or breaks the protocol.
    Failed,
}

/// One of this crate's errors that has passed through an [`io::Read`] comes out as it went in.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

impl Error {
    /// Names the file that the error happened in, unless it names one already.
    pub(crate) fn in_file(self, name: impl std::fmt::Display) -> Self {
        match self {
            Self::InFile { .. } | Self::Cancelled => self,
            _ => Self::InFile { name: name.to_string(), error: Box::new(self) },
        }
    }

    /// For an [`io::Read`] to return. `Error::from` undoes it.
    pub(crate) fn into_io(self) -> io::Error {
        match self {
            Self::Io(error) => error,
            _ => io::Error::other(self),
        }
    }
}

pub(crate) fn shrank() -> io::Error {
    io::Error::other("the file shrank while it was being read")
}

/// Makes text safe for a terminal: control characters, and the invisible ones that reorder or hide
/// text, become escapes such as `\u{1b}`. Escaping twice changes nothing more.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        let invisible = matches!(c, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}' | '\u{feff}');
        if c.is_control() || invisible {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// Text from a file in quotes, escaped and cut after `most` characters.
pub(crate) fn quoted(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("\"{}...\"", escape(&text[..end])),
        None => format!("\"{}\"", escape(text)),
    }
}

/// Column names for a message, cut short where a file has very many or very long ones.
fn list(columns: &[String]) -> String {
    const MOST_NAMES: usize = 200;
    const MOST_CHARACTERS: usize = 100;
    let quote = |name: &String| quoted(name, MOST_CHARACTERS);
    let shown = columns.iter().take(MOST_NAMES).map(quote).collect::<Vec<_>>().join(", ");
    match columns.len().saturating_sub(MOST_NAMES) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
