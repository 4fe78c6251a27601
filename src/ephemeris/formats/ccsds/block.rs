//! The keys that bear on the states, gathered from one part of a message.

use crate::text::{Error, Source};

/// The keys of a state's position.
pub(super) const POSITION_KEYS: [&str; 3] = ["X", "Y", "Z"];

/// The keys of a state's velocity.
pub(super) const VELOCITY_KEYS: [&str; 3] = ["X_DOT", "Y_DOT", "Z_DOT"];

/// The keys that are read besides those of a position and a velocity.
const OTHER_KEYS: [&str; 9] = [
    "START_TIME",
    "STOP_TIME",
    "USEABLE_START_TIME",
    "USEABLE_STOP_TIME",
    "OBJECT_NAME",
    "CENTER_NAME",
    "REF_FRAME",
    "TIME_SYSTEM",
    "EPOCH",
];

/// A key with its value, and its unit if it has one.
#[derive(Clone, Copy)]
pub(super) struct KeyValue<'a> {
    pub key: &'a str,
    pub value: &'a str,
    pub unit: Option<&'a str>,
}

/// The keys of a segment's metadata, or of a state.
pub(super) struct KeyBlock<'a> {
    /// What starts the block in the file.
    pub start: &'a str,
    entries: Vec<KeyValue<'a>>,
}

impl<'a> KeyBlock<'a> {
    pub fn new(start: &'a str) -> Self {
        Self { start, entries: Vec::new() }
    }

    /// Keeps the `entry` if it bears on the states.
    pub fn add(&mut self, source: &Source, entry: KeyValue<'a>) -> Result<(), Error> {
        if self.get(entry.key).is_some() {
            return Err(source.error_at(entry.key, format!("{} is given twice", entry.key)));
        }
        let mut read_keys = POSITION_KEYS.iter().chain(&VELOCITY_KEYS).chain(&OTHER_KEYS);
        if read_keys.any(|key| key.eq_ignore_ascii_case(entry.key)) {
            self.entries.push(entry);
        }
        Ok(())
    }

    /// The entry of this `key`, in any letter case.
    pub fn get(&self, key: &str) -> Option<KeyValue<'a>> {
        self.entries.iter().find(|entry| entry.key.eq_ignore_ascii_case(key)).copied()
    }

    /// The entry of a `key` that must be there, and must have a value.
    pub fn require(&self, source: &Source, key: &str) -> Result<KeyValue<'a>, Error> {
        let entry = self.get(key).filter(|entry| !entry.value.is_empty());
        entry.ok_or_else(|| source.error_at(self.start, format!("the block that starts here has no {key}")))
    }
}
