//! Text that people write and read: files decoded, errors that point into them, and numbers in words.

mod binary;
mod encoding;
mod error;
mod source;
mod stream;
mod words;

pub use error::Error;
pub(crate) use source::{LONGEST_LINE, Source};
pub(crate) use stream::{Line, LineStream};
pub(crate) use words::{
    capitalised, counted, excerpt, first_few, last_digit, listed, plain, printable, rounded, subscript,
    superscript, to_digits,
};
