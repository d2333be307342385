//! Standard output and output files, written so that nothing is left half done.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::common::error::{Error, Result, refuse};

/// Prints to standard output. A reader that has gone away, as `head` does, is no error.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Input(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line to standard error; unlike `eprintln!` it never panics.
pub(crate) fn note(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Replaces `path` with `contents` in one step, or leaves it as it was.
pub(crate) fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let written = match stage(path) {
        Ok(Some((mut staged, target))) => staged
            .write_all(contents.as_ref())
            .and_then(|()| staged.persist(target).map(drop).map_err(io::Error::from)),
        Ok(None) => fs::write(path, contents),
        Err(cause) => Err(cause),
    };
    written.map_err(|cause| unwritable(path, &cause))
}

/// Fails now if [`write_file`] would fail later, so that a long run is not wasted.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    stage(path).map(drop).map_err(|cause| unwritable(path, &cause))
}

/// As [`check_writable`], and refuses a report that would replace one of the run's `inputs`.
pub(crate) fn check_report_path<'a>(
    report: Option<&Path>,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let Some(report) = report else { return Ok(()) };
    let mut inputs = inputs.into_iter().flat_map(|input| input.canonicalize());
    if report.canonicalize().is_ok_and(|report| inputs.any(|input| input == report)) {
        refuse!("{} would overwrite an input. Choose another file", report.display());
    }
    check_writable(report)
}

fn unwritable(path: &Path, cause: &io::Error) -> Error {
    Error::file("write", path, format!("{cause}. Choose a file in a folder that you can write to"))
}

/// A temporary file beside the real target, or `None` for a device or pipe, which cannot be replaced.
fn stage(path: &Path) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
        Some(found) if !found.is_file() => return Ok(None),
        Some(found) if found.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    // Follow a symbolic link, so that the link survives.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other(format!("there is no folder {}", folder.display())));
    }
    // Opened as an ordinary file, it gets the permissions that the umask allows.
    let staged = tempfile::Builder::new()
        .prefix(".lrugen")
        .make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(found) = existing {
        staged.as_file().set_permissions(found.permissions())?;
    }
    Ok(Some((staged, target)))
}
