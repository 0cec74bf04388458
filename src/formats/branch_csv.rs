//! Writes a table with one row for each branch. It holds only numbers, so nothing needs quoting.

use crate::tree::{Branch, MIN_EDGE_MM, Tree};

const HEADER: &str =
    "id,parent,start_node,end_node,length_mm,mean_diameter_mm,min_diameter_mm,max_diameter_mm,tortuosity\n";

pub fn write(tree: &Tree) -> Vec<u8> {
    let rows = tree.branches().iter().enumerate().map(|(id, branch)| row(tree, id, branch));
    std::iter::once(HEADER.to_owned()).chain(rows).collect::<String>().into_bytes()
}

fn row(tree: &Tree, id: usize, branch: &Branch) -> String {
    let (start, end) = (branch.nodes[0], branch.nodes[branch.nodes.len() - 1]);
    let mut diameters: Vec<f64> = branch.nodes.iter().map(|&node| 2.0 * tree.nodes()[node].radius).collect();
    // A junction has the width of the vessel that arrives there.
    if branch.parent.is_some() {
        diameters[0] = diameters[1];
    }
    let edges = branch.nodes[1..].iter().map(|&node| tree.edge_length(node));
    let length: f64 = edges.clone().sum();
    let area: f64 = edges.zip(diameters.windows(2)).map(|(edge, ends)| edge * (ends[0] + ends[1]) / 2.0).sum();
    let mean = if length > 0.0 { area / length } else { diameters[0] };
    let min = diameters.iter().copied().fold(f64::INFINITY, f64::min);
    let max = diameters.iter().copied().fold(0.0, f64::max);
    let chord = tree.nodes()[start].position.distance(tree.nodes()[end].position);
    let tortuosity = if chord < MIN_EDGE_MM { String::new() } else { format!("{:.4}", length / chord) };
    let parent = branch.parent.map(|parent| parent.to_string()).unwrap_or_default();
    format!("{id},{parent},{start},{end},{length:.4},{mean:.4},{min:.4},{max:.4},{tortuosity}\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::phantom::shapes::{chain, fork};
    use crate::space::Point;

    #[test]
    fn a_fork_has_three_measured_rows() {
        let rows = "0,,0,1,10.0000,4.0000,4.0000,4.0000,1.0000\n\
                    1,0,1,2,10.0000,3.0000,3.0000,3.0000,1.0000\n\
                    2,0,1,4,14.0000,1.7143,1.0000,2.0000,1.4000\n";
        assert_eq!(String::from_utf8(write(&fork())).unwrap(), format!("{HEADER}{rows}"));
    }

    #[test]
    fn a_branch_that_returns_to_its_start_has_no_tortuosity() {
        let table = write(&chain([Point::ZERO, Point::X, Point::ZERO].map(|at| (at, 0.5))));
        assert!(table.ends_with(b"\n0,,0,2,2.0000,1.0000,1.0000,1.0000,\n"));
    }
}
