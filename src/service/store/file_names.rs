//! Turns the names that a client gave its files into safe and distinct relative paths.
//!
//! Names are kept as far as possible, because a header may refer to its data file by name.

use std::collections::{HashMap, HashSet};

const MAX_DEPTH: usize = 8;
const MAX_PART_BYTES: usize = 255;

/// The paths given out so far, in lower case because some file systems ignore case.
#[derive(Default)]
pub struct FileNames {
    files: HashSet<String>,
    folders: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl FileNames {
    /// A path that stays inside a folder and clashes with no earlier one. A repeated name goes into a folder of its own.
    pub fn claim(&mut self, given: &str) -> String {
        let name = sanitise(given);
        let mut path = name.clone();
        while !self.take(&path.to_lowercase()) {
            let repeat = self.repeats.entry(name.to_lowercase()).or_insert(1);
            *repeat += 1;
            path = format!("repeat-{repeat}/{name}");
        }
        path
    }

    fn take(&mut self, path: &str) -> bool {
        let parents = || path.match_indices('/').map(|(end, _)| &path[..end]);
        if self.folders.contains(path) || parents().any(|parent| self.files.contains(parent)) {
            return false;
        }
        self.folders.extend(parents().map(str::to_owned));
        self.files.insert(path.to_owned())
    }
}

fn sanitise(given: &str) -> String {
    let only_dots = |part: &&str| part.chars().all(|letter| matches!(letter, '.' | ' '));
    let parts: Vec<&str> = given.split(['/', '\\']).filter(|part| !only_dots(part)).collect();
    if parts.is_empty() {
        return "file".to_owned();
    }
    let kept = parts[parts.len().saturating_sub(MAX_DEPTH)..].iter().map(|part| {
        let start = part.ceil_char_boundary(part.len().saturating_sub(MAX_PART_BYTES));
        let end = part[start..].replace(|letter: char| letter.is_control() || letter == ':', "_");
        if only_dots(&end.as_str()) { "_".to_owned() } else { end }
    });
    kept.collect::<Vec<_>>().join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_stay_inside_the_folder() {
        let long = format!("{}.nii", "é".repeat(300));
        for (given, expected) in [
            ("study/series 1/Müller.dcm", "study/series 1/Müller.dcm"),
            ("../../outside", "outside"),
            ("/top/./a", "top/a"),
            ("C:\\scans\\a\0.nii", "C_/scans/a_.nii"),
            ("..", "file"),
            ("", "file"),
            (&long, &long[350..]),
        ] {
            assert_eq!(FileNames::default().claim(given), expected);
        }
    }

    #[test]
    fn clashing_names_get_distinct_paths() {
        let mut names = FileNames::default();
        let paths = ["a", "A", "a/b", "a", "c/d", "c"].map(|given| names.claim(given));
        assert_eq!(paths, ["a", "repeat-2/A", "repeat-3/a/b", "repeat-4/a", "c/d", "repeat-2/c"]);
    }
}
