//! Finds the input that an output would overwrite, under whichever path, link or hard link.

use std::path::{Path, PathBuf};

use crate::cli::folders;

/// The input that is the same file as `output`, or as standard output if that is `None`.
pub fn overwritten(output: Option<&Path>, inputs: &[PathBuf]) -> Option<PathBuf> {
    let written = output.map_or_else(identity::of_stdout, identity::of)?;
    let is_written = |path: &PathBuf| {
        let read = if path == Path::new("-") { identity::of_stdin() } else { identity::of(path) };
        read.as_ref() == Some(&written)
    };
    inputs.iter().find_map(|input| {
        if !folders::is_folder(input) {
            return is_written(input).then(|| input.clone());
        }
        // An earlier result in a folder of data is not read, and so may be replaced.
        folders::files_in(input)
            .ok()?
            .into_iter()
            .find(|file| is_written(file) && folders::why_not_data(file).is_none())
    })
}

/// What tells one regular file from another: its device and its inode. A terminal or a pipe has none.
#[cfg(unix)]
mod identity {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    fn of_metadata(found: io::Result<Metadata>) -> Option<(u64, u64)> {
        found.ok().filter(Metadata::is_file).map(|found| (found.dev(), found.ino()))
    }

    fn of_stream(stream: impl AsFd) -> Option<(u64, u64)> {
        of_metadata(File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata())
    }

    pub fn of(path: &Path) -> Option<(u64, u64)> {
        of_metadata(path.metadata())
    }

    pub fn of_stdin() -> Option<(u64, u64)> {
        of_stream(io::stdin())
    }

    pub fn of_stdout() -> Option<(u64, u64)> {
        of_stream(io::stdout())
    }
}

/// Without inodes the real path must do. Replacing one hard link leaves the others as they were.
#[cfg(not(unix))]
mod identity {
    use std::path::{Path, PathBuf};

    pub fn of(path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok()
    }

    pub fn of_stdin() -> Option<PathBuf> {
        None
    }

    pub use of_stdin as of_stdout;
}
