//! The live WebSocket, on a map and on a roadmap.

use std::io::Cursor;
use std::net::TcpStream;

use serde_json::{Value, json};
use tungstenite::client::IntoClientRequest;
use tungstenite::{Error, HandshakeError, Message, WebSocket};

use crate::server::{Server, body, created, form, problem};
use crate::support::{FORK, TIMEOUT, eventually};

const SIDE: usize = 64;

struct Client(WebSocket<TcpStream>);

impl Client {
    /// The HTTP status if the handshake is refused.
    fn try_open(server: &Server, job: &str, origin: Option<&str>) -> Result<Self, u16> {
        let host = server.origin.trim_start_matches("http://");
        let mut request = format!("ws://{host}{job}/live").into_client_request().unwrap();
        request.headers_mut().extend(origin.map(|origin| (reqwest::header::ORIGIN, origin.parse().unwrap())));
        let stream = TcpStream::connect(host).unwrap();
        stream.set_read_timeout(Some(TIMEOUT)).unwrap();
        let mut client = match tungstenite::client(request, stream) {
            Ok((socket, _)) => Self(socket),
            Err(HandshakeError::Failure(Error::Http(response))) => return Err(response.status().as_u16()),
            Err(error) => panic!("{error}"),
        };
        assert_eq!(client.receive().0, json!({"type": "ready", "version": 1, "isocentre": [0.0, 0.0, 0.0]}));
        Ok(client)
    }

    fn open(server: &Server, job: &str) -> Self {
        Self::try_open(server, job, None).unwrap()
    }

    fn send(&mut self, header: &Value, pixels: &[u8]) {
        self.0.send(binary(header, pixels)).unwrap();
    }

    fn next(&mut self) {
        self.0.send(Message::text(r#"{"type": "next"}"#)).unwrap();
    }

    fn message(&mut self) -> Message {
        std::iter::repeat_with(|| self.0.read().unwrap()).find(|message| !message.is_ping()).unwrap()
    }

    /// A header, and the pixels of the picture that follows it.
    fn receive(&mut self) -> (Value, Vec<u8>) {
        let bytes = match self.message() {
            Message::Text(text) => return (serde_json::from_str(&text).unwrap(), Vec::new()),
            other => other.into_data(),
        };
        let (length, rest) = bytes.split_first_chunk().unwrap();
        let (header, picture) = rest.split_at(u32::from_le_bytes(*length) as usize);
        (serde_json::from_slice(header).unwrap(), rgb(picture))
    }

    fn closing_code(&mut self) -> u16 {
        let Message::Close(Some(close)) = self.message() else { panic!("the session goes on") };
        close.code.into()
    }
}

fn binary(header: &Value, pixels: &[u8]) -> Message {
    let header = header.to_string();
    Message::binary([&(header.len() as u32).to_le_bytes(), header.as_bytes(), pixels].concat())
}

fn rgb(picture: &[u8]) -> Vec<u8> {
    let mut pixels = vec![0; 3 * SIDE * SIDE];
    png::Decoder::new(Cursor::new(picture)).read_info().unwrap().next_frame(&mut pixels).unwrap();
    pixels
}

fn geometry(primary: f64) -> Value {
    json!({"primary_angle": primary, "secondary_angle": 0, "source_to_detector": 1000, "source_to_isocentre": 500})
}

/// One pixel is one millimetre at the isocentre.
fn frame(id: u64, primary: f64) -> Value {
    let pose = with(geometry(primary), json!({"pixel_mm": [2, 2]}));
    json!({"type": "frame", "id": id, "columns": SIDE, "rows": SIDE, "pose": pose})
}

fn with(mut object: Value, changes: Value) -> Value {
    object.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    object
}

fn ramp() -> Vec<u8> {
    (0..SIDE * SIDE).map(|at| (60 + at % SIDE + at / SIDE) as u8).collect()
}

fn mapped() -> (Server, String) {
    let server = Server::start();
    let job = server.submit(FORK);
    server.ended(&job, "succeeded");
    (server, job)
}

#[test]
fn a_live_frame_is_drawn_as_the_roadmap_job_draws_it() {
    let (server, map) = mapped();
    let mut xray = Vec::new();
    png::Encoder::new(&mut xray, SIDE as u32, SIDE as u32).write_header().unwrap().write_image_data(&ramp()).unwrap();
    let [vessels, xray] = [FORK.into(), xray]
        .map(|file| body(server.post("/v1/datasets").multipart(form(file)).send().unwrap(), 201)["id"].clone());
    let options = with(geometry(30.0), json!({"pixel_mm": 2}));
    let request = json!({"kind": "roadmap", "inputs": {"vessels": vessels, "xray": xray}, "options": options});
    let roadmap = created(server.post_json(&request), 202);
    let job = server.ended(&roadmap, "succeeded");
    let run: Value = serde_json::from_slice(&server.result(&job, "roadmap.json")).unwrap();
    let expected = rgb(&server.result(&job, run["frames"][0]["image"].as_str().unwrap()));

    let deep: Vec<u8> = ramp().into_iter().flat_map(|grey| (1000 + 8 * u16::from(grey)).to_le_bytes()).collect();
    for (job, depth, pixels, tolerance) in [
        (&roadmap, json!({}), ramp(), 0),
        (&roadmap, json!({"bits": 12, "window": [1000, 1000 + 8 * 255]}), deep, 0),
        // A map's mesh is stored in metres, which rounds it.
        (&map, json!({}), ramp(), 2),
    ] {
        let mut client = Client::open(&server, job);
        client.send(&with(frame(7, 30.0), depth), &pixels);
        let (header, picture) = client.receive();
        let projection = &run["frames"][0]["projection"];
        assert_eq!(header, json!({"type": "overlay", "id": 7, "dropped": 0, "projection": projection}));
        assert!(picture.iter().zip(&expected).all(|(live, kept)| live.abs_diff(*kept) <= tolerance));
    }
}

#[test]
fn geometry_alone_shows_the_vessels_around_the_frames_own_isocentre() {
    let (server, job) = mapped();
    let mut client = Client::open(&server, &job);
    for (changes, trunk, empty) in [(json!({"isocentre": [10, 0, 0]}), 21, 31), (json!({}), 31, 21)] {
        client.0.send(Message::text(with(frame(1, 0.0), changes).to_string())).unwrap();
        let picture = client.receive().1;
        let is_grey =
            |column: usize| picture.as_chunks::<3>().0[26 * SIDE + column].windows(2).all(|two| two[0] == two[1]);
        assert_eq!([is_grey(trunk), is_grey(empty)], [false, true]);
        client.next();
    }
}

#[test]
fn a_slow_client_loses_old_frames_and_gets_the_newest() {
    let (server, job) = mapped();
    let mut client = Client::open(&server, &job);
    client.send(&frame(1, 0.0), &ramp());
    assert_eq!(client.receive().0["id"], 1);
    for (newest, dropped) in [(101, 99), (201, 198)] {
        (newest - 99..=newest).for_each(|id| client.send(&frame(id, id as f64), &ramp()));
        client.next();
        let header = client.receive().0;
        assert_eq!((&header["id"], &header["dropped"]), (&json!(newest), &json!(dropped)));
    }
}

#[test]
fn a_client_that_sends_faster_than_we_draw_has_each_frame_drawn_or_counted() {
    let (server, job) = mapped();
    let mut client = Client::open(&server, &job);
    for id in 1..=50 {
        client.send(&frame(id, id as f64), &ramp());
        client.next();
    }
    for drawn in 1.. {
        let header = client.receive().0;
        assert_eq!(header["id"], drawn + header["dropped"].as_u64().unwrap());
        if header["id"] == 50 {
            break;
        }
    }
}

#[test]
fn a_bad_message_is_explained_and_the_session_goes_on() {
    let (server, job) = mapped();
    let mut client = Client::open(&server, &job);
    let changed = |changes| binary(&with(frame(3, 0.0), changes), &ramp());
    let metres = with(frame(3, 0.0)["pose"].clone(), json!({"source_to_detector": 1.2}));
    for (message, id, code, cause) in [
        (Message::text("hello"), None, "invalid_message", "not JSON"),
        (Message::text(" ".repeat(5000)), None, "invalid_message", "4096"),
        (Message::binary(ramp()), None, "invalid_message", "four bytes"),
        (Message::text(r#"{"type": "frame", "id": 3, "columns": 1, "rows": 1}"#), Some(3), "invalid_message", "`pose`"),
        (changed(json!({"isocenter": [0, 0, 0]})), Some(3), "invalid_message", "`isocentre`"),
        (changed(json!({"pose": metres})), Some(3), "invalid_geometry", "source_to_detector"),
        (changed(json!({"isocentre": [1e300, 0, 0]})), Some(3), "invalid_frame", "isocentre"),
        (changed(json!({"bits": 16})), Some(3), "invalid_frame", "8192 bytes"),
        (changed(json!({"bits": 32})), Some(3), "invalid_frame", "bits"),
        (changed(json!({"rows": u64::MAX})), Some(3), "invalid_frame", "rows"),
        (changed(json!({"window": [9, 9]})), Some(3), "invalid_frame", "window"),
    ] {
        client.0.send(message).unwrap();
        let error = client.receive().0;
        assert_eq!((&error["id"], &error["code"]), (&json!(id), &json!(code)), "{error}");
        assert!(error["detail"].as_str().unwrap().contains(cause), "{error}");
    }
    client.send(&frame(4, 0.0), &ramp());
    assert_eq!(client.receive().0["id"], 4);

    // The start of a masked binary message of 4 GiB.
    std::io::Write::write_all(client.0.get_mut(), &[0x82, 0xff, 0, 0, 0, 1, 0, 0, 0, 0, 1, 2, 3, 4]).unwrap();
    assert_eq!(client.closing_code(), 1008);
}

#[test]
fn foreign_pages_and_a_ninth_session_are_refused() {
    let (server, job) = mapped();
    problem(server.get(&format!("{job}/live")), 400, "websocket_required");
    let refusal = |job: &str, origin| Client::try_open(&server, job, origin).err();
    assert_eq!(refusal("/v1/jobs/none", None), Some(404));
    for origin in ["https://example.org", "http://127.0.0.1", "null"] {
        assert_eq!(refusal(&job, Some(origin)), Some(403), "{origin}");
    }
    let mut open: Vec<_> = (0..8).map(|_| Client::try_open(&server, &job, Some(&server.origin)).unwrap()).collect();
    assert_eq!(refusal(&job, None), Some(503));
    open.pop();
    eventually("a place is free", || refusal(&job, None).is_none());
}

#[test]
fn a_session_closes_when_its_job_is_deleted() {
    let (server, job) = mapped();
    let mut client = Client::open(&server, &job);
    assert!(server.delete(&job).status().is_success());
    assert_eq!(client.closing_code(), 4404);
}

#[cfg(unix)]
#[test]
fn a_session_closes_when_the_service_stops() {
    let (mut server, job) = mapped();
    let mut client = Client::open(&server, &job);
    server.terminate();
    assert_eq!(client.closing_code(), 1001);
    drop(client);
    assert!(server.process.wait().unwrap().success());
}
