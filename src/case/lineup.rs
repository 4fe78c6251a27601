//! The theories and externals of a case, sorted into families and orders.

use std::collections::BTreeSet;

use super::Case;
use super::tables::external::External;
use crate::catalogue::{DEFAULT_COUNT, Listing, Start};

/// With more theories of known orders than this, each order needs a panel of its own.
const MOST_IN_ONE_PANEL: usize = 8;

/// A theory or an external.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entrant<'a> {
    pub name: &'a str,
    /// The name of the entrant's family, or `name` again if it is in none.
    pub family: &'a str,
    /// The order in J2, if it is known.
    pub order: Option<usize>,
    /// The theory. An external has none.
    pub model: Option<&'a Listing>,
}

impl<'a> Entrant<'a> {
    /// How the entrant is started. An external stands among the plain theories.
    pub fn start(&self) -> Start {
        self.model.map_or(Start::Osculating, |model| model.started)
    }

    /// The entrant's name, or that of its plain twin if it is fitted.
    pub fn plain_name(&self) -> &'a str {
        self.model.map_or(self.name, Listing::plain_name)
    }

    /// The entrant's place among the six default theories, if it is one.
    pub fn default_place(&self) -> Option<usize> {
        self.model?.place.filter(|place| *place < DEFAULT_COUNT)
    }

    /// Whether the entrant's error can go as a power of J2. That of a semi-analytic theory or a numerical series is only rounding.
    pub fn may_have_order(&self) -> bool {
        !self.model.is_some_and(|model| model.is_semi_analytic() || model.is_numerical_series())
    }

    /// Whether the two share a row of a table, and a colour.
    pub fn is_in_family_of(&self, other: &Entrant) -> bool {
        self.family == other.family && self.order.is_some() == other.order.is_some()
    }
}

/// Entrants in the case's order, the externals last. No two have the same family, order and start.
#[derive(Clone, Debug)]
pub(crate) struct Lineup<'a> {
    pub entrants: Vec<Entrant<'a>>,
}

impl Case {
    /// Every theory and external.
    pub(crate) fn lineup(&self) -> Lineup<'_> {
        let mut lineup = Lineup { entrants: Vec::new() };
        for model in &self.models {
            match lineup.get(model.plain_name()) {
                // A fitted theory has the family and the order of its plain twin.
                Some(&twin) => {
                    lineup.entrants.push(Entrant { name: model.name(), model: Some(model), ..twin })
                }
                None => lineup.enter(model.name(), model.family().zip(model.order()), Some(model)),
            }
        }
        for External { name, family, .. } in &self.externals {
            let membership = family.as_ref().map(|(family, order)| (family.as_str(), *order));
            lineup.enter(name, membership, None);
        }
        lineup
    }

    /// The theories and externals that are scored on the nominal orbit.
    pub(crate) fn nominal_lineup(&self) -> Lineup<'_> {
        self.lineup().without(self.swept_externals())
    }

    /// The theories and externals that are scored in the sweep. The sweep's results are numbered in this order.
    pub(crate) fn swept_lineup(&self) -> Lineup<'_> {
        self.lineup().without(self.nominal_externals())
    }
}

impl<'a> Lineup<'a> {
    /// Adds the entrant of this `name`. `membership` is the family and the order that it claims.
    fn enter(&mut self, name: &'a str, membership: Option<(&'a str, usize)>, model: Option<&'a Listing>) {
        let is_free = |family, order| {
            !self.entrants.iter().any(|other| other.family == family && other.order == Some(order))
        };
        let unordered = Entrant { name, family: name, order: None, model };
        let entrant = match membership {
            Some((family, order)) if is_free(family, order) => {
                Entrant { family, order: Some(order), ..unordered }
            }
            // A second entrant for one place in a family starts a family of its own.
            Some((_, order)) if is_free(name, order) => Entrant { order: Some(order), ..unordered },
            _ => unordered,
        };
        self.entrants.push(entrant);
    }

    /// The lineup without these `externals`.
    fn without<'b>(mut self, externals: impl Iterator<Item = &'b External>) -> Self {
        for external in externals {
            self.entrants.retain(|entrant| entrant.name != external.name);
        }
        self
    }

    /// The entrants that have this `start`. Their places in it are not those in the whole lineup.
    pub fn with_start(&self, start: Start) -> Self {
        Self { entrants: self.entrants.iter().filter(|entrant| entrant.start() == start).copied().collect() }
    }

    /// The starts that occur, the osculating one first.
    pub fn starts(&self) -> Vec<Start> {
        let occurs = |start: &Start| self.entrants.iter().any(|entrant| entrant.start() == *start);
        Start::BOTH.into_iter().filter(occurs).collect()
    }

    /// The places of the entrants that have this `start`.
    pub fn places_with(&self, start: Start) -> Vec<usize> {
        self.places_where(start, |_| true)
    }

    /// The place of the plain twin of the entrant at this `place`. A plain entrant is its own.
    pub fn plain_place(&self, place: usize) -> usize {
        self.names().position(|name| name == self.entrants[place].plain_name()).unwrap_or(place)
    }

    /// The entrants' names, in order.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.entrants.iter().map(|entrant| entrant.name)
    }

    /// The entrant that has this `name`.
    pub fn get(&self, name: &str) -> Option<&Entrant<'a>> {
        self.entrants.iter().find(|entrant| entrant.name == name)
    }

    /// The first member of each family. An entrant with no order is a family by itself.
    pub fn families(&self) -> Vec<Entrant<'a>> {
        let mut firsts = Vec::<Entrant>::new();
        for entrant in &self.entrants {
            if !firsts.iter().any(|first| first.is_in_family_of(entrant)) {
                firsts.push(*entrant);
            }
        }
        firsts
    }

    /// The orders that occur, from the lowest up, and then `None` if an entrant has no order.
    pub fn orders(&self) -> Vec<Option<usize>> {
        let known: BTreeSet<_> = self.entrants.iter().filter_map(|entrant| entrant.order).collect();
        let mut orders: Vec<_> = known.into_iter().map(Some).collect();
        if self.entrants.iter().any(|entrant| entrant.order.is_none()) {
            orders.push(None);
        }
        orders
    }

    /// Each order that has several entrants of this `start`, with their places in this list. There is none if only the
    /// default `kepler` and `floria` share one, since such a case does not compare intermediaries.
    pub fn contests(&self, start: Start) -> Vec<(usize, Vec<usize>)> {
        let mut contests = Vec::new();
        for order in self.orders().into_iter().flatten() {
            let members = self.places_where(start, |entrant| entrant.order == Some(order));
            if members.len() > 1 {
                contests.push((order, members));
            }
        }
        let mut contestants = contests.iter().flat_map(|(_, members)| members);
        let has_rival = contestants.any(|&place| self.entrants[place].default_place().is_none());
        if has_rival { contests } else { Vec::new() }
    }

    /// The places of the entrants that have this `start`, and pass this `test`.
    fn places_where(&self, start: Start, test: impl Fn(&Entrant) -> bool) -> Vec<usize> {
        let passes = |entrant: &Entrant| entrant.start() == start && test(entrant);
        (0..self.entrants.len()).filter(|&place| passes(&self.entrants[place])).collect()
    }

    /// The places of the entrants of this `start` that can be the lowest order which is enough, from the lowest up.
    ///
    /// Within an order they are as in the catalogue. A user's theory comes after those, and last if it has no order.
    pub fn ranking(&self, start: Start) -> Vec<usize> {
        let mut ranking = self.places_where(start, |entrant| {
            entrant.may_have_order() && !entrant.model.is_some_and(Listing::is_main_problem)
        });
        ranking.sort_by_key(|&place| {
            let Entrant { order, model, .. } = self.entrants[place];
            let place_in_catalogue = model.and_then(|model| model.place);
            (order.unwrap_or(usize::MAX), place_in_catalogue.unwrap_or(usize::MAX))
        });
        ranking
    }

    /// The starts that get tables by family and order: those with a contest, or all if the lineup is crowded.
    pub fn starts_by_order(&self) -> Vec<Start> {
        let is_by_order = |start: &Start| self.is_crowded() || !self.contests(*start).is_empty();
        self.starts().into_iter().filter(is_by_order).collect()
    }

    /// Whether there are too many entrants to read in one panel, or in one table on the terminal.
    pub fn is_crowded(&self) -> bool {
        let ordered = self.places_where(Start::Osculating, |entrant| entrant.order.is_some()).len();
        ordered > MOST_IN_ONE_PANEL && !self.contests(Start::Osculating).is_empty()
    }
}
