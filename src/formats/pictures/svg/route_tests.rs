//! Tests of the pages that show a route, on their rendered pictures.

use super::route::{ROUTE, STOP};
use super::*;
use crate::algorithms::phantom::shapes::{chain, seen_from_the_top};
use crate::algorithms::plan::{self, Stop, StopReason};
use crate::algorithms::tree::Edit;
use crate::formats::pictures::png;
use crate::space::Point;

/// A thin, straight vessel, whose device stops half-way.
fn with_plan<T>(edits: Vec<Edit>, caption: &[String], draw: impl Fn(&Plan) -> T) -> T {
    let tree = &chain((0..=10).map(|step| (Point::X * 20.0 * f64::from(step), 0.2))).with_edits(edits);
    let (map, route) = (&seen_from_the_top(tree), &plan::route(tree, 0, 10).unwrap());
    let stop = Some(&Stop { node: 5, distance: 100.0, reason: StopReason::Narrow });
    draw(&Plan { tree, map, findings: &Findings::default(), alerts: &[], caption, route, device: None, stop })
}

#[test]
fn a_route_flanks_a_thin_vessel_and_leaves_it_as_it_was() {
    let [plain, routed] = with_plan(Vec::new(), &[], |plan| {
        [draw(plan.tree, plan.map, plan.findings, &[], &Style::default()), draw_with_route(plan, &Style::default())]
    });
    let numbers = |before: &str, after: char| -> Vec<f64> {
        let text = plain.split_once(before).unwrap().1.split_once(after).unwrap().0;
        text.split(' ').map(|number| number.parse().unwrap()).collect()
    };
    let (width, matrix) = (numbers("viewBox=\"", '"')[2], numbers("matrix(", ')'));
    let [plain, routed] = [&plain, &routed].map(|page| png::rasterise(page).unwrap());
    // `along` is on the map, and `across` on the paper.
    let colour = |picture: &png::Picture, along: f64, across: f64| {
        let pixel = DVec2::new(matrix[0] * along + matrix[4], matrix[5] + across) * picture.columns as f64 / width;
        let rgb = &picture.rgb[3 * (pixel.y as usize * picture.columns + pixel.x as usize)..];
        colours::Rgb(u32::from_be_bytes([0, rgb[0], rgb[1], rgb[2]]))
    };
    for along in [30.0, 100.0, 150.0, 151.0, 199.8] {
        for across in [-0.3, -0.15, 0.0, 0.15, 0.3] {
            assert_eq!(colour(&routed, along, across), colour(&plain, along, across), "{along}, {across}");
        }
    }
    let casing = 0.2 * matrix[0] + 0.55;
    assert_eq!([-casing, casing].map(|across| colour(&routed, 30.0, across)), [ROUTE; 2]);
    let beyond: Vec<_> = (0..20).map(|step| colour(&routed, 150.0 + 0.1 * f64::from(step), casing)).collect();
    assert!(beyond.contains(&STOP) && beyond.contains(&colours::PAPER));
}

#[test]
fn a_long_caption_stays_text_inside_the_margins() {
    let caption = png::drawable_caption(&["W".repeat(300), format!("</text>{}", "Щ山".repeat(100))]);
    let page = with_plan(vec![Edit::Dismiss(Point::ZERO); 2], &caption, draw_plan);
    assert!(page.contains("&lt;/text&gt;") && page.contains("Edited by a person (2 edits)"));
    assert!(page.contains("No narrowing or aneurysm is listed"));
    // Without the clip, which is only a last resort.
    let picture = png::rasterise(&page.replace(r#"clip-path="url(#caption-box)""#, "")).unwrap();
    let margin = 3 * picture.columns * 11 / 210;
    assert!(
        picture.rgb.chunks(3 * picture.columns).all(|row| row[row.len() - margin..].iter().all(|&value| value == 255))
    );
}

#[test]
fn a_crowded_plan_still_has_its_map_the_right_way_up() {
    let alerts = ["no contrast ".repeat(300)];
    let page = with_plan(Vec::new(), &vec!["W".repeat(300); 9], |plan| draw_plan(&Plan { alerts: &alerts, ..*plan }));
    let scale: f64 = page.split_once("matrix(").unwrap().1.split_once(' ').unwrap().0.parse().unwrap();
    assert!(scale > 0.0 && !page.contains("NaN"));
}
