//! Gives positions to the places that lack one, from the user's corrections and from the gazetteer.

use serde::{Deserialize, Serialize};

use super::labels::differ_only_in_digits;
use crate::data::plausibility::DelaySample;
use crate::data::{Latencies, Position, Values};
use crate::error::Warning;
use crate::formats::ReadOptions;
use crate::formats::text::is_one_of;
use crate::formats::warnings::{WarningLog, counted, quote};
use crate::gazetteer::{self, Choice, Evidence, Location, MatchKind, NameCandidate};

/// More names than this are not looked up or listed.
const MAX_NAMES: usize = 20_000;
/// No cloud has more regions that differ only in their number, as `europe-west1` and `europe-west2` do.
pub const MAX_NUMBERED_REGIONS: usize = 16;
/// The columns of a table of places that may name a place, and those that say where that is.
const NAME_COLUMNS: &str = "city town metro location region airport iata";
pub const AREA_COLUMNS: &str = "state province country country_code countrycode cc";

/// The column of a table of places that says what each name was taken for, and its value for one that is not to be placed.
pub const MATCH_COLUMN: &str = "match";
pub const LEFT_OUT: &str = "left out";

/// How a name without coordinates was placed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NameMatch {
    pub id: String,
    pub status: MatchStatus,
    /// Where it was put, if anywhere.
    pub location: Option<Location>,
    /// What else the name may mean, the likeliest first.
    pub alternatives: Vec<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum MatchStatus {
    /// It is a cloud region.
    Region,
    /// It is a city, by its name or a code.
    City,
    /// It names only a country or a state, and was put at one of the main cities there.
    Approximate,
    /// The name may mean another place too, and the delays do not settle that.
    Ambiguous,
    /// The delays do not fit the location. Only a well-known name is still put there.
    Contradicted,
    Unknown,
    /// The user has placed it, or left it out.
    Corrected,
}

/// Whether a name is worth looking up. Numbers, addresses and ids such as `n12` do not cost a visit the gazetteer.
pub fn has_letters(name: &str) -> bool {
    name.chars().filter(|letter| letter.is_alphabetic()).count() >= 2
}

/// The gazetteer's answer for each place.
pub struct Geocoding {
    candidates: Vec<Vec<NameCandidate>>,
    choices: Vec<Option<Choice>>,
    /// The unit that the delays seem to be in.
    pub unit_ms: f64,
    /// Whether the delays, taken together, bear out the chosen positions.
    pub is_convincing: bool,
}

impl Geocoding {
    pub fn new(data: &Latencies, sample: &DelaySample, is_open: &[bool]) -> Self {
        let names = |place: usize| if is_open[place] { names_of(data, place) } else { Vec::new() };
        let candidates = gazetteer::candidates(&(0..is_open.len()).map(names).collect::<Vec<_>>());
        let given = |place: usize| data.places[place].position;
        let likeliest = |place: usize| candidates[place].first().map(|best| best.position).or(given(place));
        // Machines in one rack may be named after cities, and a few of their delays may pass for seconds.
        let regions =
            candidates.iter().filter(|own| own.first().is_some_and(|best| best.kind == MatchKind::Region));
        let is_anchored = 2
            * (regions.count() + data.places.iter().filter_map(|place| place.position).count())
            > is_open.len();
        let guess = sample.plausibility(&likeliest, 1.0);
        let guess = guess.filter(|found| is_anchored || found.pairs >= 10 && found.correlation >= 0.8);
        let unit_ms = guess.and_then(|found| found.other_unit_ms()).unwrap_or(1.0);
        let choices = gazetteer::choose(data, &candidates, unit_ms);
        let mut geocoding = Self { candidates, choices, unit_ms, is_convincing: false };
        let chosen = |place: usize| geocoding.possible(place).map(|found| found.position).or(given(place));
        geocoding.is_convincing =
            sample.plausibility(&chosen, unit_ms).is_some_and(|found| found.is_convincing());
        geocoding
    }

    /// A place's chosen candidate, unless its delays contradict that.
    fn possible(&self, place: usize) -> Option<&NameCandidate> {
        let choice = self.choices[place].filter(|choice| choice.evidence != Evidence::Contradicts)?;
        Some(&self.candidates[place][choice.candidate])
    }

    /// How many places have a possible candidate of some kind.
    pub fn count(&self, is_counted: fn(&NameCandidate) -> bool) -> usize {
        (0..self.choices.len())
            .filter_map(|place| self.possible(place))
            .filter(|found| is_counted(found))
            .count()
    }

    /// A place's match. Unless the set `is_geographic` as a whole, a name must speak for itself.
    fn name_match(&self, id: &str, place: usize, is_geographic: bool, has_context: bool) -> NameMatch {
        let (own, choice) = (&self.candidates[place], self.choices[place]);
        let (status, is_placed) = choice.map_or((MatchStatus::Unknown, false), |choice| {
            let found = &own[choice.candidate];
            let is_believed = is_geographic
                || found.is_plain && found.kind == MatchKind::Region
                || has_context && (found.is_plain || choice.evidence == Evidence::Confirms);
            match (choice.evidence, found.kind) {
                _ if !is_believed => (MatchStatus::Unknown, false),
                (Evidence::Contradicts, _) => (MatchStatus::Contradicted, found.is_plain),
                (Evidence::Ambiguous, _) => (MatchStatus::Ambiguous, true),
                (Evidence::Allows, _) if !found.is_likely() => (MatchStatus::Ambiguous, true),
                (_, MatchKind::Region) => (MatchStatus::Region, true),
                (_, MatchKind::Area) => (MatchStatus::Approximate, true),
                (_, MatchKind::City | MatchKind::Code) => (MatchStatus::City, true),
            }
        });
        let mut alternatives: Vec<Location> = own.iter().map(NameCandidate::location).collect();
        let location = choice.filter(|_| is_placed).map(|choice| alternatives.remove(choice.candidate));
        NameMatch { id: id.to_owned(), status, location, alternatives }
    }
}

/// What a place is called: its label, its id and any column such as `city`, each with its state and country.
fn names_of(data: &Latencies, place: usize) -> Vec<String> {
    let cells = |columns: &'static str| {
        let named = data.place_attributes.0.iter().filter(move |column| is_one_of(&column.name, columns));
        named.filter_map(
            |column| if let Values::Text(all) = &column.values { all[place].as_deref() } else { None },
        )
    };
    let own = &data.places[place];
    let mut names: Vec<&str> = [&*own.id, &*own.label].into_iter().chain(cells(NAME_COLUMNS)).collect();
    names.dedup();
    let qualified = |name: &str| cells(AREA_COLUMNS).fold(name.to_owned(), |name, area| name + ", " + area);
    names.into_iter().map(qualified).filter(|name| has_letters(name)).collect()
}

/// Places what can be placed, and lists every place that lacked coordinates or was corrected.
#[inline(never)]
pub fn place(data: &mut Latencies, sample: &DelaySample, options: &ReadOptions) -> Vec<NameMatch> {
    let count = data.places.len();
    let mut is_measured = vec![false; count];
    for measurement in data.snapshots.iter().flat_map(|snapshot| &snapshot.measurements) {
        (is_measured[measurement.source as usize], is_measured[measurement.target as usize]) = (true, true);
    }
    let from_files = data.places.iter().filter(|place| place.position.is_some()).count();
    let is_listed = |at: usize| is_measured[at] && data.places[at].position.is_none();
    let mut listed: Vec<usize> = (0..count).filter(|&at| is_listed(at)).collect();
    if listed.len() > MAX_NAMES {
        return Vec::new();
    }
    let (mut is_open, mut corrections) = (vec![false; count], vec![None; count]);
    listed.iter().for_each(|&at| is_open[at] = true);
    let remarks = data.place_attributes.0.iter().find_map(|column| match &column.values {
        Values::Text(all) if column.name == MATCH_COLUMN => Some(all),
        _ => None,
    });
    for (at, place) in data.places.iter_mut().enumerate() {
        let is_left_out = is_open[at] && remarks.is_some_and(|all| all[at].as_deref() == Some(LEFT_OUT));
        let Some(given) = options.places.get(&place.id).or(is_left_out.then_some(&None)) else { continue };
        let given = given.filter(|[latitude, longitude]| latitude.abs() <= 90.0 && longitude.abs() <= 180.0);
        place.position = given.map(|[y, x]| Position { x, y });
        corrections[at] = Some(place.position.map(gazetteer::location_at));
        listed.extend((!std::mem::take(&mut is_open[at])).then_some(at));
    }

    let names: Vec<String> = listed.iter().flat_map(|&at| names_of(data, at)).collect();
    // Many numbered hosts are no places, and are not worth fetching the gazetteer for.
    let are_numbered = names.len() > MAX_NUMBERED_REGIONS && differ_only_in_digits(&names);
    let has_names = !options.skips_gazetteer && !names.is_empty() && !are_numbered;
    let geocoding = has_names.then(|| Geocoding::new(data, sample, &is_open));
    // A few ids may look like codes by chance. Most must be places, and either plainly so or by the look of their delays.
    let is_geographic = geocoding.as_ref().is_some_and(|geocoding| {
        let possible = geocoding.count(|_| true);
        from_files <= possible
            && 2 * possible >= is_open.iter().filter(|&&is_open| is_open).count()
            && (2 * geocoding.count(|found| found.is_plain) > possible || geocoding.is_convincing)
    });
    let has_context = data.places.iter().filter(|place| place.position.is_some()).count() >= 3;
    let name_match = |at: usize| {
        let id = &data.places[at].id;
        let bare =
            |status, location| NameMatch { id: id.clone(), status, location, alternatives: Vec::new() };
        match (corrections[at].take(), &geocoding) {
            (Some(location), _) => bare(MatchStatus::Corrected, location),
            (None, Some(geocoding)) => geocoding.name_match(id, at, is_geographic, has_context),
            (None, None) => bare(MatchStatus::Unknown, None),
        }
    };
    let matches: Vec<NameMatch> = listed.iter().copied().map(name_match).collect();
    for (at, found) in listed.into_iter().zip(&matches) {
        data.places[at].position =
            found.location.as_ref().map(|at| Position { x: at.longitude, y: at.latitude });
    }
    matches
}

/// Says that names were placed, and which of them are in doubt.
#[inline(never)]
pub fn report(matches: &[NameMatch], log: &mut WarningLog) {
    let is_placed = |found: &NameMatch| found.location.is_some() && found.status != MatchStatus::Corrected;
    if !matches.iter().any(is_placed) {
        return;
    }
    let mut warn = |sentence: &str, max_listed: usize, is_meant: &dyn Fn(&NameMatch) -> bool| {
        let meant: Vec<&NameMatch> = matches.iter().filter(|found| is_meant(found)).collect();
        let example = |found: &&NameMatch| match &found.location {
            Some(location) => format!("{} at {}", quote(&found.id), location.name),
            None => quote(&found.id),
        };
        let examples: Vec<String> = meant.iter().take(max_listed).map(example).collect();
        let lead = if meant.len() > max_listed { ", such as" } else { ":" };
        let sentence = sentence.replace("{}", &counted(meant.len(), "name"));
        if !meant.is_empty() {
            log.add(Warning::new(format!("{sentence}{lead} {}", examples.join("; "))));
        }
    };
    warn("placed {} without coordinates from the gazetteer", 2, &is_placed);
    for (sentence, status, is_placed) in [
        ("the delays do not settle {}, which may mean other places too", MatchStatus::Ambiguous, true),
        ("the delays do not fit where the gazetteer puts {}", MatchStatus::Contradicted, true),
        (
            "left {} unplaced, since the delays rule out every place so called",
            MatchStatus::Contradicted,
            false,
        ),
        ("left {} unplaced, which the gazetteer does not know", MatchStatus::Unknown, false),
    ] {
        warn(sentence, 12, &|found| found.status == status && found.location.is_some() == is_placed);
    }
}
