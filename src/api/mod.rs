//! The library as programs see it.

mod sketch;
