//! A route as figures, as a drawing on the map, and as a printed plan.

use super::{MapResults, RouteRequest, json};
use crate::algorithms::plan::{self, Passage, Place, Route};
use crate::formats::edited;
use crate::formats::pictures::{png, svg};
use crate::formats::reports::plan_json::RouteJson;
use crate::formats::reports::route_words;
use crate::pipeline::map::Colouring;
use crate::pipeline::{Failure, ResultFile};

pub struct RoutePlan<'a> {
    mapped: &'a MapResults,
    route: Route,
    passage: Option<Passage>,
}

impl MapResults {
    pub fn plan(&self, request: &RouteRequest) -> Result<RoutePlan<'_>, Failure> {
        let route = self.route(request.from, request.to)?;
        Ok(RoutePlan { mapped: self, passage: request.device().map(|device| device.check(&route)), route })
    }

    /// `caption` holds the lines that say whose scan it is, and may be empty.
    pub fn draw(
        &self,
        colouring: Colouring,
        request: Option<&RouteRequest>,
        caption: &[String],
    ) -> Result<ResultFile, Failure> {
        let Self { tree, map, findings, review } = self;
        let style = svg::Style { colouring: colouring.into() };
        let drawing = match request {
            Some(request) => svg::draw_with_route(&self.plan(request)?.contents(caption), &style),
            None => svg::draw_sheet(&svg::Sheet { tree, map, findings, alerts: &review.warnings, caption }, &style),
        };
        Ok(ResultFile::new("map.svg", "image/svg+xml", drawing.into_bytes()))
    }

    pub(super) fn route(&self, from: Option<Place>, to: Place) -> Result<Route, Failure> {
        let from = from.map_or(Ok(0), |from| from.resolve(&self.tree));
        let from = from.map_err(|error| Failure::from(error).map_detail(|detail| format!("the start: {detail}")))?;
        Ok(plan::route(&self.tree, from, to.resolve(&self.tree)?)?)
    }
}

impl RoutePlan<'_> {
    pub fn json(&self) -> ResultFile {
        json("route.json", &RouteJson::new(&self.route, self.passage.as_ref(), self.mapped.is_edited()))
    }

    pub fn svg(&self, caption: &[String]) -> ResultFile {
        ResultFile::new("plan.svg", "image/svg+xml", svg::draw_plan(&self.contents(caption)).into_bytes())
    }

    pub fn png(&self, caption: &[String]) -> Result<ResultFile, Failure> {
        let drawing = svg::draw_plan(&self.contents(&png::drawable_caption(caption)));
        Ok(ResultFile::new("plan.png", "image/png", png::render(&drawing)?))
    }

    /// A few lines for a person.
    pub fn summary(&self) -> Vec<String> {
        let Route { nodes, junctions, .. } = &self.route;
        let ends = format!("From node {} to node {}; junctions: {}", nodes[0], nodes[nodes.len() - 1], junctions.len());
        let figures = route_words::figures(&self.route).map(|(name, value)| format!("  {name:<22}{value}"));
        let device = self.passage.iter().flat_map(|Passage { device, stop }| {
            [route_words::device(device), route_words::verdict(&self.route, stop.as_ref())]
        });
        std::iter::once(ends).chain(figures).chain(device).chain(edited::counted_note(&self.mapped.tree)).collect()
    }

    fn contents<'a>(&'a self, caption: &'a [String]) -> svg::Plan<'a> {
        let (MapResults { tree, map, findings, review }, passage) = (self.mapped, self.passage.as_ref());
        let (device, stop) =
            (passage.map(|passage| &passage.device), passage.and_then(|passage| passage.stop.as_ref()));
        svg::Plan { tree, map, findings, alerts: &review.warnings, caption, route: &self.route, device, stop }
    }
}

impl From<png::RenderError> for Failure {
    fn from(error: png::RenderError) -> Self {
        Self::Internal(error.to_string())
    }
}
