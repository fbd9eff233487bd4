//! What the map calls each bounded cluster.

use super::ValidatedSites;
use super::cities::Cities;
use crate::formats::are_bare;
use crate::gazetteer::{Locality, Naming, nearest_city};
use crate::manifold::result::ManifoldPlace;

/// Gives a `name` to each place whose label would not do: a suburb or a code is called after its city, and namesakes
/// are told apart. `leaders` are the places' sites, in ascending order.
///
/// Unless the clusters `are_cities`, they are the parts of one, and only namesakes are renamed.
pub fn name_places(
    places: &mut [ManifoldPlace],
    leaders: &[usize],
    validated: &ValidatedSites,
    cities: &Cities,
    are_cities: bool,
) {
    let Cities { localities, order, .. } = cities;
    let sites = &validated.sites;
    let towns = localities.iter().filter(|locality| locality.naming != Naming::Nothing).count();
    let ids: Vec<&str> = sites.iter().filter(|site| site.label == site.id).map(|site| &*site.id).collect();
    let are_ids_bare = !localities.is_empty() && 2 * ids.len() > sites.len() && are_bare(&ids);
    // Each name so far, with the area of the place that has it.
    let mut taken: Vec<(String, &str)> = Vec::new();
    for &site in order {
        let Ok(index) = leaders.binary_search(&site) else { continue };
        let (place, locality) = (&mut places[index], localities.get(site).copied().unwrap_or_default());
        let Locality { city, area, naming, spaced, is_large, .. } = locality;
        let is_merged = place.members.len() > 1;
        let renamed = match naming {
            _ if !are_cities => None,
            // A long official name gives way to the everyday one.
            Naming::City => spaced.or(city.filter(|city| is_merged && is_longer_form(&place.label, city))),
            _ if are_ids_bare && place.label == place.id => {
                city.or_else(|| nearest_city(sites[site].position))
            }
            _ if !is_large => None,
            Naming::CityAndMore | Naming::Elsewhere => city.filter(|_| is_merged),
            // Where most labels are not towns, a lone site was named on purpose.
            _ => city.filter(|_| is_merged || 2 * towns > sites.len()),
        };
        let wanted = renamed.unwrap_or(&place.label);
        let holder = |name: &str| taken.iter().find(|other| other.0 == name).map(|other| other.1);
        let is_elsewhere = !area.is_empty() && holder(wanted) != Some(area);
        let choices = [
            Some(wanted.into()),
            is_elsewhere.then(|| format!("{wanted}, {area}")),
            Some(place.label.clone()),
        ];
        let free = choices.into_iter().flatten().find(|name| holder(name).is_none());
        let name = free.unwrap_or_else(|| format!("{wanted} ({})", place.id));
        place.name = (name != place.label).then(|| name.clone());
        taken.push((name, area));
    }
}

/// Whether a label is a name and further words, as `Frankfurt am Main` is.
fn is_longer_form(label: &str, name: &str) -> bool {
    label.strip_prefix(name).is_some_and(|rest| rest.starts_with(' '))
}
