//! One open socket. Reading never waits for drawing or writing, so frames cannot queue on their way in.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::ws::{CloseFrame, Message, WebSocket, close_code};
use futures_util::stream::{SplitSink, SplitStream};
use futures_util::{SinkExt, StreamExt};
use tokio::time::timeout;

use super::mailbox::{Item, Mailbox};
use super::messages::{self, Frame, MAX_MESSAGE_BYTES, MessageError, Request};
use crate::service::jobs::{Jobs, LiveRenderer};

/// After this long with nothing to send, a ping asks whether the client is still there.
const PING_INTERVAL: Duration = Duration::from_secs(20);
/// A client that sends nothing for this long, not even a pong, is disconnected.
const IDLE_TIMEOUT: Duration = Duration::from_secs(60);
/// How long the client has to answer a close.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(2);
/// Codes from 4000 are left to applications (RFC 6455 section 7.4.2).
const JOB_DELETED: u16 = 4404;
const TIMED_OUT: u16 = 4408;

type SessionMailbox = Mailbox<Frame, MessageError>;
/// None once the client has closed or gone.
type Ending = Option<CloseFrame>;

pub async fn run(socket: WebSocket, jobs: Arc<Jobs>, job: String, renderer: LiveRenderer) {
    let (mut outgoing, mut incoming) = socket.split();
    let mailbox = Mailbox::new();
    let ending = tokio::select! {
        ending = read(&mut incoming, &mailbox) => ending,
        _ = write(&mut outgoing, &mailbox, &renderer) => None,
        () = jobs.wait_until_deleted(&job) => close(JOB_DELETED, "the job was deleted"),
        () = jobs.closing.cancelled() => close(close_code::AWAY, "the service is shutting down"),
    };
    // Hanging up with unread frames would reset the connection, and the client might never see the reason.
    let close_handshake = async {
        if ending.is_some() {
            outgoing.send(Message::Close(ending)).await.ok();
        }
        while let Some(Ok(_)) = incoming.next().await {}
    };
    timeout(CLOSE_TIMEOUT, close_handshake).await.ok();
}

async fn read(incoming: &mut SplitStream<WebSocket>, mailbox: &SessionMailbox) -> Ending {
    loop {
        let Ok(message) = timeout(IDLE_TIMEOUT, incoming.next()).await else {
            return close(TIMED_OUT, &format!("nothing came for {} seconds; answer pings", IDLE_TIMEOUT.as_secs()));
        };
        let request = match message? {
            Ok(Message::Text(text)) => messages::read_text(&text),
            Ok(Message::Binary(bytes)) => messages::read_binary(bytes),
            Ok(Message::Ping(_) | Message::Pong(_)) => continue,
            Ok(Message::Close(_)) => return None,
            Err(_) => {
                let reason = format!("a message broke the WebSocket protocol or had over {MAX_MESSAGE_BYTES} bytes");
                return close(close_code::POLICY, &reason);
            }
        };
        match request {
            Ok(Request::Frame(frame)) => mailbox.post(*frame),
            Ok(Request::Next) => mailbox.grant_credit(),
            Err(error) => mailbox.report(error),
        }
    }
}

/// Ends only when the socket fails.
async fn write(
    outgoing: &mut SplitSink<WebSocket, Message>,
    mailbox: &SessionMailbox,
    renderer: &LiveRenderer,
) -> Result<(), axum::Error> {
    outgoing.send(messages::ready(renderer.isocentre)).await?;
    loop {
        let message = match timeout(PING_INTERVAL, mailbox.take()).await {
            Ok(Item::Frame(Frame { id, xray_frame }, dropped)) => match renderer.draw(xray_frame).await {
                Ok(rendered) => messages::overlay(id, dropped, &rendered),
                Err(failure) => {
                    mailbox.grant_credit();
                    messages::error(&MessageError { id: Some(id), failure })
                }
            },
            Ok(Item::Error(error)) => messages::error(&error),
            Err(_) => Message::Ping(Default::default()),
        };
        outgoing.send(message).await?;
    }
}

fn close(code: u16, reason: &str) -> Ending {
    Some(CloseFrame { code, reason: reason.into() })
}
