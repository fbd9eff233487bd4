//! Labels places that have only an id with the name of their nearest city.

use crate::data::Place;
use crate::gazetteer::nearest_city;

pub fn name_bare_ids(places: &mut [Place]) {
    let mut unlabelled: Vec<&mut Place> =
        places.iter_mut().filter(|place| place.position.is_some()).collect();
    let count = unlabelled.len();
    unlabelled.retain(|place| place.label == place.id);
    // Where most places have a label, the others' ids are likely to be their names too.
    if 2 * unlabelled.len() <= count
        || !are_bare(&unlabelled.iter().map(|place| &*place.id).collect::<Vec<_>>())
    {
        return;
    }
    let cities: Vec<Option<&str>> = unlabelled.iter().map(|place| nearest_city(place.position?)).collect();
    // Within one city, its name would tell no two places apart.
    if cities.iter().any(|city| city.is_some() && *city != cities[0]) {
        for (place, city) in unlabelled.into_iter().zip(cities) {
            city.into_iter().for_each(|city| place.label = city.to_owned());
        }
    }
}

fn letters(id: &str) -> impl Iterator<Item = char> {
    id.chars().filter(|letter| letter.is_alphabetic())
}

/// Whether names are like `host1` and `host2`.
pub fn differ_only_in_digits(names: &[impl AsRef<str>]) -> bool {
    names.iter().all(|name| letters(name.as_ref()).eq(letters(names[0].as_ref())))
}

/// Whether ids tell a reader nothing: they differ only in their digits, or are all addresses, hashes or short codes.
pub fn are_bare(ids: &[&str]) -> bool {
    let is_code = |id: &&str| {
        let is_one_case = letters(id).all(|letter| letter.is_ascii_lowercase())
            || letters(id).all(|letter| letter.is_ascii_uppercase());
        let is_word = id.len() == 4 && id.bytes().all(|byte| byte.is_ascii_lowercase());
        is_one_case
            && !is_word
            && (letters(id).count() <= 4 || letters(id).all(|letter| letter.is_ascii_hexdigit()))
    };
    differ_only_in_digits(ids) || ids.iter().all(is_code)
}
