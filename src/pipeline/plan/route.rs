//! A route as figures, as a drawing on the map, and as a printed plan.

use super::{MapResults, RouteRequest, json};
use crate::algorithms::plan::{self, Passage, Place, Route};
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

    pub fn draw(&self, colouring: Colouring, request: Option<&RouteRequest>) -> Result<ResultFile, Failure> {
        let style = svg::Style { colouring: colouring.into() };
        let drawing = match request {
            Some(request) => svg::draw_with_route(&self.plan(request)?.contents(), &style),
            None => svg::draw(&self.tree, &self.map, &self.findings, &self.alerts, &style),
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
        json("route.json", &RouteJson::new(&self.route, self.passage.as_ref()))
    }

    pub fn svg(&self) -> ResultFile {
        ResultFile::new("plan.svg", "image/svg+xml", svg::draw_plan(&self.contents()).into_bytes())
    }

    pub fn png(&self) -> Result<ResultFile, Failure> {
        Ok(ResultFile::new("plan.png", "image/png", png::render(&svg::draw_plan(&self.contents()))?))
    }

    /// A few lines for a person.
    pub fn summary(&self) -> Vec<String> {
        let Route { nodes, junctions, .. } = &self.route;
        let ends = format!("From node {} to node {}; junctions: {}", nodes[0], nodes[nodes.len() - 1], junctions.len());
        let figures = route_words::figures(&self.route).map(|(name, value)| format!("  {name:<22}{value}"));
        let device = self.passage.iter().flat_map(|Passage { device, stop }| {
            [route_words::device(device), route_words::verdict(&self.route, stop.as_ref())]
        });
        std::iter::once(ends).chain(figures).chain(device).collect()
    }

    fn contents(&self) -> svg::Plan<'_> {
        let (MapResults { tree, map, findings, alerts }, passage) = (self.mapped, self.passage.as_ref());
        let (device, stop) =
            (passage.map(|passage| &passage.device), passage.and_then(|passage| passage.stop.as_ref()));
        svg::Plan { tree, map, findings, alerts, route: &self.route, device, stop }
    }
}

impl From<png::RenderError> for Failure {
    fn from(error: png::RenderError) -> Self {
        Self::Internal(error.to_string())
    }
}
