//! Sketches whose own values decide what they do, held against classical theorems and a plain rank.

mod advice;
mod driving;
mod frame;
mod linkages;
mod loads;
mod position;
