//! Divides a tree into its largest subtrees.

use crate::algorithms::tree::Tree;

/// A subtree with less than this fraction of the length belongs to its parent's territory.
const MIN_SHARE: f64 = 0.03;

/// A branch with all that lies downstream of it.
pub struct Territory {
    pub branch: usize,
    pub length: f64,
}

/// At most `limit` territories, longest first, found by splitting the longest at its next large bifurcation,
/// repeatedly.
pub fn divide(tree: &Tree, limit: usize) -> Vec<Territory> {
    let branches = tree.branches();
    let mut below = vec![0.0; branches.len()];
    for (id, branch) in branches.iter().enumerate().rev() {
        below[id] += branch.nodes[1..].iter().map(|&node| tree.edge_length(node)).sum::<f64>();
        if let Some(parent) = branch.parent {
            below[parent] += below[id];
        }
    }
    let total = tree.length();
    let (mut chosen, mut large_children) = (Vec::new(), vec![Vec::new(); branches.len()]);
    for (id, branch) in branches.iter().enumerate().filter(|&(id, _)| below[id] >= MIN_SHARE * total) {
        branch.parent.map_or(&mut chosen, |parent| &mut large_children[parent]).push(id);
    }
    let next_bifurcation = |mut branch: usize| {
        while let [only] = large_children[branch][..] {
            branch = only;
        }
        &large_children[branch]
    };
    loop {
        chosen.sort_by(|&a, &b| below[b].total_cmp(&below[a]));
        // Splitting the small while the large stay whole would not help the reader.
        let worth_it = |&branch: &usize| below[branch] > total / limit as f64 && !next_bifurcation(branch).is_empty();
        match chosen.iter().position(worth_it) {
            Some(index) if chosen.len() - 1 + next_bifurcation(chosen[index]).len() <= limit || chosen.len() == 1 => {
                let parts = next_bifurcation(chosen.remove(index));
                chosen.extend(parts);
            }
            _ => {
                return chosen
                    .into_iter()
                    .take(limit)
                    .map(|branch| Territory { branch, length: below[branch] })
                    .collect();
            }
        }
    }
}

/// For each branch, its place in `territories`.
pub fn of_branches(tree: &Tree, territories: &[Territory]) -> Vec<Option<usize>> {
    let mut places: Vec<Option<usize>> = Vec::with_capacity(tree.branches().len());
    for (id, branch) in tree.branches().iter().enumerate() {
        let own = territories.iter().position(|territory| territory.branch == id);
        places.push(own.or_else(|| places[branch.parent?]));
    }
    places
}

/// How a territory is called on the map.
pub fn letter(place: usize) -> char {
    char::from(b'a' + place as u8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::phantom::grow;
    use crate::algorithms::phantom::shapes::bifurcation;

    #[test]
    fn the_arms_of_a_bifurcation_are_territories_and_its_trunk_is_none() {
        let territories = divide(&bifurcation(), 7);
        assert_eq!(territories.iter().map(|territory| territory.length).collect::<Vec<_>>(), [14.0, 10.0]);
        assert_eq!(of_branches(&bifurcation(), &territories), [None, Some(1), Some(0)]);
    }

    #[test]
    fn territories_cover_most_of_a_large_tree() {
        let tree = grow(1);
        let territories = divide(&tree, 7);
        assert!((5..=7).contains(&territories.len()));
        assert!(territories.iter().map(|territory| territory.length).sum::<f64>() > 0.75 * tree.length());
    }
}
