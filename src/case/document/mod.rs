//! The TOML document of a case. This file walks its tables: keys match in any letter case, and every refusal knows its line.

pub(super) mod named_file;
mod suggest;
pub(super) mod syntax;
pub(super) mod to_toml;

use std::ops::{Range, RangeInclusive};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::case::problem::keys::abridged;
use crate::text::{Error, Source, excerpt, plain};
use suggest::suggestion;

/// The most items in a list of names.
pub(super) const MAX_NAMES: usize = 1000;

/// A table whose keys are all known, in the file's order.
pub(super) struct TomlTable<'a> {
    source: &'a Source,
    /// What messages call the table.
    name: String,
    /// Where the table stands in the file. The root has no such place.
    span: Option<Range<usize>>,
    pub entries: Vec<TomlEntry<'a>>,
}

/// A value under a key, or an item of a list under that key.
#[derive(Clone)]
pub(super) struct TomlEntry<'a> {
    source: &'a Source,
    /// The key, spelled as the manual spells it.
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

/// Whether two names differ in letter case at most.
pub(super) fn same_name(a: &str, b: &str) -> bool {
    let [a, b] = [a.trim(), b.trim()];
    if a.is_ascii() && b.is_ascii() {
        a.eq_ignore_ascii_case(b)
    } else {
        a.to_lowercase() == b.to_lowercase()
    }
}

impl<'a> TomlTable<'a> {
    /// The whole document, if it has only `known` keys.
    pub fn root(source: &'a Source, table: &'a DeTable<'a>, known: &[&'a str]) -> Result<Self, Error> {
        Self::new(source, "the case".into(), None, table, known)
    }

    fn new(
        source: &'a Source,
        name: String,
        span: Option<Range<usize>>,
        table: &'a DeTable<'a>,
        known: &[&'a str],
    ) -> Result<Self, Error> {
        let mut items: Vec<_> = table.iter().collect();
        items.sort_by_key(|(key, _)| key.span().start);

        let mut entries = Vec::<TomlEntry>::new();
        for (typed, value) in items {
            let refuse = |message: String| source.error(typed.span(), message);
            let Some(&key) = known.iter().find(|key| same_name(key, typed.get_ref())) else {
                let error = refuse(format!("unknown key `{}` in {name}", excerpt(typed.get_ref(), 60)));
                return Err(error
                    .hints(suggestion(typed.get_ref(), known))
                    .hint(format!("allowed here: {}", abridged(known))));
            };
            if entries.iter().any(|entry| entry.key == key) {
                return Err(refuse(format!(
                    "`{key}` is given twice in {name}: letter case does not tell keys apart"
                )));
            }
            entries.push(TomlEntry { source, key, value });
        }
        Ok(Self { source, name, span, entries })
    }

    /// The entry under `key`, which must be spelled as the manual spells it.
    pub fn get(&self, key: &str) -> Option<&TomlEntry<'a>> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    /// What `read` makes of the entry under `key`, if there is one.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&TomlEntry<'a>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        match self.get(key) {
            Some(entry) => Ok(Some(read(entry)?)),
            None => Ok(None),
        }
    }

    /// The entry under `key`, or the error that the table needs it.
    pub fn require(&self, key: &str) -> Result<&TomlEntry<'a>, Error> {
        let shown = if self.span.is_some() { format!("`{key}`") } else { format!("the table [{key}]") };
        self.get(key).ok_or_else(|| self.error(format!("{} needs {shown}", self.name)))
    }

    /// The number under `key`, or the `default` if the key is left out.
    pub fn number_or(&self, key: &str, allowed: RangeInclusive<f64>, default: f64) -> Result<f64, Error> {
        self.get(key).map_or(Ok(default), |entry| entry.number(allowed))
    }

    /// An error that points at the table.
    pub fn error(&self, message: impl Into<String>) -> Error {
        match &self.span {
            Some(span) => self.source.error(span.clone(), message),
            None if self.source.is_generated => Error::in_file(&self.source.name, message),
            None => Error::in_file(&self.source.name, message)
                .hint("`oblate --example` prints a case to start from"),
        }
    }
}

impl<'a> TomlEntry<'a> {
    /// An error that points at the value.
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.source.error(self.value.span(), message)
    }

    /// The error "`key` is VALUE, but must be …".
    pub fn must_be(&self, allowed: &str) -> Error {
        let typed = match self.value.get_ref() {
            DeValue::Table(_) => "a table".into(),
            DeValue::Array(items) if items.iter().any(|item| item.get_ref().is_table()) => {
                "a list of tables".into()
            }
            _ => excerpt(self.source.text.get(self.value.span()).unwrap_or("?"), 60),
        };
        self.error(format!("`{}` is {typed}, but must be {allowed}", self.key))
    }

    /// The error "`key` conflicts with `other`".
    pub fn conflict(&self, other: &Self, cure: &str) -> Error {
        let line = other.source.line_number(other.value.span().start);
        let place = if other.source.is_generated { String::new() } else { format!(" on line {line}") };
        self.error(format!("`{}` conflicts with `{}`{place}", self.key, other.key)).hint(cure)
    }

    pub fn is_list(&self) -> bool {
        self.value.get_ref().is_array()
    }

    pub fn is_table(&self) -> bool {
        self.value.get_ref().is_table()
    }

    /// The value as a table that has only `known` keys. Messages call it `name`.
    pub fn table(&self, name: &str, known: &[&'a str]) -> Result<TomlTable<'a>, Error> {
        let refuse = || self.must_be(&format!("a table with keys from: {}", abridged(known)));
        let table = self.value.get_ref().as_table().ok_or_else(refuse)?;
        TomlTable::new(self.source, name.to_owned(), Some(self.value.span()), table, known)
    }

    /// The items of a list of `lengths` items.
    pub fn list(
        &self,
        lengths: RangeInclusive<usize>,
    ) -> Result<impl ExactSizeIterator<Item = Self> + use<'a>, Error> {
        let (least, most) = lengths.clone().into_inner();
        let count = if least == most { most.to_string() } else { format!("{least} to {most}") };
        let allowed = format!("a list of {count} values");

        let Some(items) = self.value.get_ref().as_array() else {
            return Err(self.must_be(&format!("{allowed} in [ ]")));
        };
        if !lengths.contains(&items.len()) {
            let found = items.len();
            return Err(self.error(format!("`{}` has {found} values, but must be {allowed}", self.key)));
        }
        let Self { source, key, .. } = *self;
        Ok(items.iter().map(move |value| Self { source, key, value }))
    }

    /// The items of a table whose keys are whole `numbers`, each with its key.
    pub fn numbered_items(&self, numbers: RangeInclusive<usize>) -> Result<Vec<(usize, Self)>, Error> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.must_be("a table"))?;
        let mut items = Vec::new();
        for (typed, value) in table {
            // With one spelling of each number, none can be given twice.
            let text = typed.get_ref();
            let is_allowed = |number: &usize| numbers.contains(number) && number.to_string() == *text;
            let Some(number) = text.parse().ok().filter(is_allowed) else {
                let (least, most) = numbers.into_inner();
                let message = format!(
                    "`{}` has the key `{}`, but its keys must be whole numbers from {least} to {most}",
                    self.key,
                    excerpt(text, 60)
                );
                return Err(self.source.error(typed.span(), message));
            };
            items.push((number, Self { value, ..*self }));
        }
        Ok(items)
    }

    pub fn text(&self) -> Result<&'a str, Error> {
        self.value.get_ref().as_str().ok_or_else(|| self.must_be("text in quotes"))
    }

    pub fn boolean(&self) -> Result<bool, Error> {
        self.value.get_ref().as_bool().ok_or_else(|| self.must_be("true or false, without quotes"))
    }

    /// The one of the `choices` that the text names, spelled as it is there.
    pub fn choice<'n>(&self, choices: &[&'n str]) -> Result<&'n str, Error> {
        Ok(choices[self.index_among(choices)?])
    }

    /// The one of an enum's `variants` whose `key` the text is.
    pub fn variant<T: Copy>(&self, variants: &[T], key: fn(T) -> &'static str) -> Result<T, Error> {
        let keys: Vec<_> = variants.iter().copied().map(key).collect();
        Ok(variants[self.index_among(&keys)?])
    }

    /// The index of the text among `choices`, in any letter case.
    pub fn index_among(&self, choices: &[&str]) -> Result<usize, Error> {
        let text = self.text()?;
        let refuse =
            || self.must_be(&format!("one of: {}", choices.join(", "))).hints(suggestion(text, choices));
        choices.iter().position(|choice| same_name(choice, text)).ok_or_else(refuse)
    }

    /// An integer or a float, not yet checked.
    pub fn any_number(&self) -> Result<f64, Error> {
        let value = match self.value.get_ref() {
            DeValue::Integer(integer) if integer.radix() == 10 => integer.as_str().parse().ok(),
            DeValue::Integer(integer) => {
                i64::from_str_radix(integer.as_str(), integer.radix()).ok().map(|value| value as f64)
            }
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::String(_) => return Err(self.must_be("a number, without quotes or a unit")),
            _ => None,
        };
        value.ok_or_else(|| self.must_be("a number"))
    }

    /// An integer or a float within the `allowed` range.
    pub fn number(&self, allowed: RangeInclusive<f64>) -> Result<f64, Error> {
        let value = self.any_number()?;
        if allowed.contains(&value) {
            return Ok(value);
        }
        let least = plain(*allowed.start());
        let most = plain(*allowed.end());
        Err(self.must_be(&format!("a finite number from {least} to {most}")))
    }

    /// A whole number, which may be written as a float.
    pub fn count(&self, least: usize, most: usize) -> Result<usize, Error> {
        let value = self.any_number()?;
        if value.fract() == 0.0 && (least as f64..=most as f64).contains(&value) {
            return Ok(value as usize);
        }
        Err(self.must_be(&format!("a whole number from {least} to {most}")))
    }
}
