//! The word lists of the folder `vocabulary`: a module for each file, and a constant for each list.
//!
//! Words are in lower case, and each list starts with the surest.

include!(concat!(env!("OUT_DIR"), "/vocabulary.rs"));
