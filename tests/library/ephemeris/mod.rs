//! Other programs' files of states.

mod as_saved;
mod conventions;
mod formats;
mod tables;
mod unread;
