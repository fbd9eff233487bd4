//! Recognises well-known names of columns. Letter case, spaces, punctuation and units make no difference.

use crate::formats::Role;
use crate::formats::graph::promote::{LABELS, LATITUDES, LONGITUDES, WEIGHTS, XS, YS};
use crate::formats::text::{folded, is_one_of, number};

const SOURCES: &str = "source src from origin orig sender quelle von origen start";
const TARGETS: &str = "target destination dest dst tgt to receiver recipient ziel nach destino end";
/// What an id identifies, and what it may be called. These may stand beside a side, as in `FromNodeId`.
const NOUNS: &str = "id key code iata node vertex probe prb anchor server host hostname site station airport \
    region place pop index idx name label city location ip addr address user";
const DELAYS: &str = "rtt latency latencies delay ping roundtrip roundtriptime latenz latence latencia";
/// The statistics of a delay, from the most useful. The empty one is the delay itself.
const STATISTICS: [&str; 4] = ["min minimum best", "", "median p50", "avg mean average"];
const TIMES: &str = "snapshot timestamp datetime date time epoch ts period hour day week month year t";

/// A column's name as it is compared: folded, and without a unit.
pub fn key(name: &str) -> String {
    folded(without_unit(name).0)
}

/// How many milliseconds the unit in a name such as `rtt_us`, `rttMs` or `RTT (s)` has.
pub fn unit_ms(name: &str) -> Option<f64> {
    number::milliseconds_in(without_unit(name).1)
}

fn without_unit(name: &str) -> (&str, &str) {
    let name = name.trim_end_matches(|c: char| !c.is_alphanumeric());
    let last_word = name.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let last_camel_word = last_word.rfind(char::is_uppercase).map_or(last_word, |at| &last_word[at..]);
    let is_unit =
        |word: &str| number::milliseconds_in(word).is_some() || is_one_of(word, "km deg degrees dd");
    match [last_word, last_camel_word]
        .into_iter()
        .find(|&word| is_unit(word) && (word == last_word && word != name || word.len() > 1))
    {
        Some(unit) => {
            (name[..name.len() - unit.len()].trim_end_matches([' ', '_']).trim_end_matches(" in"), unit)
        }
        None => (name, ""),
    }
}

/// Whether roles show what kind of table this is, so that their row must be its header.
pub fn are_distinctive(roles: &[Role]) -> bool {
    let both = |a, b| roles.contains(&a) && roles.contains(&b);
    both(Role::Source, Role::Target) || both(Role::Latitude, Role::Longitude) || both(Role::X, Role::Y)
}

/// The role of each column, by its name alone.
pub fn roles(names: &[&str]) -> Vec<Role> {
    let keys: Vec<String> = names.iter().map(|name| key(name)).collect();
    let mut table = RoleAssignment { keys: &keys, roles: vec![Role::Attribute; keys.len()] };
    let coordinate =
        |names| move |key: &str| rank(key, names).or_else(|| beside_noun(key, names).map(|r| r + 10));
    let [source, target] = [SOURCES, TARGETS].map(|sides| table.best(&|key| end_rank(key, sides)));
    let has_ends = source.is_some() && target.is_some();
    if !has_ends {
        table.assign(Role::Latitude, &coordinate(LATITUDES));
        table.assign(Role::Longitude, &coordinate(LONGITUDES));
        if !are_distinctive(&table.roles) {
            table.assign(Role::X, &|key| rank(key, XS));
            table.assign(Role::Y, &|key| rank(key, YS));
        }
    }
    if has_ends || !are_distinctive(&table.roles) {
        let ends = if has_ends {
            [source, target]
        } else {
            paired_ends(&keys).map_or([source, target], |e| e.map(Some))
        };
        for (column, role) in ends.into_iter().zip([Role::Source, Role::Target]) {
            column.into_iter().for_each(|column| table.roles[column] = role);
        }
        table.assign_delays(names);
        table.assign(Role::Weight, &weight_rank);
        table.assign(Role::Time, &|key| rank(key, TIMES).or_else(|| ending(key, "time date year timestamp")));
    }
    if !(table.roles.contains(&Role::Source) && table.roles.contains(&Role::Target)) {
        table.assign(Role::Id, &id_rank);
        table.assign(Role::Label, &|key| rank(key, LABELS));
    }
    table.roles
}

struct RoleAssignment<'a> {
    keys: &'a [String],
    roles: Vec<Role>,
}

impl RoleAssignment<'_> {
    /// The free column whose name has the lowest rank.
    fn best(&self, rank: &dyn Fn(&str) -> Option<usize>) -> Option<usize> {
        let free = (0..self.keys.len()).filter(|&column| self.roles[column] == Role::Attribute);
        free.filter_map(|column| Some((rank(&self.keys[column])?, column))).min().map(|best| best.1)
    }

    fn assign(&mut self, role: Role, rank: &dyn Fn(&str) -> Option<usize>) {
        self.best(rank).into_iter().for_each(|column| self.roles[column] = role);
    }

    /// Takes the best statistic of the delay, or every numbered attempt (`rtt1`, `rtt2`).
    fn assign_delays(&mut self, names: &[&str]) {
        let is_summary = |key: &&String| is_one_of(key, "min avg mean median max mdev stddev");
        let has_summary = self.keys.iter().filter(is_summary).count() > 1;
        let rank = |key: &str| {
            let stem = key.trim_end_matches(|c: char| c.is_ascii_digit());
            let mut rests =
                DELAYS.split(' ').flat_map(|delay| [key, stem].map(|key| beside(key, delay))).flatten();
            let rank = |rest: &str| STATISTICS.iter().position(|names| is_one_of(rest, names));
            rests.find_map(rank).or_else(|| rank(key).filter(|_| has_summary && !key.is_empty()))
        };
        let mut ranks: Vec<Option<usize>> = self.keys.iter().map(|key| rank(key)).collect();
        for ((rank, key), name) in ranks.iter_mut().zip(self.keys).zip(names) {
            if is_one_of(key, " time value weight min avg mean median") && unit_ms(name) == Some(1.0) {
                rank.get_or_insert(STATISTICS.len());
            }
            let has = |words: &str| words.split(' ').any(|word| key.contains(word));
            if has("rtt latency pingtime roundtrip") && !has("max std dev var jitter loss oneway count type")
            {
                rank.get_or_insert(STATISTICS.len() + 1);
            }
        }
        let best = ranks.iter().flatten().min().copied();
        for (role, rank) in self.roles.iter_mut().zip(ranks) {
            if rank.is_some() && rank == best {
                *role = Role::Delay;
            }
        }
    }
}

fn rank(key: &str, names: &str) -> Option<usize> {
    names.split(' ').position(|name| name == key)
}

fn ending(key: &str, names: &str) -> Option<usize> {
    names.split(' ').position(|name| key.ends_with(name)).map(|rank| rank + 100)
}

/// What is left of a key that starts or ends with a word.
fn beside<'a>(key: &'a str, word: &str) -> Option<&'a str> {
    key.strip_prefix(word).or_else(|| key.strip_suffix(word))
}

/// The rank in [`NOUNS`] of the last word of a key that consists of one or two of them.
fn noun_rank(key: &str) -> Option<usize> {
    rank(key, NOUNS).or_else(|| NOUNS.split(' ').find_map(|noun| rank(key.strip_prefix(noun)?, NOUNS)))
}

fn beside_noun(key: &str, words: &str) -> Option<usize> {
    let rests = words.split(' ').filter_map(|word| beside(key, word));
    rests.filter_map(|rest| noun_rank(rest).or_else(|| rank(rest, "geo gps decimal stop wgs84"))).min()
}

fn end_rank(key: &str, sides: &str) -> Option<usize> {
    let ranks = sides.split(' ').enumerate().filter_map(|(side_rank, side)| {
        let rest = beside(key, side)?;
        Some(100 * side_rank + if rest.is_empty() { 0 } else { 1 + noun_rank(rest)? })
    });
    ranks.min()
}

fn id_rank(key: &str) -> Option<usize> {
    noun_rank(key).filter(|_| rank(key, LABELS).is_none()).map(|rank| 2 * rank + usize::from(key != "id"))
}

fn weight_rank(key: &str) -> Option<usize> {
    rank(key, WEIGHTS)
        .or_else(|| ending(key, "weight distance length"))
        .or_else(|| (key == "w").then_some(200))
}

/// Whether a column's name says that it is a weight.
pub fn is_weight(name: &str) -> bool {
    weight_rank(&key(name)).is_some()
}

/// Whether a name says which end of an edge its column is, in a word that is unlikely to be a node's name.
pub fn is_side(name: &str) -> bool {
    [SOURCES, TARGETS].iter().any(|sides| end_rank(&key(name), sides).is_some())
}

/// Two columns that are named as a pair: `u` and `v`, `station1` and `station2`, `node_a` and `node_b`.
fn paired_ends(keys: &[String]) -> Option<[usize; 2]> {
    let keys = &keys[..keys.len().min(50)];
    let find = |wanted: &str| keys.iter().position(|key| key == wanted);
    keys.iter().enumerate().find_map(|(first, key)| {
        let partner = match key.as_str() {
            "u" => "v".to_owned(),
            "i" => "j".to_owned(),
            "parent" => "child".to_owned(),
            "client" => "server".to_owned(),
            _ => {
                let (stem, other) =
                    [('1', '2'), ('a', 'b')].iter().find_map(|&(a, b)| Some((key.strip_suffix(a)?, b)))?;
                let is_node = noun_rank(stem).is_some() || first == 0 && stem.len() > 2;
                is_node.then(|| format!("{stem}{other}"))?
            }
        };
        Some([first, find(&partner)?])
    })
}
