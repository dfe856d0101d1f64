//! Comparing names as people do.

/// The form in which names are compared: trimmed, and in lower case.
pub fn folded(name: &str) -> String {
    name.trim().to_lowercase()
}
