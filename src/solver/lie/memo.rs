//! Values that are made on first use, and that threads then read without a lock.

use std::sync::{Mutex, OnceLock, PoisonError};

/// A value that is made on first use. While a thread makes it, the others wait.
///
/// A plain `OnceLock` would leave a forked process waiting for ever, since the thread that makes the value is not copied
/// into it. So each process has its own lock, and a child makes the value again.
pub(super) struct Derived<V> {
    value: OnceLock<V>,
    locks_by_process: List<u32, Mutex<()>>,
}

impl<V> Derived<V> {
    pub const fn new() -> Self {
        Self { value: OnceLock::new(), locks_by_process: List::new() }
    }

    /// The value. `make` is called at most once in a process, and may ask for other values.
    #[inline]
    pub fn get(&self, make: impl FnOnce() -> V) -> &V {
        self.value.get().unwrap_or_else(|| self.make_once(make))
    }

    /// Makes the value under this process's lock, unless another thread has made it meanwhile.
    #[cold]
    fn make_once(&self, make: impl FnOnce() -> V) -> &V {
        let lock = self.locks_by_process.entry(std::process::id(), Mutex::default);
        let _guard = lock.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = self.value.get() {
            return value;
        }
        let value = make();
        self.value.get_or_init(|| value)
    }
}

/// For each key, a value that is made on first use.
pub(super) struct Memo<K, V>(List<K, Derived<V>>);

impl<K: Clone + PartialEq, V> Memo<K, V> {
    pub const fn new() -> Self {
        Self(List::new())
    }

    /// The value for `key`. `make` is called at most once for each key, and may ask for other keys.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> &V {
        self.0.entry(key, Derived::new).get(make)
    }
}

/// Keys with their values, in a list that only grows.
struct List<K, V>(OnceLock<Box<Link<K, V>>>);

/// One entry of a [`List`].
struct Link<K, V> {
    key: K,
    value: V,
    rest: List<K, V>,
}

impl<K, V> List<K, V> {
    const fn new() -> Self {
        Self(OnceLock::new())
    }
}

impl<K: Clone + PartialEq, V> List<K, V> {
    /// The value for `key`. A key that is new gets an `empty` one.
    fn entry(&self, key: K, empty: fn() -> V) -> &V {
        let mut list = self;
        loop {
            let link =
                list.0.get_or_init(|| Box::new(Link { key: key.clone(), value: empty(), rest: Self::new() }));
            if link.key == key {
                return &link.value;
            }
            list = &link.rest;
        }
    }
}
