//! Named columns of values that belong to nodes, edges or places.

/// One value for each node, edge or place.
#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    /// Every value that is given is a number. NaN stands for a missing one.
    Numbers(Vec<f64>),
    /// Any other column. `None` stands for a missing value.
    Text(Vec<Option<String>>),
}

/// The type that a file declares for a column, or that its spelling shows. Only writers need it.
///
/// Each type can hold the values of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ValueType {
    /// The words true and false in any letter case, or 1 and 0.
    Boolean,
    Integer,
    Float,
    /// Text, though it may read as numbers.
    Text,
}

/// A column, under the name that its file gave it.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: String,
    /// In the order of the items that they describe.
    pub values: Values,
    /// Every value is of this type. `None` for a column that is not from a file.
    pub value_type: Option<ValueType>,
}

impl Attribute {
    pub fn new(name: impl Into<String>, values: Values) -> Self {
        Self { name: name.into(), values, value_type: None }
    }
}

/// The words of a column's name in lower case, as `road`, `length` and `km` of `roadLength_km2`.
pub fn name_words(name: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for letter in name.chars() {
        if letter.is_alphabetic() {
            if !previous.is_alphabetic() || previous.is_lowercase() && letter.is_uppercase() {
                words.push(String::new());
            }
            words.last_mut().expect("a word has begun").extend(letter.to_lowercase());
        }
        previous = letter;
    }
    words
}

/// Columns of equal length, in the order of the file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes(pub Vec<Attribute>);

impl Attributes {
    /// The values of some rows, in their order, with missing ones for each `None`.
    pub fn picked(&self, rows: &[Option<usize>]) -> Self {
        let picked = self.0.iter().map(|attribute| Attribute {
            name: attribute.name.clone(),
            value_type: attribute.value_type,
            values: match &attribute.values {
                Values::Numbers(all) => {
                    Values::Numbers(rows.iter().map(|row| row.map_or(f64::NAN, |r| all[r])).collect())
                }
                Values::Text(all) => Values::Text(rows.iter().map(|&row| all[row?].clone()).collect()),
            },
        });
        Self(picked.collect())
    }

    /// Gives the columns of a name their type.
    pub fn set_type(&mut self, name: &str, value_type: Option<ValueType>) {
        self.0
            .iter_mut()
            .filter(|column| column.name == name)
            .for_each(|column| column.value_type = value_type);
    }

    /// The numeric column with the earliest of `names` that there is, whatever its letter case.
    pub fn numbers(&self, names: &[&str]) -> Option<&[f64]> {
        names.iter().find_map(|name| {
            self.0.iter().find_map(|column| match &column.values {
                Values::Numbers(numbers) if column.name.eq_ignore_ascii_case(name) => Some(&numbers[..]),
                _ => None,
            })
        })
    }
}
