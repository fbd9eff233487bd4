//! Named columns of values that belong to nodes, edges or places.

/// One value for each node, edge or place.
#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    /// Every value that is given is a number. NaN stands for a missing one.
    Numbers(Vec<f64>),
    /// Any other column. `None` stands for a missing value.
    Text(Vec<Option<String>>),
}

/// A column, under the name that its file gave it.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: String,
    /// In the order of the items that they describe.
    pub values: Values,
}

/// Columns of equal length, in the order of the file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes(pub Vec<Attribute>);

impl Attributes {
    /// The values of some rows, in their order, with missing ones for each `None`.
    pub fn picked(&self, rows: &[Option<usize>]) -> Self {
        let picked = self.0.iter().map(|attribute| Attribute {
            name: attribute.name.clone(),
            values: match &attribute.values {
                Values::Numbers(all) => {
                    Values::Numbers(rows.iter().map(|row| row.map_or(f64::NAN, |r| all[r])).collect())
                }
                Values::Text(all) => Values::Text(rows.iter().map(|&row| all[row?].clone()).collect()),
            },
        });
        Self(picked.collect())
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
