//! A plant as the user states it, by names and before it is checked. `docs/plant.md` has the keys.
#![allow(missing_docs)]

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use rpfs_core::Decimal;
use serde::de::{self, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Instance format 3. A `J` stands for a [`Job`], so that a large plant need not be held twice.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a plant in { }")]
pub struct Statement<J> {
    pub version: Option<IgnoredAny>,
    pub name: Option<Name>,
    pub start: Option<String>,
    pub unit: Option<String>,
    pub now: Option<Number>,
    #[serde(default, deserialize_with = "or_empty")]
    pub shifts: Named<Shift>,
    #[serde(default, deserialize_with = "or_empty")]
    pub down: Vec<Interval>,
    #[serde(default, deserialize_with = "or_empty")]
    pub setups: Vec<Setup>,
    #[serde(default, deserialize_with = "or_empty")]
    pub machines: Vec<Machine>,
    #[serde(default, deserialize_with = "or_empty")]
    pub operators: Vec<Operator>,
    pub jobs: Vec<J>,
}

impl<J> Statement<J> {
    /// Of these machines and jobs, and nothing else.
    pub fn new(machines: Vec<Machine>, jobs: Vec<J>) -> Self {
        let (version, name, start, unit, now, shifts, down, setups, operators) = Default::default();
        Self { version, name, start, unit, now, shifts, down, setups, machines, operators, jobs }
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a shift in { }")]
pub struct Shift {
    pub period: Number,
    pub open: Vec<Interval>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a setup in { }")]
pub struct Setup {
    pub station: Name,
    pub from: Name,
    pub to: Name,
    pub time: Number,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a machine in { }")]
pub struct Machine {
    pub name: Name,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub station: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<Name>,
    #[serde(default, deserialize_with = "or_empty", skip_serializing_if = "Vec::is_empty")]
    pub overtime: Vec<Interval>,
    #[serde(default, deserialize_with = "or_empty", skip_serializing_if = "Vec::is_empty")]
    pub down: Vec<Interval>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an operator in { }")]
pub struct Operator {
    pub name: Name,
    #[serde(default, deserialize_with = "or_empty", skip_serializing_if = "Vec::is_empty")]
    pub skills: Vec<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<Name>,
    #[serde(default, deserialize_with = "or_empty", skip_serializing_if = "Vec::is_empty")]
    pub overtime: Vec<Interval>,
    #[serde(default, deserialize_with = "or_empty", skip_serializing_if = "Vec::is_empty")]
    pub down: Vec<Interval>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a job in { }")]
pub struct Job {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub due: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub release: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadline: Option<Number>,
    #[serde(default, deserialize_with = "or_empty", skip_serializing_if = "Vec::is_empty")]
    pub after: Vec<Name>,
    pub route: Vec<Step>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a step in { }")]
pub struct Step {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on: Option<Named<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skill: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wait: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fixed: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pause: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actual: Option<Actual>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a report in { }")]
pub struct Actual {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operator: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left: Option<Number>,
}

/// `null` is as good as no key.
fn or_empty<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(
    from: D,
) -> Result<T, D::Error> {
    Ok(Option::deserialize(from)?.unwrap_or_default())
}

/// A user's name for something. A whole number will do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Name(Arc<str>);

impl<T: Into<Arc<str>>> From<T> for Name {
    fn from(text: T) -> Self {
        Self(text.into())
    }
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Text;
        impl Visitor<'_> for Text {
            type Value = Name;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a name")
            }

            fn visit_str<E>(self, text: &str) -> Result<Name, E> {
                Ok(text.into())
            }

            fn visit_u64<E>(self, number: u64) -> Result<Name, E> {
                Ok(number.to_string().into())
            }
        }
        from.deserialize_any(Text)
    }
}

/// In thousandths, and within the limits on size and decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Number(pub i64);

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Digits;
        impl Visitor<'_> for Digits {
            type Value = Number;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a number")
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Number, E> {
                self.visit_f64(number as f64)
            }

            fn visit_i64<E: de::Error>(self, number: i64) -> Result<Number, E> {
                self.visit_f64(number as f64)
            }

            /// The noise of binary floats, as in 0.30000000000000004, is no decimal.
            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Number, E> {
                let (exact, rounded) = (number * 1e3, (number * 1e3).round());
                if number.abs() <= 1e9 && (exact - rounded).abs() <= 1e-6 + 1e-15 * exact.abs() {
                    return Ok(Number(rounded as i64));
                }
                let written: Decimal = number.to_string().parse().map_err(E::custom)?;
                rpfs_core::thousandths(written).map(Number).map_err(E::custom)
            }
        }
        from.deserialize_f64(Digits)
    }
}

impl Serialize for Number {
    /// It has at most 13 digits, so the shortest form of the nearest float is exact.
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self.0 % 1000 {
            0 => to.serialize_i64(self.0 / 1000),
            _ => to.serialize_f64(self.0 as f64 / 1e3),
        }
    }
}

/// From, to, and perhaps a reason.
#[derive(Clone, Debug, Serialize)]
pub struct Interval(
    pub Number,
    pub Number,
    #[serde(skip_serializing_if = "Option::is_none")] pub Option<Name>,
);

impl<'de> Deserialize<'de> for Interval {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Items;
        impl<'de> Visitor<'de> for Items {
            type Value = Interval;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an interval such as [6, 14] or [6, 14, \"a reason\"]")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Interval, A::Error> {
                let from =
                    items.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
                let to =
                    items.next_element()?.ok_or_else(|| de::Error::invalid_length(1, &self))?;
                let reason = items.next_element::<Option<Name>>()?.flatten();
                match items.next_element::<IgnoredAny>()? {
                    Some(_) => Err(de::Error::invalid_length(4, &self)),
                    None => Ok(Interval(from, to, reason)),
                }
            }
        }
        from.deserialize_seq(Items)
    }
}

/// An object whose keys are the user's names, in their order and with any that are repeated.
#[derive(Clone, Debug)]
pub struct Named<T>(pub Vec<(Name, T)>);

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = Named<T>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("names with their values in { }")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Named<T>, A::Error> {
                let entries = std::iter::from_fn(|| map.next_entry().transpose());
                entries.collect::<Result<_, _>>().map(Named)
            }
        }
        from.deserialize_map(Entries(PhantomData))
    }
}
