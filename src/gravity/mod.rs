//! Gravity models from their files: ICGEM, PDS SHADR and GMAT's `.cof`. None of this knows what a case is.
//!
//! `formats` tells a file by its header, and reads each of its rows. `tally.rs` keeps what a zonal theory needs of them,
//! so a file of any size takes little memory. `model.rs` is the result, and `plausible.rs` checks its units and its normalisation.

mod formats;
mod model;
mod plausible;
mod tally;

use std::path::Path;

pub(crate) use model::{GravityModel, ModelCitation};

use crate::text::{Error, LineStream};
use formats::{Header, Row};
use tally::Tally;

/// The model in the file at `path`. If the file's `content` is given, it is not opened. That may also be a [digest](GravityModel::digest).
pub(crate) fn read(path: &Path, content: Option<&[u8]>) -> Result<GravityModel, Error> {
    if let Some(model) = content.and_then(GravityModel::from_digest) {
        return Ok(model);
    }
    let file = path.display().to_string();
    let header = Header::find(&file, LineStream::open(path, content)?)?;
    let doubt_of_units = plausible::check_units(&file, &header)?;

    let mut tally = Tally::new(&header);
    let mut lines = LineStream::open(path, content)?;
    while let Some(line) = lines.next_line()? {
        if line.number > header.last_line
            && let Some(row) = Row::read(header.format, &line)?
        {
            tally.add(row).map_err(|cause| line.error(cause))?;
        }
    }

    let balance = tally.balance_of_orders();
    let mut model = tally.into_model().map_err(|cause| Error::in_file(&file, cause))?;
    let doubt_of_normalisation = plausible::check_normalisation(&file, &header, &model, balance)?;
    model.warnings.extend(doubt_of_units.into_iter().chain(doubt_of_normalisation));
    Ok(model)
}
