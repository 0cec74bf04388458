//! Writes a table with one row for each branch. It holds only numbers, so nothing needs quoting.

use std::fmt::{self, Write};

use crate::algorithms::plan::Measures;
use crate::algorithms::tree::Tree;
use crate::formats::decimal::FourDecimals;
use crate::formats::edited::is_edited;

const HEADER: &str = "id,parent,start_node,end_node,length_mm,mean_diameter_mm,min_diameter_mm,max_diameter_mm,\
    tortuosity,mean_curvature_per_mm,max_curvature_per_mm,mean_torsion_per_mm,branching_angle_deg,sibling_angle_deg,\
    generation,strahler_order\n";

/// An edited tree has one more column, since a comment line would break most readers.
pub fn write(tree: &Tree, measures: &Measures) -> Vec<u8> {
    let mut out = if is_edited(tree) { HEADER.replace('\n', ",edited\n") } else { HEADER.to_owned() };
    write_rows(&mut out, tree, measures).expect("writing to a string cannot fail");
    out.into_bytes()
}

fn write_rows(out: &mut String, tree: &Tree, measures: &Measures) -> fmt::Result {
    for (id, (branch, row)) in tree.branches().iter().zip(&measures.branches).enumerate() {
        let parent = branch.parent.map(|parent| parent.to_string()).unwrap_or_default();
        write!(out, "{id},{parent},{},{},", branch.nodes[0], branch.nodes[branch.nodes.len() - 1])?;
        let sizes = [row.length, row.mean_diameter, row.min_diameter, row.max_diameter].map(Some);
        let bends = [row.mean_curvature, row.max_curvature, row.mean_torsion].map(Some);
        let angles = [row.branching_angle, row.sibling_angle];
        for cell in sizes.into_iter().chain([row.tortuosity]).chain(bends).chain(angles) {
            if let Some(value) = cell {
                write!(out, "{}", FourDecimals(value))?;
            }
            out.push(',');
        }
        writeln!(out, "{},{}{}", row.generation, row.strahler_order, if is_edited(tree) { ",1" } else { "" })?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::phantom::shapes::{bifurcation, chain};
    use crate::algorithms::plan::measure;
    use crate::space::Point;

    fn rows(tree: &Tree) -> Vec<String> {
        let table = String::from_utf8(write(tree, &measure(tree))).unwrap();
        assert!(table.lines().all(|row| row.split(',').count() == HEADER.split(',').count()));
        table.strip_prefix(HEADER).unwrap().lines().map(Into::into).collect()
    }

    #[test]
    fn a_bifurcation_has_three_measured_rows() {
        let [trunk, straight, bent] = rows(&bifurcation()).try_into().unwrap();
        assert_eq!(trunk, "0,,0,1,10.0000,4.0000,4.0000,4.0000,1.0000,0.0000,0.0000,0.0000,,,0,2");
        assert_eq!(straight, "1,0,1,2,10.0000,3.0000,3.0000,3.0000,1.0000,0.0000,0.0000,0.0000,36.8699,126.8699,1,1");
        assert!(bent.starts_with("2,0,1,4,14.0000,1.7143,1.0000,2.0000,1.4000,"));
        assert!(bent.ends_with(",0.7854,0.0000,90.0000,126.8699,1,1"), "{bent}");
    }

    #[test]
    fn a_branch_that_returns_to_its_start_has_no_tortuosity() {
        let rows = rows(&chain([Point::ZERO, Point::X, Point::ZERO].map(|at| (at, 0.5))));
        assert!(rows[0].starts_with("0,,0,2,2.0000,1.0000,1.0000,1.0000,,"));
    }
}
