//! Saying in words where two studies differ.

use serde_json::Value;

use super::Study;

const MOST_SHOWN: usize = 4;

impl Study {
    /// `None` if `new` is the same study.
    pub(crate) fn changes_in(&self, new: &Self) -> Option<String> {
        if self == new {
            return None;
        }
        let [old, new] = [self, new].map(|it| serde_json::to_value(it).unwrap_or_default());
        let mut found = Vec::new();
        differences("", &old, &new, &mut found);
        if found.len() > MOST_SHOWN {
            let more = found.drain(MOST_SHOWN..).len();
            found.push(format!("and {more} more"));
        }
        Some(found.join("; "))
    }
}

fn differences(place: &str, old: &Value, new: &Value, found: &mut Vec<String>) {
    let name = |item: &Value| {
        item.get("name").or(item.get("label")).and_then(Value::as_str).map(String::from)
    };
    match (old, new) {
        _ if old == new => {}
        (Value::Object(old), Value::Object(new)) => {
            let mut keys: Vec<_> =
                old.keys().chain(new.keys().filter(|key| !old.contains_key(*key))).collect();
            // A change such as the seed also changes every instance, so it is told first.
            keys.sort_by_key(|&key| key == "instances");
            for key in keys {
                let [old, new] = [old, new].map(|it| it.get(key).unwrap_or(&Value::Null));
                differences(format!("{place} {key}").trim_start(), old, new, found);
            }
        }
        (Value::Array(old), Value::Array(new)) if old.iter().chain(new).all(Value::is_object) => {
            let before = found.len();
            for item in old {
                let label = name(item).unwrap_or_default();
                match new.iter().find(|other| name(other) == name(item)) {
                    Some(other) => differences(&label, item, other, found),
                    None => found.push(format!("{place} no longer has {label}")),
                }
            }
            let added =
                new.iter().filter(|item| !old.iter().any(|other| name(other) == name(item)));
            found.extend(
                added.map(|item| format!("{place} now has {}", name(item).unwrap_or_default())),
            );
            if found.len() == before {
                found.push(format!("{place} are in another order"));
            }
        }
        _ => found.push(match place.strip_suffix(" checksum") {
            Some(instance) => format!("instance {instance} has other data"),
            None => format!("{place} was {old} and is now {new}").replace("null", "not set"),
        }),
    }
}
