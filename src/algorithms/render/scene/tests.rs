use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::*;
use crate::algorithms::render::Window;
use crate::algorithms::surface::tubes;
use crate::algorithms::tree::{Node, Tree};
use crate::space::{CArmAxes, Grid, Point, Projection, Volume};

const SIZE: [usize; 2] = [61, 41];
const MIDDLE: [usize; 2] = [30, 20];

/// Vessels of radius 4 mm, each between two points.
fn vessels(ends: &[[[f64; 3]; 2]]) -> Mesh {
    let nodes = ends.iter().enumerate().flat_map(|(index, &[from, to])| {
        [Node::new(None, from.into(), 4.0), Node::new(Some(2 * index), to.into(), 4.0)]
    });
    tubes(&Tree::new(nodes.collect(), Vec::new())).0
}

/// Across the image, this far behind the origin.
fn across(y: f64) -> Mesh {
    vessels(&[[[-10.0, y, 0.0], [10.0, y, 0.0]]])
}

fn anatomy(grey_at: impl Fn(Point) -> f32) -> Volume {
    Volume::from_fn(Grid::aligned([25; 3], Point::splat(-24.0), DVec3::splat(2.0)).unwrap(), grey_at)
}

/// 20 mm thick and facing the front; the window runs from 0 to 100.
fn slab(volume: &Volume, opacity: f64) -> Slab<'_> {
    let (window, to_anatomy) = (Window { level: 50.0, width: 100.0 }, DAffine3::IDENTITY);
    Slab { volume, to_anatomy, centre: Point::ZERO, normal: DVec3::Y, thickness: 20.0, window, opacity }
}

/// Both look from the front, with half a millimetre to the pixel at the origin.
fn cameras() -> [Camera; 2] {
    let front = CArmAxes::at(0.0, 0.0);
    let projection = Projection::new(DVec3::Y * 800.0, front, DVec2::splat(1600.0), DVec2::new(30.0, 20.0));
    [Camera::orthographic(Point::ZERO, front, 0.5, SIZE), Camera::perspective(projection, SIZE)]
}

fn at(layers: &Layers, [column, row]: [usize; 2]) -> Pixel {
    layers.pixels[row * SIZE[0] + column]
}

#[test]
fn what_is_nearer_the_viewer_hides_what_is_behind() {
    let tissue = anatomy(|_| 60.0);
    for camera in cameras() {
        let middle = |y, slab| at(&draw(&Scene { mesh: &across(y), slab }, &camera), MIDDLE);
        let bare = middle(0.0, None).colour;
        assert!(bare[0] > 2 * bare[1]);
        assert_eq!(middle(-20.0, Some(slab(&tissue, 1.0))).colour, bare);
        assert_eq!(middle(20.0, Some(slab(&tissue, 1.0))).colour, [153; 3]);
        // All of the slab lies before the first vessel, and half of it before the wall of the second.
        for (y, through) in [(20.0, 0.25), (4.0, 0.5)] {
            let pixel = middle(y, Some(slab(&tissue, 0.75)));
            let expected = through * f64::from(bare[0]) + (1.0 - through) * 153.0;
            assert!((f64::from(pixel.colour[0]) - expected).abs() < 3.0, "{pixel:?} at {y}");
            assert!((f64::from(pixel.slab) - 255.0 * (1.0 - through)).abs() < 3.0 && pixel.vessel == 255);
        }
    }
}

#[test]
fn a_sample_is_dimmed_by_those_in_front_and_air_hides_nothing() {
    let (layered, air) = (anatomy(|point| if point.y < 0.0 { 100.0 } else { 40.0 }), anatomy(|_| 0.0));
    let camera = Camera::orthographic(Point::ZERO, CArmAxes::at(180.0, 0.0), 0.5, SIZE);
    let seen = |camera: &Camera, volume: &Volume| {
        at(&draw(&Scene { mesh: &Mesh::default(), slab: Some(slab(volume, 1.0)) }, camera), MIDDLE)
    };
    assert_eq!([seen(&cameras()[0], &layered).colour[0], seen(&camera, &layered).colour[0]], [255, 102]);
    assert_eq!(seen(&camera, &air), Pixel::default());
}

#[test]
fn the_silhouette_shows_behind_an_opaque_slab() {
    let tissue = anatomy(|_| 60.0);
    for camera in cameras() {
        let layers = draw(&Scene { mesh: &across(20.0), slab: Some(slab(&tissue, 1.0)) }, &camera);
        assert!(layers.rgb(false).iter().all(|&value| value == 153));
        let (rgb, rows) = (layers.rgb(true), 0..SIZE[1]);
        let outlined: Vec<usize> = rows.filter(|row| rgb[3 * (row * SIZE[0] + MIDDLE[0])] != 153).collect();
        assert!(outlined.len() == 2 && outlined.iter().all(|row| (7..=9).contains(&row.abs_diff(20))), "{outlined:?}");
    }
}

#[test]
fn where_vessels_cross_only_the_front_one_is_outlined() {
    let mesh = vessels(&[[[-12.0, -10.0, 0.0], [12.0, -10.0, 0.0]], [[0.0, 10.0, -9.0], [0.0, 10.0, 9.0]]]);
    for camera in cameras() {
        let layers = draw(&Scene { mesh: &mesh, slab: None }, &camera);
        assert!((11..14).any(|row| at(&layers, [30, row]).outline > 0));
        assert!((15..45).all(|column| at(&layers, [column, 20]).outline == 0));
    }
}

#[test]
fn the_anatomy_is_sampled_through_the_registration() {
    let to_anatomy = DAffine3::from_mat3_translation(DMat3::from_rotation_y(0.4), DVec3::new(3.0, 0.0, -2.0));
    let ramp = anatomy(|point| 60.0 + 1.5 * point.x as f32);
    let slab = Some(Slab { to_anatomy, thickness: 0.5, ..slab(&ramp, 1.0) });
    for (camera, draw) in cameras()
        .into_iter()
        .flat_map(|camera| [(camera, draw as fn(&Scene, &Camera) -> Layers), (camera, draw_smooth)])
    {
        let layers = draw(&Scene { mesh: &Mesh::default(), slab }, &camera);
        for pixel @ [column, row] in [[4, 7], [59, 40], [31, 20]] {
            let point = Point::new(column as f64 - 30.0, 0.0, 20.0 - row as f64) / 2.0;
            let expected = 2.55 * (60.0 + 1.5 * to_anatomy.transform_point3(point).x);
            assert!((f64::from(at(&layers, pixel).colour[0]) - expected).abs() < 0.8, "{pixel:?}");
        }
    }
}

#[test]
fn a_vessel_covers_its_true_area_without_holes_wherever_the_picture_cuts_it() {
    let mesh = vessels(&[[[-90.0, 0.0, 1.1], [90.0, 0.0, 1.1]], [[0.0, 900.0, -9.0], [0.0, 990.0, -9.0]]]);
    let layers = draw_smooth(&Scene { mesh: &mesh, slab: None }, &cameras()[1]);
    for column in 0..SIZE[0] {
        let fractions = || (0..SIZE[1]).map(|row| f64::from(at(&layers, [column, row]).vessel) / 255.0);
        let width = fractions().sum::<f64>();
        let centre = fractions().zip(0..).map(|(fraction, row)| fraction * f64::from(row)).sum::<f64>() / width;
        assert!((width - 16.0).abs() < 0.6 && (centre - 17.8).abs() < 0.3, "{width} {centre}");
    }
}

#[test]
fn a_slab_seen_from_its_edge_is_a_band() {
    let tissue = anatomy(|_| 60.0);
    let slab = Some(Slab { normal: DVec3::X, thickness: 10.0, ..slab(&tissue, 0.9) });
    let layers = draw(&Scene { mesh: &Mesh::default(), slab }, &cameras()[0]);
    assert_eq!([15, 24, 36, 45].map(|column| at(&layers, [column, 20]).slab > 250), [false, true, true, false]);
}
