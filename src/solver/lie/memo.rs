//! Values that are made on first use. It is a list that only grows, so that threads can read it without a lock.

use std::sync::OnceLock;

pub(super) struct Memo<K, V>(OnceLock<Box<Link<K, V>>>);

/// A key, its value, and the rest of the list.
type Link<K, V> = (K, OnceLock<V>, Memo<K, V>);

impl<K: Clone + PartialEq, V> Memo<K, V> {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// The value for `key`. `make` is called at most once for each key, and may ask for other keys.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> &V {
        let mut list = self;
        loop {
            let (own, value, rest) =
                &**list.0.get_or_init(|| Box::new((key.clone(), OnceLock::new(), Self::new())));
            if *own == key {
                return value.get_or_init(make);
            }
            list = rest;
        }
    }
}
