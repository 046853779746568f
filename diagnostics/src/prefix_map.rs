//! Shortens the paths that a build writes, so that its output is the same in every folder.

/// Pairs of an old and a new start of a path. The last that fits is used, as in gcc.
#[derive(Clone, Debug, Default)]
pub struct PrefixMap(pub Vec<(String, String)>);

impl PrefixMap {
    pub fn apply(&self, path: &[u8]) -> Vec<u8> {
        let replaced = self.0.iter().rev().find_map(|(old, new)| {
            Some([new.as_bytes(), path.strip_prefix(old.as_bytes())?].concat())
        });
        replaced.unwrap_or_else(|| path.to_vec())
    }

    pub fn apply_to_text(&self, path: &str) -> String {
        String::from_utf8_lossy(&self.apply(path.as_bytes())).into_owned()
    }
}
