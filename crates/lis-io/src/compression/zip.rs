//! The only file of a zip archive, read from the front so that the archive may be a pipe.
//!
//! An archive is a run of members, each a local header and its data, and then a directory of them.
//! Folders and the attributes that macOS adds do not count as files.

use crate::escape;
use flate2::{Crc, Decompress, FlushDecompress, Status};
use std::io::{self, BufRead, ErrorKind, Read};

const MEMBER: [u8; 4] = *b"PK\x03\x04";
const DESCRIPTOR: [u8; 4] = *b"PK\x07\x08";
/// What may follow the last member: the directory, or the end of an empty one.
const DIRECTORY: [[u8; 4]; 2] = [*b"PK\x01\x02", *b"PK\x05\x06"];
/// Bits of a member's flags.
const ENCRYPTED: u16 = 1;
const SIZES_FOLLOW_DATA: u16 = 8;
/// Methods of compression.
const STORED: u16 = 0;
const DEFLATED: u16 = 8;
/// The tag of the extra field that holds 64-bit sizes.
const ZIP64: u16 = 1;

pub(super) struct OnlyFile<R> {
    archive: R,
    /// `None` once the file has been read.
    member: Option<Member>,
}

impl<R: BufRead> OnlyFile<R> {
    pub(super) fn open(mut archive: R) -> io::Result<Self> {
        let member = next_file(&mut archive)?;
        let member = member.ok_or_else(|| refuse("the zip archive holds no file".into()))?;
        let name = member.name.as_str();
        if name.ends_with(".npy") {
            let why = "this is a zip archive of NumPy arrays (.npz); unpack it, and name one";
            return Err(refuse(why.into()));
        }
        let office = ["[Content_Types].xml", "_rels/", "docProps/", "xl/", "mimetype"];
        if office.iter().any(|start| name.starts_with(start)) {
            let why = "this is a zip archive that holds a workbook, such as .xlsx; save it as CSV";
            return Err(refuse(why.into()));
        }
        Ok(Self { archive, member: Some(member) })
    }
}

impl<R: BufRead> Read for OnlyFile<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let Some(member) = self.member.as_mut().filter(|_| !out.is_empty()) else { return Ok(0) };
        let count = member.read(&mut self.archive, out)?;
        if count == 0 {
            if let Some(second) = next_file(&mut self.archive)? {
                return Err(refuse(escape(&format!(
                    "the zip archive holds several files, such as \"{}\" and \"{}\"; unpack it",
                    member.name, second.name
                ))));
            }
            self.member = None;
        }
        Ok(count)
    }
}

/// Reads up to the data of the next member that is a file.
fn next_file(archive: &mut impl BufRead) -> io::Result<Option<Member>> {
    loop {
        match take(archive)? {
            MEMBER => {}
            mark if DIRECTORY.contains(&mark) => return Ok(None),
            _ => return Err(damaged("a member's header is missing")),
        }
        let mut member = Member::start(archive)?;
        let name = &member.name;
        if !(name.ends_with('/') || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store")) {
            return Ok(Some(member));
        }
        while member.read(archive, &mut [0; 4096])? > 0 {}
    }
}

struct Member {
    name: String,
    /// `None` if the data is stored as it is.
    inflater: Option<Decompress>,
    /// For stored data, the bytes still to come.
    left: u64,
    ended: bool,
    /// The checksum in the header, or `None` if a descriptor after the data has it.
    stated_crc: Option<u32>,
    crc: Crc,
    has_64_bit_sizes: bool,
}

impl Member {
    /// Reads a local header, from after its signature.
    fn start(archive: &mut impl BufRead) -> io::Result<Self> {
        let header: [u8; 26] = take(archive)?;
        let short = |at: usize| u16::from_le_bytes([header[at], header[at + 1]]);
        let long = |at: usize| u32::from(short(at)) | u32::from(short(at + 2)) << 16;
        let (flags, method, crc, size) = (short(2), short(4), long(10), long(18));
        let (mut name, mut extra) = (vec![0; short(22).into()], vec![0; short(24).into()]);
        archive.read_exact(&mut name)?;
        archive.read_exact(&mut extra)?;
        let name = String::from_utf8_lossy(&name).into_owned();
        let wide_size = zip64_size(&extra);
        let left = wide_size.filter(|_| size == u32::MAX).unwrap_or(size.into());
        let has_descriptor = flags & SIZES_FOLLOW_DATA != 0;
        let inflater = match method {
            _ if flags & ENCRYPTED != 0 => {
                return Err(refuse("the zip archive is encrypted; unpack it".into()));
            }
            DEFLATED => Some(Decompress::new(false)),
            STORED if !has_descriptor || left > 0 || name.ends_with('/') => None,
            STORED => {
                let why = "the zip archive gives its file's size only at the end; unpack it";
                return Err(refuse(why.into()));
            }
            _ => {
                let why = format!("the zip archive uses method {method}, not Deflate; unpack it");
                return Err(refuse(why));
            }
        };
        Ok(Self {
            name,
            inflater,
            left,
            ended: false,
            stated_crc: (!has_descriptor).then_some(crc),
            crc: Crc::new(),
            has_64_bit_sizes: wide_size.is_some(),
        })
    }

    /// The next bytes of the file. At its end, checks them all and returns 0.
    fn read(&mut self, archive: &mut impl BufRead, out: &mut [u8]) -> io::Result<usize> {
        while !self.ended {
            let input = archive.fill_buf()?;
            let (used, count) = if let Some(inflater) = &mut self.inflater {
                let before = (inflater.total_in(), inflater.total_out());
                let status = inflater.decompress(input, out, FlushDecompress::None)?;
                self.ended = status == Status::StreamEnd;
                let used = inflater.total_in() - before.0;
                (used as usize, (inflater.total_out() - before.1) as usize)
            } else {
                let count = self.left.min(input.len().min(out.len()) as u64) as usize;
                out[..count].copy_from_slice(&input[..count]);
                self.left -= count as u64;
                self.ended = self.left == 0;
                (count, count)
            };
            archive.consume(used);
            self.crc.update(&out[..count]);
            if count > 0 {
                return Ok(count);
            } else if used == 0 && !self.ended {
                return Err(ErrorKind::UnexpectedEof.into());
            }
        }
        let stated = self.stated_crc.map_or_else(|| self.read_descriptor(archive), Ok)?;
        if stated == self.crc.sum() { Ok(0) } else { Err(damaged("the checksum is wrong")) }
    }

    /// The checksum in the record after the data, which may start with a signature.
    fn read_descriptor(&self, archive: &mut impl BufRead) -> io::Result<u32> {
        let first = take(archive)?;
        let crc = if first == DESCRIPTOR { take(archive)? } else { first };
        let is_large = self.inflater.as_ref().is_some_and(|i| i.total_out() >= u32::MAX.into());
        let sizes = if self.has_64_bit_sizes || is_large { 16 } else { 8 };
        archive.read_exact(&mut [0; 16][..sizes])?;
        Ok(u32::from_le_bytes(crc))
    }
}

/// The size of the file, if the extra fields of its header give one in 64 bits.
fn zip64_size(mut extra: &[u8]) -> Option<u64> {
    while let [a, b, c, d, rest @ ..] = extra {
        if u16::from_le_bytes([*a, *b]) == ZIP64 {
            return rest.first_chunk().copied().map(u64::from_le_bytes);
        }
        extra = rest.get(u16::from_le_bytes([*c, *d]).into()..)?;
    }
    None
}

fn take<const N: usize>(archive: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    archive.read_exact(&mut bytes).map(|()| bytes)
}

fn refuse(why: String) -> io::Error {
    io::Error::new(ErrorKind::Unsupported, why)
}

fn damaged(why: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, why)
}
