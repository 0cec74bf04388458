//! The STOW-RS response, with one item for each part, in DICOM JSON or XML (PS3.18 annexes F and I, PS3.19 annex A).

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Map, Value, json};

use super::InstanceResult;
use crate::service::jobs::StoreFailure;

const JSON: &str = "application/dicom+json";
const XML: &str = "application/dicom+xml";
pub const MEDIA_TYPES: [&str; 2] = [JSON, XML];

/// Stored instances are in (0008,1199), and the others in (0008,1198) with a reason.
#[derive(utoipa::ToSchema)]
#[schema(value_type = Object)]
pub struct StoreReceipt(());

#[derive(utoipa::IntoResponses)]
#[expect(dead_code, reason = "it only describes the answers in the specification")]
pub enum Responses {
    /// Every instance is stored.
    #[response(status = 200, content_type = "application/dicom+json")]
    All(#[to_schema] StoreReceipt),
    /// Some are stored, and the others are listed.
    #[response(status = 202, content_type = "application/dicom+json")]
    Some(#[to_schema] StoreReceipt),
    /// The body has no readable part.
    #[response(status = 400)]
    Unreadable,
    /// None is stored.
    #[response(status = 409, content_type = "application/dicom+json")]
    None(#[to_schema] StoreReceipt),
    /// The body is not multipart DICOM files.
    #[response(status = 415)]
    Unsupported,
    /// None is stored, because the storage failed.
    #[response(status = 503, content_type = "application/dicom+json")]
    Unavailable(#[to_schema] StoreReceipt),
}

#[derive(Clone, Copy)]
pub enum Format {
    Json,
    Xml,
}

impl Format {
    pub fn accepted(accept: Option<&HeaderValue>) -> Self {
        let accept = accept.and_then(|value| value.to_str().ok()).unwrap_or_default().to_ascii_lowercase();
        if accept.contains(XML) && !accept.contains("json") { Self::Xml } else { Self::Json }
    }
}

struct Attribute {
    tag: &'static str,
    vr: &'static str,
    content: Content,
}

enum Content {
    Values(Vec<Value>),
    Items(Vec<Vec<Attribute>>),
}

pub fn answer(results: &[InstanceResult], format: Format) -> Response {
    let failures: Vec<&StoreFailure> = results.iter().filter_map(|result| result.as_ref().err()).collect();
    let status = match failures.len() {
        0 => StatusCode::OK,
        count if count < results.len() => StatusCode::ACCEPTED,
        _ if failures.iter().any(|failure| failure.status == StoreFailure::OUT_OF_RESOURCES) => {
            StatusCode::SERVICE_UNAVAILABLE
        }
        _ => StatusCode::CONFLICT,
    };
    // Nothing can be retrieved from here, so each Retrieve URL is empty.
    let url = || text("00081190", "UR", "");
    let failed = failures.iter().map(|failure| {
        let reason = Attribute { tag: "00081197", vr: "US", content: Content::Values(vec![failure.status.into()]) };
        reference(&failure.sop_class, &failure.sop_instance, reason)
    });
    let stored = results
        .iter()
        .flatten()
        .map(|instance_info| reference(&instance_info.sop_class, &instance_info.sop_instance, url()));
    let mut receipt = vec![url()];
    for (tag, items) in [("00081198", failed.collect::<Vec<_>>()), ("00081199", stored.collect())] {
        receipt.extend((!items.is_empty()).then_some(Attribute { tag, vr: "SQ", content: Content::Items(items) }));
    }
    // With a charset in the media type, dicomweb-client ignores the answer.
    let (media_type, body) = match format {
        Format::Json => (JSON, to_json(&receipt).to_string()),
        Format::Xml => {
            let root =
                r#"<NativeDicomModel xmlns="http://dicom.nema.org/PS3.19/models/NativeDICOM" xml:space="preserve">"#;
            (XML, format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}{}</NativeDicomModel>", to_xml(&receipt)))
        }
    };
    (status, [(header::CONTENT_TYPE, media_type)], body).into_response()
}

fn reference(class: &str, instance: &str, more: Attribute) -> Vec<Attribute> {
    vec![text("00081150", "UI", class), text("00081155", "UI", instance), more]
}

fn text(tag: &'static str, vr: &'static str, value: &str) -> Attribute {
    Attribute { tag, vr, content: Content::Values((!value.is_empty()).then(|| value.into()).into_iter().collect()) }
}

fn to_json(attributes: &[Attribute]) -> Value {
    let entries = attributes.iter().map(|Attribute { tag, vr, content }| {
        let values = match content {
            Content::Values(values) => values.clone(),
            Content::Items(items) => items.iter().map(|item| to_json(item)).collect(),
        };
        (tag.to_string(), if values.is_empty() { json!({"vr": vr}) } else { json!({"vr": vr, "Value": values}) })
    });
    entries.collect::<Map<_, _>>().into()
}

/// The values are numbers and checked UIDs, which need no escaping.
fn to_xml(attributes: &[Attribute]) -> String {
    let elements = attributes.iter().map(|Attribute { tag, vr, content }| {
        let (name, children): (_, Vec<String>) = match content {
            Content::Values(values) => {
                ("Value", values.iter().map(|value| value.to_string().replace('"', "")).collect())
            }
            Content::Items(items) => ("Item", items.iter().map(|item| to_xml(item)).collect()),
        };
        let children =
            children.iter().zip(1..).map(|(child, number)| format!("<{name} number=\"{number}\">{child}</{name}>"));
        format!("<DicomAttribute tag=\"{tag}\" vr=\"{vr}\">{}</DicomAttribute>", children.collect::<String>())
    });
    elements.collect()
}
