//! Writes a table with one row for each frame of a pullback. It holds only numbers, so nothing needs quoting.

use super::lumen_json::Lumen;
use crate::formats::decimal::FourDecimals;

const HEADER: &str =
    "frame,distance_mm,x_mm,y_mm,z_mm,area_mm2,min_diameter_mm,max_diameter_mm,eccentricity,wall_seen\n";

pub fn write(lumen: &Lumen) -> Vec<u8> {
    let mut out = HEADER.to_owned();
    for (index, section) in lumen.measures.sections.iter().enumerate() {
        let plane = lumen.planes.map(|planes| planes[index]);
        let place = plane.map_or([None; 4], |at| [at.distance, at.position.x, at.position.y, at.position.z].map(Some));
        let sizes = [section.area, section.min_diameter, section.max_diameter, section.eccentricity()].map(Some);
        let cells = place.into_iter().chain(sizes).chain([lumen.wall_seen[index]]);
        let cells: Vec<_> = cells.map(|cell| cell.map(|at| FourDecimals(at).to_string()).unwrap_or_default()).collect();
        out += &format!("{},{}\n", lumen.first_frame + index, cells.join(","));
    }
    out.into_bytes()
}
