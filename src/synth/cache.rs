//! Measurements on disk, each under a hash of everything that went into it.

use std::path::PathBuf;

use sha2::{Digest, Sha256};

use super::Measurement;
use super::job::Files;
use crate::output;

/// Raise it when the same tool output would be read as a different measurement.
const FORMAT: &str = "1";

/// This program's part of the user's cache.
pub(super) fn folder() -> Option<PathBuf> {
    let from = |variable| std::env::var_os(variable).map(PathBuf::from);
    let root = from("XDG_CACHE_HOME").filter(|folder| folder.is_absolute());
    let root = root.or_else(|| Some(from("HOME")?.join(".cache")))?;
    Some(root.join("lrugen"))
}

pub(super) struct Entry {
    key: String,
    path: PathBuf,
}

impl Entry {
    /// The place for the result of these tools on these files, if the user has a cache folder.
    pub fn of(files: &Files, tool_versions: &[String]) -> Option<Self> {
        let key = hash(
            [FORMAT, env!("CARGO_PKG_VERSION")]
                .into_iter()
                .chain(tool_versions.iter().map(String::as_str))
                .chain(files.iter().flat_map(|(name, text)| [*name, text.as_ref()])),
        );
        Some(Self { path: folder()?.join("synth").join(&key), key })
    }

    /// `None` if the entry is absent, or fails its checksum.
    pub fn load(&self) -> Option<Measurement> {
        let text = std::fs::read_to_string(&self.path).ok()?;
        let (checksum, json) = text.split_once('\n')?;
        serde_json::from_str(json).ok().filter(|_| checksum == hash([&self.key, json]))
    }

    /// A cache that cannot be written costs only time, so failure is silent.
    pub fn store(&self, measurement: &Measurement) {
        if let (Ok(json), Some(folder)) = (serde_json::to_string(measurement), self.path.parent()) {
            let _ = std::fs::create_dir_all(folder);
            let _ =
                output::write_file(&self.path, format!("{}\n{json}", hash([&*self.key, &json])));
        }
    }
}

fn hash<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
