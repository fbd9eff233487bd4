//! Recognises a series, and guesses which columns hold its times, layers and values.

use super::grid::{GridRow, SAMPLE_ROWS};
use super::series::{CURRENCIES, QUARTERS, SERIES_COLUMNS, is_gap};
use super::{Table, TableKind, names};
use crate::data::distinct_pairs;
use crate::error::{Result, Warning};
use crate::formats::Role;
use crate::formats::graph::Ids;
use crate::formats::notes::{Notes, quote};
use crate::formats::text::{is_one_of, number};
use crate::formats::time::periods;

/// How the names of columns end, from the likeliest.
const LAYERS: &str = "layer series category variable genre group type kind class name label";
const VALUES: &str = "value count n amount total sum revenue sales gross volume quantity number population";
/// Numbers that measure nothing.
const SERIALS: &str = "id index idx rank row unnamed0 year month quarter qtr week day hour";
/// How many rows and columns are searched for what tells the layers apart.
const MAX_ROWS: usize = 50_000;
const MAX_COLUMNS: usize = 12;

/// The roles of a series, and the doubts about them.
struct Guess {
    layers: Vec<usize>,
    values: Vec<usize>,
    /// Whether other columns might have served.
    is_open: bool,
    /// Whether the words of each row name one thing, and so cannot be the ends of an edge.
    names_one_thing: bool,
}

impl Table<'_> {
    /// Reads the table as a series whatever it seemed to be, unless the user has assigned other roles.
    pub fn force_series(&mut self, notes: &mut Notes) -> Result<()> {
        if self.shape == Ok(TableKind::Series) {
            return Ok(());
        }
        if self.grid.rows.is_empty() || !self.options.columns.is_empty() {
            self.shape.clone()?;
            let cause = "assign a time column, and the layer and value columns";
            return Err(self.about_header(cause.into()).settled_by(SERIES_COLUMNS));
        }
        let corner = self.grid.cell(self.grid.rows[0], 0);
        let is_name = self.options.header.is_none() && periods::read(&[corner]).is_none();
        if self.header.is_empty() && is_name && self.has_times_beside() {
            self.take_header();
        }
        self.check_widths()?;
        self.roles = names::roles(&self.header.iter().map(String::as_str).collect::<Vec<_>>());
        self.roles.resize(self.header.len().max(self.grid.widest(self.grid.sample(0))), Role::Attribute);
        if !self.find_series(true, notes) {
            let cause = "there is no column of times with a column of layers or values beside it";
            return Err(self.about_header(cause.into()).settled_by(SERIES_COLUMNS));
        }
        self.shape = Ok(TableKind::Series);
        Ok(())
    }

    /// Whether the first row names times from some column on, as a header of years does.
    pub(super) fn has_times_above(&self) -> bool {
        let top: Vec<&str> = self.grid.cells(self.grid.rows[0]).collect();
        let body = self.grid.sample(1);
        let is_label = |&row: &GridRow| top[1..].contains(&self.grid.cell(row, 0));
        !body.is_empty() && times_across(&top, 3).is_some() && !body.iter().take(20).any(is_label)
    }

    /// Whether the first column holds times under a row of names, so that the table is no matrix.
    pub(super) fn has_times_beside(&self) -> bool {
        let (top, body) = (self.grid.rows[0], self.grid.sample(1));
        let cells: Vec<&str> = self.grid.values(body, 0).collect();
        let is_named = names::roles(&[self.grid.cell(top, 0)]) == [Role::Time] && cells.first() != Some(&"0");
        !self.grid.cells(top).any(|name| number::is_number(name) || cells.first() == Some(&name))
            && (are_dates(&cells) || are_years(&cells) || is_named && periods::read(&cells).is_some())
    }

    /// Sets the roles of a series, if the table is one. They start as the columns' names suggest.
    pub(super) fn find_series(&mut self, is_forced: bool, notes: &mut Notes) -> bool {
        let named = self.roles.clone();
        let header: Vec<&str> = self.header.iter().map(String::as_str).collect();
        let across = times_across(&header, if is_forced { 2 } else { 3 });
        let times = if across.is_some() { Vec::new() } else { self.time_columns(is_forced) };
        if across.is_none() && times.is_empty() {
            return false;
        }
        self.roles.fill(Role::Attribute);
        times.iter().for_each(|&column| self.roles[column] = Role::Time);
        let is_claimed = [Role::Id, Role::Source, Role::Target].iter().any(|role| named.contains(role));
        let guess = match across {
            Some(values) => Some(self.guess_across(values)),
            None => {
                self.guess_down(is_forced).filter(|guess| is_forced || !is_claimed || guess.names_one_thing)
            }
        };
        let Some(Guess { layers, values, is_open, .. }) = guess else {
            self.roles = named;
            return false;
        };
        let listed = |columns: &[usize]| {
            columns.iter().map(|&column| quote(&self.column_name(column))).collect::<Vec<_>>().join(" and ")
        };
        let mut choices = Vec::new();
        if times.first().is_some_and(|&time| named[time] != Role::Time && is_forced && times.len() == 1) {
            choices.push(format!("{} for the times", listed(&times)));
        }
        choices
            .extend((is_open && !layers.is_empty()).then(|| format!("{} for the layers", listed(&layers))));
        choices.extend((is_open && values.len() == 1).then(|| format!("{} for the values", listed(&values))));
        choices.extend(values.is_empty().then(|| "the count of rows for the values".to_owned()));
        let line = self.header_line;
        let mut doubt = |cause: String| {
            notes.add(Warning { line, ..Warning::new(cause) }.settled_by(SERIES_COLUMNS));
        };
        if !choices.is_empty() {
            doubt(format!("took {}", choices.join(", and ")));
        }
        for &column in &values {
            let is_sum = values.len() > 2 && is_one_of(&self.key(column), "total totals sum grandtotal");
            if is_sum {
                doubt(format!(
                    "left out {}, taking it for the sum of the others",
                    quote(&self.header[column])
                ));
            }
            self.roles[column] = if is_sum { Role::Skip } else { Role::Value };
        }
        layers.into_iter().for_each(|column| self.roles[column] = Role::Layer);
        true
    }

    fn key(&self, column: usize) -> String {
        self.header.get(column).map(|name| names::key(name)).unwrap_or_default()
    }

    /// The first values of a column.
    fn first_values(&self, column: usize) -> Vec<&str> {
        self.grid.values(&self.grid.rows, column).filter(|cell| !is_gap(cell)).take(SAMPLE_ROWS).collect()
    }

    /// One column, a year with its parts, or a date with a time of day.
    fn time_columns(&self, is_forced: bool) -> Vec<usize> {
        let searched = 0..self.roles.len().min(MAX_COLUMNS);
        let named = |names: &str| searched.clone().find(|&column| is_one_of(&self.key(column), names));
        let holds = |test: fn(&[&str]) -> bool, column: usize| test(&self.first_values(column));
        let time = self.column(Role::Time).or(named(QUARTERS).filter(|&column| holds(are_dates, column)));
        if let Some(date) = time.filter(|&time| holds(are_dates, time)) {
            let is_clock = |cells: &[&str]| cells.iter().all(|cell| cell.contains(':') && cell.len() < 13);
            let clock = named("time").filter(|&clock| clock != date && holds(is_clock, clock));
            return [date].into_iter().chain(clock.filter(|&clock| clock > date)).collect();
        }
        if let Some(year) = named("year yr").filter(|&year| holds(are_years, year)) {
            let month = named("month mon");
            let parts = [month.or(named(QUARTERS)).or(named("week")), month.and(named("day"))];
            return [year].into_iter().chain(parts.into_iter().flatten()).collect();
        }
        let is_time = |cells: &[&str]| !cells.is_empty() && periods::read(cells).is_some();
        let first = usize::from(self.is_row_number(0));
        let starts_with_time =
            |cells: &[&str]| cells.first().is_some_and(|cell| periods::read(&[cell]).is_some());
        let found = time.filter(|&time| is_forced || holds(starts_with_time, time)).or_else(|| {
            let mut columns = searched.clone().skip(first).take(if is_forced { MAX_COLUMNS } else { 1 });
            let dated = columns.clone().find(|&column| holds(are_dates, column));
            let guessed =
                || columns.find(|&c| holds(are_years, c)).or(Some(0).filter(|&c| holds(is_time, c)));
            dated.or(is_forced.then(guessed).flatten())
        });
        found.into_iter().collect()
    }

    /// The earliest of some columns whose name ends in the likeliest way.
    fn likeliest(&self, columns: &[usize], endings: &str) -> Option<usize> {
        let rank = |column: usize| {
            let key = self.key(column);
            let stem = key.trim_end_matches(|c: char| c.is_ascii_digit());
            let fits = |ending: &str| stem == ending || ending.len() > 3 && stem.ends_with(ending);
            endings.split(' ').position(fits).unwrap_or(usize::MAX)
        };
        columns.iter().copied().min_by_key(|&column| rank(column))
    }

    fn codes(&self, column: usize) -> Vec<u32> {
        let mut ids = Ids::default();
        self.grid.rows.iter().take(MAX_ROWS).map(|&row| ids.add(self.grid.cell(row, column))).collect()
    }

    /// The one column, or else the two, that no two rows of one time share. A layer has `least` rows on average.
    fn key_columns(&self, columns: &[usize], times: &[u32], least: usize) -> Vec<usize> {
        let codes: Vec<Vec<u32>> =
            columns.iter().take(MAX_COLUMNS).map(|&column| self.codes(column)).collect();
        let is_key =
            |layers: &[u32]| least * kinds(layers) <= times.len() && pairs(layers, times) == times.len();
        let single: Vec<usize> =
            (0..codes.len()).filter(|&at| is_key(&codes[at])).map(|at| columns[at]).collect();
        if let Some(column) = self.likeliest(&single, LAYERS) {
            return vec![column];
        }
        let mut both = (0..codes.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        let found = both.find(|&[a, b]| is_key(&combined(&codes[a], &codes[b])));
        found.into_iter().flatten().map(|at| columns[at]).collect()
    }

    /// With a column for each time, the layers are named before those.
    fn guess_across(&self, values: std::ops::Range<usize>) -> Guess {
        let words: Vec<usize> = (0..values.start).filter(|&column| !self.is_row_number(column)).collect();
        let mut layers = self.key_columns(&words, &vec![0; self.grid.rows.len().min(MAX_ROWS)], 1);
        if layers.is_empty() {
            layers.extend(self.likeliest(&words, LAYERS));
        }
        Guess { is_open: words.len() > layers.len(), layers, values: values.collect(), names_one_thing: true }
    }

    fn is_row_number(&self, column: usize) -> bool {
        !self.header.is_empty()
            && is_one_of(&self.key(column), " unnamed0")
            && self.grid.is_numeric(self.grid.sample(0), column)
    }

    /// With a row for each time, or for each time and layer. Unless forced, it declines what may be edges.
    fn guess_down(&self, is_forced: bool) -> Option<Guess> {
        let (mut words, mut numbers, mut serials) = (Vec::new(), Vec::new(), Vec::new());
        for column in self.columns(Role::Attribute).filter(|&column| !self.is_row_number(column)) {
            let cells = self.first_values(column);
            let amounts =
                cells.iter().filter(|cell| number::is_number(cell.trim_matches(CURRENCIES))).count();
            let is_numeric = amounts > 0 && 2 * amounts >= cells.len();
            match (is_numeric, is_one_of(&self.key(column), SERIALS)) {
                (true, false) => numbers.push(column),
                (true, true) => serials.push(column),
                _ if cells.is_empty() || are_dates(&cells) => {}
                _ => words.push(column),
            }
        }
        if let [a, b, ..] = words[..] {
            let seen: Ids = self.first_values(a).into_iter().collect();
            if !is_forced && self.first_values(b).iter().any(|cell| seen.find(cell).is_some()) {
                return None;
            }
        }
        let (text, mut ids) = (self.time_reader(), Ids::default());
        let rows = self.grid.rows.iter().take(MAX_ROWS);
        let times: Vec<u32> = rows.map(|&row| ids.add(&text(row).unwrap_or_default())).collect();
        let recurs = |&column: &usize| 2 * kinds(&self.codes(column)) <= times.len();
        let are_times_distinct = kinds(&times) == times.len();

        let mut layers = self.key_columns(&words, &times, 2);
        if words.is_empty() && !are_times_distinct {
            // The layers may be numbered, as autonomous systems are.
            let is_whole =
                |&&c: &&usize| self.first_values(c).iter().all(|cell| number::whole(cell).is_some());
            let before_last = &numbers[..numbers.len().saturating_sub(1)];
            let numbered: Vec<usize> =
                serials.iter().chain(before_last).filter(is_whole).take(1).copied().collect();
            layers = self.key_columns(&numbered, &times, 2);
            numbers.retain(|column| !layers.contains(column));
            if layers.is_empty() && numbers.len() > 1 && !is_forced && self.header.is_empty() {
                return None;
            }
        }
        if (layers.is_empty() && words.is_empty()) || are_times_distinct && numbers.len() > 1 {
            let wide = Guess { layers: Vec::new(), values: numbers, is_open: false, names_one_thing: false };
            return Some(wide).filter(|wide| !wide.values.is_empty());
        }
        let is_key = !layers.is_empty() && !words.is_empty();
        if layers.is_empty() {
            let recurring: Vec<usize> = words.iter().copied().take(MAX_COLUMNS).filter(recurs).collect();
            layers.extend(self.likeliest(if recurring.is_empty() { &words } else { &recurring }, LAYERS));
        }
        let own = self.codes(layers[0]);
        let follows = |&column: &usize| pairs(&own, &self.codes(column)) == kinds(&own);
        Some(Guess {
            is_open: numbers.len() > 1 || !is_key && words.len() != 1,
            names_one_thing: !numbers.is_empty()
                && !words.is_empty()
                && kinds(&own) < own.len()
                && words.iter().take(MAX_COLUMNS).all(follows)
                && (numbers.len() == 1 || is_key),
            values: self.likeliest(&numbers, VALUES).into_iter().collect(),
            layers,
        })
    }
}

/// Whether cells are spelt as dates, and not as numbers that might be some.
fn are_dates(cells: &[&str]) -> bool {
    cells.first().is_some_and(|cell| !number::is_number(cell))
        && periods::read(cells).is_some_and(|(_, are_dates)| are_dates)
}

fn are_years(cells: &[&str]) -> bool {
    let is_year = |time: &f64| (1500.0..2200.0).contains(time) && time.fract() == 0.0;
    !cells.is_empty() && periods::read(cells).is_some_and(|(times, _)| times.seconds.iter().all(is_year))
}

/// The run of at least `least` years or dates, in order, that follows the names at the start of a header.
fn times_across(header: &[&str], least: usize) -> Option<std::ops::Range<usize>> {
    let is_time = |name: &&str| are_years(&[name]) || are_dates(&[name]);
    let start = header.iter().take(MAX_COLUMNS).position(is_time).filter(|&start| start > 0)?;
    let end = start + header[start..].iter().take_while(|name| is_time(name)).count();
    let is_rest_spare = header.len() - end <= 2 && !header[end..].iter().any(|name| number::is_number(name));
    let times = periods::read(&header[start..end])?.0.seconds;
    let is_ordered = times.is_sorted_by(|a, b| a < b) || times.is_sorted_by(|a, b| a > b);
    let has_names = !header[..start].iter().any(|name| number::is_number(name));
    (end - start >= least && is_rest_spare && is_ordered && has_names).then_some(start..end)
}

/// How many different codes there are. Codes count from 0 without gaps.
fn kinds(codes: &[u32]) -> usize {
    codes.iter().max().map_or(0, |&last| last as usize + 1)
}

/// How many different pairs two columns of codes make.
fn pairs(a: &[u32], b: &[u32]) -> usize {
    let offset = kinds(a);
    distinct_pairs(offset + kinds(b), a.iter().zip(b).map(|(&a, &b)| [a, b + offset as u32]))
}

/// A code for each pair.
fn combined(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut ids = Ids::default();
    a.iter().zip(b).map(|(a, b)| ids.add(&format!("{a} {b}"))).collect()
}
