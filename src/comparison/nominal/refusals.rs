//! Says which theories do not apply, with one warning for each cause.

use std::mem::discriminant;

use crate::solver::Error;
use crate::text::listed;

/// A theory that does not apply.
pub(super) struct Refusal<'a> {
    pub theory: &'a str,
    pub reason: Error,
}

/// Whether two reasons are of one kind. The solver's are even if their numbers differ, as each theory's own energy does.
fn have_one_cause(one: &Error, other: &Error) -> bool {
    match one {
        Error::Other(_) | Error::NotFitted(_) => one == other,
        _ => discriminant(one) == discriminant(other),
    }
}

/// One warning for each cause among the `refusals`. `exported` names the theories whose OEM the case asks for.
pub(super) fn warnings(refusals: &[Refusal], exported: &[String]) -> Vec<String> {
    let mut groups = Vec::<Vec<&Refusal>>::new();
    for refusal in refusals {
        match groups.iter_mut().find(|group| have_one_cause(&group[0].reason, &refusal.reason)) {
            Some(group) => group.push(refusal),
            None => groups.push(vec![refusal]),
        }
    }
    groups.iter().map(|group| warning(group, exported)).collect()
}

/// The warning for a `group` of refusals that have one cause.
fn warning(group: &[&Refusal], exported: &[String]) -> String {
    let Refusal { theory: first, reason } = group[0];
    let names: Vec<_> = group.iter().map(|refusal| refusal.theory).collect();
    let is_exported = exported.iter().any(|name| names.contains(&name.as_str()));
    if let Error::NotFitted(cause) = reason {
        let verb = if names.len() == 1 { "is" } else { "are" };
        let unwritten = if is_exported { " and no OEM" } else { "" };
        return format!("{} {verb} not fitted, so there is no score{unwritten}: {cause}", listed(&names));
    }
    if names.len() == 1 {
        let unwritten = if is_exported { ", so its OEM is not written" } else { "" };
        return format!("{first} does not apply{unwritten}: {reason}");
    }
    let unwritten = if is_exported { ", so no OEM is written for them" } else { "" };
    format!("{} do not apply{unwritten}, for the same reason. For {first}, {reason}", listed(&names))
}
