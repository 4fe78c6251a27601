//! Reads `[[external]]`, and checks the externals that a program gives.

use super::external_states::ExternalStates;
use super::{ONE_LINE, is_one_line, plain_table};
use crate::case::document::named_file::{Folder, NamedFile};
use crate::case::document::{TomlEntry, TomlTable, same_name};
use crate::case::problem::keys::{Key, higher_zonals};
use crate::case::scenario::Scenario;
use crate::case::sweep::Sweep;
use crate::catalogue::{DEPRIT, Listing, MAIN_PROBLEM};
use crate::ephemeris::{Ephemeris, File, Request, SweepCells, TableKeys, Window};
use crate::frame::POLE_COLUMNS;
use crate::orbit::State;
use crate::orbit::limits::TIME;
use crate::text::{Error, excerpt};

const MAX_EXTERNALS: usize = 16;
const MAX_ORDER: usize = 20;

/// The keys that every format of file takes.
const COMMON_KEYS: [&str; 6] = ["name", "file", "family", "order", "start_s", "end_s"];

/// Somebody else's ephemeris.
#[derive(Clone, Debug)]
pub(crate) struct External {
    pub name: String,
    /// The file of the ephemeris, unless a program gave it in memory.
    pub file: Option<NamedFile>,
    /// The times that `start_s` and `end_s` cut the file to.
    pub(in crate::case) window: Window,
    /// What the case states about a plain table.
    pub(in crate::case) table: TableKeys,
    /// The rows, in the body's axes.
    pub ephemeris: Ephemeris,
    /// The family and the order in J2, if the case states them.
    pub family: Option<(String, usize)>,
}

/// Collects the externals of a case, and keeps their names apart.
pub(crate) struct ExternalReader<'a> {
    scenario: &'a Scenario,
    sweep: Option<&'a Sweep>,
    /// The names of the reference and the theories.
    taken_names: Vec<&'a str>,
    /// The externals so far.
    pub externals: Vec<External>,
}

impl<'a> ExternalReader<'a> {
    /// A reader for a case with these `theories`. The error says why one of them cannot have its name.
    ///
    /// Only the case's reference takes its name. So `zonal-problem` is free in a case without higher zonals.
    pub fn new(
        scenario: &'a Scenario,
        sweep: Option<&'a Sweep>,
        theories: &'a [Listing],
    ) -> Result<Self, String> {
        let mut reader =
            Self { scenario, sweep, taken_names: vec![scenario.reference_name()], externals: Vec::new() };
        for name in theories.iter().map(|theory| theory.name()) {
            if let Err(needed) = reader.check_name(name) {
                return Err(format!("a theory is called \"{name}\", but needs {needed}"));
            }
            reader.taken_names.push(name);
        }
        Ok(reader)
    }

    /// Checks that `name` can label one more theory or external. The error says what is needed instead.
    fn check_name(&self, name: &str) -> Result<(), &'static str> {
        if !is_one_line(name) {
            return Err(ONE_LINE);
        }
        let of_externals = self.externals.iter().map(|external| external.name.as_str());
        let mut taken =
            self.taken_names.iter().copied().chain(of_externals).chain([MAIN_PROBLEM, DEPRIT, "dop853"]);
        if taken.any(|other| same_name(other, name)) {
            return Err("a name that no other theory or reference has");
        }
        Ok(())
    }

    /// Adds an `external` whose states are still in the case's axes.
    fn push(&mut self, external: External) {
        let to_body = self.scenario.frame.body_to_case().inverse();
        self.externals.push(External { ephemeris: external.ephemeris.turned(&to_body), ..external });
    }

    /// Adds the externals of `[[external]]`, or the one of `[external]`.
    pub fn read_tables(&mut self, entry: &TomlEntry, folder: Folder) -> Result<(), Error> {
        if entry.is_table() {
            return self.read_table(entry, folder);
        }
        for item in entry.list(0..=MAX_EXTERNALS)? {
            self.read_table(&item, folder)?;
        }
        Ok(())
    }

    /// Adds the external of one table.
    fn read_table(&mut self, entry: &TomlEntry, folder: Folder) -> Result<(), Error> {
        let table = entry.table("[[external]]", &[COMMON_KEYS, plain_table::KEYS].concat())?;
        let name_entry = table.require("name")?;
        let file_entry = table.require("file")?;

        let name = name_entry.text()?.trim().to_owned();
        self.check_name(&name).map_err(|needed| name_entry.must_be(needed))?;
        let family = read_family(&table, &name)?;
        let window = Window {
            start_s: table.optional("start_s", |entry| entry.number(TIME))?,
            end_s: table.optional("end_s", |entry| entry.number(TIME))?,
        };
        let table_keys = plain_table::read(&table, &self.scenario.frame)?;

        let not_yet_made = "if it is to be made from cells.csv, first run the case without this [[external]]";
        let file = folder
            .find(file_entry)
            .map_err(|error| if self.sweep.is_some() { error.hint(not_yet_made) } else { error })?;
        let opened = folder.open(&file)?;
        refuse_keys_of_plain_table(&table, &opened)?;
        let ephemeris = self.read_rows(opened, window, &table_keys)?;

        self.push(External { name, file: Some(file), window, table: table_keys, ephemeris, family });
        Ok(())
    }

    /// The rows of `file` within the `window`. In a case with a sweep, they may be those of its cells.
    fn read_rows(&self, file: File, window: Window, table: &TableKeys) -> Result<Ephemeris, Error> {
        let Scenario { frame, centre, .. } = self.scenario;
        let request = Request { frame, body: *centre, window, needed: window, table, cells: None };
        let Some(sweep) = self.sweep else { return file.read(&request) };

        let keys = cell_columns(self.scenario, sweep);
        let names: Vec<_> = keys.iter().map(|key| key.name).chain(POLE_COLUMNS).collect();
        let pole = frame.pole_in_case_axes();
        let values = |cell, places: &[usize]| {
            let (of_keys, of_pole) = places.split_at(places.partition_point(|place| *place < keys.len()));
            let wanted: Vec<_> = of_keys.iter().map(|&place| keys[place]).collect();
            let mut values = self.scenario.values_in_cell(sweep, cell, &wanted);
            values.extend(of_pole.iter().map(|place| pole[place - keys.len()]));
            values
        };
        let cells = SweepCells { count: sweep.cells(), names: &names, values: &values };
        file.read(&Request { cells: Some(cells), ..request })
    }

    /// Adds an external that a program gives. The error says what is wrong with it.
    pub fn add_states(&mut self, states: ExternalStates) -> Result<(), String> {
        let ExternalStates { name, times_s, states, has_velocity, cells, family } = states;
        let name = name.trim().to_owned();
        let family = family.map(|(family, order)| (family.trim().to_owned(), order));
        let refuse = |cause: &str| format!("the external \"{}\" is refused: {cause}", excerpt(&name, 60));

        if let Err(needed) = self.check_name(&name) {
            return Err(refuse(&format!("it needs {needed}")));
        }
        if self.externals.len() == MAX_EXTERNALS {
            return Err(refuse(&format!("a case can have {MAX_EXTERNALS} externals")));
        }
        if family.as_ref().is_some_and(|(family, order)| !is_one_line(family) || *order > MAX_ORDER) {
            return Err(refuse(&format!("its family needs {ONE_LINE}, and an order from 0 to {MAX_ORDER}")));
        }
        if cells.is_some() && self.sweep.is_none() {
            return Err(refuse("it has cells, but the case has no [sweep]"));
        }

        let cells = cells.as_deref().zip(self.sweep.map(Sweep::cells));
        let ephemeris =
            Ephemeris::of_rows(&times_s, &states, has_velocity, cells).map_err(|cause| refuse(&cause))?;
        self.push(External {
            name,
            file: None,
            window: Window::default(),
            table: TableKeys::default(),
            ephemeris,
            family,
        });
        Ok(())
    }
}

/// The family and the order that `table` states. An `order` with no `family` makes a family of the external's own `name`.
fn read_family(table: &TomlTable, name: &str) -> Result<Option<(String, usize)>, Error> {
    let family = match table.get("family") {
        Some(entry) => {
            let family = entry.text()?.trim();
            if !is_one_line(family) {
                return Err(entry.must_be(ONE_LINE));
            }
            family
        }
        None if table.get("order").is_some() => name,
        None => return Ok(None),
    };
    let order = table.require("order")?.count(0, MAX_ORDER)?;
    Ok(Some((family.to_owned(), order)))
}

/// Refuses a key of `table` that is for a plain table, if the `file` has another format.
fn refuse_keys_of_plain_table(table: &TomlTable, file: &File) -> Result<(), Error> {
    if let Some(format) = file.dated_format()
        && let Some(entry) = plain_table::KEYS.iter().find_map(|key| table.get(key))
    {
        let message = format!(
            "`{}` is for a plain table, but this file is {format}, which says that itself",
            entry.key
        );
        return Err(entry.error(message).hint("remove the key"));
    }
    Ok(())
}

/// The keys whose columns, if a table has them, must hold the values of each row's cell.
fn cell_columns(scenario: &Scenario, sweep: &Sweep) -> Vec<&'static Key> {
    // In a table of states, x_km is the row's own and not the initial one, and radius_km may be the spacecraft's.
    let is_ambiguous =
        |name: &str| State::NAMES.contains(&name) || (name == "radius_km" && sweep.axis(name).is_none());
    let mut keys = scenario.keys_of_cells(sweep);
    keys.retain(|key| !is_ambiguous(key.name));

    // A table that is left over from a case of higher degree has zonals that are 0 in this one.
    for (_, zonal) in higher_zonals() {
        if keys.iter().all(|key| key.name != zonal.name) {
            keys.push(zonal);
        }
    }
    keys
}
