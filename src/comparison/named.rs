//! Values by name, for the JSON files.

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Values by name. They serialize as a map, in their own order.
#[derive(Clone, Debug)]
pub struct Named<T>(pub(super) Vec<(String, T)>);

impl<T> Named<T> {
    /// Each name with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.0.iter().map(|(name, value)| (&name[..], value))
    }

    /// How many values there are.
    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    /// The value at this `place` in their order.
    pub(crate) fn at(&self, place: usize) -> &T {
        let (_, value) = &self.0[place];
        value
    }

    /// The value that has this `name`.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.0.iter().find(|(key, _)| key == name).map(|(_, value)| value)
    }
}

impl<N: Into<String>, T> FromIterator<(N, T)> for Named<T> {
    fn from_iter<I: IntoIterator<Item = (N, T)>>(pairs: I) -> Self {
        Self(pairs.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // JSON's map keeps its order.
        let entries = serde_json::Map::deserialize(deserializer)?.into_iter();
        entries.map(|(name, value)| Ok((name, T::deserialize(value).map_err(D::Error::custom)?))).collect()
    }
}
