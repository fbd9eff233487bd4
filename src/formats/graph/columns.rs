//! Gathers attribute values as they come, and infers each column's type once it is complete.

use super::Ids;
use crate::data::{Attribute, Attributes, Sorting, ValueType, Values};
use crate::error::{Result, Warning};
use crate::formats::text::number::{self, MarkEvidence};
use crate::formats::text::{folded, is_one_of};
use crate::formats::warnings::{WarningLog, counted, quote};
use crate::formats::{DecimalMark, limits};

/// A value, as a range of [`SparseColumns::text`], and the node or edge that has it.
#[derive(Clone, Copy)]
struct Entry {
    item: u32,
    start: u32,
    end: u32,
}

/// Sparse columns of text. Of two values for one item, the later counts.
#[derive(Default)]
pub struct SparseColumns {
    names: Ids,
    entries: Vec<Vec<Entry>>,
    text: String,
    count: usize,
    /// The names whose type the file declares, and those types.
    typed: Ids,
    types: Vec<ValueType>,
}

impl SparseColumns {
    /// Gives an item a value. An empty value is no value.
    pub fn set(&mut self, item: u32, name: &str, value: &str) -> Result<()> {
        let value = value.trim();
        if value.is_empty() {
            return Ok(());
        }
        self.count += 1;
        limits::VALUES.check(self.count)?;
        limits::BYTES.check(self.text.len() + value.len())?;
        let column = self.names.add(shortened(name)) as usize;
        if column == self.entries.len() {
            limits::COLUMNS.check(column + 1)?;
            self.entries.push(Vec::new());
        }
        let start = self.text.len() as u32;
        self.text.push_str(value);
        self.entries[column].push(Entry { item, start, end: self.text.len() as u32 });
        Ok(())
    }

    /// Notes the type that the file declares for a column, or for one of its values. Of two, the wider counts.
    pub fn declare(&mut self, name: &str, value_type: ValueType) {
        let index = self.typed.add(shortened(name)) as usize;
        match self.types.get_mut(index) {
            Some(earlier) => *earlier = value_type.max(*earlier),
            None => self.types.push(value_type),
        }
    }

    /// The type that the file declares for a column.
    pub fn declared(&self, column: usize) -> Option<ValueType> {
        self.typed.find(self.names.name(column as u32)).map(|index| self.types[index as usize])
    }

    /// The name of a value inside another, such as `position.x`.
    pub fn inner_name(outer: &str, inner: &str) -> String {
        [shortened(outer), ".", inner].concat()
    }

    /// The columns that have one of the space-separated `names`, however spelt, in the order of `names`.
    pub fn named(&self, names: &str) -> Vec<usize> {
        let own: Vec<String> = self.names.names().map(folded).collect();
        let with_name = |name| (0..own.len()).filter(|&column| own[column] == name).collect::<Vec<_>>();
        names.split(' ').flat_map(with_name).filter(|&column| !self.entries[column].is_empty()).collect()
    }

    pub fn name(&self, column: usize) -> &str {
        self.names.name(column as u32)
    }

    /// The items that have a value in a column, with their values.
    pub fn values(&self, column: usize) -> impl Iterator<Item = (usize, &str)> {
        let text = |entry: &Entry| &self.text[entry.start as usize..entry.end as usize];
        self.entries[column].iter().map(move |entry| (entry.item as usize, text(entry)))
    }

    /// The value of each of `items` items, empty where there is none.
    pub fn dense(&self, column: usize, items: usize) -> Vec<&str> {
        let mut values = vec![""; items];
        self.values(column).for_each(|(item, value)| values[item] = value);
        values
    }

    /// Drops a column that has been promoted to labels, positions, weights or directions.
    pub fn remove(&mut self, column: usize) {
        self.entries[column] = Vec::new();
    }

    /// The decimal mark of a column, unless its values are ambiguous.
    pub fn mark(&self, column: usize) -> Option<DecimalMark> {
        MarkEvidence::of(&mut self.values(column)).mark()
    }

    /// Dense columns for `items` items, each of which moves to `place(item)`.
    pub fn finish(self, items: usize, place: &dyn Fn(usize) -> usize, log: &mut WarningLog) -> Attributes {
        /// Dense columns may take this many slots, and this many more for each value. Without a bound,
        /// a file that gives every node an attribute of its own would need memory quadratic in its size.
        const FREE_SLOTS: usize = 4_000_000;
        const SLOTS_PER_VALUE: usize = 8;
        let mut kept: Vec<usize> = (0..self.entries.len()).filter(|&c| !self.entries[c].is_empty()).collect();
        let room = (FREE_SLOTS + SLOTS_PER_VALUE * self.count).min(limits::VALUES.max) / items.max(1);
        if kept.len() > room {
            kept.order_by_key(|&column| usize::MAX - self.entries[column].len());
            let (lost, example) =
                (counted(kept.len() - room, "attribute"), self.names.name(kept[room] as u32));
            log.add(Warning::new(format!(
                "left out {lost} with very few values, such as {}",
                quote(example)
            )));
            kept.truncate(room);
            kept.order_by_key(|&column| column);
        }
        let attribute = |column: usize| {
            let values = self.numbers(column, items, place).map(Values::Numbers).unwrap_or_else(|| {
                let mut texts = vec![None; items];
                self.values(column).for_each(|(item, value)| texts[place(item)] = Some(value.to_owned()));
                Values::Text(texts)
            });
            let value_type = Some(self.value_type(column, &values));
            Attribute { name: self.names.name(column as u32).to_owned(), values, value_type }
        };
        Attributes(kept.into_iter().map(attribute).collect())
    }

    /// The declared type if every value has it, or else the narrowest that they all have.
    fn value_type(&self, column: usize, values: &Values) -> ValueType {
        let are_numbers = matches!(values, Values::Numbers(_));
        let all = |test: fn(&str) -> bool| {
            self.values(column).all(|(_, value)| test(value) || are_numbers && number::is_missing(value))
        };
        match (self.declared(column), values) {
            (Some(ValueType::Boolean), _) if all(|value| is_one_of(value, "true false 1 0")) => {
                ValueType::Boolean
            }
            (Some(ValueType::Float), Values::Numbers(_)) => ValueType::Float,
            (Some(ValueType::Text), Values::Text(_)) => ValueType::Text,
            // Only the numbers are kept, so they must give the text back.
            (Some(ValueType::Text), _)
                if all(|value| value.parse().is_ok_and(|number: f64| number.to_string() == value)) =>
            {
                ValueType::Text
            }
            (_, Values::Numbers(_)) if all(number::is_integer) => ValueType::Integer,
            (_, Values::Numbers(_)) => ValueType::Float,
            // Long ids are held as text, since a float would lose their last digits.
            (_, Values::Text(_))
                if all(|value| value.parse().is_ok_and(|id: i64| id.to_string() == value)) =>
            {
                ValueType::Integer
            }
            _ if all(|value| is_one_of(value, "true false")) => ValueType::Boolean,
            _ => ValueType::Text,
        }
    }

    fn numbers(&self, column: usize, items: usize, place: &dyn Fn(usize) -> usize) -> Option<Vec<f64>> {
        let mark = self.mark(column)?;
        let mut numbers = Vec::new();
        for (item, value) in self.values(column).filter(|(_, value)| !number::is_missing(value)) {
            let number = number::plain(value, mark).filter(|_| !is_code(value))?;
            numbers.resize(items, f64::NAN);
            numbers[place(item)] = number;
        }
        (!numbers.is_empty()).then_some(numbers)
    }
}

/// Whether digits would be harmed by becoming a float, as a postcode's zeros or a long id's last digits.
fn is_code(value: &str) -> bool {
    let is_long_id = value.len() > 15 && value.parse::<f64>().is_ok_and(|number| number.to_string() != value);
    (value.len() > 1 && value.starts_with('0') || is_long_id)
        && value.bytes().all(|byte| byte.is_ascii_digit())
}

/// A name is looked up once for each value, so a very long one would take quadratic time.
fn shortened(name: &str) -> &str {
    &name[..name.floor_char_boundary(200)]
}
