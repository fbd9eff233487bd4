//! Pajek's `.net`: vertices, then any number of sections of edges, arcs, lists or matrices.

use super::{Builder, Ids};
use crate::error::{Error, Result, Warning};
use crate::formats::DecimalMark;
use crate::formats::text::{after, number};
use crate::formats::warnings::{WarningLog, quote};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Preamble,
    Vertices,
    Pairs {
        directed: bool,
    },
    Lists {
        directed: bool,
    },
    /// `cells` counts those read, and `line` is that of the heading.
    Matrix {
        cells: u64,
        line: usize,
    },
}

struct Reader {
    builder: Builder,
    section: Section,
    /// How many vertices the first of two modes has; 0 for one mode.
    first_mode: usize,
    /// Some writers name the ends of an edge by their labels.
    labels: Ids,
    labelled: Vec<u32>,
}

pub fn read(text: &str, log: WarningLog) -> Result<Builder> {
    let builder = Builder::new(log);
    let mut reader = Reader {
        builder,
        section: Section::Preamble,
        first_mode: 0,
        labels: Ids::default(),
        labelled: vec![],
    };
    for (text, line) in text.lines().map(str::trim).zip(1..) {
        let outcome = if text.is_empty() || text.starts_with(['%', '#']) {
            Ok(())
        } else if !text.starts_with('*') {
            reader.row(text, line)
        } else if reader.heading(text, line).map_err(|error| error.on_line(line))? {
            Ok(())
        } else {
            reader
                .builder
                .log
                .add(Warning::at(line, format!("skipped {} and all that follows it", quote(text))));
            break;
        };
        outcome.map_err(|error| error.on_line(line))?;
    }
    reader.end_section()?;
    reader.builder.promote()
}

/// The words of a line, of which some may be in quotes.
fn words(mut rest: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let text = Some(rest.trim_start()).filter(|text| !text.is_empty())?;
        let (word, tail) = match text.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None => text.split_once([' ', '\t']).unwrap_or((text, "")),
        };
        rest = tail;
        Some(word)
    })
}

impl Reader {
    /// Starts a section, and says whether it belongs to the first network.
    fn heading(&mut self, text: &str, line: usize) -> Result<bool> {
        self.end_section()?;
        let is = |keyword| after(text, keyword).is_some();
        self.section = match after(text, "*vertices") {
            Some(counts) if self.section == Section::Preamble => {
                let count = |word: &str| {
                    word.parse::<f64>().ok().filter(|count| *count >= 0.0).map(|count| count as usize)
                };
                let mut counts = words(counts).map(count);
                let vertices = counts.next().flatten().ok_or_else(|| {
                    Error::new("Pajek's *Vertices must be followed by the number of vertices")
                })?;
                self.builder.declare_numbered(vertices, line)?;
                self.first_mode = counts.next().flatten().filter(|&first| first < vertices).unwrap_or(0);
                Section::Vertices
            }
            _ if self.section == Section::Preamble => Section::Preamble,
            _ if is("*edgeslist") || is("*arcslist") => Section::Lists { directed: is("*arcs") },
            _ if is("*edges") || is("*arcs") => Section::Pairs { directed: is("*arcs") },
            _ if is("*matrix") => Section::Matrix { cells: 0, line },
            _ => return Ok(false),
        };
        Ok(true)
    }

    /// The rows and columns of a matrix section.
    fn matrix_size(&self) -> (u64, u64) {
        let (all, first) = (self.builder.ids.len() as u64, self.first_mode as u64);
        (if first == 0 { all } else { first }, all - first)
    }

    fn end_section(&self) -> Result<()> {
        let (rows, columns) = self.matrix_size();
        match self.section {
            Section::Matrix { cells, line } if cells != rows * columns => Err(Error::at(
                line,
                format!("this matrix should have {rows} rows of {columns} cells, but has {cells} cells"),
            )),
            _ => Ok(()),
        }
    }

    fn vertex(&self, word: Option<&str>) -> Result<u32> {
        let word = word.ok_or_else(|| Error::new("an edge needs two vertices"))?;
        let by_label = || self.labels.find(word).map(|label| self.labelled[label as usize]);
        // Pajek reads a negative number as its opposite.
        self.builder.ids.find(word.trim_start_matches(['-', '0'])).or_else(by_label).ok_or_else(|| {
            Error::new(format!("{} is not one of the vertices 1 to {}", quote(word), self.builder.ids.len()))
        })
    }

    fn row(&mut self, text: &str, line: usize) -> Result<()> {
        let mut words = words(text).peekable();
        // The number of a relation, as in `2: 1 3`.
        words.next_if(|word| word.ends_with(':'));
        match self.section {
            Section::Preamble => {}
            Section::Vertices => {
                let (node, label) = (self.vertex(words.next())?, words.next().unwrap_or_default());
                self.builder.set_label(node, label);
                if self.labels.add(label) as usize == self.labelled.len() {
                    self.labelled.push(node);
                }
                let point =
                    [(); 2].map(|()| words.next_if(|word| number::is_number(word)).unwrap_or_default());
                // NetworkX writes `0.0 0.0` for no position.
                if point != ["0.0"; 2] {
                    self.builder.read_position(node, point, DecimalMark::Point)?;
                }
                if let Some(color) = words.skip_while(|&word| word != "ic").nth(1) {
                    self.builder.node_values.set(node, "color", color)?;
                }
            }
            Section::Pairs { directed } => {
                let ends = [self.vertex(words.next())?, self.vertex(words.next())?];
                let edge = self.builder.link(ends, directed, line)?;
                if let Some(weight) = words.next_if(|word| number::is_number(word)) {
                    self.builder.read_weight(edge, weight, DecimalMark::Point);
                }
            }
            Section::Lists { directed } => {
                let source = self.vertex(words.next())?;
                for word in words {
                    let target = self.vertex(Some(word))?;
                    self.builder.link([source, target], directed, line)?;
                }
            }
            Section::Matrix { mut cells, line: heading } => {
                let (rows, columns) = self.matrix_size();
                for word in words {
                    let weight = number::plain(word, DecimalMark::Point)
                        .ok_or_else(|| Error::new(format!("{} is not a number", quote(word))))?;
                    if weight != 0.0 && cells < rows * columns {
                        let ends = [cells / columns, self.first_mode as u64 + cells % columns]
                            .map(|node| node as u32);
                        let edge = self.builder.link(ends, self.first_mode == 0, line)?;
                        self.builder.set_weight(edge, weight);
                    }
                    cells += 1;
                }
                self.section = Section::Matrix { cells, line: heading };
            }
        }
        Ok(())
    }
}
