//! Results that are slow to make, each kept under a hash of everything that went into it.

use std::fs;
use std::path::PathBuf;

use sha2::{Digest, Sha256};

use crate::common::output;

/// This program's part of the user's cache.
pub(crate) fn folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let root = chosen.filter(|root| root.is_absolute());
    Some(root.or_else(|| Some(std::env::home_dir()?.join(".cache")))?.join("lrugen"))
}

/// A file of a checksum line, then the contents.
pub(crate) struct Entry {
    key: String,
    path: PathBuf,
}

impl Entry {
    /// The place for what `sources` make, if the user has a cache folder.
    pub fn of(kind: &str, sources: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Option<Self> {
        let key = hash(sources);
        Some(Self { path: folder()?.join(kind).join(&key), key })
    }

    /// `None` if the entry is absent, or fails its checksum.
    pub fn load(&self) -> Option<Vec<u8>> {
        let mut checksum = fs::read(&self.path).ok()?;
        let contents = checksum.split_off(memchr::memchr(b'\n', &checksum)? + 1);
        (checksum == self.checksum_line(&contents).as_bytes()).then_some(contents)
    }

    /// A cache that cannot be written costs only time, so failure is silent.
    pub fn store(&self, contents: &[u8]) {
        let _ = self.path.parent().map(fs::create_dir_all);
        let sealed = [self.checksum_line(contents).as_bytes(), contents].concat();
        let _ = output::write_file(&self.path, sealed);
    }

    /// It covers the key too, so that an entry under another's name is not believed.
    fn checksum_line(&self, contents: &[u8]) -> String {
        hash([self.key.as_bytes(), contents]) + "\n"
    }
}

fn hash(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_entry_under_its_own_name_loads() {
        let folder = tempfile::tempdir().unwrap();
        let entry =
            |key: &str| Entry { key: key.to_owned(), path: folder.path().join("kind/file") };
        assert_eq!(entry("a").load(), None);

        entry("a").store(b"two\nlines\0");
        assert_eq!(entry("a").load().unwrap(), b"two\nlines\0");
        assert_eq!(entry("b").load(), None);

        let whole = fs::read(entry("a").path).unwrap();
        for length in 0..whole.len() {
            fs::write(entry("a").path, &whole[..length]).unwrap();
            assert_eq!(entry("a").load(), None);
        }
    }
}
