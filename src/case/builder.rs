//! A case that a program puts together. It is written as TOML and read like a case file, so both are checked by the same code.
//! An error then names its key, and no line.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;
use toml::{Table, Value};

use super::document::{TomlTable, same};
use super::keys::{Form, VECTORS};
use super::named_file::Folder;
use super::supplied::Supplied;
use super::written::written;
use super::{Case, Error, ExternalStates, MAX_CASE_MB, read, scenario, syntax};
use crate::orbit::limits::MAX_SAMPLES;
use crate::orbit::{Body, State};
use crate::solver::Model;
use crate::text::Source;

/// Builds a [`Case`] in memory, from the tables and keys of a case file. Nothing is checked before [`build`](Self::build).
///
/// ```
/// use oblate::{Case, ExternalStates, Study};
///
/// let builder = Case::builder()
///     .set("body.name", "earth")
///     .set("orbit.periapsis_km", 6911)
///     .set("orbit.eccentricity", 1.8135)
///     .set("orbit.inclination_deg", 108)
///     .times_s(&[0.0, 600.0, 1200.0]);
/// let first = Study::run(builder.clone().build()?)?;
///
/// // A theory's own states, given back as an external, get its score.
/// let states = first.states("floria-1").expect("it applies");
/// let copy = ExternalStates::new("copy", first.case().times_s(), states);
/// let second = Study::run(builder.external(copy).build()?)?;
/// assert_eq!(second.errors("copy"), first.errors("floria-1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CaseBuilder {
    file: Option<PathBuf>,
    /// Each dotted key with its value, or with the reason that TOML cannot hold that.
    settings: Vec<(String, Result<Value, String>)>,
    supplied: Supplied,
}

impl Case {
    /// A builder with nothing set.
    pub fn builder() -> CaseBuilder {
        CaseBuilder::default()
    }
}

impl CaseBuilder {
    /// The most values in a list, such as `span.times_s`. A caller can refuse a longer one before it is copied.
    pub const MAX_LIST_LENGTH: usize = MAX_SAMPLES;

    /// Starts from a case file. What is set replaces that file's values.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        Self { file: Some(path.as_ref().to_owned()), ..self }
    }

    /// Gives a `key` such as `"span.end_s"` its value, or a table such as `"sweep"` its whole content.
    ///
    /// The value may be a number, text, a list or a map. A sweep's axes keep the order in which they are set.
    pub fn set(mut self, key: &str, value: impl Serialize) -> Self {
        self.settings.push((key.to_owned(), Value::try_from(value).map_err(|error| error.to_string())));
        self
    }

    /// Sets `[body]` to these constants. Such a body has no name, and so no pole of its own.
    pub fn body(self, body: &Body) -> Self {
        let keys = Form::Body.keys().filter(|key| key.is_constant_to(body.degree()));
        let constants = keys.filter_map(|key| Some((key.name.to_owned(), key.constant_of(body)?.into())));
        self.set("body", constants.collect::<Table>())
    }

    /// Sets `[orbit]` to this osculating state at t = 0, which is in the case's axes. For a bound orbit, set `orbit.bound` after it.
    pub fn state(self, state: &State) -> Self {
        let vectors =
            [state.position_km, state.velocity_km_s].map(|vector| vector.as_slice().to_vec().into());
        self.set("orbit", VECTORS.map(str::to_owned).into_iter().zip(vectors).collect::<Table>())
    }

    /// Replaces the whole of `[span]` with these samples. So set `span.initialize_at_s` after it.
    pub fn times_s(self, times_s: &[f64]) -> Self {
        self.set("span", Table::new()).set("span.times_s", times_s)
    }

    /// Adds your own theory, as [`Case::load_with`] does.
    pub fn theory(mut self, model: Model) -> Self {
        self.supplied.theories.push(model);
        self
    }

    /// The same for a theory that is compared even if `[compare]` does not list it.
    pub fn compare(mut self, model: Model) -> Self {
        self.supplied.compared.push(model.name().to_owned());
        self.theory(model)
    }

    /// Gives the `content` of a file, so that it is not read from the disk. The `path` is as [`Case::input_files`] would list it.
    pub fn content(mut self, path: impl Into<PathBuf>, content: impl Into<Arc<[u8]>>) -> Self {
        self.supplied.contents.0.insert(path.into(), content.into());
        self
    }

    /// Adds an external, after those that `[[external]]` names. `[expect]` can bound it.
    pub fn external(mut self, states: ExternalStates) -> Self {
        self.supplied.externals.push(states);
        self
    }

    /// The case. Files that it names are sought beside its [`file`](Self::file), or else from the working directory.
    ///
    /// # Errors
    /// As [`Case::load_with`], or if an external is not valid.
    pub fn build(self) -> Result<Case, Error> {
        Case::read(&self.source()?, self.file.as_deref(), self.supplied)
    }

    /// The body alone, with the warnings that its numbers earn. Only `[body]` is read.
    ///
    /// # Errors
    /// If that table is not valid.
    pub fn build_body(self) -> Result<(Body, Vec<String>), Error> {
        // The two tables are read together, but nothing is made of this state.
        self.state(&State::default()).read_part(|root, _, warnings| scenario::read_body(root, warnings))
    }

    /// The state at t = 0 alone, in the body's axes, with the warnings that the numbers earn. Only `[body]`, `[orbit]` and `[frame]` are read.
    ///
    /// # Errors
    /// If those tables are not valid.
    pub fn build_state(self) -> Result<(State, Vec<String>), Error> {
        self.read_part(|root, folder, warnings| {
            Ok(scenario::read(root, folder, None, None, warnings)?.nominal.state)
        })
    }

    fn read_part<T>(
        self,
        read: impl FnOnce(&TomlTable, Folder, &mut Vec<String>) -> Result<T, Error>,
    ) -> Result<(T, Vec<String>), Error> {
        let (source, mut warnings) = (self.source()?, Vec::new());
        let (document, folder) =
            (syntax::parse(&source)?, Folder::of_case(self.file.as_deref(), &self.supplied.contents));
        let part = read(&TomlTable::root(&source, document.get_ref(), read::KEYS)?, folder, &mut warnings)?;
        Ok((part, warnings))
    }

    fn source(&self) -> Result<Source, Error> {
        let source = match &self.file {
            Some(path) => Source::read(path, self.supplied.contents.get(path), MAX_CASE_MB)?,
            None => Source::new("case", String::new()),
        };
        if self.settings.is_empty() {
            return Ok(source);
        }
        let name = self
            .file
            .as_ref()
            .map_or("case".into(), |_| format!("{} (with the keys that were set)", source.name));
        Ok(Source { text: with_settings(&source, &self.settings)?, name, is_generated: true, ..source })
    }
}

/// The text of the case in `source`, as the `settings` change it.
fn with_settings(source: &Source, settings: &[(String, Result<Value, String>)]) -> Result<String, Error> {
    let refuse = |message: String| Error::in_file(&source.name, message);
    // The second parser gives values that can be edited, but this one names the line of a fault.
    syntax::parse(source)?;
    let mut root =
        Value::Table(source.text.parse().map_err(|error: toml::de::Error| refuse(error.message().into()))?);
    for (key, value) in settings {
        let mut place = &mut root;
        for part in key.split('.') {
            let not_a_table =
                || refuse(format!("`{key}` cannot be set: what should hold `{part}` is not a table"));
            let table = place.as_table_mut().ok_or_else(not_a_table)?;
            let spelled = table.keys().find(|own| same(own, part)).map_or(part, String::as_str).to_owned();
            place = table.entry(spelled).or_insert(Table::new().into());
        }
        *place = value.clone().map_err(|cause| refuse(format!("`{key}` cannot have this value: {cause}")))?;
    }
    Ok(root.as_table().map(written).unwrap_or_default())
}
