//! Virtual environments under `target/`, and `liskit` put into one without a build of its own.

use crate::workspace;
use anyhow::{Context, Result};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The package's folder in the checkout.
pub(crate) fn package() -> PathBuf {
    workspace::root().join("crates/lis-python")
}

pub(crate) struct Environment {
    folder: PathBuf,
}

impl Environment {
    /// Makes `target/NAME` with the interpreter that `PYTHON` names, or else `python3`, and installs
    /// the `requirements`, one to a line. One that has them already is kept.
    ///
    /// It fails if there is no Python, or the packages cannot be installed.
    pub(crate) fn prepare(name: &str, requirements: &str) -> Result<Self> {
        let environment = Self { folder: workspace::target().join(name) };
        let installed = environment.folder.join("requirements.txt");
        if environment.interpreter().exists()
            && fs::read_to_string(&installed).is_ok_and(|those| those == requirements)
        {
            return Ok(environment);
        }
        let python = std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into());
        let create = ["-m", "venv", "--clear"];
        workspace::output(Command::new(python).args(create).arg(&environment.folder))
            .context("Python 3.10 or later is needed, with its venv module")?;
        eprintln!("Installing Python packages in {}", environment.folder.display());
        let wanted = environment.folder.join("wanted.txt");
        fs::write(&wanted, requirements)?;
        // Most of what is installed is never imported, so compiling all of it would be a waste.
        let install = ["-m", "pip", "install", "--quiet", "--no-compile", "--requirement"];
        workspace::output(environment.python().args(install).arg(&wanted))?;
        fs::rename(wanted, installed)?;
        Ok(environment)
    }

    pub(crate) fn interpreter(&self) -> PathBuf {
        self.folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" })
    }

    /// Its Python, to run in the package's folder.
    pub(crate) fn python(&self) -> Command {
        let mut command = Command::new(self.interpreter());
        command.current_dir(package()).env_remove("PYTHONPATH");
        command
    }

    /// Copies in the package, with the extension that cargo has built in the folder `profile`.
    /// maturin would build the crate alone, with other features, and so most of the workspace again.
    pub(crate) fn add_liskit(&self, profile: &str) -> Result<()> {
        let ask = "import sysconfig; print(sysconfig.get_path('platlib'))";
        let to = Path::new(&workspace::output(self.python().args(["-c", ask]))?).join("liskit");
        if to.exists() {
            fs::remove_dir_all(&to)?;
        }
        copy_folder(&package().join("python/liskit"), &to)?;
        let built = workspace::target()
            .join(profile)
            .join(format!("{DLL_PREFIX}liskit_native{DLL_SUFFIX}"));
        let name = if cfg!(windows) { "_native.pyd" } else { "_native.abi3.so" };
        fs::copy(&built, to.join(name)).with_context(|| built.display().to_string())?;
        Ok(())
    }
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            copy_folder(&from, &to)?;
        } else {
            fs::copy(from, to)?;
        }
    }
    Ok(())
}
