//! The theories and externals of a case, sorted into families and orders.

use std::collections::BTreeSet;

use super::{Case, External};
use crate::catalogue::{DEFAULT_COUNT, Listing};

/// With more theories of known orders than this, each order needs a panel of its own.
const MOST_IN_ONE_PANEL: usize = 8;

/// A theory or an external.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entrant<'a> {
    pub name: &'a str,
    /// Its own name, if it is in no family.
    pub family: &'a str,
    pub order: Option<usize>,
    /// An external has none.
    pub model: Option<&'a Listing>,
}

impl Entrant<'_> {
    /// Its place among the six default theories, if it is one.
    pub fn default_place(&self) -> Option<usize> {
        self.model?.place.filter(|place| *place < DEFAULT_COUNT)
    }

    /// Whether its error can go as a power of J2. That of a semi-analytic theory is only rounding.
    pub fn may_have_order(&self) -> bool {
        !self.model.is_some_and(Listing::is_semi_analytic)
    }

    /// Whether the two share a row of a table, and a colour.
    pub fn is_in_family_of(&self, other: &Entrant) -> bool {
        (self.family, self.order.is_some()) == (other.family, other.order.is_some())
    }
}

/// Entrants in the case's order, the externals last. No two have the same family and order.
#[derive(Clone, Debug)]
pub(crate) struct Lineup<'a>(pub Vec<Entrant<'a>>);

impl Case {
    /// Every theory and external.
    pub(crate) fn lineup(&self) -> Lineup<'_> {
        let theories =
            self.models.iter().map(|model| (model.name(), model.family().zip(model.order()), Some(model)));
        let externals = self.externals.iter().map(|External { name, family, .. }| {
            (&name[..], family.as_ref().map(|(family, order)| (&family[..], *order)), None)
        });
        let mut entrants = Vec::<Entrant>::new();
        for (name, stated, model) in theories.chain(externals) {
            let is_free = |&(family, order): &(&str, usize)| {
                entrants.iter().all(|other| (other.family, other.order) != (family, Some(order)))
            };
            // A second entrant for one place in a family starts a family of its own.
            let place =
                stated.and_then(|(family, order)| [(family, order), (name, order)].into_iter().find(is_free));
            let (family, order) = place.map_or((name, None), |(family, order)| (family, Some(order)));
            entrants.push(Entrant { name, family, order, model });
        }
        Lineup(entrants)
    }

    /// Those that are scored on the case's own orbit.
    pub(crate) fn nominal_lineup(&self) -> Lineup<'_> {
        self.lineup().without(self.swept_externals())
    }

    /// Those that are scored in the sweep. The sweep's results are numbered in this order.
    pub(crate) fn swept_lineup(&self) -> Lineup<'_> {
        self.lineup().without(self.nominal_externals())
    }
}

impl<'a> Lineup<'a> {
    fn without<'b>(mut self, externals: impl Iterator<Item = &'b External>) -> Self {
        externals.for_each(|external| self.0.retain(|entrant| entrant.name != external.name));
        self
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.0.iter().map(|entrant| entrant.name)
    }

    pub fn get(&self, name: &str) -> Option<&Entrant<'a>> {
        self.0.iter().find(|entrant| entrant.name == name)
    }

    /// The first member of each family. An entrant with no order is a family by itself.
    pub fn families(&self) -> Vec<Entrant<'a>> {
        let is_first =
            |index: &usize| !self.0[..*index].iter().any(|other| other.is_in_family_of(&self.0[*index]));
        (0..self.0.len()).filter(is_first).map(|index| self.0[index]).collect()
    }

    /// The orders that occur, from the lowest up, and then `None` if an entrant has no order.
    pub fn orders(&self) -> Vec<Option<usize>> {
        let orders: BTreeSet<_> =
            self.0.iter().map(|entrant| (entrant.order.is_none(), entrant.order)).collect();
        orders.into_iter().map(|(_, order)| order).collect()
    }

    /// Each order that has several entrants, with their places in this list. There is none if only the
    /// default `kepler` and `floria` share one, since such a case does not compare intermediaries.
    pub fn contests(&self) -> Vec<(usize, Vec<usize>)> {
        let members =
            |order| (order, (0..self.0.len()).filter(|&place| self.0[place].order == Some(order)).collect());
        let mut contests: Vec<(usize, Vec<usize>)> =
            self.orders().into_iter().flatten().map(members).collect();
        contests.retain(|(_, members)| members.len() > 1);
        let is_rival = |place: &usize| self.0[*place].default_place().is_none();
        if contests.iter().flat_map(|(_, members)| members).any(is_rival) { contests } else { Vec::new() }
    }

    /// The places of those that can be the lowest order which is enough, from the lowest up.
    ///
    /// Within an order they are as in the catalogue. A user's theory comes after those, and last if it has no order.
    pub fn ranking(&self) -> Vec<usize> {
        let is_candidate =
            |own: &Entrant| own.may_have_order() && !own.model.is_some_and(Listing::is_main_problem);
        let mut ranking: Vec<_> = (0..self.0.len()).filter(|&place| is_candidate(&self.0[place])).collect();
        ranking.sort_by_key(|&place| {
            let Entrant { order, model, .. } = self.0[place];
            [order, model.and_then(|model| model.place)].map(|number| number.unwrap_or(usize::MAX))
        });
        ranking
    }

    /// Whether there are too many to read in one panel, or in one table on the terminal.
    pub fn is_crowded(&self) -> bool {
        let ordered = self.0.iter().filter(|entrant| entrant.order.is_some()).count();
        ordered > MOST_IN_ONE_PANEL && !self.contests().is_empty()
    }
}
