//! A case that a program puts together. It is written as TOML and read like a case file, so both are checked by the same code.
//! An error then names its key, and no line.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;
use toml::{Table, Value};

use super::document::named_file::Folder;
use super::document::to_toml::to_toml;
use super::document::{TomlTable, same_name, syntax};
use super::problem::keys::{Form, VECTORS};
use super::read::{Additions, ROOT_KEYS};
use super::scenario::read::{read_body, read_scenario};
use super::tables::external_states::ExternalStates;
use super::{Case, MAX_CASE_MB};
use crate::orbit::limits::MAX_SAMPLES;
use crate::orbit::{Body, State};
use crate::solver::Model;
use crate::text::{Error, Source};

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
    assignments: Vec<Assignment>,
    additions: Additions,
}

/// One call of [`CaseBuilder::set`].
#[derive(Clone, Debug)]
struct Assignment {
    /// A dotted key, such as "span.end_s".
    key: String,
    /// The value, or the reason that TOML cannot hold it.
    value: Result<Value, String>,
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
        let value = Value::try_from(value).map_err(|error| error.to_string());
        self.assignments.push(Assignment { key: key.to_owned(), value });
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
        let mut orbit = Table::new();
        for (key, vector) in VECTORS.into_iter().zip([state.position_km, state.velocity_km_s]) {
            orbit.insert(key.to_owned(), vector.as_slice().to_vec().into());
        }
        self.set("orbit", orbit)
    }

    /// Replaces the whole of `[span]` with these samples. So set `span.initialize_at_s` after it.
    pub fn times_s(self, times_s: &[f64]) -> Self {
        self.set("span", Table::new()).set("span.times_s", times_s)
    }

    /// Replaces `[fit]` with an empty one, which fits every compared theory over the whole span. So set its keys after this.
    pub fn fit(self) -> Self {
        self.set("fit", Table::new())
    }

    /// Adds your own theory, as [`Case::load_with`] does.
    pub fn theory(mut self, model: Model) -> Self {
        self.additions.theories.push(model);
        self
    }

    /// Adds your own theory, and compares it even if `[compare]` does not list it.
    pub fn compare(mut self, model: Model) -> Self {
        self.additions.always_compared.push(model.name().to_owned());
        self.theory(model)
    }

    /// Gives the `content` of a file, so that it is not read from the disk. The `path` is as [`Case::input_files`] would list it.
    /// For a gravity file it may be the [digest](Case::gravity_digest).
    pub fn content(mut self, path: impl Into<PathBuf>, content: impl Into<Arc<[u8]>>) -> Self {
        self.additions.files.insert(path.into(), content.into());
        self
    }

    /// Adds an external, after those that `[[external]]` names. `[expect]` can name it.
    pub fn external(mut self, states: ExternalStates) -> Self {
        self.additions.externals.push(states);
        self
    }

    /// The case. Files that it names are sought beside its [`file`](Self::file), or else from the working directory.
    ///
    /// # Errors
    /// If a file cannot be read, if the case or an external is not valid, or if two theories have the same name.
    pub fn build(self) -> Result<Case, Error> {
        Case::read(&self.source()?, self.file.as_deref(), self.additions)
    }

    /// The body alone, with the warnings that its numbers earn. Only `[body]` is read.
    ///
    /// ```no_run
    /// let builder = oblate::Case::builder().set("body.file", "EGM2008.gfc").set("body.degree", 70);
    /// let (earth, warnings) = builder.build_body()?;
    /// # Ok::<(), oblate::case::Error>(())
    /// ```
    ///
    /// # Errors
    /// If that table is not valid.
    pub fn build_body(self) -> Result<(Body, Vec<String>), Error> {
        // The two tables are read together, but nothing is made of this state.
        self.state(&State::default()).read_part(read_body)
    }

    /// The state at t = 0 alone, in the body's axes, with the warnings that the numbers earn. Only `[body]`, `[orbit]` and `[frame]` are read.
    ///
    /// # Errors
    /// If those tables are not valid.
    pub fn build_state(self) -> Result<(State, Vec<String>), Error> {
        self.read_part(|root, folder, warnings| {
            Ok(read_scenario(root, folder, None, None, warnings)?.nominal.state)
        })
    }

    /// What `read` makes of some of the tables, with the warnings that it gives.
    fn read_part<T>(
        self,
        read: impl FnOnce(&TomlTable, Folder, &mut Vec<String>) -> Result<T, Error>,
    ) -> Result<(T, Vec<String>), Error> {
        let source = self.source()?;
        let document = syntax::parse(&source)?;
        let root = TomlTable::root(&source, document.get_ref(), ROOT_KEYS)?;
        let folder = Folder::of_case(self.file.as_deref(), &self.additions.files);

        let mut warnings = Vec::new();
        let part = read(&root, folder, &mut warnings)?;
        Ok((part, warnings))
    }

    /// The text of the case: the file's, if there is one, with the keys that were set.
    fn source(&self) -> Result<Source, Error> {
        let source = match &self.file {
            Some(path) => Source::read(path, self.additions.files.get(path), MAX_CASE_MB)?,
            None => Source::new("case", String::new()),
        };
        if self.assignments.is_empty() {
            return Ok(source);
        }
        let name = match self.file {
            Some(_) => format!("{} (with the keys that were set)", source.name),
            None => "case".into(),
        };
        let text = edited_text(&source, &self.assignments)?;
        Ok(Source { text, name, is_generated: true, ..source })
    }
}

impl Assignment {
    /// Puts the value into the document `root`, and makes the tables on the way to it. The error is a message.
    fn apply(&self, root: &mut Value) -> Result<(), String> {
        let key = &self.key;
        let mut place = root;
        for part in key.split('.') {
            let Some(table) = place.as_table_mut() else {
                return Err(format!("`{key}` cannot be set: what should hold `{part}` is not a table"));
            };
            // The file may have this key in another letter case.
            let existing = table.keys().find(|existing| same_name(existing, part));
            let spelling = existing.map_or(part, String::as_str).to_owned();
            place = table.entry(spelling).or_insert(Table::new().into());
        }
        *place = self.value.clone().map_err(|cause| format!("`{key}` cannot have this value: {cause}"))?;
        Ok(())
    }
}

/// The text of the case in `source`, as the `assignments` change it.
fn edited_text(source: &Source, assignments: &[Assignment]) -> Result<String, Error> {
    let refuse = |message: String| Error::in_file(&source.name, message);
    // The second parser gives values that can be edited, but this one names the line of a fault.
    syntax::parse(source)?;
    let table = source.text.parse::<Table>().map_err(|error| refuse(error.message().into()))?;

    let mut root = Value::Table(table);
    for assignment in assignments {
        assignment.apply(&mut root).map_err(refuse)?;
    }
    Ok(root.as_table().map(to_toml).unwrap_or_default())
}
