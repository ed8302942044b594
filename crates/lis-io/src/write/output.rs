//! Files that are written whole or not at all.

use crate::{Error, Result};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A file that appears under its name only once [`finish`](Self::finish) has succeeded. Until then
/// an older file of that name stays as it is.
///
/// `-` stands for standard output. That, devices and named pipes are written to directly.
pub struct Output {
    name: PathBuf,
    writer: BufWriter<Box<dyn Write + Send>>,
    draft: Option<Draft>,
}

/// The file being written, in the folder of its `target`.
struct Draft {
    file: File,
    /// Linux can leave it without a name, so that not even a killed process leaves it behind.
    name: Option<TempPath>,
    target: PathBuf,
}

impl Output {
    /// Starts the file.
    ///
    /// # Errors
    /// The folder does not exist or cannot be written to, or the path is a URL.
    pub fn create(path: &Path) -> Result<Self> {
        if crate::is_url(path) {
            let why = "output goes to files on this machine, not to URLs";
            return Err(Error::Unsupported(why.into()).in_file(crate::printable(path)));
        }
        let open = || -> io::Result<(Box<dyn Write + Send>, _)> {
            if Self::is_stdout(path) {
                Ok((Box::new(io::stdout()), None))
            } else if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
                Ok((Box::new(File::options().write(true).open(path)?), None))
            } else {
                let draft = Draft::new(behind_links(path)?)?;
                Ok((Box::new(draft.file.try_clone()?), Some(draft)))
            }
        };
        let (writer, draft) = open().map_err(|error| Error::from(error).in_file(path.display()))?;
        Ok(Self { name: path.to_owned(), writer: BufWriter::with_capacity(1 << 16, writer), draft })
    }

    /// Whether `path` stands for standard output: `-` or `/dev/stdout`.
    pub fn is_stdout(path: &Path) -> bool {
        path.as_os_str() == "-" || path == Path::new("/dev/stdout")
    }

    /// Puts the file in place, once its bytes are on the disk.
    ///
    /// # Errors
    /// The last bytes cannot be written or the file cannot be renamed.
    pub fn finish(mut self) -> Result<()> {
        let done = self.writer.flush().and_then(|()| self.draft.map_or(Ok(()), Draft::publish));
        done.map_err(|error| Error::from(error).in_file(self.name.display()))
    }

    /// The bytes left on the file's disk, where that is known.
    pub(super) fn free_space(&self) -> Option<u64> {
        #[cfg(unix)]
        if let Some(Ok(disk)) = self.draft.as_ref().map(|draft| rustix::fs::fstatvfs(&draft.file)) {
            return (disk.f_blocks > 0).then(|| disk.f_bavail.saturating_mul(disk.f_frsize));
        }
        None
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Draft {
    fn new(target: PathBuf) -> io::Result<Self> {
        let (file, name) = match nameless::create(folder(&target)) {
            Ok(file) => (file, None),
            Err(_) => {
                let (file, name) = hidden(&target, |path| File::create_new(path))?;
                (file, Some(name))
            }
        };
        if let Ok(older) = target.metadata() {
            if older.permissions().readonly() {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            file.set_permissions(older.permissions())?;
        }
        Ok(Self { file, name, target })
    }

    fn publish(self) -> io::Result<()> {
        // Otherwise a power cut could leave the new name on an empty file.
        self.file.sync_all()?;
        let name = match self.name {
            Some(name) => name,
            None => hidden(&self.target, |path| nameless::link(&self.file, path))?.1,
        };
        name.persist(&self.target)?;
        // This makes the new name last. Not every system can sync a folder, and the file is whole.
        let _ = File::open(folder(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

/// The absolute path that `path` leads to, whether or not a file is there yet. A link stays a link,
/// and that file is the one written.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = folder(&path).join(target);
    }
    Err(io::Error::other("the links here go round in a circle"))
}

fn folder(target: &Path) -> &Path {
    target.parent().unwrap_or(target)
}

/// Has `make` create a file with a fresh hidden name beside `target`.
fn hidden<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    Ok(tempfile::Builder::new().prefix(".lis").make_in(folder(target), make)?.into_parts())
}

#[cfg(target_os = "linux")]
mod nameless {
    use super::{File, Path, io};
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::os::fd::AsRawFd;

    /// Where a file without a name can be reached, to give it one.
    const OPEN_FILES: &str = "/proc/self/fd";

    pub(super) fn create(folder: &Path) -> io::Result<File> {
        Path::new(OPEN_FILES).metadata()?;
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        Ok(rustix::fs::open(folder, flags, Mode::from(0o666))?.into())
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        let open = format!("{OPEN_FILES}/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, open, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub(super) fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
