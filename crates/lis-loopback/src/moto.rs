//! The S3 server of the Python package `moto`.

use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// `moto` with one bucket, `lake`. It stops when dropped.
pub struct Moto {
    child: Child,
    endpoint: String,
}

impl Moto {
    /// Serves the files under `folder`, with the Python that the variable `LIS_PYTHON` names. Without
    /// that variable it says that the test is skipped, and returns `None`.
    ///
    /// # Errors
    /// The server does not start, or `CI` is set and `LIS_PYTHON` is not.
    pub fn start(folder: &Path) -> io::Result<Option<Self>> {
        let Some(python) = std::env::var_os("LIS_PYTHON") else {
            let why = "LIS_PYTHON does not name a Python that has moto";
            if std::env::var_os("CI").is_some() {
                return Err(io::Error::other(why));
            }
            // The test harness hides what `eprintln!` prints, and not this.
            io::Write::write_all(&mut io::stderr(), format!("skipped: {why}\n").as_bytes())?;
            return Ok(None);
        };
        let mut command = Command::new(python);
        command.args(["-c", include_str!("moto_server.py")]).arg(folder);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = child.stdout.take().map(BufReader::new);
        let mut moto = Self { child, endpoint: String::new() };
        let endpoint = output.and_then(|output| output.lines().next()).transpose()?;
        moto.endpoint = endpoint.ok_or_else(|| io::Error::other("moto did not start"))?;
        Ok(Some(moto))
    }

    /// Such as `http://127.0.0.1:40123`.
    pub fn endpoint(&self) -> &str {
        &self.endpoint
    }
}

impl Drop for Moto {
    fn drop(&mut self) {
        // Waiting closes its standard input, and at that it ends.
        let _ = self.child.wait();
    }
}
