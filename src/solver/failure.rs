//! A fault of a theory itself, as opposed to an orbit that it does not serve.

use std::error::Error;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// Any error, kept whole so that it can reach whoever ran the study. Two are equal if one is a copy of the other.
#[derive(Clone, Debug)]
pub struct Failure(Arc<dyn Error + Send + Sync>);

// `Arc<dyn Error>` lacks these two, which users' code may require of the errors that hold it.
impl UnwindSafe for Failure {}
impl RefUnwindSafe for Failure {}

impl Failure {
    /// From an error, or from a message.
    pub fn new(cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self(cause.into().into())
    }

    /// The error that was given. `downcast_ref` recovers its type.
    pub fn cause(&self) -> &(dyn Error + Send + Sync + 'static) {
        &*self.0
    }
}

impl PartialEq for Failure {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
