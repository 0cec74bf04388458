//! Tests of the whole page, most of them on its rendered picture.

use glam::DVec2;

use super::colours::{DISTINCT, PAPER, PLAIN, Rgb};
use super::*;
use crate::algorithms::phantom::grow;
use crate::algorithms::phantom::shapes::{bifurcation, chain, seen_from_the_top};
use crate::algorithms::tree::{Loop, Node};
use crate::space::Point;

const COLOURINGS: [Colouring; 4] =
    [Colouring::Radius, Colouring::Curvature, Colouring::Territory, Colouring::Distortion];

/// The text between the first `before` and the next `after`.
fn between<'a>(svg: &'a str, before: &str, after: char) -> &'a str {
    svg.split_once(before).unwrap().1.split_once(after).unwrap().0
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(' ').map(|number| number.parse().unwrap()).collect()
}

/// The PNG, read through the transform that the SVG states.
struct Picture {
    rgb: Vec<u8>,
    width: usize,
    pixels_per_mm: f64,
    matrix: Vec<f64>,
}

impl Picture {
    fn of(tree: &Tree, map: &FlatMap, colouring: Colouring) -> Self {
        let svg = draw(tree, map, &Findings::default(), &[], &Style { colouring });
        let file = crate::formats::pictures::png::render(&svg).unwrap();
        let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
        let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut rgb).unwrap();
        assert_eq!(frame.width.max(frame.height), 2000);
        let pixels_per_mm = f64::from(frame.width) / numbers(between(&svg, "viewBox=\"", '"'))[2];
        let matrix = numbers(between(&svg, r#"id="map" transform="matrix("#, ')'));
        Self { rgb, width: frame.width as usize, pixels_per_mm, matrix }
    }

    fn at(&self, on_map: DVec2) -> Rgb {
        let [a, _, _, d, e, f] = self.matrix[..] else { panic!("a matrix has six numbers") };
        let pixel = DVec2::new(a * on_map.x + e, d * on_map.y + f) * self.pixels_per_mm;
        let rgb = &self.rgb[3 * (pixel.y as usize * self.width + pixel.x as usize)..];
        Rgb(u32::from_be_bytes([0, rgb[0], rgb[1], rgb[2]]))
    }
}

#[test]
fn a_vessel_is_drawn_in_place_at_its_true_width() {
    let tree = chain([(Point::new(100.0, 50.0, 0.0), 1.0), (Point::new(130.0, 50.0, 0.0), 2.0)]);
    let picture = Picture::of(&tree, &seen_from_the_top(&tree), Colouring::Radius);
    for (x, radius) in [(115.0, 1.5), (130.0, 2.0)] {
        for side in [-1.0, 1.0] {
            assert_ne!(picture.at(DVec2::new(x, -50.0 + side * (radius - 0.03))), PAPER);
            assert_eq!(picture.at(DVec2::new(x, -50.0 + side * (radius + 0.04))), PAPER);
        }
    }
    assert_ne!(picture.at(DVec2::new(110.0, -50.0)), picture.at(DVec2::new(125.0, -50.0)));
}

#[test]
fn a_lumen_has_no_seam_or_hole_at_junctions_and_tight_bends() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut nodes = vec![Node::new(None, Point::new(-40.0, 0.0, 0.0), 1.0), Node::new(Some(0), Point::ZERO, 2.0)];
    let mut heading = 0.0;
    for id in 2..150 {
        let parent = if id % 25 == 0 { id / 2 } else { id - 1 };
        heading += rng.f64() - 0.4;
        let position = nodes[parent].position + DVec2::from_angle(heading).extend(0.0) * (0.2 + rng.f64());
        nodes.push(Node::new(Some(parent), position, 2.0 + 0.3 * rng.f64()));
    }
    let tree = Tree::new(nodes, Vec::new());
    let map = seen_from_the_top(&tree);
    let picture = Picture::of(&tree, &map, Colouring::Distortion);
    for centre in &map.positions[2..] {
        for _ in 0..400 {
            let at = centre + DVec2::from_angle(7.0 * rng.f64()) * 1.7 * rng.f64();
            assert_eq!(picture.at(at), PLAIN, "at {at}");
        }
    }
}

#[test]
fn territories_and_distortions_are_coloured_where_they_lie() {
    let (tree, mut map) = (bifurcation(), seen_from_the_top(&bifurcation()));
    let [trunk, straight_arm, bent_arm] = [(0.0, 5.0), (-4.5, -6.0), (6.0, -6.0)].map(DVec2::from);
    let picture = Picture::of(&tree, &map, Colouring::Territory);
    assert_eq!([trunk, bent_arm, straight_arm].map(|at| picture.at(at)), [PLAIN, DISTINCT[0], DISTINCT[1]]);
    (map.angle_change[2], map.angle_change[3]) = (10.0, 40.0);
    let picture = Picture::of(&tree, &map, Colouring::Distortion);
    assert_eq!([trunk, straight_arm].map(|at| picture.at(at)), [PLAIN; 2]);
    assert!(![PLAIN, PAPER].contains(&picture.at(map.positions[3])));
}

#[test]
fn the_scale_bar_is_as_long_as_it_says() {
    for length in [0.01, 5.0, 300.0, 20_000.0] {
        let tree = chain([(Point::ZERO, 0.0), (Point::X * length, 0.0)]);
        let svg = draw(&tree, &seen_from_the_top(&tree), &Findings::default(), &[], &Style::default());
        let (scale, bar) = (numbers(between(&svg, "matrix(", ')'))[0], svg.split_once("scale-bar").unwrap().1);
        let drawn: f64 = between(bar, "v1.6h", 'v').parse().unwrap();
        let stated: f64 = between(bar, "middle\">", ' ').parse().unwrap();
        assert!((drawn - stated * scale).abs() < 0.001 && drawn > 12.0, "{drawn} for {stated} mm");
    }
}

#[test]
fn every_branch_and_loop_has_an_id_and_labels_keep_apart() {
    let nodes = grow(1).nodes().to_vec();
    let loops = (0..100).map(|id| Loop { nodes: [29 * id, 29 * id + 9] }).collect();
    let tree = Tree::new(nodes, loops);
    let svg = draw(&tree, &seen_from_the_top(&tree), &Findings::default(), &[], &Style::default());
    assert!((0..tree.branches().len()).all(|id| svg.matches(&format!("id=\"branch-{id}\"")).count() == 1));
    let mut labels: Vec<DVec2> = Vec::new();
    for id in 0..100 {
        let group = svg.split_once(&format!("id=\"loop-{id}\"")).unwrap().1.split_once("</g>").unwrap().0;
        assert_eq!(group.matches(&format!(">{}</text>", id + 1)).count(), 2);
        let place = |text| DVec2::from_array(["x=\"", "y=\""].map(|name| between(text, name, '"').parse().unwrap()));
        labels.extend(group.split("<text").skip(1).map(place));
    }
    assert!((0..200).all(|id| labels[..id].iter().all(|other| other.distance(labels[id]) > 1.5)));
}

#[test]
fn degenerate_trees_give_a_page_in_every_colouring() {
    let lone_nodes = Tree::new(vec![Node::new(None, Point::ZERO, 0.0), Node::new(None, Point::X, 0.3)], Vec::new());
    let end_on = chain([(Point::ZERO, 1.0), (Point::Z, 1.0), (Point::Z * 2.0, 0.0)]);
    for tree in [chain([(Point::ZERO, 0.0)]), lone_nodes, end_on] {
        for colouring in COLOURINGS {
            let svg = draw(&tree, &seen_from_the_top(&tree), &Findings::default(), &[], &Style { colouring });
            assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
            assert!(svg.contains(r#"viewBox="0 0 200 110""#));
        }
    }
}

#[test]
fn the_picture_is_the_same_on_any_number_of_threads() {
    let tree = grow(2);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            crate::formats::pictures::png::render(&draw(
                &tree,
                &seen_from_the_top(&tree),
                &Findings::default(),
                &[],
                &Style::default(),
            ))
            .unwrap()
        })
    });
    assert!(one == three);
}

#[test]
fn warnings_are_wrapped_above_the_map_on_a_page_that_still_fits() {
    let tree = grow(1);
    let map = seen_from_the_top(&tree);
    let page = |alerts: &[String]| draw(&tree, &map, &Findings::default(), alerts, &Style::default());
    assert!(!page(&[]).contains("warnings"));
    for (words, lines) in [(3, 1), (30, 4), (3000, 7)] {
        let svg = page(&["no contrast ".repeat(words)]);
        let banner = svg.split_once(r#"id="warnings""#).unwrap().1.split_once("</g>").unwrap().0;
        assert_eq!(banner.matches("<text").count(), lines);
        assert_eq!(banner.contains("review.json"), words > 100);
        let (size, matrix) = (numbers(between(&svg, "viewBox=\"", '"')), numbers(between(&svg, "matrix(", ')')));
        assert!(size[2].min(size[3]) <= 210.0 && size[2].max(size[3]) <= 297.0, "{size:?}");
        let bottom = numbers(between(banner, "translate(", ')'))[1] + numbers(between(banner, "height=\"", '"'))[0];
        assert!(map.positions.iter().all(|at| matrix[3] * at.y + matrix[5] > bottom + 10.0));
    }
}

#[test]
fn a_warning_stays_text() {
    let tree = grow(1);
    let alerts = ["</text><script>a & b\0\u{ffff}".to_owned()];
    let svg = draw(&tree, &seen_from_the_top(&tree), &Findings::default(), &alerts, &Style::default());
    assert!(svg.contains("Warning: &lt;/text&gt;&lt;script&gt;a &amp; b"));
    crate::formats::pictures::png::render(&svg).unwrap();
}
