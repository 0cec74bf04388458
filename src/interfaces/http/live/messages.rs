//! The messages of a live session. Each has a JSON header with a `type`, and is either that alone, as text, or binary:
//! the header's length in four bytes, little endian, then the header, then a picture.

use axum::body::Bytes;
use axum::extract::ws::Message;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::pipeline::Failure;
use crate::pipeline::roadmap::CArm;
use crate::pipeline::roadmap::live::{MAX_SIDE, RenderedFrame, XrayFrame};
use crate::space::Point;

/// Goes up when a client written for an earlier version would be misled.
const VERSION: u32 = 1;
const MAX_HEADER_BYTES: usize = 4096;
const LENGTH_BYTES: usize = 4;
pub const MAX_MESSAGE_BYTES: usize = LENGTH_BYTES + MAX_HEADER_BYTES + 2 * MAX_SIDE * MAX_SIDE;

pub enum Request {
    Frame(Box<Frame>),
    Next,
}

pub struct Frame {
    pub id: u64,
    pub xray_frame: XrayFrame<Bytes>,
}

/// Why a message had no effect, with its id if it had one.
pub struct MessageError {
    pub id: Option<u64>,
    pub failure: Failure,
}

/// Unknown fields are refused: a misspelt isocentre must not pass for the default.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase", deny_unknown_fields)]
enum Header {
    Frame {
        id: u64,
        columns: usize,
        rows: usize,
        pose: CArm,
        isocentre: Option<[f64; 3]>,
        bits: Option<u32>,
        window: Option<[u16; 2]>,
    },
    Next {},
}

pub fn read_text(text: &str) -> Result<Request, MessageError> {
    read(text.as_bytes(), None)
}

pub fn read_binary(bytes: Bytes) -> Result<Request, MessageError> {
    let parts = bytes
        .split_first_chunk()
        .and_then(|(length, rest)| rest.split_at_checked(u32::from_le_bytes(*length) as usize));
    let detail = "a binary message starts with the length of its JSON header in four bytes, little endian";
    let (header, pixels) = parts.ok_or_else(|| invalid(None, detail))?;
    read(header, Some(bytes.slice_ref(pixels)))
}

fn read(header: &[u8], pixels: Option<Bytes>) -> Result<Request, MessageError> {
    if header.len() > MAX_HEADER_BYTES {
        return Err(invalid(None, format!("the header has over {MAX_HEADER_BYTES} bytes; send pixels after it")));
    }
    let header: Value =
        serde_json::from_slice(header).map_err(|error| invalid(None, format!("the header is not JSON: {error}")))?;
    match Header::deserialize(&header)
        .map_err(|error| invalid(header["id"].as_u64(), format!("in the header: {error}")))?
    {
        Header::Next {} => Ok(Request::Next),
        Header::Frame { id, columns, rows, pose, isocentre, bits, window } => {
            let xray_frame =
                XrayFrame { size: [columns, rows], pose, isocentre, bits: bits.unwrap_or(8), window, pixels };
            xray_frame.check().map_err(|failure| MessageError { id: Some(id), failure })?;
            Ok(Request::Frame(Box::new(Frame { id, xray_frame })))
        }
    }
}

fn invalid(id: Option<u64>, detail: impl ToString) -> MessageError {
    MessageError { id, failure: Failure::refused("invalid_message", detail) }
}

pub fn ready(isocentre: Point) -> Message {
    Message::text(json!({"type": "ready", "version": VERSION, "isocentre": isocentre.to_array()}).to_string())
}

pub fn overlay(id: u64, dropped: u64, rendered: &RenderedFrame) -> Message {
    let header = json!({"type": "overlay", "id": id, "dropped": dropped, "projection": rendered.projection.rows()});
    let header = header.to_string();
    Message::binary([&(header.len() as u32).to_le_bytes(), header.as_bytes(), &rendered.png].concat())
}

pub fn error(MessageError { id, failure }: &MessageError) -> Message {
    Message::text(json!({"type": "error", "id": id, "code": failure.code(), "detail": failure.to_string()}).to_string())
}
