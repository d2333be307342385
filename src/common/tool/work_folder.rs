//! The folder that a tool runs in.
//!
//! Inputs are copied in under fixed, plain names. So no user's path reaches a script,
//! and a tool that sees only its own folder still works.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::interrupt::live;
use crate::common::error::{Error, Result};

pub(crate) struct WorkFolder {
    path: PathBuf,
    temporary: Option<TempDir>,
}

impl WorkFolder {
    /// A folder in the system's place for temporary files, removed when dropped.
    pub fn temporary() -> Result<Self> {
        Self::temporary_in(&std::env::temp_dir())
    }

    /// A folder under `parent`, removed when dropped.
    pub fn temporary_in(parent: &Path) -> Result<Self> {
        let mut live = live();
        let folder = std::path::absolute(parent)
            .and_then(|parent| tempfile::Builder::new().prefix("lrugen-").tempdir_in(parent))
            .map_err(|cause| Error::file("make a work folder in", parent, cause))?;
        live.folders.insert(folder.path().to_owned());
        Ok(Self { path: folder.path().to_owned(), temporary: Some(folder) })
    }

    /// A folder that stays, for the user to look into.
    pub fn kept(path: &Path) -> Result<Self> {
        let made = fs::create_dir_all(path).and_then(|()| std::path::absolute(path));
        let path = made.map_err(|cause| Error::file("make the folder", path, cause))?;
        Ok(Self { path, temporary: None })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        let path = self.path.join(name);
        fs::write(&path, contents).map_err(|cause| Error::file("write", &path, cause))
    }

    /// Reads a text file that a tool should have left here.
    pub fn read(&self, name: &str) -> Result<String> {
        let bytes = fs::read(self.path.join(name))
            .map_err(|cause| Error::Tool(format!("the tool left no readable {name}: {cause}")))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

impl Drop for WorkFolder {
    fn drop(&mut self) {
        if self.temporary.take().is_some() {
            live().folders.remove(&self.path);
        }
    }
}
