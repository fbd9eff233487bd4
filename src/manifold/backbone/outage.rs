//! The links that are cut and the places that are taken out, found from their names.

use super::input::BackboneData;
use super::network::Backbone;
use super::settings::BackboneSettings;
use crate::error::{Error, Result};
use crate::formats::quote;
use crate::manifold::place_names::{find_place, list_places, place_name, places_called};
use crate::manifold::result::ManifoldPlace;

/// What is out of a [`Backbone`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BackboneOutage {
    /// The indices of the links that are cut, in ascending order.
    pub cut: Vec<usize>,
    /// The indices of the places that are taken out, in ascending order.
    pub without: Vec<u32>,
}

impl BackboneOutage {
    /// Refuses a name that means no place or several, and a cut where there is no link.
    pub fn resolve(settings: &BackboneSettings, data: &BackboneData, backbone: &Backbone) -> Result<Self> {
        let (outage, skipped) = Self::resolve_leniently(settings, data, backbone);
        skipped.into_iter().next().map_or(Ok(outage), Err)
    }

    /// As [`Self::resolve`], but skips what that refuses, and says why for each. Settings outlive their data, and a
    /// link may be absent in another snapshot or clustering.
    pub fn resolve_leniently(
        settings: &BackboneSettings,
        data: &BackboneData,
        backbone: &Backbone,
    ) -> (Self, Vec<Error>) {
        let (mut is_cut, mut is_out) = (vec![false; backbone.links.len()], vec![false; data.places.len()]);
        let mut skipped = Vec::new();
        for names in &settings.cut {
            skipped.extend(Self::find_link(names, data, backbone).map(|link| is_cut[link] = true).err());
        }
        for name in &settings.without {
            skipped.extend(data.find_place(name).map(|place| is_out[place] = true).err());
        }
        let cut = (0..is_cut.len()).filter(|&link| is_cut[link]).collect();
        let without = (0..is_out.len() as u32).filter(|&place| is_out[place as usize]).collect();
        (Self { cut, without }, skipped)
    }

    /// The index of the link that one cut of the settings names.
    pub fn find_link(names: &[String; 2], data: &BackboneData, backbone: &Backbone) -> Result<usize> {
        let places = &data.places;
        let [a, b] = [data.find_place(&names[0])? as u32, data.find_place(&names[1])? as u32];
        let name = |place: u32| place_name(&places[place as usize]);
        if a == b {
            let [first, second] = [quote(&names[0]), quote(&names[1])];
            return Err(Error::new(format!(
                "{first} and {second} are both {}, and a cut needs two places: name another, or lower the \
                 clustering distance",
                name(a)
            )));
        }
        backbone.link_between(a, b).ok_or_else(|| {
            let neighbours: Vec<usize> = backbone.neighbours(a).iter().map(|&place| place as usize).collect();
            let hint = match backbone.route(a, b, &[]) {
                Some(route) => {
                    let stops: Vec<String> = route.places.into_iter().map(name).collect();
                    format!("cut a link of their route, {}", stops.join(" – "))
                }
                None if neighbours.is_empty() => format!("{} has no link", name(a)),
                None => format!("{} is linked to {}", name(a), list_places(places, &neighbours, "and")),
            };
            Error::new(format!("no link of the backbone joins {} and {}: {hint}", name(a), name(b)))
        })
    }

    pub fn is_empty(&self) -> bool {
        self.cut.is_empty() && self.without.is_empty()
    }

    /// The indices of the links that carry nothing, in ascending order: those cut, and those of the places taken out.
    pub fn down(&self, backbone: &Backbone) -> Vec<usize> {
        let is_out = |place: &u32| self.without.binary_search(place).is_ok();
        (0..backbone.links.len())
            .filter(|link| {
                self.cut.binary_search(link).is_ok() || backbone.links[*link].ends.iter().any(is_out)
            })
            .collect()
    }
}

/// Splits `A,B` into the names of two places, either of which may hold commas itself.
///
/// It takes the comma that leaves two places, and prefers the data's own names: the gazetteer would also take
/// `CO,Salt Lake City` for a city. If no comma does, it takes the likeliest, so that the later error names a place.
pub fn split_cut(text: &str, places: &[ManifoldPlace]) -> Result<[String; 2]> {
    /// Two names such as `Portland, Oregon, US` have five.
    const MAX_COMMAS: usize = 16;
    let commas: Vec<usize> = text.match_indices(',').map(|(at, _)| at).take(MAX_COMMAS).collect();
    let halves = |comma: usize| [&text[..comma], &text[comma + 1..]].map(str::trim);
    let certainty = |name: &str| match places_called(places, name).len() {
        0 => u8::from(find_place(places, &[], name).is_ok()),
        _ => 2,
    };
    let rank = |&(index, &comma): &(usize, &usize)| {
        let [a, b] = halves(comma).map(certainty);
        // A comma within a name is usually followed by a space, and two names of one kind have as many commas.
        let off_centre = (2 * index + 1).abs_diff(commas.len());
        (a.min(b) > 0, a + b, !text[comma + 1..].starts_with(' '), std::cmp::Reverse(off_centre))
    };
    match commas.iter().enumerate().max_by_key(rank) {
        Some((_, &comma)) => Ok(halves(comma).map(str::to_owned)),
        None => {
            Err(Error::new(format!("a cut is two places with a comma between them, not {}", quote(text))))
        }
    }
}
