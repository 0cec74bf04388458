//! One end of a DICOM association (PS3.8 section 9), over any stream of bytes.
//!
//! dicom-ul encodes the protocol's units. Its associations are not used, because we need a bound on every length and
//! every wait, and messages that are cut into units in any way that the standard allows.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use dicom_ul::pdu::{
    AbortRQServiceProviderReason, AbortRQSource, MAXIMUM_PDU_SIZE, PDV_HEADER_SIZE, PDataValue, PDataValueType, Pdu,
    UserVariableItem, read_pdu, write_pdu,
};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::time::timeout;

use super::command::Command;
use crate::formats::dicom::{IMPLEMENTATION_CLASS, IMPLEMENTATION_VERSION};

pub const APPLICATION_CONTEXT: &str = "1.2.840.10008.3.1.1.1";

/// The longest unit that we ask for, and that we send.
const UNIT_BYTES: u32 = 128 << 10;
/// The longest that we take: requests for an association can be long, and some senders overshoot.
const MAX_UNIT_BYTES: u32 = 1 << 20;
const MAX_COMMAND_BYTES: usize = 16 << 10;
/// For one unit to arrive or to leave.
const PATIENCE: Duration = Duration::from_secs(120);
/// For the peer to hang up after our last word.
const PARTING: Duration = Duration::from_secs(2);

pub trait Stream: AsyncRead + AsyncWrite + Unpin {}
impl<S: AsyncRead + AsyncWrite + Unpin> Stream for S {}

pub struct Link<S> {
    stream: S,
    /// The most that one fragment to the peer may hold.
    fragment_bytes: usize,
    /// The rest of the last unit read.
    fragments: VecDeque<PDataValue>,
}

/// Quotes nothing that the peer sent.
#[derive(Debug, thiserror::Error)]
pub enum LinkError {
    #[error("the connection was lost ({0})")]
    Lost(io::ErrorKind),
    #[error("the TLS connection failed; the peer may want a certificate (--tls-cert) that it trusts")]
    Tls,
    #[error("the peer did not go on in time")]
    Silent,
    #[error("the peer aborted the association")]
    Aborted,
    #[error("the peer sent {0}")]
    Malformed(&'static str),
    #[error("the peer sent a message out of turn")]
    OutOfTurn,
}

impl From<io::Error> for LinkError {
    fn from(error: io::Error) -> Self {
        // In TLS 1.3, a client hears only after the handshake that its certificate was refused.
        if error.kind() == io::ErrorKind::InvalidData { Self::Tls } else { Self::Lost(error.kind()) }
    }
}

/// What either end says about itself when an association is set up.
pub fn introduction() -> Vec<UserVariableItem> {
    vec![
        UserVariableItem::MaxLength(UNIT_BYTES),
        UserVariableItem::ImplementationClassUID(IMPLEMENTATION_CLASS.into()),
        UserVariableItem::ImplementationVersionName(IMPLEMENTATION_VERSION.into()),
    ]
}

impl<S: Stream> Link<S> {
    pub fn new(stream: S) -> Self {
        Self { stream, fragment_bytes: (UNIT_BYTES - PDV_HEADER_SIZE) as usize, fragments: VecDeque::new() }
    }

    /// Keeps to the longest unit that the peer's introduction allows, where 0 means any.
    pub fn heed(&mut self, introduction: &[UserVariableItem]) {
        for item in introduction {
            if let UserVariableItem::MaxLength(limit @ 1..UNIT_BYTES) = *item {
                self.fragment_bytes = (limit.saturating_sub(PDV_HEADER_SIZE) & !1).max(2) as usize;
            }
        }
    }

    pub async fn read(&mut self) -> Result<Pdu, LinkError> {
        let mut bytes = timeout(PATIENCE, self.read_unit()).await.map_err(|_| LinkError::Silent)??;
        drop_refused_contexts(&mut bytes);
        match read_pdu(&bytes[..], MAXIMUM_PDU_SIZE, false) {
            Ok(Some(Pdu::AbortRQ { .. })) => Err(LinkError::Aborted),
            Ok(Some(unit)) => Ok(unit),
            _ => Err(LinkError::Malformed("a damaged protocol data unit")),
        }
    }

    async fn read_unit(&mut self) -> Result<Vec<u8>, LinkError> {
        let mut head = [0; 6];
        self.stream.read_exact(&mut head).await?;
        let [1..=7, _, length @ ..] = head else { return Err(LinkError::Malformed("something other than DICOM")) };
        let length = u32::from_be_bytes(length);
        if length > MAX_UNIT_BYTES {
            return Err(LinkError::Malformed("a protocol data unit that is too long"));
        }
        let mut bytes = head.to_vec();
        bytes.resize(head.len() + length as usize, 0);
        self.stream.read_exact(&mut bytes[head.len()..]).await?;
        Ok(bytes)
    }

    /// The next command with its presentation context, or nothing if the peer asks to release the association.
    pub async fn read_command(&mut self) -> Result<Option<(u8, Command)>, LinkError> {
        let Some(mut whole) = self.read_fragment(PDataValueType::Command).await? else { return Ok(None) };
        while !whole.is_last && whole.data.len() <= MAX_COMMAND_BYTES {
            let more = self.read_more(whole.presentation_context_id, PDataValueType::Command).await?;
            whole.data.extend(more.data);
            whole.is_last = more.is_last;
        }
        if whole.data.len() > MAX_COMMAND_BYTES {
            return Err(LinkError::Malformed("a command that is too long"));
        }
        let command = Command::read(&whole.data).ok_or(LinkError::Malformed("a damaged command"))?;
        Ok(Some((whole.presentation_context_id, command)))
    }

    /// The next fragment of a message that has begun.
    pub async fn read_more(&mut self, context: u8, kind: PDataValueType) -> Result<PDataValue, LinkError> {
        let fragment = self.read_fragment(kind).await?;
        fragment.filter(|fragment| fragment.presentation_context_id == context).ok_or(LinkError::OutOfTurn)
    }

    async fn read_fragment(&mut self, kind: PDataValueType) -> Result<Option<PDataValue>, LinkError> {
        if self.fragments.is_empty() {
            self.fragments = match self.read().await? {
                Pdu::PData { data } => data.into(),
                Pdu::ReleaseRQ => return Ok(None),
                _ => return Err(LinkError::OutOfTurn),
            };
        }
        self.fragments.pop_front().filter(|fragment| fragment.value_type == kind).map(Some).ok_or(LinkError::OutOfTurn)
    }

    pub async fn write(&mut self, unit: &Pdu) -> Result<(), LinkError> {
        let mut bytes = Vec::new();
        write_pdu(&mut bytes, unit).map_err(|_| LinkError::Malformed("a name that cannot be repeated"))?;
        let write = async {
            self.stream.write_all(&bytes).await?;
            self.stream.flush().await
        };
        Ok(timeout(PATIENCE, write).await.map_err(|_| LinkError::Silent)??)
    }

    /// Writes a whole command or data set.
    pub async fn write_part(&mut self, context: u8, kind: PDataValueType, bytes: &[u8]) -> Result<(), LinkError> {
        let mut pieces = bytes.chunks(self.fragment_bytes);
        while let Some(piece) = pieces.next() {
            let (value_type, is_last) = (kind.clone(), pieces.len() == 0);
            let fragment = PDataValue { presentation_context_id: context, value_type, is_last, data: piece.into() };
            self.write(&Pdu::PData { data: vec![fragment] }).await?;
        }
        Ok(())
    }

    /// Tells the peer, if it is still there, why the association ends.
    pub async fn abort(self, cause: &LinkError) {
        let reason = match cause {
            LinkError::Lost(_) | LinkError::Tls | LinkError::Aborted => return,
            LinkError::Silent => AbortRQServiceProviderReason::ReasonNotSpecified,
            LinkError::Malformed(_) => AbortRQServiceProviderReason::InvalidPduParameter,
            LinkError::OutOfTurn => AbortRQServiceProviderReason::UnexpectedPdu,
        };
        self.part(&Pdu::AbortRQ { source: AbortRQSource::ServiceProvider(reason) }).await;
    }

    /// Closing with bytes unread would reset the connection, and the peer might never see the last unit.
    pub async fn part(mut self, last: &Pdu) {
        let part = async {
            self.write(last).await.ok()?;
            self.stream.shutdown().await.ok()?;
            tokio::io::copy(&mut self.stream, &mut tokio::io::sink()).await.ok()
        };
        timeout(PARTING, part).await.ok();
    }
}

/// A refused presentation context need not name a transfer syntax, but dicom-ul cannot read an acceptance that holds
/// such a one.
fn drop_refused_contexts(unit: &mut Vec<u8>) {
    const ACCEPTANCE: u8 = 2;
    const CONTEXT: u8 = 0x21;
    const FIRST_ITEM: usize = 74;
    if unit[0] != ACCEPTANCE {
        return;
    }
    let mut at = FIRST_ITEM;
    while let Some(&[kind, _, high, low, _, _, result]) = unit.get(at..at + 7) {
        let end = unit.len().min(at + 4 + usize::from(u16::from_be_bytes([high, low])));
        if kind == CONTEXT && result != 0 {
            unit.drain(at..end);
        } else {
            at = end;
        }
    }
    let length = unit.len() as u32 - 6;
    unit[2..6].copy_from_slice(&length.to_be_bytes());
}
