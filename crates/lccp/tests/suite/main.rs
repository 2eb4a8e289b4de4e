//! One suite for every backend and oracle in the registry, in each of its variants.

mod cases;
mod definition;
mod front_door;
mod index;
mod limits;
mod names;
mod packed;
mod pairs;
mod saved;
mod words;
mod work;
