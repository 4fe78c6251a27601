//! Reads `[[external]]`.

use super::document::{Entry, TomlTable, same};
use super::external_states::ExternalStates;
use super::keys::higher_zonals;
use super::named_file::{Folder, NamedFile};
use super::scenario::Scenario;
use super::sweep::Sweep;
use super::table_keys;
use crate::catalogue::{DEPRIT, Listing, MAIN_PROBLEM};
use crate::ephemeris::{Cells, Ephemeris, File, Request, TableKeys, Window};
use crate::frame::POLE_COLUMNS;
use crate::orbit::State;
use crate::orbit::limits::TIME;
use crate::text::{Error, excerpt};

const MAX_EXTERNALS: usize = 16;
const MAX_ORDER: usize = 20;
pub(super) const ONE_LINE: &str = "1 to 60 characters on one line";

/// Somebody else's ephemeris.
#[derive(Clone, Debug)]
pub(crate) struct External {
    pub name: String,
    /// One that a program gave in memory has none.
    pub file: Option<NamedFile>,
    pub(super) window: Window,
    pub(super) table: TableKeys,
    /// In the body's axes.
    pub ephemeris: Ephemeris,
    /// Its family and its order in J2, if the case states them.
    pub family: Option<(String, usize)>,
}

pub(super) fn is_one_line(name: &str) -> bool {
    (1..=60).contains(&name.chars().count()) && !name.contains(char::is_control)
}

/// An `order` with no `family` makes a family of the external's own `name`.
fn family(table: &TomlTable, name: &str) -> Result<Option<(String, usize)>, Error> {
    let family = match table.get("family") {
        None if table.get("order").is_none() => return Ok(None),
        None => name,
        Some(entry) if is_one_line(entry.text()?.trim()) => entry.text()?.trim(),
        Some(entry) => return Err(entry.must_be(ONE_LINE)),
    };
    Ok(Some((family.to_owned(), table.require("order")?.count(0, MAX_ORDER)?)))
}

/// Why `name` cannot label a theory beside those called `taken`.
fn name_fault<'a>(name: &str, taken: impl Iterator<Item = &'a str>) -> Option<&'static str> {
    if !is_one_line(name) {
        return Some(ONE_LINE);
    }
    taken
        .chain([MAIN_PROBLEM, DEPRIT, "dop853"])
        .any(|other| same(other, name))
        .then_some("a name that no other theory or reference has")
}

/// The names of the case's `reference` and of its `theories`, or why one of those cannot have its name.
///
/// So `zonal-problem` is taken only in a case with higher zonals, and is free in any other.
pub(super) fn taken_names<'a>(reference: &'a str, theories: &'a [Listing]) -> Result<Vec<&'a str>, String> {
    let mut taken = vec![reference];
    for name in theories.iter().map(|theory| theory.name()) {
        if let Some(allowed) = name_fault(name, taken.iter().copied()) {
            return Err(format!("a theory is called \"{name}\", but needs {allowed}"));
        }
        taken.push(name);
    }
    Ok(taken)
}

fn read_file(
    file: File,
    request: Request,
    scenario: &Scenario,
    sweep: Option<&Sweep>,
) -> Result<Ephemeris, Error> {
    let Some(sweep) = sweep else { return file.read(&request) };
    // In a table of states, x_km is the row's own and not the initial one, and radius_km may be the spacecraft's.
    let mut keys = scenario.keys_of_cells(sweep);
    keys.retain(|key| {
        !State::NAMES.contains(&key.name) && (key.name != "radius_km" || sweep.axis(key.name).is_some())
    });
    // A table that is left over from a case of higher degree has zonals that are now 0.
    let unused: Vec<_> = higher_zonals()
        .map(|(_, key)| key)
        .filter(|key| keys.iter().all(|own| own.name != key.name))
        .collect();
    keys.extend(unused);
    let names: Vec<_> = keys.iter().map(|key| key.name).chain(POLE_COLUMNS).collect();
    let pole = scenario.frame.pole_in_case_axes();
    let values =
        |cell| [&sweep.values_in_use(&scenario.nominal.parameters, cell, &keys), pole.as_slice()].concat();
    file.read(&Request {
        cells: Some(Cells { count: sweep.cells(), names: &names, values: &values }),
        ..request
    })
}

/// The externals of a case, as they are read.
pub(super) struct Externals<'a> {
    pub scenario: &'a Scenario,
    pub sweep: Option<&'a Sweep>,
    /// The names of the reference and the theories.
    pub taken: Vec<&'a str>,
    pub list: Vec<External>,
}

impl Externals<'_> {
    fn name_fault(&self, name: &str) -> Option<&'static str> {
        let others = self.list.iter().map(|external| &external.name[..]);
        name_fault(name, self.taken.iter().copied().chain(others))
    }

    /// Adds one whose states are still in the case's axes.
    fn push(&mut self, external: External) {
        let to_body = self.scenario.frame.body_to_case().inverse();
        self.list.push(External { ephemeris: external.ephemeris.turned(&to_body), ..external });
    }

    /// Adds those of `[[external]]`.
    pub fn read(&mut self, entry: Option<&Entry>, folder: Folder) -> Result<(), Error> {
        match entry {
            Some(entry) if entry.is_table() => self.read_one(entry, folder),
            Some(entry) => entry.list(0..=MAX_EXTERNALS)?.try_for_each(|item| self.read_one(&item, folder)),
            None => Ok(()),
        }
    }

    fn read_one(&mut self, entry: &Entry, folder: Folder) -> Result<(), Error> {
        let known =
            [&["name", "file", "family", "order", "start_s", "end_s"][..], &table_keys::KEYS].concat();
        let table = entry.table("[[external]]", &known)?;
        let (name_entry, file_entry) = (table.require("name")?, table.require("file")?);
        let name = name_entry.text()?.trim().to_owned();
        if let Some(allowed) = self.name_fault(&name) {
            return Err(name_entry.must_be(allowed));
        }
        let (family, frame) = (family(&table, &name)?, &self.scenario.frame);
        let time = |key| table.get(key).map(|entry| entry.number(TIME)).transpose();
        let (window, keys) =
            (Window { start_s: time("start_s")?, end_s: time("end_s")? }, table_keys::read(&table, frame)?);

        let unwritten = "if it is to be made from cells.csv, first run the case without this [[external]]";
        let file = folder.find(file_entry).map_err(|error| error.hints(self.sweep.map(|_| unwritten)))?;
        let (opened, stated) = (folder.open(&file)?, table_keys::KEYS.iter().find_map(|key| table.get(key)));
        if let (Some(format), Some(entry @ Entry { key, .. })) = (opened.dated_format(), stated) {
            let message =
                format!("`{key}` is for a plain table, but this file is {format}, which says that itself");
            return Err(entry.error(message).hint("remove the key"));
        }
        let request =
            Request { frame, body: self.scenario.centre, window, needed: window, table: &keys, cells: None };
        let ephemeris = read_file(opened, request, self.scenario, self.sweep)?;
        self.push(External { name, file: Some(file), window, table: keys, ephemeris, family });
        Ok(())
    }

    /// Adds one that a program gives. The error says what is wrong with it.
    pub fn add(&mut self, given: ExternalStates) -> Result<(), String> {
        let ExternalStates { name, times_s, states, has_velocity, cells, family } = given;
        let (name, family) =
            (name.trim().to_owned(), family.map(|(family, order)| (family.trim().to_owned(), order)));
        let refuse = |cause: &str| format!("the external \"{}\" is refused: {cause}", excerpt(&name, 60));
        if let Some(allowed) = self.name_fault(&name) {
            return Err(refuse(&format!("it needs {allowed}")));
        } else if self.list.len() == MAX_EXTERNALS {
            return Err(refuse(&format!("a case can have {MAX_EXTERNALS} externals")));
        } else if family.as_ref().is_some_and(|(family, order)| !is_one_line(family) || *order > MAX_ORDER) {
            return Err(refuse(&format!("its family needs {ONE_LINE}, and an order from 0 to {MAX_ORDER}")));
        } else if cells.is_some() && self.sweep.is_none() {
            return Err(refuse("it has cells, but the case has no [sweep]"));
        }
        let cells = cells.as_deref().zip(self.sweep.map(Sweep::cells));
        let ephemeris =
            Ephemeris::of_rows(&times_s, &states, has_velocity, cells).map_err(|cause| refuse(&cause))?;
        let (window, table) = Default::default();
        self.push(External { name, file: None, window, table, ephemeris, family });
        Ok(())
    }
}
