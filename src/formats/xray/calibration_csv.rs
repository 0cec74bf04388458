//! A C-arm's calibration: a table with a row for each pair of angles.

use std::path::Path;

use glam::{DVec2, DVec3};

use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::files::listing::Listing;
use crate::formats::files::text;
use crate::formats::limits::MAX_TABLE_BYTES;
use crate::space::{Calibration, Deviation};

/// Each column, and the largest value that it may hold. The first two are required.
const COLUMNS: [(&str, f64); 11] = [
    ("primary_angle", 360.0),
    ("secondary_angle", 360.0),
    ("primary_offset", 360.0),
    ("secondary_offset", 360.0),
    ("roll", 360.0),
    ("isocentre_x", 1000.0),
    ("isocentre_y", 1000.0),
    ("isocentre_z", 1000.0),
    ("centre_across", 1000.0),
    ("centre_down", 1000.0),
    ("distance_offset", 50.0),
];

pub fn read(path: &Path) -> Result<Calibration, ReadError> {
    match Listing::of(path)?.files() {
        [file] => parse(&text::read(file, MAX_TABLE_BYTES)?).map_err(ReadError::Unsupported),
        _ => Err(ReadError::Ambiguous("the input is not one file; supply one table".into())),
    }
}

fn parse(text: &str) -> Result<Calibration, String> {
    let is_blank = |line: &str| line.trim_matches([' ', ',', ';', '\t']).is_empty();
    let mut lines = text::lines(text).zip(1..).filter(|(line, _)| !is_blank(line));
    let header = lines.next().map_or("", |(line, _)| line);
    let separator = [';', '\t'].into_iter().find(|&separator| header.contains(separator)).unwrap_or(',');
    let cells = |line: &str| -> Vec<String> {
        line.split(separator).map(|cell| cell.trim_matches([' ', '"']).to_lowercase()).collect()
    };
    let names = COLUMNS.map(|(name, _)| name);
    let column = |cell: &String| {
        let unknown = || format!("there is no column {:?}; the columns are {}", excerpt(cell), names.join(", "));
        names.iter().position(|name| name == cell).ok_or_else(unknown)
    };
    let columns: Vec<usize> = cells(header).iter().map(column).collect::<Result<_, _>>()?;
    let count = |column: usize| columns.iter().filter(|&&other| other == column).count();
    if count(0) * count(1) == 0 || (0..names.len()).any(|column| count(column) > 1) {
        return Err("the first line must name primary_angle and secondary_angle, and no column twice".into());
    }
    let row = |(line, number): (&str, usize)| {
        let (cells, mut values) = (cells(line), [0.0; COLUMNS.len()]);
        if cells.len() != columns.len() {
            return Err(format!("line {number} has {} values for {} columns", cells.len(), columns.len()));
        }
        for (cell, &column) in cells.iter().zip(&columns) {
            let (name, most) = COLUMNS[column];
            let value = cell.replace(',', ".").parse().ok().filter(|value: &f64| value.abs() <= most);
            values[column] =
                value.ok_or_else(|| format!("in line {number}, {name} must be a number from -{most} to {most}"))?;
        }
        let [angles, isocentre, central_ray] = [2, 5, 8].map(|first| DVec3::from_slice(&values[first..]));
        Ok((DVec2::from_slice(&values), Deviation { angles, isocentre, central_ray }))
    };
    Calibration::new(lines.map(row).collect::<Result<_, _>>()?)
        .ok_or_else(|| "the rows are not a grid; give each primary angle once with each secondary angle".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spreadsheets_table_reads_like_a_plain_one() {
        let plain = parse("primary_angle,secondary_angle,centre_down\n0,0,1.5\n30,0,2.5").unwrap();
        assert_eq!(plain.at(DVec2::new(15.0, 9.0)).central_ray, DVec3::Y * 2.0);
        assert_eq!(parse("\"Centre_Down\";Primary_Angle;secondary_angle\r\n2,5;30;0\r\n1,5;0;0\r\n;;\r\n"), Ok(plain));
    }

    #[test]
    fn faults_are_named() {
        for (text, cause) in [
            ("primary_angle,secondary_angle,rol\n0,0,0", "no column \"rol\""),
            ("primary_angle,roll\n0,0", "must name"),
            ("primary_angle,secondary_angle\n\n0", "line 3 has 1 values"),
            ("primary_angle,secondary_angle\n0,nan", "line 2, secondary_angle"),
            ("primary_angle,secondary_angle\n0,0\n1,1", "not a grid"),
        ] {
            assert!(parse(text).unwrap_err().contains(cause), "{cause}");
        }
    }
}
