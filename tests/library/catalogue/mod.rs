//! The theories by name: the rivals, the printed series, and the warnings of a direct call.

mod direct_calls;
mod rivals;
mod series;
