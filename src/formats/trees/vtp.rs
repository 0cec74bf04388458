//! `centrelines.vtp`: VTK XML PolyData with a point for each node and a line for each branch.
//!
//! The arrays have the names and meanings that VMTK gives them.

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::DVec3;

use crate::algorithms::plan::Measures;
use crate::algorithms::tree::Tree;
use crate::formats::edited::is_edited;

/// 3D Slicer takes the coordinate system from the field `SPACE`, whose bytes spell LPS.
const OPENING: &str = r#"<?xml version="1.0"?>
<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<PolyData>
<FieldData><Array type="String" Name="SPACE" NumberOfTuples="1" format="ascii">76 80 83 0</Array>"#;
const EDITED: &str = r#"<DataArray type="Int32" Name="EditedByPerson" NumberOfTuples="1" format="ascii">1</DataArray>"#;

pub fn write(tree: &Tree, measures: &Measures) -> Vec<u8> {
    let (nodes, branches) = (tree.nodes().iter(), tree.branches().iter());
    let (bends, sizes) = (measures.bends.iter(), measures.branches.iter());
    let mut file = File([OPENING, if is_edited(tree) { EDITED } else { "" }, "</FieldData>\n"].concat());
    file.line(&format!(r#"<Piece NumberOfPoints="{}" NumberOfLines="{}">"#, nodes.len(), branches.len()));

    file.line(r#"<PointData Scalars="MaximumInscribedSphereRadius">"#);
    file.scalars("MaximumInscribedSphereRadius", nodes.clone().map(|node| node.min_diameter() / 2.0));
    file.scalars("Radius", nodes.clone().map(|node| node.radius));
    file.scalars("Abscissas", measures.distances.iter().copied());
    file.scalars("Curvature", bends.clone().map(|bend| bend.curvature));
    file.scalars("Torsion", bends.clone().map(|bend| bend.torsion));
    file.vectors("FrenetTangent", bends.clone().map(|bend| bend.tangent));
    file.vectors("FrenetNormal", bends.clone().map(|bend| bend.normal));
    file.vectors("FrenetBinormal", bends.map(|bend| bend.tangent.cross(bend.normal)));

    file.line("</PointData>\n<CellData>");
    file.integers("GroupIds", 0..branches.len());
    file.scalars("Length", sizes.clone().map(|branch| branch.length));
    // VMTK counts tortuosity from 0.
    file.scalars("Tortuosity", sizes.clone().map(|branch| branch.tortuosity.map_or(f64::NAN, |ratio| ratio - 1.0)));
    file.integers("Generation", sizes.clone().map(|branch| branch.generation));
    file.integers("StrahlerOrder", sizes.map(|branch| branch.strahler_order));

    file.line("</CellData>\n<Points>");
    file.array("Float64", "Points", 3, nodes.flat_map(|node| node.position.to_array()).map(f64::to_le_bytes));
    file.line("</Points>\n<Lines>");
    file.integers("connectivity", branches.clone().flat_map(|branch| branch.nodes.iter().copied()));
    let ends = branches.scan(0, |end, branch| {
        *end += branch.nodes.len();
        Some(*end)
    });
    file.integers("offsets", ends);
    file.line("</Lines>\n</Piece>\n</PolyData>\n</VTKFile>");
    file.0.into_bytes()
}

struct File(String);

impl File {
    fn line(&mut self, text: &str) {
        self.0.extend([text, "\n"]);
    }

    fn scalars(&mut self, name: &str, values: impl Iterator<Item = f64>) {
        self.array("Float32", name, 1, values.map(|value| (value as f32).to_le_bytes()));
    }

    fn vectors(&mut self, name: &str, values: impl Iterator<Item = DVec3>) {
        self.array("Float32", name, 3, values.flat_map(|value| value.as_vec3().to_array()).map(f32::to_le_bytes));
    }

    fn integers(&mut self, name: &str, values: impl Iterator<Item = usize>) {
        self.array("Int32", name, 1, values.map(|value| (value as i32).to_le_bytes()));
    }

    /// The values follow their count of bytes, in one run of Base64.
    fn array<const N: usize>(&mut self, kind: &str, name: &str, width: usize, values: impl Iterator<Item = [u8; N]>) {
        let mut bytes = vec![0; size_of::<u64>()];
        values.for_each(|value| bytes.extend_from_slice(&value));
        let count = (bytes.len() - size_of::<u64>()) as u64;
        bytes[..size_of::<u64>()].copy_from_slice(&count.to_le_bytes());
        self.line(&format!(r#"<DataArray type="{kind}" Name="{name}" NumberOfComponents="{width}" format="binary">"#));
        BASE64_STANDARD.encode_string(bytes, &mut self.0);
        self.line("\n</DataArray>");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::phantom::shapes::bifurcation;
    use crate::algorithms::plan::measure;

    #[test]
    fn a_bifurcation_is_three_lines_that_share_a_point() {
        let text = String::from_utf8(write(&bifurcation(), &measure(&bifurcation()))).unwrap();
        let array = |name: &str| {
            let encoded = text.lines().skip_while(|line| !line.contains(&format!(r#"Name="{name}""#))).nth(1);
            let bytes = BASE64_STANDARD.decode(encoded.unwrap()).unwrap();
            assert_eq!(bytes[..8], (bytes.len() as u64 - 8).to_le_bytes());
            bytes[8..].as_chunks::<4>().0.to_vec()
        };
        assert_eq!(array("connectivity"), [0, 1, 1, 2, 1, 3, 4].map(i32::to_le_bytes));
        assert_eq!(array("offsets"), [2, 4, 7].map(i32::to_le_bytes));
        assert_eq!(array("Length"), [10.0, 10.0, 14.0].map(f32::to_le_bytes));
        assert_eq!(array("Tortuosity"), [0.0, 0.0, 0.4].map(f32::to_le_bytes));
    }
}
