//! A file that is written beside its place and then renamed, so that it is never seen half written.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// It is removed if it is dropped unfinished, or if a signal ends the process.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    /// Follows a link, and takes over the permissions of the file that it will replace.
    pub fn of(path: &Path) -> io::Result<Self> {
        if path.is_dir() {
            return Err(io::Error::other("it is a folder, and the output needs the name of a file"));
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder =
            target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let file = tempfile::Builder::new().make_in(folder, |draft| {
            #[cfg(unix)]
            signals::remove_on_signal(draft);
            File::create_new(draft)
        })?;
        if let Ok(old) = target.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self { file, target })
    }

    pub fn file(&mut self) -> &mut File {
        self.file.as_file_mut()
    }

    /// Puts it in its place.
    pub fn finish(self) -> io::Result<()> {
        self.file.persist(self.target).map(drop).map_err(|failure| failure.error)
    }
}

#[cfg(unix)]
mod signals {
    use std::ffi::{CString, c_char, c_int};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::sync::Once;
    use std::sync::atomic::{AtomicPtr, Ordering};

    use libc::{SIG_DFL, SIGABRT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, raise, sighandler_t, signal, unlink};

    const ENDINGS: [c_int; 5] = [SIGHUP, SIGINT, SIGQUIT, SIGABRT, SIGTERM];

    /// The latest draft's path. It is never freed, since a handler may be reading it.
    static DRAFT: AtomicPtr<c_char> = AtomicPtr::new(std::ptr::null_mut());

    pub fn remove_on_signal(draft: &Path) {
        static HANDLERS: Once = Once::new();
        let Ok(path) = CString::new(draft.as_os_str().as_bytes()) else { return };
        DRAFT.store(path.into_raw(), Ordering::SeqCst);
        HANDLERS.call_once(|| {
            for number in ENDINGS {
                // SAFETY: each handler is either ours, which has the right signature, or the one that was there.
                unsafe {
                    let previous = signal(number, remove_and_end as extern "C" fn(c_int) as sighandler_t);
                    // A signal that is ignored, as under `nohup`, stays so.
                    if previous != SIG_DFL {
                        signal(number, previous);
                    }
                }
            }
        });
    }

    /// The process still ends by the signal, which tells a shell to stop its loop.
    extern "C" fn remove_and_end(number: c_int) {
        // SAFETY: all three calls are async-signal-safe, and `DRAFT` was set before this handler was.
        unsafe {
            unlink(DRAFT.load(Ordering::SeqCst));
            signal(number, SIG_DFL);
            raise(number);
        }
    }
}
