//! Ranged reads of a file on this machine.

use super::ranged::{Access, Pending, Ranged};
use crate::Result;
use bytes::Bytes;
use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, LazyLock, mpsc};

/// Where the kernel takes no advice, reads overlap on this many threads: enough to fill an SSD's
/// queue, and few beside the 256 open files that macOS allows.
const READING_THREADS: usize = 16;

/// An open regular file.
pub(crate) struct LocalFile {
    file: File,
    path: Arc<Path>,
    len: u64,
}

impl LocalFile {
    pub(crate) fn open(path: &Path, access: Access) -> io::Result<Self> {
        let file = File::open(path)?;
        if access == Access::Scattered {
            advice::stop_read_ahead(&file);
        }
        Ok(Self { len: file.metadata()?.len(), file, path: path.into() })
    }

    /// Reads on another thread, which opens the file itself so that a queued read holds no handle.
    fn start_on_thread(&self, range: Range<u64>) -> Option<Pending> {
        static THREADS: LazyLock<Option<rayon::ThreadPool>> = LazyLock::new(|| {
            rayon::ThreadPoolBuilder::new().num_threads(READING_THREADS).build().ok()
        });
        let (path, (sender, receiver)) = (self.path.clone(), mpsc::channel());
        THREADS.as_ref()?.spawn(move || {
            let read = File::open(path).and_then(|file| read_range(&file, range, Bytes::new()));
            // Nobody listens to an abandoned read.
            let _ = sender.send(read);
        });
        Some(Box::new(move || Ok(receiver.recv().map_err(io::Error::other)??)))
    }
}

impl Ranged for LocalFile {
    fn len(&self) -> u64 {
        self.len
    }

    fn read(&self, range: Range<u64>, spare: Bytes) -> Result<Bytes> {
        Ok(read_range(&self.file, range, spare)?)
    }

    fn start(&self, range: Range<u64>) -> Option<Pending> {
        if advice::fetch_ahead(&self.file, &range) { None } else { self.start_on_thread(range) }
    }
}

fn read_range(file: &File, range: Range<u64>, spare: Bytes) -> io::Result<Bytes> {
    let mut buffer = spare.try_into_mut().unwrap_or_default();
    buffer.resize((range.end - range.start) as usize, 0);
    match read_at(file, &mut buffer, range.start) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Err(crate::error::shrank()),
        read => read.map(|()| buffer.freeze()),
    }
}

#[cfg(unix)]
fn read_at(file: &File, buffer: &mut [u8], position: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, position)
}

#[cfg(not(unix))]
fn read_at(mut file: &File, buffer: &mut [u8], position: u64) -> io::Result<()> {
    io::Seek::seek(&mut file, io::SeekFrom::Start(position))?;
    io::Read::read_exact(&mut file, buffer)
}

/// Advice only changes the speed, so a file system that refuses it is no error.
#[cfg(target_os = "linux")]
mod advice {
    use rustix::fs::{Advice, fadvise};
    use std::fs::File;
    use std::ops::Range;

    /// One call fetches no more than the device's read-ahead window, which is 128 KiB by default.
    const STEP: u64 = 128 << 10;

    pub(super) fn stop_read_ahead(file: &File) {
        let _ = fadvise(file, 0, None, Advice::Random);
    }

    /// Returns whether the kernel took the advice.
    pub(super) fn fetch_ahead(file: &File, bytes: &Range<u64>) -> bool {
        bytes.clone().step_by(STEP as usize).all(|start| {
            let len = std::num::NonZero::new(STEP.min(bytes.end - start));
            fadvise(file, start, len, Advice::WillNeed).is_ok()
        })
    }
}

#[cfg(not(target_os = "linux"))]
mod advice {
    pub(super) fn stop_read_ahead(_: &std::fs::File) {}

    pub(super) fn fetch_ahead(_: &std::fs::File, _: &std::ops::Range<u64>) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_on_threads_give_the_bytes_or_say_that_the_file_shrank() {
        let copy = tempfile::NamedTempFile::new().unwrap();
        let bytes: Vec<u8> = (0..100_000u32).map(|index| (index % 251) as u8).collect();
        std::fs::write(&copy, &bytes).unwrap();
        let file = LocalFile::open(copy.path(), Access::Scattered).unwrap();
        let start = |from: u64| (from as usize, file.start_on_thread(from..from + 700).unwrap());
        for (from, wait) in (0..99_000).step_by(1000).map(start).collect::<Vec<_>>() {
            assert_eq!(wait().unwrap(), bytes[from..from + 700]);
        }
        copy.as_file().set_len(10).unwrap();
        assert!(start(0).1().unwrap_err().to_string().contains("shrank"));
    }
}
