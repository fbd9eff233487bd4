//! Reads the files named on the command line.

use std::cell::OnceCell;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::folders::{self, unreadable};
use super::{Failure, console};
use crate::data::Content;
use crate::error::{Error, Message};
use crate::formats::{
    self, DecimalMark, File, FileStream, Loaded, MatrixKind, ReadOptions, Role, Separator, TableOptions,
    limits,
};

/// The heading, in the help, of the flags for tables.
const TABLES: &str = "Tables that are not read as meant (put FILE= before a value to apply it to one file)";

/// The files of a command, and how to read them.
#[derive(Args)]
pub struct Input {
    /// Files that belong together, in any order, or their folder; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The role of each column, with commas between: source, target, weight, delay, time, id, label,
    /// latitude, longitude, x, y, layer, value, attribute or skip
    #[arg(long, value_name = "ROLES", value_parser = scoped(roles), help_heading = TABLES)]
    columns: Vec<Scoped<Vec<Role>>>,
    /// Whether the first row names the columns
    #[arg(long, value_name = "yes|no", value_parser = scoped(yes_or_no), help_heading = TABLES)]
    header: Vec<Scoped<bool>>,
    /// What stands between cells
    #[arg(long, value_name = "comma|semicolon|tab|bar|space", value_parser = scoped(named::<Separator>), help_heading = TABLES)]
    separator: Vec<Scoped<Separator>>,
    /// What stands before the fraction of a number
    #[arg(long, value_name = "point|comma", value_parser = scoped(named::<DecimalMark>), help_heading = TABLES)]
    decimal: Vec<Scoped<DecimalMark>>,
    /// Read a matrix of this kind
    #[arg(long, value_name = "adjacency|distances|delays", value_parser = scoped(named::<MatrixKind>), help_heading = TABLES)]
    matrix: Vec<Scoped<MatrixKind>>,
    /// Do not place names that lack coordinates, nor label bare ids with their nearest city
    #[arg(long)]
    no_gazetteer: bool,
    /// `files`, with each folder replaced by what is in it.
    #[arg(skip)]
    paths: OnceCell<Vec<PathBuf>>,
    /// The files once read, since standard input cannot be read again.
    #[arg(skip)]
    read: OnceCell<Vec<File>>,
}

/// A flag's value, for one table or for all.
#[derive(Clone)]
struct Scoped<T> {
    table: Option<String>,
    value: T,
}

fn scoped<T>(parse: fn(&str) -> Result<T, String>) -> impl Fn(&str) -> Result<Scoped<T>, String> + Clone {
    move |text| {
        let (table, value) =
            text.rsplit_once('=').map_or((None, text), |(table, value)| (Some(table), value));
        Ok(Scoped { table: table.map(str::to_owned), value: parse(value)? })
    }
}

fn named<T: ValueEnum>(text: &str) -> Result<T, String> {
    T::from_str(text.trim(), true).map_err(|_| {
        let known = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<String> = known.map(|value| value.get_name().to_owned()).collect();
        format!("{text:?} is not one of {}", names.join(", "))
    })
}

fn roles(text: &str) -> Result<Vec<Role>, String> {
    text.split(',').map(named).collect()
}

pub(super) fn yes_or_no(text: &str) -> Result<bool, String> {
    ["no", "yes"]
        .iter()
        .position(|word| text.eq_ignore_ascii_case(word))
        .map(|at| at == 1)
        .ok_or("say yes or no".into())
}

impl Input {
    fn paths(&self) -> Result<&[PathBuf], Failure> {
        if let Some(paths) = self.paths.get() {
            return Ok(paths);
        }
        let paths = folders::expanded(&self.files)?;
        Ok(self.paths.get_or_init(|| paths))
    }

    /// The files' names and bytes.
    pub(super) fn files(&self) -> Result<&[File], Failure> {
        if let Some(files) = self.read.get() {
            return Ok(files);
        }
        let (mut files, mut size) = (Vec::new(), 0);
        for path in self.paths()? {
            let name = path.display().to_string();
            let bytes = read(path, size).map_err(|error| error.in_file(&name))?;
            size += bytes.len();
            files.push(File { name, bytes });
        }
        Ok(self.read.get_or_init(|| files))
    }

    /// The files, of which those of results are left to be read as they come. They cannot be read again.
    pub(super) fn streamed(&self) -> Result<(Vec<File>, Vec<FileStream<'static>>), Failure> {
        let (mut files, mut streams, mut size) = (Vec::new(), Vec::new(), 0);
        for path in self.paths()? {
            let name = path.display().to_string();
            let (head, rest, length) = open(path).map_err(|error| error.in_file(&name))?;
            // A single file that fits is held, since a table may be read a second time as a series.
            let may_not_fit = self.paths()?.len() > 1 || length > limits::BYTES.max;
            if formats::is_packed(&head) && may_not_fit || formats::is_streamed(&head) {
                // Opened again when its turn comes, since a process may hold only so many files at once.
                let rest = if length > 0 { reopened(path.clone(), head.len()) } else { rest };
                streams.push(FileStream { name, head, rest });
                continue;
            }
            let bytes = read_on(head, rest, length, size).map_err(|error| error.in_file(&name))?;
            size += bytes.len();
            files.push(File { name, bytes });
        }
        Ok((files, streams))
    }

    /// Reads whatever the files hold, as they come, and prints the warnings.
    pub(super) fn inspect(&self) -> Result<Loaded<Content>, Failure> {
        let (options, (files, streams)) = (self.options()?, self.streamed()?);
        let loaded = formats::open(&files, streams, &options).map_err(|error| self.with_flag(error))?;
        self.warn(&loaded.warnings);
        Ok(loaded)
    }

    /// Reads the files as what can be laid out, and prints the warnings.
    pub(super) fn load(&self) -> Result<Loaded, Failure> {
        self.load_as(Loaded::graph, ReadOptions { wants_graph: true, ..self.options()? })
    }

    /// Reads the files as what a manifold is made from, and prints the warnings.
    pub(super) fn load_delays(&self) -> Result<Loaded, Failure> {
        self.load_as(Loaded::delays, self.options()?)
    }

    fn load_as(
        &self,
        suited: fn(Loaded<Content>) -> crate::error::Result<Loaded>,
        options: ReadOptions,
    ) -> Result<Loaded, Failure> {
        let loaded = formats::open(self.files()?, Vec::new(), &options).and_then(suited);
        let loaded = loaded.map_err(|error| self.with_flag(self.blame(error)))?;
        self.warn(&loaded.warnings);
        Ok(loaded)
    }

    pub(super) fn warn(&self, warnings: &[Message]) {
        warnings.iter().for_each(|warning| console::warn(self.with_flag(warning.clone())));
    }

    /// Names these files in an error of the analysis, which knows only their content.
    pub fn blame(&self, error: Error) -> Error {
        error.in_files(&self.names())
    }

    fn names(&self) -> Vec<String> {
        self.paths.get().unwrap_or(&self.files).iter().map(|path| path.display().to_string()).collect()
    }

    /// Adds to a message the flag that would settle it.
    pub fn with_flag(&self, mut message: Message) -> Message {
        if let Some(flag) = message.flag.take() {
            let scope = message.file.as_ref().filter(|&file| self.names() != [file.clone()]);
            let flag = scope.map_or(flag.clone(), |file| flag.replacen(' ', &format!(" {file}="), 1));
            message.cause += &format!("; to say how to read it, use a flag such as {flag}");
        }
        message
    }

    pub(super) fn options(&self) -> Result<ReadOptions, Failure> {
        let mut options = ReadOptions { skips_gazetteer: self.no_gazetteer, ..ReadOptions::default() };
        // A flag may name a file in a folder.
        self.paths()?;
        self.apply(&self.columns, &mut options, |table, roles| table.columns = roles)?;
        self.apply(&self.header, &mut options, |table, header| table.header = Some(header))?;
        self.apply(&self.separator, &mut options, |table, separator| table.separator = Some(separator))?;
        self.apply(&self.decimal, &mut options, |table, mark| table.decimal = Some(mark))?;
        self.apply(&self.matrix, &mut options, |table, kind| table.matrix = Some(kind))?;
        Ok(options)
    }

    /// `FILE=` is a file or a folder as it was given, or its last components, with `[Sheet]` after it for one sheet,
    /// or `/PATH` for one member of an archive.
    fn apply<T: Clone>(
        &self,
        flags: &[Scoped<T>],
        options: &mut ReadOptions,
        set: fn(&mut TableOptions, T),
    ) -> Result<(), Failure> {
        let (own, common): (Vec<_>, Vec<_>) = flags.iter().partition(|flag| flag.table.is_some());
        for Scoped { table, value } in common.into_iter().chain(own) {
            let named = |file: String| {
                let is_named = |table: &str| Path::new(&file).ancestors().any(|path| path.ends_with(table));
                let Some(table) = table.as_deref().filter(|table| !is_named(table)) else {
                    return Some(file);
                };
                let mut splits = table.rmatch_indices(['[', '/']).map(|(at, _)| table.split_at(at));
                let (_, inner) =
                    splits.find(|(outer, _)| !outer.is_empty() && Path::new(&file).ends_with(outer))?;
                Some(file + inner)
            };
            let names: Vec<String> = self.names().into_iter().filter_map(named).collect();
            if names.is_empty() {
                return Err(Failure::Usage(format!(
                    "{} is not among the files",
                    table.as_deref().unwrap_or_default()
                )));
            }
            names.into_iter().for_each(|name| set(options.tables.entry(name).or_default(), value.clone()));
        }
        Ok(())
    }
}

/// A file's first bytes, the rest, and its length, which for a pipe is 0.
type Opened = (Vec<u8>, Box<dyn Read>, usize);

fn open(path: &Path) -> Result<Opened, Error> {
    let (mut source, length): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file = std::fs::File::open(path).map_err(unreadable)?;
        let length = file.metadata().map(|found| if found.is_file() { found.len() } else { 0 });
        (Box::new(file), length.map_err(unreadable)?)
    };
    let mut head = Vec::new();
    source.by_ref().take(formats::HEAD_BYTES as u64).read_to_end(&mut head).map_err(unreadable)?;
    Ok((head, source, usize::try_from(length).unwrap_or(usize::MAX)))
}

/// A file from an offset on, which is not opened before it is read.
fn reopened(path: PathBuf, offset: usize) -> Box<dyn Read> {
    struct Later(PathBuf, u64, Option<std::fs::File>);
    impl Read for Later {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            if self.2.is_none() {
                self.2.insert(std::fs::File::open(&self.0)?).seek(SeekFrom::Start(self.1))?;
            }
            self.2.as_mut().map_or(Ok(0), |file| file.read(buffer))
        }
    }
    Box::new(Later(path, offset as u64, None))
}

fn read_on(mut bytes: Vec<u8>, rest: Box<dyn Read>, length: usize, earlier: usize) -> Result<Vec<u8>, Error> {
    limits::BYTES.check(length.saturating_add(earlier))?;
    bytes.reserve_exact(length.saturating_sub(bytes.len()));
    // A pipe may never end.
    rest.take(limits::BYTES.max as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    limits::BYTES.check(earlier + bytes.len()).map(|()| bytes)
}

/// A file's bytes, unless they are past the limit together with the `earlier` ones.
pub(super) fn read(path: &Path, earlier: usize) -> Result<Vec<u8>, Error> {
    let (head, rest, length) = open(path)?;
    read_on(head, rest, length, earlier)
}
