//! Reads `[[external]]`.

use std::path::Path;

use super::document::{Entry, TomlTable, same};
use super::keys::higher_zonals;
use super::named_file::NamedFile;
use super::scenario::Scenario;
use super::sweep::Sweep;
use super::table_keys;
use crate::catalogue::{DEPRIT, Listing, MAIN_PROBLEM};
use crate::ephemeris::{Cells, Ephemeris, File, Request, TableKeys, Window};
use crate::frame::POLE_COLUMNS;
use crate::orbit::State;
use crate::orbit::limits::TIME;
use crate::text::Error;

const MAX_EXTERNALS: usize = 16;
const MAX_ORDER: usize = 20;
const ONE_LINE: &str = "1 to 60 characters on one line";

/// Somebody else's ephemeris.
#[derive(Clone, Debug)]
pub(crate) struct External {
    pub name: String,
    pub file: NamedFile,
    pub(super) window: Window,
    pub(super) table: TableKeys,
    /// In the body's axes.
    pub ephemeris: Ephemeris,
    /// Its family and its order in J2, if the case states them.
    pub family: Option<(String, usize)>,
}

fn is_one_line(name: &str) -> bool {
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
        |cell| [&sweep.values_in_use(&scenario.own.parameters, cell, &keys), pole.as_slice()].concat();
    file.read(&Request {
        cells: Some(Cells { count: sweep.cells(), names: &names, values: &values }),
        ..request
    })
}

pub(super) fn read(
    entry: Option<&Entry>,
    folder: &Path,
    taken: &[&str],
    scenario: &Scenario,
    sweep: Option<&Sweep>,
    warnings: &mut Vec<String>,
) -> Result<Vec<External>, Error> {
    let Some(entry) = entry else { return Ok(Vec::new()) };
    let items: Vec<_> =
        if entry.is_table() { vec![entry.clone()] } else { entry.list(0..=MAX_EXTERNALS)?.collect() };
    let mut externals = Vec::<External>::new();
    for item in items {
        let table = item.table(
            "[[external]]",
            &[&["name", "file", "family", "order", "start_s", "end_s"][..], &table_keys::KEYS].concat(),
        )?;
        let (name_entry, file_entry) = (table.require("name")?, table.require("file")?);
        let name = name_entry.text()?.trim().to_owned();
        let taken = taken.iter().copied().chain(externals.iter().map(|external| external.name.as_str()));
        if let Some(allowed) = name_fault(&name, taken) {
            return Err(name_entry.must_be(allowed));
        }

        let family = family(&table, &name)?;
        let [start_s, end_s] =
            ["start_s", "end_s"].map(|key| table.get(key).map(|entry| entry.number(TIME)).transpose());
        let (window, keys) =
            (Window { start_s: start_s?, end_s: end_s? }, table_keys::read(&table, &scenario.frame)?);
        let unwritten =
            sweep.map(|_| "if it is to be made from cells.csv, first run the case without this [[external]]");
        let file = NamedFile::find(file_entry, folder).map_err(|error| error.hints(unwritten))?;
        let opened = File::open(&file.path)?;
        if let Some((format, entry)) =
            opened.dated_format().zip(table_keys::KEYS.iter().find_map(|key| table.get(key)))
        {
            let message = format!(
                "`{}` is for a plain table, but this file is {format}, which says that itself",
                entry.key
            );
            return Err(entry.error(message).hint("remove the key"));
        }
        let (frame, body) = (&scenario.frame, scenario.centre);
        let request = Request { frame, body, window, needed: window, table: &keys, cells: None };
        let ephemeris =
            read_file(opened, request, scenario, sweep)?.turned(&scenario.frame.body_to_case().inverse());
        warnings.extend(ephemeris.warnings.iter().map(|warning| format!("{name}: {warning}")));
        externals.push(External { name, file, window, table: keys, ephemeris, family });
    }
    Ok(externals)
}
